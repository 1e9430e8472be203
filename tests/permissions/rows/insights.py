from tests.measurements.builders import one_meter
from tests.permissions.matrix import EDITORS, OPERATOR, Row, installation


def measured_stream(world):
    return {**installation(world), "stream_id": one_meter(world).pk}


ROWS = {
    "insights:improve": Row(measured_stream, get=OPERATOR),
    "insights:monte_carlo": Row(measured_stream, get=OPERATOR, post=EDITORS),
}
