"""What every code is: a group of words, held as a ``Span`` in its ``Ambient`` space."""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice
from numbers import Integral, Number
from typing import Any, ClassVar

import numpy as np
from sage.categories.commutative_additive_groups import CommutativeAdditiveGroups
from sage.coding.abstract_code import AbstractCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.factorization_integer import IntegerFactorization
from sage.structure.parent import Parent

from .._support.arguments import integer_argument, shown
from .._support.errors import TooMuchWork
from .._support.limits import require_within
from .._support.pari_guard import prime_factors
from .._support.types import (
    Code,
    ExtendedInteger,
    IntegerLike,
    Matrix,
    MatrixArray,
    Metric,
    PositionsLike,
    Ring,
    Vector,
    WordArray,
    WordLike,
)
from .._support.warning import warn
from ..linalg import require_room
from ..metrics.gray import read_metric
from ..metrics.weights import Weight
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
from ..spans.span import Span


def any_span_of(code: Code | WordCode, argument: str) -> Span:
    """The words of one of our codes, or of one of Sage's linear codes."""
    if isinstance(code, WordCode):
        return code._span
    if not isinstance(code, AbstractLinearCodeNoMetric):
        raise TypeError(f"{argument} must be a code, not {shown(code)}")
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


def read_flag(value: object, argument: str) -> bool:
    """The truth of a value, with a warning if it was hardly meant as one."""
    if value is not None and not isinstance(value, Integral | np.bool_):
        warn(f"{argument} is {shown(value)}, which was read as {bool(value)}: pass True or False")
    return bool(value)


