"""Every route of an instrument side by side, and the one to recommend."""

import math
from dataclasses import dataclass
from typing import Any

from apps.calibrations import wording
from apps.calibrations.evidence import obstacles_of
from apps.calibrations.routes import Route
from apps.calibrations.standing import standing_of
from apps.core.errors import Blocker
from apps.instruments.models import Basis, Instrument
from apps.measurements.usage import tiers_with

_SATISFIED = ("met", "not-required", "fall-back")


@dataclass(frozen=True)
class Option:
    route: Route
    tiers: list[dict[str, Any]]

    @property
    def barred_by_source(self) -> bool:
        """No simplified route serves a continuously measured source."""
        measured = any(row["stream"].is_source and not row["stream"].fall_back for row in self.tiers)
        return measured and self.route.basis != Basis.COMPONENTS

    @property
    def admissible(self) -> bool:
        return self.route.admissible and not self.barred_by_source

    @property
    def misses_tier(self) -> bool:
        return any(row["verdict"] not in (*_SATISFIED, "incomplete") for row in self.tiers)

    @property
    def meets_tier(self) -> bool:
        return bool(self.tiers) and all(row["verdict"] in _SATISFIED for row in self.tiers)

    @property
    def is_tolerated(self) -> bool:
        return self.route.code in self.route.instrument.book.value("tolerated_routes").value

    @property
    def obstacles(self) -> list[Blocker]:
        return obstacles_of(self.route)

    @property
    def reason(self) -> str:
        instrument = self.route.instrument
        return wording.reason(self.route.basis, instrument.is_own, instrument.book)


def options_for(instrument: Instrument) -> list[Option]:
    """Simplest first."""
    standing = standing_of(instrument)
    routes = [standing.route(basis) for basis in Basis.values]
    candidates = {route.basis: route.document for route in routes if route.document}
    tiers = tiers_with(instrument.installation, instrument.key, candidates, standing.on_date)
    return [Option(route, tiers.get(route.basis, [])) for route in routes]


def recommend(options: list[Option]) -> Option | None:
    """The simplest admissible route that misses no tier; failing that, the most accurate."""
    usable = {option.route.basis: option for option in options if option.admissible}
    if (
        Basis.SPECIFICATION in usable
        or Basis.CALIBRATION in usable
        or options[0].route.instrument.specified_pct
    ):
        usable.pop(Basis.DEFAULT, None)
    ranked = sorted(usable.values(), key=lambda option: option.is_tolerated)
    sufficient = next((option for option in ranked if not option.misses_tier), None)
    return sufficient or min(ranked, key=_worst_uncertainty, default=None)


def _worst_uncertainty(option: Option) -> float:
    return max((row["uncertainty_pct"] for row in option.tiers if row["uncertainty_pct"]), default=math.inf)
