"""The paper's figures and statements."""

from dataclasses import replace
from functools import cache, partial

import numpy as np
from markupsafe import Markup

from fdtwr_core import Scenario
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.inputs.presets import PAPER_READINGS, PRESETS
from fdtwr_core.studies.claims import CLAIMS, Finding, approximation_maps
from fdtwr_core.studies.curves import curve
from layouts.base.markup import go_link, join, tag
from layouts.controls.widgets import row
from layouts.documents.dashboard import Page
from layouts.figures import curves, maps
from layouts.figures.chart import Chart
from layouts.figures.measures import MEASURES
from layouts.fragments.claims import claims_table
from layouts.sections import paper as sections
from layouts.sections.paper_figures import FIGURES, MAP_LABELS, Plot

from ..context import Context
from ..panel import Cost, Panel, chart, panel
from .surfaces import relief_chart

_MAP_RATES_MBPS = np.linspace(1, 70, 70)
_SET_BY_EACH_TEST = ("total_rate_mbps", "forward_share", "cancellation_")


@cache
def _reading(preset: str) -> list[Finding]:
    return [claim.check(Scenario(preset)) for claim in CLAIMS]


def _hardware(context: Context) -> object:
    return [value for key, value in context.values.items() if not key.startswith(_SET_BY_EACH_TEST)]


@panel("claims", reads=[_hardware], cost=Cost.LONG)
def claims(context: Context) -> Markup:
    readings = {PRESETS[id].label: _reading(id) for id in PAPER_READINGS}
    return claims_table(readings | {"Your scenario": [claim.check(context.scenario) for claim in CLAIMS]})


def _plot(plot: Plot, context: Context) -> Chart:
    amplifier = {"pa_model": context.view["paper_pa"]} if context.view["paper_pa"] != "etpa" else {}
    scenario = Scenario(context.view["reading"], **amplifier | plot.setup)
    path, axes = "", {}
    if len(plot.axes) == 2:
        path, axes = "surfaces", dict(zip("xy", plot.axes, strict=True))
        drawn = relief_chart(scenario, plot.axes, MEASURES[plot.measure], context)
    elif plot.axes:
        (key,) = plot.axes
        variant = None
        if plot.variant:
            variant = (plot.variant[0], curve(scenario.replace(**plot.variant[1]), key))
        drawn = curves.curve_chart(curve(scenario, key), variant, MEASURES[plot.measure])
    else:
        values = approximation_maps(scenario, _MAP_RATES_MBPS)[plot.measure]
        drawn = maps.rates_map(_MAP_RATES_MBPS, values, MAP_LABELS[plot.measure])
    drawn.layout["meta"]["scenario"] = to_query(scenario)  # for the caption of a saved image
    opener = go_link("Open this set-up in the sliders", path, to_query(scenario) | axes)
    return replace(drawn, title=plot.title, summary=join(drawn.summary, " ", opener))


def _panel(plot: Plot) -> Panel:
    reads, size = (["webgl"], "tall") if len(plot.axes) == 2 else ([], "")
    declare = chart(
        plot.id, plot.title, reads=[*reads, "reading", "paper_pa"], cost=Cost.LONG, size=size, of_the_scenario=False
    )
    return declare(partial(_plot, plot))


_CHARTS = {plot.id: _panel(plot) for figure in FIGURES for plot in figure.plots}
_figures = (
    tag(
        "section.paper-figure",
        tag("h2", each.title),
        tag("p.lead", each.caption),
        row(_CHARTS[p.id] for p in each.plots),
    )
    for each in FIGURES
)
_html = sections.paper_page(claims, _figures)
PAGE = Page("paper", "Paper", _html, [claims, *_CHARTS.values()], for_reading=True)
