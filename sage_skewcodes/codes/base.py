"""
What every linear code is: a submodule of Aⁿ, held as a ``Span``.

It is a left module, or a right one, which is held as a left module over the opposite ring. It is free if it has a
basis, and its rank is then its dimension.
"""

from __future__ import annotations

import builtins
from functools import cached_property
from typing import Any

from sage.coding.linear_code import LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.rings.integer_ring import ZZ
from sage.structure.sequence import Sequence_generic

from .._support.arguments import option, shown
from .._support.types import (
    Code,
    Integer,
    Matrix,
    MatrixArray,
    Side,
    Vector,
)
from .._support.warning import warn
from ..rings.model.finite import FiniteRingModel
from ..rings.model.sage_arrays import (
    to_matrix,
)
from ..rings.structure import structure_of
from ..skew.printing import ring_latex
from ..spans.canonical import canonical_generators
from ..spans.span import Span
from .word_code import WordCode, any_span_of, factored_size


def require_side(side: object) -> Side | None:
    """The side that a user named, in any case."""
    sides: tuple[Side | None, ...] = (None, "left", "right")
    return option(side, "side", sides)


def span_of(code: Code | SpannedCode, argument: str) -> Span:
    """The words of a linear code, ours or Sage's."""
    if not isinstance(code, AbstractLinearCodeNoMetric):
        raise TypeError(f"{argument} must be a linear code, not {shown(code)}")
    return any_span_of(code, argument)


