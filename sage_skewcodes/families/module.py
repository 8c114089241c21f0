"""The family of the module codes of one length and dimension."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.arguments import integer_argument
from .._support.types import Code, IndexArray, Integer, IntegerLike, Positions, Reduction, Ring
from ..codes.kinds import ModuleKind
from ..codes.linear import RingLinearCode
from ..codes.principal_formulas import module_modulus
from ..codes.recognition import is_closed, least_monic
from ..divisors.numbering.rows import MACHINE_LIMIT, digits, integers
from ..rings.model.registry import require_finite
from ..rings.units import units_of
from ..skew.arithmetic import require_length
from ..skew.ring import SkewRing, as_skew_ring
from .arrays import MemberArray
from .base import CodeFamily, as_ours
from .isometries import Isometries, Measure

_BATCH = 64


class ModuleFamily(CodeFamily):
    r"""
    The module codes of one length and dimension, as :func:`module_codes` gives them.

    The digits of a member's index are the coefficients of its generator. The least significant one numbers the unit
    that is the constant term.

    EXAMPLES::

        sage: from sage_skewcodes import module_codes
        sage: [C.generator_polynomial() for C in module_codes(Zmod(4)["x"], 5, 3)[:4]]
        [x^2 + 1, x^2 + 3, x^2 + x + 1, x^2 + x + 3]
    """

    _has_released_order_ = True
    _largest_batch_ = 2**15

    def __init__(self, R: SkewRing | Ring, n: IntegerLike, dimension: IntegerLike) -> None:
        self._R = R = as_skew_ring(R)
        self._ring = ring = require_finite(R._arithmetic.ring, "a family of codes")
        self._length, self._dimension = integer_argument(n, "n", 1), integer_argument(dimension, "dimension", 0)
        require_length(self._length, ring.rank)
        if self._dimension > self._length:
            raise ValueError(f"dimension must be at most the length {n}, not {dimension}")
        self._degree, self._units = self._length - self._dimension, units_of(ring)
        # Every g of degree n gives the zero code.
        self._count: int = self._units.count * ring.size ** (self._degree - 1) if self._is_proper else 1
        self._kind = ModuleKind.of_dimension(R, self._length, self._dimension)

    @property
    def _is_proper(self) -> bool:
        return 0 < self._dimension < self._length

    def _key_(self) -> Hashable:
        return self._R, self._length, self._dimension

    def __reduce__(self) -> Reduction:
        return module_codes, (self._R, self._length, self._dimension)

    def _repr_(self) -> str:
        return f"Skew module [{self._length}, {self._dimension}] codes over {self._R.base_ring()}"

    def _description_(self) -> dict[str, Any]:
        return {"family": "module", "dimension": self._dimension}

    def _generators_at(self, indices: Positions) -> IndexArray:
        """The coefficients of each g, as indices of ring elements."""
        ring, units = self._ring, self._units
        rows = np.zeros((len(indices), self._degree + 1), dtype=np.int64 if ring.size < MACHINE_LIMIT else object)
        rows[:, [0, -1]] = int(ring.indices(ring.one))
        if self._is_proper:
            indices = integers(indices, self._count)
            rows[:, 0] = units.indices(indices % units.count)
        if self._is_proper and self._degree > 1:
            rows[:, 1:-1] = digits(indices // units.count, ring.size, self._degree - 1)
        return rows

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        return [MemberArray(self._kind, np.arange(len(indices)), self._generators_at(indices))]

    def _members_at_(self, indices: Sequence[int]) -> Iterator[Code]:
        inside = integers([index for index in indices if index < self._count], self._count)
        for first in range(0, len(inside), _BATCH):
            yield from self._kind.codes(self._generators_at(inside[first : first + _BATCH]))

    def _listing_(self, start: int, stop: int | None) -> Iterator[Code]:
        end = self._count if stop is None else min(stop, self._count)
        for first in range(start, end, _BATCH):
            yield from self._members_at_(range(first, min(first + _BATCH, end)))

    def _isometries_(self, measure: Measure) -> Isometries | None:
        """Every one keeps Xⁿ up to a unit, and keeps the degree of g and its unit constant term."""
        power = self._R._wrap(self._R._arithmetic.binomial(self._length, self._ring.zeros()))
        weight, form = measure(self._ring)
        return Isometries.of(power, weight, [form]) if self._is_proper else None

    def cardinality(self) -> Integer:
        r"""
        Return the number of members, which are distinct codes.

        EXAMPLES::

            sage: from sage_skewcodes import module_codes
            sage: module_codes(Zmod(4)["x"], 40, 20).cardinality().factor()
            2^39
        """
        return ZZ(self._count)

    def __contains__(self, code: object) -> bool:
        """Whether some member has the same words."""
        code, arithmetic = as_ours(code), self._R._arithmetic
        if not isinstance(code, RingLinearCode) or code._span.ring is not self._ring or code.length() != self._length:
            return False
        if code._span.is_zero:
            return not self._dimension
        g = least_monic(code._span)
        if g is None or len(g) - 1 != self._degree or self._ring.inverse(g[0]) is None:
            return False
        return is_closed(arithmetic, module_modulus(arithmetic, g, self._length), code._span)


def module_codes(R: SkewRing | Ring, n: IntegerLike, dimension: IntegerLike) -> ModuleFamily:
    r"""
    Return the family of the codes :class:`SkewModuleCode` whose monic generator has a unit as its constant term.

    It is a :class:`CodeFamily`, counted and indexed without a listing. For `0 < k < n` it has
    `|A^\times| \cdot |A|^{n-k-1}` members, and for `k = 0` or `k = n` one.

    INPUT:

    - ``R`` -- a skew polynomial ring over a finite ring `A`
    - ``n`` -- the length
    - ``dimension`` -- the rank `k`, so that the generators have the degree `n - k`

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, module_codes, search_codes
        sage: F.<w> = GF(4)
        sage: family = module_codes(SkewRing(F, F.frobenius_endomorphism()), 6, 3); family
        Skew module [6, 3] codes over Finite Field in w of size 2^2
        sage: family.cardinality(), search_codes(family).best().minimum_distance()
        (48, 4)
    """
    return ModuleFamily(R, n, dimension)
