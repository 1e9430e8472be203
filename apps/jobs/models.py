import uuid
from typing import Any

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


class Superseded(Exception):
    """The job was removed, given up or handed to another worker while this one was at it."""


class Job(models.Model):
    """Work for a Celery task. The row, not the broker's message, is the record that it is owed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    task = models.CharField(max_length=200)
    subject_id = models.UUIDField()
    arguments = DocumentField(default=dict)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    request_id = models.CharField(max_length=64, blank=True)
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

    def update_attempt(self, **fields: Any) -> bool:
        """Write to the row only while the job is still this attempt's, and say whether it is."""
        this_attempt = Job.objects.filter(pk=self.pk, attempts=self.attempts, status__in=PENDING)
        return bool(this_attempt.update(touched_at=timezone.now(), **fields))

    def report_progress(self, fraction: float) -> None:
        """Also ends, by raising Superseded, work whose result nobody will read."""
        if (percent := int(100 * fraction)) != self.progress_pct:
            self.progress_pct = percent
            if not self.update_attempt(progress_pct=percent):
                raise Superseded
