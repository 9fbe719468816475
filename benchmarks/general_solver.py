"""The paper's way: a general solver, called point by point on the reduced problem (29)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, minimize

from fdtwr_core.physics.strategies import STRATEGIES
from fdtwr_core.physics.system import System

Energy = Callable[[Sequence[float]], float]
OPTIONS: dict[str, dict[str, Any]] = {
    "SLSQP": {"ftol": 1e-9, "maxiter": 200},
    "trust-constr": {"gtol": 1e-8, "xtol": 1e-10, "barrier_tol": 1e-10},
}


@dataclass(frozen=True)
class Problem:
    mean_power_w: Energy
    shortest: list[float]

    def solve(self, method: str) -> float:
        """The least mean power, with t_min as bounds."""
        spare = (1 - sum(self.shortest)) / (len(self.shortest) + 1)
        start = [share + spare for share in self.shortest]
        scale = self.mean_power_w(start)
        ones = np.ones(len(start))
        frame: Any = LinearConstraint(ones, ub=1)
        if method == "SLSQP":
            frame = {"type": "ineq", "fun": lambda shares: 1 - shares.sum(), "jac": lambda _: -ones}
        found = minimize(
            lambda shares: self.mean_power_w(shares.tolist()) / scale,
            start,
            method=method,
            bounds=Bounds(self.shortest, ones, keep_feasible=True),
            constraints=[frame] if len(start) > 1 else [],
            options=OPTIONS[method],
        )
        return found.fun * scale


def energy_function(strategy: str, system: System) -> Energy:
    """E(t) / T in plain floats, which is the quickest form that a general solver can be handed."""
    radios = [system.radios[node] for node in "arb"]
    (na, nr, nb), (sa, sr, sb) = ([float(getattr(r, name)) for r in radios] for name in ("noise_w", "leak"))
    ga, gb = float(system.gains["ar"]), float(system.gains["rb"])
    forward, reverse = (float(bps / system.bandwidth_hz) for bps in (system.forward_bps, system.reverse_bps))
    wa, wr, wb = (float(radio.amplifier.weight) for radio in radios)
    shape: Callable[[float], float] = abs if radios[0].amplifier.linear else math.sqrt
    idle = float(system.idle_w)
    fixed = [
        float(
            sum(slot.circuit_w(system, node) for node in "arb")
            + sum(system.radios[node].amplifier.standing_w for node in slot.senders)
            - idle
        )
        for slot in STRATEGIES[strategy].slots
    ]

    def one_slot(t: Sequence[float]) -> float:
        x, y = 2 ** (forward / t[0]), 2 ** (reverse / t[0])
        c = 1 - 1 / (x + y)
        ka, kb = (y - 1) * sa * x * c / ga**2, (x - 1) * sb * y * c / gb**2
        pr = max((ka * nr + (y - 1) * na / ga) / (1 - ka * sr), (kb * nr + (x - 1) * nb / gb) / (1 - kb * sr))
        noise = c * (sr * pr + nr)
        return idle + t[0] * (wa * shape(x * noise / ga) + wb * shape(y * noise / gb) + wr * shape(pr) + fixed[0])

    def two_slots(t: Sequence[float]) -> float:
        x, y = 2 ** (forward / t[0]) - 1, 2 ** (reverse / t[1]) - 1
        to_b, to_a = x * nb / gb, y * na / ga
        first = wa * shape(x * (sr * to_b + nr) / ga) + wr * shape(to_b) + fixed[0]
        second = wb * shape(y * (sr * to_a + nr) / gb) + wr * shape(to_a) + fixed[1]
        return idle + t[0] * first + t[1] * second

    def half_duplex(t: Sequence[float]) -> float:
        x, y = 2 ** (forward / t[0]), 2 ** (reverse / t[0])
        noise = (1 - 1 / (x + y)) * nr
        first = wa * shape(x * noise / ga) + wb * shape(y * noise / gb) + fixed[0]
        relay = max((2 ** (forward / t[1]) - 1) * nb / gb, (2 ** (reverse / t[1]) - 1) * na / ga)
        return idle + t[0] * first + t[1] * (wr * shape(relay) + fixed[1])

    return {"fd-1ts": one_slot, "fd-2ts": two_slots, "hd-2ts": half_duplex}[strategy]
