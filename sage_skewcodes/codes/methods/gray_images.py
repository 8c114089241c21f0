"""
The image of a code under a Gray map, linear or not.

A Gray map sends each symbol to a tuple over a smaller ring, and keeps distances. So the image has the code's distances.
"""

from __future__ import annotations

import builtins
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import combinations_with_replacement, islice
from math import comb
from operator import methodcaller
from typing import Any, SupportsIndex

import numpy as np
from sage.categories.sets_cat import Sets
from sage.coding.abstract_code import AbstractCode
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..._support.executors import ExecutorLike
from ..._support.types import (
    ExtendedInteger,
    FileName,
    FlatRows,
    GrayMapLike,
    Integer,
    IntegerLike,
    MatrixArray,
    Metric,
    Reduction,
    Vector,
    WordArray,
)
from ...distance import Symmetries
from ...linalg import AdditiveMap, Subgroup
from ...metrics.gray import GrayMap, GrayWeight, metric_of, read_gray_map
from ...metrics.weights import Weight
from ...rings.model.finite import FiniteRingModel
from ...rings.model.sage_arrays import free_module, to_vectors
from ...skew.printing import ring_latex
from ...spans.span import Span, unflatten
from ..base import SpannedCode, factored_size, require_all_words, require_listable, word_or_none
from .distance import CodeParameters, DistanceMethods

# These affect only speed. A map of a higher degree is tested on all the words.
_HIGHEST_DEGREE = 32
_BATCH = 512
_BATCH_ENTRIES = 2**21


