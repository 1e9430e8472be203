"""A whole country under one authority, made by copying the originals' rows in SQL.

Stored files have rows but no content, and the copies' audit events do not verify.
"""

import re
import time
import uuid
from contextlib import contextmanager

from django.apps import apps
from django.db import connection, models, transaction
from django.test import override_settings

from apps.accounts.models import Membership, Organisation, User
from apps.assessments.models import Version
from apps.audit.models import Chain, Event
from apps.calibrations.models import Calibration
from apps.core.guards import install_guards, remove_guards
from apps.core.pages import PAGE_SIZE
from apps.evidence.models import StoredFile
from apps.installations.models import Installation, Stream
from apps.instruments.models import Instrument
from apps.jobs.models import Job
from apps.notices.models import Notice
from apps.reviews.models import Review
from tests.benchmarks import databases, originals
from tests.benchmarks.figures import note
from tests.world import World

# How many times the four originals stand in each database.
COPIES = {"full": 3000, "tenth": 300}
# The first copies belong to one operator. Each later one has an operator of its own.
LARGE_OPERATOR_COPIES = 15
COPIES_PER_VERIFIER = 25
OFFICERS = 10
ID_STEM = 28
ANY_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")

_provided = set()


def use(size):
    if size not in _provided:
        databases.provide(size, lambda: _seed(COPIES[size]))
        _provided.add(size)
        rows = (Installation, Stream, Instrument, Calibration, Version, Review)
        counts = (f"{model.objects.count():,} {model._meta.verbose_name_plural}" for model in rows)
        note(f"{size}: {', '.join(counts)}")
    databases.use(size)


def operator_email(copy):
    return f"editor-{max(copy, LARGE_OPERATOR_COPIES)}@example.org"


def verifier_email(copy):
    return f"verifier-{copy // COPIES_PER_VERIFIER}@example.org"


def officer_email(copy):
    return f"officer-{copy % OFFICERS}@example.org"


def mark_of(copy):
    return f"#{copy:04}"


def _seed(copies):
    start = time.perf_counter()
    with override_settings(PASSWORD_HASHERS=["django.contrib.auth.hashers.MD5PasswordHasher"]):
        world = World()
    installations = originals.build(world)
    _add_people(world, copies)
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL maintenance_work_mem = '512MB'; SET LOCAL work_mem = '256MB'")
        remove_guards()
        sources = dict(_rows_to_copy(world, installations))
        statements = [_copying(world, model, rows, sources, copies) for model, rows in sources.items()]
        with _without_indexes(cursor):
            for statement in statements:
                cursor.execute(*statement)
        _finish(cursor, world)
        install_guards()
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    note(f"seeded in {time.perf_counter() - start:.0f} s")


def _derived(original, number):
    """A copy's id is its original's with the copy's number at the end."""
    return uuid.UUID(f"{str(original.pk)[:ID_STEM]}{number:08x}")


def _derived_sql(column, number):
    return f"(left({column}::text, {ID_STEM}) || {_id_ending(number)})::uuid"


def _id_ending(number):
    return f"lpad(to_hex({number}), 8, '0')"


