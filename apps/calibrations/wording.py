"""An instrument's dossier record and figures in the reader's words. It never reads live records."""

from collections.abc import Iterator
from itertools import chain, zip_longest
from typing import Any

from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from apps.calculation.rulebooks import Rulebook
from apps.calibrations.models import Competence
from apps.calibrations.obstacles import OBSTACLES
from apps.calibrations.points import Point, deviation_of
from apps.core.canonical import Document
from apps.core.errors import Text
from apps.core.formatting import NOTHING, format_date, format_number, format_percent
from apps.core.vocabulary import route_name, unit_sign
from apps.instruments.checklist import STATUSES
from apps.instruments.components import DISTRIBUTIONS
from apps.instruments.influences import label_of
from apps.instruments.kinds import Kind, Medium
from apps.instruments.models import Basis, ConditionsSource, Controller, Environment, IntervalSource
from apps.instruments.purposes import Purpose

Facts = Iterator[tuple[Text, Text]]

REASONS: dict[str, tuple[Text, str]] = {
    Basis.LEGAL: (
        _("Under legal metrological control, the error allowed in service counts as the uncertainty."),
        "legal-control",
    ),
    Basis.SPECIFICATION: (
        _("The maker’s figure counts where the instrument is used within its specifications."),
        "four-steps",
    ),
    Basis.CALIBRATION: (
        _("The latest calibration’s result counts, widened for use in service."),
        "adjustment-factor",
    ),
    Basis.DEFAULT: (
        _("A cautious value for this type of instrument counts where nothing more specific serves."),
        "default-instruments",
    ),
    Basis.COMPONENTS: (_("Each influence is assessed, and they are combined."), "full-assessment"),
}
STEPS = {
    1: _("The conditions for its use are known"),
    2: _("Those conditions are met"),
    3: _("It is properly calibrated"),
    4: _("A written quality procedure covers it"),
}
_FORMULAS = {
    "legal": _("legal limit in service"),
    "legal-mpe": _("%(mpe_pct)s (limit when new) × %(mpe_factor)s (factor)"),
    "specification-mpes": _("maker’s error in service"),
    "specification-mpe": _("√((%(mpe_pct)s when new)² + (%(drift_pct)s drift)²)"),
    "default-table": _("√((%(table_pct)s default value)² + (%(drift_pct)s drift)²)"),
    "calibration-factor": _("%(expanded_pct)s (calibration) × %(adjustment_factor)s (adjustment factor)"),
    "calibration-drift": _("√((%(expanded_pct)s calibration)² + (%(drift_pct)s drift)²)"),
}
_OWN_FIGURES = {
    "drift": _("Own drift"),
    "adjustment-factor": _("Own adjustment factor"),
    "mpe-factor": _("Own factor on the limit when new"),
}
_INTERVAL_SOURCES = {
    **dict(IntervalSource.choices),
    "guidance": _("The guidance’s advice"),
    "certificate": _("As the certificate states"),
}


def reason(basis: str, is_own: bool, book: Rulebook) -> str:
    text, topic = REASONS[basis]
    return f"{text} ({gettext(book.reference(topic if is_own else 'partners'))})"


def figure(figures: Document, unit: str) -> str:
    """The uncertainty: a percentage, an amount, or one of each."""
    if figures["uncertainty_pct"] is not None:
        return f"±{format_percent(figures['uncertainty_pct'])}"
    derivation = figures["derivation"]
    amount = f"±{_amount(derivation['absolute'], unit, 4)}"
    if not derivation["relative_pct"]:
        return amount
    values = {"percentage": format_percent(derivation["relative_pct"]), "amount": amount}
    return gettext("±%(percentage)s and %(amount)s") % values


def formula(figures: Document, unit: str) -> str:
    derivation = figures["derivation"]
    if derivation["method"] == "components":
        squares = " + ".join(f"({_standard(row, unit)})²" for row in derivation["components"])
        working = f"2 × √({squares})"
    else:
        working = _working(derivation)
    return f"U = {working} = {figure(figures, unit)}"


def _working(derivation: Document) -> str:
    numbers = {name: value for name, value in derivation.items() if type(value) in (int, float)}
    shown = {
        name: (format_percent if name.endswith("_pct") else format_number)(v) for name, v in numbers.items()
    }
    return str(_FORMULAS[derivation["method"]]) % shown


