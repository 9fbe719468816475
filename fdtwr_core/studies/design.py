"""A designer's questions: what is needed, how much is possible, and what matters most."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Shaped, Values, between, in_use
from ..errors import InputError
from ..inputs.parameters import NUMBERS, TABLE, Number, leaf_keys
from ..inputs.presets import EXTENSIONS
from ..inputs.scenario import Scenario, checked_scenario
from ..inputs.values import checked_number
from ..optimum.result import Result
from ..optimum.solver import least_loads, shortest_slots, solve
from ..optimum.stacks import Stack
from ..physics.channels import MODEL_KEYS, unread_keys
from ..physics.slots import Strategy
from ..physics.strategies import Chosen, strategies_of
from ..physics.system import System, packet_fill
from ..physics.units import from_db
from ..roots import find_crossing
from .sweeps import everywhere, flattened

BATTERY = Number(
    "battery_wh",
    "Battery",
    "",
    "Wh",
    (1e-6, 1e6),
    (1, 100),
    1,
    "The capacity of each node's battery.",
)
STEP_DB = 1.0
_MODULATIONS = ("min_bits_per_hz", "max_bits_per_hz")
_SCAN_DB = 2.5
_ROUGH_SCAN_DB = np.arange(0.1, _SCAN_DB, 0.1)
_SEARCH_DB = 1e-5
_MAGNIFIED = 1e3  # so that no search takes a little spare time for none, next to a jump
_SLOPE_PER_DB = 0.03  # a typical one, for a search's first step
# Tried above a search's answer, which may fall just short.
_MARGINS_DB = np.array([0, 1, 10, 1000]) * _SEARCH_DB
_LEAST_RATE, _MOST_RATE = NUMBERS["total_rate_mbps"].accepted
_SURELY = 1 - 1e-8  # covers the searches' error, so that the greatest rate itself is feasible


@dataclass(frozen=True)
class Sensitivity:
    """The change of EE, in percent, for a step down and one up; NaN if a step is infeasible."""

    key: str
    down_percent: float
    up_percent: float


def max_total_rate_mbps(scenario: Scenario, *, strategies: Chosen = None) -> dict[str, Shaped]:
    """The most that each strategy carries at the scenario's split; NaN if it carries nothing.

    >>> round(max_total_rate_mbps(Scenario())["hd-2ts"], 1)
    85.6
    """
    checked_scenario(scenario)
    chosen, system = strategies_of(strategies), System.build(scenario.resolved())
    probe = np.full(scenario.shape, _LEAST_RATE)
    probed = shortest_slots(scenario.replace(total_rate_mbps=probe), chosen)
    rates = {}
    for strategy in chosen:
        room = np.full(scenario.shape, strategy.room(system))
        rate = _rate_that_fills_the_frame(scenario, strategy, room, probed[strategy.id].sum(axis=0))
        if in_use(scenario["max_payload_bytes"]):
            rate = np.minimum(rate, _rate_that_fills_a_packet(scenario))
        # A link that fails the slowest modulation there fails it at any lower rate too.
        if in_use(scenario["min_bits_per_hz"]):
            there = scenario.replace(total_rate_mbps=np.fmax(rate, _LEAST_RATE))
            rate = np.where(np.isfinite(least_loads(there, strategy)), rate, np.nan)
        rates[strategy.id] = _plain(rate)
    return rates


def _rate_that_fills_a_packet(scenario: Scenario) -> Floats:
    """The rate of the largest payload: infinite without one, NaN if the least rate overfills it."""
    with np.errstate(divide="ignore"):
        rate = np.divide(1, packet_fill(scenario.resolved() | {"total_rate_mbps": 1.0}))
    return np.where(rate >= _LEAST_RATE, rate, np.nan)


def _rate_that_fills_the_frame(
    scenario: Scenario, strategy: Strategy, room: Floats, needed: Floats
) -> Floats:
    """The rate at which the shortest slots take all the frame's `room`.

    They take `needed` at the least rate, and are proportional to the gross rates. So without
    overhead bits, no search is necessary.
    """

    def airtime(varied: Scenario, rate: Values) -> Floats:
        slots = shortest_slots(varied.replace(total_rate_mbps=rate), [strategy])
        return slots[strategy.id].sum(axis=0)

    bare = needed
    if in_use(scenario["overhead_bits"]):
        without_overhead = scenario.replace(overhead_bits=np.zeros_like(room))
        bare = airtime(without_overhead, np.full_like(room, _LEAST_RATE))
    filling = np.clip(_LEAST_RATE / bare * room * _SURELY, _LEAST_RATE, _MOST_RATE)
    rates = np.where(needed <= room, filling, np.nan)
    points = np.flatnonzero((needed <= room) & (scenario["overhead_bits"] > 0))
    if not points.size:
        return rates

    # Overhead bits lower the rate by some factor, whose logarithm is sought.
    def lowered(point: Indices, log_factor: Floats) -> Floats:
        return between(rates.flat[point] * np.exp(log_factor), _LEAST_RATE, _MOST_RATE)

    def excess(point: Indices, log_factor: Floats) -> Floats:
        load = airtime(flattened(scenario, point), lowered(point, log_factor)) / room.flat[point]
        return np.minimum(load, 2) - _SURELY

    room_for_payload = 1 - needed.flat[points] / room.flat[points]
    bounds = np.log(_LEAST_RATE / rates.flat[points]), 0.0
    with np.errstate(all="ignore"):
        start = np.log(room_for_payload)
        found = find_crossing(
            excess, points, bounds=bounds, start=start, slope=room_for_payload, tolerance=1e-9
        )
    rates.flat[points] = lowered(points, found)
    return rates


def break_even_cancellation_db(
    scenario: Scenario, *, strategies: Chosen = None
) -> dict[str, Shaped]:
    """The least cancellation at which a full-duplex strategy is as efficient as its twin.

    The twin is its half-duplex form, all nodes have the same level, and the strategy is feasible
    there. NaN where none is enough, and for half duplex itself.

    >>> {id: round(db, 1) for id, db in break_even_cancellation_db(Scenario()).items()}
    {'fd-1ts': 41.3, 'fd-2ts': nan, 'hd-2ts': nan}
    """
    return break_even_levels_db(checked_scenario(scenario), strategies)


def break_even_levels_db(
    scenario: Scenario, strategies: Chosen, rough: bool = False
) -> dict[str, Shaped]:
    """`break_even_cancellation_db`, perhaps `rough`: up to 0.1 dB high, and five times as quick."""
    chosen = strategies_of(strategies)
    rivals = solve(scenario, strategies=[strategy.twin for strategy in chosen if strategy.twin])
    answers = {}
    for strategy in chosen:
        if strategy.twin:
            to_beat = np.ravel(np.nan_to_num(rivals[strategy.twin].ee_mbit_per_j))
            flat_db = _least_cancellation_db(scenario, strategy, to_beat, rough)
            levels_db = flat_db.reshape(scenario.shape)
        else:
            levels_db = np.full(scenario.shape, np.nan)
        answers[strategy.id] = _plain(levels_db)
    return answers


def _least_cancellation_db(
    scenario: Scenario, strategy: Strategy, to_beat: Floats, rough: bool
) -> Floats:
    """For each point, the least level at which the strategy reaches the efficiency `to_beat`."""
    least_db, most_db = NUMBERS["cancellation_db"].accepted

    def at_level(point: Indices, level_db: Floats) -> Scenario:
        accepted_db = between(level_db, least_db, most_db)
        return everywhere(flattened(scenario, point), cancellation_db=accepted_db)

    def spare_time(point: Indices, level_db: Floats) -> Floats:
        """The time left: zero where the strategy turns feasible. Below that, it may jump."""
        return _MAGNIFIED * (1 / least_loads(at_level(point, level_db), strategy) - 1)

    def lead(point: Indices, level_db: Floats) -> Floats:
        """The lead over the rival. It rises, and jumps where the strategy turns feasible."""
        result = solve(at_level(point, level_db), strategies=[strategy])[strategy.id]
        return np.nan_to_num(1 - to_beat[point] / result.ee_mbit_per_j, nan=-1)

    levels_db = np.arange(least_db, most_db + _SCAN_DB, _SCAN_DB)
    enough = lead(np.arange(to_beat.size), levels_db[:, None]) >= 0
    answers_db = np.where(enough[0], least_db, np.nan)
    first_enough = enough.argmax(axis=0)
    points = np.flatnonzero(first_enough > 0)
    if not points.size:
        return answers_db

    upper_db = levels_db[first_enough[points]]
    if rough:
        trials_db = upper_db - _ROUGH_SCAN_DB[:, None]
    else:  # a search would be slow to close in on the lead's jump, so it starts above that
        feasible_db = _crossing_db(spare_time, points, upper_db - _SCAN_DB, upper_db) + _SEARCH_DB
        even_db = _crossing_db(lead, points, np.minimum(feasible_db, upper_db), upper_db)
        trials_db = np.minimum(even_db + _MARGINS_DB[:, None], upper_db)
    answers_db[points] = np.where(lead(points, trials_db) >= 0, trials_db, upper_db).min(axis=0)
    return answers_db


@np.errstate(all="ignore")
def _crossing_db(
    rising: Callable[[Indices, Floats], Floats], points: Indices, low: Floats, high: Floats
) -> Floats:
    """The level between `low` and `high` at which each point's function reaches zero."""
    return find_crossing(
        rising, points, bounds=(low, high), start=low, slope=_SLOPE_PER_DB, tolerance=_SEARCH_DB
    )


