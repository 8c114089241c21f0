"""Decoders that find a nearest codeword, over any finite ring and in any metric."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import inf
from operator import methodcaller
from typing import Any, TypeAlias

from sage.coding.decoder import Decoder, DecodingError
from sage.coding.information_set_decoder import (
    InformationSetAlgorithm,
    LeeBrickellISDAlgorithm,
    LinearCodeInformationSetDecoder,
)
from sage.rings.integer_ring import ZZ

from ..._support.arguments import integer_argument
from ..._support.errors import TooMuchWork
from ..._support.limits import LIMITS, count_text, refusal, work_limits
from ..._support.types import Integer, IntegerLike, MatrixArray, Metric, Reduction, Vector, WordArray, WordLike
from ...decoding.cosets import coset_leaders, table_size
from ...decoding.patterns import is_known_metric
from ...decoding.supports import SupportSearch, count_supports
from ...decoding.windows import WindowSearch
from ...linalg import require_room
from ...rings.model.finite import FiniteRingModel
from ...rings.model.sage_arrays import to_vectors
from ..word_code import require_listable
from .base import Coder
from .interface import CodeInterface

Syndrome: TypeAlias = Vector | tuple[Integer, ...]
"""r·Hᵀ, or where there is no H, the class of r in the group Aⁿ/C."""

# One linear system takes about as long as so many guesses.
_GUESSES_PER_SUPPORT = 200


class RingDecoder(Coder, Decoder):
    """A decoder over a finite ring. A subclass supplies ``_correct``, ``_radius`` and ``_title``."""

    _decoder_type: set[str]
    _passes_default_limits = False  # whether it exists only because a limit was raised

    @classmethod
    def _objection(cls, code: CodeInterface) -> str | None:
        return None if isinstance(code._ring, FiniteRingModel) else f"needs a finite ring, not {code.base_ring()}"

    def _set_up(self, code: CodeInterface, **options: Any) -> None:
        self._accept(code, "decoder", **options)
        Decoder.__init__(self, code, code.ambient_space(), code._default_encoder_name)

    def _correct(self, word: WordArray) -> WordArray:
        """A codeword for this word, or a ``DecodingError``."""
        raise NotImplementedError

    def _radius(self) -> int:
        """A weight up to which every error is corrected."""
        raise NotImplementedError

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Return a codeword for the received word ``r``, or raise Sage's ``DecodingError``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decoder().decode_to_code([3, 0, 3])
            (3, 3, 3)
        """
        return self._code._vector(self._correct(self._code._word(r, "the received word")))

    def decode_to_message(self, r: WordLike) -> Vector:
        r"""
        Return the message of :meth:`decode_to_code`, for the code's default encoder.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decoder().decode_to_message([3, 0, 3])
            (3)
        """
        return self.connected_encoder().unencode_nocheck(self.decode_to_code(r))

    def decoding_radius(self) -> Integer:
        r"""
        Return a weight up to which every error is corrected, in the metric of this decoder.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 1, 1, 1, 2]], Zmod(4))
            sage: C.decoder().decoding_radius(), C.decoder(metric="lee").decoding_radius()
            (1, 2)
        """
        return ZZ(self._radius())


class _MetricDecoder(RingDecoder):
    """A decoder that minimises the weight of the error in a metric of the user's choice."""

    def _set_metric(self, code: CodeInterface, metric: Metric, needs_triangles: bool, **options: Any) -> None:
        """With ``needs_triangles``, the weight must be known to obey the triangle inequality."""
        self._set_up(code, metric=metric.lower() if isinstance(metric, str) else metric, **options)
        self._weight = code._weight(metric)
        self._greatest: int = self._weight.heaviest(code._span.length)
        if needs_triangles and not is_known_metric(self._weight):
            raise ValueError(
                f"the {self._name} decoder needs a weight that obeys the triangle inequality, and that of "
                f'metric={metric!r} is not known to: use the "Syndrome" decoder'
            )

    def _in_metric(self, title: str) -> str:
        name = self._weight.name
        known = {"lee": "Lee", "euclidean": "Euclidean", **{own: own for own in ("homogeneous", "symplectic", "mixed")}}
        return title if name == "hamming" else f"{title} in the {known.get(name, 'Gray')} metric"

    @cached_property
    def _half_distance(self) -> int:
        """⌊(d − 1)/2⌋, within which a nearest codeword is the only one."""
        if self._code._span.is_zero:
            return self._greatest
        return (int(self._code.minimum_distance(metric=self._options["metric"])) - 1) // 2


