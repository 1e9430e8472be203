import pytest
from django.core.exceptions import PermissionDenied
from django.db.models import ProtectedError
from django.utils import timezone

from apps.audit.models import Event
from apps.calculation import assess
from apps.core.documents import Documents
from apps.core.errors import EditConflict
from apps.installations.actions import set_stream_archived
from apps.measurements import actions, snapshot, usage
from apps.measurements.checks import Invalid
from apps.measurements.models import Measurement
from tests.instruments.builders import add_instrument, bare_instrument
from tests.measurements import builders as build


def documents_of(installation):
    case = snapshot.build_case(installation, timezone.localdate())
    return Documents(case, assess(case))


def blockers_of(installation):
    return [blocker.message for blocker in snapshot.blockers(installation, documents_of(installation))]


def test_the_guidances_examples(world):
    streams = [build.example_7(world), build.example_8(world), build.stack(world)]
    figures = documents_of(world.installation).stream_figures
    assert [round(figures[stream.key]["uncertainty_pct"], 3) for stream in streams] == [3.007, 2.795, 3.996]
    assert figures["gasoil"]["quantity"] == pytest.approx(630)
    assert blockers_of(world.installation) == []


def test_only_active_measured_streams_and_their_instruments_are_in_the_case(world):
    build.one_meter(world)
    set_stream_archived(stream=build.example_8(world), archived=True, by=world.editor)
    unmeasured = world.add_stream("Coke")
    documents = documents_of(world.installation)
    assert (list(documents.streams), list(documents.instruments)) == (["boiler-gas"], ["boiler-gas-meter"])
    assert snapshot.stream_case(unmeasured, timezone.localdate()) is None
    assert blockers_of(world.installation) == ["Describe how “Coke” is measured."]


def test_an_unfinished_measurement_is_saved_but_blocks(world):
    build.measure(world, world.stream, unit="t", lines=[{"id": "m", "amount": None, "unit": "t"}])
    assert documents_of(world.installation).streams == {}
    assert blockers_of(world.installation) == ["The measurement of “Natural gas” is unfinished."]


def test_a_line_without_an_instrument_is_not_exact(world):
    stream = build.one_meter(world)
    build.measure(world, stream, lines=[*stream.measurement.lines, {"id": "m", "amount": 5, "unit": "Nm3"}])
    figures = documents_of(world.installation).stream_figures[stream.key]
    assert (figures["uncertainty_pct"], figures["verdict"]) == (None, "incomplete")


def test_an_instrument_without_a_route_blocks(world):
    stream = build.one_meter(world, instrument=bare_instrument(world, "New meter"))
    assert documents_of(world.installation).stream_figures[stream.key]["verdict"] == "incomplete"
    assert blockers_of(world.installation) == ["“New meter” has no route yet, so its uncertainty is unknown."]


def test_a_stocks_independence_needs_a_reason_once_it_decides(world):
    stream = build.one_meter(world, pct=0.1)
    gauge = build.assessed_instrument(world, "Gauge", 2)
    # √2 × 2 % of 450 000 is 1.27 % of the quantity, and twice it is 1.8 %.
    stock = {"id": "s", "name": "Store", "capacity": 450_000, "unit": "Nm3", "instrument": gauge.key}
    build.measure(world, stream, stocks=[stock])
    assert "Give the reason why “Store”" in blockers_of(world.installation)[0]
    build.measure(world, stream, stocks=[{**stock, "independence_reason": "Recalibrated in between."}])
    assert blockers_of(world.installation) == []


def test_a_stated_coefficient_within_one_instrument_needs_a_reason(world):
    scale = build.assessed_instrument(world, "Scale", 0.5)
    inputs = [{"id": key, "value": value, "instrument": scale.key} for key, value in (("a", 60), ("b", 100))]
    correlation = {"between": ["a", "b"], "r": 0.9}
    build.measure(world, world.stream, "formula", formula="a / b", inputs=inputs, correlations=[correlation])
    assert len(blockers_of(world.installation)) == 2
    build.measure(world, world.stream, "formula", correlations=[{**correlation, "reason": "Paired tests."}])
    assert blockers_of(world.installation) == []


def test_an_estimate_earns_no_tier(world):
    estimate = {"id": "estimate", "value": 100, "uncertainty": [{"pct": 1}]}
    build.measure(world, world.stream, "estimate", formula="estimate", inputs=[estimate])
    assert "must be measured with an instrument" in blockers_of(world.installation)[0]


