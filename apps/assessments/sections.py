"""An assessment's streams and instruments as rows for its templates."""

import re
from dataclasses import dataclass

from apps.calculation.rulebooks import REQUIREMENT_REASONS, rulebook
from apps.calibrations import wording
from apps.core.canonical import Document
from apps.core.documents import Documents
from apps.installations.models import StreamClass
from apps.installations.models.stream import type_name


@dataclass(frozen=True)
class StreamSection:
    key: str
    name: str
    type_name: str
    class_name: str
    requirement_reason: str
    figures: Document
    record: Document
    findings: list[Document]

    @property
    def severities(self) -> list[str]:
        """Those of its findings that should be seen without opening it."""
        found = {finding["severity"] for finding in self.findings}
        return [severity for severity in ("error", "warning") if severity in found]


@dataclass(frozen=True)
class InstrumentSection:
    key: str
    name: str
    figures: Document
    unit: str
    findings: list[Document]

    @property
    def figure(self) -> str:
        return wording.figure(self.figures, self.unit)


def stream_sections(documents: Documents) -> list[StreamSection]:
    book = rulebook(documents.case["rulebook"])
    return [
        StreamSection(
            key=key,
            name=stream.get("name") or key,
            type_name=type_name(book, stream.get("type", ""), stream.get("gas", "")),
            class_name=str(StreamClass(stream.get("class", StreamClass.MAJOR)).label),
            requirement_reason=REQUIREMENT_REASONS[documents.stream_figures[key]["requirement"]["reason"]],
            figures=documents.stream_figures[key],
            record=documents.dossier.get("streams", {}).get(key, {}),
            findings=documents.findings_of("stream", key),
        )
        for key, stream in documents.streams.items()
    ]


def instrument_sections(documents: Documents) -> list[InstrumentSection]:
    sections = [
        InstrumentSection(
            key=key,
            name=instrument.get("name") or key,
            figures=documents.instrument_figures[key],
            unit=documents.dossier.get("instruments", {}).get(key, {}).get("unit", ""),
            findings=documents.findings_of("instrument", key),
        )
        for key, instrument in documents.instruments.items()
    ]
    return sorted(sections, key=lambda section: _with_numbers_in_order(section.name))


def _with_numbers_in_order(name: str) -> str:
    """FT-2 comes before FT-10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
