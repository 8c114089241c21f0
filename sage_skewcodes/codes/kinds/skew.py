"""The kinds of (f,σ,δ)-codes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np

from ..._support.types import Array, IndexArray, Positions
from ...distance import BatchSolver, Shift, batch_solver
from ...divisors.numbering.indexed_sets import gathered
from ...metrics.weights import Weight
from ...rings.model.registry import require_finite
from ...skew.centre import finite_parts
from ...skew.element import SkewPolynomial
from ...skew.ring import SkewRing
from ...submodules.generators import canonical_words
from ...submodules.matrices import spanning_rows
from ..linear import RingLinearCode
from ..principal import principal_code
from ..skew import SkewCode
from .base import CodeKind, Details, Generator, listed_indices, shift_of, shifted_solver


class SkewKind(CodeKind):
    """Any (f,σ,δ)-code, by its generators modulo f."""

    name, axes = "skew", 2

    @classmethod
    def of_generators(cls, f: SkewPolynomial, count: int, size: int, dimension: int | None) -> Self:
        """Of the codes of this size and rank that ``count`` polynomials generate."""
        ring, n = require_finite(f._arithmetic.ring, "a search"), len(f._coefficients) - 1
        return cls(ring, f.parent(), n, size, dimension, (count, n), (("f", listed_indices(ring, f._coefficients)),))

    @classmethod
    def take_apart(cls, code: RingLinearCode) -> tuple[Self, IndexArray] | None:
        if not isinstance(code, SkewCode):
            return None
        arithmetic, f, n = code._arithmetic, code._f._coefficients, code._span.length
        rows = [arithmetic.pad(arithmetic.right_divide(p._coefficients, f)[1], n) for p in code._polynomials]
        return cls._of(code, code._f.parent(), np.array(rows), f=listed_indices(code._span.finite_ring, f))

    @staticmethod
    def read_details(data: Mapping[str, Any], indices: Callable[[Any], IndexArray]) -> Details:
        return (("f", tuple(indices(data["f"]).tolist())),)

    @cached_property
    def _f(self) -> SkewPolynomial:
        return self._polynomial_ring._wrap(self.ring.at(np.array(self._detail("f"), dtype=object)))

    @property
    def moduli(self) -> list[SkewPolynomial]:
        return [self._f]

    def generators(self, elements: Array) -> list[Generator]:
        return [self._polynomial_ring._wrap(row) for row in elements.reshape(-1, *elements.shape[-2:])]

    def linear_code(self, elements: Array) -> RingLinearCode:
        return SkewCode(self._f, self.generators(elements))

    def _solver(self, weight: Weight) -> BatchSolver | None:
        return shifted_solver(weight, self.length, self.shift)

    @property
    def shift(self) -> Shift | None:
        if (constant := self._constant) is None:
            return None
        index = int(self.ring.indices(np.array(constant, dtype=self.ring.dtype)))
        return shift_of(self._polynomial_ring, ((self.length, index),))

    @property
    def _constant(self) -> tuple[int, ...] | None:
        """The coordinates of the unit a, if f = Xⁿ − a."""
        constant = self._polynomial_ring._arithmetic.unit_constant(self._f._coefficients)
        return None if constant is None else self.ring.key(constant)

    def solver_input(self, indices: IndexArray) -> IndexArray:
        """Generator matrices. They come from the canonical generators, unless those given do as well."""
        arithmetic = self._polynomial_ring._arithmetic
        rows, are_whole = spanning_rows(arithmetic, indices, self.size)
        parts: list[tuple[Positions | slice, Array]] = [(slice(None), rows.reshape(len(rows), -1))]
        others, space = np.flatnonzero(~are_whole), self.space
        for batch in space.batches(len(others)):
            forms = space.rough_forms(space.vectors(self.words(indices[others[batch]])))
            for places, _, words in canonical_words(arithmetic, space, forms):
                rows, are_whole = spanning_rows(arithmetic, self.ring.indices(words), self.size)
                if not are_whole.all():
                    raise RuntimeError("a code has not the size of its kind: this is a fault in sage_skewcodes")
                parts.append((others[batch][places], rows.reshape(len(rows), -1)))
        return gathered(len(indices), parts).reshape(len(indices), -1, self.length)


class PrincipalKind(SkewKind):
    """A principal code, by its monic generator."""

    name, axes = "principal", 1

    @classmethod
    def of_degree(cls, f: SkewPolynomial, degree: int) -> Self:
        """Of the codes that the right divisors of ``f`` of this degree generate."""
        ring, n = require_finite(f._arithmetic.ring, "a search"), len(f._coefficients) - 1
        details = (("f", listed_indices(ring, f._coefficients)),)
        return cls(ring, f.parent(), n, ring.size ** (n - degree), n - degree, (degree + 1,), details)

    @classmethod
    def take_apart(cls, code: RingLinearCode) -> tuple[Self, IndexArray] | None:
        if not isinstance(code, SkewCode) or code._monic_generator is None:
            return None
        kind = cls.of_degree(code._f, len(code._g) - 1)
        return kind, kind.ring.indices(code._g)

    def linear_code(self, elements: Array) -> RingLinearCode:
        return principal_code(self._f, self._polynomial_ring._wrap(elements))

    def words(self, indices: IndexArray) -> Array:
        words = self.ring.zeros(len(indices), 1, self.length)
        if self.dimension:
            words[:, 0, : indices.shape[1]] = self.ring.at(indices)
        return words

    def _solver(self, weight: Weight) -> BatchSolver | None:
        return _polynomial_solver(weight, self.length, self._polynomial_ring, self._constant)

    def solver_input(self, indices: IndexArray) -> IndexArray:
        return indices


@lru_cache(maxsize=32)
def _polynomial_solver(
    weight: Weight, length: int, R: SkewRing, constant: tuple[int, ...] | None
) -> BatchSolver | None:
    """One serves the generators of every degree."""
    _, sigma, delta = finite_parts(R._arithmetic)
    a = None if constant is None else np.array(constant, dtype=weight.ring.dtype)
    return batch_solver(weight.ring, weight, length, sigma=sigma, delta=delta, constant=a)
