"""``CodeKind``: what many codes share, and how one of them is built from its own small array."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar, Self, TypeAlias, TypeGuard

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support.types import Array, IndexArray, RingElement
from ...distance import BatchSolver, Distance, Shift, batch_solver
from ...metrics.gray import GrayWeight
from ...metrics.weights import Weight
from ...rings.model.finite import FiniteRingModel
from ...rings.model.registry import require_finite
from ...rings.structure import structure_of
from ...rings.twists.maps import MatrixMap
from ...skew.centre import finite_parts
from ...skew.element import SkewPolynomial
from ...skew.ring import SkewRing
from ...spans.ambient import Ambient
from ...spans.span import Span
from ...submodules.requirements import types_of
from ...submodules.space import WordSpace, plain_space, skew_space
from ..linear import RingLinearCode
from ..methods.nonlinear_images import NonlinearGrayImage
from ..methods.proofs import ProofMethods
from ..stored_space import Space

Details: TypeAlias = tuple[tuple[str, Hashable], ...]
Generator: TypeAlias = SkewPolynomial | list[SkewPolynomial] | list[RingElement] | str
MeasuredCode: TypeAlias = ProofMethods
"""Any of our codes but a nonlinear Gray image."""
StoredCode: TypeAlias = MeasuredCode | NonlinearGrayImage


@dataclass(frozen=True)
class CodeKind(ABC):
    """
    What some codes share. A subclass says how one class of codes is taken apart and built again.

    ``shape`` is that of each code's own array, and ``details`` are the further keys of its template in a store. In
    both, ring elements are their indices in ``ring``. ``dimension`` is ``None`` unless the codes are free.
    """

    name: ClassVar[str]
    axes: ClassVar[int]
    quantum: ClassVar[str | None] = None  # the construction, if the codes are quantum codes themselves

    ring: FiniteRingModel
    skew_ring: SkewRing | None
    length: int
    size: int
    dimension: int | None
    shape: tuple[int, ...]
    details: Details
    proved: int = 1  # a Hamming distance that the construction guarantees
    image_weight: GrayWeight | None = None  # if the codes are the nonlinear Gray images of those described
    is_proof_inherited: bool = False  # from a wrapped code of Sage's
    own_space: Space | None = None  # unless the codes are linear

    @classmethod
    @abstractmethod
    def take_apart(cls, code: RingLinearCode) -> tuple[Self, IndexArray] | None:
        """``None`` if the code is not of this kind."""

    @staticmethod
    @abstractmethod
    def read_details(data: Mapping[str, Any], indices: Callable[[Any], IndexArray]) -> Details:
        """From a store's template. ``indices`` turns its numbers for ring elements into those of ``ring``."""

    @abstractmethod
    def linear_code(self, elements: Array) -> MeasuredCode:
        """The code whose own array holds these elements, before any Gray map."""

    @abstractmethod
    def generators(self, elements: Array) -> list[Generator]:
        """What a table prints for that code."""

    @property
    def moduli(self) -> list[SkewPolynomial]:
        """The polynomial that each block of a word is reduced by."""
        return []

    @property
    def block_lengths(self) -> list[int] | None:
        """If each generator is a tuple of polynomials, and not one."""
        return None

    @property
    def acting_ring(self) -> FiniteRingModel:
        """The ring over which the codes are left modules."""
        return self.ring

    @property
    def ambient(self) -> Ambient:
        return self.own_space.ambient if self.own_space else Ambient(self.acting_ring, self.length)

    def words(self, indices: IndexArray) -> Array:
        """(codes, words, length, rank): words that generate each code, with X if it has ``moduli``."""
        return self.ring.at(indices)

    @property
    def space(self) -> WordSpace:
        """In it the ``words`` generate the codes."""
        if not self.moduli:
            return plain_space(self.acting_ring, self.length)
        return skew_space(self.moduli[0]._arithmetic, [f._coefficients for f in self.moduli])

    @property
    def shift(self) -> Shift | None:
        """Multiplication by X, unless a derivation or the modulus makes it more than a shift."""
        return None

    @property
    def has_types(self) -> bool:
        """Whether the ring is a chain ring and no field."""
        structure = structure_of(self.ring.upright)
        return structure.uniformizer is not None and not structure.is_field

    def types(self, indices: IndexArray) -> list[tuple[int, ...]]:
        """That of each code, if it ``has_types``."""
        if self.dimension is not None:
            return [(self.dimension, *[0] * (len(structure_of(self.ring.upright).radical_powers) - 2))] * len(indices)
        space = self.space
        forms = (space.rough_forms(space.vectors(self.words(indices[batch]))) for batch in space.batches(len(indices)))
        return [tuple(counts) for some in forms for counts in types_of(space, some).tolist()]

    def _solver(self, weight: Weight) -> BatchSolver | None:
        """One that takes the ``solver_input`` of many codes at once."""
        return None

    def solver_input(self, indices: IndexArray) -> IndexArray:
        return indices

    @classmethod
    def _of(cls, code: RingLinearCode, R: SkewRing | None, rows: Array, **details: Hashable) -> tuple[Self, IndexArray]:
        ring, span = require_finite(code._ring, "a search"), code._span
        numbers = ring.indices(rows)
        return cls(ring, R, span.length, span.size, _rank_of(code), numbers.shape, tuple(details.items())), numbers

    def _detail(self, key: str) -> Any:
        return dict(self.details)[key]

    @property
    def _polynomial_ring(self) -> SkewRing:
        assert self.skew_ring is not None
        return self.skew_ring

    @property
    def twists(self) -> dict[str, MatrixMap]:
        """σ and δ by their names, if the codes have a skew ring."""
        if self.skew_ring is None:
            return {}
        _, sigma, delta = finite_parts(self._polynomial_ring._arithmetic)
        return {"sigma": sigma, "delta": delta}

    def code(self, elements: Array) -> StoredCode:
        code = self.linear_code(elements)
        return code if self.image_weight is None else NonlinearGrayImage(code, self.image_weight.gray_map)

    def codes(self, indices: IndexArray) -> Iterator[StoredCode]:
        """One for each entry on the first axis."""
        return (self.code(elements.copy()) for elements in self.ring.at(indices))  # a view keeps its batch alive

    def batch_solver(self, weight: Weight) -> BatchSolver | None:
        """``None`` where the codes are better taken one by one, as they are if ``distance`` can use ``proved``."""
        return None if self.proved > 1 else _recent_solver(self, weight)

    def can_measure(self, code: object) -> TypeGuard[MeasuredCode]:
        """Whether a code that was taken apart into this kind can stand for its ``linear_code``."""
        return isinstance(code, MeasuredCode) and not isinstance(code, NonlinearGrayImage) and code._ring is self.ring

    def distance(self, code: MeasuredCode, weight: Weight) -> Distance:
        """The computation for one ``linear_code``."""
        return code._new_distance(weight, self.proved)


