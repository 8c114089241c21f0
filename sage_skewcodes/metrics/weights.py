"""
Weights of single symbols. The weight of a word is their sum, and the distance of x and y is wt(x − y).

A weight is *homogeneous* if elements that generate the same left ideal weigh the same, and the mean weight γ is the
same on all nonzero principal left ideals. That determines it up to γ. On a chain ring, γ is chosen so that the Gray map
of [GS1999]_ is an isometry. On other rings it is the least that makes all weights integers.

``_NAMED_WEIGHTS`` lists the metrics that have a name.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from math import gcd, lcm, prod

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.keeping import kept_on_owner
from .._support.limits import refusal, work_limits
from ..linalg import Array
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import SimpleFactor, structure_of


@dataclass(frozen=True, eq=False)
class Weight:
    """
    A weight on ``ring``, with wt(0) = 0 and wt(x) = wt(−x) > 0 elsewhere.

    ``of`` takes an array of elements and drops its last axis. No symbol weighs more than ``maximum``.
    """

    ring: FiniteRingModel
    name: str
    of: Callable[[Array], Array]
    maximum: int

    @cached_property
    def table(self) -> Array:
        """The weight of each element, by its index."""
        return self.of(self.ring.elements)

    def heaviest(self, length: int) -> int:
        """No word of this length weighs more."""
        return length * self.maximum


@dataclass(frozen=True, eq=False)
class WordWeight(Weight):
    """One that depends on the position, so ``of`` takes only whole words. ``metric`` is how a user gives it."""

    metric: Hashable
    greatest: int

    @property
    def table(self) -> Array:
        raise TypeError(f"the {self.name} weight of a symbol depends on its position")

    def heaviest(self, length: int) -> int:
        return self.greatest


def _hamming(ring: FiniteRingModel) -> Weight:
    return Weight(ring, "hamming", lambda a: ring.nonzero(a).astype(np.int64), 1)


def _power_of_lee(ring: FiniteRingModel, name: str, exponent: int) -> Weight:
    """min(a, m − a)^``exponent`` on Z/m."""
    if ring.rank != 1:
        raise ValueError(
            f'metric="{name}" needs the integers modulo m, and the ring is {ring.parent}: '
            'use "homogeneous", or a GrayMap'
        )
    m = ring.size
    scale = pow(int(ring.one[0]), -1, m)

    def weigh(a: Array) -> Array:
        value = a[..., 0] * scale % m
        return np.minimum(value, m - value) ** exponent

    return Weight(ring, name, weigh, (m // 2) ** exponent)


def _mobius_ratio(factor: SimpleFactor, copies: int) -> Fraction:
    """μ(0, Ax) over the number of generators of Ax, where Ax is ``copies`` simple modules of one factor."""
    q = factor.field_size
    return prod((Fraction(-(q**i), q**factor.degree - q**i) for i in range(copies)), start=Fraction(1))


def _integer_scale(ring: FiniteRingModel, values: Collection[Fraction]) -> Fraction:
    """The least factor that makes the weights of the nonzero elements integers."""
    if min(values) <= 0:
        raise ValueError(
            f'metric="homogeneous" needs every nonzero element to have a positive weight, '
            f"and in {ring.parent} some would weigh {min(values)}: use a GrayMap"
        )
    return Fraction(lcm(*(v.denominator for v in values)), gcd(*(v.numerator for v in values)))


def _homogeneous_by_listing(ring: FiniteRingModel) -> Weight:
    """From the definition: one weight for the generators of a left ideal, and one mean on all principal ones."""
    if ring.size > (most := work_limits.homogeneous_ring_size):
        reason = f'metric="homogeneous" needs a Frobenius ring, or one of at most {most:,} elements'
        raise refusal(
            "homogeneous_ring_size", ring.size, f"{reason}, and {ring.parent} has {ring.size:,}", "use a GrayMap"
        )
    generators = defaultdict(list)
    for index, x in enumerate(ring.elements):
        generators[ring.left_ideal(x)].append(index)
    table = np.full(ring.size, Fraction(0), dtype=object)
    for ideal in sorted(generators, key=lambda ideal: ideal.size)[1:]:
        inside = ring.indices(ideal.elements_at(np.arange(ideal.size)))
        table[generators[ideal]] = (ideal.size - table[inside].sum()) / len(generators[ideal])
    weights = np.array([int(value) for value in table * _integer_scale(ring, set(table[1:]))])
    return Weight(ring, "homogeneous", lambda a: weights[ring.indices(a)], int(weights.max()))


def _homogeneous(ring: FiniteRingModel) -> Weight:
    """
    Over a Frobenius ring it is γ·(1 − μ(0, Ax)/|A*x|).

    Here μ is the Möbius function of the principal left ideals, which vanishes outside the socle, and A* is the group of
    units.
    """
    structure = structure_of(ring)
    if structure.is_field:
        return Weight(ring, "homogeneous", named_weight(ring, "hamming").of, 1)
    if not structure.is_frobenius:
        return _homogeneous_by_listing(ring)
    factors, socle = structure.simple_factors, structure.socle

    def copies(factor: SimpleFactor, elements: Array) -> int:
        size = ring.subgroup(ring.mul(factor.idempotent, elements)).size
        return int(ZZ(size).exact_log(factor.field_size**factor.degree))

    ratios: set[Fraction] = set()
    for factor in factors:
        own = {_mobius_ratio(factor, count) for count in range(1, factor.degree + 1)}
        ratios |= own | {ratio * other for ratio in ratios for other in own}
    values = {1 - ratio for ratio in ratios} | ({Fraction(1)} if socle.size < ring.size else set())
    scale = _integer_scale(ring, values)
    if structure.uniformizer is not None:
        scale = Fraction((factors[0].field_size - 1) * ring.size, factors[0].field_size ** 2)
    maximum = int(max(values) * scale)

    def weigh(a: Array) -> Array:
        flat = a.reshape(-1, ring.rank)
        weights = np.full(len(flat), int(scale), dtype=np.int64 if maximum < 2**31 else object)
        known: dict[tuple[int, ...], int] = {}
        for i in np.flatnonzero(socle.members(flat)):
            if (key := ring.key(flat[i])) not in known:
                ratio = prod(_mobius_ratio(factor, copies(factor, ring.right_matrix(flat[i]))) for factor in factors)
                known[key] = int(scale * (1 - ratio))
            weights[i] = known[key]
        return weights.reshape(a.shape[:-1])

    return Weight(ring, "homogeneous", weigh, maximum)


# Every metric that has a name. Stores hold these names, so one that was released keeps its meaning.
_NAMED_WEIGHTS: dict[str, Callable[[FiniteRingModel], Weight]] = {
    "hamming": _hamming,
    "lee": partial(_power_of_lee, name="lee", exponent=1),
    "euclidean": partial(_power_of_lee, name="euclidean", exponent=2),
    "homogeneous": _homogeneous,
}
NAMES = tuple(_NAMED_WEIGHTS)


@kept_on_owner
def named_weight(ring: FiniteRingModel, name: str) -> Weight:
    if name not in _NAMED_WEIGHTS:
        raise ValueError(f"metric must be one of {', '.join(map(repr, NAMES))} or a GrayMap, not {name!r}")
    return _NAMED_WEIGHTS[name](ring)
