from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.audit.actions import edit_conflict, save_record
from apps.audit.changes import differences, state_of
from apps.core.errors import Refused
from apps.installations.access import editing
from apps.installations.models import Installation
from apps.instruments.models import Instrument
from apps.measurements.checks import Invalid, Problem, calculate, measurement_problems, row_problems
from apps.measurements.entries import Entry, entries_of, instruments_for
from apps.measurements.models import SECTIONS, EmissionData, InstrumentUse, Measurement, Pattern


def save_measurement(*, measurement: Measurement, by: User, reasons_follow: bool = False) -> Measurement:
    """An unfinished measurement is saved. One that cannot be calculated raises Invalid.

    With `reasons_follow`, as in an import, independence without a reason is kept and blocks submission.
    """
    installation = measurement.installation = measurement.stream.installation
    with editing(installation, by):
        stored = Entry.of(measurement.stream)
        _check_turn(measurement, stored.measurement, stored)
        if measurement.pattern not in Pattern.values:
            raise Refused(_("Choose a pattern from the list."), field="pattern")
        for section in set(SECTIONS) - set(measurement.sections):
            setattr(measurement, section, [])
        if not measurement.is_formula:
            measurement.formula = ""
        entry = stored.measured_by(measurement)
        problems = list(measurement_problems(measurement, _registered(installation)))
        if reasons_follow:
            problems = [problem for problem in problems if problem.place[2:] != ("independence_reason",)]
        _check(replace(entry, emissions=None), problems)
        save_record(measurement, chain=installation.pk, by=by)
        _index_uses(entry)
    return measurement


def save_emissions(*, emissions: EmissionData, by: User) -> EmissionData:
    """The factors are taken to be per unit of the stream's quantity, unless `per_unit` says otherwise."""
    installation = emissions.installation = emissions.stream.installation
    with editing(installation, by):
        stored = Entry.of(emissions.stream)
        _check_turn(emissions, stored.emissions, stored)
        if emissions.emissions_t is not None and not 0 <= emissions.emissions_t <= 1e9:
            raise Invalid([Problem(("emissions_t",), _("Enter tonnes between zero and a billion."))])
        if emissions.fuel and emissions.fuel not in installation.book.fuels:
            raise Invalid([Problem(("fuel",), _("Choose one of the answers."))])
        if emissions.factors and stored.stream.is_source:
            raise Refused(_("A measured source has no calculation factors."))
        if emissions.factors and stored.measurement is None:
            raise Refused(_("Describe how the quantity is measured first."))
        if stored.measurement and not emissions.per_unit:
            emissions.per_unit = stored.measurement.unit
        entry = replace(stored, emissions=emissions)
        if entry.factors_are_for_another_unit:
            raise Refused(_("The quantity’s unit has changed. Check the factors and save again."))
        _check(entry, row_problems("calculation_factors", emissions.factors, _registered(installation)))
        save_record(emissions, chain=installation.pk, by=by)
        _index_uses(entry)
    return emissions


def hand_over(*, instrument: Instrument, successor: Instrument, by: User, **_signal: Any) -> None:
    """Every row of an active stream that names `instrument` names `successor` instead."""
    installation = instrument.installation
    with editing(installation, by):
        for entry in entries_of(installation, archived_at=None):
            records = (entry.measurement, entry.emissions)
            changed = [record for record in records if record and instrument.key in record.instrument_keys]
            for record in changed:
                for row in record.rows if isinstance(record, Measurement) else record.factors:
                    if row.get("instrument") == instrument.key:
                        row["instrument"] = successor.key
                save_record(record, chain=installation.pk, by=by)
            if changed:
                _index_uses(entry)


def _registered(installation: Installation) -> set[str]:
    return set(installation.instruments.values_list("key", flat=True))


def _check(entry: Entry, problems: Iterable[Problem]) -> None:
    if found := list(problems):
        raise Invalid(found)
    calculate(entry, instruments_for(entry.stream.installation, [entry], timezone.localdate()))


def _check_turn(
    record: Measurement | EmissionData, stored: Measurement | EmissionData | None, entry: Entry
) -> None:
    """Two people may also both be the first to save, which `save_record` cannot see."""
    if entry.stream.archived_at:
        raise Refused(_("This stream is archived. Restore it before you change anything."))
    if stored is None or (stored.pk == record.pk and stored.revision == record.revision):
        return
    theirs = differences(state_of(stored), state_of(record))[0]
    parts = [str(field.verbose_name) for field in stored._meta.fields if field.name in theirs]
    raise edit_conflict(stored, parts)


def _index_uses(entry: Entry) -> None:
    stream = entry.stream
    stream.instrument_uses.all().delete()
    used = stream.installation.instruments.filter(key__in=entry.instrument_keys)
    InstrumentUse.objects.bulk_create(InstrumentUse(stream=stream, instrument=item) for item in used)
