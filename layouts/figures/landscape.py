"""What the optimiser sees: energy over the slot lengths."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fdtwr_core import Result
from fdtwr_core.drawing.looks import LIGHT
from fdtwr_core.drawing.measures import Quantity
from fdtwr_core.optimum.result import energy_by_kind
from fdtwr_core.physics.system import OVERHEADS
from fdtwr_core.studies.schedules import Landscape
from fdtwr_core.studies.sweeps import round_up

from ..base import words
from ..base.theme import LOOKS
from ..base.view_keys import SLOT_KEYS
from .axes import axis, layout, note, steady_axis
from .chart import Chart, Marks, Series, Table, Trace
from .data_table import contour_table
from .traces import ABOVE_ANY_AXIS, colour_bar, contours, guide, pointer, polyline, reading, shown, upright

_ENERGY, _LENGTH = Quantity("Energy per frame", "mJ"), Quantity("Slot length", "ms")
_SLOTS = Quantity("Slot 1", "ms"), Quantity("Slot 2", "ms")


# What a `Chart` takes after its title and summary, but with the parts of its layout still loose.
_Drawing = tuple[Sequence[Quantity], list[Series | Trace], dict[str, Any], Table | None]


def slot_span(scape: Landscape) -> tuple[float, float, float]:
    """For a slot's slider and axis: the whole frame, unless all of interest is in a part of it."""
    reach = max((float(each[-1]) for each in scape.axes_ms), default=scape.time_ms)
    if reach >= scape.longest_ms.max() * (1 - 1e-9):  # it shows a little of what is too slow
        reach *= 1.5
    longest = float(scape.time_ms) if reach > scape.time_ms * 0.9 else float(f"{reach:.2g}")
    return 0, longest, 10.0 ** math.floor(math.log10(longest) - 2.5)


def landscape_chart(scape: Landscape, best: Result) -> Chart:
    strategy = best.definition
    _, longest, step = slot_span(scape)
    free = len(scape.shortest_ms)
    clicks = {name: [key, step, 0, scape.time_ms] for name, key in zip("xy", SLOT_KEYS[:free], strict=False)}

    draw = _one_point if best.feasible and scape.fixed else _curve if free == 1 else _contours
    quantities, data, parts, table = draw(scape, best, longest)
    if best.feasible:
        lengths, least = (words.amounts(each, "ms") for each in (best.durations_ms, scape.shortest_ms))
        limits = "The limits on power and modulation" if best.binding["modulation"] else "The limits"
        summary = f"The least energy is {words.amount(best.energy_mj, 'mJ')}, at {lengths}. "
        if scape.fixed:
            summary += "At a fixed rate a packet has one length, so only the powers are left to choose."
        elif len(strategy.stages) > free:
            summary += f"{limits} allow the first two no less than {least}; later slots keep their best length."
        else:
            summary += f"{limits} allow no less than {least}."
        if not scape.fixed and (scape.longest_ms < scape.time_ms).all():
            summary += f" The slowest modulation allows no more than {words.amounts(scape.longest_ms, 'ms')}."
    else:
        summary = f"No schedule is feasible. {best.reason}"
        parts["annotations"] = [note("No schedule is feasible", bgcolor=LIGHT["surface"])]
    title = f"{strategy.name}: energy against slot {'lengths' if free > 1 else 'length'}"
    return Chart(summary, quantities, data, layout(best.strategy, **parts, meta={"clicks": clicks}), table, title=title)


def own_point(own: Result, chosen: bool) -> Marks:
    """An infeasible choice on the curve has no energy, so it sits on the axis."""
    first, *others = own.durations_ms
    y = others[0] if len(own.definition.stages) > 1 else np.nan_to_num(own.energy_mj)
    outcome = words.amount(own.ee_mbit_per_j, "Mbit/J") if own.feasible else "infeasible"
    label: Trace = {"mode": "markers+text", "text": [outcome], "textposition": "top left"}
    label["textfont"] = {"weight": 600, "shadow": "auto"}
    return [pointer("Yours", first, y, "circle" if own.feasible else "x", "accent", **label)] if chosen else []


def _path(name: str, x: ArrayLike, y: ArrayLike, colour: str, dash: str = "solid", **line: float) -> Series:
    return polyline(name, shown(x), shown(y), line={"color": LIGHT[colour], "dash": dash} | line)


def _border(name: str, x: ArrayLike, y: ArrayLike, dash: str = "solid") -> Series:
    return _path(name, x, y, "ink", dash, width=1.5).styled(hoverinfo="skip", hovertemplate=None)


def _shaded(name: str, start: float, end: float) -> Trace:
    """See-through, as a trace lies over the grid."""
    x, y = shown([start, end, end, start]), [0, 0, ABOVE_ANY_AXIS, ABOVE_ANY_AXIS]
    return guide(name, x, y, fill="toself", fillcolor=LIGHT["edge"], opacity=0.16, line={"width": 0}, showlegend=False)


def _one_point(scape: Landscape, best: Result, longest: float) -> _Drawing:
    first, *others = best.durations_ms
    if len(scape.shortest_ms) == 1:
        y, quantities, yaxis = best.energy_mj, (_LENGTH, _ENERGY), steady_axis([best.energy_mj * 1.3])
    else:
        y, quantities, yaxis = others[0], _SLOTS, axis(0, longest)
    label = note("A fixed rate allows no other length", y=0.97, yanchor="top", bgcolor=LIGHT["surface"])
    parts = {"xaxis": axis(0, longest), "yaxis": yaxis, "plot_bgcolor": LIGHT["shade"], "annotations": [label]}
    return quantities, [pointer("Optimum", first, y, "star")], parts, None


