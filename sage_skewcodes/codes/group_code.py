"""What additive and mixed codes share: a group of words in a space on which the ring need not act entry by entry."""

from __future__ import annotations

from functools import cached_property
from typing import Any, SupportsIndex

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.types import Integer, Matrix, MatrixArray, Metric, WordLike
from ..decoding.cosets import Syndromes
from ..metrics.weights import Weight
from ..metrics.words import read_word_metric
from ..spans.span import Span
from .coders.decoders import NearestNeighborDecoder, SyndromeDecoder
from .coders.sums import SumEncoder
from .methods.certification import CertificateMethods
from .methods.coder_registry import CoderRegistry
from .methods.columns import ColumnMethods
from .methods.covering import CoveringMethods
from .methods.equivalence import EquivalenceMethods
from .methods.gray_images import GrayMethods
from .methods.pairings import PairingMethods
from .methods.sources import SourceMethods
from .stored_space import Space


def needed_rows(span: Span, rows: MatrixArray) -> MatrixArray:
    """Some of the rows that generate the span, none of which is spare. The earlier ones are preferred."""
    ambient, kept, reached = span.ambient, list[int](), Span.within(span.ambient, rows[:0]).group
    for i in range(len(rows)):
        if (
            reached.size < span.size
            and (larger := reached.extended(Span.within(ambient, rows[i : i + 1]).group.rows)) != reached
        ):
            kept, reached = [*kept, i], larger
    scalars = ambient.holder.size if ambient.scalars is None else ambient.scalars.size
    for i in reversed(kept) if scalars ** len(kept) > span.size else ():
        if Span.within(ambient, rows[[j for j in kept if j != i]]).size == span.size:
            kept.remove(i)
    return rows[kept]


class GroupCode(
    SourceMethods,
    CertificateMethods,
    GrayMethods,
    PairingMethods,
    EquivalenceMethods,
    ColumnMethods,
    CoveringMethods,
    CoderRegistry,
):
    """It is no ``LinearCode``, so it inherits none of Sage's methods that assume a vector space."""

    _registered_encoders = {"GeneratorMatrix": SumEncoder}  # noqa: RUF012
    _registered_decoders = {"Syndrome": SyndromeDecoder, "NearestNeighbor": NearestNeighborDecoder}  # noqa: RUF012
    _has_parity_check = False
    _given_rows: MatrixArray | None = None

    def _set_rows(self, span: Span, rows: MatrixArray | None) -> None:
        """The end of each constructor. ``rows`` are the user's generators."""
        self._given_rows = rows
        self._set_up(span)

    def _weight(self, metric: Metric) -> Weight:
        return read_word_metric(self._span.ambient, metric)

    def _on_columns(self, columns: list[int]) -> GroupCode:
        code: GroupCode = self._from_span(self._span.on_columns(columns))
        code._given_rows = self._generator_rows[:, columns]
        return code

    @cached_property
    def _generator_rows(self) -> MatrixArray:
        span = self._span
        return needed_rows(span, span.echelon if self._given_rows is None else self._given_rows)

    @property
    def _stored_space(self) -> Space:
        return Space(self._span.ambient)

    @property
    def _stored_rows(self) -> MatrixArray:
        """They generate the code in its ``_stored_space``."""
        return self._generator_rows

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return self._with_proofs(super().__reduce_ex__(protocol))

    def generator_matrix(self) -> Matrix:
        r"""
        Return a matrix whose rows generate the code over the ring that acts, and of which none is spare.

        That of a mixed code lies over the ring that acts, with a bar between the blocks. Each entry stands for its
        image in the block's alphabet.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 2), (Zmod(4), 2)], [[1, 0, 1, 3], [0, 0, 2, 2], [1, 1, 0, 2]]).generator_matrix()
            [1 0|1 3]
            [1 1|0 2]
        """
        return self._as_matrix(self._generator_rows)

    @cached_property
    def _syndromes(self) -> Syndromes:
        return Syndromes(self._span)

    def syndrome(self, r: WordLike) -> tuple[Integer, ...]:
        r"""
        Return the coset of the word ``r`` as a tuple of integers. It is additive, and zero exactly for the codewords.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: C = AdditiveCode([[1, w]], F)
            sage: C.syndrome([1, w]), any(C.syndrome([w, w^2]))
            ((0, 0, 0), True)
        """
        return tuple(map(ZZ, np.ravel(self._syndromes.of(self._word(r, "r")[None])).tolist()))
