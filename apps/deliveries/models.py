import re
import unicodedata
from typing import Self

from django.core.validators import MaxValueValidator
from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.rulebooks import RULEBOOK_IDS, rulebook
from apps.calculation.units import QUANTITY_UNITS
from apps.core.fields import above_zero
from apps.core.models import NumberField
from apps.core.vocabulary import unit_sign
from apps.installations.models import Attachment, InstallationRecord, InstallationRecordQuerySet, Stream

LARGEST_AMOUNT = 1e15


def name_key(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).casefold()))[:200]


def meter_key(number: str) -> str:
    """FM-01 and fm 1 are one meter: taken for two, they would count as independent and flatter."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", name_key(number).replace(" ", ""))[:100]


def unit_choices() -> list[tuple[str, str]]:
    return [(unit, unit_sign(unit)) for unit in QUANTITY_UNITS]


def class_choices() -> list[tuple[str, str]]:
    classes = {row.id: row.name for book in RULEBOOK_IDS for row in rulebook(book).accuracy_classes.values()}
    return [(key, gettext(name)) for key, name in classes.items()]


class Supplier(InstallationRecord):
    name = models.CharField(_("name"), max_length=200)
    key = models.CharField(_("name as compared"), max_length=200, editable=False)

    class Meta:
        verbose_name = _("supplier")
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["installation", "key"], name="one_supplier_per_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("deliveries:supplier", args=[self.installation_id, self.pk])


class SupplierMeter(InstallationRecord):
    """A meter as delivery notes name it. With an `instrument`, the register holds its uncertainty."""

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="meters", verbose_name=_("supplier"))
    number = models.CharField(_("meter"), max_length=100)
    key = models.CharField(_("number as compared"), max_length=100, editable=False)
    instrument = models.ForeignKey(
        "instruments.Instrument",
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="supplier_meters",
        verbose_name=_("instrument in the register"),
    )

    class Meta:
        verbose_name = _("supplier’s meter")
        ordering = ["key"]
        constraints = [models.UniqueConstraint(fields=["supplier", "key"], name="one_meter_per_number")]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("deliveries:supplier", args=[self.installation_id, self.supplier_id])


class EvidenceKind(models.TextChoices):
    VERIFICATION = "verification", _("Official verification for trade")
    CALIBRATION = "calibration", _("Calibration certificate")
    CONTRACT = "contract", _("Contract with an accuracy class")


class MeterEvidence(InstallationRecord):
    """What shows a meter's uncertainty for a period. It counts only while a file is attached to it.

    A contract has no `meter`: it stands for each of the supplier's that has no valid evidence of its own.
    """

    supplier = models.ForeignKey(
        Supplier, models.PROTECT, related_name="evidence", verbose_name=_("supplier")
    )
    kind = models.CharField(_("kind of evidence"), max_length=20, choices=EvidenceKind)
    meter = models.ForeignKey(
        SupplierMeter, models.PROTECT, null=True, blank=True, related_name="evidence", verbose_name=_("meter")
    )
    reference = models.CharField(_("number of the certificate or contract"), max_length=200, blank=True)
    start_date = models.DateField(_("valid from"))
    end_date = models.DateField(_("valid until"))
    accuracy_class = models.CharField(_("accuracy class"), max_length=60, blank=True, choices=class_choices)
    mpes_pct = NumberField(
        _("maximum permissible error in service"),
        unit="%",
        null=True,
        blank=True,
        validators=[above_zero, MaxValueValidator(100)],
    )
    calibration_pct = NumberField(
        _("result of the calibration"),
        unit="%",
        null=True,
        blank=True,
        validators=[above_zero, MaxValueValidator(100)],
    )
    legal_control = models.BooleanField(_("under legal metrological control"), default=False)

    asked_when = {
        "meter": {"kind": ["verification", "calibration"]},
        "accuracy_class": {"kind": ["verification", "contract"]},
        "mpes_pct": {"kind": ["verification", "contract"]},
        "calibration_pct": {"kind": ["calibration"]},
    }

    class Meta:
        verbose_name = _("evidence of a supplier’s meter")
        ordering = ["-start_date", "-created_at"]
        constraints = [
            models.CheckConstraint(
                condition=Q(end_date__gte=models.F("start_date")), name="meter_evidence_ends_after_start"
            ),
            models.CheckConstraint(
                condition=Q(kind="contract", meter=None) | (~Q(kind="contract") & Q(meter__isnull=False)),
                name="contract_or_one_meter",
            ),
            models.CheckConstraint(
                condition=Q(kind="calibration", calibration_pct__isnull=False, calibration_pct__gt=0)
                | (~Q(kind="calibration") & Q(mpes_pct__isnull=False, mpes_pct__gt=0)),
                name="meter_evidence_has_figure",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.meter or self.supplier}: {self.reference or self.start_date}"


class DeliveryQuerySet(InstallationRecordQuerySet["Delivery"]):
    def with_cover(self) -> Self:
        """Adds `covered`: the meter is in the register, or has valid evidence on the delivery's date."""
        documented = Attachment.objects.filter(
            subject_id=OuterRef("pk"), installation=OuterRef("installation"), withdrawn_at=None
        )
        evidence = MeterEvidence.objects.filter(
            Q(meter=OuterRef("meter")) | Q(meter=None),
            Exists(documented),
            supplier=OuterRef("meter__supplier"),
            start_date__lte=OuterRef("date"),
            end_date__gte=OuterRef("date"),
        )
        return self.annotate(covered=Q(meter__instrument__isnull=False) | Q(Exists(evidence)))

    def uncovered(self) -> Self:
        return self.with_cover().filter(Q(covered=False))


class Delivery(InstallationRecord):
    installation = models.ForeignKey(
        "installations.Installation",
        models.PROTECT,
        related_name="deliveries",
        editable=False,
        db_index=False,
        verbose_name=_("installation"),
    )
    stream = models.ForeignKey(
        Stream, models.PROTECT, related_name="deliveries", verbose_name=_("source stream")
    )
    date = models.DateField(_("date"))
    meter = models.ForeignKey(
        SupplierMeter, models.PROTECT, related_name="deliveries", verbose_name=_("meter")
    )
    vehicle = models.CharField(_("vehicle"), max_length=100, blank=True)
    ticket = models.CharField(_("ticket number"), max_length=100, blank=True)
    amount = NumberField(_("amount"), validators=[above_zero, MaxValueValidator(LARGEST_AMOUNT)])
    unit = models.CharField(_("unit"), max_length=20, choices=unit_choices)
    import_id = models.UUIDField(_("import"), null=True, editable=False)
    # Of the row as it was imported, so that the same file adds nothing after a correction by hand.
    import_digest = models.CharField(_("fingerprint of the imported row"), max_length=32, editable=False)

    objects = DeliveryQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")
        ordering = ["-date", "-created_at", "id"]
        indexes = [models.Index(fields=["installation", "date"])]
        constraints = [models.CheckConstraint(condition=Q(amount__gt=0), name="delivery_above_zero")]

    def __str__(self) -> str:
        return f"{self.date} {self.ticket or self.meter}"
