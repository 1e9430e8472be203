"""The law of propagation: linear within a group, squares between groups, covariances where stated."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .variables import Array

# A coefficient for a pair of groups, each of which holds one input.
Correlations = Mapping[tuple[Hashable, Hashable], float]


class Contribution(NamedTuple):
    group: Hashable
    member: Hashable
    size: float  # sensitivity × standard uncertainty, with its sign


class Row(NamedTuple):
    group: Hashable
    members: list[Hashable]
    standard_uncertainty: float
    # Of the variance. Each covariance term is split between its two rows, so the shares always sum to one.
    share: float
    # The whole of the covariance terms that involve this row, as a fraction of the variance.
    covariance_share: float


@dataclass(frozen=True)
class Budget:
    standard_uncertainty: float
    covariance: float
    rows: list[Row]


def propagate(contributions: Iterable[Contribution], correlations: Correlations) -> Budget:
    sizes: dict[Hashable, float] = {}
    signs: dict[Hashable, float] = {}
    members: dict[Hashable, list[Hashable]] = {}
    for group, member, size in contributions:
        sizes[group] = sizes.get(group, 0.0) + abs(size)
        signs[group] = math.copysign(1, size)
        members.setdefault(group, []).append(member)

    # Squares are taken relative to the largest group, so that they neither overflow nor underflow.
    scale = max(sizes.values(), default=0.0) or 1.0
    scaled = {group: signs[group] * size / scale for group, size in sizes.items()}
    covariances = dict.fromkeys(sizes, 0.0)
    for (first, second), r in correlations.items():
        if first in scaled and second in scaled:
            half = r * scaled[first] * scaled[second]
            covariances[first] += half
            covariances[second] += half

    parts = {group: scaled[group] ** 2 + covariances[group] for group in sizes}
    variance = max(math.fsum(parts.values()), 0.0)
    per_variance = 1 / variance if variance else 0.0
    rows = [
        Row(group, members[group], size, parts[group] * per_variance, 2 * covariances[group] * per_variance)
        for group, size in sizes.items()
    ]
    rows.sort(key=lambda row: -row.share)
    return Budget(scale * math.sqrt(variance), math.fsum(covariances.values()) * scale * scale, rows)


def scale_to_reach(budget: Budget, row: Row, target: float) -> float | None:
    """The largest multiple of one row, up to its present size, that gives the target standard uncertainty.

    None where that row cannot get there alone.
    """
    total = budget.standard_uncertainty
    if total == 0 or row.standard_uncertainty == 0:
        return None
    # As fractions of today's variance: own × s² + cross × s + rest = goal.
    own, cross, goal = (row.standard_uncertainty / total) ** 2, row.covariance_share, (target / total) ** 2
    discriminant = cross * cross - 4 * own * (1 - own - cross - goal)
    if own == 0 or discriminant < 0:
        return None
    scale = (math.sqrt(discriminant) - cross) / (2 * own)
    return min(scale, 1.0) if 1e-7 < scale <= 1 + 1e-8 else None


def correlation_matrix(groups: Sequence[Hashable], correlations: Correlations) -> Array:
    index = {group: position for position, group in enumerate(groups)}
    matrix = np.identity(len(groups))
    for (first, second), r in correlations.items():
        matrix[index[first], index[second]] = matrix[index[second], index[first]] = r
    return matrix


def is_possible(correlations: Correlations) -> bool:
    """Whether any set of quantities could have these coefficients: the matrix is positive semi-definite."""
    groups = list(dict.fromkeys(group for pair in correlations for group in pair))
    return not groups or bool(np.linalg.eigvalsh(correlation_matrix(groups, correlations))[0] >= -1e-10)
