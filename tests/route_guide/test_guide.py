import pytest

from apps.route_guide.comparison import options_for, recommend
from tests.instruments.builders import add_instrument, bare_instrument, in_days
from tests.measurements.builders import measure, one_meter
from tests.world import client_of, pdf_upload

VERIFIED = {"legal_control": True, "verified_until_date": in_days(90)}


def recommended(instrument):
    best = recommend(options_for(instrument))
    return best and (best.route.basis, best.meets_tier)


@pytest.mark.parametrize(
    ("legal", "maker", "calibration", "expected"),
    [
        (1.4, 1, 1, ("legal", True)),
        (3, 1.4, 1, ("specification", True)),
        (3, 2, 1, ("calibration", True)),
        (3, 2, 2.2, ("specification", False)),
    ],
)
def test_the_simplest_route_that_meets_the_tier_is_recommended(world, legal, maker, calibration, expected):
    site = world.add_installation("Example plant", average_emissions_t=100_000)
    figures = {"legal_mpes_pct": legal, "specified_pct": maker, "specified_in_service": True, **VERIFIED}
    instrument = add_instrument(world, basis="calibration", pct=calibration, installation=site, **figures)
    one_meter(world, site, instrument=instrument)
    assert recommended(instrument) == expected


@pytest.mark.parametrize(("fall_back", "expected"), [(False, None), (True, ("legal", True))])
def test_a_source_can_take_a_simplified_route_only_under_fall_back(world, fall_back, expected):
    meter, source = add_instrument(world), world.add_stream("Vent", gas="CO2", fall_back=fall_back)
    measure(world, source, "formula", formula="x", inputs=[{"id": "x", "value": 9, "instrument": meter.key}])
    assert recommended(meter) == expected


def test_the_table_serves_only_where_nothing_else_does(world):
    instrument = add_instrument(world, basis="default", pct=6, drift_pct=0.1, drift_reason="Sister meters")
    assert recommended(instrument)[0] == "calibration"
    instrument.used_min = 100
    assert recommended(instrument)[0] == "default"
    instrument.specified_pct = 1
    assert recommended(instrument)[0] == "specification"


def test_the_guide_ends_where_the_user_came_from(world):
    client, register = client_of(world.editor), f"/installations/{world.installation.pk}/instruments/"
    new = {"tag": "WB-1", "kind": "weighbridge", "controlled_by": "operator"}
    questions = client.post(f"{register}new/?next=/installations/", new).url
    answers = {
        **{
            "accuracy_class": "scale-III",
            "scale_interval": "20",
            "gross_load": "40 000",
            "national_factor": "2",
        },
        **{
            "legal_reference": "Example Act",
            "limit_confirmed": "on",
            "verification": pdf_upload(),
            **VERIFIED,
        },
    }
    assert client.post(questions, answers).url == "/installations/"
    instrument = world.installation.instruments.get()
    assert (instrument.basis, instrument.legal_limit_pct) == ("legal", pytest.approx(0.1))
    assert world.installation.attachments.of(instrument, "verification").exists()


def test_with_no_admissible_route_none_is_taken(world):
    instrument = bare_instrument(world)
    answers = {
        **{"legal_control": False, "calibratable": True, "has_overall": False},
        **{"has_specification": True, "specified_pct": "1,5", "specified_in_service": True},
    }
    response = client_of(world.editor).post(instrument.get_absolute_url() + "questions/", answers)
    instrument.refresh_from_db()
    assert (response.url.endswith("/routes/"), instrument.basis, instrument.specified_pct) == (True, "", 1.5)


def test_a_route_without_a_figure_cannot_be_chosen(world):
    url = bare_instrument(world).get_absolute_url() + "routes/choose/"
    assert client_of(world.editor).post(url, {"basis": "calibration"}).status_code == 409


@pytest.mark.parametrize(("origin", "is_followed"), [("/installations/", True), ("//example.org/", False)])
def test_a_detour_from_the_comparison_keeps_the_way_back(world, origin, is_followed):
    page = add_instrument(world).get_absolute_url()
    answers = {"basis": "legal", "next": f"{page}routes/?next={origin}"}
    assert client_of(world.editor).post(page + "routes/choose/", answers).url == (
        origin if is_followed else page
    )
