"""Isometries and automorphism groups, as users hold them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from typing import Any, overload

import numpy as np
from sage.coding.abstract_code import AbstractCode
from sage.combinat.permutation import Permutation
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix as SageMatrix
from sage.structure.sage_object import SageObject

from .._support.arguments import integer_argument, shortened
from .._support.powers import power
from .._support.types import (
    Code,
    Integer,
    IntegerLike,
    MapLike,
    Matrix,
    Metric,
    Parent,
    Reduction,
    RingElement,
    Vector,
    WordLike,
)
from ..equivalence import BlockMaps, Monomial, SymbolMaps, column_orbits, symbol_maps
from ..linalg import require_room
from ..metrics.gray import metric_of, read_metric
from ..rings.model.sage_arrays import read_matrix, to_matrix, to_vectors
from ..rings.pickling import portable
from ..rings.twists.maps import MatrixMap
from ..rings.twists.morphisms import RingEndomorphism
from ..rings.twists.reading import read_endomorphism
from ..spans.span import Span
from .base import SpannedCode
from .handing_over import handed_to_sage
from .word_code import WordCode, any_span_of

_SAVED_VERSION = 1  # of the arguments of ``saved_isometry`` and ``saved_group``
SavedMap = tuple[list[int], list[RingElement], MapLike]


def on_side_of(span: Span, other: Span) -> Span | None:
    """The words of ``other`` as a module on the side of ``span``, if they are one. The two have one base ring."""
    if other.ring is span.ring:
        return other
    turned = Span(span.ring, other.additive_generators)
    return turned if turned.size == other.size else None


def _saved(monomial: Monomial) -> SavedMap:
    return monomial.sources.tolist(), monomial.ring.upright.decode_all(monomial.units), monomial.twist.description()


def _automorphism(code: SpannedCode, description: MapLike) -> MatrixMap:
    found = read_endomorphism(code._ring, description)
    assert isinstance(found, MatrixMap)
    return found


def _loaded(code: SpannedCode, saved: SavedMap) -> Monomial:
    ring = code._span.finite_ring
    return Monomial(ring, np.array(saved[0]), ring.encode_all(saved[1]), _automorphism(code, saved[2]))


def require_known_version(version: int, newest: int) -> None:
    if version > newest:
        raise ValueError(f"this was saved in the newer format version {version}: upgrade sage_skewcodes")


def saved_isometry(version: int, code: SpannedCode, saved: SavedMap, *later: object) -> Isometry:
    """Saved objects name this function, so it keeps its arguments."""
    require_known_version(version, _SAVED_VERSION)
    return Isometry(code, _loaded(code, saved))


def saved_group(
    version: int,
    code: SpannedCode,
    rules: tuple[str, Metric, MapLike | None],
    generators: list[SavedMap],
    order: int,
    *later: object,
) -> AutomorphismGroup:
    """Saved objects name this function, so it keeps its arguments."""
    require_known_version(version, _SAVED_VERSION)
    ring, form = code._span.finite_ring, None if rules[2] is None else _automorphism(code, rules[2])
    maps = symbol_maps(ring, rules[0], read_metric(ring, rules[1]), form)
    return AutomorphismGroup(code, maps, [_loaded(code, saved) for saved in generators], order)


class IsometryBase(SageObject):
    """What all isometries do. ``_monomial`` is the map on arrays."""

    def __init__(self, code: WordCode, monomial: Any) -> None:
        """Of ``code``, only the ring, the side and the length count."""
        self._code, self._monomial, self._ring = code, monomial, code._span.finite_ring.upright

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, IsometryBase) or self._space != other._space:
            return False
        return self._monomial.key == other._monomial.key

    def __hash__(self) -> int:
        return hash(self._monomial.key)

    @overload
    def __call__(self, x: Code) -> Code: ...

    @overload
    def __call__(self, x: Matrix) -> Matrix: ...

    @overload
    def __call__(self, x: WordLike) -> Vector: ...

    def __call__(self, x: Any) -> Code | Matrix | Vector:
        if isinstance(x, AbstractCode):
            return self._of_code(x)
        if isinstance(x, SageMatrix):
            return self._of_matrix(x)
        return self._code._vectors(self._monomial(self._code._word(x)[None]))[0]

    def __mul__(self, other: IsometryBase | Code | Matrix | WordLike) -> IsometryBase | Code | Matrix | Vector:
        if not isinstance(other, IsometryBase):
            return self(other)
        if self._space != other._space:
            raise ValueError(
                f"isometries that are composed must have one ring, side and length, and these come from {self._code} "
                f"and {other._code}"
            )
        return type(self)(self._code, self._monomial.after(other._monomial))

    def __pow__(self, exponent: IntegerLike) -> IsometryBase:
        count = integer_argument(exponent, "the exponent")
        base = self._monomial.inverse() if count < 0 else self._monomial
        return type(self)(self._code, power(base, abs(count), self._one(), type(base).after))

    def __invert__(self) -> IsometryBase:
        return self.inverse()

    def inverse(self) -> IsometryBase:
        r"""
        Return the inverse.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C, D = RingLinearCode([[1, 2, 0]], GF(3)), RingLinearCode([[0, 1, 1]], GF(3))
            sage: C.equivalence_to(D).inverse()(D) == C
            True
        """
        return type(self)(self._code, self._monomial.inverse())

    def is_identity(self) -> bool:
        r"""
        Return whether this map moves no word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2]], Zmod(4))
            sage: C.equivalence_to(C).is_identity()
            True
        """
        return self._monomial.is_identity

    def permutation(self) -> Permutation:
        r"""
        Return the old positions in their new order, counted from 1, as ``permuted_code`` takes them.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2, 0]], Zmod(4))
            sage: C.equivalence_to(RingLinearCode([[0, 1, 2]], Zmod(4))).permutation()
            [3, 1, 2]
        """
        return Permutation((self._monomial.sources + 1).tolist(), check=False)

    @property
    def _space(self) -> tuple[object, ...]:
        """Isometries are compared and composed only where this agrees."""
        span = self._code._span
        return type(self._monomial), span.ring, span.length, span.ambient.mixed, self._code._is_quantum

    def _of_code(self, code: Code) -> WordCode:
        raise NotImplementedError

    def _of_matrix(self, matrix: Matrix) -> Matrix:
        raise NotImplementedError

    def _one(self) -> Any:
        raise NotImplementedError


class Isometry(IsometryBase):
    r"""
    The map `x \mapsto (\theta(x_{p(1)}) u_1, \ldots, \theta(x_{p(n)}) u_n)` of `A^n`.

    Here `p` is its :meth:`permutation`, the `u_j` are its :meth:`multipliers`, and `\theta` is its
    :meth:`ring_automorphism`. For right modules the multipliers stand on the left.

    It is called on a word, on a code, or on a matrix whose rows are words. ``g * h`` applies ``h`` first, ``~g`` is the
    inverse, and ``g * word`` is ``g(word)``.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: C, D = RingLinearCode([[1, 2]], Zmod(8)), RingLinearCode([[6, 1]], Zmod(8))
        sage: g = C.equivalence_to(D, metric="lee")
        sage: g(C) == D, g([1, 2]) in D, (~g)(D) == C, (~g * g).is_identity()
        (True, True, True, True)
    """

    _monomial: Monomial

    @portable
    def __reduce__(self) -> Reduction:
        ring = self._monomial.ring
        zero_code = self._code._from_span(Span(ring, ring.zeros(0, self._code._span.length)))
        return saved_isometry, (_SAVED_VERSION, zero_code, _saved(self._monomial))

    def _repr_(self) -> str:
        monomial = self._monomial
        multipliers = ", ".join(map(self._ring.text, monomial.units))
        parts = [f"permutation {shortened(str((monomial.sources + 1).tolist()))}"]
        parts += [] if (monomial.units == self._ring.one).all() else [f"multipliers ({shortened(multipliers)})"]
        parts += [] if monomial.twist.is_identity else [f"ring automorphism {monomial.twist.images_text()}"]
        return f"Isometry with {', '.join(parts)}"

    def _of_matrix(self, matrix: Matrix) -> Matrix:
        return to_matrix(
            self._ring, self._monomial(read_matrix(self._ring, matrix, "the matrix", self._code._span.length))
        )

    def _one(self) -> Monomial:
        return Monomial.permutation(self._monomial.ring, np.arange(self._code._span.length))

    def _of_code(self, code: Code) -> WordCode:
        ours, theirs = self._code._span, any_span_of(code, "the code")
        if not theirs.is_linear:
            rows = WordCode._matching_span(self._code, code, "the code").additive_generators
            return self._code._with_words(Span.of_sums(self._ring, self._monomial(rows)))
        turned = on_side_of(ours, theirs) if (theirs.ring.upright, theirs.length) == (self._ring, ours.length) else None
        span = turned or self._code._matching_span(code, "the code")
        return self._code._from_span(self._monomial.of_span(span))

    def order(self) -> Integer:
        r"""
        Return the least positive exponent that gives the identity.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[1, 2, 0]], Zmod(4))
            sage: C.equivalence_to(C.permuted_code([2, 0, 1]), "permutational").order()
            3
        """
        cycles = map(len, column_orbits([self._monomial], self._code._span.length))
        exponent = lcm(self._monomial.twist.order, *cycles)
        return ZZ(exponent * (self**exponent)._monomial.diagonal_order())

    def multipliers(self) -> Vector:
        r"""
        Return the units by which the entries are multiplied in their new positions.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: [g.multipliers() for g in RingLinearCode([[1]], Zmod(4)).automorphism_group().gens()]
            [(3)]
        """
        return to_vectors(self._ring, self._monomial.units[None])[0]

    def ring_automorphism(self) -> RingEndomorphism:
        r"""
        Return the automorphism that is applied to every entry.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: F.<w> = GF(4)
            sage: C, D = (RingLinearCode([[1, a]]) for a in (w, w^2))
            sage: C.equivalence_to(D, "linear").ring_automorphism().is_identity()
            True
        """
        return RingEndomorphism(self._monomial.twist)

    def matrix(self) -> Matrix:
        r"""
        Return the monomial matrix `M` such that the image of a word `x` is `\theta(x) M`.

        For right modules, each entry of `M` multiplies from the left.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: g = RingLinearCode([[1, 2, 0]], Zmod(4)).equivalence_to(RingLinearCode([[0, 1, 2]], Zmod(4)))
            sage: vector(Zmod(4), [1, 2, 3]) * g.matrix() == g([1, 2, 3])
            True
        """
        length = self._code._span.length
        entries = self._ring.zeros(length, length)
        entries[self._monomial.sources, np.arange(length)] = self._monomial.units
        return to_matrix(self._ring, entries)


def as_sages(code: SpannedCode, isometries: Sequence[Isometry], method: str) -> list[Any]:
    """As Sage's semimonomial transformations, over one of its finite fields. They divide by their multipliers."""
    with handed_to_sage(method):
        from sage.groups.semimonomial_transformations.semimonomial_transformation_group import (
            SemimonomialTransformationGroup,
        )

        field: Any = code.base_ring()
        group = SemimonomialTransformationGroup(field, code.length())
        return [
            group(
                v=[~u for u in g.multipliers()],
                perm=g.permutation(),
                autom=field.hom([g.ring_automorphism()(field.gen())]),
            )
            for g in isometries
        ]