def _add_people(world, copies):
    groups = (
        (world.operator, world.editor, "editor", range(LARGE_OPERATOR_COPIES, copies)),
        (world.verifying_body, world.verifier, "verifier", range(copies // COPIES_PER_VERIFIER)),
    )
    for body, person, mailbox, numbers in groups:
        role = person.memberships.get().role
        Organisation.objects.bulk_create(
            Organisation(id=_derived(body, n), name=f"{body.name} {mark_of(n)}", kind=body.kind)
            for n in numbers
        )
        User.objects.bulk_create(
            User(id=_derived(person, n), email=f"{mailbox}-{n}@example.org", name=person.name, password="!")
            for n in numbers
        )
        Membership.objects.bulk_create(
            Membership(user_id=_derived(person, n), organisation_id=_derived(body, n), role=role)
            for n in numbers
        )
    for number in range(OFFICERS):
        officer = User.objects.create(email=officer_email(number), name=world.officer.name, password="!")
        Membership.objects.create(user=officer, organisation=world.authority, role="officer")


def _rows_to_copy(world, installations):
    ids = [installation.pk for installation in installations]
    yield Installation, Installation.objects.filter(pk__in=ids)
    for model in apps.get_models():
        if path := _path_to_installation(model):
            yield model, model._base_manager.filter(**{f"{path}__in": ids})
    yield StoredFile, StoredFile.objects.all()
    yield Job, Job.objects.filter(subject_id__in=ids)
    yield Chain, Chain.objects.filter(pk__in=ids)
    yield Event, Event.objects.filter(chain__in=ids, position__gt=models.F("chain__length") - PAGE_SIZE - 1)
    yield Notice, Notice.objects.filter(recipient__in=[world.editor, world.officer])


def _path_to_installation(model):
    parents = {field.name: field.related_model for field in model._meta.concrete_fields if field.is_relation}
    if "installation" in parents:
        return "installation"
    for name in ("version", "review", "item", "stream"):
        if name in parents:
            return f"{name}__{_path_to_installation(parents[name])}"
    return None


def _copying(world, model, rows, copied_models, copies):
    """One row's copies lie together, so an installation's rows are scattered as years of use leave them."""
    fields = [field for field in model._meta.concrete_fields if not isinstance(field, models.AutoField)]
    stored = {field.column: f'"{field.column}"' for field in fields}
    copied = {field.column: _copied_id(world, field, copied_models) for field in fields}
    for field in fields:
        if field.get_internal_type() in ("CharField", "TextField"):
            text = str(list(rows.values_list(field.name)))
            if originals.MARK in text:
                number = "'#' || lpad(n::text, 4, '0')"
                copied[field.column] = f"replace({copied[field.column]}, '{originals.MARK}', {number})"
            if ANY_ID.search(text):
                # Documents name records by id. The endings are marked once, and filled in for each copy.
                pattern = "([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{4})[0-9a-f]{8}"
                stored[field.column] = f"regexp_replace({stored[field.column]}, '{pattern}', '\\1<n>', 'g')"
                copied[field.column] = f"replace({copied[field.column]}, '<n>', {_id_ending('n')})"
    if model in (Review, Notice):
        copied["created_at"] = "created_at - n * interval '1 hour'"
    if model is Notice:
        copied.update(key="''", read_at="CASE WHEN n > 50 THEN now() END")
    table, names = model._meta.db_table, ", ".join(f'"{name}"' for name in copied)
    statement = (
        f"WITH source ({names}) AS MATERIALIZED "
        f"(SELECT {', '.join(stored.values())} FROM {table} WHERE {model._meta.pk.column} = ANY(%s)) "
        f"INSERT INTO {table} ({names}) SELECT {', '.join(copied.values())} "
        f"FROM (SELECT *, generate_series(1, {copies - 1}) AS n FROM source) AS numbered"
    )
    return statement, [list(rows.values_list("pk", flat=True))]


def _copied_id(world, field, copied_models):
    column = f'"{field.column}"'
    if field.related_model in (Organisation, User):
        operator, verifier = f"greatest(n, {LARGE_OPERATOR_COPIES})", f"n / {COPIES_PER_VERIFIER}"
        return (
            f"CASE WHEN {column} IN ('{world.operator.pk}', '{world.editor.pk}') "
            f"THEN {_derived_sql(column, operator)} "
            f"WHEN {column} = '{world.verifying_body.pk}' THEN {_derived_sql(column, verifier)} "
            f"ELSE {column} END"
        )
    if field.related_model in copied_models or isinstance(field, models.UUIDField):
        return _derived_sql(column, "n")
    return column


@contextmanager
def _without_indexes(cursor):
    """Building an index afterwards is many times quicker than keeping it up to date."""
    cursor.execute(
        "SELECT conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid) FROM pg_constraint "
        "WHERE connamespace = current_schema()::regnamespace AND contype IN ('f', 'p', 'u') ORDER BY contype"
    )
    constraints = cursor.fetchall()
    for table, name, _ in constraints:
        cursor.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
    cursor.execute(
        "SELECT quote_ident(indexname), indexdef FROM pg_indexes WHERE schemaname = current_schema()"
    )
    indexes = cursor.fetchall()
    for name, _ in indexes:
        cursor.execute(f"DROP INDEX {name}")
    yield
    for _, definition in indexes:
        cursor.execute(definition)
    for table, name, definition in reversed(constraints):
        cursor.execute(f"ALTER TABLE {table} ADD CONSTRAINT {name} {definition}")


def _finish(cursor, world):
    documents = """'{"case":' || "case" || ',"dossier":' || dossier || ',"result":' || result || '}'"""
    fingerprint = f"encode(sha256(convert_to({documents}, 'UTF8')), 'hex')"
    cursor.execute(f"UPDATE {Version._meta.db_table} SET fingerprint = {fingerprint}")
    notices = Notice._meta.db_table
    cursor.execute(
        f"INSERT INTO {notices} (id, created_at, key, recipient_id, kind, values, url, read_at) "
        "SELECT gen_random_uuid(), created_at, '', officer, kind, values, url, read_at "
        f"FROM {notices}, unnest(%s) AS officer WHERE recipient_id = %s",
        [
            list(User.objects.filter(email__startswith="officer-").values_list("pk", flat=True)),
            world.officer.pk,
        ],
    )
    last = Version.objects.order_by("-installation_name").first()
    assert last.fingerprint == last.documents.fingerprint
