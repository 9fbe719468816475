import pytest

from benchmarks.harness import dashboard


@pytest.fixture(scope="package")
def server():
    with dashboard("--workers", 1) as service:
        yield service
        assert "Traceback" not in service.log()
