from tests.permissions.matrix import EDITORS, OPERATOR, Row
from tests.permissions.rows.instruments import instrument

ROWS = {
    "route_guide:questions": Row(instrument, get=EDITORS, post=EDITORS),
    "route_guide:compare": Row(instrument, get=OPERATOR),
    "route_guide:choose": Row(instrument, post=EDITORS),
    "route_guide:streams": Row(instrument, get=OPERATOR),
}