def _curve(scape: Landscape, best: Result, longest: float) -> _Drawing:
    shortest = min(float(scape.shortest_ms[0]), longest)
    # Where little of the frame is feasible, the axis starts near that part.
    start = max(longest - 4 * (longest - shortest), 0) if best.feasible and shortest < longest else 0
    quantities = _LENGTH if len(best.durations_ms) == 1 else Quantity("Length of each slot", "ms"), _ENERGY
    parts: dict[str, Any] = {"xaxis": axis(start, longest, extent=[shortest, longest]), "hovermode": "x unified"}
    limits = [_shaded("Too short", 0, shortest)]
    if scape.schedules is None:
        return quantities, [*limits, _path("Total", np.nan, np.nan, "ink")], parts | {"yaxis": steady_axis()}, None
    x, total, kinds = scape.axes_ms[0], scape.schedules.energy_mj, energy_by_kind(scape.schedules)
    data = [
        _path("Total", x, total, "ink"),
        _path("Amplifiers", x, kinds["radiated"] + kinds["amplifier_loss"], "plum", "dashdot", width=2),
        _path("Circuits", x, kinds["circuits"], "slate", "dash", width=2),
        _path("Idle", x, kinds["idle"], "sand", "dot", width=2),
        pointer("Optimum", best.durations_ms[0], best.energy_mj, "star"),
    ]
    if overheads := [kinds[cause] for cause in OVERHEADS if cause in kinds]:
        data.insert(-1, _path("Overheads", x, sum(overheads), "rose", "longdash", width=2))
    if (slowest := float(scape.longest_ms[0])) < longest:
        limits.append(_shaded("Too slow", slowest, longest))
    # The words are a trace too, beside the point where the curve begins.
    height = min(total[0], 3 * best.energy_mj) / 2
    has_room = shortest - start > (longest - start) / 3
    label = guide("Limit", shown(shortest if has_room else np.nan), shown(height), mode="text", showlegend=False)
    label |= {"text": ["Too short: infeasible\u2002"], "textposition": "middle left"}
    limits += [upright("Shortest", [shortest] * 2, 1.5), label | {"textfont": {"color": LIGHT["muted"]}}]
    return quantities, [*limits, *data], parts | {"yaxis": steady_axis(np.minimum(total, 3 * best.energy_mj))}, None


def _contours(scape: Landscape, best: Result, longest: float) -> _Drawing:
    time = scape.time_ms
    edge = _border("Frame's edge", [0, time], [time, 0], "dash")
    if scape.schedules is None:
        return _SLOTS, [edge], {"xaxis": axis(0, longest), "yaxis": axis(0, longest)}, None
    (x, y), (x_least, y_least) = scape.axes_ms, scape.shortest_ms
    # The parts of the energy go on past the frame's edge, so the contours meet it cleanly under a mask.
    energy = sum(energy_by_kind(scape.schedules).values())
    worst = min(np.nanmax(scape.schedules.energy_mj, initial=0), 2 * best.energy_mj)
    spread = max(worst - best.energy_mj, best.energy_mj * 1e-3)
    size = round_up(spread / 18)
    start = math.ceil(best.energy_mj / size + 0.1) * size
    field = contours("Energy", shown(x, 7), shown(y, 7), shown(energy)).styled(
        contours={"start": start, "end": best.energy_mj + spread, "size": size},
        colorscale=[[0, LOOKS[best.strategy].colour], [0.35, LOOKS[best.strategy].tint], [1, LIGHT["surface"]]],
        line={"color": LIGHT["edge"], "width": 0.5},
        colorbar=colour_bar(tickformat=".6~g"),
        hovertemplate=f"%{{x:.3~r}} and {reading('y', 3)}: {reading('z')}<extra></extra>",
    )
    mask = {"fill": "toself", "fillcolor": LIGHT["shade"], "line": {"width": 0}}
    right, top = np.minimum(scape.longest_ms, [time - y_least, time - x_least])
    corners = (
        [x_least, right, right, min(right, time - top), x_least, x_least],
        [y_least, y_least, min(top, time - right), top, top, y_least],
    )
    data: list[Series | Trace] = [
        field,
        guide("Infeasible", shown([0, time, time]), shown([time, 0, time])) | mask,
        edge,
        _border("Feasible", *corners),
        pointer("Optimum", best.durations_ms[0], best.durations_ms[1], "star"),
    ]
    # The scale has room for its longest numbers, or it would push the plot about.
    parts: dict[str, Any] = {"plot_bgcolor": LIGHT["shade"], "margin": {"r": 100}}
    coloured = energy <= best.energy_mj + spread
    for across, (name, values) in enumerate(zip(("xaxis", "yaxis"), scape.axes_ms, strict=True)):
        # Where the frame's edge is far away, the view ends a little past the last contour.
        last = values[-1]
        if cut_short := x[-1] + y_least < time * 0.999:
            last = min(values[0] + 1.5 * (values[coloured.any(axis=across)].max(initial=values[1]) - values[0]), last)
        room = max((last - values[0]) * 0.15, longest / 200)
        cut_short &= last < scape.longest_ms[across] * 0.999
        span = (max(values[0] - room, 0), last if cut_short else min(last + room, time))
        parts[name] = axis(*span, extent=[values[0], last], showgrid=False)
    return (*_SLOTS, _ENERGY), data, parts, contour_table(*_SLOTS, _ENERGY, field)
