from apps.instruments.actions import record_maintenance
from apps.instruments.models import Maintenance
from tests.instruments.builders import add_instrument, in_days
from tests.permissions.matrix import EDITORS, READERS, Row, installation


def instrument(world, basis="calibration"):
    return {**installation(world), "instrument_id": add_instrument(world, basis=basis).pk}


def component(world):
    return {**instrument(world, "components"), "index": 0}


def maintenance(world):
    record = Maintenance(
        installation=world.installation, instrument=add_instrument(world), date=in_days(0), work="Oil changed"
    )
    return {
        **installation(world),
        "maintenance_id": record_maintenance(maintenance=record, by=world.editor).pk,
    }


ROWS = {
    "instruments:list": Row(installation, get=READERS),
    "instruments:add": Row(installation, get=EDITORS, post=EDITORS),
    "instruments:detail": Row(instrument, get=READERS),
    "instruments:edit": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:replace": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:archive": Row(instrument, post=EDITORS),
    "instruments:restore": Row(instrument, post=EDITORS),
    "instruments:maintain": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:maintenance_remove": Row(maintenance, post=EDITORS),
    "instruments:steps": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:in_service": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:components": Row(instrument, get=EDITORS, post=EDITORS),
    "instruments:start_from": Row(instrument, post=EDITORS),
    "instruments:component": Row(component, get=EDITORS, post=EDITORS),
    "instruments:component_remove": Row(component, post=EDITORS),
}