def _degree(gray_map: GrayMap) -> int | None:
    """The least d such that all differences of order d + 1 vanish: the map is a polynomial of that degree."""
    ring, target = gray_map._ring, gray_map._target
    steps = ring.indices(ring.add(ring.basis[:, None], ring.elements[None]))
    tables = gray_map._images(ring.elements)[None]
    for degree in range(_HIGHEST_DEGREE):
        differences = np.concatenate([target.sub(tables[:, step], tables) for step in steps])
        flat = differences.reshape(len(differences), -1)
        rows = Subgroup(target.moduli * (flat.shape[1] // target.rank), flat).rows
        if not len(rows):
            return degree
        tables = rows.reshape(-1, *tables.shape[1:])
    return None


def _deciding_words(span: Span, gray_map: GrayMap) -> Iterator[MatrixArray]:
    """Words whose images span that of the code. A few random ones go first, since most images are not linear."""
    group = span.group
    count, most = len(group.rows), max(1, _BATCH_ENTRIES // (span.length * span.ring.rank))
    # The sample affects only speed: the words that follow it decide by themselves.
    sample = np.random.default_rng(0).integers(0, group.orders, (min(count + 32, most), count))
    yield unflatten(span.finite_ring, group.combine(sample))
    degree = _degree(gray_map)
    needed = span.size if degree is None else min(span.size, comb(count + degree, degree))
    require_listable(needed, "deciding whether this Gray image is linear", "pass the map as metric= to the code itself")
    if degree is None or needed == span.size:
        yield from span.batches()
        return
    # By Newton's formula a polynomial of degree d is determined by the sums of at most d generators.
    generators = np.concatenate([span.echelon, span.ring.zeros(1, span.length)])
    choices = combinations_with_replacement(range(count + 1), degree)
    while chosen := list(islice(choices, min(_BATCH, most))):
        yield span.finite_ring.reduce(generators[np.array(chosen)].sum(axis=1))


def _linear_image(span: Span, gray_map: GrayMap) -> Span | None:
    """The image, or ``None`` if it is not linear. It is linear exactly if its span is no larger than the code."""
    target = gray_map._target
    if gray_map._matrix is not None:
        rows = gray_map._word_images(span.additive_generators)
        image = Span(target, rows, additive=target.rank == 1)
        return image if target.rank == 1 or image.size == span.size else None
    image = Span(target, target.zeros(0, span.length * gray_map._width))
    for words in _deciding_words(span, gray_map):
        images = gray_map._word_images(words)
        if not (inside := image.members(images)).all():
            image = Span(target, np.concatenate([image.echelon, images[~inside]]))
            if image.size > span.size:
                return None
    return image


def _metric_of_image(gray_map: GrayMap) -> Metric:
    """The metric on the codomain for which the map keeps distances."""
    return metric_of(gray_map._target_weight)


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

    def __init__(self, code: DistanceMethods, gray_map: GrayMap) -> None:
        self._code, self._map, self._target = code, gray_map, gray_map._target
        self._registered_encoders: dict[str, Any] = {}
        self._registered_decoders: dict[str, Any] = {}
        name = gray_map._target_weight.name.capitalize()
        AbstractCode.__init__(self, code.length() * gray_map._width, metric=name)
        Parent.__init__(self, base=gray_map.codomain(), facade=self.ambient_space(), category=Sets().Finite())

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
            yield from to_vectors(self._target, self._map._word_images(words))

    def _preimages(self, tuples: FlatRows) -> WordArray | None:
        """The symbols that the map sends to these tuples, or ``None`` if one has none."""
        ring, gray_map = self._map._ring, self._map
        if gray_map._matrix is not None:
            moduli = self._target.moduli * gray_map._width
            return AdditiveMap.from_matrix(ring.moduli, moduli, gray_map._matrix).solve(tuples)
        found = [self._indices.get(self._target.key(image), -1) for image in tuples]
        return None if -1 in found else ring.elements[found]

    @cached_property
    def _indices(self) -> dict[Hashable, int]:
        """The number of each symbol, by its image."""
        return {self._target.key(image): i for i, image in enumerate(self._map._images(self._map._ring.elements))}

    def __contains__(self, word: object) -> bool:
        entries = word_or_none(self._target, word, self.length())
        if entries is None:
            return False
        source = self._preimages(entries.reshape(int(self._code.length()), -1))
        return source is not None and bool(self._code._span.contains(source[None]))

    def _an_element_(self) -> Vector:
        return self._map(self._code.an_element())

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
        return _metric_of_image(self._map)

    def random_element(self) -> Vector:
        r"""
        Return a uniformly random word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: len(RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().random_element())
            6
        """
        return to_vectors(self._target, self._map._word_images(self._code._span.random_word()[None]))[0]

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

    def list(self) -> builtins.list[Vector]:
        r"""
        Return all the words. More than ``work_limits.listed_words`` are refused: iterate instead.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: len(RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).gray_image().list())
            16
        """
        require_all_words(
            self._code._span, "list()", "iterate over the code, or use random_element()", self._map._width
        )
        return [*self]


class GrayMethods(DistanceMethods):
    """Gray images. A linear one remembers its source, where distances are found sooner."""

    # For a linear Gray image, the code and the map that made it.
    _gray_source: tuple[DistanceMethods, GrayMap] | None = None

    def _source_for(self, weight: Weight) -> tuple[DistanceMethods, GrayMap] | None:
        """The source of a Gray image knows its shift. If the map is onto, nothing is lost by asking it."""
        if self._gray_source is None:
            return None
        gray_map = self._gray_source[1]
        is_onto = gray_map._target.size**gray_map._width == gray_map._ring.size
        return self._gray_source if is_onto and weight is gray_map._target_weight else None

    def _offered_symmetries(self) -> Symmetries:
        if self._gray_source is None:
            return super()._offered_symmetries()
        source, gray_map = self._gray_source
        assert isinstance(gray_map._weight, GrayWeight)
        return source._offered_symmetries().on_image(gray_map._weight)

    @property
    def _trusts_stored_bounds(self) -> bool:
        return self._is_trusting or (self._gray_source is not None and self._gray_source[0]._trusts_stored_bounds)

    @property
    def _has_other_metric(self) -> bool:
        """Whether this is a Gray image whose Hamming distances are not those of its source."""
        return self._gray_source is not None and self._gray_source[1]._target_weight.maximum > 1

    def _repr_(self) -> str:
        if not self._has_other_metric:
            return super()._repr_()
        metric = self.gray_metric()
        title = f'metric="{metric}"' if isinstance(metric, str) else "the metric of another Gray map"
        return f"{super()._repr_()}, a Gray image for {title}"

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """An image is saved with its source, which has its metric, its symmetries and its proofs."""
        if self._gray_source is None:
            return self.__reduce__()
        return methodcaller("gray_image", self._gray_source[1]), (self._gray_source[0],)

    def gray_metric(self) -> Metric:
        r"""
        Return the metric in which this Gray image has the distances of its source, as a value for ``metric=``.

        Any other code gives ``"hamming"``, as do the codes that are built from an image.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap, RingLinearCode
            sage: A.<u> = Zmod(4)["x"].quotient("x^2")
            sage: phi = GrayMap(A, {1: (0, 1), u: (1, 1)}, Zmod(4))
            sage: D = RingLinearCode([[2, 2*u]]).gray_image(phi); D
            (4, 2^2) linear code over Ring of integers modulo 4, a Gray image for metric="lee"
            sage: D.gray_metric(), D.minimum_distance(metric=D.gray_metric()), D.minimum_distance()
            ('lee', 4, 2)
        """
        return "hamming" if self._gray_source is None else _metric_of_image(self._gray_source[1])

    def gray_image(self, gray_map: GrayMapLike | None = None) -> SpannedCode | NonlinearGrayImage:
        r"""
        Return the image under a Gray map, symbol by symbol.

        A linear image is a :class:`RingLinearCode` over the codomain. Any other is a Sage code with a length,
        a size, a distance and words.

        .. WARNING::

            A linear image measures in the Hamming metric by default, as every code does. Over a ring such as
            `\ZZ/4` the map keeps another one: pass ``metric=image.gray_metric()``.

        INPUT:

        - ``gray_map`` -- a :class:`GrayMap`, or the function or dict for one. The default is ``GrayMap.split``
          for a product of copies of one ring, ``GrayMap.chain_ring`` for a chain ring, and ``GrayMap.f2uv``.

        EXAMPLES::

            sage: from sage_skewcodes import SkewConstacyclicCode, SkewRing
            sage: A = cartesian_product([GF(3), GF(3)])
            sage: R.<X> = SkewRing(A, lambda a: (a[1], a[0]))
            sage: D = SkewConstacyclicCode(4, X^2 + X + 2).gray_image(); D, D.minimum_distance()
            ([8, 4] linear code over GF(3), 3)
        """
        found = read_gray_map(self._ring, gray_map)
        image = _linear_image(self._span, found)
        if image is None:
            return NonlinearGrayImage(self, found)
        code = self._from_span(image)
        code._gray_source = self, found
        return code
