from django.urls import reverse
from playwright.sync_api import expect

from tests.measurements import builders as measured


def open_justifications(page_of, world, stream):
    page = page_of(world.editor)
    page.goto(reverse("statements:stream", args=[stream.installation_id, stream.pk]))
    return page


def answer(page, question, choice):
    page.get_by_role("group", name=question).get_by_label(choice, exact=True).check()


def test_the_cost_is_weighed_as_it_is_typed(world, page_of):
    works = world.add_installation("Example works", average_emissions_t=120_000, year=2024)
    page = open_justifications(page_of, world, measured.one_meter(world, works, pct=2.8))
    page.get_by_role("link", name="Justify").click()
    expect(page.get_by_label("Investment")).to_be_hidden()
    page.get_by_label("It would cost unreasonably much").check()
    page.get_by_label("Investment").fill("60 000")
    page.get_by_label("Economic life").fill("5")
    page.get_by_label("Average emissions").fill("120 000")
    conclusion = page.locator("#conclusion")
    expect(conclusion).to_contain_text("28 800 €")
    expect(conclusion).to_contain_text("it is no justification")
    page.get_by_label("Added running cost").fill("20 000")
    expect(conclusion).to_contain_text("so it is unreasonable")
    page.get_by_label("Explanation").fill("The pipe would have to be rebuilt.")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("heading", name="Nothing here prevents submission")).to_be_visible()
    expect(page.locator("#tier")).to_contain_text("32 000 €")


def test_a_suppliers_analyses_lead_to_a_justification(world, page_of):
    works = world.add_installation("Example works", average_emissions_t=120_000)
    page = open_justifications(page_of, world, measured.one_meter(world, works))
    page.get_by_role("link", name="Calculation factors from the supplier").click()
    expect(page.get_by_label("Default values")).to_be_hidden()
    answer(page, "suitable sampling plan", "No")
    page.get_by_label("Default values").check()
    expect(page.locator("#conclusion")).to_contain_text("only with a justification")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#default-factors")).to_contain_text("Needed")


def test_pasted_analyses_give_the_frequency(world, page_of):
    page = open_justifications(page_of, world, measured.one_meter(world))
    page.get_by_role("link", name="One-third rule for analyses").click()
    page.get_by_label("Calculation factor", exact=True).select_option("ncv")
    page.get_by_label("Fuel or material").select_option("natural-gas")
    analyses = page.get_by_label("Past analyses", exact=True)
    analyses.fill("25\n26\nn/a")
    expect(page.locator("#conclusion")).to_contain_text("Line 3: “n/a” is not a number.")
    # 7.853 % for one analysis against a third of 5 %: 22.2, so 23.
    analyses.fill("25\n26,0\n24.0\n25\t25")
    expect(page.locator("#conclusion tr.marked td")).to_have_text("23")
