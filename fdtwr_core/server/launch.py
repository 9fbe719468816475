"""The command that starts the web server, and the folder to run it in."""

import os
import sys
from pathlib import Path

from .settings import THREADS


def dashboard_folder() -> Path:
    """Where app.py is: inside an installed package, or beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "dashboard" if (package / "dashboard" / "app.py").exists() else package.parent


def server_command(address: str, workers: int, *, windows: bool) -> list[str]:
    if windows:  # one process, so the workers become threads
        options = [f"--listen={address}", f"--threads={THREADS * workers}", "--connection-limit=500"]
        if address.startswith("[::]:"):  # waitress keeps an IPv6 socket to IPv6
            options.append(f"--listen={address.replace('[::]', '0.0.0.0')}")
        return [sys.executable, "-m", "waitress", *options, "app:server"]
    options = [
        f"--bind={address}",
        f"--workers={workers}",
        f"--threads={THREADS}",
        "--preload",  # bundles are compressed once, and a replaced worker is ready at once
        "--keep-alive=5",
        "--graceful-timeout=8",
        "--limit-request-line=8190",  # a link may hold two whole scenarios
        "--no-control-socket",  # with the next one, for a read-only file system
        *(["--worker-tmp-dir=/dev/shm"] if os.access("/dev/shm", os.W_OK) else []),
    ]
    return [sys.executable, "-m", "gunicorn", *options, "app:server"]
