"""Input quantities: their readings, and the effects that make each reading uncertain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

COVERAGE_FACTOR = 2
HALF_WIDTH_DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6)}


@dataclass(frozen=True, slots=True)
class Effect:
    """One source of error, as a standard uncertainty: a fraction of the reading, or in the reading's unit."""

    distribution: str = "normal"
    relative: float = 0.0
    absolute: float = 0.0


class Variable:
    """The sum of some readings: `count` equal ones, or an array of readings that are not negative."""

    __slots__ = ("absolute", "correlated", "count", "effects", "independent", "readings", "relative", "total")

    def __init__(self, readings: float | Array, effects: Sequence[Effect], count: int = 1) -> None:
        self.readings = readings
        self.effects = effects
        self.relative = math.hypot(*(effect.relative for effect in effects))
        self.absolute = math.hypot(*(effect.absolute for effect in effects))
        # `correlated` and `independent` are the sum's standard uncertainty under each assumption.
        if isinstance(readings, np.ndarray):
            self.count = len(readings)
            self.total = float(readings.sum())
            self.independent = math.hypot(
                self.relative * norm(readings), self.absolute * math.sqrt(self.count)
            )
            if self.absolute and self.relative:
                self.correlated = float(np.hypot(readings * self.relative, self.absolute).sum())
            else:
                self.correlated = self.relative * self.total + self.absolute * self.count
        else:
            each = math.hypot(self.relative * readings, self.absolute)
            self.count = count
            self.total = readings * count
            self.independent = each * math.sqrt(count)
            self.correlated = each * count

    def standard_uncertainty(self, correlated: bool) -> float:
        return self.correlated if correlated else self.independent


def norm(values: Array) -> float:
    """The root sum of squares of values that are not negative, scaled so that no square underflows."""
    largest = float(values.max())
    if largest == 0:
        return 0.0
    scaled = values / largest
    # einsum and not BLAS, whose last digits depend on the number of cores.
    return largest * math.sqrt(np.einsum("i,i->", scaled, scaled))
