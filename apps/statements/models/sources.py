"""A measured source's equipment and quality assurance."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Refused
from apps.core.models import NumberField
from apps.statements.models.base import PERCENTAGE, StreamStatement


class SourceDevice(StreamStatement):
    topic = "equipment"

    name = models.CharField(_("device"), max_length=200)
    frequency = models.CharField(_("measuring frequency"), max_length=100)
    measuring_range = models.CharField(_("range"), max_length=100)
    uncertainty_pct = NumberField(_("expanded uncertainty"), unit="%", validators=PERCENTAGE)

    questions = ("name", "frequency", "measuring_range", "uncertainty_pct")

    class Meta:
        verbose_name = _("device")

    def __str__(self) -> str:
        return f"{self.stream.name}: {self.name}"


class QualityRecord(StreamStatement):
    class Kind(models.TextChoices):
        QAL1 = "qal1", _("QAL1: the equipment is suitable")
        QAL2 = "qal2", _("QAL2: calibration on site")
        QAL3 = "qal3", _("QAL3: drift checks in operation")
        YEARLY_TEST = "yearly-test", _("Yearly test by parallel measurement")
        CORROBORATION = "corroboration", _("Corroborating calculation")

    YEARLY = (Kind.QAL3, Kind.YEARLY_TEST, Kind.CORROBORATION)

    topic = "quality"

    kind = models.CharField(_("check"), max_length=20, choices=Kind)
    done_date = models.DateField(_("date"))
    passed = models.BooleanField(_("Was the outcome satisfactory?"))
    note = models.TextField(_("note"), blank=True)

    questions = ("kind", "done_date", "passed", "note")
    optional = ("note",)

    class Meta:
        verbose_name = _("record of quality assurance")

    def __str__(self) -> str:
        return f"{self.stream.name}: {self.get_kind_display()}"

    def check_answers(self) -> None:
        if self.done_date > timezone.localdate():
            raise Refused(gettext("This date is in the future."), field="done_date")
