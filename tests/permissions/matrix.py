"""The words in which the files under rows/ say who may use each route."""

from collections.abc import Callable
from dataclasses import dataclass

from tests.world import PEOPLE

NOBODY = frozenset()
EDITORS = frozenset({"admin", "editor"})
OPERATOR = EDITORS | {"viewer"}
READERS = OPERATOR | {"verifier"}
AUTHORITY = frozenset({"authority_admin", "officer"})
PARTIES = READERS | AUTHORITY
SITE_ADMIN = frozenset({"site_admin"})
SIGNED_IN = frozenset(PEOPLE) | SITE_ADMIN
EVERYONE = SIGNED_IN | {"anonymous"}


@dataclass(frozen=True)
class Row:
    """`arguments(world)` builds what the route needs and returns its keyword arguments.

    `get` and `post` name who is let in; None means that the route has no such method or ignores it.
    The API has `put`, `patch` and `delete` too, and there None means that the method is refused.
    A read-only token is let in only to `get`, or to a `post` that `changes_nothing`.
    `may_know` names who may be told 403. Everyone else must get 404, as if the object did not exist.
    It defaults to the installation's readers, or to every signed-in person where there are no arguments.
    """

    arguments: Callable = lambda world: {}
    get: frozenset | None = None
    post: frozenset | None = None
    may_know: frozenset | None = None
    put: frozenset | None = None
    patch: frozenset | None = None
    delete: frozenset | None = None
    changes_nothing: bool = False


def installation(world):
    return {"installation_id": world.installation.pk}


def stream(world):
    return {**installation(world), "stream_id": world.stream.pk}