def _amount(value: float | None, unit: str, digits: int = 6) -> str:
    return f"{format_number(value, digits)}\u00a0{unit_sign(unit)}".strip()


def _standard(row: Document, unit: str) -> str:
    return _amount(row["standard_uncertainty"], "%" if row["relative"] else unit, 4)


def span(low: float | None, high: float | None, unit: str) -> str:
    if low is None or high is None:
        return (
            NOTHING
            if low is high
            else f"≥ {_amount(low, unit)}"
            if high is None
            else f"≤ {_amount(high, unit)}"
        )
    return gettext("%(low)s to %(high)s") % {"low": format_number(low), "high": _amount(high, unit)}


def identity(record: Document) -> Facts:
    return chain(nameplate(record), validity(record))


def nameplate(record: Document) -> Facts:
    medium = f" · {Medium(record['medium']).label}" if record["medium"] else ""
    partner = f": {record['partner_name']}" if record["partner_name"] else ""
    return _given(
        (_("Type"), f"{Kind(record['kind']).label}{medium}"),
        (_("Make and model"), record["make"]),
        (_("Serial number"), record["serial_number"]),
        (_("Location"), record["location"]),
        (_("Controlled by"), f"{Controller(record['controlled_by']).label}{partner}"),
        (_("Installed on"), format_date(record["installed_date"])),
    )


def validity(record: Document) -> Facts:
    return _given(
        (_("Specified range"), span(record["range_min"], record["range_max"], record["unit"])),
        (_("Used range"), span(record["used_min"], record["used_max"], record["unit"])),
        (
            _("Verification valid until"),
            format_date(record["legal_control"] and record["verified_until_date"]),
        ),
    )


def _given(*facts: tuple[Text, Text]) -> Facts:
    return ((label, value) for label, value in facts if value and value != NOTHING)


def grounds(record: Document, figures: Document, book: Rulebook) -> Facts:
    """The answers that the figure rests on."""
    derivation = record["starting_derivation"] or figures["derivation"]
    if record["starting_derivation"]:
        yield _("Starting component"), _working(derivation)
    if closed := derivation.get("obstacles"):
        yield (
            _("The other components must make up for this"),
            " ".join(str(OBSTACLES[code].text) for code in closed),
        )
    if legal := record["legal"]:
        yield from _legal(legal, book)
    if "load_pct" in derivation and record["kind"] != Kind.EVCI:
        low, high = derivation["load_pct"]
        yield _("Load, as a share of its range"), span(low, high, "%")
    if derivation.get("drift_is_default"):
        yield _("Surroundings"), Environment(record["environment"]).label
    for own in record["own_figures"]:
        yield (
            _OWN_FIGURES[own["id"]],
            f"{_amount(own['value'], '%' if own['id'] == 'drift' else '')}: {own['reason']}",
        )
    if interval := record["interval"]:
        months = interval["months"]
        length = ngettext("%(count)s month", "%(count)s months", months) % {"count": months} if months else ""
        yield (
            _("Calibration interval"),
            " · ".join(filter(None, (length, str(_INTERVAL_SOURCES[interval["source"]])))),
        )
        if interval["due_date"]:
            yield _("Calibration valid until"), format_date(interval["due_date"])
    if not record["calibratable"]:
        yield _("It cannot be calibrated. Alternative controls"), record["alternative_controls"] or NOTHING


def _legal(legal: Document, book: Rulebook) -> Facts:
    if legal["scale_class"]:
        loads = {
            name: format_number(legal[name] or 0) for name in ("scale_interval", "gross_load", "tare_load")
        }
        text = gettext("%(name)s, e = %(scale_interval)s kg, gross %(gross_load)s kg, tare %(tare_load)s kg")
        yield _("Accuracy class"), text % {"name": scale_name(legal["scale_class"]), **loads}
    elif legal["accuracy_class"]:
        yield _("Accuracy class"), gettext(book.accuracy_classes[legal["accuracy_class"]].name)
    if legal["accuracy_class"]:
        values = {
            "limit": format_percent(legal["limit_when_new_pct"]),
            "factor": format_number(legal["national_factor"]),
            "in_service": format_percent(legal["legal_limit_pct"]),
        }
        yield (
            _("Legal limit in service"),
            gettext("%(limit)s when new × %(factor)s = %(in_service)s") % values,
        )
    yield _("National rule"), legal["legal_reference"] if legal["limit_confirmed"] else _("Not confirmed")


