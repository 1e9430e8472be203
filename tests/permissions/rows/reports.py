from tests.assessments.builders import frozen, ready_draft
from tests.permissions.matrix import OPERATOR, PARTIES, Row, installation


def version(world):
    return {"version_id": frozen(world).pk}


def draft(world):
    ready_draft(world)
    return installation(world)


def with_file(arguments, name):
    return lambda world: {**arguments(world), "name": name}


ROWS = {
    "reports:downloads": Row(version, get=PARTIES, post=PARTIES),
    "reports:download": Row(with_file(version, "case"), get=PARTIES),
    "reports:draft_downloads": Row(draft, get=OPERATOR, post=OPERATOR),
    "reports:draft_download": Row(with_file(draft, "case"), get=OPERATOR),
}
