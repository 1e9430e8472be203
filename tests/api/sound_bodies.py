"""For each write, a body that is likely to be accepted as things stand. A walk then alters it."""

from tests.api.builders import ROOT
from tests.instruments.builders import in_days
from tests.world import pdf_upload


def sound_body(walk, name):
    """`name` is the last part of the path that is no id. None for an operation that takes no body."""
    return BODIES[name](walk) if name in BODIES else None


def instrument(walk):
    flows = {"unit": "m3/h", "range_min": 50, "range_max": 1000, "used_min": 200, "used_max": 1000}
    verified = {"legal_control": True, "verified_until_date": in_days(400), "basis": "legal"}
    return {"tag": walk.word()} | walk.one_of(
        {"kind": "turbine", "medium": "gas", "basis": "default", **flows},
        {"kind": "coriolis", "medium": "liquid", "specified_pct": 0.5, "basis": "specification", **flows},
        {"kind": "weighbridge", "legal_mpes_pct": 1, **verified},
        {"kind": "level_gauge", "components": [{"name": "Reading", "value": 2}], "basis": "components"},
        {"kind": "other", "controlled_by": "partner", "partner_name": "Example Fuels"},
        {"kind": "other", "checklist": [{"name": "Vibration", "specified_max": 2, "used_max": 1}]},
    )


def calibration(walk):
    points = [{"reference": x, "reading": x + 1, "expanded_uncertainty_pct": 0.2} for x in (200, 1000)]
    day = in_days(walk.one_of(0, -30, -900))
    return {"instrument": walk.some("instruments/"), "date": day, "points": points}


def delivery(walk):
    return {
        "stream": walk.some("streams/"),
        "date": in_days(0),
        "supplier": walk.one_of("Example Fuels", "Example Oils"),
        "meter_number": walk.one_of("FM-1", "FM-2", "Level gauge"),
        "amount": 25_000,
        "unit": walk.one_of("l", "t"),
    }


def meter_evidence(walk):
    meter = walk.some_record("supplier-meters/")
    return {"supplier": meter.get("supplier"), **period(), "mpes_pct": 1} | walk.one_of(
        {"kind": "verification", "meter": meter.get("id")}, {"kind": "contract"}
    )


def period():
    return {"start_date": in_days(-1), "end_date": in_days(30)}


def measurement(walk):
    def row(name, **values):
        return {"id": name, "instrument": walk.some("instruments/", "key"), **values}

    tank = {
        "lines": [
            walk.one_of(row("loads", amount=25_000, count=30, unit="l"), {"id": "log", "from_log": True})
        ],
        "stocks": [row("tank", capacity=40_000, unit="l")],
        "factors": [row("density", kind="density", value=0.84, unit="kg/l")],
    }
    formula = {"formula": "a * b", "inputs": [row("a", value=200), row("b", value=3)]}
    return {"unit": "t"} | walk.one_of(
        {"pattern": "one-meter", "lines": [row("meter", amount=900, unit="t")]},
        {"pattern": "tank", **tank},
        {"pattern": "formula", **formula},
    )


def emissions(walk):
    factors = [{"id": "ncv", "value": 0.043}, {"id": "emission_factor", "value": 74.1}]
    return walk.one_of({"factors": factors}, {"emissions_t": 2000})


def about_a_stream(**answers):
    return lambda walk: {"stream": walk.some("streams/"), **answers}


def freeze(walk):
    return {"job": walk.calculate()}


def decision(walk):
    return {"revision": walk.review().get("revision")} | walk.one_of(
        {"outcome": "approved", "effective_date": in_days(0)},
        {"outcome": walk.one_of("approved", "acknowledged"), "effective_date": in_days(30)},
        {"outcome": walk.one_of("returned", "rejected"), "reason": "The tank is missing."},
    )


def proposal(walk):
    """One is made first, since any mark ends a proposal and few would last until their turn."""
    terms = {"revision": walk.review().get("revision"), "outcome": "returned", "reason": "No tank."}
    if walk.world.authority.requires_second_officer:
        walk.officers[0].post(f"{ROOT}versions/{walk.version}/review/decide/", terms)
    return {"proposal": (walk.review().get("internal", {}).get("proposal") or {}).get("id")}


BODIES = {
    "installations": lambda walk: {
        "operator": walk.world.operator.pk,
        "name": walk.word(),
        "average_emissions_t": walk.one_of(10_000, 30_000, 600_000),
        "rulebook": walk.one_of("eu-2021", "eu-2021", "eu-2012"),
    },
    "engagements": lambda walk: {"verifier": walk.world.foreign_body.pk, **period()},
    "instruments": instrument,
    "calibrations": calibration,
    "withdraw": lambda walk: {"reason": "Entered twice."},
    "streams": lambda walk: {"name": walk.word()} | walk.one_of({"type": "solid-fuel"}, {"gas": "N2O"}),
    "measurement": measurement,
    "emissions": emissions,
    "deliveries": delivery,
    "bulk": lambda walk: {"deliveries": [delivery(walk), delivery(walk)]},
    "supplier-meters": lambda walk: {"number": walk.word(), "instrument": walk.some("instruments/")},
    "meter-evidence": meter_evidence,
    "evidence": lambda walk: {
        "subject": walk.some(walk.one_of("instruments/", "streams/", "meter-evidence/")),
        "file": pdf_upload(),
    },
    "justifications": about_a_stream(topic="tier", ground="infeasible", explanation="No straight pipe."),
    "partner-comparisons": about_a_stream(has_own=False, from_invoices=False),
    "supplier-quantities": about_a_stream(worst_case_known=False),
    "supplier-factors": about_a_stream(proven=True),
    "analyses": about_a_stream(factor="ncv", material="coal", analysed=[42.1, 42.6, 41.9]),
    "devices": about_a_stream(name="Analyser", frequency="10 s", measuring_range="25 %", uncertainty_pct=2),
    "quality-records": about_a_stream(kind="qal2", done_date=in_days(0), passed=True),
    "procedures": lambda walk: {"kind": "control", "summary": "Checked monthly.", "responsible": "Engineer"},
    "improvement-reports": lambda walk: {"last_year": 2024},
    "calculate": lambda walk: {},
    "submit": freeze,
    "notify": freeze,
    "finalise": freeze,
    "recall": lambda walk: {"note": "Too early."},
    "record-approval": lambda walk: {
        "decision_date": in_days(0),
        "effective_date": in_days(0),
        "letter": pdf_upload(),
    },
    "assign": lambda walk: {"assignee": walk.one_of(walk.world.officer.pk, None)},
    "mark": lambda walk: walk.one_of({"state": "accepted"}, {"state": "change", "text": "Explain it."}),
    "comments": lambda walk: {"text": "Why this meter?"},
    "notes": lambda walk: {"text": "Ask on the visit."},
    "decide": decision,
    "agree": proposal,
    "disagree": lambda walk: {**proposal(walk), "text": "Too early."},
}
