import pytest

from benchmarks.harness import chromium, dashboard
from tests.browser.user import User

# A name that is not "localhost" makes the page an insecure context, as on a lecture hall's network.
ROOM_HOST = "lecture.test"


@pytest.fixture(scope="package")
def server():
    with dashboard("--workers", 2) as service:
        yield service
        assert "Traceback" not in service.log()


@pytest.fixture(scope="package")
def browser():
    with chromium(f"--host-resolver-rules=MAP {ROOM_HOST} 127.0.0.1", "--no-proxy-server") as launched:
        yield launched


@pytest.fixture
def new_user(browser, server):
    """Every test also shows that the console stays clean, and that no request leaves the server."""
    users = []

    def arrive(base=server.url, size=(1366, 768), **options):
        context = browser.new_context(viewport=dict(zip(("width", "height"), size, strict=True)), **options)
        users.append(User(context, base))
        return users[-1]

    yield arrive
    for user in users:
        user.page.context.close()
    for user in users:
        assert user.complaints == []
        assert [r.url for r in user.requests if not r.url.startswith((user.base, "data:", "blob:"))] == []


@pytest.fixture
def user(new_user):
    return new_user()
