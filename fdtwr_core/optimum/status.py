"""Whether a schedule works, and if not, why."""

from enum import StrEnum


class Status(StrEnum):
    """The causes stand in the order in which they are looked for."""

    FEASIBLE = "feasible"
    INVALID = "invalid"  # an array took a node's idle power above its base power
    MODULATION = "modulation"
    SELF_INTERFERENCE = "self-interference"
    POWER_LIMIT = "power-limit"
    FRAME = "frame"


def explain(status: Status, over_limit: list[str], *, optimised: bool) -> str:
    """A sentence on the cause. `over_limit` lists the nodes that are over their power limit."""
    if status is Status.FEASIBLE:
        return ""
    if status is Status.INVALID:
        return "A node's idle_power_mw is above its base_power_mw."
    if status is Status.FRAME:
        if optimised:
            return "The slots fit the frame one by one, but not together."
        return "The slots overrun the frame."
    when = "even over the whole frame" if optimised else "with these slot lengths"
    if status is Status.MODULATION:
        return f"The densest modulation allowed cannot carry this traffic, {when}."
    if status is Status.SELF_INTERFERENCE:
        return f"Self-interference feeds back without bound, {when}: no power is enough."
    *others, last = (node.upper() for node in over_limit)
    if others:
        return f"Nodes {', '.join(others)} and {last} would exceed their power limits, {when}."
    return f"Node {last} would exceed its power limit, {when}."
