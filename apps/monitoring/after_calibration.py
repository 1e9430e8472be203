"""One calibration against the approved tiers."""

import copy
from collections.abc import Iterable, Sequence

from django.utils import timezone

from apps.assessments.models import Version
from apps.calculation import CaseError, assess
from apps.calibrations.models import Calibration
from apps.calibrations.snapshot import describe_calibration
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.installations.models import Attachment
from apps.monitoring.baseline import Register, binding, describe_version, held_to, start_of
from apps.monitoring.comparison import as_calibrated, compare, in_service, streams_using, worst
from apps.monitoring.outcomes import NO_RESULT, NO_VERSION, NOT_CALCULABLE, NOT_IN_VERSION


def cite_calibration(calibration: Calibration, files: Iterable[Attachment]) -> Document:
    described = describe_calibration(calibration, files)
    return {name: described[name] for name in ("id", "date", "laboratory", "certificate", "evidence")}


def examine(
    calibration: Calibration, history: Sequence[Calibration], versions: Sequence[Version], register: Register
) -> Document:
    """`history` holds the instrument's calibrations that count."""
    if calibration.withdrawn_at or not calibration.counts:
        return {"outcome": NO_RESULT}
    version = _version_for(calibration, history, versions)
    if version is None:
        return {"outcome": NO_VERSION}
    approved = version.documents
    key = register.place_of(calibration.instrument, approved.instruments)
    if key is None or not (streams_using(approved, key) or approved.result["installation"]["fall_back"]):
        return {"outcome": NOT_IN_VERSION}
    calibration = copy.copy(calibration)
    calibration.instrument = held_to(calibration.instrument, approved.dossier["instruments"].get(key))
    try:
        stages = [
            {"stage": stage, **_carry_through(approved, key, pct)}
            for stage, pct in _results(calibration, version).items()
        ]
    except CaseError:
        # One absurd result must not hold up the installation's other checks.
        return {"outcome": NOT_CALCULABLE}
    return {
        "outcome": worst([stage["outcome"] for stage in stages]),
        "version": describe_version(version),
        "calibration": cite_calibration(calibration, calibration.installation.attachments.of(calibration)),
        "stages": stages,
    }


def _version_for(
    calibration: Calibration, history: Sequence[Calibration], versions: Sequence[Version]
) -> Version | None:
    """Today's version, unless the calibration had already been superseded when that took effect."""
    installation = calibration.installation
    current = binding(versions, installation, timezone.localdate())
    if current is None:
        return None
    start, successor = start_of(current), calibration.instrument.successor
    ends = [later.date for later in history if later.date > calibration.date]
    if successor and successor.installed_date and successor.installed_date > calibration.date:
        ends.append(successor.installed_date)
    if any(end <= start for end in ends):
        return binding(versions, installation, calibration.date)
    return current


def _results(calibration: Calibration, version: Version) -> dict[str, float]:
    found, left = calibration.as_found, calibration.as_left
    assert left is not None
    if found is None:
        return {"as-left": left.pct}
    if not calibration.was_adjusted:
        return {"unadjusted": left.pct}
    # What was found before the version began, and is disclosed in it, is no breach of that version.
    record = version.dossier["instruments"].get(calibration.instrument.key, {})
    is_disclosed = calibration.date <= start_of(version) and any(
        row["id"] == str(calibration.pk) and row["points"] == calibration.points
        for row in record.get("calibrations", ())
    )
    return {"as-left": left.pct} if is_disclosed else {"as-found": found.pct, "as-left": left.pct}


def _carry_through(approved: Documents, key: str, result_pct: float) -> Document:
    figure = in_service(approved, key, result_pct)
    changed = as_calibrated(
        approved.instruments[key],
        figure["in_service_pct"],
        rulebook=approved.case["rulebook"],
        has_start=bool(approved.dossier["instruments"].get(key, {}).get("starting_derivation")),
    )
    case = {**approved.case, "instruments": list({**approved.instruments, key: changed}.values())}
    figure["is_part"] = changed["uncertainty"]["components"] != [{"pct": figure["in_service_pct"]}]
    return figure | compare(approved, Documents(case, assess(case)), streams_using(approved, key))
