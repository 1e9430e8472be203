import uuid

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import EDITING_ROLES, Kind, Organisation, User
from apps.audit.actions import delete_record, save_record
from apps.audit.verbs import verb
from apps.core.errors import Refused
from apps.core.keys import unique_key
from apps.evidence.actions import store_upload
from apps.installations.access import editing
from apps.installations.models import (
    Attachment,
    Engagement,
    Gas,
    Installation,
    InstallationRecord,
    Stream,
    StreamClass,
)

ARCHIVED = verb("archived", gettext_lazy("Archived %(kind)s “%(subject)s”"))
RESTORED = verb("restored", gettext_lazy("Restored %(kind)s “%(subject)s”"))
WITHDRAWN = verb("attachment.withdrawn", gettext_lazy("Withdrew “%(subject)s” from later versions"))
ENGAGED = verb("engagement.granted", gettext_lazy("Gave %(subject)s access as verifier"))
REVOKED = verb("engagement.revoked", gettext_lazy("Revoked the access of %(subject)s"))


def save(record: InstallationRecord, *, by: User, verb: str | None = None) -> None:
    """An operator's write of one record, with its permission check, lock and audit event."""
    with editing(record.installation, by):
        save_record(record, chain=record.installation_id, by=by, verb=verb)


def delete(record: InstallationRecord, *, by: User) -> None:
    with editing(record.installation, by):
        delete_record(record, chain=record.installation_id, by=by)


def create_installation(*, installation: Installation, by: User) -> Installation:
    if not Organisation.objects.of(by, Kind.OPERATOR, EDITING_ROLES).filter(pk=installation.operator_id):
        raise PermissionDenied
    _check_installation(installation)
    save_record(installation, chain=installation.pk, by=by)
    return installation


def change_installation(*, installation: Installation, by: User) -> None:
    with editing(installation, by):
        _check_installation(installation)
        for stream in installation.streams.active():
            _check_year(stream, field="year")
            if stream.gas == Gas.N2O and not installation.n2o_activity:
                message = _("The source “%(name)s” emits N₂O.") % {"name": stream.name}
                raise Refused(message, field="n2o_activity")
        save_record(installation, chain=installation.pk, by=by)


def set_installation_archived(*, installation: Installation, archived: bool, by: User) -> None:
    with editing(installation, by, even_archived=True):
        installation.refresh_from_db()
        installation.archived_at = timezone.now() if archived else None
        save_record(installation, chain=installation.pk, by=by, verb=ARCHIVED if archived else RESTORED)


def save_stream(*, stream: Stream, by: User, verb: str | None = None) -> Stream:
    installation = stream.installation
    with editing(installation, by):
        installation.refresh_from_db()
        if stream.archived_at and verb != ARCHIVED:
            raise Refused(_("This stream is archived. Restore it before you change anything."))
        if not stream.key:
            stream.key = unique_key(
                stream.name, set(installation.streams.values_list("key", flat=True)), "stream"
            )
        if not stream.archived_at:
            _check_stream(stream)
        save_record(stream, chain=installation.pk, by=by, verb=verb)
        if stream.gas == Gas.N2O and not stream.archived_at and not installation.n2o_activity:
            installation.n2o_activity = True
            save_record(installation, chain=installation.pk, by=by)
    return stream


def set_stream_archived(*, stream: Stream, archived: bool, by: User) -> None:
    stream.archived_at = timezone.now() if archived else None
    save_stream(stream=stream, by=by, verb=ARCHIVED if archived else RESTORED)


def can_have_evidence(installation: Installation, subject_id: uuid.UUID) -> bool:
    """For an id that a request names: it must be the installation's own, or that of one of its records."""
    kinds = (model for model in apps.get_models() if issubclass(model, InstallationRecord))
    return subject_id == installation.pk or any(
        kind.objects.filter(installation=installation, pk=subject_id).exists() for kind in kinds
    )


def attach(
    *,
    installation: Installation,
    subject_id: uuid.UUID,
    upload: UploadedFile,
    by: User,
    purpose: str = "",
    title: str = "",
) -> Attachment:
    with editing(installation, by):
        file = store_upload(upload=upload, by=by)
        attachment = Attachment(
            installation=installation, subject_id=subject_id, purpose=purpose, title=title, file=file
        )
        save_record(attachment, chain=installation.pk, by=by)
    return attachment


def withdraw_attachment(*, attachment: Attachment, by: User) -> None:
    attachment.withdrawn_at = timezone.now()
    save(attachment, by=by, verb=WITHDRAWN)


def engage_verifier(*, engagement: Engagement, by: User) -> Engagement:
    if engagement.verifier.kind != Kind.VERIFIER:
        raise Refused(_("Choose a verifying body."), field="verifier")
    if engagement.end_date < engagement.start_date:
        raise Refused(_("The last day is before the first."), field="end_date")
    save(engagement, by=by, verb=ENGAGED)
    return engagement


def revoke_engagement(*, engagement: Engagement, by: User) -> None:
    engagement.revoked_at = engagement.revoked_at or timezone.now()
    save(engagement, by=by, verb=REVOKED)


def _check_installation(installation: Installation) -> None:
    if installation.authority and installation.authority.kind != Kind.AUTHORITY:
        raise Refused(_("Choose a competent authority."), field="authority")
    if installation.simple and not installation.book.value("simple_installations").value:
        raise Refused(_("These rules know no simple installations."), field="simple")


def _check_stream(stream: Stream) -> None:
    if stream.type and stream.gas:
        raise Refused(_("Give a type or a gas, not both."), field="gas")
    stored_gas = Stream.objects.filter(pk=stream.pk).values_list("gas", flat=True).first()
    if stored_gas is not None and bool(stored_gas) != stream.is_source:
        raise Refused(_("This cannot be changed."), field="gas")
    if stream.is_source and stream.stream_class == StreamClass.DE_MINIMIS:
        raise Refused(_("A measured source is either major or minor."), field="stream_class")
    if not stream.is_source and stream.type not in stream.installation.book.stream_types:
        raise Refused(_("Choose a type from the list."), field="type")
    if stream.installation.streams.active().filter(name__iexact=stream.name).exclude(pk=stream.pk).exists():
        raise Refused(
            _("Another stream or source is already named “%(name)s”.") % {"name": stream}, field="name"
        )
    _check_year(stream, field="type")


def _check_year(stream: Stream, field: str) -> None:
    year = stream.installation.year
    since = None if stream.is_source else stream.installation.book.stream_types[stream.type].since
    if since and year < since:
        message = _("The type of “%(name)s” exists only from %(since)s, and the reporting year is %(year)s.")
        raise Refused(message % {"name": stream.name, "since": since, "year": year}, field=field)
