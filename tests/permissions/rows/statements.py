from tests.measurements.builders import one_meter
from tests.permissions.matrix import EDITORS, OPERATOR, Row, installation
from tests.statements.builders import add_procedure, justify


def short_stream(world):
    return one_meter(world, pct=6)


def stream(world):
    return {**installation(world), "stream_id": short_stream(world).pk}


def topic(world):
    return {**stream(world), "topic": "tier"}


def entry(world):
    statement = justify(short_stream(world), world.editor)
    return {
        **installation(world),
        "stream_id": statement.stream_id,
        "topic": "tier",
        "statement_id": statement.pk,
    }


def procedure(world):
    return {**installation(world), "kind": add_procedure(world.installation, world.editor).kind}


ROWS = {
    "statements:installation": Row(installation, get=OPERATOR),
    "statements:last_report": Row(installation, get=EDITORS, post=EDITORS),
    "statements:procedure": Row(procedure, get=OPERATOR, post=EDITORS),
    "statements:procedure_remove": Row(procedure, post=EDITORS),
    "statements:stream": Row(stream, get=OPERATOR),
    "statements:edit": Row(topic, get=OPERATOR, post=EDITORS),
    "statements:preview": Row(topic, post=EDITORS),
    "statements:entry": Row(entry, get=OPERATOR, post=EDITORS),
    "statements:remove": Row(entry, post=EDITORS),
}
