"""Return, amendment, comparison, and approval by two officers."""

from playwright.sync_api import expect

from tests.measurements.builders import one_meter
from tests.reviews.builders import require_second_officer, submitted
from tests.statements.builders import justify


def press(scope, name):
    scope.get_by_role("button", name=name).click()


def write(scope, summary, label, text):
    """Opens one of a section's forms, and sends it."""
    form = scope.locator("details").filter(has=scope.page.locator("summary", has_text=summary)).last
    if form.get_attribute("open") is None:
        form.locator("summary").click()
    form.get_by_label(label).fill(text)
    form.get_by_role("button").click()


def open_from_queue(page):
    page.goto("/")
    page.get_by_role("link", name="Example boiler house").click()


def test_return_amendment_comparison_and_approval_by_two_officers(world, page_of):
    require_second_officer(world)
    one_meter(world, name="Boiler gas")
    flare = one_meter(world, name="Flare gas", pct=6)
    justify(flare, world.editor)
    review = submitted(world)
    first, second, operator = (page_of(user) for user in (world.officer, world.authority_admin, world.editor))

    expect(first.get_by_role("row", name="Example boiler house")).to_contain_text("Tier missed")
    press(first, "Take")
    open_from_queue(first)
    press(first, "Accept 2 unflagged sections")
    disputed = first.locator("#stream-flare-gas")
    write(disputed, "Internal note", "Only the authority reads this", "They said the same last year.")
    write(disputed, "Ask for a change", "What must change", "Say why no other place for a meter serves.")
    expect(first.get_by_label("Return for amendment")).to_be_checked()
    first.get_by_label("Reason", exact=True).fill("The justification is too thin.")
    press(first, "Propose decision")
    expect(first.locator("#decision")).to_contain_text("Awaiting a second officer")

    operator.goto(review.get_absolute_url())
    expect(operator.locator("#decision")).to_contain_text("has not decided yet")
    open_from_queue(second)
    press(second, "Agree and decide")
    expect(second.locator("#decision")).to_contain_text("is returned")

    operator.reload()
    expect(operator.locator("#decision")).to_contain_text("The justification is too thin.")
    expect(operator.locator("main")).not_to_contain_text("They said the same")
    write(operator.locator("#stream-flare-gas"), "Comment", "Your comment", "We surveyed the whole line.")
    operator.goto(f"/installations/{world.installation.pk}/streams/{flare.pk}/justifications/tier/")
    operator.locator("[name=explanation]").fill("A survey found no straight length on the whole line.")
    press(operator, "Save")
    operator.goto(review.get_absolute_url())
    operator.get_by_role("link", name="Revise as a new version").click()
    press(operator, "Submit")
    expect(operator.get_by_role("heading", level=1)).to_contain_text("Version 2")

    open_from_queue(first)
    first.get_by_role("link", name="Changes").click()
    changed = first.get_by_role("row", name="Explanation")
    expect(changed).to_contain_text("The pipe has no straight length")
    expect(changed).to_contain_text("A survey found no straight length")
    first.get_by_role("link", name="Review", exact=True).click()
    expect(first.locator("#stream-boiler-gas")).to_contain_text(
        "Unchanged since it was accepted in version 1"
    )
    expect(disputed).to_contain_text("We surveyed the whole line.")
    press(disputed, "Accept claim")
    press(disputed, "Accept section")
    expect(first.get_by_label("Approve")).to_be_checked()
    first.get_by_label("Date of effect").fill("2026-01-01")
    first.get_by_label("Conditions").fill("Survey the line again at the next shutdown.")
    press(first, "Propose decision")
    expect(first.locator("#decision")).to_contain_text("Awaiting a second officer")
    expect(first.get_by_role("button", name="Agree and decide")).to_have_count(0)
    open_from_queue(second)
    press(second, "Agree and decide")
    expect(second.locator("#decision")).to_contain_text("Example officer and Example authority admin")

    operator.reload()
    expect(operator.get_by_role("heading", level=1)).to_contain_text("Approved")
    expect(operator.locator("main")).to_contain_text("Survey the line again at the next shutdown.")
