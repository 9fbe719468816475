"""The first page."""

from collections.abc import Callable
from functools import lru_cache

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.cures import cures
from fdtwr_core.curves import Curve, curve
from fdtwr_core.sweeps import position
from layouts.figures import bars, curves
from layouts.fragments import verdict
from layouts.fragments.schematic import schematic

from ..visit import Visit
from .registry import Content, no_scenario, panel


# A pinned scenario stays the same through a whole drag, while the panels that show it change.
@lru_cache(maxsize=128)
def _pinned_results(pinned: Scenario) -> dict[str, Result]:
    return solve(pinned)


@lru_cache(maxsize=64)
def _pinned_curve(pinned: Scenario, key: str) -> Curve:
    return curve(pinned, key)


def _with_pin(visit: Visit) -> object:
    return visit.physics, list(visit.scenario.changes), visit.link.pinned


@panel("cards", depends=_with_pin)
def _cards(visit: Visit) -> Content:
    infeasible = [id for id, result in visit.results.items() if not result.feasible]
    found = cures(visit.scenario, infeasible) if infeasible else {}
    return verdict.cards(visit.results, found, _pinned_results(visit.link.pinned) if visit.link.pinned else None)


@panel("comparison", depends=lambda visit: visit.link.pinned and _with_pin(visit))
def _comparison(visit: Visit) -> Content:
    return verdict.comparison(visit.scenario, visit.link.pinned)


def _curve_panels(id: str, key_of: Callable[[Visit], str]) -> None:
    """The curves, and apart from them the current point: moving along an axis changes only that."""

    @panel(id, depends=lambda visit: (visit.physics_along(key_of(visit)), visit.link.pinned), curve=key_of)
    def _curves(visit: Visit) -> Content:
        key, pinned = key_of(visit), visit.link.pinned
        ghosts = (f"Pinned: {pinned.name}" if pinned.name else "Pinned", _pinned_curve(pinned, key)) if pinned else None
        return curves.curve_chart(visit.curve(key), ghosts)

    @panel(f"{id}.now", depends=lambda visit: (visit.physics, position(visit.scenario, key_of(visit))))
    def _point(visit: Visit) -> Content:
        return curves.current_point(position(visit.scenario, key_of(visit)), visit.results)


_curve_panels("ee-rate", lambda _: "total_rate_mbps")
_curve_panels("ee-parameter", lambda visit: visit.view["against"])


@panel("slots")
def _slots(visit: Visit) -> Content:
    return bars.slots_chart(visit.results, visit.scenario["frame_ms"])


@panel("powers")
def _powers(visit: Visit) -> Content:
    return bars.powers_chart(visit.results, visit.ceilings_w)


@panel("energy")
def _energy(visit: Visit) -> Content:
    return bars.energy_chart(visit.results)


@panel("schematic", depends=no_scenario)
def _schematic(_: Visit) -> Content:
    return schematic()
