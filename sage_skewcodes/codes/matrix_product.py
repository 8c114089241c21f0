"""Matrix-product codes [C₁ ⋯ Cₛ]·M: the words of the constituent codes Cᵢ, combined by the columns of a matrix M."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from .._support.arguments import shown
from .._support.types import Code, ExtendedInteger, Matrix, MatrixArray, MatrixLike, Metric, Reduction, Side
from ..distance import Means, Shift
from ..rings.model.finite import FiniteRingModel
from ..rings.model.sage_arrays import is_sequence, listed, read_matrix, to_matrix
from ..rings.pickling import portable
from ..rings.twists.maps import RingMap
from ..skew.printing import ring_latex
from ..spans.elimination import eliminate
from ..spans.span import Span
from .base import SpannedCode, span_of
from .linear import RingLinearCode

# What each constituent gets to prove of its distance, before the search in the whole code starts.
_SECONDS_FOR_A_BOUND = 0.05


def _read_codes(codes: Iterable[Code]) -> list[RingLinearCode]:
    if isinstance(codes, SpannedCode) or hasattr(codes, "generator_matrix") or not is_sequence(codes):
        raise TypeError(f"codes must be a list of linear codes, not {shown(codes)}")
    given = listed(codes, "codes")
    found = [C if isinstance(C, SpannedCode) else RingLinearCode(span_of(C, "an entry of codes")) for C in given]
    if not found:
        raise ValueError("codes must hold at least one code, and is empty")
    if not found[0]._ring.is_commutative:
        raise ValueError(f"codes must lie over a commutative ring, and {found[0].base_ring()} is not")
    if stranger := next((C for C in found if C._ring is not found[0]._ring), None):
        raise ValueError(f"codes must lie over one ring, not over {found[0].base_ring()} and {stranger.base_ring()}")
    if len({C.length() for C in found}) > 1:
        raise ValueError(f"codes must have one length, not {[C.length() for C in found]}")
    return found


class MatrixProductCode(RingLinearCode):
    r"""
    The code `[C_1 \cdots C_s] M` of the words `(\sum_i M_{i1} c_i \mid \cdots \mid \sum_i M_{il} c_i)`, `c_i \in C_i`.

    INPUT:

    - ``codes`` -- `s` linear codes of one length over one commutative ring. They need not be free.
    - ``matrix`` -- an `s \times l` matrix over that ring, or the list of its rows

    If `M` is square, `MM^T` is diagonal with unit entries and each `C_i` is self-dual, then so is this code.
    ``is_self_dual`` decides the question for any matrix.

    ALGORITHM:

    The generators are the Kronecker products of row `i` of `M` with the generators of `C_i`. The search for the minimum
    distance starts from the bound of :meth:`distance_bound`.

    REFERENCES:

    - [BN2001]_ for the construction over fields
    - [BD2019]_ for commutative rings

    EXAMPLES::

        sage: from sage_skewcodes import MatrixProductCode, SkewCyclicCode
        sage: P.<x> = GF(2)[]
        sage: even, repeated = SkewCyclicCode(4, x + 1), SkewCyclicCode(4, (x + 1)^3)
        sage: C = MatrixProductCode([even, repeated], [[1, 1], [0, 1]]); C
        [8, 4] matrix-product code over GF(2), from 2 codes of length 4
        sage: C.distance_bound(), C.is_self_dual()
        (4, True)
    """

    def __init__(self, codes: Iterable[Code], matrix: MatrixLike) -> None:
        self._codes = tuple(_read_codes(codes))
        ring, n = self._codes[0]._ring, self._codes[0]._span.length
        self._matrix = read_matrix(ring, matrix, "matrix")
        count, width = self._matrix.shape[:2]
        if count != len(self._codes) or not width:
            raise ValueError(
                f"matrix must have one row for each of the {len(self._codes)} codes and at least one column, "
                f"and it is {count} × {width}"
            )
        rows = ring.zeros(sum(len(C._generator_rows) for C in self._codes), width, n)
        parts = zip(self._codes, self._matrix, strict=True)
        rows[:] = np.concatenate([ring.mul(row[None, :, None], C._generator_rows[:, None]) for C, row in parts])
        span = Span(ring, rows.reshape(len(rows), width * n, ring.rank))
        if not isinstance(ring, FiniteRingModel) and span.systematic is None:
            raise ValueError(
                f"over the infinite ring {ring.parent}, matrix must have unit pivots, unlike {shown(matrix)}"
            )
        self._set_up(span)

    @portable
    def __reduce__(self) -> Reduction:
        return MatrixProductCode, (list(self._codes), [self._ring.decode_all(row) for row in self._matrix])

    def _repr_(self) -> str:
        count = len(self._codes)
        return (
            f"{self._parameters()} matrix-product code over {self._ring_text()}, "
            f"from {count} code{'s' * (count > 1)} of length {self._codes[0].length()}"
        )

    def _latex_(self) -> str:
        return rf"{self._latex_parameters()}\textnormal{{ matrix-product code over }}{ring_latex(self.base_ring())}"

    def _shift(self) -> Shift | None:
        """The shift of one constituent, applied to every block."""
        shifts = [C._shift() for C in self._codes if C._rank not in (0, C.length())] or [self._codes[0]._shift()]
        if (shift := shifts[0]) is None:
            return None
        width, n = self._matrix.shape[1], len(shift.sources)
        sources = (n * np.arange(width)[:, None] + shift.sources).ravel()
        return Shift(shift.ring, sources, np.tile(shift.kinds, width), shift.maps)

    @cached_property
    def _row_codes(self) -> list[RingLinearCode] | None:
        """The codes of the first rows of the matrix, or ``None`` if its rows are dependent."""
        codes = [RingLinearCode(Span(self._ring, self._matrix[: i + 1])) for i in range(len(self._matrix))]
        return codes if codes[-1]._rank == len(codes) else None

    def _proved_distance(self) -> int:
        """The bound min dᵢ·Dᵢ, from quickly proved lower bounds on its factors."""

        def lower(code: RingLinearCode) -> float:
            return code._distance("hamming").bounds(_SECONDS_FOR_A_BOUND, Means(1))[0]

        pairs = zip(self._codes, self._row_codes or [], strict=False)
        return int(min((lower(C) * lower(rows) for C, rows in pairs if not C._span.is_zero), default=1))

    @cached_property
    def _inverse(self) -> MatrixArray | None:
        """The inverse of the matrix, or of a square one that starts with its rows. ``None`` if neither is found."""
        ring, width = self._ring, self._matrix.shape[1]
        form, _ = eliminate(ring, self._matrix)
        square = (
            self._matrix
            if len(self._matrix) == width
            else np.concatenate([self._matrix, ring.identity(width)[form.others]])
        )
        span = Span(ring, square)
        if len(square) != width or not span.contains(ring.identity(width)):
            return None
        return span.coefficients(ring.identity(width))

    def _dual(self, theta: RingMap, side: Side | None) -> SpannedCode:
        if self._inverse is None:
            return super()._dual(theta, side)
        ring, twist = self._ring, self._dual_twist(theta, side)
        whole = RingLinearCode(Span(ring, ring.identity(self._codes[0]._span.length)))
        duals = [C._dual(theta, side) for C in self._codes] + [whole] * (len(self._inverse) - len(self._codes))
        return MatrixProductCode(duals, to_matrix(ring, twist(self._inverse.swapaxes(0, 1))))

    def constituent_codes(self) -> tuple[RingLinearCode, ...]:
        r"""
        Return the `C_i`. For an invertible `M`, the dual is `[C_1^\perp \cdots C_s^\perp] (M^{-1})^T`.

        EXAMPLES::

            sage: from sage_skewcodes import MatrixProductCode, RingLinearCode
            sage: U, V = RingLinearCode([[1, 1]], Zmod(4)), RingLinearCode([[2, 2]], Zmod(4))
            sage: MatrixProductCode([U, V], [[1, 1], [0, 1]]).dual_code().constituent_codes()[1] == V.dual_code()
            True
        """
        return self._codes

    def defining_matrix(self) -> Matrix:
        r"""
        Return `M`.

        EXAMPLES::

            sage: from sage_skewcodes import MatrixProductCode, RingLinearCode
            sage: U = RingLinearCode([[1, 1]], Zmod(4))
            sage: MatrixProductCode([U, U], [[1, 1], [0, 1]]).dual_code().defining_matrix()
            [1 0]
            [3 1]
        """
        return to_matrix(self._ring, self._matrix)

    def distance_bound(self, *, metric: Metric = "hamming") -> ExtendedInteger:
        r"""
        Return the lower bound `\min_i d_i D_i` on the minimum distance, for a matrix with independent rows.

        Here `d_i` is the Hamming distance of `C_i`, and `D_i` the distance in ``metric`` of the code that the first
        `i` rows of `M` span. Over a field the Hamming bound is exact if `C_1 \supseteq \cdots \supseteq C_s`.

        ALGORITHM:

        Let `c_i` be the last nonzero constituent of a word. At each of its `d_i` or more nonzero positions, the `l`
        blocks hold a nonzero combination of the first `i` rows of `M`, which weighs at least `D_i`.

        REFERENCES:

        - [BN2001]_, [BD2019]_

        EXAMPLES::

            sage: from sage_skewcodes import MatrixProductCode, RingLinearCode
            sage: U, V = RingLinearCode([[1, 1, 0], [0, 1, 1]], Zmod(4)), RingLinearCode([[1, 1, 1]], Zmod(4))
            sage: MatrixProductCode([U, V], [[1, 1], [0, 1]]).distance_bound()
            3
        """
        if self._row_codes is None:
            raise ValueError(
                "the bound needs a matrix with independent rows, and these are not: use minimum_distance()"
            )
        bounds = [
            C.minimum_distance() * rows.minimum_distance(metric=metric)
            for C, rows in zip(self._codes, self._row_codes, strict=True)
        ]
        return min(bounds)
