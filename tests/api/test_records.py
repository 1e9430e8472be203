import uuid

import pytest
from django.urls import reverse

from apps.api.serializers import RecordSerializer
from apps.audit.models import Event
from apps.measurements.models import Measurement
from tests.api.builders import ROOT, Site, body_of, faults_of
from tests.api.test_retries import delivery
from tests.assessments.builders import calculated
from tests.deliveries.builders import add_delivery
from tests.instruments.builders import add_instrument, bare_instrument, in_days
from tests.measurements.builders import example_7, one_meter, stack
from tests.world import client_of, pdf_upload


@pytest.fixture
def site(world):
    return Site(world)


def test_a_change_needs_the_revision_that_is_stored(world, site):
    assert faults_of(site.patch("", {"name": "First"})) == ["revision"]
    assert body_of(site.patch("", {"name": "First", "revision": 0}))["revision"] == 1
    assert body_of(site.patch("", {"name": "Second", "revision": 0}), 409)["code"] == "edit-conflict"
    assert body_of(site.get(""))["name"] == "First"
    assert Event.objects.filter(actor=world.editor, verb="changed").get().after == {"name": "First"}


def test_only_listed_fields_are_written(world, site):
    path = f"streams/{world.stream.pk}/"
    read = body_of(site.get(path))
    forged = {"id": uuid.uuid4(), "key": "other", "archived_at": "2020-01-01T00:00:00Z", "tier_required": 1}
    assert body_of(site.patch(path, read | forged)) == read | {"revision": 1}
    moved = {"revision": 1, "installation": world.foreign_installation.pk}
    assert faults_of(site.patch(path, moved)) == ["installation"]
    world.editor.memberships.create(organisation=world.foreign_operator, role="editor")
    assert faults_of(site.patch("", {"revision": 0, "operator": world.foreign_operator.pk})) == ["operator"]


def test_no_serializer_takes_a_field_that_it_does_not_list(site):
    site.get("")
    serializers = RecordSerializer.__subclasses__()
    assert len(serializers) > 15
    for serializer in serializers:
        taken = {name for name, field in serializer().fields.items() if not field.read_only}
        assert taken == {"revision", *serializer.fixed, *serializer.writable}, serializer


def test_a_foreign_record_in_a_body_is_as_unknown_as_none(world, site):
    theirs = {"installation": world.foreign_installation, "by": world.foreign_admin}
    stream, instrument = world.add_stream(**theirs), bare_instrument(world, "THEIRS", **theirs)
    meter = add_delivery(world).meter
    events = Event.objects.count()

    def attempts(stream_id, instrument_id, key, operator_id):
        line = {"id": "a", "instrument": key, "amount": 1, "unit": "t"}
        measurement = {"pattern": "one-meter", "unit": "t", "lines": [line]}
        installation = {"operator": operator_id, "name": "Example", "average_emissions_t": 1}
        bulk = [delivery(world), delivery(world, stream=stream_id)]
        return [
            site.post("deliveries/bulk/", {"deliveries": bulk}),
            site.post("calibrations/", {"instrument": instrument_id, "date": in_days(0), "is_check": True}),
            site.post("statements/supplier-factors/", {"stream": stream_id, "proven": True}),
            site.post("evidence/", {"subject": instrument_id, "file": pdf_upload()}, format="multipart"),
            site.patch(f"supplier-meters/{meter.pk}/", {"revision": 0, "instrument": instrument_id}),
            site.put(f"streams/{world.stream.pk}/measurement/", measurement),
            site.client.post(ROOT + "installations/", installation),
        ]

    foreign = attempts(stream.pk, instrument.pk, instrument.key, world.foreign_operator.pk)
    unknown = attempts(uuid.uuid4(), uuid.uuid4(), "none", uuid.uuid4())
    assert [response.json() for response in foreign] == [response.json() for response in unknown]
    assert [path for response in foreign for path in faults_of(response, 404)] == [
        *("deliveries[1].stream", "instrument", "stream", "subject"),
        *("instrument", "lines[0].instrument", "operator"),
    ]
    assert Event.objects.count() == events


