"""A record that a page refuses, the API refuses too, and the other way round."""

import pytest
from django.urls import reverse

from apps.audit.models import Event
from apps.core.errors import Refused
from apps.measurements.models import Measurement
from apps.reviews.actions.deciding import decide
from tests.api.builders import Site, body_of, faults_of
from tests.api.test_retries import delivery
from tests.deliveries.builders import add_delivery
from tests.instruments.builders import add_calibration, bare_instrument, in_days
from tests.measurements.builders import example_7, measure, one_meter, stack
from tests.measurements.test_editor import Page
from tests.reviews.builders import submitted
from tests.world import client_of, pdf_upload


@pytest.fixture
def site(world):
    return Site(world)


def page_faults(world, route, values, *arguments):
    url = reverse(route, args=[world.installation.pk, *arguments])
    response = client_of(world.editor).post(url, values)
    assert response.status_code == 200, "The page took it"
    return list(response.context["form"].errors)


@pytest.mark.parametrize(
    ("change", "field"),
    [({"date": "0026-01-14"}, "date"), ({"amount": 0}, "amount"), ({"supplier": "–"}, "supplier")],
)
def test_a_delivery(world, site, change, field):
    values = delivery(world) | change
    assert page_faults(world, "deliveries:add", values) == [field]
    assert faults_of(site.post("deliveries/", values)) == [field]
    assert faults_of(site.post("deliveries/bulk/", {"deliveries": [values]})) == [f"deliveries[0].{field}"]


@pytest.mark.parametrize("start", ["0026-01-01", "2200-01-01"])
def test_a_verifiers_access(world, site, start):
    values = {"verifier": world.foreign_body.pk, "start_date": start, "end_date": in_days(9)}
    faults = faults_of(site.post("engagements/", values))
    assert len(faults) == 1 and page_faults(world, "installations:verifiers", values) == faults


def test_a_range_that_descends(world, site):
    instrument = bare_instrument(world)
    values = {"revision": 0, "tag": "FT-9", "kind": "scale", "controlled_by": "operator"}
    values |= {"range_min": 100, "range_max": 10}
    assert page_faults(world, "instruments:edit", values, instrument.pk) == ["range_max"]
    assert faults_of(site.patch(f"instruments/{instrument.pk}/", values)) == ["range_max"]


def test_a_calibration_that_is_due_before_it_was_made(world, site):
    values = {"instrument": bare_instrument(world).pk, "date": in_days(-1), "due_date": in_days(-9)}
    assert page_faults(world, "calibrations:add", values, values["instrument"]) == ["due_date"]
    assert faults_of(site.post("calibrations/", values)) == ["due_date"]


def test_a_contract_that_ends_before_it_starts(world, site):
    values = {"supplier": add_delivery(world).meter.supplier_id, "kind": "contract", "legal_control": True}
    values |= {"mpes_pct": 1, "start_date": in_days(0), "end_date": in_days(-9)}
    assert page_faults(world, "deliveries:evidence_add", values, values["supplier"]) == ["end_date"]
    assert faults_of(site.post("meter-evidence/", values)) == ["end_date"]


def test_a_partners_instrument_names_the_partner(world, site):
    values = {"tag": "FT-9", "kind": "scale", "controlled_by": "partner"}
    assert page_faults(world, "instruments:add", values) == ["partner_name"]
    assert faults_of(site.post("instruments/", values)) == ["partner_name"]
    stored = body_of(site.post("instruments/", values | {"partner_name": "Example Fuels"}), 201)
    emptied = {"revision": 0, "partner_name": ""}
    assert faults_of(site.patch(f"instruments/{stored['id']}/", emptied)) == ["partner_name"]


def test_an_accuracy_class_fits_its_instrument(world, site):
    gas_meter = bare_instrument(world)
    values = {"revision": 0, "legal_control": True, "accuracy_class": "scale-III"}
    assert "accuracy_class" in page_faults(world, "route_guide:questions", values, gas_meter.pk)
    assert faults_of(site.patch(f"instruments/{gas_meter.pk}/", values)) == ["accuracy_class"]


@pytest.mark.parametrize(
    ("field", "value"), [("k", 200), ("k", 0), ("in_service_factor", 101), ("in_service_factor", 0.5)]
)
def test_a_component(world, site, field, value):
    instrument = bare_instrument(world)
    row = {"name": "Reading", "size": "pct", "value": 1, "distribution": "normal", "k": 2}
    row |= {"in_service_factor": 1, field: value}
    assert page_faults(world, "instruments:components", row | {"revision": 0}, instrument.pk) == [field]
    sent = site.patch(f"instruments/{instrument.pk}/", {"revision": 0, "components": [row]})
    assert faults_of(sent) == [f"components[0].{field}"]


