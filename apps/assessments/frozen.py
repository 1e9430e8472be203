"""What a version and a yearly check have in common."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db import models

from apps.core.documents import Documents
from apps.core.models import DocumentField, Permanent
from apps.evidence.references import references_in


class Frozen(Permanent):
    """Documents with their fingerprint. A subclass has `files`, a row for each file that they name."""

    case = DocumentField()
    result = DocumentField()
    dossier = DocumentField()
    engine_version = models.CharField(max_length=40)
    fingerprint = models.CharField(max_length=64)

    # Copies from the documents, for lists and search: an authority must not see a draft's names.
    installation_name = models.CharField(max_length=200)
    operator_name = models.CharField(max_length=200)
    permit_number = models.CharField(max_length=100)

    if TYPE_CHECKING:
        files: Any

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        raise NotImplementedError

    def seal(self, documents: Documents) -> None:
        """Stores this new row with `documents`, and pins the files that they name."""
        about = documents.dossier["installation"]
        self.case, self.result, self.dossier = documents.case, documents.result, documents.dossier
        self.engine_version, self.fingerprint = documents.result["engine"]["version"], documents.fingerprint
        self.installation_name, self.operator_name = about["name"], about["operator"]
        self.permit_number = about["permit_number"]
        self.save(force_insert=True)
        pin, owner = self.files.model, {self.files.field.name: self}
        pin.objects.bulk_create(pin(file_id=named["file"], **owner) for named in references_in(self.dossier))

    @cached_property
    def documents(self) -> Documents:
        return Documents(self.case, self.result, self.dossier, f"{self.get_absolute_url()}files/")

    @property
    def is_intact(self) -> bool:
        try:
            return self.documents.fingerprint == self.fingerprint
        except ValueError:
            return False

    def has_its_evidence(self) -> bool:
        pinned = {(str(pk), sha256) for pk, sha256 in self.files.values_list("file_id", "file__sha256")}
        return pinned == {(named["file"], named["sha256"]) for named in references_in(self.dossier)}
