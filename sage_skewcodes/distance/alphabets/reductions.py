"""
Alphabet reductions: additive maps from words over a ring to words over a group of symbols, which keep the weight.

A lightest word for the Hamming weight can be found in the socle, and there within one simple factor of A/J. So that
weight has one reduction for each factor, whose symbols are vectors over a field. An additive Gray map splits each
symbol into several smaller ones. Under any other weight the symbols are the elements of the ring.

REFERENCES:

- [NS2000]_
- ``docs/algorithms/distance.md``, "Alphabet reductions"
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache, partial
from itertools import chain, islice

import numpy as np

from ..._kernel.distance import Field
from ..._support.keeping import kept_on_owner
from ..._support.pari_guard import finite_field, is_irreducible, prime_field
from ..._support.types import Array, ElementArray, IntegerMatrix, MatrixArray
from ...linalg import AdditiveMap, Subgroup
from ...metrics.gray import GrayWeight
from ...metrics.weights import Weight, WordWeight
from ...rings.model.finite import FiniteRingModel
from ...rings.model.fixed_random import fixed_elements
from ...rings.model.power_basis import power_bases
from ...rings.model.registry import finite_model_of
from ...rings.structure import SimpleFactor, structure_of
from .embeddings import embedding_of
from .shift import Shift
from .symbols import SymbolArray, Symbols

# Speed only: how far the search for scalars and for a small ideal goes.
_ALL_SCALARS_TRIED = 256
_RANDOM_SCALARS = 8
_LARGEST_CHECKED_RING = 2**16
_IDEAL_TRIALS = 64
# Speed only: up to this size, a ring whose Gray map is not onto is searched as it is.
_LARGEST_UNMAPPED_RING = 256
_MOST_VERDICTS = 1024  # Speed only: the size of a cache
_LARGEST_NATIVE_PRIME = 2**63  # of the kernel's fields


def scalars_to_try(ring: FiniteRingModel, among: Subgroup | None = None) -> Array:
    """The elements of the ring, or of a subring, to try as scalars: all those of a small one, and else a few."""
    if among is not None:
        some = among.elements_at(np.arange(min(among.size, _ALL_SCALARS_TRIED))).astype(ring.dtype)
        return (
            some
            if among.size <= _ALL_SCALARS_TRIED
            else np.vstack([ring.neg(ring.one), among.rows, some[-_RANDOM_SCALARS:]])
        )
    if ring.size <= _ALL_SCALARS_TRIED:
        return ring.elements
    return np.array([ring.neg(ring.one), *ring.generators, *islice(fixed_elements(ring), _RANDOM_SCALARS)])


def _unless_hamming(weight: Weight) -> Callable[[Array], Array] | None:
    """The weight in the form that ``Symbols`` takes."""
    return None if weight.maximum == 1 else weight.of


class FieldIdentification:
    """
    An additive isomorphism from the elements that a reduction accepts onto a field, under which each reduced code is
    linear over that field. ``kernel`` is the same field in the kernel, where an element takes ``limbs`` words.
    """

    def __init__(
        self, field: FiniteRingModel, to_field: Callable[[Array], Array], from_field: Callable[[Array], Array]
    ) -> None:
        self.field, self.to_field, self.from_field = field, to_field, from_field
        lower = field.neg(field.power(field.basis[1], field.rank)) if field.rank > 1 else [0]
        self.kernel = Field(field.characteristic, [int(c) for c in lower])
        self.limbs = 2 if field.characteristic == 2 and field.rank <= 128 else field.rank


def _identify_with_field(ring: FiniteRingModel, start: ElementArray, prime: int, degree: int) -> FieldIdentification:
    """
    Identifies the simple module of size prime^degree that contains ``start`` with a field, by xⁱ·``start`` ↦ zⁱ for a
    ring element x that acts on it with an irreducible minimal polynomial.
    """
    for found in power_bases(ring, chain(ring.generators, fixed_elements(ring)), prime, degree, start):
        if degree == 1 or is_irreducible(prime, found.minimal):
            break
    basis, solver = found.basis, found.from_digits
    field = finite_model_of(finite_field(prime, found.minimal, "z") if degree > 1 else prime_field(prime))

    def to_field(a: Array) -> Array:
        return solver.preimages(a.reshape(-1, ring.rank))[0].reshape(*a.shape[:-1], degree).astype(field.dtype)

    return FieldIdentification(field, to_field, partial(ring.apply, matrix=basis))


class AlphabetReduction:
    """
    The identity, and the base of the other reductions.

    A reduction accepts the words whose entries lie in ``ideal``, or all words if that is ``None``. The entries are the
    sums of ``multipliers``. Each becomes ``width`` elements of ``symbols``, which ``symbol_weight`` weighs. The
    codes are closed under the subring ``scalars``, or under the whole ring if that is ``None``.
    """

    width = 1

    def __init__(self, ring: FiniteRingModel, weight: Weight, scalars: Subgroup | None = None) -> None:
        self.ring, self.weight, self.multipliers, self.scalars = ring, weight, ring.basis, scalars
        self.symbol_weight = weight
        self.ideal: Subgroup | None = None
        self._verdicts: dict[object, bool] = {}

    @cached_property
    def symbols(self) -> Symbols:
        ring = self.ring
        return Symbols(
            ring.moduli, _unless_hamming(self.weight), lambda: ring.left_matrix(scalars_to_try(ring, self.scalars))
        )

    def project(self, words: MatrixArray) -> SymbolArray:
        """The images of accepted words: from the shape (…, n, rank) to (…, n·width, the symbols' rank)."""
        return words

    def lift(self, words: SymbolArray) -> MatrixArray:
        """The inverse of ``project``."""
        return words.astype(self.ring.dtype)

    @cached_property
    def identification(self) -> FieldIdentification | None:
        """``None`` unless the weight is the Hamming weight of a field that acts on the symbols."""
        ring = self.ring
        is_linear = self.scalars is None and _is_field(ring)
        if self.weight.maximum > 1 or not is_linear or ring.characteristic >= _LARGEST_NATIVE_PRIME:
            return None
        return _identify_with_field(ring, ring.one, ring.characteristic, ring.rank)

    def _keeps_weights(self, matrix: IntegerMatrix) -> bool:
        ring = self.ring
        if self.weight.maximum == 1:
            images = ring.subgroup(ring.apply(self.multipliers, matrix))
            return images == self.ideal if self.ideal else images.size == ring.size
        if ring.size > _LARGEST_CHECKED_RING:
            return ring.equal(matrix, ring.basis)
        table = self.weight.table
        return np.array_equal(table[ring.indices(ring.apply(ring.elements, matrix))], table)

    def keeps_weights(self, matrix: IntegerMatrix) -> bool:
        """Whether x ↦ x·``matrix`` permutes the accepted elements, and keeps each weight. ``False`` if in doubt."""
        key = self.ring.key(matrix)
        if key not in self._verdicts:
            if len(self._verdicts) > _MOST_VERDICTS:
                self._verdicts.clear()
            self._verdicts[key] = self._keeps_weights(matrix)
        return self._verdicts[key]

    def usable_power(self, shift: Shift | None) -> tuple[Shift | None, int]:
        """The least power of the shift that is found to keep the weights, and its exponent; or ``(None, 0)``."""
        for exponent, power in enumerate(shift.powers() if shift else (), 1):
            if all(map(self.keeps_weights, power.maps)):
                return power, exponent
        return None, 0


class SocleReduction(AlphabetReduction):
    """For the Hamming weight: accepts a right ideal within the socle, as a vector space over a prime field."""

    def __init__(self, ring: FiniteRingModel, weight: Weight, ideal: Subgroup, factor: SimpleFactor) -> None:
        super().__init__(ring, weight)
        self.ideal = self._ideal = ideal
        self.multipliers, self._factor = ideal.rows, factor

    def _scalar_matrices(self) -> Iterator[IntegerMatrix]:
        """The left multiplications that preserve the ideal, in its coordinates."""
        for scalar in scalars_to_try(self.ring):
            coefficients, rest = self._ideal.divide(self.ring.mul(scalar, self.multipliers))
            if not rest.any():
                yield coefficients

    @cached_property
    def symbols(self) -> Symbols:
        return Symbols(tuple(self._ideal.orders), None, self._scalar_matrices)

    def project(self, words: MatrixArray) -> SymbolArray:
        flat = self._ideal.divide(words.reshape(-1, self.ring.rank))[0]
        return flat.reshape(*words.shape[:-1], len(self.multipliers))

    def lift(self, words: SymbolArray) -> MatrixArray:
        return self.ring.apply(words.astype(self.ring.dtype), self.multipliers)

    @cached_property
    def identification(self) -> FieldIdentification | None:
        factor = self._factor
        if factor.degree > 1 or self._ideal.size != factor.field_size or factor.prime >= _LARGEST_NATIVE_PRIME:
            return None
        return _identify_with_field(self.ring, self.multipliers[0], factor.prime, len(self.multipliers))


class GrayReduction(AlphabetReduction):
    """For the weight of an additive Gray map: the map itself."""

    def __init__(self, ring: FiniteRingModel, weight: GrayWeight, scalars: Subgroup | None) -> None:
        super().__init__(ring, weight, scalars)
        self._map, self._target = weight.gray_map, weight.gray_map._target
        self.width, self.symbol_weight = self._map._width, self._map._target_weight
        self._images = self._map._images(ring.basis)
        moduli = self._target.moduli * self.width
        self._graph = AdditiveMap.from_matrix(ring.moduli, moduli, self._images.reshape(ring.rank, -1))

    def _acts(self, scalar: ElementArray) -> bool:
        """Whether the map turns multiplication by some ring element into that by ``scalar``."""
        ring, target = self.ring, self._target
        found = self._graph.solve(target.mul(scalar, self._map._images(ring.one)).reshape(1, -1))
        if found is None or (self.scalars is not None and not self.scalars.contains(found)):
            return False
        return target.equal(self._map._images(ring.left_matrix(found[0])), target.mul(scalar, self._images))

    @cached_property
    def symbols(self) -> Symbols:
        target = self._target
        weigh = _unless_hamming(self.symbol_weight)
        return Symbols(
            target.moduli, weigh, lambda: map(target.left_matrix, filter(self._acts, scalars_to_try(target)))
        )

    def project(self, words: MatrixArray) -> SymbolArray:
        shape = (*words.shape[:-2], words.shape[-2] * self.width, self._target.rank)
        return self._map._images(words).reshape(shape)

    def lift(self, words: SymbolArray) -> MatrixArray:
        found = self._graph.preimages(words.reshape(-1, self.width * self._target.rank))[0]
        return found.reshape(*words.shape[:-2], words.shape[-2] // self.width, self.ring.rank).astype(self.ring.dtype)

    @cached_property
    def identification(self) -> FieldIdentification | None:
        target = self._target
        inner = reduction_of_all_words(target, self.symbol_weight).identification
        if inner is None or not all(map(self._acts, target.generators)):
            return None
        return FieldIdentification(
            inner.field,
            lambda words: inner.to_field(self.project(words)),
            lambda words: self.lift(inner.from_field(words)),
        )


@kept_on_owner
def _is_field(ring: FiniteRingModel) -> bool:
    return ring.chart.is_field or structure_of(ring).is_field


@lru_cache(maxsize=64)
def reduction_of_all_words(ring: FiniteRingModel, weight: Weight, scalars: Subgroup | None = None) -> AlphabetReduction:
    """A reduction that accepts every word, as a count needs."""
    plain = AlphabetReduction(ring, weight, scalars)
    if isinstance(weight, GrayWeight) and weight.gray_map._matrix is not None:
        # Speed only: if the map is not onto, an information set of the image leaves out part of each symbol's weight.
        is_onto = weight.gray_map._target.size**weight.gray_map._width == ring.size
        if is_onto or ring.size > _LARGEST_UNMAPPED_RING:
            return GrayReduction(ring, weight, scalars)
    return plain


def keeps_weights(shift: Shift, weight: Weight) -> bool:
    """``False`` if in doubt."""
    if isinstance(weight, WordWeight):
        embedding = embedding_of(weight)
        return (carried := embedding.carried(shift)) is not None and keeps_weights(carried, embedding.target)
    return all(map(reduction_of_all_words(shift.ring, weight).keeps_weights, shift.maps))


def _least_ideal(ring: FiniteRingModel, factor: SimpleFactor) -> Subgroup:
    """
    A small right ideal b·e·(the socle), where e is the factor's idempotent. Unless it is zero, b·e kills no simple
    module of the factor.
    """
    ideal = ring.subgroup(ring.mul(factor.idempotent, structure_of(ring).socle.rows))
    for x in islice(fixed_elements(ring), _IDEAL_TRIALS if factor.degree > 1 else 0):
        smaller = ring.subgroup(ring.mul(x, ideal.rows))
        if 1 < smaller.size < ideal.size:
            ideal = smaller
    return ideal


@lru_cache(maxsize=64)
def reductions_for_distance(ring: FiniteRingModel, weight: Weight, is_free: bool) -> list[AlphabetReduction]:
    """
    Reductions of which one accepts a lightest word of each code; with ``is_free``, of each code whose basis extends to
    one of the whole space.
    """
    if weight.maximum > 1 or _is_field(ring):
        return [reduction_of_all_words(ring, weight)]
    reductions: list[AlphabetReduction] = []
    for factor in structure_of(ring).simple_factors:
        ideal = _least_ideal(ring, factor)
        if is_free and ring.is_commutative and ideal.size > 1:
            # Proof: each minimal ideal within it then carries a copy of the residue code.
            ideal = ring.left_ideal(ideal.rows[0])
        if ideal.size > 1:
            reductions.append(SocleReduction(ring, weight, ideal, factor))
    return reductions
