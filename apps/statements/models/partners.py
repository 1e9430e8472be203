"""What the operator declares where a trade partner measures or analyses."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Text
from apps.core.models import NumberField
from apps.statements.models.base import PERCENTAGE, StreamStatement


def _yes_or_no(question: Text) -> "models.BooleanField[bool | None, bool | None]":
    return models.BooleanField(question, null=True, blank=True)


class PartnerComparison(StreamStatement):
    topic = "partner"

    has_own = _yes_or_no(_("Do you have an instrument of your own that could measure this quantity?"))
    tier_as_high = _yes_or_no(_("Does the partner’s instrument reach at least as high a tier as yours?"))
    more_reliable = _yes_or_no(_("Are its results more reliable?"))
    less_risk = _yes_or_no(_("Is it less exposed to errors that your controls would miss?"))
    comparison = models.TextField(_("how you compared them"), blank=True)
    from_invoices = _yes_or_no(_("Do you take the amounts from invoices?"))
    independent = _yes_or_no(_("Is the partner commercially independent of you?"))

    CONDITIONS = ("tier_as_high", "more_reliable", "less_risk")
    questions = ("has_own", *CONDITIONS, "comparison", "from_invoices", "independent")
    optional = ("comparison",)
    asked_when = {
        **{name: {"has_own": [True]} for name in (*CONDITIONS, "comparison")},
        "independent": {"from_invoices": [True]},
    }
    one_per = ("stream",)

    class Meta:
        verbose_name = _("comparison with a partner’s instrument")
        constraints = [models.UniqueConstraint(fields=["stream"], name="one_partner_comparison")]


class SupplierQuantity(StreamStatement):
    topic = "supplier-quantity"

    worst_case_known = _yes_or_no(_("Can you show how large the uncertainty is in a reasonable worst case?"))
    worst_case_pct = NumberField(
        _("uncertainty of the year’s quantity in that case"),
        unit="%",
        null=True,
        blank=True,
        validators=PERCENTAGE,
    )
    basis = models.TextField(_("what that figure rests on"), blank=True)
    beats_own = _yes_or_no(_("Is that better than any meter of your own?"))

    questions = ("worst_case_known", "worst_case_pct", "basis", "beats_own")
    asked_when = {name: {"worst_case_known": [True]} for name in questions[1:]}
    one_per = ("stream",)

    class Meta:
        verbose_name = _("answers on a supplier’s meter")
        constraints = [models.UniqueConstraint(fields=["stream"], name="one_supplier_quantity")]


class SupplierFactors(StreamStatement):
    class Instead(models.TextChoices):
        OWN_ANALYSES = "own-analyses", _("Our own sampling and analyses")
        DEFAULTS = "defaults", _("Default values")
        NOTHING = "nothing", _("Neither is possible")

    topic = "supplier-factors"

    proven = _yes_or_no(
        _("Can you show that the supplier has a suitable sampling plan and a competent laboratory?")
    )
    instead = models.CharField(_("What do you use instead?"), max_length=20, choices=Instead, blank=True)
    note = models.TextField(_("note"), blank=True)

    questions = ("proven", "instead", "note")
    optional = ("note",)
    asked_when = {"instead": {"proven": [False]}}
    one_per = ("stream",)

    class Meta:
        verbose_name = _("answers on a supplier’s analyses")
        constraints = [models.UniqueConstraint(fields=["stream"], name="one_supplier_factors")]
