import hashlib
import uuid
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.api.endpoints import RemovableRecords
from apps.api.fields import Listing, Related
from apps.api.filters import by_date, by_id, by_text
from apps.api.serializers import RecordSerializer, Strict
from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document
from apps.deliveries import actions
from apps.deliveries.bulk import Load
from apps.deliveries.forms import source_streams
from apps.deliveries.models import Delivery, name_key

ADDED = verb("api.deliveries_added", gettext_lazy("Added deliveries to %(subject)s through the API"))
MOST_DELIVERIES = 10_000


class MeterName(serializers.CharField):
    """Written as on the delivery note, and read from the meter that it was matched with."""

    def get_attribute(self, delivery: Delivery) -> str:
        return delivery.meter.supplier.name if self.field_name == "supplier" else delivery.meter.number

    def to_internal_value(self, data: Any) -> str:
        name = super().to_internal_value(data)
        if not name_key(name):
            raise serializers.ValidationError(_("Enter at least one letter or digit."))
        return name


class DeliverySerializer(RecordSerializer):
    writable = ("stream", "date", "supplier", "meter_number", "amount", "unit", "vehicle", "ticket")
    shown = ("meter", "batch")

    stream = Related(lambda view: source_streams(view.installation))
    supplier = MeterName(max_length=200)
    meter_number = MeterName(max_length=100, help_text="As on the note, or the tag of your own instrument.")
    batch = serializers.UUIDField(source="import_id", read_only=True, allow_null=True)

    class Meta:
        model = Delivery


class BatchSerializer(Strict):
    deliveries = Listing(
        child=DeliverySerializer(), write_only=True, min_length=1, max_length=MOST_DELIVERIES
    )
    batch = serializers.UUIDField(read_only=True)
    count = serializers.IntegerField(read_only=True)


class Deliveries(RemovableRecords):
    """The delivery log. A supplier or meter that is new to it is added with the delivery."""

    tag = "Deliveries"
    serializer_class = DeliverySerializer
    related = ("meter__supplier",)
    filters = {
        "stream": by_id(),
        "meter": by_id(),
        "batch": by_id("import_id"),
        "ticket": by_text(),
        "date_from": by_date("date__gte"),
        "date_to": by_date("date__lte"),
    }

    def save(self, record: Delivery, values: Document) -> None:
        actions.save_delivery(
            delivery=record,
            supplier=values.get("supplier") or record.meter.supplier.name,
            meter_number=values.get("meter_number") or record.meter.number,
            by=self.request.user,
        )

    @extend_schema(responses={201: BatchSerializer})
    @action(["post"], detail=False, serializer_class=BatchSerializer)
    def bulk(self, request: Request, **_path: Any) -> Response:
        """Adds all of them, or none."""
        rows, installation, batch = self.given(BatchSerializer)["deliveries"], self.installation, uuid.uuid4()
        loads = [
            Load(meter=row["meter_number"], **{name: row[name] for name in Load._fields if name in row})
            for row in rows
        ]
        actions.add_deliveries(installation=installation, loads=loads, import_id=batch, by=request.user)
        told = {
            "batch": str(batch),
            "deliveries": len(loads),
            "fingerprint": hashlib.sha256(request.body).hexdigest(),
        }
        record_event(chain=installation.pk, verb=ADDED, subject=installation, by=request.user, after=told)
        return self.show({"batch": batch, "count": len(loads)}, 201)
