"""`assess` on a year of quarter-hour readings, against the `uncertainties` package."""

import math
import random
from functools import partial

from uncertainties import ufloat

from apps.calculation import assess
from tests.benchmarks.figures import median_seconds, note, report

YEAR = 35_040
METER_PCT, DENSITY, DENSITY_PCT = 1.5, 0.00084, 2.0


def run():
    amounts = _amounts(YEAR)
    ours, theirs = partial(assess, _case(amounts)), partial(_with_uncertainties, amounts)
    assert math.isclose(ours()["source_streams"][0]["uncertainty_pct"], theirs(), rel_tol=1e-9)
    our_time, their_time = median_seconds(ours, theirs, runs=21)
    note(f"assess {1000 * our_time:.2f} ms, uncertainties {1000 * their_time:.0f} ms")
    ratio = their_time / our_time
    report(f"{YEAR:,} readings", f"{ratio:.0f} × faster than uncertainties", "50 ×", ratio >= 50)

    counts = (YEAR, 100_000, 300_000, 1_000_000)
    times = median_seconds(*(partial(assess, _case(_amounts(count))) for count in counts), runs=11)
    note(", ".join(f"{count:,}: {1000 * time:.1f} ms" for count, time in zip(counts, times, strict=True)))
    growth = (times[-1] / counts[-1]) / (times[0] / counts[0])
    figure = f"a reading costs {growth:.2f} × what it does among {YEAR:,}"
    report("A million readings", figure, "linear, taken as under 1.5 ×", growth < 1.5)


def _amounts(count):
    dice = random.Random(0)
    return [round(dice.uniform(200, 400), 2) for _ in range(count)]


def _case(amounts):
    line = {"id": "readings", "amounts": amounts, "uncertainty": [{"pct": METER_PCT}], "correlated": False}
    density = {"id": "density", "value": DENSITY, "uncertainty": [{"pct": DENSITY_PCT}]}
    measurement = {"lines": [{**line, "independence_reason": "Random error only."}], "factors": [density]}
    return {
        "format": 1,
        "rulebook": "eu-2021",
        "year": 2026,
        "installation": {"name": "Example boiler house", "average_emissions_t": 30_000},
        "source_streams": [{"id": "oil", "type": "commercial-standard-fuel", "measurement": measurement}],
    }


def _with_uncertainties(amounts):
    volume = sum(ufloat(amount, amount * METER_PCT / 200) for amount in amounts)
    mass = volume * ufloat(DENSITY, DENSITY * DENSITY_PCT / 200)
    return 200 * mass.std_dev / mass.nominal_value
