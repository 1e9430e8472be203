"""The uncertainty of one reading: from an instrument's figures, or from components."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.core.canonical import Document
from apps.core.vocabulary import route_name
from apps.reports.workbook.sheets import Formula, Input, Sheet

# By the derivation's method: its figure, and the factor on it if there is one.
_FIGURES = {
    "legal": ("mpes_pct", None),
    "legal-mpe": ("mpe_pct", "mpe_factor"),
    "specification-mpes": ("mpes_pct", None),
    "specification-mpe": ("mpe_pct", None),
    "default-table": ("table_pct", None),
    "calibration-factor": ("expanded_pct", "adjustment_factor"),
    "calibration-drift": ("expanded_pct", None),
}


class Reading(NamedTuple):
    """The two expanded parts of a reading's uncertainty."""

    relative_pct: Formula | Input
    absolute: Formula | Input


def write_instruments(sheet: Sheet, instruments: list[Document]) -> dict[str, Reading]:
    """Returns how other sheets refer to each."""
    full = write_components(
        sheet, ((row["id"], row["name"], row["derivation"]["components"]) for row in instruments)
    )
    sheet.start_table(
        _("Uncertainty in service"),
        _("Instrument"),
        _("Route"),
        _("Stated figure (%)"),
        _("Factor"),
        _("Drift (%)"),
        *reading_headings(),
    )
    readings = {}
    for instrument in instruments:
        derivation = instrument["derivation"]
        if instrument["id"] in full:
            cells: tuple = (None, None, None, *full[instrument["id"]])
        else:
            figure, factor = _FIGURES[derivation["method"]]
            cells = (
                Input(derivation[figure]),
                Input(derivation[factor] if factor else 1),
                Input(derivation.get("drift_pct", 0)),
                Formula("SQRT((C#*D#)^2+E#^2)"),
                Input(0),
            )
        row = sheet.add(instrument["name"], route_name(instrument["route"]), *cells)
        readings[instrument["id"]] = Reading(*(Formula(sheet.reference(f"{c}{row}")) for c in "FG"))
    return readings


def reading_headings() -> tuple[str, str]:
    return _("Uncertainty of a reading (%)"), _("Uncertainty of a reading (absolute)")


def write_components(sheet: Sheet, owners: Iterable[tuple[str, str, list[Document]]]) -> dict[str, Reading]:
    """`owners` holds ids, names and component rows. Those without components are left out."""
    readings: dict[str, Reading] = {}
    for key, name, components in owners:
        if not components:
            continue
        if not readings:
            sheet.start_table(
                _("Components"),
                _("Component"),
                _("Size"),
                _("Full scale"),
                _("In-service factor"),
                _("Divisor"),
                _("Standard uncertainty (%)"),
                _("Standard uncertainty (absolute)"),
            )
        first = sheet.next_row
        for component in components:
            of_scale = component["kind"] == "full-scale"
            standard = Formula("B#/100*C#*D#/E#" if of_scale else "B#*D#/E#")
            last = sheet.add(
                f"{name}: {component['name']}" if component["name"] else name,
                Input(component["full_scale_pct" if of_scale else "value"]),
                Input(component["full_scale"]) if of_scale else None,
                Input(component["in_service_factor"]),
                Input(component["divisor"]),
                *((standard, None) if component["relative"] else (None, standard)),
            )
        readings[key] = Reading(*(Formula(f"2*SQRT(SUMSQ({c}{first}:{c}{last}))") for c in "FG"))
    return readings
