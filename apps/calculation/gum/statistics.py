"""Type A evaluation: what a series of readings says about their spread."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .variables import Array, norm


@dataclass(frozen=True)
class Series:
    count: int
    mean: float
    standard_deviation: float
    student_t: float


def describe(readings: Sequence[float] | Array) -> Series:
    """Needs two readings or more."""
    values = np.asarray(readings, dtype=float)
    count, mean = len(values), float(values.mean())
    spread = 0.0 if values.min() == values.max() else norm(np.abs(values - mean)) / (count - 1) ** 0.5
    return Series(count, mean, spread, student_t(count - 1))


@lru_cache(maxsize=256)
def student_t(degrees_of_freedom: int) -> float:
    """The factor for a two-sided 95 % interval."""
    from scipy.special import stdtrit  # slow to import, and most cases never need it

    return float(stdtrit(degrees_of_freedom, 0.975))
