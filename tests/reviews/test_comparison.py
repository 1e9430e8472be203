"""Each case edits real records, and says whether Article 15 lets the change pass with a notification."""

import pytest
from django.urls import reverse

from apps.assessments.comparison import compare, significant_changes
from apps.assessments.snapshot import complete, gather
from apps.core.documents import Documents
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_calibration, add_instrument, in_days
from tests.measurements.builders import line, measure, one_meter, set_emissions, stack
from tests.reviews.builders import approve, change, send_back, submitted
from tests.statements.builders import add_procedure
from tests.world import client_of


def documents(world):
    world.installation.refresh_from_db()
    return complete(gather(world.installation))


class Plant:
    def __init__(self, world):
        self.world = world
        self.meter = add_instrument(world, basis="calibration", pct=1.0)
        self.stream = one_meter(world, instrument=self.meter)
        self.procedure = add_procedure(world.installation, world.editor)
        self.factor(0.002)

    def edit(self, record, **fields):
        change(record, self.world.editor, **fields)

    def site(self, **fields):
        self.edit(self.world.installation, **fields)

    def factor(self, value):
        set_emissions(self.world, self.stream, factors=[{"id": "emission_factor", "value": value}])

    def read(self, amount, meter=None):
        measure(self.world, self.stream, lines=[line("meter", meter or self.meter, amount, "Nm3")])

    def calibrate(self, result_pct, **fields):
        add_calibration(self.world, self.meter, result_pct, date=in_days(-1), **fields)


HARMLESS = {
    "address": lambda plant: plant.site(address="1 Example Road", monitoring_plan="MP 4"),
    "next year": lambda plant: plant.site(year=plant.world.installation.year + 1),
    "emissions within the category": lambda plant: plant.site(average_emissions_t=50_000),
    "stream's name": lambda plant: plant.edit(plant.stream, name="Gas"),
    "amount": lambda plant: plant.read(1_200_000),
    "class with the same tier": lambda plant: plant.edit(plant.stream, stream_class="minor"),
    "routine calibration": lambda plant: plant.calibrate(0.6),
    "instrument's place": lambda plant: plant.edit(plant.meter, location="Gate", tag="FT-1"),
    "a file": lambda plant: plant.world.attach(plant.stream),
    "who is responsible": lambda plant: plant.edit(plant.procedure, responsible="Laboratory"),
}
SIGNIFICANT = {
    "calibration that loses a tier": (lambda plant: plant.calibrate(0.8), "tier"),
    "new stream": (lambda plant: one_meter(plant.world, name="Flare"), "streams"),
    "new source": (lambda plant: stack(plant.world), "streams"),
    "fall-back": (lambda plant: plant.edit(plant.stream, fall_back=True), "method"),
    "low emitter": (lambda plant: plant.site(average_emissions_t=24_999), "low-emitter"),
    "category": (lambda plant: plant.site(average_emissions_t=50_001), "category"),
    "de-minimis": (lambda plant: plant.edit(plant.stream, stream_class="de-minimis"), "class"),
    "default factor": (lambda plant: plant.factor(0.0021), "default-factor"),
    "calibration method": (lambda plant: plant.edit(plant.procedure, summary="By eye."), "procedure"),
    "interval": (lambda plant: plant.edit(plant.meter, interval_months=36), "procedure"),
    "laboratory": (
        lambda plant: plant.calibrate(0.5, competence="suitable", suitability="Ours."),
        "procedure",
    ),
    "own factor": (lambda plant: plant.edit(plant.meter, adjustment_factor=1.9), "doubt"),
    "another meter": (lambda plant: plant.read(1e6, add_instrument(plant.world, "FT-2")), "doubt"),
    "rulebook": (lambda plant: plant.site(rulebook="eu-2012"), "doubt"),
}


def changes_after(world, edit):
    plant = Plant(world)
    before = documents(world)
    edit(plant)
    return compare(before, documents(world))


@pytest.mark.parametrize("name", HARMLESS)
def test_is_only_notified(world, name):
    changes = changes_after(world, HARMLESS[name])

    assert changes
    assert [str(found) for found in changes if found.is_significant] == []


@pytest.mark.parametrize("name", SIGNIFICANT)
def test_needs_approval(world, name):
    edit, ground = SIGNIFICANT[name]

    assert ground in {found.ground for found in changes_after(world, edit)}


def test_a_removed_stream_and_an_unknown_field_are_significant(world):
    one_meter(world)
    one = documents(world)
    one_meter(world, name="Flare")
    later = Documents(one.case, one.result, {**one.dossier, "sampling": {"plan": "New"}})

    assert compare(one, one) == []
    assert "streams" in {found.ground for found in significant_changes(documents(world), one)}
    assert [found.ground for found in compare(one, later)] == ["doubt"]


def test_changes_read_as_words_with_before_and_after(world):
    changes = changes_after(world, lambda plant: (plant.calibrate(0.8), plant.read(2_000_000)))
    rows = {(found.name, found.what): (found.before, found.after) for found in changes}

    assert rows["Boiler gas", "Tier achieved"] == ("Tier 4", "Tier 3")
    assert rows["Boiler gas", "Expanded uncertainty"] == ("1\xa0%", "1.6\xa0%")
    assert rows["Boiler gas", "Measured amount › Meter › Amount"] == ("1\xa0000\xa0000", "2\xa0000\xa0000")


@pytest.mark.parametrize(("mpes_pct", "grounds"), [(1.2, set()), (4, {"tier"})])
def test_a_new_supplier_is_no_change_unless_the_tier_moves(world, mpes_pct, grounds):
    def deliver(number, supplier, pct):
        add_evidence(world, add_delivery(world, number, supplier=supplier).meter, mpes_pct=pct)

    deliver("FM-1", "Example Oil", 1)
    density = {"id": "density", "kind": "density", "value": 0.84, "unit": "kg/l", "exact": True}
    log = {"id": "log", "name": "Deliveries", "from_log": True}
    measure(world, world.stream, "tank", unit="t", lines=[log], factors=[density | {"applies_to": ["log"]}])
    before = documents(world)
    deliver("FM-2", "Example Fuels", mpes_pct)

    assert {found.ground for found in significant_changes(before, documents(world))} == grounds


def test_the_page_compares_with_the_previous_version_and_the_one_in_force(world):
    approve(submitted(world), world.officer)
    one_meter(world, name="Flare")
    send_back(submitted(world), world.officer)
    change(world.installation, world.editor, address="<1> Example Road")
    client, url = client_of(world.officer), reverse("reviews:changes", args=[submitted(world).version_id])

    previous, in_force = client.get(url), client.get(url, {"against": "in-force"})

    assert "No change is significant." in previous.text
    assert "&lt;1&gt; Example Road" in previous.text
    assert (previous.context["base"].number, in_force.context["base"].number) == (2, 1)
    assert "The source streams or emission sources change." in in_force.text


def test_a_certificates_number_is_not_called_a_reference_value(world):
    evidence = add_evidence(world, add_delivery(world, "FM-1").meter, reference="V-1")
    measure(world, world.stream, "tank", unit="l", lines=[{"id": "log", "name": "Log", "from_log": True}])
    before = documents(world)
    change(evidence, world.editor, reference="V-2")
    told = " ".join(map(str, compare(before, documents(world))))
    assert "V-2" in told and "Reference value" not in told
    assert str(evidence._meta.get_field("reference").verbose_name).lower() in told.lower()
