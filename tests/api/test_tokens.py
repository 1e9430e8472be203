import hashlib
import re
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.api.models import Token
from apps.audit.models import Event
from tests.api.builders import ROOT, api_client, body_of, faults_of, url_of
from tests.world import PASSWORD, client_of

ME = ROOT + "me/"


def status_with(secret):
    return Client().get(ME, headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_stored_as_a_hash_and_revoked(world):
    browser, page = client_of(world.editor), reverse("api:tokens")
    made = browser.post(page, {"name": "Plant system", "days": 30})
    secret = re.search(r"tierproof_[\w-]{40,}", made.text)[0]
    token = Token.objects.get()
    assert "no-store" in made["Cache-Control"]
    assert token.secret_hash == hashlib.sha256(secret.encode()).hexdigest()
    assert (token.expires_at - timezone.now()).days == 29 and not token.read_only
    assert secret not in browser.get(page).text + str([*Token.objects.values(), *Event.objects.values()])
    assert status_with(secret) == 200
    assert Token.objects.get().used_date == timezone.localdate()

    assert "already have" in browser.post(page, {"name": "Plant system", "days": 30}).text
    browser.post(reverse("api:revoke_token", args=[token.pk]))
    assert status_with(secret) == 401
    events = Event.objects.filter(verb__startswith="api.", actor=world.editor).order_by("position")
    assert [event.verb for event in events] == ["api.token_made", "api.token_revoked"]


@pytest.mark.parametrize("secret", ["", "tierproof_wrong", "two words", "ü"])
def test_a_wrong_token_is_refused(db, secret):
    response = Client().get(ME, headers={"Authorization": f"Bearer {secret}"})
    assert faults_of(response, 401) == []
    assert response["WWW-Authenticate"] == "Bearer"


def expire(world):
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))


def deactivate(world):
    User.objects.filter(pk=world.editor.pk).update(is_active=False)


def change_password(world):
    new = "another long phrase"
    values = {"oldpassword": PASSWORD, "password1": new, "password2": new}
    client_of(world.editor).post(reverse("account_change_password"), values)


def require_second_factor(world):
    Organisation.objects.filter(pk=world.operator.pk).update(requires_second_factor=True)


@pytest.mark.parametrize("end", [expire, deactivate, change_password, require_second_factor])
def test_what_ends_a_token(world, end):
    client = api_client(world.editor)
    assert client.get(ME).status_code == 200
    end(world)
    assert body_of(client.get(ME), 401)["code"] == "unauthenticated"


def test_a_token_works_once_the_required_second_factor_is_set_up(world):
    client = api_client(world.editor)
    require_second_factor(world)
    Authenticator.objects.create(user=world.editor, type="totp", data={})
    assert client.get(ME).status_code == 200


def test_a_session_beside_the_token_counts_for_nothing(world):
    require_second_factor(world)
    client = api_client(world.foreign_admin)
    client.force_login(world.editor)
    assert body_of(client.get(ME))["email"] == world.foreign_admin.email


def test_rights_are_read_at_each_request(world):
    client = api_client(world.editor)
    world.editor.memberships.update(is_active=False)
    assert client.get(url_of(world.installation)).status_code == 404
