"""The named radios, and which of them is where. The fit of a user's own table is in callbacks/datasheets.py."""

from fdtwr_core import named_radios
from layouts.fragments import radios

from ..solution import Solution
from .registry import Content, panel


@panel("named-radios")
def _named(solution: Solution) -> Content:
    return radios.named(named_radios(), solution.scenario)


@panel("radios-in-use")
def _in_use(solution: Solution) -> Content:
    return radios.in_use(named_radios(), solution.scenario)
