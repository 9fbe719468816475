"""The mark on a result that the scenario's own radios could not give."""

from collections.abc import Iterable, Mapping
from typing import Any

from markupsafe import Markup

from fdtwr_core.errors import listed
from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.studies.realism import is_real_radio, lacks

from ..base.markup import tag
from ..base.vectorised import each


def what_if(values: Mapping[str, Any], ids: Any) -> Markup:
    """For a strategy's id, or for one at each position. It is empty where the radios can run the strategy."""
    if not is_real_radio(values):
        return Markup()
    needs = each(lambda id: listed(lacks(values, id)) and f"It needs {listed(lacks(values, id))}.", ids)
    return tag("span.what-if", each(lambda id: "what if" if lacks(values, id) else "", ids), title=needs)


def what_if_note(values: Mapping[str, Any], ids: Iterable[str]) -> Markup:
    """For a chart of these strategies."""
    names = "; ".join(STRATEGIES[id].short_name for id in ids if lacks(values, id))
    if not names:
        return Markup()
    return tag("span.what-if-note", tag("span.what-if", "what if"), f" These radios cannot run: {names}.")
