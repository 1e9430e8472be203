import datetime
from typing import Any

from django.db.models import Exists, OuterRef, Subquery
from django.utils import timezone

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.audit.actions import locked
from apps.calibrations.models import Calibration
from apps.installations.models import Installation
from apps.jobs.models import Job, JobStatus
from apps.jobs.running import enqueue, job_task, periodic_task
from apps.monitoring import digest
from apps.monitoring.actions.calibrations import check_next_calibrations
from apps.monitoring.baseline import CANDIDATES, candidates
from apps.monitoring.models import CalibrationCheck

HOUR = 3600
# How long beat may be down without missing a version's date of effect.
CATCH_UP = datetime.timedelta(days=14)


@job_task("monitoring.check_calibrations")
def check_calibrations(job: Job) -> None:
    total = CalibrationCheck.objects.filter(installation=job.subject_id, is_pending=True).count()
    done = 0
    while checked := check_next_calibrations(job.subject_id):
        done += checked
        job.report_progress(done / max(total, done))


@periodic_task("monitoring.send_digests", every_seconds=6 * HOUR, long=True)
def send_digests() -> None:
    digest.send_digests()


@periodic_task("monitoring.check_new_versions", every_seconds=6 * HOUR, long=True)
def check_new_versions() -> None:
    """A version approved for a later day has nobody to set off its checks on that day."""
    today = timezone.localdate()
    since = Job.objects.filter(
        task=check_calibrations.name,
        subject_id=OuterRef("installation"),
        created_at__date__gte=OuterRef("effective_date"),
        requested_by=None,
    )
    for version in Version.objects.brief().filter(
        ~Exists(since), effective_date__range=(today - CATCH_UP, today)
    ):
        recheck(version.installation)


def on_calibration_saved(calibration: Calibration, by: User | None, **_signal: Any) -> None:
    installation = calibration.installation
    if not candidates(installation).exists():
        return
    ids = [calibration.pk]
    if calibration.withdrawn_at:
        # The one before it speaks for the instrument again.
        ids += calibration.instrument.calibrations.counting().values_list("pk", flat=True)[:1]
    _mark(installation, ids)
    queue_checks(installation, by)


def on_version_moved(version: Version, **_signal: Any) -> None:
    if version.status in CANDIDATES:
        recheck(version.installation)


def recheck(installation: Installation) -> None:
    """Each instrument's latest calibration, which may have come while the version awaited its decision."""
    latest = Calibration.objects.counting().filter(instrument=OuterRef("pk")).values("pk")[:1]
    with locked(installation.pk):
        instruments = installation.instruments.active().annotate(latest=Subquery(latest))
        if ids := [pk for pk in instruments.values_list("latest", flat=True) if pk]:
            _mark(installation, ids)
            queue_checks(installation, None)


def queue_checks(installation: Installation, by: User | None) -> None:
    """One job serves all that is pending. The caller holds the installation's lock."""
    jobs = Job.objects.filter(task=check_calibrations.name, subject_id=installation.pk)
    if not jobs.filter(status=JobStatus.QUEUED).exists():
        enqueue(check_calibrations, subject_id=installation.pk, by=by)


def _mark(installation: Installation, calibration_ids: list[Any]) -> None:
    CalibrationCheck.objects.bulk_create(
        [CalibrationCheck(calibration_id=pk, installation=installation) for pk in calibration_ids],
        update_conflicts=True,
        update_fields=["is_pending"],
        unique_fields=["calibration"],
    )
