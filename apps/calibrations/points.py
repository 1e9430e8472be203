"""A calibration's points, and the result that they give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.calculation import units
from apps.calculation.gum.variables import COVERAGE_FACTOR
from apps.core.errors import Refused
from apps.instruments.components import LARGEST_COVERAGE_FACTOR

LARGEST, SMALLEST = 1e15, 1e-12
Range = tuple[float, float]


@dataclass(frozen=True)
class Point:
    """Values are in the calibration's unit. The uncertainty is in per cent or in that unit, not both.

    `reading` is as found. `reading_as_left` is given only after an adjustment, and may stand alone.
    """

    reference: float
    reading: float | None = None
    expanded_uncertainty_pct: float | None = None
    coverage_factor: float = COVERAGE_FACTOR
    reading_as_left: float | None = None
    expanded_uncertainty: float | None = None


@dataclass(frozen=True)
class Deviation:
    """One point in per cent of its reference value, with the uncertainty brought to k = 2."""

    reference: float
    error_pct: float
    uncertainty_pct: float

    @property
    def total_pct(self) -> float:
        return round(abs(self.error_pct) + self.uncertainty_pct, 12)


@dataclass(frozen=True)
class Result:
    """`covers_used_range` is None where the used range is unknown or in a unit that cannot be compared."""

    deviations: list[Deviation]
    covers_used_range: bool | None

    @property
    def worst(self) -> Deviation:
        return max(self.deviations, key=lambda deviation: deviation.total_pct)

    @property
    def pct(self) -> float:
        return self.worst.total_pct

    @property
    def error_pct(self) -> float:
        """The largest error, with its sign."""
        return max((deviation.error_pct for deviation in self.deviations), key=abs)


def check_point(point: Point) -> None:
    for name, value in vars(point).items():
        if value is not None and not (
            math.isfinite(value) and (value == 0 or SMALLEST <= abs(value) <= LARGEST)
        ):
            raise Refused(_("This number is too large or too small."), field=name)
    if point.reading is None and point.reading_as_left is None:
        raise Refused(_("Give the instrument’s reading."), field="reading")
    stated = [u for u in (point.expanded_uncertainty_pct, point.expanded_uncertainty) if u is not None]
    if len(stated) != 1 or stated[0] <= 0:
        raise Refused(_("Give the point’s expanded uncertainty, above zero."), field="expanded_uncertainty")
    if not 1 <= point.coverage_factor <= LARGEST_COVERAGE_FACTOR:
        raise Refused(_("A coverage factor is between 1 and 15, and usually 2."), field="coverage_factor")


def deviation_of(point: Point, reading: float | None, unit: str) -> Deviation | None:
    """None at zero, where no percentage exists. °C and gauge pressure count from absolute zero."""
    base = abs(point.reference + units.offset_to_absolute(units.canonical(unit)))
    if reading is None or not base:
        return None
    stated = point.expanded_uncertainty_pct or (point.expanded_uncertainty or 0) / base * 100
    error = (reading - point.reference) / base * 100
    return Deviation(point.reference, round(error, 12), stated / point.coverage_factor * COVERAGE_FACTOR)


def result_of(points: Sequence[Point], unit: str, used: Range | None, *, as_left: bool) -> Result | None:
    """The largest |error| + uncertainty over the used range. None for fewer than two points above zero."""
    adjusted = as_left and any(point.reading_as_left is not None for point in points)
    readings = [(point, point.reading_as_left if adjusted else point.reading) for point in points]
    deviations = [found for point, reading in readings if (found := deviation_of(point, reading, unit))]
    references = {deviation.reference for deviation in deviations}
    if len(references) < 2:
        return None
    if used is None:
        return Result(deviations, None)
    # Between two points the error is known no better than at either, so the nearest ones outside count too.
    low = max((value for value in references if value <= used[0]), default=min(references))
    high = min((value for value in references if value >= used[1]), default=max(references))
    measured = [point.reference for point, reading in readings if reading is not None]
    covers = min(measured) <= used[0] and used[1] <= max(measured)
    counted = [deviation for deviation in deviations if low <= deviation.reference <= high]
    if covers and 0 < used[0] < low:
        lowest = [deviation for deviation in counted if deviation.reference == low]
        offsets = [reading for point, reading in readings if point.reference == 0 and reading]
        counted += [_towards_zero(above, offset, used[0]) for above in lowest for offset in offsets]
    return Result(counted, covers)


def _towards_zero(above: Deviation, offset: float, reference: float) -> Deviation:
    """An error at zero has no percentage, so it counts at `reference`, on a line to the point above."""
    remaining = offset * (1 - reference / above.reference)
    return Deviation(
        reference, round(above.error_pct + remaining / reference * 100, 12), above.uncertainty_pct
    )


def convert(value: float, unit: str, target: str) -> float | None:
    """None where the two units are not known to be of one kind."""
    unit, target = units.canonical(unit), units.canonical(target)
    if unit == target:
        return value
    if (factor := units.span_factor(unit, target)) is None:
        return None
    return round((value + units.offset_to_absolute(unit)) * factor - units.offset_to_absolute(target), 9)
