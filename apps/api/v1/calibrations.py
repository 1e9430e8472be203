from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import Records
from apps.api.errors import in_row
from apps.api.fields import Listing, Number, Related
from apps.api.filters import by_date, by_flag, by_id, by_text
from apps.api.serializers import RecordSerializer, Row, Strict
from apps.calibrations import actions
from apps.calibrations.models import Calibration
from apps.calibrations.points import check_point
from apps.core.canonical import Document


class PointSerializer(Row):
    reference = Number()
    reading = Number(required=False, help_text="As found.")
    reading_as_left = Number(required=False, help_text="After an adjustment.")
    expanded_uncertainty_pct = Number(required=False)
    expanded_uncertainty = Number(required=False, help_text="In the unit, in place of the percentage.")
    coverage_factor = Number(required=False)


class CalibrationSerializer(RecordSerializer):
    fixed = ("instrument",)
    writable = (
        *("date", "due_date", "is_check", "laboratory", "competence", "accreditation", "suitability"),
        *("certificate", "unit", "points"),
    )
    shown = ("counts", "as_found_pct", "as_left_pct", "withdrawn_at", "withdrawal_reason")

    instrument = Related(lambda view: view.installation.instruments.all())
    points = Listing(child=PointSerializer(), required=False, max_length=actions.MOST_POINTS)
    as_found_pct = Number(source="as_found.pct", read_only=True, allow_null=True)
    as_left_pct = Number(source="as_left.pct", read_only=True, allow_null=True)

    class Meta:
        model = Calibration


class WithdrawalSerializer(Strict):
    reason = serializers.CharField(max_length=300)


class Calibrations(Records):
    """A calibration or a check. Its certificate is evidence with the purpose `certificate`."""

    tag = "Calibrations"
    serializer_class = CalibrationSerializer
    related = ("instrument",)
    filters = {
        "instrument": by_id(),
        "certificate": by_text(),
        "date_from": by_date("date__gte"),
        "date_to": by_date("date__lte"),
        "active": by_flag("withdrawn_at__isnull"),
    }

    def save(self, record: Calibration, values: Document) -> None:
        points = record.point_rows
        for index, point in enumerate(points):
            with in_row("points", index):
                check_point(point)
        actions.save_calibration(calibration=record, points=points, by=self.request.user)

    @extend_schema(request=WithdrawalSerializer)
    @action(["post"], detail=True)
    def withdraw(self, request: Request, **_path: Any) -> Response:
        calibration = self.get_object()
        actions.withdraw_calibration(
            calibration=calibration, by=request.user, **self.given(WithdrawalSerializer)
        )
        return self.show(calibration)
