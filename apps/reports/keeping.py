"""The bytes of reports in the file storage."""

import hashlib
import uuid
from typing import IO

from django.core.files import File
from django.core.files.storage import default_storage

from apps.evidence.actions import save_bytes
from apps.reports.models import Report, ReportKind

# These are large or short-lived, so each makes way for the next.
_REPLACED = (ReportKind.DRAFT, ReportKind.PACKAGE)


def keep(report: Report, content: IO[bytes]) -> None:
    """Of two workers that made the same report, the first one's file stays."""
    file = File(content)
    sha256, size = _hash(file), file.size
    path = save_bytes(f"reports/{uuid.uuid4().hex}", file)
    if not Report.objects.filter(pk=report.pk, sha256="").update(content=path, size=size, sha256=sha256):
        default_storage.delete(path)
    elif report.kind in _REPLACED:
        _remove_earlier(report)


def open_intact(report: Report) -> File | None:
    """A file that is gone or changed is forgotten, so that it can be made again."""
    if not report.is_made:
        return None
    path = report.content.name or ""
    try:
        file = default_storage.open(path)
    except FileNotFoundError:
        pass
    else:
        if _hash(file) == report.sha256:
            return file
        file.close()
        default_storage.delete(path)
    Report.objects.filter(pk=report.pk, content=path).update(content="", size=0, sha256="")
    return None


def _hash(file: File) -> str:
    hashed = hashlib.sha256()
    for chunk in file.chunks():
        hashed.update(chunk)
    file.seek(0)
    return hashed.hexdigest()


def _remove_earlier(report: Report) -> None:
    earlier = Report.objects.filter(
        kind=report.kind, subject_id=report.subject_id, created_at__lt=report.created_at
    ).exclude(state=report.state)
    for old in earlier:
        old.delete()
        if old.content.name:
            default_storage.delete(old.content.name)
