import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.calculation import assess_instrument
from apps.calibrations import snapshot
from apps.core.canonical import digest
from tests.instruments.builders import add_instrument, bare_instrument, in_days


def described(world, day):
    standings = snapshot.routed_standings(world.installation, day)
    return snapshot.describe_instruments(world.installation, standings, day)


@pytest.mark.parametrize(
    ("basis", "controlled_by", "route", "pct"),
    [
        ("legal", "operator", "CO-1", 1),
        ("specification", "operator", "CO-2a", 1),
        ("default", "operator", "CO-2a", (1.5**2 + 5**2) ** 0.5),
        ("calibration", "operator", "CO-2b", 1),
        ("components", "operator", "CO-3", 1),
        ("legal", "partner", "CT-1", 1),
        ("calibration", "partner", "CT-3", 1),
    ],
)
def test_each_basis_reaches_the_case(world, basis, controlled_by, route, pct):
    add_instrument(world, basis=basis, controlled_by=controlled_by)
    bare_instrument(world, "FT-102")
    [document] = snapshot.case_instruments(world.installation, in_days(0)).values()
    result = assess_instrument("eu-2021", document)
    assert (result["route"], result["admissible"]) == (route, True)
    assert result["uncertainty_pct"] == pytest.approx(pct)
    record = described(world, in_days(0))
    assert record["ft-101"]["missing_evidence"] == []
    assert digest(record) == digest(described(world, in_days(1)))


def test_queries_do_not_grow_with_the_register(world):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            snapshot.case_instruments(world.installation, in_days(0))
            described(world, in_days(0))
        return len(captured)

    add_instrument(world, basis="calibration")
    few = queries()
    for basis in ("calibration", "default", "legal"):
        add_instrument(world, basis, basis)
    assert queries() == few
