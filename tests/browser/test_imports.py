from playwright.sync_api import expect

from tests.world import PDF

PASTED = """When\tSupplier\tMeter\tAmount
14.1.2026\tExample Oil\tFM-1\t24,980
3.2.2026\tExample Oil\tFM-2\t25,110
"""


def test_pasted_deliveries_are_matched_asked_about_imported_and_covered_by_a_contract(world, page_of):
    world.add_stream("Gasoil")
    page = page_of(world.editor)
    page.goto(f"/installations/{world.installation.pk}/deliveries/")
    page.get_by_role("link", name="Import a spreadsheet").click()
    page.get_by_label("Or paste cells").fill(PASTED)
    page.get_by_role("button", name="Preview").click()

    page.get_by_label("Date", exact=True).select_option(label="A: When")
    page.get_by_role("button", name="Check again").click()
    page.get_by_label("The comma: this number is 24.9800").check()
    page.get_by_role("button", name="Continue").click()
    page.get_by_label("In which unit").select_option("t")
    page.get_by_role("button", name="Continue").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_role("link", name="Go to the list").click()
    expect(page.get_by_text("50.09 t in 2 deliveries")).to_be_visible()

    page.get_by_role("link", name="See what to ask the suppliers for").click()
    page.get_by_role("link", name="Add evidence FM-1").click()
    page.get_by_label("Contract with an accuracy class").check()
    page.get_by_label("Valid from").fill("2026-01-01")
    page.get_by_label("Valid until").fill("2026-12-31")
    page.get_by_label("Maximum permissible error").fill("1,0")
    page.get_by_label("Yes").check()
    contract = {"name": "contract.pdf", "mimeType": "application/pdf", "buffer": PDF}
    page.get_by_label("Copy of the document").set_input_files(contract)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("No evidence is missing for the deliveries in the log.")).to_be_visible()
    page.get_by_role("link", name="Example Oil").click()
    expect(page.get_by_text("Covers every delivery")).to_have_count(2)
