"""Block fading by Monte Carlo: each frame is optimised for its own channel."""

import math
import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Shaped, flat
from ..errors import InputError, quoted
from ..inputs.display import html_table
from ..inputs.parameters import LINKS, NODES, Choice, Number
from ..inputs.scenario import Scenario, checked_scenario, common_shape
from ..inputs.values import checked_choice, checked_number
from ..optimum.optimiser import optimise
from ..physics.slots import Strategy
from ..physics.strategies import Chosen, strategies_of
from ..physics.system import System
from ..physics.units import from_db
from .tallies import TALLY_SIZE, Estimate, distributions, tally_of

ADAPTIVE = "adaptive"
MAX_DRAWS = 10**13
MAX_POINTS = 10_000
MAX_WORKERS = 256
MODEL = Choice(
    "model", "Fading", {"rayleigh": "Rayleigh", "rician": "Rician", "shadowing": "Shadowing"}
)
K_FACTOR = Number(
    "k_factor_db", "K factor", "K", "dB", (-50, 200), (0, 20), 1, "Direct over scattered power."
)
SIGMA = Number(
    "sigma_db", "Spread", "σ", "dB", (0, 30), (0, 12), 1, "Standard deviation of the loss."
)
DEFAULT_K_FACTOR_DB = 6.0
DEFAULT_SIGMA_DB = 8.0

# These two fix which random numbers a seed gives, so stored results depend on them.
_CHUNK = 10_000
_DRAWS_A_TASK = 10 * _CHUNK
_DEEPEST_FADE = 1e-30  # a gain of exactly zero would divide by zero


@dataclass(frozen=True, repr=False)
class FadingResult:
    """The outage and efficiency of one strategy, or of picking the best in each frame.

    Each is a number, or an array in the shape of the inputs. Intervals are (low, high), with 95 %
    confidence. They are computed when they are read, as they alone need SciPy.
    """

    _estimates: Sequence[Estimate]  # one for each point
    _shape: tuple[int, ...]

    @cached_property
    def outage(self) -> Shaped:
        return self._shaped([each.outage for each in self._estimates])

    @cached_property
    def ee_mbit_per_j(self) -> Shaped:
        """Bits delivered over energy spent."""
        return self._shaped([each.ee_mbit_per_j for each in self._estimates])

    @cached_property
    def win_share(self) -> Shaped:
        """The share of the frames in which it is feasible and nothing is better."""
        return self._shaped([each.win_share for each in self._estimates])

    @cached_property
    def outage_interval(self) -> tuple[Shaped, Shaped]:
        return self._ends([each.outage_interval() for each in self._estimates])

    @cached_property
    def ee_interval_mbit_per_j(self) -> tuple[Shaped, Shaped]:
        return self._ends([each.ee_interval() for each in self._estimates])

    @cached_property
    def distribution(self) -> tuple[Floats, Floats]:
        """Levels of EE, and along the last axis the share of the frames that reach each."""
        levels, shares = distributions(self._estimates)
        return levels, shares.reshape(*self._shape, levels.size)

    def _shaped(self, values: Sequence[float]) -> Shaped:
        return np.reshape(values, self._shape) if self._shape else values[0]

    def _ends(self, intervals: Sequence[tuple[float, float]]) -> tuple[Shaped, Shaped]:
        lows = self._shaped([low for low, _ in intervals])
        highs = self._shaped([high for _, high in intervals])
        return lows, highs

    def __repr__(self) -> str:
        if self._shape:
            return f"<FadingResult: shape {self._shape}>"
        return (
            f"<FadingResult: outage {self.outage:.4g}, {self.ee_mbit_per_j:.4g} Mbit/J, "
            f"wins {self.win_share:.1%}>"
        )

    def _repr_html_(self) -> str:
        return FadingResults({"": self})._repr_html_()


class FadingResults(dict[str, FadingResult]):
    """The results by strategy: a plain dict, but for the table that a notebook shows."""

    def _repr_html_(self) -> str:
        rows = (
            [name, *(getattr(result, name) for result in self.values())] for name in SUMMARY_FIELDS
        )
        return html_table(["", *self], rows)


