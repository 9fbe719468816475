"""One strategy's schedule, at one point or an array of them. Details are derived on demand."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ..arrays import Flags, Indices, Shaped, Values, select, spread
from ..inputs.parameters import NODES
from ..physics.slots import Link, PowerLaw, Slot, Strategy
from ..physics.strategies import STRATEGIES
from ..physics.system import System
from .status import Status, explain

ENERGY_KINDS = ("radiated", "amplifier_loss", "circuits", "idle")
_MOST_SLOTS = max(len(strategy.slots) for strategy in STRATEGIES.values())
FIELDS = (
    "feasible",
    "ee_mbit_per_j",
    "energy_mj",
    *(f"t{number}_ms" for number in range(1, _MOST_SLOTS + 1)),
    "p_a_w",
    "p_b_w",
    *(f"p_r{number}_w" for number in range(1, _MOST_SLOTS + 1)),
    "reason",
)
_AT_LIMIT = 1 - 1e-5
_ROUNDING = 1 + 1e-12


@dataclass(frozen=True)
class SlotResult:
    duration_ms: Shaped
    powers_w: Mapping[str, Shaped]  # radiated, by node; 0 where silent
    capacities_mbps: Mapping[Link, Shaped]  # by (sender, receiver), averaged over the frame
    demands_mbps: Mapping[Link, Shaped]


class Setting:
    """The values that results belong to. Their strategies share the system made from them."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values

    @cached_property
    def system(self) -> System:
        return System.build(self.values)

    def at(self, shape: tuple[int, ...], index: Any) -> "Setting":
        arrays = {key: spread(each, shape)[index] for key, each in self.values.items() if isinstance(each, np.ndarray)}
        return Setting({**self.values, **arrays})


