"""
Parameters of the quantum codes that classical codes over a field give.

The CSS construction takes two codes over GF(q), and the Hermitian one a code over GF(q²). The quantum distance is the
least weight of a word that lies in a code and outside the other code's dual.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ

from ..._support.arguments import option, read_seconds
from ..._support.executors import ExecutorLike
from ..._support.limits import work_limits
from ..._support.pari_guard import prime_power
from ..._support.types import (
    Code,
    ExtendedInteger,
    FileName,
    GrayMapLike,
    Integer,
    IntegerLike,
    Reduction,
    RingElement,
    Seconds,
)
from ...distance import DistanceOutside, Means, Proof
from ...rings.pickling import portable
from ...spans.span import Span
from ..base import SpannedCode
from ..word_code import read_flag
from .distance import sage_distance
from .gray_images import GrayMethods
from .proofs import ProofMethods, RunArguments

_FIRST_LOOK = 0.5  # estimated seconds of search, in which a light word may shorten the rest


@dataclass(frozen=True, repr=False)
class QuantumParameters:
    r"""
    The parameters `[[n, k, d; c]]_q` of a quantum code with `c` entangled pairs, as attributes of those names.

    Unless the attribute ``is_exact`` is ``True``, `d` is a lower bound. These attributes are ``None`` where they are
    not known, and take no part in ``==``:

    - ``upper`` -- a proved upper bound on the distance
    - ``witness`` -- the entries of a word of that weight which lies outside the stabilizer, or in it if `k = 0`
    - ``is_pure`` -- whether the stabilizer has no nonzero word lighter than the distance

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: steane = RingLinearCode(codes.HammingCode(GF(2), 3)).quantum_parameters()
        sage: steane, steane.d, steane.is_exact, steane.is_pure, vector(steane.witness).hamming_weight()
        ([[7, 1, 3]]_2, 3, True, True, 3)
    """

    n: int
    k: int
    d: ExtendedInteger
    q: int
    c: int
    is_exact: bool
    upper: ExtendedInteger | None = field(default=None, compare=False)
    is_pure: bool | None = field(default=None, compare=False)
    witness: tuple[RingElement, ...] | None = field(default=None, compare=False)

    @portable
    def __reduce__(self) -> Reduction:
        known = self.n, self.k, self.d, self.q, self.c, self.is_exact, self.upper, self.is_pure
        return QuantumParameters, (*known, self.witness)

    def _text(self, at_least: str) -> str:
        pairs = f"; {self.c}" if self.c else ""
        return f"[[{self.n}, {self.k}, {'' if self.is_exact else at_least}{self.d}{pairs}]]"

    def __repr__(self) -> str:
        return f"{self._text('>=')}_{self.q}"

    def _latex_(self) -> str:
        return self._text(r"\geq ") + f"_{{{self.q}}}"

    def singleton_bound(self) -> Integer:
        r"""
        Return the greatest `d` with `2d \le n - k + 2`, which is the quantum Singleton bound.

        A code with entangled pairs is refused, since the bound takes other forms there.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.HammingCode(GF(4), 2)).quantum_parameters("hermitian").singleton_bound()
            3
        """
        if self.c:
            raise ValueError(f"the Singleton bound is given for codes without entangled pairs, and {self} has {self.c}")
        return ZZ(int(self.n - self.k) // 2 + 1)


def purity(quantum: tuple[float, float], classical: tuple[float, float]) -> bool | None:
    """From bounds on the least weight outside the stabilizer, and on that of any nonzero word."""
    return True if classical[0] >= quantum[1] else False if classical[1] < quantum[0] else None


def _settle(searches: list[DistanceOutside], exact: bool, seconds: float, means: Means) -> None:
    """Works until the least of their distances is known, as far as the arguments and the work limit allow."""
    end = monotonic() + seconds
    for done, search in enumerate(searches):
        share = max(0.0, end - monotonic()) / (len(searches) - done)
        if exact and seconds < inf:
            search.bounds(share, means)
        else:
            search.plain.bounds(share, means)
    for search in sorted(searches, key=lambda search: search.lower) if exact else []:
        is_needed = search.lower < min(other.upper for other in searches)
        if is_needed and (seconds < inf or search.seconds_to_settle(_FIRST_LOOK) <= work_limits.quantum_seconds):
            search.bounds(max(0.0, end - monotonic()), means)


def qudits(size: int, q: int) -> Any:
    """The logarithm of a power of q's prime to the base q. It is an integer if it can be."""
    p, degree = prime_power(q) or (q, 1)
    found = ZZ(size).exact_log(p) / ZZ(degree)
    return ZZ(found) if found.denominator() == 1 else found


