import datetime

import pytest

from apps.core.errors import Refused
from apps.statements.models import QualityRecord
from tests.calculation import builders as cases
from tests.statements.builders import add_device, declare
from tests.statements.documents import blocked, evaluated, freeze, text_of

CASE = cases.case(emission_sources=[cases.source(2)], year=2025)


def check(world, stack, kind, day, passed=True, evidence=True):
    done = datetime.date.fromisoformat(day)
    record = declare(QualityRecord, stack, world.editor, kind=kind, done_date=done, passed=passed)
    if evidence:
        world.attach(record, name=f"{kind}.pdf")


def test_a_measured_source_needs_its_equipment_list(world, stack):
    assert blocked(stack, CASE) == ["Stack: The list of measuring equipment is empty."]
    add_device(stack, world.editor)
    assert blocked(stack, CASE) == []
    assert "Analyser Every 10 s 0–25 % 2 %" in text_of(freeze(world.installation, CASE), "stack")


def test_each_check_is_judged_by_its_latest_record(world, stack):
    check(world, stack, "qal1", "2015-03-01")
    check(world, stack, "qal2", "2024-05-01", passed=False)
    check(world, stack, "qal2", "2020-05-01")
    check(world, stack, "qal3", "2024-01-01", evidence=False)
    check(world, stack, "yearly-test", "2023-12-31")
    assert evaluated(stack, CASE)["quality"]["checks"] == {
        "qal1": "check-passed",
        "qal2": "check-failed",
        "qal3": "check-without-evidence",
        "yearly-test": "check-old",
        "corroboration": "check-missing",
    }
    assert "1 Mar 2015 qal1.pdf" in text_of(freeze(world.installation, CASE), "stack")


def test_a_full_record(world, stack):
    for kind in QualityRecord.Kind.values:
        check(world, stack, kind, "2024-06-01")
    assert evaluated(stack, CASE)["quality"]["outcome"] == "quality-complete"


def test_transferred_co2_needs_no_corroborating_calculation(world, stack):
    for kind in ("qal1", "qal2", "qal3", "yearly-test"):
        check(world, stack, kind, "2024-06-01")
    transfer = cases.case(emission_sources=[cases.source(2, gas="CO2-transfer")], year=2025)
    assert evaluated(stack, CASE)["quality"]["outcome"] == "quality-incomplete"
    assert evaluated(stack, transfer)["quality"]["outcome"] == "quality-complete"
    assert "Corroborating calculation Not required" in text_of(freeze(world.installation, transfer), "stack")


def test_a_check_cannot_lie_in_the_future(world, stack):
    with pytest.raises(Refused, match="future"):
        check(world, stack, "qal2", "2999-01-01")
