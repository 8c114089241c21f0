"""Methods of Sage's ``LinearCode`` that assume a field, or that are wrong even over one."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from sage.arith.misc import binomial
from sage.categories.rings import Rings
from sage.coding.linear_code import LinearCode
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from ..._support.arguments import integer_argument, option, shown
from ..._support.limits import require_within
from ..._support.pari_guard import prime_factors
from ..._support.types import Code, Integer, IntegerLike, Polynomial, Ring, RingElement
from ..._support.warning import warn
from ...decoding.cosets import count_cosets
from ...equivalence import EQUIVALENCES
from ...linalg import require_room
from ...rings.model.finite import FiniteRingModel
from ...rings.model.registry import model_of
from ...rings.structure import as_sage_field, structure_of
from ...rings.twists.automorphisms import frobenius
from ...spans.span import Span
from ..base import SpannedCode
from ..handing_over import handed_to_sage
from ..isometries import Isometry, as_sages
from ..word_code import read_flag
from .distance import DistanceMethods
from .duality import DualityMethods
from .enumerators import warn_if_like_a_metric
from .equivalence import EquivalenceMethods


def _sages(name: str) -> Callable[..., Any]:
    """The function behind a method of Sage's ``LinearCode``. It is looked up late, since a Sage may lack it."""
    original = getattr(LinearCode, name, None)
    if original is None:
        raise NotImplementedError(f"{name} is a method of Sage's LinearCode, and this version of Sage does not have it")
    return getattr(original, "f", original)  # a cached method keeps its function there


def _from_sage(name: str, run: Callable[..., Any], needs_field: bool = True) -> Callable[..., Any]:
    """Sage's method with its docstring. ``run`` takes the code and the arguments."""

    def method(self: SageOverrides, *args: Any, **kwargs: Any) -> Any:
        if needs_field:
            self._require_field(name)
        return run(self, *args, **kwargs)

    method.__name__ = name
    original = getattr(LinearCode, name, None)
    method.__doc__ = "This version of Sage lacks the method." if original is None else original.__doc__
    run.__qualname__ = name  # for Python's message about wrong arguments
    return method


def _on_copy(code: SageOverrides, name: str, *args: Any, **kwargs: Any) -> Any:
    """Sage's method, run on its own ``LinearCode`` with these words."""
    function = _sages(name)
    require_room(code._span.length**2, name)
    with handed_to_sage(name):
        return function(code._sages_copy, *args, **kwargs)


def _read_equivalence(equivalence: object) -> str:
    """Sage takes every name that it does not know for "linear"."""
    try:
        return option(equivalence, "equivalence", EQUIVALENCES)
    except ValueError:
        warn(f'equivalence={shown(equivalence)} was read as "linear": pass "permutational", "linear" or "semilinear"')
        return "linear"


def _automorphism_group_gens(code: SageOverrides, equivalence: str = "semilinear") -> tuple[list[Any], Integer]:
    """Sage has its transformations over its own fields alone. Over a ring ours take their place."""
    own = code._over_sages_field if code._is_over_field else code
    group = own.automorphism_group(_read_equivalence(equivalence))
    if not code._is_over_field:
        return [*group.gens()], group.order()
    return as_sages(own, group.gens(), "automorphism_group_gens"), group.order()


def _canonical_representative(code: SageOverrides, equivalence: str = "semilinear") -> tuple[Code, Any]:
    own = code._over_sages_field if code._is_over_field else code
    transporter = Isometry(own, own._symmetry(_read_equivalence(equivalence), "hamming", None).canonical())
    form = own._canonical_image(transporter)
    if own is not code:
        ring = code._span.finite_ring
        form = code._from_span(Span(ring, as_sage_field(ring).lift(form._span.generators)))
    return form, as_sages(own, [transporter], "canonical_representative")[0] if code._is_over_field else transporter


def _permutation_automorphism_group(code: SageOverrides, algorithm: str = "partition") -> Parent:
    """All of Sage's algorithms give the same group."""
    option(algorithm, "algorithm", ("partition", "codecan", "gap", "gap+verbose"))
    return code.automorphism_group("permutational").permutation_group()


def _coset_graph(code: SageOverrides, *args: Any, **kwargs: Any) -> Any:
    for immutable in args:
        read_flag(immutable, "immutable")
    span, instead = code._span, "use covering_radius() for its diameter"
    cosets = count_cosets(span)
    require_within("syndrome_table", cosets, "the coset graph needs", instead)
    # Sage builds two vectors for each edge.
    require_room(cosets * (span.finite_ring.size - 1) * span.length**2, "the coset graph", instead)
    return _on_copy(code, "cosetGraph", *args, **kwargs)