class QuantumProblem(NamedTuple):
    """The searches, the least of whose distances is d. ``as_word`` writes the witness of one of them."""

    searches: list[DistanceOutside]
    n: Integer
    k: Integer
    q: Integer
    c: Integer
    as_word: Callable[[DistanceOutside], Sequence[RingElement]] = lambda own: own.plain.span.ring.decode_all(
        own.witness
    )

    def with_proofs(self, proofs: Sequence[Proof], exact: bool) -> QuantumProblem:
        for part in (part for search in self.searches for part in (search.searches if exact else [search.plain])):
            part.take(proofs)
        return self


class QuantumBase(ProofMethods):
    """Runs a ``QuantumProblem``, which a subclass states, and keeps what is proved."""

    def _quantum_problem(self, form: str, *arguments: Any, exact: bool = True) -> QuantumProblem:
        raise NotImplementedError

    def _trust_quantum(
        self, form: str, gray_map: GrayMapLike | None, bounds: tuple[float, float], least: float
    ) -> None:
        """Takes up stored bounds on the quantum distance, and a lower one on the distance of the larger code."""
        searches = self._quantum_problem(form, None, gray_map, False).searches
        upper = bounds[1] if len(searches) == 1 else inf  # it is not known which of several attains it
        for search in searches:
            search.take_bounds(bounds[0], upper)
            search.plain.take_bounds(least, upper)
            self._keep(search.searches)

    def _quantum_answer(
        self,
        problem: Callable[[bool], QuantumProblem],
        exact: bool,
        time_limit: Seconds | None,
        threads: IntegerLike | None,
        store: FileName | None,
        executor: ExecutorLike | None,
    ) -> QuantumParameters:
        exact, seconds = read_flag(exact, "exact"), read_seconds(time_limit)
        searches, n, k, q, c, as_word = problem(exact)
        parts = [part for search in searches for part in search.searches]
        try:
            with self._running(parts, RunArguments(threads, store, executor)) as means:
                _settle(searches, exact, seconds, means)
                best = min(searches, key=lambda search: search.upper)
                if seconds == inf:
                    best.attain(means)
        finally:
            self._keep([part for part in parts if part not in self._searches])
        bounds = lower, upper = min(search.lower for search in searches), best.upper
        classical = min(search.plain.lower for search in searches), min(search.plain.upper for search in searches)
        witness = tuple(as_word(best)) if upper < inf and best.has_witness else None
        d = sage_distance(lower)
        is_pure = purity(bounds, classical) if k else True
        return QuantumParameters(ZZ(n), k, d, ZZ(q), ZZ(c), lower == upper, sage_distance(upper), is_pure, witness)


