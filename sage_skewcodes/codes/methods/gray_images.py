"""
The image of a code under a Gray map, linear or not.

A Gray map sends each symbol to a tuple over a smaller ring, and keeps distances. So the image has the code's distances.
"""

from __future__ import annotations

from operator import methodcaller
from typing import Any, SupportsIndex

from ..._support.types import (
    GrayMapLike,
    Metric,
)
from ...distance import Symmetries
from ...metrics.gray import GrayMap, metric_of
from ...metrics.weights import Weight
from ...metrics.words import WordGrayMap, read_word_gray_map
from ..gray_structure import image_span
from ..word_code import WordCode
from .distance import DistanceMethods
from .nonlinear_images import NonlinearGrayImage


class GrayMethods(DistanceMethods):
    """Gray images. A linear one remembers its source, where distances are found sooner."""

    # For a linear Gray image, the code and the map that made it.
    _gray_source: tuple[DistanceMethods, WordGrayMap] | None = None

    def _source_for(self, weight: Weight) -> tuple[DistanceMethods, GrayMap] | None:
        """The source of a Gray image knows its shift. If the map is onto, nothing is lost by asking it."""
        if self._gray_source is None or (own := self._gray_source[1].weight) is None:
            return None
        is_onto = own.target_weight.ring.size**own.width == own.ring.size
        return (self._gray_source[0], own.gray_map) if is_onto and weight is own.target_weight else None

    def _offered_symmetries(self) -> Symmetries:
        if self._gray_source is None or (own := self._gray_source[1].weight) is None:
            return super()._offered_symmetries()
        return self._gray_source[0]._offered_symmetries().on_image(own)

    @property
    def _trusts_stored_bounds(self) -> bool:
        return self._is_trusting or (self._gray_source is not None and self._gray_source[0]._trusts_stored_bounds)

    @property
    def _has_other_metric(self) -> bool:
        """Whether this is a Gray image whose Hamming distances are not those of its source."""
        return self._gray_source is not None and self._gray_source[1].target_weight.maximum > 1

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
        return methodcaller("gray_image", self._gray_source[1].metric), (self._gray_source[0],)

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
        return "hamming" if self._gray_source is None else metric_of(self._gray_source[1].target_weight)

    def gray_image(self, gray_map: GrayMapLike | None = None) -> WordCode | NonlinearGrayImage:
        r"""
        Return the image under a Gray map, symbol by symbol.

        A linear image is a :class:`RingLinearCode` over the codomain. Any other is a Sage code with a length,
        a size, a distance, words, a rank and a kernel. If it is a group, it is an :class:`AdditiveCode` too.

        .. WARNING::

            A linear image measures in the Hamming metric by default, as every code does. Over a ring such as
            `\ZZ/4` the map keeps another one: pass ``metric=image.gray_metric()``.

        INPUT:

        - ``gray_map`` -- a :class:`GrayMap`, or the function or dict for one. The default is ``GrayMap.split``
          for a product of copies of one ring, ``GrayMap.chain_ring`` for a chain ring, and ``GrayMap.f2uv``. A mixed
          code takes a list with one for each block, or one for its larger alphabet. A block over a field needs none.

        EXAMPLES::

            sage: from sage_skewcodes import SkewConstacyclicCode, SkewRing
            sage: A = cartesian_product([GF(3), GF(3)])
            sage: R.<X> = SkewRing(A, lambda a: (a[1], a[0]))
            sage: D = SkewConstacyclicCode(4, X^2 + X + 2).gray_image(); D, D.minimum_distance()
            ([8, 4] linear code over GF(3), 3)
        """
        found = read_word_gray_map(self._span.ambient, gray_map)
        if (image := image_span(self._span, found, True)) is None:
            return NonlinearGrayImage(self, found.metric)
        code = self._with_words(image)
        code._gray_source = self, found
        return code
