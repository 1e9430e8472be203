from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Kind, Organisation, User
from apps.assessments.frozen import Frozen
from apps.assessments.models import Version
from apps.core.models import Permanent
from apps.core.vocabulary import Status
from apps.evidence.models import StoredFile
from apps.installations.models import Installation
from apps.monitoring.outcomes import OUTCOMES


class YearlyCheckQuerySet(models.QuerySet["YearlyCheck"]):
    def visible_to(self, user: User) -> Self:
        asked = CheckRequest.objects.made_by(user).filter(
            installation=OuterRef("installation"), year=OuterRef("year")
        )
        return self.filter(Q(installation__in=Installation.objects.visible_to(user)) | Exists(asked))

    def brief(self) -> Self:
        return self.defer("case", "result", "dossier")


class YearlyCheck(Frozen):
    """A version recalculated for one year and signed off. A correction has the next `number`."""

    installation = models.ForeignKey(Installation, models.PROTECT, related_name="yearly_checks")
    version = models.ForeignKey(Version, models.PROTECT, related_name="yearly_checks")
    year = models.PositiveSmallIntegerField()
    number = models.PositiveIntegerField()
    signed_by = models.ForeignKey(User, models.PROTECT, related_name="+")

    # A copy from the documents, for lists.
    outcome = models.CharField(max_length=20)

    objects = YearlyCheckQuerySet.as_manager()

    class Meta:
        verbose_name = _("yearly check")
        ordering = ["-year", "-number"]
        constraints = [
            models.UniqueConstraint(fields=["installation", "year", "number"], name="one_check_per_number")
        ]

    def __str__(self) -> str:
        return f"{self.installation_name} {self.year}/{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:check", args=[self.pk])

    @property
    def title(self) -> str:
        if self.number == 1:
            return gettext("Yearly check %(year)s") % {"year": self.year}
        title = gettext("Yearly check %(year)s, correction %(number)s")
        return title % {"year": self.year, "number": self.number - 1}

    @property
    def standing(self) -> Status:
        return OUTCOMES[self.outcome]


class CheckFile(Permanent):
    """Evidence that a yearly check names. Whoever may see the check may read it."""

    yearly_check = models.ForeignKey(YearlyCheck, models.PROTECT, related_name="files")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["yearly_check", "file"], name="one_check_pin_per_file")
        ]

    def __str__(self) -> str:
        return str(self.file)


class CheckRequestQuerySet(models.QuerySet["CheckRequest"]):
    def made_by(self, user: User) -> Self:
        return self.filter(authority__in=Organisation.objects.of(user, Kind.AUTHORITY))

    def unanswered(self) -> Self:
        signed = YearlyCheck.objects.filter(installation=OuterRef("installation"), year=OuterRef("year"))
        return self.filter(~Exists(signed))


class CheckRequest(Permanent):
    """It opens one year's checks, signed already or later, to the authority that asked."""

    installation = models.ForeignKey(Installation, models.PROTECT, related_name="check_requests")
    authority = models.ForeignKey(Organisation, models.PROTECT, related_name="check_requests")
    year = models.PositiveSmallIntegerField(_("year"))
    note = models.TextField(_("note"), blank=True)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")

    objects = CheckRequestQuerySet.as_manager()

    class Meta:
        verbose_name = _("request for a yearly check")
        ordering = ["-year"]
        constraints = [
            models.UniqueConstraint(fields=["installation", "year", "authority"], name="one_request_per_year")
        ]

    def __str__(self) -> str:
        return str(self.year)
