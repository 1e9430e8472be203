"""A draft with work left: a default value misses the tier, and a verification has lapsed."""

from apps.calibrations.points import Point
from apps.demo.cast import Cast, organisation_of
from apps.demo.site import Site, in_days, row


def build(cast: Cast) -> None:
    site = Site(
        cast.heat,
        "Example peak boiler",
        "103",
        average_emissions_t=80_000,
        authority=organisation_of(cast.officer),
    )
    ranges = {"unit": "m3/h", "range_min": 100, "range_max": 6500, "used_min": 1300, "used_max": 5800}
    turbine = site.checked("FT-301", "Gas meter", "turbine", basis="default", medium="gas", **ranges)
    site.calibrate(turbine, 200, Point(1300, 1304, 0.25), Point(5800, 5812, 0.2))
    site.document(turbine)
    gas = site.stream("Natural gas", type="other-gaseous-liquid-fuel")
    site.measure(gas, "one-meter", "Nm3", lines=[row("Meter", turbine, amount=40_000_000, unit="Nm3")])

    bridge = site.verified("WB-3", "Gate weighbridge", "weighbridge", 0.4, verified_until_date=in_days(-12))
    peat = site.stream("Peat", type="solid-fuel")
    site.measure(peat, "stockpile", "t", lines=[row("Deliveries", bridge, amount=38, count=120, unit="t")])
    site.calculate()
