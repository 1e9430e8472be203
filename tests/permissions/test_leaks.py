"""Each role follows every link that it is shown, and meets no word that is not meant for it."""

import io
import zipfile
from types import SimpleNamespace

import pytest
from django.urls import reverse

from apps.accounts.models import Membership
from apps.assessments.actions import freeze
from apps.assessments.models import VersionStatus
from apps.installations.actions import revoke_engagement
from apps.monitoring import actions as monitoring
from apps.notices.models import Email
from apps.reviews.actions import deciding, reviewing
from apps.reviews.models import Outcome
from tests.assessments.builders import calculated
from tests.deliveries.builders import add_delivery
from tests.instruments.builders import add_instrument
from tests.measurements.builders import one_meter
from tests.monitoring.builders import calibrate, run_checks, signed_check
from tests.permissions.markup import Markup
from tests.reports.builders import card_of, fetch, pages_of
from tests.reviews.builders import (
    approve,
    change,
    officer_who_also_operates,
    require_second_officer,
    section,
    submitted,
)
from tests.world import client_of

LIVE, FINALISED, INTERNAL, UNASKED = "Zzlive", "Zzfinalised", "Zzinternal", "Zzunasked"
SUBMITTED, FOREIGN = "Zzsubmitted", "Unrelated kiln"
ALL_OURS = {LIVE, FINALISED, INTERNAL, UNASKED, SUBMITTED}


@pytest.fixture
def site(world):
    """Version 1 is approved, 2 finalised, and 3 awaits a second officer. The draft has moved on."""
    editor, installation = world.editor, world.installation
    change(installation, editor, average_emissions_t=20_000)
    meter = add_instrument(world, basis="calibration", name=SUBMITTED)
    stream = one_meter(world, name=SUBMITTED, instrument=meter)
    first = submitted(world, way=VersionStatus.SUBMITTED)
    approve(first, world.officer)
    run_checks()
    signed_check(world, note=UNASKED)

    change(stream, editor, description=FINALISED)
    letter = world.attach(stream, name=f"{FINALISED}.pdf")
    calculated(world)
    freeze(installation=installation, by=editor, way=VersionStatus.FINALISED, note=FINALISED)
    change(stream, editor, description="")
    change(letter, editor, withdrawn_at=letter.created_at)

    require_second_officer(world)
    third = submitted(world, way=VersionStatus.SUBMITTED)
    reviewing.add_note(item=section(third), text=INTERNAL, by=world.officer)
    deciding.decide(review=third, outcome=Outcome.RETURNED, by=world.officer, reason=INTERNAL)

    nonconformity = calibrate(world, meter, 5).nonconformity
    nonconformity.corrective_action = "Replace it."
    monitoring.save_nonconformity(nonconformity=nonconformity, by=editor)
    monitoring.send_notification(nonconformity=nonconformity, by=editor)

    change(installation, editor, name=LIVE, permit_number=LIVE, address=LIVE)
    change(meter, editor, name=LIVE)
    change(stream, editor, name=LIVE)
    add_delivery(world, supplier=LIVE, stream=stream)
    calculated(world)
    return SimpleNamespace(versions=[first.version, third.version])


def text_of(content):
    if content.startswith(b"%PDF-1.7"):
        return " ".join(pages_of(content))
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return " ".join(f"{name} {text_of(archive.read(name))}" for name in archive.namelist())
    return content.decode(errors="replace")


def crawl(client, starts=()):
    """The text behind every link, by address."""
    pending, seen = [reverse("home"), reverse("notices:list"), *starts], {}
    while pending:
        url = pending.pop().partition("#")[0]
        if url in seen or url.startswith(("/static/", "/accounts/", "/api/")) or "next=" in url:
            continue
        response = client.get(url)
        seen[url] = text_of(response.getvalue())
        pending += [response.url] if response.status_code == 302 else Markup(seen[url]).links
    return seen


def read_by(user, starts=()):
    mails = {f"e-mail {mail.pk}": mail.subject + mail.body for mail in Email.objects.filter(recipient=user)}
    return crawl(client_of(user), starts) | mails


def places_of(words, texts):
    return {(word, place) for word in words for place, text in texts.items() if word in text}


def test_an_authority_meets_only_what_was_sent(world, site):
    texts = read_by(world.authority_admin)
    texts["package"] = text_of(fetch(world.officer, card_of(site.versions[1]), "package"))
    assert {word for word, _ in places_of(ALL_OURS, texts)} >= {SUBMITTED, INTERNAL}
    assert places_of({LIVE, FINALISED, UNASKED, FOREIGN}, texts) == set()


def test_a_verifier_meets_nothing_internal_and_nothing_once_revoked(world, site):
    texts = read_by(world.verifier)
    pages = list(texts)
    texts["package"] = text_of(fetch(world.verifier, card_of(site.versions[1]), "package"))
    assert {word for word, _ in places_of(ALL_OURS, texts)} == ALL_OURS - {INTERNAL}
    assert places_of({FOREIGN}, texts) == set()

    revoke_engagement(engagement=world.engagement, by=world.editor)
    assert places_of(ALL_OURS, read_by(world.verifier, pages)) == set()


def test_an_officer_who_also_operates_meets_nothing_internal(world, site):
    consultant = officer_who_also_operates(world)
    Membership.objects.filter(user=consultant, organisation=world.authority).update(role="admin")
    authoritys = [reverse("reviews:queue"), reverse("accounts:history", args=[world.authority.pk])]
    texts = read_by(consultant, authoritys)
    assert places_of({LIVE}, texts)
    assert places_of({INTERNAL, FOREIGN}, texts) == set()

    Membership.objects.filter(user=consultant, organisation=world.operator).update(is_active=False)
    assert places_of({LIVE, FINALISED, UNASKED}, crawl(client_of(consultant), texts)) == set()


def test_strangers_and_former_members_meet_nothing(world, site):
    pages = [url for url in read_by(world.officer) if url.startswith("/")]
    former = client_of(world.viewer)
    world.viewer.memberships.update(is_active=False)
    for client in (former, *map(client_of, (world.foreign_admin, world.foreign_officer, world.site_admin))):
        assert places_of(ALL_OURS, crawl(client, pages)) == set()
