from datetime import date

import pytest
from django.urls import reverse

from apps.calibrations.actions import withdraw_calibration
from apps.calibrations.models import Calibration
from apps.calibrations.points import Point
from apps.imports.reading import SCHEMAS, read_table
from apps.instruments.actions import draft_successor, replace_instrument
from apps.instruments.models import Instrument
from tests.deliveries.builders import add_delivery
from tests.imports.builders import checked, imported, problems, sample
from tests.imports.certificates import certificate, quantity, result, series, weighing
from tests.instruments.builders import add_calibration, bare_instrument
from tests.world import client_of


@pytest.fixture
def register(world):
    imported(world, "instruments", sample("instruments"))
    return {instrument.tag: instrument for instrument in Instrument.objects.all()}


def questions(upload):
    return [question["key"] for question in upload.preview["questions"]]


def test_the_sample_instruments(world, register):
    own, partners = register["FT-101"], register["FT-102"]
    assert (own.serial_number, own.specified_pct, own.installed_date) == ("004417", 1.5, date(2019, 4, 23))
    assert (partners.controlled_by, partners.legal_mpes_pct, partners.limit_confirmed) == (
        "partner",
        1,
        False,
    )
    assert register["LT-7"].kind == "level_gauge"
    assert imported(world, "instruments", sample("instruments")).skipped == 4


@pytest.mark.parametrize(("answer", "name"), [("keep", "Boiler gas meter"), ("update", "Kiln meter")])
def test_a_known_tag_with_other_details_is_asked_about(world, register, answer, name):
    changed = "tag,type,name,serial_number\nFT-101,turbine,Kiln meter,\n"
    assert questions(checked(world, "instruments", changed)) == ["existing"]
    imported(world, "instruments", changed, {"existing": answer})
    assert Instrument.objects.values_list("name", "serial_number").get(tag="FT-101") == (name, "004417")


def test_the_registers_own_rules_are_reported_by_row_and_column(world):
    upload = checked(world, "instruments", "tag,type,MPES\nA,turbine,150\nB,scale,1\nb,scale,1\n")
    assert problems(upload) == [(2, "MPES"), (4, "tag")]


def test_the_sample_calibrations(world, register):
    assert imported(world, "calibrations", sample("calibrations")).added == 4
    latest = register["FT-101"].calibrations.first()
    assert latest.as_found.pct == pytest.approx(0.61)
    withdraw_calibration(calibration=latest, reason="Wrong meter", by=world.editor)
    assert imported(world, "calibrations", sample("calibrations")).added == 0


def test_an_unknown_instrument_and_changed_points_are_problems(world, register):
    imported(world, "calibrations", sample("calibrations"))
    changed = sample("calibrations").replace(b"1002.8", b"1000.8").replace(b"WB-1", b"WB-2")
    assert problems(checked(world, "calibrations", changed)) == [(4, "date"), (8, "instrument")]


def test_a_replaced_meters_calibration_is_not_given_to_its_successor_unasked(world, register):
    successor = draft_successor(register["FT-101"])
    successor.installed_date = date(2024, 1, 1)
    replace_instrument(instrument=register["FT-101"], successor=successor, by=world.editor)
    [key] = questions(checked(world, "calibrations", sample("calibrations")))
    imported(world, "calibrations", sample("calibrations"), {key: str(register["FT-101"].pk)})
    assert [calibration.date.year for calibration in successor.calibrations.all()] == [2025, 2024]


def test_a_digital_certificate_finds_its_instrument_and_is_kept(world, register):
    content = certificate(weighing(status="beforeAdjustment"), weighing("10000 40000", "afterAdjustment"))
    imported(world, "calibrations", content, name="EX-1.xml")
    calibration = register["WB-1"].calibrations.get()
    assert (calibration.as_found.pct, calibration.as_left.pct) == pytest.approx((0.2, 0.1))
    assert calibration.due_date == date(2028, 3, 1)
    assert world.installation.attachments.of(calibration, "certificate").get().file.read() == content
    assert imported(world, "calibrations", content).added == 0


def test_a_certificate_with_an_unknown_serial_number_asks(world, register):
    assert questions(checked(world, "calibrations", certificate(serial="X"))) == ["instrument"]
    imported(world, "calibrations", certificate(serial="X"), {"instrument": str(register["LT-7"].pk)})
    assert Calibration.objects.get().instrument.tag == "LT-7"


def test_a_certificate_that_gives_no_errors_says_so(world, register):
    kelvin, ohm = series("273 283", r"\kelvin"), series("100 104", r"\ohm", "0.004")
    content = certificate(result(quantity("referenceValue", kelvin), quantity("measuredValue", ohm)))
    assert "no errors" in checked(world, "calibrations", content).preview["problems"][0]["message"]


def download(world, route, kind, file_format, installation=None):
    url = reverse(f"imports:{route}", args=[(installation or world.installation).pk, kind])
    return client_of(world.editor).get(url, {"format": file_format}).content


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_what_is_exported_imports_again_unchanged(world, register, file_format):
    imported(world, "calibrations", sample("calibrations"))
    awkward = bare_instrument(
        world, "=1+1", name="'quoted', \"twice\"; Määrä", serial_number="007", range_min=-1.125, make="@x"
    )
    points = [Point(1.125, 1.126, None, 2.5, 1.125, 0.001), Point(1000, 1001, 1 / 3, 2, 1000)]
    add_calibration(world, awkward, points=points, competence="suitable", suitability="- One\n- Two")
    add_calibration(world, awkward, points=[], is_check=True)
    for _twice in range(2):
        add_delivery(world, "0012", 24.985, supplier="Total", ticket="+44", unit="thousand m3")
    copy = world.add_installation("Example copy")
    world.add_stream(installation=copy)
    for kind in SCHEMAS:
        exported = download(world, "export", kind, file_format)
        again = imported(world, kind, exported)
        assert (again.added, again.updated) == (0, 0)
        assert imported(world, kind, exported, installation=copy).added == again.skipped
        first, second = (
            read_table(kind, x).records
            for x in (exported, download(world, "export", kind, file_format, copy))
        )
        assert first == second
    copied = copy.instruments.get(tag="=1+1")
    assert (copied.name, copied.serial_number, copied.range_min) == (awkward.name, "007", -1.125)
    assert copied.calibrations.get(is_check=False).suitability == "- One\n- Two"
    assert (
        list(copy.deliveries.values_list("meter__number", "ticket", "amount"))
        == [("0012", "+44", 24.985)] * 2
    )


@pytest.mark.parametrize("kind", SCHEMAS)
def test_every_column_of_a_blank_template_is_recognised(world, kind):
    table = read_table(kind, download(world, "template", kind, "xlsx"))
    assert list(table.layout.positions) == [column.name for column in SCHEMAS[kind].columns]


def test_errors_in_another_unit_than_the_reference_are_taken_against_the_reading(world, register):
    columns = {
        "referenceValue": series("273 283", r"\kelvin"),
        "measuredValue": series("101 104", r"\ohm"),
        "measurementError": series("1 0", r"\ohm", "0.5"),
    }
    imported(world, "calibrations", certificate(result(*(quantity(*item) for item in columns.items()))))
    assert Calibration.objects.get().as_found.pct == pytest.approx(1.5)
