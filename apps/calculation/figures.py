"""Rounding, for comparisons and for sentences. Results themselves are never rounded."""

import math


def judged(value: float) -> float:
    """To 9 significant digits, so that floating-point noise cannot decide a comparison with a legal limit."""
    return float(f"{value:.9g}")


def for_sentence(value: float) -> float | int:
    """Four significant digits, and all before the point. A figure of up to six digits stays as it is."""
    if not math.isfinite(value):
        raise OverflowError
    rounded = float(f"{value:.6g}")
    if rounded != judged(value) or abs(value) >= 1e6:
        rounded = float(round(value)) if 1e3 <= abs(value) < 1e15 else float(f"{value:.4g}")
    return int(rounded) if rounded.is_integer() and abs(rounded) < 1e15 else rounded
