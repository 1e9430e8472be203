from tests.assessments.builders import frozen, ready_draft
from tests.monitoring.builders import requested_check, signed_check
from tests.permissions.matrix import OPERATOR, PARTIES, READERS, Row, installation


def version(world):
    return {"version_id": frozen(world).pk}


def draft(world):
    ready_draft(world)
    return installation(world)


def check(world):
    return {"check_id": signed_check(world).pk}


def check_asked_for(world):
    return {"check_id": requested_check(world).pk}


def with_file(arguments, name):
    return lambda world: {**arguments(world), "name": name}


ROWS = {
    "reports:downloads": Row(version, get=PARTIES, post=PARTIES),
    "reports:download": Row(with_file(version, "case"), get=PARTIES),
    "reports:draft_downloads": Row(draft, get=OPERATOR, post=OPERATOR),
    "reports:draft_download": Row(with_file(draft, "case"), get=OPERATOR),
    "reports:check_downloads": Row(check_asked_for, get=PARTIES, post=PARTIES),
    "reports:check_download": Row(with_file(check, "case"), get=READERS),
}
