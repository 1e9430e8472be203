from playwright.sync_api import expect

from apps.accounts.actions.joining import setup_link
from tests.accounts.builders import one_time_code
from tests.world import PASSWORD


def create_account(page, name):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Repeat the password").fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()


def test_from_an_empty_site_to_an_operator_with_two_step_sign_in(transactional_db, new_page, page_of):
    administrator = new_page()
    administrator.goto(setup_link())
    administrator.get_by_label("E-mail address").fill("first@example.org")
    create_account(administrator, "Example administrator")
    administrator.get_by_role("link", name="Add an organisation").click()
    administrator.get_by_label("Name").fill("Example Heat")
    administrator.get_by_label("Operator:").check()
    administrator.get_by_role("button", name="Create").click()
    administrator.get_by_label("E-mail address").fill("engineer@example.org")
    administrator.get_by_role("button", name="Invite").click()

    phone = new_page(width=390)
    phone.goto(administrator.locator("#invitation-link").inner_text())
    create_account(phone, "Example engineer")
    expect(phone.get_by_text("You have joined Example Heat.")).to_be_visible()
    phone.get_by_role("link", name="Organisation", exact=True).click()
    phone.get_by_role("link", name="Settings").click()
    phone.get_by_label("Everyone needs two-step sign-in").check()
    phone.get_by_role("button", name="Save").click()
    phone.get_by_label("Password").fill(PASSWORD)
    phone.get_by_role("button", name="Continue").click()
    phone.get_by_label("Authenticator code").fill(one_time_code(phone.locator("#secret").inner_text()))
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    phone.get_by_role("button", name="Turn on").click()
    recovery_code = phone.locator(".recovery-codes li").first.inner_text()

    desk = page_of("engineer@example.org")
    desk.get_by_label("Code").fill(recovery_code)
    desk.get_by_role("button", name="Sign in").click()
    desk.get_by_role("link", name="Organisation", exact=True).click()
    desk.get_by_role("link", name="History").click()
    desk.get_by_text("Details").first.click()
    expect(desk.get_by_role("row", name="Everyone needs two-step sign-in No Yes")).to_be_visible()
    desk.locator(".account-menu summary").click()
    desk.keyboard.press("Escape")
    expect(desk.get_by_role("link", name="Sign out")).to_be_hidden()
    desk.keyboard.press("Enter")
    desk.get_by_role("link", name="Sign out").click()
    desk.get_by_role("button", name="Sign out").click()
    expect(desk.get_by_role("heading", name="Sign in")).to_be_visible()
