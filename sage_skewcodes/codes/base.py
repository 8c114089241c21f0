"""
What every code is: a submodule of Aⁿ, held as a ``Span``.

It is a left module, or a right one, which is held as a left module over the opposite ring. It is free if it has a
basis, and its rank is then its dimension.
"""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from numbers import Integral, Number
from typing import Any

import numpy as np
from sage.categories.commutative_additive_groups import CommutativeAdditiveGroups
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code import LinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.factorization_integer import IntegerFactorization
from sage.structure.parent import Parent
from sage.structure.sequence import Sequence_generic

from .._support.arguments import integer_argument, option, shown
from .._support.errors import TooMuchWork
from .._support.limits import require_within
from .._support.pari_guard import prime_factors
from .._support.types import (
    Code,
    ExtendedInteger,
    Integer,
    IntegerLike,
    Matrix,
    MatrixArray,
    PositionsLike,
    Side,
    Vector,
    WordArray,
    WordLike,
)
from .._support.warning import warn
from ..linalg import require_room
from ..rings.model.base import RingModel
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import model_of
from ..rings.model.sage_arrays import (
    free_module,
    is_sequence,
    listed,
    read_matrix,
    read_word,
    to_matrix,
    to_vector,
    to_vectors,
)
from ..rings.structure import structure_of
from ..skew.printing import ring_latex
from ..spans.canonical import canonical_generators
from ..spans.span import Span


def span_of(code: Code | SpannedCode, argument: str) -> Span:
    """The words of one of our codes or of Sage's."""
    if isinstance(code, SpannedCode):
        return code._span
    if not isinstance(code, AbstractLinearCodeNoMetric):
        raise TypeError(f"{argument} must be a linear code, not {shown(code)}")
    ring = model_of(code.base_ring())
    if not code.dimension():  # Sage gives some zero codes a matrix without columns
        return Span(ring, ring.zeros(0, int(code.length())))
    return Span(ring, read_matrix(ring, code.generator_matrix(), argument))


def _may_be_symbol(ring: RingModel, entry: Any) -> bool:
    """Whether this is an element of the ring, or a number of any type that equals an integer."""
    with suppress(TypeError, ValueError):
        ring.convert(entry)
        return True
    with suppress(TypeError, ValueError, OverflowError):
        is_inexact = isinstance(entry, Element) and not entry.parent().is_exact()
        return (is_inexact or isinstance(entry, Number)) and bool(entry == round(complex(entry).real))
    return False


def word_or_none(ring: RingModel, word: Any, length: int) -> WordArray | None:
    """
    ``None`` for what is no word of this length over this ring, as ``in`` needs it.

    What may stand for a word, but is of a type that is not read, keeps its error: "no" could be the wrong answer.
    """
    if not is_sequence(word):
        return None
    if isinstance(word, Iterator):
        word = list(islice(word, length + 1))
    try:
        return read_word(ring, word, length)
    except TooMuchWork:
        raise
    except (TypeError, ValueError):
        entries = listed(word, "word") if getattr(word, "ndim", 1) else []
        if len(entries) == length and all(_may_be_symbol(ring, entry) for entry in entries):
            raise
        return None


def require_listable(size: int, what: str, instead: str) -> None:
    """Refuses to go through ``size`` words, if they are too many. ``what`` would do it."""
    require_within("listed_words", size, f"{what} lists", instead)