class SpannedCode(WordCode, LinearCode):
    """The core of ``RingLinearCode``, on which its own mixins build. Every instance is a ``RingLinearCode``."""

    @staticmethod
    def _from_span(span: Span) -> SpannedCode:
        """The plain ``RingLinearCode`` with these words. That class supplies it."""
        raise NotImplementedError

    def _matching_span(self, other: Code, argument: str = "other", same_length: bool = True) -> Span:
        """The words of ``other``, which must be a module over the same ring and on the same side."""
        span = span_of(other, argument)
        if span.ring is not self._span.ring:
            if span.ring is self._span.ring.opposite:
                raise ValueError(f"{argument} must be a {self.side()} module, as this code is, and {other} is not")
            raise ValueError(f"{argument} must be a code over {self.base_ring()}, not over {other.base_ring()}")
        if same_length and span.length != self._span.length:
            raise ValueError(f"{argument} must have length {self._span.length}, not {span.length}")
        return span

    @property
    def _is_over_field(self) -> bool:
        return isinstance(self._ring, FiniteRingModel) and structure_of(self._ring).is_field

    @cached_property
    def _canonical_rows(self) -> MatrixArray:
        return canonical_generators(self._span)

    @cached_property
    def _generator_rows(self) -> MatrixArray:
        """The rows that were given if none is spare, and else as few as there can be."""
        span = self._span
        if span.has_promised_basis or (span.systematic and len(span.systematic.rows) == len(span.generators)):
            return span.generators
        if span.systematic and not isinstance(span.ring, FiniteRingModel):
            return span.systematic.rows
        if span.group.size == span.finite_ring.size ** len(span.generators):
            return span.generators
        return span.generators if len(span.generators) == len(self._canonical_rows) else self._canonical_rows

    @cached_property
    def _rank(self) -> int | None:
        """The number of words in a basis, or ``None`` if the code is not free."""
        if self._span.systematic:
            return len(self._span.systematic.rows)
        count = len(self._generator_rows)
        return count if self._span.size == self._span.finite_ring.size**count else None

    def _parameters(self) -> str:
        """The text [n, k], or (n, |C|) for a code that is not free."""
        span = self._span
        if isinstance(span.ring, FiniteRingModel) and self._rank is None:
            return super()._parameters()
        return f"[{span.length}, {self._rank}]"

    def _repr_(self) -> str:
        side = "right " if self._span.ring.is_opposite else ""
        return f"{self._parameters()} {side}linear code over {self._ring_text()}"

    def _latex_parameters(self) -> str:
        span = self._span
        return f"({span.length}, {factored_size(span)._latex_()})" if self._rank is None else self._parameters()

    def _latex_(self) -> str:
        return rf"{self._latex_parameters()}\textnormal{{ linear code over }}{ring_latex(self.base_ring())}"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, WordCode):
            return super().__eq__(other)
        if not isinstance(other, AbstractLinearCodeNoMetric):
            return False
        # Python asks Sage's code when that stands on the left, so the answer here must be the one that it gives.
        has_same_words = self._has_the_words_of(other)
        their_test: Any = type(other).__eq__
        if their_test is AbstractLinearCodeNoMetric.__eq__ or not has_same_words:
            return has_same_words
        if their_test(other, self) is not False:
            return True
        warn(
            f"{other} has the words of this code, but Sage's {type(other).__name__.removesuffix('_with_category')} "
            "equals only codes of its own class, so == is False: compare with RingLinearCode(other)"
        )
        return False

    __hash__ = WordCode.__hash__

    def _has_the_words_of(self, other: AbstractLinearCodeNoMetric) -> bool:
        """For one of Sage's codes, which lie over fields."""
        if other.length() != self._span.length or other.base_ring() != self.base_ring():
            return False
        return other.dimension() == self._rank and self._span.contains(span_of(other, "other").generators)

    def side(self) -> Side:
        r"""
        Return ``"left"``, or ``"right"`` for a right module over a noncommutative ring, such as a dual.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1]], MatrixSpace(GF(2), 2))
            sage: C.side(), C.dual_code().side()
            ('left', 'right')
        """
        return "right" if self._span.ring.is_opposite else "left"

    def is_free(self) -> bool:
        r"""
        Return whether the code has a basis.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 1]], Zmod(4)).is_free(), RingLinearCode([[2, 2]], Zmod(4)).is_free()
            (True, False)
        """
        return self._rank is not None

    def dimension(self) -> Integer:
        r"""
        Return the rank of this free code.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 0], [0, 3]], Zmod(6)).dimension()
            1
            sage: RingLinearCode([[2, 2]], Zmod(4)).dimension()
            Traceback (most recent call last):
            ...
            ValueError: only a free code has a dimension, and this one is not free: use cardinality()
        """
        if self._rank is None:
            raise ValueError("only a free code has a dimension, and this one is not free: use cardinality()")
        return ZZ(self._rank)

    def rank(self) -> Integer:
        r"""
        Return the :meth:`dimension` of this free code, by Sage's other name for it.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 2], [0, 1, 1]], Zmod(4)).rank()
            2
        """
        return self.dimension()

    @cached_property
    def _sage_generator_matrix(self) -> Matrix:
        return to_matrix(self._ring, self._generator_rows)

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: Any) -> Matrix:
        r"""
        Return a matrix with as few rows as possible that span the code, or the matrix of a named encoder.

        A principal code has the rows `g, Xg, \ldots, X^{k-1}g`, as in Lemma 3.1, Theorem 3.7 and Corollary 3.8
        of [BD2021]_. Another code keeps the rows it was given if none is spare, and else has its
        :meth:`canonical_generator_matrix`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 3], [1, 1], [2, 0]], Zmod(4)).generator_matrix()
            [1 1]
            [0 2]
        """
        if encoder_name in (None, "GeneratorMatrix"):
            if kwargs:
                warn(
                    f"the default encoder ignores {', '.join(kwargs)}: name the encoder that takes it, as encoder_name"
                )
            return self._sage_generator_matrix
        return self._encoder_matrix(encoder_name, kwargs)

    def _encoder_matrix(self, name: str | None, options: dict[str, Any]) -> Matrix:
        """The generator matrix of a named encoder. ``CoderMethods`` supplies it."""
        raise NotImplementedError

    def canonical_generator_matrix(self) -> Matrix:
        r"""
        Return a generator matrix with as few rows as possible that depends on the set of words alone.

        Over a field it is the reduced echelon form.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[3, 1, 2], [2, 0, 2]], Zmod(4)).canonical_generator_matrix()
            [1 1 0]
            [0 2 2]
        """
        return to_matrix(self._ring, self._canonical_rows)

    def basis(self) -> builtins.list[Vector]:
        r"""
        Return the rows of the generator matrix of this free code.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: list(RingLinearCode([[1, 1], [2, 2]], Zmod(4)).basis())
            [(1, 1)]
        """
        if self._rank is None:
            raise NotImplementedError("only a free code has a basis, and this one is not free: use gens()")
        # ``Sequence`` tries an import on each call where that fails, and Python's import locks swallow interrupts.
        return Sequence_generic(self.gens(), universe=self.ambient_space(), check=False, immutable=True, cr=True)