def test_an_instrument_that_the_formula_leaves_out_earns_no_tier(world):
    meter = build.verified_meter(world, "Meter", 1)
    inputs = [
        {"id": "a", "value": 100, "uncertainty": [{"pct": 1}]},
        {"id": "b", "value": 1, "instrument": meter.key},
    ]
    build.measure(world, world.stream, "formula", formula="a", inputs=inputs)
    assert "must be measured with an instrument" in blockers_of(world.installation)[0]


@pytest.mark.parametrize("fields", [{"kind": "weighbridge"}, {"kind": "other", "range_max": 60_000}])
def test_a_years_loads_do_not_pass_for_one_reading(world, fields):
    # ±500 kg is 2 % of each 25 t load, but would be 0.0005 % of the year's 100 000 t.
    component = {"name": "Weighing", "size": "absolute", "value": 500}
    scale = add_instrument(world, "Scale", "components", components=[component], unit="kg", **fields)
    build.measure(world, world.stream, unit="t", lines=[build.line("coal", scale, 100_000, "t")])
    assert "“Coal” of “Natural gas” counts too much as one reading" in blockers_of(world.installation)[0]
    build.measure(world, world.stream, lines=[build.line("coal", scale, 25, "t", count=4000)])
    assert blockers_of(world.installation) == []
    assert documents_of(world.installation).result["source_streams"][0]["uncertainty_pct"] == pytest.approx(2)


def test_factors_stop_counting_when_the_unit_changes(world):
    stream = build.example_7(world)
    build.set_emissions(world, stream, factors=[{"id": "emission_factor", "value": 3}])
    assert documents_of(world.installation).stream_figures["gasoil"]["emissions_t"] == pytest.approx(1890)
    build.measure(world, stream, "tank", unit="kg")
    assert documents_of(world.installation).stream_figures["gasoil"]["emissions_t"] is None
    assert "Check its calculation factors" in blockers_of(world.installation)[0]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"amount": -1}, "amount"),
        ({"unit": "t"}, "unit"),
        ({"correlated": False}, "independence_reason"),
        ({"instrument": "kiln-meter"}, "instrument"),
        ({"instrument": None, "uncertainty": [{"pct": 1}]}, "instrument"),
    ],
)
def test_a_refusal_names_its_place_and_saves_nothing(world, change, field):
    build.verified_meter(world, "Kiln meter", 1, world.foreign_installation, world.foreign_admin)
    stream = build.one_meter(world)
    lines = Measurement.objects.get().lines
    with pytest.raises(Invalid) as refusal:
        build.measure(world, stream, lines=[lines[0] | change])
    assert refusal.value.problems[0].place == ("lines", 0, field)
    assert Measurement.objects.get().lines == lines


def test_a_change_is_audited_and_a_stale_one_refused(world):
    stream = build.one_meter(world)
    stale = Measurement.objects.get()
    build.measure(world, stream, lines=[stale.lines[0] | {"amount": 7}])
    event = Event.objects.filter(subject_id=str(stale.pk)).latest("position")
    assert (event.before["lines"][0]["amount"], event.after["lines"][0]["amount"]) == (1_000_000, 7)
    for late in (stale, Measurement(stream=stream, pattern="one-meter")):
        with pytest.raises(EditConflict):
            actions.save_measurement(measurement=late, by=world.admin)
    with pytest.raises(PermissionDenied):
        build.measure(world, stream, by=world.viewer)


def test_what_another_route_would_give(world):
    stream = build.one_meter(world)
    build.example_8(world)
    meter = world.installation.instruments.get(key="boiler-gas-meter")
    candidates = {
        pct: {"legal_control": True, "uncertainty": {"basis": "legal", "mpes_pct": pct}} for pct in (2, 6)
    }
    tiers = usage.tiers_with(world.installation, meter.key, candidates, timezone.localdate())
    assert [[(row["stream"], row["tier_achieved"]) for row in rows] for rows in tiers.values()] == [
        [(stream, 3)],
        [(stream, 1)],
    ]
    assert list(usage.streams_using(meter)) == [stream]
    with pytest.raises(ProtectedError):
        meter.delete()


def test_the_queries_do_not_grow_with_the_streams(world, django_assert_max_num_queries):
    for number in range(8):
        build.one_meter(world, name=f"Gas {number}")
    with django_assert_max_num_queries(7):
        snapshot.build_case(world.installation, timezone.localdate())
