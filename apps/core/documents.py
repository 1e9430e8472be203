"""An assessment as it is shown and frozen: its case, its result, and the dossier that describes them."""

from dataclasses import dataclass, field
from functools import cached_property

from apps.core.canonical import Document, digest


@dataclass(frozen=True)
class Documents:
    case: Document
    result: Document
    dossier: Document = field(default_factory=dict)
    # A file's address is this, its id and a slash. Empty where there are no links, as in a PDF.
    files_url: str = ""

    @cached_property
    def fingerprint(self) -> str:
        return digest({"case": self.case, "result": self.result, "dossier": self.dossier})

    @cached_property
    def streams(self) -> dict[str, Document]:
        """The case's source streams, then its emission sources, by id."""
        return _by_id(self.case, "source_streams", "emission_sources")

    @cached_property
    def stream_figures(self) -> dict[str, Document]:
        return _by_id(self.result, "source_streams", "emission_sources")

    @cached_property
    def instruments(self) -> dict[str, Document]:
        return _by_id(self.case, "instruments")

    @cached_property
    def instrument_figures(self) -> dict[str, Document]:
        return _by_id(self.result, "instruments")

    def owner_of(self, finding: Document) -> tuple[str, str]:
        """("stream", id), ("instrument", id) or ("installation", "")."""
        listing, bracket, rest = finding["subject"].partition("[")
        if not bracket or listing not in ("instruments", "source_streams", "emission_sources"):
            return "installation", ""
        key = self.case[listing][int(rest.partition("]")[0])]["id"]
        return "instrument" if listing == "instruments" else "stream", key

    def findings_of(self, kind: str, key: str = "") -> list[Document]:
        return [finding for finding in self.result["findings"] if self.owner_of(finding) == (kind, key)]


def _by_id(document: Document, *listings: str) -> dict[str, Document]:
    return {row["id"]: row for listing in listings for row in document.get(listing, [])}
