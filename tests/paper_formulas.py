"""The paper's raw formulas, written apart from the solver: capacities, P1's and P2's energy, limits.

A schedule here is a dict of the result fields: t1_ms, t2_ms, p_a_w, p_b_w, p_r1_w and p_r2_w.
"""

import numpy as np


class Paper:
    def __init__(self, scenario):
        v = self.v = scenario.resolved()
        self.forward = v["total_rate_mbps"] * v["forward_share"]
        self.reverse = v["total_rate_mbps"] * (1 - v["forward_share"])
        self.gain = {}
        for end, link in (("a", "ar"), ("b", "rb")):
            loss = v["path_loss_1km_db"] + v["path_loss_slope_db"] * np.log10(v[f"distance_{link}_m"] / 1000)
            self.gain[end] = 10 ** (-(loss + v[f"extra_loss_{link}_db"]) / 10)
        self.leak, self.noise, self.limit = {}, {}, {}
        for n in "arb":
            spacing = 103.8 + 21 * np.log10(v[f"antenna_spacing_{n}_cm"] / 1e5)
            self.leak[n] = 10 ** (-(spacing + v[f"extra_isolation_{n}_db"] + v[f"cancellation_{n}_db"]) / 10)
            density = 10 ** ((v["noise_density_dbm_hz"] + v[f"noise_figure_{n}_db"]) / 10) / 1000
            self.noise[n] = density * v["bandwidth_mhz"] * 1e6
            self.limit[n] = 10 ** (v[f"max_power_{n}_dbm"] / 10) / 1000

    def drawn(self, node, power):
        eta = self.v[f"pa_efficiency_{node}"]
        if self.v["pa_model"] == "tpa":
            return np.sqrt(power * self.limit[node]) / eta
        u_kappa = self.v["etpa_u"] * 10 ** (self.v[f"papr_{node}_db"] / 10) * (self.v["pa_model"] == "etpa")
        return (power + u_kappa * self.limit[node]) / ((1 + u_kappa) * eta)

    def load(self, node, power):
        """At most 1 within the node's limit."""
        return (power if self.v["power_limit"] == "radiated" else self.drawn(node, power)) / self.limit[node]

    def amplifiers(self, strategy, s):
        """(node, power, time on) for each amplifier."""
        t1, t2 = s["t1_ms"], s["t2_ms"]
        a, b, r1, r2 = s["p_a_w"], s["p_b_w"], s["p_r1_w"], s["p_r2_w"]
        return {
            "fd-1ts": [("a", a, t1), ("b", b, t1), ("r", r1, t1)],
            "fd-2ts": [("a", a, t1), ("r", r1, t1), ("b", b, t2), ("r", r2, t2)],
            "hd-2ts": [("a", a, t1), ("b", b, t1), ("r", r2, t2)],
        }[strategy]

    def energy_mj(self, strategy, s):
        v = self.v
        base, idle, canceller = (
            sum(v[f"{kind}_power_{n}_mw"] for n in "arb") / 1000 for kind in ("base", "idle", "canceller")
        )
        epsilon = v["dynamic_power_mw_per_gbps"] * 1e-6
        coded = epsilon * (self.forward + self.reverse + np.maximum(self.forward, self.reverse))
        relay = (v["base_power_r_mw"] + v["canceller_power_r_mw"]) / 1000
        first, second = {
            "fd-1ts": (2 * base + 2 * coded + canceller, 0),
            "fd-2ts": (base + relay + 4 * epsilon * self.forward, base + relay + 4 * epsilon * self.reverse),
            "hd-2ts": (base + coded, base + coded),
        }[strategy]
        amplifiers = sum(self.drawn(node, power) * time for node, power, time in self.amplifiers(strategy, s))
        rest = np.maximum(v["frame_ms"] - s["t1_ms"] - s["t2_ms"], 0)
        return amplifiers + first * s["t1_ms"] + second * s["t2_ms"] + idle * rest

    @np.errstate(all="ignore")
    def capacities_mbps(self, strategy, s):
        """By (sender, receiver)."""
        g, leak, n = self.gain, self.leak, self.noise
        a, b, r1, r2 = s["p_a_w"], s["p_b_w"], s["p_r1_w"], s["p_r2_w"]
        first, second = (s[t] / self.v["frame_ms"] * self.v["bandwidth_mhz"] for t in ("t1_ms", "t2_ms"))

        def shannon(snr):
            return np.log1p(snr) / np.log(2)

        def lattice(own, other, noise):
            return shannon(own / noise - other / (own + other))

        if strategy == "fd-2ts":
            return {
                ("a", "r"): first * shannon(a * g["a"] / (r1 * leak["r"] + n["r"])),
                ("r", "b"): first * shannon(r1 * g["b"] / n["b"]),
                ("b", "r"): second * shannon(b * g["b"] / (r2 * leak["r"] + n["r"])),
                ("r", "a"): second * shannon(r2 * g["a"] / n["a"]),
            }
        at_relay = r1 * leak["r"] + n["r"]
        uplinks = {
            ("a", "r"): first * lattice(a * g["a"], b * g["b"], at_relay),
            ("b", "r"): first * lattice(b * g["b"], a * g["a"], at_relay),
        }
        if strategy == "fd-1ts":
            return uplinks | {
                ("r", "a"): first * shannon(r1 * g["a"] / (a * leak["a"] + n["a"])),
                ("r", "b"): first * shannon(r1 * g["b"] / (b * leak["b"] + n["b"])),
            }
        return uplinks | {
            ("r", "a"): second * shannon(r2 * g["a"] / n["a"]),
            ("r", "b"): second * shannon(r2 * g["b"] / n["b"]),
        }

    def demand_mbps(self, link):
        return self.forward if link in (("a", "r"), ("r", "b")) else self.reverse
