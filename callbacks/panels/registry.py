"""A panel is a part of a page that the server fills, from the scenario and the view."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from layouts.figures.base import Chart, Marks

from ..visit import Visit

# A dict holds sliders' spans and the values of unset fields, by key.
Content = Chart | Marks | Markup | dict[str, Any]
Builder = Callable[[Visit], Content]


@dataclass(frozen=True)
class Panel:
    build: Builder
    depends: Callable[[Visit], object]  # its `repr` changes whenever the content would
    slow: bool
    curve: Callable[[Visit], str] | None


PANELS: dict[str, Panel] = {}


def panel(
    id: str,
    *view_keys: str,
    depends: Callable[[Visit], object] = lambda visit: visit.physics,
    slow: bool = False,
    curve: Callable[[Visit], str] | None = None,
) -> Callable[[Builder], Builder]:
    """Registers a builder that reads these view keys. A `slow` one runs in the background process."""

    def register(build: Builder) -> Builder:
        PANELS[id] = Panel(build, lambda visit: (depends(visit), [visit.view[k] for k in view_keys]), slow, curve)
        return build

    return register


def no_scenario(_: Visit) -> None:
    """For a panel that the sliders do not touch."""
