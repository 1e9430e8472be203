"""The PDF of 20 streams and 60 instruments. The target is under 5 s.

Run with `pytest -s tests/benchmarks/pdf.py`. Set PDF_OUTPUT to a path to keep the file.
"""

import io
import os
import statistics
import time
from pathlib import Path

from pypdf import PdfReader

from apps.reports.pdfs import assessment_pdf
from tests.assessments.builders import frozen
from tests.instruments.builders import add_instrument
from tests.measurements.builders import line, measure

STREAMS = 20
RUNS = 3


def add_tank_stream(world, number):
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


def test_time_to_print(world):
    for number in range(1, STREAMS + 1):
        add_tank_stream(world, number)
    version = frozen(world)
    assert len(version.case["instruments"]) == 3 * STREAMS
    steps, elapsed, processor = list(version.transitions.all()), [], []
    for _ in range(RUNS):
        started, used = time.perf_counter(), time.process_time()
        pdf = assessment_pdf(version, steps)
        elapsed.append(time.perf_counter() - started)
        processor.append(time.process_time() - used)
    print(
        f"\n{len(PdfReader(io.BytesIO(pdf)).pages)} pages, median of {RUNS}: "
        f"{statistics.median(elapsed):.1f} s elapsed, {statistics.median(processor):.1f} s of processor time"
    )
    if path := os.environ.get("PDF_OUTPUT"):
        Path(path).write_bytes(pdf)
