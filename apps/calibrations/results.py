"""What calibrations show an instrument's uncertainty to have been in service."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from apps.calculation import assess_instrument
from apps.calibrations.models import Calibration
from apps.core.canonical import Document
from apps.instruments.models import Instrument


@dataclass(frozen=True)
class PeriodResult:
    """The worst result that speaks for a period. `stage` is "as-found" or "as-left"."""

    calibration: Calibration
    stage: str
    result_pct: float
    in_service_pct: float
    covers_used_range: bool | None


def in_service(instrument: Instrument, result_pct: float) -> Document:
    """The engine's row: with the operator's factor, else its drift, else the rulebook's factor."""
    basis = {
        "basis": "calibration",
        "expanded_pct": result_pct,
        "adjustment_factor": instrument.adjustment_factor,
    }
    document = {
        "uncertainty": basis,
        "drift_pct": instrument.drift_pct,
        "environment": instrument.environment,
    }
    return assess_instrument(instrument.installation.rulebook, document)


def in_service_pct(instrument: Instrument, result_pct: float) -> float:
    return in_service(instrument, result_pct)["uncertainty_pct"]


def result_for_period(
    instrument: Instrument,
    first: datetime.date,
    last: datetime.date,
    calibrations: Iterable[Calibration] | None = None,
) -> PeriodResult | None:
    """As left by each calibration in force during the period, and as found by each that ends a part of it.

    Pass the instrument's `calibrations` to save the query.
    """
    rows = instrument.calibrations.counting() if calibrations is None else calibrations
    history = sorted(
        (c for c in rows if c.counts and not c.withdrawn_at), key=lambda c: (c.date, c.created_at)
    )
    before = [c for c in history if c.date <= first][-1:]
    during = [c for c in history if first < c.date <= last]
    after = [c for c in history if c.date > last][:1]
    staged = [(c, "as-left", c.as_left) for c in before + during]
    staged += [(c, "as-found", c.as_found) for c in during + after]
    results = [
        PeriodResult(
            calibration, stage, result.pct, in_service_pct(instrument, result.pct), result.covers_used_range
        )
        for calibration, stage, result in staged
        if result
    ]
    return max(results, key=lambda result: result.result_pct, default=None)
