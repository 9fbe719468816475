"""The designer's questions."""

from dataclasses import replace

import numpy as np
from markupsafe import Markup

from fdtwr_core import simulate_fading, solve
from fdtwr_core.arrays import Floats
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.geometry import positions_m
from fdtwr_core.physics.system import suppression_db
from fdtwr_core.studies import design, places
from fdtwr_core.studies.peaks import most_efficient_rates
from fdtwr_core.studies.plane import plane
from fdtwr_core.studies.sweeps import axis_span
from layouts.base.markup import join, tag
from layouts.controls.widgets import box, number_field, row, select, view
from layouts.documents.dashboard import Page
from layouts.figures import design as figures
from layouts.figures.chart import Chart, Marks
from layouts.figures.plane import plane_chart, relay_point
from layouts.fragments import tables
from layouts.fragments.channels import measured_hops, shortest_hops, valid_stretch
from layouts.sections.design import batch_upload, fading_settings, wall_slider

from ..context import Context
from ..panel import Cost, chart, panel

_RATES, _ROUGH_RATES = 41, 21
_NEAR_AN_END = np.append(np.geomspace(1e-4, 1e-2, 9), 1e-9)
_SHARES = np.union1d(np.linspace(0, 1, 101), [_NEAR_AN_END, 1 - _NEAR_AN_END])


@chart(
    "break-even",
    "Cancellation needed to match half duplex",
    reads=["physics", "dragging"],
    cost=Cost.SLOW,
)
def break_even(context: Context) -> Chart:
    rate, span = context.values["total_rate_mbps"], axis_span(context.scenario, "total_rate_mbps")

    def levels_at(rates: Floats) -> dict[str, Floats]:
        over_rates = context.scenario.replace(total_rate_mbps=rates)
        return design.break_even_levels_db(over_rates, context.strategies, context.dragging)

    count = _ROUGH_RATES if context.dragging else _RATES
    rates = np.union1d(span.points(count), rate)
    levels = levels_at(rates)
    # Full duplex often matches in a narrow band of rates only, which then gets as many points
    # again.
    matching = np.flatnonzero(np.isfinite([*levels.values()]).any(axis=0))
    if matching.size:
        low = rates[max(matching[0] - 1, 0)]
        high = rates[min(matching[-1] + 1, rates.size - 1)]
        rates = np.union1d(rates, replace(span, low=low, high=high).points(count))
        levels = levels_at(rates)
    values = context.values
    passive_db = {
        node: suppression_db(values, node) - values[f"cancellation_{node}_db"] for node in NODES
    }
    return figures.break_even_chart(span, rates, context.by_strategy(levels), rate, passive_db)


@chart("rate-region", "Rates that can be carried")
def rate_region(context: Context) -> Chart:
    rate, share = context.values["total_rate_mbps"], context.values["forward_share"]
    shares = np.union1d(_SHARES, share)
    over_shares = context.scenario.replace(forward_share=shares)
    most = design.max_total_rate_mbps(over_shares, strategies=context.strategies)
    span = axis_span(context.scenario, "total_rate_mbps")
    return figures.rate_region_chart(span, shares, context.by_strategy(most), rate, share)


@panel(
    "best-rates",
    reads=[lambda context: context.physics_apart_from("total_rate_mbps")],
    cost=Cost.SLOW,
    data_only_at_rest=True,  # or it would hold up the charts around it
)
def best_rates(context: Context) -> Markup:
    peaks = most_efficient_rates(context.scenario, context.strategies)
    return tables.best_rates(context.by_strategy(peaks), context.values)


def _noting_the_models(chart: Chart, context: Context, remark: str) -> Chart:
    return replace(chart, summary=join(chart.summary, remark, measured_hops(context.values)))


@panel("plane.now")
def relay_now(context: Context) -> Marks:
    return relay_point(*map(float, positions_m(context.values)["r"]))


@chart(
    "plane",
    "Where should the relay stand?",
    reads=["physics", "dragging"],
    cost=Cost.SLOW,
    marks=relay_now,
)
def relay_map(context: Context) -> Chart:
    drawn = plane_chart(plane(context.scenario, context.strategies, context.dragging))
    return _noting_the_models(drawn, context, shortest_hops(context.scenario))


@chart("place", "How to divide the two hops", reads=["physics", "dragging"], cost=Cost.SLOW)
def best_place(context: Context) -> Chart:
    scenario, now = context.scenario, context.values["distance_ar_m"]
    relays = [strategy for strategy in context.strategies if strategy.uses_relay]
    best = places.best_places(scenario, relays, context.dragging)
    tried = places.relay_places(scenario)
    marked = np.array([now, tried[-1], *(place.distance_ar_m for place in best.values())])
    marked = marked[(tried[0] <= marked) & (marked <= tried[-1])]
    stride = 5 if context.dragging else 1
    distances = np.union1d(tried[::stride], marked)
    results = solve(places.relay_at(scenario, distances), strategies=context.strategies)
    drawn = figures.place_chart(distances, results, best, now, places.line_length_m(scenario))
    return _noting_the_models(drawn, context, valid_stretch(scenario))


@chart("sensitivity", "What matters most", reads=["physics", "strategy"])
def sensitivity(context: Context) -> Chart:
    strategy = context.chosen_strategy
    ranked = design.sensitivities(context.scenario, strategies=[strategy])[strategy.id]
    return figures.sensitivity_chart(strategy, ranked, context.key_numbers)


@panel("battery", reads=["physics", "battery_wh"])
def battery(context: Context) -> Markup:
    lives_h = design.hours_on_battery(context.results, context.view["battery_wh"])
    return tables.battery_table(context.results, lives_h, context.values)


@chart(
    "fading",
    "Efficiency frame by frame",
    reads=["physics", "fading", "shadowed", "k_factor_db", "sigma_db", "draws", "seed"],
    cost=Cost.LONG,
)
def fading(context: Context) -> Chart:
    model, draws, seed = (context.view[key] for key in ("fading", "draws", "seed"))
    applies = {
        "k_factor_db": model == "rician",
        "sigma_db": model == "shadowing" or context.view["shadowed"] == "on",
    }
    shape = {key: context.view[key] for key in applies if applies[key]}
    results = simulate_fading(
        context.scenario, model, strategies=context.strategies, draws=draws, seed=seed, **shape
    )
    return figures.fading_chart(results, context.catalogue.strategies, model, shape, draws)


def _arranged(catalogue: Catalogue) -> Markup:
    battery_life = box("Battery life and mean power", number_field(view("battery_wh")), battery)
    return join(
        relay_map.place(wall_slider()),
        tag(
            "p.note.screen-only",
            "Click the map to put the relay there. The wall weakens the direct link alone.",
        ),
        row(break_even, rate_region),
        box("The most efficient total rate, at your split", best_rates),
        row(best_place, sensitivity.place(select(view("strategy", catalogue), labelled=False))),
        row(fading, tag("div.stack", fading_settings(), battery_life), kind="wide-left"),
        batch_upload(),
    )


PAGE = Page(
    "design",
    "Design",
    _arranged,
    [relay_map, break_even, rate_region, best_rates, best_place, sensitivity, fading, battery],
)
