"""Keeping what pages work out from an installation's records, until those change.

Every write adds to the installation's history, so the head of that chain tells whether anything has changed.
Memos serve reading only: no action decides by one.
"""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import OuterRef, QuerySet, Subquery

from apps.audit.models import Chain
from apps.calculation import ENGINE_VERSION
from apps.core.canonical import digest
from apps.installations.models import Installation, Memo


def memos_of(
    topic: str, installations: QuerySet[Installation], on_date: datetime.date | None = None
) -> list[Memo]:
    """One for each installation. Where `value` is None, work it out from `memo.installation`, and `keep` it.

    The mark is read before the records are, so a write in between can only make the memo look too old.
    Give `on_date` if the value depends on the day.
    """
    head = Chain.objects.filter(pk=OuterRef("pk")).values("last_hash")
    rows = list(installations.select_related("operator", "authority").annotate(head=Subquery(head)))
    stored = Memo.objects.filter(topic=topic, installation__in=[row.pk for row in rows])
    kept = {(pk, mark): value for pk, mark, value in stored.values_list("installation", "mark", "value")}
    memos = []
    for row in rows:
        # The organisations' names are changed in histories of their own.
        names = [row.operator.name, row.authority and row.authority.name]
        mark = digest([row.head, names, on_date, ENGINE_VERSION, row.book.revision])
        memos.append(Memo(installation=row, topic=topic, mark=mark, value=kept.get((row.pk, mark))))
    return memos


def keep(memos: Iterable[Memo]) -> None:
    Memo.objects.bulk_create(
        # In one order, so that two requests cannot deadlock.
        sorted(memos, key=lambda memo: memo.installation_id),
        update_conflicts=True,
        unique_fields=["installation", "topic"],
        update_fields=["mark", "value"],
    )


def forget_all(**_signal: Any) -> None:
    """After `migrate`, since another release may work things out differently."""
    if Memo._meta.db_table in connection.introspection.table_names():
        Memo.objects.all().delete()
