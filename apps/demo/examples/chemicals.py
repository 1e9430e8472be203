"""Submitted: N2O and transferred CO2 as measured sources, and an improvement plan."""

from apps.demo.cast import Cast, organisation_of
from apps.demo.site import Site, in_days, row
from apps.statements.models import Justification


def build(cast: Cast) -> None:
    site = Site(
        cast.minerals,
        "Example chemical works",
        "204",
        average_emissions_t=150_000,
        authority=organisation_of(cast.officer),
    )
    tail_gas = site.stream("Tail gas", gas="N2O")
    site.measure_continuously(
        tail_gas, "2", concentration=(0.2, 3.5), flow=(120_000, 2.5), emissions_t=55_000
    )
    captured = site.stream("Captured CO₂", gas="CO2-transfer")
    site.measure_continuously(captured, "3", concentration=(1950, 1), flow=(1200, 1.5), emissions_t=20_000)

    meter = site.assessed(
        "FT-4", "Reformer gas meter", "orifice", {"name": "Worn plate", "value": 6}, medium="gas"
    )
    gas = site.stream("Reformer gas", type="hydrogen-fuel-input")
    site.measure(gas, "one-meter", "Nm3", lines=[row("Meter", meter, amount=47_000_000, unit="Nm3")])
    site.emissions(gas, emissions_t=95_000)
    site.declare(
        Justification,
        stream=gas,
        topic="tier",
        ground="infeasible",
        explanation="The line cannot be opened before the next shutdown.",
        plan="A verified ultrasonic meter replaces the orifice at that shutdown.",
        plan_date=in_days(400),
    )
    site.freeze()
