"""The designer's questions."""

from dataclasses import replace

import numpy as np

from fdtwr_core import simulate_fading, solve
from fdtwr_core.arrays import Floats
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.geometry import positions_m
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.physics.system import suppression_db
from fdtwr_core.studies import design
from fdtwr_core.studies.plane import plane
from fdtwr_core.studies.sweeps import axis_span
from layouts.figures import design as figures
from layouts.figures.plane import plane_chart, relay_point
from layouts.fragments import tables

from ..solution import Solution
from .registry import Content, panel, rough_if_moving

_RATES, _ROUGH_RATES = 41, 21
_NEAR_AN_END = np.append(np.geomspace(1e-4, 1e-2, 9), 1e-9)
_SHARES = np.union1d(np.linspace(0, 1, 101), [_NEAR_AN_END, 1 - _NEAR_AN_END])


def _along_rates(solution: Solution) -> object:
    return solution.physics, axis_span(solution.scenario, "total_rate_mbps"), solution.moving


@panel("break-even", depends=_along_rates, slow=True)
def _break_even(solution: Solution) -> Content:
    rate, span = solution.values["total_rate_mbps"], axis_span(solution.scenario, "total_rate_mbps")

    def levels_at(rates: Floats) -> dict[str, Floats]:
        over_rates = solution.scenario.replace(total_rate_mbps=rates)
        return design.break_even_levels_db(over_rates, solution.strategies, solution.moving)

    count = _ROUGH_RATES if solution.moving else _RATES
    rates = np.union1d(span.points(count), rate)
    levels = levels_at(rates)
    # Full duplex often matches in a narrow band of rates only, which then gets as many points again.
    if (found := np.flatnonzero(np.isfinite([*levels.values()]).any(axis=0))).size:
        low, high = rates[np.clip([found[0] - 1, found[-1] + 1], 0, rates.size - 1)]
        rates = np.union1d(rates, replace(span, low=low, high=high).points(count))
        levels = levels_at(rates)
    passive_db = {n: suppression_db(solution.values, n) - solution.values[f"cancellation_{n}_db"] for n in NODES}
    return figures.break_even_chart(span, rates, levels, rate, passive_db)


@panel("rate-region", depends=_along_rates)
def _rate_region(solution: Solution) -> Content:
    rate, share = solution.values["total_rate_mbps"], solution.values["forward_share"]
    shares = np.union1d(_SHARES, share)
    most = design.max_total_rate_mbps(solution.scenario.replace(forward_share=shares), strategies=solution.strategies)
    return figures.rate_region_chart(axis_span(solution.scenario, "total_rate_mbps"), shares, most, rate, share)


@panel("plane", depends=rough_if_moving, slow=True)
def _plane(solution: Solution) -> Content:
    return plane_chart(plane(solution.scenario, solution.strategies, solution.moving))


@panel("plane.now")
def _relay_point(solution: Solution) -> Content:
    return relay_point(*map(float, positions_m(solution.values)["r"]))


@panel("place", depends=rough_if_moving, slow=True)
def _place(solution: Solution) -> Content:
    scenario, now = solution.scenario, solution.values["distance_ar_m"]
    best = design.best_places_m(scenario, solution.strategies, solution.moving)
    best = {id: place for id, place in best.items() if STRATEGIES[id].uses_relay}
    places = np.union1d(
        design.relay_places(scenario)[:: 5 if solution.moving else 1],
        [now, *(each for each in best.values() if each > 0)],
    )
    return figures.place_chart(
        places, solve(design.relay_at(scenario, places), strategies=solution.strategies), best, now
    )


@panel("sensitivity", "strategy")
def _sensitivity(solution: Solution) -> Content:
    id = solution.view["strategy"]
    return figures.sensitivity_chart(id, design.sensitivities(solution.scenario, strategies=[id])[id])


@panel("battery", "battery_wh")
def _battery(solution: Solution) -> Content:
    return tables.battery_table(
        solution.results, design.hours_on_battery(solution.results, solution.view["battery_wh"])
    )


@panel("fading", "fading", "k_factor_db", "sigma_db", "draws", "seed", slow=True, ahead=False)
def _fading(solution: Solution) -> Content:
    view = solution.view
    model, draws = view["fading"], view["draws"]
    shape = {key: view[key] for name, key in (("rician", "k_factor_db"), ("shadowing", "sigma_db")) if name == model}
    results = simulate_fading(
        solution.scenario, model, strategies=solution.strategies, draws=draws, seed=view["seed"], **shape
    )
    return figures.fading_chart(results, model, shape, draws)
