"""The designer's questions."""

import numpy as np

from fdtwr_core import design, simulate_fading, solve
from fdtwr_core.sweeps import axis_span
from fdtwr_core.system import suppression_db
from layouts.figures import design as figures
from layouts.fragments import tables

from ..visit import Visit
from .registry import Content, panel

_RATES = 60
_SHARES = np.union1d(np.linspace(0, 1, 101), [1e-9, 1 - 1e-9])


@panel("break-even", slow=True)
def _break_even(visit: Visit) -> Content:
    rate = visit.scenario["total_rate_mbps"]
    rates = np.union1d(np.linspace(*axis_span(visit.scenario, "total_rate_mbps"), _RATES), rate)
    levels = design.break_even_cancellation_db(visit.scenario.replace(total_rate_mbps=rates))
    here = {id: each[np.searchsorted(rates, rate)] for id, each in levels.items()}
    passive_db = suppression_db(visit.values, "r") - visit.values["cancellation_r_db"]
    return figures.break_even_chart(rates, levels, rate, here, passive_db)


@panel("rate-region")
def _rate_region(visit: Visit) -> Content:
    rate, share = visit.values["total_rate_mbps"], visit.values["forward_share"]
    shares = np.union1d(_SHARES, share)
    most = design.max_total_rate_mbps(visit.scenario.replace(forward_share=shares))
    here = {id: each[np.searchsorted(shares, share)] for id, each in most.items()}
    return figures.rate_region_chart(shares, most, (rate * share, rate * (1 - share)), here)


@panel("place", slow=True)
def _place(visit: Visit) -> Content:
    best = design.best_distance_ar_m(visit.scenario)
    places = np.union1d(design.relay_places(visit.scenario), [each for each in best.values() if each > 0])
    results = solve(design.relay_at(visit.scenario, places))
    peaks = {id: (place, np.interp(place, places, results[id].ee_mbit_per_j)) for id, place in best.items()}
    return figures.place_chart(places, results, peaks, visit.values["distance_ar_m"])


@panel("sensitivity", "strategy")
def _sensitivity(visit: Visit) -> Content:
    id = visit.view["strategy"]
    return figures.sensitivity_chart(id, design.sensitivities(visit.scenario)[id])


@panel("battery", "battery_wh")
def _battery(visit: Visit) -> Content:
    return tables.battery_table(visit.results, design.hours_on_battery(visit.results, visit.view["battery_wh"]))


@panel("fading", "fading", "k_factor_db", "sigma_db", "draws", "seed", slow=True)
def _fading(visit: Visit) -> Content:
    view = visit.view
    results = simulate_fading(
        visit.scenario,
        view["fading"],
        draws=view["draws"],
        seed=view["seed"],
        k_factor_db=view["k_factor_db"] if view["fading"] == "rician" else None,
        sigma_db=view["sigma_db"] if view["fading"] == "shadowing" else None,
    )
    return figures.fading_chart(results, view["draws"])
