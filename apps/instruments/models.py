import datetime
from typing import Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.calculation.rulebooks import DefaultInstrument, Rulebook
from apps.core.fields import above_zero
from apps.core.keys import KEY_LENGTH
from apps.core.models import NumberField
from apps.installations.models import InstallationRecord, InstallationRecordQuerySet
from apps.instruments.kinds import (
    FLOW_METERS,
    IMPLIED_MEDIA,
    SCALE_CLASS,
    Kind,
    Medium,
    class_families,
    table_type,
)

LARGEST = 1e15
LARGEST_FACTOR = 100
ANY_SIZE = [MinValueValidator(-LARGEST), MaxValueValidator(LARGEST)]
POSITIVE = [above_zero, MaxValueValidator(LARGEST)]
PERCENTAGE = [above_zero, MaxValueValidator(100)]
FACTOR = [MinValueValidator(1), MaxValueValidator(LARGEST_FACTOR)]
MONTHS = [MinValueValidator(1), MaxValueValidator(600)]


class Basis(models.TextChoices):
    """What the uncertainty rests on, simplest first. With who controls the instrument it gives the route."""

    LEGAL = "legal", _("Legal limit")
    SPECIFICATION = "specification", _("Maker’s figure")
    CALIBRATION = "calibration", _("Calibration result")
    DEFAULT = "default", _("The guidance’s default value")
    COMPONENTS = "components", _("Full assessment")


class Controller(models.TextChoices):
    OPERATOR = "operator", _("The operator")
    PARTNER = "partner", _("A trade partner")


class Environment(models.TextChoices):
    CLEAN = "clean", _("Clean: little dust, nothing corrosive")
    HARSH = "harsh", _("Harsh: dusty or corrosive")


class ConditionsSource(models.TextChoices):
    MAKER = "maker", _("The maker’s specification")
    STANDARD = "standard", _("A standard or OIML recommendation that the maker declares")
    EXPERT = "expert", _("Expert judgement, as the maker states none")


class IntervalSource(models.TextChoices):
    MAKER = "maker", _("The maker, a standard or the law")
    OWN = "own", _("The operator’s own choice")


class InstrumentQuerySet(InstallationRecordQuerySet["Instrument"]):
    def active(self) -> Self:
        return self.filter(archived_at=None)


