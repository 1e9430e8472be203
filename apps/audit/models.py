from django.conf import settings
from django.db import models

from apps.core.canonical import Document, digest
from apps.core.models import DocumentField, Permanent


class Chain(models.Model):
    """The head of one history. Its id is that of the installation or organisation concerned."""

    id = models.UUIDField(primary_key=True)
    length = models.PositiveIntegerField(default=0)
    last_hash = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return str(self.id)


class Event(Permanent):
    chain = models.ForeignKey(Chain, models.PROTECT, related_name="events")
    position = models.PositiveIntegerField()
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=500, blank=True)
    verb = models.CharField(max_length=60)
    subject_type = models.CharField(max_length=100)
    subject_id = models.CharField(max_length=36, db_index=True)
    subject_name = models.TextField()
    before = DocumentField(default=dict)
    after = DocumentField(default=dict)
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["chain", "position"], name="one_event_per_position")]

    def __str__(self) -> str:
        return f"{self.verb} {self.subject_name}"

    def expected_hash(self) -> str:
        return digest(self.hashed_content())

    def hashed_content(self) -> Document:
        return {
            "id": self.id,
            "chain": self.chain_id,
            "position": self.position,
            "at": self.created_at.isoformat(timespec="microseconds"),
            "actor": [self.actor_id, self.actor_name],
            "verb": self.verb,
            "subject": [self.subject_type, self.subject_id, self.subject_name],
            "before": self.before,
            "after": self.after,
            "previous": self.previous_hash,
        }
