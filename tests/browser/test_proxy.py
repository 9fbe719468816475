"""Behind a real nginx, with the configuration from the docs, under a path prefix."""

import json
import os
import shutil

import pytest

from benchmarks.harness import ROOT, Service, dashboard, free_port

PREFIX = "/course/relay"


@pytest.mark.parametrize("strips_prefix", [False, True])
def test_under_a_path_prefix(new_user, tmp_path, strips_prefix):
    port = free_port()
    with dashboard("--workers", 1, env={"FDTWR_PATH_PREFIX": PREFIX}) as app:
        site = (ROOT / "docs" / "deploy" / "nginx.conf").read_text().replace("8080", f"127.0.0.1:{port}")
        site = site.replace("location /", f"location {PREFIX}/").replace(
            "http://app:8050", app.url + "/" * strips_prefix
        )
        folders = "".join(f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
        config = f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {folders} {site} }}"
        (tmp_path / "nginx.conf").write_text(config)
        nginx = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
        with Service([nginx, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"], port) as proxy:
            user = new_user(proxy.url + PREFIX + "/").open("learn?cancellation_db=40")
            assert user.press("Overview", "link").cards() == ["46.2", "20.1", "47.5"]
            assert user.page.url == f"{user.base}?cancellation_db=40"
            assert b"Half duplex" in user.download("CSV", "#ee-rate")
            assert user.press("Share").page.input_value("#share-link") == user.page.url
            user.page.get_by_alt_text("QR code").wait_for()
            assert json.loads(user.press("Close").press("Save").download("Save as JSON"))["cancellation_db"] == 40

            user.open("design").page.set_input_files(
                "#batch-file", {"name": "t", "mimeType": "", "buffer": b"frame_ms\n5"}
            )
            user.page.wait_for_selector("#batch-result table")
            link = user.open("learn").page.locator(".lesson-link").first
            assert link.evaluate("link => link.href").startswith(f"{user.base}learn?")
            user.page.close()
