"""What a file attached to an instrument or a calibration shows."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Purpose(models.TextChoices):
    VERIFICATION = "verification", _("Certificate of legal verification")
    SPECIFICATION = "specification", _("Data sheet or statement that gives the figure")
    CONDITIONS = "conditions", _("Evidence for the check-list")
    ASSESSMENT = "assessment", _("Evidence for the full assessment")
    OWN_FIGURE = "own-figure", _("Data behind the operator’s own drift or factor")
    CERTIFICATE = "certificate", _("Calibration certificate")
    LABORATORY = "laboratory", _("Evidence that the laboratory is suitable")
