import importlib
import itertools
import pkgutil
import uuid

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from apps.audit.models import Event
from tests.api.builders import api_client
from tests.permissions import rows
from tests.permissions.matrix import EVERYONE, READERS, SIGNED_IN
from tests.world import client_of

ROWS = {
    name: row
    for module in pkgutil.iter_modules(rows.__path__)
    for name, row in importlib.import_module(f"{rows.__name__}.{module.name}").ROWS.items()
}
API_ROUTES = [name for name in ROWS if name.startswith("api:v1:")]
API_METHODS = ("get", "head", "post", "put", "patch", "delete", "options")
FOREIGNERS = {"foreign_admin", "foreign_officer", "foreign_verifier", "expired_verifier", "anonymous"}


def route_names(resolver, prefix=""):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            yield from route_names(pattern, f"{prefix}{pattern.namespace}:" if pattern.namespace else prefix)
        else:
            yield f"{prefix}{pattern.name or pattern.pattern}"


def try_route(world, actor, method, url, client=None):
    """The response and the number of audit events that it left, with every write undone."""
    with transaction.atomic():
        client = client or client_of(getattr(world, actor, None))
        events = Event.objects.count()
        response = getattr(client, method)(url)
        written = Event.objects.count() - events
        transaction.set_rollback(True)
    return response, written


def is_sent_to_sign_in(response):
    return response.status_code == 401 or response.get("Location", "").startswith("/accounts/login/?")


def fault_in(response, written, actor, is_allowed, may_know, method):
    status = response.status_code
    if is_allowed:
        shut_out = status in (403, 404, 405) or status >= 500 or is_sent_to_sign_in(response)
        return "shut out" if shut_out else "wrote on GET" if written and method == "get" else None
    if written:
        return "wrote"
    if actor == "anonymous":
        return None if is_sent_to_sign_in(response) else "not sent to sign in"
    return None if status == 404 or (status == 403 and actor in may_know) else "not turned away"


def may_know_of(row, arguments):
    return row.may_know if row.may_know is not None else READERS if arguments else SIGNED_IN


def test_every_route_has_a_row():
    assert set(route_names(get_resolver())) == set(ROWS)


@pytest.mark.parametrize("name", [name for name in ROWS if name not in API_ROUTES])
def test_who_may_use(name, world):
    row = ROWS[name]
    assert row.get is not None or row.post is not None
    arguments = row.arguments(world)
    url = reverse(name, kwargs=arguments)
    may_know = may_know_of(row, arguments)
    faults = []
    for method, allowed in (("get", row.get), ("post", row.post)):
        for actor in sorted(EVERYONE):
            response, written = try_route(world, actor, method, url)
            if allowed is not None:
                fault = fault_in(response, written, actor, actor in allowed, may_know, method)
            else:
                is_stranger = actor not in (row.get or row.post or ())
                fault = (
                    "unlisted method works"
                    if written or (is_stranger and response.status_code == 200)
                    else None
                )
            if actor in FOREIGNERS and world.installation.name.encode() in response.getvalue():
                fault = "saw the installation's name"
            if fault:
                faults.append(f"{actor} {method.upper()} {response.status_code}: {fault}")
    assert faults == []
    assert_not_reachable_through_own_installation(world, name, row, arguments)


@pytest.mark.parametrize("name", API_ROUTES)
def test_who_may_call(name, world):
    row = ROWS[name]
    arguments = row.arguments(world)
    url, may_know = reverse(name, kwargs=arguments), may_know_of(row, arguments)
    faults = []
    for actor in sorted(EVERYONE):
        user = getattr(world, actor, None)
        clients = {
            "token": api_client(user),
            "read-only token": api_client(user, read_only=True),
            "session": client_of(user),
        }
        for method, way in itertools.product(API_METHODS, clients):
            allowed = getattr(row, "get" if method == "head" else method, None)
            if allowed is None and way != "token":
                continue
            response, written = try_route(world, actor, method, url, clients[way])
            only_reads = method in ("get", "head") or row.changes_nothing
            if way == "session" or actor == "anonymous":
                fault = None if response.status_code == 401 and not written else "let in without a token"
            elif allowed is None:
                fault = None if response.status_code == 405 and not written else "unlisted method works"
            else:
                is_allowed = actor in allowed and (way == "token" or only_reads)
                fault = fault_in(
                    response, written, actor, is_allowed, may_know, "get" if only_reads else method
                )
            if actor in FOREIGNERS and world.installation.name.encode() in response.getvalue():
                fault = "saw the installation's name"
            if fault:
                faults.append(f"{actor} with {way} {method.upper()} {response.status_code}: {fault}")
    assert faults == []
    assert_not_reachable_through_own_installation(
        world, name, row, arguments, api_client(world.foreign_admin)
    )


def assert_not_reachable_through_own_installation(world, name, row, arguments, client=None):
    if "installation_id" not in arguments or sum(isinstance(x, uuid.UUID) for x in arguments.values()) < 2:
        return
    url = reverse(name, kwargs={**arguments, "installation_id": world.foreign_installation.pk})
    for method in API_METHODS:
        if getattr(row, method, None) is not None:
            assert try_route(world, "foreign_admin", method, url, client)[0].status_code == 404
