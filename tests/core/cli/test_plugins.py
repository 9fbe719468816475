"""Plugins on the command line, and the page of the docs that uses them."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from fdtwr_core.physics.strategies.own import TAKEN_KEYS
from layouts.base.view_keys import view_keys
from tests.harness import COOPERATIVE, EXAMPLES, LEAK, ROOT, pdf_text
from tests.panels import catalogue


@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "design",
        "mix",
        "limit",
        "fading --draws 200",
        "sweep --over leak_exponent=0:1:2",
        "batch in.csv",
    ],
)
def test_each_command_takes_a_plugin(fdtwr, command):
    Path("in.csv").write_text("leak_exponent\n0.5\n")
    status, out, _ = fdtwr(*command.split(), "--strategies", "fd-2ts-leak", "--plugin", LEAK)
    assert status == 0 and "fd-2ts-leak" in out


def test_a_plugins_strategy_joins_the_usual_ones(fdtwr):
    assert (
        "No plugin that is loaded here defines it"
        in fdtwr("solve", "--strategies", "cooperative").err
    )
    results = json.loads(fdtwr("solve", "--json", "--plugin", COOPERATIVE, "--plugin", LEAK).out)[
        "results"
    ]
    assert [*results] == ["fd-1ts", "fd-2ts", "hd-2ts", "cooperative", "fd-2ts-leak"]


def test_a_scenario_file_loads_no_code(fdtwr):
    for keys in ({"plugin": str(LEAK)}, {"strategies": str(LEAK)}):
        Path("in.json").write_text(json.dumps(keys))
        assert fdtwr("solve", "in.json").status == 2
    assert "fd-2ts-leak" not in fdtwr("solve", "--strategies", "all").out


@pytest.mark.parametrize(
    ("old", "new", "at", "cause"),
    [
        ("LEAK = define", "LEAK = = define", "LEAK = =", "invalid syntax"),
        ("import partial", "import partly", "import partly", "ImportError"),
        (
            'gain["r" + goal]',
            'gain["rr"]',
            'gain["rr"]',
            "KeyError: 'rr'. It is given snr[a], channel.gain[ar |",
        ),
        ('"r": relay_w}', '"r": relay_w - 1}', "def powers", "a negative power, -1 W, for 'r'"),
        (
            '"r": relay_w}',
            '"r": relay_w / needed}',
            "def powers",
            "NaN for 'r' at leak_exponent = 1, snr['a'] = 0",
        ),
        ('"r": relay_w}', '"r": relay_w.max()}', "def powers", "mixes up the points"),
        ('"r": relay_w}', '"r": max(relay_w, 1)}', "max(relay_w", "numpy.maximum in place of max"),
        ('"r": relay_w}', '"r": relay_w[:3]}', "def powers", "gave the shape (3,) for 'r'"),
        (', "r": relay_w}', "}", "def powers", "must give a dict with the watts of ['a', 'r']"),
        ('"a>r r>b"', '"a>r r>c"', "LEAK = ", "'a>r r>c' is not a slot"),
        ('"a>r r>b"', '"a>r"', "LEAK = ", "the data of A needs"),
        ('"fd-2ts-leak"', '"fd-2ts"', "LEAK = ", "id: 'fd-2ts' is not accepted"),
        ('"default": 1', '"default": 2', "LEAK = ", "needs a default within its range"),
        ('{"leak_exponent":', '{"frame_ms":', "LEAK = ", "has a key 'frame_ms' already"),
    ],
)
def test_a_mistake_gives_its_line_and_cause(fdtwr, old, new, at, cause):
    source = LEAK.read_text(encoding="utf-8").replace(old, new)
    Path("mine.py").write_text(source, encoding="utf-8")
    status, out, err = fdtwr("solve", "--plugin", "mine.py")
    line = source[: source.index(at)].count("\n") + 1
    assert (status, out) == (2, "") and f"mine.py, line {line}: " in err and cause in err


def test_a_file_that_is_missing_or_defines_nothing(fdtwr):
    assert "cannot read the plugin" in fdtwr("solve", "--plugin", "mine.py").err
    Path("mine.py").write_text("x = 1")
    assert "it defines no strategy" in fdtwr("solve", "--plugin", "mine.py").err


def test_no_own_key_can_hide_one_of_the_view():
    assert [key for key in view_keys(catalogue()) if not TAKEN_KEYS.fullmatch(key)] == []


def test_the_manual_from_a_scheme_to_its_figure(fdtwr):
    page = (ROOT / "docs" / "own-strategies.md").read_text(encoding="utf-8")
    scheme, program = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    Path("genie.py").write_text(scheme, encoding="utf-8")
    Path("scenario.json").write_text(
        '{"preset": "street-relay", "cancellation_r_db": 50} // a comment'
    )
    shutil.copy(EXAMPLES / "paper_figures.py", ".")
    commands = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL)).splitlines()
    for first, *arguments in map(shlex.split, commands):
        if first == "python":
            subprocess.run([sys.executable, "-W", "error", *arguments], check=True)
        elif first == "fdtwr" and arguments[0] != "serve":
            assert fdtwr(*arguments).status == 0, arguments
    subprocess.run([sys.executable, "-W", "error", "-c", program], check=True)
    figures = {
        f"fig{name}.pdf"
        for name in ["2a", "2b", "3a", "3b", "4a", "4b", "5a", "5b", "5c", "5d", "6a", "6b", "6c"]
    }
    assert {path.name for path in Path().glob("*.pdf")} == figures | {
        "rate.pdf",
        "winners.pdf",
        "mine.pdf",
    }
    words = pdf_text(Path("rate.pdf").read_bytes())
    assert all(
        name in words
        for name in ("Full, free echo", "Half duplex", "Limit, any relaying", "Spectral efficiency")
    )