class Result:
    """What `solve` and `evaluate` return for a strategy.

    Each quantity is a plain number for a single scenario, and otherwise an array of the scenario's
    shape. Where the point is infeasible, numbers are NaN, and `status` and `reason` say why.
    """

    def __init__(
        self, strategy: Strategy, setting: Setting, shares: tuple[Values, ...], mean_power_w: Values | None = None
    ) -> None:
        """Not for users. `mean_power_w` comes with an optimum; other schedules have theirs worked out."""
        self.strategy = strategy.id
        self._plan = strategy.slots
        self._setting = setting
        self._values = setting.values
        self._shares = shares
        self._optimal_power_w = mean_power_w
        self._optimised = mean_power_w is not None
        self._shape = np.shape(shares[0])

    def __repr__(self) -> str:
        if self._shape:
            return f"<Result {self.strategy}: {np.count_nonzero(self.feasible)} of {self._shape} feasible>"
        outcome = f"{self.ee_mbit_per_j:.4g} Mbit/J" if self.feasible else self.reason
        return f"<Result {self.strategy}: {outcome}>"

    def __getitem__(self, index: Any) -> "Result":
        """The same result at one point, or any other index, of an array."""
        return results_at({self.strategy: self}, index)[self.strategy]

    @property
    def feasible(self) -> Shaped:
        return ~np.isnan(self._mean_power_w) if self._shape else not math.isnan(self._mean_power_w)

    @property
    def ee_mbit_per_j(self) -> Shaped:
        """Energy efficiency, (23)."""
        return self._shaped(self._values["total_rate_mbps"] / self._mean_power_w)

    @property
    def energy_mj(self) -> Shaped:
        """Of all nodes, in one frame."""
        return self._shaped(self._mean_power_w * self._values["frame_ms"])

    @property
    def durations_ms(self) -> tuple[Shaped, ...]:
        return tuple(self._shaped(share * self._values["frame_ms"]) for share in self._shares)

    @cached_property
    def powers_w(self) -> tuple[dict[str, Shaped], ...]:
        """What each node radiates, slot by slot; 0 where it is silent."""
        return tuple({node: self._shaped(watts) for node, watts in powers.items()} for powers in self._powers_w)

    @cached_property
    @np.errstate(all="ignore")
    def slots(self) -> tuple[SlotResult, ...]:
        """Lengths, least powers and link capacities. A chosen schedule has them even if it breaks a limit."""
        system = self._system
        return tuple(
            SlotResult(
                duration_ms,
                powers,
                {link: self._shaped(share * slot.capacity_bps(system, link, powers) / 1e6) for link in slot.links},
                {link: self._shaped(link.demand_bps(system) / 1e6) for link in slot.links},
            )
            for slot, share, duration_ms, powers in zip(
                self._plan, self._shares, self.durations_ms, self.powers_w, strict=True
            )
        )

    @cached_property
    @np.errstate(all="ignore")
    def energy_split_mj(self) -> dict[str, dict[str, Shaped]]:
        """By node, then by kind: "radiated", "amplifier_loss", "circuits" and "idle"."""
        return {
            node: {kind: self._shaped(watts * self._values["frame_ms"]) for kind, watts in kinds.items()}
            for node, kinds in self._split_w.items()
        }

    @property
    def mean_power_w(self) -> dict[str, Shaped]:
        """What each node draws, averaged over the frame."""
        return {node: self._shaped(sum(kinds.values())) for node, kinds in self._split_w.items()}

    @cached_property
    @np.errstate(all="ignore")
    def binding(self) -> dict[str, Shaped]:
        """Which limits the schedule touches: "frame", and the power limits "a", "r" and "b"."""
        limits = {"frame": sum(self._shares) >= 1 - 1e-9} | self._reaching(self._powers_w, _AT_LIMIT)
        feasible = ~np.isnan(self._mean_power_w)
        return {name: self._shaped(touched & feasible) for name, touched in limits.items()}

    @property
    def status(self) -> Shaped:
        """A `Status` for each point."""
        return self._per_cause(lambda status, _: status)

    @property
    def reason(self) -> Shaped:
        """Why a point is infeasible, in a sentence; empty where it is feasible."""
        return self._per_cause(lambda status, nodes: explain(status, nodes, optimised=self._optimised))

    def to_dict(self) -> dict[str, Any]:
        """The fields that files carry: `t1_ms`, `p_a_w` and so on. A slot that it lacks has zeros."""
        nothing = 0 * self._mean_power_w
        spare = [nothing] * (_MOST_SLOTS - len(self._plan))
        columns = [
            self.feasible,
            self.ee_mbit_per_j,
            self.energy_mj,
            *self.durations_ms,
            *spare,
            *(reduce(np.maximum, [powers[end] for powers in self._powers_w]) for end in "ab"),
            *(powers["r"] for powers in self._powers_w),
            *spare,
        ]
        return dict(zip(FIELDS, [*map(self._shaped, columns), self.reason], strict=True))

    def _shaped(self, values: Values | Flags) -> Shaped:
        if self._shape:
            return np.full(self._shape, values)
        return float(values) if isinstance(values, float) else np.asarray(values).item()

    @property
    def _system(self) -> System:
        return self._setting.system

    @cached_property
    def _laws(self) -> list[PowerLaw]:
        return [slot.law(self._system) for slot in self._plan]

    @cached_property
    @np.errstate(all="ignore")
    def _mean_power_w(self) -> Values:
        if self._optimal_power_w is not None:
            return self._optimal_power_w
        total = sum(watts for kinds in self._split_w.values() for watts in kinds.values())
        return np.where(self._causes[0] == 0, total, np.nan)

    @cached_property
    def _powers_w(self) -> list[dict[str, Values]]:
        return list(map(_least_powers, self._plan, self._laws, self._shares))

    @cached_property
    @np.errstate(all="ignore")
    def _split_w(self) -> dict[str, dict[str, Values]]:
        """Mean watts over the frame."""
        split = {}
        for node, radio in self._system.radios.items():
            radiated = drawn = circuits = 0 * self._shares[0]
            for slot, share, powers in zip(self._plan, self._shares, self._powers_w, strict=True):
                circuits = circuits + share * slot.circuit_w(self._system, node)
                if node in slot.senders:
                    radiated = radiated + share * powers[node]
                    drawn = drawn + share * radio.amplifier.drawn_w(powers[node])
            idle = np.maximum(1 - sum(self._shares), 0) * radio.idle_w
            split[node] = dict(zip(ENERGY_KINDS, (radiated, drawn - radiated, circuits, idle), strict=True))
        return split

    def _reaching(self, powers_w: list[dict[str, Values]], level: float) -> dict[str, Flags]:
        """By node: where some slot that carries traffic takes it past this share of its ceiling."""
        reached: dict[str, Flags] = dict.fromkeys(NODES, np.False_)
        for slot, law, powers in zip(self._plan, self._laws, powers_w, strict=True):
            for node in slot.senders:
                past = powers[node] > level * self._system.radios[node].amplifier.ceiling_w
                reached[node] = reached[node] | (past & (law.demand > 0))
        return reached

    @cached_property
    @np.errstate(all="ignore")
    def _causes(self) -> tuple[Indices, Indices | int]:
        """Each point's place in `Status`, and a bit for each node that is over its limit."""
        if self._optimised and np.all(self.feasible):
            return np.zeros(self._shape, dtype=int), 0
        if self._optimised:  # each slot is tried with the whole frame to itself
            shares: tuple[Values, ...] = (1.0,) * len(self._plan)
            powers_w = list(map(_least_powers, self._plan, self._laws, shares))
            over = self._reaching(powers_w, 1 - 1e-6)  # a point on the very edge still gets its node named
        else:
            shares, over = self._shares, self._reaching(self._powers_w, _ROUNDING)
        nodes = np.asarray(sum(over[node] * (1 << bit) for bit, node in enumerate(NODES)))
        diverges = np.zeros(self._shape, dtype=bool)
        for law, share in zip(self._laws, shares, strict=True):
            diverges = diverges | law.diverges(_pace(law, share))
        faults = [~self._system.valid, diverges, nodes > 0, self._optimised or sum(shares) > _ROUNDING]
        places = np.select(np.broadcast_arrays(*faults), range(1, len(Status)), 0)
        return (np.where(self.feasible, 0, places) if self._optimised else places), nodes

    def _per_cause(self, describe: Callable[[Status, list[str]], object]) -> Shaped:
        places, nodes = self._causes
        codes = np.asarray(places << len(NODES) | nodes)
        table = np.empty(len(Status) << len(NODES), dtype=object)
        for code in set(codes.ravel().tolist()):
            named = [node for bit, node in enumerate(NODES) if code >> bit & 1]
            table[code] = describe(list(Status)[code >> len(NODES)], named)
        return table[codes]


def results_at(results: Mapping[str, Result], index: Any) -> dict[str, Result]:
    """The results of one call, all at the same index."""
    first = next(iter(results.values()))
    setting = first._setting.at(first._shape, index)
    return {
        id: Result(STRATEGIES[id], setting, *select((each._shares, each._optimal_power_w), index))
        for id, each in results.items()
    }


def _pace(law: PowerLaw, share: Values) -> Values:
    return law.demand / np.maximum(share, 1e-200)


@np.errstate(all="ignore")
def _least_powers(slot: Slot, law: PowerLaw, share: Values) -> dict[str, Values]:
    silent = dict.fromkeys(NODES, 0 * share)
    return silent | dict(zip(slot.senders, law.least_w(_pace(law, share)), strict=True))
