"""What the browser may ask for. Anything else is refused before any work is done."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

import msgspec

from fdtwr_core import InputError
from fdtwr_core.catalogue import Catalogue
from fdtwr_core.errors import quoted
from fdtwr_core.inputs.values import checked
from layouts.base.view_keys import SLOT_KEYS
from layouts.controls.sidebar import slider_keys
from layouts.controls.widgets import view

from .pages import PAGES, PANELS

# Of one prefetch: its positions, and those times its strategies.
MOST_POSITIONS, MOST_OPTIMA = 170, 510
_MOST_SERIAL = 2**53  # a script counts exactly up to this


@dataclass(frozen=True, kw_only=True)
class PanelRequest:
    serial: int  # the answer repeats it
    page: str = ""
    query: str
    # Those that are wanted, each with the key of the content that the browser has for it.
    panels: dict[str, str]
    dragging: bool = False
    webgl: bool = True
    positions: dict[str, list[float]] = field(default_factory=dict)  # only in a prefetch
    first: bool = False  # of the prefetches for this drag

    @classmethod
    def parse(cls, fields: Any) -> "PanelRequest":
        """The request in this decoded JSON, if each of its fields has the right type."""
        try:
            return msgspec.convert(fields, cls)
        except (msgspec.ValidationError, UnicodeError) as error:
            raise InputError(f"request: {error}") from None

    def check(self, catalogue: Catalogue) -> None:
        """Refuses what the page never asks for."""
        if not (0 <= self.serial < _MOST_SERIAL and self.query.isascii()):
            raise InputError(
                "request: its serial is out of range, or its query is not percent-encoded"
            )
        _require_known(self.panels, PANELS)
        _require_known([self.page], PAGES)
        _require_known(
            self.positions, [*slider_keys(catalogue), *catalogue.lesson_sliders, "relay_angle_deg"]
        )
        counts = {len(values) for values in self.positions.values()}
        if len(counts) > 1:
            raise InputError("the lists of positions must be equally long")
        if not all(1 <= count <= MOST_POSITIONS for count in counts):
            raise InputError(f"a prefetch takes 1 to {MOST_POSITIONS} positions")
        for key, values in self.positions.items():
            checked(view(key) if key in SLOT_KEYS else catalogue.keys.numbers[key], values)


def _require_known(names: Iterable[str], among: Collection[str]) -> None:
    for name in names:
        if name not in among:
            raise InputError(f"there is no such panel, page or slider: {quoted(name)}")
