from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.core.models import DocumentField
from apps.installations.models import InstallationRecord, Stream
from apps.jobs.models import Job


class Kind(models.TextChoices):
    INSTRUMENTS = "instruments", _("Instruments")
    CALIBRATIONS = "calibrations", _("Calibrations")
    DELIVERIES = "deliveries", _("Deliveries")


class Upload(InstallationRecord):
    """A file on its way in. It changes no record until it is confirmed, and its bytes go once it has."""

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    name = models.CharField(_("file"), max_length=200)
    content = models.BinaryField()
    is_certificate = models.BooleanField(default=False)
    size = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    answers = DocumentField(default=dict)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    # The latest check or import. An earlier one that is still running finds itself replaced.
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")
    imported_at = models.DateTimeField(null=True)
    added = models.PositiveIntegerField(default=0)
    updated = models.PositiveIntegerField(default=0)
    skipped = models.PositiveIntegerField(default=0)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        verbose_name = _("import")
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("imports:preview", args=[self.installation_id, self.pk])

    @property
    def preview(self) -> Document | None:
        return self.job.result if self.job and self.job.is_done else None

    @property
    def streams(self) -> "models.QuerySet[Stream]":
        """Those that the import gave deliveries to."""
        return self.installation.streams.filter(deliveries__import_id=self.pk).distinct()

    @property
    def list_url(self) -> str:
        route = "deliveries:log" if self.kind == Kind.DELIVERIES else f"{self.kind}:list"
        return reverse(route, args=[self.installation_id])
