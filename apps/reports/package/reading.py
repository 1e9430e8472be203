import io
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any

from django.utils.translation import gettext as _
from pydantic import ValidationError

from apps.calculation import CaseError, parse_document
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.findings import fault_text
from apps.evidence.references import references_in
from apps.reports.package import manifest as names
from apps.reports.package.archive import Archive, PackageError
from apps.reports.package.manifest import Manifest


@dataclass(frozen=True)
class Package:
    archive: Archive
    manifest: Manifest
    documents: Documents

    def evidence(self, reference: Document) -> bytes:
        """The bytes of a file that the dossier names."""
        return self.archive.read(self.manifest.evidence[reference["file"]])

    def history(self) -> Any:
        try:
            return json.loads(self.archive.read(names.HISTORY))
        except (ValueError, RecursionError):
            raise PackageError(_("%(file)s is damaged.") % {"file": names.HISTORY}) from None


def read_package(source: IO[bytes] | bytes) -> Package:
    """A package whose files match its manifest, fingerprint and dossier. Otherwise raises PackageError.

    Anyone can write such a package, so its content is still a user's input. A file must stay open.
    """
    archive = Archive(io.BytesIO(source) if isinstance(source, bytes) else source)
    manifest = _manifest(archive)
    if faults := list(_file_faults(archive, manifest)):
        raise PackageError(*faults)
    case, result, dossier = (_document(archive, name) for name in (names.CASE, names.RESULT, names.DOSSIER))
    documents = Documents(case, result, dossier)
    try:
        faults = list(_document_faults(documents, manifest))
    except (ValueError, RecursionError):
        faults = [_("The documents hold figures or nesting that no assessment has.")]
    if faults:
        raise PackageError(*faults)
    return Package(archive, manifest, documents)


def _manifest(archive: Archive) -> Manifest:
    try:
        return Manifest.model_validate(_document(archive, names.MANIFEST))
    except ValidationError as error:
        field = error.errors()[0]["loc"][0]
        message = _("The manifest is damaged or comes from a later release: see its field “%(field)s”.")
        raise PackageError(message % {"field": field}) from None


def _document(archive: Archive, name: str) -> Document:
    try:
        document = parse_document(archive.read(name))
    except CaseError as error:
        raise PackageError(f"{name}: {fault_text(error.faults[0])}") from None
    if not isinstance(document, dict):
        raise PackageError(_("%(file)s is damaged.") % {"file": name})
    return document


def _file_faults(archive: Archive, manifest: Manifest) -> Iterator[str]:
    for name in sorted({*names.REQUIRED, *manifest.files, *archive.sizes} - {names.MANIFEST}):
        if name not in archive.sizes:
            yield _("%(file)s is missing.") % {"file": name}
        elif name not in manifest.files:
            yield _("%(file)s is not in the manifest.") % {"file": name}
        elif archive.sha256(name) != manifest.files[name]:
            yield _("%(file)s does not match its hash in the manifest.") % {"file": name}


def _document_faults(documents: Documents, manifest: Manifest) -> Iterator[str]:
    if documents.fingerprint != manifest.fingerprint:
        yield _("The case, result and dossier do not match the fingerprint.")
    for reference in references_in(documents.dossier):
        if manifest.files.get(manifest.evidence.get(reference["file"], "")) != reference["sha256"]:
            message = _("The evidence “%(name)s” is missing or is not the file that was frozen.")
            yield message % {"name": reference.get("name")}
