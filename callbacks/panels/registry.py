"""A panel is a part of a page that the server fills, from the scenario and the view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from fdtwr_core.inputs.parameters import NUMBERS
from layouts.figures.base import Chart, Marks

from ..solution import Solution

# A dict holds the states of controls, by key; assets/base/types.d.ts describes them.
Content = Chart | Marks | Markup | dict[str, Any]
Builder = Callable[[Solution], Content]


@dataclass(frozen=True)
class Panel:
    build: Builder
    depends: Callable[[Solution], object]  # its `repr` changes whenever the content would
    slow: bool
    costly: bool
    stepped: bool | Callable[[Solution], bool]
    ahead: bool

    def in_one_call(self, solution: Solution) -> bool:
        """Whether the builder itself takes the solution's steps. Those of a view key are never arrays."""
        stepped = self.stepped(solution) if callable(self.stepped) else self.stepped
        return stepped and solution.steps.keys() <= NUMBERS.keys()


PANELS: dict[str, Panel] = {}


def panel(
    id: str,
    *view_keys: str,
    depends: Callable[[Solution], object] = lambda solution: solution.physics,
    slow: bool = False,
    costly: bool = False,
    stepped: bool | Callable[[Solution], bool] = False,
    ahead: bool = True,
) -> Callable[[Builder], Builder]:
    """Registers a builder that reads these view keys.

    A `slow` one is a long job, and a `costly` one a short job that would still hold up other people's sliders.
    A `stepped` one builds many steps of a slider in one call. Any other is made `ahead` step by step, unless that
    would never keep up; it may then be coarse, under `solution.moving`.
    """

    def register(build: Builder) -> Builder:
        def identity(solution: Solution) -> object:
            return depends(solution), [solution.view[key] for key in view_keys]

        PANELS[id] = Panel(build, identity, slow, costly, stepped, ahead)
        return build

    return register


def rough_if_moving(solution: Solution) -> object:
    return solution.physics, solution.moving


def no_scenario(_: Solution) -> None:
    """For a panel that the sliders do not touch."""
