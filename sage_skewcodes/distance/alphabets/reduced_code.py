"""
The additive code that an alphabet reduction makes of a span.

REFERENCES:

- ``docs/algorithms/distance.md``, "Alphabet reductions"
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..._support.types import BitPatterns, FlatRows, MatrixArray, WordArray
from ...linalg import Subgroup, require_room
from ...metrics.weights import Weight, WordWeight
from ...spans.span import Span, unflatten
from .embeddings import Preimages, embedding_of
from .reductions import AlphabetReduction, reduction_of_all_words, reductions_for_distance
from .shift import Shift
from .symbols import SymbolArray, Symbols
from .symmetries import Group, Symmetries

_LARGEST_TABLE = 2**16  # Speed only: of the rings whose long codes reach the kernel in blocks


def _free_basis(span: Span) -> MatrixArray | None:
    """A basis that extends to one of the whole space, where one is at hand."""
    if span.is_long and span.has_promised_basis:
        return span.generators
    if span.systematic:
        return span.systematic.rows
    is_basis = span.ring.is_commutative and span.size == span.finite_ring.size ** len(span.generators)
    return span.generators if is_basis else None


class ReducedCode:
    """
    The words of ``span`` that ``reduction`` accepts, as an additive code of ``length`` elements of ``symbols``.

    A search passes over the words of the subcode ``excluded``. ``cosets`` may have a word of each of its other cosets.
    """

    def __init__(
        self,
        span: Span,
        reduction: AlphabetReduction,
        offered: Shift | Symmetries | None = None,
        excluded: Span | None = None,
    ) -> None:
        self.span, self.reduction, self.offered = span, reduction, Symmetries.of(offered)
        self.excluded: ReducedCode | None = None if excluded is None else ReducedCode(excluded, reduction)
        self.cosets: MatrixArray | None = None
        self.preimages: Preimages | None = None  # if ``span`` is the embedding of another
        self.length, self._has_given_words = span.length * reduction.width, False

    def of_words(
        self,
        words: MatrixArray,
        offered: Symmetries | None = None,
        excluded: MatrixArray | None = None,
        cosets: MatrixArray | None = None,
    ) -> ReducedCode:
        """Under the same reduction, the sums of some accepted words. The scalars must keep them."""
        ambient = self.span.ambient.on_columns(range(words.shape[1]))
        code = ReducedCode(Span(self.span.ring, words, additive=True, ambient=ambient), self.reduction, offered)
        code.generators, code.cosets, code._has_given_words = words, cosets, True
        code.excluded = None if excluded is None else self.of_words(excluded)
        return code

    @property
    def symbols(self) -> Symbols:
        return self.reduction.symbols

    @cached_property
    def symmetry(self) -> Group:
        """Powers of the offered maps that keep the weights. The kernel checks whether they keep the code."""
        return tuple(power for shift in self.offered.whole if (power := self.reduction.usable_power(shift)[0]))

    @property
    def _comes_in_blocks(self) -> bool:
        span, reduction = self.span, self.reduction
        is_tabulated = reduction.ring.size <= _LARGEST_TABLE and (reduction.ideal is None or span.has_promised_basis)
        return span.is_long and is_tabulated and not self._has_given_words

    def patterns_of(self, words: MatrixArray) -> BitPatterns:
        return self.symbols.to_patterns(self.reduction.project(words))

    @property
    def _factors(self) -> WordArray:
        """Their products with the generators of a long span are additive generators."""
        is_additive = self.reduction.ideal is None and self.span.additive_height == self.span.height
        return self.reduction.ring.one[None] if is_additive else self.reduction.multipliers

    def pattern_blocks(self, group: Group = ()) -> Iterator[BitPatterns]:
        """The ``generators`` for the kernel, or their images under each of some maps."""
        if not self._comes_in_blocks:
            yield from map(self.patterns_of, [shift(self.generators) for shift in group] or [self.generators])
            return
        ring, columns = self.reduction.ring, np.arange(self.span.length)
        multiples = ring.mul(self._factors[:, None], ring.elements[None])
        for shift in group or [Shift(ring, columns, 0 * columns, ring.basis[None])]:
            # The pattern of each multiple of each element under each map: (factors, maps · elements, width).
            images = np.concatenate([ring.apply(multiples, matrix) for matrix in shift.maps], axis=1)
            tables = self.patterns_of(images[:, :, None])
            for block in self.span.blocks():
                places = ring.indices(block)[:, shift.sources] + shift.kinds * ring.size
                yield tables.take(places, axis=1).reshape(-1, self.length)

    def patterns(self, group: Group = ()) -> BitPatterns | tuple[int, Iterator[BitPatterns]]:
        """The same as the kernel takes them, which for a long code is their number and the blocks."""
        if not self._comes_in_blocks:
            return np.concatenate([*self.pattern_blocks(group)]) if group else self.symbols.to_patterns(self.images)
        return self.span.height * len(self._factors) * max(len(group), 1), self.pattern_blocks(group)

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
        is_cut = self.reduction.ideal is not None and not self._comes_in_blocks
        return self.span.is_zero or (is_cut and not self.spanning.any())

    @property
    def suits_kernel(self) -> bool:
        positions = min(self.span.height * self.reduction.width, self.length)
        return self.symbols.suits_kernel(positions, self.length)


def with_common_scalars(span: Span, excluded: Span | None) -> tuple[Span, Span | None]:
    """The two, with all the scalars that keep both."""
    if span.is_linear and (excluded is None or excluded.is_linear):
        return span, excluded
    scalars = span.all_scalars if excluded is None else span.all_scalars.intersection(excluded.all_scalars)
    return span.over(scalars), excluded and excluded.over(scalars)


def whole_code(
    span: Span, weight: Weight, offered: Shift | Symmetries | None = None, excluded: Span | None = None
) -> ReducedCode:
    """With every word of the span, as a count needs."""
    span, excluded = with_common_scalars(span, excluded)
    return ReducedCode(span, reduction_of_all_words(span.finite_ring, weight, span.ambient.scalars), offered, excluded)


def reduced_codes(
    span: Span, weight: Weight, offered: Shift | Symmetries | None, excluded: Span | None = None
) -> list[ReducedCode]:
    """Nonzero reduced codes, the least of whose distances is the span's, or its least weight outside ``excluded``."""
    if span.is_zero or (excluded is not None and excluded.size == span.size):
        return []
    if isinstance(weight, WordWeight):
        embedding = embedding_of(weight)
        image, inside = embedding.span_of(span), excluded and embedding.span_of(excluded)
        codes = reduced_codes(image, embedding.target, embedding.symmetries(image, Symmetries.of(offered)), inside)
        for code in codes:
            code.preimages = Preimages(embedding, span)
        return codes
    ring, (span, excluded) = span.finite_ring, with_common_scalars(span, excluded)
    # Proof: a multiple of a word may lie in the subcode, or outside an additive code, so the socle does not suffice.
    # Speed only: to find the socle of a long code would take its canonical form.
    needs_all = excluded is not None or not span.is_linear
    if needs_all or (span.is_long and not span.has_promised_basis):
        whole = whole_code(span, weight, offered, excluded)
        if needs_all or whole.suits_kernel:
            return [whole]
    is_free = weight.maximum == 1 and not ring.chart.is_field
    is_free = is_free and (span.has_promised_basis or _free_basis(span) is not None)
    codes = [ReducedCode(span, reduction, offered) for reduction in reductions_for_distance(ring, weight, is_free)]
    return [reduced for reduced in codes if not reduced.is_zero]
