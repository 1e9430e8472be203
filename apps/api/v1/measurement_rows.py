"""The rows of a measurement: the case format's, as far as the pages offer them. Null is "not known yet"."""

from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.api.fields import Listing, Number, Prose, not_found
from apps.api.serializers import Row
from apps.calculation import limits, units
from apps.core.canonical import Document
from apps.core.fields import above_zero
from apps.measurements.checks import MOST_ROWS
from apps.measurements.choices import (
    AMOUNT_UNITS,
    EXACT,
    LONGEST_SYMBOL,
    STATED,
    check_symbol,
    factor_name,
    other_sources,
)
from apps.measurements.patterns import kind_of
from apps.measurements.wording import CALCULATION_FACTORS

MOST_AMOUNTS = 100_000


def _figure() -> Number:
    return Number(required=False, allow_null=True)


def _row_id() -> serializers.CharField:
    return serializers.CharField(max_length=100)


def _refusal(field: str, message: str) -> serializers.ValidationError:
    return serializers.ValidationError({field: message})


class StatedUncertaintySerializer(Row):
    name = serializers.CharField(required=False, max_length=500, help_text="Where the figure comes from.")
    pct = Number(required=False, validators=[above_zero])
    absolute = Number(required=False, validators=[above_zero])


class Measured(Row):
    id = _row_id()
    name = serializers.CharField(required=False, max_length=200)
    instrument = serializers.CharField(required=False, max_length=100, help_text="An instrument's `key`.")

    def validate_instrument(self, key: str) -> str:
        if key not in self.context["view"].instrument_keys:
            raise not_found()
        return key


class Independence(Row):
    correlated = serializers.BooleanField(required=False)
    independence_reason = Prose()


class Valued(Measured):
    value = _figure()
    uncertainty = Listing(child=StatedUncertaintySerializer(), required=False, min_length=1, max_length=1)

    def check_source(self, section: str, row: Document) -> None:
        offered = other_sources(section, kind_of(section, row), self.context["view"].stream)
        for name, source in (("uncertainty", STATED), ("exact", EXACT)):
            if row.get(name) and source not in offered:
                raise _refusal(name, _("Choose an instrument of this installation."))


class LineSerializer(Measured, Independence):
    from_log = serializers.BooleanField(required=False, help_text="It stands for the stream's deliveries.")
    amount = _figure()
    count = serializers.IntegerField(required=False, allow_null=True, min_value=1, max_value=limits.COUNT)
    amounts = Listing(child=Number(), required=False, allow_null=True, max_length=MOST_AMOUNTS)
    unit = serializers.ChoiceField(AMOUNT_UNITS, required=False)
    direction = serializers.ChoiceField(["in", "out"], required=False)

    def validate(self, row: Document) -> Document:
        if not row.get("from_log"):
            row.pop("from_log", None)
            if "unit" not in row:
                raise _refusal("unit", _("This field is required."))
        elif extra := row.keys() - {"id", "name", "from_log"}:
            raise _refusal(min(extra), _("The delivery log decides this."))
        return row


class StockSerializer(Measured, Independence):
    capacity = _figure()
    opening = Number(required=False)
    closing = Number(required=False)
    unit = serializers.ChoiceField(AMOUNT_UNITS)


class FactorSerializer(Valued):
    kind = serializers.ChoiceField([*units.FACTOR_UNITS, "other"], required=False)
    unit = serializers.CharField(required=False, max_length=30)
    exact = serializers.BooleanField(required=False, help_text="Only for the kind `other`.")
    power = Number(required=False)
    reference = Number(required=False)
    ambient = Number(required=False)
    applies_to = Listing(child=_row_id(), required=False, min_length=1, max_length=2 * MOST_ROWS)

    def validate(self, row: Document) -> Document:
        if (offered := units.FACTOR_UNITS.get(row.get("kind", ""))) and row.get("unit") not in offered:
            message = _("This kind of factor takes these units: %(units)s.")
            raise _refusal("unit", message % {"units": ", ".join(offered)})
        self.check_source("factors", row)
        return row


class InputSerializer(Valued, Independence):
    id = serializers.CharField(max_length=LONGEST_SYMBOL, validators=[check_symbol], help_text="Its symbol.")
    unit = serializers.CharField(required=False, max_length=30)
    exact = serializers.BooleanField(required=False)

    def validate(self, row: Document) -> Document:
        self.check_source("inputs", row)
        return row


class CorrelationSerializer(Row):
    between = Listing(child=_row_id(), min_length=2, max_length=2)
    r = _figure()
    reason = Prose()


class CalculationFactorSerializer(Valued):
    id = serializers.ChoiceField(list(CALCULATION_FACTORS))
    value = Number(min_value=0, help_text="An `ncv` is in TJ per unit of the quantity.")

    def validate(self, row: Document) -> Document:
        return {"name": factor_name(row["id"]), **row}