class WordCode(AbstractCode):
    """
    The core of all our codes, on which the mixins build that need no linearity.

    ``_span`` holds the words. ``_ring`` is the model of the ring that holds their symbols, and never its opposite. The
    other layers of the package read these two, ``_generator_rows`` and ``_rank``. ``_word`` and ``_vectors`` translate
    between the arrays and the user's words.
    """

    _plain_classes: ClassVar[dict[str, Callable[..., Any]]] = {}  # each enters itself, since they lie above this module
    _default_coders: ClassVar[tuple[str | None, str | None]] = "GeneratorMatrix", "Syndrome"
    _is_quantum: ClassVar[bool] = False
    _head: WordCode | None = None  # the code that this one was made from by adding columns

    def _set_up(self, span: Span) -> None:
        """The end of every constructor."""
        require_room(span.length * span.ring.rank, "one word of this code")
        self._span = span
        self._ring: RingModel = span.ring.upright
        AbstractCode.__init__(self, ZZ(span.length), *self._default_coders)
        category = CommutativeAdditiveGroups()
        category = category.Finite() if isinstance(span.ring, FiniteRingModel) else category
        # LinearCode's constructor insists on a field.
        Parent.__init__(self, base=self._ring_of_entries, facade=self.ambient_space(), category=category)

    @property
    def _is_over_field(self) -> bool:
        """Whether it is one of the linear codes over a finite field."""
        return False

    @property
    def _ring_of_entries(self) -> Ring:
        return self._ring.parent

    def _from_span(self, span: Span) -> WordCode:
        """The plain code of this one's sort with these words. Each sort supplies it."""
        raise NotImplementedError

    def _with_words(self, span: Span) -> WordCode:
        """A plain code over any one ring: a linear one if the span is, and else an additive one."""
        return self._plain_classes["linear" if span.is_linear else "additive"](span)

    def _like_image(self, span: Span) -> WordCode:
        """The image of this code under an isometry, which need not be linear."""
        return self._with_words(span)

    def _matching_span(self, other: Code, argument: str = "other", same_length: bool = True) -> Span:
        """The words of ``other``, as this code's space holds them."""
        span, ours = any_span_of(other, argument), self._span.ambient
        layouts = [[pair if same_length else pair[0] for pair in each.layout] for each in (ours, span.ambient)]
        if (
            layouts[0] != layouts[1]
            or bool(ours.mixed) != bool(span.ambient.mixed)
            or getattr(other, "_is_quantum", False) != self._is_quantum
        ):
            raise ValueError(f"{argument} must lie in the same space as {self}, and {other} does not")
        if span.ring is ours.ring and span.ambient.mixed == ours.mixed:
            return span
        if not ours.mixed:  # a right module
            return Span.of_sums(ours.holder, span.additive_generators)
        found = Span.within(ours, ours.adopted(span.ambient, span.generators))
        if found.size != span.size:
            raise ValueError(f"{argument} must be a module under the maps of this code's blocks, and {other} is not")
        return found

    @property
    def _generator_rows(self) -> MatrixArray:
        raise NotImplementedError

    @property
    def _rank(self) -> int | None:
        """The number of words in a basis over the base ring, or ``None`` if the code is no free module over it."""
        return None

    def _parameters(self) -> str:
        """The text (n, |C|)."""
        return f"({self._span.length}, {factored_size(self._span)})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, WordCode):
            return False
        return self is other or (self._is_quantum == other._is_quantum and self._span == other._span)

    def _lengthened(self, span: Span) -> WordCode:
        """The code whose words are those of this one, each with some more symbols. It keeps the symmetries."""
        code = self._from_span(span)
        code._head = self
        return code

    def _like_this(self, span: Span) -> WordCode | None:
        """The code with these words and the structure of this one, such as its modulus, if they have that."""
        return None

    def _structured(self, span: Span, other: object = None) -> WordCode:
        """The code with these words: like this one or like ``other`` if it can be, and else plain."""
        plain = self._from_span(span)  # which refuses what an infinite ring cannot hold
        return self._like_this(span) or (other._like_this(span) if isinstance(other, WordCode) else None) or plain

    def _word(self, word: WordLike, argument: str = "word") -> WordArray:
        """A user's word of this length, as an array."""
        return read_word(self._ring, word, self._span.length, argument)

    def _vector(self, word: WordArray) -> Vector:
        return to_vector(self._ring, word)

    def _vectors(self, words: MatrixArray) -> builtins.list[Vector]:
        """They are immutable."""
        return to_vectors(self._ring, words)

    def _as_matrix(self, words: MatrixArray) -> Matrix:
        return to_matrix(self._ring, words)

    def _word_or_none(self, word: object) -> WordArray | None:
        return word_or_none(self._ring, word, self._span.length)

    def _weight(self, metric: Metric) -> Weight:
        return read_metric(self._ring, metric)

    def _compares_with(self, other: Code) -> bool:
        """Whether the words of ``other`` are of the same sort."""
        ours, theirs = self._span.ambient, any_span_of(other, "other").ambient
        return ours.layout == theirs.layout and getattr(other, "_is_quantum", False) == self._is_quantum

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

    def _ring_text(self) -> str:
        ring = self._ring
        return f"GF({ring.size})" if isinstance(ring, FiniteRingModel) and ring.chart.is_field else str(ring.parent)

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
        return self._compares_with(other) and any_span_of(other, "other").is_inside(self._span)

    def __lt__(self, other: Code) -> bool:
        return self <= other and not self >= other

    def __gt__(self, other: Code) -> bool:
        return self >= other and not self <= other

    def __bool__(self) -> bool:
        return True

    def __contains__(self, word: object) -> bool:
        entries = self._word_or_none(word)
        return entries is not None and self._span.contains(entries[None])

    def __iter__(self) -> Iterator[Vector]:
        self._span.finite_ring  # noqa: B018  (an infinite code is refused now, not at its first word)
        return (vector for words in self._span.batches() for vector in self._vectors(words))

    def __len__(self) -> int:
        if self._span.size >= 2**63:
            raise OverflowError(f"len() cannot count 2^{self._span.size.bit_length() - 1} words: use cardinality()")
        return self._span.size

    def __getitem__(self, index: IntegerLike) -> Vector:
        position, size = integer_argument(index, "the index"), self._span.size
        if not 0 <= position < size:
            raise IndexError(f"the index must lie between 0 and {size - 1}, not {index}")
        return self._vectors(self._span.words_at(np.array([position], dtype=object)))[0]

    def _an_element_(self) -> Vector:
        return self.gens()[0] if len(self._generator_rows) else self.zero()

    def ambient_space(self) -> Parent:
        r"""
        Return the space of all words, which is the free module `A^n` unless the alphabets are mixed.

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
        return self._vectors(self._ring.zeros(1, self._span.length))[0]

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

    def gens(self) -> tuple[Vector, ...]:
        r"""
        Return the rows of the generator matrix.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).gens()
            ((1, 1), (0, 2))
        """
        return tuple(self._vectors(self._generator_rows))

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
            return self._vectors(self._span.random_word()[None])[0]
        message = ring.encode_all(ring.parent.random_element(*args, **kwds) for _ in rows)
        return self._vectors(ring.matmul(message[None], rows))[0]

    def is_subcode(self, other: Code) -> bool:
        r"""
        Return whether every word lies in ``other``. ``<=`` gives the same.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 2]], Zmod(4)).is_subcode(RingLinearCode([[1, 1]], Zmod(4)))
            True
        """
        return self._compares_with(other) and self._span.is_inside(any_span_of(other, "other"))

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
