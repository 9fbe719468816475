"""The server trusts nothing from the browser."""

import base64
import gzip
import hashlib
import json
import re

import pytest

from callbacks.labels import in_labels
from tests.harness import callback_body, dashboard
from tests.panels import catalogue
from tests.server.client import ask, call, verdict

GOOD = callback_body("", {"verdict": ""})


def with_value(value):
    return GOOD | {"inputs": [GOOD["inputs"][0] | {"value": value}]}


BAD_BODIES = [
    None,
    [],
    "text",
    {},
    GOOD | {"output": ["x"]},
    GOOD | {"output": "other.data"},
    GOOD | {"outputs": 3},
    GOOD | {"inputs": []},
    GOOD | {"inputs": [3]},
    GOOD | {"inputs": [{"id": "x"}]},
    GOOD | {"changedPropIds": 3},
    GOOD | {"state": 3},
    GOOD | {"streamDownlink": 1},
    with_value(None),
    with_value({"serial": float("nan"), "query": "", "panels": {}}),
    with_value({"serial": 10**30, "query": "", "panels": {}}),
    with_value({"serial": 1, "query": 5, "panels": {}}),
    with_value({"serial": 1, "query": "name=\ud800", "panels": {}}),
    with_value({"serial": 1, "query": "", "panels": ["verdict"]}),
    callback_body("", {"nothing\ud800": ""}),
    callback_body("", {"verdict": ""}, page="\ud800"),
    with_value({"\ud800": 1}),
    callback_body("", {"verdict.table": ""}),
    callback_body("", {f"p{n}": "" for n in range(100)}),
    callback_body("", {"fading": "", "place": "", "claims": ""}),
    callback_body("", {"verdict": ""}, page=["surfaces"]),
    callback_body("", {"fading": ""}, positions={"cancellation_db": [40]}),
    callback_body("strategies=all", {"verdict": ""}, positions={"cancellation_db": [40] * 57}),
    *(
        callback_body("", {"verdict": ""}, positions=positions)
        for positions in (
            [40],
            {"bandwidth_mhz": [1]},  # it has no slider
            {"t1_ms": [-1]},
            {"battery_wh": [1]},
            {"cancellation_db": 40},
            {"cancellation_db": []},
            {"cancellation_db": [[40]]},
            {"cancellation_db": ["40"]},
            {"cancellation_db": [-1]},
            {"cancellation_db": [float("nan")]},
            {"t1_ms": [float("inf")]},
            {"cancellation_db": [10**400]},
            {"cancellation_db": [40] * 171},
            {"cancellation_db": [40], "total_rate_mbps": [1, 2]},
        )
    ),
]


@pytest.mark.parametrize(
    "body", [*map(json.dumps, BAD_BODIES), "{", "[" * 50_000], ids=lambda body: body[-40:]
)
def test_malformed_requests_are_refused_in_words(server, body):
    status, headers, text = call(f"{server.url}/_dash-update-component", body.encode())
    assert (status, headers.get_content_type()) == (400, "text/plain")
    assert 10 < len(text) < 200


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("cancellation_db=NaN", "not a number"),
        ("total_rate_mbps=1e999", "out of range"),
        ("draws=1e12", "from 100 to 200 000"),
        ("draws=150.5", "not a whole number"),
        ("points=100000", "unknown key"),
        ("x=frame_ms&y=frame_ms", "two different"),
        ("lesson=three-ways&step=9", "has 3 steps"),
        ("pin=pa_efficiency%3D9", "pin: pa_efficiency"),
        ("version=2", "not known to this release"),
        ("name=" + "x" * 201, "up to 200 characters"),
        ("a&" * 300, "at most 200 keys"),
    ],
    ids=lambda text: text[:25],
)
def test_bad_values_are_named_and_nothing_is_solved(server, query, words):
    answer = ask(server.url, query, "fading")
    assert in_labels(catalogue(), words) in answer["problems"][0]["message"]
    assert "panels" not in answer
    status, _, text = call(f"{server.url}/download/fading.csv?{query}")
    assert status == 400
    assert words in text.decode()


@pytest.mark.parametrize(
    ("path", "data", "status"),
    [
        ("/_dash-update-component", b" " * 60_001, 413),
        ("/upload/scenario", b" " * 60_001, 413),
        ("/upload/scenario", b'{"name": "\\ud800"}', 400),
        ("/upload/batch.csv", b"frame_ms\n" + b"1\n" * 10_001, 400),
        ("/upload/batch.csv", b"PK\x03\x04", 400),
        ("/qr.svg", b"x" * 3000, 400),
        ("/download/verdict.csv", None, 400),
        ("/download/slots.table.csv", None, 400),
        ("/nowhere", None, 404),
        ("/_dash-component-suites/os/path.js", None, 404),
        ("/assets/../app.py", None, 404),
    ],
    ids=lambda value: str(value)[:25],
)
def test_other_routes(server, path, data, status):
    assert call(server.url + path, data)[0] == status


@pytest.mark.parametrize("path", ["/", "/learn", "/healthz", "/download/fading.csv"])
def test_a_wrong_method_is_told_the_right_ones(server, path):
    status, headers, _ = call(server.url + path, b"{}")
    assert (status, headers.get_all("Content-Type")) == (405, ["text/plain; charset=utf-8"])
    assert set(headers["Allow"].split(", ")) == {"GET", "HEAD", "OPTIONS"}


def test_a_compressed_body_is_not_unpacked(server):
    bomb = gzip.compress(b" " * 50_000_000)
    assert call(f"{server.url}/_dash-update-component", bomb, Content_Encoding="gzip")[0] == 415


def test_security_headers_and_embedding(server):
    (inline,) = re.findall(b"<script>(.*?)</script>", call(server.url)[2], re.DOTALL)
    digest = base64.b64encode(hashlib.sha256(inline).digest()).decode()
    for path in ("/", "/healthz", "/nowhere"):
        headers = call(server.url + path)[1]
        assert (headers["X-Content-Type-Options"], headers["X-Frame-Options"]) == (
            "nosniff",
            "SAMEORIGIN",
        )
        assert f"script-src 'self' 'sha256-{digest}';" in headers["Content-Security-Policy"]
    assert b'"ui":false' in call(server.url)[2], "debug is off"
    with dashboard(
        "--workers", 1, env={"FDTWR_FRAME_ANCESTORS": "https://course.example"}
    ) as embedded:
        headers = call(embedded.url)[1]
    assert headers["Content-Security-Policy"].endswith(
        "frame-ancestors 'self' https://course.example"
    )
    assert "X-Frame-Options" not in headers


def test_bundles_are_compressed_and_kept_by_the_browser(server):
    _, headers, page = call(server.url)
    assert call(server.url, If_None_Match=headers["ETag"])[0] == 304
    assert call(f"{server.url}/?cancellation_db=40", If_None_Match=headers["ETag"])[0] == 200
    total = 0
    for address in set(re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^"]+)"', page.decode())):
        _, headers, body = call(server.url + address, Accept_Encoding="gzip")
        assert "immutable" in headers["Cache-Control"]
        assert gzip.decompress(body) == call(server.url + address)[2]
        total += len(body)
    assert 1_000_000 < total < 1_800_000


def test_near_equal_values_do_not_share_a_cache_entry(server):
    keys = {
        ask(server.url, f"pa_efficiency={v!r}", "cards")["panels"]["cards"]["keys"][0]
        for v in (0.3, 0.1 + 0.2)
    }
    assert len(keys) == 2
    assert "52.7" in verdict(server.url)
