"""Rows of points to calibrations, and calibrations to rows."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.calibrations.actions import check_calibration, save_calibration
from apps.calibrations.models import Calibration, Competence
from apps.calibrations.points import Point, check_point, convert
from apps.core.errors import Refused
from apps.core.formatting import format_date
from apps.core.vocabulary import unit_sign
from apps.imports.models import Upload
from apps.imports.reading import Record, Table
from apps.imports.reading.schemas import POINT_COLUMNS, Values
from apps.imports.targets.plan import Plan, check_count, same
from apps.installations.models import Installation
from apps.instruments.models import Instrument
from apps.instruments.purposes import Purpose

POINT_FIELDS = {name: name for name in POINT_COLUMNS} | {"absolute_uncertainty": "expanded_uncertainty"}
SHARED = (
    "date",
    "laboratory",
    "certificate",
    "unit",
    "is_check",
    "competence",
    "accreditation",
    "suitability",
)
FIELDS = {name: name for name in SHARED} | {"due": "due_date"}
COLUMNS = {field: name for name, field in (FIELDS | POINT_FIELDS).items()}


def export(installation: Installation) -> Iterator[Values]:
    """Those of active instruments: a replaced one's would pass for its successor's, which has its tag."""
    listed = (
        installation.calibrations.current().filter(instrument__archived_at=None).select_related("instrument")
    )
    for calibration in listed.order_by("instrument__tag", "date", "created_at").iterator():
        shared = {name: getattr(calibration, field) for name, field in FIELDS.items()}
        for point in calibration.points or [{}]:
            values = {name: point.get(field) for name, field in POINT_FIELDS.items()}
            yield {"instrument": calibration.instrument.tag, **shared, **values}


def plan(upload: Upload, table: Table) -> Plan:
    """Rows with one instrument, date and certificate number are one calibration."""
    installation, result = upload.installation, Plan(table)
    register, groups, recorded = defaultdict(list), defaultdict(list), defaultdict(list)
    for device in installation.instruments.all():
        register[device.tag.casefold()].append(device)
    for record in table.records:
        row = record.values
        groups[_key(str(row["instrument"]), row["date"], row["certificate"], row.get("is_check"))].append(
            record
        )
    for old in installation.calibrations.select_related("instrument"):
        recorded[_key(old.instrument.tag, old.date, old.certificate, old.is_check)].append(old)
    new = []
    for key, records in groups.items() if check_count(table, len(groups)) else ():
        points = [point for record in records if (point := _point(record, table))]
        current = [old for old in recorded[key] if not old.withdrawn_at]
        # A withdrawn calibration does not come back with the file that first brought it.
        if any(_same_points(points, olds) for olds in [current, *([old] for old in recorded[key])] if olds):
            result.skip(*records)
        elif current:
            message = _(
                "This calibration is already recorded with other points. Correct or withdraw it first."
            )
            table.problem(message, records[0], "date")
        elif instrument := _instrument(upload, records[0], register[key[0]], table):
            new.append(_calibration(instrument, records, points, table))

    def save(by: User) -> None:
        for calibration in sorted(new, key=lambda calibration: calibration.date):
            save_calibration(calibration=calibration, evidence=_evidence(upload), by=by)

    result.added, result.save = len(new), save
    return result


def _key(tag: str, date: Any, certificate: str | None, is_check: bool | None) -> tuple[Any, ...]:
    return tag.casefold(), date, (certificate or "").casefold(), bool(is_check)


def _point(record: Record, table: Table) -> dict[str, float] | None:
    given = {field: record.values.get(name) for name, field in POINT_FIELDS.items()}
    point = {field: float(value) for field, value in given.items() if value is not None}
    if "reference" not in point:
        return None
    try:
        check_point(Point(**point))
    except Refused as refusal:
        if not any(problem.row == record.row for problem in table.report.problems):
            table.problem(refusal.message, record, COLUMNS.get(refusal.field or "", ""))
    return point


def _same_points(points: list[dict[str, float]], calibrations: list[Calibration]) -> bool:
    def ordered(rows: list[dict[str, float]]) -> list[tuple[str, float]]:
        return [item for row in sorted(sorted(row.items()) for row in rows) for item in row]

    ours, theirs = ordered(points), ordered([point for old in calibrations for point in old.points])
    return len(ours) == len(theirs) and all(
        a[0] == b[0] and same(a[1], b[1]) for a, b in zip(ours, theirs, strict=True)
    )


def _instrument(
    upload: Upload, record: Record, candidates: list[Instrument], table: Table
) -> Instrument | None:
    tag, date = record.values["instrument"], record.values["date"]
    if upload.is_certificate:
        return record.values["chosen_instrument"]
    if not candidates:
        message = _("No instrument in the register has the tag “%(tag)s”. Add or import it first.")
        table.problem(message % {"tag": tag}, record, "instrument")
        return None
    active = next((c for c in candidates if not c.archived_at and c.installed_date), None)
    if len(candidates) == 1 or (active and active.installed_date and active.installed_date <= date):
        return active or candidates[0]
    options = [(str(candidate.pk), describe_instrument(candidate)) for candidate in candidates]
    text = _("More than one instrument has had the tag “%(tag)s”. Which was calibrated on %(date)s?")
    answer = table.report.ask(f"device.{tag}.{date}", text % {"tag": tag, "date": format_date(date)}, options)
    return next((candidate for candidate in candidates if str(candidate.pk) == answer), None)


def describe_instrument(instrument: Instrument) -> str:
    state = _("Archived") if instrument.archived_at else ""
    return " · ".join(filter(None, [str(instrument), instrument.serial_number, state]))


def _calibration(
    instrument: Instrument, records: list[Record], points: list[dict[str, float]], table: Table
) -> Calibration:
    calibration = Calibration(installation=instrument.installation, instrument=instrument, points=points)
    for name, field in FIELDS.items():
        stated = [record for record in records if record.values.get(name) is not None]
        if stated:
            setattr(calibration, field, stated[0].values[name])
        for record in stated:
            if record.values[name] != stated[0].values[name]:
                message = _("This differs from row %(row)s of the same calibration.")
                table.problem(message % {"row": stated[0].row}, record, name)
    if calibration.accreditation and not calibration.competence:
        calibration.competence = Competence.ACCREDITED
    if table.report.problem_count:
        return calibration
    try:
        check_calibration(calibration)
    except Refused as refusal:
        table.problem(refusal.message, records[0], COLUMNS.get(refusal.field or "", ""))
        return calibration
    values = {"name": calibration, "unit": unit_sign(calibration.unit), "other": unit_sign(instrument.unit)}
    if not calibration.is_check and calibration.as_left is None:
        table.report.note(_("%(name)s has fewer than two points, so it counts only as a check.") % values)
    if calibration.unit and instrument.unit and convert(1, calibration.unit, instrument.unit) is None:
        table.report.note(_("%(name)s is in %(unit)s, but the instrument’s range is in %(other)s.") % values)
    return calibration


def _evidence(upload: Upload) -> dict[str, SimpleUploadedFile]:
    if not upload.is_certificate:
        return {}
    name = upload.name if upload.name.lower().endswith(".xml") else f"{upload.name}.xml"
    return {Purpose.CERTIFICATE: SimpleUploadedFile(name, bytes(upload.content))}
