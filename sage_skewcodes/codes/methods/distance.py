"""
Distances, weight distributions and light words.

A metric gives each symbol a weight, and a word weighs the sum. The minimum distance is the least weight of a nonzero
word. The algorithms lie in the package ``distance``.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from math import inf
from typing import Any, NamedTuple, TypeVar

from sage.coding.linear_code import LinearCode
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ

from ..._support.arguments import integer_argument, read_seconds, shown
from ..._support.executors import ExecutorLike
from ..._support.threads import read_threads
from ..._support.types import Code, ExtendedInteger, FileName, Integer, IntegerLike, Metric, Seconds, Vector
from ..._support.warning import warn
from ...distance import (
    Means,
    cut_to,
    light_words,
    residue_matrices,
    weight_distribution,
)
from ...metrics.gray import GrayWeight, metric_of
from ...metrics.weights import Weight, WordWeight
from ...rings.structure import structure_of
from ...spans.span import Span
from .proofs import MetricKey, ProofMethods, RunArguments, Search
from .symmetries import SymmetryLike

_Answer = TypeVar("_Answer")


def _require_algorithm(algorithm: object, known: tuple[str, ...], weight: Weight, span: Span) -> None:
    """Sage's own algorithms must be ``known`` ones, and serve the Hamming metric alone."""
    if not isinstance(algorithm, str) or algorithm not in known:
        raise ValueError(
            f"algorithm must be None or one of Sage's {', '.join(map(repr, known))}, not {shown(algorithm)}: "
            "a metric goes in metric="
        )
    if not span.is_linear or isinstance(weight, WordWeight):
        raise ValueError(f"algorithm={algorithm!r} knows linear codes in the Hamming metric alone: leave it out")
    if weight.maximum > 1 or isinstance(weight, GrayWeight):
        raise ValueError(f"algorithm={algorithm!r} knows the Hamming metric alone: leave it out for another metric")


def sage_distance(value: float) -> ExtendedInteger:
    return infinity if value == inf else ZZ(value)


class CodeParameters(NamedTuple):
    r"""
    The named tuple ``(length, dimension, size, distance)``. The dimension is ``None`` unless the code is free.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: n, k, size, d = RingLinearCode(codes.GolayCode(GF(2))).parameters()
        sage: n, k, size, d
        (24, 12, 4096, 8)
    """

    length: Integer
    dimension: Integer | None
    size: ExtendedInteger
    distance: ExtendedInteger