def _rank_of(code: RingLinearCode) -> int | None:
    """The code's ``_rank``, from sizes where they tell it: its fewest generators take longer than its distance."""
    span, ring = code._span, code._span.finite_ring
    if span.systematic or span.size == ring.size ** len(span.generators):
        return code._rank
    rank = int(ZZ(span.size).exact_log(ring.size))
    if span.size != ring.size**rank:
        return None
    structure = structure_of(ring)
    if not ring.is_commutative or structure.radical.size > 1:
        return code._rank
    # Over a product of fields, a code is free if its components have one dimension. The size tells that of the last.
    sizes = (
        Span(ring, ring.mul(factor.idempotent, span.echelon), additive=True).group.size == factor.size**rank
        for factor in structure.simple_factors[:-1]
    )
    return rank if all(sizes) else None


@lru_cache(maxsize=64)
def _recent_solver(kind: CodeKind, weight: Weight) -> BatchSolver | None:
    return kind._solver(weight)


@lru_cache(maxsize=64)
def shift_of(R: SkewRing, blocks: tuple[tuple[int, int], ...]) -> Shift | None:
    """Multiplication by X modulo each Xᵐ − a, for the pairs of m and the index of a. A derivation leaves none."""
    ring, sigma, delta = finite_parts(R._arithmetic)
    constants = [(m, ring.at(np.array(a, dtype=object))) for m, a in blocks]
    return Shift.skew(ring, sigma.matrix, constants) if delta.is_zero else None


@lru_cache(maxsize=64)
def shifted_solver(weight: Weight, length: int, shift: Shift | None) -> BatchSolver | None:
    """One serves the matrices of every height."""
    return batch_solver(weight.ring, weight, length, shift=shift)


def listed_indices(ring: FiniteRingModel, elements: Array) -> tuple[int, ...]:
    return tuple(ring.indices(elements).tolist())
