"""The first page."""

from collections.abc import Callable
from functools import lru_cache

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.studies.cures import cures
from fdtwr_core.studies.curves import Curve, curve
from fdtwr_core.studies.sweeps import position
from layouts.figures import bars, curves
from layouts.fragments import verdict
from layouts.fragments.schematic import schematic

from ..solution import Solution
from .registry import Content, no_scenario, panel


# A pinned scenario stays the same through a whole drag, while the panels that show it change.
@lru_cache(maxsize=128)
def _pinned_results(pinned: Scenario) -> dict[str, Result]:
    return solve(pinned)


@lru_cache(maxsize=64)
def _pinned_curve(pinned: Scenario, key: str) -> Curve:
    return curve(pinned, key)


def _with_pin(solution: Solution) -> object:
    return solution.physics, list(solution.scenario.changes), solution.address.pinned


@panel("cards", depends=_with_pin)
def _cards(solution: Solution) -> Content:
    infeasible = [id for id, result in solution.results.items() if not result.feasible]
    found = cures(solution.scenario, infeasible) if infeasible else {}
    return verdict.cards(
        solution.results, found, _pinned_results(solution.address.pinned) if solution.address.pinned else None
    )


@panel("comparison", depends=lambda solution: solution.address.pinned and _with_pin(solution))
def _comparison(solution: Solution) -> Content:
    return verdict.comparison(solution.scenario, solution.address.pinned)


def _curve_panels(id: str, key_of: Callable[[Solution], str]) -> None:
    """The curves, and apart from them the current point: moving along an axis changes only that."""

    @panel(
        id, depends=lambda solution: (solution.physics_along(key_of(solution)), solution.address.pinned), curve=key_of
    )
    def _curves(solution: Solution) -> Content:
        key, pinned = key_of(solution), solution.address.pinned
        ghosts = (f"Pinned: {pinned.name}" if pinned.name else "Pinned", _pinned_curve(pinned, key)) if pinned else None
        return curves.curve_chart(solution.curve(key), ghosts)

    @panel(f"{id}.now", depends=lambda solution: (solution.physics, position(solution.scenario, key_of(solution))))
    def _point(solution: Solution) -> Content:
        return curves.current_point(position(solution.scenario, key_of(solution)), solution.results)


_curve_panels("ee-rate", lambda _: "total_rate_mbps")
_curve_panels("ee-parameter", lambda solution: solution.view["against"])


@panel("slots")
def _slots(solution: Solution) -> Content:
    return bars.slots_chart(solution.results, solution.scenario["frame_ms"])


@panel("powers")
def _powers(solution: Solution) -> Content:
    return bars.powers_chart(solution.results, solution.ceilings_w)


@panel("energy")
def _energy(solution: Solution) -> Content:
    return bars.energy_chart(solution.results)


@panel("schematic", depends=no_scenario)
def _schematic(_: Solution) -> Content:
    return schematic()
