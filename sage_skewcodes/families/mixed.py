"""The family of all the mixed skew codes of some moduli."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from .._support.types import Array, Positions, Reduction
from ..codes.kinds import MixedSkewKind
from ..codes.mixed import MixedCode
from ..codes.mixed_moduli import MixedModuli, ModulusLike
from ..codes.mixed_words import space_text
from ..codes.stored_space import Space
from ..divisors.numbering.indexed_sets import IndexedSet
from ..linalg.closures import Forms, leads_of
from ..rings.pickling import portable
from ..skew.centre import finite_parts
from ..spans.span import Span
from ..submodules.requirements import Requirement
from ..submodules.selection import Selection, Submodules, mixed_submodules
from .arrays import MemberArray
from .base import CodeFamily
from .conditions import Condition
from .indexed import IndexedFamily


@lru_cache(maxsize=32)
def _submodules(moduli: MixedModuli) -> Submodules:
    return mixed_submodules(moduli.acting._arithmetic, moduli.lifts, moduli.space)


class MixedFamily(IndexedFamily):
    """The largest codes come first."""

    _has_released_order_ = True
    _largest_batch_ = 2**12

    def __init__(self, moduli: MixedModuli, requirements: tuple[Requirement, ...] = ()) -> None:
        """With ``requirements``, it holds the codes that they select, and only a ``NarrowedFamily`` shows it."""
        self._moduli, self._requirements, self._ring = moduli, requirements, moduli.ambient.holder
        self._ambient = moduli.ambient

    @cached_property
    def _selection(self) -> Selection:
        return _submodules(self._moduli).selection(self._requirements)

    @property
    def _numbering(self) -> IndexedSet:
        return self._selection.members

    def _built_for_(self, conditions: tuple[Condition, ...]) -> tuple[CodeFamily, tuple[Condition, ...]]:
        """A type or a rank is tested, among the codes of its size."""
        shapes = [condition for condition in conditions if condition.name in ("type", "dimension")]
        plain = [condition.as_size(self._ring) if condition in shapes else condition for condition in conditions]
        stated = {condition.requirement(self._ring): condition for condition in plain}
        family = MixedFamily(self._moduli, tuple(stated))
        return family, (*shapes, *(stated[requirement] for requirement in family._selection.remaining))

    def _are_generators(self, forms: Forms) -> Array:
        """
        Which rows of each form generate its code.

        The leading coefficients of one degree hold σ of those of the degree before. If σ is bijective and they are
        no more, their rows are not needed.
        """
        space, ring = self._moduli.space, self._ring
        assert space.floor is not None
        leads, lowest = leads_of(forms, space.modulus), leads_of(space.floor, space.modulus)
        is_new = np.ones((len(forms), space.length), dtype=bool)
        if finite_parts(self._moduli.acting._arithmetic)[1].inverse is not None:
            sizes = space.exponents(leads.reshape(len(forms), space.length, ring.rank))
            is_new[:, 1:] = (sizes[:, 1:] != sizes[:, :-1]).any(axis=2)
            is_new[:, [columns.start for _, columns in self._ambient.placed]] = True
        return np.repeat(is_new, ring.rank, axis=1) & (leads != lowest)

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        space, found = self._moduli.space, dict[tuple[int, int], list[Any]]()
        generators = self._numbering.at(indices).reshape(len(indices), -1, space.width) if len(indices) else indices
        for batch in space.batches(len(indices)):
            forms = space.forms(generators[batch]).astype(self._ring.dtype)
            are_kept = self._are_generators(forms)
            keys = np.column_stack([space.size_exponents(forms), are_kept.sum(axis=1)])
            for key in np.unique(keys, axis=0):
                places, count = np.flatnonzero((keys == key).all(axis=1)), int(key[-1])
                rows = forms[places][are_kept[places]].reshape(len(places), count, space.width)
                numbers = self._ring.indices(space.words(rows))
                found.setdefault((space.size(key[:-1]), count), []).append((batch.start + places, numbers))
        stored = Space(self._ambient, self._moduli)
        columns = {key: [*map(np.concatenate, zip(*parts, strict=True))] for key, parts in found.items()}
        return [MemberArray(MixedSkewKind.of_space(stored, *key), own[0], own[1]) for key, own in columns.items()]

    def _key_(self) -> Hashable:
        return self._moduli, self._requirements

    def _description_(self) -> dict[str, Any]:
        return {"family": "mixed"}

    @portable
    def __reduce__(self) -> Reduction:
        return mixed_skew_codes, (self._moduli.described(),)

    def _repr_(self) -> str:
        return f"Mixed codes in {space_text(self._ambient)} with the moduli {self._moduli.text()}"

    def __contains__(self, code: object) -> bool:
        """Whether it has the words of a left submodule."""
        if not isinstance(code, MixedCode) or code._ambient.layout != self._ambient.layout:
            return False
        rows = self._ambient.adopted(code._ambient, code._span.echelon)
        span: Span = self._moduli.span_of(rows)
        return span.size == code._span.size


def mixed_skew_codes(moduli: Iterable[ModulusLike]) -> CodeFamily:
    r"""
    Return the family of all the :class:`MixedSkewCode` with these moduli, the zero code included.

    It is counted and indexed without being listed, and takes the conditions of every :class:`CodeFamily`. There a dual
    is that of :meth:`MixedCode.dual_code`, and a code is reversed block by block.

    ALGORITHM:

    That of :func:`skew_codes`, on the words over the largest ring whose images lie in the code.

    EXAMPLES::

        sage: from sage_skewcodes import mixed_skew_codes, search_codes
        sage: x, y = polygen(GF(2)), polygen(Zmod(4))
        sage: family = mixed_skew_codes([x^4 - 1, y^4 - 1])
        sage: family.cardinality(), family.self_dual().cardinality()
        (523, 3)
        sage: search_codes(family.of_size(2^4), metric="lee").best_rows()[0].minimum_distance()
        6
    """
    return MixedFamily(MixedModuli.read(moduli))
