"""Asking for a report changes no record of an installation, so it leaves no audit event."""

from typing import Any

from django.db import transaction

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.jobs.running import enqueue, latest_job
from apps.reports.languages import default_language
from apps.reports.models import Edition, Report, ReportKind
from apps.reports.pdfs import decision_at
from apps.reports.tasks import make_report


def request_report(*, edition: Edition, by: User | None) -> Report:
    """Have it made, unless it is there or on its way. The caller has checked that `by` may read it."""
    with transaction.atomic():
        report, _created = Report.objects.select_for_update().get_or_create(**edition._asdict())
        job = latest_job(make_report, report.pk)
        if not report.is_made and not (job and job.is_pending):
            enqueue(make_report, subject_id=report.pk, by=by)
    return report


def make_ahead(version: Version, **_signal: Any) -> None:
    kinds = [ReportKind.ASSESSMENT]
    if decision_at(version, version.status):
        kinds.append(ReportKind.LETTER)
    for kind in kinds:
        request_report(edition=Edition(kind, version.pk, version.status, default_language()), by=None)
