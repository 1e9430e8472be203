from apps.imports import actions
from tests.permissions.matrix import EDITORS, READERS, Row, installation


def kind(world):
    return {**installation(world), "kind": "deliveries"}


def upload(world):
    started = actions.start_import(
        installation=world.installation, kind="deliveries", name="log.csv", content=b"date", by=world.editor
    )
    return {**installation(world), "upload_id": started.pk}


ROWS = {
    "imports:start": Row(kind, get=EDITORS, post=EDITORS),
    "imports:template": Row(kind, get=READERS),
    "imports:export": Row(kind, get=READERS),
    "imports:preview": Row(upload, get=EDITORS, post=EDITORS),
    "imports:discard": Row(upload, post=EDITORS),
    "imports:undo": Row(upload, post=EDITORS),
}
