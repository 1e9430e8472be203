"""The components of a full assessment, as standard uncertainties."""

import math
from collections.abc import Sequence
from typing import Any

from .case import Component
from .faults import Location, refusal
from .gum.statistics import describe
from .gum.variables import COVERAGE_FACTOR, HALF_WIDTH_DIVISORS, Effect


def evaluate_components(
    components: Sequence[Component], at: Location, *, shifted_scale: bool = False
) -> tuple[list[Effect], list[dict[str, Any]]]:
    """Each component's effect, and its row for the result.

    On a `shifted_scale` (°C, gauge pressure) the spread of readings is no percentage, and stays absolute.
    """
    rows = [_row(component, (*at, index), shifted_scale) for index, component in enumerate(components)]
    effects = [
        Effect(
            row["distribution"] if row["distribution"] in HALF_WIDTH_DIVISORS else "normal",
            relative=row["standard_uncertainty"] / 100 if row["relative"] else 0.0,
            absolute=0.0 if row["relative"] else row["standard_uncertainty"],
        )
        for row in rows
    ]
    return effects, rows


def _row(component: Component, at: Location, shifted_scale: bool) -> dict[str, Any]:
    row: dict[str, Any] = {
        "name": component.name,
        "distribution": component.distribution,
        "divisor": HALF_WIDTH_DIVISORS.get(component.distribution, component.k),
        "in_service_factor": component.in_service_factor,
    }
    if component.pct is not None:
        row |= {"kind": "pct", "relative": True, "value": component.pct}
    elif component.readings is not None:
        row |= _type_a(component.readings, component.readings_of, at, shifted_scale)
    elif component.full_scale_pct is not None and component.full_scale is not None:
        row |= {
            "kind": "full-scale",
            "relative": False,
            "value": component.full_scale_pct * component.full_scale / 100,
            "full_scale_pct": component.full_scale_pct,
            "full_scale": component.full_scale,
        }
    else:
        row |= {"kind": "absolute", "relative": False, "value": component.absolute}
    row["standard_uncertainty"] = row["value"] * component.in_service_factor / row["divisor"]
    if not math.isfinite(row["standard_uncertainty"]):
        raise refusal(at, "out-of-range")
    return row


def _type_a(readings: list[float], of: str, at: Location, shifted_scale: bool) -> dict[str, Any]:
    series = describe(readings)
    if series.mean == 0 and not shifted_scale:
        raise refusal((*at, "readings"), "readings-mean-zero")
    spread = series.standard_deviation / (math.sqrt(series.count) if of == "mean" else 1)
    expanded = spread * max(series.student_t, COVERAGE_FACTOR)
    return {
        "kind": "readings",
        "relative": not shifted_scale,
        "value": expanded if shifted_scale else expanded / abs(series.mean) * 100,
        "distribution": "normal",
        "divisor": COVERAGE_FACTOR,
        "readings_of": of,
        "count": series.count,
        "mean": series.mean,
        "standard_deviation": series.standard_deviation,
        "student_t": series.student_t,
    }
