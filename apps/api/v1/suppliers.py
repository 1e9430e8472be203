"""The meters that deliveries name, and what shows their uncertainty."""

from rest_framework import serializers

from apps.api.endpoints import Records, RemovableRecords
from apps.api.fields import Related
from apps.api.filters import by_id
from apps.api.serializers import RecordSerializer
from apps.core.canonical import Document
from apps.deliveries import actions
from apps.deliveries.models import MeterEvidence, SupplierMeter


class SupplierMeterSerializer(RecordSerializer):
    writable = ("number", "instrument")
    shown = ("supplier", "supplier_name")

    instrument = Related(lambda view: view.installation.instruments.all(), required=False, allow_null=True)
    supplier_name = serializers.CharField(source="supplier.name", read_only=True)

    class Meta:
        model = SupplierMeter


class MeterEvidenceSerializer(RecordSerializer):
    fixed = ("supplier",)
    writable = (
        *("kind", "meter", "reference", "start_date", "end_date"),
        *("accuracy_class", "mpes_pct", "calibration_pct", "legal_control"),
    )

    supplier = Related(lambda view: view.installation.suppliers.all())
    meter = Related(lambda view: view.installation.suppliermeters.all(), required=False, allow_null=True)

    class Meta:
        model = MeterEvidence


class SupplierMeters(Records):
    """The meters that the log names. One with an `instrument` has its uncertainty from the register."""

    tag = "Deliveries"
    serializer_class = SupplierMeterSerializer
    http_method_names = ["get", "head", "patch"]
    related = ("supplier",)
    filters = {"supplier": by_id()}

    def save(self, record: SupplierMeter, values: Document) -> None:
        actions.save_meter(meter=record, by=self.request.user)


class MeterEvidences(RemovableRecords):
    """A meter's verification or calibration, or a supplier's contract. It counts once it has a file."""

    tag = "Deliveries"
    serializer_class = MeterEvidenceSerializer
    filters = {"supplier": by_id(), "meter": by_id()}

    def save(self, record: MeterEvidence, values: Document) -> None:
        actions.save_evidence(evidence=record, by=self.request.user)
