"""The Sage parent A[X; σ, δ]."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from sage.categories.map import Map
from sage.categories.rings import Rings
from sage.misc.latex import latex_variable_name
from sage.misc.prandom import randint
from sage.rings.derivation import RingDerivation
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.ore_polynomial_element import OrePolynomial
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.category_object import normalize_names
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .._support.arguments import flag, integer_argument, shown
from .._support.errors import TooMuchWork
from .._support.pari_guard import require_main_thread
from .._support.types import (
    ElementArray,
    ElementLike,
    Entries,
    ExtendedInteger,
    Integer,
    IntegerLike,
    MapLike,
    PolynomialArray,
    PolynomialLike,
    Reduction,
    Ring,
    RingElement,
)
from .._support.warning import warn
from ..linalg import Array
from ..rings.model.base import sage_may_fail
from ..rings.model.entries import NO_OPTION, read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import model_of
from ..rings.model.sage_arrays import is_sequence, listed
from ..rings.pickling import portable
from ..rings.twists.maps import RingMap
from ..rings.twists.morphisms import RingEndomorphism, SigmaDerivation
from ..rings.twists.reading import read_derivation, read_endomorphism
from .arithmetic import SkewArithmetic, require_degree
from .central_ring import CentreMethods
from .digits import read_coefficients, read_digits, read_expression
from .element import SkewPolynomial
from .extension import is_sage_field
from .interpolation import InterpolationMethods
from .laurent import SkewLaurentPolynomial, SkewLaurentRing
from .printing import ring_latex


class SkewRing(CentreMethods, InterpolationMethods, OrePolynomialRing):
    r"""
    The skew polynomial ring `A[X; \sigma, \delta]`, in which `X a = \sigma(a) X + \delta(a)`.

    INPUT:

    - ``A`` -- a Sage ring with exact arithmetic. It may be noncommutative or infinite.
    - ``sigma`` -- an endomorphism of ``A``, which need not be injective (default: the identity, or the twist
      of a derivation object that is given as ``delta``)
    - ``delta`` -- a `\sigma`-derivation of ``A`` (default: zero)
    - ``names`` -- the name of the variable (default: ``"X"``)
    - ``sparse`` -- as in Sage, sparse skew polynomials are not implemented
    - ``polcast`` -- if ``True``, and there is no twist, return Sage's ``PolynomialRing``, which may be sparse
      (default: ``False``, where Sage's is ``True``)

    ``sigma`` and ``delta`` may be Sage maps, Python functions, or dicts (or lists of pairs) that give the images
    of generators. A generator that is left out is fixed by `\sigma` and sent to 0 by `\delta`. The laws of both
    are checked. Equal data give the same parent.

    Calling the ring makes a polynomial from text, or from a list or dict of coefficients. There, ``entries="integers"``
    or ``"logarithms"`` says that numbers stand for elements, as in :meth:`from_digits`.

    REFERENCES:

    - [Ore1933]_
    - [BD2021]_

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing
        sage: A.<u> = Zmod(4)["x"].quotient("x^2 - 2")
        sage: R.<X> = SkewRing(A, {u: u + 2}, {u: 2 + 2*u})
        sage: X * u
        (u + 2)*X + 2*u + 2
        sage: R([u, 0, 1]) == R("X^2 + u")
        True
        sage: SkewRing(A, lambda a: a^2)
        Traceback (most recent call last):
        ...
        ValueError: sigma must satisfy sigma(a + b) = sigma(a) + sigma(b), and for a = 3, b = 1 the two sides are 0 and 2
    """  # noqa: E501

    Element = SkewPolynomial

    @staticmethod
    def __classcall_private__(
        cls: type,
        A: Ring,
        sigma: MapLike | None = None,
        delta: MapLike | None = None,
        names: str | Sequence[str] | None = "X",
        sparse: bool = False,
        polcast: bool = False,
    ) -> SkewRing:
        R = skew_ring(A, sigma, delta, "X" if names is None else names)
        name = R.variable_name()
        if polcast and R._morphism is None and R._derivation is None:
            return PolynomialRing(A, name, sparse=sparse)
        if sparse:
            raise NotImplementedError("sparse skew polynomial rings are not implemented: leave out sparse=True")
        is_saved = isinstance(sigma, list) and isinstance(delta, list)  # as ``__reduce__`` gives the twists
        if name in R._arithmetic.ring.names() and not is_saved:
            warn(
                f"the variable {name} has the name of a generator of {A}, so the two print alike, and the text "
                f'"{name}" means the variable: give another name, as in names="{"Y" if name == "X" else "X"}"'
            )
        return R

    def __init__(self, sigma: RingMap, delta: RingMap, names: tuple[str]) -> None:
        self._arithmetic = SkewArithmetic(sigma.ring, sigma, delta)
        # Sage's own constructor would put the ring in a category that wants a commutative base.
        Parent.__init__(self, base=sigma.ring.parent, names=names, category=Rings())
        self._morphism, self._derivation = self.twisting_morphism(), self.twisting_derivation()

    @portable
    def __reduce__(self) -> Reduction:
        sigma, delta = self._arithmetic.sigma, self._arithmetic.delta
        return SkewRing, (self.base_ring(), sigma.description(), delta.description(), self.variable_name())

    def _repr_(self) -> str:
        sigma, delta = self._arithmetic.sigma, self._arithmetic.delta
        twist = "" if sigma.is_identity else f" twisted by {sigma.images_text()}"
        derivation = "" if delta.is_zero else f" with derivation {delta.images_text()}"
        return f"Skew Polynomial Ring in {self.variable_name()} over {self.base_ring()}{twist}{derivation}"

    def _latex_(self) -> str:
        sigma = r"\mathrm{id}" if self._arithmetic.sigma.is_identity else r"\sigma"
        delta = "" if self._arithmetic.delta.is_zero else r", \delta"
        return (
            rf"{ring_latex(self.base_ring())}\left[{latex_variable_name(self.variable_name())}; {sigma}{delta}\right]"
        )

    def _wrap(self, coefficients: PolynomialArray) -> SkewPolynomial:
        return self.element_class(self, self._arithmetic.trim(coefficients))

    def _is_scalar(self, value: object) -> bool:
        return isinstance(value, Element) and self.base_ring().has_coerce_map_from(value.parent())

    def _from_text(self, text: str) -> SkewPolynomial:
        try:
            return read_expression(self._arithmetic.ring, text, self.gen(), self)
        except TooMuchWork:
            raise
        except ValueError as error:
            if re.search(rf"[+*/]|\b{self.variable_name()}\b", text) or not re.search(r"\d", text):
                raise
            raise ValueError(f"{error}. For a string of coefficients use from_digits") from None

    def _element_constructor_(
        self, value: PolynomialLike | Mapping[int, ElementLike] = 0, check: bool = True, entries: Entries | None = None
    ) -> SkewPolynomial:
        """Inherited methods pass ``check``. The coefficients are checked either way."""
        ring, is_coded = self._arithmetic.ring, entries is not None and entries is not NO_OPTION
        if isinstance(value, str):
            if is_coded:
                raise ValueError(f"entries is for a list of coefficients, not the text {shown(value)}: use from_digits")
            return self._from_text(value)
        if isinstance(value, Polynomial) and self._is_centre(value.parent()):
            return self._from_centre(value)
        if isinstance(value, SkewLaurentPolynomial):
            value = value.polynomial()
        if isinstance(value, Mapping):
            terms = {integer_argument(i, "an exponent", 0): c for i, c in value.items()}
            require_degree(max(terms, default=0))
            word = ring.zeros(max(terms, default=0) + 1)
            word[list(terms)] = read_entries(ring, terms.values(), "a coefficient", entries)
            return self._wrap(word)
        if isinstance(value, OrePolynomial | Polynomial) and not self._is_scalar(value):
            require_degree(int(value.degree()))
            self._warn_if_central(value)
            value = value.list()
        given: Any = value
        if not is_sequence(given) and not is_coded:  # coercion comes here too, as in 2*X, and must not warn
            return self._wrap(ring.encode(given, "a coefficient")[None])
        coefficients = listed(given, "the list of coefficients") if is_sequence(given) else [given]
        require_degree(len(coefficients) - 1)
        return self._wrap(read_coefficients(ring, coefficients, "a coefficient", entries))

    def from_digits(self, text: str, leading_first: bool = False, entries: Entries = "integers") -> SkewPolynomial:
        r"""
        Return the polynomial with this string of coefficients, as papers print them.

        A coefficient is a digit, a generator such as ``w``, ``w^3`` or ``w^{10}``, or anything in brackets, such as
        ``(w+1)`` or ``{12}``. Commas or spaces may separate them. Text with two readings is refused.
        :meth:`~SkewPolynomial.to_digits` is the way back.

        INPUT:

        - ``text`` -- a string
        - ``leading_first`` -- whether it starts with the leading coefficient, and not with the constant term
        - ``entries`` -- what a number means. With ``"integers"`` it is the number of an element, so that 2 is `w` and 3
          is `w + 1` in `\GF{4}`. With ``"logarithms"`` it is an exponent of `w`, and ``-`` is 0. With ``"residues"``
          it is reduced.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).from_digits("3121")
            X^3 + 2*X^2 + X + 3
            sage: F.<w> = GF(16)
            sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
            sage: R.from_digits("1w^3w1", leading_first=True)
            X^3 + w^3*X^2 + w*X + 1
            sage: R.from_digits("2, 12, 1")
            X^2 + (w^3 + w^2)*X + w
            sage: R.from_digits("1w^31")
            Traceback (most recent call last):
            ...
            ValueError: text must be a string of coefficients, and in '1w^31' the 'w^31' at character 2 may mean
            'w^3, 1' or 'w^31': use commas, or braces as in w^{10} and {12}
        """
        word = read_digits(self._arithmetic.ring, text, entries)
        return self._wrap(word[::-1].copy() if flag(leading_first, "leading_first") else word)

    def _own(self, value: PolynomialLike, argument: str) -> SkewPolynomial:
        """``value`` as an element of this ring. A polynomial with another twist is refused."""
        if isinstance(value, SkewPolynomial) and value.parent() is self:
            return value
        is_polynomial = isinstance(value, OrePolynomial | Polynomial) and not self._is_scalar(value)
        if isinstance(value, Element) and is_polynomial and not self._is_centre(value.parent()):
            other = skew_ring_of(value.parent())._arithmetic
            if (other.sigma, other.delta) != (self._arithmetic.sigma, self._arithmetic.delta):
                raise ValueError(
                    f"the polynomials must lie in one ring, {self}, and {argument} = {shown(value)} "
                    f"lies in {value.parent()}"
                )
        try:
            if isinstance(value, Integral):
                return self._wrap(read_entries(self._arithmetic.ring, [value], argument))
            return self._element_constructor_(value, entries=NO_OPTION)
        except TypeError as error:
            raise TypeError(f"{argument} must be a polynomial of {self}: {error}") from None

    def _shifted_ring(self, s: ElementArray, name: str | None) -> SkewRing:
        """This ring in the variable X − s."""
        arithmetic, ring = self._arithmetic, self._arithmetic.ring

        def derivation(x: RingElement) -> RingElement:
            a = ring.encode(x)
            return ring.decode(
                ring.add(arithmetic.delta(a), ring.sub(ring.mul(arithmetic.sigma(a), s), ring.mul(s, a)))
            )

        is_same = ring.is_zero(s) or (ring.is_commutative and arithmetic.sigma.is_identity)
        given: MapLike | None = self._derivation if is_same else derivation
        if not is_same and isinstance(ring, FiniteRingModel):
            given = [(x, derivation(x)) for x in ring.decode_all(ring.generators)]
        return skew_ring(self.base_ring(), self._morphism, given, self.variable_name() if name is None else name)

    def _over_fractions(self) -> SkewRing:
        """This ring over the fraction field, if the base ring is an infinite integral domain."""
        ring, sigma, delta = self._arithmetic.ring, self._arithmetic.sigma, self._arithmetic.delta
        A: Parent = ring.parent
        if isinstance(ring, FiniteRingModel) or not ring.is_commutative or not A.is_integral_domain() or A.is_field():
            return self
        K = A.fraction_field()

        def twist(x: Element) -> Element:
            if not (denominator := sigma.on_element(x.denominator())):
                raise ValueError(f"sigma must be injective to act on {K}, and it sends {x.denominator()} to 0")
            return K(sigma.on_element(A(x * x.denominator()))) / K(denominator)

        def derivation(x: Element) -> Element:
            b = x.denominator()
            return (K(delta.on_element(A(x * b))) - twist(x) * K(delta.on_element(b))) / K(b)

        twists = (None if sigma.is_identity else twist, None if delta.is_zero else derivation)
        return skew_ring(K, *twists, self.variable_name())

    def _coerce_map_from_base_ring(self) -> Map:
        return self._generic_coerce_map(self.base_ring())

    def _coerce_map_from_(self, other: Parent) -> bool:
        if other is ZZ or other is int or self.base_ring().has_coerce_map_from(other):
            return True
        is_sages = isinstance(other, OrePolynomialRing | PolynomialRing_generic) and not isinstance(other, SkewRing)
        with sage_may_fail():  # Sage cannot compare some quotient rings
            return is_sages and other.base_ring() == self.base_ring() and skew_ring_of(other) is self
        return False

    def _pushout_(self, other: object) -> None:
        # Sage would otherwise multiply by another ring's X in a polynomial ring over this one.
        if isinstance(other, PolynomialRing_generic) and other.variable_name() == self.variable_name():
            raise CoercionException(f"{self} and {other} have different products")

    def _an_element_(self) -> SkewPolynomial:
        return self.gen()

    def gen(self, n: int = 0) -> SkewPolynomial:
        r"""
        Return the variable. ``parameter`` is another name for this.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4), names="Y").gen()
            Y
        """
        if n != 0:
            raise IndexError(f"a skew polynomial ring has only the generator 0, not {n}")
        return self._wrap(self._arithmetic.times_x(self._arithmetic.one))

    parameter = gen

    def gens(self) -> tuple[SkewPolynomial]:
        r"""
        Return the variable in a tuple.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).gens()
            (X,)
        """
        return (self.gen(),)

    def twisting_morphism(self, n: IntegerLike = 1) -> Map | None:
        r"""
        Return `\sigma^n`. As in Sage, it is ``None`` where `\sigma` is the identity.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: F.<w> = GF(8)
            sage: SkewRing(F, lambda a: a^2).twisting_morphism(-1)
            Frobenius endomorphism w |--> w^(2^2) on Finite Field in w of size 2^3
        """
        sigma, A = self._arithmetic.sigma, self.base_ring()
        if sigma.is_identity:
            return None
        power = sigma.power(integer_argument(n, "n"))
        if isinstance(sigma.ring, FiniteRingModel) and sigma.ring.chart.is_field:
            image = power.on_element(A.gen())
            return A.frobenius_endomorphism(next(i for i in range(A.degree()) if A.gen().frobenius(i) == image))
        return RingEndomorphism(power)

    def twisting_derivation(self) -> SigmaDerivation | None:
        r"""
        Return `\delta`. As in Sage, it is ``None`` where `\delta` is zero.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: P.<t> = QQ[]
            sage: SkewRing(P, delta=P.derivation()).twisting_derivation()(t^3)
            3*t^2
        """
        arithmetic = self._arithmetic
        return None if arithmetic.delta.is_zero else SigmaDerivation(arithmetic.sigma, arithmetic.delta)

    def laurent_ring(self) -> SkewLaurentRing:
        r"""
        Return `A[X, X^{-1}; \sigma]`, for commutative `A`, bijective `\sigma` and `\delta = 0`.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: F.<w> = GF(8)
            sage: X = SkewRing(F, F.frobenius_endomorphism()).laurent_ring().gen()
            sage: X^-1 * w^2
            w*X^-1
        """
        return SkewLaurentRing(self)

    def change_var(self, var: str) -> SkewRing:
        r"""
        Return this ring with another name for its variable.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).change_var("Y")
            Skew Polynomial Ring in Y over Ring of integers modulo 4
        """
        return skew_ring(self.base_ring(), self._morphism, self._derivation, var)

    def characteristic(self) -> Integer:
        r"""
        Return the characteristic of the base ring.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(cartesian_product([GF(2), Zmod(9)])).characteristic()
            18
        """
        ring = self._arithmetic.ring
        return ZZ(ring.characteristic) if isinstance(ring, FiniteRingModel) else self.base_ring().characteristic()

    def cardinality(self) -> ExtendedInteger:
        r"""
        Return infinity.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(GF(2)).cardinality()
            +Infinity
        """
        return infinity

    def is_finite(self) -> bool:
        r"""
        Return ``False``.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(GF(2)).is_finite()
            False
        """
        return False

    def is_sparse(self) -> bool:
        r"""
        Return ``False``: a polynomial holds all its coefficients, the zeros too.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(GF(2)).is_sparse()
            False
        """
        return False

    def is_exact(self) -> bool:
        r"""
        Return ``True``: an inexact base ring is refused.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(QQ).is_exact()
            True
        """
        return True

    def is_commutative(self) -> bool:
        r"""
        Return whether the base ring is commutative, `\sigma` the identity and `\delta` zero.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).is_commutative(), SkewRing(GF(4), lambda a: a^2).is_commutative()
            (True, False)
        """
        return self._arithmetic.ring.is_commutative and self._morphism is None and self._derivation is None

    def random_element(
        self,
        degree: IntegerLike | tuple[IntegerLike, IntegerLike] = (-1, 2),
        monic: bool = False,
        *args: Any,
        **kwds: Any,
    ) -> SkewPolynomial:
        r"""
        Return a random polynomial.

        INPUT:

        - ``degree`` -- the degree, or a pair with the least and the greatest one
        - ``monic`` -- whether the leading coefficient is 1

        Further arguments go to ``random_element`` of an infinite base ring.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(Zmod(4)).random_element(5, monic=True).degree()
            5
        """
        least, greatest = degree if isinstance(degree, tuple | list) else (degree, degree)
        least = max(integer_argument(least, "degree", -1), 0 if monic else -1)
        chosen = randint(least, integer_argument(greatest, "degree", least))
        require_degree(chosen)
        ring = self._arithmetic.ring

        def draw(count: int) -> Array:
            if isinstance(ring, FiniteRingModel):
                return ring.random(count)
            return ring.encode_all(ring.parent.random_element(*args, **kwds) for _ in range(count))

        leading = ring.one[None] if monic else draw(1)
        while ring.is_zero(leading):
            leading = draw(1)
        return self._wrap(np.concatenate([draw(chosen), leading])) if chosen >= 0 else self.zero()

    def _sages_own(self, question: str) -> OrePolynomialRing:
        """Sage's own Ore ring with this twist, for the methods that are left to Sage."""
        require_main_thread(question)
        A, ring = self.base_ring(), self._arithmetic.ring
        is_finite = isinstance(ring, FiniteRingModel)
        with sage_may_fail(IndexError):
            if is_sage_field(A) if is_finite else ring.is_commutative and A.is_integral_domain():
                own = OrePolynomialRing(A, self._sages_twist(), self.variable_name(), polcast=False)
                if skew_ring_of(own) is self:
                    return own
        raise NotImplementedError(
            f"{question} is Sage's, and needs a finite field, or an integral domain and a twist that Sage can express"
        )

    def _sages_twist(self) -> Map | RingDerivation | None:
        """σ or δ as Sage takes them, from the generators of A over its own base ring."""
        A: Parent = self.base_ring()
        sigma, delta = self._arithmetic.sigma, self._arithmetic.delta
        if sigma.is_identity:
            if delta.is_zero:
                return A.frobenius_endomorphism(0) if is_sage_field(A) else None
            return A.derivation([delta.on_element(x) for x in A.gens()])
        twist: Map = self._morphism if is_sage_field(A) else A.hom([sigma.on_element(x) for x in A.gens()], A)
        if delta.is_zero:
            return twist
        x = next((x for x in A.gens() if twist(x) != x), A.gen())
        return A.derivation(A(delta.on_element(x) / (twist(x) - x)), twist=twist)

    def fraction_field(self) -> Ring:
        r"""
        Return the fraction field of Sage's own ring with this twist, over a field or an integral domain.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: SkewRing(GF(4, "w"), lambda a: a^2).fraction_field()
            Ore Function Field in X over Finite Field in w of size 2^2 twisted by w |--> w^2
        """
        return self._sages_own("the fraction field").fraction_field()

    def quotient_module(self, P: PolynomialLike, names: str | Sequence[str] | None = None) -> Parent:
        r"""
        Return `R/RP` as one of Sage's Ore modules, over a field or an integral domain.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing
            sage: R.<X> = SkewRing(GF(4, "w"), lambda a: a^2)
            sage: R.quotient_module(X^3 + 1).rank()
            3
        """
        own = self._sages_own("the quotient module")
        return own.quotient_module(own(self._own(P, "P").list()), names)


