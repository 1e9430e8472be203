"""Draws the errors of input quantities, each reading from its own distribution."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from .propagation import Correlations, correlation_matrix
from .variables import HALF_WIDTH_DIVISORS, Array, Effect, Variable, norm

# A sum of more independent readings than this, none of them dominant, is drawn as one normal.
MANY_READINGS = 100
_WORD = 2**16


@dataclass(frozen=True)
class Source:
    """A variable as a model uses it. The correlated sources of one group have the same effects."""

    id: Hashable
    variable: Variable
    group: Hashable
    correlated: bool
    sensitivity: float


class Sampler:
    def __init__(self, sources: Sequence[Source], correlations: Correlations) -> None:
        named = {group for pair in correlations for group in pair}
        stated = [source for source in sources if source.group in named]
        groups: dict[Hashable, list[Source]] = {}
        self._parts: list[_Independent | _Shared | _Stated] = []
        for source in sources:
            if source.group in named:
                continue
            if source.correlated:
                groups.setdefault(source.group, []).append(source)
            else:
                self._parts.append(_Independent(source))
        self._parts += [_Shared(members) for members in groups.values()]
        if stated:
            self._parts.append(_Stated(stated, correlations))
        self.draws_per_trial = sum(part.draws for part in self._parts)

    def draw(self, generator: np.random.Generator, trials: int) -> dict[Hashable, Array]:
        """For each source, the error of the sum of its readings in each trial."""
        errors: dict[Hashable, Array] = {}
        for part in self._parts:
            errors |= part.draw(generator, trials)
        return errors


def _standard(distribution: str, generator: np.random.Generator, trials: int) -> Array:
    """Draws with a mean of 0 and a standard deviation of 1."""
    if distribution == "normal":
        return generator.standard_normal(trials)
    half_width = HALF_WIDTH_DIVISORS[distribution]
    if distribution == "rectangular":
        return generator.uniform(-half_width, half_width, trials)
    return (generator.random(trials) - generator.random(trials)) * half_width


def _standard_sum(distribution: str, count: int, generator: np.random.Generator, trials: int) -> Array:
    """The sum of `count` draws of `_standard`."""
    if count == 1:
        return _standard(distribution, generator, trials)
    # A triangular draw is two rectangular ones. Within a sum 16 bits each are ample, and four times as fast.
    uniforms = count if distribution == "rectangular" else 2 * count
    raw = generator.bit_generator.random_raw(-(-uniforms * trials // 4))
    words = raw.astype("<u8", copy=False).view("<u2")[: uniforms * trials].reshape(uniforms, trials)
    centred = words.sum(axis=0, dtype=np.uint32) - uniforms * (_WORD - 1) / 2
    return centred * math.sqrt(12 * count / uniforms / (_WORD**2 - 1))


class _Independent:
    def __init__(self, source: Source) -> None:
        self.id = source.id
        self.normal = 0.0  # normal errors sum to one normal, exactly
        self.others: list[tuple[str, float, int]] = []
        variable = source.variable
        for effect in variable.effects:
            sizes = np.abs(variable.readings) * effect.relative + effect.absolute
            if isinstance(sizes, np.ndarray):
                self._add_unequal(effect, sizes)
            elif effect.distribution == "normal" or variable.count > MANY_READINGS:
                self.normal = math.hypot(self.normal, sizes * math.sqrt(variable.count))
            else:
                self.others.append((effect.distribution, sizes, variable.count))
        self.draws = 1 + sum(count for _, _, count in self.others)

    def _add_unequal(self, effect: Effect, sizes: Array) -> None:
        if effect.distribution == "normal":
            self.normal = math.hypot(self.normal, norm(sizes))
            return
        small = sizes <= norm(sizes) / math.sqrt(MANY_READINGS)
        if small.sum() > MANY_READINGS:
            self.normal = math.hypot(self.normal, norm(sizes[small]))
            sizes = sizes[~small]
        for size, count in zip(*np.unique(sizes, return_counts=True), strict=True):
            self.others.append((effect.distribution, float(size), int(count)))

    def draw(self, generator: np.random.Generator, trials: int) -> dict[Hashable, Array]:
        error = generator.standard_normal(trials) * self.normal if self.normal else np.zeros(trials)
        for distribution, size, count in self.others:
            error += _standard_sum(distribution, count, generator, trials) * size
        return {self.id: error}


class _Shared:
    """A group shares one draw of each effect, signed so that its members push the result the same way."""

    def __init__(self, members: Sequence[Source]) -> None:
        self.effects = members[0].variable.effects
        self.members = members
        self.draws = len(self.effects) * len(members)

    def draw(self, generator: np.random.Generator, trials: int) -> dict[Hashable, Array]:
        errors = {member.id: np.zeros(trials) for member in self.members}
        for effect in self.effects:
            shared = _standard(effect.distribution, generator, trials)
            for member in self.members:
                size = abs(member.variable.total) * effect.relative + member.variable.count * effect.absolute
                errors[member.id] += shared * math.copysign(size, member.sensitivity)
        return errors


class _Stated:
    """Inputs with stated coefficients, joined by a Gaussian copula. One with several effects is normal."""

    def __init__(self, sources: Sequence[Source], correlations: Correlations) -> None:
        self.sources = sources
        self.draws = len(sources) ** 2
        self.shapes = [
            source.variable.effects[0].distribution if len(source.variable.effects) == 1 else "normal"
            for source in sources
        ]
        groups = [source.group for source in sources]
        present = set(groups)
        matrix = correlation_matrix(
            groups, {pair: r for pair, r in correlations.items() if present >= {*pair}}
        )
        # Between two rectangular inputs, this coefficient of the normals gives exactly the stated one.
        flat = np.array([shape == "rectangular" for shape in self.shapes])
        matrix = np.where(np.outer(flat, flat), 2 * np.sin(np.pi * matrix / 6), matrix)
        # Eigenvectors and not Cholesky, which fails at r = 1.
        values, vectors = np.linalg.eigh(matrix)
        root = vectors * np.sqrt(values.clip(min=0))
        self.root = root / np.sqrt((root**2).sum(axis=1, keepdims=True))

    def draw(self, generator: np.random.Generator, trials: int) -> dict[Hashable, Array]:
        normals = np.einsum("ij,jt->it", self.root, generator.standard_normal((len(self.sources), trials)))
        return {
            source.id: _reshape(normal, shape) * source.variable.independent
            for source, shape, normal in zip(self.sources, self.shapes, normals, strict=True)
        }


def _reshape(normal: Array, distribution: str) -> Array:
    if distribution == "normal":
        return normal
    from scipy.special import ndtr  # slow to import, and most cases never need it

    tails = 2 * ndtr(-np.abs(normal))
    distance = 1 - (tails if distribution == "rectangular" else np.sqrt(tails))
    return np.copysign(distance * HALF_WIDTH_DIVISORS[distribution], normal)
