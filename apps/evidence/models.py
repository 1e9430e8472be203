import hashlib
import logging

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.errors import Refused
from apps.core.models import Permanent

logger = logging.getLogger(__name__)


class DamagedFile(Refused):
    """The store no longer holds the bytes that a StoredFile describes."""


class StoredFile(Permanent):
    """Bytes and their hash. Who may read them is decided by the records that point here."""

    name = models.CharField(_("name"), max_length=200)
    content = models.FileField(max_length=200)
    content_type = models.CharField(max_length=100)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    stored_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("file")

    def __str__(self) -> str:
        return self.name

    def read(self) -> bytes:
        """The bytes as they were stored. Raises DamagedFile rather than hand out anything else."""
        try:
            with self.content.storage.open(self.content.name or "") as stream:
                content = stream.read()
        except OSError as error:
            logger.error("File %s cannot be read: %r", self.content.name, error)
            message = _("“%(name)s” is missing from the store. Ask the site’s administrator to restore it.")
            raise DamagedFile(message % {"name": self.name}) from error
        if len(content) != self.size or hashlib.sha256(content).hexdigest() != self.sha256:
            logger.error("File %s does not match its hash", self.content.name)
            message = _(
                "“%(name)s” has changed since it was stored. Ask the site’s administrator to restore it."
            )
            raise DamagedFile(message % {"name": self.name})
        return content
