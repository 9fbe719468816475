"""What the browser may ask for. Anything else is refused before any work is done."""

from typing import Annotated, Any

from pydantic import BaseModel, Field, ValidationError

from fdtwr_core import InputError
from fdtwr_core.errors import quoted
from fdtwr_core.inputs.values import checked
from layouts.base.view_keys import VIEW_KEYS
from layouts.controls.sidebar import SLIDER_KEYS

from .address import lesson_sliders
from .pages import PAGES, PANELS

MOST_POSITIONS, MOST_OPTIMA = 170, 510  # of one prefetch: its positions, and those times its strategies
_Values = Annotated[list[Annotated[float, Field(gt=-1e9, lt=1e9)]], Field(min_length=1, max_length=MOST_POSITIONS)]


class PanelRequest(BaseModel, strict=True):
    serial: int = Field(ge=0, lt=2**53)  # the answer repeats it
    page: str = ""
    query: str = Field(pattern=r"^[\x00-\x7f]*$")
    panels: dict[str, str]  # those that are wanted, each with the key of the content that the browser has for it
    dragging: bool = False
    webgl: bool = True
    positions: dict[str, _Values] = {}  # only in a prefetch
    first: bool = False  # of the prefetches for this drag

    @classmethod
    def parse(cls, value: Any) -> "PanelRequest":
        try:
            request = cls.model_validate(value)
        except ValidationError as error:
            fault = error.errors()[0]
            raise InputError(f"request: {quoted(fault['loc'][:2])}: {fault['msg']}") from None
        known = [
            (request.panels, PANELS),
            ([request.page], PAGES),
            (request.positions, [*SLIDER_KEYS, *lesson_sliders(), "relay_angle_deg"]),
        ]
        for name in (name for names, among in known for name in names if name not in among):
            raise InputError(f"there is no such panel, page or slider: {quoted(name)}")
        if len({len(values) for values in request.positions.values()}) > 1:
            raise InputError("the lists of positions must be equally long")
        for key in request.positions.keys() & VIEW_KEYS:  # the scenario checks its own keys
            checked(VIEW_KEYS[key].parameter, request.positions[key])
        return request