def _read_limit(maximum_error_weight: IntegerLike | None) -> int | None:
    return None if maximum_error_weight is None else integer_argument(maximum_error_weight, "maximum_error_weight", 0)


class SyndromeDecoder(_MetricDecoder):
    r"""
    The decoder that looks up a lightest word of the coset.

    The table holds at most ``work_limits.syndrome_table`` of them.

    INPUT:

    - ``maximum_error_weight`` -- the weight up to which the table is filled. By default it is complete, and
      every word gets a nearest codeword.
    - ``metric`` -- as for ``minimum_distance``

    ALGORITHM:

    Errors are listed by weight, each from a lighter one by one more symbol, and the first in each coset is kept. See
    ``docs/algorithms/decoding.md``.

    EXAMPLES::

        sage: from sage_skewcodes import SkewCyclicCode
        sage: P.<x> = Zmod(4)[]
        sage: octacode = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code()
        sage: D = octacode.decoder("Syndrome", metric="lee")
        sage: D.decoding_radius(), D.decode_to_code([0, 1, 0, 0, 3, 0, 0, 0])
        (2, (0, 0, 0, 0, 0, 0, 0, 0))
    """

    _name, _needs_linearity = "Syndrome", False
    _decoder_type = {"hard-decision", "dynamic"}  # noqa: RUF012

    def __init__(
        self, code: CodeInterface, maximum_error_weight: IntegerLike | None = None, metric: Metric = "hamming"
    ) -> None:
        limit = _read_limit(maximum_error_weight)
        self._set_metric(code, metric, needs_triangles=False, maximum_error_weight=limit)
        self._table = coset_leaders(code._span, self._weight, limit)
        entries = table_size(code._span, self._weight, limit)
        self._passes_default_limits = entries > LIMITS["syndrome_table"].default or (
            entries > 1 and code._span.finite_ring.size > LIMITS["listed_elements"].default
        )
        reach = "complete" if self._table.is_complete else "bounded-distance"
        self._decoder_type = {"hard-decision", "always-succeed", reach}

    def _title(self) -> str:
        return self._in_metric("Syndrome decoder")

    def _radius(self) -> int:
        return self._table.radius

    def _correct(self, word: WordArray) -> WordArray:
        error = self._table.leader(word)
        if error is None:
            raise DecodingError(f"no codeword lies within the distance {self._table.heaviest} of the received word")
        return self._code._ring.sub(word, error)

    def maximum_error_weight(self) -> Integer:
        r"""
        Return the weight up to which the table is filled. For a complete table that is the covering radius.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], Zmod(4)).decoder("Syndrome").maximum_error_weight()
            2
        """
        return ZZ(self._table.heaviest)

    def _keys(self, words: MatrixArray) -> Sequence[Syndrome]:
        """The syndromes of these words, as the user sees them."""
        code = self._code
        if code._has_parity_check:
            return to_vectors(code._ring, code._span.ring.matmul(words, code._check_rows.swapaxes(0, 1)))
        return [tuple(map(ZZ, row)) for row in self._table.syndromes_of(words).tolist()]

    def syndrome(self, r: WordLike) -> Syndrome:
        r"""
        Return the key of ``r`` in the :meth:`syndrome_table`.

        It is the code's ``syndrome(r)``. Where there is no parity-check matrix, it is a tuple of integers: the
        class of ``r`` in the group `A^n/C`, written as a sum of cyclic groups.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: A.<u, v> = GF(2)["x, y"].quotient(["x^2", "x*y", "y^2"])
            sage: D = RingLinearCode([[u]]).decoder("Syndrome")
            sage: D.syndrome([u]), D.syndrome([v]) == D.syndrome([u + v])
            ((0, 0), True)
        """
        return self._keys(self._code._word(r, "r")[None])[0]

    def syndrome_table(self) -> dict[Syndrome, Vector]:
        r"""
        Return the coset leaders by their :meth:`syndrome`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).decoder("Syndrome").syndrome_table()
            {(0): (0, 0), (2): (1, 0)}
        """
        # A Sage vector takes many times the room of its integers.
        entries = 8 * len(self._table) * self._code._span.length
        require_room(entries, "the table as Sage's vectors", "decode_to_code uses it without them")
        leaders = self._table.all()
        return dict(zip(self._keys(leaders), self._code._vectors(leaders), strict=True))


