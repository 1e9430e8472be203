from uuid import UUID

from apps.evidence.references import references_in
from tests.monitoring import builders
from tests.permissions.matrix import AUTHORITY, EDITORS, OPERATOR, PARTIES, READERS, Row, installation

OPERATORS = OPERATOR | {"foreign_admin"}


def instrument(world):
    return {**installation(world), "instrument_id": builders.approved_meter(world).pk}


def nonconformity(world):
    return {**installation(world), "nonconformity_id": builders.exceedance(world).pk}


def with_everything(world):
    builders.sent_notification(world)
    builders.requested_check(world)
    return installation(world)


def no_arguments(world):
    with_everything(world)
    return {}


def year(world):
    builders.approved_meter(world)
    return {**installation(world), "year": builders.this_year()}


def check_file(world):
    check = builders.requested_check(world)
    return {"check_id": check.pk, "file_id": check.files.first().file_id}


def notification(world):
    return {"notification_id": builders.sent_notification(world).pk}


def notification_file(world):
    sent = builders.sent_notification(world)
    return {"notification_id": sent.pk, "file_id": UUID(references_in(sent.document)[0]["file"])}


ROWS = {
    "monitoring:agenda": Row(no_arguments, get=OPERATORS),
    "monitoring:due": Row(no_arguments, get=OPERATORS),
    "monitoring:calendar": Row(no_arguments, get=OPERATORS),
    "monitoring:instrument": Row(instrument, get=READERS),
    "monitoring:retry": Row(instrument, post=EDITORS),
    "monitoring:report_failure": Row(instrument, get=EDITORS, post=EDITORS),
    "monitoring:nonconformities": Row(with_everything, get=READERS),
    "monitoring:nonconformity": Row(nonconformity, get=READERS, post=EDITORS),
    "monitoring:nonconformity_edit": Row(nonconformity, get=EDITORS, post=EDITORS),
    "monitoring:nonconformity_close": Row(nonconformity, get=EDITORS, post=EDITORS),
    "monitoring:checks": Row(with_everything, get=READERS),
    "monitoring:new_check": Row(year, get=EDITORS, post=EDITORS),
    "monitoring:request_check": Row(with_everything, get=AUTHORITY, post=AUTHORITY),
    "monitoring:check": Row(lambda world: {"check_id": builders.signed_check(world).pk}, get=READERS),
    "monitoring:check_file": Row(check_file, get=PARTIES),
    "monitoring:notifications": Row(no_arguments, get=AUTHORITY | {"foreign_officer"}),
    "monitoring:notification": Row(notification, get=PARTIES),
    "monitoring:notification_file": Row(notification_file, get=PARTIES),
}
