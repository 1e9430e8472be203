"""The PDF of 20 streams and 60 instruments, as a worker that has printed before makes it."""

import io
from functools import partial

from pypdf import PdfReader

from apps.reports.pdfs import assessment_pdf
from tests.assessments.builders import frozen
from tests.benchmarks import databases
from tests.benchmarks.figures import median_seconds, note, report, seconds
from tests.instruments.builders import add_instrument
from tests.measurements.builders import line, measure
from tests.world import World

STREAMS = 20


def run():
    with databases.empty(), databases.holding_jobs():
        version = large_version(World())
        make = partial(_print, version)
        first = seconds(make)
        [usual] = median_seconds(make, runs=3)
        pages = len(PdfReader(io.BytesIO(make())).pages)
    note(f"{pages} pages; {first:.1f} s for a process's first, which loads WeasyPrint and the fonts")
    report("PDF of 20 streams and 60 instruments", f"{usual:.1f} s", "under 5 s", usual < 5)


def _print(version):
    return assessment_pdf(version, list(version.transitions.all()))


def large_version(world):
    for number in range(1, STREAMS + 1):
        _add_tank_stream(world, number)
    version = frozen(world)
    assert len(version.case["instruments"]) == 3 * STREAMS
    return version


def _add_tank_stream(world, number):
    """A calibrated or legally verified meter, a level gauge and a density."""
    meter = add_instrument(world, f"FT-{number}", "calibration" if number % 2 else "legal", 1.0)
    gauge = add_instrument(world, f"LT-{number}", "components", 2.5)
    sampling = add_instrument(world, f"DT-{number}", "components", 1.0)
    density = {"id": "density", "name": "Density", "kind": "density", "value": 0.84, "unit": "kg/l"}
    measure(
        world,
        world.add_stream(f"Oil {number}"),
        "tank",
        unit="t",
        lines=[line("deliveries", meter, 25_000, "l", count=30)],
        stocks=[{"id": "stock", "name": "Tank", "instrument": gauge.key, "capacity": 40_000, "unit": "l"}],
        factors=[{**density, "instrument": sampling.key}],
    )
