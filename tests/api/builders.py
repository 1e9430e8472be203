import uuid

from rest_framework.test import APIClient

from apps.api.actions import create_token

ROOT = "/api/v1/"


def secret_of(user, **options):
    return create_token(user=user, name=uuid.uuid4().hex, **options)[1]


def api_client(user, **options):
    """It sends JSON, with a token of `user`. With no user it has no token."""
    client = APIClient(enforce_csrf_checks=True)
    client.default_format = "json"
    if user:
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {secret_of(user, **options)}")
    return client


def url_of(installation, rest=""):
    return f"{ROOT}installations/{installation.pk}/{rest}"


class Site:
    """The editor's requests to the installation."""

    def __init__(self, world):
        self.client, self.url = api_client(world.editor), url_of(world.installation)

    def __getattr__(self, method):
        return lambda path, *args, **options: getattr(self.client, method)(self.url + path, *args, **options)


def body_of(response, status=200):
    assert response.status_code == status, response.getvalue()
    return response.json()


def faults_of(response, status=400):
    """The paths of an error's faults. Every error has the same shape."""
    body = body_of(response, status)
    assert set(body) == {"code", "message", "faults"}
    assert body["code"] and body["message"]
    assert all(set(fault) == {"path", "code", "message"} for fault in body["faults"])
    return [fault["path"] for fault in body["faults"]]
