from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Permanent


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
        with self.content.storage.open(self.content.name or "") as stream:
            return stream.read()
