"""What the operator declares for the installation as a whole."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Refused
from apps.statements.models.base import Statement


class Procedure(Statement):
    """The summary of a written procedure."""

    class Kind(models.TextChoices):
        CONTROL = "control", _("Control activities")
        CALIBRATION = "calibration", _("Calibration and checks of instruments")
        SUPPLIERS = "suppliers", _("Keeping track of suppliers’ meters")

    kind = models.CharField(_("procedure"), max_length=20, choices=Kind, editable=False)
    summary = models.TextField(_("summary"))
    responsible = models.CharField(_("responsible post or department"), max_length=200)
    reference = models.CharField(_("title or number of the written procedure"), max_length=200, blank=True)
    records = models.CharField(_("where the records are kept"), max_length=200, blank=True)

    questions = ("summary", "responsible", "reference", "records")
    optional = ("reference", "records")
    one_per = ("installation", "kind")

    class Meta:
        verbose_name = _("procedure")
        constraints = [
            models.UniqueConstraint(fields=["installation", "kind"], name="one_procedure_per_kind")
        ]

    def __str__(self) -> str:
        return self.get_kind_display()


class ImprovementReporting(Statement):
    last_year = models.PositiveSmallIntegerField(
        _("year of the last improvement report"),
        validators=[MinValueValidator(2005), MaxValueValidator(2100)],
    )

    questions = ("last_year",)
    one_per = ("installation",)

    class Meta:
        verbose_name = _("last improvement report")
        constraints = [models.UniqueConstraint(fields=["installation"], name="one_improvement_reporting")]

    def __str__(self) -> str:
        return str(self.last_year)

    def check_answers(self) -> None:
        if self.last_year > max(timezone.localdate().year, self.installation.year):
            raise Refused(gettext("This date is in the future."), field="last_year")
