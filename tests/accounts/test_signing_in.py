import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.core.cache import cache
from django.test import Client
from django.urls import reverse

from apps.accounts.second_factor import lacks_required_second_factor
from apps.audit.actions import SITE_CHAIN
from apps.audit.models import Event
from config.environment import BASE_DIR
from tests.accounts.builders import is_signed_in, link_in, new_account, one_time_code, sign_in
from tests.world import PASSWORD, client_of

NEW_PASSWORD = "another long phrase"


def site_verbs():
    return list(Event.objects.filter(chain=SITE_CHAIN).order_by("position").values_list("verb", flat=True))


def manage(*arguments, **environment):
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "config.settings", **environment}
    command = [sys.executable, "manage.py", *arguments]
    return subprocess.run(command, cwd=BASE_DIR, env=environment, capture_output=True, text=True)


def test_five_wrong_passwords_lock_the_account(world):
    for _ in range(5):
        assert "password is wrong" in sign_in(world.editor.email, "wrong")[1].text
    assert "Too many attempts" in sign_in(world.editor.email.upper(), HTTP_HOST="localhost:1234")[1].text
    assert is_signed_in(sign_in(world.viewer.email)[0])


def test_processes_share_the_rate_limiters_cache():
    cache.set("probe", "shared")
    other = manage("shell", "-v0", "-c", "from django.core.cache import cache; print(cache.get('probe'))")
    assert other.stdout.strip() == "shared"


def test_only_one_takes_the_rate_limiters_lock():
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(lambda number: cache.add(f"lock-{number // 8}", True), range(400))) == 50


def test_a_busy_session_ends_too(world, monkeypatch):
    client, start = sign_in(world.editor.email)[0], time.time()
    monkeypatch.setattr(time, "time", lambda: start + 11 * 3600)
    client.post(reverse("accounts:switch", args=[world.operator.pk]))
    assert is_signed_in(client)
    monkeypatch.setattr(time, "time", lambda: start + 12.1 * 3600)
    assert not is_signed_in(client)


def test_changing_the_password_ends_other_sessions(world):
    client, other, url = client_of(world.editor), client_of(world.editor), reverse("account_change_password")
    for weak, told in (
        ("short", "too short"),
        ("1qaz2wsx3edc", "too common"),
        (world.editor.email, "too similar"),
    ):
        assert told in client.post(url, {"oldpassword": PASSWORD, **new_account(weak)}).text
    client.post(url, {"oldpassword": PASSWORD, **new_account(NEW_PASSWORD)})
    assert (is_signed_in(client), is_signed_in(other)) == (True, False)
    assert site_verbs() == ["accounts.password_changed"]


def test_password_reset(world, client, mailoutbox, settings):
    url = reverse("account_reset_password")
    answers = [client.post(url, {"email": email}).url for email in ("nobody@example.org", world.editor.email)]
    assert answers[0] == answers[1]
    (mail,) = mailoutbox
    link = link_in(mail.body)
    assert link.startswith(settings.SITE_URL)
    client.post(client.get(link).url, new_account(NEW_PASSWORD))
    assert is_signed_in(sign_in(world.editor.email, NEW_PASSWORD)[0])
    assert "no longer works" in Client().get(link, follow=True).text
    assert site_verbs() == ["accounts.password_reset"]


def turn_on(client):
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    url = reverse("mfa_activate_totp")
    secret = client.get(url).context["form"].secret
    return secret, client.post(url, {"code": one_time_code(secret)}, follow=True).context["unused_codes"]


def passes_with(user, code):
    client, response = sign_in(user.email)
    assert response.url == reverse("mfa_authenticate")
    client.post(response.url, {"code": code})
    return is_signed_in(client)


def test_each_code_works_once(transactional_db, world):
    secret, recovery_codes = turn_on(sign_in(world.editor.email)[0])
    assert not passes_with(world.editor, one_time_code(secret, steps_ahead=5))
    for code in (one_time_code(secret, steps_ahead=1), recovery_codes[0]):
        assert [passes_with(world.editor, code) for _ in range(2)] == [True, False]
    client_of(world.site_admin).post(reverse("accounts:remove_second_factor", args=[world.editor.pk]))
    assert is_signed_in(sign_in(world.editor.email)[0])
    assert site_verbs() == ["accounts.second_factor_on", "accounts.second_factor_off"]


def test_a_required_second_factor_holds_every_request(transactional_db, world):
    client, other = sign_in(world.editor.email)[0], sign_in(world.editor.email)[0]
    page, setup = world.installation.get_absolute_url(), reverse("mfa_activate_totp")
    world.operator.requires_second_factor = True
    world.operator.save()
    assert client.get(page).url == setup
    assert client.post(reverse("installations:archive", args=[world.installation.pk])).url == setup
    assert client.get(page, headers={"HX-Request": "true"})["HX-Redirect"] == setup
    assert lacks_required_second_factor(world.editor)
    assert client_of(world.verifier).get(page).status_code == 200
    secret, _ = turn_on(client)
    assert client.get(page).status_code == 200
    assert not lacks_required_second_factor(world.editor)
    assert not is_signed_in(other)
    assert passes_with(world.editor, one_time_code(secret, steps_ahead=1))
    client.post(reverse("mfa_deactivate_totp"))
    assert client.get(page).url == setup


def test_production_settings_pass_the_deployment_check():
    checked = manage("check", "--deploy", "--fail-level=WARNING", SITE_URL="https://tierproof.example.org")
    assert checked.returncode == 0, checked.stderr


@pytest.mark.parametrize("path", ["/accounts/login/", "/accounts/profile/", "/installations/", "/nowhere/"])
def test_pages_carry_the_strict_policy(world, path):
    response = client_of(None if "login" in path else world.editor).get(path)
    policy = response["Content-Security-Policy"]
    assert {"default-src 'self'", "object-src 'none'", "frame-ancestors 'none'"} <= set(policy.split("; "))
    assert "unsafe" not in policy
    assert response.text.count("<script") == response.text.count("<script src=")
