"""A measurement is edited, saved and audited as a whole, so its rows are documents, not records.

Rows use the names of the case format. A number that is not known yet is None.
"""

from collections.abc import Iterator
from typing import Self, TypeVar

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.canonical import Document
from apps.core.models import DocumentField, NumberField
from apps.installations.models import InstallationRecord, InstallationRecordQuerySet, Stream

Row = TypeVar("Row", bound=models.Model)

BALANCE_SECTIONS = ("lines", "stocks", "factors")
FORMULA_SECTIONS = ("inputs", "correlations")
SECTIONS = BALANCE_SECTIONS + FORMULA_SECTIONS


class Pattern(models.TextChoices):
    ONE_METER = "one-meter", _("One meter")
    GAS_CONVERTER = "gas-converter", _("Gas meter with a volume converter")
    GAS_SEPARATE = "gas-separate", _("Gas meter with separate pressure and temperature")
    TANK = "tank", _("Deliveries with a tank")
    STOCKPILE = "stockpile", _("Weighbridge with a stockpile")
    SUB_METER = "sub-meter", _("Main meter less sub-meter")
    BALANCE = "balance", _("Amounts, stocks and factors")
    STACK = "stack", _("Concentration × flow")
    ESTIMATE = "estimate", _("An estimate")
    FORMULA = "formula", _("Own formula")


class DraftQuerySet(InstallationRecordQuerySet[Row]):
    def visible_to(self, user: User) -> Self:
        """Part of the draft, which only the operator sees."""
        return self.operated_by(user)


class Measurement(InstallationRecord):
    """How the quantity of a stream or source is determined: by a balance, or by a formula."""

    stream = models.OneToOneField(
        Stream, models.PROTECT, related_name="measurement", verbose_name=_("stream")
    )
    pattern = models.CharField(_("pattern"), max_length=20, choices=Pattern)
    unit = models.CharField(_("unit of the quantity"), max_length=30, blank=True)
    # A line with `from_log` stands for the stream's deliveries in the log.
    lines = DocumentField(_("measured amounts"), default=list, blank=True)
    stocks = DocumentField(_("stocks"), default=list, blank=True)
    factors = DocumentField(_("conversion factors"), default=list, blank=True)
    formula = models.TextField(_("formula"), blank=True)
    inputs = DocumentField(_("inputs"), default=list, blank=True)
    # Each may have a `reason`, which the case carries on the two inputs.
    correlations = DocumentField(_("correlations"), default=list, blank=True)

    objects = DraftQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("measurement")

    def __str__(self) -> str:
        return str(self.stream)

    @property
    def is_formula(self) -> bool:
        return self.pattern in (Pattern.STACK, Pattern.ESTIMATE, Pattern.FORMULA)

    @property
    def sections(self) -> tuple[str, ...]:
        return FORMULA_SECTIONS if self.is_formula else BALANCE_SECTIONS

    @property
    def uses_log(self) -> bool:
        return any(row.get("from_log") for row in self.lines)

    @property
    def rows(self) -> Iterator[Document]:
        return (row for section in self.sections for row in getattr(self, section))

    @property
    def instrument_keys(self) -> set[str]:
        return {row["instrument"] for row in self.rows if row.get("instrument")}


class EmissionData(InstallationRecord):
    """What leads from a stream's quantity to its emissions."""

    stream = models.OneToOneField(
        Stream, models.PROTECT, related_name="emission_data", verbose_name=_("stream")
    )
    fuel = models.CharField(_("fuel"), max_length=100, blank=True)
    emissions_t = NumberField(_("stated emissions"), unit=_("t CO₂(e)"), null=True, blank=True)
    factors = DocumentField(_("calculation factors"), default=list, blank=True)
    # A factor per tonne must not be applied to litres when the quantity's unit is changed later.
    per_unit = models.CharField(_("unit that the factors refer to"), max_length=30, blank=True)

    objects = DraftQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("emission data")
        constraints = [
            models.CheckConstraint(
                condition=Q(emissions_t=None) | Q(emissions_t__gte=0), name="stated_emissions_not_negative"
            )
        ]

    def __str__(self) -> str:
        return str(self.stream)

    @property
    def instrument_keys(self) -> set[str]:
        return {row["instrument"] for row in self.factors if row.get("instrument")}


class InstrumentUse(models.Model):
    """An index of the instruments that a stream's rows name. It keeps them from being deleted."""

    stream = models.ForeignKey(Stream, models.CASCADE, related_name="instrument_uses")
    instrument = models.ForeignKey("instruments.Instrument", models.PROTECT, related_name="uses")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["stream", "instrument"], name="one_use_per_stream")]

    def __str__(self) -> str:
        return f"{self.stream}: {self.instrument}"
