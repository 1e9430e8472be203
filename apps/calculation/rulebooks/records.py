"""The rows of the rule data. Names and notes are English; pages translate them when they show them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

# Tier to threshold in per cent. None is a tier that an estimate meets; a tier that does not exist is absent.
Thresholds = Mapping[int, float | None]


@dataclass(frozen=True)
class Rule:
    value: Any
    source: str
    assumed: bool = False


@dataclass(frozen=True)
class StreamType:
    id: str
    activity: str
    name: str
    quantity: str
    thresholds: Thresholds
    category_a_tier: int
    since: int | None
    note: str
    thresholds_assumed: bool
    category_a_tier_assumed: bool

    @property
    def highest_tier(self) -> int:
        return max(self.thresholds)


@dataclass(frozen=True)
class Requirement:
    tier: int | None
    threshold_pct: float | None
    lowest_excusable_tier: int | None
    thresholds: Thresholds
    reason: str
    reference: str
    assumed: bool


@dataclass(frozen=True)
class Band:
    load_from_pct: float
    load_to_pct: float
    expanded_pct: float


@dataclass(frozen=True)
class DefaultInstrument:
    id: str
    name: str
    medium: str
    bands: tuple[Band, ...]
    recalibration_years: int
    life_years: int
    standard: str

    def covers(self, lowest: float, highest: float) -> bool:
        return self.bands[0].load_from_pct <= lowest and highest <= self.bands[-1].load_to_pct

    def band_for(self, lowest: float, highest: float) -> Band:
        """The worst band that the load enters. Touching an edge enters it only for a constant load."""
        if lowest == highest:
            entered = [b for b in self.bands if b.load_from_pct <= lowest <= b.load_to_pct]
        else:
            entered = [b for b in self.bands if lowest < b.load_to_pct and highest > b.load_from_pct]
        return max(entered or self.bands, key=lambda band: band.expanded_pct)


@dataclass(frozen=True)
class Fuel:
    id: str
    name: str
    emission_factor_t_co2_per_tj: float | None
    ncv_gj_per_t: float | None

    @property
    def ncv_tj_per_t(self) -> float | None:
        """The calorific value in the unit that a case takes."""
        return None if self.ncv_gj_per_t is None else round(self.ncv_gj_per_t / 1000, 9)


@dataclass(frozen=True)
class AccuracyClass:
    """A class of legal metrology with its error when new. The limit in service is national law."""

    id: str
    family: str
    name: str
    mpe_pct: float
    source: str


@dataclass(frozen=True)
class AnalysisFrequency:
    id: str
    name: str
    every: float | None
    every_unit: str
    minimum_per_year: int
