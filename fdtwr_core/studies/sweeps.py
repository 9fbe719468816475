"""One scenario with some of its parameters varied, as sliders and chart axes vary them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Floats, Indices, spread
from ..inputs.key_table import with_declared
from ..inputs.parameters import leaf_keys
from ..inputs.presets import PRESETS
from ..inputs.scenario import Scenario
from ..physics.slots import Strategy
from ..physics.system import overheads_in_use

MAIN_KEYS = (  # those with a slider on every page
    "total_rate_mbps",
    "cancellation_db",
    "pa_efficiency",
    "forward_share",
    "distance_ar_m",
    "distance_rb_m",
)
_SPAN_BANDWIDTH_MHZ = _SPAN_BITS_PER_HZ = 10  # the table's span of rates suits these
_CRAMPED = 0.1  # a preset's value this near the start of a span makes it logarithmic
_STOPS_A_DECADE = 40


@dataclass(frozen=True)
class Span:
    """The stretch of a parameter that a slider or an axis covers."""

    low: float
    high: float
    step: float
    log: bool = False

    def points(self, count: int) -> Floats:
        """Values that are evenly spaced, as the axis shows them."""
        spaced = np.geomspace if self.log else np.linspace
        return spaced(self.low, self.high, count)

    def stops(self) -> list[float]:
        """The round values that a slider can take."""
        if self.log:
            values = self.points(round(_STOPS_A_DECADE * math.log10(self.high / self.low)) + 1)
            return sorted({float(f"{value:.2g}") for value in values})
        count = math.floor((self.high - self.low) / self.step + 1e-9) + 1
        return [float(f"{self.low + index * self.step:.10g}") for index in range(count)]


def knowing(scenario: Scenario, keys: Sequence[str], strategies: Sequence[Strategy]) -> Scenario:
    """The same scenario, which knows the strategies' own keys among these, with their labels."""
    own = [number for strategy in strategies for number in strategy.own_keys if number.key in keys]
    key_table = with_declared(scenario.key_table.extended(own), keys)
    return Scenario.from_keys(scenario.to_dict(), key_table)


def moved_keys(scenario: Scenario, key: str) -> tuple[str, ...]:
    """The leaves that follow `key`: a node with a value of its own stays where it is."""
    return tuple(leaf for leaf in leaf_keys(key) if leaf == key or leaf not in scenario.changes)


def moved_to(scenario: Scenario, key: str, values: Floats) -> dict[str, Floats]:
    """The changes for a `Stack`. They hold the key itself, in case no leaf follows it."""
    return dict.fromkeys((key, *moved_keys(scenario, key)), values)


def position(scenario: Scenario, key: str) -> float | None:
    """Where the scenario stands on this axis; None if the nodes that follow it differ."""
    values = {scenario[leaf] for leaf in moved_keys(scenario, key)} or {scenario.changes.get(key)}
    return values.pop() if len(values) == 1 else None


def slider_span(scenario: Scenario, key: str) -> Span:
    """The table's span, suited to the preset."""
    number = scenario.key_table.numbers[key]
    if own := PRESETS[scenario.preset].spans.get(key):
        return Span(*own, step=own[0] / 10, log=True)
    if key == "frame_ms" and overheads_in_use(scenario.resolved()):
        # Overheads tell in frames far shorter than the table's.
        usual_ms = PRESETS[scenario.preset].values[key]
        return Span(usual_ms / 100, usual_ms * 10, usual_ms / 1000, log=True)
    scale = _scale_of_rates(scenario) if key == "total_rate_mbps" else 1.0
    low, high, step = (float(f"{value * scale:.6g}") for value in (*number.span, number.step))
    usual = scenario.preset_values(key)
    if number.unit.startswith("dB") or number.jumps_at_ends or min(usual) <= 0:
        return Span(low, high, step)
    least, most = number.accepted
    if high <= max(usual) < most:
        high = min(round_up(2 * max(usual)), most)
    if min(usual) - low > _CRAMPED * (high - low):
        return Span(low, high, step)
    return Span(max(_decade_of(min(usual) / 10), least), high, step, log=True)


def _scale_of_rates(scenario: Scenario) -> float:
    """The round factor by which rates follow the bandwidth and the modulation."""
    density = min(PRESETS[scenario.preset].values["max_bits_per_hz"] / _SPAN_BITS_PER_HZ, 1)
    return round_up(scenario["bandwidth_mhz"] / _SPAN_BANDWIDTH_MHZ * density)


def _decade_of(value: float) -> float:
    return 10.0 ** math.floor(math.log10(value))


def axis_span(scenario: Scenario, key: str) -> Span:
    """The slider's span, widened to a round value if the scenario lies outside it."""
    span = slider_span(scenario, key)
    least, most = scenario.key_table.numbers[key].accepted
    here = position(scenario, key)
    if here is not None and here > span.high:
        return replace(span, high=min(round_up(here * 1.1), most) if here > 0 else most)
    if here is not None and here < span.low:
        if span.log and here > 0:
            return replace(span, low=max(_decade_of(here), least))
        return replace(span, low=least, log=False)
    return span


def round_up(value: float, ladder: Sequence[float] = (1, 2, 5, 10)) -> float:
    """The next rung of a ladder that repeats in every decade, and ends on 10."""
    decade = _decade_of(value)
    return next(step * decade for step in ladder if step * decade >= value * (1 - 1e-12))


def everywhere(scenario: Scenario, **changes: Any) -> Scenario:
    """A changed scenario, in which a general key also displaces the values of single nodes."""
    displaced = {leaf for key in changes for leaf in leaf_keys(key)}
    kept = {key: value for key, value in scenario.to_dict().items() if key not in displaced}
    return Scenario.from_keys(kept | changes, scenario.key_table)


def flattened(scenario: Scenario, points: Indices) -> Scenario:
    """The scenario at these places of its flattened shape."""
    arrays = {
        key: value for key, value in scenario.changes.items() if isinstance(value, np.ndarray)
    }
    return scenario.replace(
        **{key: spread(value, scenario.shape).reshape(-1)[points] for key, value in arrays.items()}
    )
