from playwright.sync_api import expect

from tests.assessments.builders import frozen, ready_draft
from tests.measurements.builders import example_7

ACT = "Example Metrology Act"


def test_links_and_the_address_open_a_fold(world, page_of):
    example_7(world)
    page, url = page_of(world.editor), ready_draft(world).url
    page.goto(url)
    page.locator("#tiers").get_by_role("link", name="Gasoil").click()
    page.locator("#stream-gasoil a[href='#instrument-truck-meters']").first.click()
    expect(page.locator("#instrument-truck-meters").get_by_text(ACT)).to_be_visible()
    expect(page.locator("#instrument-truck-meters > summary")).to_be_in_viewport()

    page.goto(f"{frozen(world).get_absolute_url()}#instrument-truck-meters")
    expect(page.locator("#instrument-truck-meters").get_by_text(ACT)).to_be_visible()
    page.get_by_role("button", name="Open all").click()
    expect(page.locator("#instruments > details[open] > .verdict")).to_have_count(3)


def test_a_fold_that_failed_to_load_says_so_and_tries_again(world, page_of):
    page = page_of(world.editor)
    page.goto(frozen(world).get_absolute_url())
    summary = page.locator("#instruments summary")
    page.route("**/sections/**", lambda route: route.fulfill(status=404), times=1)
    summary.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("could not be updated")
    summary.press("Enter")
    summary.press("Enter")
    expect(page.get_by_text(ACT)).to_be_visible()
    expect(summary).to_be_focused()
