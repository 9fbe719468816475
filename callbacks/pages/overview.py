"""The first page: who wins, the relay at work, and the curves and bars. All its builders are vectorised."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from fdtwr_core import Result, Scenario, solve
from fdtwr_core.inputs.parameters import NODES
from fdtwr_core.physics.system import amplifier_of, overheads_in_use
from fdtwr_core.studies.curves import curve
from fdtwr_core.studies.sweeps import position
from layouts.base.markup import tag
from layouts.controls.widgets import choice_toggles, select, view
from layouts.figures import bars
from layouts.figures.chart import Chart, Marks
from layouts.figures.curves import current_point, curve_chart
from layouts.fragments.cards import strategy_cards
from layouts.fragments.comparison import changes_since_pin
from layouts.fragments.ladder import budget_ladder
from layouts.fragments.scene import relay_scene

from ..context import Context
from ..panel import ChartPanel, Cost, Input, chart, panel, physics, physics_apart_from, pinned
from .arrange import group, page


# A pinned scenario stays the same through a whole drag, while the panels that show it change.
@lru_cache(maxsize=128)
def _pinned_results(scenario: Scenario, strategies: tuple[str, ...]) -> dict[str, Result]:
    return solve(scenario, strategies=strategies)


_pinned_curve = lru_cache(maxsize=64)(curve)


def _choice(context: Context) -> object:
    """With the physics, it decides `context.featured`. It is None while the scene follows the winner."""
    return context.address.view["strategy"]


def _keys_set(context: Context) -> object:
    """A cure changes a node's own key if the scenario sets that."""
    return list(context.scenario.changes)


def _battery(context: Context) -> object:
    """Only the cards for packets name it."""
    return overheads_in_use(context.values) and context.view["battery_wh"]


@panel("cards", reads=[physics, _choice, _keys_set, pinned, _battery], cost=Cost.INSTANT, css="cards")
def cards(context: Context) -> Markup:
    pin = context.address.pinned
    return strategy_cards(
        context.results_by_position,
        context.featured,
        context.cures,
        _pinned_results(pin, context.strategies) if pin else None,
        context.values_by_position,
        context.view["battery_wh"],
    )


@panel(
    "scene",
    reads=[physics, _choice, _keys_set],
    cost=Cost.INSTANT,
    css="box",
    role="group",
    aria_label="The relay, to scale",
)
def scene(context: Context) -> Markup:
    id = context.featured
    return relay_scene(context.results_by_position[id], context.values_by_position, context.cures.get(id, ()))


@panel("ladder", reads=[physics, _choice, "link"], cost=Cost.INSTANT, css="box")
def ladder(context: Context) -> Markup:
    return budget_ladder(context.results_by_position[context.featured], context.view["link"])


@panel("comparison", reads=[pinned, lambda context: pinned(context) and physics(context)], cost=Cost.INSTANT)
def comparison(context: Context) -> Markup:
    return changes_since_pin(context.values_by_position, context.address.pinned)


def _curves(id: str, key_of: Callable[[Context], str], *more_reads: Input, **look: Any) -> ChartPanel:
    """Efficiency along one key. A drag along that key changes only the marks."""

    @panel(f"{id}.now", reads=[physics, lambda context: position(context.scenario, key_of(context))], cost=Cost.INSTANT)
    def marks(context: Context) -> Marks:
        return current_point(context.coordinate_by_position(key_of(context)), context.results_by_position)

    def along_the_axis(context: Context) -> object:
        return physics_apart_from(context, key_of(context))

    @chart(id, reads=[along_the_axis, pinned, *more_reads], cost=Cost.INSTANT, marks=marks, **look)
    def curves(context: Context) -> Chart:
        key, pin = key_of(context), context.address.pinned
        label = f"Pinned: {pin.name}" if pin and pin.name else "Pinned"
        variant = (label, _pinned_curve(pin, key, context.strategies)) if pin else None
        return curve_chart(context.curves_by_position(key), variant)

    return curves


ee_rate = _curves("ee-rate", lambda _: "total_rate_mbps", size="compact")
ee_parameter = _curves(
    "ee-parameter", lambda context: context.view["against"], "against", control=select(view("against"), labelled=False)
)


@chart("slots", cost=Cost.INSTANT, size="compact")
def slots(context: Context) -> Chart:
    return bars.slots_chart(context.results_by_position, context.values["frame_ms"])


@chart("powers", cost=Cost.INSTANT, size="compact")
def powers(context: Context) -> Chart:
    ceilings_w = {node: amplifier_of(context.values_by_position, node).ceiling_w for node in NODES}
    return bars.powers_chart(context.results_by_position, ceilings_w)


@chart("energy", cost=Cost.INSTANT)
def energy(context: Context) -> Chart:
    return bars.energy_chart(context.results_by_position)


_swap = tag("div.swap", choice_toggles(view("show")), tag("span.note", "or press C"))
PAGE = page(
    "",
    "Overview",
    group("div.instrument", cards, scene, _swap, ee_rate, slots, powers, comparison, ladder, ee_parameter, energy),
)
