"""Construction X for all the nested pairs of a family."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice, product
from numbers import Integral

import numpy as np
from sage.coding.abstract_code import AbstractCode
from sage.rings.integer_ring import ZZ

from .._support.arguments import integer_argument, shown
from .._support.lazy_sequence import known_count
from .._support.limits import require_within, work_limits
from .._support.progress import Progress
from .._support.types import Code, Integer, IntegerLike, Reduction
from ..codes.linear import RingLinearCode
from ..linalg.closures import closures
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..skew.arithmetic import require_length
from ..spans.span import Span
from ..submodules.space import plain_space
from .base import CodeFamily, as_ours

_PAIRS_AT_ONCE = 2**16


def _listed(codes: Iterable[Code], argument: str) -> list[RingLinearCode]:
    if isinstance(codes, AbstractCode | str) or not isinstance(codes, Iterable):
        raise TypeError(f"{argument} must be a family or a list of codes, not {shown(codes)}")
    what, advice = f"{argument} has at least", "narrow it, or pass the best codes of a search"
    require_within("counted_members", (known_count(codes) or 0) if isinstance(codes, CodeFamily) else 0, what, advice)
    found = [*map(as_ours, islice(codes, work_limits.counted_members + 1))]
    require_within("counted_members", len(found), what, advice)
    for code in found:
        if not isinstance(code, RingLinearCode):
            raise TypeError(f"each member of {argument} must be a linear code, not {shown(code)}")
    return [code for code in found if isinstance(code, RingLinearCode)]


def _plain_tails(ring: FiniteRingModel, longest: int) -> Iterator[RingLinearCode]:
    """The whole space, the repetition code and the code of the words with the sum 0, of each length."""
    for length in range(1, longest + 1):
        whole = ring.identity(length)
        rows = [whole, ring.reduce(whole.sum(axis=0))[None], ring.sub(whole[1:], whole[:1])]
        yield from (RingLinearCode(Span(ring, some)) for some in rows[: min(length, 3)])


def _nested(large: list[RingLinearCode], small: list[RingLinearCode]) -> Iterator[tuple[int, int]]:
    """The places of the pairs of a code and its subcode, for codes of one ring and length."""
    space = plain_space(large[0]._span.finite_ring, large[0]._span.length)
    # One word tells nearly all pairs apart.
    probes = np.array([space.vectors(space.ring.reduce(code._span.generators.sum(axis=0)))[None] for code in small])
    step = max(1, min(space.batch, _PAIRS_AT_ONCE // len(small)))
    for first in range(0, len(large), step):
        forms = np.array([space.form(space.vectors(code._span.generators)) for code in large[first : first + step]])
        outer, inner = np.divmod(np.arange(len(forms) * len(small)), len(small))
        rest = closures(space.modulus, probes[:, :0], bases=forms, probes=probes, choices=(inner, outer)).remainders
        for i in np.flatnonzero(~(rest != 0).any(axis=(1, 2))):
            if small[inner[i]]._span.is_inside(large[first + outer[i]]._span):
                yield first + int(outer[i]), int(inner[i])


class ConstructionXFamily(CodeFamily):
    r"""
    The codes that :func:`construction_x_codes` gives.

    EXAMPLES::

        sage: from sage_skewcodes import construction_x_codes, principal_codes
        sage: family = construction_x_codes(principal_codes(GF(2)["x"]("x^3 + 1")), 1); family
        Construction X on the nested pairs among 4 codes, with 1 tail
        sage: loads(dumps(family)) == family
        True
    """

    def __init__(self, codes: list[RingLinearCode], tails: list[RingLinearCode]) -> None:
        self._codes, self._tails = codes, tails

    def __reduce__(self) -> Reduction:
        return construction_x_codes, (self._codes, self._tails)

    def _key_(self) -> Hashable:
        return tuple(self._codes), tuple(self._tails)

    def _repr_(self) -> str:
        tails = f"{len(self._tails):,} tail{'s' * (len(self._tails) != 1)}"
        return f"Construction X on the nested pairs among {len(self._codes):,} codes, with {tails}"

    @cached_property
    def _triples(self) -> list[tuple[RingLinearCode, RingLinearCode, RingLinearCode]]:
        alike, tails = defaultdict(list), defaultdict(list)
        for code in self._codes:
            alike[code._span.finite_ring, code._span.length, code._span.size].append(code)
        for tail in self._tails:
            tails[tail._span.finite_ring, tail._span.size].append(tail)
        work = [
            (large, alike[ring, length, size // index], own)
            for ((ring, length, size), large), ((other, index), own) in product([*alike.items()], tails.items())
            if other is ring and index > 1 and size % index == 0 and (ring, length, size // index) in alike
        ]
        cost = sum(
            len(large) * len(small) * (large[0]._span.length * large[0]._ring.rank) ** 2 for large, small, _ in work
        )
        require_within("family_operations", cost, "finding the nested pairs takes", "narrow the family")
        found = []
        with Progress("Finding nested pairs", len(work)) as bar:
            for done, (large, small, own) in enumerate(work):
                for i, j in _nested(large, small):
                    found += [(large[i], small[j], tail) for tail in own if _fits(large[i], small[j], tail)]
                    bar.update(done)
        return found

    def cardinality(self) -> Integer:
        r"""
        Return the number of triples of a code, a subcode and a tail.

        EXAMPLES::

            sage: from sage_skewcodes import construction_x_codes, principal_codes
            sage: construction_x_codes(principal_codes(GF(2)["x"]("x^7 + 1")), 1).cardinality()
            4
        """
        return ZZ(len(self._triples))

    def unrank(self, i: IntegerLike) -> Code:
        r"""
        Return the member with this index.

        EXAMPLES::

            sage: from sage_skewcodes import construction_x_codes, principal_codes
            sage: construction_x_codes(principal_codes(GF(2)["x"]("x^7 + 1")), 1).unrank(0)
            [8, 7] linear code over GF(2)
        """
        if not 0 <= (index := integer_argument(i, "i")) < len(self._triples):
            raise IndexError(f"i must be from 0 to below the number of members, {len(self._triples):,}, not {i}")
        code, subcode, tail = self._triples[index]
        return code.construction_x(subcode, tail)

    def origin(self, code: Code) -> tuple[Code, Code, Code]:
        r"""
        Return a code, its subcode and a tail from which the member with the words of ``code`` is made.

        EXAMPLES::

            sage: from sage_skewcodes import construction_x_codes, principal_codes, search_codes
            sage: family = construction_x_codes(principal_codes(GF(2)["x"]("x^7 + 1")), 1)
            sage: [C.dimension() for C in family.origin(search_codes(family).best(dimension=4))]
            [4, 3, 1]
        """
        if isinstance(ours := as_ours(code), RingLinearCode):
            span = ours._span
            for large, small, tail in self._triples:
                own, n = large._span, large._span.length
                is_alike = (own.ring, own.size, n + tail._span.length) == (span.ring, span.size, span.length)
                if is_alike and own.contains(span.generators[:, :n]) and large.construction_x(small, tail) == ours:
                    return large, small, tail
        raise ValueError(f"code must have the words of a member of this family, and {shown(code)} does not")


def _fits(code: RingLinearCode, subcode: RingLinearCode, tail: RingLinearCode) -> bool:
    """Whether the tail, which has the size of the quotient, is isomorphic to it."""
    if structure_of(code._span.finite_ring.upright).is_field:
        return True
    with suppress(ValueError):
        return code.construction_x(subcode, tail) is not None
    return False


def construction_x_codes(family: CodeFamily | Iterable[Code], aux: IntegerLike | Iterable[Code]) -> ConstructionXFamily:
    r"""
    Return the family of all codes that :meth:`~RingLinearCode.construction_x` makes of two nested members.

    Each pair is taken with each tail that is isomorphic to its quotient. The family's ``origin(code)`` gives the three
    codes back.

    INPUT:

    - ``family`` -- a family or a list of codes. Their lengths and constants may differ.
    - ``aux`` -- the tails, as a family or a list of codes. A number stands for the whole space, the repetition code
      and the code with one parity check, of each length up to it.

    EXAMPLES:

    The binary cyclic codes of length 15 give an `[18, 6, 8]` code and a `[16, 5, 8]` code::

        sage: from sage_skewcodes import construction_x_codes, principal_codes, search_codes
        sage: family = construction_x_codes(principal_codes(GF(2)["x"]("x^15 + 1")), 3)
        sage: table = search_codes(family, ties=False)
        sage: [table.where(length=n, dimension=k)[0].minimum_distance() for n, k in [(18, 6), (16, 5)]]
        [8, 8]
    """
    codes = _listed(family, "family")
    if not isinstance(aux, Integral):
        return ConstructionXFamily(codes, _listed(aux, "aux"))  # type: ignore[arg-type]
    longest, rings = integer_argument(aux, "aux", 1), dict.fromkeys(code._span.finite_ring for code in codes)
    for ring in rings:
        require_length(longest * longest, ring.rank)
    return ConstructionXFamily(codes, [tail for ring in rings for tail in _plain_tails(ring, longest)])
