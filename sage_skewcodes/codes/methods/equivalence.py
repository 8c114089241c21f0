"""Equivalence, automorphism groups and canonical forms. ``docs/equivalence.md`` has the definitions."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar

from sage.combinat.permutation import Permutation

from ..._support.arguments import option, shown
from ..._support.types import Code, Form, Metric
from ..._support.warning import warn
from ...equivalence import (
    EQUIVALENCES,
    BlockMaps,
    BlockMonomial,
    BlockSymmetry,
    Monomial,
    SymbolMaps,
    Symmetry,
    block_maps,
    symbol_maps,
)
from ...linalg import require_room
from ...metrics.weights import NAMES, Weight
from ...rings.model.finite import FiniteRingModel
from ...rings.model.registry import require_finite
from ...rings.twists.automorphisms import look_alike
from ...rings.twists.forms import read_form
from ...rings.twists.maps import MatrixMap
from ...spans.ambient import Ambient
from ...spans.canonical import canonical_generators
from ...spans.pairings import TRACE_FORMS, read_pairing
from ...spans.span import Span
from ..block_isometries import BlockGroup, BlockIsometry
from ..isometries import AutomorphismGroup, Isometry, IsometryBase, on_side_of
from ..word_code import WordCode, any_span_of
from .proofs import ProofMethods

_MOST_KEPT = 8  # kinds of equivalence, for each code


def read_equivalence(equivalence: object) -> str:
    if isinstance(equivalence, str) and equivalence.lower() in NAMES:
        choices = ", ".join(map(repr, EQUIVALENCES))
        raise ValueError(f"equivalence must be one of {choices}, not {equivalence!r}: a metric goes in metric=")
    return option(equivalence, "equivalence", EQUIVALENCES)


def read_maps(
    ambient: Ambient, equivalence: str, weight: Weight, form: Form | None, default: Form | MatrixMap | None = None
) -> SymbolMaps | BlockMaps:
    """``default`` is the form where the user gave none."""
    ring, name, given = (
        require_finite(ambient.ring, "equivalence"),
        read_equivalence(equivalence),
        default if form is None else form,
    )
    if (
        not ambient.is_linear
        or name == "additive"
        or (isinstance(given, str) and given.lower() in TRACE_FORMS)
        or weight.name == "symplectic"
    ):
        described = given.description() if isinstance(given, MatrixMap) else given
        return block_maps(ambient, name, weight, None if described is None else read_pairing(ambient, described))
    tau = given if given is None or isinstance(given, MatrixMap) else read_form(ring, given)
    assert tau is None or isinstance(tau, MatrixMap)
    return symbol_maps(ring, name, weight, tau)


def symmetry_of(span: Span, maps: SymbolMaps | BlockMaps, threads: int | None = None) -> Any:
    """A ``Symmetry``, or a ``BlockSymmetry``."""
    return BlockSymmetry(span, maps, threads) if isinstance(maps, BlockMaps) else Symmetry(span, maps, threads)


def require_distinct(ring: FiniteRingModel, other: FiniteRingModel, argument: str) -> None:
    """Codes over two rings are not equivalent, unless the rings are one in two guises."""
    if look_alike(ring, other):
        raise ValueError(
            f"{argument} must not mix rings that may be isomorphic, as {ring.parent} and {other.parent} may: "
            "build the codes over one ring"
        )


class EquivalenceMethods(ProofMethods):
    """Each question goes to the package ``equivalence``, and its answer is kept."""

    _default_equivalence: ClassVar[str] = "semilinear"
    _kept_form: ClassVar[str | None] = None

    @cached_property
    def _symmetries(self) -> dict[SymbolMaps | BlockMaps, Any]:
        return {}

    def _symmetry_under(self, maps: SymbolMaps | BlockMaps) -> Any:
        if maps not in self._symmetries and len(self._symmetries) >= _MOST_KEPT:
            self._symmetries.clear()
        return self._symmetries.setdefault(maps, symmetry_of(self._span, maps))

    def _symmetry(self, equivalence: str | None, metric: Metric, form: Form | None, other: object = None) -> Any:
        """For a comparison with ``other``, which may be only additive."""
        require_finite(self._span.ring, "equivalence")
        ambient, name = self._span.ambient, self._default_equivalence
        if isinstance(other, EquivalenceMethods) and other._span.ambient.layout == ambient.layout and ambient.is_linear:
            ambient = ambient if other._span.is_linear else other._span.ambient
            name = min(name, other._default_equivalence)
        name = name if equivalence is None else equivalence
        return self._symmetry_under(read_maps(ambient, name, self._weight(metric), form, self._kept_form))

    def _isometry(self, monomial: Monomial | BlockMonomial) -> IsometryBase:
        return Isometry(self, monomial) if isinstance(monomial, Monomial) else BlockIsometry(self, monomial)

    def _has_another_distance(self, other: Code) -> bool:
        """By what has been proved of the two already."""
        ours, theirs = (
            code._distances.get("hamming") if isinstance(code, ProofMethods) else None for code in (self, other)
        )
        return ours is not None and theirs is not None and (ours.upper < theirs.lower or theirs.upper < ours.lower)

    def _canonical_image(self, transporter: IsometryBase) -> WordCode:
        if isinstance(transporter, BlockIsometry):
            return transporter._of_code(self)
        image = transporter._monomial.of_span(self._span)
        return self._from_span(Span(image.ring, canonical_generators(image)))

    def equivalence_to(
        self, other: Code, equivalence: str | None = None, *, metric: Metric = "hamming", form: Form | None = None
    ) -> IsometryBase | None:
        r"""
        Return an isometry that maps this code onto ``other``, or ``None`` if there is none.

        It has been checked on the generators. A question that is out of reach raises :class:`TooMuchWork`.

        INPUT:

        - ``other`` -- a code
        - ``equivalence`` -- ``"permutational"`` to reorder the positions; ``"linear"`` to multiply each by a unit too;
          ``"semilinear"`` to apply one automorphism of the ring to all of them as well; ``"additive"`` for any additive
          bijection at each position. The default is the last if a code is an :class:`AdditiveCode`, and else
          ``"semilinear"``. A mixed code keeps each position within its alphabet.
        - ``metric`` -- only the maps that keep this weight count, such as `\pm 1` for ``"lee"``
        - ``form`` -- only the maps that keep this form count, up to their automorphism of the ring: ``"euclidean"``,
          ``"hermitian"``, or another as :meth:`RingLinearCode.dual_code` takes it

        ALGORITHM:

        Cheap invariants are compared, and then the results of :meth:`canonical_form`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C, D = RingLinearCode([[1, 1, 2]], Zmod(8)), RingLinearCode([[2, 1, 3]], Zmod(8))
            sage: g = C.equivalence_to(D)
            sage: g(C) == D, g([1, 1, 2]) in D
            (True, True)
            sage: C.equivalence_to(D, metric="lee") is None
            True
        """
        ours, span = self._symmetry(equivalence, metric, form, other), any_span_of(other, "other")
        if span.length != self._span.length:
            return None
        if not self._compares_with(other):
            layouts = self._span.ambient.layout, span.ambient.layout
            for (first, m), (second, n) in zip(*layouts, strict=False):
                if m == n and first is not second and isinstance(second, FiniteRingModel):
                    require_distinct(require_finite(first, "equivalence"), second, "other and this code")
            return None
        turned = (
            WordCode._matching_span(self, other) if isinstance(ours.maps, BlockMaps) else on_side_of(self._span, span)
        )
        if turned is None or self._has_another_distance(other):
            return None
        is_ours = turned is span and isinstance(other, EquivalenceMethods)
        theirs = other._symmetry_under(ours.maps) if is_ours else symmetry_of(turned, ours.maps)  # type: ignore[attr-defined]
        return None if (monomial := ours.map_onto(theirs)) is None else self._isometry(monomial)

    def is_equivalent(
        self, other: Code, equivalence: str | None = None, *, metric: Metric = "hamming", form: Form | None = None
    ) -> bool:
        r"""
        Return whether an isometry maps this code onto ``other``. The arguments are those of :meth:`equivalence_to`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: F.<w> = GF(8)
            sage: C, D = (RingLinearCode([[1, 1, 0, 0, 0, 1, 1], [0, 0, 1, 1, 1, 1, a]]) for a in (w, w^2))
            sage: [C.is_equivalent(D, kind) for kind in ("permutational", "linear", "semilinear")]
            [False, False, True]
        """
        return self.equivalence_to(other, equivalence, metric=metric, form=form) is not None

    def automorphism_group(
        self, equivalence: str | None = None, *, metric: Metric = "hamming", form: Form | None = None
    ) -> AutomorphismGroup:
        r"""
        Return the group of the isometries that map this code onto itself.

        The arguments are those of :meth:`equivalence_to`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, SkewCyclicCode
            sage: RingLinearCode(codes.GolayCode(GF(2))).automorphism_group().order()
            244823040
            sage: x = polygen(Zmod(4))
            sage: G = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code().automorphism_group()
            sage: G.order(), G.permutation_group().order(), G.orbits()
            (2688, 1344, [[0, 1, 2, 3, 4, 5, 6, 7]])
        """
        symmetry = self._symmetry(equivalence, metric, form)
        require_room(self._span.length**2, "the automorphism group of so long a code")
        group = BlockGroup if isinstance(symmetry.maps, BlockMaps) else AutomorphismGroup
        return group(self, symmetry.maps, *symmetry.group())

    def canonical_form(
        self, equivalence: str | None = None, *, metric: Metric = "hamming", form: Form | None = None
    ) -> WordCode:
        r"""
        Return a code that is equivalent to this one, and is the same for all the codes that are.

        The arguments are those of :meth:`equivalence_to`.

        .. WARNING::

            Which code that is depends on the versions of this package, of Sage and of ``igraph``. So compare no forms
            that come from different installations: take the canonical form of a saved one again.

        ALGORITHM:

        Light words are listed until they span the code or its dual. bliss labels a graph that has a vertex for each of
        them and for each symbol of each position. See ``docs/algorithms/equivalence.md``.

        REFERENCES:

        - [JK2007]_

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: lines = [RingLinearCode([[1, a]], Zmod(8)) for a in range(8)]
            sage: len({C.canonical_form() for C in lines}), len({C.canonical_form(metric="lee") for C in lines})
            (4, 5)
        """
        return self._canonical_image(self._isometry(self._symmetry(equivalence, metric, form).canonical()))

    def is_permutation_equivalent(self, other: Code, algorithm: str | None = None) -> bool | tuple[bool, Permutation]:
        r"""
        Return whether a permutation of the positions maps this code onto ``other``.

        With ``algorithm="verbose"`` a positive answer is ``(True, p)``, and ``self.permuted_code(p) == other``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1]], GF(3)).is_permutation_equivalent(RingLinearCode([[1, 2]], GF(3)))
            False
        """
        is_verbose = isinstance(algorithm, str) and algorithm.lower() == "verbose"
        if algorithm is not None and not is_verbose:
            warn(f'algorithm={shown(algorithm)} is ignored, and only permutations are tried: pass None or "verbose"')
        if not self._compares_with(other):
            return False
        if (found := self.equivalence_to(other, "permutational")) is None:
            return False
        return (True, found.permutation()) if is_verbose else True
