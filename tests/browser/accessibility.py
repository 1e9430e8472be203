"""What is checked on every page."""

from pathlib import Path

import axe_playwright_python

AXE = Path(axe_playwright_python.__file__).with_name("axe.min.js")
RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "best-practice"]
DESKTOP, PHONE = {"width": 1360, "height": 900}, {"width": 390, "height": 844}
# Only these can differ on a phone, where the same markup is laid out anew.
PHONE_RULES = ["scrollable-region-focusable"]

_AXE_FAULTS = """async (runOnly) => {
    const { violations } = await axe.run({ runOnly, resultTypes: ["violations"] });
    return violations.map((rule) => `${rule.id}: ${rule.nodes[0].html.slice(0, 160)}`);
}"""
_CHARTS_WITHOUT_TABLE = """() => [...document.querySelectorAll("svg.chart")]
    .filter((chart) => {
        const card = chart.closest(".card");
        return !card?.querySelector("table") && !card?.nextElementSibling?.querySelector("table");
    })
    .map((chart) => `chart without a table: ${chart.ariaLabel}`)"""
_IS_SETTLED = """() => !document.querySelector(
    '.htmx-request:not([hx-trigger^="every"]), .htmx-settling, #reference:not(:has(.opblock))'
)"""
_OPEN_FOLDS = """() => {
    document.querySelectorAll("main details").forEach((fold) => { fold.open = true; });
    return !document.querySelector("[data-fold], .htmx-settling");
}"""
_SUBMIT_EMPTIED = """(form) => {
    for (const control of form.querySelectorAll("input:not([type=hidden]), select, textarea")) {
        if (control.matches("[type=radio], [type=checkbox]")) control.checked = false;
        else control.value = control.matches(".number") ? "many" : "";
    }
    form.requestSubmit(form.querySelector("button.primary"));
}"""
FORM = "main form[method=post]:not([data-confirm]):has(.field):has(button.primary)"


class Inspector:
    def __init__(self, page, faults):
        self.page, self.faults = page, faults
        page.add_init_script(path=AXE)

    def inspect(self, name):
        page = self.page
        page.wait_for_function(_IS_SETTLED)
        page.wait_for_function(_OPEN_FOLDS)
        found = page.evaluate(_AXE_FAULTS, RULES) + page.evaluate(_CHARTS_WITHOUT_TABLE)
        page.set_viewport_size(PHONE)
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        found += page.evaluate(_AXE_FAULTS, PHONE_RULES)
        if excess := page.evaluate("document.documentElement.scrollWidth - innerWidth"):
            found.append(f"scrolls sideways by {excess} px")
        page.set_viewport_size(DESKTOP)
        self.faults.extend(f"{name}: {fault}" for fault in found)

    def inspect_refusal(self, name):
        """Sends the page's main form emptied, with words for numbers. Says whether it was refused."""
        form = self.page.locator(FORM).first
        if not form.is_visible() or (form.get_attribute("hx-post") and form.get_attribute("id") != "editor"):
            return False
        with self.page.expect_navigation():
            form.evaluate(_SUBMIT_EMPTIED)
        is_refused = self.page.locator("[data-errors], .errorlist li").count() > 0
        if is_refused:
            self.inspect(f"{name}, refused")
        return is_refused