class QuantumMethods(QuantumBase, GrayMethods):
    """For a code that is linear over a field, or has such a Gray image."""

    def _over_field(self, gray_map: GrayMapLike | None, argument: str) -> Any:
        """This code if it lies over a field and no map is given, and else its Gray image, which must."""
        code = self if gray_map is None and self._is_over_field else self.gray_image(gray_map)
        if not isinstance(code, SpannedCode) or not code._is_over_field:
            raise ValueError(f"{argument} must be linear over a field, or have such a Gray image, and {code} is not")
        return code

    def _quantum_problem(  # type: ignore[override]
        self,
        form: str,
        other: Code | None,
        gray_map: GrayMapLike | None,
        entanglement_assisted: bool,
        *,
        exact: bool = True,
    ) -> QuantumProblem:
        form = "hermitian" if form == "trace-alternating" else form  # which is the same for a linear code
        first = self._over_field(gray_map, "the code")
        if other is None and not entanglement_assisted and not first.is_dual_containing(form):
            first = first.dual_code(form) if first.is_self_orthogonal(form) else first
        second = first if other is None else self._from_span(self._matching_span(other))._over_field(gray_map, "other")
        pairs = [(first, first & second.dual_code(form))]
        if other is not None:
            pairs.append((second, second & first.dual_code(form)))
        n, q = first.length(), ZZ(first._span.finite_ring.size)
        c = n - second.dimension() - pairs[0][1].dimension()
        if c and not entanglement_assisted:
            raise ValueError(
                f"the code must contain {'its own' if other is None else 'the other'} {form} dual, and {c} of that "
                "dual's dimensions lie outside it: pass entanglement_assisted=True"
            )
        k = first.dimension() + second.dimension() - n + c
        if all(code == subcode for code, subcode in pairs):
            # With k = 0 the custom is to take the least weight of a stabilizer.
            pairs = [(code, code._from_span(Span(code._span.ring, code._span.generators[:0]))) for code, _ in pairs]
        searches = [code._distance_outside("hamming", subcode) for code, subcode in pairs]
        return QuantumProblem(searches, n, k, q.isqrt() if form == "hermitian" else q, c).with_proofs(
            self._kept_proofs, exact
        )

    def quantum_parameters(
        self,
        form: str = "euclidean",
        *,
        other: Code | None = None,
        gray_map: GrayMapLike | None = None,
        entanglement_assisted: bool = False,
        exact: bool = True,
        time_limit: Seconds | None = None,
        threads: IntegerLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> QuantumParameters:
        r"""
        Return the parameters of the CSS or Hermitian quantum code, with the attributes ``n``, ``k``, ``d``,
        ``q``, ``c``, ``is_exact``, ``upper``, ``witness`` and ``is_pure``.

        INPUT:

        - ``form`` -- ``"euclidean"`` for the CSS construction, ``"hermitian"`` for the one over `\GF{q^2}`
        - ``other`` -- a second code for CSS, whose dual lies in this one
        - ``gray_map`` -- the codes are replaced by their images under it. Over a ring that is no field, the
          default is that of :meth:`gray_image`.
        - ``entanglement_assisted`` -- allow any code, at the price of ``c`` entangled pairs. Otherwise the code
          must contain its dual, or lie in it and then stand for it.
        - ``exact`` -- whether to search on if a lightest word lies in the dual. Where that is not done, or would take
          more than ``work_limits.quantum_seconds``, ``d`` is a lower bound: ``is_exact`` is ``False``, and it prints
          as ``>=d``.
        - ``time_limit`` -- seconds for this call, in place of that limit. ``d`` and ``upper`` are what they prove.
        - ``threads``, ``store``, ``executor`` -- as for :meth:`minimum_distance`

        ALGORITHM:

        Let `C_1` be this code and `C_2` the other, by default the same. Then `c = \dim C_2^\perp - \dim (C_1 \cap
        C_2^\perp)`, `k = k_1 + k_2 - n + c`, and `d` is the least weight in `C_1 \setminus C_2^\perp` and `C_2
        \setminus C_1^\perp`, or for `k = 0` in the codes. That is the search of :meth:`minimum_distance` with
        ``outside``.

        REFERENCES:

        - [CRSS1998]_ and [KKKS2006]_ for the constructions
        - [WB2008]_ for the number of entangled pairs

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.GolayCode(GF(2), extended=False)).quantum_parameters()
            [[23, 1, 7]]_2
            sage: RingLinearCode([[1, 1, 1]], GF(2)).quantum_parameters(entanglement_assisted=True)
            [[3, 1, 3; 2]]_2
        """
        form = option(form, "form", ("euclidean", "hermitian"))
        entanglement_assisted = read_flag(entanglement_assisted, "entanglement_assisted")
        if other is not None and form == "hermitian":
            raise ValueError(f'other belongs to the CSS construction, so form must be "euclidean", not {form!r}')
        return self._quantum_answer(
            lambda is_exact: self._quantum_problem(form, other, gray_map, entanglement_assisted, exact=is_exact),
            *(exact, time_limit, threads, store, executor),
        )
