from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.imports.models import Upload
from apps.imports.preview import describe
from apps.imports.targets import plan_import, read_upload
from apps.installations.access import editing
from apps.jobs.models import Job
from apps.jobs.running import job_task, periodic_task

IMPORTED = verb("import.confirmed", gettext_lazy("Imported “%(subject)s”"))
KEPT_UNCONFIRMED = timedelta(days=7)


def _process(job: Job) -> Document | None:
    """Check the file, and import it if the job says so. The result is the preview, if one is to be shown."""
    waiting = Upload.objects.filter(job=job, imported_at=None)
    upload = waiting.select_related("installation").first()
    if upload is None or job.requested_by is None:
        return None
    with translation.override(job.arguments["language"]):
        job.report_progress(0.1)
        table = read_upload(upload)
        if not job.arguments["confirmed"]:
            job.report_progress(0.7)
            return describe(upload.kind, plan_import(upload, table))
        job.report_progress(0.3)
        try:
            # Planned under the lock, so that two imports of one file cannot both find its rows new.
            with editing(upload.installation, job.requested_by):
                if not waiting.exists():
                    return None
                plan = plan_import(upload, table)
                if not table.report.clean:
                    return describe(upload.kind, plan)
                plan.save(job.requested_by)
                counts = {"added": plan.added, "updated": plan.updated, "skipped": plan.skipped}
                waiting.update(imported_at=timezone.now(), content=b"", **counts)
                after = {"kind": upload.kind, "sha256": upload.sha256, **counts}
                record_event(
                    chain=upload.installation_id,
                    verb=IMPORTED,
                    subject=upload,
                    by=job.requested_by,
                    after=after,
                )
        except PermissionDenied:
            raise Refused(_("You may no longer change this installation.")) from None
    return None


process_small = job_task("imports.process_small")(_process)
process_large = job_task("imports.process_large", long=True)(_process)


@periodic_task("imports.forget_abandoned", every_seconds=6 * 3600)
def forget_abandoned() -> None:
    abandoned = Upload.objects.filter(imported_at=None, created_at__lt=timezone.now() - KEPT_UNCONFIRMED)
    abandoned.defer("content").delete()
