import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connections
from django.urls import reverse

from apps.accounts.actions.organisations import change_membership, change_organisation
from apps.accounts.actions.people import change_profile, change_standing
from apps.accounts.models import Membership, Organisation, site_admins
from apps.audit.models import Event
from apps.core.errors import Refused
from tests.accounts.builders import is_signed_in, sign_in
from tests.world import client_of, make_user


def change(user, by, **values):
    membership = user.memberships.get()
    vars(membership).update(values)
    change_membership(membership=membership, by=by)


def deactivate(user, by):
    change_standing(user=user, is_active=False, is_site_admin=False, by=by)


def test_the_administrator_creates_organisations_and_sees_no_installation(world):
    client, url = client_of(world.site_admin), reverse("accounts:organisation_add")
    assert "has that name" in client.post(url, {"name": "example authority", "kind": "authority"}).text
    client.post(url, {"name": "Example Agency", "kind": "authority"})
    assert not Organisation.objects.get(name="Example Agency").memberships.exists()
    client.post(url, {"name": "Example Mill", "kind": "operator", "join": "on"})
    assert Organisation.objects.get(name="Example Mill").admins().get().user == world.site_admin
    assert client.get(world.installation.get_absolute_url()).status_code == 404
    assert (
        world.installation.name not in client.get(reverse("accounts:history", args=[world.operator.pk])).text
    )


def test_an_authority_sets_its_rules_but_not_its_name(world):
    entered = {"name": "Another Authority", "requires_second_officer": "on"}
    client_of(world.authority_admin).post(reverse("accounts:settings", args=[world.authority.pk]), entered)
    world.authority.refresh_from_db()
    assert (world.authority.name, world.authority.requires_second_officer) == ("Example Authority", True)
    assert Event.objects.get(chain=world.authority.pk).after == {"requires_second_officer": True}
    world.authority.name = "Another Authority"
    with pytest.raises(PermissionDenied):
        change_organisation(organisation=world.authority, by=world.authority_admin)
    world.operator.kind = "authority"
    with pytest.raises(PermissionDenied):
        change_organisation(organisation=world.operator, by=world.admin)


def test_a_deactivated_member_loses_access_at_once(world):
    editor = client_of(world.editor)
    url = reverse("accounts:member", args=[world.operator.pk, world.editor.memberships.get().pk])
    client_of(world.admin).post(url, {"role": "editor"})
    assert editor.get(world.installation.get_absolute_url()).status_code == 404
    assert "You belong to no organisation" in editor.get("/").text


def test_a_member_is_not_reached_through_another_organisation(world):
    url = reverse("accounts:member", args=[world.foreign_operator.pk, world.editor.memberships.get().pk])
    assert client_of(world.foreign_admin).post(url, {"role": "viewer"}).status_code == 404


def test_a_deactivated_person_is_out_and_their_history_stays(world):
    editor = client_of(world.editor)
    client_of(world.site_admin).post(reverse("accounts:person", args=[world.editor.pk]))
    change_profile(by=world.editor, name="Example renamed", language="")
    assert not is_signed_in(editor)
    assert sign_in(world.editor.email)[1].url == reverse("account_inactive")
    assert Event.objects.filter(actor=world.editor, chain=world.installation.pk).exists()


def test_the_last_admin_stays(world):
    for attempt in (
        lambda: change(world.admin, world.admin, role="editor"),
        lambda: change(world.admin, world.site_admin, is_active=False),
        lambda: deactivate(world.admin, world.site_admin),
    ):
        with pytest.raises(Refused, match="last admin of Example Heat"):
            attempt()
    with pytest.raises(Refused, match="needs an administrator"):
        deactivate(world.site_admin, world.site_admin)


def winners(*attempts):
    start = threading.Barrier(len(attempts))

    def wins(attempt):
        start.wait()
        try:
            attempt()
        except Refused:
            return False
        finally:
            connections.close_all()
        return True

    with ThreadPoolExecutor(len(attempts)) as pool:
        return sum(pool.map(wins, attempts))


def test_of_two_admins_leaving_at_once_one_stays(transactional_db, world):
    change(world.editor, world.admin, role="admin")
    leaving = [
        lambda: change(world.admin, world.admin, is_active=False),
        lambda: deactivate(world.editor, world.site_admin),
    ]
    assert (winners(*leaving), world.operator.admins().count()) == (1, 1)
    second = make_user("second", is_site_admin=True)
    leaving = [lambda: deactivate(second, second), lambda: deactivate(world.site_admin, world.site_admin)]
    assert (winners(*leaving), site_admins().count()) == (1, 1)


def test_switching_changes_the_menu(world):
    Membership.objects.create(user=world.editor, organisation=world.authority, role="officer")
    client, link = client_of(world.editor), f'href="{reverse("installations:list")}"'
    assert link in client.get(reverse("accounts:profile")).text
    client.post(reverse("accounts:switch", args=[world.authority.pk]))
    assert link not in client.get(reverse("accounts:profile")).text


def test_a_chosen_language_goes_before_the_browsers(world, settings):
    settings.LANGUAGES = [("en", "English"), ("fi", "Finnish"), ("pl", "Polish")]
    client, url = client_of(world.editor), reverse("accounts:profile")
    assert '<html lang="pl">' in client.get(url, headers={"Accept-Language": "pl"}).text
    world.editor.refresh_from_db()
    assert world.editor.mail_language == "pl"
    client.post(url, {"name": "Example editor", "language": "fi"})
    assert '<html lang="fi">' in client.get(url, headers={"Accept-Language": "pl"}).text
