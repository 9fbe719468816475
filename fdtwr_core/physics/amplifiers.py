"""What a power amplifier draws for a given output: Ψ(P) of the paper's (3) and (4)."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Values

_TINY = 1e-300


@dataclass(frozen=True)
class Amplifier:
    """Ψ(P) = standing_w + weight·P, or weight·√P for a traditional amplifier."""

    weight: Values
    standing_w: Values
    square_root: bool
    ceiling_w: Values  # the most that it may radiate; negative where it is over its limit when silent

    @classmethod
    def build(cls, model: str, limit: str, *, max_w: Values, efficiency: Values, overhead: Values) -> "Amplifier":
        """`overhead` is u·κ. `limit` says whether `max_w` bounds P ("radiated") or Ψ(P) ("consumed")."""
        if model == "tpa":  # (3)
            ceiling = max_w if limit == "radiated" else max_w * efficiency**2
            return cls(np.sqrt(max_w) / efficiency, 0.0, True, ceiling)
        overhead = overhead if model == "etpa" else 0.0
        weight = 1 / ((1 + overhead) * efficiency)  # (4)
        standing = weight * overhead * max_w
        return cls(weight, standing, False, max_w if limit == "radiated" else (max_w - standing) / weight)

    def drawn_w(self, power_w: Values) -> Values:
        return self.standing_w + self.weight * (np.sqrt(power_w) if self.square_root else power_w)

    def above_standing(self, power_w: Values, slope: Values) -> tuple[Values, Values]:
        """Ψ(P) − Ψ(0), and its slope given that of P."""
        if not self.square_root:
            return self.weight * power_w, self.weight * slope
        per_watt = self.weight / np.sqrt(power_w + _TINY)  # a silent sender has no slope either
        return per_watt * power_w, 0.5 * per_watt * slope
