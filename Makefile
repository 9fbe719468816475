HOST ?= 127.0.0.1
PORT ?= 8050
PYTHON ?= python3
BIN := .venv/bin
WITH_NODE := PATH="$(CURDIR)/$(BIN):$$PATH"
ON_TWO_CORES := $(BIN)/pytest --numprocesses 2 --dist worksteal
SCRIPT_TESTS := $(BIN)/node --test "tests/scripts/*.test.mjs"
QUICK := --ignore tests/browser --ignore tests/server --ignore tests/other_browsers --ignore tests/image

# The tests start Python hundreds of times, and it would compile everything anew each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run check test browsers image lint bench picture lock

run: .venv/.ready
	$(BIN)/fdtwr serve --host $(HOST) --port $(PORT)

# The quick loop: everything that needs no browser and no server.
check: lint
	$(SCRIPT_TESTS)
	$(ON_TWO_CORES) $(QUICK) $(ARGS)

# The quickest first.
test: .venv/.ready-for-tests node_modules/.ready
	.ci/install-tools
ifdef ARGS
	$(BIN)/pytest --ignore tests/other_browsers --ignore tests/image $(ARGS)
else
	$(SCRIPT_TESTS)
	$(ON_TWO_CORES) $(QUICK)
	$(ON_TWO_CORES) tests/server
	$(ON_TWO_CORES) --durations 10 tests/browser
endif

# Firefox and WebKit, from Debian's packages.
browsers: .venv/.ready-for-tests
	.ci/install-tools --other-browsers
	$(BIN)/pytest tests/other_browsers $(ARGS)

# Builds the container's image, and tests it.
image: .venv/.ready-for-tests
	$(BIN)/pytest --capture=no tests/image $(ARGS)

lint: .venv/.ready-for-tests node_modules/.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(WITH_NODE) node_modules/.bin/biome check --error-on-warnings
	$(WITH_NODE) node_modules/.bin/tsc

bench: .venv/.ready-for-tests
	.ci/install-tools
	$(BIN)/python -m benchmarks $(ARGS)

picture: .venv/.ready-for-tests
	.ci/install-tools
	$(BIN)/python -m benchmarks.picture

# Keeps the pins that still fit pyproject.toml; ARGS=--upgrade moves them all.
lock: .venv/.ready-for-tests
	$(BIN)/uv pip compile pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --quiet \
		--output-file requirements.txt $(ARGS)

.venv/.ready: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fdtwr needs Python 3.11 or later: set PYTHON=")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint requirements.txt --editable .
	touch $@

.venv/.ready-for-tests: .venv/.ready
	$(BIN)/pip install --quiet --constraint requirements.txt --editable '.[dev]'
	touch $@

# Node itself comes with the Python packages.
node_modules/.ready: package.json | .venv/.ready-for-tests
	$(WITH_NODE) $(BIN)/npm install --no-package-lock --no-audit --no-fund --loglevel=error
	touch $@
