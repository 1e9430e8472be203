"""A low emitter under the 2012 rules, finalised: a full assessment, wet to dry, and an own formula."""

from apps.demo.cast import Cast, organisation_of
from apps.demo.site import Site, row


def build(cast: Cast) -> None:
    site = Site(
        cast.minerals,
        "Example lime works",
        "203",
        average_emissions_t=22_000,
        rulebook="eu-2012",
        year=2019,
        authority=organisation_of(cast.officer),
    )
    belt = site.assessed(
        "BW-1",
        "Kiln belt weigher",
        "belt_weigher",
        {"name": "Calibration", "value": 0.5, "in_service_factor": 2},
        {"name": "Adhesion on the belt", "value": 0.8, "distribution": "rectangular"},
        {
            "name": "Zero drift",
            "value": 0.2,
            "size": "full-scale",
            "full_scale": 12,
            "distribution": "triangular",
        },
        {"name": "Repeatability", "size": "readings", "readings": [8.02, 7.98, 8.05, 7.97, 8.01]},
        unit="t/h",
        used_min=4,
        used_max=10,
    )
    oven = site.assessed(
        "MA-1", "Moisture analysis", "analyser", {"name": "Sampling and drying", "value": 10}
    )
    stone = site.stream("Limestone", type="lime-kiln-input")
    site.measure(
        stone,
        "one-meter",
        "t",
        lines=[row("Kiln feed", belt, amount=48_000, unit="t")],
        factors=[row("Moisture", oven, kind="moisture", value=3.5, unit="%")],
    )

    hopper = site.assessed("HW-1", "Hopper scale", "scale", {"name": "In service", "value": 1.5})
    coke = site.stream("Coke breeze", type="solid-fuel")
    masses = (("Full", 2.6), ("Empty", 0.9))
    site.measure(
        coke,
        "formula",
        "t",
        formula="batches * (full - empty)",
        inputs=[
            *(row(name, hopper, value=tonnes, unit="t") for name, tonnes in masses),
            row("Batches", value=400, exact=True),
        ],
        correlations=[{"between": ["full", "empty"], "r": 0.8, "reason": "Both are weighed within minutes."}],
    )
    site.freeze()
