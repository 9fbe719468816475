"""A scenario as physics: linear gains, watts, hertz and seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Flags, Values
from ..inputs.parameters import LINKS, NODES
from .amplifiers import Amplifier
from .units import dbm_to_watts, from_db

# A smaller positive share changes no digit of any result, and would underflow in the searches.
_LEAST_SHARE = 1e-100


@dataclass(frozen=True)
class Radio:
    amplifier: Amplifier
    leak: Values  # gain from its own transmitter to its receiver, after all suppression
    noise_w: Values
    base_w: Values
    idle_w: Values
    canceller_w: Values


@dataclass(frozen=True)
class System:
    radios: dict[str, Radio]  # by node
    gains: dict[str, Values]  # by link
    forward_bps: Values
    reverse_bps: Values
    bandwidth_hz: Values
    joules_per_bit: Values  # ε
    high_rate: bool

    @classmethod
    def build(cls, values: Mapping[str, Any]) -> "System":
        """From `Scenario.resolved()`."""
        total_bps = values["total_rate_mbps"] * 1e6
        share = values["forward_share"]
        share = np.maximum(share, _LEAST_SHARE * (share > 0))
        return cls(
            radios={node: _radio(values, node) for node in NODES},
            gains={link: from_db(-link_loss_db(values, link)) for link in LINKS},
            forward_bps=total_bps * share,
            reverse_bps=total_bps * (1 - share),
            bandwidth_hz=values["bandwidth_mhz"] * 1e6,
            joules_per_bit=values["dynamic_power_mw_per_gbps"] * 1e-12,
            high_rate=values["approximation"] == "high-rate",
        )

    def gain(self, one: str, other: str) -> Values:
        """Links are reciprocal."""
        return self.gains[one + other] if one + other in self.gains else self.gains[other + one]

    def faded(self, factors: Mapping[str, Values]) -> "System":
        """With each link's gain multiplied by a factor, which may go past any parameter's range."""
        return replace(self, gains={link: gain * factors[link] for link, gain in self.gains.items()})

    @property
    def total_bps(self) -> Values:
        return self.forward_bps + self.reverse_bps

    @property
    def idle_w(self) -> Values:
        return sum(radio.idle_w for radio in self.radios.values())

    @property
    def valid(self) -> Flags:
        """False where an array takes some node's idle power above its base power."""
        valid: Flags = np.True_
        for radio in self.radios.values():
            valid = valid & (radio.idle_w <= radio.base_w)
        return valid


def link_loss_db(values: Mapping[str, Any], link: str) -> Values:
    decades = np.log10(values[f"distance_{link}_m"]) - 3
    return values["path_loss_1km_db"] + values["path_loss_slope_db"] * decades + values[f"extra_loss_{link}_db"]


def suppression_db(values: Mapping[str, Any], node: str) -> Values:
    """All that lies between a node's transmitter and its receiver.

    The spacing follows Table I's path loss, whatever the links' own model.
    """
    spacing_db = 103.8 + 21 * (np.log10(values[f"antenna_spacing_{node}_cm"]) - 5)
    return spacing_db + values[f"extra_isolation_{node}_db"] + values[f"cancellation_{node}_db"]


def amplifier_of(values: Mapping[str, Any], node: str) -> Amplifier:
    return Amplifier.build(
        values["pa_model"],
        values["power_limit"],
        max_w=dbm_to_watts(values[f"max_power_{node}_dbm"]),
        efficiency=values[f"pa_efficiency_{node}"],
        overhead=values["etpa_u"] * from_db(values[f"papr_{node}_db"]),
    )


def _radio(values: Mapping[str, Any], node: str) -> Radio:
    noise_w_per_hz = dbm_to_watts(values["noise_density_dbm_hz"] + values[f"noise_figure_{node}_db"])
    return Radio(
        amplifier=amplifier_of(values, node),
        leak=from_db(-suppression_db(values, node)),
        noise_w=noise_w_per_hz * values["bandwidth_mhz"] * 1e6,
        base_w=values[f"base_power_{node}_mw"] * 1e-3,
        idle_w=values[f"idle_power_{node}_mw"] * 1e-3,
        canceller_w=values[f"canceller_power_{node}_mw"] * 1e-3,
    )
