"""The skew Laurent ring A[X, X⁻¹; σ] and its anti-automorphism ψ."""

from __future__ import annotations

from operator import mul
from types import NotImplementedType

import numpy as np
from sage.categories.rings import Rings
from sage.misc.latex import latex_variable_name
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.unique_representation import UniqueRepresentation

from .._support.arguments import integer_argument, shown
from .._support.powers import power
from .._support.types import Integer, IntegerLike, PolynomialLike, Reduction
from .arithmetic import require_degree
from .digits import read_expression
from .element import SkewPolynomial
from .printing import polynomial_text, ring_latex


class SkewLaurentPolynomial(RingElement):
    """A skew Laurent polynomial, held as `p X^s` for a polynomial `p` with a nonzero constant term."""

    def __init__(self, parent: SkewLaurentRing, polynomial: SkewPolynomial, shift: int = 0) -> None:
        RingElement.__init__(self, parent)
        low = int(polynomial.valuation()) if polynomial else 0
        self._polynomial = polynomial._new(polynomial._coefficients[low:])
        self._shift = int(shift) + low if polynomial else 0

    def _new(self, polynomial: SkewPolynomial, shift: int) -> SkewLaurentPolynomial:
        return type(self)(self.parent(), polynomial, shift)

    def __reduce__(self) -> Reduction:
        return self.parent(), (self._polynomial, self._shift)

    def _repr_(self) -> str:
        return polynomial_text(self._polynomial.list(), self.parent().variable_name(), self._shift)

    def _latex_(self) -> str:
        name = latex_variable_name(self.parent().variable_name())
        return polynomial_text(self._polynomial.list(), name, self._shift, as_latex=True)

    def __hash__(self) -> int:
        return hash(self._over(0)) if self._shift >= 0 else hash((self._polynomial, self._shift))

    def __bool__(self) -> bool:
        return bool(self._polynomial)

    def __getitem__(self, exponent: int) -> RingElement:
        return self._polynomial[exponent - self._shift]

    __iter__ = None

    def _richcmp_(self, other: SkewLaurentPolynomial, op: int) -> bool | NotImplementedType:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return (self._shift == other._shift and self._polynomial == other._polynomial) == (op == op_EQ)

    def _over(self, shift: int) -> SkewPolynomial:
        """The polynomial q for which this element is q·X^shift."""
        p = self._polynomial
        require_degree(self._shift - shift + int(p.degree()) if p else 0)
        return p._new(np.concatenate([p._arithmetic.ring.zeros(self._shift - shift), p._coefficients])) if p else p

    def _add_(self, other: SkewLaurentPolynomial) -> SkewLaurentPolynomial:
        shift = min(self._shift, other._shift)
        return self._new(self._over(shift) + other._over(shift), shift)

    def _neg_(self) -> SkewLaurentPolynomial:
        return self._new(-self._polynomial, self._shift)

    def _mul_(self, other: SkewLaurentPolynomial) -> SkewLaurentPolynomial:
        return self._new(self._polynomial * other._polynomial.conjugate(self._shift), self._shift + other._shift)

    def _div_(self, other: SkewLaurentPolynomial) -> SkewLaurentPolynomial:
        return self * ~other

    def __pow__(self, exponent: IntegerLike, modulus: None = None) -> SkewLaurentPolynomial:
        count = integer_argument(int(exponent) if isinstance(exponent, bool) else exponent, "the exponent")
        if modulus is not None:
            raise TypeError(f"a power of a Laurent polynomial takes no modulus, not {shown(modulus)}")
        base = ~self if count < 0 else self
        p = base._polynomial
        if p.degree() > 0 and p._arithmetic.ring.inverse(p._coefficients[-1]) is not None:
            require_degree(int(p.degree()) * abs(count))
        return power(base, abs(count), self.parent().one(), mul)

    def __invert__(self) -> SkewLaurentPolynomial:
        if not self._polynomial.is_unit():
            raise ZeroDivisionError(f"only a unit times a power of X is inverted, and {self} is none")
        return self._new((~self._polynomial).conjugate(-self._shift), -self._shift)

    def psi(self) -> SkewLaurentPolynomial:
        r"""
        Return the image under the anti-automorphism `\psi(\sum a_i X^i) = \sum X^{-i} a_i`.

        REFERENCES:

        - [BD2021]_, Lemma 4.1

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: F.<w> = GF(8)
            sage: L = SkewRing(F, F.frobenius_endomorphism()).laurent_ring()
            sage: X = L.gen()
            sage: p, q = w*X + 1, X^-2 + w
            sage: (p*q).psi() == q.psi() * p.psi()
            True
        """
        top = self._shift + self._polynomial.degree()
        return self._new(self._polynomial.reciprocal().conjugate(-top), -top)

    def polynomial(self) -> SkewPolynomial:
        r"""
        Return this element as a skew polynomial, if it has no negative exponent.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: F.<w> = GF(8)
            sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
            sage: (X * (X + w).psi()).polynomial() == (X + w).reciprocal()
            True
        """
        if self._shift < 0:
            raise ValueError(f"a polynomial has no negative exponent, and {self} has")
        return self._over(0)


class SkewLaurentRing(UniqueRepresentation, Parent):
    r"""The ring `A[X, X^{-1}; \sigma]`, as :meth:`SkewRing.laurent_ring` returns it."""

    Element = SkewLaurentPolynomial

    def __init__(self, polynomials: OrePolynomialRing) -> None:
        polynomials._arithmetic.require_plain_twist("the Laurent ring")
        self._polynomials = polynomials
        Parent.__init__(self, base=polynomials.base_ring(), names=polynomials.variable_names(), category=Rings())

    def _repr_(self) -> str:
        return repr(self._polynomials).replace("Skew Polynomial", "Skew Laurent Polynomial", 1)

    def _latex_(self) -> str:
        name = latex_variable_name(self.variable_name())
        return rf"{ring_latex(self.base_ring())}\left[{name}, {name}^{{-1}}; \sigma\right]"

    def _coerce_map_from_(self, other: object) -> bool:
        return self._polynomials.has_coerce_map_from(other)

    def _element_constructor_(self, value: PolynomialLike, shift: int = 0) -> SkewLaurentPolynomial:
        if not isinstance(value, str):
            return self.element_class(self, self._polynomials(value), shift)
        parsed = read_expression(self._polynomials._arithmetic.ring, value, self.gen(), self)
        return self.element_class(self, parsed._polynomial, parsed._shift + shift)

    def _an_element_(self) -> SkewLaurentPolynomial:
        return self(self._polynomials.an_element() + 1, -1)

    def characteristic(self) -> Integer:
        r"""
        Return the characteristic of the base ring.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).laurent_ring().characteristic()
            4
        """
        return self._polynomials.characteristic()

    def gen(self, n: int = 0) -> SkewLaurentPolynomial:
        r"""
        Return the variable.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).laurent_ring().gen()^-2
            X^-2
        """
        return self(self._polynomials.gen(n))

    def gens(self) -> tuple[SkewLaurentPolynomial]:
        r"""
        Return the variable in a tuple.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).laurent_ring().gens()
            (X,)
        """
        return (self.gen(),)
