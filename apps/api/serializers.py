"""What the resources' serializers share. They check shapes; the rules are the actions'."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail

from apps.api.fields import Day, Number, Prose
from apps.calculation import limits
from apps.core.canonical import Document
from apps.jobs.models import Job


class Strict(serializers.Serializer):
    # A misspelt field is refused: left out in silence, it could change a verdict.

    def to_internal_value(self, data: Any) -> Document:
        if isinstance(data, Mapping):
            unknown = islice((name for name in data if name not in self.fields), limits.FAULTS_REPORTED)
            faults = {name[:100]: [ErrorDetail(_("There is no such field."), "unknown")] for name in unknown}
            for name in self.always_required():
                if name not in data:
                    faults[name] = [ErrorDetail(_("This field is required."), "required")]
            if faults:
                raise serializers.ValidationError(faults)
        return super().to_internal_value(data)

    def always_required(self) -> list[str]:
        return []


class Row(Strict):
    # An entry of a list that is stored as JSON. Even a PATCH gives it whole.

    def always_required(self) -> list[str]:
        return [name for name, field in self.fields.items() if field.required]

    def to_representation(self, instance: Document) -> Document:
        return instance


class RecordSerializer(Strict, serializers.ModelSerializer):
    # A request can set only what `writable` names, and what `fixed` names only at first.
    shown: tuple[str, ...] = ()
    writable: tuple[str, ...] = ()
    fixed: tuple[str, ...] = ()

    revision = serializers.IntegerField(
        min_value=0,
        max_value=2**31 - 1,
        required=False,
        help_text="To change a record, the one that you read.",
    )

    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        models.FloatField: Number,
        models.DateField: Day,
    }

    def get_field_names(self, declared_fields: Any, info: Any) -> list[str]:
        return ["id", "revision", "created_at", *self.fixed, *self.writable, *self.shown]

    def get_extra_kwargs(self) -> dict[str, Document]:
        return {name: {"read_only": True} for name in self.shown}

    def build_standard_field(self, field_name: str, model_field: Any) -> tuple[type, Document]:
        kind, options = super().build_standard_field(field_name, model_field)
        if isinstance(model_field, models.TextField):
            return Prose, {**options, "required": not model_field.blank, "allow_blank": model_field.blank}
        return kind, options

    # Uniqueness is the actions' to judge, under the installation's lock.
    def get_uniqueness_extra_kwargs(self, _names: Any, _declared: Any, extra: Document) -> tuple[Any, Any]:
        return extra, {}

    def get_validators(self) -> list[Any]:
        return []

    def always_required(self) -> list[str]:
        return ["revision"] if self.partial else []

    def validate(self, attrs: Document) -> Document:
        if self.partial:
            for name in self.fixed:
                if name in attrs and attrs[name] != getattr(self.instance, name):
                    raise serializers.ValidationError({name: _("This cannot be changed.")})
        return attrs


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = read_only_fields = ("id", "status", "progress_pct", "error", "created_at")
