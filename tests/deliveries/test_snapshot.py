import math
from datetime import date

import pytest
from django.template.loader import render_to_string

from apps.calculation import assess
from apps.deliveries.coverage import gaps
from apps.deliveries.snapshot import deliveries_by_stream
from apps.installations.actions import attach, withdraw_attachment
from apps.instruments.actions import draft_successor, replace_instrument
from tests.deliveries.builders import add_delivery, add_evidence
from tests.instruments.builders import add_instrument
from tests.world import pdf_upload


def logged(world):
    return deliveries_by_stream(world.installation, world.installation.year)[world.stream.pk]


def assessed(world):
    log = logged(world)
    # The list for chasing is worked out in the database, and must agree.
    assert sum(gap.count for gap in gaps([world.installation.pk], world.installation.year)) == log.uncovered
    stream = {"id": "oil", "type": "commercial-standard-fuel", "measurement": {"lines": log.lines}}
    case = {"format": 1, "rulebook": "eu-2021", "year": 2026, "instruments": log.instruments}
    case["installation"] = {"name": "Example", "average_emissions_t": 30_000}
    return assess({**case, "source_streams": [stream]})["source_streams"][0]


def test_one_meter_is_correlated_and_different_meters_are_independent(world):
    add_delivery(world, "FM-1", 100)
    add_evidence(world, add_delivery(world, "FM-1", 200).meter)
    assert assessed(world)["uncertainty_pct"] == pytest.approx(1)
    add_evidence(world, add_delivery(world, "FM-2", 400).meter)
    assert assessed(world)["uncertainty_pct"] == pytest.approx(math.hypot(3, 4) / 7)


def test_respelling_a_meter_or_changing_its_supplier_or_unit_gains_nothing(world):
    add_evidence(world, add_delivery(world, "FM-01", 1000).meter)
    add_delivery(world, "fm 1", 1, supplier="EXAMPLE OIL.", unit="m3")
    add_evidence(world, add_delivery(world, "FM-1", 1000, supplier="Example Haulage").meter)
    assert assessed(world)["uncertainty_pct"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("day", "covered"), [("02-28", False), ("03-01", True), ("06-30", True), ("07-01", False)]
)
def test_a_delivery_outside_the_evidence_leaves_no_verdict(world, day, covered):
    add_evidence(world, add_delivery(world, day="04-01").meter, days=("03-01", "06-30"))
    add_delivery(world, day=day)
    result = assessed(world)
    assert result["verdict"] == ("met" if covered else "incomplete")
    assert (result["uncertainty_pct"] is not None) == covered


def test_evidence_counts_only_while_it_has_a_file(world):
    evidence = add_evidence(world, add_delivery(world).meter, file=False)
    assert assessed(world)["verdict"] == "incomplete"
    attachment = world.attach(evidence)
    assert assessed(world)["verdict"] == "met"
    withdraw_attachment(attachment=attachment, by=world.editor)
    assert assessed(world)["verdict"] == "incomplete"


def test_another_installations_file_covers_nothing(world):
    evidence = add_evidence(world, add_delivery(world).meter, file=False)
    attach(
        installation=world.foreign_installation,
        subject_id=evidence.pk,
        upload=pdf_upload(),
        by=world.foreign_admin,
    )
    assert assessed(world)["verdict"] == "incomplete"


def test_a_contract_stands_for_its_own_suppliers_meters_only(world):
    add_evidence(world, add_delivery(world, "FM-1").meter, "contract")
    add_delivery(world, "FM-2")
    assert assessed(world)["uncertainty_pct"] == pytest.approx(1 / math.sqrt(2))
    add_delivery(world, "M-7", supplier="Example Newcomer")
    assert [str(gap.meter) for gap in gaps([world.installation.pk])] == ["M-7"]


def test_a_contract_does_not_hide_a_meters_own_worse_certificate(world):
    meter = add_delivery(world).meter
    add_evidence(world, meter, "calibration", calibration_pct=0.8)
    add_evidence(world, meter, "contract", mpes_pct=0.5)
    assert assessed(world)["uncertainty_pct"] == pytest.approx(1.6)


def test_the_worst_evidence_of_the_year_counts_in_every_stream(world):
    other = world.add_stream("Gasoil")
    meter = add_delivery(world, day="09-01").meter
    add_delivery(world, day="02-01", stream=other)
    add_evidence(world, meter, "calibration", days=("01-01", "06-30"), calibration_pct=0.7)
    add_evidence(world, meter, days=("07-01", "12-31"), mpes_pct=1)
    assert assessed(world)["uncertainty_pct"] == pytest.approx(1.4)


def test_other_years_are_left_out(world):
    add_delivery(world, amount=5)
    add_delivery(world, amount=7, date=date(world.installation.year - 1, 12, 31))
    assert logged(world).totals == {"l": 5}


def test_the_description_names_the_evidence_in_a_fixed_number_of_queries(world, django_assert_num_queries):
    for number in range(5):
        add_evidence(world, add_delivery(world, f"<M{number}>").meter, reference=f"V-{number}")
    with django_assert_num_queries(4):
        description = logged(world).description
    page = render_to_string("deliveries/frozen.html", {"deliveries": description})
    assert all(text in page for text in ("&lt;M4&gt;", "V-4", "certificate.pdf"))


def test_the_plants_own_weighbridge_and_its_successor_each_take_their_days(world):
    old = add_instrument(world, "WB-1", kind="weighbridge")
    add_delivery(world, "WB-1", 5, day="02-28")
    new = draft_successor(old)
    new.installed_date = date(world.installation.year, 3, 1)
    replace_instrument(instrument=old, successor=new, by=world.editor)
    add_delivery(world, "WB-1", 7, day="03-01")
    log = logged(world)
    assert [(line["instrument"], line["amounts"]) for line in log.lines] == [(old.key, [5]), (new.key, [7])]
    assert log.instruments == []
