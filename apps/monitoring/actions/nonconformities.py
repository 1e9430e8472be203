import datetime

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import EDITING_ROLES, User
from apps.audit.actions import record_event, save_record
from apps.audit.verbs import verb
from apps.core.canonical import digest
from apps.core.errors import Refused
from apps.core.validation import check_fields
from apps.installations.access import editing
from apps.monitoring.letters import draft_notification, is_unfounded
from apps.monitoring.models import Cause, NonConformity, Notification
from apps.notices.actions import notify
from apps.notices.kinds import kind

OPENED = verb("nonconformity.opened", gettext_lazy("Opened non-conformity %(subject)s"))
CLOSED = verb("nonconformity.closed", gettext_lazy("Closed non-conformity %(subject)s"))
SENT = verb("notification.sent", gettext_lazy("Notified the authority of non-conformity %(subject)s"))

TO_NOTIFY = kind(
    "monitoring.opened",
    gettext_lazy("%(installation)s has a non-conformity (%(subject)s). Correct it and notify the authority."),
)
RECEIVED = kind(
    "monitoring.notified", gettext_lazy("%(installation)s has notified a non-conformity (%(subject)s).")
)
PUT_RIGHT = kind(
    "monitoring.closed", gettext_lazy("%(installation)s has closed a non-conformity (%(subject)s).")
)


def open_nonconformity(nonconformity: NonConformity, by: User | None) -> NonConformity:
    """The caller holds the installation's lock."""
    installation = nonconformity.installation
    nonconformity.number = (installation.nonconformities.aggregate(last=Max("number"))["last"] or 0) + 1
    save_record(nonconformity, chain=installation.pk, by=by, verb=OPENED)
    notify(
        kind=TO_NOTIFY,
        url=nonconformity.get_absolute_url(),
        values={"installation": installation, "subject": nonconformity.subject},
        organisation=installation.operator,
        roles=EDITING_ROLES,
        by=by,
    )
    return nonconformity


def report_failure(*, nonconformity: NonConformity, by: User) -> NonConformity:
    """`nonconformity` is new, and names its installation and the failed instrument."""
    installation, instrument = nonconformity.installation, nonconformity.instrument
    nonconformity.cause = Cause.FAILURE
    with editing(installation, by):
        if instrument is None or instrument.installation_id != installation.pk:
            raise Refused(_("Choose an instrument of this installation."))
        _check(nonconformity)
        if instrument.nonconformities.open().filter(cause=Cause.FAILURE).exists():
            raise Refused(
                _("A failure of this instrument is already open. Add to that one, or close it first.")
            )
        return open_nonconformity(nonconformity, by)


def save_nonconformity(*, nonconformity: NonConformity, by: User) -> None:
    """A notification that has been sent stays as it was."""
    with editing(nonconformity.installation, by):
        _stored_open(nonconformity)
        _check(nonconformity)
        save_record(nonconformity, chain=nonconformity.installation_id, by=by)


def send_notification(
    *,
    nonconformity: NonConformity,
    by: User,
    sent_date: datetime.date | None = None,
    reference: str = "",
    reviewed: str | None = None,
) -> Notification:
    """Send it to an authority on this server, or else record that it was sent on `sent_date`.

    `reviewed` is the digest of the document that the person read. Nothing else is sent in their name.
    """
    with editing(nonconformity.installation, by):
        stored = _stored_open(nonconformity)
        installation, document, today = stored.installation, draft_notification(stored), timezone.localdate()
        if stored.sent:
            raise Refused(_("The notification has already been sent."))
        if is_unfounded(document):
            raise Refused(_("The check no longer shows anything to notify."))
        if not stored.corrective_action.strip():
            raise Refused(_("Describe the corrective action first."))
        if reviewed not in (None, digest(document)):
            raise Refused(_("The text has changed since you opened this page. Read it again first."))
        if installation.authority:
            sent_date, reference = today, ""
        elif sent_date is None or not stored.date <= sent_date <= today:
            raise Refused(_("Give a day between the event and today."), field="sent_date")
        notification = Notification(
            nonconformity=stored,
            installation=installation,
            authority=installation.authority,
            sent_by=by,
            sent_by_name=str(by),
            sent_date=sent_date,
            reference=reference,
            document=document,
            fingerprint=digest(document),
        )
        if len(reference) > (longest := Notification._meta.get_field("reference").max_length or 0):
            raise Refused(_("Use at most %(most)s characters.") % {"most": longest}, field="reference")
        notification.save(force_insert=True)
        after = {"sent_date": sent_date, "reference": reference, "fingerprint": notification.fingerprint}
        record_event(chain=installation.pk, verb=SENT, subject=notification, by=by, after=after)
        _tell_authority(RECEIVED, notification)
    return notification


def close_nonconformity(*, nonconformity: NonConformity, note: str, by: User) -> None:
    """Where no notification was sent, `note` says why none was needed."""
    with editing(nonconformity.installation, by):
        stored = _stored_open(nonconformity)
        if not note.strip():
            raise Refused(_("Say why it can be closed."), field="note")
        stored.closed_at, stored.closing_note = timezone.now(), note
        save_record(stored, chain=stored.installation_id, by=by, verb=CLOSED)
        if stored.sent:
            _tell_authority(PUT_RIGHT, stored.sent)


def _tell_authority(notice: str, notification: Notification) -> None:
    document = notification.document
    notify(
        kind=notice,
        url=notification.get_absolute_url(),
        values={"installation": document["installation"]["name"], "subject": document["subject"]},
        organisation=notification.authority,
    )


def _stored_open(nonconformity: NonConformity) -> NonConformity:
    stored = NonConformity.objects.get(pk=nonconformity.pk)
    if stored.closed_at:
        raise Refused(_("This non-conformity is closed, and can no longer be changed."))
    return stored


def _check(nonconformity: NonConformity) -> None:
    check_fields(nonconformity)
    if nonconformity.date > timezone.localdate():
        raise Refused(_("This date is in the future."), field="date")
    if nonconformity.due_date and nonconformity.due_date < nonconformity.date:
        raise Refused(_("This day is before the event."), field="due_date")
    if nonconformity.cause == Cause.FAILURE:
        for name in ("description", "interim_method", "corrective_action", "due_date"):
            if not getattr(nonconformity, name):
                raise Refused(_("The authority needs this for a temporary deviation."), field=name)