def sensitivities(scenario: Scenario, *, strategies: Chosen = None) -> dict[str, list[Sensitivity]]:
    """What a step of 1 dB in each parameter does to EE, largest effect first.

    A value in dB moves by 1, any other by the factor 1.26, and the split so that R_fl / R_rl does.
    All nodes move together, and a step stops at the end of the accepted range. What goes beyond
    the paper's model is listed only where it is in use. An infeasible strategy has an empty list.
    """
    require_single(scenario)
    chosen = strategies_of(strategies)
    ranked: dict[str, list[Sensitivity]] = {}
    for own_keys in dict.fromkeys(strategy.own_keys for strategy in chosen):
        alike = [each for each in chosen if each.own_keys == own_keys]
        ranked |= _sensitivities(scenario, own_keys, alike)
    return {strategy.id: ranked[strategy.id] for strategy in chosen}


def _sensitivities(
    scenario: Scenario, own_keys: Sequence[Number], strategies: Sequence[Strategy]
) -> dict[str, list[Sensitivity]]:
    """`sensitivities`, for strategies that all have these keys of their own."""
    values = {number.key: number.default for number in own_keys} | scenario.resolved()
    unused = {
        key
        for key, off in EXTENSIONS.items()
        if all(values[leaf] == off for leaf in leaf_keys(key))
    }
    unused = unused.difference(MODEL_KEYS) | (EXTENSIONS.keys() & unread_keys(scenario))
    numbers = [
        row for row in (*TABLE, *own_keys) if isinstance(row, Number) and row.key not in unused
    ]
    steps = [
        _step(number, values, step_db) for number in numbers for step_db in (-STEP_DB, STEP_DB)
    ]
    ranked: dict[str, list[Sensitivity]] = {}
    for id, result in Stack([(values, step) for step in ({}, *steps)]).solve(strategies).items():
        efficiency = result.ee_mbit_per_j
        changes = (100 * (efficiency[1:] / efficiency[0] - 1)).reshape(-1, 2)
        sizes = np.abs(np.nan_to_num(changes, nan=-100)).max(axis=1)
        order = np.argsort(-sizes, kind="stable").tolist() if result.feasible[0] else []
        ranked[id] = [Sensitivity(numbers[index].key, *changes[index].tolist()) for index in order]
    return ranked


