"""The chart of what contributes most, and its table."""

from typing import Any

from django.utils.translation import ngettext

from apps.calculation.gum.variables import COVERAGE_FACTOR
from apps.core.canonical import Document

MOST_BARS = 8
WIDTH, ROW_HEIGHT, LABEL_WIDTH = 320, 36, 255
_WIDEST_LETTERS = "MWmwЖМФШЩЮжмфшщю@%—"


def budget_of(figures: Document) -> dict[str, Any] | None:
    names = {term["id"]: term["name"] for term in figures["terms"]}
    rows = [
        {
            "name": row["name"],
            "members": ", ".join(names[key] for key in row["members"] if names[key] != row["name"]),
            "pct": COVERAGE_FACTOR * row["standard_uncertainty"] / abs(figures["quantity"]) * 100,
            "share": round(row["share_pct"], 1),
            "length": _length(row["share_pct"]),
        }
        for row in figures["budget"]
    ]
    if not rows:
        return None
    shown = [(row["name"], row["share"]) for row in rows]
    if len(shown) > MOST_BARS:
        rest = [share for _name, share in shown[MOST_BARS - 1 :]]
        others = ngettext("%(count)s other", "%(count)s others", len(rest)) % {"count": len(rest)}
        shown[MOST_BARS - 1 :] = [(others, sum(rest))]
    # Coordinates are text, which no language's decimal comma can reach.
    bars = [
        {
            "label": _shortened(name),
            "share": round(share, 1),
            "top": str(index * ROW_HEIGHT),
            "length": _length(share),
        }
        for index, (name, share) in enumerate(shown)
    ]
    return {"rows": rows, "bars": bars, "width": str(WIDTH), "height": str(len(bars) * ROW_HEIGHT)}


def _shortened(name: str) -> str:
    """SVG text does not wrap, so its width is estimated, on the generous side, to keep clear of the share."""
    width = 0.0
    for index, letter in enumerate(name):
        width += 13 if letter in _WIDEST_LETTERS else 10 if letter.isupper() else 7.3
        if width > LABEL_WIDTH:
            return name[:index].rstrip() + "…"
    return name


def _length(share: float) -> str:
    """Stated correlations can take a share below zero or past the whole."""
    return f"{WIDTH * min(max(share, 0), 100) / 100:.1f}"
