"""The Monte Carlo check of each stream and source. No verdict depends on it."""

import zlib
from collections.abc import Callable, Sequence
from typing import Any

from . import limits
from .faults import refusal
from .gum.montecarlo import NORMAL_95, Simulation, simulate
from .gum.sampling import Sampler, Source
from .subjects import Subject

# Called with the fraction that is done, from 0 to 1.
Progress = Callable[[float], object]


def check_options(trials: Any, seed: Any) -> None:
    for name, value, most in (("monte_carlo_trials", trials, limits.TRIALS), ("seed", seed, limits.SEED)):
        if isinstance(value, bool) or not isinstance(value, int):
            raise refusal((name,), "not-integer")
        if value < 0:
            raise refusal((name,), "at-least", limit=0)
        if value > most:
            raise refusal((name,), "at-most", limit=most)


def simulate_all(
    subjects: Sequence[Subject], trials: int, seed: int, progress: Progress | None
) -> dict[Subject, dict[str, Any] | None]:
    """None for a subject whose uncertainty is unknown."""
    samplers = {subject: _sampler(subject) for subject in subjects if subject.budget}
    draws = sum(sampler.draws_per_trial for sampler in samplers.values())
    if draws * trials > limits.DRAWS:
        raise refusal(("monte_carlo_trials",), "too-many-draws", limit=limits.DRAWS // draws)
    done, total = 0, trials * len(samplers)

    def advance(count: int) -> None:
        nonlocal done
        before, done = done, done + count
        # At most once for each per cent, since a caller may write to a database.
        if progress and 100 * done // total > 100 * before // total:
            progress(done / total)

    results: dict[Subject, dict[str, Any] | None] = dict.fromkeys(subjects)
    for subject, sampler in samplers.items():
        # Seeded by its own id, a stream's figures do not change when another is added or moved.
        stream_seed = (seed, zlib.crc32(subject.part.id.encode()))
        simulation = simulate(subject.measurement.model, sampler, trials, stream_seed, advance)
        undefined = trials - (simulation.trials if simulation else 0)
        if undefined:
            reference = subject.setting.book.reference("monte-carlo")
            subject.report("monte-carlo-undefined", reference, share_pct=100 * undefined / trials)
        if simulation:
            run = {"trials": trials, "seed": seed, "undefined_trials": undefined}
            results[subject] = run | _compare(subject, simulation)
    return results


def _sampler(subject: Subject) -> Sampler:
    sources = [
        Source(term, term.variable, term.group(term.correlated), term.correlated, term.sensitivity)
        for term in subject.terms
        if term.assessed
    ]
    return Sampler(sources, subject.measurement.correlations)


def _compare(subject: Subject, simulation: Simulation) -> dict[str, Any]:
    quantity = subject.quantity
    first_order = subject.budget.standard_uncertainty if subject.budget else 0.0
    agrees = simulation.agrees_with(quantity, first_order)
    if not agrees:
        subject.report(
            "monte-carlo-disagrees",
            subject.setting.book.reference("monte-carlo"),
            low=simulation.low,
            high=simulation.high,
            first_order_low=quantity - NORMAL_95 * first_order,
            first_order_high=quantity + NORMAL_95 * first_order,
        )
    return {
        "mean": simulation.mean,
        "standard_uncertainty": simulation.standard_uncertainty,
        "low": simulation.low,
        "high": simulation.high,
        "uncertainty_pct": (simulation.high - simulation.low) / 2 / abs(quantity) * 100,
        "agrees": agrees,
        "histogram": {"edges": simulation.edges, "counts": simulation.counts},
    }
