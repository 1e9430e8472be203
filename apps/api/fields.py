"""Fields that take JSON as it is meant, and guess nothing."""

import math
import uuid
from collections.abc import Callable
from typing import Any

from django.db.models import Model, QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.api.errors import ERRORS, NOT_FOUND
from apps.core.errors import Refused
from apps.core.fields import plausible_year
from apps.core.forms import LONGEST_TEXT
from apps.evidence.allowed import check_upload


def not_found() -> serializers.ValidationError:
    """Answered with 404, whether the thing is another's or does not exist."""
    return serializers.ValidationError(ERRORS[404][1], code=NOT_FOUND)


class Number(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if type(data) not in (int, float) or not math.isfinite(number := super().to_internal_value(data)):
            self.fail("invalid")
        return number


class Day(serializers.DateField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.validators.append(plausible_year)


class Prose(serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_length": LONGEST_TEXT, "allow_blank": True, "required": False, **options})


class Listing(serializers.ListField):
    """It counts the entries before it reads them."""

    def to_internal_value(self, data: Any) -> list[Any]:
        if isinstance(data, list) and len(data) > self.max_length:
            self.fail("max_length", max_length=self.max_length)
        return super().to_internal_value(data)


class Upload(serializers.FileField):
    def to_internal_value(self, data: Any) -> Any:
        upload = super().to_internal_value(data)
        try:
            check_upload(upload)
        except Refused as refusal:
            raise serializers.ValidationError(refusal.message) from refusal
        return upload


@extend_schema_field(OpenApiTypes.OBJECT)
class Json(serializers.ReadOnlyField):
    pass


class Related(serializers.UUIDField):
    """The id of one of the records that `among(view)` gives."""

    def __init__(self, among: Callable[[Any], QuerySet[Any]], **options: Any) -> None:
        self.among = among
        self.found: dict[uuid.UUID, Model | None] = {}
        super().__init__(**options)

    def get_attribute(self, instance: Any) -> uuid.UUID | None:
        return getattr(instance, f"{self.source}_id")

    def to_internal_value(self, data: Any) -> Model:
        pk = super().to_internal_value(data)
        if pk not in self.found:
            self.found[pk] = self.among(self.context["view"]).filter(pk=pk).first()
        if (record := self.found[pk]) is None:
            raise not_found()
        return record
