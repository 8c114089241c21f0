"""
Ordinary cyclic and constacyclic codes: their defining sets and the BCH bound, under the names of Sage's ``CyclicCode``.

A code is one of those if it is the ideal of A[X]/(Xⁿ − a) that a monic divisor g of Xⁿ − a generates, for a finite
commutative ring A and a unit a. Its Hamming distance is the least among its images over the residue fields of A.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from random import Random

import numpy as np
from sage.categories.homset import Hom
from sage.categories.morphism import Morphism, SetMorphism
from sage.categories.rings import Rings
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from ..._support.arguments import flag, shown
from ..._support.pari_guard import is_main_thread, require_main_thread
from ..._support.types import Code, ElementArray, ElementLike, Integer, PolynomialArray, RingElement, WordArray
from ...distance import LowerBound
from ...rings.model.finite import FiniteRingModel
from ...rings.model.registry import require_finite
from ...rings.structure import as_sage_field, structure_of
from ...skew.arithmetic import SkewArithmetic
from ...skew.hensel import lifted_divisor
from ...skew.ring import skew_ring
from ...spans.elimination import eliminate
from ...spans.span import Span
from ..base import SpannedCode
from ..principal_formulas import power_remainders
from ..roots import CodeChecks, Constacyclic, FieldExtension, Roots, Run
from ..sage_constructions import sage_bch_code
from .distance import DistanceMethods

# Speed only: the supports that are tried, the information sets for each multiplier, and the checks worth any of those.
_LIKELY_SUPPORTS, _INFORMATION_SETS, _MOST_CHECKS = 4, 40, 40
NEEDS_MONIC_GENERATOR = "needs a cyclic or constacyclic code with a monic generator, and this code is none"


class NotConstacyclic(ValueError):
    """The code is no ordinary constacyclic one. The message says what it would need, as the rest of a sentence."""


def _is_multiple(arithmetic: SkewArithmetic, word: WordArray, g: PolynomialArray) -> bool:
    """Membership that needs no matrix, which for a long code would fill the memory."""
    return not len(arithmetic.right_divide(arithmetic.trim(word), g)[1])


def _fixed_words(
    arithmetic: SkewArithmetic, g: PolynomialArray, n: int, multiplier: int, weight: int
) -> Iterator[WordArray]:
    """
    Multiples of g of this weight, over a field, that are constant on the orbits of j ↦ ``multiplier``·j.

    They form a short code with few checks, so the rows on random information sets are often light.
    """
    ring = require_finite(arithmetic.ring, "a distance")
    least, moved = np.arange(n), np.arange(n) * multiplier % n
    while (moved != np.arange(n)).any():
        least, moved = np.minimum(least, moved), moved * multiplier % n
    _, orbits, sizes = np.unique(least, return_inverse=True, return_counts=True)
    if not 0 < len(g) - 1 <= _MOST_CHECKS * sizes.max():
        return
    sums = ring.zeros(len(sizes), len(g) - 1)
    np.add.at(sums, orbits, power_remainders(arithmetic, g, n))
    rows, random = ring.reduce(sums).swapaxes(0, 1), Random(0)
    for _ in range(_INFORMATION_SETS):
        # Short orbits make up what the weight lacks to a multiple of the usual size, so they are favoured.
        order = sorted(range(len(sizes)), key=lambda orbit: random.random() * sizes[orbit] ** 2)
        form, _ = eliminate(ring, rows, order)
        rows, others = form.rows, np.array(form.others, dtype=np.int64)
        weights = sizes[form.positions] @ ring.nonzero(rows[:, others]) + sizes[others]
        for orbit in others[weights == weight][:1]:
            values = ring.zeros(len(sizes))
            values[form.positions], values[orbit] = ring.neg(rows[:, orbit]), ring.one
            if _is_multiple(arithmetic, values[orbits], g):
                yield values[orbits]


class CyclicMethods(DistanceMethods, SpannedCode):
    """The methods that need roots. A subclass that knows its generator supplies ``_ordinary_generator``."""

    def _ordinary_generator(self) -> tuple[PolynomialArray, ElementArray]:
        """g and a, which are found from the words. The ring is finite and commutative."""
        span, ring, n = self._quick_span, self._span.finite_ring, self._span.length
        refusal = NotConstacyclic(NEEDS_MONIC_GENERATOR)
        arithmetic, rows = skew_ring(ring.parent)._arithmetic, span.generators
        if span.is_zero:
            return arithmetic.binomial(n, ring.one), ring.one
        # A word that ends in 0 is shifted alike for every a. That turns most codes away without an elimination.
        word = ring.sub(ring.mul(rows[0], rows[-1, -1]), ring.mul(rows[-1], rows[0, -1]))
        if not span.contains(np.roll(word, 1, axis=0)[None]):
            raise refusal
        rank = int(ZZ(span.size).exact_log(ring.size))
        if rank == n:
            return arithmetic.one, ring.one
        form = span.systematic_on(range(n - rank, n))
        if form is None:
            raise refusal
        g = arithmetic.trim(form.rows[0])
        constant = arithmetic.right_divide(arithmetic.binomial(n, ring.zeros()), g)[1]
        if len(constant) != 1 or ring.inverse(constant[0]) is None:
            raise refusal
        if not span.contains(arithmetic.orbit(arithmetic.binomial(n, constant[0]), g, rank)):
            raise refusal
        return g, constant[0]

    def _ordinary_code(self, g: PolynomialArray, a: ElementArray) -> Code:
        """The constacyclic code of this length with another generator. ``SkewCode`` supplies a better one."""
        arithmetic, n = skew_ring(self.base_ring())._arithmetic, self._span.length
        rows = arithmetic.orbit(arithmetic.binomial(n, a), g, n + 1 - len(g))
        return self._from_span(Span(self._ring, rows))

    @cached_property
    def _generator_and_constant(self) -> tuple[PolynomialArray, ElementArray]:
        if not isinstance(self._ring, FiniteRingModel) or not self._ring.is_commutative:
            raise NotConstacyclic(f"needs a finite commutative ring, not {self.base_ring()}")
        return self._ordinary_generator()

    @cached_property
    def _residue_codes(self) -> list[Constacyclic]:
        """One for each residue field."""
        (g, a), ring = self._generator_and_constant, self._span.finite_ring
        residues = [as_sage_field(ring)] if ring.chart.is_field else structure_of(ring).residue_fields
        return [Constacyclic(to, self._span.length, to(g), to.target.decode(to(a))) for to in residues]

    @property
    def _constacyclic(self) -> Constacyclic:
        """The code over its one residue field, where it must have simple roots."""
        code, *others = self._residue_codes
        if others:
            raise NotConstacyclic(f"needs a field or a local ring, not {self.base_ring()}: use component_codes()")
        if not code.has_simple_roots:
            raise NotConstacyclic(
                f"needs a length prime to the characteristic, so that no root is repeated, and the length {code.n} is "
                f"a multiple of {code.field.characteristic}"
            )
        return code

    def _bch_lower_bound(self) -> LowerBound:
        """The BCH bound where it comes cheaply, and else the bound 1."""
        try:
            if not is_main_thread() or not all(code.has_quick_roots for code in self._residue_codes):
                return LowerBound(1)
        except NotConstacyclic:
            return LowerBound(1)
        roots = min((code.roots for code in self._residue_codes), key=lambda roots: roots.longest_run.length)
        return LowerBound(roots.longest_run.length + 1, self._likely_words(roots))

    def _likely_words(self, roots: Roots) -> Iterator[WordArray]:
        """Codewords with a structure that often has the weight of the BCH bound."""
        span, ring, (g, _) = self._span, self._span.finite_ring, self._generator_and_constant
        arithmetic = skew_ring(ring.parent)._arithmetic
        for support in islice(roots.likely_supports(), _LIKELY_SUPPORTS):
            word = ring.zeros(span.length)
            word[list(support)] = ring.one
            if _is_multiple(arithmetic, word, g):
                yield word
        if ring.chart.is_field and roots.code.order == 1:
            for exponent in ZZ(roots.code.degree).divisors()[:-1]:
                multiplier = pow(ring.size, int(exponent), span.length)
                yield from _fixed_words(arithmetic, g, span.length, multiplier, roots.longest_run.length + 1)

    def _further_bound(self) -> LowerBound:
        return self._bch_lower_bound()

    def _root_choice(self) -> tuple[RingElement, RingElement] | None:
        """δ and the image of the field's generator, if the construction chose them."""
        return None

    @cached_property
    def _named_roots(self) -> Roots:
        """The roots by the δ that the user sees. Distances and decoders do not depend on that choice."""
        code, choice = self._constacyclic, self._root_choice()
        if choice is None:
            return code.roots
        return Roots(code, FieldExtension(code.field, choice[0].parent(), choice[1]), choice[0])

    def _roots_for(self, method: str, primitive_root: ElementLike | None = None) -> Roots:
        require_main_thread(f"{method}()")
        try:
            if primitive_root is not None:
                self._named_roots = self._roots_by(primitive_root)
            return self._named_roots
        except NotConstacyclic as error:
            raise ValueError(f"{method}() {error}") from None

    def _roots_by(self, given: ElementLike) -> Roots:
        code = self._constacyclic
        field, order = code.field, code.order * code.n
        large = given.parent() if isinstance(given, Element) else None
        if not isinstance(large, FiniteField):
            large = field.parent
            given = field.decode(code.residue(self._ring.encode(given, "primitive_root")))
        if large.characteristic() != field.characteristic or large.degree() % field.rank:
            raise ValueError(
                f"primitive_root must lie in a finite field that extends {field.parent}, and {shown(given)} lies in "
                f"{large}"
            )
        root, current = large(given), vars(self).get("_named_roots")
        choice = self._root_choice() if current is None else (current.delta, current.extension.image)
        extension = FieldExtension(field, large, choice[1] if choice and choice[0].parent() is large else None)
        if root**order != 1 or any(root ** (order // p) == 1 for p in ZZ(order).prime_divisors()):
            raise ValueError(f"primitive_root must have multiplicative order {order}, and {shown(given)} has not")
        if root**code.n != (a := extension.up(field.encode(code.a)[None])[0]):
            raise ValueError(
                f"primitive_root^{code.n} must be the constant a = {shown(a)}, and for {shown(given)} it is "
                f"{shown(root**code.n)}"
            )
        return Roots(code, extension, root)

    def _alternant_objection(self) -> str | None:
        """Why ``_alternant_checks`` has none to give, as the rest of a sentence."""
        return "needs a Reed-Solomon, BCH or other cyclic code that is given by its generator polynomial"

    def _roots_objection(self) -> str | None:
        """The same, for a code that may have checks from its roots."""
        try:
            self._constacyclic  # noqa: B018
        except NotConstacyclic as error:
            return str(error)
        ring = self._span.finite_ring
        if not ring.chart.is_field and not self._is_over_field and structure_of(ring).uniformizer is None:
            return f"needs a field or a chain ring, not {self.base_ring()}"
        return None

    def _alternant_checks(self) -> CodeChecks:
        """The checks on which the algebraic decoder works."""
        return self._constacyclic.roots.checks

    def _is_alternant(self) -> bool:
        """Whether the code was designed by such checks, and they are quickly found. That needs the main thread."""
        code = self._constacyclic
        return is_main_thread() and code.has_quick_roots and code.roots.is_bch

    def defining_set(self, primitive_root: ElementLike | None = None) -> list[Integer]:
        r"""
        Return the exponents `j` for which `\delta^j` is a root of the generator of this cyclic or constacyclic code.

        Here `\delta` is the :meth:`primitive_root`. For a cyclic code the `j` lie below `n`. If the constant `a` has
        order `r > 1`, they lie below `rn` and are 1 modulo `r`.

        There must be no twist, and `n` must be prime to the characteristic. The ring is any finite field, or a finite
        local ring such as a Galois ring. There the roots are those of the residue code, which has the same Hamming
        distance.

        INPUT:

        - ``primitive_root`` -- another `\delta`, in the field or in an extension. As in Sage, the code keeps it for
          later calls.

        EXAMPLES::

            sage: from sage_skewcodes import SkewConstacyclicCode, SkewCyclicCode
            sage: x = polygen(GF(2))
            sage: C = SkewCyclicCode(7, x^3 + x + 1)
            sage: C.defining_set(), C.defining_set(C.primitive_root()^-1)
            ([1, 2, 4], [3, 5, 6])
            sage: x = polygen(GF(3))
            sage: SkewConstacyclicCode(4, x^2 + x + 2).defining_set()
            [5, 7]
        """
        return [*map(ZZ, self._roots_for("defining_set", primitive_root).defining_set)]

    def primitive_root(self) -> RingElement:
        r"""
        Return the `\delta` of :meth:`defining_set`. For a cyclic code it is a primitive `n`-th root of unity.

        If the constant `a` has order `r`, then `\delta` has order `rn`, and `\delta^n = a`.

        EXAMPLES::

            sage: from sage_skewcodes import SkewCyclicCode
            sage: x = polygen(GF(2))
            sage: SkewCyclicCode(7, x^3 + x + 1).primitive_root()
            z3
        """
        return self._roots_for("primitive_root").delta

    def field_embedding(self) -> Morphism:
        r"""
        Return the embedding of the base field in the field of the :meth:`primitive_root`.

        From a local ring, the map passes through the residue field.

        EXAMPLES::

            sage: from sage_skewcodes import SkewCyclicCode
            sage: x = polygen(GF(2))
            sage: SkewCyclicCode(7, x^3 + x + 1).field_embedding()
            Ring morphism:
              From: Finite Field of size 2
              To:   Finite Field in z3 of size 2^3
              Defn: 1 |--> 1
        """
        roots, ring = self._roots_for("field_embedding"), self._span.finite_ring
        extension, residue = roots.extension, roots.code.residue
        if ring.chart.is_field:
            return Hom(ring.parent, extension.large)([extension.image])
        maps = Hom(ring.parent, extension.large, Rings())
        return SetMorphism(maps, lambda x: extension.up(residue(ring.encode(x)[None]))[0])

    def bch_bound(self, arithmetic: bool = False) -> tuple[Integer, tuple[Integer, Integer]]:
        r"""
        Return the BCH bound on the Hamming distance, as ``(bound, (step, offset))``.

        The :meth:`defining_set` holds the ``bound - 1`` exponents ``offset``, ``offset + step``, and so on. The step
        is 1, or for a constacyclic code the order `r` of its constant. The zero code has the bound `n + 1`.

        INPUT:

        - ``arithmetic`` -- whether the step may be multiplied by any integer prime to `n`. That bound is the same for
          every :meth:`primitive_root`, and :meth:`minimum_distance` uses it by itself.

        ALGORITHM:

        The roots of a progression give checks that form a Vandermonde matrix. See ``docs/algorithms/cyclic.md``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, SkewCyclicCode
            sage: C = RingLinearCode(codes.CyclicCode(field=GF(16), length=15, D=[14, 1, 2, 11, 12]))
            sage: C.bch_bound(), C.bch_bound(arithmetic=True)
            ((3, (1, 1)), (4, (2, 12)))
            sage: x = polygen(Zmod(4))
            sage: SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).bch_bound()
            (3, (1, 1))
        """
        arithmetic = flag(arithmetic, "arithmetic")
        roots = self._roots_for("bch_bound")
        run = roots.longest_run if arithmetic else roots.consecutive_run
        return ZZ(run.length + 1), (ZZ(run.step * roots.code.order), ZZ(roots.exponent(run.start)))

    def surrounding_bch_code(self) -> Code:
        r"""
        Return the BCH code of the progression that ``bch_bound(arithmetic=True)`` finds. It contains this code.

        For a cyclic code over one of Sage's finite fields it is Sage's ``BCHCode``, and otherwise a constacyclic code
        of this package.

        EXAMPLES::

            sage: from sage_skewcodes import SkewCyclicCode
            sage: x = polygen(GF(2))
            sage: C = SkewCyclicCode(15, (x^4 + x + 1) * (x^2 + x + 1))
            sage: C.surrounding_bch_code()
            [15, 9] BCH Code over GF(2) with designed distance 3
        """
        roots = self._roots_for("surrounding_bch_code")
        code, run, ring = roots.code, roots.longest_run, self._span.finite_ring
        if ring.chart.is_field and code.order == 1:
            run = Run(min(run.length, code.n - 1), run.start, run.step)  # Sage's designed distance is at most n
            design = run.length + 1, run.start, run.step
            return sage_bch_code(ring.parent, code.n, design, roots.delta, ring.decode_all(roots.generator_of(run)))
        g, a = self._generator_and_constant
        arithmetic = skew_ring(ring.parent)._arithmetic
        return self._ordinary_code(lifted_divisor(arithmetic, code.residue, g, roots.generator_of(run)), a)