class NearestNeighborDecoder(_MetricDecoder):
    r"""
    The decoder that compares the word with every codeword, of which there may be ``work_limits.listed_words``.

    INPUT:

    - ``metric`` -- as for ``minimum_distance``, if it obeys the triangle inequality

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: RingLinearCode([[1, 1, 1]], Zmod(8)).decode_to_code([1, 2, 3], "NearestNeighbor", metric="lee")
        (2, 2, 2)
    """

    _name, _needs_linearity = "NearestNeighbor", False
    _decoder_type = {"hard-decision", "always-succeed", "complete"}  # noqa: RUF012

    def __init__(self, code: CodeInterface, metric: Metric = "hamming") -> None:
        self._set_metric(code, metric, needs_triangles=True)
        require_listable(code._span.size, "the NearestNeighbor decoder", "see decoders_available()")

    def _title(self) -> str:
        return self._in_metric("Nearest neighbor decoder")

    def _radius(self) -> int:
        return self._half_distance

    def _correct(self, word: WordArray) -> WordArray:
        least, nearest = self._greatest + 1, word
        for words in self._code._span.batches():
            distances = self._weight.of(self._code._ring.sub(word, words)).sum(axis=1)
            if distances.min() < least:
                least, nearest = distances.min(), words[distances.argmin()]
        return nearest


