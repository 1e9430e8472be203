"""From an installation's live records to the documents of an assessment."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from apps.calculation import ENGINE_VERSION, assess
from apps.calculation.rulebooks import rulebook
from apps.calibrations.snapshot import describe_instruments
from apps.core.canonical import Document, canonical_json, digest
from apps.core.documents import Documents
from apps.insights import snapshot as insights
from apps.installations.models import Installation
from apps.installations.snapshot import describe_installation, describe_streams
from apps.measurements.snapshot import active_entries, build_case, describe_measurements
from apps.statements import snapshot as statements


@dataclass(frozen=True)
class Inputs:
    """Everything that a result depends on."""

    case: Document
    dossier: Document

    @cached_property
    def digest(self) -> str:
        return digest([self.case, self.dossier, ENGINE_VERSION, rulebook(self.case["rulebook"]).revision])


def gather(installation: Installation) -> Inputs:
    today = timezone.localdate()
    entries = active_entries(installation)
    case = build_case(installation, today, entries)
    instrument_keys = [instrument["id"] for instrument in case.get("instruments", [])]
    dossier = {
        "installation": describe_installation(installation),
        "streams": describe_streams(installation),
        "instruments": describe_instruments(installation, instrument_keys, today),
        "measurements": describe_measurements(installation, entries),
        "statements": statements.describe_statements(installation),
    }
    # As they will read once stored, so that the draft and its version are calculated from the same values.
    return Inputs(*json.loads(canonical_json([case, dossier])))


def complete(
    inputs: Inputs, monte_carlo_trials: int = 0, progress: Callable[[float], None] | None = None
) -> Documents:
    """Raises CaseError where the case cannot be calculated."""
    result = assess(inputs.case, monte_carlo_trials, progress=progress)
    documents = Documents(inputs.case, result, inputs.dossier)
    derived = {
        "statements": statements.applicable(documents),
        "evaluations": statements.evaluate(documents),
        "insights": insights.evaluate(documents),
    }
    return Documents(inputs.case, result, {**inputs.dossier, **derived})
