"""From an installation's live records to the documents of an assessment."""

import json
import uuid
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from django.utils import timezone

from apps.calculation import ENGINE_VERSION, assess
from apps.calculation.rulebooks import rulebook
from apps.calibrations.snapshot import as_case_instruments, describe_instruments, routed_standings
from apps.core.canonical import Document, canonical_json, digest
from apps.core.documents import Documents
from apps.insights import snapshot as insights
from apps.installations.memos import keep, memos_of
from apps.installations.models import Installation, Memo
from apps.installations.snapshot import describe_installation, describe_streams
from apps.measurements.entries import case_of
from apps.measurements.snapshot import active_entries, describe_measurements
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
    standings = routed_standings(installation, today, {key for row in entries for key in row.instrument_keys})
    case = case_of(
        installation, [entry for entry in entries if entry.is_ready], as_case_instruments(standings)
    )
    in_case = {instrument["id"] for instrument in case["instruments"]}
    used = [standing for standing in standings if standing.instrument.key in in_case]
    dossier = {
        "installation": describe_installation(installation),
        "streams": describe_streams(installation),
        "instruments": describe_instruments(installation, used, today),
        "measurements": describe_measurements(installation, entries),
        "statements": statements.describe_statements(installation),
    }
    # As they will read once stored, so that the draft and its version are calculated from the same values.
    return Inputs(*json.loads(canonical_json([case, dossier])))


def digest_memo(installation_id: uuid.UUID) -> Memo:
    """Today's `Inputs.digest`, if it is known. Reading every record for it takes longer than any page."""
    [memo] = memos_of("inputs", Installation.objects.filter(pk=installation_id), timezone.localdate())
    return memo


def gather_and_note(memo: Memo) -> Inputs:
    inputs = gather(memo.installation)
    memo.value = inputs.digest
    keep([memo])
    return inputs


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
