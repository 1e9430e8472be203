from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import NumberField
from apps.statements.models.base import AMOUNT, StreamStatement


class Ground(models.TextChoices):
    INFEASIBLE = "infeasible", _("It is technically not feasible")
    COST = "cost", _("It would cost unreasonably much")


class Justification(StreamStatement):
    """Why the operator does less than the rules first ask."""

    class Topic(models.TextChoices):
        TIER = "tier", _("Lower tier")
        ROUTE = "route", _("Tolerated route")
        FALL_BACK = "fall-back", _("Fall-back")
        DEFAULT_FACTORS = "default-factors", _("Default values in place of analyses")

    topic = models.CharField(_("concerns"), max_length=20, choices=Topic, editable=False)
    ground = models.CharField(_("reason"), max_length=20, choices=Ground)
    explanation = models.TextField(_("explanation"))
    target_tier = models.PositiveSmallIntegerField(
        _("tier that the measure would reach"), null=True, blank=True
    )
    investment_eur = NumberField(_("investment"), unit="€", null=True, blank=True, validators=AMOUNT)
    life_years = NumberField(
        _("economic life of the equipment"),
        unit=_("years"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(100)],
    )
    running_cost_eur = NumberField(
        _("added running cost a year"), unit="€", null=True, blank=True, validators=AMOUNT
    )
    emissions_t = NumberField(
        _("average emissions of the last three years"),
        unit=_("t CO₂(e)"),
        null=True,
        blank=True,
        validators=AMOUNT,
    )
    plan = models.TextField(_("improvement plan"), blank=True)
    plan_date = models.DateField(_("to be completed by"), null=True, blank=True)
    other_method = models.TextField(_("why the other method is no way out"), blank=True)
    assessed_yearly = models.BooleanField(
        _("Will you quantify every parameter’s uncertainty each year, and report it with your emissions?"),
        null=True,
        blank=True,
    )

    COSTS = ("investment_eur", "life_years", "running_cost_eur", "emissions_t")
    PLAN = ("plan", "plan_date")
    questions = ("ground", "explanation", "target_tier", *COSTS, *PLAN, "other_method", "assessed_yearly")
    # Whether a plan is needed depends on the result, so its absence blocks a freeze and not a save.
    optional = ("running_cost_eur", *PLAN)
    asked_when = {
        "target_tier": {"topic": ["tier"], "ground": ["cost"]},
        **{name: {"ground": ["cost"]} for name in COSTS},
        **{name: {"topic": ["tier"]} for name in PLAN},
        "other_method": {"topic": ["fall-back"]},
        "assessed_yearly": {"topic": ["fall-back"]},
    }
    one_per = ("stream", "topic")

    class Meta:
        verbose_name = _("justification")
        constraints = [
            models.UniqueConstraint(fields=["stream", "topic"], name="one_justification_per_topic")
        ]