def skew_ring(
    A: Ring, sigma: MapLike | None = None, delta: MapLike | None = None, names: str | Sequence[str] = "X"
) -> SkewRing:
    """``SkewRing`` for the package's own calls, which never warn of a name."""
    if isinstance(delta, str):
        raise TypeError(f"delta must be a derivation, not {delta!r}: a variable's name goes in names=")
    if delta is None and isinstance(sigma, RingDerivation | SigmaDerivation):  # as OrePolynomialRing takes it
        sigma, delta = None, sigma
    if sigma is None and isinstance(delta, RingDerivation):
        sigma = delta.parent().twisting_morphism()
    elif sigma is None and isinstance(delta, SigmaDerivation):
        sigma = RingEndomorphism(delta._sigma)
    twist = read_endomorphism(model_of(A), sigma)
    derivation = read_derivation(twist, delta)
    try:
        variable = normalize_names(1, names)
    except IndexError:
        raise ValueError(f"names must be the name of one variable, not {shown(names)}") from None
    return UniqueRepresentation.__classcall__(SkewRing, twist, derivation, variable)


def skew_ring_of(parent: OrePolynomialRing | PolynomialRing_generic) -> SkewRing:
    """Our ring with the data of one of Sage's polynomial or Ore rings."""
    if isinstance(parent, SkewRing):
        return parent
    if not isinstance(parent, OrePolynomialRing):
        return skew_ring(parent.base_ring(), names=parent.variable_name())
    return skew_ring(
        parent.base_ring(), parent.twisting_morphism(), parent.twisting_derivation(), parent.variable_name()
    )


def as_skew_ring(R: Ring, argument: str = "R") -> SkewRing:
    if not isinstance(R, OrePolynomialRing | PolynomialRing_generic):
        raise TypeError(f"{argument} must be a SkewRing, an Ore ring or a univariate polynomial ring, not {shown(R)}")
    return skew_ring_of(R)


def as_skew_polynomial(p: PolynomialLike, argument: str) -> SkewPolynomial:
    """One of ours, from one of ours or of Sage's."""
    if isinstance(p, SkewPolynomial):
        return p
    if not isinstance(p, OrePolynomial | Polynomial):
        hint = ": a text names no ring, so write R(text)" * isinstance(p, str)
        raise TypeError(f"{argument} must be a skew polynomial or a univariate polynomial, not {shown(p)}{hint}")
    return skew_ring_of(p.parent())(p.list())
