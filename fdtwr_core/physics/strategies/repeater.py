"""Amplify and forward: the relay sends what it hears with a power gain G of its own choice.

Let u and v be what arrives of A and B at the relay, N = n_r + s_r·P_r its noise and echo, and
h = 1/G. Each end removes its own signal, and needs the ratio X or Y, so the least powers solve

    u = X·(N + h·(n_b + s_b·P_b)/g_b),   v = Y·(N + h·(n_a + s_a·P_a)/g_a),   h·P_r = u + v + N.

The *margin* m = h − s_r says how far the relay is from howling. The power limits leave it a window,
which has a closed form, and within that the amplifiers' draw is convex in ln m.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Flags, Floats, Values, anywhere, between, flat, maximum, minimum, where
from ...roots import find_crossing
from ..amplifiers import Amplifier
from ..slots import LIMIT_MARGIN, Link, Powers, Slot, Stage
from ..system import System
from .cubic_windows import Windows
from .two_way import Need, SearchedLaw

_ROUNDING = 1e-12  # kept between each load and 1
_TOLERANCE = 1e-4  # of the last step in ln m; the draw feels only the square of what error is left
_NEARLY = 1 + 1e-12
_EXTREMES = (1e-150, 1e150)  # of the margin


@dataclass(frozen=True)
class End:
    """A or B, as seen from the relay."""

    gain: Values
    noise: Values  # n/g
    echo: Values  # s/g²


class Triple(NamedTuple):
    u: Values
    relay: Values
    v: Values


@dataclass(frozen=True)
class Repeater(SearchedLaw):
    a: End
    b: End
    noise_w: Values  # the relay's
    leak: Values
    gap: Values
    amplifiers: tuple[Amplifier, ...]
    duplex: bool
    kinked = True  # where another node reaches its limit
    # The load has kinks too, and a step across one looks shorter than it is.
    tolerance = LIMIT_MARGIN / 200

    @classmethod
    def build(cls, slots: tuple[Slot, ...], system: System) -> "Repeater":
        duplex = len(slots) == 1

        def end(node: str) -> End:
            radio, gain = system.radios[node], system.gain(node, "r")
            return End(gain, radio.noise_w / gain, radio.leak / gain / gain if duplex else 0.0)

        traffic, relay = cls.traffic(system), system.radios["r"]
        return cls(
            **traffic | {"demand": traffic["demand"] * len(slots)},
            a=end("a"),
            b=end("b"),
            noise_w=relay.noise_w,
            leak=relay.leak if duplex else 0.0,
            gap=system.gap,
            amplifiers=tuple(radio.amplifier for radio in system.radios.values()),
            duplex=duplex,
        )

    def branches(self, pace: Values) -> tuple[Powers, ...]:
        forward, reverse = (
            Need(need.snr * self.gap, need.slope * self.gap) for need in self.shannon_needs(pace)
        )
        x, y = forward.snr, reverse.snr
        margin, firsts, lasts = self._best_margin(x, y)
        loop = _Loop(self, x, y, margin)
        powers = loop.powers()
        at_b, at_a = loop.disturbances(powers)
        noise = self.noise_w + self.leak * powers.relay
        u_slope = forward.slope * (noise + loop.h * at_b)
        v_slope = reverse.slope * (noise + loop.h * at_a)
        slopes = loop.solve(u_slope, 0.0, v_slope)
        # Inside the window a change of the margin costs nothing. At its edge, the margin moves so
        # as to keep a node on its limit.
        shifts = loop.solve(x * margin * at_b, -margin * powers.relay, y * margin * at_a)
        drift: Values = 0.0
        at_first, at_last = margin <= firsts * _NEARLY, margin * _NEARLY >= lasts
        for low, high, slope, shift in zip(at_first, at_last, slopes, shifts, strict=True):
            held = (low & (shift < 0)) | (high & (shift > 0))
            if anywhere(held):
                drift = where(held, -slope / shift, drift)
        moved = [slope + drift * shift for slope, shift in zip(slopes, shifts, strict=True)]
        return (Powers(self._watts(powers), self._watts(Triple(*moved))),)

    def least_w(self, pace: Values) -> tuple[Values, ...]:
        x, y = self._ratios(pace)
        margin, _, _ = self._best_margin(x, y)
        watts = self._watts(_Loop(self, x, y, margin).powers())
        # A pace that is far too fast overflows. No power is enough then, unless there is no data.
        endless = [where(ratio == 0, 0.0, ratio * np.inf) for ratio in (x, x + y, y)]
        return tuple(map(where, map(np.isnan, watts), endless, watts))

    def prices(self, powers: Triple) -> tuple[Values, ...]:
        """What the amplifiers draw for a little more of each."""
        return self._watts(Triple(*map(Amplifier.marginal, self.amplifiers, self._watts(powers))))

    def _watts(self, powers: Triple) -> tuple[Values, ...]:
        return powers.u / self.a.gain, powers.relay, powers.v / self.b.gain

    def diverges(self, pace: Values) -> Flags:
        if not self.duplex:
            return np.False_
        (least_gain,) = Windows.of(self._loop_gain(*self._ratios(pace))).least_load
        return ~(least_gain < 1)  # overflow counts too

    def load(self, pace: Values, ceilings_w: tuple[Values, ...]) -> Values:
        return self._windows(*self._ratios(pace), ceilings_w).joint_load()

    def pace_bound(self, ceilings_w: tuple[Values, ...]) -> Values:
        a_ceiling, relay_ceiling, b_ceiling = ceilings_w
        forward = minimum(a_ceiling * self.a.gain / self.noise_w, relay_ceiling / self.b.noise)
        reverse = minimum(b_ceiling * self.b.gain / self.noise_w, relay_ceiling / self.a.noise)
        return self.shannon_top_pace(forward / self.gap, reverse / self.gap)

    def _ratios(self, pace: Values) -> tuple[Values, Values]:
        x, y = self.shannon_snrs(pace)
        return x * self.gap, y * self.gap

    def _loop_gain(self, x: Values, y: Values) -> tuple[Values, Values, Values, Values]:
        """The four terms of a load in m. Every power has 1 − this for its denominator."""
        s, xy = self.leak, x * y
        single, double = xy * s * (self.a.echo + self.b.echo), xy * self.a.echo * self.b.echo
        return s * (x + y + single), single + double * s * s, 2 * s * double, double

    def _windows(self, x: Values, y: Values, ceilings_w: tuple[Values, ...]) -> Windows:
        """For A, R and B: the margins at which numerator / ceiling + loop gain is at most 1."""
        a, b, n, s = self.a, self.b, self.noise_w, self.leak
        a_ceiling, relay_ceiling, b_ceiling = ceilings_w
        a_scale, b_scale = x / (a_ceiling * a.gain), y / (b_ceiling * b.gain)
        heard, plain = n * (1 + x + y), x * b.noise + y * a.noise
        if not self.duplex:
            return Windows.one_sided(
                (0.0, a_scale * n + _ROUNDING, a_scale * b.noise),
                (heard / relay_ceiling, plain / relay_ceiling + _ROUNDING, 0.0),
                (0.0, b_scale * n + _ROUNDING, b_scale * a.noise),
            )
        low, level, high, steep = self._loop_gain(x, y)
        level = level + _ROUNDING

        def end_load(
            scale: Values, ratio: Values, near: End, far: End
        ) -> tuple[Values, Values, Values, Values]:
            """The numerator is (m + s)·(first + second·m + third·m²) / m."""
            third = scale * ratio * far.echo * near.noise
            first = scale * (n + s * ratio * (n * far.echo + near.noise - far.noise))
            second = scale * (n * ratio * far.echo + far.noise) + s * third
            return (
                low + s * first,
                level + first + s * second,
                high + second + s * third,
                steep + third,
            )

        # The relay's numerator is (heard + linear·h + square·h²) / m.
        xy = x * y
        linear = plain + n * xy * (a.echo + b.echo)
        square = xy * (a.echo * b.noise + b.echo * a.noise - n * a.echo * b.echo)
        relay = (
            low + (heard + s * (linear + s * square)) / relay_ceiling,
            level + (linear + 2 * s * square) / relay_ceiling,
            high + square / relay_ceiling,
            steep,
        )
        return Windows.of(end_load(a_scale, y, a, b), relay, end_load(b_scale, x, b, a))

    def _best_margin(self, x: Values, y: Values) -> tuple[Values, Floats, Floats]:
        """The margin with the least draw, and the ends of each node's window."""
        ceilings_w = tuple(each.ceiling_w for each in self.amplifiers)
        firsts, lasts = self._windows(x, y, ceilings_w).ends()
        first, last = firsts.max(axis=0), lasts.min(axis=0)
        within = first <= last
        if anywhere(~within):  # then the powers that it would take, were there no limits
            (free_first,), (free_last,) = Windows.of(self._loop_gain(x, y)).ends()
            first, last = np.where(within, first, free_first), np.where(within, last, free_last)
        first = between(first, *_EXTREMES)
        last = between(last, first, _EXTREMES[1])
        margin = between(self._rough_margin(x, y), first, last)
        if self.duplex or not all(each.linear for each in self.amplifiers):
            search = (self, x, y), (np.log(first), np.log(last)), np.log(margin)
            record, bounds, start = flat(search, margin.shape)
            found = find_crossing(
                _excess, record, bounds=bounds, start=start, slope=1.0, tolerance=_TOLERANCE
            )
            margin = between(np.exp(found.reshape(margin.shape)), first, last)
        return margin, firsts, lasts

    def _rough_margin(self, x: Values, y: Values) -> Values:
        """A first guess; exact in half duplex with linear amplifiers, which draw a·m + b/m + c."""
        n, s = self.noise_w, self.leak
        to_b = x * (self.b.noise + self.b.echo * n * y)
        to_a = y * (self.a.noise + self.a.echo * n * x)
        a, relay, b = self.prices(Triple(2 * n * x, 2 * (to_a + to_b), 2 * n * y))
        falling = (relay + s * (a * x + b * y)) * (1 + x + y) * (n + s * (to_a + to_b))
        return s * (x + y) + np.sqrt(falling / (a * to_b + b * to_a))


