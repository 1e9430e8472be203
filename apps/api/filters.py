"""Query parameters of lists. Without a `lookup`, a parameter's name is that of the field to match."""

from typing import Any

from rest_framework import serializers


def by_id(lookup: str = "") -> serializers.Field:
    return serializers.UUIDField(required=False, source=lookup or None)


def by_text(lookup: str = "") -> serializers.Field:
    return serializers.CharField(required=False, max_length=200, source=lookup or None)


def by_choice(choices: Any, lookup: str = "") -> serializers.Field:
    return serializers.ChoiceField(choices, required=False, source=lookup or None)


def by_flag(lookup: str = "") -> serializers.Field:
    return serializers.BooleanField(required=False, source=lookup or None)


def by_date(lookup: str) -> serializers.Field:
    return serializers.DateField(required=False, source=lookup)


def by_year() -> serializers.Field:
    return serializers.IntegerField(required=False, min_value=0, max_value=9999)