def require_all_words(span: Span, what: str, instead: str, width: int = 1) -> None:
    """Refuses to go through all words, of ``width`` symbols for each of ours, if they are too many or too long."""
    require_listable(span.size, what, instead)
    require_room(span.size * span.length * width // 4, what, instead)  # at two bytes for a symbol


def factored_size(span: Span) -> IntegerFactorization:
    """The number of words, from the primes of the characteristic. Sage's ``factor`` would need PARI."""
    size = ZZ(span.size)
    powers = [(ZZ(p), size.valuation(p)) for p in prime_factors(span.finite_ring.characteristic)]
    # Unchecked, since the check calls ``Sequence``: see ``basis``.
    return IntegerFactorization([(p, exponent) for p, exponent in powers if exponent], unsafe=True)


def require_side(side: object) -> Side | None:
    """The side that a user named, in any case."""
    sides: tuple[Side | None, ...] = (None, "left", "right")
    return option(side, "side", sides)


def read_flag(value: object, argument: str) -> bool:
    """The truth of a value, with a warning if it was hardly meant as one."""
    if value is not None and not isinstance(value, Integral | np.bool_):
        warn(f"{argument} is {shown(value)}, which was read as {bool(value)}: pass True or False")
    return bool(value)


class SpannedCode(LinearCode):
    """
    The core of ``RingLinearCode``, on which its mixins build. Every instance is a ``RingLinearCode``.

    ``_span`` holds the words. ``_ring`` is the model of the base ring, and never its opposite. The other layers of the
    package read these two, ``_generator_rows`` and ``_rank``.
    """

    _head: SpannedCode | None = None  # the code that this one was made from by adding columns

    def _set_up(self, span: Span) -> None:
        """The end of every constructor."""
        require_room(span.length * span.ring.rank, "one word of this code")
        self._span = span
        self._ring: RingModel = span.ring.upright
        AbstractCode.__init__(self, ZZ(span.length), "GeneratorMatrix", "Syndrome")
        category = CommutativeAdditiveGroups()
        category = category.Finite() if isinstance(span.ring, FiniteRingModel) else category
        # LinearCode's constructor insists on a field.
        Parent.__init__(self, base=span.ring.parent, facade=free_module(span.ring, span.length), category=category)

    @staticmethod
    def _from_span(span: Span) -> SpannedCode:
        """The plain ``RingLinearCode`` with these words. That class supplies it."""
        raise NotImplementedError

    def _lengthened(self, span: Span) -> SpannedCode:
        """The code whose words are those of this one, each with some more symbols. It keeps the symmetries."""
        code = self._from_span(span)
        code._head = self
        return code

    def _like_this(self, span: Span) -> SpannedCode | None:
        """The code with these words and the structure of this one, such as its modulus, if they have that."""
        return None

    def _structured(self, span: Span, other: object = None) -> SpannedCode:
        """The code with these words: like this one or like ``other`` if it can be, and else plain."""
        plain = self._from_span(span)  # which refuses what an infinite ring cannot hold
        return self._like_this(span) or (other._like_this(span) if isinstance(other, SpannedCode) else None) or plain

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

    def _word(self, word: WordLike, argument: str = "word") -> WordArray:
        """A user's word of this length, as an array."""
        return read_word(self._ring, word, self._span.length, argument)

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
            return f"({span.length}, {factored_size(span)})"
        return f"[{span.length}, {self._rank}]"

    def _ring_text(self) -> str:
        ring = self._ring
        return f"GF({ring.size})" if isinstance(ring, FiniteRingModel) and ring.chart.is_field else str(ring.parent)

    def _repr_(self) -> str:
        side = "right " if self._span.ring.is_opposite else ""
        return f"{self._parameters()} {side}linear code over {self._ring_text()}"

    def _latex_parameters(self) -> str:
        span = self._span
        return f"({span.length}, {factored_size(span)._latex_()})" if self._rank is None else self._parameters()

    def _latex_(self) -> str:
        return rf"{self._latex_parameters()}\textnormal{{ linear code over }}{ring_latex(self.base_ring())}"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SpannedCode):
            return self is other or self._span == other._span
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

    def _has_the_words_of(self, other: AbstractLinearCodeNoMetric) -> bool:
        """For one of Sage's codes, which lie over fields."""
        if other.length() != self._span.length or other.base_ring() != self.base_ring():
            return False
        return other.dimension() == self._rank and self._span.contains(span_of(other, "other").generators)

    def __ne__(self, other: object) -> bool:
        return not self == other

    @cached_property
    def _words_hash(self) -> int:
        return hash(self._span)

    def __hash__(self) -> int:
        return self._words_hash

    def __le__(self, other: Code) -> bool:
        return self.is_subcode(other)

    def __ge__(self, other: Code) -> bool:
        return bool(self._from_span(span_of(other, "other")).is_subcode(self))

    def __lt__(self, other: Code) -> bool:
        return self <= other and not self >= other

    def __gt__(self, other: Code) -> bool:
        return self >= other and not self <= other

    def __bool__(self) -> bool:
        return True

    def __contains__(self, word: object) -> bool:
        entries = word_or_none(self._ring, word, self._span.length)
        return entries is not None and self._span.contains(entries[None])

    def __iter__(self) -> Iterator[Vector]:
        self._span.finite_ring  # noqa: B018  (an infinite code is refused now, not at its first word)
        return (vector for words in self._span.batches() for vector in to_vectors(self._ring, words))

    def __len__(self) -> int:
        if self._span.size >= 2**63:
            raise OverflowError(f"len() cannot count 2^{self._span.size.bit_length() - 1} words: use cardinality()")
        return self._span.size

    def __getitem__(self, index: IntegerLike) -> Vector:
        position, size = integer_argument(index, "the index"), self._span.size
        if not 0 <= position < size:
            raise IndexError(f"the index must lie between 0 and {size - 1}, not {index}")
        return to_vectors(self._ring, self._span.words_at(np.array([position], dtype=object)))[0]

    def _an_element_(self) -> Vector:
        return self.gens()[0] if len(self._generator_rows) else self.zero()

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

    def ambient_space(self) -> Parent:
        r"""
        Return the free module `A^n`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], Zmod(4)).ambient_space()
            Ambient free module of rank 2 over Ring of integers modulo 4
        """
        return free_module(self._ring, self._span.length)

    def zero(self) -> Vector:
        r"""
        Return the zero word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], Zmod(4)).zero()
            (0, 0)
        """
        return to_vectors(self._ring, self._ring.zeros(1, self._span.length))[0]

    def cardinality(self) -> ExtendedInteger:
        r"""
        Return the number of words.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).cardinality()
            8
        """
        if isinstance(self._ring, FiniteRingModel):
            return ZZ(self._span.size)
        return ZZ.one() if self._span.is_zero else infinity

    def is_finite(self) -> bool:
        r"""
        Return whether there are finitely many words.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], ZZ).is_finite()
            False
        """
        return self.cardinality() is not infinity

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

    def gens(self) -> tuple[Vector, ...]:
        r"""
        Return the rows of the generator matrix.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).gens()
            ((1, 1), (0, 2))
        """
        return tuple(to_vectors(self._ring, self._generator_rows))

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

    def random_element(self, *args: Any, **kwds: Any) -> Vector:
        r"""
        Return a random word, uniformly over a finite ring. Over an infinite one, the arguments go to the
        ring's ``random_element``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1], [0, 2]], Zmod(4))
            sage: C.random_element() in C
            True
        """
        ring, rows = self._span.ring, self._span.generators
        if isinstance(ring, FiniteRingModel):
            if args or kwds:
                warn(f"over a finite ring all words are as likely, and {shown(kwds or args)} is ignored: leave it out")
            return to_vectors(ring, self._span.random_word()[None])[0]
        message = ring.encode_all(ring.parent.random_element(*args, **kwds) for _ in rows)
        return to_vectors(ring, ring.matmul(message[None], rows))[0]

    def is_subcode(self, other: Code) -> bool:
        r"""
        Return whether every word lies in ``other``. ``<=`` gives the same.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 2]], Zmod(4)).is_subcode(RingLinearCode([[1, 1]], Zmod(4)))
            True
        """
        span = span_of(other, "other")
        same_space = span.ring in (self._ring, self._ring.opposite) and span.length == self._span.length
        return same_space and self._span.is_inside(span)

    def _positions(self, positions: PositionsLike, argument: str) -> list[int]:
        """A user's position or positions, checked against the length."""
        if not isinstance(positions, Integral) and not hasattr(positions, "__iter__"):
            raise TypeError(f"{argument} must be a list of positions, not {shown(positions)}")
        several: Any = [positions] if isinstance(positions, Integral) else positions
        given = listed(several, argument)
        found = [integer_argument(i, f"a position in {argument}", 0) for i in given]
        if max(found, default=-1) >= self._span.length:
            raise ValueError(f"a position in {argument} must be below the length {self._span.length}, not {max(found)}")
        return found

    def _vector(self, word: WordArray) -> Vector:
        return to_vector(self._ring, word)

    def list(self) -> builtins.list[Vector]:
        r"""
        Return all the words. More than ``work_limits.listed_words`` are refused: iterate instead.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 2]], Zmod(4)).list()
            [(0, 0), (2, 2)]
        """
        require_all_words(self._span, "list()", "iterate over the code, or use random_element()")
        return [*self]