def test_an_archived_installation_takes_no_change_until_it_is_restored(site):
    stream = {"name": "Coal", "type": "solid-fuel"}
    assert body_of(site.post("archive/"))["archived_at"]
    assert "archived" in body_of(site.post("streams/", stream), 409)["message"]
    body_of(site.post("restore/"))
    body_of(site.post("streams/", stream), 201)


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({}, "type"),
        ({"type": "solid-fuel", "gas": "CO2"}, "gas"),
        ({"type": "solid-fuel", "output": True}, "output"),
    ],
)
def test_a_stream_that_no_page_could_make(site, values, path):
    assert faults_of(site.post("streams/", {"name": "Coal", **values})) == [path]


def test_a_stream_stays_a_stream_and_takes_no_change_while_archived(world, site):
    path = f"streams/{world.stream.pk}/"
    assert faults_of(site.patch(path, {"revision": 0, "type": "", "gas": "CO2"})) == ["gas"]
    body_of(site.post(path + "archive/"))
    assert "archived" in body_of(site.patch(path, {"revision": 1, "type": "none"}), 409)["message"]


def test_deliveries_are_added_all_or_none(world, site):
    rows = [delivery(world, ticket=str(number)) for number in range(30)]
    bad = [*rows, delivery(world, amount=0), delivery(world, supplier="–")]
    assert faults_of(site.post("deliveries/bulk/", {"deliveries": bad})) == [
        "deliveries[30].amount",
        "deliveries[31].supplier",
    ]
    assert faults_of(site.post("deliveries/bulk/", {"deliveries": [{}] * 10_001})) == ["deliveries"]
    assert not world.installation.deliveries.exists() and not world.installation.suppliers.exists()

    added = body_of(site.post("deliveries/bulk/", {"deliveries": rows}), 201)
    assert added["count"] == body_of(site.get(f"deliveries/?batch={added['batch']}"))["count"] == 30
    assert Event.objects.get(verb="api.deliveries_added").after["deliveries"] == 30


def test_logged_deliveries_take_their_uncertainty_from_the_meters_evidence(world, site):
    year = world.installation.year
    rows = [delivery(world, date=f"{year}-01-14", unit="t", meter_number=number) for number in "ABCD"]
    body_of(site.post("deliveries/bulk/", {"deliveries": rows}), 201)
    for meter in body_of(site.get("supplier-meters/"))["results"]:
        values = {"supplier": meter["supplier"], "meter": meter["id"], "kind": "verification", "mpes_pct": 1}
        period = {"start_date": f"{year}-01-01", "end_date": f"{year}-12-31"}
        evidence = body_of(site.post("meter-evidence/", values | period), 201)
        body_of(
            site.post("evidence/", {"subject": evidence["id"], "file": pdf_upload()}, format="multipart"), 201
        )
    measurement = {"pattern": "stockpile", "unit": "t", "lines": [{"id": "log", "from_log": True}]}
    body_of(site.put(f"streams/{world.stream.pk}/measurement/", measurement))
    [figures] = calculated(world).documents.result["source_streams"]
    # Four independent meters of 1 % each, with equal loads.
    assert (figures["quantity"], figures["uncertainty_pct"]) == (100_000, pytest.approx(0.5))


def test_a_calibration_opens_its_route(site):
    values = {
        "tag": "FT-1",
        "kind": "turbine",
        "medium": "gas",
        "unit": "m3/h",
        "used_min": 200,
        "used_max": 1000,
    }
    assert (
        "no figure" in body_of(site.post("instruments/", values | {"basis": "calibration"}), 409)["message"]
    )
    instrument = body_of(site.post("instruments/", values), 201)
    path = f"instruments/{instrument['id']}/"
    points = [
        {"reference": end, "reading": end * 1.003, "expanded_uncertainty_pct": 0.2} for end in (200, 1000)
    ]
    values = {"instrument": instrument["id"], "date": in_days(-1), "points": points}
    assert faults_of(site.post("calibrations/", values | {"points": [points[0], {}]})) == [
        "points[1].reference"
    ]
    calibration = body_of(site.post("calibrations/", values), 201)
    assert calibration["as_left_pct"] == pytest.approx(0.3 + 0.2)
    body_of(site.patch(path, {"revision": instrument["revision"], "basis": "calibration"}))
    route = {route["basis"]: route for route in body_of(site.get(path + "routes/"))}["calibration"]
    assert route["result"]["uncertainty_pct"] == pytest.approx(2 * 0.5)
    assert not route["admissible"] and route["problems"] and "certificate" in route["missing_evidence"]
    assert body_of(site.post(f"calibrations/{calibration['id']}/withdraw/", {"reason": "Wrong"}))[
        "withdrawn_at"
    ]


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ({"components": [{"value": 1}]}, "components[0].name"),
        ({"components": [{"name": "A", "value": 1}, {"name": "B"}]}, "components[1].value"),
        ({"components": [3]}, "components[0]"),
        ({"checklist": [{"code": "unheard-of"}]}, "checklist[0].name"),
        ({"accuracy_class": "scale-III"}, "accuracy_class"),
        ({"drift_pct": 1}, "drift_reason"),
    ],
)
def test_an_instruments_faults_have_their_paths(world, site, values, path):
    url = f"instruments/{bare_instrument(world).pk}/"
    assert faults_of(site.patch(url, {"revision": 0, **values})) == [path]


