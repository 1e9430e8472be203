"""Claims that need the authority's explicit consent: listed, never accepted in bulk, reopened on change."""

import pytest

from apps.core.errors import Refused
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import ItemState, Outcome
from apps.statements.models import AnalysisSeries, SupplierFactors
from tests.instruments.builders import add_instrument, in_days
from tests.measurements.builders import line, measure, one_meter, set_emissions, verified_meter
from tests.reviews.builders import approve, change, submitted
from tests.statements.builders import declare, justify


def analyses(world):
    answers = {"factor": "ncv", "material": "natural-gas", "analysed": [36.0, 36.1, 35.9, 36.0, 36.05]}
    series = declare(AnalysisSeries, one_meter(world), world.editor, **answers)
    return lambda: change(series, world.editor, analysed=[36.0, 36.1, 35.9, 36.0, 36.2])


def tolerated_route(world):
    change(world.installation, world.editor, rulebook="ua-2020")
    world.installation.refresh_from_db()
    stream = one_meter(world, instrument=add_instrument(world, basis="specification"))
    justification = justify(stream, world.editor, "route")
    return lambda: change(justification, world.editor, explanation="Another reason.")


def factor_on_the_limit_when_new(world):
    change(world.installation, world.editor, rulebook="ua-2020")
    world.installation.refresh_from_db()
    own = {"legal_mpe_pct": 1, "mpe_factor": 1.5, "mpe_factor_reason": "Ten verifications."}
    meter = add_instrument(world, pct=2, **own)
    one_meter(world, instrument=meter)
    return lambda: change(meter, world.editor, mpe_factor=1.2)


def default_values(world):
    change(world.installation, world.editor, average_emissions_t=100_000)
    world.installation.refresh_from_db()
    stream = one_meter(world)
    declare(SupplierFactors, stream, world.editor, proven=False, instead="defaults")
    justification = justify(stream, world.editor, "default-factors")
    return lambda: change(justification, world.editor, explanation="Another reason.")


def expert_judgement(world):
    judged = {"conditions_source": "expert", "expert_reason": "Like its sister meter."}
    meter = add_instrument(world, basis="specification", **judged)
    one_meter(world, instrument=meter)
    return lambda: change(meter, world.editor, expert_reason="Like another meter.")


def independence_under_fall_back(world):
    """20 % on each of 16 independent readings is 5 %, within category A's 7.5 %."""
    stream, meter = world.add_stream(fall_back=True), verified_meter(world, "Vents", 20)

    def read(reason):
        apart = {"count": 16, "correlated": False, "independence_reason": reason}
        measure(world, stream, unit="t", lines=[line("vents", meter, 100, "t", **apart)])

    read("Sixteen meters.")
    set_emissions(world, stream, emissions_t=4000)
    justify(stream, world.editor, "fall-back")
    return lambda: read("Sixteen days.")


CLAIMS = {
    "analyses": analyses,
    "route": tolerated_route,
    "mpe-factor": factor_on_the_limit_when_new,
    "default-factors": default_values,
    "expert-judgement": expert_judgement,
    "independence-fall-back": independence_under_fall_back,
}


@pytest.mark.parametrize("code", CLAIMS)
def test_a_claim_needs_consent_and_needs_it_again_once_changed(world, code):
    amend = CLAIMS[code](world)
    first = submitted(world)
    reviewing.accept_unflagged(review=first, by=world.officer)
    for item in first.items.exclude(code=code):
        reviewing.mark(item=item, state=ItemState.ACCEPTED, by=world.officer)
    assert first.items.get(code=code).state == ItemState.OPEN
    with pytest.raises(Refused):
        deciding.decide(review=first, outcome=Outcome.APPROVED, by=world.officer, effective_date=in_days(0))
    approve(first, world.officer)

    unchanged = submitted(world)
    assert unchanged.items.get(code=code).is_carried
    approve(unchanged, world.officer)

    amend()
    with pytest.raises(Refused, match="cannot be sent in that way"):
        submitted(world, way="notified")
    assert submitted(world).items.get(code=code).state == ItemState.OPEN
