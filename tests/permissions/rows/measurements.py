from tests.permissions.matrix import EDITORS, OPERATOR, Row, stream

ROWS = {
    "measurements:edit": Row(stream, get=OPERATOR, post=EDITORS),
    "measurements:preview": Row(stream, post=EDITORS),
    "measurements:emissions": Row(stream, get=OPERATOR, post=EDITORS),
    "measurements:emissions_preview": Row(stream, post=EDITORS),
}
