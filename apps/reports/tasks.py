import io
import tempfile
from typing import IO

from django.utils import translation
from django.utils.translation import gettext as _

from apps.assessments.draft import Draft
from apps.assessments.models import Transition, Version
from apps.core.errors import Refused
from apps.installations.models import Installation
from apps.jobs.models import Job
from apps.jobs.running import job_task
from apps.monitoring.models import YearlyCheck
from apps.reports import pdfs
from apps.reports.keeping import keep, open_intact
from apps.reports.models import Edition, Report, ReportKind
from apps.reports.package import manifest
from apps.reports.package.writing import write_package


@job_task("reports.make", long=True)
def make_report(job: Job) -> None:
    report = Report.objects.filter(pk=job.subject_id).first()
    if report is None or report.is_made:
        return
    with translation.override(report.language):
        if report.kind != ReportKind.PACKAGE:
            keep(report, io.BytesIO(_print(report)))
            return
        with tempfile.TemporaryFile() as file:
            _pack(report, file, job)
            keep(report, file)


def _print(report: Report) -> bytes:
    if report.kind == ReportKind.DRAFT:
        draft = Draft(Installation.objects.get(pk=report.subject_id))
        if draft.job is None or draft.documents is None or draft.documents.fingerprint != report.state:
            raise Refused(_("The result has changed since you opened this page. Read it again first."))
        return pdfs.draft_pdf(draft.documents, draft.job.created_at)
    if report.kind == ReportKind.CHECK:
        return pdfs.check_pdf(YearlyCheck.objects.get(pk=report.subject_id))
    version = Version.objects.get(pk=report.subject_id)
    if report.kind == ReportKind.LETTER:
        return pdfs.letter_pdf(version)
    return pdfs.assessment_pdf(version, _steps_until(version, report.state))


def _pack(report: Report, target: IO[bytes], job: Job) -> None:
    version = Version.objects.get(pk=report.subject_id)
    kinds = {manifest.REPORT: ReportKind.ASSESSMENT}
    if pdfs.decision_at(version, report.state):
        kinds[manifest.LETTER] = ReportKind.LETTER
    printed = {
        path: _kept_pdf(Edition(kind, version.pk, report.state, report.language))
        for path, kind in kinds.items()
    }
    job.report_progress(0.6)
    steps = _steps_until(version, report.state)
    write_package(target, version, steps, printed, whole_history=report.whole_history)


def _kept_pdf(edition: Edition) -> bytes:
    report, _created = Report.objects.get_or_create(**edition._asdict())
    if file := open_intact(report):
        with file:
            return file.read()
    content = _print(report)
    keep(report, io.BytesIO(content))
    return content


def _steps_until(version: Version, status: str) -> list[Transition]:
    """The version may have moved on since the report was asked for."""
    steps = list(version.transitions.select_related("letter"))
    return steps[: [step.status for step in steps].index(status) + 1]
