"""What a link gives before any script has run."""

import html
import json
import re

import pytest
from flask import Flask

from callbacks.web import first_view
from tests.server.client import call


def page(url, **headers):
    status, _, body = call(url, **headers)
    assert status == 200
    return body.decode()


def opened(text):
    return json.loads(re.search('<script id="opened"[^>]*>(.*?)</script>', text)[1])


def test_the_first_html_answers_the_links_own_scenario(server):
    text = page(f"{server.url}/?cancellation_db=40&name=%3C/script%3E%22")
    assert re.findall(r'id="card-.*?<strong>([^<]*)', text) == ["46.2", "20.1", "47.5"]
    assert re.search(r'id="scene".*data-node="a".*data-node="b"', text)
    previews = {
        name: html.unescape(said)
        for name, said in re.findall(r'property="og:(\w+)" content="([^"]*)"', text)
    }
    assert previews["title"].startswith('</script>": Half duplex wins: 47.5')
    assert "on the air" in previews["description"]
    assert "<title>&lt;/script&gt;&quot; · Overview · fdtwr</title>" in text
    assert opened(text)["query"]["name"] == '</script>"'


@pytest.mark.parametrize(
    ("address", "path", "query"),
    [
        ("/Surfaces?cancellation_db=30).", "surfaces", {"cancellation_db": "30"}),
        ("/surfaces.", "surfaces", {}),
        ("/optimum/?frame_ms=1e+2?utm_source=mail", "optimum", {"frame_ms": "100"}),
        (
            "/design%3Fcancellation_db%3D30%26pa_model%3Dtpa",
            "design",
            {"cancellation_db": "30", "pa_model": "tpa"},
        ),
        ("/?total_rate_mbps=250+kbps", "", {"total_rate_mbps": "0.25"}),
        ("/learn?lesson=3", "learn", {"cancellation_db": "30", "lesson": "enough-cancellation"}),
        ("/learn?lesson=3&frame_ms=5", "learn", {"frame_ms": "5", "lesson": "enough-cancellation"}),
        (
            "/learn?lesson=7&step=1",
            "learn",
            {"strategies": "fd-1ts,direct-fd", "lesson": "when-a-relay-pays"},
        ),
        ("/?lesson=3", "", {"lesson": "enough-cancellation"}),
        ("/?strategies=ALL&strategy=fd-1ts", "", {"strategies": "all", "strategy": "fd-1ts"}),
        ("/?strategy=af-fd", "", {"strategy": "af-fd"}),
    ],
)
def test_links_as_people_leave_them(server, address, path, query):
    found = opened(page(server.url + address))
    assert (found["page"], found["query"]) == (path, query)


def test_an_unknown_address_gets_a_page_with_links(server):
    status, headers, body = call(f"{server.url}/surfaecs/<b>")
    assert (status, headers.get_content_type()) == (404, "text/html")
    assert b'href="/surfaces"' in body
    assert b"<b>" not in body


def test_only_the_lecturers_own_browser_is_told_the_machines_addresses():
    def told(host, visitor):
        with Flask(__name__).test_request_context(
            headers={"Host": host}, environ_base={"REMOTE_ADDR": visitor}
        ):
            return first_view._from_this_computer()

    assert told("127.0.0.1:8050", "127.0.0.1") and told("localhost:8050", "::1")
    assert not told("127.0.0.1:8050", "192.0.2.7")
    assert not told("course.example", "127.0.0.1")
