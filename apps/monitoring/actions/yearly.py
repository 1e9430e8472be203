from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import EDITING_ROLES, User
from apps.audit.actions import locked, record_event, save_record
from apps.audit.verbs import verb
from apps.core.documents import Documents
from apps.core.errors import Refused
from apps.installations.access import editing
from apps.installations.models import Installation
from apps.monitoring.access import supervised_by
from apps.monitoring.actions.nonconformities import open_nonconformity
from apps.monitoring.baseline import period_of, version_for_year
from apps.monitoring.models import Cause, CheckRequest, NonConformity, YearlyCheck
from apps.monitoring.outcomes import FAILING
from apps.monitoring.yearly.draft import CheckDraft
from apps.monitoring.yearly.quantities import Answers
from apps.notices.actions import notify
from apps.notices.kinds import kind

SIGNED = verb("check.signed", gettext_lazy("Signed off the yearly check %(subject)s"))
REQUESTED = verb("check.requested", gettext_lazy("Asked for the yearly check of %(subject)s"))

ASKED = kind(
    "monitoring.check-requested",
    gettext_lazy("%(authority)s asks for the yearly check of %(installation)s for %(year)s."),
)
READY = kind(
    "monitoring.check-ready", gettext_lazy("The yearly check of %(installation)s for %(year)s is signed off.")
)


def sign_check(
    *,
    installation: Installation,
    year: int,
    quantities: Answers,
    by: User,
    note: str = "",
    reviewed: str | None = None,
) -> YearlyCheck:
    """`reviewed` is the fingerprint of what the person saw. Nothing else is signed in their name."""
    with editing(installation, by):
        installation.refresh_from_db()
        draft = CheckDraft(installation, year)
        calculated = draft.calculate(quantities)
        if reviewed not in (None, calculated.fingerprint):
            raise Refused(_("The result has changed since you opened this page. Read it again first."))
        if draft.previous and not note.strip():
            raise Refused(_("Say what this correction changes."), field="note")
        check = _create_check(draft, calculated, by, note)
        after = {"fingerprint": check.fingerprint, "note": note}
        record_event(chain=installation.pk, verb=SIGNED, subject=check, by=by, after=after)
        _follow_up(check, by)
        for request in installation.check_requests.filter(year=year):
            values = {"installation": check.installation_name, "year": year}
            notify(kind=READY, url=check.get_absolute_url(), values=values, organisation=request.authority)
    return check


def request_check(*, installation: Installation, year: int, by: User, note: str = "") -> CheckRequest:
    with locked(installation.pk):
        stored = supervised_by(by).filter(pk=installation.pk).first()
        if stored is None or stored.authority is None:
            raise PermissionDenied
        if version_for_year(stored, year) is None:
            message = _("No version was in force in %(year)s, so there is nothing to check against.")
            raise Refused(message % {"year": year}, field="year")
        request, is_new = CheckRequest.objects.get_or_create(
            installation=stored, authority=stored.authority, year=year, defaults={"by": by, "note": note}
        )
        if not is_new:
            raise Refused(_("Your authority has already asked for that year."), field="year")
        record_event(chain=stored.pk, verb=REQUESTED, subject=request, by=by, after={"note": note})
        notify(
            kind=ASKED,
            url=reverse("monitoring:checks", args=[stored.pk]),
            values={"authority": stored.authority, "installation": stored, "year": year},
            organisation=stored.operator,
            roles=EDITING_ROLES,
        )
    return request


def _create_check(draft: CheckDraft, calculated: Documents, by: User, note: str) -> YearlyCheck:
    now = timezone.now()
    signature = {"by": str(by), "at": now.isoformat(), "note": note}
    documents = Documents(calculated.case, calculated.result, calculated.dossier | {"signature": signature})
    check = YearlyCheck(
        installation=draft.installation,
        version=draft.version,
        year=draft.year,
        number=documents.dossier["check"]["number"],
        signed_by=by,
        created_at=now,
        outcome=documents.dossier["comparison"]["outcome"],
    )
    check.seal(documents)
    return check


def _follow_up(check: YearlyCheck, by: User) -> None:
    """A correction takes over the year's unsent non-conformity, and opens another only for what is new."""
    earlier = check.installation.nonconformities.filter(yearly_check__year=check.year)
    if unsent := earlier.unsent().first():
        unsent.yearly_check = check
        save_record(unsent, chain=check.installation_id, by=by)
        return
    known = {failure for row in earlier if row.yearly_check for failure in _failures(row.yearly_check)}
    if _failures(check) - known:
        nonconformity = NonConformity(
            installation=check.installation,
            cause=Cause.YEARLY_CHECK,
            yearly_check=check,
            date=period_of(check.year)[1],
        )
        open_nonconformity(nonconformity, by)


def _failures(check: YearlyCheck) -> set[tuple[str, str]]:
    comparison = check.dossier["comparison"]
    rows = [*comparison["streams"], comparison["whole"]]
    return {(row.get("id", ""), row["outcome"]) for row in rows if row and row["outcome"] in FAILING}
