"""The wheel, a git URL, and the other ways to start it. tests/image/ has the container."""

import shutil
import sys
import tomllib
import zipfile

import pytest
import yaml
from packaging.requirements import Requirement

from fdtwr_core.server.launch import server_command
from tests.harness import ROOT, Service, free_port, run, wait_until
from tests.server.client import ask, call, verdict


def check_dashboard(url):
    wait_until(lambda: call(f"{url}/healthz")[0] == 200, "health")
    assert "52.7" in verdict(url)
    assert "Three ways" in ask(url, "", "lesson")["panels"]["lesson"]["encoded"]
    assert "41.3" in ask(url, "", "break-even")["panels"]["break-even"]["encoded"]
    assert b"Plotly.react" in call(f"{url}/download/report.html")[2]
    assert call(f"{url}/upload/batch.xlsx", b"frame_ms\n5\n")[2].startswith(b"PK")


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A repository of the working tree as it is, committed or not."""
    folder = tmp_path_factory.mktemp("source") / "fdtwr"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist"))
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Snapshot"]):
        run("git", *command, cwd=folder)
    return folder


def test_installed_from_a_wheel_and_from_git(source, tmp_path):
    # The wheel is built from the sdist.
    run(sys.executable, "-m", "build", "--outdir", tmp_path, source)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name.split("/")[0].split("-")[0] for name in archive.namelist()} == {
            "fdtwr",
            "fdtwr_core",
        }
    run(sys.executable, "-m", "venv", tmp_path / "env")
    pip, fdtwr = (tmp_path / "env" / "bin" / name for name in ("pip", "fdtwr"))
    (tmp_path / "in.csv").write_text("pa_model\ntpa\n")
    for origin in (
        [wheel, "-c", ROOT / "requirements.txt"],
        [f"git+{source.as_uri()}", "--no-deps"],
    ):
        run(pip, "install", "--no-compile", *origin)
        assert "52.7" in run(fdtwr, "solve", cwd=tmp_path)
        assert "18.179522" in run(fdtwr, "batch", "in.csv", cwd=tmp_path)
        assert "0.8025" in run(fdtwr, "fit", "cc2420", cwd=tmp_path)
        assert "lesson.html: 2." in run(
            fdtwr, "export", "--lessons", 1, "-o", "lesson.html", cwd=tmp_path
        )
        port = free_port()
        with Service(
            [fdtwr, "serve", "--port", port, "--workers", 1], port, cwd=tmp_path
        ) as served:
            check_dashboard(served.url)
        run(pip, "uninstall", "--yes", "fdtwr")


@pytest.mark.parametrize("way", ["python app.py", "gunicorn app:server", "waitress"])
def test_other_ways_to_start(way):
    port = free_port()
    command = {
        "python app.py": [sys.executable, "app.py"],
        "gunicorn app:server": [
            sys.executable,
            "-m",
            "gunicorn",
            "--no-control-socket",
            "app:server",
        ],
        "waitress": server_command(f"127.0.0.1:{port}", 1, windows=True),
    }[way]
    env = {"PORT": str(port), "GUNICORN_CMD_ARGS": f"--bind=127.0.0.1:{port}"}
    with Service(command, port, env, cwd=ROOT) as served:
        check_dashboard(served.url)


def test_the_pins_fit_the_project():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = {pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, lines)}
    for wanted in map(
        Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    ):
        assert pins[wanted.name] in wanted.specifier


def test_the_compose_file_names_what_exists():
    services = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"]
    app, settings = services["app"], (ROOT / "fdtwr_core" / "server" / "settings.py").read_text()
    assert app["read_only"] and app["deploy"]["replicas"] > 1
    assert all(f'"{name}"' in settings for name in app["environment"])
    assert app["environment"]["FDTWR_CACHE_URL"].split("/")[2].split(":")[0] in services
    assert "http://app:8050" in (ROOT / services["proxy"]["volumes"][0].split(":")[0]).read_text()
