"""Signed-in people of the seeded country, who ask gunicorn for their pages."""

import http.client
import secrets
import time
from contextlib import closing

from django.conf import settings

from apps.accounts.models import User
from apps.assessments.models import Version
from apps.installations.models import Installation
from tests.assessments.builders import calculated
from tests.benchmarks import country, visits
from tests.benchmarks.servers import LOOPBACK
from tests.world import client_of


class Person:
    def __init__(self, user, pages, installation_id=None):
        self.pages, self.installation_id = pages, installation_id
        session = client_of(user).cookies[settings.SESSION_COOKIE_NAME].value
        token = secrets.token_hex(16)
        self.headers = {
            "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={token}",
            "X-CSRFToken": token,
            "Content-Type": "application/x-www-form-urlencoded",
        }

    def ask(self, port, visit):
        """The status, and the milliseconds from connecting to the last byte."""
        start = time.perf_counter()
        with closing(http.client.HTTPConnection(LOOPBACK, port, timeout=30)) as server:
            server.request("GET" if visit.body is None else "POST", visit.url, visit.body, self.headers)
            response = server.getresponse()
            response.read()
        return response.status, 1000 * (time.perf_counter() - start)


def spread(size, count):
    """The numbers of copies from all over the database, none of them the large operator's."""
    first = country.LARGE_OPERATOR_COPIES + 2
    return [first + index * (country.COPIES[size] - first) // count for index in range(count)]


def _boiler_house(copy):
    return Installation.objects.get(name=f"Example boiler house {country.mark_of(copy)}")


def operator(copy):
    user, installation = User.objects.get(email=country.operator_email(copy)), _boiler_house(copy)
    # A copied draft is out of date, since its name differs, and its page would have less to do.
    assert calculated(None, installation, user).is_current
    return Person(user, visits.of_operator(user, installation), installation.pk)


def large_operator():
    user = User.objects.get(email=country.operator_email(1))
    return Person(user, visits.of_large_operator(user), _boiler_house(1).pk)


def verifier(copy):
    copy -= 1  # not the version that the operator has just read
    user = User.objects.get(email=country.verifier_email(copy))
    return Person(user, visits.of_verifier(user, _boiler_house(copy)))


def officer(copy):
    undecided = Version.objects.undecided().brief()
    versions = (undecided.get(permit_number__endswith=country.mark_of(n)) for n in (copy, copy - 1))
    return Person(User.objects.get(email=country.officer_email(copy)), visits.of_officer(*versions))
