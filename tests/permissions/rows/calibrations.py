from tests.instruments.builders import add_calibration, bare_instrument
from tests.permissions.matrix import EDITORS, READERS, Row, installation
from tests.permissions.rows.instruments import instrument


def calibration(world):
    return {**installation(world), "calibration_id": add_calibration(world, bare_instrument(world)).pk}


ROWS = {
    "calibrations:list": Row(installation, get=READERS),
    "calibrations:start": Row(installation, get=EDITORS, post=EDITORS),
    "calibrations:history": Row(instrument, get=READERS),
    "calibrations:add": Row(instrument, get=EDITORS, post=EDITORS),
    "calibrations:detail": Row(calibration, get=READERS),
    "calibrations:edit": Row(calibration, get=EDITORS, post=EDITORS),
    "calibrations:withdraw": Row(calibration, get=EDITORS, post=EDITORS),
}
