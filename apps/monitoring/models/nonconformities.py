from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation, User
from apps.calibrations.models import Calibration
from apps.core.models import DocumentField, Permanent
from apps.core.vocabulary import Status
from apps.installations.models import Installation, InstallationRecord, InstallationRecordQuerySet
from apps.instruments.models import Instrument
from apps.monitoring.models.yearly import YearlyCheck


class Cause(models.TextChoices):
    CALIBRATION = "calibration", _("Exceedance at calibration")
    FAILURE = "failure", _("Failed meter")
    YEARLY_CHECK = "yearly-check", _("Finding of the yearly check")


class NonConformityQuerySet(InstallationRecordQuerySet["NonConformity"]):
    def open(self) -> Self:
        return self.filter(closed_at=None)

    def unsent(self) -> Self:
        return self.open().filter(notification=None)

    def for_lists(self) -> Self:
        return self.select_related("instrument", "notification").defer("notification__document")


class NonConformity(InstallationRecord):
    """Until it is sent, its notification is drawn from these fields and from the checks that found it."""

    installation = models.ForeignKey(
        Installation,
        models.PROTECT,
        related_name="nonconformities",
        editable=False,
        verbose_name=_("installation"),
    )
    number = models.PositiveIntegerField(_("number"), editable=False)
    cause = models.CharField(_("kind"), max_length=20, choices=Cause, editable=False)
    instrument = models.ForeignKey(
        Instrument,
        models.PROTECT,
        null=True,
        related_name="nonconformities",
        editable=False,
        verbose_name=_("instrument"),
    )
    yearly_check = models.ForeignKey(
        YearlyCheck,
        models.PROTECT,
        null=True,
        related_name="nonconformities",
        editable=False,
        verbose_name=_("yearly check"),
    )
    date = models.DateField(_("date"))
    description = models.TextField(_("what happened, and why"), blank=True)
    interim_method = models.TextField(_("how the quantity is determined meanwhile"), blank=True)
    corrective_action = models.TextField(_("corrective action"), blank=True)
    due_date = models.DateField(_("to be put right by"), null=True, blank=True)
    closed_at = models.DateTimeField(_("closed"), null=True, editable=False)
    closing_note = models.TextField(_("how it was put right"), blank=True)

    objects = NonConformityQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("non-conformity")
        verbose_name_plural = _("non-conformities")
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["installation", "number"], name="one_nonconformity_per_number"),
            models.CheckConstraint(condition=~Q(due_date__lt=F("date")), name="put_right_afterwards"),
        ]

    def __str__(self) -> str:
        return f"{self.number}: {self.subject}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:nonconformity", args=[self.installation_id, self.pk])

    @property
    def subject(self) -> str:
        return str(self.instrument or self.date.year)

    @property
    def title(self) -> str:
        return f"{self.get_cause_display()}: {self.subject}"

    @property
    def sent(self) -> "Notification | None":
        return getattr(self, "notification", None)

    @property
    def standing(self) -> Status:
        if self.closed_at:
            return Status(_("Closed") if self.sent else _("Closed without notification"), "neutral")
        return (
            Status(_("Notified, still open"), "warning") if self.sent else Status(_("To be notified"), "bad")
        )


class CalibrationCheck(models.Model):
    """The latest comparison of a calibration with the approved tiers. The history keeps earlier ones."""

    calibration = models.OneToOneField(
        Calibration, models.PROTECT, primary_key=True, related_name="tier_check"
    )
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="calibration_checks")
    is_pending = models.BooleanField(default=True)
    outcome = models.CharField(max_length=20, blank=True)
    document = DocumentField(null=True)
    nonconformity = models.ForeignKey(NonConformity, models.PROTECT, null=True, related_name="checks")

    class Meta:
        verbose_name = _("check after calibration")
        ordering = ["calibration__date", "calibration__created_at"]

    def __str__(self) -> str:
        return str(self.calibration)


class NotificationQuerySet(models.QuerySet["Notification"]):
    def received_by(self, user: User) -> Self:
        return self.filter(authority__in=Organisation.objects.of(user, Kind.AUTHORITY))

    def visible_to(self, user: User) -> Self:
        return self.received_by(user) | self.filter(installation__in=Installation.objects.visible_to(user))

    def open(self) -> Self:
        return self.filter(nonconformity__closed_at=None)


class Notification(Permanent):
    """What the operator told the authority. With no `authority` here, it is the operator's own record."""

    nonconformity = models.OneToOneField(NonConformity, models.PROTECT, related_name="notification")
    installation = models.ForeignKey(Installation, models.PROTECT, related_name="notifications")
    authority = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="notifications")
    sent_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    sent_by_name = models.CharField(max_length=300)
    sent_date = models.DateField(_("sent on"))
    reference = models.CharField(_("how it was sent"), max_length=200, blank=True)
    document = DocumentField()
    fingerprint = models.CharField(max_length=64)

    objects = NotificationQuerySet.as_manager()

    class Meta:
        verbose_name = _("notification")
        ordering = ["-created_at"]
        indexes = [models.Index(fields=["authority", "-created_at"])]

    def __str__(self) -> str:
        return f"{self.document['number']}: {self.document['subject']}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:notification", args=[self.pk])

    @property
    def title(self) -> str:
        return f"{Cause(self.document['cause']).label}: {self.document['subject']}"

    @property
    def standing(self) -> Status:
        if self.nonconformity.closed_at:
            return Status(gettext("Closed"), "neutral")
        return Status(gettext("Still open"), "warning")
