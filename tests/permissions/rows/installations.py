from tests.permissions.matrix import EDITORS, OPERATOR, READERS, SIGNED_IN, Row, installation, stream


def attachment(world):
    return {**installation(world), "attachment_id": world.attach(world.installation).pk}


def engagement(world):
    return {**installation(world), "engagement_id": world.engagement.pk}


ANY_OPERATORS_EDITORS = EDITORS | {"foreign_admin"}

ROWS = {
    "installations:list": Row(get=SIGNED_IN),
    "installations:add": Row(get=ANY_OPERATORS_EDITORS, post=ANY_OPERATORS_EDITORS),
    "installations:detail": Row(installation, get=READERS),
    "installations:edit": Row(installation, get=EDITORS, post=EDITORS),
    "installations:archive": Row(installation, post=EDITORS),
    "installations:restore": Row(installation, post=EDITORS),
    "installations:history": Row(installation, get=READERS),
    "installations:streams": Row(installation, get=OPERATOR),
    "installations:stream_add": Row(installation, get=EDITORS, post=EDITORS),
    "installations:source_add": Row(installation, get=EDITORS, post=EDITORS),
    "installations:requirement": Row(installation, get=OPERATOR),
    "installations:stream_edit": Row(stream, get=OPERATOR, post=EDITORS),
    "installations:stream_archive": Row(stream, post=EDITORS),
    "installations:stream_restore": Row(stream, post=EDITORS),
    "installations:verifiers": Row(installation, get=OPERATOR, post=EDITORS),
    "installations:revoke": Row(engagement, post=EDITORS),
    "installations:attach": Row(installation, post=EDITORS),
    "installations:attachment": Row(attachment, get=READERS),
    "installations:attachment_withdraw": Row(attachment, post=EDITORS),
}
