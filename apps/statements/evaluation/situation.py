from dataclasses import dataclass
from typing import Any

from apps.calculation import factor_tier_required
from apps.calculation.rulebooks import Rulebook, rulebook
from apps.calculation.tiers import tier_achieved
from apps.core.canonical import Document
from apps.core.documents import Documents


@dataclass(frozen=True)
class Situation:
    """One stream or source, as far as it decides what must be declared."""

    documents: Documents
    key: str

    def answers(self, topic: str) -> Any:
        streams = self.documents.dossier.get("statements", {}).get("streams", {})
        return streams.get(self.key, {}).get(topic)

    @property
    def figures(self) -> Document:
        return self.documents.stream_figures[self.key]

    @property
    def book(self) -> Rulebook:
        return rulebook(self.documents.case["rulebook"])

    @property
    def year(self) -> int:
        return self.documents.case["year"]

    @property
    def low_emitter(self) -> bool:
        return self.documents.result["installation"]["low_emitter"]

    @property
    def is_source(self) -> bool:
        return "gas" in self.figures

    @property
    def is_fall_back(self) -> bool:
        return self.figures["method"] == "fall-back"

    @property
    def emissions_t(self) -> float | None:
        """Outputs and transfers count negative in the result, but by their size here."""
        emissions = self.figures["emissions_t"]
        return None if emissions is None else abs(emissions)

    @property
    def thresholds(self) -> dict[int, float | None]:
        return {int(tier): limit for tier, limit in self.figures["thresholds"].items()}

    @property
    def missed_tiers(self) -> list[int]:
        achieved, required = self.figures["tier_achieved"] or 0, self.figures["tier_required"] or 0
        return sorted(tier for tier in self.thresholds if achieved < tier <= required)

    def tier_for(self, uncertainty_pct: float) -> int | None:
        equality_meets = self.documents.result["installation"]["equality_meets_tier"]
        return tier_achieved(uncertainty_pct, self.thresholds, equality_meets)

    @property
    def instruments(self) -> list[Document]:
        """The results of the instruments that measure the quantity."""
        keys = dict.fromkeys(term["instrument"] for term in self.figures["terms"] if term["instrument"])
        return [self.documents.instrument_figures[key] for key in keys]

    @property
    def partners_instruments(self) -> list[str]:
        declared = self.documents.instruments
        return [
            row["name"] for row in self.instruments if declared[row["id"]].get("controlled_by") == "partner"
        ]

    @property
    def uses_partner(self) -> bool:
        return bool(self.partners_instruments)

    @property
    def factors_need_analyses(self) -> bool:
        return factor_tier_required(
            self.book.id,
            "emission_factor",
            stream_type=self.figures["type"],
            stream_class=self.figures["class"],
            category=self.documents.result["installation"]["category"],
            low_emitter=self.low_emitter,
            fall_back=self.is_fall_back,
        )["needs_analyses"]
