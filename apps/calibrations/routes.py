"""One route for one instrument: its figure, what stands in its way, and the instrument as a case takes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from apps.calculation import assess_instrument
from apps.calibrations.obstacles import OBSTACLES
from apps.core.canonical import Document
from apps.instruments.checklist import NOT_MET, OPEN, compare
from apps.instruments.components import case_component, components_of, has_amounts
from apps.instruments.kinds import FLOW_METERS, Kind
from apps.instruments.models import Basis, ConditionsSource, Instrument

if TYPE_CHECKING:
    from apps.calibrations.standing import Standing

STEP_NUMBERS = (1, 2, 3, 4)
_LAPSED = {"no-verification", "verification-lapsed", "calibration-lapsed"}


@dataclass(frozen=True)
class Route:
    standing: "Standing"
    basis: str

    @property
    def instrument(self) -> Instrument:
        return self.standing.instrument

    @property
    def label(self) -> str:
        return str(Basis(self.basis).label)

    @property
    def code(self) -> str:
        if self.result and self.result["derivation"]["basis"] == self.basis:
            return self.result["route"]
        instrument = self.instrument
        return instrument.book.route(self.basis, instrument.is_own, bool(instrument.legal_control))

    @property
    def needs_steps(self) -> bool:
        if self.basis in (Basis.LEGAL, Basis.COMPONENTS):
            return False
        return self.instrument.is_own or self.basis == Basis.DEFAULT

    @property
    def start(self) -> "Route | None":
        """The simplified route whose value is the first component of a full assessment."""
        starting = self.instrument.starting_basis
        return self.standing.route(starting) if starting and self.basis == Basis.COMPONENTS else None

    @property
    def admissible(self) -> bool:
        return bool(self.result and self.result["admissible"] and not self.obstacles)

    @cached_property
    def checklist(self) -> list[Document]:
        return compare(self.instrument, for_default_value=self.basis == Basis.DEFAULT)

    @cached_property
    def result(self) -> Document | None:
        return self.document and assess_instrument(self.instrument.installation.rulebook, self.document)

    @cached_property
    def obstacles(self) -> list[str]:
        if self.basis == Basis.COMPONENTS:
            return list(self._full_assessment_obstacles())
        if not self.instrument.calibratable:
            return ["not-calibratable"]
        if self._uncertainty is None:
            return [self._missing_figure()]
        return list(self._simplified_obstacles())

    @property
    def steps_met(self) -> list[int]:
        if not self.needs_steps or not self.instrument.calibratable or self._uncertainty is None:
            return []
        failed = {OBSTACLES[code].step for code in self.obstacles}
        return [step for step in STEP_NUMBERS if step not in failed]

    @cached_property
    def document(self) -> Document | None:
        """None while the route has no figure."""
        instrument = self.instrument
        if self.start and "adds-nothing" in self.obstacles:
            # Otherwise a route would open, or serve a measured source, merely by being given another name.
            return self.start.document
        if self._uncertainty is None:
            return None
        # Where a case has no steps to fail, a calibration that does not serve is as good as a lapsed one.
        unserved = not self.needs_steps and any(OBSTACLES[code].step for code in self.obstacles)
        document = {
            "id": instrument.key,
            "name": str(instrument),
            "uncertainty": self._uncertainty,
            "controlled_by": str(instrument.controlled_by),
            "legal_control": bool(instrument.legal_control),
            "calibratable": instrument.calibratable,
            "expired": unserved or bool(_LAPSED & set(self.obstacles)),
            "steps_met": self.steps_met,
            "environment": str(instrument.environment),
        }
        if self.basis == Basis.COMPONENTS and has_amounts(instrument) and not instrument.measures_rate:
            document["unit"] = instrument.unit
        return document if instrument.drift_pct is None else document | {"drift_pct": instrument.drift_pct}

    @cached_property
    def _uncertainty(self) -> Document | None:
        figures = getattr(self, f"_{self.basis}_figures")()
        return figures and {"basis": str(self.basis)} | {k: v for k, v in figures.items() if v is not None}

    def _legal_figures(self) -> Document | None:
        instrument = self.instrument
        if not instrument.legal_control or not instrument.legal_limit_pct:
            return None
        figures = {"mpes_pct": instrument.legal_limit_pct}
        if "legal-mpe" in instrument.book.routes and instrument.mpe_factor and instrument.limit_when_new_pct:
            figures |= {"mpe_pct": instrument.limit_when_new_pct, "mpe_factor": instrument.mpe_factor}
        return figures

    def _specification_figures(self) -> Document | None:
        name = "mpes_pct" if self.instrument.specified_in_service else "mpe_pct"
        return {name: self.instrument.specified_pct} if self.instrument.specified_pct else None

    def _calibration_figures(self) -> Document | None:
        result = self.standing.calibration and self.standing.calibration.as_left
        if not result:
            return None
        return {"expanded_pct": result.pct, "adjustment_factor": self.instrument.adjustment_factor}

    def _default_figures(self) -> Document | None:
        table, used, top = self.instrument.table, self.instrument.used_range, self.instrument.range_max
        if table and self.instrument.kind == Kind.EVCI:
            # A converter's value depends on pressure and temperature, which the check-list compares.
            return {"type": table.id, "load_pct": [table.bands[0].load_from_pct, table.bands[-1].load_to_pct]}
        if not (table and used and top) or top < 1e-9 or used[0] < 0:
            return None
        return {"type": table.id, "load_pct": [round(end / top * 100, 9) for end in used]}

    def _components_figures(self) -> Document | None:
        rows = [case_component(component, self.instrument) for component in components_of(self.instrument)]
        if self.start:
            if not self.start.result:
                return None
            rows.insert(0, {"name": self.start.code, "pct": self.start.result["uncertainty_pct"]})
        return {"components": rows} if rows else None

    def _missing_figure(self) -> str:
        if self.basis == Basis.LEGAL:
            return "no-legal-limit" if self.instrument.legal_control else "not-verified"
        if self.basis == Basis.DEFAULT:
            return "no-load" if self.instrument.table else "no-table"
        return "no-specification" if self.basis == Basis.SPECIFICATION else "no-calibration"

    def _full_assessment_obstacles(self) -> Iterator[str]:
        if self._uncertainty is None:
            yield "no-starting-figure" if self.start else "no-components"
        elif self.start and not self.instrument.components:
            yield "adds-nothing"

    def _simplified_obstacles(self) -> Iterator[str]:
        instrument, standing = self.instrument, self.standing
        until = instrument.verified_until_date if instrument.legal_control else None
        if until and until < standing.on_date:
            yield "verification-lapsed"
        if self.basis == Basis.LEGAL:
            if not until:
                yield "no-verification"
            return
        if self.needs_steps:
            yield from self._condition_obstacles()
        # A valid legal verification stands in for the calibration of a partner's meter.
        if self.needs_steps or self.basis == Basis.CALIBRATION or standing.calibration or not until:
            yield from self._calibration_obstacles()
        if self.needs_steps and not instrument.quality_procedure:
            yield "no-procedure"

    def _condition_obstacles(self) -> Iterator[str]:
        instrument = self.instrument
        if not instrument.conditions_source:
            yield "no-conditions"
        is_judged = instrument.conditions_source == ConditionsSource.EXPERT
        if is_judged and not instrument.book.value("expert_judgement").value:
            yield "no-expert-judgement"
        if instrument.kind in FLOW_METERS and not instrument.measured_medium:
            yield "no-medium"
        statuses = {row["status"] for row in self.checklist}
        if NOT_MET in statuses:
            yield "checklist-failed"
        if OPEN in statuses:
            yield "checklist-open"
        by_table = self.basis == Basis.DEFAULT
        if by_table and not instrument.installed_date:
            yield "no-age"
        end = self.standing.life_end_date(self.basis)
        if (by_table or instrument.life_years) and end and end < self.standing.on_date:
            yield "too-old"
        if by_table and instrument.table and not instrument.table.covers(*self._figure("load_pct")):
            yield "load-outside-table"

    def _calibration_obstacles(self) -> Iterator[str]:
        calibration = self.standing.calibration
        if not calibration or not (result := calibration.as_left):
            yield "no-calibration"
            return
        if not (due := self.standing.calibration_due_date(self.basis)):
            yield "no-interval"
        elif due < self.standing.on_date:
            yield "calibration-lapsed"
        if not calibration.competence:
            yield "laboratory"
        if self.basis == Basis.CALIBRATION:
            if not result.covers_used_range:
                yield "range-unknown" if result.covers_used_range is None else "range-not-covered"
        elif abs(result.error_pct) > self._stated_pct():
            yield "error-above-figure"

    def _stated_pct(self) -> float:
        if self.basis == Basis.DEFAULT and self.instrument.table:
            return self.instrument.table.band_for(*self._figure("load_pct")).expanded_pct
        return self.instrument.specified_pct or 0

    def _figure(self, name: str) -> list[float]:
        return (self._uncertainty or {})[name]
