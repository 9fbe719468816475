"""The largest packet that a preset's protocol allows. Each direction sends one packet a frame."""

import math
from typing import Any

import numpy as np

from ..arrays import Values
from ..inputs.presets import PRESETS

PAYLOAD_KEYS = ("total_rate_mbps", "frame_ms", "forward_share")  # as `payload_excess` takes them
_BYTES = 125  # in a millisecond at 1 Mbps
_ROUNDING = 1 + 1e-9


def most_rate_mbps(preset: str, frame_ms: Values, forward_share: Values) -> Any:
    """The total rate at which the busier direction's packets are as large as allowed; infinite with no protocol.

    >>> float(most_rate_mbps("packets-802154", 1000, 0.5))
    0.001856
    """
    busier_share = np.maximum(forward_share, 1 - forward_share)
    return (PRESETS[preset].most_payload_bytes or math.inf) / (_BYTES * frame_ms * busier_share)


def payload_excess(preset: str, total_rate_mbps: float, frame_ms: float, forward_share: float) -> str:
    """A sentence if the packets are larger than the protocol allows, and otherwise nothing."""
    ratio = total_rate_mbps / most_rate_mbps(preset, frame_ms, forward_share)
    if ratio <= _ROUNDING:
        return ""
    most = PRESETS[preset].most_payload_bytes
    return f"These packets hold {math.ceil(ratio * most / _ROUNDING):,} bytes, but the protocol allows {most}."
