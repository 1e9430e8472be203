import uuid
from collections.abc import Sequence

from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import User
from apps.audit.actions import delete_record, record_event, save_record
from apps.audit.verbs import verb
from apps.core.errors import Refused
from apps.core.formatting import format_percent
from apps.deliveries.bulk import Load, insert_loads
from apps.deliveries.models import (
    Delivery,
    EvidenceKind,
    MeterEvidence,
    Supplier,
    SupplierMeter,
    meter_key,
    name_key,
)
from apps.installations.access import editing
from apps.installations.actions import attach
from apps.installations.models import Installation, Stream

MERGED = verb("supplier.merged", gettext_lazy("Merged another supplier into “%(subject)s”"))


class Meters:
    """An installation's suppliers and meters by name. Inside `editing`, `get` adds the missing ones."""

    def __init__(self, installation: Installation) -> None:
        self.installation = installation
        self.suppliers = {supplier.key: supplier for supplier in installation.suppliers.all()}
        meters = installation.suppliermeters.select_related("supplier")
        self.meters = {(meter.supplier.key, meter.key): meter for meter in meters}
        self.tags = {
            meter_key(tag): pk for pk, tag in installation.instruments.active().values_list("pk", "tag")
        }

    def get(self, supplier_name: str, number: str, by: User) -> SupplierMeter:
        name, key = name_key(supplier_name), meter_key(number)
        if not name or not key:
            raise Refused(
                _("Enter at least one letter or digit."), field="meter_number" if name else "supplier"
            )
        if name not in self.suppliers:
            self.suppliers[name] = Supplier(installation=self.installation, name=supplier_name, key=name)
            save_record(self.suppliers[name], chain=self.installation.pk, by=by)
        if (name, key) not in self.meters:
            self.meters[name, key] = SupplierMeter(
                installation=self.installation,
                supplier=self.suppliers[name],
                number=number,
                key=key,
                instrument_id=self.tags.get(key),
            )
            save_record(self.meters[name, key], chain=self.installation.pk, by=by)
        return self.meters[name, key]


def save_delivery(*, delivery: Delivery, supplier: str, meter_number: str, by: User) -> Delivery:
    """A supplier or meter that is new to the log is added with it."""
    installation = delivery.installation
    with editing(installation, by):
        _check_stream(delivery.stream, installation)
        delivery.meter = Meters(installation).get(supplier, meter_number, by)
        save_record(delivery, chain=installation.pk, by=by)
    return delivery


def add_deliveries(
    *, installation: Installation, loads: Sequence[Load], import_id: uuid.UUID, by: User
) -> None:
    """All or none. The caller has checked the values, and records the one audit event for them all."""
    with editing(installation, by):
        for stream in {load.stream for load in loads}:
            _check_stream(stream, installation)
        meters = Meters(installation)
        names = dict.fromkeys((load.supplier, load.meter) for load in loads)
        insert_loads(installation, loads, {pair: meters.get(*pair, by) for pair in names}, import_id)


def remove_imported(*, installation: Installation, import_id: uuid.UUID, by: User) -> int:
    """The number removed. The caller records the audit event."""
    with editing(installation, by):
        return installation.deliveries.filter(import_id=import_id).delete()[0]


def _check_stream(stream: Stream, installation: Installation) -> None:
    if stream.installation_id != installation.pk or stream.is_source:
        raise Refused(_("Choose a source stream of this installation."), field="stream")


def save_supplier(*, supplier: Supplier, by: User) -> Supplier:
    """Given another's name, the supplier is merged into that one, which is returned."""
    installation = supplier.installation
    with editing(installation, by):
        supplier.key = name_key(supplier.name)
        if not supplier.key:
            raise Refused(_("Enter at least one letter or digit."), field="name")
        same = installation.suppliers.filter(key=supplier.key).exclude(pk=supplier.pk).first()
        if same is None:
            save_record(supplier, chain=installation.pk, by=by)
        elif not supplier._state.adding:
            supplier.refresh_from_db()
            _merge(supplier, same, by)
        return same or supplier


def _merge(supplier: Supplier, into: Supplier, by: User) -> None:
    twins = {meter.key: meter for meter in into.meters.all()}
    for meter in supplier.meters.filter(key__in=twins):
        meter.deliveries.update(meter=twins[meter.key])
        meter.evidence.update(meter=twins[meter.key])
        meter.delete()
    supplier.meters.update(supplier=into)
    supplier.evidence.update(supplier=into)
    names = {"before": {"name": supplier.name}, "after": {"name": into.name}}
    record_event(chain=into.installation_id, verb=MERGED, subject=into, by=by, **names)
    supplier.delete()


def delete_supplier(*, supplier: Supplier, by: User) -> None:
    with editing(supplier.installation, by):
        if supplier.evidence.exists() or Delivery.objects.filter(meter__supplier=supplier).exists():
            raise Refused(_("This supplier has deliveries or evidence, so it cannot be removed."))
        supplier.meters.all().delete()
        delete_record(supplier, chain=supplier.installation_id, by=by)


def save_meter(*, meter: SupplierMeter, by: User) -> SupplierMeter:
    with editing(meter.installation, by):
        meter.key = meter_key(meter.number)
        if not meter.key:
            raise Refused(_("Enter at least one letter or digit."), field="number")
        if meter.supplier.meters.filter(key=meter.key).exclude(pk=meter.pk).exists():
            raise Refused(_("This supplier already has a meter with that number."), field="number")
        if meter.instrument and meter.instrument.installation_id != meter.installation_id:
            raise Refused(_("Choose an instrument of this installation."), field="instrument")
        save_record(meter, chain=meter.installation_id, by=by)
    return meter


def save_evidence(*, evidence: MeterEvidence, upload: UploadedFile | None = None, by: User) -> MeterEvidence:
    installation = evidence.installation
    with editing(installation, by):
        _check_evidence(evidence)
        if evidence.kind == EvidenceKind.VERIFICATION:
            evidence.legal_control = True
        save_record(evidence, chain=installation.pk, by=by)
        if upload:
            attach(installation=installation, subject_id=evidence.pk, upload=upload, by=by)
    return evidence


def _check_evidence(evidence: MeterEvidence) -> None:
    if evidence.end_date < evidence.start_date:
        raise Refused(_("The last day is before the first."), field="end_date")
    if evidence.kind == EvidenceKind.CONTRACT:
        evidence.meter = None
    elif evidence.meter is None or evidence.meter.supplier_id != evidence.supplier_id:
        raise Refused(_("Choose one of this supplier’s meters."), field="meter")
    figure = "calibration_pct" if evidence.kind == EvidenceKind.CALIBRATION else "mpes_pct"
    if not (getattr(evidence, figure) or 0) > 0:
        raise Refused(_("Enter a number above zero."), field=figure)
    accuracy_class = evidence.installation.book.accuracy_classes.get(evidence.accuracy_class)
    if accuracy_class and evidence.mpes_pct and evidence.mpes_pct < accuracy_class.mpe_pct:
        message = _("This class allows %(error)s even when new, so the limit in service cannot be lower.")
        raise Refused(message % {"error": format_percent(accuracy_class.mpe_pct)}, field="mpes_pct")
