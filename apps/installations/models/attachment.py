import uuid
from collections import defaultdict
from collections.abc import Iterable
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.canonical import Document
from apps.evidence.models import StoredFile
from apps.evidence.references import file_reference
from apps.installations.models.installation import InstallationRecord, InstallationRecordQuerySet


class AttachmentQuerySet(InstallationRecordQuerySet["Attachment"]):
    def current(self) -> Self:
        return self.filter(withdrawn_at=None).select_related("file")

    def of(self, subject: models.Model, purpose: str | None = None) -> Self:
        attachments = self.current().filter(subject_id=subject.pk)
        return attachments if purpose is None else attachments.filter(purpose=purpose)

    def by_subject(self, subject_ids: Iterable[uuid.UUID]) -> dict[uuid.UUID, list["Attachment"]]:
        """In one query. A subject with none gives an empty list."""
        grouped = defaultdict(list)
        for attachment in self.current().filter(subject_id__in=list(subject_ids)):
            grouped[attachment.subject_id].append(attachment)
        return grouped


class Attachment(InstallationRecord):
    """A file as evidence for one of the installation's records. Reach it through `installation.attachments`.

    It is withdrawn, never deleted: the file stays for every frozen version that names it.
    """

    subject_id = models.UUIDField(db_index=True, editable=False)
    purpose = models.SlugField(_("purpose"), blank=True, db_index=False)
    title = models.CharField(_("title"), max_length=200, blank=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+", verbose_name=_("file"))
    withdrawn_at = models.DateTimeField(_("withdrawn"), null=True, blank=True)

    objects = AttachmentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        verbose_name = _("evidence")
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.title or self.file.name

    def get_absolute_url(self) -> str:
        return reverse("installations:attachment", args=[self.installation_id, self.pk])

    @property
    def reference(self) -> Document:
        return {**file_reference(self.file, self.title), "purpose": self.purpose}
