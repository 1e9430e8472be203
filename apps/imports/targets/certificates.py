"""A digital calibration certificate as the rows of one calibration."""

from collections import defaultdict

from django.utils.translation import gettext as _

from apps.imports.models import Upload
from apps.imports.reading import Certificate, Record, Report, Table, Unreadable, read_certificate
from apps.imports.reading.dcc import Point
from apps.imports.reading.report import shorten
from apps.imports.reading.schemas import Values
from apps.imports.targets.calibrations import describe_instrument
from apps.instruments.models import Instrument


def read(upload: Upload) -> Table:
    table = Table(Report(upload.answers))
    try:
        certificate = read_certificate(bytes(upload.content))
        points = _points(certificate, table.report)
        instrument = _instrument(upload, certificate, table.report)
    except Unreadable as error:
        table.report.stop(error)
        return table
    shared = {
        "instrument": instrument.tag,
        "chosen_instrument": instrument,
        "date": certificate.date,
        "due": certificate.due,
        "laboratory": certificate.laboratory,
        "certificate": certificate.number,
    }
    table.records = [Record(number, shared | _row(point)) for number, point in enumerate(points, start=1)]
    table.report.note(_("The XML file is kept as the certificate. A signature in it is not checked."))
    return table


def _points(certificate: Certificate, report: Report) -> list[Point]:
    by_unit = defaultdict(list)
    for point in (point for table in certificate.tables for point in table if point.error is not None):
        by_unit[point.unit].append(point)
    if not by_unit:
        point = certificate.tables[0][0]
        message = _(
            "The certificate gives readings in %(unit)s against reference values in %(other)s, and no "
            "errors. Work out the errors from the sensor’s curve, and enter the calibration by hand."
        )
        raise Unreadable(message % {"unit": shorten(point.unit), "other": shorten(point.reference_unit)})
    if len(by_unit) == 1:
        return next(iter(by_unit.values()))
    text = _("The certificate has results in more than one unit. Which are this instrument’s?")
    unit = report.ask("results", text, [(unit, shorten(unit)) for unit in by_unit])
    if unit is None:
        raise Unreadable
    return by_unit[unit]


def _row(point: Point) -> Values:
    error = point.error or 0
    reference = point.reference if point.reference_unit == point.unit else point.reading - error
    return {
        "reference": reference,
        # The stated error often has more digits than the stated reading.
        "reading_as_left" if point.after_adjustment else "reading": reference + error,
        "absolute_uncertainty": point.expanded_uncertainty,
        "coverage_factor": point.coverage_factor,
        "unit": point.unit,
    }


def _instrument(upload: Upload, certificate: Certificate, report: Report) -> Instrument:
    register = list(upload.installation.instruments.all())
    if not register:
        raise Unreadable(_("The register is empty. Add the instrument first."))
    serials = {serial.casefold() for serial in certificate.serial_numbers if serial}
    matches = [instrument for instrument in register if instrument.serial_number.casefold() in serials]
    if len(matches) == 1:
        return matches[0]
    text = _("Which instrument is this certificate for? It names: %(names)s.")
    names = shorten(", ".join(certificate.serial_numbers + certificate.customer_tags), 200) or "–"
    options = [(str(instrument.pk), describe_instrument(instrument)) for instrument in matches or register]
    answer = report.ask("instrument", text % {"names": names}, options)
    if answer is None:
        raise Unreadable
    chosen = next(instrument for instrument in register if str(instrument.pk) == answer)
    if chosen.serial_number and not matches:
        note = _("The instrument’s serial number, %(serial)s, is not on the certificate.")
        report.note(note % {"serial": chosen.serial_number})
    return chosen