def battery_life_h(
    scenario: Scenario, battery_wh: float, *, strategies: Chosen = None
) -> dict[str, dict[str, Shaped]]:
    """Hours until each node has drained a battery of this capacity, by strategy and node."""
    return hours_on_battery(solve(scenario, strategies=strategies), battery_wh)


def hours_on_battery(
    results: Mapping[str, Result], battery_wh: float
) -> dict[str, dict[str, Shaped]]:
    """`battery_life_h`, for a scenario that is solved already."""
    capacity = checked_number(BATTERY, battery_wh)
    with np.errstate(divide="ignore"):
        return {
            id: {
                node: _plain(np.divide(capacity, watts))
                for node, watts in result.mean_power_w.items()
            }
            for id, result in results.items()
        }


def require_single(scenario: Scenario) -> None:
    if checked_scenario(scenario).shape:
        raise InputError(f"this takes a single scenario, not an array of shape {scenario.shape}")


def _step(number: Number, values: Mapping[str, float], step_db: float) -> dict[str, float]:
    """The changes of one step. One limit on the modulation pushes the other, if they cross."""
    step = {leaf: _stepped(number, values[leaf], step_db) for leaf in leaf_keys(number.key)}
    slowest, densest = (step.get(key, values[key]) for key in _MODULATIONS)
    return dict.fromkeys(_MODULATIONS, step[number.key]) if slowest > densest else step


def _stepped(number: Number, value: float, step_db: float) -> float:
    factor = from_db(step_db)
    if number.unit.startswith("dB"):
        moved = value + step_db
    elif number.key == "forward_share":
        moved = value * factor / (value * factor + (1 - value))
    else:
        moved = value * factor
    return float(between(moved, *number.accepted))


def _plain(values: Values) -> Shaped:
    return values if np.ndim(values) else float(values)
