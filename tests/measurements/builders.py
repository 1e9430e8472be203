"""Measured streams, ready to submit. Each function returns the stream."""

from apps.measurements import actions
from apps.measurements.models import EmissionData, Measurement
from tests.instruments.builders import add_instrument


def verified_meter(world, tag, pct, installation=None, by=None, partner=False):
    fields = {"controlled_by": "partner", "partner_name": "Example Supply"} if partner else {}
    return add_instrument(world, tag, "legal", pct, by=by, installation=installation, **fields)


def assessed_instrument(world, tag, pct, installation=None, by=None):
    return add_instrument(world, tag, "components", pct, by=by, installation=installation)


def measure(world, stream, pattern="one-meter", by=None, **fields):
    """Saves the stream's measurement, replacing what it has."""
    stored = Measurement.objects.filter(stream=stream).first()
    measurement = stored or Measurement(stream=stream)
    for name, value in {"pattern": pattern, **fields}.items():
        setattr(measurement, name, value)
    return actions.save_measurement(measurement=measurement, by=by or world.editor)


def set_emissions(world, stream, by=None, **fields):
    emissions = EmissionData.objects.filter(stream=stream).first() or EmissionData(stream=stream)
    for name, value in fields.items():
        setattr(emissions, name, value)
    return actions.save_emissions(emissions=emissions, by=by or world.editor)


def line(key, instrument, amount, unit, **fields):
    name = key.replace("-", " ").capitalize()
    return {"id": key, "name": name, "instrument": instrument.key, "amount": amount, "unit": unit, **fields}


def one_meter(world, installation=None, *, name="Boiler gas", pct=1.0, instrument=None, by=None, **fields):
    """1 000 000 Nm³ through one legally verified meter of `pct`, or through `instrument`."""
    instrument = instrument or verified_meter(world, f"{name} meter", pct, installation, by)
    stream = world.add_stream(name, installation, by, **fields)
    measure(world, stream, unit="Nm3", lines=[line("meter", instrument, 1_000_000, "Nm3")], by=by)
    return stream


def example_7_instruments(world, installation=None, by=None):
    return (
        verified_meter(world, "Truck meters", 0.5, installation, by, partner=True),
        assessed_instrument(world, "Level gauge", 2.5, installation, by),
        assessed_instrument(world, "Density sampling", 3, installation, by),
    )


def example_7(world, installation=None, by=None):
    """Gasoil by truck, with a tank: 630 t, 3.007 %, tier 2."""
    trucks, gauge, sampling = example_7_instruments(world, installation, by)
    stream = world.add_stream("Gasoil", installation, by, type="commercial-standard-fuel")
    independent = {"correlated": False, "independence_reason": "Each truck has its own meter."}
    measure(
        world,
        stream,
        "tank",
        by,
        unit="t",
        lines=[line("deliveries", trucks, 25_000, "l", count=30, **independent)],
        stocks=[{"id": "stock", "name": "Tank", "instrument": gauge.key, "capacity": 40_000, "unit": "l"}],
        factors=[
            {
                "id": "density",
                "name": "Density",
                "kind": "density",
                "value": 0.84,
                "unit": "kg/l",
                "instrument": sampling.key,
            }
        ],
    )
    return stream


def example_8(world, installation=None, by=None):
    """Gas partly sold on: 400 000 Nm³, 2.795 %, tier 2."""
    main = verified_meter(world, "Main meter", 2, installation, by, partner=True)
    sub = assessed_instrument(world, "Sub-meter", 5, installation, by)
    stream = world.add_stream("Site gas", installation, by)
    lines = [line("bought", main, 500_000, "Nm3"), line("sold", sub, 100_000, "Nm3", direction="out")]
    measure(world, stream, "sub-meter", by, unit="Nm3", lines=lines)
    return stream


def stack(world, installation=None, by=None):
    """A measured source of 20 000 t: 2.1 % and 3.4 % give 3.996 %, tier 3."""
    analyser = assessed_instrument(world, "CO2 analyser", 2.1, installation, by)
    flow = assessed_instrument(world, "Stack flow meter", 3.4, installation, by)
    stream = world.add_stream("Main stack", installation, by, gas="CO2")
    inputs = [
        {
            "id": "concentration",
            "name": "Concentration",
            "value": 210,
            "unit": "g/Nm³",
            "instrument": analyser.key,
        },
        {"id": "flow", "name": "Gas flow", "value": 82_000, "unit": "Nm³/h", "instrument": flow.key},
    ]
    measure(world, stream, "stack", by, unit="kg/h", formula="concentration * flow / 1000", inputs=inputs)
    set_emissions(world, stream, by, emissions_t=20_000)
    return stream
