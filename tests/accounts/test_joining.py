import io
import time
from datetime import timedelta

import pytest
from django.core import mail
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.accounts.actions.invitations import invite
from apps.accounts.actions.organisations import change_membership
from apps.accounts.models import Invitation, Organisation, User
from apps.audit.models import Event
from apps.core.errors import Refused
from tests.accounts.builders import is_signed_in, link_in, new_account, sign_in
from tests.world import PASSWORD, client_of

NEW = "new@example.org"
OTHER_PASSWORD = "another long phrase"


def printed_link():
    out = io.StringIO()
    call_command("setup_link", stdout=out)
    return out.getvalue()


def links(organisation, by, email=NEW, role="admin"):
    """The link that the inviter is shown, and the one that is e-mailed."""
    return invite(organisation=organisation, email=email, role=role, by=by).link, link_in(
        mail.outbox[-1].body
    )


def test_the_setup_link_works_once(db, client, settings):
    link, spare = link_in(printed_link()), link_in(printed_link())
    assert link.startswith(f"{settings.SITE_URL}/setup/")
    assert client.get(link[:-3] + "/").status_code == 410
    assert "too short" in client.post(link, {**new_account("short"), "email": NEW}).text
    response = client.post(link, {**new_account(), "email": "New@Example.org"}, follow=True)
    assert response.redirect_chain[-1][0] == reverse("accounts:organisations")
    assert Client().post(spare, {**new_account(), "email": "second@example.org"}).status_code == 410
    assert list(User.objects.values_list("email", "is_site_admin")) == [(NEW, True)]
    assert printed_link() == ""


def test_the_first_account_may_bring_its_company(db, client):
    link, entries = link_in(printed_link()), {"email": NEW, "company": "Example Heat"}
    client.post(link, {**new_account("short"), **entries})
    assert not Organisation.objects.exists()
    assert client.post(link, {**new_account(), **entries}).url == reverse("installations:add")
    membership = User.objects.get().memberships.get()
    company = membership.organisation
    assert (company.name, company.kind, membership.role) == ("Example Heat", "operator", "admin")


def test_the_setup_link_expires(db, client, monkeypatch):
    link, later = link_in(printed_link()), time.time() + 25 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert client.get(link).status_code == 410


def test_examples_alone_get_no_setup_link(db):
    Organisation.objects.create(name="Example", kind="operator", is_example=True)
    assert printed_link() == ""


def test_an_invitation_is_shown_once_stored_hashed_and_used_once(world, client):
    admin, page = client_of(world.admin), world.operator.get_absolute_url()
    shown = link_in(admin.post(page, {"email": "New@Example.org", "role": "editor"}, follow=True).text)
    mailed = link_in(mail.outbox[-1].body)
    assert shown not in admin.get(page).text
    stored = str([*Invitation.objects.values(), *Event.objects.values(), admin.session.load()])
    assert shown.split("/")[-2] not in stored
    assert mailed.split("/")[-2] not in stored
    client.post(mailed, new_account())
    assert is_signed_in(client)
    assert world.operator.memberships.get(user__email=NEW).role == "editor"
    assert Client().get(shown).status_code == Client().get(mailed).status_code == 410
    verbs = Event.objects.filter(chain=world.operator.pk).order_by("position").values_list("verb", flat=True)
    assert list(verbs) == ["accounts.invited", "accounts.joined"]


def test_expired_replaced_and_withdrawn_links_are_dead(world, client):
    replaced, _ = links(world.operator, world.admin)
    withdrawn, _ = links(world.operator, world.admin)
    assert client.get(withdrawn).status_code == 200
    arguments = [world.operator.pk, Invitation.objects.usable().get().pk]
    client_of(world.admin).post(reverse("accounts:withdraw", args=arguments))
    assert [client.get(link).status_code for link in (replaced, withdrawn)] == [410, 410]
    expired, _ = links(world.operator, world.admin)
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.post(expired, new_account()).status_code == 410


def test_a_former_admins_links_are_dead(world, client):
    link, _ = links(world.operator, world.admin)
    for user, role in ((world.editor, "admin"), (world.admin, "viewer")):
        membership = user.memberships.get()
        membership.role = role
        change_membership(membership=membership, by=world.admin)
    assert client.get(link).status_code == 410


def test_the_role_must_fit_the_kind(world):
    for organisation, role in ((world.operator, "officer"), (world.verifying_body, "editor")):
        with pytest.raises(Refused, match="no such role"):
            links(organisation, world.site_admin, role=role)


def test_a_failing_mail_server_loses_no_invitation(world, settings):
    settings.EMAIL_BACKEND = "tests.notices.test_notices.RefusingServer"
    page = client_of(world.admin).post(
        world.operator.get_absolute_url(), {"email": NEW, "role": "viewer"}, follow=True
    )
    assert "No e-mail could be sent" in page.text
    assert Client().get(link_in(page.text)).status_code == 200


def test_a_link_takes_over_no_account(world, client):
    for link in links(world.foreign_operator, world.foreign_admin, world.editor.email):
        assert "Sign in to accept" in client.post(link, new_account(OTHER_PASSWORD)).text
        assert client_of(world.viewer).post(link).status_code == 409
    assert not is_signed_in(client)
    assert world.foreign_operator.memberships.count() == 1
    sign_in(world.editor.email)[0].post(link)
    assert world.editor.memberships.count() == 2


@pytest.fixture
def impostor(world):
    """An inviter who used the link that he was shown, and so holds an account with someone else's address."""
    client = Client()
    client.post(links(world.foreign_operator, world.foreign_admin)[0], new_account(OTHER_PASSWORD))
    assert is_signed_in(client)
    return client


def test_the_mailed_link_gets_its_owner_past_an_impostor(world, impostor, client):
    shown, mailed = links(world.operator, world.admin)
    assert impostor.get(world.installation.get_absolute_url()).status_code == 404
    client.post(shown, new_account())
    assert not is_signed_in(client)
    client.post(mailed, new_account())
    assert [m.organisation for m in User.objects.get(email=NEW).memberships.all()] == [world.operator]
    assert not is_signed_in(impostor)
    assert not is_signed_in(sign_in(NEW, OTHER_PASSWORD)[0])
    assert is_signed_in(sign_in(NEW, PASSWORD)[0])


def test_without_mail_the_administrator_frees_the_address(world, impostor, client):
    shown, _ = links(world.operator, world.admin)
    administrator = client_of(world.site_admin)
    assert administrator.post(reverse("accounts:release_address", args=[world.editor.pk])).status_code == 409
    administrator.post(reverse("accounts:release_address", args=[User.objects.get(email=NEW).pk]))
    client.post(shown, new_account())
    assert (is_signed_in(client), is_signed_in(impostor)) == (True, False)


def test_accepting_a_mailed_link_confirms_the_address(world, impostor):
    impostor.post(links(world.operator, world.admin)[1])
    assert User.objects.get(email=NEW).is_email_proven


@pytest.mark.parametrize("path", ["/accounts/signup/", "/accounts/email/", "/admin/"])
def test_no_other_way_in(db, client, path):
    assert client.get(path).status_code == 404