def _assmus_mattson_designs(code: SageOverrides, t: IntegerLike, mode: str | None = None) -> Any:
    if mode not in (None, "verbose"):
        warn(f'mode={shown(mode)} is ignored, and the weights are Hamming\'s: pass None or "verbose"')
    if code._span.is_zero or code._span.dual.is_zero:
        raise ValueError(f"the theorem of Assmus and Mattson needs a nonzero code with a nonzero dual, not {code}")
    return _sages("assmus_mattson_designs")(code, ZZ(integer_argument(t, "t", 0)), mode)


def _characteristic_polynomial(code: SageOverrides) -> Polynomial:
    x, weights = PolynomialRing(QQ, "x").gen(), code.dual_code().support()[1:]
    return x.parent().prod(1 - x / weight for weight in weights) * count_cosets(code._span)


def _genus(code: SageOverrides) -> Integer:
    return code.length() + 1 - code.dimension() - code.minimum_distance()


def _base_field(code: SageOverrides) -> Ring:
    return code.base_ring()


def _composition_factors(code: SageOverrides, gp: Any) -> Any:
    if not isinstance(gp, Parent):
        raise TypeError(f"gp must be a group of permutations that keep the code, not {shown(gp)}")
    return _on_copy(code, "module_composition_factors", gp)


def _magma_text(code: SageOverrides, magma: Any) -> str:
    return _on_copy(code, "_magma_init_", magma)


