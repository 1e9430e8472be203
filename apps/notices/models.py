import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.core.models import DocumentField
from apps.notices import kinds


class Message(models.Model):
    """A person gets at most one message with a given `key`, unless the key is empty."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    key = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True


class Notice(Message):
    recipient = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="notices")
    kind = models.CharField(max_length=60)
    values = DocumentField(default=dict)
    url = models.TextField()
    read_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [
            models.Index(fields=["recipient", "-created_at"], name="notices_by_age"),
            models.Index(fields=["recipient"], condition=models.Q(read_at=None), name="unread_notices"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["recipient", "key"], condition=~models.Q(key=""), name="one_notice_per_key"
            )
        ]

    def __str__(self) -> str:
        return kinds.sentence(self.kind, self.values)


class Email(Message):
    """The outbox. `due_at` is empty once a sender has taken the e-mail, or has given up on it."""

    recipient = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    subject = models.TextField()
    body = models.TextField()
    due_at = models.DateTimeField(null=True, default=timezone.now, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    sent_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["recipient", "key"], condition=~models.Q(key=""), name="one_email_per_key"
            )
        ]

    def __str__(self) -> str:
        return self.subject