class _Loop:
    """The linear system at one margin."""

    def __init__(self, law: Repeater, x: Values, y: Values, margin: Values) -> None:
        self.law, self.x, self.y, self.margin, self.h = law, x, y, margin, margin + law.leak
        if law.duplex:
            self._u_per_v, self._v_per_u = x * self.h * law.b.echo, y * self.h * law.a.echo
            self._headroom = maximum(1 - self._u_per_v * self._v_per_u, 0.0)
            self._u_per_w, self._v_per_w = self._ends(x * law.leak, y * law.leak)
            self._net_margin = maximum(margin - self._u_per_w - self._v_per_w, 0.0)

    def _ends(self, u: Values, v: Values) -> tuple[Values, Values]:
        return (u + self._u_per_v * v) / self._headroom, (v + self._v_per_u * u) / self._headroom

    def solve(self, u: Values, heard: Values, v: Values) -> Triple:
        """What the echoes make of these terms of the three equations."""
        if not self.law.duplex:
            return Triple(u, (u + v + heard) / self.margin, v)
        u, v = self._ends(u, v)
        relay = (u + v + heard) / self._net_margin
        return Triple(u + self._u_per_w * relay, relay, v + self._v_per_w * relay)

    def powers(self) -> Triple:
        law, n = self.law, self.law.noise_w
        return self.solve(
            self.x * (n + self.h * law.b.noise), n, self.y * (n + self.h * law.a.noise)
        )

    def disturbances(self, powers: Triple) -> tuple[Values, Values]:
        """Noise and echo over the link's gain, at B and at A."""
        a, b = self.law.a, self.law.b
        if not self.law.duplex:
            return b.noise, a.noise
        return b.noise + b.echo * powers.v, a.noise + a.echo * powers.u


def _excess(record: tuple[Repeater, Values, Values], log_margin: Floats) -> Floats:
    """What more margin costs the ends, over what it saves the relay, as a logarithm."""
    law, x, y = record
    loop = _Loop(law, x, y, np.exp(log_margin))
    powers = loop.powers()
    at_b, at_a = loop.disturbances(powers)
    a, relay, b = law.prices(powers)
    costs, saves = loop.solve(x * at_b, 0.0, y * at_a), loop.solve(0.0, powers.relay, 0.0)
    cost_w = a * costs.u + relay * costs.relay + b * costs.v
    saving_w = a * saves.u + relay * saves.relay + b * saves.v
    return np.log(cost_w / saving_w)


def repeating(*links_by_slot: tuple[Link, ...]) -> Stage:
    slots = tuple(Slot(links, decodes=False) for links in links_by_slot)
    return Stage(slots, partial(Repeater.build, slots))
