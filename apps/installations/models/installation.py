from typing import Self, TypeVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import EDITING_ROLES, Kind, Organisation, User
from apps.calculation.rulebooks import RULEBOOK_IDS, Rulebook, rulebook
from apps.core.models import NumberField, Record
from apps.core.vocabulary import Status

Row = TypeVar("Row", bound=models.Model)


def rulebook_choices() -> list[tuple[str, str]]:
    books = map(rulebook, RULEBOOK_IDS)
    return [(book.id, f"{gettext(book.name)}: {gettext(book.law)}") for book in books]


def this_year() -> int:
    return timezone.localdate().year


class InstallationQuerySet(models.QuerySet["Installation"]):
    def visible_to(self, user: User) -> Self:
        """Its operator and engaged verifiers. An authority sees submitted versions, never live records."""
        engagements = Engagement.objects.in_force().filter(
            verifier__in=Organisation.objects.of(user, Kind.VERIFIER)
        )
        own = Installation.objects.operated_by(user).order_by().values("pk")
        return self.filter(pk__in=own.union(engagements.order_by().values("installation_id"), all=True))

    def operated_by(self, user: User) -> Self:
        return self.filter(operator__in=Organisation.objects.of(user, Kind.OPERATOR))

    def editable_by(self, user: User) -> Self:
        return self.filter(operator__in=Organisation.objects.of(user, Kind.OPERATOR, EDITING_ROLES))


class Installation(Record):
    class EmissionsBasis(models.TextChoices):
        VERIFIED = "verified", _("Verified emissions of the previous trading period")
        ESTIMATE = "estimate", _("A conservative estimate")

    operator = models.ForeignKey(
        Organisation, models.PROTECT, related_name="installations", verbose_name=_("operator")
    )
    authority = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="supervised_installations",
        verbose_name=_("competent authority"),
    )
    name = models.CharField(_("name"), max_length=200)
    address = models.CharField(_("address"), max_length=300, blank=True)
    permit_number = models.CharField(_("permit number"), max_length=100, blank=True)
    registry_number = models.CharField(_("registry number"), max_length=100, blank=True)
    monitoring_plan = models.CharField(_("monitoring plan’s reference"), max_length=200, blank=True)
    rulebook = models.CharField(_("rules"), max_length=20, choices=rulebook_choices, default="eu-2021")
    year = models.PositiveSmallIntegerField(
        _("reporting year"), default=this_year, validators=[MinValueValidator(2005), MaxValueValidator(2100)]
    )
    average_emissions_t = NumberField(
        _("average annual emissions"),
        unit=_("t CO₂(e)"),
        validators=[MinValueValidator(0), MaxValueValidator(1e9)],
    )
    emissions_basis = models.CharField(
        _("that figure rests on"), max_length=10, choices=EmissionsBasis, default=EmissionsBasis.VERIFIED
    )
    n2o_activity = models.BooleanField(_("the installation has an activity that emits N₂O"), default=False)
    simple = models.BooleanField(_("declared a simple installation"), default=False)
    accept_on_threshold = models.BooleanField(
        _("the authority accepts an uncertainty exactly on a threshold"), default=False
    )
    archived_at = models.DateTimeField(_("archived"), null=True, blank=True)

    objects = InstallationQuerySet.as_manager()

    # What the person asking may do; set by `access.installation_for`.
    is_own = False
    can_edit = False

    class Meta:
        verbose_name = _("installation")
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(condition=Q(average_emissions_t__gte=0), name="emissions_not_negative")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("installations:detail", args=[self.pk])

    @property
    def book(self) -> Rulebook:
        return rulebook(self.rulebook)

    @property
    def category(self) -> str:
        return self.book.category(self.average_emissions_t)

    @property
    def low_emitter(self) -> bool:
        return self.book.is_low_emitter(self.average_emissions_t, self.n2o_activity)

    @property
    def must_submit(self) -> bool:
        return self.book.must_submit(self.low_emitter, self.simple)


class InstallationRecordQuerySet(models.QuerySet[Row]):
    def visible_to(self, user: User) -> Self:
        return self.filter(installation__in=Installation.objects.visible_to(user))

    def operated_by(self, user: User) -> Self:
        return self.filter(installation__in=Installation.objects.operated_by(user))


class InstallationRecord(Record):
    """A live record that belongs to one installation, and is seen by those who see it."""

    installation = models.ForeignKey(
        Installation,
        models.PROTECT,
        related_name="%(class)ss",
        editable=False,
        verbose_name=_("installation"),
    )

    # django-stubs makes this a class variable, and then objects to a subclass's own manager.
    objects = InstallationRecordQuerySet.as_manager()

    class Meta:
        abstract = True


class EngagementQuerySet(InstallationRecordQuerySet["Engagement"]):
    def in_force(self) -> Self:
        today = timezone.localdate()
        return self.filter(revoked_at=None, start_date__lte=today, end_date__gte=today)


class Engagement(InstallationRecord):
    """A verifying body's leave to read one installation for a time."""

    verifier = models.ForeignKey(
        Organisation, models.PROTECT, related_name="engagements", verbose_name=_("verifying body")
    )
    start_date = models.DateField(_("first day of access"))
    end_date = models.DateField(_("last day of access"))
    revoked_at = models.DateTimeField(_("revoked"), null=True, blank=True)

    objects = EngagementQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("verifier’s access")
        ordering = ["-end_date"]
        constraints = [
            models.CheckConstraint(
                condition=Q(end_date__gte=models.F("start_date")), name="engagement_ends_after_start"
            )
        ]

    def __str__(self) -> str:
        return str(self.verifier)

    @property
    def is_over(self) -> bool:
        return bool(self.revoked_at) or self.end_date < timezone.localdate()

    @property
    def status(self) -> Status:
        if self.is_over:
            return Status(_("Revoked") if self.revoked_at else _("Expired"), "neutral")
        if self.start_date > timezone.localdate():
            return Status(_("Not begun"), "info")
        return Status(_("Has access"), "good")
