import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import jwt
import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client
from django.urls import reverse

from apps.accounts.actions.invitations import invite
from apps.accounts.actions.people import can_be_released
from apps.accounts.models import Invitation, User
from tests.accounts.builders import is_signed_in, one_time_code, sign_in
from tests.accounts.test_signing_in import manage
from tests.api.builders import ROOT, api_client


class Provider(BaseHTTPRequestHandler):
    """Vouches for whoever `server.claims` names."""

    def do_GET(self):
        url = self.server.url
        if self.server.is_broken:
            self.send_error(503)
        elif self.path == "/userinfo":
            self.answer(self.server.claims)
        else:
            endpoints = {
                f"{name}_endpoint": f"{url}/{name}" for name in ("authorization", "token", "userinfo")
            }
            self.answer({"issuer": url, "jwks_uri": f"{url}/keys", **endpoints})

    def do_POST(self):
        self.server.token_request = parse_qs(self.rfile.read(int(self.headers["Content-Length"])).decode())
        now = int(time.time())
        claims = {
            **self.server.claims,
            "iss": self.server.url,
            "aud": "tierproof",
            "iat": now,
            "exp": now + 60,
        }
        self.answer({"access_token": "example", "id_token": jwt.encode(claims, "k" * 32)})

    def answer(self, document):
        self.send_response(200)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(document).encode())

    def log_message(self, *args):
        pass


@pytest.fixture(scope="module")
def server():
    with HTTPServer(("127.0.0.1", 0), Provider) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        printed = manage(
            *("shell", "-v0", "-c"),
            "import json; from config import settings; print(json.dumps(settings.SOCIALACCOUNT_PROVIDERS))",
            OIDC_ISSUER=server.url,
            OIDC_CLIENT_ID="tierproof",
            OIDC_CLIENT_SECRET="example",
            OIDC_NAME="Example ID",
        )
        server.settings = json.loads(printed.stdout)
        yield server
        server.shutdown()


@pytest.fixture
def provider(server, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.SOCIALACCOUNT_PROVIDERS = server.settings
    server.is_broken = False
    return server


def arrive(provider, email, verified=True, state=None):
    provider.claims = {"sub": email, "email": email, "email_verified": verified, "name": "Example newcomer"}
    client = Client()
    asked = parse_qs(urlsplit(client.post(reverse("openid_connect_login", args=["sso"])).url).query)
    return client, client.get(
        asked["redirect_uri"][0], {"code": "c", "state": state or asked["state"][0]}, follow=True
    )


def test_an_existing_account_signs_in(world, provider, client):
    assert "Continue with Example ID" in client.get(reverse("account_login")).text
    for _ in range(2):
        assert arrive(provider, "Editor@example.org")[1].context["user"] == world.editor
    assert "code_verifier" in provider.token_request
    assert is_signed_in(sign_in(world.editor.email)[0])


def test_an_invited_person_gets_an_account(world, provider):
    invite(organisation=world.operator, email="new@example.org", role="viewer", by=world.admin)
    client, page = arrive(provider, "new@example.org")
    assert world.installation.name in page.text
    assert world.operator.memberships.get(user__name="Example newcomer").role == "viewer"
    assert client.get(reverse("account_set_password")).status_code == 200


def test_nobody_else_gets_in(world, provider):
    arrive(provider, world.viewer.email)
    User.objects.filter(pk=world.viewer.pk).update(is_active=False)
    people = User.objects.count()
    for (client, page), told in (
        (arrive(provider, "stranger@example.org"), "has no account here"),
        (arrive(provider, world.editor.email, verified=False), "did not confirm your e-mail"),
        (arrive(provider, world.editor.email, state="another"), "did not confirm who you are"),
        (arrive(provider, world.viewer.email), "deactivated"),
    ):
        assert told in page.text
        assert not is_signed_in(client)
    assert User.objects.count() == people


def test_an_unconfirmed_account_loses_its_password(world, provider):
    User.objects.filter(pk=world.editor.pk).update(is_email_proven=False)
    earlier = sign_in(world.editor.email)[0]
    assert is_signed_in(arrive(provider, world.editor.email)[0])
    assert not is_signed_in(earlier)
    assert not is_signed_in(sign_in(world.editor.email)[0])


def test_an_unconfirmed_account_keeps_nothing_that_its_holder_set_up(world, provider):
    User.objects.filter(pk=world.admin.pk).update(is_email_proven=False)
    TOTP.activate(world.admin, generate_totp_secret())
    RecoveryCodes.activate(world.admin)
    program = api_client(world.admin)
    invite(organisation=world.operator, email="way-back@example.org", role="admin", by=world.admin)
    assert program.get(ROOT + "me/").status_code == 200

    assert is_signed_in(arrive(provider, world.admin.email)[0])
    assert not Authenticator.objects.filter(user=world.admin).exists()
    assert program.get(ROOT + "me/").status_code == 401
    assert not Invitation.objects.usable().exists()
    world.admin.refresh_from_db()
    assert world.admin.is_email_proven and not can_be_released(world.admin)


def test_the_second_factor_is_still_asked(world, provider):
    TOTP.activate(world.editor, generate_totp_secret())
    client, page = arrive(provider, world.editor.email)
    assert page.redirect_chain[-1][0] == reverse("mfa_authenticate")
    assert not is_signed_in(client)


def test_a_broken_provider_is_told(db, provider, client):
    provider.is_broken = True
    assert "is not available" in client.post(reverse("openid_connect_login", args=["sso"]), follow=True).text


def test_without_a_password_a_required_second_factor_can_be_set_up(transactional_db, world, provider):
    world.operator.requires_second_factor = True
    world.operator.save()
    invite(organisation=world.operator, email="new@example.org", role="viewer", by=world.admin)
    client, page = arrive(provider, "new@example.org")
    code = one_time_code(page.context["form"].secret)
    assert client.post(reverse("mfa_activate_totp"), {"code": code}, follow=True).status_code == 200
    assert is_signed_in(client)
