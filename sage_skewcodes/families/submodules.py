"""The family of all the (f,σ,δ)-codes of one f."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from .._support.types import Array, Positions, Reduction
from ..codes.kinds import CodeKind, PrincipalKind, SkewKind
from ..codes.linear import RingLinearCode
from ..divisors.numbering.indexed_sets import IndexedSet
from ..linalg.closures import Forms
from ..rings.pickling import portable
from ..skew.arithmetic import require_length
from ..skew.centre import finite_parts
from ..skew.element import SkewPolynomial
from ..submodules.generators import Term, canonical_words, leading_terms_of
from ..submodules.requirements import Requirement, are_free
from ..submodules.selection import Selection, submodules_of
from ..submodules.space import skew_space
from .arrays import MemberArray
from .base import CodeFamily, as_ours
from .conditions import Condition
from .indexed import IndexedFamily
from .isometries import Shape


class SubmoduleFamily(IndexedFamily):
    r"""
    All the codes with one modulus, as :func:`skew_codes` gives them.

    EXAMPLES::

        sage: from sage_skewcodes import SkewCode, skew_codes
        sage: x = Zmod(4)["x"].gen()
        sage: family = skew_codes(x^4 - 1)
        sage: len(family), SkewCode(x^4 - 1, [x^2 + 1, 2]) in family, loads(dumps(family)) == family
        (23, True, True)
    """

    _has_released_order_ = True
    _largest_batch_ = 2**12

    def __init__(self, f: SkewPolynomial, requirements: tuple[Requirement, ...] = ()) -> None:
        """With ``requirements``, it holds the codes that they select, and only a ``NarrowedFamily`` shows it."""
        self._f, self._requirements, self._ring = f, requirements, finite_parts(f._arithmetic)[0]
        self._length = len(f._coefficients) - 1
        if not self._length:
            raise ValueError("the degree of f is the length of the codes, and must be at least 1, not 0")
        require_length(self._length, self._ring.rank)

    @cached_property
    def _selection(self) -> Selection:
        return submodules_of(self._f._arithmetic, self._f._coefficients).selection(self._requirements)

    @property
    def _numbering(self) -> IndexedSet:
        return self._selection.members

    def _built_for_(self, conditions: tuple[Condition, ...]) -> tuple[CodeFamily, tuple[Condition, ...]]:
        stated = {condition.requirement(self._ring): condition for condition in conditions}
        family = SubmoduleFamily(self._f, tuple(stated))
        return family, tuple(stated[requirement] for requirement in family._selection.remaining)

    def _by_kind(
        self, terms: list[Term], words: Array, forms: Forms, places: Positions
    ) -> list[tuple[CodeKind, Array, Array]]:
        """For codes with the same leading terms: each kind, which of them have it, and their own arrays."""
        ring, f, space = self._ring, self._f, skew_space(self._f._arithmetic, [self._f._coefficients])
        everyone, choice = np.ones(len(words), dtype=bool), leading_terms_of(f._arithmetic)
        if not terms:
            return [(PrincipalKind.of_degree(f, self._length), everyone, ring.indices(f._coefficients)[None])]
        if [term.coefficient for term in terms] == choice.unit_indices and len({term.degree for term in terms}) == 1:
            monic = ring.reduce(words[:, :, : terms[0].degree + 1].sum(axis=1))
            return [(PrincipalKind.of_degree(f, terms[0].degree), everyone, ring.indices(monic))]
        size, numbers = space.size(space.size_exponents(forms[places[0]])), ring.indices(words)
        rank = next(k for k in range(self._length + 1) if ring.size**k >= size)
        may_be_free = ring.size**rank == size and not choice.has_only_principal_free_codes
        is_free = are_free(space, forms[places], rank) if may_be_free else ~everyone
        return [
            (SkewKind.of_generators(f, len(terms), size, dimension), chosen, numbers[chosen])
            for dimension, chosen in ((rank, is_free), (None, ~is_free))
            if chosen.any()
        ]

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        if not len(indices):
            return []
        return self._generated_by(self._numbering.at(indices).reshape(len(indices), -1, self._length * self._ring.rank))

    def _generated_by(self, generators: Array) -> list[MemberArray]:
        """The members that these lists of vectors generate."""
        space, found = skew_space(self._f._arithmetic, [self._f._coefficients]), dict[CodeKind, list[Any]]()
        for batch in space.batches(len(generators)):
            forms = space.rough_forms(generators[batch])
            for places, terms, words in canonical_words(self._f._arithmetic, space, forms):
                for kind, chosen, numbers in self._by_kind(terms, words, forms, places):
                    found.setdefault(kind, []).append((batch.start + places[chosen], numbers))
        arrays = []
        for kind, parts in found.items():
            offsets, numbers = map(np.concatenate, zip(*parts, strict=True))
            arrays.append(MemberArray(kind, np.sort(offsets), numbers[offsets.argsort()]))
        return arrays

    def _key_(self) -> Hashable:
        return self._f.parent(), self._f, self._requirements

    def _shape_(self) -> Shape | None:
        return None if self._requirements else Shape(self._f, "skew")

    def _description_(self) -> dict[str, Any]:
        return {"family": "skew"}

    @portable
    def __reduce__(self) -> Reduction:
        return all_submodules, (self._f,)

    def _repr_(self) -> str:
        return f"Codes of length {self._length} with f = {self._f} over {self._f.base_ring()}"

    def __contains__(self, code: object) -> bool:
        """Whether it has the words of a left submodule."""
        code = as_ours(code)
        if not isinstance(code, RingLinearCode) or code._ring is not self._ring or code.length() != self._length:
            return False
        span, ring = code._span, self._ring
        rows = span.generators if span.ring is ring else span.additive_generators
        multiples = [] if span.ring is ring else [ring.mul(scalar, rows) for scalar in ring.generators]
        return span.contains(
            np.concatenate([self._f._arithmetic.shift_modulo(self._f._coefficients, rows), *multiples])
        )


def all_submodules(f: SkewPolynomial) -> SubmoduleFamily:
    """Saved objects name this function, so it keeps its arguments."""
    return SubmoduleFamily(f)
