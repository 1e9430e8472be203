"""Under Ukraine's rules, finalised and approved elsewhere: its cement example, and route RO-2."""

from apps.assessments.actions import record_approval
from apps.calibrations.points import Point
from apps.demo.cast import Cast, organisation_of
from apps.demo.papers import paper
from apps.demo.site import Site, in_days, row
from apps.statements.models import Justification


def build(cast: Cast) -> None:
    site = Site(cast.minerals, "Example cement works", "202", average_emissions_t=400_000, rulebook="ua-2020")
    _clinker(site)
    meter = site.verified(
        "FT-5",
        "Kiln gas meter",
        "rotor",
        2,
        medium="gas",
        legal_mpe_pct=1,
        mpe_factor=1.25,
        mpe_factor_reason="Four verifications in a row found the meter within its limit when new.",
    )
    gas = site.stream("Kiln gas", type="other-gaseous-liquid-fuel")
    site.measure(
        gas, "one-meter", "thousand m3", lines=[row("Meter", meter, amount=40_000, unit="thousand m3")]
    )
    record_approval(
        version=site.freeze(),
        by=site.by,
        decision_date=in_days(0),
        effective_date=in_days(0),
        letter=paper("Letter of approval"),
        note="Decision EX/17.",
    )
    _simple_installation(cast)


def _simple_installation(cast: Cast) -> None:
    """Declared simple, so it finalises although its authority is on this server."""
    site = Site(
        cast.minerals,
        "Example drying plant",
        "205",
        average_emissions_t=32_000,
        rulebook="ua-2020",
        simple=True,
        authority=organisation_of(cast.officer),
    )
    meter = site.verified("FT-6", "Gas meter", "turbine", 2, medium="gas")
    gas = site.stream("Natural gas", type="other-gaseous-liquid-fuel")
    site.measure(
        gas, "one-meter", "thousand m3", lines=[row("Meter", meter, amount=16_500, unit="thousand m3")]
    )
    site.freeze()


def _clinker(site: Site) -> None:
    volumes = {"unit": "m3", "range_min": 100, "range_max": 100_000, "used_min": 5000, "used_max": 50_000}
    station = site.checked(
        "TS-1", "Total station", "sampling", basis="calibration", medium="solid", **volumes
    )
    site.calibrate(station, 120, Point(5000, 5015, 0.5), Point(50_000, 50_100, 0.5))
    masses = {"unit": "kg", "range_min": 1, "range_max": 60, "used_min": 10, "used_max": 30}
    maker = {"basis": "specification", "specified_pct": 0.5, "specified_in_service": True}
    scale = site.checked("SC-1", "Laboratory scale", "scale", **maker, **masses)
    site.calibrate(scale, 90, Point(10, 10.01, 0.1), Point(30, 30.02, 0.1))
    clinker = site.stream("Clinker", type="cement-clinker-output")
    site.measure(
        clinker,
        "one-meter",
        "t",
        lines=[row("Surveyed volume", site.document(station), amount=350_000, unit="m3")],
        factors=[row("Bulk density", site.document(scale), kind="density", value=1.45, unit="t/m3")],
    )
    site.declare(
        Justification,
        stream=clinker,
        topic="route",
        ground="infeasible",
        explanation="No legally regulated instrument can survey a clinker store.",
    )