SUMMARY_FIELDS = (
    "outage",
    "outage_interval",
    "ee_mbit_per_j",
    "ee_interval_mbit_per_j",
    "win_share",
)


@dataclass(frozen=True)
class _Channel:
    model: str
    k_factor: float
    sigma_db: float

    def factors(self, seed: int, chunk: int, links: Sequence[str], size: int) -> dict[str, Floats]:
        """The factors on each link's gain, for one chunk of the draws."""
        fades = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chunk,)))
        # Shadowing on top has random numbers of its own, so a seed gives the same fades with it.
        shadows = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(chunk, 1)))
        factors = {link: self.draw(fades, size) for link in links}
        if self.sigma_db and self.model != "shadowing":
            shadowing = replace(self, model="shadowing")
            factors = {
                link: factor * shadowing.draw(shadows, size) for link, factor in factors.items()
            }
        return {link: np.maximum(factor, _DEEPEST_FADE) for link, factor in factors.items()}

    def draw(self, rng: np.random.Generator, size: int) -> Floats:
        """Factors on a link's power gain: of mean 1, or for shadowing of mean 0 dB."""
        if self.model == "shadowing":
            return from_db(self.sigma_db * rng.standard_normal(size))
        if self.model == "rayleigh":
            return rng.standard_exponential(size)
        real, imaginary = rng.standard_normal((2, size)) * math.sqrt(0.5)
        return ((math.sqrt(self.k_factor) + real) ** 2 + imaginary**2) / (self.k_factor + 1)


class _Point(NamedTuple):
    system: System
    channel: _Channel


def simulate_fading(
    scenario: Scenario,
    model: str = "rayleigh",
    *,
    strategies: Chosen = None,
    draws: int = 100_000,
    seed: int = 0,
    k_factor_db: ArrayLike | None = None,
    sigma_db: ArrayLike | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    progress: Callable[[int], object] | None = None,
) -> dict[str, FadingResult]:
    """Outage and EE of each strategy and of `"adaptive"`, which picks the best in each frame.

    An infeasible frame is an outage, and idles. With `sigma_db`, Rayleigh or Rician fading has
    shadowing on top. The scenario's values, `k_factor_db` and `sigma_db` may be arrays that
    broadcast. All points share their draws, so each equals a single run with the same seed.

    Memory does not grow with `draws`. A seed gives the same result here, on any number of local
    `workers`, or on the Dask cluster at `scheduler`. `progress` hears of each batch of draws done.

    >>> round(simulate_fading(Scenario(), draws=20_000)["fd-1ts"].outage, 2)
    0.08
    """
    checked_scenario(scenario)
    if not (chosen := strategies_of(strategies)):
        raise InputError("strategies: the list is empty", ("strategies",))
    model = checked_choice(MODEL, model)
    of_model = _values_of_model(model, k_factor_db, sigma_db)
    shape = common_shape({**scenario.changes, **of_model})
    if math.prod(shape) > MAX_POINTS:
        raise InputError(f"fading takes up to {MAX_POINTS:,} points, not {math.prod(shape):,}")
    draws = _count("draws", draws, 2, MAX_DRAWS)
    seed = _count("seed", seed, 0, 2**64 - 1)
    workers = _count("workers", workers, 1, MAX_WORKERS)
    if not isinstance(scheduler, str | None):
        raise InputError(
            f"scheduler: {quoted(scheduler)} is not an address, such as tcp://HOST:8786",
            ("scheduler",),
        )
    if not (progress is None or callable(progress)):
        raise InputError(f"progress: {quoted(progress)} is not a function", ("progress",))
    if scheduler and workers > 1:
        raise InputError("give workers or scheduler, not both", ("workers", "scheduler"))

    nodes = {strategy.id: strategy.nodes for strategy in chosen}
    nodes[ADAPTIVE] = tuple(node for node in NODES if any(node in each for each in nodes.values()))
    estimates: dict[str, list[Estimate]] = {id: [] for id in nodes}
    points = list(_points(model, scenario.resolved() | of_model, shape))
    starts = range(0, draws, _DRAWS_A_TASK)
    tasks = ((point, start) for point in points for start in starts)
    with _mapper(workers, scheduler) as in_order:
        tallies = in_order(partial(_tally, chosen, seed, draws), tasks)
        for point in points:
            # Sums are added in the order of the draws, so even their rounding repeats.
            total = np.zeros((len(nodes), TALLY_SIZE))
            for start in starts:
                total += next(tallies)
                if progress:
                    progress(min(_DRAWS_A_TASK, draws - start))
            for id, tally in zip(nodes, total, strict=True):
                estimates[id].append(Estimate.build(tally, draws, point.system.among(nodes[id])))
    return FadingResults({id: FadingResult(each, shape) for id, each in estimates.items()})


