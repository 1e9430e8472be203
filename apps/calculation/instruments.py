"""An instrument's route, its uncertainty in service, and whether the route is open to it."""

import math
from collections.abc import Sequence
from typing import Any

from .case import CalibrationBasis, ComponentsBasis, DefaultBasis, Instrument, LegalBasis, SpecificationBasis
from .components import evaluate_components
from .faults import Location
from .figures import judged
from .findings import Finding, finding, has_error
from .gum.variables import COVERAGE_FACTOR, Effect
from .rulebooks import Rulebook

_STEPS = (1, 2, 3, 4)


class AssessedInstrument:
    def __init__(self, instrument: Instrument, book: Rulebook, at: Location) -> None:
        self.instrument, self.book, self.at = instrument, book, at
        self.findings: list[Finding] = []
        self.derivation: dict[str, Any] = {"basis": instrument.uncertainty.basis, "components": []}
        self.effects: Sequence[Effect]
        self.uncertainty_pct: float | None

        basis = instrument.uncertainty
        if isinstance(basis, ComponentsBasis):
            self.uncertainty_pct = self._from_components(basis)
        else:
            self.uncertainty_pct = self._simplified(basis)
            self.effects = (Effect(relative=self.uncertainty_pct / 100 / COVERAGE_FACTOR),)
        self.route = self._route()
        if self.simplified:
            self._check_conditions()
        self.admissible = not has_error(self.findings)

    @property
    def simplified(self) -> bool:
        return not isinstance(self.instrument.uncertainty, ComponentsBasis)

    def result(self) -> dict[str, Any]:
        return {
            "id": self.instrument.id,
            "name": self.instrument.label,
            "route": self.route,
            "uncertainty_pct": self.uncertainty_pct,
            "admissible": self.admissible,
            "derivation": self.derivation,
        }

    def _raise(self, code: str, topic: str, /, **values: Any) -> None:
        instrument, reference = self.instrument, self.book.reference(topic)
        self.findings.append(
            finding(code, self.at, id=instrument.id, name=instrument.label, reference=reference, **values)
        )

    def _from_components(self, basis: ComponentsBasis) -> float | None:
        self.effects, rows = evaluate_components(basis.components, (*self.at, "uncertainty", "components"))
        relative = math.hypot(*(row["standard_uncertainty"] for row in rows if row["relative"]))
        absolute = math.hypot(*(row["standard_uncertainty"] for row in rows if not row["relative"]))
        self.derivation |= {
            "method": "components",
            "components": rows,
            "relative_pct": COVERAGE_FACTOR * relative,
            "absolute": COVERAGE_FACTOR * absolute,
        }
        return COVERAGE_FACTOR * relative if all(row["relative"] for row in rows) else None

    def _simplified(self, basis: LegalBasis | SpecificationBasis | DefaultBasis | CalibrationBasis) -> float:
        if isinstance(basis, LegalBasis):
            return self._legal(basis)
        if isinstance(basis, CalibrationBasis):
            return self._calibration(basis)
        if isinstance(basis, DefaultBasis):
            band = self.book.default_instruments[basis.type].band_for(*basis.load_pct)
            self.derivation |= {
                "method": "default-table",
                "type": basis.type,
                "load_pct": list(basis.load_pct),
                "band_pct": [band.load_from_pct, band.load_to_pct],
                "table_pct": band.expanded_pct,
            }
            return math.hypot(band.expanded_pct, self._drift())
        if basis.mpe_pct is not None:
            self.derivation |= {"method": "specification-mpe", "mpe_pct": basis.mpe_pct}
            return math.hypot(basis.mpe_pct, self._drift())
        self.derivation |= {"method": "specification-mpes", "mpes_pct": basis.mpes_pct}
        return self.derivation["mpes_pct"]

    def _legal(self, basis: LegalBasis) -> float:
        self.derivation |= {"method": "legal", "mpes_pct": basis.mpes_pct}
        offered = "legal-mpe" in self.book.routes and self.instrument.controlled_by == "operator"
        if offered and basis.mpe_pct and basis.mpe_factor:
            in_service = basis.mpe_pct * basis.mpe_factor
            if judged(in_service) < judged(basis.mpes_pct):
                self.derivation |= {
                    "method": "legal-mpe",
                    "mpe_pct": basis.mpe_pct,
                    "mpe_factor": basis.mpe_factor,
                }
                return in_service
        return basis.mpes_pct

    def _calibration(self, basis: CalibrationBasis) -> float:
        usual = float(self.book.value("default_adjustment_factor").value)
        factor = basis.adjustment_factor
        self.derivation["expanded_pct"] = basis.expanded_pct
        if factor is None and self.instrument.drift_pct is not None:
            self.derivation["method"] = "calibration-drift"
            in_service = math.hypot(basis.expanded_pct, self._drift())
            # Where the rulebook has no default drift, a small one would halve the figure unnoticed.
            if not self._default_drift() and in_service < usual * basis.expanded_pct:
                self._own_figure("adjustment-factor", in_service / basis.expanded_pct, usual)
            return in_service
        if factor is None:
            self._raise("default-adjustment-factor", "adjustment-factor", factor=usual)
        elif factor < usual:
            self._own_figure("adjustment-factor", factor, usual)
        self.derivation |= {
            "method": "calibration-factor",
            "adjustment_factor": factor or usual,
            "factor_is_default": factor is None,
        }
        return basis.expanded_pct * (factor or usual)

    def _default_drift(self) -> float:
        return float(self.book.value("default_drift_pct").value[self.instrument.environment])

    def _drift(self) -> float:
        own, usual = self.instrument.drift_pct, self._default_drift()
        if own is None and usual:
            self._raise("default-drift", "drift", drift_pct=usual)
        elif own is not None and own < usual:
            self._own_figure("drift", own, usual)
        drift = usual if own is None else own
        self.derivation |= {"drift_pct": drift, "drift_is_default": own is None}
        return drift

    def _own_figure(self, figure: str, own: float, usual: float) -> None:
        self._raise("own-figure", figure, figure=figure, own=own, default=usual)

    def _route(self) -> str:
        instrument = self.instrument
        basis = "legal-mpe" if self.derivation["method"] == "legal-mpe" else instrument.uncertainty.basis
        return self.book.route(basis, instrument.controlled_by == "operator", instrument.legal_control)

    def _check_conditions(self) -> None:
        instrument, basis = self.instrument, self.instrument.uncertainty
        own = instrument.controlled_by == "operator"
        if isinstance(basis, LegalBasis):
            if not instrument.legal_control:
                self._raise("not-under-legal-control", "legal-control" if own else "partners")
        elif own or isinstance(basis, DefaultBasis):
            missing = ", ".join(str(step) for step in _STEPS if step not in instrument.steps_met)
            if missing:
                self._raise("steps-not-met", "four-steps", route=self.route, steps=missing)
        if not instrument.calibratable:
            self._raise("not-calibratable", "calibration")
        if instrument.expired:
            self._raise("evidence-expired", "calibration", route=self.route)
        if isinstance(basis, DefaultBasis):
            table = self.book.default_instruments[basis.type]
            if not table.covers(*basis.load_pct):
                self._raise(
                    "load-outside-table",
                    "default-instruments",
                    lowest_pct=basis.load_pct[0],
                    highest_pct=basis.load_pct[1],
                    from_pct=table.bands[0].load_from_pct,
                    to_pct=table.bands[-1].load_to_pct,
                )
        if self.route in self.book.value("tolerated_routes").value:
            self._raise("tolerated-route", "routes", route=self.route)
