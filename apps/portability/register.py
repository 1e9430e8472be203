"""Instruments and calibrations, from a dossier where there is one and otherwise from the case.

A case says that an instrument is verified or meets the four steps, but not how. Those claims are not
carried over, so the register asks for the dates, answers and files behind them.
"""

from dataclasses import asdict, fields
from itertools import product

from django.utils.translation import gettext as _

from apps.calibrations.actions import save_calibration
from apps.calibrations.models import Calibration
from apps.calibrations.points import Point
from apps.core.canonical import Document
from apps.core.formatting import format_percent
from apps.instruments.actions import save_instrument
from apps.instruments.checklist import Answer
from apps.instruments.components import Component
from apps.instruments.kinds import Kind, Medium, table_type
from apps.instruments.models import Basis, Instrument, IntervalSource
from apps.instruments.purposes import Purpose
from apps.portability.restoration import Restoration, concerning, distinct, picked, plain, without_nulls

_IDENTITY = (
    *("tag", "name", "kind", "medium", "clamp_on", "make", "serial_number", "location", "unit"),
    *("range_min", "range_max", "used_min", "used_max", "controlled_by", "partner_name", "installed_date"),
    *("basis", "starting_basis", "legal_control", "verified_until_date", "calibratable"),
    *("alternative_controls", "environment", "components"),
)
_LEGAL = (
    *("accuracy_class", "national_factor", "scale_interval", "gross_load", "tare_load"),
    *("legal_reference", "limit_confirmed"),
)
_CALIBRATION = (
    *("date", "due_date", "laboratory", "competence", "accreditation", "suitability", "certificate", "unit"),
)
_OWN_FIGURES = {
    "drift": ("drift_pct", "drift_reason"),
    "adjustment-factor": ("adjustment_factor", "adjustment_reason"),
    "mpe-factor": ("mpe_factor", "mpe_factor_reason"),
}


def restore_register(work: Restoration) -> None:
    for key, document in work.source.documents.instruments.items():
        with concerning(document.get("name") or key):
            if record := work.described("instruments").get(key):
                work.instruments[key] = _from_dossier(work, record, document)
            else:
                work.instruments[key] = _from_case(work, without_nulls(document))


def register_components(work: Restoration, name: str, components: list[Document], unit: str) -> Instrument:
    """An instrument of its own for a row that states its uncertainty in place."""
    return _add(work, {"tag": name, "basis": Basis.COMPONENTS, **_components(components, unit)})


def _add(work: Restoration, values: Document) -> Instrument:
    tags = work.installation.instruments.values_list("tag", flat=True)
    values = {"kind": Kind.OTHER, **values, "tag": distinct(values["tag"], list(tags), 60)}
    return save_instrument(instrument=Instrument(installation=work.installation, **values), by=work.by)


def _from_dossier(work: Restoration, record: Document, document: Document) -> Instrument:
    values = picked(record, _IDENTITY) | picked(record["legal"], _LEGAL)
    if record["legal"] and not values.get("accuracy_class"):
        values["legal_mpes_pct"] = record["legal"]["legal_limit_pct"]
        values["legal_mpe_pct"] = record["legal"]["limit_when_new_pct"]
    if Basis.SPECIFICATION in (record["basis"], record["starting_basis"]):
        values |= _specified(without_nulls(record["starting_derivation"] or document["uncertainty"]))
    if steps := record["steps"]:
        values |= picked(steps, ("conditions_source", "expert_reason", "quality_procedure"))
        names = [field.name for field in fields(Answer)]
        values["checklist"] = [asdict(Answer(**picked(row, names))) for row in steps["checklist"]]
    for own in record["own_figures"]:
        values |= dict(zip(_OWN_FIGURES[own["id"]], (own["value"], own["reason"]), strict=True))
    if (interval := record["interval"]) and interval["source"] in IntervalSource.values:
        values |= {"interval_months": interval["months"], "interval_source": interval["source"]}
    instrument = _add(work, values)
    work.attach(instrument, record["evidence"])
    # Oldest first, so that of two on one day the same one is the latest.
    for row in reversed(record["calibrations"]):
        calibration = Calibration(
            installation=work.installation,
            instrument=instrument,
            is_check=not row["counts"],
            **picked(row, _CALIBRATION),
        )
        save_calibration(
            calibration=calibration, points=[Point(**point) for point in row["points"]], by=work.by
        )
        work.attach(calibration, row["evidence"])
    return instrument


