"""A live page is made by the dashboard, in a process of its own. The command line and the server both start it here."""

import os
import re
import subprocess
import sys
from collections.abc import Generator

from .launch import dashboard_folder
from .machine import lower_priority

PROGRESS_LINE = "<!-- {} % -->\n"  # assets/pages/live.mjs reads these too


def export_lines(kind: str, query: str, *, in_background: bool = False) -> Generator[bytes, None, None]:
    """The file, as it is made. The process ends when this is closed; if it fails, it says why on standard error."""
    command = [sys.executable, "-P", "-m", "callbacks.export", kind, query]
    paths = os.pathsep.join(filter(None, [str(dashboard_folder()), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": paths}
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, env=environment) as process:
        try:
            if in_background:
                lower_priority(process.pid)
            yield from process.stdout or ()
            if process.wait():
                raise subprocess.CalledProcessError(process.returncode, "the export")
        finally:
            process.kill()


def percent_done(line: bytes) -> int | None:
    """
    >>> percent_done(PROGRESS_LINE.format(42).encode()), percent_done(b"<p>42 %</p>")
    (42, None)
    """
    found = re.fullmatch(PROGRESS_LINE.format(r"(\d+)").encode(), line)
    return int(found[1]) if found else None