def _values_of_model(model: str, k_factor_db: Any, sigma_db: Any) -> dict[str, Any]:
    if k_factor_db is None:
        k_factor_db = DEFAULT_K_FACTOR_DB
    elif model != "rician":
        raise InputError(
            f"{K_FACTOR.key} belongs to the rician model, not to {model}", (K_FACTOR.key,)
        )
    if sigma_db is None:
        sigma_db = DEFAULT_SIGMA_DB if model == "shadowing" else 0.0
    return {
        K_FACTOR.key: checked_number(K_FACTOR, k_factor_db),
        SIGMA.key: checked_number(SIGMA, sigma_db),
    }


def _points(model: str, values: Mapping[str, Any], shape: tuple[int, ...]) -> Iterator[_Point]:
    """Each point in plain numbers, as a single run has it, so that both round alike."""
    arrays = {key: value for key, value in values.items() if isinstance(value, np.ndarray)}
    columns = flat(arrays, shape)
    for index in range(math.prod(shape)):
        own = {**values, **{key: float(column[index]) for key, column in columns.items()}}
        channel = _Channel(model, from_db(own.pop(K_FACTOR.key)), own.pop(SIGMA.key))
        yield _Point(System.build(own), channel)


def _count(key: str, value: Any, least: int, most: int) -> int:
    """The value as a whole number within these limits. 1e6 is a count too."""
    real = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (real and least <= value <= most and value % 1 == 0):
        message = (
            f"{key}: {quoted(value)} is not accepted; give a whole number from {least} to {most}"
        )
        raise InputError(message, (key,))
    return int(value)


def _tally(
    strategies: Sequence[Strategy], seed: int, draws: int, task: tuple[_Point, int]
) -> Floats:
    """A tally for each strategy and then for adaptive, of a point's draws from this start on."""
    (system, channel), start = task
    tallies = np.zeros((len(strategies) + 1, TALLY_SIZE))
    # The direct link draws last, so a seed gives the other links the same fades without it.
    links = LINKS if any(strategy.uses_direct_path for strategy in strategies) else LINKS[:-1]
    for first in range(start, min(start + _DRAWS_A_TASK, draws), _CHUNK):
        size = min(_CHUNK, draws - first)
        faded = system.faded(channel.factors(seed, first // _CHUNK, links, size))
        powers_w = [optimise(strategy, faded, size).mean_power_w for strategy in strategies]
        best_w = np.fmin.reduce(powers_w)
        for tally, power_w in zip(tallies, [*powers_w, best_w], strict=True):
            tally += tally_of(power_w, best_w, system.payload_bps)
    return tallies


def _mapper(
    workers: int, scheduler: str | None
) -> AbstractContextManager[Callable[..., Iterator[Floats]]]:
    """Something like `map`, that runs here, on local processes or on a cluster."""
    if workers == 1 and not scheduler:
        return nullcontext(map)
    from ..processes import cluster_map, local_map  # a browser has no processes

    return cluster_map(scheduler) if scheduler else local_map(workers)
