import base64
import hmac
import re
import time

from django.test import Client
from django.urls import reverse

from tests.world import PASSWORD


def link_in(text):
    return re.search(r"https?://[^\s<]+/(invitations|setup|accounts)/[^\s<]+", text)[0]


def sign_in(email, password=PASSWORD, **headers):
    client = Client()
    return client, client.post(reverse("account_login"), {"login": email, "password": password}, **headers)


def is_signed_in(client):
    return client.get(reverse("accounts:profile")).status_code == 200


def new_account(password=PASSWORD):
    return {"name": "Example newcomer", "password1": password, "password2": password}


def one_time_code(secret, steps_ahead=0):
    """RFC 6238, as an authenticator app computes it."""
    counter = int(time.time()) // 30 + steps_ahead
    mac = hmac.digest(base64.b32decode(secret), counter.to_bytes(8), "sha1")
    return f"{(int.from_bytes(mac[mac[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"
