"""No page asks the database more often because there are more records."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.monitoring.actions import send_notification
from tests.assessments.builders import calculated, frozen
from tests.benchmarks import originals, visits
from tests.instruments.builders import in_days
from tests.measurements.builders import one_meter
from tests.monitoring.builders import failure
from tests.reviews.builders import approve, change
from tests.world import client_of


def add_installation(world, name, **size):
    """Some of every record: a version in force, one that awaits a decision, a notification and a draft."""
    installation = originals.add_installation(world, name, **size)
    approve(frozen(world).review, world.officer, in_days(-10))
    send_notification(nonconformity=failure(world, installation.instruments.get(tag="FT-1")), by=world.editor)
    change(installation, world.editor, monitoring_plan="MP 4")
    frozen(world)
    calculated(world)


def query_counts(world):
    installation, counts = world.installation, {}
    version = installation.versions.first()
    for user, pages in (
        (world.editor, visits.of_operator(world.editor, installation)),
        (world.verifier, visits.of_verifier(world.verifier, installation)),
        (world.officer, visits.of_officer(version, version)),
    ):
        client = client_of(user)
        for name, visit in pages.items():
            method = "GET" if visit.body is None else "POST"
            with CaptureQueriesContext(connection) as queries:
                response = client.generic(
                    method, visit.url, visit.body or "", "application/x-www-form-urlencoded"
                )
            assert response.status_code == 200, name
            counts[name] = len(queries)
    return counts


def test_query_counts_do_not_grow_with_the_records(world):
    size = {"average_emissions_t": 120_000}  # so that tiers are missed, and every list has rows
    add_installation(world, "small boiler", meters=1, calibrations=1, deliveries=2, **size)
    few = query_counts(world)

    add_installation(world, "large boiler", meters=3, calibrations=7, deliveries=6, **size)
    for name in ("Dryer gas", "Kiln gas"):
        one_meter(world, name=name)
    approve(world.installation.versions.first().review, world.officer)
    frozen(world)
    calculated(world)

    assert query_counts(world) == few
