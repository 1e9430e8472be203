from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.rulebooks import RULEBOOK_IDS, rulebook
from apps.core.errors import Refused
from apps.core.formatting import format_number
from apps.core.models import DocumentField, NumberField
from apps.statements.models.base import AMOUNT, LARGEST_AMOUNT, PERCENTAGE, StreamStatement

MOST_ANALYSES = 10_000


class Factor(models.TextChoices):
    NCV = "ncv", _("Net calorific value")
    EMISSION_FACTOR = "emission_factor", _("Emission factor")
    CARBON_CONTENT = "carbon_content", _("Carbon content")
    BIOMASS_FRACTION = "biomass_fraction", _("Biomass fraction")
    OXIDATION_FACTOR = "oxidation_factor", _("Oxidation factor")
    CONVERSION_FACTOR = "conversion_factor", _("Conversion factor")


def material_choices() -> list[tuple[str, str]]:
    rows = {row.id: row for book in RULEBOOK_IDS for row in rulebook(book).analysis_frequencies.values()}
    return [(row.id, gettext(row.name)) for row in rows.values()]


class AnalysisSeries(StreamStatement):
    """Past analyses of one calculation factor, or the record of a correlation that stands in for them."""

    class Method(models.TextChoices):
        ANALYSES = "analyses", _("How many analyses a year are enough")
        CORRELATION = "correlation", _("An empirical correlation, against past analyses")
        STATED = "stated", _("An empirical correlation whose uncertainty is known")

    topic = "analyses"

    method = models.CharField(_("what to check"), max_length=20, choices=Method, default=Method.ANALYSES)
    factor = models.CharField(_("calculation factor"), max_length=20, choices=Factor)
    material = models.CharField(_("fuel or material"), max_length=40, choices=material_choices, blank=True)
    quantity_t = NumberField(_("quantity a year"), unit="t", null=True, blank=True, validators=AMOUNT)
    analysed = DocumentField(_("past analyses"), default=list, blank=True)
    predicted = DocumentField(_("the correlation’s values for the same samples"), default=list, blank=True)
    uncertainty_pct = NumberField(
        _("expanded uncertainty of the correlation"), unit="%", null=True, blank=True, validators=PERCENTAGE
    )
    per_year = models.PositiveIntegerField(
        _("analyses planned a year"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(1_000_000)],
    )

    questions = (
        *("method", "factor", "material", "quantity_t"),
        *("analysed", "predicted", "uncertainty_pct", "per_year"),
    )
    optional = ("quantity_t", "per_year")
    asked_when = {
        **{name: {"method": ["analyses"]} for name in ("material", "quantity_t", "per_year")},
        "analysed": {"method": ["analyses", "correlation"]},
        "predicted": {"method": ["correlation"]},
        "uncertainty_pct": {"method": ["stated"]},
    }

    class Meta:
        verbose_name = _("series of analyses")

    def __str__(self) -> str:
        return f"{self.stream.name}: {self.get_factor_display()}"

    def check_answers(self) -> None:
        has_rule = self.installation.book.value("one_third_rule_for_correlations").value
        if self.method != self.Method.ANALYSES and not has_rule:
            raise Refused(gettext("These rules have no one-third rule for correlations."), field="method")
        for name in filter(self.asks, ("analysed", "predicted")):
            _check_series(getattr(self, name), name)
        if self.asks("predicted") and len(self.predicted) != len(self.analysed):
            message = gettext("The values must come in pairs, but the lists hold %(first)s and %(second)s.")
            counts = {"first": len(self.analysed), "second": len(self.predicted)}
            raise Refused(message % counts, field="predicted")


def _check_series(values: object, field: str) -> None:
    if not isinstance(values, list) or not 2 <= len(values) <= MOST_ANALYSES:
        message = gettext("Give at least 2 values and at most %(limit)s.")
        raise Refused(message % {"limit": format_number(MOST_ANALYSES)}, field=field)
    for position, value in enumerate(values, start=1):
        if type(value) not in (int, float) or not 0 <= value <= LARGEST_AMOUNT:
            message = gettext("Value %(position)s must be a number from 0 to %(limit)s.")
            raise Refused(
                message % {"position": position, "limit": format_number(LARGEST_AMOUNT)}, field=field
            )
    if max(values) < 1 / LARGEST_AMOUNT:
        raise Refused(gettext("These readings average zero, so their spread is no percentage."), field=field)
