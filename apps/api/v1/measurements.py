from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import InstallationEndpoint
from apps.api.fields import Listing
from apps.api.serializers import RecordSerializer
from apps.api.v1 import measurement_rows as rows
from apps.core.errors import Refused
from apps.measurements import actions
from apps.measurements.checks import MOST_ROWS, Invalid, Problem
from apps.measurements.choices import AMOUNT_UNITS, RATE_UNITS, method_of, missing_factors, quantity_units
from apps.measurements.models import SECTIONS, EmissionData, Measurement
from apps.measurements.patterns import patterns_for


def _rows_of(row: type[serializers.Serializer]) -> Listing:
    return Listing(child=row(), required=False, max_length=MOST_ROWS)


class MeasurementSerializer(RecordSerializer):
    writable = ("pattern", "unit", "lines", "stocks", "factors", "formula", "inputs", "correlations")

    unit = serializers.ChoiceField([*AMOUNT_UNITS, *RATE_UNITS])
    lines = _rows_of(rows.LineSerializer)
    stocks = _rows_of(rows.StockSerializer)
    factors = _rows_of(rows.FactorSerializer)
    inputs = _rows_of(rows.InputSerializer)
    correlations = _rows_of(rows.CorrelationSerializer)

    class Meta:
        model = Measurement


class EmissionsSerializer(RecordSerializer):
    writable = ("fuel", "emissions_t", "factors", "per_unit")

    factors = _rows_of(rows.CalculationFactorSerializer)

    class Meta:
        model = EmissionData


class StreamPart(InstallationEndpoint):
    # A record of which a stream has one, and which is replaced as a whole.
    tag = "Streams"
    operator_only = True

    def save(self, record: Any) -> None:
        raise NotImplementedError

    def admit(self) -> None:
        super().admit()
        self.stream = get_object_or_404(self.installation.streams, pk=self.kwargs["stream_id"])

    @cached_property
    def instrument_keys(self) -> set[str]:
        return set(self.installation.instruments.values_list("key", flat=True))

    def retrieve(self, request: Request, **_path: Any) -> Response:
        return self.show(get_object_or_404(self.serializer_class.Meta.model, stream=self.stream))

    def update(self, request: Request, **_path: Any) -> Response:
        model, values = self.serializer_class.Meta.model, self.given(self.serializer_class)
        revision = values.pop("revision", None)
        record = model(installation=self.installation, stream=self.stream, **values)
        # With no revision it counts as a first save, which the action refuses if another came before.
        if revision is not None and (stored := model.objects.filter(stream=self.stream).first()):
            record.pk, record.created_at, record.revision = stored.pk, stored.created_at, revision
            record._state.adding = False
        self.save(record)
        return self.show(record)


class Measurements(StreamPart):
    """How the quantity is measured: by lines, stocks and factors, or by a formula with its inputs."""

    serializer_class = MeasurementSerializer

    def save(self, record: Measurement) -> None:
        # An imported measurement may keep a pattern that is not on offer.
        stored = Measurement.objects.filter(stream=self.stream).values_list("pattern", flat=True)
        if record.pattern not in (*patterns_for(self.stream), *stored):
            raise Refused(_("Choose a pattern from the list."), field="pattern")
        if record.unit not in quantity_units(self.stream):
            raise Refused(_("Choose one of the answers."), field="unit")
        used = (*record.sections, "formula") if record.is_formula else record.sections
        for name in (*SECTIONS, "formula"):
            if getattr(record, name) and name not in used:
                raise Refused(_("This pattern has no such field."), field=name)
        actions.save_measurement(measurement=record, by=self.request.user)


class Emissions(StreamPart):
    """The calculation factors or stated emissions. Factors are per unit of the measurement's quantity."""

    serializer_class = EmissionsSerializer

    def save(self, record: EmissionData) -> None:
        given = [factor["id"] for factor in record.factors]
        if missing := missing_factors(method_of(given), given):
            raise Refused(_("These factors also need %(factor)s.") % {"factor": missing[0]}, field="factors")
        try:
            actions.save_emissions(emissions=record, by=self.request.user)
        except Invalid as invalid:
            raise Invalid([_as_in_the_body(problem) for problem in invalid.problems]) from invalid


def _as_in_the_body(problem: Problem) -> Problem:
    is_factor = problem.place[:1] == ("calculation_factors",)
    return Problem(("factors", *problem.place[1:]), problem.message) if is_factor else problem
