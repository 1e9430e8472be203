"""The register as a case takes it, and as a frozen version describes it."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from apps.calibrations.evidence import gaps_of, missing_purposes, obstacles_of, page_url
from apps.calibrations.models import Calibration
from apps.calibrations.obstacles import QUESTIONS
from apps.calibrations.points import Result, convert
from apps.calibrations.routes import Route
from apps.calibrations.standing import Standing, standings_of
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.core.errors import Blocker
from apps.core.formatting import format_number
from apps.installations.models import Attachment, Installation
from apps.instruments.models import Basis, ConditionsSource, Instrument, IntervalSource

_IDENTITY = (
    *("tag", "name", "kind", "clamp_on", "make", "serial_number", "location"),
    *("unit", "range_min", "range_max"),
    *("used_min", "used_max", "controlled_by", "partner_name", "installed_date", "basis", "starting_basis"),
    *("legal_control", "verified_until_date", "calibratable", "alternative_controls", "environment"),
)
_LEGAL = (
    *("accuracy_class", "national_factor", "scale_class", "scale_interval", "gross_load", "tare_load"),
    *("limit_when_new_pct", "legal_limit_pct", "legal_reference", "limit_confirmed"),
)
_STEPS = ("conditions_source", "expert_reason", "quality_procedure")
_CALIBRATION = (
    *("date", "due_date", "counts", "laboratory", "competence", "accreditation", "suitability"),
    *("certificate", "points"),
)


def routed_standings(
    installation: Installation,
    on_date: datetime.date,
    keys: Iterable[str] | None = None,
    *,
    with_files: bool = True,
) -> list[Standing]:
    routed = installation.instruments.exclude(basis="")
    if keys is not None:
        routed = routed.filter(key__in=list(keys))
    return standings_of(routed, on_date, with_files=with_files)


def case_instruments(
    installation: Installation, on_date: datetime.date, keys: Iterable[str] | None = None
) -> dict[str, Document]:
    # No figure depends on a file, and the live result waits for this.
    return as_case_instruments(routed_standings(installation, on_date, keys, with_files=False))


def as_case_instruments(standings: Iterable[Standing]) -> dict[str, Document]:
    """By key. An instrument is absent while it has no route, or its route has no figure."""
    documents = (standing.chosen and standing.chosen.document for standing in standings)
    return {document["id"]: document for document in documents if document}


def describe_instruments(
    installation: Installation, standings: Sequence[Standing], on_date: datetime.date
) -> dict[str, Document]:
    ids = [standing.instrument.pk for standing in standings]
    calibrations = list(installation.calibrations.current().filter(instrument__in=ids, date__lte=on_date))
    files = installation.attachments.by_subject(calibration.pk for calibration in calibrations)
    history = defaultdict(list)
    for calibration in calibrations:
        history[calibration.instrument_id].append(calibration)
    return {
        standing.instrument.key: describe_route(
            standing.route(standing.instrument.basis), history[standing.instrument.pk], files
        )
        for standing in standings
    }


def describe_identity(instrument: Instrument) -> Document:
    return {
        "id": str(instrument.pk),
        "medium": str(instrument.measured_medium),
        **_values(instrument, _IDENTITY),
    }


def describe_route(
    route: Route, history: Iterable[Calibration] = (), files: Mapping[Any, list[Attachment]] | None = None
) -> Document:
    """`files` are those of the calibrations in `history`, by their ids."""
    instrument, standing = route.instrument, route.standing
    figure = route.start or route
    for calibration in history:
        calibration.instrument = instrument
    return {
        **describe_identity(instrument),
        "legal": _values(instrument, _LEGAL) if figure.basis == Basis.LEGAL else None,
        "steps": _steps(figure) if figure.needs_steps else None,
        "obstacles": route.obstacles,
        "components": instrument.components if route.basis == Basis.COMPONENTS else [],
        "starting_derivation": _starting_derivation(route.start),
        "own_figures": list(_own_figures(figure)),
        "interval": _interval(figure) if figure.basis != Basis.LEGAL else None,
        "calibrations": [describe_calibration(row, (files or {}).get(row.pk, ())) for row in history],
        "evidence": [file.reference for file in standing.files if file.subject_id == instrument.pk],
        "missing_evidence": missing_purposes(route),
    }


def describe_calibration(calibration: Calibration, files: Iterable[Attachment] = ()) -> Document:
    as_left = _result(calibration.as_left)
    return {
        "id": str(calibration.pk),
        **_values(calibration, _CALIBRATION),
        "unit": calibration.shown_unit,
        "as_found": _result(calibration.as_found) if calibration.was_adjusted else as_left,
        "as_left": as_left,
        "evidence": [file.reference for file in files],
    }


def _result(result: Result | None) -> Document | None:
    if result is None:
        return None
    worst = result.worst
    return {"pct": worst.total_pct, "covers_used_range": result.covers_used_range, **vars(worst)}


def _starting_derivation(start: Route | None) -> Document | None:
    """Only a reader can judge whether the other components make up for what closes that route."""
    if not (start and start.result):
        return None
    return start.result["derivation"] | ({"obstacles": start.obstacles} if start.obstacles else {})


def _steps(route: Route) -> Document:
    return {**_values(route.instrument, _STEPS), "met": route.steps_met, "checklist": route.checklist}


def _interval(route: Route) -> Document | None:
    """`source` is "maker", "own", "guidance" or "certificate"."""
    instrument, standing = route.instrument, route.standing
    due, months = standing.calibration_due_date(route.basis), standing.interval_months(route.basis)
    if months and months == instrument.interval_months:
        source = str(instrument.interval_source)
    elif due and standing.calibration and due == standing.calibration.due_date:
        months, source = None, "certificate"
    elif months and (due or route.needs_steps):
        source = "guidance"
    else:
        return None
    return {
        "months": months,
        "source": source,
        "is_own": source == IntervalSource.OWN,
        "due_date": _plain(due),
    }


def _own_figures(route: Route) -> Iterator[Document]:
    """Only those that the route's figure rests on."""
    instrument, derivation = route.instrument, route.result["derivation"] if route.result else {}
    if derivation.get("drift_is_default") is False:
        yield {"id": "drift", "value": instrument.drift_pct, "reason": instrument.drift_reason}
    if derivation.get("factor_is_default") is False:
        reason = instrument.adjustment_reason
        yield {"id": "adjustment-factor", "value": instrument.adjustment_factor, "reason": reason}
    if "mpe_factor" in derivation:
        yield {"id": "mpe-factor", "value": instrument.mpe_factor, "reason": instrument.mpe_factor_reason}


