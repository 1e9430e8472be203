"""Every page for every role passes axe and fits a phone, and partial updates serve a screen reader."""

from allauth.mfa.models import Authenticator
from django.conf import settings
from django.urls import reverse
from playwright.sync_api import expect

from apps.accounts.actions.joining import setup_link
from apps.accounts.models import Membership, User
from apps.demo.loading import load_demo
from apps.jobs.models import Job, JobStatus
from tests.assessments.builders import ready_draft
from tests.browser.accessibility import FORM, Inspector
from tests.browser.crawl import Crawl, just_signed_in, kind_of
from tests.measurements.builders import one_meter
from tests.permissions.test_matrix import ROWS
from tests.world import World, make_user

ROLES = ("admin", "viewer", "authority_admin", "verifier", "site_admin", "anonymous")


def open_as(page, user, url):
    page.context.clear_cookies()
    if user:
        cookie = just_signed_in(user).cookies[settings.SESSION_COOKIE_NAME]
        page.context.add_cookies([{"name": cookie.key, "value": cookie.value, "url": settings.SITE_URL}])
    return page.goto(url)


def people_of_the_demo():
    people = [User.objects.get(email=login["email"]) for login in load_demo()]
    for person in people:
        # The world's people need these addresses.
        person.email = f"demo-{person.email}"
        person.save()
    viewer = make_user("reader")
    organisation = people[0].memberships.get().organisation
    Membership.objects.create(user=viewer, organisation=organisation, role="viewer")
    return [*people, viewer]


def linked_pages(crawl, people):
    for user in people:
        for url in crawl.pages_of(user):
            yield user, url


def unlinked_pages(crawl, world):
    """The permission matrix has a row for every route, so no page escapes for want of a link."""
    for name, row in ROWS.items():
        if name in crawl.routes or not row.get or name.startswith("api:v1:"):
            continue
        # Each row expects a world in which no other row has built anything.
        Authenticator.objects.all().delete()
        world.installation = world.add_installation(f"Example for {name}")
        world.engagement = world.engage(world.verifying_body, days_left=30)
        vars(world).pop("stream", None)
        url = reverse(name, kwargs=row.arguments(world))
        for user in (getattr(world, role, None) for role in ROLES if role in row.get):
            if crawl.is_new_page(url, just_signed_in(user).get(url)):
                yield user, url


def error_pages(world):
    yield None, "/no-such-page/"
    yield world.editor, "/no-such-page/"
    yield world.viewer, reverse("installations:edit", args=[world.installation.pk])


def test_every_page(transactional_db, new_page):
    people = people_of_the_demo()
    # The world's people see the empty states.
    world = World()
    ready_draft(world, world.add_installation("Example with a draft"))
    people += [world.admin, world.officer, world.site_admin, None]
    crawl, page, faults, forms = Crawl(), new_page(), [], {}
    inspector = Inspector(page, faults)

    def inspect(pages):
        for user, url in pages:
            open_as(page, user, url)
            inspector.inspect(f"{kind_of(url)[0]} as {user}")
            if page.locator(FORM).count():
                forms.setdefault(kind_of(url), (user, url))

    inspect(linked_pages(crawl, people))
    inspect(unlinked_pages(crawl, world))
    inspect(error_pages(world))
    # Last, since a form that accepts being emptied changes the records.
    refused = set()
    for (route, *_variant), (user, url) in forms.items():
        open_as(page, user, url)
        if inspector.inspect_refusal(route):
            refused.add(route)

    assert not faults + crawl.dead_links, "\n".join(faults + crawl.dead_links)
    assert {"assessments:version", "reviews:review", "mfa_activate_totp"} <= crawl.routes
    assert {"installations:add", "measurements:edit", "account_login"} <= refused


def test_the_first_page_passes_until_it_is_spoilt(transactional_db, new_page):
    page, faults = new_page(), []
    inspector = Inspector(page, faults)
    page.goto(setup_link())
    inspector.inspect("setup")
    assert inspector.inspect_refusal("setup")
    assert faults == []

    page.locator("main").evaluate(
        """(main) => main.insertAdjacentHTML("beforeend",
            '<input><svg class="chart"></svg><canvas width="2000" height="1"></canvas>')"""
    )
    inspector.inspect("spoilt")
    for expected in ("label:", "chart without a table", "scrolls sideways"):
        assert any(expected in fault for fault in faults)


def test_focus_survives_a_job_and_its_end_is_announced(world, page_of):
    stream = one_meter(world)
    page = page_of(world.editor)
    page.goto(reverse("insights:monte_carlo", args=[world.installation.pk, stream.pk]))
    page.get_by_role("button", name="Run the check").click()
    expect(page.get_by_role("heading", name="Result")).to_be_visible()
    Job.objects.update(status=JobStatus.RUNNING, progress_pct=10)
    page.reload()
    tab = page.get_by_role("link", name="Improve")
    tab.focus()

    Job.objects.update(progress_pct=40)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "40")
    expect(tab).to_be_focused()

    Job.objects.update(status=JobStatus.DONE)
    expect(page.get_by_role("status").filter(has_text="Result")).to_have_count(1)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    expect(tab).to_be_focused()


def test_a_live_result_is_announced_and_leaves_the_focus_alone(world, page_of):
    page = page_of(world.editor)
    page.goto(one_meter(world).get_absolute_url())
    amount = page.get_by_label("Amount a year")
    amount.fill("4321")
    expect(page.get_by_role("status").filter(has_text="Expanded uncertainty")).to_contain_text("4 321")
    expect(amount).to_be_focused()
