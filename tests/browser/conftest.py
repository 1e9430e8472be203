import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.tools import program
from tests.world import PASSWORD, World

PATIENCE_MS = 30_000


@pytest.fixture(scope="module")
def browser():
    chromium = os.environ.get("CHROMIUM") or program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=PATIENCE_MS)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright runs an event loop in this thread, which makes Django refuse queries.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking", "--disable-component-update"]
        )


@pytest.fixture
def world(transactional_db):
    return World()


@pytest.fixture
def new_page(browser, live_server, settings):
    """Opens a page with a session of its own. A script error or a policy violation fails the test."""
    settings.SITE_URL = live_server.url
    contexts, faults = [], []

    def open_page(width=1360, **options):
        context = browser.new_context(
            base_url=live_server.url, viewport={"width": width, "height": 900}, **options
        )
        context.set_default_timeout(PATIENCE_MS)
        contexts.append(context)
        page = context.new_page()
        page.on("dialog", lambda dialog: dialog.accept())
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("response", lambda response: response.status >= 500 and faults.append(response.url))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def page_of(new_page):
    def sign_in(user, password=PASSWORD, **options):
        page = new_page(**options)
        page.goto("/accounts/login/")
        page.locator("[name=login]").fill(getattr(user, "email", user))
        page.locator("[name=password]").fill(password)
        page.locator("[name=password]").press("Enter")
        page.wait_for_url(lambda url: "/accounts/login/" not in url)
        return page

    return sign_in
