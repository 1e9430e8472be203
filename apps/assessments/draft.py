"""Where an installation's next version stands: calculated or not, stale or not, and what blocks it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.assessments.comparison import significant_changes
from apps.assessments.models import TAKES_EFFECT, Version, VersionStatus
from apps.assessments.snapshot import Records, digest_memo, note_digest
from apps.assessments.tasks import calculate_draft
from apps.calibrations import snapshot as calibrations
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Blocker
from apps.core.findings import finding_text
from apps.installations import snapshot as installations
from apps.installations.models import Installation, Memo
from apps.jobs.models import Job
from apps.jobs.running import latest_job
from apps.measurements import snapshot as measurements
from apps.statements import snapshot as statements


class Draft:
    def __init__(self, installation: Installation) -> None:
        self.installation = installation
        self.url = reverse("assessments:draft", args=[installation.pk])

    @cached_property
    def job(self) -> Job | None:
        return latest_job(calculate_draft, self.installation.pk)

    @cached_property
    def _calculated(self) -> Document:
        return (self.job and self.job.result) or {}

    @cached_property
    def documents(self) -> Documents | None:
        if not (stored := self._calculated):
            return None
        return Documents(stored["case"], stored["result"], stored["dossier"], f"{self.url}files/")

    @cached_property
    def records(self) -> Records:
        return Records(self.installation)

    @cached_property
    def inputs_digest(self) -> str:
        return self.records.inputs.digest

    @property
    def is_stale(self) -> bool:
        return bool(self._calculated) and self._calculated["inputs_digest"] != self.inputs_digest

    @property
    def is_current(self) -> bool:
        return bool(self._calculated) and not self.is_stale

    @cached_property
    def latest_version(self) -> Version | None:
        return self.installation.versions.first()

    @property
    def number(self) -> int:
        return self.latest_version.number + 1 if self.latest_version else 1

    @property
    def is_unchanged(self) -> bool:
        """The records are just as the latest version froze them."""
        latest = self.latest_version
        return latest is not None and latest.dossier["version"]["inputs_digest"] == self.inputs_digest

    @cached_property
    def undecided_version(self) -> Version | None:
        latest = self.latest_version
        return latest if latest and latest.is_undecided else None

    @cached_property
    def ways(self) -> list[VersionStatus]:
        """How it may be frozen, the usual way first."""
        if self.installation.authority_id is None:
            return [VersionStatus.FINALISED]
        ways = [VersionStatus.SUBMITTED, *([VersionStatus.NOTIFIED] if self._changes_little() else [])]
        return ways if self.installation.must_submit else [VersionStatus.FINALISED, *ways]

    def _changes_little(self) -> bool:
        """Nothing significant differs from the newest version that this authority has let take effect."""
        standing = self.latest_version
        if self.documents is None or standing is None:
            return False
        if standing.status not in TAKES_EFFECT:
            standing = self.installation.versions.filter(status__in=TAKES_EFFECT).first()
        if standing is None or standing.authority_id != self.installation.authority_id:
            return False
        return not significant_changes(standing.documents, self.documents)

    @cached_property
    def blockers(self) -> list[Blocker]:
        found = installations.blockers(self.installation)
        if waiting := self.undecided_version:
            message = _("Version %(number)s awaits the authority’s decision. Wait for it, or recall it.")
            found.append(Blocker(message % {"number": waiting.number}, waiting.get_absolute_url()))
        if self.documents is None or self.is_stale:
            return [*found, Blocker(_("The result is missing or out of date. Calculate it."), self.url)]
        found += measurements.blockers(self.installation, self.documents, self.records.entries)
        found += calibrations.blockers(self.installation, self.documents, self.records.standings)
        found += statements.blockers(self.installation, self.documents)
        return list(dict.fromkeys([*found, *self._errors(self.documents, found)]))

    def _errors(self, documents: Documents, found: list[Blocker]) -> Iterator[Blocker]:
        """The engine's errors, except about an instrument for which the register names the very field."""
        errors = [finding for finding in documents.result["findings"] if finding["severity"] == "error"]
        if not errors:
            return
        records: dict[tuple[str, str], Any] = {
            **{("stream", row.key): row for row in self.installation.streams.all()},
            **{("instrument", row.key): row for row in self.installation.instruments.all()},
        }
        for finding in errors:
            kind, key = documents.owner_of(finding)
            record = records.get((kind, key))
            if kind != "instrument":
                yield Blocker(finding_text(finding), (record or self.installation).get_absolute_url())
            elif record is None:
                # A supplier's meter is an instrument of the case that the register does not hold.
                yield Blocker(finding_text(finding), reverse("deliveries:log", args=[self.installation.pk]))
            elif not any(blocker.subject == (kind, key) for blocker in found):
                yield Blocker(finding_text(finding), record.get_absolute_url())


class ShownDraft(Draft):
    """For pages that only read. It knows the records' digest from a memo, where nothing was written since."""

    @cached_property
    def _memo(self) -> Memo:
        return digest_memo(self.installation.pk)

    @cached_property
    def records(self) -> Records:
        return Records(self._memo.installation)

    @cached_property
    def inputs_digest(self) -> str:
        return self._memo.value or note_digest(self._memo, self.records.inputs)