def _from_case(work: Restoration, document: Document) -> Instrument:
    basis, name = without_nulls(document["uncertainty"]), document.get("name") or document["id"]
    values = {
        "tag": name,
        "basis": basis["basis"],
        "legal_control": document.get("legal_control", False),
        **picked(document, ("controlled_by", "calibratable", "environment", "drift_pct")),
        **picked(basis, ("adjustment_factor", "mpe_factor")),
    }
    for figure, reason in _OWN_FIGURES.values():
        if figure in values:
            values[reason] = _("Taken from an imported case, which gives no grounds.")
    values |= _figures(work, document["id"], name, basis)
    if basis["basis"] == Basis.LEGAL and not values["legal_control"]:
        message = _("“%(name)s” is not under legal control, so its legal limit gives no uncertainty.")
        work.note(message % {"name": name})

    supplied, evidence = _suppliers_evidence(work, document["id"])
    if evidence and values["legal_control"]:
        values["verified_until_date"] = min(item["end_date"] for item in evidence)
    instrument = _add(work, values | supplied)
    purpose = Purpose.VERIFICATION if basis["basis"] == Basis.LEGAL else Purpose.SPECIFICATION
    work.attach(instrument, [file for item in evidence for file in item["files"]], purpose)
    return instrument


def _figures(work: Restoration, key: str, name: str, basis: Document) -> Document:
    match basis["basis"]:
        case Basis.LEGAL:
            return {"legal_mpes_pct": basis["mpes_pct"], "legal_mpe_pct": basis.get("mpe_pct")}
        case Basis.SPECIFICATION:
            return _specified(basis)
        case Basis.DEFAULT:
            lowest, highest = basis["load_pct"]
            load = {"unit": "%", "range_min": 0, "range_max": 100, "used_min": lowest, "used_max": highest}
            return load | _kind_of(basis["type"])
        case Basis.COMPONENTS:
            return _components(basis["components"], _unit_of(work, key))
    # A calibration has a date and points. Made-up ones would pass for a record and enter the drift history.
    message = _(
        "“%(name)s” has no uncertainty until you enter its calibration. "
        "The case has only the result, %(pct)s."
    )
    work.note(message % {"name": name, "pct": format_percent(basis["expanded_pct"])})
    return {}


def _specified(figures: Document) -> Document:
    return {
        "specified_pct": figures.get("mpes_pct") or figures["mpe_pct"],
        "specified_in_service": "mpes_pct" in figures,
    }


def _kind_of(table_id: str) -> Document:
    return next(
        {"kind": kind, "medium": medium, "clamp_on": clamp_on}
        for kind, medium, clamp_on in product(Kind.values, Medium.values, (False, True))
        if table_type(kind, medium, clamp_on) == table_id
    )


def _components(components: list[Document], unit: str) -> Document:
    rows = [_component(without_nulls(item)) for item in components]
    # The register holds no component of zero, and none changes a figure.
    rows = [row for row in rows if row.value or len(set(row.readings or ())) > 1]
    needs_unit = any(row.is_amount for row in rows)
    return {"components": list(map(asdict, rows)), "unit": plain(unit or _("unit"), 20) if needs_unit else ""}


def _component(item: Document) -> Component:
    sizes = {"pct": "pct", "absolute": "absolute", "full_scale_pct": "full-scale"}
    given = next((name for name in sizes if name in item), "")
    return Component(
        name=plain(item.get("name", ""), 200) or _("Stated uncertainty"),
        value=item.get(given),
        size=sizes.get(given, "readings"),
        **picked(item, ("full_scale", "readings", "readings_of", "distribution", "k", "in_service_factor")),
    )


def _unit_of(work: Restoration, key: str) -> str:
    """Its own, or else that of its first reading."""
    documents = work.source.documents
    read_in = (
        term.get("reading_unit") or term["unit"]
        for stream in documents.stream_figures.values()
        for term in (*stream["terms"], *stream["calculation_factors"])
        if term["instrument"] == key
    )
    return documents.instruments[key].get("unit") or next(filter(None, read_in), "")


def _suppliers_evidence(work: Restoration, key: str) -> tuple[Document, list[Document]]:
    """For a supplier's meter of the delivery log: whose it is, and the evidence that it relied on."""
    supplied, evidence = {}, []
    for measurement in work.described("measurements").values():
        log = measurement.get("deliveries") or {}
        for meter in log.get("meters", ()):
            if meter["instrument"] == key:
                supplied = {"partner_name": meter["supplier"]}
                evidence += [item for item in log["evidence"] if item["number"] in meter["evidence"]]
    return supplied, evidence
