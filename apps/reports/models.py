import uuid
from typing import NamedTuple

from django.db import models
from django.utils import timezone


class ReportKind(models.TextChoices):
    ASSESSMENT = "assessment"
    DRAFT = "draft"
    LETTER = "letter"
    CHECK = "check"
    PACKAGE = "package"


class Edition(NamedTuple):
    """All that a report's content depends on. Two readers share a file only if they share all of it."""

    kind: ReportKind
    # The version, the draft's installation or the yearly check.
    subject_id: uuid.UUID
    # A version's status, or the fingerprint of a draft or a yearly check.
    state: str
    language: str
    # The installation's history, which an authority must not see.
    whole_history: bool = False


class Report(models.Model):
    """A file that a worker made from frozen documents. It is no record: a lost one is made again."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=20, choices=ReportKind)
    subject_id = models.UUIDField()
    state = models.CharField(max_length=64)
    language = models.CharField(max_length=10)
    whole_history = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    # Empty until it is made.
    content = models.FileField(max_length=200, blank=True)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["subject_id", "kind", "state", "language", "whole_history"],
                name="one_report_per_edition",
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} ({self.state}, {self.language})"

    @property
    def is_made(self) -> bool:
        return bool(self.sha256)
