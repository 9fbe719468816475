"""One strategy's schedule, at one point or an array of them. Details are derived on demand."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import repeat
from typing import Any

import numpy as np

from ..arrays import Flags, Shaped, Values, select, spread
from ..inputs.display import html_table
from ..physics.budget import SlotBudget, slot_budgets
from ..physics.channels import cautions, links_of
from ..physics.reception import Reception
from ..physics.schedule import Schedule
from ..physics.slots import Link, Strategy
from ..physics.strategies import DEFAULT_STRATEGIES, Chosen, strategies_of
from ..physics.system import OVERHEADS, System, overheads_in_use
from .ranking import best_rows
from .status import Diagnosis

_AT_LIMIT = 1 - 1e-5


def _slot_columns(strategies: Chosen) -> int:
    shown = (*strategies_of(DEFAULT_STRATEGIES), *strategies_of(strategies))
    return max(len(each.slots) for each in shown)


def result_fields(strategies: Chosen) -> tuple[str, ...]:
    """The columns of files: those of the paper's three, and more for a strategy with more slots."""
    numbers = range(1, _slot_columns(strategies) + 1)
    lengths = [f"t{number}_ms" for number in numbers]
    relay_powers = [f"p_r{number}_w" for number in numbers]
    return (
        "feasible",
        "ee_mbit_per_j",
        "energy_mj",
        *lengths,
        "p_a_w",
        "p_b_w",
        *relay_powers,
        "reason",
    )


@dataclass(frozen=True)
class SlotResult:
    duration_ms: Shaped
    powers_w: Mapping[str, Shaped]  # radiated, by node; 0 where silent
    capacities_mbps: Mapping[Link, Shaped]  # by (sender, receiver), averaged over the frame
    demands_mbps: Mapping[Link, Shaped]
    bits_per_hz: Shaped  # of its busiest link


class Setting:
    """The values that results belong to. The results share one system, and their columns."""

    def __init__(self, values: Mapping[str, Any], strategies: Iterable[Strategy]) -> None:
        self.values, self.strategies = values, tuple(strategies)

    @cached_property
    def system(self) -> System:
        return System.build(self.values)

    def at(self, shape: tuple[int, ...], index: Any) -> "Setting":
        arrays = {
            key: spread(each, shape)[index]
            for key, each in self.values.items()
            if isinstance(each, np.ndarray)
        }
        return Setting({**self.values, **arrays}, self.strategies)


