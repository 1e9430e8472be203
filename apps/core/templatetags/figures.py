"""Filters for figures, dates and the engine's codes. Built in: no template needs to load them."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.translation import gettext

from apps.calculation.rulebooks import rulebook
from apps.core import findings, formatting, vocabulary

register = template.Library()

register.filter("category", vocabulary.category_name)
register.filter("route", vocabulary.route_name)
register.filter("day", formatting.format_date)
register.filter("instant", formatting.format_instant)
register.filter("finding_text", findings.finding_text)
register.filter("tier", vocabulary.tier_name)
register.filter("unit", vocabulary.unit_sign)


@register.filter
def number(value: Any, digits: int = 6) -> str:
    return formatting.format_number(None if value == "" else value, digits)


@register.filter
def percent(value: Any, limit: float | None = None) -> str:
    """A percentage that rounding keeps clear of every tier's threshold, and of `limit`."""
    return formatting.format_percent(None if value == "" else value, [limit or None])


@register.filter
def verdict(code: str) -> vocabulary.Status:
    return vocabulary.VERDICTS[code]


@register.filter
def severity(code: str) -> vocabulary.Status:
    return vocabulary.SEVERITIES[code]


@register.filter
def translated(text: str) -> str:
    """For the rulebooks' English text. Never for users' text."""
    return gettext(text) if text else ""


@register.filter
def get(mapping: Mapping[Any, Any] | None, key: Any) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def cite(rulebook_id: str, topic: str) -> str:
    """The article or section on a topic, as that rulebook numbers it."""
    return gettext(rulebook(rulebook_id).reference(topic))
