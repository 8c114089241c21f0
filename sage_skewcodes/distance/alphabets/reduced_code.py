"""
The additive code that an alphabet reduction makes of a span.

REFERENCES:

- ``docs/algorithms/distance.md``, "Alphabet reductions"
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..._support.types import FlatRows, MatrixArray
from ...linalg import Subgroup, require_room
from ...metrics.weights import Weight
from ...spans.span import Span, unflatten
from .reductions import AlphabetReduction, reduction_of_all_words, reductions_for_distance
from .shift import Shift
from .symbols import SymbolArray, Symbols


def _free_basis(span: Span) -> MatrixArray | None:
    """A basis that extends to one of the whole space, where one is at hand."""
    if span.systematic:
        return span.systematic.rows
    is_basis = span.ring.is_commutative and span.size == span.finite_ring.size ** len(span.generators)
    return span.generators if is_basis else None


class ReducedCode:
    """
    The words of ``span`` that ``reduction`` accepts, as an additive code of ``length`` elements of ``symbols``.

    A search passes over the words of the subcode ``excluded``.
    """

    def __init__(
        self, span: Span, reduction: AlphabetReduction, shift: Shift | None = None, excluded: Span | None = None
    ) -> None:
        self.span, self.reduction, self._offered = span, reduction, shift
        self.excluded: ReducedCode | None = None if excluded is None else ReducedCode(excluded, reduction)
        self.length = span.length * reduction.width

    @property
    def symbols(self) -> Symbols:
        return self.reduction.symbols

    @cached_property
    def shift(self) -> Shift | None:
        """A power of the offered shift that keeps the weights. The kernel checks whether it keeps the code."""
        return self.reduction.usable_power(self._offered)[0]

    @cached_property
    def _basis(self) -> MatrixArray | None:
        return _free_basis(self.span)

    @cached_property
    def generators(self) -> MatrixArray:
        """Additive generators of the accepted words, over the ring."""
        span, reduction, ring = self.span, self.reduction, self.reduction.ring
        if reduction.ideal is None:
            return span.additive_generators
        if self._basis is not None:
            # Proof: a word has its entries in a right ideal exactly if its coefficients on such a basis do.
            require_room(len(reduction.multipliers) * self._basis.size, "this code's socle")
            return np.concatenate([ring.mul(factor, self._basis) for factor in reduction.multipliers])
        require_room(span.length**2 * reduction.multipliers.size, "this code's socle")
        accepted = Subgroup(span.group.moduli, np.kron(np.eye(span.length, dtype=np.int64), reduction.multipliers))
        return unflatten(ring, span.group.intersection(accepted).rows)

    @cached_property
    def spanning(self) -> MatrixArray:
        """Accepted words that span the code over the field of the reduction's ``identification``."""
        if self.reduction.ideal is None:
            return self.span.generators if self.reduction.width == 1 else self.generators
        if self._basis is None:
            return self.generators
        return self.reduction.ring.mul(self.reduction.multipliers[0], self._basis)

    @cached_property
    def images(self) -> SymbolArray:
        """The images of ``generators``."""
        return self.reduction.project(self.generators)

    @cached_property
    def group(self) -> Subgroup:
        """The code as a subgroup, with the coordinates of all the symbols of a word in one row."""
        width = self.length * len(self.symbols.moduli)
        return Subgroup(self.symbols.moduli * self.length, self.images.reshape(-1, width))

    def words(self, rows: FlatRows) -> SymbolArray:
        """Elements of ``group`` with one axis for the symbols' coordinates again."""
        return rows.reshape(len(rows), self.length, len(self.symbols.moduli))

    @property
    def is_zero(self) -> bool:
        return self.span.is_zero or (self.reduction.ideal is not None and not self.spanning.any())

    @property
    def suits_kernel(self) -> bool:
        positions = min(len(self.span.generators) * self.reduction.width, self.length)
        return self.symbols.suits_kernel(positions, self.length)


def reduced_codes(span: Span, weight: Weight, shift: Shift | None, excluded: Span | None = None) -> list[ReducedCode]:
    """Nonzero reduced codes, the least of whose distances is the span's, or its least weight outside ``excluded``."""
    if span.is_zero or (excluded is not None and excluded.size == span.size):
        return []
    ring = span.finite_ring
    if excluded is not None:
        # Proof: a multiple of a word outside the subcode may lie in it, so the socle does not suffice.
        return [ReducedCode(span, reduction_of_all_words(ring, weight), shift, excluded)]
    is_free = weight.maximum == 1 and not ring.chart.is_field and _free_basis(span) is not None
    codes = [ReducedCode(span, reduction, shift) for reduction in reductions_for_distance(ring, weight, is_free)]
    return [reduced for reduced in codes if not reduced.is_zero]
