"""A case or a package as the draft of a new installation: all of it, or nothing."""

import logging
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import Organisation, User
from apps.audit.actions import locked, record_event
from apps.audit.verbs import verb
from apps.core.canonical import Document, digest
from apps.core.errors import Refused
from apps.core.validation import check_fields
from apps.installations.actions import create_installation
from apps.installations.models import Installation
from apps.portability.comparison import compare
from apps.portability.register import restore_register
from apps.portability.restoration import Restoration, picked, plain
from apps.portability.sources import Source
from apps.portability.statements import restore_statements
from apps.portability.streams import restore_streams

logger = logging.getLogger(__name__)

IMPORTED = verb("installation.imported", gettext_lazy("Imported “%(subject)s” from a file"))
_DESCRIBED = ("address", "permit_number", "registry_number", "monitoring_plan", "emissions_basis")


def try_import(*, source: Source, operator: Organisation, by: User) -> Document:
    """What an import would give. It runs the whole import and undoes it."""
    with transaction.atomic():
        summary = _restore(source, Installation(operator=operator), by, is_trial=True)
        transaction.set_rollback(True)
    return summary


def import_source(
    *,
    source: Source,
    operator: Organisation,
    by: User,
    name: str = "",
    authority: Organisation | None = None,
    installation_id: uuid.UUID | None = None,
) -> Installation:
    """A repeated call with the same `installation_id` imports nothing twice."""
    installation_id = installation_id or uuid.uuid4()
    with locked(installation_id):
        if done := Installation.objects.editable_by(by).filter(pk=installation_id).first():
            return done
        installation = Installation(id=installation_id, operator=operator, authority=authority, name=name)
        summary = _restore(source, installation, by, is_trial=False)
        after = {"case_sha256": digest(source.documents.case), "notes": summary["notes"]}
        record_event(chain=installation.pk, verb=IMPORTED, subject=installation, by=by, after=after)
    return installation


def _restore(source: Source, installation: Installation, by: User, *, is_trial: bool) -> Document:
    work = Restoration(source, installation, by, is_trial)
    with _distrusting_the_file():
        _create(work)
        restore_register(work)
        restore_streams(work)
        restore_statements(work)
        streams = list(compare(work))
    return {
        "name": installation.name,
        "is_package": source.read_file is not None,
        "rulebook": installation.book.name,
        "year": str(installation.year),
        "streams": streams,
        "instruments": installation.instruments.count(),
        "calibrations": installation.calibrations.count(),
        "files": work.file_count,
        "notes": work.notes,
    }


def _create(work: Restoration) -> None:
    case, record, installation = work.source.documents.case, work.described("installation"), work.installation
    values = {
        "name": installation.name or plain(case["installation"]["name"], 200) or _("Imported installation"),
        **picked(case, ("rulebook", "year")),
        **picked(case["installation"], ("average_emissions_t", "n2o_activity", "simple")),
        **picked(case.get("options"), ("accept_on_threshold",)),
        **picked(record, _DESCRIBED),
    }
    for name, value in values.items():
        setattr(installation, name, value)
    # A case may say so under any rulebook, though it counts under few.
    installation.simple &= installation.book.value("simple_installations").value
    check_fields(installation)
    create_installation(installation=installation, by=work.by)
    work.attach(installation, record.get("evidence", ()))
    if installation.accept_on_threshold:
        work.note(_("The file says that the authority accepts an uncertainty exactly on a threshold."))


@contextmanager
def _distrusting_the_file() -> Iterator[None]:
    """Anyone can write a package, and a dossier has no schema that could be checked beforehand."""
    try:
        yield
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        ValidationError,
        DataError,
        IntegrityError,
    ) as error:
        logger.warning("A file could not be imported", exc_info=True)
        message = _("The file holds records that this release cannot read, so nothing is imported.")
        raise Refused(message) from error