class Instrument(InstallationRecord):
    """A measuring device or method. It keeps the answers for every route, and `basis` says which is used."""

    key = models.CharField(_("id in the case"), max_length=KEY_LENGTH, editable=False)
    tag = models.CharField(_("tag"), max_length=60)
    name = models.CharField(_("name"), max_length=200, blank=True)
    kind = models.CharField(_("type"), max_length=20, choices=Kind)
    medium = models.CharField(_("medium"), max_length=10, choices=Medium, blank=True)
    clamp_on = models.BooleanField(_("clamped onto the pipe"), default=False)
    make = models.CharField(_("make and model"), max_length=200, blank=True)
    serial_number = models.CharField(_("serial number"), max_length=100, blank=True)
    location = models.CharField(_("location"), max_length=200, blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    range_min = NumberField(_("specified range, from"), validators=ANY_SIZE, null=True, blank=True)
    range_max = NumberField(_("specified range, to"), validators=ANY_SIZE, null=True, blank=True)
    used_min = NumberField(_("used range, from"), validators=ANY_SIZE, null=True, blank=True)
    used_max = NumberField(_("used range, to"), validators=ANY_SIZE, null=True, blank=True)
    controlled_by = models.CharField(
        _("controlled by"), max_length=10, choices=Controller, default=Controller.OPERATOR
    )
    partner_name = models.CharField(_("trade partner"), max_length=200, blank=True)
    installed_date = models.DateField(_("installed on"), null=True, blank=True)
    successor = models.ForeignKey(
        "self",
        models.PROTECT,
        related_name="predecessors",
        verbose_name=_("replaced by"),
        null=True,
        blank=True,
    )
    archived_at = models.DateTimeField(_("archived"), null=True, blank=True)

    basis = models.CharField(_("route"), max_length=20, choices=Basis, blank=True)

    legal_control = models.BooleanField(_("under legal control"), null=True, blank=True)
    verified_until_date = models.DateField(_("verification valid until"), null=True, blank=True)
    accuracy_class = models.CharField(_("accuracy class"), max_length=40, blank=True)
    national_factor = NumberField(
        _("national factor for use in service"), validators=FACTOR, null=True, blank=True
    )
    scale_interval = NumberField(_("scale interval e"), unit="kg", validators=POSITIVE, null=True, blank=True)
    gross_load = NumberField(_("usual gross load"), unit="kg", validators=POSITIVE, null=True, blank=True)
    tare_load = NumberField(
        _("usual tare"),
        unit="kg",
        validators=[MinValueValidator(0), MaxValueValidator(LARGEST)],
        null=True,
        blank=True,
    )
    legal_mpes_pct = NumberField(
        _("legal limit in service"), unit="%", validators=PERCENTAGE, null=True, blank=True
    )
    legal_mpe_pct = NumberField(
        _("legal limit when new"), unit="%", validators=PERCENTAGE, null=True, blank=True
    )
    legal_reference = models.CharField(_("national rule that sets the limit"), max_length=300, blank=True)
    limit_confirmed = models.BooleanField(_("national limit confirmed"), default=False)
    mpe_factor = NumberField(_("own factor on the limit when new"), validators=FACTOR, null=True, blank=True)
    mpe_factor_reason = models.TextField(_("grounds for that factor"), blank=True)

    specified_pct = NumberField(_("maker’s figure"), unit="%", validators=PERCENTAGE, null=True, blank=True)
    specified_in_service = models.BooleanField(
        _("it covers the influences in service"), null=True, blank=True
    )

    environment = models.CharField(
        _("surroundings"), max_length=10, choices=Environment, default=Environment.CLEAN
    )
    drift_pct = NumberField(
        _("own drift between calibrations"),
        unit="%",
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        null=True,
        blank=True,
    )
    drift_reason = models.TextField(_("grounds for that drift"), blank=True)
    adjustment_factor = NumberField(_("own adjustment factor"), validators=FACTOR, null=True, blank=True)
    adjustment_reason = models.TextField(_("grounds for that factor"), blank=True)

    calibratable = models.BooleanField(_("can be calibrated"), default=True)
    alternative_controls = models.TextField(_("alternative controls"), blank=True)
    interval_months = models.PositiveSmallIntegerField(
        _("months between calibrations"), validators=MONTHS, null=True, blank=True
    )
    interval_source = models.CharField(
        _("who set that interval"), max_length=10, choices=IntervalSource, default=IntervalSource.OWN
    )
    maintenance_months = models.PositiveSmallIntegerField(
        _("months between maintenance"), validators=MONTHS, null=True, blank=True
    )
    life_years = models.PositiveSmallIntegerField(
        _("life span in years"),
        validators=[MinValueValidator(1), MaxValueValidator(100)],
        null=True,
        blank=True,
    )

    conditions_source = models.CharField(
        _("source of the operating conditions"), max_length=10, choices=ConditionsSource, blank=True
    )
    expert_reason = models.TextField(_("the expert’s reasoning"), blank=True)
    quality_procedure = models.CharField(_("written quality procedure"), max_length=300, blank=True)
    # The rows of `checklist.Answer` and `components.Component`. They are edited and audited with the record.
    checklist = models.JSONField(_("check-list"), default=list, blank=True)
    components = models.JSONField(_("components"), default=list, blank=True)
    starting_basis = models.CharField(_("starting component"), max_length=20, choices=Basis, blank=True)

    objects = InstrumentQuerySet.as_manager()  # type: ignore[misc]

    asked_when = {
        "medium": {"kind": FLOW_METERS},
        "clamp_on": {"kind": [Kind.ULTRASONIC]},
        "partner_name": {"controlled_by": [Controller.PARTNER]},
    }
    # Needed wherever it is asked. Only an import may leave it empty.
    needed = ("partner_name",)

    class Meta:
        verbose_name = _("instrument")
        ordering = ["tag", "created_at"]
        constraints = [
            models.UniqueConstraint(fields=["installation", "key"], name="one_instrument_per_key"),
            models.UniqueConstraint(
                fields=["installation", "tag"], condition=Q(archived_at=None), name="one_instrument_per_tag"
            ),
            models.CheckConstraint(condition=~Q(range_min__gte=F("range_max")), name="range_ascends"),
            models.CheckConstraint(condition=~Q(used_min__gt=F("used_max")), name="used_range_ascends"),
        ]

    def __str__(self) -> str:
        return f"{self.tag} {self.name}" if self.name and self.name != self.tag else self.tag

    def get_absolute_url(self) -> str:
        return reverse("instruments:detail", args=[self.installation_id, self.pk])

    @property
    def book(self) -> Rulebook:
        return self.installation.book

    @property
    def is_own(self) -> bool:
        return self.controlled_by == Controller.OPERATOR

    @property
    def takeover_date(self) -> datetime.date:
        """The day on which it took its predecessor's place."""
        return self.installed_date or timezone.localdate(self.created_at)

    @property
    def measured_medium(self) -> str:
        return IMPLIED_MEDIA.get(self.kind, self.medium)

    @property
    def measures_rate(self) -> bool:
        """Its range is one of flows, while a stream's readings are amounts."""
        is_rate = self.unit.endswith(("/h", "/min", "/s", "/d"))
        return is_rate or self.kind in (*FLOW_METERS, Kind.BELT_WEIGHER)

    @property
    def table(self) -> DefaultInstrument | None:
        return self.book.default_instruments.get(table_type(self.kind, self.measured_medium, self.clamp_on))

    @property
    def used_range(self) -> tuple[float, float] | None:
        return None if self.used_min is None or self.used_max is None else (self.used_min, self.used_max)

    @property
    def scale_class(self) -> str:
        is_scale = self.accuracy_class.startswith(SCALE_CLASS)
        return self.accuracy_class.removeprefix(SCALE_CLASS) if is_scale else ""

    @property
    def fitting_classes(self) -> list[str]:
        """The legal accuracy classes that such an instrument can have."""
        book, families = self.book, class_families(self.kind, self.measured_medium)
        scales = book.value("scale_loads_e").value if "scale" in families else ()
        others = [row.id for row in book.accuracy_classes.values() if row.family in families]
        return [*(SCALE_CLASS + name for name in scales), *others]

    @property
    def limit_when_new_pct(self) -> float | None:
        book = self.book
        if not self.scale_class:
            return (
                book.accuracy_classes[self.accuracy_class].mpe_pct
                if self.accuracy_class
                else self.legal_mpe_pct
            )
        in_service = book.weighbridge_mpes_pct(
            self.scale_class, self.scale_interval or 0, self.gross_load or 0, self.tare_load or 0
        )
        return in_service and in_service / book.value("scale_in_service_factor").value

    @property
    def legal_limit_pct(self) -> float | None:
        """The limit in service: stated, or the class's error times the national factor."""
        if not self.accuracy_class:
            return self.legal_mpes_pct
        when_new = self.limit_when_new_pct
        return round(when_new * self.national_factor, 12) if when_new and self.national_factor else None

    @property
    def mpes_pct(self) -> float | None:
        """A spreadsheet's one error in service: the law's under legal control, else the maker's."""
        if self.legal_control:
            return self.legal_limit_pct
        return self.specified_pct if self.specified_in_service else None

    @mpes_pct.setter
    def mpes_pct(self, value: float | None) -> None:
        if value == self.mpes_pct:
            return
        if self.legal_control:
            self.accuracy_class, self.legal_mpes_pct, self.limit_confirmed = "", value, False
        else:
            self.specified_pct, self.specified_in_service = value, True if value else None


class Maintenance(InstallationRecord):
    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="maintenances", editable=False, verbose_name=_("instrument")
    )
    date = models.DateField(_("date"))
    work = models.CharField(_("work done"), max_length=300)

    class Meta:
        verbose_name = _("maintenance")
        ordering = ["-date", "-created_at"]

    def __str__(self) -> str:
        return f"{self.instrument.tag}, {self.date}"
