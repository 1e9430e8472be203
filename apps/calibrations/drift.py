"""What an instrument's calibrations say about it over time."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from apps.calculation.gum.statistics import describe
from apps.calibrations.models import Calibration
from apps.calibrations.points import convert

FEWEST_CALIBRATIONS = 3
DAYS_A_YEAR = 365.25
# Two calibrations test the same point where their reference values differ by no more than this share.
SAME_POINT = 0.1
# An interval is suggested only this far beyond the longest that was observed.
FURTHEST_EXTRAPOLATION = 2


@dataclass(frozen=True)
class Period:
    """From one calibration as left to the next as found, at the point that moved most."""

    years: float
    change_pct: float
    uncertainty_pct: float
    growth: float


@dataclass(frozen=True)
class Drift:
    """`interval_months` is None without a limit, and 0 where the limit is already used up."""

    per_year_pct: float
    uncertainty_pct: float
    periods: int
    for_months: int
    adjustment_factor: float
    interval_months: int | None


def drift_of(
    calibrations: Sequence[Calibration], months: int | None, limit_pct: float | None
) -> Drift | None:
    """None with too little history. `months` is the interval in use, and `limit_pct` the figure claimed."""
    ordered = sorted((c for c in calibrations if c.counts and not c.withdrawn_at), key=lambda c: c.date)
    periods = [period for pair in pairwise(ordered) if (period := _period(*pair))]
    if len(periods) < FEWEST_CALIBRATIONS - 1 or not (latest := ordered[-1].as_left):
        return None
    rates = describe([period.change_pct / period.years for period in periods])
    scatter = rates.student_t * rates.standard_deviation / math.sqrt(rates.count)
    laboratory = math.hypot(*(period.uncertainty_pct / period.years for period in periods)) / rates.count
    uncertainty = max(scatter, laboratory)
    fastest, longest = rates.mean + uncertainty, max(period.years for period in periods)
    months = months or max(1, round(longest * 12))
    factor = max(1 + fastest * months / 12 / latest.pct, *(period.growth for period in periods))
    interval = None
    if limit_pct is not None:
        years = min((limit_pct - latest.pct) / fastest, FURTHEST_EXTRAPOLATION * longest)
        interval = max(0, math.floor(years * 12))
    return Drift(rates.mean, uncertainty, len(periods), months, math.ceil(factor * 10) / 10, interval)


def _period(earlier: Calibration, later: Calibration) -> Period | None:
    left, found = earlier.as_left, later.as_found
    years = _years(earlier.date, later.date)
    if not (left and found and years):
        return None
    changes = []
    for before in left.deviations:
        reference = convert(before.reference, earlier.shown_unit, later.shown_unit)
        if reference is None:
            return None
        distance, _index, after = min(
            (abs(d.reference - reference), i, d) for i, d in enumerate(found.deviations)
        )
        if distance <= SAME_POINT * abs(reference):
            uncertainty = math.hypot(before.uncertainty_pct, after.uncertainty_pct)
            changes.append((abs(after.error_pct - before.error_pct), uncertainty))
    return Period(years, *max(changes), found.pct / left.pct) if changes else None


def _years(start: datetime.date, end: datetime.date) -> float:
    return (end - start).days / DAYS_A_YEAR
