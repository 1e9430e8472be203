import hashlib
import uuid

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.models import DocumentField
from apps.core.vocabulary import Status


def hash_of(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


class Token(models.Model):
    """A person's key to the API. It has that person's rights as they are at each request."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=100)
    read_only = models.BooleanField(_("read-only"), default=True)
    secret_hash = models.CharField(max_length=64, unique=True)
    # Of the stored password at the time, so that every way of changing a password ends the token.
    password_mark = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(_("valid until"))
    revoked_at = models.DateTimeField(_("revoked"), null=True)
    used_date = models.DateField(_("last used"), null=True)

    class Meta:
        verbose_name = _("API token")
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def status(self) -> Status:
        if self.revoked_at:
            return Status(_("Revoked"), "neutral")
        if self.expires_at <= timezone.now():
            return Status(_("Expired"), "neutral")
        if self.password_mark != hash_of(self.user.password):
            return Status(_("Ended by a new password"), "neutral")
        return Status(_("Valid"), "good")

    @property
    def is_valid(self) -> bool:
        return self.status.tone == "good"


class Usage(models.Model):
    """A person's requests in one minute. The database counts, so that every process sees the same."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    minute = models.BigIntegerField(default=0)
    requests = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.user_id}: {self.requests}"


class Reply(models.Model):
    """The answer to a write that carried an Idempotency-Key. It is committed together with the write."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=200)
    request_hash = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField(null=True)
    body = DocumentField(null=True)
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_reply_per_key")]

    def __str__(self) -> str:
        return self.key
