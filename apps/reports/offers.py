"""Which files a reader can have of a version, a draft or a yearly check."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from apps.assessments.draft import Draft
from apps.assessments.models import Version
from apps.core.documents import Documents
from apps.jobs.models import Job
from apps.jobs.running import latest_job
from apps.monitoring.models import YearlyCheck
from apps.reports.models import Edition, Report, ReportKind
from apps.reports.names import download_stem
from apps.reports.package.writing import readable_json
from apps.reports.pdfs import decision_at
from apps.reports.tasks import make_report
from apps.reports.workbook import write_workbook


@dataclass
class Offer:
    """A worker makes the `edition`. A quick file has none, and `write` gives it at once."""

    name: str
    title: str
    description: str
    filename: str
    edition: Edition | None = None
    write: Callable[[], bytes] | None = None

    @property
    def file_type(self) -> str:
        return self.filename.rpartition(".")[2].upper()

    @cached_property
    def report(self) -> Report | None:
        return Report.objects.filter(**self.edition._asdict()).first() if self.edition else None

    @property
    def is_ready(self) -> bool:
        return self.write is not None or bool(self.report and self.report.is_made)

    @cached_property
    def job(self) -> Job | None:
        return latest_job(make_report, self.report.pk) if self.report and not self.is_ready else None


def version_offers(version: Version, language: str) -> list[Offer]:
    """`version` comes from `assessments.access.version_for`, which notes the reader's part in it."""
    documents = version.documents
    stem = download_stem(version.installation_name, f"v{version.number}")

    def edition(kind: ReportKind, whole_history: bool = False) -> Edition:
        return Edition(kind, version.pk, version.status, language, whole_history)

    report = Offer(
        "report",
        _("Report"),
        _("The whole assessment, to attach to the monitoring plan."),
        f"{stem}.pdf",
        edition(ReportKind.ASSESSMENT),
    )
    letter = Offer(
        "letter",
        _("Decision letter"),
        _("The authority’s decision, with its conditions and reasons."),
        f"{stem}-decision.pdf",
        edition(ReportKind.LETTER),
    )
    package = Offer(
        "package",
        _("Evidence package"),
        _("All these files, every certificate and the history. It can be checked without this server."),
        f"{stem}.zip",
        edition(ReportKind.PACKAGE, whole_history=version.sees_installation),
    )
    workbook = Offer(
        "workbook",
        _("Workbook"),
        _("Live formulas that reproduce each uncertainty from its inputs."),
        f"{stem}.xlsx",
        write=lambda: write_workbook(documents),
    )
    letters = [letter] if decision_at(version, version.status) else []
    return [report, *letters, workbook, _case(documents, stem), package]


def draft_offers(draft: Draft, language: str) -> list[Offer]:
    if draft.documents is None or draft.is_stale:
        return []
    stem = download_stem(draft.documents.case["installation"]["name"], "draft")
    report = Offer(
        "report",
        _("Draft report"),
        _("To read through or pass round. Every page is marked as a draft."),
        f"{stem}.pdf",
        Edition(ReportKind.DRAFT, draft.installation.pk, draft.documents.fingerprint, language),
    )
    return [report, _case(draft.documents, stem)]


def check_offers(check: YearlyCheck, language: str) -> list[Offer]:
    stem = download_stem(check.installation_name, f"check-{check.year}-{check.number}")
    report = Offer(
        "report",
        _("Report"),
        _("Approved against actual, with the calculations and the sign-off."),
        f"{stem}.pdf",
        Edition(ReportKind.CHECK, check.pk, check.fingerprint, language),
    )
    return [report, _case(check.documents, stem)]


def _case(documents: Documents, stem: str) -> Offer:
    return Offer(
        "case",
        _("Case file"),
        _("All that the figures depend on."),
        f"{stem}.json",
        write=lambda: readable_json(documents.case),
    )
