import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import DocumentField


class JobStatus(models.TextChoices):
    QUEUED = "queued", _("Waiting")
    RUNNING = "running", _("Running")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


PENDING = (JobStatus.QUEUED, JobStatus.RUNNING)


class Job(models.Model):
    """Work for a Celery task. The row, not the broker's message, is the record that it is owed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    task = models.CharField(max_length=200)
    subject_id = models.UUIDField()
    arguments = DocumentField(default=dict)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    status = models.CharField(max_length=10, choices=JobStatus, default=JobStatus.QUEUED)
    progress_pct = models.PositiveSmallIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    result = DocumentField(null=True)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    touched_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [
            models.Index(fields=["subject_id", "task", "-created_at"]),
            models.Index(fields=["touched_at"], condition=models.Q(status__in=PENDING), name="pending_jobs"),
        ]

    def __str__(self) -> str:
        return f"{self.task} ({self.status})"

    @property
    def is_pending(self) -> bool:
        return self.status in PENDING

    @property
    def is_done(self) -> bool:
        return self.status == JobStatus.DONE

    @property
    def has_failed(self) -> bool:
        return self.status == JobStatus.FAILED

    def report_progress(self, fraction: float) -> None:
        """Also the sign of life that keeps a long job from being taken for lost."""
        if (percent := int(100 * fraction)) != self.progress_pct:
            self.progress_pct = percent
            Job.objects.filter(pk=self.pk).update(progress_pct=percent, touched_at=timezone.now())