def scale_name(scale_class: str) -> str:
    return gettext("Non-automatic scale, class %(name)s") % {"name": scale_class}


def steps(record: Document) -> Iterator[Document]:
    stated = record["steps"]
    source = stated["conditions_source"] and str(ConditionsSource(stated["conditions_source"]).label)
    notes = {1: ": ".join(filter(None, (source, stated["expert_reason"]))), 4: stated["quality_procedure"]}
    for number, title in STEPS.items():
        status = STATUSES["met" if number in stated["met"] else "not-met"]
        yield {"number": number, "title": title, "status": status, "note": notes.get(number)}


def checklist(record: Document, book: Rulebook) -> Iterator[Document]:
    for row in record["steps"]["checklist"]:
        yield row | {
            "title": label_of(row["code"], book) if row["code"] else row["name"],
            "specified": span(row["specified_min"], row["specified_max"], row["unit"]),
            "used": span(row["used_min"], row["used_max"], row["unit"]),
            "status": STATUSES[row["status"]],
            "is_plain_yes": row["status"] == "met" and not row["is_range"] and not row["note"],
        }


def components(record: Document, figures: Document) -> Iterator[Document]:
    """The engine's rows beside what was typed. `index` is None for the starting component."""
    rows, unit = figures["derivation"]["components"], record["unit"]
    typed: list[Any] = [None] * (len(rows) - len(record["components"])) + list(
        enumerate(record["components"])
    )
    for row, entry in zip_longest(rows, typed if rows else []):
        index = entry[0] if entry else None
        stated: Document = entry[1] if entry else {}
        size = _amount(row["value"], "%" if row["relative"] else unit, 4)
        yield row | {
            "index": index,
            "name": gettext("Route %(route)s") % {"route": route_name(row["name"])}
            if entry is None
            else row["name"],
            "source": stated.get("source"),
            "stated": size,
            "origin": _origin(row, stated, record),
            "distribution": DISTRIBUTIONS[row["distribution"]],
            "standard": _standard(row, unit),
            "working": f"u = {size}{_scaling(row)} = {_standard(row, unit)}",
        }


def _scaling(row: Document) -> str:
    """From a component's figure to its standard uncertainty."""
    division = f" / {format_number(row['divisor'], 4)} ({DISTRIBUTIONS[row['distribution']]})"
    if row["in_service_factor"] == 1:
        return division
    return f" × {format_number(row['in_service_factor'])} ({gettext('Factor for use in service')}){division}"


def _origin(row: Document, stated: Document, record: Document) -> str:
    unit, size, parts = record["unit"], stated.get("size"), []
    if size == "readings":
        values = {
            name: format_number(row[name], 4) for name in ("count", "mean", "standard_deviation", "student_t")
        }
        return gettext("n = %(count)s, mean %(mean)s, s = %(standard_deviation)s, t = %(student_t)s") % values
    if size == "full-scale":
        parts.append(f"{format_percent(stated['value'])} × {_amount(stated['full_scale'], unit)}")
    if size in ("full-scale", "absolute") and row["relative"]:
        parts = parts or [_amount(stated["value"], unit)]
        parts.append(gettext("at the lowest flow, %(flow)s") % {"flow": _amount(record["used_min"], unit)})
    return " ".join(parts)


def calibration(described: Document) -> Document:
    """A calibration of the dossier, with each point's errors worked out."""
    unit, points = described["unit"], []
    for point in (Point(**row) for row in described["points"]):
        stated = _amount(
            point.expanded_uncertainty or point.expanded_uncertainty_pct,
            unit if point.expanded_uncertainty else "%",
        )
        found, left = (
            deviation_of(point, reading, unit) for reading in (point.reading, point.reading_as_left)
        )
        points.append({**vars(point), "stated": stated, "found": found, "left": left})
    competence = described["competence"] and Competence(described["competence"]).label
    was_adjusted = any(point["reading_as_left"] is not None for point in points)
    return described | {"points": points, "competence": competence, "was_adjusted": was_adjusted}


def purpose_name(purpose: str) -> Text:
    return Purpose(purpose).label if purpose in Purpose.values else _("Other evidence")
