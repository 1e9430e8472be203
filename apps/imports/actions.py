import hashlib
from collections.abc import Mapping

from django.utils import timezone
from django.utils.translation import get_language, gettext_lazy
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.core.errors import Refused
from apps.deliveries.actions import remove_imported
from apps.imports import tasks
from apps.imports.models import Kind, Upload
from apps.imports.reading import limits
from apps.installations.access import editing
from apps.installations.models import Installation
from apps.jobs.running import enqueue

UNDONE = verb("import.undone", gettext_lazy("Removed the deliveries imported from “%(subject)s”"))
LARGE_BYTES = 200_000


def start_import(
    *,
    installation: Installation,
    kind: str,
    name: str,
    content: bytes,
    answers: Mapping[str, str] | None = None,
    by: User,
) -> Upload:
    """Keep the file and queue its check. Nothing is imported until `confirm_import`."""
    if len(content) > limits.FILE_BYTES:
        limit = limits.FILE_BYTES // limits.MEGABYTE
        raise Refused(_("The file is larger than %(limit)s MB.") % {"limit": limit}, field="file")
    with editing(installation, by):
        upload = Upload.objects.create(
            installation=installation,
            kind=kind,
            name="".join(filter(str.isprintable, name))[-200:],
            content=content,
            is_certificate=kind == Kind.CALIBRATIONS
            and content.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] == b"<",
            size=len(content),
            sha256=hashlib.sha256(content).hexdigest(),
            answers=dict(answers or {}),
            uploaded_by=by,
        )
        _queue(upload, by, confirmed=False)
    return upload


def answer(*, upload: Upload, answers: Mapping[str, str], by: User) -> None:
    """Check the file again with these answers added to the earlier ones."""
    with editing(upload.installation, by):
        _require_unchanged(upload)
        upload.answers = {**upload.answers, **answers}
        if "sheet" in answers:  # Column letters mean something else on another sheet.
            upload.answers = {k: v for k, v in upload.answers.items() if not k.startswith("column.")}
        _queue(upload, by, confirmed=False)


def confirm_import(*, upload: Upload, by: User) -> None:
    with editing(upload.installation, by):
        _require_unchanged(upload)
        if not (upload.preview and upload.preview["ready"]):
            raise Refused(_("The file still has open questions or problems."))
        _queue(upload, by, confirmed=True)


def discard(*, upload: Upload, by: User) -> None:
    with editing(upload.installation, by):
        _require_unchanged(upload)
        upload.delete()


def undo_import(*, upload: Upload, by: User) -> int:
    """Remove the deliveries that an import added, and return their number."""
    with editing(upload.installation, by):
        done = Upload.objects.filter(pk=upload.pk, kind=Kind.DELIVERIES, undone_at=None).exclude(
            imported_at=None
        )
        if not done.update(undone_at=timezone.now()):
            raise Refused(_("There is nothing to undo."))
        removed = remove_imported(installation=upload.installation, import_id=upload.pk, by=by)
        before = {"sha256": upload.sha256, "deliveries": removed}
        record_event(chain=upload.installation_id, verb=UNDONE, subject=upload, by=by, before=before)
    return removed


def _require_unchanged(upload: Upload) -> None:
    """What is confirmed must be what was previewed."""
    if not Upload.objects.filter(pk=upload.pk, revision=upload.revision, imported_at=None).exists():
        raise Refused(_("This import has moved on since the page was loaded. Look at it again."))


def _queue(upload: Upload, by: User, *, confirmed: bool) -> None:
    task = tasks.process_large if upload.size > LARGE_BYTES else tasks.process_small
    arguments = {"confirmed": confirmed, "language": get_language()}
    upload.job = enqueue(task, subject_id=upload.pk, by=by, arguments=arguments)
    upload.revision += 1
    upload.save(update_fields=["job", "answers", "revision"])
