"""One rulebook: its figures, and the questions that they answer."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from . import tables
from .records import (
    AccuracyClass,
    AnalysisFrequency,
    DefaultInstrument,
    Fuel,
    Requirement,
    Rule,
    StreamType,
    Thresholds,
)


@dataclass(frozen=True, eq=False)
class Rulebook:
    id: str
    name: str
    law: str
    revision: str
    usual_gas_unit: str
    routes: Mapping[str, str]
    references: Mapping[str, str]
    # For each name, the first year of each period with its rule, oldest first.
    rules: Mapping[str, tuple[tuple[int, Rule], ...]]

    def reference(self, topic: str) -> str:
        return self.references[topic]

    def value(self, name: str, year: int | None = None) -> Rule:
        """The rule in force in that year; with no year, the latest."""
        return next(rule for since, rule in reversed(self.rules[name]) if year is None or since <= year)

    @cached_property
    def stream_types(self) -> Mapping[str, StreamType]:
        return tables.stream_types(
            fuels=self.value("fuel_tier_table"),
            others=self.value("other_tier_table"),
            category_a=self.value("category_a_tier_table"),
        )

    @cached_property
    def default_instruments(self) -> Mapping[str, DefaultInstrument]:
        return tables.default_instruments()

    @cached_property
    def fuels(self) -> Mapping[str, Fuel]:
        return tables.fuels()

    @cached_property
    def accuracy_classes(self) -> Mapping[str, AccuracyClass]:
        return tables.accuracy_classes()

    @cached_property
    def analysis_frequencies(self) -> Mapping[str, AnalysisFrequency]:
        return tables.analysis_frequencies()

    def route(self, basis: str, is_own: bool, legal_control: bool) -> str:
        if is_own:
            return self.routes[basis]
        if basis == "legal":
            return self.routes["partner-legal"]
        return self.routes["partner-legal-control" if legal_control else "partner-other"]

    def category(self, average_emissions_t: float) -> str:
        limits = self.value("category_limits_t").value
        return next((category for category, limit in limits.items() if average_emissions_t <= limit), "C")

    def is_low_emitter(self, average_emissions_t: float, n2o_activity: bool = False) -> bool:
        return average_emissions_t < self.value("low_emitter_limit_t").value and not n2o_activity

    def must_submit(self, low_emitter: bool, simple: bool = False) -> bool:
        if simple and self.value("simple_installations").value:
            return False
        return not low_emitter or self.value("low_emitter_must_submit").value

    def class_limit_t(self, stream_class: str, total_t: float) -> float:
        """What the "minor" or "de-minimis" streams must stay below, given the sum of absolute emissions."""
        limit = self.class_rule(stream_class).value
        return float(max(limit["floor_t"], min(total_t * limit["share_pct"] / 100, limit["cap_t"])))

    def class_rule(self, stream_class: str) -> Rule:
        return self.value({"minor": "minor_limit", "de-minimis": "de_minimis_limit"}[stream_class])

    def stream_requirement(
        self, type_id: str, stream_class: str, category: str, low_emitter: bool, fall_back: bool = False
    ) -> Requirement:
        kind = self.stream_types[type_id]
        if fall_back:
            return self._no_tier(kind.thresholds, "fall-back", "fall-back", assumed=False)
        if stream_class == "de-minimis":
            return self._no_tier(
                kind.thresholds, "de-minimis", "tiers", self.class_rule(stream_class).assumed
            )
        if low_emitter:
            return self._low_emitter(kind.thresholds, kind.thresholds_assumed)
        if category == "A":
            tier, reason = kind.category_a_tier, "category-a"
        else:
            tier, reason = kind.highest_tier, "highest-tier"
        assumed = kind.thresholds_assumed or (category == "A" and kind.category_a_tier_assumed)
        return self._by_category(kind.thresholds, tier, stream_class, category, reason, "tiers", assumed)

    def source_requirement(
        self, gas: str, source_class: str, category: str, low_emitter: bool, fall_back: bool = False
    ) -> Requirement:
        table = self.value("source_thresholds_pct")
        thresholds = {tier: float(pct) for tier, pct in enumerate(table.value[gas], start=1)}
        if fall_back:
            return self._no_tier(thresholds, "fall-back", "fall-back", assumed=False)
        if gas == "CO2-transfer":
            rule = self.value("transfer_tiers")
            tier, lowest = rule.value["required"], rule.value["lowest_excusable"]
            reference, assumed = self.reference("transfers"), rule.assumed or table.assumed
            return Requirement(tier, thresholds[tier], lowest, thresholds, "transfer", reference, assumed)
        if low_emitter:
            return self._low_emitter(thresholds, table.assumed)
        if category == "A":
            tier, reason = self.value("source_category_a_tier").value, "source-category-a"
        else:
            tier, reason = max(thresholds), "source-highest-tier"
        return self._by_category(
            thresholds, tier, source_class, category, reason, "measurement", table.assumed
        )

    def _no_tier(self, thresholds: Thresholds, reason: str, topic: str, assumed: bool) -> Requirement:
        return Requirement(None, None, None, thresholds, reason, self.reference(topic), assumed)

    def _low_emitter(self, thresholds: Thresholds, assumed: bool) -> Requirement:
        tier = self.value("low_emitter_tier").value
        assumed = assumed or self.value("low_emitter_limit_t").assumed
        reference = self.reference("low-emitters")
        return Requirement(tier, thresholds[tier], tier, thresholds, "low-emitter", reference, assumed)

    def _by_category(
        self,
        thresholds: Thresholds,
        tier: int,
        size: str,
        category: str,
        reason: str,
        topic: str,
        assumed: bool,
    ) -> Requirement:
        excusable = self.value(f"excusable_tiers_{category.lower()}")
        minor = size == "minor"
        lowest = 1 if minor else max(1, tier - excusable.value)
        assumed = assumed or excusable.assumed or (minor and self.class_rule(size).assumed)
        return Requirement(tier, thresholds[tier], lowest, thresholds, reason, self.reference(topic), assumed)

    def scale_error(self, scale_class: str, interval: float, load: float) -> float | None:
        """A non-automatic scale's permitted error in service, in the unit of `interval` and `load`.

        None where the load is beyond what the class ("I", "II", "III" or "IIII") allows.
        """
        intervals = round(load / interval, 6)
        loads = self.value("scale_loads_e").value[scale_class]
        for highest, error in zip(loads, self.value("scale_errors_e").value, strict=True):
            if intervals <= highest:
                return error * interval * self.value("scale_in_service_factor").value
        return None

    def weighbridge_mpes_pct(
        self, scale_class: str, interval: float, gross: float, tare: float = 0
    ) -> float | None:
        """The permitted error of a net load in per cent. Its two weighings share one scale, so they add."""
        if interval <= 0 or not 0 <= tare < gross:
            return None
        gross_error = self.scale_error(scale_class, interval, gross)
        tare_error = self.scale_error(scale_class, interval, tare) if tare else 0.0
        if gross_error is None or tare_error is None:
            return None
        return (gross_error + tare_error) / (gross - tare) * 100
