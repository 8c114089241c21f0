"""Weights of single symbols. The weight of a word is their sum, and the distance of x and y is wt(x − y)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from math import gcd, lcm, prod

import numpy as np
from sage.rings.integer_ring import ZZ

from ..linalg import Array
from .finite import FiniteRing
from .structure import Block, structure_of

NAMES = ("hamming", "lee", "euclidean", "homogeneous")


@dataclass(frozen=True, eq=False)
class Weight:
    """``of`` takes an array of elements and drops its last axis. No symbol weighs more than ``maximum``."""

    ring: FiniteRing
    name: str
    of: Callable[[Array], Array]
    maximum: int

    @cached_property
    def table(self) -> Array:
        """The weight of each element, by its index."""
        return self.of(self.ring.elements)


def _lee(ring: FiniteRing, name: str) -> Weight:
    if ring.rank != 1:
        raise ValueError(
            f'metric="{name}" needs the integers modulo m, and the ring is {ring.parent}: '
            'use "homogeneous", or a GrayMap'
        )
    m, exponent = ring.size, 2 if name == "euclidean" else 1
    scale = pow(int(ring.one[0]), -1, m)

    def weigh(a: Array) -> Array:
        value = a[..., 0] * scale % m
        return np.minimum(value, m - value) ** exponent

    return Weight(ring, name, weigh, (m // 2) ** exponent)


def _mobius_ratio(block: Block, copies: int) -> Fraction:
    """μ(0, Ax) over the number of generators of Ax, where Ax is ``copies`` simple modules of one block."""
    q = block.field_size
    return prod((Fraction(-(q**i), q**block.degree - q**i) for i in range(copies)), start=Fraction(1))


def _homogeneous(ring: FiniteRing) -> Weight:
    """Greferath and Schmidt (2000): γ·(1 − μ(0, Ax)/|A*x|), which is γ outside the socle."""
    structure = structure_of(ring)
    blocks, socle = structure.blocks, structure.socle

    def copies(block: Block, elements: Array) -> int:
        size = ring.subgroup(ring.mul(block.idempotent, elements)).size
        return int(ZZ(size).exact_log(block.field_size**block.degree))

    ratios = {Fraction(1)}
    for block in blocks:
        counts = range(1, min(block.degree, copies(block, socle.rows)) + 1)
        more = {ratio * _mobius_ratio(block, count) for ratio in ratios for count in counts}
        if 1 in more:
            raise ValueError(
                f'metric="homogeneous" needs every nonzero element to have a positive weight, '
                f"and in {ring.parent} some would weigh 0: use a GrayMap"
            )
        ratios |= more
    values = {1 - ratio for ratio in ratios} | ({Fraction(1)} if socle.size < ring.size else set())
    scale = Fraction(lcm(*(v.denominator for v in values)), gcd(*(v.numerator for v in values)))
    if structure.uniformizer is not None and not structure.is_field:
        scale = Fraction((blocks[0].field_size - 1) * ring.size, blocks[0].field_size ** 2)
    maximum = int(max(values) * scale)

    def weigh(a: Array) -> Array:
        flat = a.reshape(-1, ring.rank)
        weights = np.full(len(flat), int(scale), dtype=np.int64 if maximum < 2**31 else object)
        known: dict[tuple[int, ...], int] = {}
        for i in np.flatnonzero(socle.members(flat)):
            if (key := ring.key(flat[i])) not in known:
                ratio = prod(_mobius_ratio(b, copies(b, ring.right_matrix(flat[i]))) for b in blocks)
                known[key] = int(scale * (1 - ratio))
            weights[i] = known[key]
        return weights.reshape(a.shape[:-1])

    if structure.is_field:
        return Weight(ring, "homogeneous", named_weight(ring, "hamming").of, 1)
    return Weight(ring, "homogeneous", weigh, maximum)


@cache
def named_weight(ring: FiniteRing, name: str) -> Weight:
    if name == "hamming":
        return Weight(ring, name, lambda a: ring.nonzero(a).astype(np.int64), 1)
    if name in ("lee", "euclidean"):
        return _lee(ring, name)
    if name == "homogeneous":
        return _homogeneous(ring)
    raise ValueError(f"metric must be one of {', '.join(map(repr, NAMES))} or a GrayMap, not {name!r}")
