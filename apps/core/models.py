import json
import uuid
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from django.db import models
from django.utils import timezone

from apps.core import fields
from apps.core.canonical import canonical_json
from apps.core.errors import Text


class Record(models.Model):
    """Something that people edit. `revision` lets a save notice that another came first."""

    # Fields that apply only after certain answers, as a form's `show_when`. Pages and the API follow it.
    asked_when: ClassVar[Mapping[str, Mapping[str, Sequence[Any]]]] = {}

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    revision = models.PositiveIntegerField(default=0, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True

    def validate_constraints(self, exclude: Any = None) -> None:
        """Left to the actions, which name the field and the cause. A form would show a constraint's name."""

    def asks(self, name: str) -> bool:
        conditions = self.asked_when.get(name, {})
        return all(
            self.asks(other) and getattr(self, other) in values for other, values in conditions.items()
        )


class Permanent(models.Model):
    """A row that the database refuses to delete, or to change outside `changeable_fields`."""

    changeable_fields: ClassVar[tuple[str, ...]] = ()

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True


class NumberField(models.FloatField):
    """A figure whose form field takes either decimal sign and shows `unit` beside it."""

    def __init__(self, *args: Any, unit: Text = "", **kwargs: Any) -> None:
        self.unit = unit
        super().__init__(*args, **kwargs)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(**{"form_class": fields.NumberField, "unit": self.unit, **kwargs})


class DocumentField(models.Field):
    """JSON kept as canonical text. PostgreSQL's jsonb respells numbers, which would change a hash."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *args: Any) -> Any:
        return None if value is None else json.loads(value)

    def to_python(self, value: Any) -> Any:
        return json.loads(value) if isinstance(value, str) else value

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else canonical_json(value)

    def value_to_string(self, obj: models.Model) -> Any:
        return self.get_prep_value(self.value_from_object(obj))
