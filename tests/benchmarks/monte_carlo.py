"""Example 7 in tonnes with rectangular truck meters, against MetroloPy."""

import math
import subprocess
import sys

from apps.calculation import assess
from tests.benchmarks.figures import median_seconds, note, peak_memory_mb, report

TRIALS = 1_000_000
TRUCKS, LOAD, TRUCK_PCT = 30, 25_000, 0.5
CAPACITY, GAUGE_PCT = 40_000, 2.5
DENSITY, DENSITY_PCT = 0.00084, 3

_TRUCK_METERS = {"uncertainty": [{"pct": TRUCK_PCT, "distribution": "rectangular"}], "correlated": False}
_MEASUREMENT = {
    "lines": [{"id": "deliveries", "amount": LOAD, "count": TRUCKS, **_TRUCK_METERS}],
    "stocks": [{"id": "tank", "capacity": CAPACITY, "uncertainty": [{"pct": GAUGE_PCT}]}],
    "factors": [{"id": "density", "value": DENSITY, "uncertainty": [{"pct": DENSITY_PCT}]}],
}
CASE = {
    "format": 1,
    "rulebook": "eu-2021",
    "year": 2026,
    "installation": {"name": "Example boiler house", "average_emissions_t": 30_000},
    "source_streams": [{"id": "gasoil", "type": "commercial-standard-fuel", "measurement": _MEASUREMENT}],
}


def run():
    for ours, theirs in zip(_with_assess(), _with_metrolopy(), strict=True):
        assert math.isclose(ours, theirs, rel_tol=0.005), (ours, theirs)
    our_time, their_time = median_seconds(_with_assess, _with_metrolopy, runs=11)
    note(f"assess {1000 * our_time:.0f} ms, MetroloPy {1000 * their_time:.0f} ms")
    ratio = their_time / our_time
    report("A million trials", f"{ratio:.1f} × faster than MetroloPy", "2 ×", ratio >= 2)

    peak = float(subprocess.check_output([sys.executable, "-m", __name__]))
    report("Ten million trials", f"{peak:.0f} MB for the whole process", "under 200 MB", peak < 200)


def _with_assess(trials=TRIALS):
    figures = assess(CASE, trials)["source_streams"][0]["monte_carlo"]
    return figures["mean"], figures["standard_uncertainty"], figures["low"], figures["high"]


def _with_metrolopy():
    # Imported here, so that the process whose memory is measured does without it.
    from metrolopy import UniformDist, gummy

    loads = [gummy(UniformDist(center=LOAD, half_width=LOAD * TRUCK_PCT / 100)) for _ in range(TRUCKS)]
    opening, closing = (gummy(0, CAPACITY * GAUGE_PCT / 200) for _ in range(2))
    mass = (sum(loads) + opening - closing) * gummy(DENSITY, DENSITY * DENSITY_PCT / 200)
    mass.p, mass.cimethod = 0.95, "symmetric"
    mass.sim(TRIALS)
    return mass.xsim, mass.usim, *mass.cisim


if __name__ == "__main__":
    _with_assess(10 * TRIALS)
    print(peak_memory_mb())
