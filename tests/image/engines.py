"""Builds and runs the image with whichever of Docker, Podman and buildah works here."""

import json
import platform
import re
import shutil
import subprocess
import sys
import tarfile
from contextlib import contextmanager

import psutil
from packaging.requirements import Requirement

from tests.harness import ROOT, Service, run

IMAGE, OWN_BASE = "localhost/fdtwr", "localhost/fdtwr-base"
OFFICIAL_BASE = re.match(r"ARG BASE=(.*)", (ROOT / "Dockerfile").read_text())[1]
SHARED_MEMORY = "1m"  # Docker gives 64 MB, and one download must not fill it


def works(*command, seconds=300):
    try:
        return (
            subprocess.run([*map(str, command)], capture_output=True, timeout=seconds).returncode
            == 0
        )
    except (OSError, subprocess.TimeoutExpired):
        return False


class Docker:
    """Or Podman, which takes the same commands."""

    def __init__(self, name):
        self.name, self.tool = name, [name]
        # OCI's has no health check.
        self.build_options = ["--format", "docker"] if name == "podman" else []

    def build(self, folder, tag, *options):
        run(*self.tool, "build", *self.build_options, "--tag", tag, *options, folder)

    def settings(self):
        return json.loads(run(*self.tool, "image", "inspect", IMAGE))[0]["Config"]

    def command(self, *options):
        """What runs a container. Its command follows."""
        return [
            *self.tool,
            "run",
            "--rm",
            "--read-only",
            "--shm-size",
            SHARED_MEMORY,
            *options,
            IMAGE,
        ]

    def service(self, port, *options):
        self.container = f"fdtwr-test-{port}"
        return Service(
            self.command("--name", self.container, "--publish", f"127.0.0.1:{port}:8050", *options),
            port,
        )

    def beside(self, _service):
        """What runs a command where the service runs."""
        return [*self.tool, "exec", self.container]

    def terminate(self, _service):
        run(*self.tool, "kill", "--signal", "TERM", self.container)


class Buildah(Docker):
    """It needs no daemon. Its containers share the machine's network."""

    def __init__(self, folder):
        self.name, self.folder = "buildah", folder
        self.tool = [
            "buildah",
            "--storage-driver",
            "vfs",
            "--root",
            folder / "store",
            "--runroot",
            folder / "run",
        ]
        self.build_options = ["--format", "docker", "--isolation", "chroot"]

    def settings(self):
        return json.loads(run(*self.tool, "inspect", "--type", "image", IMAGE))["Docker"]["config"]

    def command(self, *options):
        if not works(*self.tool, "inspect", "--type", "container", "test"):
            run(*self.tool, "from", "--name", "test", IMAGE)
        # It has no --read-only, but these are all that the image's user could write to.
        (empty := self.folder / "empty").mkdir(mode=0o555, exist_ok=True)
        mounts = [f"--volume={empty}:{place}:ro" for place in ("/tmp", "/var/tmp", "/run/lock")]
        # Its containers also share /dev/shm, so it is started with a small one of its own.
        small = [
            "unshare",
            "--mount",
            "sh",
            "-ec",
            f'mount -t tmpfs -o size={SHARED_MEMORY} none /dev/shm; exec "$@"',
            "sh",
        ]
        return [*small, *self.tool, "run", "--isolation", "chroot", *mounts, *options, "test", "--"]

    def service(self, port, *options):
        serve = [*self.settings()["Cmd"], "--host", "127.0.0.1"]  # the later one counts
        return Service([*self.command("--env", f"PORT={port}", *options), *serve], port)

    def beside(self, service):
        return self.command("--env", f"PORT={service.port}")

    def terminate(self, service):
        """buildah would pass the signal on as SIGKILL."""
        within = psutil.Process(service.process.pid).children(recursive=True)
        next(each for each in within if "gunicorn" in each.cmdline()).terminate()


@contextmanager
def engine(folder):
    for name in ("docker", "podman"):
        if works(name, "info", seconds=30):
            yield Docker(name)
            return
    run(ROOT / ".ci" / "install-tools", "--image")
    buildah = Buildah(folder)
    try:
        yield buildah
    finally:
        works(*buildah.tool, "rm", "--all")
        works(*buildah.tool, "rmi", "--all", "--force")


def base_image(engine, folder):
    if works(*engine.tool, "pull", OFFICIAL_BASE):
        return OFFICIAL_BASE
    print(
        f"\n{OFFICIAL_BASE} cannot be pulled, "
        "so a Debian base is made from this machine's package sources."
    )
    run(ROOT / ".ci" / "install-tools", "--image")
    folder.mkdir()
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    sources = run(
        "apt-get", "indextargets", "--format", "deb $(REPO_URI) $(RELEASE) main", "Origin: Debian"
    )
    packages = "--include=libstdc++6,python3,python3-venv,python-is-python3"
    run(
        "mmdebstrap",
        "--variant=essential",
        packages,
        suite,
        folder / "debian.tar",
        *sorted(set(sources.splitlines())),
    )

    # Where no image can be pulled, pip may not get out of a container either. So the base brings
    # the wheels.
    with tarfile.open(folder / "debian.tar") as files:
        installed = files.extractfile("./var/lib/dpkg/status").read().decode()
    version = re.search(r"^Package: python3\n(?:.+\n)*?Version: ([\d.]+)", installed, re.MULTILINE)[
        1
    ]
    pins = map(Requirement, (ROOT / "requirements.txt").read_text().splitlines())
    there = {"python_full_version": version}
    needed = [
        f"{pin.name}{pin.specifier}" for pin in pins if not pin.marker or pin.marker.evaluate(there)
    ]
    wheels = [
        "--no-deps",
        "--only-binary=:all:",
        "--python-version",
        version,
        "--dest",
        folder / "wheels",
    ]
    run(sys.executable, "-m", "pip", "download", *wheels, *needed)
    steps = [
        "FROM scratch",
        "ADD debian.tar /",
        "COPY wheels /wheels",
        "ENV PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels",
    ]
    (folder / "Dockerfile").write_text("\n".join([*steps, "ENV PATH=/usr/local/bin:/usr/bin:/bin"]))
    engine.build(folder, OWN_BASE)
    shutil.rmtree(folder)
    return OWN_BASE