class DistanceMethods(ProofMethods):
    """The methods that weigh words."""

    _claim: int | None = None  # the Hamming distance that the user gave. No computation relies on it.
    _is_claim_refuted = False

    def _check_claim(self, metric: Metric, lower: float, upper: float) -> None:
        """Warns, once, if these proved bounds refute the distance that the user gave."""
        if self._claim is None or self._is_claim_refuted or lower <= self._claim <= upper:
            return
        # Under another weight, only a light word says something of the Hamming distance.
        weight = self._weight(metric)
        if weight.maximum == 1 or upper < self._claim:
            self._is_claim_refuted = True
            bound = f"at most {upper}" if upper < self._claim else f"at least {sage_distance(lower)}"
            truth = sage_distance(lower) if lower == upper and weight.maximum == 1 else bound
            warn(f"this code was given d={self._claim}, but its Hamming distance is {truth}: correct or leave out d=")

    def _searched(
        self,
        question: Callable[[Any, Means], _Answer],
        metric: Metric,
        run: RunArguments,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
    ) -> _Answer:
        """Puts a question to the search in this metric, and checks the user's claim on all that it has then proved."""
        plain = self._distance(metric, symmetry)
        search = plain if outside is None else self._distance_outside(metric, outside)
        try:
            with self._running(search.searches, run, symmetry) as means:
                return question(search, means)
        finally:
            if self._claim is not None:
                self._check_claim(metric, plain.lower, plain.upper)

    @cached_property
    def _distributions(self) -> dict[MetricKey, list[int]]:
        return {}

    def minimum_distance(
        self,
        algorithm: str | None = None,
        *,
        metric: Metric = "hamming",
        threads: IntegerLike | None = None,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> ExtendedInteger:
        r"""
        Return the least weight of a nonzero word, or ``+Infinity`` for the zero code.

        A long run shows its progress and can be interrupted, and a later call goes on from there. A search that
        would take more than ``work_limits.distance_seconds`` is refused: :meth:`distance_bounds` gives what a set
        time can prove.

        INPUT:

        - ``algorithm`` -- ``"gap"`` or ``"guava"`` for Sage's own methods. They know the Hamming metric over
          fields, so over a ring they are given the residue codes of the socle.
        - ``metric`` -- ``"hamming"``, ``"lee"``, ``"euclidean"``, ``"homogeneous"`` or a :class:`GrayMap`
        - ``threads`` -- how many to use (default: one for each core that the process may use)
        - ``outside`` -- a code of the same length, such as a subcode, whose words do not count
        - ``symmetry`` -- maps that keep the code and the weights, which shorten the search: the result of
          :meth:`automorphism_group`, a permutation group, or a list of isometries or permutations. They are verified.
        - ``store`` -- a file in which the proof is saved every few seconds. The same call goes on from there, also
          after the process was killed. A file of another code or metric is refused.
        - ``executor`` -- a Dask client or a ``concurrent.futures.Executor``, on which the long levels run

        ALGORITHM:

        Chiefly that of Brouwer and Zimmermann: light messages are tried on several information sets, until the lower
        bound that this proves meets the lightest word found. ``docs/algorithms/distance.md`` proves the bound, over
        rings and in each metric, and describes the methods for other shapes of code. The search starts from what the
        construction proves, such as the :meth:`bch_bound`.

        REFERENCES:

        - [Zim1996]_, [Gra2006]_

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, SkewCyclicCode
            sage: RingLinearCode(codes.GolayCode(GF(3))).minimum_distance()
            6
            sage: x = polygen(Zmod(4))
            sage: octacode = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code()
            sage: [octacode.minimum_distance(metric=name) for name in ("hamming", "lee", "euclidean")]
            [4, 6, 8]
            sage: RingLinearCode([[0, 0]], GF(2)).minimum_distance()
            +Infinity
            sage: C = RingLinearCode([[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], GF(2))
            sage: C.minimum_distance(), C.minimum_distance(outside=RingLinearCode([[1, 1, 0, 0, 0]], GF(2)))
            (2, 3)
            sage: golay = RingLinearCode(codes.GolayCode(GF(2)))
            sage: golay.minimum_distance(symmetry=golay.automorphism_group(), store=tmp_filename())
            8
        """
        if algorithm is None:
            run = RunArguments(threads, store, executor)
            return sage_distance(
                self._searched(lambda search, means: search.exact(means), metric, run, outside, symmetry)
            )
        read_threads(threads)
        for name, value in {"outside": outside, "symmetry": symmetry, "store": store, "executor": executor}.items():
            if value is not None:
                raise ValueError(
                    f"{name} needs the package's own search, so algorithm must be None, not {shown(algorithm)}"
                )
        _require_algorithm(algorithm, ("gap", "guava"), self._weight(metric), self._span)
        codes = map(LinearCode, residue_matrices(self._span))
        distance = min((int(code.minimum_distance(algorithm)) for code in codes), default=inf)
        self._check_claim(metric, distance, distance)
        return sage_distance(distance)

    def parameters(self, metric: Metric = "hamming", *, threads: IntegerLike | None = None) -> CodeParameters:
        r"""
        Return the named tuple of ``length``, ``dimension``, ``size`` and ``distance``.

        The dimension is ``None`` unless the code is free. Only the distance depends on the metric: under a Gray map the
        length and the dimension are still those of this code, and not of its image.

        INPUT:

        - ``metric``, ``threads`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1], [0, 2]], Zmod(4))
            sage: C.parameters(metric="lee")
            CodeParameters(length=2, dimension=None, size=8, distance=2)
            sage: C.parameters().distance
            1
        """
        distance = self.minimum_distance(metric=metric, threads=threads)
        dimension = None if self._rank is None else ZZ(self._rank)
        return CodeParameters(ZZ(self._span.length), dimension, self.cardinality(), distance)

    def claimed_distance(self) -> Integer | None:
        r"""
        Return the Hamming distance that was given as ``d=``, or ``None``.

        It is a claim: no distance, bound, decoder or table relies on it. A computation that refutes it warns.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1, 1, 0], [0, 1, 1, 1]], GF(2), d=3)
            sage: C.claimed_distance()
            3
            sage: C.minimum_distance()
            doctest:warning...
            UserWarning: this code was given d=3, but its Hamming distance is 2: correct or leave out d=
            2
        """
        return None if self._claim is None else ZZ(self._claim)

    def minimum_weight_word(
        self,
        *,
        metric: Metric = "hamming",
        threads: IntegerLike | None = None,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> Vector:
        r"""
        Return a word whose weight is the minimum distance. It depends neither on the threads nor on the workers, nor
        on where the search was interrupted.

        INPUT:

        - ``metric``, ``threads``, ``outside``, ``symmetry``, ``store``, ``executor`` -- as for
          :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1, 1, 2]], Zmod(4))
            sage: C.minimum_weight_word()
            (2, 2, 2, 0)
            sage: C.minimum_weight_word(metric="lee")
            (1, 1, 1, 2)
        """

        def settle(search: Search, means: Means) -> None:
            search.exact(means)
            search.attain(means)

        self._searched(settle, metric, RunArguments(threads, store, executor), outside, symmetry)
        return self.lightest_word_found(metric=metric, outside=outside)

    def lightest_word_found(self, *, metric: Metric = "hamming", outside: Code | None = None) -> Vector:
        r"""
        Return the lightest word that the search has met so far, without searching on.

        Its weight is the upper bound of :meth:`distance_bounds`, unless that came from a row of a table, which holds
        no word.

        INPUT:

        - ``metric``, ``outside`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode(random_matrix(GF(2), 200, 400))
            sage: lower, upper = C.distance_bounds(time_limit=0.1)
            sage: word = C.lightest_word_found()
            sage: word in C, word.hamming_weight() == upper
            (True, True)
        """
        if (word := self._lightest_found(metric, outside)) is not None:
            return word
        if outside is not None:
            raise ValueError(f"outside must lack some word of this code, and {outside} has them all")
        raise ValueError("the code must have a nonzero word, and this is the zero code")

    def distance_bounds(
        self,
        time_limit: Seconds | None = 1,
        *,
        metric: Metric = "hamming",
        threads: IntegerLike | None = None,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> tuple[ExtendedInteger, ...]:
        r"""
        Return proved bounds ``(lower, upper)`` on the minimum distance. A later call goes on from them.

        INPUT:

        - ``time_limit`` -- seconds for this call (default: 1). With 0 it returns what is known, and with
          ``None`` it runs until the bounds meet.
        - ``metric``, ``threads``, ``outside``, ``symmetry``, ``store``, ``executor`` -- as for
          :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.GolayCode(GF(2))).distance_bounds(time_limit=60)
            (8, 8)
            sage: C = RingLinearCode(random_matrix(GF(2), 200, 400))
            sage: lower, upper = C.distance_bounds(time_limit=0.1)
            sage: lower < upper and C.distance_bounds(time_limit=0.1)[1] <= upper
            True
        """
        seconds, run = read_seconds(time_limit), RunArguments(threads, store, executor)
        bounds = self._searched(lambda search, means: search.bounds(seconds, means), metric, run, outside, symmetry)
        return tuple(map(sage_distance, bounds))

    def has_distance_at_least(
        self,
        bound: IntegerLike,
        *,
        metric: Metric = "hamming",
        threads: IntegerLike | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> bool:
        r"""
        Return whether the minimum distance is at least ``bound``. Both answers are proved.

        It first looks for a lighter word on random information sets, so a "no" tends to come at once. A "yes"
        needs only the words lighter than ``bound`` ruled out.

        INPUT:

        - ``bound`` -- an integer
        - ``metric``, ``threads``, ``symmetry``, ``store``, ``executor`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode(codes.GolayCode(GF(2)))
            sage: C.has_distance_at_least(8), C.has_distance_at_least(9)
            (True, False)
            sage: RingLinearCode(random_matrix(GF(2), 200, 400)).has_distance_at_least(65)
            False
        """
        bar, run = integer_argument(bound, "bound"), RunArguments(threads, store, executor)
        return self._searched(lambda search, means: search.is_at_least(bar, means), metric, run, None, symmetry)

    def weight_distribution(
        self,
        algorithm: str | None = None,
        *,
        metric: Metric = "hamming",
        max_weight: IntegerLike | None = None,
        threads: IntegerLike | None = None,
    ) -> list[Integer]:
        r"""
        Return the list whose entry `w` is the number of words of weight `w`.

        It runs through the code or its dual, whichever is smaller, where the identity of MacWilliams relates them.
        A count that would take more than ``work_limits.distance_seconds`` is refused.

        INPUT:

        - ``algorithm`` -- ``"gap"``, ``"leon"`` or ``"binary"`` for Sage's own methods, over a field
        - ``max_weight`` -- where the list ends (default: the length times the greatest weight of a symbol).
          The light words can be counted in codes that are far too large to run through.
        - ``metric``, ``threads`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.HammingCode(GF(2), 3)).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).weight_distribution(metric="lee")
            [1, 0, 6, 0, 1]
            sage: RingLinearCode(codes.GolayCode(GF(2))).weight_distribution(max_weight=8)
            [1, 0, 0, 0, 0, 0, 0, 0, 759]
        """
        weight, workers = self._weight(metric), read_threads(threads)
        most = None if max_weight is None else integer_argument(max_weight, "max_weight", 0)
        if algorithm is not None:
            counts = self._distribution_by_sage(algorithm, weight)
        elif metric_of(weight) in self._distributions:
            counts = self._distributions[metric_of(weight)]
        else:
            counts = weight_distribution(self._span, weight, most, workers)
            if most is None:
                self._distributions[metric_of(weight)] = counts
        if self._claim is not None:
            least = next((w for w, count in enumerate(counts) if w and count), inf)
            self._check_claim(metric, min(least, len(counts)), least)
        return [*map(ZZ, counts if most is None else cut_to(counts, most))]

    def _distribution_by_sage(self, algorithm: str | None, weight: Weight) -> list[Integer]:
        _require_algorithm(algorithm, ("gap", "leon", "binary"), weight, self._span)
        if not structure_of(self._span.finite_ring).is_field:
            raise ValueError(f"algorithm={algorithm!r} needs a field, and the ring is {self.base_ring()}: leave it out")
        for generator in residue_matrices(self._span):
            return LinearCode(generator).weight_distribution(algorithm)
        return [1] + [0] * self._span.length

    def spectrum(
        self,
        algorithm: str | None = None,
        *,
        metric: Metric = "hamming",
        max_weight: IntegerLike | None = None,
        threads: IntegerLike | None = None,
    ) -> list[Integer]:
        r"""
        Return the :meth:`weight_distribution`, by Sage's other name for it.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).spectrum()
            [1, 2, 5]
        """
        return self.weight_distribution(algorithm, metric=metric, max_weight=max_weight, threads=threads)

    def light_words(
        self, max_weight: IntegerLike, *, metric: Metric = "hamming", threads: IntegerLike | None = None
    ) -> list[Vector]:
        r"""
        Return the nonzero words of weight at most ``max_weight``, the lightest first.

        A list of more than ``work_limits.light_word_symbols`` symbols is refused. :meth:`weight_distribution` counts
        without listing.

        INPUT:

        - ``max_weight`` -- an integer
        - ``metric``, ``threads`` -- as for :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).light_words(2, metric="euclidean")
            [(1, 1), (1, 3), (3, 1), (3, 3)]
            sage: len(RingLinearCode(codes.GolayCode(GF(2))).light_words(8))
            759
        """
        weight, most = self._weight(metric), integer_argument(max_weight, "max_weight", 0)
        words = light_words(self._span, weight, most, read_threads(threads))
        if self._claim is not None:
            least = sum(weight.of(words[0]).tolist()) if len(words) else inf
            self._check_claim(metric, min(least, most + 1), least)
        return self._vectors(words)
