"""Builds one example installation through the same actions as the pages."""

import datetime
from dataclasses import replace
from typing import Any

from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.assessments import actions as assessments
from apps.assessments.models import Version
from apps.assessments.tasks import calculate_draft
from apps.calibrations.actions import save_calibration
from apps.calibrations.evidence import missing_purposes
from apps.calibrations.models import Calibration
from apps.calibrations.points import Point
from apps.calibrations.standing import standing_of
from apps.core.canonical import Document
from apps.demo.cast import organisation_of
from apps.demo.papers import paper
from apps.installations import actions as installations
from apps.installations.models import Engagement, Installation, Stream
from apps.instruments.actions import attach_all, record_maintenance, save_checklist, save_instrument
from apps.instruments.checklist import Answer, answers_of
from apps.instruments.models import Instrument, Maintenance
from apps.measurements.actions import save_emissions, save_measurement
from apps.measurements.models import EmissionData, Measurement
from apps.statements.actions import save_statement
from apps.statements.models import SourceDevice, Statement


def in_days(days: int) -> datetime.date:
    """The examples' dates follow the calendar, so that their certificates never lapse by accident."""
    return timezone.localdate() + datetime.timedelta(days)


def row(name: str, instrument: Instrument | None = None, **fields: Any) -> Document:
    """A line, stock, factor or input."""
    measured = {"instrument": instrument.key} if instrument else {}
    return {"id": name.lower().replace(" ", "_"), "name": name, **measured, **fields}


def factor(name: str, value: float, pct: float | None = None) -> Document:
    return {"id": name, "value": value, **({"uncertainty": [{"pct": pct}]} if pct else {})}


class Site:
    def __init__(self, engineer: User, name: str, permit: str, **fields: Any) -> None:
        self.by = engineer
        self.installation = Installation(
            operator=organisation_of(engineer),
            name=name,
            address="1 Example Road, Exampleton",
            permit_number=f"EX-{permit}",
            registry_number=f"EX-REG-{permit}",
            monitoring_plan=f"MP-{permit}, revision 4",
            **fields,
        )
        installations.create_installation(installation=self.installation, by=engineer)

    def instrument(self, tag: str, name: str, kind: str, **fields: Any) -> Instrument:
        instrument = Instrument(installation=self.installation, tag=tag, name=name, kind=kind, **fields)
        return save_instrument(instrument=instrument, by=self.by)

    def verified(self, tag: str, name: str, kind: str, mpes_pct: float, **fields: Any) -> Instrument:
        legal = {
            "basis": "legal",
            "legal_control": True,
            "legal_mpes_pct": mpes_pct,
            "legal_reference": "Example Metrology Act, section 4",
            "limit_confirmed": True,
            "verified_until_date": in_days(700),
        }
        return self.document(self.instrument(tag, name, kind, **legal | fields))

    def assessed(self, tag: str, name: str, kind: str, *components: Document, **fields: Any) -> Instrument:
        own = {"basis": "components", "legal_control": False, "components": list(components)}
        return self.document(self.instrument(tag, name, kind, **own | fields))

    def checked(self, tag: str, name: str, kind: str, **fields: Any) -> Instrument:
        """With steps 1, 2 and 4 met. Step 3 needs `calibrate`."""
        steps = {
            "legal_control": False,
            "conditions_source": "maker",
            "quality_procedure": "QP-7 Metering",
            "installed_date": in_days(-1500),
            "interval_months": 24,
            "interval_source": "maker",
        }
        instrument = self.instrument(tag, name, kind, **steps | fields)
        answers = [_met(answer) for _prompt, answer in answers_of(instrument)]
        save_checklist(instrument=instrument, answers=answers, by=self.by)
        service = Maintenance(
            installation=self.installation,
            instrument=instrument,
            date=in_days(-10),
            work="Inspected and cleaned",
        )
        record_maintenance(maintenance=service, by=self.by)
        return instrument

    def calibrate(self, instrument: Instrument, days_ago: int, *points: Point) -> None:
        number = f"C-{in_days(-days_ago):%y%m}"
        calibration = Calibration(
            installation=self.installation,
            instrument=instrument,
            date=in_days(-days_ago),
            laboratory="Example Calibration Laboratory",
            competence="accredited",
            accreditation="EX-K-001",
            certificate=number,
        )
        certificate = {"certificate": paper(f"{instrument.tag} calibration {number}")}
        save_calibration(calibration=calibration, points=points, evidence=certificate, by=self.by)

    def document(self, instrument: Instrument) -> Instrument:
        """Attach a stand-in for each file that the instrument's route needs."""
        if route := standing_of(instrument).chosen:
            papers = {purpose: paper(f"{instrument.tag} {purpose}") for purpose in missing_purposes(route)}
            attach_all(instrument, papers, self.by)
        return instrument

    def stream(self, name: str, **fields: Any) -> Stream:
        stream = Stream(installation=self.installation, name=name, **fields)
        return installations.save_stream(stream=stream, by=self.by)

    def measure(self, stream: Stream, pattern: str, unit: str, **rows: Any) -> None:
        save_measurement(
            measurement=Measurement(stream=stream, pattern=pattern, unit=unit, **rows), by=self.by
        )

    def measure_continuously(
        self,
        source: Stream,
        number: str,
        *,
        concentration: tuple[float, float],
        flow: tuple[float, float],
        emissions_t: float,
    ) -> None:
        """`concentration` and `flow` are each a usual value and its uncertainty in per cent."""
        inputs = []
        for tag, name, kind, (value, pct), unit in (
            (f"AT-{number}", "Concentration", "analyser", concentration, "g/Nm³"),
            (f"FT-{number}", "Flow", "other", flow, "Nm³/h"),
        ):
            device = self.assessed(tag, name, kind, {"name": "From QAL2", "value": pct})
            inputs.append(row(name, device, value=value, unit=unit))
            listed = {"frequency": "Every 10 s", "measuring_range": f"0 to {2 * value} {unit}"}
            self.declare(SourceDevice, stream=source, name=str(device), uncertainty_pct=pct, **listed)
        self.measure(source, "stack", "kg/h", formula="concentration * flow / 1000", inputs=inputs)
        self.emissions(source, emissions_t=emissions_t)

    def emissions(self, stream: Stream, *factors: Document, **fields: Any) -> None:
        save_emissions(emissions=EmissionData(stream=stream, factors=list(factors), **fields), by=self.by)

    def declare(self, model: type[Statement], evidence: str = "", **answers: Any) -> None:
        statement = model(installation=self.installation, **answers)
        save_statement(statement=statement, by=self.by, upload=paper(evidence) if evidence else None)

    def engage(self, verifying_body: Organisation) -> None:
        engagement = Engagement(
            installation=self.installation,
            verifier=verifying_body,
            start_date=in_days(-30),
            end_date=in_days(730),
        )
        installations.engage_verifier(engagement=engagement, by=self.by)

    def calculate(self, monte_carlo: bool = False) -> None:
        job = assessments.calculate(installation=self.installation, by=self.by, monte_carlo=monte_carlo)
        # Here and now: the examples load in one transaction, which a worker could not see into.
        calculate_draft(str(job.pk))

    def freeze(self, note: str = "", monte_carlo: bool = False) -> Version:
        self.calculate(monte_carlo)
        return assessments.freeze(installation=self.installation, by=self.by, note=note)


def _met(answer: Answer) -> Answer:
    if not answer.is_range:
        return replace(answer, answer="met")
    if answer.specified_min is not None:
        return replace(answer, used_min=answer.specified_min, used_max=answer.specified_max)
    return replace(answer, specified_min=1, specified_max=40, used_min=4, used_max=25)
