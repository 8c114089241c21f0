"""New codes from old ones: sums and intersections, and the constructions that add, delete or reorder positions."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..._support.types import Code, MatrixArray
from ...linalg import require_room
from ...spans.span import Span
from ..base import SpannedCode
from .columns import ColumnMethods


class OperationMethods(ColumnMethods, SpannedCode):
    """The constructions. Each gives a plain ``RingLinearCode``."""

    def _from_rows(self, rows: MatrixArray) -> SpannedCode:
        return self._from_span(Span(self._span.ring, rows))

    def _from_blocks(self, *rows: Sequence[MatrixArray]) -> SpannedCode:
        """The code of a block matrix, with one list of blocks for each row of them."""
        require_room(sum(block.size for blocks in rows for block in blocks), "the generator matrix")
        return self._from_rows(np.concatenate([np.concatenate(blocks, axis=1) for blocks in rows]))

    def _rows_of(self, other: Code, argument: str = "other", same_length: bool = True) -> MatrixArray:
        """The generator matrix of a code over this ring."""
        span = self._matching_span(other, argument, same_length)
        return other._generator_rows if isinstance(other, SpannedCode) else span.generators

    def extended_code(self) -> SpannedCode:
        r"""
        Return the code with one more symbol, which makes each word sum to zero.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2]], Zmod(4)).extended_code().gens()
            ((1, 2, 1),)
        """
        ring, rows = self._span.ring, self._generator_rows
        minus_ones = np.broadcast_to(ring.neg(ring.one), (self._span.length, 1, ring.rank))
        return self._lengthened(self._from_blocks([rows, ring.matmul(rows, minus_ones)])._span)

    def direct_sum(self, other: Code) -> SpannedCode:
        r"""
        Return the code of all `(c, d)` with `c` in this code and `d` in ``other``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2]], Zmod(4))
            sage: C.direct_sum(C).gens()
            ((1, 2, 0, 0), (0, 0, 1, 2))
        """
        top, bottom, zeros = self._generator_rows, self._rows_of(other, same_length=False), self._ring.zeros
        return self._from_blocks([top, zeros(len(top), bottom.shape[1])], [zeros(len(bottom), top.shape[1]), bottom])

    def juxtapose(self, other: Code) -> SpannedCode:
        r"""
        Return the code whose generator matrix is the two generator matrices side by side.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2]], Zmod(4))
            sage: C.juxtapose(C).gens()
            ((1, 2, 1, 2),)
        """
        left, right = self._generator_rows, self._rows_of(other, same_length=False)
        if len(left) != len(right):
            raise ValueError(f"other must have {len(left)} generators, as this code has, not {len(right)}")
        return self._from_blocks([left, right])

    def u_u_plus_v_code(self, other: Code) -> SpannedCode:
        r"""
        Return the code of all `(u, u + v)` with `u` in this code and `v` in ``other``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], Zmod(4)).u_u_plus_v_code(RingLinearCode([[0, 2]], Zmod(4))).gens()
            ((1, 1, 1, 1), (0, 0, 0, 2))
        """
        u, v = self._generator_rows, self._rows_of(other)
        return self._from_blocks([u, u], [self._ring.zeros(*v.shape[:2]), v])

    def product_code(self, other: Code) -> SpannedCode:
        r"""
        Return the span of the Kronecker product of the generator matrices, over a commutative ring.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2]], Zmod(4))
            sage: C.product_code(C).gens()
            ((1, 2, 2, 0),)
        """
        ring, a, b = self._ring, self._generator_rows, self._rows_of(other, same_length=False)
        if not ring.is_commutative:
            raise NotImplementedError("over a noncommutative ring the product depends on the generators chosen")
        require_room(max(len(a) * len(b), 1) * a.shape[1] * b.shape[1] * ring.rank, "the product code")
        products = ring.mul(a[:, None, :, None], b[None, :, None, :])
        return self._from_rows(products.reshape(len(a) * len(b), a.shape[1] * b.shape[1], ring.rank))
