"""The image, really built and run on loopback. `make image` runs this."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat

import pytest

from fdtwr_core import __version__
from tests.harness import ROOT, free_port, listening, run, wait_until
from tests.image.engines import IMAGE, base_image, engine, works
from tests.server.client import ask, call
from tests.server.test_deployment import check_dashboard


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("image")
    with engine(folder) as found:
        base = base_image(found, folder / "base")
        found.build(ROOT, IMAGE, "--build-arg", f"BASE={base}")
        print(f"Built with {found.name}, on {base}.")
        yield found


@pytest.fixture
def lessons(tmp_path):
    """Options that mount a lecturer's folder, as the docs say."""
    shutil.copy(ROOT / "fdtwr_core/lessons/01-three-ways.toml", tmp_path / "mine.toml")
    tmp_path.chmod(0o755)
    return ["--volume", f"{tmp_path}:/lessons:ro", "--env", "FDTWR_LESSONS=/lessons"]


def test_it_has_labels_and_runs_a_command_in_any_folder(built, lessons):
    labels = built.settings()["Labels"]
    assert [labels[f"org.opencontainers.image.{name}"] for name in ("title", "version")] == [
        "fdtwr",
        __version__,
    ]
    assert "52.7" in run(*built.command(*lessons), "sh", "-c", "cd /lessons && fdtwr solve")


def test_it_serves_without_privileges_or_a_disk_and_stops_when_told(built, lessons):
    health = built.settings()["Healthcheck"]["Test"][1:]
    with built.service(free_port(), *lessons) as served:
        inside = built.beside(served)
        wait_until(lambda: works(*inside, *health), "the health check to pass")
        assert run(*inside, "id", "-u") == "65534\n"
        assert not any(works(*inside, "touch", f"{place}/file") for place in ("/opt/fdtwr", "/tmp"))
        assert run(*inside, "df", "--output=size", "/dev/shm").split()[-1] == "1024"

        check_dashboard(served.url)
        assert b"52.7" in call(served.url)[2]
        assert "mine" in ask(served.url, "", "lesson")["panels"]["lesson"]["encoded"]
        assert call(f"{served.url}/download/lessons.html?lesson=mine")[2].endswith(b"</html>\n")
        with ThreadPoolExecutor() as clients:
            addresses = [
                f"{served.url}/upload/batch.{form}?strategies=all"
                for form in ("xlsx", "xlsx", "csv")
            ]
            answers = list(clients.map(call, addresses, repeat(b"frame_ms\n" + b"5\n" * 10_000)))
        assert [status for status, _, _ in answers] == [200] * 3
        assert answers[2][2].count(b"\n") == 90_001

        built.terminate(served)
        assert served.process.wait(30) == 0 and not listening(served.port)
        assert "ERROR" not in served.log() and "Traceback" not in served.log()
    unserved = built.command("--env", f"PORT={served.port}")
    assert subprocess.run([*map(str, unserved), *health], capture_output=True).returncode == 1
