"""The steps that a frozen version can take."""

import datetime

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.assessments.models import TAKES_EFFECT, Transition, Version
from apps.assessments.models import VersionStatus as S
from apps.assessments.signals import version_moved
from apps.audit.actions import locked, record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document
from apps.core.errors import Refused
from apps.evidence.models import StoredFile

NEXT: dict[str, set[S]] = {
    S.SUBMITTED: {S.RECALLED, S.RETURNED, S.REJECTED, S.APPROVED},
    S.NOTIFIED: {S.RECALLED, S.RETURNED, S.ACKNOWLEDGED},
    S.FINALISED: {S.RECORDED},
}

_VERBS: dict[str, str] = {
    S.SUBMITTED: verb("version.submitted", _("Submitted %(subject)s")),
    S.NOTIFIED: verb("version.notified", _("Notified the authority of %(subject)s")),
    S.RECALLED: verb("version.recalled", _("Recalled %(subject)s")),
    S.RETURNED: verb("version.returned", _("Returned %(subject)s for amendment")),
    S.REJECTED: verb("version.rejected", _("Rejected %(subject)s")),
    S.APPROVED: verb("version.approved", _("Approved %(subject)s")),
    S.ACKNOWLEDGED: verb("version.acknowledged", _("Acknowledged %(subject)s")),
    S.FINALISED: verb("version.finalised", _("Finalised %(subject)s")),
    S.RECORDED: verb("version.recorded", _("Recorded an approval given elsewhere for %(subject)s")),
}


def move(
    *,
    version: Version,
    to: S,
    by: User,
    note: str = "",
    effective_date: datetime.date | None = None,
    decision_date: datetime.date | None = None,
    letter: StoredFile | None = None,
) -> Transition:
    """Of two steps that race, the second is refused. The caller has checked that `by` may take it."""
    with locked(version.installation_id):
        version.refresh_from_db(fields=["status", "effective_date"])
        if to not in NEXT.get(version.status, ()):
            message = gettext("Nothing was changed: this version’s status is now “%(status)s”.")
            raise Refused(message % {"status": version.get_status_display()})
        if to in TAKES_EFFECT and effective_date is None:
            raise Refused(gettext("Give the date of effect."), field="effective_date")
        before = {"status": version.status}
        version.status, version.effective_date = to, effective_date if to in TAKES_EFFECT else None
        version.save(update_fields=["status", "effective_date"])
        return record_step(
            version, by=by, note=note, before=before, decision_date=decision_date, letter=letter
        )


def record_step(
    version: Version,
    *,
    by: User,
    note: str,
    before: Document | None = None,
    decision_date: datetime.date | None = None,
    letter: StoredFile | None = None,
) -> Transition:
    step = Transition.objects.create(
        version=version,
        status=version.status,
        by=by,
        by_name=str(by),
        note=note,
        decision_date=decision_date,
        letter=letter,
    )
    after = {
        "status": version.status,
        "fingerprint": version.fingerprint,
        "effective_date": version.effective_date,
        "note": note,
        "letter": letter and letter.sha256,
    }
    record_event(
        chain=version.installation_id,
        verb=_VERBS[version.status],
        subject=version,
        by=by,
        before=before,
        after={name: value for name, value in after.items() if value},
    )
    version_moved.send(Version, version=version)
    return step
