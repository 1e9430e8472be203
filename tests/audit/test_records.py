import uuid
from datetime import timedelta

import pytest
from django.db import DatabaseError, connection, transaction

from apps.audit.models import Chain, Event
from apps.core.guards import remove_guards
from apps.evidence.models import StoredFile
from tests.audit.builders import check_records


@pytest.fixture
def events(world):
    """The installation's history, which is intact."""
    world.attach(world.installation)
    assert check_records() == (0, "")
    if connection.vendor == "postgresql":
        # Its triggers cannot be dropped while checks of foreign keys are pending.
        connection.check_constraints()
    return Event.objects.filter(chain=world.installation.pk).order_by("position")


def run_sql(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)


def assert_found(fault):
    status, faults = check_records()
    assert status == 1
    assert "History of 'Example boiler house'" in faults
    assert fault in faults


@pytest.mark.parametrize("model, column", [(Event, "actor_name"), (StoredFile, "sha256")])
def test_the_database_refuses(events, model, column):
    table, rows = model._meta.db_table, list(model.objects.order_by("pk").values())
    emptying = {
        "postgresql": f"TRUNCATE {table} CASCADE",
        "sqlite": f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}",
    }
    for statement in (
        f"UPDATE {table} SET {column} = 'x'",
        f"DELETE FROM {table}",
        emptying[connection.vendor],
    ):
        with pytest.raises(DatabaseError, match="are permanent"):
            run_sql(statement)
    assert list(model.objects.order_by("pk").values()) == rows


@pytest.mark.parametrize(
    "column", ["actor_name", "verb", "subject_type", "subject_id", "subject_name", "previous_hash", "hash"]
)
def test_one_changed_byte(events, column):
    remove_guards()
    events.filter(position=2).update(**{column: "#" + getattr(events[1], column)[1:]})
    assert_found("entry 2 has been changed")


@pytest.mark.parametrize("old, new", [("30000", "30001"), ("{", "["), (":false", ": false")])
def test_one_changed_byte_in_the_values(events, old, new):
    remove_guards()
    run_sql(f"""UPDATE audit_event SET "after" = REPLACE("after", '{old}', '{new}')""")
    assert_found("entry 1 has been changed")


def test_changed_time_person_or_id(world, events):
    remove_guards()
    events.filter(position=1).update(created_at=events[0].created_at + timedelta(microseconds=1))
    events.filter(position=2).update(actor=world.viewer)
    events.filter(position=3).update(id=uuid.uuid4())
    for position in (1, 2, 3):
        assert_found(f"entry {position} has been changed")


@pytest.mark.parametrize(
    "position, fault", [(2, "entry 3 does not follow"), (4, "entry 4 is not the one that the head records")]
)
def test_a_change_with_a_fresh_hash(events, position, fault):
    remove_guards()
    event = events.get(position=position)
    event.actor_name = "Someone else"
    event.hash = event.expected_hash()
    event.save()
    assert_found(fault)


@pytest.mark.parametrize(
    "removed, fault", [([2, 3], "entries 2 to 3 are missing"), ([4], "cut off: entry 4")]
)
def test_removed_entries(events, removed, fault):
    remove_guards()
    events.filter(position__in=removed).delete()
    assert_found(fault)


def test_a_head_turned_back(world, events):
    Chain.objects.filter(pk=world.installation.pk).update(length=3, last_hash=events[2].hash)
    assert_found("entry 4 lies outside")
