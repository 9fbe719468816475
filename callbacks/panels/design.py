"""The designer's questions."""

import numpy as np

from fdtwr_core import simulate_fading, solve
from fdtwr_core.physics.system import suppression_db
from fdtwr_core.studies import design
from fdtwr_core.studies.sweeps import axis_span
from layouts.figures import design as figures
from layouts.fragments import tables

from ..solution import Solution
from .registry import Content, panel

_RATES = 60
_SHARES = np.union1d(np.linspace(0, 1, 101), [1e-9, 1 - 1e-9])


@panel("break-even", slow=True)
def _break_even(solution: Solution) -> Content:
    rate = solution.scenario["total_rate_mbps"]
    rates = np.union1d(axis_span(solution.scenario, "total_rate_mbps").points(_RATES), rate)
    levels = design.break_even_cancellation_db(solution.scenario.replace(total_rate_mbps=rates))
    here = {id: each[np.searchsorted(rates, rate)] for id, each in levels.items()}
    passive_db = suppression_db(solution.values, "r") - solution.values["cancellation_r_db"]
    return figures.break_even_chart(rates, levels, rate, here, passive_db)


@panel("rate-region")
def _rate_region(solution: Solution) -> Content:
    rate, share = solution.values["total_rate_mbps"], solution.values["forward_share"]
    shares = np.union1d(_SHARES, share)
    most = design.max_total_rate_mbps(solution.scenario.replace(forward_share=shares))
    here = {id: each[np.searchsorted(shares, share)] for id, each in most.items()}
    return figures.rate_region_chart(shares, most, (rate * share, rate * (1 - share)), here)


@panel("place", slow=True)
def _place(solution: Solution) -> Content:
    best = design.best_distance_ar_m(solution.scenario)
    places = np.union1d(design.relay_places(solution.scenario), [each for each in best.values() if each > 0])
    results = solve(design.relay_at(solution.scenario, places))
    peaks = {id: (place, np.interp(place, places, results[id].ee_mbit_per_j)) for id, place in best.items()}
    return figures.place_chart(places, results, peaks, solution.values["distance_ar_m"])


@panel("sensitivity", "strategy")
def _sensitivity(solution: Solution) -> Content:
    id = solution.view["strategy"]
    return figures.sensitivity_chart(id, design.sensitivities(solution.scenario)[id])


@panel("battery", "battery_wh")
def _battery(solution: Solution) -> Content:
    return tables.battery_table(
        solution.results, design.hours_on_battery(solution.results, solution.view["battery_wh"])
    )


@panel("fading", "fading", "k_factor_db", "sigma_db", "draws", "seed", slow=True)
def _fading(solution: Solution) -> Content:
    view = solution.view
    results = simulate_fading(
        solution.scenario,
        view["fading"],
        draws=view["draws"],
        seed=view["seed"],
        k_factor_db=view["k_factor_db"] if view["fading"] == "rician" else None,
        sigma_db=view["sigma_db"] if view["fading"] == "shadowing" else None,
    )
    return figures.fading_chart(results, view["draws"])