def _values(record: models.Model, names: Iterable[str]) -> Document:
    return {name: _plain(getattr(record, name)) for name in names}


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime.date) else value


def claims(documents: Documents) -> list[Document]:
    """What needs the authority's consent: own drifts and factors, own intervals and expert judgement."""
    found = []
    for key, record in documents.dossier.get("instruments", {}).items():
        stated = [
            (row["id"], {"value": row["value"], "reason": row["reason"]}) for row in record["own_figures"]
        ]
        if record["interval"] and record["interval"]["is_own"]:
            stated.append(("calibration-interval", {"months": record["interval"]["months"]}))
        if record["steps"] and record["steps"]["conditions_source"] == ConditionsSource.EXPERT:
            stated.append(("expert-judgement", {"reason": record["steps"]["expert_reason"]}))
        found += [{"code": code, "instrument": key, "values": values} for code, values in stated]
    return found


def missing_evidence(documents: Documents) -> dict[str, list[str]]:
    """The purposes that have no file, by instrument. Those that the rules spare are listed too."""
    records = documents.dossier.get("instruments", {})
    return {key: record["missing_evidence"] for key, record in records.items() if record["missing_evidence"]}


def blockers(
    installation: Installation, documents: Documents, standings: list[Standing] | None = None
) -> list[Blocker]:
    if standings is None:
        standings = standings_of(installation.instruments.all())
    uses, chosen, loads_kg = defaultdict(list), set(), defaultdict(list)
    for stream in documents.stream_figures.values():
        for term in (*stream["terms"], *stream["calculation_factors"]):
            uses[term["instrument"]].append(stream)
            if term["kind"] == "line" and term["value"]:
                loads_kg[term["instrument"]].append(
                    convert(abs(term["value"]) / term["readings"], term["unit"] or "", "kg")
                )
            if not term["id"].startswith("log:"):
                chosen.add(term["instrument"])
    spares = not installation.book.value("de_minimis_needs_evidence").value
    found = []
    for standing in standings:
        instrument, route = standing.instrument, standing.chosen
        if route is None or instrument.key not in documents.instruments:
            continue
        is_spared = spares and all(stream["class"] == "de-minimis" for stream in uses[instrument.key])
        own = [*obstacles_of(route), *gaps_of(route, files_needed=not is_spared)]
        own += _small_loads(route, [load for load in loads_kg[instrument.key] if load])
        # The delivery log rightly names a replaced instrument for the days on which it served.
        if instrument.archived_at and (instrument.key in chosen or not instrument.successor_id):
            message = _("It is archived or replaced, but a stream still uses it.")
            own.append(Blocker(message, instrument.get_absolute_url()))
        subject = ("instrument", instrument.key)
        found += [Blocker(f"{instrument}: {blocker.message}", blocker.url, subject) for blocker in own]
    return found


def _small_loads(route: Route, loads_kg: list[float]) -> list[Blocker]:
    """A scale's limit is a weight, so as a percentage it is too good for loads below the usual one."""
    instrument = route.instrument
    if (route.start or route).basis != Basis.LEGAL or not instrument.scale_class or not loads_kg:
        return []
    if min(loads_kg) >= (instrument.gross_load or 0) - (instrument.tare_load or 0):
        return []
    message = _(
        "A stream’s loads average %(load)s kg, less than its usual net load. Give a lower usual load."
    )
    return [Blocker(message % {"load": format_number(min(loads_kg))}, page_url(QUESTIONS, instrument))]
