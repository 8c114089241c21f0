"""
Aⁿ as a module over A, or over R = A[X; σ, δ], inside (Z/m)ᴺ for the characteristic m.

A *vector* is a word as N = n·rank integers, first symbol first, where a coordinate of the order mᵢ is multiplied by
m/mᵢ. So the pivot of a polynomial lies in its leading coefficient. A submodule is held as its form.

A mixed code is held as all the words over A that its blocks' maps send into it. Those that go to zero are the *floor*,
which every form contains and the size of a code leaves out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from math import prod

import numpy as np

from .._support.types import Array, FlatRows, IntegerMatrix, PolynomialArray
from ..divisors.numbering.rows import additive_basis
from ..linalg import AdditiveMap, RightFactor, matmul_mod, require_room, residues
from ..linalg.closures import Forms, Operators, closures, exponents, leads_of
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..skew.arithmetic import SkewArithmetic
from ..skew.centre import finite_parts
from ..spans.ambient import Ambient

_BATCH_ENTRIES = 2**21


class WordSpace:
    """The words of one length. ``shift`` is the matrix of X on their coordinates, if X acts."""

    def __init__(
        self, ring: FiniteRingModel, length: int, shift: IntegerMatrix | None = None, ambient: Ambient | None = None
    ) -> None:
        self.ambient = ambient or Ambient(ring, length)
        self.ring, self.length, self.width = ring, length, length * ring.rank
        self.modulus, self.primes = ring.characteristic, list(structure_of(ring.upright).prime_parts)
        require_room(ring.rank**3, "the action of the ring on the words")
        self._orders = np.array(ring.moduli * length, dtype=ring.dtype)
        self.unit_leads = self.modulus // self._orders
        self._is_scaled = bool((self.unit_leads > 1).any())
        self.shift = None if shift is None else self.operator(shift)
        self.batch = max(1, _BATCH_ENTRIES // (self.width**2 * ring.rank))  # so many forms are handled at once

    def vectors(self, words: Array) -> Array:
        flat = words.reshape(*words.shape[:-2], self.width)
        return flat * self.unit_leads if self._is_scaled else flat

    def words(self, vectors: Array) -> Array:
        flat = vectors.astype(self.ring.dtype)
        flat = flat // self.unit_leads if self._is_scaled else flat
        return flat.reshape(*vectors.shape[:-1], self.length, self.ring.rank)

    def operator(self, matrix: IntegerMatrix) -> IntegerMatrix:
        """The matrix on vectors of an additive map, from that on the coordinates of words."""
        return np.asarray(matrix * self._orders[:, None] // self._orders % self.modulus)

    def mapped(self, vectors: Array, matrix: IntegerMatrix) -> Array:
        """The vectors with an additive map of the ring applied to each symbol."""
        return self.vectors(self.ring.apply(self.words(vectors), matrix))

    def add(self, a: Array, b: Array) -> Array:
        return residues(a + b, self.modulus)

    @cached_property
    def operators(self) -> Operators:
        """Those that a submodule is closed under. Integers need none."""
        ring, orders = self.ring, self._orders[: self.ring.rank]
        acting = ring.basis if self.ambient.scalars is None else self.ambient.scalars.rows
        scalars = ring.left_matrix(acting[~ring.subgroup(ring.one).members(acting)])
        return Operators([] if self.shift is None else [self.shift], scalars * orders[:, None] // orders % self.modulus)

    @cached_property
    def floor(self) -> Forms | None:
        """``None`` unless the space is mixed."""
        if not self.ambient.mixed:
            return None
        words = self.ring.expand(self.ring.identity(self.length)).reshape(-1, self.length, self.ring.rank)
        killed = AdditiveMap.from_matrix(
            self._orders.tolist(), self._orders.tolist(), self.ambient.reduced(words).reshape(self.width, -1)
        )
        rows = self.vectors(np.concatenate([words[:1] * 0, killed.kernel.rows.reshape(-1, *words.shape[1:])]))
        return closures(self.modulus, rows[None], with_forms=True).forms[0].astype(self.ring.dtype)

    @cached_property
    def _floor_exponents(self) -> Array | int:
        return 0 if self.floor is None else self.exponents(leads_of(self.floor, self.modulus))

    def span_exponents(self, vectors: Array) -> Array:
        """Those of the size of the code that is the sums of each list of vectors."""
        return self.exponents(closures(self.modulus, vectors, bases=self.floor).leads) - self._floor_exponents

    def forms(self, generators: Array, base: Forms | None = None) -> Forms:
        """The submodule that each list of vectors generates, together with ``base``."""
        return closures(
            self.modulus, generators, self.operators, bases=self.floor if base is None else base, with_forms=True
        ).forms

    def rough_forms(self, generators: Array) -> Forms:
        """The same, where only the leading coefficients of the rows need be canonical."""
        return closures(
            self.modulus, generators, self.operators, bases=self.floor, with_forms=True, is_rough=True
        ).forms

    def form(self, generators: FlatRows, base: Forms | None = None) -> Forms:
        return self.forms(generators[None], base)[0].astype(self.ring.dtype)

    def remainders(self, form: Forms, vectors: FlatRows) -> FlatRows:
        """The least element of each coset, which is zero for the members."""
        found = closures(self.modulus, vectors[None, :0], bases=form, probes=vectors[None])
        return found.remainders[0].astype(self.ring.dtype)

    def exponents(self, leads: Array) -> Array:
        """On the last axis, the exponents of ``primes`` in the sizes of the subgroups with these leads."""
        return np.stack([exponents(leads, self.modulus, p) for p in self.primes], axis=-1)

    def size_exponents(self, forms: Forms) -> Array:
        return self.exponents(leads_of(forms, self.modulus)) - self._floor_exponents

    def size(self, exponents: Sequence[int] | Array) -> int:
        return prod(p ** int(e) for p, e in zip(self.primes, exponents, strict=True))

    def log_size(self, form: Forms) -> int:
        """The number of prime factors in the size of one submodule, with the floor."""
        return int(self.exponents(leads_of(form, self.modulus)).sum())

    def rows(self, forms: Forms) -> Array:
        """The nonzero rows of each form, then zeros up to a common number, which is at least 1."""
        is_zero = np.diagonal(forms, axis1=1, axis2=2) == 0
        order = np.argsort(is_zero, axis=1, kind="stable")[:, : max(1, (~is_zero).sum(axis=1).max(initial=0))]
        return forms[np.arange(len(forms))[:, None], order]

    @cached_property
    def whole(self) -> Forms:
        return np.diag(self.unit_leads)

    @cached_property
    def shift_factor(self) -> RightFactor:
        assert self.shift is not None
        return RightFactor(self.shift, self.modulus)

    def multiples(self, vectors: FlatRows, count: int) -> Array:
        """Entry [j, b] holds the vectors times e_b·Xʲ, for j below ``count`` and the additive basis (e_b) of A."""
        ring, shifts = self.ring, [vectors]
        require_room(vectors.size * count * ring.rank, "the multiples of a submodule")
        while len(shifts) < count:
            shifts.append(self.shift_factor.after(shifts[-1]))
        if ring.rank == 1 and ring.one[0] == 1:
            return np.array(shifts)[:, None]
        return np.stack([self.mapped(np.array(shifts), matrix) for matrix in ring.left_matrix(ring.basis)], axis=1)

    def combine(self, coefficients: Array, vectors: FlatRows) -> FlatRows:
        return matmul_mod(coefficients, vectors, self.modulus)

    def batches(self, count: int) -> Iterator[slice]:
        return (slice(start, start + self.batch) for start in range(0, count, self.batch))


@lru_cache(maxsize=16)
def plain_space(ring: FiniteRingModel, length: int) -> WordSpace:
    """Aⁿ as a module over A."""
    return WordSpace(ring, length)


@lru_cache(maxsize=16)
def ambient_space(ambient: Ambient) -> WordSpace:
    """As a module over the ring that acts."""
    return WordSpace(ambient.holder, ambient.length, ambient=ambient)


def mixed_space(arithmetic: SkewArithmetic, moduli: Sequence[PolynomialArray], ambient: Ambient) -> WordSpace:
    """A ``skew_space`` with a floor, for lifts of the moduli of the blocks."""
    return _skew_space(arithmetic, tuple(map(arithmetic.ring.key, moduli)), ambient)


def skew_space(arithmetic: SkewArithmetic, moduli: Sequence[PolynomialArray]) -> WordSpace:
    """R/Rf₁ ⊕ … ⊕ R/Rf_l, for monic ``moduli``."""
    return _skew_space(arithmetic, tuple(map(arithmetic.ring.key, moduli)))


@lru_cache(maxsize=16)
def _skew_space(
    arithmetic: SkewArithmetic, keys: tuple[tuple[int, ...], ...], ambient: Ambient | None = None
) -> WordSpace:
    ring = finite_parts(arithmetic)[0]
    width, start = sum(len(key) - ring.rank for key in keys), 0
    require_room(width**2 * ring.rank, "the action of X on the words")
    shift = np.zeros((width, width), dtype=ring.dtype)
    for key in keys:
        f = np.array(key, dtype=ring.dtype).reshape(-1, ring.rank)
        block = slice(start, start := start + len(key) - ring.rank)
        shift[block, block] = arithmetic.shift_modulo(f, additive_basis(ring, len(f) - 1)).reshape(-1, f[1:].size)
    return WordSpace(ring, width // ring.rank, shift, ambient)
