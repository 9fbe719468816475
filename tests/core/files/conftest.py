from pathlib import Path

import pytest


@pytest.fixture
def batch(fdtwr):
    def run(data, *options):
        Path("in.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return fdtwr("batch", "in.csv", *options)

    return run
