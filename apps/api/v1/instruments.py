from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Records
from apps.api.errors import in_row
from apps.api.fields import Json, Listing, Number
from apps.api.filters import by_choice, by_flag, by_text
from apps.api.serializers import RecordSerializer, Row
from apps.calculation import limits
from apps.calibrations.actions import choose_route
from apps.calibrations.evidence import gaps_of, missing_purposes, obstacles_of
from apps.calibrations.routes import Route
from apps.calibrations.standing import standing_of
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.instruments import actions
from apps.instruments.checklist import STATUSES, Answer, check_answer
from apps.instruments.components import DISTRIBUTIONS, MOST_READINGS, SIZES, Component, check_component
from apps.instruments.kinds import Kind
from apps.instruments.models import ANY_SIZE, Basis, Controller, Instrument


def _figure() -> Number:
    return Number(required=False, allow_null=True, validators=ANY_SIZE)


def _words(longest: int) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest)


class ComponentSerializer(Row):
    name = serializers.CharField(max_length=200)
    size = serializers.ChoiceField(list(SIZES), required=False)
    value = _figure()
    full_scale = _figure()
    readings = Listing(child=Number(), required=False, allow_null=True, max_length=MOST_READINGS)
    readings_of = serializers.ChoiceField(["mean", "single"], required=False)
    distribution = serializers.ChoiceField(list(DISTRIBUTIONS), required=False)
    k = Number(required=False)
    in_service_factor = Number(required=False)
    source = _words(500)

    def validate(self, row: Document) -> Document:
        return asdict(Component(**row))


class ChecklistAnswerSerializer(Row):
    code = _words(60)
    name = _words(200)
    unit = _words(20)
    specified_min = _figure()
    specified_max = _figure()
    used_min = _figure()
    used_max = _figure()
    answer = serializers.ChoiceField(list(STATUSES), required=False, allow_blank=True)
    note = _words(500)

    def validate(self, row: Document) -> Document:
        return asdict(Answer(**row))


class InstrumentSerializer(RecordSerializer):
    writable = (
        *("tag", "name", "kind", "medium", "clamp_on", "make", "serial_number", "location", "installed_date"),
        *("unit", "range_min", "range_max", "used_min", "used_max", "controlled_by", "partner_name", "basis"),
        *("legal_control", "verified_until_date", "accuracy_class", "national_factor"),
        *("scale_interval", "gross_load", "tare_load", "legal_mpes_pct", "legal_mpe_pct", "legal_reference"),
        *("limit_confirmed", "mpe_factor", "mpe_factor_reason", "specified_pct", "specified_in_service"),
        *("environment", "drift_pct", "drift_reason", "adjustment_factor", "adjustment_reason"),
        *("calibratable", "alternative_controls", "interval_months", "interval_source"),
        *("maintenance_months", "life_years", "conditions_source", "expert_reason", "quality_procedure"),
        *("checklist", "components", "starting_basis"),
    )
    shown = ("key", "successor", "archived_at")

    checklist = Listing(child=ChecklistAnswerSerializer(), required=False, max_length=limits.COMPONENTS)
    components = Listing(child=ComponentSerializer(), required=False, max_length=limits.COMPONENTS)

    class Meta:
        model = Instrument


class RouteSerializer(serializers.Serializer):
    basis = serializers.ChoiceField(Basis.choices)
    code = serializers.CharField()
    admissible = serializers.BooleanField()
    result = Json(allow_null=True, help_text="As an instrument in a case's result. Null without a figure.")
    problems = serializers.SerializerMethodField()
    missing_evidence = serializers.SerializerMethodField(
        help_text="The `purpose` of each file that it lacks."
    )
    checklist = serializers.SerializerMethodField(help_text="Each question with its `code` and `status`.")

    def get_problems(self, route: Route) -> list[str]:
        return [problem.message for problem in (*obstacles_of(route), *gaps_of(route, files_needed=False))]

    def get_missing_evidence(self, route: Route) -> list[str]:
        return missing_purposes(route)

    def get_checklist(self, route: Route) -> list[Document]:
        return route.checklist if route.needs_steps else []


class Instruments(Records):
    """An instrument keeps the answers for every route. `basis` chooses one, which must have its figure."""

    tag = "Instruments"
    serializer_class = InstrumentSerializer
    filters = {
        "q": by_text("tag__icontains"),
        "key": by_text(),
        "serial_number": by_text(),
        "kind": by_choice(Kind.choices),
        "basis": by_choice(Basis.choices),
        "controlled_by": by_choice(Controller.choices),
        "active": by_flag("archived_at__isnull"),
    }

    def save(self, record: Instrument, values: Document) -> None:
        stored = self.get_object() if self.detail else self.blank()
        _check_changes(record, stored)
        _check_rows(record, values)
        basis, record.basis = record.basis, stored.basis
        actions.save_instrument(instrument=record, by=self.request.user)
        if basis != record.basis:
            choose_route(instrument=record, basis=basis, by=self.request.user)

    @extend_schema(responses=RouteSerializer(many=True))
    @action(detail=True, pagination_class=None)
    def routes(self, request: Request, **_path: Any) -> Response:
        """Every route with its figure, and what stands in its way today."""
        standing = standing_of(self.get_object())
        return Response(RouteSerializer(map(standing.route, Basis.values), many=True).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def archive(self, request: Request, **_path: Any) -> Response:
        instrument = self.get_object()
        actions.set_instrument_archived(instrument=instrument, archived=True, by=request.user)
        return self.show(instrument)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def restore(self, request: Request, **_path: Any) -> Response:
        instrument = self.get_object()
        actions.set_instrument_archived(instrument=instrument, archived=False, by=request.user)
        return self.show(instrument)


def _check_changes(instrument: Instrument, stored: Instrument) -> None:
    """Only changes are judged, so that what an import left can be sent back."""
    for name in instrument.needed:
        was_lacking = stored.asks(name) and not getattr(stored, name)
        if instrument.asks(name) and not getattr(instrument, name) and not was_lacking:
            raise Refused(_("This field is required."), field=name)
    if instrument.accuracy_class not in ("", stored.accuracy_class, *instrument.fitting_classes):
        raise Refused(_("This is no accuracy class of such an instrument."), field="accuracy_class")


def _check_rows(instrument: Instrument, values: Document) -> None:
    """The action checks them too, but its refusal cannot name the row."""
    for index, row in enumerate(values.get("components", ())):
        with in_row("components", index):
            check_component(Component(**row), instrument)
    for index, row in enumerate(values.get("checklist", ())):
        with in_row("checklist", index):
            check_answer(Answer(**row))
