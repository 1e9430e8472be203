"""Digital calibration certificates (DCC) in the XML format of the PTB. A signature is not checked."""

import datetime
import io
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse
from django.utils.translation import gettext as _

from . import limits
from .encoding import tidy
from .numbers import LARGEST, SMALLEST
from .report import Unreadable, shorten

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
DCC = "{https://ptb.de/dcc}"
ROLES = ("basic_referenceValue", "basic_measuredValue", "basic_measurementError")
UNCERTAINTY = ("uncertaintyXMLList", "uncertainty", "valueExpandedMUXMLList", "valueExpandedMU")
COVERAGE = ("coverageFactorXMLList", "coverageFactor")
UNIT_SYMBOLS = {
    r"\kelvin": "K",
    r"\degreecelsius": "°C",
    r"\one": "1",
    r"\percent": "%",
    r"\kilogram": "kg",
    r"\gram": "g",
    r"\tonne": "t",
    r"\litre": "l",
    r"\metre": "m",
    r"\pascal": "Pa",
    r"\kilo\pascal": "kPa",
    r"\bar": "bar",
    r"\ohm": "Ω",
    r"\metre\tothe{3}": "m3",
    r"\metre\tothe{3}\hour\tothe{-1}": "m3/h",
    r"\kilogram\hour\tothe{-1}": "kg/h",
    r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}": "Ω",
    r"\kilogram\metre\tothe{2}\second\tothe{-3}\ampere\tothe{-2}": "Ω",
}
RATIOS = {"%": Decimal(100), "1": Decimal(1)}


@dataclass(frozen=True)
class Point:
    """The reading, error and uncertainty are in `unit`. A sensor's reference may be another quantity."""

    reference: Decimal
    reference_unit: str
    reading: Decimal
    unit: str
    error: Decimal | None
    expanded_uncertainty: Decimal
    coverage_factor: Decimal
    after_adjustment: bool | None  # None where the certificate does not say.

    @property
    def expanded_uncertainty_pct(self) -> Decimal | None:
        base = self.reference if self.reference_unit == self.unit else self.reading
        return self.expanded_uncertainty / abs(base) * 100 if base else None


@dataclass(frozen=True)
class Certificate:
    number: str
    date: datetime.date
    due: datetime.date | None
    laboratory: str
    serial_numbers: list[str]
    customer_tags: list[str]
    tables: list[list[Point]]


@dataclass(frozen=True)
class _Series:
    unit: str
    values: list[Decimal]
    uncertainties: list[Decimal]
    coverage_factors: list[Decimal]


def read_certificate(data: bytes) -> Certificate:
    root = _parse(data)
    head = root.find("dcc:administrativeData", NAMESPACES)
    if root.tag != f"{DCC}digitalCalibrationCertificate" or head is None:
        raise Unreadable(_("This XML file is not a digital calibration certificate."))
    due = [
        _date(statement, "dcc:date")
        for statement in head.iterfind("dcc:statements/dcc:statement", NAMESPACES)
        if "basic_recalibration" in _types(statement) and _text(statement, "dcc:date")
    ]
    tables = [
        table
        for result in root.iterfind("dcc:measurementResults/dcc:measurementResult", NAMESPACES)
        for data_element in result.iterfind("dcc:results/dcc:result/dcc:data", NAMESPACES)
        for table in _tables(data_element, _adjusted(result))
    ]
    if not tables:
        raise Unreadable(_("The certificate has no table of reference values with readings or errors."))
    return Certificate(
        number=_required(head, "dcc:coreData/dcc:uniqueIdentifier"),
        date=_date(head, "dcc:coreData/dcc:endPerformanceDate"),
        due=min(due, default=None),
        laboratory=_required(head, "dcc:calibrationLaboratory/dcc:contact/dcc:name/dcc:content"),
        serial_numbers=_identifications(head, "manufacturer"),
        customer_tags=_identifications(head, "customer"),
        tables=tables,
    )


def _parse(data: bytes) -> Element:
    if len(data) > limits.CERTIFICATE_BYTES:
        limit = limits.CERTIFICATE_BYTES // limits.MEGABYTE
        raise Unreadable(_("The file is larger than %(limit)s MB.") % {"limit": limit})
    depth = 0
    try:
        events = iterparse(io.BytesIO(data), events=("start", "end"), forbid_dtd=True)
        for event, _element in events:
            depth += 1 if event == "start" else -1
            if depth > limits.CERTIFICATE_DEPTH:
                raise Unreadable(_("The XML is nested too deeply to be a certificate."))
    except DefusedXmlException:
        raise Unreadable(_("The file declares XML entities, which are not accepted.")) from None
    except (ParseError, LookupError, ValueError) as error:
        raise Unreadable(_("The file is not well-formed XML (%(cause)s).") % {"cause": error}) from None
    return events.root


def _text(element: Element, path: str) -> str:
    return " ".join(tidy(element.findtext(path, "", NAMESPACES)).split())


def _required(element: Element, path: str) -> str:
    if text := _text(element, path):
        return text
    raise Unreadable(_("The certificate lacks %(path)s.") % {"path": path.replace("dcc:", "")})


def _date(element: Element, path: str) -> datetime.date:
    text = _required(element, path)
    try:
        return datetime.date.fromisoformat(text[:10])
    except ValueError:
        values = {"path": path.replace("dcc:", ""), "value": shorten(text)}
        raise Unreadable(
            _("In the certificate, %(path)s is “%(value)s”, which is not a date.") % values
        ) from None


