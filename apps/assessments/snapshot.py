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
from apps.calibrations.standing import Standing
from apps.core.canonical import Document, canonical_json, digest
from apps.core.documents import Documents
from apps.insights import snapshot as insights
from apps.installations.memos import keep, memos_of
from apps.installations.models import Installation, Memo
from apps.installations.snapshot import describe_installation, describe_streams
from apps.measurements.entries import Entry, case_of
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


class Records:
    """An installation's live records today. What both the inputs and the blockers need is read once."""

    def __init__(self, installation: Installation) -> None:
        self.installation, self.today = installation, timezone.localdate()

    @cached_property
    def entries(self) -> list[Entry]:
        return active_entries(self.installation)

    @cached_property
    def standings(self) -> list[Standing]:
        keys = {key for entry in self.entries for key in entry.instrument_keys}
        return routed_standings(self.installation, self.today, keys)

    @cached_property
    def inputs(self) -> Inputs:
        installation, ready = self.installation, [entry for entry in self.entries if entry.is_ready]
        case = case_of(installation, ready, as_case_instruments(self.standings))
        in_case = {instrument["id"] for instrument in case["instruments"]}
        used = [standing for standing in self.standings if standing.instrument.key in in_case]
        dossier = {
            "installation": describe_installation(installation),
            "streams": describe_streams(installation),
            "instruments": describe_instruments(installation, used, self.today),
            "measurements": describe_measurements(installation, self.entries),
            "statements": statements.describe_statements(installation),
        }
        # As they will read once stored, so that draft and version are calculated from the same values.
        return Inputs(*json.loads(canonical_json([case, dossier])))


def gather(installation: Installation) -> Inputs:
    return Records(installation).inputs


def digest_memo(installation_id: uuid.UUID) -> Memo:
    """Today's `Inputs.digest`, if it is known. Reading every record for it takes longer than any page."""
    [memo] = memos_of("inputs", Installation.objects.filter(pk=installation_id), timezone.localdate())
    return memo


def note_digest(memo: Memo, inputs: Inputs) -> str:
    memo.value = inputs.digest
    keep([memo])
    return inputs.digest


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
