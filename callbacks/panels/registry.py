"""A panel is a part of a page that the server fills, from the scenario and the view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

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
    stepped: bool


PANELS: dict[str, Panel] = {}


def panel(
    id: str,
    *view_keys: str,
    depends: Callable[[Solution], object] = lambda solution: solution.physics,
    slow: bool = False,
    stepped: bool = False,
) -> Callable[[Builder], Builder]:
    """Registers a builder that reads these view keys.

    A `slow` one runs in the background process. A `stepped` one can be built for many steps of a slider at once.
    """

    def register(build: Builder) -> Builder:
        PANELS[id] = Panel(
            build, lambda solution: (depends(solution), [solution.view[k] for k in view_keys]), slow, stepped
        )
        return build

    return register


def no_scenario(_: Solution) -> None:
    """For a panel that the sliders do not touch."""
