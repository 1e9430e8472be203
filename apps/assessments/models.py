import datetime
from collections.abc import Iterable
from typing import Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation, User
from apps.assessments.frozen import Frozen
from apps.core.models import Permanent
from apps.core.vocabulary import Status
from apps.evidence.models import StoredFile
from apps.installations.models import Installation


class VersionStatus(models.TextChoices):
    SUBMITTED = "submitted", _("Submitted")
    NOTIFIED = "notified", _("Notified")
    RECALLED = "recalled", _("Recalled")
    RETURNED = "returned", _("Returned")
    REJECTED = "rejected", _("Rejected")
    APPROVED = "approved", _("Approved")
    ACKNOWLEDGED = "acknowledged", _("Acknowledged")
    FINALISED = "finalised", _("Finalised")
    RECORDED = "recorded", _("Approved elsewhere (operator’s record)")


UNDECIDED = (VersionStatus.SUBMITTED, VersionStatus.NOTIFIED)
TAKES_EFFECT = (VersionStatus.APPROVED, VersionStatus.ACKNOWLEDGED, VersionStatus.RECORDED)
_TONES: dict[str, str] = {
    **dict.fromkeys((*UNDECIDED, VersionStatus.FINALISED), "info"),
    **dict.fromkeys(TAKES_EFFECT, "good"),
    VersionStatus.RETURNED: "warning",
    VersionStatus.REJECTED: "bad",
    VersionStatus.RECALLED: "neutral",
}


class VersionQuerySet(models.QuerySet["Version"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(
            Q(installation__in=Installation.objects.visible_to(user))
            | Q(authority__in=Organisation.objects.of(user, Kind.AUTHORITY))
        )

    def brief(self) -> Self:
        """For lists, which do not need the documents."""
        return self.defer("case", "result", "dossier")

    def undecided(self) -> Self:
        return self.filter(status__in=UNDECIDED)

    def in_force_on(self, date: datetime.date) -> "Version | None":
        """Among one installation's versions, the newest that has taken effect by that day."""
        return self.filter(status__in=TAKES_EFFECT, effective_date__lte=date).order_by("-number").first()


class Version(Frozen):
    """A frozen assessment. Only its status moves on, by `transitions.move`."""

    changeable_fields = ("status", "effective_date")

    installation = models.ForeignKey(Installation, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    # The authority that it went to, whatever the installation names later. None if it was finalised.
    authority = models.ForeignKey(Organisation, models.PROTECT, null=True, related_name="versions")
    frozen_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    year = models.PositiveSmallIntegerField()

    status = models.CharField(_("status"), max_length=20, choices=VersionStatus)
    effective_date = models.DateField(_("date of effect"), null=True)

    objects = VersionQuerySet.as_manager()

    # What the person asking is to this version; set by `access.version_for`.
    is_reviewer = False
    sees_installation = False

    class Meta:
        verbose_name = _("version")
        ordering = ["-number"]
        indexes = [
            models.Index(fields=["authority", "status", "created_at"]),
            # Spares the overview's filters from reading the wide rows.
            models.Index(fields=["effective_date", "id"], name="versions_by_effect"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["installation", "number"], name="one_version_per_number"),
            models.UniqueConstraint(
                fields=["installation"], condition=Q(status__in=UNDECIDED), name="one_undecided_version"
            ),
            models.CheckConstraint(
                condition=Q(status__in=TAKES_EFFECT, effective_date__isnull=False)
                | (~Q(status__in=TAKES_EFFECT) & Q(effective_date=None)),
                name="date_of_effect_when_approved",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.installation_name} v{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("assessments:version", args=[self.pk])

    @property
    def title(self) -> str:
        return gettext("Version %(number)s") % {"number": self.number}

    @property
    def standing(self) -> Status:
        return Status(self.get_status_display(), _TONES[self.status])

    @property
    def is_undecided(self) -> bool:
        return self.status in UNDECIDED


class VersionFile(Permanent):
    """Evidence that a version names. Whoever may see the version may read it."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "file"], name="one_pin_per_file")]

    def __str__(self) -> str:
        return str(self.file)


class Transition(Permanent):
    """One step in a version's life, the freeze included. Every party to the version sees it."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="transitions")
    status = models.CharField(max_length=20, choices=VersionStatus)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    by_name = models.CharField(max_length=300)
    note = models.TextField(blank=True)
    # For an approval given elsewhere: the day on its letter, and the letter.
    decision_date = models.DateField(null=True)
    letter = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["created_at"]
        constraints = [models.UniqueConstraint(fields=["version", "status"], name="each_status_once")]

    def __str__(self) -> str:
        return self.get_status_display()


def periods_in_force(versions: Iterable[Version]) -> dict[int, tuple[datetime.date, datetime.date | None]]:
    """By number, the first and last day of each version that was or will be in force."""
    periods: dict[int, tuple[datetime.date, datetime.date | None]] = {}
    replaced_on: datetime.date | None = None
    for version in sorted(versions, key=lambda version: -version.number):
        start = version.effective_date
        if start and (replaced_on is None or start < replaced_on):
            periods[version.number] = (start, replaced_on and replaced_on - datetime.timedelta(1))
            replaced_on = start
    return periods
