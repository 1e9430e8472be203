import datetime
import uuid

from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import User
from apps.assessments.draft import Draft
from apps.assessments.models import Version, VersionStatus
from apps.assessments.tasks import calculate_draft
from apps.assessments.transitions import move, record_step
from apps.audit.actions import record_event
from apps.audit.verbs import verb
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.evidence.actions import store_upload
from apps.installations.access import editing
from apps.installations.models import Installation
from apps.jobs.models import Job
from apps.jobs.running import enqueue

CALCULATED = verb("draft.calculated", gettext_lazy("Calculated the draft of %(subject)s"))
MONTE_CARLO_TRIALS = 1_000_000


def calculate(*, installation: Installation, by: User, monte_carlo: bool = False) -> Job:
    with editing(installation, by):
        Job.objects.filter(task=calculate_draft.name, subject_id=installation.pk).delete()
        record_event(chain=installation.pk, verb=CALCULATED, subject=installation, by=by)
        arguments = {"monte_carlo_trials": MONTE_CARLO_TRIALS if monte_carlo else 0}
        return enqueue(calculate_draft, subject_id=installation.pk, by=by, arguments=arguments)


def freeze(
    *,
    installation: Installation,
    by: User,
    way: VersionStatus | None = None,
    note: str = "",
    calculation_id: uuid.UUID | None = None,
) -> Version:
    """Submit, notify or finalise the calculated draft; with no `way`, in its usual way.

    `calculation_id` is the job whose result the person saw. Nothing else is frozen in their name.
    """
    with editing(installation, by):
        installation.refresh_from_db()
        draft = Draft(installation)
        if draft.blockers:
            raise Refused("\n".join(blocker.message for blocker in draft.blockers))
        if draft.documents is None or draft.job is None or calculation_id not in (None, draft.job.pk):
            raise Refused(_("The result has changed since you opened this page. Read it again first."))
        way = way or draft.ways[0]
        if way not in draft.ways:
            raise Refused(_("This version cannot be sent in that way."), field="way")
        version = _create_version(draft, draft.documents, way, by, note)
        # One result makes one version, so a repeated request freezes nothing twice.
        draft.job.delete()
        record_step(version, by=by, note=note)
    return version


def recall(*, version: Version, by: User, note: str = "") -> None:
    with editing(version.installation, by):
        move(version=version, to=VersionStatus.RECALLED, by=by, note=note)


def record_approval(
    *,
    version: Version,
    by: User,
    decision_date: datetime.date,
    effective_date: datetime.date,
    letter: UploadedFile,
    note: str = "",
) -> None:
    with editing(version.installation, by):
        if decision_date > timezone.localdate():
            raise Refused(_("That day has not come yet."), field="decision_date")
        move(
            version=version,
            to=VersionStatus.RECORDED,
            by=by,
            note=note,
            effective_date=effective_date,
            decision_date=decision_date,
            letter=store_upload(upload=letter, by=by),
        )


def _create_version(draft: Draft, calculated: Documents, way: VersionStatus, by: User, note: str) -> Version:
    installation, now = draft.installation, timezone.now()
    about = {
        "number": draft.number,
        "way": way.value,
        "note": note,
        "frozen_by": str(by),
        "frozen_at": now.isoformat(),
        "inputs_digest": draft.inputs_digest,
    }
    documents = Documents(calculated.case, calculated.result, {**calculated.dossier, "version": about})
    version = Version(
        installation=installation,
        number=draft.number,
        authority=None if way == VersionStatus.FINALISED else installation.authority,
        frozen_by=by,
        created_at=now,
        year=installation.year,
        status=way,
    )
    version.seal(documents)
    return version