class SageOverrides(EquivalenceMethods, DistanceMethods, DualityMethods):
    """Each of them is either right over rings, or refuses them. A field may be built in any way."""

    def _require_field(self, method: str) -> None:
        if not self._is_over_field:
            raise NotImplementedError(f"{method} is defined over Sage's finite fields, and not over {self.base_ring()}")

    @cached_property
    def _over_sages_field(self) -> EquivalenceMethods:
        """This code, or its copy over Sage's own ``GF`` if the field was built in another way."""
        ring = self._span.finite_ring
        if ring.chart.is_field:
            return self
        isomorphism = as_sage_field(ring)
        return self._from_span(Span(isomorphism.target, isomorphism(self._generator_rows)))

    @cached_property
    def _sages_copy(self) -> LinearCode:
        """Sage's own ``LinearCode`` with the words of ``_over_sages_field``."""
        return LinearCode(self._over_sages_field.generator_matrix())

    assmus_mattson_designs = _from_sage("assmus_mattson_designs", _assmus_mattson_designs)
    automorphism_group_gens = _from_sage("automorphism_group_gens", _automorphism_group_gens, False)
    base_field = _from_sage("base_field", _base_field)
    canonical_representative = _from_sage("canonical_representative", _canonical_representative, False)
    characteristic_polynomial = _from_sage("characteristic_polynomial", _characteristic_polynomial)
    cosetGraph = _from_sage("cosetGraph", _coset_graph)  # noqa: N815
    genus = _from_sage("genus", _genus)
    module_composition_factors = _from_sage("module_composition_factors", _composition_factors)
    permutation_automorphism_group = _from_sage(
        "permutation_automorphism_group", _permutation_automorphism_group, False
    )
    _magma_init_ = _from_sage("_magma_init_", _magma_text)

    def characteristic(self) -> Integer:
        r"""
        Return the characteristic of the base ring.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], cartesian_product([GF(2), GF(3)])).characteristic()
            6
        """
        return (
            ZZ(self._ring.characteristic)
            if isinstance(self._ring, FiniteRingModel)
            else self.base_ring().characteristic()
        )

    def rate(self) -> Rational:
        r"""
        Return `\log_{|A|} |C| / n`, which is `k/n` for a free code.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).rate()
            3/4
        """
        if self._rank is not None:
            return self.dimension() / self.length()
        ring, size = self._span.finite_ring, ZZ(self._span.size)
        ratios = {size.valuation(p) / ZZ(ring.size).valuation(p) for p in prime_factors(ring.characteristic)}
        if len(ratios) > 1:
            raise NotImplementedError("the rate of this code is irrational: take the logarithm of cardinality()")
        return ratios.pop() / self.length()

    def support(self) -> list[Integer]:
        r"""
        Return the Hamming weights that words have.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 2]], Zmod(4)).support()
            [0, 2, 3]
        """
        return [weight for weight, count in enumerate(self.weight_distribution()) if count]

    def is_projective(self) -> bool:
        r"""
        Return whether the columns are nonzero and pairwise independent, over a field.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 0, 1], [0, 1, 2]], GF(3)).is_projective()
            True
        """
        self._require_field("is_projective")
        ring, points = self._span.finite_ring, set()
        if self._span.length * (ring.size - 1) >= self._span.size:  # more columns than points
            return False
        for column in self._generator_rows.swapaxes(0, 1):
            for first in column[ring.nonzero(column)][:1]:
                points.add(ring.key(ring.mul(ring.unit_inverse(first, "a pivot"), column)))
        return len(points) == self._span.length

    def binomial_moment(self, i: IntegerLike) -> Integer:
        r"""
        Return the sum of `(|C_S| - 1)/(q - 1)` over all sets `S` of ``i`` positions, over `\GF{q}`.

        `C_S` is the subcode of the words that vanish outside `S`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.HammingCode(GF(2), 3)).binomial_moment(4)
            35
        """
        self._require_field("binomial_moment")
        size, n, counts = integer_argument(i, "i", 0), self.length(), self.weight_distribution()
        total = sum(counts[w] * binomial(n - w, size - w) for w in range(1, min(size, n) + 1) if counts[w])
        return ZZ(total) // (self._span.finite_ring.size - 1)

    def zeta_polynomial(self, name: str = "T") -> Polynomial:
        r"""
        Return Duursma's zeta polynomial, for a code over a field whose distance and dual distance exceed 1.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.HammingCode(GF(2), 3)).zeta_polynomial()
            2/5*T^2 + 2/5*T + 1/5
        """
        self._require_field("zeta_polynomial")
        warn_if_like_a_metric(name, "name", "the zeta polynomial belongs to the Hamming metric, so leave it out")
        ring = PolynomialRing(QQ, "T" if name is None else name)
        if not all(1 < code.minimum_distance() <= self.length() for code in (self, self.dual_code())):
            raise NotImplementedError(
                "the zeta polynomial needs a code and a dual that are nonzero, of distance over 1"
            )
        n, d, q = self.length(), ZZ(self.minimum_distance()), self._span.finite_ring.size
        degree = n + 2 - d - self.dual_code().minimum_distance()
        # The normalised binomial moments are the coefficients of the zeta function.
        series = [0, 0, *(self.binomial_moment(d + i) / binomial(n, d + i) for i in range(degree + 1))]
        return ring([series[i + 2] - (q + 1) * series[i + 1] + q * series[i] for i in range(degree + 1)])

    def zeta_function(self, name: str = "T") -> RingElement:
        r"""
        Return Duursma's zeta function `P(T)/((1 - T)(1 - qT))`, over `\GF{q}`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: 1 / RingLinearCode([[1, 1]], GF(4)).zeta_function()
            4*T^2 - 5*T + 1
        """
        polynomial = self.zeta_polynomial(name)
        T, q = polynomial.parent().gen(), self._span.finite_ring.size
        return polynomial * ~((T - 1) * (T * q - 1))

    def chinen_polynomial(self) -> Polynomial:
        r"""
        Return Sage's Chinen polynomial, over a prime field.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], GF(4)).chinen_polynomial()
            Traceback (most recent call last):
            ...
            NotImplementedError: Sage's chinen_polynomial takes q to be the characteristic, so it needs a prime field
        """
        self._require_field("chinen_polynomial")
        if self._span.finite_ring.rank > 1:
            raise NotImplementedError(
                "Sage's chinen_polynomial takes q to be the characteristic, so it needs a prime field"
            )
        with handed_to_sage("chinen_polynomial"):
            return _sages("chinen_polynomial")(self._over_sages_field)

    def galois_closure(self, F0: Ring) -> SpannedCode:
        r"""
        Return the least code that holds this one and its conjugates over the subfield ``F0``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: F.<w> = GF(8)
            sage: RingLinearCode([[1, w, w^2]]).galois_closure(GF(2))
            [3, 3] linear code over GF(8)
        """
        self._require_field("galois_closure")
        ring = self._span.finite_ring
        part = model_of(F0) if isinstance(F0, Parent) and F0 in Rings() else None
        if (
            not isinstance(part, FiniteRingModel)
            or not structure_of(part).is_field
            or part.characteristic != ring.characteristic
            or ring.rank % part.rank
        ):
            raise ValueError(f"F0 must be a subfield of {self.base_ring()}, not {shown(F0)}")
        conjugates = [frobenius(ring).power(i)(self._span.generators) for i in range(0, ring.rank, part.rank)]
        return self._from_span(Span(ring, np.concatenate(conjugates)))

    def is_galois_closed(self) -> bool:
        r"""
        Return whether the Frobenius automorphism of the base field maps the code onto itself.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], GF(4)).is_galois_closed()
            True
        """
        self._require_field("is_galois_closed")
        return self._span.contains(frobenius(self._span.finite_ring)(self._span.generators))