def test_an_instrument_is_written_as_it_is_read(world, site):
    for basis in ("legal", "default", "components"):
        path = f"instruments/{add_instrument(world, basis, basis).pk}/"
        before = body_of(site.get(path + "routes/"))
        body_of(site.patch(path, body_of(site.get(path))))
        assert body_of(site.get(path + "routes/")) == before


@pytest.mark.parametrize("build", [example_7, stack])
def test_a_measurement_is_replaced_by_revision_and_opens_in_its_page(world, site, build):
    stream = build(world)
    path = f"streams/{stream.pk}/measurement/"
    read = body_of(site.get(path))
    assert body_of(site.put(path, read)) == read | {"revision": 1}
    assert body_of(site.put(path, read), 409)["code"] == "edit-conflict"
    del read["revision"]
    assert body_of(site.put(path, read), 409)["code"] == "edit-conflict"
    page = client_of(world.editor).get(reverse("measurements:edit", args=[world.installation.pk, stream.pk]))
    assert {example_7: "3.007", stack: "3.996"}[build] in page.text


@pytest.mark.parametrize(
    ("section", "change", "path"),
    [
        ("lines", {"amount": -1}, "lines[0].amount"),
        ("lines", {"independence_reason": ""}, "lines[0].independence_reason"),
        ("lines", {"corelated": True}, "lines[0].corelated"),
        ("lines", {"uncertainty": [{"pct": 0.01}]}, "lines[0].uncertainty"),
        ("factors", {"exact": True}, "factors[0].exact"),
        ("factors", {"unit": "bar"}, "factors[0].unit"),
    ],
)
def test_a_measurements_faults_have_their_paths(world, site, section, change, path):
    url = f"streams/{example_7(world).pk}/measurement/"
    measurement = body_of(site.get(url))
    measurement[section][0] |= change
    assert faults_of(site.put(url, measurement)) == [path]
    assert Measurement.objects.get().revision == 0


def test_a_justification_lifts_its_blocker_and_is_taken_only_where_called_for(world, site):
    answers = {"topic": "tier", "ground": "infeasible", "explanation": "No straight pipe."}
    good, short = one_meter(world, name="Good"), one_meter(world, pct=6)
    body_of(site.post("statements/justifications/", answers | {"stream": good.pk}), 409)
    answers |= {"stream": short.pk}
    assert faults_of(site.post("statements/justifications/", answers | {"ground": "cost"})) == ["target_tier"]
    assert calculated(world).blockers
    stored = body_of(site.post("statements/justifications/", answers), 201)
    assert not calculated(world).blockers
    assert site.delete(f"statements/justifications/{stored['id']}/").status_code == 204
    assert calculated(world).blockers


def test_evidence_is_checked_served_safely_and_withdrawn(world, site):
    def upload(name):
        return site.post(
            "evidence/", {"subject": world.stream.pk, "file": pdf_upload(name)}, format="multipart"
        )

    assert faults_of(upload("picture.png")) == ["file"]
    path = f"evidence/{body_of(upload('a.pdf'), 201)['id']}/"
    download = site.get(path + "file/")
    assert download.content == pdf_upload("a.pdf").read()
    assert (
        "sandbox" in download["Content-Security-Policy"] and "attachment" in download["Content-Disposition"]
    )
    assert body_of(site.post(path + "withdraw/"))["withdrawn_at"]
    assert body_of(site.get("evidence/?active=true"))["count"] == 0