def test_a_justification_aims_at_a_tier_that_is_missed(world, site):
    stream = one_meter(world, pct=6)
    values = {"ground": "cost", "explanation": "A new meter.", "target_tier": 1, "investment_eur": 90_000}
    values |= {"life_years": 10, "emissions_t": 2000}
    assert page_faults(world, "statements:edit", values, stream.pk, "tier") == ["target_tier"]
    values |= {"stream": stream.pk, "topic": "tier"}
    assert faults_of(site.post("statements/justifications/", values)) == ["target_tier"]
    body_of(site.post("statements/justifications/", values | {"target_tier": 2}), 201)


@pytest.mark.parametrize(
    ("typed", "sent", "path"),
    [
        ({"symbol": "2nd"}, {"id": "2nd"}, "id"),
        ({"instrument": ":stated"}, {"uncertainty": [{"pct": 0.1}]}, "uncertainty"),
    ],
)
def test_an_input_of_a_measured_source(world, site, typed, sent, path):
    stream = stack(world)
    page = Page(world.editor, stream)
    page.press("save", {f"inputs-1-{name}": value for name, value in typed.items()})
    assert list(page.errors) == [f"id_inputs-1-{name}" for name in typed]
    url = f"streams/{stream.pk}/measurement/"
    measurement = body_of(site.get(url))
    del measurement["inputs"][0]["instrument"]
    measurement["inputs"][0] |= sent
    assert faults_of(site.put(url, measurement)) == [f"inputs[0].{path}"]


def test_a_calorific_value_without_its_emission_factor(world, site):
    stream = example_7(world)
    page = Page(world.editor, stream, "emissions")
    page.press("save", {"method": "energy", "ncv-value": "43"})
    assert list(page.errors) == ["id_emission_factor-value"]
    sent = site.put(f"streams/{stream.pk}/emissions/", {"factors": [{"id": "ncv", "value": 0.043}]})
    assert faults_of(sent) == ["factors"]


def test_an_unknown_fuel(world, site):
    page = Page(world.editor, world.stream, "emissions")
    page.press("save", {"fuel": "moonshine"})
    assert list(page.errors) == ["id_fuel"]
    assert faults_of(site.put(f"streams/{world.stream.pk}/emissions/", {"fuel": "moonshine"})) == ["fuel"]


def test_evidence_is_for_the_installation_or_one_of_its_records(world, site):
    def statuses(subject):
        url = reverse("installations:attach", args=[world.installation.pk])
        page = client_of(world.editor).post(url, {"subject": subject.pk, "file": pdf_upload()})
        sent = site.post("evidence/", {"subject": subject.pk, "file": pdf_upload()}, format="multipart")
        return page.status_code, sent.status_code

    theirs = world.add_stream(installation=world.foreign_installation, by=world.foreign_admin)
    assert statuses(theirs) == statuses(world.foreign_installation) == (404, 404)
    assert not world.installation.attachments.exists()
    assert statuses(world.installation) == statuses(world.stream) == (302, 201)


def test_only_an_approval_has_conditions(world):
    with pytest.raises(Refused, match="Only an approval"):
        decide(
            review=submitted(world), outcome="returned", reason="No.", conditions="Soon.", by=world.officer
        )


def test_a_field_that_a_page_would_hide_is_refused_or_cleared(world, site):
    meter = bare_instrument(world, kind="ultrasonic", clamp_on=True)
    url, events = f"instruments/{meter.pk}/", Event.objects.count()
    assert faults_of(site.patch(url, {"revision": 0, "partner_name": "Example Fuels"})) == ["partner_name"]
    assert Event.objects.count() == events
    changed = body_of(site.patch(url, body_of(site.get(url)) | {"kind": "scale"}))
    assert (changed["medium"], changed["clamp_on"]) == ("", False)

    url = f"calibrations/{add_calibration(world, meter).pk}/"
    check = body_of(site.patch(url, {"revision": 0, "is_check": True}))
    assert (check["competence"], check["accreditation"]) == ("", "")
    assert faults_of(site.patch(url, {"revision": 1, "due_date": in_days(400)})) == ["due_date"]


def test_what_an_import_or_a_page_stored_can_be_sent_back(world, site):
    imported = bare_instrument(world, kind="weighbridge", medium="solid", controlled_by="partner")
    read = body_of(site.get(f"instruments/{imported.pk}/"))
    assert body_of(site.patch(f"instruments/{imported.pk}/", read)) == read | {"revision": 1}

    stream = one_meter(world)
    purity = {"id": "purity", "value": 0.98, "unit": "mol/mol", "uncertainty": [{"pct": 0.5}]}
    measure(world, stream, "balance", factors=[purity])
    url = f"streams/{stream.pk}/measurement/"
    body_of(site.put(url, body_of(site.get(url))))
    assert Measurement.objects.get(stream=stream).factors == [purity]
