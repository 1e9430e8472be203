from playwright.sync_api import expect

from tests.instruments.builders import bare_instrument, in_days
from tests.measurements.builders import one_meter
from tests.world import PDF

FILE = {"name": "certificate.pdf", "mimeType": "application/pdf", "buffer": PDF}


def answer(page, question, reply):
    page.get_by_role("group", name=question).last.get_by_label(reply, exact=True).check()


def add(page, world, tag, kind, medium=None):
    page.goto(f"/installations/{world.installation.pk}/instruments/")
    page.get_by_role("link", name="Add instrument").click()
    page.get_by_label("Tag").fill(tag)
    page.get_by_label("Type").select_option(label=kind)
    if medium:
        page.get_by_label("Medium").select_option(label=medium)
    page.get_by_role("button", name="Add and continue").click()


def test_a_verified_gas_meter_takes_two_pages(world, page_of):
    page = page_of(world.editor)
    add(page, world, "FT-102", "Turbine meter", "Gas")
    answer(page, "officially verified", "Yes")
    expect(page.get_by_text("Can it be calibrated?")).to_be_hidden()
    page.get_by_label("Accuracy class").select_option("gas-1.0-high")
    page.get_by_label("National rule that sets").fill("Example Metrology Act, section 4")
    page.get_by_label("I have checked this limit").check()
    page.get_by_label("Verification valid until").fill(str(in_days(400)))
    page.get_by_label("Certificate of legal verification").set_input_files(FILE)
    page.get_by_role("button", name="Save and use the simplest route").click()
    expect(page.get_by_role("heading", name="Route CO-1")).to_contain_text("Ready")
    expect(page.locator(".headline")).to_contain_text("±2 %")


def test_a_level_gauge_takes_two_pages_on_a_phone(world, page_of):
    page = page_of(world.editor, width=390)
    add(page, world, "LT-7", "Level gauge")
    answer(page, "officially verified", "No")
    answer(page, "Can it be calibrated", "Yes")
    answer(page, "Does the maker state", "No")
    answer(page, "overall uncertainty", "Yes")
    page.locator("[name=overall_pct]").fill("2,5")
    page.get_by_label("Evidence for the full assessment").set_input_files(FILE)
    page.get_by_role("button", name="Save and use the simplest route").click()
    expect(page.get_by_role("heading", name="Route CO-3")).to_contain_text("Ready")
    expect(page.locator(".headline")).to_contain_text("±2.5 %")
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_sampling_method_is_asked_only_for_its_figure(world, page_of):
    page = page_of(world.editor)
    add(page, world, "Density", "Sampling or survey method")
    answer(page, "overall uncertainty", "Yes")
    expect(page.get_by_text("officially verified")).to_be_hidden()
    page.locator("[name=overall_pct]").fill("3")
    page.get_by_role("button", name="Save and use the simplest route").click()
    expect(page.get_by_role("heading", name="Route CO-3")).to_contain_text("Evidence missing")
    expect(page.locator(".headline")).to_contain_text("±3 %")


def test_a_calibration_and_the_four_steps_open_a_route(world, page_of):
    instrument = bare_instrument(world, kind="other", medium="", unit="m3/h", legal_control=False)
    one_meter(world, instrument=instrument)
    page = page_of(world.editor)
    page.goto(instrument.get_absolute_url() + "routes/")
    page.get_by_role("link", name="No calibration is recorded").click()
    page.get_by_label("Date", exact=True).fill(str(in_days(-5)))
    for number, values in enumerate([("200", "200,7", "0,25"), ("1 000", "1004.1", "0.2")], start=1):
        for column, value in zip(("Reference value", "Reading as found", "Expanded"), values, strict=True):
            page.get_by_label(f"Point {number}: {column}").fill(value)
    page.get_by_label("Accredited to").check()
    page.get_by_role("button", name="Save").click()
    card = page.locator("section", has=page.get_by_role("heading", name="Calibration result"))
    expect(card).to_contain_text("±1.22 %")
    expect(card).to_contain_text("Not admissible")

    card.get_by_role("link", name="The check-list is not complete").click()
    page.get_by_label("The maker’s specification").check()
    for name, value in {
        "range_min": "50",
        "range_max": "1600",
        "used_min": "200",
        "used_max": "1000",
    }.items():
        page.locator(f"[name={name}]").fill(value)
    for column, value in {
        "Specified from": "-10",
        "Specified to": "40",
        "Used from": "5",
        "Used to": "45",
    }.items():
        page.get_by_label(f"Temperature of the surroundings: {column}").fill(value)
    for box in page.get_by_label("Yes", exact=True).all():
        box.check()
    page.get_by_label("Months between calibrations").fill("12")
    page.get_by_label("Written quality procedure").fill("QP-7")
    page.get_by_role("button", name="Save and compare").click()
    expect(page.get_by_role("row", name="Temperature of the surroundings")).to_contain_text("Not met")
    page.get_by_label("Temperature of the surroundings: Used to").fill("30")
    page.get_by_role("button", name="Save and compare").click()
    page.get_by_role("link", name="Compare the routes").click()
    expect(card).to_contain_text("Tier 4")
    expect(card).to_contain_text("Recommended")
    card.get_by_role("button", name="Use this route").click()
    expect(page.get_by_role("status").first).to_contain_text("now follows route CO-2b")
