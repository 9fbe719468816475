"""The first page. Every panel here can be built for many steps of a slider at once."""

from collections.abc import Callable
from functools import lru_cache

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.system import amplifier_of
from fdtwr_core.studies.curves import curve
from fdtwr_core.studies.sweeps import position
from layouts.figures import bars, curves
from layouts.fragments.cards import cards
from layouts.fragments.comparison import comparison
from layouts.fragments.ladder import ladder
from layouts.fragments.scene import scene
from layouts.fragments.schematic import schematic

from ..solution import Solution
from .registry import Content, no_scenario, panel


# A pinned scenario stays the same through a whole drag, while the panels that show it change.
@lru_cache(maxsize=128)
def _pinned_results(pinned: Scenario, strategies: tuple[str, ...]) -> dict[str, Result]:
    return solve(pinned, strategies=strategies)


_pinned_curve = lru_cache(maxsize=64)(curve)


def _with_choice(solution: Solution) -> object:
    """All that `solution.shown` depends on, found without solving."""
    return solution.physics, solution.address.view["strategy"]


def _with_cures(solution: Solution) -> object:
    """A cure sets a node's own key if the scenario does."""
    return _with_choice(solution), list(solution.scenario.changes)


@panel("cards", "battery_wh", depends=lambda solution: (_with_cures(solution), solution.address.pinned), stepped=True)
def _cards(solution: Solution) -> Content:
    pinned = solution.address.pinned
    before = _pinned_results(pinned, solution.strategies) if pinned else None
    return cards(
        solution.step_results, solution.shown, solution.cures, before, solution.step_values, solution.view["battery_wh"]
    )


@panel("scene", depends=_with_cures, stepped=True)
def _scene(solution: Solution) -> Content:
    id = solution.shown
    return scene(solution.step_results[id], solution.step_values, solution.cures.get(id, ()))


@panel("ladder", "link", depends=_with_choice, stepped=True)
def _ladder(solution: Solution) -> Content:
    return ladder(solution.step_results[solution.shown], solution.view["link"])


@panel(
    "comparison",
    depends=lambda solution: (pinned := solution.address.pinned) and (solution.physics, pinned),
    stepped=True,
)
def _comparison(solution: Solution) -> Content:
    return comparison(solution.step_values, solution.address.pinned)


def _curve_panels(id: str, key_of: Callable[[Solution], str]) -> None:
    """The curves, and apart from them the current point: moving along an axis changes only that."""

    @panel(
        id, depends=lambda solution: (solution.physics_along(key_of(solution)), solution.address.pinned), stepped=True
    )
    def _curves(solution: Solution) -> Content:
        key, pinned = key_of(solution), solution.address.pinned
        label = f"Pinned: {pinned.name}" if pinned and pinned.name else "Pinned"
        ghosts = (label, _pinned_curve(pinned, key, solution.strategies)) if pinned else None
        return curves.curve_chart(solution.step_curves(key), ghosts)

    @panel(
        f"{id}.now",
        depends=lambda solution: (solution.physics, position(solution.scenario, key_of(solution))),
        stepped=True,
    )
    def _point(solution: Solution) -> Content:
        return curves.current_point(solution.step_position(key_of(solution)), solution.step_results)


_curve_panels("ee-rate", lambda _: "total_rate_mbps")
_curve_panels("ee-parameter", lambda solution: solution.view["against"])


@panel("slots", stepped=True)
def _slots(solution: Solution) -> Content:
    return bars.slots_chart(solution.step_results, solution.values["frame_ms"])


@panel("powers", stepped=True)
def _powers(solution: Solution) -> Content:
    ceilings_w = {node: amplifier_of(solution.step_values, node).ceiling_w for node in NODES}
    return bars.powers_chart(solution.step_results, ceilings_w)


@panel("energy", stepped=True)
def _energy(solution: Solution) -> Content:
    return bars.energy_chart(solution.step_results)


@panel("schematic", depends=no_scenario)
def _schematic(solution: Solution) -> Content:
    return schematic(solution.strategies)
