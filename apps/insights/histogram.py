"""The geometry of the Monte Carlo chart, whose axis is the deviation from the quantity in per cent."""

from dataclasses import dataclass
from itertools import pairwise

from apps.core.canonical import Document
from apps.core.formatting import format_percent

WIDTH, MARGIN, TOP, BASE = 640, 40, 26, 176


@dataclass(frozen=True)
class Bar:
    x: float
    y: float
    width: float
    height: float
    is_within_interval: bool


@dataclass(frozen=True)
class Mark:
    x: float
    label: str


@dataclass(frozen=True)
class Histogram:
    bars: list[Bar]
    ticks: list[Mark]
    thresholds: list[Mark]


def histogram(figures: Document) -> Histogram:
    check, quantity = figures["monte_carlo"], figures["quantity"]
    edges, counts = check["histogram"]["edges"], check["histogram"]["counts"]
    threshold = figures["threshold_required_pct"]

    def deviation(value: float) -> float:
        return (value - quantity) / abs(quantity) * 100

    reach = max(abs(deviation(edges[0])), abs(deviation(edges[-1])), 1.1 * (threshold or 0)) or 1

    def x_of(pct: float) -> float:
        return round(WIDTH / 2 + pct / reach * (WIDTH / 2 - MARGIN), 2)

    bars = []
    for (left, right), count in zip(pairwise(edges), counts, strict=True):
        height = round((BASE - TOP) * count / (max(counts) or 1), 2)
        x = x_of(deviation(left))
        within = check["low"] <= (left + right) / 2 <= check["high"]
        bars.append(Bar(x, round(BASE - height, 2), round(x_of(deviation(right)) - x, 2), height, within))
    step = float(f"{reach / 2.5:.1g}")
    ticks = [n * step for n in range(-3, 4) if abs(n * step) <= reach]
    limits = [-threshold, threshold] if threshold else []
    return Histogram(
        bars, *([Mark(x_of(pct), format_percent(pct)) for pct in marks] for marks in (ticks, limits))
    )
