from tests.instruments.builders import add_instrument, in_days
from tests.world import client_of


def test_a_new_verification_does_not_wipe_the_figure_that_the_route_rests_on(world):
    instrument = add_instrument(world, basis="specification", pct=1.5)
    answers = {
        **{"legal_control": True, "legal_mpes_pct": "2", "verified_until_date": in_days(90)},
        **{"accuracy_class": "", "calibratable": True, "has_overall": False},
        **{"has_specification": True, "specified_pct": "1.5", "specified_in_service": True},
    }
    client_of(world.editor).post(instrument.get_absolute_url() + "questions/", answers)
    instrument.refresh_from_db()
    assert (instrument.legal_mpes_pct, instrument.basis, instrument.specified_pct) == (
        2,
        "specification",
        1.5,
    )
