"""What a live page is asked to hold, its stops, and that its contents are the served ones."""

import json
from decimal import Decimal
from itertools import accumulate

import pytest

from callbacks.address import Address
from callbacks.export import order
from callbacks.export.contents import Contents
from callbacks.export.order import sheets_of
from callbacks.export.stops import stops_of
from callbacks.lesson_library import lessons
from callbacks.panel_json import build
from callbacks.solution import Solution
from fdtwr_core import InputError, Scenario
from fdtwr_core.inputs.parameters import NUMBERS
from fdtwr_core.inputs.presets import PRESETS
from fdtwr_core.studies.sweeps import position
from layouts.controls.dialogs import LIVE_PAGES
from layouts.documents import live_page


@pytest.mark.parametrize("preset", PRESETS)
def test_every_slider_has_thirty_stops_and_the_saved_value(preset):
    scenario, tried = Scenario(preset, total_rate_mbps=0.0123456789), 0
    for key in (key for key in NUMBERS if position(scenario, key) is not None):
        try:
            stops = stops_of(scenario, key, fine=False)
        except InputError as error:
            assert "no room" in str(error) and "idle" in key
            continue
        assert 30 <= len(stops) <= 42 and stops == sorted(set(stops)), key
        assert position(scenario, key) in stops
        for end in (stops[0], stops[-1]):
            scenario.replace(**{key: end})
        tried += 1
    assert tried > 50


def test_one_slider_on_the_overview_keeps_the_served_stops():
    (sheet,) = sheets_of("live", "slider=total_rate_mbps&total_rate_mbps=64.5")
    assert sheet.sliders == {"total_rate_mbps": sorted([*range(1, 201), 64.5])}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("", "one slider or two, not 0"),
        ("slider=frame_ms&slider=forward_share&slider=pa_efficiency", "one slider or two, not 3"),
        ("page=design&slider=frame_ms&slider=forward_share", "design page takes one slider, not 2"),
        ("page=paper&slider=frame_ms", "overview, surfaces, optimum, design"),
        ("slider=total_rate", "total_rate_mbps"),
        ("slider=pa_model", "only a number"),
        ("slider=cancellation_db&slider=cancellation_r_db", "set the same value"),
        ("slider=max_power_dbm", "max_power_a_dbm, max_power_r_dbm, max_power_b_dbm"),
        ("slider=etpa_u&pa_model=tpa", "would change nothing. Only an envelope-tracking"),
        ("slider=idle_power_r_mw&slider=base_power_r_mw", "idle power is at most its circuit power"),
        ("slider=frame_ms&cancellation_db=much", "cancellation_db: 'much'"),
    ],
)
def test_what_a_file_cannot_hold_is_refused(query, cause):
    with pytest.raises(InputError, match=cause):
        sheets_of("live", query)


def test_lessons_are_named_and_limited(monkeypatch):
    found = lessons()[0]
    listing, *steps = sheets_of("lessons", "")
    assert listing.sliders == {} and len(steps) == sum(len(each.steps) for each in found.values())
    assert all(len(step.sliders) == 1 for step in steps)
    chosen = sheets_of("lessons", "lesson=7&lesson=when-a-relay-pays")
    assert [list(sheet.sliders) for sheet in chosen[1::2]] == [["extra_loss_db"], ["extra_loss_ab_db"]]
    with pytest.raises(InputError, match="'none' is not one of three-ways, "):
        sheets_of("lessons", "lesson=none")
    monkeypatch.setattr(order, "MOST_LESSON_STEPS", 3)
    with pytest.raises(InputError, match="4 steps, and a file holds up to 3"):
        sheets_of("lessons", "lesson=7")


def numbers(column):
    """Sums in exact decimals."""
    if not isinstance(column, dict):
        return column
    rows, above = [], []
    for row in column["differences"]:
        changes = [change for change in row if change is not None]
        above = [change + (above[n] if n < len(above) else 0) for n, change in enumerate(changes)]
        places = (divmod(count, 90_000) for count in accumulate(above))
        values = (float(Decimal(10_000 + digits).scaleb(decade - 4)) for decade, digits in places)
        rows.append([None if change is None else next(values) for change in row])
    return rows


def at_step(part, columns, step):
    if isinstance(part, str):
        return "".join(piece.split("\t")[step] if n % 2 else piece for n, piece in enumerate(part.split("\f")))
    if isinstance(part, list):
        return [at_step(item, columns, step) for item in part]
    if not isinstance(part, dict):
        return part
    return (
        numbers(columns[part["column"]])[step]
        if "column" in part
        else {k: at_step(v, columns, step) for k, v in part.items()}
    )


@pytest.mark.parametrize("page", LIVE_PAGES)
def test_every_panel_of_the_page_is_held_as_it_is_served(page):
    """At feasible stops, where the served page has no cures."""
    sliders = {"total_rate_mbps": [20, 47.5], "distance_rb_m": [30, 41, 50]} if not page else {"frame_ms": [5, 20]}
    (sheet,) = sheets_of("live", f"page={page}&slider=frame_ms&draws=100")
    sheet = order.Sheet(sheet.address, sliders, sheet.choices)
    contents = Contents([sheet])
    assert list(contents.build())[-1] == 1
    (held,), *bodies = map(json.loads, contents.lines().split("\n"))
    stop = len(sheet.steps[next(iter(sliders))]) - 2
    at_stop = "&".join(f"{key}={values[stop]}" for key, values in sheet.steps.items())
    served = Solution(Address.parse(f"{at_stop}&draws=100&strategy=hd-2ts&link=rb", page))
    chosen = {"strategy": "hd-2ts", "link": "rb", "look": ""}
    ids = [place.id for place in live_page.places(page)]
    assert len(ids) > 5
    for id, expected in build(served, ids).items():
        (variant,) = (each for each in held["panels"][id] if each["when"].items() <= chosen.items())
        body, step = bodies[variant["body"]], variant["order"][stop] if "order" in variant else stop
        assert at_step(body.get("each", body), body.get("columns"), step) == json.loads(expected), id
