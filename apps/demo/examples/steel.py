"""Returned and submitted again: a mass balance on one weighbridge, a measured stack and fall-back."""

from apps.demo.authority import send_back
from apps.demo.cast import Cast, organisation_of
from apps.demo.papers import paper
from apps.demo.site import Site, factor, in_days, row
from apps.installations.actions import attach
from apps.installations.models import Stream
from apps.statements.models import Justification, QualityRecord


def build(cast: Cast) -> None:
    site = Site(
        cast.minerals,
        "Example steelworks",
        "201",
        average_emissions_t=620_000,
        authority=organisation_of(cast.officer),
    )
    _mass_balance(site)
    _stack(site)
    vents = _vents(site)
    send_back(site.freeze(), cast.officer, vents.key, "Attach the study that the estimate of 18 % rests on.")
    attach(
        installation=site.installation, subject_id=vents.pk, upload=paper("Study of the vents"), by=site.by
    )
    site.freeze("The study of the vents is now attached.")


def _mass_balance(site: Site) -> None:
    bridge = site.verified("WB-1", "Rail weighbridge", "weighbridge", 0.6)
    for name, tonnes, carbon, leaves in (
        ("Coal", 120_000, 0.74, False),
        ("Coke", 60_000, 0.87, False),
        ("Steel", 900_000, 0.0109, True),
    ):
        stream = site.stream(name, type="steel-mass-balance", output=leaves)
        site.measure(stream, "one-meter", "t", lines=[row("Weighed", bridge, amount=tonnes, unit="t")])
        site.emissions(stream, factor("carbon_content", carbon, 1.5))


def _stack(site: Site) -> None:
    stack = site.stream("Sinter stack", gas="CO2")
    site.measure_continuously(stack, "1", concentration=(210, 2.1), flow=(82_000, 3.4), emissions_t=140_000)
    for days_ago, kind in zip((1400, 700, 20, 150, 90), QualityRecord.Kind, strict=True):
        site.declare(
            QualityRecord,
            f"Report of {kind.value}",
            stream=stack,
            kind=kind,
            done_date=in_days(-days_ago),
            passed=True,
        )
    site.declare(
        Justification,
        stream=stack,
        topic="tier",
        ground="infeasible",
        explanation="The duct has no straight section long enough for a better flow measurement.",
    )


def _vents(site: Site) -> Stream:
    vents = site.stream("Vented off-gas", type="other-gaseous-liquid-fuel", fall_back=True)
    estimate = row("Estimate", value=12_000, uncertainty=[{"pct": 18}])
    site.measure(vents, "estimate", "t", formula="estimate", inputs=[estimate])
    site.emissions(vents, factor("emission_factor", 1, 5))
    site.declare(
        Justification,
        stream=vents,
        topic="fall-back",
        ground="infeasible",
        explanation="The gas leaves at low pressure through many small vents, where no meter works.",
        other_method="There is no single duct in which to measure it continuously.",
        assessed_yearly=True,
    )
    return vents
