from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o a.html", "give --slider KEY"),
        ("--slider frame_ms -o a.csv", "end the name in .html"),
        ("--slider frame_ms -o missing/a.html", "cannot write missing/a.html"),
        ("--slider frame_ms --set frame_ms=-1 -o a.html", "frame_ms: '-1'"),
        ("--lessons --slider frame_ms -o a.html", "--lessons takes no scenario"),
    ],
)
def test_bad_options_are_refused(fdtwr, options, cause):
    status, _, said = fdtwr("export", *options.split())
    assert status == 2 and cause in said
    assert list(Path().iterdir()) == []
