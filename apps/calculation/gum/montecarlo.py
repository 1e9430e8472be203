"""Propagation of distributions (JCGM 101), in chunks, keeping only the tails that the interval needs."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .sampling import Sampler
from .variables import Array

TAIL = 0.025
NORMAL_95 = 1.959964
BINS = 60
_LARGEST = 1e140  # beyond this a trial's square would overflow


@dataclass(frozen=True)
class Simulation:
    trials: int  # those in which the model had a value
    mean: float
    standard_uncertainty: float
    low: float
    high: float
    edges: list[float]
    counts: list[int]

    def agrees_with(self, value: float, standard_uncertainty: float) -> bool:
        """Within 5 % on the standard uncertainty and 10 % on the interval, beyond sampling noise."""
        noise, rounding = 1 / math.sqrt(self.trials), 1e-9 * abs(value)
        half_width = NORMAL_95 * standard_uncertainty
        ends = max(abs(self.low - value + half_width), abs(self.high - value - half_width))
        spread = abs(self.standard_uncertainty - standard_uncertainty)
        return (
            ends <= (0.10 + 5 * noise) * half_width + rounding
            and spread <= (0.05 + 3 * noise) * standard_uncertainty + rounding
        )


def simulate(
    model: Callable[[Mapping[Hashable, Array]], Array],
    sampler: Sampler,
    trials: int,
    seed: Sequence[int],
    advance: Callable[[int], None],
) -> Simulation | None:
    """None where the model has a value in no trial. `advance` hears of each chunk's size."""
    generator = np.random.Generator(np.random.PCG64(list(seed)))
    # The size depends on the model alone, so one seed gives one result on any machine.
    chunk = max(32, min(2**15, 2**22 // max(1, sampler.draws_per_trial)))
    tally = None
    for start in range(0, trials, chunk):
        size = min(chunk, trials - start)
        with np.errstate(all="ignore"):
            values = np.broadcast_to(model(sampler.draw(generator, size)), size)
            values = values[np.abs(values) < _LARGEST]
        if len(values):
            tally = tally or _Tally(values, trials)
            tally.add(values)
        advance(size)
    return tally.summary() if tally else None


class _Smallest:
    """The smallest `keep` values seen so far."""

    def __init__(self, keep: int) -> None:
        self.keep = keep
        self.cutoff = math.inf
        self.parts: list[Array] = []
        self.held = 0

    def add(self, values: Array) -> None:
        self.parts.append(values[values < self.cutoff])
        self.held += len(self.parts[-1])
        if self.held > 2 * self.keep:
            self.cutoff = self.ranked(self.keep - 1)
            self.parts, self.held = [self.parts[0][: self.keep].copy()], self.keep

    def ranked(self, rank: int) -> float:
        self.parts = [np.concatenate(self.parts)]
        self.parts[0].partition(rank)
        return float(self.parts[0][rank])


class _Tally:
    def __init__(self, first: Array, trials: int) -> None:
        # The first chunk sets the histogram's range, and a centre that keeps the sums of squares accurate.
        low, self.centre, high = (float(q) for q in np.quantile(first, [0.001, 0.5, 0.999]))
        margin = max(0.1 * (high - low), 1e-9 * abs(self.centre), 1e-100)
        self.start, self.width = low - margin, (high - low + 2 * margin) / BINS
        self.counts = np.zeros(BINS + 2, dtype=np.int64)
        self.lowest, self.highest = (_Smallest(math.ceil(TAIL * trials)) for _ in range(2))
        self.trials, self.sum, self.squares = 0, 0.0, 0.0

    def add(self, values: Array) -> None:
        deviations = values - self.centre
        self.trials += len(values)
        self.sum += float(deviations.sum())
        self.squares += float(np.einsum("i,i->", deviations, deviations))
        bins = ((values - self.start) / self.width + 1).clip(0, BINS + 1).astype(np.intp)
        self.counts += np.bincount(bins, minlength=BINS + 2)
        self.lowest.add(values)
        self.highest.add(-values)

    def summary(self) -> Simulation:
        shift = self.sum / self.trials
        variance = max(0.0, self.squares - self.sum * shift) / max(1, self.trials - 1)
        rank = math.ceil(TAIL * self.trials) - 1
        return Simulation(
            trials=self.trials,
            mean=self.centre + shift,
            standard_uncertainty=math.sqrt(variance),
            low=self.lowest.ranked(rank),
            high=-self.highest.ranked(rank),
            edges=[self.start + self.width * index for index in range(BINS + 1)],
            counts=self.counts[1:-1].tolist(),
        )
