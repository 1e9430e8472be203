"""Statements for tests. `settle` gives a stream whatever its result asks for."""

import datetime

from apps.statements.actions import save_statement
from apps.statements.evaluation import evaluate
from apps.statements.models import Justification, PartnerComparison, Procedure, SourceDevice

# With 2.8 % now and tier 3 in reach: unreasonable in 2023, and not from 2024.
COSTS = {"ground": "cost", "investment_eur": 60_000, "life_years": 5, "emissions_t": 120_000}
PLAN = {"plan": "Replace the meter at the next shutdown.", "plan_date": datetime.date(2099, 6, 30)}


def declare(model, stream, by, **answers):
    statement = model(installation=stream.installation, stream=stream, **answers)
    return save_statement(statement=statement, by=by)


def justify(stream, by, topic="tier", **answers):
    defaults = {"ground": "infeasible", "explanation": "The pipe has no straight length for a better meter."}
    if topic == "fall-back":
        defaults |= {"other_method": "The gas leaves through many vents.", "assessed_yearly": True}
    return declare(Justification, stream, by, topic=topic, **defaults | answers)


def compare_partner(stream, by, **answers):
    return declare(PartnerComparison, stream, by, **{"has_own": False, "from_invoices": False} | answers)


def add_device(stream, by, **answers):
    defaults = {
        "name": "Analyser",
        "frequency": "Every 10 s",
        "measuring_range": "0–25 %",
        "uncertainty_pct": 2,
    }
    return declare(SourceDevice, stream, by, **defaults | answers)


def add_procedure(installation, by, kind="calibration", **answers):
    defaults = {"summary": "Every meter is calibrated yearly.", "responsible": "Maintenance"}
    return save_statement(
        statement=Procedure(installation=installation, kind=kind, **defaults | answers), by=by
    )


def settle(installation, documents, by):
    """Answers everything that is unanswered and would block. Calculate again afterwards."""
    for key, topics in evaluate(documents)["streams"].items():
        stream = installation.streams.get(key=key)
        for topic, found in topics.items():
            if found["outcome"].endswith("-unjustified"):
                justify(stream, by, topic, **(PLAN if found.get("needs_plan") else {}))
            elif found["outcome"] == "partner-unanswered":
                compare_partner(stream, by)
            elif found["outcome"] == "equipment-missing":
                add_device(stream, by)
