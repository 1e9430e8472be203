from typing import Self

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.calibrations.points import Point, Range, Result, convert, result_of
from apps.installations.models import InstallationRecord, InstallationRecordQuerySet
from apps.instruments.models import Instrument


class Competence(models.TextChoices):
    ACCREDITED = "accredited", _("Accredited to EN ISO/IEC 17025")
    SUITABLE = "suitable", _("Not accredited, but shown to be suitable")


class CalibrationQuerySet(InstallationRecordQuerySet["Calibration"]):
    def current(self) -> Self:
        return self.filter(withdrawn_at=None)

    def counting(self) -> Self:
        """Real calibrations: no zero or one-point check, and nothing withdrawn."""
        return self.current().filter(counts=True)


class Calibration(InstallationRecord):
    """A calibration or a check. Its certificate is an attachment. It is withdrawn, never deleted."""

    instrument = models.ForeignKey(
        Instrument, models.PROTECT, related_name="calibrations", db_index=False, verbose_name=_("instrument")
    )
    date = models.DateField(_("date"))
    due_date = models.DateField(_("next calibration due"), null=True, blank=True)
    is_check = models.BooleanField(_("only a zero or one-point check"), default=False)
    laboratory = models.CharField(_("laboratory"), max_length=200, blank=True)
    competence = models.CharField(_("the laboratory is"), max_length=12, choices=Competence, blank=True)
    accreditation = models.CharField(_("accreditation number"), max_length=100, blank=True)
    suitability = models.TextField(_("why it is suitable"), blank=True)
    certificate = models.CharField(_("certificate number"), max_length=100, blank=True)
    # Empty means the instrument's unit.
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    # The rows of `points.Point`.
    points = models.JSONField(_("points"), default=list, blank=True)
    # Follows from the points; stored so that the latest calibration is one indexed look-up.
    counts = models.BooleanField(_("counts as a calibration"), default=False, editable=False)
    withdrawn_at = models.DateTimeField(_("withdrawn"), null=True, blank=True)
    withdrawal_reason = models.CharField(_("reason for withdrawal"), max_length=300, blank=True)

    objects = CalibrationQuerySet.as_manager()  # type: ignore[misc]

    asked_when = {
        "due_date": {"is_check": [False]},
        "competence": {"is_check": [False]},
        "accreditation": {"competence": [Competence.ACCREDITED]},
        "suitability": {"competence": [Competence.SUITABLE]},
    }

    class Meta:
        verbose_name = _("calibration")
        ordering = ["-date", "-created_at"]
        indexes = [
            models.Index(fields=["instrument", "-date"]),
            models.Index(fields=["installation", "-date"]),
        ]
        constraints = [
            models.CheckConstraint(condition=~Q(due_date__lte=F("date")), name="due_after_calibration"),
            models.CheckConstraint(condition=~Q(is_check=True, counts=True), name="check_never_counts"),
        ]

    def __str__(self) -> str:
        return f"{self.instrument.tag}, {self.date}"

    def get_absolute_url(self) -> str:
        return reverse("calibrations:detail", args=[self.installation_id, self.pk])

    @property
    def point_rows(self) -> list[Point]:
        return [Point(**row) for row in self.points]

    @property
    def shown_unit(self) -> str:
        return self.unit or self.instrument.unit

    @property
    def was_adjusted(self) -> bool:
        return any(point.reading_as_left is not None for point in self.point_rows)

    @property
    def as_found(self) -> Result | None:
        """The result for the period behind it. None for a check."""
        return self._result(as_left=False)

    @property
    def as_left(self) -> Result | None:
        """The result for the period ahead. None for a check."""
        return self._result(as_left=True)

    def _result(self, as_left: bool) -> Result | None:
        if self.is_check:
            return None
        return result_of(self.point_rows, self.shown_unit, self._used_range(), as_left=as_left)

    def _used_range(self) -> Range | None:
        if not (used := self.instrument.used_range):
            return None
        low, high = (convert(end, self.instrument.unit or self.unit, self.shown_unit) for end in used)
        return None if low is None or high is None else (low, high)
