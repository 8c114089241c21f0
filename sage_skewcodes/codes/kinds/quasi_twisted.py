"""The kind of skew quasi-twisted codes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, Self

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support.types import Array, ElementArray, IndexArray, Positions
from ...distance import BatchSolver, Shift
from ...metrics.weights import Weight
from ...rings.model.json_data import natural
from ...rings.model.registry import require_finite
from ...rings.structure import structure_of
from ...skew.centre import finite_parts, is_central
from ...skew.element import SkewPolynomial
from ..linear import RingLinearCode
from ..quasi_twisted import SkewQuasiTwistedCode
from .base import CodeKind, Details, Generator, listed_indices, shift_of, shifted_solver


class QuasiTwistedKind(CodeKind):
    """A skew quasi-twisted code, by its generators as words."""

    name, axes = "quasi-twisted", 2

    @classmethod
    def take_apart(cls, code: RingLinearCode) -> tuple[Self, IndexArray] | None:
        if not isinstance(code, SkewQuasiTwistedCode):
            return None
        constants = listed_indices(require_finite(code._ring, "a search"), np.array(code._constants))
        return cls._of(code, code._skew_ring, code._starts, blocks=tuple(zip(code._lengths, constants, strict=True)))

    @staticmethod
    def read_details(data: Mapping[str, Any], indices: Callable[[Any], IndexArray]) -> Details:
        return (("blocks", tuple((natural(m), int(indices(a))) for m, a in data["blocks"])),)

    @cached_property
    def _blocks(self) -> list[tuple[int, ElementArray]]:
        """The m and the a of each block's Xᵐ − a."""
        return [(m, self.ring.at(np.array(a, dtype=object))) for m, a in self._detail("blocks")]

    @cached_property
    def moduli(self) -> list[SkewPolynomial]:
        return [self._polynomial_ring._wrap(self._polynomial_ring._arithmetic.binomial(m, a)) for m, a in self._blocks]

    @property
    def block_lengths(self) -> list[int]:
        return [m for m, _ in self._blocks]

    @cached_property
    def _ends(self) -> Positions:
        """Where each block but the last ends."""
        return np.cumsum([m for m, _ in self._blocks])[:-1]

    def generators(self, elements: Array) -> list[Generator]:
        return [[self._polynomial_ring._wrap(block) for block in np.split(row, self._ends)] for row in elements]

    def linear_code(self, elements: Array) -> SkewQuasiTwistedCode:
        lengths, constants = [m for m, _ in self._blocks], [self.ring.decode(a) for _, a in self._blocks]
        return SkewQuasiTwistedCode(lengths, self.generators(elements), constants)

    @property
    def shift(self) -> Shift | None:
        return shift_of(self._polynomial_ring, self._detail("blocks"))

    def _solver(self, weight: Weight) -> BatchSolver | None:
        return shifted_solver(weight, self.length, self.shift)

    @cached_property
    def spanning_shifts(self) -> int:
        """
        So many shifts of each generator span the code over the base ring.

        The spans of the first shifts grow until one is closed under X, so the length of the code as a module is a
        bound. See "Spanning the code" in ``docs/algorithms/quasi-twisted.md`` for the smaller ones.
        """
        ring, sigma, delta = finite_parts(self._polynomial_ring._arithmetic)
        factors = structure_of(ring).simple_factors
        bounds = [int(ZZ(self.size).exact_log(min(factor.field_size**factor.degree for factor in factors)))]
        if len(set(self._detail("blocks"))) == 1 and is_central(self.moduli[0]):
            bounds.append(self._blocks[0][0])
        idempotents = np.array([factor.idempotent for factor in factors])
        is_plain = ring.is_commutative and delta.is_zero and ring.equal(sigma(idempotents), idempotents)
        if is_plain and self.dimension is not None:
            bounds.append(self.dimension)
        return max(1, min(bounds))

    def _shifted(self, indices: IndexArray) -> IndexArray:
        """X times each word."""
        if (shift := self.shift) is not None:
            return np.asarray(shift.tables[shift.kinds, indices[..., shift.sources]])
        ring, arithmetic = self.ring, self._polynomial_ring._arithmetic
        blocks = zip(self.moduli, np.split(ring.elements[indices], self._ends, axis=-2), strict=True)
        return ring.indices(np.concatenate([arithmetic.shift_modulo(f._coefficients, b) for f, b in blocks], axis=-2))

    def solver_input(self, indices: IndexArray) -> IndexArray:
        """The shifts of the generators, as generator matrices."""
        rows = [indices.astype(np.uint16)]
        while len(rows) < self.spanning_shifts:
            rows.append(self._shifted(rows[-1]))
        return np.stack(rows, axis=2).reshape(len(indices), -1, self.length)
