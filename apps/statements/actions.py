import math
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit.actions import delete_record, save_record
from apps.core.errors import Refused
from apps.installations.access import editing
from apps.installations.actions import attach, withdraw_attachment
from apps.statements.models import Statement, StreamStatement

Saved = TypeVar("Saved", bound=Statement)


def save_statement(*, statement: Saved, by: User, upload: UploadedFile | None = None) -> Saved:
    """Add or change any statement, with a file as its evidence if one is given."""
    installation = statement.installation
    with editing(installation, by):
        if isinstance(statement, StreamStatement):
            _check_stream(statement)
        check_statement(statement)
        if statement._state.adding:
            _check_is_first(statement)
            # A blank form carries revision 0, so whoever saves a second blank form is told of the first.
            statement.revision = 1
        save_record(statement, chain=installation.pk, by=by)
        if upload:
            attach(installation=installation, subject_id=statement.pk, upload=upload, by=by)
    return statement


def remove_statement(*, statement: Statement, by: User) -> None:
    installation = statement.installation
    with editing(installation, by):
        for attachment in installation.attachments.of(statement):
            withdraw_attachment(attachment=attachment, by=by)
        delete_record(statement, chain=installation.pk, by=by)


def check_statement(statement: Statement) -> None:
    """Raise Refused, with the field, unless every question that is asked has a valid answer."""
    for name in statement.unanswered():
        raise Refused(_("This field is required."), field=name)
    for name, answer in statement.answers().items():
        if isinstance(answer, float) and not math.isfinite(answer):
            raise Refused(_("This must be a finite number."), field=name)
    try:
        statement.clean_fields(exclude={"installation", "stream"})
    except ValidationError as error:
        name, messages = next(iter(error.message_dict.items()))
        raise Refused(messages[0], field=name) from error
    statement.check_answers()


def _check_stream(statement: StreamStatement) -> None:
    if not statement.installation.streams.active().filter(pk=statement.stream_id).exists():
        raise Refused(_("The stream is not in use at this installation."))


def _check_is_first(statement: Statement) -> None:
    same = {name: getattr(statement, name) for name in statement.one_per}
    if same and type(statement).objects.filter(**same).exists():
        raise Refused(_("Someone else has just answered this. Open it again to see their answers."))
