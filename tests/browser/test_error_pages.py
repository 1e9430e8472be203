"""The error pages that no link leads to, each reached by its real cause."""

import pytest
from django.urls import reverse

from tests.browser.accessibility import Inspector


def too_many_fields(page, settings, monkeypatch):
    settings.DATA_UPLOAD_MAX_NUMBER_FIELDS = 1
    return page.goto(reverse("account_login") + "?a=1&b=2")


def ask_for_a_new_password(page, *, with_cookies=True):
    page.goto(reverse("account_reset_password"))
    page.locator("[name=email]").fill("nobody@example.org")
    if not with_cookies:
        page.context.clear_cookies()
    with page.expect_navigation() as navigation:
        page.locator("[name=email]").press("Enter")
    return navigation.value


def expired_form(page, settings, monkeypatch):
    return ask_for_a_new_password(page, with_cookies=False)


def too_many_attempts(page, settings, monkeypatch):
    settings.ACCOUNT_RATE_LIMITS = {"reset_password": "1/m/ip"}
    ask_for_a_new_password(page)
    return ask_for_a_new_password(page)


def fault_on_the_server(page, settings, monkeypatch):
    monkeypatch.setattr("allauth.account.views.LoginView.get_context_data", lambda self: 1 / 0)
    return page.goto(reverse("account_login"))


@pytest.mark.parametrize(
    ("cause", "status", "heading"),
    [
        (too_many_fields, 400, "Request not understood"),
        (expired_form, 403, "The form has expired"),
        (too_many_attempts, 429, "Too many attempts"),
        (fault_on_the_server, 500, "Something went wrong"),
    ],
)
def test_it_passes_axe_and_leads_on(
    world, browser, live_server, settings, monkeypatch, cause, status, heading
):
    settings.SITE_URL = live_server.url
    # Not `new_page`, which takes any answer of 500 for a failure.
    with browser.new_context(base_url=live_server.url) as context:
        page, faults = context.new_page(), []
        inspector = Inspector(page, faults)
        assert cause(page, settings, monkeypatch).status == status
        assert page.locator("h1").inner_text() == heading
        inspector.inspect(heading)
        assert faults == []
        assert page.locator("main a").count()
