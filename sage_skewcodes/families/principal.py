"""Families of principal codes: all of one f, or the self-dual, dual-containing or LCD ones of one Xⁿ − a."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from numbers import Integral
from typing import Any

import numpy as np

from .._support.arguments import integer_argument
from .._support.types import (
    Code,
    ElementArray,
    ElementLike,
    Form,
    IndexArray,
    IntegerLike,
    PolynomialLike,
    Positions,
    Reduction,
    Ring,
)
from .._support.warning import warn
from ..codes.kinds import PrincipalKind
from ..codes.linear import RingLinearCode
from ..codes.principal import PrincipalSkewCode, principal_code
from ..divisors.family import DivisorSequence, read_modulus, shared_plan
from ..divisors.plans import Kind, is_reflexive
from ..divisors.twisted_ring import twisted_ring_of
from ..rings.model.entries import read_entry
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import require_finite
from ..rings.pickling import portable
from ..rings.structure import structure_of
from ..rings.twists.forms import read_form
from ..rings.twists.maps import MatrixMap
from ..skew.arithmetic import require_length
from ..skew.element import SkewPolynomial
from ..skew.ring import SkewRing, as_skew_ring
from .arrays import MemberArray
from .base import CodeFamily, as_ours
from .conditions import Condition
from .isometries import Isometries, Measure, Shape
from .submodules import SubmoduleFamily

_ADJECTIVES = {Kind.SELF_DUAL: "self-dual", Kind.DUAL_CONTAINING: "dual-containing", Kind.LCD: "LCD"}


class PrincipalFamily(DivisorSequence[Code], CodeFamily):
    r"""
    Principal codes with one modulus, as :func:`principal_codes`, :func:`self_dual_codes` and the like give them.

    EXAMPLES::

        sage: from sage_skewcodes import SkewCyclicCode, SkewRing, self_dual_codes
        sage: F.<w> = GF(4)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: family = self_dual_codes(R, 4)
        sage: len(family), SkewCyclicCode(4, X^2 + 1) in family, loads(dumps(family)) == family
        (3, True, True)
    """

    _has_released_order_ = True
    _largest_batch_ = 2**15

    def __init__(
        self, f: SkewPolynomial, dimension: IntegerLike | None, kind: Kind, theta: MatrixMap | None = None
    ) -> None:
        arithmetic, ring, p = f._arithmetic, f._arithmetic.ring, f._coefficients
        self._kind, self._theta, self._length = kind, theta, len(p) - 1
        if not self._length:
            raise ValueError("the degree of f is the length of the codes, and must be at least 1, not 0")
        require_length(self._length, ring.rank)
        self._dimension = None if dimension is None else integer_argument(dimension, "dimension", 0)
        degree = None if self._dimension is None else self._length - self._dimension
        super().__init__(f, degree, shared_plan(arithmetic, p, kind, theta))

    def _member(self, g: SkewPolynomial) -> PrincipalSkewCode:
        return principal_code(self._f, g)

    def _key_(self) -> Hashable:
        return self._f.parent(), self._f, self._dimension, self._kind, self._theta

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        runs: dict[int, list[tuple[Positions, IndexArray]]] = {}
        order, at = np.argsort(indices, kind="stable"), 0  # which leaves one run for each degree
        for degree, rows in self._generators_at(indices[order]):
            runs.setdefault(degree, []).append((order[at : at + len(rows)], rows))
            at += len(rows)
        arrays = []
        for degree, parts in runs.items():
            offsets, rows = map(np.concatenate, zip(*parts, strict=True))
            rows, ascending = rows if rows.dtype == object else rows.astype(np.int64), offsets.argsort()
            arrays.append(MemberArray(PrincipalKind.of_degree(self._f, degree), offsets[ascending], rows[ascending]))
        return arrays

    def _dimension_for(self, condition: Condition) -> int:
        """The one at which the members meet a condition on the size, rank or type. It is beyond n if there is none."""
        value = condition.requirement(self._ring).value
        if condition.name == "size":
            return next((k for k in range(self._length + 1) if self._ring.size**k == value[0]), self._length + 1)
        return self._length + 1 if any(value[1:]) else value[0]

    def _plan_for(self, condition: Condition) -> tuple[Kind, MatrixMap] | None:
        """The kind of divisors whose codes meet the condition, if they are found without testing all."""
        kind = next((kind for kind in _ADJECTIVES if kind.value == condition.name), None)
        if kind is None or not self._ring.is_commutative:
            return None
        theta = condition.theta(self._ring)
        return (
            (kind, theta) if is_reflexive(twisted_ring_of(self._f._arithmetic, theta), self._f._coefficients) else None
        )

    def _built_for_(self, conditions: tuple[Condition, ...]) -> tuple[CodeFamily, tuple[Condition, ...]]:
        dimension, kind, theta, rest = self._dimension, self._kind, self._theta, list[Condition]()
        for condition in conditions:
            if condition.form is None:
                wanted = self._dimension_for(condition)
                dimension = wanted if dimension in (None, wanted) else self._length + 1
            elif kind is Kind.ANY and (planned := self._plan_for(condition)):
                kind, theta = planned
            else:
                rest.append(condition)
        if rest and structure_of(self._ring).is_field:  # where the principal codes are all the codes
            own = [] if dimension is None else [Condition("dimension", dimension)]
            own += [] if theta is None else [Condition(kind.value, form=theta.description())]
            family, left = SubmoduleFamily(self._f)._built_for_((*own, *rest))
            if not left:
                return family, left
        return PrincipalFamily(self._f, dimension, kind, theta), tuple(rest)

    def _isometries_(self, measure: Measure) -> Isometries | None:
        weight, form = measure(self._ring)
        return Isometries.of(self._f, weight, (self._theta, form))

    def _shape_(self) -> Shape:
        return Shape(self._f, (self._dimension, self._kind, self._theta), (self._theta,))

    def _description_(self) -> dict[str, Any]:
        form = None if self._theta is None else [[int(c) for c in row] for row in self._theta.matrix]
        return {"family": self._kind.value, "dimension": self._dimension, "form": form}

    @portable
    def __reduce__(self) -> Reduction:
        if self._theta is None:
            return principal_codes, (self._f, self._dimension)
        start = self._f.parent(), self._length, (-self._f)[0]
        if self._kind is Kind.SELF_DUAL:
            return self_dual_codes, (*start, self._theta.description())
        return _BUILDERS[self._kind], (*start, self._dimension, self._theta.description())

    def _repr_(self) -> str:
        adjective = "" if self._theta is None else f" {_ADJECTIVES[self._kind]}"
        codes = f"[{self._length}, {self._dimension}] codes"
        if self._dimension is None or self._kind is Kind.SELF_DUAL:
            codes = f"codes of length {self._length}"
        form = "" if self._theta is None or self._theta.is_identity else f", for the form {self._theta.images_text()}"
        return f"Principal{adjective} {codes} with f = {self._f} over {self._f.base_ring()}{form}"

    def __contains__(self, code: object) -> bool:
        """Whether some member has the same words."""
        code = as_ours(code)
        if not isinstance(code, RingLinearCode) or code._ring is not self._ring or code.length() != self._length:
            return False
        n, k, R = self._length, code._rank, self._f.parent()
        if k is None or self._dimension not in (None, k):
            return False
        # A member's generator is its one word that ends in (1, 0, …, 0) on the last k places.
        g = self._f
        if k:
            basis = code._span.systematic_on(list(range(n - k, n)))
            if basis is None:
                return False
            g = R._wrap(basis.rows[0])
        if self._f % g or (member := self._member(g)) != code:
            return False
        if self._theta is None:
            return True
        tests = {Kind.SELF_DUAL: member.is_self_dual, Kind.DUAL_CONTAINING: member.is_dual_containing}
        return bool(tests.get(self._kind, member.is_lcd)(self._theta.description()))


def _read_constant(ring: FiniteRingModel, a: ElementLike, greatest_dimension: int) -> ElementArray:
    """It stands where ``principal_codes`` has its dimension, so an integer that must be reduced may be meant as one."""
    if not isinstance(a, Integral) or not ring.characteristic <= int(a) <= greatest_dimension:
        constant = read_entry(ring, a, "a")
        ring.unit_inverse(constant, "a")
        return constant
    constant, remedy = ring.encode(a), f"for a dimension, write dimension={a}"
    if ring.inverse(constant) is None:
        raise ValueError(f"a must be a unit, and {a}, which is {ring.show(constant)}, is not: {remedy}")
    warn(f"{a} was read as the constant a = {ring.show(constant)}: {remedy}, and else the ring's own element")
    return constant


def _with_form(
    R: SkewRing | Ring, n: IntegerLike, a: ElementLike, dimension: IntegerLike | None, form: Form, kind: Kind
) -> PrincipalFamily:
    R, length = as_skew_ring(R), integer_argument(n, "n", 1)
    question = f"listing {_ADJECTIVES[kind]} codes"
    ring = require_finite(R._arithmetic.ring, question)
    if not ring.is_commutative:
        raise ValueError(
            f"{question} needs a commutative base ring, and over {ring.parent} the dual of a left module is a "
            "right module: filter principal_codes by the test that you mean"
        )
    require_length(length, ring.rank)
    constant, theta = _read_constant(ring, a, length if dimension is None else 0), read_form(ring, form)
    assert isinstance(theta, MatrixMap)
    return PrincipalFamily(R._wrap(R._arithmetic.binomial(length, constant)), dimension, kind, theta)


def principal_codes(f: PolynomialLike, dimension: IntegerLike | None = None) -> PrincipalFamily:
    r"""
    Return the family of all principal `(f, \sigma, \delta)`-codes: one for each monic right divisor of `f`.

    It is a :class:`CodeFamily`, in the order of :func:`right_divisors`.

    INPUT:

    - ``f`` -- a monic skew polynomial over a finite ring
    - ``dimension`` -- the rank `\deg f - \deg g` of the codes (default: every rank, the greatest first)

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, principal_codes
        sage: F.<w> = GF(4)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: family = principal_codes(X^30 - 1, dimension=16)
        sage: family.cardinality(), family[-1].dimension()
        (30960, 16)
    """
    return PrincipalFamily(read_modulus(f), dimension, Kind.ANY)


def self_dual_codes(
    R: SkewRing | Ring, n: IntegerLike, a: ElementLike = 1, form: Form = "euclidean"
) -> PrincipalFamily:
    r"""
    Return the family of the principal self-dual codes with `f = X^n - a`.

    Over a ring that is no field there may be other self-dual skew constacyclic codes, which have no monic
    generator: `2 \cdot (\ZZ/4)^n` is one. They are not in this family.

    INPUT:

    - ``R`` -- a skew polynomial ring over a finite commutative ring
    - ``n`` -- the length. If it is odd, the family is empty.
    - ``a`` -- a unit
    - ``form`` -- ``"euclidean"``, ``"hermitian"``, an integer (a power of Frobenius) or an automorphism
      `\theta`, for the form `\sum x_i \theta(y_i)`

    ALGORITHM:

    Duality pairs the primary components of `R/Rf`. Over a component that is its own partner, the totally isotropic
    submodules are listed on a Witt basis. ``docs/algorithms/self-dual.md`` has the proofs.

    REFERENCES: [BUhal]_

    EXAMPLES::

        sage: from sage_skewcodes import GaloisRing, SkewRing, self_dual_codes
        sage: F.<w> = GF(4)
        sage: self_dual_codes(SkewRing(F, F.frobenius_endomorphism()), 78).cardinality()
        799305
        sage: A.<w> = GaloisRing(4, 2)
        sage: family = self_dual_codes(SkewRing(A, A.frobenius_endomorphism()), 4, a=-1)
        sage: len(family), all(C.is_self_dual() for C in family)
        (8, True)
    """
    return _with_form(R, n, a, integer_argument(n, "n", 1) // 2, form, Kind.SELF_DUAL)


def dual_containing_codes(
    R: SkewRing | Ring,
    n: IntegerLike,
    a: ElementLike = 1,
    dimension: IntegerLike | None = None,
    form: Form = "euclidean",
) -> PrincipalFamily:
    r"""
    Return the family of the principal codes with `f = X^n - a` that contain their duals.

    INPUT:

    - ``R``, ``n``, ``a``, ``form`` -- as for :func:`self_dual_codes`
    - ``dimension`` -- the rank of the codes (default: every rank, the greatest first)

    ALGORITHM:

    They are the duals of the self-orthogonal codes, which are listed as in ``docs/algorithms/self-dual.md``.

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, dual_containing_codes
        sage: R.<X> = SkewRing(GF(2))
        sage: sorted(C.generator_polynomial() for C in dual_containing_codes(R, 7))
        [1, X^3 + X + 1, X^3 + X^2 + 1]
    """
    return _with_form(R, n, a, dimension, form, Kind.DUAL_CONTAINING)


def lcd_codes(
    R: SkewRing | Ring,
    n: IntegerLike,
    a: ElementLike = 1,
    dimension: IntegerLike | None = None,
    form: Form = "euclidean",
) -> PrincipalFamily:
    r"""
    Return the family of the principal codes with `f = X^n - a` that meet their duals only in 0.

    INPUT:

    - ``R``, ``n``, ``a``, ``form`` -- as for :func:`self_dual_codes`
    - ``dimension`` -- the rank of the codes (default: every rank, the greatest first)

    ALGORITHM:

    A code is LCD exactly if its part in each pair of primary components is. See ``docs/algorithms/self-dual.md``.

    REFERENCES: [Mas1992]_

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, lcd_codes
        sage: R.<X> = SkewRing(GF(2))
        sage: [C.dimension() for C in lcd_codes(R, 7)]
        [7, 6, 1, 0]
    """
    return _with_form(R, n, a, dimension, form, Kind.LCD)


_BUILDERS: dict[Kind, Callable[..., PrincipalFamily]] = {
    Kind.DUAL_CONTAINING: dual_containing_codes,
    Kind.LCD: lcd_codes,
}
