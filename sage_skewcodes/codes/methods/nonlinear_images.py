"""A Gray image that is not linear. Its distances are those of the code that it comes from."""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from typing import Any

from sage.categories.sets_cat import Sets
from sage.coding.abstract_code import AbstractCode
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..._support.executors import ExecutorLike
from ..._support.types import (
    ExtendedInteger,
    FileName,
    GrayMapLike,
    Integer,
    IntegerLike,
    Metric,
    Reduction,
    Vector,
)
from ...metrics.gray import GrayMap, metric_of
from ...metrics.words import WordGrayMap, read_word_gray_map
from ...rings.model.finite import FiniteRingModel
from ...rings.model.sage_arrays import free_module, to_vectors
from ...skew.printing import ring_latex
from ...spans.span import Span
from ..gray_structure import image_span, kernel_of_image
from ..word_code import WordCode, factored_size, require_all_words, require_listable, word_or_none
from .distance import CodeParameters, DistanceMethods


class NonlinearGrayImage(AbstractCode):
    r"""
    A Gray image that is not linear. Its distances are those of the code it comes from.

    It has ``in``, iteration, ``len`` and ``==``.

    EXAMPLES::

        sage: from sage_skewcodes import SkewCyclicCode
        sage: P.<x> = Zmod(4)[]
        sage: N = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code().gray_image(); N
        (16, 2^8) nonlinear code over Finite Field of size 2
        sage: N.length(), N.cardinality(), N.minimum_distance(), N.random_element() in N
        (16, 256, 6, True)
    """

    _code: DistanceMethods
    _words: WordGrayMap
    _map: GrayMap | tuple[GrayMap, ...]
    _target: FiniteRingModel
    _sums: Span | None  # the words, if they are a group

    def __new__(cls, code: DistanceMethods, gray_map: GrayMapLike) -> NonlinearGrayImage:
        """An image that is a group gets the subclass that is an additive code too, also where it is loaded."""
        found = read_word_gray_map(code._span.ambient, gray_map)
        sums = image_span(code._span, found, False) if found.target.rank > 1 else None
        self: NonlinearGrayImage = AbstractCode.__new__(cls if sums is None else code._plain_classes["additive image"])
        self._code, self._words, self._map, self._target, self._sums = code, found, found.metric, found.target, sums
        return self

    def __init__(self, code: DistanceMethods, gray_map: GrayMapLike) -> None:
        self._registered_encoders: dict[str, Any] = {}
        self._registered_decoders: dict[str, Any] = {}
        AbstractCode.__init__(self, ZZ(self._words.length), metric=self._words.target_weight.name.capitalize())
        Parent.__init__(self, base=self._target.parent, facade=self.ambient_space(), category=Sets().Finite())

    def __reduce__(self) -> Reduction:
        return NonlinearGrayImage, (self._code, self._map)

    def _repr_(self) -> str:
        return f"({self.length()}, {factored_size(self._code._span)}) nonlinear code over {self.base_ring()}"

    def _latex_(self) -> str:
        size = factored_size(self._code._span)._latex_()
        return rf"({self.length()}, {size})\textnormal{{ nonlinear code over }}{ring_latex(self.base_ring())}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NonlinearGrayImage) or self._invariants != other._invariants:
            return False
        if self._map == other._map:
            return bool(self._code == other._code)
        require_listable(self._code._span.size, "comparing images under two maps", "compare the codes themselves")
        return all(word in other for word in self)

    def __ne__(self, other: object) -> bool:
        return not self == other

    @property
    def _invariants(self) -> tuple[FiniteRingModel, Integer, Integer]:
        return self._target, self.length(), self.cardinality()

    def __hash__(self) -> int:
        return hash(self._invariants)

    def __len__(self) -> int:
        return len(self._code)

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Vector]:
        for words in self._code._span.batches():
            yield from to_vectors(self._target, self._words.images(words))

    def __contains__(self, word: object) -> bool:
        entries = word_or_none(self._target, word, self.length())
        if entries is None:
            return False
        source, is_found = self._words.preimages(entries[None])
        return bool(is_found[0]) and self._code._span.contains(source)

    def _an_element_(self) -> Vector:
        return to_vectors(self._target, self._words.images(self._code._word(self._code.an_element())[None]))[0]

    def ambient_space(self) -> Parent:
        r"""
        Return the free module that holds the words.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().ambient_space()
            Vector space of dimension 6 over Finite Field of size 2
        """
        return free_module(self._target, self.length())

    def cardinality(self) -> Integer:
        r"""
        Return the number of words.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().cardinality()
            16
        """
        return ZZ(self._code.cardinality())

    def gray_metric(self) -> Metric:
        r"""
        Return the metric of the Gray map's codomain, in which this image gives its distances.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().gray_metric()
            'hamming'
        """
        return metric_of(self._words.target_weight)

    def random_element(self) -> Vector:
        r"""
        Return a uniformly random word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: len(RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().random_element())
            6
        """
        return to_vectors(self._target, self._words.images(self._code._span.random_word()[None]))[0]

    def minimum_distance(
        self, *, threads: IntegerLike | None = None, store: FileName | None = None, executor: ExecutorLike | None = None
    ) -> ExtendedInteger:
        r"""
        Return the least distance of two words, in the metric of the Gray map's codomain.

        The arguments are those of :meth:`RingLinearCode.minimum_distance`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().minimum_distance()
            2
        """
        return self._code.minimum_distance(metric=self._map, threads=threads, store=store, executor=executor)

    def parameters(self, *, threads: IntegerLike | None = None) -> CodeParameters:
        r"""
        Return the named tuple of ``length``, ``dimension``, which is ``None``, ``size`` and ``distance``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().parameters()
            CodeParameters(length=6, dimension=None, size=16, distance=2)
        """
        return CodeParameters(self.length(), None, self.cardinality(), self.minimum_distance(threads=threads))

    def weight_distribution(self) -> builtins.list[Integer]:
        r"""
        Return the number of words of each weight, which is also that at each distance from any one word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().weight_distribution()
            [1, 0, 6, 0, 9, 0, 0]
        """
        return self._code.weight_distribution(metric=self._map)

    def linear_span(self) -> WordCode:
        r"""
        Return the least linear code over the codomain that holds the image.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().linear_span()
            [6, 5] linear code over GF(2)
        """
        span = image_span(self._code._span, self._words, True, True)
        assert span is not None
        return self._code._with_words(span)

    def rank(self) -> Integer:
        r"""
        Return the dimension of the :meth:`linear_span`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().rank()
            5
        """
        return ZZ(self.linear_span().dimension())

    def kernel(self) -> WordCode:
        r"""
        Return the code of the words `x` whose sum with the image is the image again.

        They are a group. The result is a :class:`RingLinearCode` if that is linear, as it is over a prime field, and
        else an :class:`AdditiveCode`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().kernel()
            [6, 2] linear code over GF(2)
        """
        return self._code._with_words(self._sums or kernel_of_image(self._code._span, self._words))

    def list(self) -> builtins.list[Vector]:
        r"""
        Return all the words. More than ``work_limits.listed_words`` are refused: iterate instead.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: len(RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().list())
            16
        """
        width = -(-self._words.length // self._code._span.length)
        require_all_words(self._code._span, "list()", "iterate over the code, or use random_element()", width)
        return [*self]
