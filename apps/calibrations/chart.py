"""The geometry of the chart of an instrument's errors over time."""

import datetime
from collections.abc import Sequence
from typing import Any

from apps.calibrations.models import Calibration

WIDTH, HEIGHT = 640, 280
LEFT, RIGHT, TOP, BOTTOM = 70, 620, 14, 246
INSET, LABEL_WIDTH, AS_LEFT_SHIFT = 44, 92, 10


def error_chart(calibrations: Sequence[Calibration], limit_pct: float | None) -> dict[str, Any] | None:
    """The worst point of each calibration, with its uncertainty. Coordinates are whole numbers."""
    staged = [
        (calibration.date, is_as_left, result.worst)
        for calibration in sorted(calibrations, key=lambda calibration: calibration.date)
        for is_as_left, result in (
            (False, calibration.as_found),
            (True, calibration.was_adjusted and calibration.as_left),
        )
        if result
    ]
    if not staged:
        return None
    first, days = staged[0][0], (staged[-1][0] - staged[0][0]).days
    widest = max(worst.total_pct for _date, _is_as_left, worst in staged)
    reach = 1.15 * max(limit_pct or 0, widest)

    def x(date: datetime.date) -> int:
        return round(
            LEFT + INSET + (RIGHT - LEFT - 2 * INSET) * ((date - first).days / days if days else 0.5)
        )

    def y(pct: float) -> int:
        return round((TOP + BOTTOM) / 2 - pct / reach * (BOTTOM - TOP) / 2)

    dates: list[dict[str, Any]] = []
    for date, _is_as_left, _worst in staged:
        if not dates or x(date) - dates[-1]["x"] >= LABEL_WIDTH:
            dates.append({"x": x(date), "date": date})
    edge = limit_pct or widest
    return {
        **{"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "dates": dates},
        "levels": [
            {"y": y(pct), "pct": pct, "is_limit": bool(pct and limit_pct)} for pct in (edge, 0, -edge)
        ],
        "marks": [
            {
                "x": x(date) + AS_LEFT_SHIFT * is_as_left,
                "y": y(worst.error_pct),
                "top": y(worst.error_pct + worst.uncertainty_pct),
                "bottom": y(worst.error_pct - worst.uncertainty_pct),
                "is_as_left": is_as_left,
            }
            for date, is_as_left, worst in staged
        ],
    }
