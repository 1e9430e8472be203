from decimal import ROUND_DOWN, Context
from typing import Any

from django import template

from apps.core.documents import Documents
from apps.core.formatting import JUDGED_DIGITS
from apps.insights.histogram import histogram

register = template.Library()

register.filter(histogram)


@register.inclusion_tag("insights/section.html")
def insights_section(documents: Documents, key: str) -> dict[str, Any]:
    return {
        "outlook": documents.dossier.get("insights", {}).get(key),
        "figures": documents.stream_figures[key],
    }


@register.filter
def rounded_down(value: float) -> float:
    """A figure to beat must not be rounded up."""
    return float(Context(prec=3, rounding=ROUND_DOWN).create_decimal(f"{value:.{JUDGED_DIGITS}g}"))
