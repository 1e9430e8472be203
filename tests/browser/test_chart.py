import pytest
from django.template.loader import render_to_string

from apps.measurements.working.budget import budget_of


@pytest.mark.parametrize(
    "name",
    [
        "Main gas meter at the northern boundary of the site",
        "WEIGHBRIDGE WB-3 MAMMOTH, WEST GATEWAY",
        "ВИМІРЮВАЛЬНИЙ КОМПЛЕКС ШАФОВИЙ ЖШ-10",
        "Шафовий вимірювальний комплекс щодобового обліку",
        "Щ" * 40,
    ],
)
def test_a_long_label_keeps_clear_of_its_share(browser, name):
    row = {"name": name, "members": [], "standard_uncertainty": 1, "share_pct": 88.8}
    budget = budget_of({"terms": [], "budget": [row], "quantity": 100})
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(render_to_string("measurements/frozen/chart.html", {"budget": budget}))
        label, share = (text.bounding_box() for text in page.locator("text").all())
    assert budget["bars"][0]["label"].startswith(name[:18])
    assert label["x"] + label["width"] < share["x"]