def _types(element: Element) -> list[str]:
    return element.get("refType", "").split()


def _identifications(head: Element, issuer: str) -> list[str]:
    found = head.iterfind("dcc:items//dcc:identification", NAMESPACES)
    return [_text(item, "dcc:value") for item in found if _text(item, "dcc:issuer") == issuer]


def _adjusted(result: Element) -> bool | None:
    states = {_text(c, "dcc:status") for c in result.iterfind(".//dcc:influenceCondition", NAMESPACES)}
    if states & {"afterAdjustment", "afterRepair"}:
        return True
    return False if states & {"beforeAdjustment", "beforeRepair"} else None


def _tables(parent: Element, adjusted: bool | None) -> Iterator[list[Point]]:
    """Only direct children are columns: quantities under measurementMetaData are limits, not results."""
    quantities = parent.findall("dcc:quantity", NAMESPACES)
    columns = [[quantity for quantity in quantities if role in _types(quantity)] for role in ROLES]
    if columns[0] and (columns[1] or columns[2]):
        if any(len(column) > 1 for column in columns):
            raise Unreadable(_("A table of the certificate has two columns of one kind. Enter it by hand."))
        yield _points(*(_branches(column[0]) if column else [] for column in columns), adjusted=adjusted)
    single: list[Point] = []
    for child in parent.iterfind("dcc:list", NAMESPACES):
        for table in _tables(child, adjusted):
            if len(table) == 1:  # Some laboratories give each point a list of its own.
                single += table
            else:
                yield table
    if single:
        yield single


def _branches(quantity: Element) -> list[_Series]:
    """The quantity in each unit that it is given in."""
    branches = []
    for path in ("si:realListXMLList", "si:real", "si:hybrid/si:realListXMLList", "si:hybrid/si:real"):
        for real in quantity.iterfind(path, NAMESPACES):
            units = set((_text(real, "si:unitXMLList") or _text(real, "si:unit")).split())
            if len(units) != 1:
                raise Unreadable(_("A column of the certificate has no unit, or more than one."))
            unit = units.pop()
            values = _numbers(real, ("valueXMLList", "value"))
            symbol = UNIT_SYMBOLS.get(unit.lower(), unit)
            branches.append(_Series(symbol, values, _numbers(real, UNCERTAINTY), _numbers(real, COVERAGE)))
    return branches


def _numbers(real: Element, names: tuple[str, ...]) -> list[Decimal]:
    words = next((text for name in names if (text := _text(real, f".//si:{name}"))), "").split()
    if len(words) > limits.ROWS:
        raise Unreadable(_("The table has more than %(limit)s rows. Split it.") % {"limit": limits.ROWS})
    return [_number(word) for word in words]


def _number(word: str) -> Decimal:
    try:
        number = Decimal(word)
        if number.is_finite() and (not number or SMALLEST <= number.copy_abs() < LARGEST):
            return number
    except InvalidOperation:
        pass
    raise Unreadable(_("“%(value)s” in the certificate is not a number.") % {"value": shorten(word)})


def _points(
    references: list[_Series], readings: list[_Series], errors: list[_Series], *, adjusted: bool | None
) -> list[Point]:
    # The branch that carries the uncertainty decides the unit, since the others may have none.
    stated = next((series for series in errors + readings if series.uncertainties), None)
    if stated is None or not stated.coverage_factors or not references:
        raise Unreadable(_("The certificate's results have no expanded uncertainty with a coverage factor."))
    reference = next((series for series in references if series.unit == stated.unit), references[0])
    relative = stated in errors and stated.unit in RATIOS and reference.unit not in RATIOS
    unit = reference.unit if relative else stated.unit
    reading = next((series for series in readings if series.unit == unit), None)
    error = next((series for series in errors if series.unit == stated.unit), None)
    comparable = reference.unit == unit
    if not reading and not (error and comparable):
        raise Unreadable(_("The certificate's reference values, readings and errors are in different units."))
    count = max(len(series.values) for series in (reference, reading, error) if series)

    def spread(values: list[Decimal]) -> list[Decimal]:
        if not values or len(values) not in (1, count):
            raise Unreadable(_("The certificate's columns do not have the same number of values."))
        return values * count if len(values) == 1 else values

    true = spread(reference.values)
    scales = [value / RATIOS[stated.unit] if relative else Decimal(1) for value in true]
    if reading:
        read = spread(reading.values)
    elif error:
        read = [t + e * scale for t, e, scale in zip(true, spread(error.values), scales, strict=True)]
    if error:  # The stated error is often given to more digits than the reading.
        wrong: list[Decimal | None] = [e * s for e, s in zip(spread(error.values), scales, strict=True)]
    else:
        wrong = [r - t if comparable else None for r, t in zip(read, true, strict=True)]
    expanded, factors = spread(stated.uncertainties), spread(stated.coverage_factors)
    if min(expanded) <= 0 or min(factors) < 1:
        raise Unreadable(_("An uncertainty must be above zero, and a coverage factor at least 1."))
    return [
        Point(
            true[i],
            reference.unit,
            read[i],
            unit,
            wrong[i],
            expanded[i] * abs(scales[i]),
            factors[i],
            adjusted,
        )
        for i in range(count)
    ]
