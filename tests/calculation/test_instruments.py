import math

import pytest

from apps.calculation import CaseError, assess_instrument

from .builders import ALL_STEPS, codes

LEGAL = {"basis": "legal", "mpes_pct": 2}
MPES = {"basis": "specification", "mpes_pct": 2}
MPE = {"basis": "specification", "mpe_pct": 2}
TABLE = {"basis": "default", "type": "turbine-gas", "load_pct": [20, 80]}
CALIBRATED = {"basis": "calibration", "expanded_pct": 0.6}
FULL = {"basis": "components", "components": [{"pct": 2}]}
SOUND = {"legal_control": True, "steps_met": ALL_STEPS}


def instrument(basis, book="eu-2021", **fields):
    return assess_instrument(book, {"uncertainty": basis, **SOUND, **fields})


def components(*items):
    return instrument({"basis": "components", "components": list(items)})


@pytest.mark.parametrize(
    ("basis", "fields", "route", "pct", "raised"),
    [
        (LEGAL, {}, "CO-1", 2, set()),
        (MPES, {"drift_pct": 1}, "CO-2a", 2, set()),
        (MPE, {}, "CO-2a", math.sqrt(29), {"default-drift"}),
        (MPE, {"environment": "harsh"}, "CO-2a", math.sqrt(60.25), {"default-drift"}),
        (MPE, {"drift_pct": 0}, "CO-2a", 2, {"own-figure"}),
        (MPE, {"drift_pct": 5}, "CO-2a", math.sqrt(29), set()),
        (MPE, {"book": "eu-2012"}, "CO-2a", 2, set()),
        (TABLE, {"drift_pct": 2}, "CO-2a", 2.5, {"own-figure"}),
        (CALIBRATED, {}, "CO-2b", 1.2, {"default-adjustment-factor"}),
        (CALIBRATED, {"drift_pct": 0.8}, "CO-2b", 1, {"own-figure"}),
        (CALIBRATED, {"drift_pct": 0.8, "book": "eu-2012"}, "CO-2b", 1, {"own-figure"}),
        (CALIBRATED | {"adjustment_factor": 1.5}, {"drift_pct": 9}, "CO-2b", 0.9, {"own-figure"}),
        (CALIBRATED | {"adjustment_factor": 2}, {}, "CO-2b", 1.2, set()),
        (FULL, {}, "CO-3", 2, set()),
        (LEGAL, {"controlled_by": "partner"}, "CT-1", 2, set()),
        (MPES, {"controlled_by": "partner", "steps_met": []}, "CT-2", 2, set()),
        (FULL, {"controlled_by": "partner", "legal_control": False}, "CT-3", 2, set()),
        (MPES, {"book": "ua-2020"}, "RO-3a", 2, {"tolerated-route"}),
        (MPES, {"book": "ua-2020", "controlled_by": "partner"}, "RT-2", 2, set()),
        (FULL, {"book": "ua-2020"}, "RO-3", 2, set()),
    ],
)
def test_route_and_uncertainty(basis, fields, route, pct, raised):
    result = instrument(basis, **fields)
    assert (result["route"], result["admissible"], codes(result)) == (route, True, raised)
    assert result["uncertainty_pct"] == pytest.approx(pct)


@pytest.mark.parametrize(
    ("extra", "fields", "route", "pct"),
    [
        ({"mpe_pct": 1, "mpe_factor": 1.5}, {"book": "ua-2020"}, "RO-2", 1.5),
        ({"mpe_pct": 1, "mpe_factor": 2}, {"book": "ua-2020"}, "RO-1", 2),
        ({"mpe_pct": 1}, {"book": "ua-2020"}, "RO-1", 2),
        ({"mpe_pct": 1, "mpe_factor": 1.5}, {"book": "ua-2020", "controlled_by": "partner"}, "RT-1", 2),
        ({"mpe_pct": 1, "mpe_factor": 1.5}, {}, "CO-1", 2),
    ],
)
def test_ukraines_second_route(extra, fields, route, pct):
    result = instrument(LEGAL | extra, **fields)
    assert (result["route"], result["uncertainty_pct"]) == (route, pct)


@pytest.mark.parametrize(
    ("basis", "fields", "code"),
    [
        (LEGAL, {"legal_control": False}, "not-under-legal-control"),
        (LEGAL, {"calibratable": False}, "not-calibratable"),
        (LEGAL, {"expired": True, "controlled_by": "partner"}, "evidence-expired"),
        (MPES, {"steps_met": [1, 2, 3, 3]}, "steps-not-met"),
        (CALIBRATED, {"steps_met": []}, "steps-not-met"),
        (MPES, {"calibratable": False, "controlled_by": "partner"}, "not-calibratable"),
        (TABLE, {"steps_met": [], "controlled_by": "partner"}, "steps-not-met"),
        (TABLE | {"load_pct": [20, 101]}, {}, "load-outside-table"),
    ],
)
def test_an_inadmissible_basis_is_still_calculated(basis, fields, code):
    result = instrument(basis, **fields)
    assert [f["code"] for f in result["findings"] if f["severity"] == "error"] == [code]
    assert not result["admissible"]
    assert result["uncertainty_pct"] > 0


def test_a_full_assessment_is_always_admissible():
    assert instrument(FULL, expired=True, calibratable=False, legal_control=False, steps_met=[])["admissible"]


@pytest.mark.parametrize(
    ("load", "pct"),
    [([20, 80], 1.5), ([19.9, 80], 3), ([20, 20], 3), ([50, 50], 1.5), ([100, 100], 1.5), ([110, 120], 3)],
)
def test_the_worst_band_that_the_load_enters(load, pct):
    assert instrument(TABLE | {"load_pct": load}, book="eu-2012")["uncertainty_pct"] == pct


@pytest.mark.parametrize(
    ("component", "standard"),
    [
        ({"pct": 3, "k": 3}, 1),
        ({"pct": 3, "distribution": "unknown"}, 1.5),
        ({"pct": 3, "distribution": "rectangular", "k": 5, "in_service_factor": 2}, 6 / math.sqrt(3)),
        ({"pct": 3, "distribution": "triangular"}, 3 / math.sqrt(6)),
        # s = 1 about a mean of 100, and t = 4.3027 for two degrees of freedom.
        ({"readings": [99, 100, 101]}, 4.302653 / math.sqrt(3) / 2),
        ({"readings": [99, 100, 101], "readings_of": "single"}, 4.302653 / 2),
    ],
)
def test_a_components_standard_uncertainty(component, standard):
    assert components(component)["uncertainty_pct"] == pytest.approx(2 * standard)


def test_full_scale_is_absolute_so_the_instrument_has_no_percentage():
    result = components({"pct": 1}, {"full_scale_pct": 0.5, "full_scale": 400})
    assert result["uncertainty_pct"] is None
    assert (result["derivation"]["relative_pct"], result["derivation"]["absolute"]) == (1, 2)


def test_a_fault_is_placed_within_the_instrument():
    with pytest.raises(CaseError) as caught:
        instrument(LEGAL | {"mpes_pct": -1})
    assert caught.value.faults[0].location == ("uncertainty", "mpes_pct")
