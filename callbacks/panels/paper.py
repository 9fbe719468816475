"""The paper's figures and statements."""

from dataclasses import replace
from functools import cache, partial

import numpy as np

from fdtwr_core import Scenario
from fdtwr_core.files.scenarios import to_query
from fdtwr_core.inputs.presets import PAPER_READINGS, PRESETS
from fdtwr_core.physics.strategies import DEFAULT_STRATEGIES
from fdtwr_core.studies.claims import CLAIMS, Finding, approximation_maps
from fdtwr_core.studies.curves import curve
from layouts.base.markup import go_link, join
from layouts.figures import curves, maps
from layouts.figures.measures import MEASURES
from layouts.fragments.claims import claims_table
from layouts.pages.paper_figures import FIGURES, MAP_TITLES, Plot

from ..solution import Solution
from .registry import Content, panel
from .surfaces import relief_chart

_MAP_RATES_MBPS = np.linspace(1, 70, 70)
_SET_BY_EACH_TEST = ("total_rate_mbps", "forward_share", "cancellation_")


@cache
def _reading(preset: str) -> list[Finding]:
    return [claim.check(Scenario(preset)) for claim in CLAIMS]


def _hardware(solution: Solution) -> object:
    return [value for key, value in solution.values.items() if not key.startswith(_SET_BY_EACH_TEST)]


@panel("claims", depends=_hardware, slow=True, ahead=False)
def _claims(solution: Solution) -> Content:
    readings = {PRESETS[id].label: _reading(id) for id in PAPER_READINGS}
    return claims_table(readings | {"Your scenario": [claim.check(solution.scenario) for claim in CLAIMS]})


def _plot(plot: Plot, solution: Solution) -> Content:
    amplifier = {"pa_model": solution.view["paper_pa"]} if solution.view["paper_pa"] != "etpa" else {}
    scenario = Scenario(solution.view["reading"], **amplifier | plot.setup)
    page, view = "", {}
    if len(plot.axes) == 2:
        page, view = "surfaces", dict(zip("xy", plot.axes, strict=True))
        chart = relief_chart(scenario, plot.axes, DEFAULT_STRATEGIES, MEASURES[plot.measure], flat=solution.flat)
    elif plot.axes:
        (key,) = plot.axes
        variant = None
        if plot.variant:
            variant = (plot.variant[0], curve(scenario.replace(**plot.variant[1]), key))
        chart = curves.curve_chart(curve(scenario, key), variant, MEASURES[plot.measure])
    else:
        values = approximation_maps(scenario, _MAP_RATES_MBPS)[plot.measure]
        chart = maps.rates_map(plot.title, _MAP_RATES_MBPS, values, MAP_TITLES[plot.measure])
    chart.layout["meta"]["scenario"] = to_query(scenario)  # for the caption of a saved image
    opener = go_link("Open this set-up in the sliders", page, to_query(scenario) | view)
    return replace(chart, title=plot.title, summary=join(chart.summary, " ", opener))


for _each in (plot for figure in FIGURES for plot in figure.plots):
    panel(_each.id, "reading", "paper_pa", depends=lambda solution: solution.flat, slow=True, ahead=False)(
        partial(_plot, _each)
    )