def rules_text(maps: SymbolMaps | BlockMaps) -> str:
    """What the maps keep beside the Hamming weight, to follow the name of the equivalence."""
    name = maps.weight.name
    kept = [] if maps.is_blind else ["the Gray weight" if name == "gray" else f"the {name.capitalize()} weight"]
    if isinstance(maps, BlockMaps):
        kept += [f"the {maps.pairing.title}"] if maps.pairing else []
    elif maps.form is not None:
        kept.append("the Euclidean form" if maps.form.is_identity else f"the form with {maps.form.images_text()}")
    return f", keeping {' and '.join(kept)}" if kept else ""


class AutomorphismGroup(SageObject):
    r"""
    The isometries that map a code onto itself, as :meth:`RingLinearCode.automorphism_group` gives them.

    ``g in G`` tells whether an :class:`Isometry` is among them.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: G = RingLinearCode(codes.GolayCode(GF(3))).automorphism_group("linear"); G
        Linear automorphism group of order 190080 of [12, 6] linear code over GF(3)
        sage: g, h = G.gens()[:2]
        sage: g * ~h in G
        True
    """

    def __init__(self, code: WordCode, maps: SymbolMaps, generators: list[Monomial], order: int) -> None:
        self._code, self._maps, self._generators, self._order = code, maps, generators, order

    @portable
    def __reduce__(self) -> Reduction:
        form = self._maps.form
        rules = self._maps.equivalence, metric_of(self._maps.weight), form and form.description()
        return saved_group, (_SAVED_VERSION, self._code, rules, [*map(_saved, self._generators)], self._order)

    def _repr_(self) -> str:
        name, order = self._maps.equivalence.capitalize(), shortened(str(self.order()))
        return f"{name} automorphism group of order {order} of {self._code}{rules_text(self._maps)}"

    def _isometry(self, monomial: Monomial | None) -> IsometryBase:
        """``None`` is the identity."""
        return Isometry(self._code, monomial or self._maps.identity.on_words(self._code._span.length))

    def __contains__(self, g: object) -> bool:
        span = self._code._span
        if not isinstance(g, Isometry) or (g._monomial.ring, g._code._span.length) != (span.ring, span.length):
            return False
        return self._maps.allows(g._monomial) and span.contains(g._monomial(span.generators))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AutomorphismGroup) or self._order != other._order:
            return False
        return self.one() in other and all(g in other for g in self.gens())

    def __hash__(self) -> int:
        return hash(self._order)

    def order(self) -> Integer:
        r"""
        Return the number of isometries. It counts the multiplications by scalars among them.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1, 1]], GF(5)).automorphism_group().order()
            24
        """
        return ZZ(self._order)

    cardinality = order

    def one(self) -> IsometryBase:
        r"""
        Return the identity.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2]], Zmod(4)).automorphism_group().one()
            Isometry with permutation [1, 2]
        """
        return self._isometry(None)

    def gens(self) -> tuple[IsometryBase, ...]:
        r"""
        Return isometries that generate the group. Each was checked on the code's generators.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], Zmod(4)).automorphism_group("permutational").gens()
            (Isometry with permutation [2, 1],)
        """
        return tuple(map(self._isometry, self._generators))

    @cached_property
    def _on_positions(self) -> Parent:
        length = self._code._span.length
        require_room(length**2, "a permutation group of this degree", "use orbits() and gens()")
        moved = dict.fromkeys(tuple((g.sources + 1).tolist()) for g in self._generators)
        moved.pop(tuple(range(1, length + 1)), None)
        with handed_to_sage("permutation_group"):
            from sage.groups.perm_gps.permgroup import PermutationGroup

            return PermutationGroup([*map(list, moved)], domain=range(1, length + 1))

    def permutation_group(self) -> Parent:
        r"""
        Return the action on the positions, as one of Sage's permutation groups. These count positions from 1.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode(codes.GolayCode(GF(3))).automorphism_group().permutation_group().order()
            95040
        """
        return self._on_positions

    def orbits(self) -> list[list[Integer]]:
        r"""
        Return the orbits on the positions, counted from 0 as in a word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2, 3, 0]], Zmod(4)).automorphism_group().orbits()
            [[0, 2], [1], [3]]
        """
        return [[*map(ZZ, orbit.tolist())] for orbit in column_orbits(self._generators, self._code._span.length)]
