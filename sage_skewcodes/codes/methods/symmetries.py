"""The symmetries that a code offers to the search for its distance, and those that a user gives."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np

from ..._support.arguments import shown
from ...distance import Shift, Symmetries, is_transitive_on_pairs, keeps_weights, orbits_of
from ...metrics.weights import Weight
from ...rings.model.sage_arrays import is_sequence, listed
from ..block_isometries import BlockIsometry
from ..isometries import AutomorphismGroup, Isometry
from ..word_code import WordCode
from .columns import PermutationLike, column_order

SymmetryLike: TypeAlias = AutomorphismGroup | Isometry | PermutationLike | Iterable[Isometry | PermutationLike]
"""A group of maps that keep a code, or generators of one."""


def _generators(symmetry: Any) -> list[Any]:
    if hasattr(symmetry, "gens"):
        return list(symmetry.gens())
    if callable(symmetry):
        return [symmetry]
    if not is_sequence(symmetry):
        raise TypeError(f"symmetry must be a group, or a list of isometries or permutations, not {shown(symmetry)}")
    members = listed(symmetry, "symmetry")
    return members if all(callable(member) or is_sequence(member) for member in members) else [members]


def _reach(group: Sequence[Shift]) -> tuple[list[int], bool]:
    """All that the search uses of a group."""
    return orbits_of(group), is_transitive_on_pairs(group)


class SymmetryMethods(WordCode):
    """A subclass may supply ``_shift``. The engine checks each offer before it relies on it."""

    def _shift(self) -> Shift | None:
        """A map that may preserve the code, by default the cyclic shift."""
        return Shift.cyclic(self._span.finite_ring, self._span.length)

    def _offered_symmetries(self) -> Symmetries:
        head, length = self._head, self._span.length
        if isinstance(head, SymmetryMethods):
            return head._offered_symmetries().lengthened(length - head._span.length)
        offered = Symmetries.of(self._shift())
        if type(self)._shift is SymmetryMethods._shift and length > 2:  # it may be an extended cyclic code
            return Symmetries(offered.whole, ((Shift.cyclic(self._span.finite_ring, length - 1),),))
        return offered

    def _as_shift(self, given: Any) -> Shift:
        ring, length = self._span.finite_ring, self._span.length
        if isinstance(given, BlockIsometry):
            return given._as_shift(self._span.ambient)
        if not isinstance(given, Isometry):
            try:
                sources = np.array(column_order(given, length))
            except (TypeError, ValueError):
                raise ValueError(
                    f"symmetry must consist of isometries, or of permutations of the {length} positions, and it has "
                    f"{shown(given)}"
                ) from None
            return Shift(ring, sources, np.zeros(length, dtype=np.int64), ring.basis[None])
        monomial = given._monomial
        if (monomial.ring.upright, len(monomial.sources)) != (ring.upright, length):
            raise ValueError(f"symmetry must act on words of length {length} over {ring.parent}, unlike {shown(given)}")
        firsts: dict[object, int] = {}
        columns = [firsts.setdefault(ring.key(unit), column) for column, unit in enumerate(monomial.units)]
        used, kinds = np.unique(columns, return_inverse=True)
        maps = [monomial.ring.mul(monomial.twist.matrix, unit) for unit in monomial.units[used]]
        return Shift(ring, monomial.sources, kinds, np.array(maps))

    def _is_kept_by(self, shift: Shift) -> bool:
        return shift.orbits is not None and self._span.contains(shift(self._span.additive_generators))

    def _with_symmetry(self, symmetry: SymmetryLike, weight: Weight, known: Symmetries) -> Symmetries | None:
        """``known`` and a user's maps, which are verified, or ``None`` if those add nothing."""
        shifts = []
        for given in _generators(symmetry):
            shifts.append(shift := self._as_shift(given))
            if not self._is_kept_by(shift):
                raise ValueError(f"symmetry must map the code onto itself, and {shown(given)} does not")
            if not keeps_weights(shift, weight):
                raise ValueError(
                    f"symmetry must keep the weights, and {shown(given)} is not found to: pass this metric to "
                    "automorphism_group too"
                )
        own = tuple(shift for shift in known.whole if self._is_kept_by(shift) and keeps_weights(shift, weight))
        if not shifts or (len(own) == len(known.whole) > 0 and _reach(own) == _reach([*own, *shifts])):
            return None
        return Symmetries((*own, *shifts), known.heads)