class BoundedDistanceDecoder(_MetricDecoder):
    r"""
    The decoder that tries all light errors on a few information sets. It needs no table and leaves nothing to
    chance: it returns a nearest codeword whenever one lies within ``maximum_error_weight``.

    In the Hamming metric it may instead try all sets of positions and solve for the values, which suits large
    alphabets and codes that are not free.

    INPUT:

    - ``maximum_error_weight`` -- by default just under half the minimum distance, which is then computed
    - ``metric`` -- as for ``minimum_distance``, if it obeys the triangle inequality

    ALGORITHM:

    An error that all the guesses miss is heavy on each information set, and those weights add up to more than the
    limit, as in the algorithm of Brouwer and Zimmermann. See ``docs/algorithms/decoding.md``.

    REFERENCES:

    - [Gra2006]_ for that algorithm

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: D = RingLinearCode(codes.GolayCode(GF(2))).decoder("BoundedDistance")
        sage: D.decoding_radius(), D.decode_to_code([1, 0, 0, 0, 0, 0, 0, 0] * 3).is_zero()
        (3, True)
    """

    _name = "BoundedDistance"
    _decoder_type = {"hard-decision", "always-succeed", "bounded-distance"}  # noqa: RUF012

    def __init__(
        self, code: CodeInterface, maximum_error_weight: IntegerLike | None = None, metric: Metric = "hamming"
    ) -> None:
        limit = _read_limit(maximum_error_weight)
        self._set_metric(code, metric, needs_triangles=True, maximum_error_weight=limit)
        self._limit = self._half_distance if limit is None else min(limit, self._greatest)
        self._search = self._cheaper_search(unique=self._limit if limit is None else 0)

    def _cheaper_search(self, unique: int) -> WindowSearch | SupportSearch:
        """
        Guesses on information sets or a search through supports, whichever costs less.

        One that the default limits allow comes first. The limits in force only decide whether that one is refused.
        """
        code, span, windows = self._code, self._code._span, None
        if code._has_information_set:
            form = span.systematic or code._first_systematic
            windows = WindowSearch(span.finite_ring, self._weight, form, self._limit, unique)
        supports = count_supports(span.length, self._limit) if self._weight.name == "hamming" else 0
        if windows and not windows.suits_ring:  # no number of guesses would help
            if not supports:
                reason = f"in this metric the errors are guessed, and {code.base_ring()} is too large for that"
                raise TooMuchWork(reason, inf, "use the Hamming metric", "guesses")
            windows = None
        # For each method: its cost in guesses, its limit, and its size in the unit of that limit.
        methods = [(windows.guesses, "decoder_guesses", windows.guesses)] if windows else []
        methods += [(_GUESSES_PER_SUPPORT * supports, "decoder_systems", supports)] if supports else []
        if not methods:
            raise ValueError('in this metric the BoundedDistance decoder needs an information set: use "Syndrome"')
        usual = [method for method in methods if method[2] <= LIMITS[method[1]].default]
        _, name, estimate = min(usual or methods)
        self._passes_default_limits = not usual
        if estimate > (work_limits.decoder_guesses if name == "decoder_guesses" else work_limits.decoder_systems):
            raise refusal(
                name,
                estimate,
                f"correcting errors of weight {self._limit} takes up to {count_text(estimate)} {LIMITS[name].unit} "
                "for each word",
                'pass "BoundedDistance" a smaller maximum_error_weight',
            )
        return windows if windows and name == "decoder_guesses" else SupportSearch(span, self._limit)

    def _title(self) -> str:
        return self._in_metric("Bounded distance decoder")

    def _radius(self) -> int:
        return min(self._limit, self._half_distance)

    def _correct(self, word: WordArray) -> WordArray:
        error = self._search.error(word)
        if error is None:
            raise DecodingError(f"no codeword lies within the distance {self._limit} of the received word")
        return self._code._ring.sub(word, error)


class InformationSetDecoder(LinearCodeInformationSetDecoder):
    r"""
    Sage's probabilistic information-set decoder, over its finite fields. It takes lists too.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: C = RingLinearCode(codes.GolayCode(GF(2)))
        sage: C.decode_to_code([1, 1] + [0] * 22, "InformationSet", 2).is_zero()
        True
    """

    @classmethod
    def _objection(cls, code: CodeInterface) -> str | None:
        if isinstance(code._ring, FiniteRingModel) and code._ring.chart.is_field:
            return None
        return f"is Sage's, and needs one of its finite fields, not {code.base_ring()}: see decoders_available()"

    def __init__(
        self,
        code: CodeInterface,
        number_errors: IntegerLike | tuple[IntegerLike, IntegerLike],
        algorithm: str | InformationSetAlgorithm | None = None,
        **kwargs: Any,
    ) -> None:
        if objection := self._objection(code):
            raise ValueError(f"the InformationSet decoder {objection}")
        super().__init__(code, number_errors, algorithm, **kwargs)

    def __reduce__(self) -> Reduction:
        """Its arguments alone: Sage's cached state does not pass between the distributions."""
        algorithm = self.algorithm()
        options = {"algorithm": algorithm}
        if type(algorithm) is LeeBrickellISDAlgorithm and algorithm.code() is self.code():
            parameters = algorithm.parameters() if algorithm._parameters_specified else {}
            options = {"algorithm": algorithm.name(), **{name: int(value) for name, value in parameters.items()}}
        return methodcaller("decoder", "InformationSet", self.decoding_interval(), **options), (self.code(),)

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Return a codeword whose distance from ``r`` lies in the decoding interval. If none does, it never returns.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], GF(3)).decoder("InformationSet", 1).decode_to_code([2, 0, 2])
            (2, 2, 2)
        """
        return super().decode_to_code(self.code()._vector(self.code()._word(r, "the received word")))
