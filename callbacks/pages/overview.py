"""The first page: who wins, the relay at work, and the curves and bars. All are vectorised."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from fdtwr_core.catalogue import Catalogue
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.system import amplifier_of, overheads_in_use
from fdtwr_core.studies.curves import curve
from fdtwr_core.studies.peaks import peaks_of
from layouts.base.markup import tag
from layouts.controls.widgets import choice_toggles, select, view
from layouts.documents.dashboard import Page
from layouts.figures import bars
from layouts.figures.chart import Chart, Marks
from layouts.figures.curves import current_point, curve_chart
from layouts.fragments.cards import strategy_cards
from layouts.fragments.comparison import changes_since_pin
from layouts.fragments.ladder import budget_ladder
from layouts.fragments.scene import relay_scene

from ..context import Context
from ..flat_axes import noting_flat_axes
from ..panel import Cost, Input, Panel, chart, panel

_SCENE_LABEL = "The relay, to scale"
_pinned_curve = lru_cache(maxsize=64)(curve)  # it stays the same through a whole drag


def _battery(context: Context) -> object:
    """The battery's capacity, if the cards name it. Only those for packets do."""
    return overheads_in_use(context.values) and context.view["battery_wh"]


@panel("cards", reads=["physics", "choice", "pinned", _battery], cost=Cost.INSTANT, css="cards")
def cards(context: Context) -> Markup:
    results, values = context.results_by_position, context.values_by_position
    before = context.pinned_results
    return strategy_cards(
        results, context.featured, context.cures, before, values, context.view["battery_wh"]
    )


@panel(
    "scene",
    reads=["physics", "choice"],
    cost=Cost.INSTANT,
    css="box",
    role="group",
    aria_label=_SCENE_LABEL,
    data_title=_SCENE_LABEL,
)
def scene(context: Context) -> Markup:
    id = context.featured
    return relay_scene(
        context.results_by_position[id], context.values_by_position, context.cures.get(id, ())
    )


@panel(
    "ladder",
    reads=["physics", "choice", "link"],
    cost=Cost.INSTANT,
    css="box",
    data_title="Link budget",
)
def ladder(context: Context) -> Markup:
    return budget_ladder(
        context.results_by_position[context.featured], context.view["link"], context.values
    )


@panel(
    "comparison",
    reads=["pinned", lambda context: context.pinned and context.physics],
    cost=Cost.INSTANT,
)
def comparison(context: Context) -> Markup:
    return changes_since_pin(context.values_by_position, context.pinned)


def _curves(
    id: str, title: str, key_of: Callable[[Context], str], *more_reads: Input, **look: Any
) -> Panel:
    """Efficiency along one key. A drag along that key changes only the marks."""

    @panel(f"{id}.now", reads=["physics", key_of], cost=Cost.INSTANT)
    def marks(context: Context) -> Marks:
        return current_point(
            context.coordinate_by_position(key_of(context)), context.results_by_position
        )

    reads: list[Input] = [
        lambda context: context.physics_apart_from(key_of(context)),
        "pinned",
        *more_reads,
    ]

    @chart(id, title, reads=reads, cost=Cost.INSTANT, marks=marks, along=key_of, **look)
    def curves(context: Context) -> Chart:
        key, pin = key_of(context), context.pinned
        label = f"Pinned: {pin.name}" if pin and pin.name else "Pinned"
        variant = (label, _pinned_curve(pin, key, context.strategies)) if pin else None
        solved = context.curves_by_position(key)
        if len(solved.x) > 1:  # a drag's curves have no summary
            return curve_chart(solved, variant, own_scale=True)
        peaks = None
        if key == "total_rate_mbps" and context.positions.keys() <= {key}:
            peaks = peaks_of(context.scenario, solved.x[0], solved.results)
        drawn = curve_chart(solved, variant, own_scale=True, peaks=peaks)
        heights = (result.ee_mbit_per_j for result in solved.results.values())
        return noting_flat_axes(
            drawn, context.catalogue, context.scenario, [key], context.strategies, heights
        )

    return curves


ee_rate = _curves(
    "ee-rate", "Efficiency against total rate", lambda _: "total_rate_mbps", size="compact"
)
ee_parameter = _curves(
    "ee-parameter",
    "Efficiency against a parameter",
    lambda context: context.view["against"],
    "against",
)


@chart("slots", "Slot lengths", cost=Cost.INSTANT, size="compact")
def slots(context: Context) -> Chart:
    return bars.slots_chart(context.results_by_position, context.values["frame_ms"])


@chart("powers", "Transmit powers", cost=Cost.INSTANT, size="compact")
def powers(context: Context) -> Chart:
    ceilings_w = {node: amplifier_of(context.values_by_position, node).ceiling_w for node in NODES}
    return bars.powers_chart(context.results_by_position, ceilings_w)


@chart("energy", "Where the energy goes", cost=Cost.INSTANT)
def energy(context: Context) -> Chart:
    return bars.energy_chart(context.results_by_position)


def _arranged(catalogue: Catalogue) -> Markup:
    swap = tag("div.swap", choice_toggles(view("show")), tag("span.note", "or press C"))
    against_a_parameter = ee_parameter.place(select(view("against", catalogue), labelled=False))
    charts = ee_rate, slots, powers, comparison, ladder, against_a_parameter, energy
    return tag("div.instrument", cards, scene, swap, charts)


PAGE = Page(
    "",
    "Overview",
    _arranged,
    [cards, scene, ee_rate, slots, powers, comparison, ladder, ee_parameter, energy],
)
