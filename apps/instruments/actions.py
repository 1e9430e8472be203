from collections.abc import Mapping, Sequence
from dataclasses import asdict

from django.core.files.uploadedfile import UploadedFile
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import User
from apps.audit.actions import save_record
from apps.audit.verbs import verb
from apps.core.errors import Refused
from apps.core.keys import unique_key
from apps.core.validation import check_fields
from apps.installations import actions as installations
from apps.installations.access import editing
from apps.instruments.checklist import Answer
from apps.instruments.checks import check_instrument
from apps.instruments.components import Component, restated
from apps.instruments.models import Instrument, Maintenance
from apps.instruments.signals import streams_handed_over

REPLACED = verb("instrument.replaced", gettext_lazy("Replaced instrument “%(subject)s”"))
_INHERITED = (
    *("name", "kind", "medium", "location", "unit", "used_min", "used_max"),
    *("controlled_by", "partner_name", "environment", "quality_procedure"),
)

Uploads = Mapping[str, UploadedFile | None]


def save_instrument(
    *, instrument: Instrument, by: User, evidence: Uploads | None = None, verb: str | None = None
) -> Instrument:
    """Add or change it, together with the files in `evidence`, by purpose."""
    installation = instrument.installation
    with editing(installation, by):
        _keep_amounts(instrument)
        check_instrument(instrument)
        others = installation.instruments.active().exclude(pk=instrument.pk)
        if not instrument.archived_at and others.filter(tag__iexact=instrument.tag).exists():
            message = _("Another instrument already has the tag “%(tag)s”.")
            raise Refused(message % {"tag": instrument.tag}, field="tag")
        if not instrument.key:
            stem = unique_key(instrument.tag, (), "instrument")
            taken = installation.instruments.filter(key__startswith=stem).values_list("key", flat=True)
            instrument.key = unique_key(instrument.tag, set(taken), "instrument")
        save_record(instrument, chain=installation.pk, by=by, verb=verb)
        attach_all(instrument, evidence, by)
    return instrument


def _keep_amounts(instrument: Instrument) -> None:
    """±0.02 t must not become ±0.02 kg because the unit was changed on another page."""
    if instrument.components and not instrument._state.adding:
        stored = Instrument.objects.only("unit", "components").get(pk=instrument.pk)
        if stored.components == instrument.components:
            instrument.components = restated(instrument, stored.unit)


def save_checklist(*, instrument: Instrument, answers: Sequence[Answer], by: User) -> None:
    instrument.checklist = [asdict(answer) for answer in answers]
    save_instrument(instrument=instrument, by=by)


def save_components(*, instrument: Instrument, components: Sequence[Component], by: User) -> None:
    instrument.components = [asdict(component) for component in components]
    save_instrument(instrument=instrument, by=by)


def set_instrument_archived(*, instrument: Instrument, archived: bool, by: User) -> None:
    instrument.archived_at = timezone.now() if archived else None
    if not archived:
        instrument.successor = None
    save_instrument(
        instrument=instrument, by=by, verb=installations.ARCHIVED if archived else installations.RESTORED
    )


def draft_successor(instrument: Instrument) -> Instrument:
    """Unsaved, with what belongs to the measuring point and nothing that belongs to the device."""
    inherited = {name: getattr(instrument, name) for name in _INHERITED}
    return Instrument(
        installation=instrument.installation,
        tag=instrument.tag,
        installed_date=timezone.localdate(),
        **inherited,
    )


def replace_instrument(
    *, instrument: Instrument, successor: Instrument, by: User, move_streams: bool = False
) -> Instrument:
    """Archive `instrument` and add `successor`, which may take over its tag and its place in the streams."""
    with editing(instrument.installation, by):
        instrument.refresh_from_db()
        if instrument.successor_id:
            raise Refused(_("This instrument has already been replaced."))
        if successor.installation_id != instrument.installation_id or successor.pk == instrument.pk:
            raise Refused(_("Choose an instrument of this installation."))
        set_instrument_archived(instrument=instrument, archived=True, by=by)
        instrument.successor = save_instrument(instrument=successor, by=by)
        save_record(instrument, chain=instrument.installation_id, by=by, verb=REPLACED)
        if move_streams:
            streams_handed_over.send(Instrument, instrument=instrument, successor=successor, by=by)
    return successor


def record_maintenance(*, maintenance: Maintenance, by: User) -> Maintenance:
    check_fields(maintenance)
    if maintenance.instrument.installation_id != maintenance.installation_id:
        raise Refused(_("Choose an instrument of this installation."))
    if maintenance.date > timezone.localdate():
        raise Refused(_("This date is in the future."), field="date")
    installations.save(maintenance, by=by)
    return maintenance


def remove_maintenance(*, maintenance: Maintenance, by: User) -> None:
    installations.delete(maintenance, by=by)


def attach_all(subject: models.Model, evidence: Uploads | None, by: User) -> None:
    for purpose, upload in (evidence or {}).items():
        if upload:
            installations.attach(
                installation=subject.installation,  # type: ignore[attr-defined]
                subject_id=subject.pk,
                purpose=purpose,
                upload=upload,
                by=by,
            )
