"""One case in, one result out."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from .arguments import book_of
from .case import Case, EmissionSource, SourceStream
from .faults import CaseError, Fault, Location, refusal
from .installation import assess_installation
from .instruments import AssessedInstrument
from .rulebooks import rulebook
from .scrutiny import scrutinise
from .simulation import Progress, check_options, simulate_all
from .subjects import Setting, Subject
from .validation import read_case, read_instrument

# Raise it with every change that can alter a figure, a verdict or a finding: frozen results record it.
ENGINE_VERSION = "1.1.0"

_SEVERITY_ORDER = {"error": 0, "warning": 1, "note": 2}


def assess(
    document: Any, monte_carlo_trials: int = 0, *, seed: int = 0, progress: Progress | None = None
) -> dict[str, Any]:
    """The result of a case, both as plain JSON. Raises `CaseError` where it cannot be calculated."""
    check_options(monte_carlo_trials, seed)
    case = read_case(document)
    setting, subjects = calculate(case)
    with within_range(("installation",)):
        installation, installation_findings = assess_installation(case.installation, subjects, setting)
        require_finite(installation)
    results = {}
    for subject in subjects:
        with within_range(subject.at):
            results[subject] = require_finite(subject.result())
    if monte_carlo_trials:
        with within_range(("monte_carlo_trials",)):
            for subject, check in simulate_all(subjects, monte_carlo_trials, seed, progress).items():
                results[subject]["monte_carlo"] = check and require_finite(check)

    findings = [item for instrument in setting.instruments.values() for item in instrument.findings]
    findings += [item for subject in subjects for item in subject.findings] + installation_findings
    return {
        "engine": {"version": ENGINE_VERSION, "rulebook_revision": setting.book.revision},
        "installation": installation,
        "instruments": [instrument.result() for instrument in setting.instruments.values()],
        "source_streams": [results[s] for s in subjects if isinstance(s.part, SourceStream)],
        "emission_sources": [results[s] for s in subjects if isinstance(s.part, EmissionSource)],
        "findings": sorted(findings, key=lambda item: _SEVERITY_ORDER[item["severity"]]),
    }


def assess_instrument(rulebook_id: str, instrument_document: Any) -> dict[str, Any]:
    """One instrument's result and findings. Paths start at the instrument, which needs no id."""
    book = book_of(rulebook_id)
    if isinstance(instrument_document, dict):
        instrument_document = {"id": "instrument"} | instrument_document
    instrument = read_instrument(instrument_document, book)
    with within_range(("uncertainty",)):
        assessed = AssessedInstrument(instrument, book, ())
        return require_finite(assessed.result()) | {"findings": assessed.findings}


def calculate(case: Case) -> tuple[Setting, list[Subject]]:
    """Streams come before sources. Every one that cannot be calculated is reported, not only the first."""
    setting = _setting(case)
    subjects: list[Subject] = []
    faults: list[Fault] = []
    for key in ("source_streams", "emission_sources"):
        for index, part in enumerate(getattr(case, key)):
            try:
                with within_range((key, index, "measurement")):
                    subjects.append(Subject(part, setting, (key, index)))
                    scrutinise(subjects[-1])
            except CaseError as error:
                faults += error.faults
    if faults:
        raise CaseError(faults)
    return setting, subjects


def _setting(case: Case) -> Setting:
    book, installation = rulebook(case.rulebook), case.installation
    instruments = {}
    for index, instrument in enumerate(case.instruments):
        with within_range(("instruments", index, "uncertainty")):
            instruments[instrument.id] = AssessedInstrument(instrument, book, ("instruments", index))
            require_finite(instruments[instrument.id].derivation)
    n2o = installation.n2o_activity or any(source.gas == "N2O" for source in case.emission_sources)
    parts: list[SourceStream | EmissionSource] = [*case.source_streams, *case.emission_sources]
    return Setting(
        book=book,
        category=book.category(installation.average_emissions_t),
        low_emitter=book.is_low_emitter(installation.average_emissions_t, n2o),
        equality_meets=case.options.accept_on_threshold or book.value("equality_meets_tier").value,
        uses_fall_back=any(part.method == "fall-back" for part in parts),
        instruments=instruments,
    )


@contextmanager
def within_range(at: Location) -> Iterator[None]:
    """Figures that are each allowed can still overflow together, which is a fault of the case."""
    try:
        with np.errstate(all="ignore"):
            yield
    except ArithmeticError:
        raise refusal(at, "out-of-range") from None


def require_finite(result: dict[str, Any]) -> dict[str, Any]:
    pending: list[Any] = [result.values()]
    while pending:
        for value in pending.pop():
            kind = type(value)
            if kind is float:
                if not math.isfinite(value):
                    raise OverflowError
            elif kind is dict:
                pending.append(value.values())
            elif kind is list:
                pending.append(value)
    return result
