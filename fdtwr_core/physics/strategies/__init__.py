"""Every strategy, in the order in which pages and files show them."""

import re
from collections.abc import Iterable

from ...errors import InputError, quoted
from . import fd_1ts, fd_2ts, hd_2ts

STRATEGIES = {module.STRATEGY.id: module.STRATEGY for module in (fd_1ts, fd_2ts, hd_2ts)}
# The paper's. Whoever names no strategies gets these, and released scripts count on that.
DEFAULT_STRATEGIES = ("fd-1ts", "fd-2ts", "hd-2ts")
# What full duplex is measured against.
BASELINE = hd_2ts.STRATEGY.id

Chosen = str | Iterable[str] | None


def chosen_strategies(given: Chosen, key: str = "strategies") -> tuple[str, ...]:
    """The ids in `all`, in a list, or in a text such as `fd-1ts,hd-2ts`; each once, in the order given."""
    if given is None:
        return DEFAULT_STRATEGIES
    names = re.findall(r"[^\s,;]+", given.lower()) if isinstance(given, str) else list(given)
    if names == ["all"]:
        return tuple(STRATEGIES)
    for name in names or [""] * isinstance(given, str):
        if name not in STRATEGIES:
            accepts = f"one of {', '.join(STRATEGIES)}" + ", several of them, or all" * (key == "strategies")
            raise InputError(f"{key}: {quoted(name)} is not accepted; give {accepts}", (key,))
    return tuple(dict.fromkeys(names))
