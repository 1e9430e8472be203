from django.urls import reverse
from playwright.sync_api import expect

from tests.assessments.builders import in_force
from tests.instruments.builders import add_calibration, in_days
from tests.measurements.builders import example_8
from tests.monitoring.builders import approved_meter, this_year


def test_an_exceedance_is_notified_and_closed(world, page_of):
    meter = approved_meter(world)
    add_calibration(world, meter, 0.9, date=in_days(0))
    page = page_of(world.editor)
    page.goto(meter.get_absolute_url())
    expect(page.locator("#tier-check")).to_contain_text("Above the limit")

    page.goto("/")
    page.get_by_role("link", name="Notify the authority: FT-101").click()
    page.get_by_role("link", name="Describe the corrective action").click()
    page.get_by_label("Corrective action").fill("Replace the bearings.")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Send to Example Authority").click()
    expect(page.locator("h1")).to_contain_text("Notified, still open")
    page.get_by_role("link", name="Close the non-conformity").click()
    page.get_by_label("How it was put right").fill("New bearings fitted.")
    page.get_by_role("button", name="Close the non-conformity").click()
    expect(page.locator("h1")).to_contain_text("Closed")

    officer = page_of(world.officer)
    officer.goto(reverse("monitoring:notifications"))
    officer.get_by_role("link", name="Exceedance at calibration: FT-101").click()
    expect(officer.locator("main")).to_contain_text("uncertainty 1.8 %, against 1.5 %")
    expect(officer.locator("main")).to_contain_text("New bearings fitted.")


def test_a_yearly_check_is_signed_and_shown_on_request(world, page_of):
    example_8(world)
    in_force(world)
    page = page_of(world.editor)
    page.goto(world.installation.get_absolute_url())
    page.get_by_role("link", name="Yearly checks").click()
    page.get_by_role("link", name="Start the check").click()
    page.get_by_label("Sold: total for the year").fill("150 000")
    page.get_by_role("button", name="Calculate").click()
    # √((500 000 × 2 %)² + (150 000 × 5 %)²) / 350 000
    expect(page.get_by_role("row", name="Site gas")).to_contain_text("3.571 %")
    page.get_by_role("button", name="Sign off").click()
    expect(page.locator("main")).to_contain_text("The yearly check is signed off.")

    officer = page_of(world.officer)
    assert officer.goto(page.url).status == 404
    officer.goto(reverse("monitoring:request_check", args=[world.installation.pk]))
    officer.get_by_role("button", name="Ask for the check").click()
    officer.get_by_role("link", name=f"Yearly check {this_year()}").click()
    expect(officer.get_by_role("row", name="Site gas").first).to_contain_text("3.571 %")