class Result:
    """What `solve` and `evaluate` return for a strategy.

    Each quantity is a plain number for a single scenario, and otherwise an array of the scenario's
    shape. Where the point is infeasible, numbers are NaN, and `status` and `reason` say why.
    """

    def __init__(
        self,
        strategy: Strategy,
        setting: Setting,
        shares: tuple[Values, ...],
        mean_power_w: Values | None = None,
    ) -> None:
        """Not for users. `shares` are by stage, and only an optimum comes with `mean_power_w`."""
        self.strategy = strategy.id
        self.definition = strategy  # its slots and names, which are not part of the public API
        self._setting = setting
        self._values = setting.values
        self._shares = shares
        self._optimal_power_w = mean_power_w
        self._shape = np.shape(shares[0])

    def __repr__(self) -> str:
        if self._shape:
            outcome = f"{np.count_nonzero(self.feasible)} of {self._shape} feasible"
        else:
            outcome = f"{self.ee_mbit_per_j:.4g} Mbit/J" if self.feasible else self.reason
        notes = f" ({' '.join(self.notes)})" if self.notes else ""
        return f"<Result {self.strategy}: {outcome}{notes}>"

    def _repr_html_(self) -> str:
        return Results({self.strategy: self})._repr_html_()

    def __getitem__(self, index: Any) -> "Result":
        """The same result at one point, or any other index, of an array."""
        return results_at({self.strategy: self}, index)[self.strategy]

    @property
    def feasible(self) -> Shaped:
        return ~np.isnan(self._mean_power_w) if self._shape else not math.isnan(self._mean_power_w)

    @property
    def ee_mbit_per_j(self) -> Shaped:
        """Energy efficiency, (23). It counts the payload alone."""
        return self._shaped(self._values["total_rate_mbps"] / self._mean_power_w)

    @property
    def energy_mj(self) -> Shaped:
        """The energy of all nodes, in one frame."""
        return self._shaped(self._mean_power_w * self._values["frame_ms"])

    @property
    def durations_ms(self) -> tuple[Shaped, ...]:
        return tuple(
            self._shaped(share * self._values["frame_ms"])
            for share in self.definition.by_slot(self._shares)
        )

    @property
    def guards_ms(self) -> tuple[Shaped, ...]:
        """The guard time before each slot, which is no part of its length."""
        nothing = 0 * self._shares[0]
        return tuple(
            self._shaped(nothing + share * self._values["frame_ms"])
            for share in self._schedule.guard_shares
        )

    @cached_property
    def powers_w(self) -> tuple[dict[str, Shaped], ...]:
        """What each node radiates, slot by slot; 0 where it is silent."""
        return tuple(
            {node: self._shaped(watts) for node, watts in each.items()}
            for each in self._schedule.powers_w
        )

    @property
    def bits_per_hz(self) -> tuple[Shaped, ...]:
        """How dense each slot's modulation is, on its busiest link."""
        return tuple(map(self._shaped, self._schedule.peak_bits_per_hz))

    @cached_property
    @np.errstate(all="ignore")
    def slots(self) -> tuple[SlotResult, ...]:
        """Lengths, least powers and link capacities, even of a schedule that breaks a limit."""
        system = self._schedule.system
        results = []
        for index, (slot, share, stage_w) in enumerate(self._schedule.slots()):
            capacities, demands = {}, {}
            for link in slot.links:
                most = Reception.build(system, slot, link, stage_w).bits_per_hz(system.gap)
                capacities[link] = self._shaped(share * most * system.bandwidth_hz / 1e6)
                demands[link] = self._shaped(link.demand_bps(system) / 1e6)
            duration_ms, bits_per_hz = self.durations_ms[index], self.bits_per_hz[index]
            powers_w = self.powers_w[index]
            results.append(SlotResult(duration_ms, powers_w, capacities, demands, bits_per_hz))
        return tuple(results)

    @cached_property
    @np.errstate(all="ignore")
    def energy_split_mj(self) -> dict[str, dict[str, Shaped]]:
        """The energy by node, then by kind: "radiated", "amplifier_loss", "circuits" and "idle"."""
        return {
            node: {
                kind: self._shaped(watts * self._values["frame_ms"])
                for kind, watts in kinds.items()
            }
            for node, kinds in self._schedule.split_w.items()
        }

    @property
    def overhead_mj(self) -> dict[str, Shaped]:
        """The energy for overhead "bits", "guards" and "wake". `energy_split_mj` includes it."""
        nodes = energy_with_overheads_mj(self).values()
        return {
            cause: self._shaped(sum(parts.get(cause, 0 * parts["idle"]) for parts in nodes))
            for cause in OVERHEADS
        }

    @property
    def mean_power_w(self) -> dict[str, Shaped]:
        """What each node draws, averaged over the frame."""
        return {
            node: self._shaped(sum(kinds.values()))
            for node, kinds in self._schedule.split_w.items()
        }

    @cached_property
    @np.errstate(all="ignore")
    def binding(self) -> dict[str, Shaped]:
        """Which limits it touches: "frame", the powers of "a", "r" and "b", and "modulation"."""
        schedule = self._schedule
        limits = {
            "frame": schedule.spare_share <= 1e-9,
            **schedule.past_power(_AT_LIMIT),
            "modulation": schedule.past_modulation(_AT_LIMIT) | schedule.past_slowest(_AT_LIMIT),
        }
        feasible = ~np.isnan(self._mean_power_w)
        return {name: self._shaped(touched & feasible) for name, touched in limits.items()}

    @property
    def status(self) -> Shaped:
        """A `Status` for each point."""
        return self._diagnosis.status

    @property
    def reason(self) -> Shaped:
        """Why a point is infeasible, in a sentence; empty where it is feasible."""
        return self._diagnosis.reason

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence for each path-loss model of its links that is outside its range anywhere."""
        found = cautions(self._values, links_of([self.definition]))
        return tuple(note for note, applies in found if np.any(applies))

    def to_dict(self) -> dict[str, Any]:
        """The fields that files carry: `t1_ms`, `p_a_w` and so on. A missing slot has zeros."""
        beside, powers_w = self._setting.strategies, self._schedule.powers_w
        spare = [0 * self._mean_power_w] * (_slot_columns(beside) - len(powers_w))
        columns = [
            self.feasible,
            self.ee_mbit_per_j,
            self.energy_mj,
            *self.durations_ms,
            *spare,
            *(reduce(np.maximum, [powers[end] for powers in powers_w]) for end in "ab"),
            *(powers["r"] for powers in powers_w),
            *spare,
        ]
        values = [*map(self._shaped, columns), self.reason]
        return dict(zip(result_fields(beside), values, strict=True))

    def _shaped(self, values: Values | Flags) -> Shaped:
        if self._shape:
            return np.full(self._shape, values)
        return float(values) if isinstance(values, float) else np.asarray(values).item()

    @cached_property
    def _schedule(self) -> Schedule:
        return Schedule(
            self.definition, self._setting.system.among(self.definition.nodes), self._shares
        )

    @cached_property
    def _budget(self) -> tuple[SlotBudget, ...]:
        return slot_budgets(self._schedule, self.feasible, self._values["frame_ms"])

    @cached_property
    @np.errstate(all="ignore")
    def _mean_power_w(self) -> Values:
        if self._optimal_power_w is not None:
            return self._optimal_power_w
        total = sum(watts for kinds in self._schedule.split_w.values() for watts in kinds.values())
        return np.where(self._diagnosis.places == 0, total, np.nan)

    @cached_property
    def _diagnosis(self) -> Diagnosis:
        if self._optimal_power_w is None:
            return Diagnosis.of_chosen(self._schedule)
        return Diagnosis.of_optimum(self._schedule, self.feasible)


class Results(dict[str, Result]):
    """Results by strategy: a plain dict, but for the table that a notebook shows."""

    def _repr_html_(self) -> str:
        columns = [result.to_dict() for result in self.values()]
        names = result_fields(result.definition for result in self.values())
        notes = dict.fromkeys(note for result in self.values() for note in result.notes)
        rows = ([name, *(each.get(name, 0.0) for each in columns)] for name in names)
        return html_table(["", *self], rows, " ".join(notes))


def definitions(results: Mapping[str, Result]) -> list[Strategy]:
    """The strategies that these are the results of."""
    return [result.definition for result in results.values()]


def most_efficient(results: Mapping[str, Result]) -> Result | None:
    """The winner among results for a single scenario; None if none is feasible."""
    feasible = [each for each in results.values() if each.feasible]
    if not feasible:
        return None
    return feasible[best_rows(np.array([each.ee_mbit_per_j for each in feasible]))]


def results_at(results: Mapping[str, Result], index: Any) -> dict[str, Result]:
    """The results of one call, all at the same index."""
    first = next(iter(results.values()))
    setting = first._setting.at(first._shape, index)
    return {
        id: Result(each.definition, setting, *select((each._shares, each._optimal_power_w), index))
        for id, each in results.items()
    }


@np.errstate(all="ignore")
def energy_with_overheads_mj(result: Result) -> dict[str, dict[str, Shaped]]:
    """`energy_split_mj` of the strategy's nodes, with each overhead in use as a part of its own."""
    schedule, frame_ms = result._schedule, result._values["frame_ms"]
    split = {node: dict(result.energy_split_mj[node]) for node in schedule.strategy.nodes}
    for cause in overheads_in_use(result._values):
        for node, parts in split.items():
            by_kind_w = schedule.overheads_w[node][cause]
            by_kind_mj = {kind: watts * frame_ms for kind, watts in by_kind_w.items()}
            for kind, mj in by_kind_mj.items():
                parts[kind] = parts[kind] - mj
            parts[cause] = sum(by_kind_mj.values())
    return split


def energy_by_kind(result: Result) -> dict[str, Shaped]:
    """The mJ of all nodes together, by kind. Overheads that are in use are kinds of their own."""
    nodes = list(energy_with_overheads_mj(result).values())
    return {kind: reduce(np.add, [node[kind] for node in nodes]) for kind in nodes[0]}


def link_budget(result: Result) -> tuple[SlotBudget, ...]:
    """Each slot's budget, in arrays of the result's shape. Infeasible points show a best effort."""
    return result._budget


def schedule_of(result: Result) -> Schedule:
    """The physics behind a result, in watts, and in arrays that only broadcast to its shape."""
    return result._schedule


def result_rows(results: Mapping[str, Result], *before: list[Any]) -> Iterator[Iterable[Any]]:
    """For each point, a row per strategy: the columns `before`, its id, and its fields."""
    tables = []
    for id, result in results.items():
        fields = [column.tolist() for column in result.to_dict().values()]
        tables.append(zip(*before, repeat(id), *fields, strict=False))
    return zip(*tables, strict=True)
