"""Submitted: gas conversion, a delivery log, a costed justification, analyses and a Monte Carlo check."""

import datetime

from apps.deliveries.actions import save_delivery, save_evidence
from apps.deliveries.models import Delivery, MeterEvidence
from apps.demo.cast import Cast, organisation_of
from apps.demo.papers import paper
from apps.demo.site import Site, factor, in_days, row
from apps.installations.models import Stream
from apps.statements.models import (
    AnalysisSeries,
    Justification,
    PartnerComparison,
    Procedure,
    SupplierFactors,
    SupplierQuantity,
)


def build(cast: Cast) -> None:
    site = Site(
        cast.heat,
        "Example power station",
        "102",
        average_emissions_t=120_000,
        authority=organisation_of(cast.officer),
    )
    _natural_gas(site)
    _fuel_oil(site)
    diesel = site.stream("Emergency generator", type="commercial-standard-fuel", stream_class="de-minimis")
    site.measure(diesel, "estimate", "t", formula="estimate", inputs=[row("Estimate", value=4)])
    site.emissions(diesel, emissions_t=13)
    site.engage(organisation_of(cast.verifier))
    site.freeze("Fuel oil is new in this monitoring plan.", monte_carlo=True)


def _natural_gas(site: Site) -> None:
    meter = site.verified("FT-201", "Transfer station meter", "turbine", 1, medium="gas")
    pressure = site.assessed("PT-201", "Pressure transmitter", "other", {"name": "In service", "value": 0.5})
    one_kelvin = {"name": "In service", "size": "absolute", "value": 1}
    temperature = site.assessed("TT-201", "Thermometer", "other", one_kelvin, unit="degC")
    gas = site.stream(
        "Natural gas", type="other-gaseous-liquid-fuel", description="Example 3 of the guidance."
    )
    site.measure(
        gas,
        "gas-separate",
        "Nm3",
        lines=[row("Meter", meter, amount=12_000_000, unit="m3")],
        factors=[
            row("Pressure", pressure, kind="pressure", value=4.2, unit="barg"),
            row("Temperature", temperature, kind="temperature", value=15, unit="degC"),
        ],
    )
    site.emissions(gas, factor("ncv", 0.000036, 0.5), factor("emission_factor", 56.1, 0.5))
    analysed = [36.1, 35.8, 36.3, 36.0, 35.7, 36.2, 36.1, 35.9, 36.4, 35.9, 36.0, 35.8]
    site.declare(
        AnalysisSeries, stream=gas, factor="ncv", material="natural-gas", analysed=analysed, per_year=12
    )
    site.declare(AnalysisSeries, stream=gas, factor="emission_factor", method="stated", uncertainty_pct=0.4)


def _fuel_oil(site: Site) -> None:
    sampling = site.assessed(
        "DS-2", "Density sampling", "sampling", {"name": "Sampling and analysis", "value": 2}
    )
    oil = site.stream("Heavy fuel oil", type="other-gaseous-liquid-fuel", stream_class="minor")
    _log_deliveries(site, oil)
    site.measure(
        oil,
        "tank",
        "t",
        lines=[row("Delivery log", from_log=True)],
        factors=[row("Density", sampling, kind="density", value=0.98, unit="kg/l")],
    )
    site.emissions(
        oil, factor("ncv", 0.0404, 2), factor("emission_factor", 77.4, 2), fuel="residual-fuel-oil"
    )
    site.declare(
        Justification,
        "Quotation for a mass flow meter",
        stream=oil,
        topic="tier",
        ground="cost",
        explanation="Tier 4 needs a mass flow meter at the unloading bay.",
        target_tier=4,
        investment_eur=60_000,
        life_years=10,
        emissions_t=750,
    )
    site.declare(PartnerComparison, stream=oil, has_own=False, from_invoices=True, independent=True)
    site.declare(
        SupplierQuantity,
        stream=oil,
        worst_case_known=True,
        worst_case_pct=2.3,
        basis="The least strict class that the law allows on a tanker, with the density.",
        beats_own=True,
    )
    site.declare(SupplierFactors, "Sampling plan of the supplier", stream=oil, proven=True)
    site.declare(
        Procedure,
        kind="suppliers",
        summary="The shift logs each truck and its meter. Missing certificates are chased monthly.",
        responsible="Fuel purchasing",
    )


def _log_deliveries(site: Site, oil: Stream) -> None:
    installation = site.installation
    new_year = datetime.date(installation.year, 1, 1)
    meters = [("Example Fuels", "FM-1001"), ("Example Fuels", "FM-1002"), ("Example Oil", "M-77")]
    for number in range(10):
        supplier, meter = meters[number % len(meters)]
        delivery = Delivery(
            installation=installation,
            stream=oil,
            date=new_year + (in_days(0) - new_year) * number // 10,
            vehicle=f"EX-{201 + number % len(meters)}",
            ticket=f"DN-{4137 + 37 * number}",
            amount=24_600 + 90 * number,
            unit="l",
        )
        save_delivery(delivery=delivery, supplier=supplier, meter_number=meter, by=site.by)
    for supplier_record in installation.suppliers.all():
        contract = MeterEvidence(
            installation=installation,
            supplier=supplier_record,
            kind="contract",
            reference="Supply contract, clause 9",
            start_date=new_year,
            end_date=in_days(500),
            accuracy_class="liquid-system-0.5",
            mpes_pct=0.5,
            legal_control=supplier_record.name == "Example Fuels",
        )
        save_evidence(evidence=contract, upload=paper(f"Contract with {supplier_record}"), by=site.by)
