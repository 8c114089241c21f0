"""Writes the elements of an infinite ring in its generators, so that their images determine a map."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring_base import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ

# An element as its coefficients, by the exponents of the generators.
Terms = dict[Any, Any]


def _is_prime_ring(A: Any) -> bool:
    return A is ZZ or A is QQ or (isinstance(A, QuotientRing_nc) and A.cover_ring() is ZZ)


def _level(A: Any) -> tuple[Any, Callable[[Any], Terms]] | None:
    """The coefficient ring of A, and how an element is written in ``A.gens()`` over it."""
    if isinstance(A, PolynomialRing_generic | MPolynomialRing_base | LaurentPolynomialRing_generic):
        return A.base_ring(), lambda x: x.dict()
    if isinstance(A, FiniteField):
        return A.prime_subfield(), lambda x: x.polynomial().dict()
    if isinstance(A, NumberField | PolynomialQuotientRing_generic):
        return A.base_ring(), lambda x: dict(enumerate(x.list()))
    if isinstance(A, QuotientRing_nc) and isinstance(A.cover_ring(), MPolynomialRing_base):
        return A.base_ring(), lambda x: x.lift().dict()
    if hasattr(A.zero(), "coefficient_tuple") and len(A.gens()) == 3:
        units = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]
        return A.base_ring(), lambda x: dict(zip(units, x.coefficient_tuple(), strict=True))
    return None


def generators_of(A: Any) -> list[Any] | None:
    """The generators of A and of the rings below it, or ``None`` if A is of no kind known here."""
    if _is_prime_ring(A):
        return []
    if isinstance(A, FractionField_generic):
        inner, own = generators_of(A.ring()), []
    elif level := _level(A):
        inner, own = generators_of(level[0]), list(A.gens())
    else:
        return None
    return None if inner is None else [A(x) for x in inner] + own


def named_generators(A: Any) -> dict[str, Any]:
    generators: Sequence[Any] = generators_of(A) or getattr(A, "gens", tuple)()
    return {repr(x): x for x in generators if repr(x).isidentifier()}


def evaluate(x: Any, A: Any, images: Sequence[Any], scalar: Callable[[Any], Any]) -> Any:
    """``x`` with ``images`` in place of the generators of A, and ``scalar(c)`` for each rational c."""
    if _is_prime_ring(A):
        return scalar(x)
    if isinstance(A, FractionField_generic):
        top, bottom = (evaluate(part, A.ring(), images, scalar) for part in (x.numerator(), x.denominator()))
        return top * bottom**-1
    level = _level(A)
    assert level is not None
    (base, terms), split = level, len(images) - len(A.gens())
    total = scalar(ZZ.zero())
    for exponents, coefficient in terms(x).items():
        term = evaluate(base(coefficient), base, images[:split], scalar)
        powers = exponents if hasattr(exponents, "__len__") else (exponents,)
        for image, exponent in zip(images[split:], powers, strict=True):
            if exponent:
                term = term * image ** int(exponent)
        total = total + term
    return total
