"""Approved: the guidance's examples 7 and 8, and a calibrated meter with its history."""

from apps.calibrations.points import Point
from apps.demo.authority import approve
from apps.demo.cast import Cast, organisation_of
from apps.demo.site import Site, factor, in_days, row
from apps.monitoring.actions.nonconformities import report_failure, send_notification
from apps.monitoring.actions.yearly import request_check, sign_check
from apps.monitoring.models import NonConformity
from apps.statements.models import PartnerComparison, Procedure


def build(cast: Cast) -> None:
    site = Site(
        cast.heat,
        "Example heating plant",
        "101",
        average_emissions_t=30_000,
        authority=organisation_of(cast.officer),
    )
    _boiler_gas(site)
    _example_7(site)
    _example_8(site)
    site.declare(
        Procedure,
        kind="calibration",
        summary="Meters are calibrated at the register’s intervals. Each result is compared with the tier.",
        responsible="Maintenance",
        reference="QP-7 Metering",
    )
    site.declare(
        Procedure,
        kind="control",
        summary="Monthly readings are checked by a second person against the invoices and the heat produced.",
        responsible="Environment office",
    )
    site.engage(organisation_of(cast.verifier))
    version = site.freeze("The first assessment under this monitoring plan.")
    approve(version, cast.officer, days_ago=400, conditions="Keep the density samples for twelve months.")
    _through_the_year(site, cast)


def _through_the_year(site: Site, cast: Cast) -> None:
    """Last year's check is signed and asked for. Since then one meter has failed and another has drifted."""
    installation, last_year = site.installation, site.installation.year - 1
    sign_check(installation=installation, year=last_year, quantities={}, by=site.by)
    request_check(installation=installation, year=last_year, by=cast.officer)
    failure = NonConformity(
        installation=installation,
        instrument=installation.instruments.get(tag="FT-103"),
        date=in_days(-6),
        description="The counter stopped after frost.",
        interim_method="No gas is subtracted, which overstates the emissions.",
        corrective_action="The meter is being replaced.",
        due_date=in_days(20),
    )
    send_notification(nonconformity=report_failure(nonconformity=failure, by=site.by), by=site.by)
    meter = installation.instruments.get(tag="FT-101")
    site.calibrate(
        meter,
        3,
        Point(200, 202.2, 0.25, reading_as_left=200.3),
        Point(1000, 1010.4, 0.2, reading_as_left=1001.2),
    )


def _boiler_gas(site: Site) -> None:
    ranges = {"unit": "m3/h", "range_min": 50, "range_max": 1600, "used_min": 200, "used_max": 1000}
    meter = site.checked(
        "FT-101",
        "Boiler gas meter",
        "turbine",
        basis="calibration",
        medium="gas",
        serial_number="004417",
        **ranges,
    )
    for days_ago, low, high in ((1230, 200.4, 1001.5), (860, 200.7, 1002.8), (480, 200.7, 1004.1)):
        site.calibrate(meter, days_ago, Point(200, low, 0.25), Point(1000, high, 0.2))
    site.document(meter)
    converter = site.verified("EV-101", "Volume converter", "evci", 1, verified_until_date=in_days(25))
    gas = site.stream("Boiler gas", type="other-gaseous-liquid-fuel")
    site.measure(
        gas,
        "gas-converter",
        "Nm3",
        lines=[row("Meter", meter, amount=3_200_000, unit="m3")],
        factors=[row("Conversion", converter, value=4.3, unit="Nm3/m3")],
    )
    site.emissions(gas, factor("ncv", 0.000036, 1), factor("emission_factor", 56.1, 1))


def _example_7(site: Site) -> None:
    partner = {"controlled_by": "partner", "partner_name": "Example Fuels"}
    trucks = site.verified("TRUCKS", "Truck meters", "oval_gear", 0.5, medium="viscous", **partner)
    gauge = site.assessed("LT-7", "Tank gauge", "level_gauge", {"name": "Level reading", "value": 2.5})
    sampling = site.assessed(
        "DS-1", "Density sampling", "sampling", {"name": "Sampling and analysis", "value": 3}
    )
    gasoil = site.stream("Gasoil", type="commercial-standard-fuel", description="Example 7 of the guidance.")
    independent = {"correlated": False, "independence_reason": "Each truck has a meter of its own."}
    site.measure(
        gasoil,
        "tank",
        "t",
        lines=[row("Deliveries", trucks, amount=25_000, count=30, unit="l", **independent)],
        stocks=[row("Tank", gauge, capacity=40_000, unit="l")],
        factors=[row("Density", sampling, kind="density", value=0.84, unit="kg/l")],
    )
    site.emissions(gasoil, factor("ncv", 0.043, 2), factor("emission_factor", 74.1, 1), fuel="gas-diesel-oil")
    site.declare(PartnerComparison, stream=gasoil, has_own=False, from_invoices=True, independent=True)


def _example_8(site: Site) -> None:
    partner = {"controlled_by": "partner", "partner_name": "Example Gas Grid"}
    main = site.verified("FT-102", "Main gas meter", "ultrasonic", 2, medium="gas", **partner)
    sub = site.assessed("FT-103", "Sub-meter", "bellows", {"name": "Meter in service", "value": 5})
    gas = site.stream(
        "Gas partly sold on", type="other-gaseous-liquid-fuel", description="Example 8 of the guidance."
    )
    lines = [
        row("Bought", main, amount=500_000, unit="Nm3"),
        row("Sold on", sub, amount=100_000, unit="Nm3", direction="out"),
    ]
    site.measure(gas, "sub-meter", "Nm3", lines=lines)
    site.emissions(gas, factor("ncv", 0.000036, 1), factor("emission_factor", 56.1, 1))
    site.declare(PartnerComparison, stream=gas, has_own=False, from_invoices=False)
