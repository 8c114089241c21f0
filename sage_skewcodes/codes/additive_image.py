"""A Gray image that is a group, and not linear."""

from __future__ import annotations

import builtins
from typing import Any, SupportsIndex

from .._support.types import ExtendedInteger, GrayMapLike, Integer, IntegerLike, Metric
from .additive import AdditiveCode
from .methods.distance import CodeParameters, DistanceMethods
from .methods.nonlinear_images import NonlinearGrayImage
from .word_code import WordCode


class AdditiveGrayImage(AdditiveCode, NonlinearGrayImage):  # type: ignore[misc]
    r"""
    A Gray image that is closed under sums, but not under the scalars of its codomain.

    It is an :class:`AdditiveCode` with the methods of any nonlinear image. Its methods for distances below take
    the metric of the Gray map's codomain by default.

    EXAMPLES::

        sage: from sage_skewcodes import GrayMap, RingLinearCode
        sage: A.<u> = GF(2)["x"].quotient("x^2")
        sage: F.<w> = GF(4)
        sage: D = RingLinearCode([[u, u]]).gray_image(GrayMap(A, {1: [1], u: [w]}, F)); D
        (2, 2) nonlinear code over Finite Field in w of size 2^2
        sage: D.is_linear(), D.dual_code("trace-hermitian")
        (False, (2, 2^3) additive code over GF(4))
    """

    def __init__(self, code: DistanceMethods, gray_map: GrayMapLike) -> None:
        assert self._sums is not None
        self._set_rows(self._sums, None)
        self._metric = self._words.target_weight.name.capitalize()

    _repr_, _latex_, gray_metric = NonlinearGrayImage._repr_, NonlinearGrayImage._latex_, NonlinearGrayImage.gray_metric
    __reduce__ = NonlinearGrayImage.__reduce__

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        return self._with_proofs(self.__reduce__())

    def _asks_source(self, metric: Metric | None, options: dict[str, Any]) -> bool:
        """The source knows its shift, and keeps the proofs."""
        return metric is None and options.keys() <= {"threads", "store", "executor"}

    def minimum_distance(self, *, metric: Metric | None = None, **options: Any) -> ExtendedInteger:  # type: ignore[override]
        r"""
        Return the least distance of two words. The arguments are those of :meth:`AdditiveCode.minimum_distance`.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap, RingLinearCode
            sage: A.<u> = GF(2)["x"].quotient("x^2")
            sage: RingLinearCode([[u, u]]).gray_image(GrayMap(A, {1: [1], u: [GF(4).gen()]}, GF(4))).minimum_distance()
            2
        """
        if self._asks_source(metric, options):
            return NonlinearGrayImage.minimum_distance(self, **options)
        return super().minimum_distance(metric=metric or self.gray_metric(), **options)

    def parameters(self, metric: Metric | None = None, *, threads: IntegerLike | None = None) -> CodeParameters:
        r"""
        Return the named tuple of ``length``, ``dimension``, which is ``None``, ``size`` and ``distance``.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap, RingLinearCode
            sage: A.<u> = GF(2)["x"].quotient("x^2")
            sage: RingLinearCode([[u, u]]).gray_image(GrayMap(A, {1: [1], u: [GF(4).gen()]}, GF(4))).parameters()
            CodeParameters(length=2, dimension=None, size=2, distance=2)
        """
        distance = self.minimum_distance(metric=metric, threads=threads)
        return CodeParameters(self.length(), None, self.cardinality(), distance)

    def weight_distribution(self, *, metric: Metric | None = None, **options: Any) -> builtins.list[Integer]:  # type: ignore[override]
        r"""
        Return the number of words of each weight, as :meth:`AdditiveCode.weight_distribution` does.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap, RingLinearCode
            sage: A.<u> = GF(2)["x"].quotient("x^2")
            sage: phi = GrayMap(A, {1: [1], u: [GF(4).gen()]}, GF(4))
            sage: RingLinearCode([[u, u]]).gray_image(phi).weight_distribution()
            [1, 0, 1]
        """
        return super().weight_distribution(metric=metric or self.gray_metric(), **options)

    def spectrum(self, *, metric: Metric | None = None, **options: Any) -> builtins.list[Integer]:  # type: ignore[override]
        r"""
        Return the :meth:`weight_distribution`, by Sage's other name for it.

        EXAMPLES::

            sage: from sage_skewcodes import GrayMap, RingLinearCode
            sage: A.<u> = GF(2)["x"].quotient("x^2")
            sage: RingLinearCode([[u]]).gray_image(GrayMap(A, {1: [1], u: [GF(4).gen()]}, GF(4))).spectrum()
            [1, 1]
        """
        return self.weight_distribution(metric=metric, **options)


WordCode._plain_classes["additive image"] = AdditiveGrayImage
