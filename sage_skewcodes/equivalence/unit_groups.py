"""The components of a ring, and groups of its units that act on some of them."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.limits import require_within
from .._support.pari_guard import require_main_thread
from .._support.types import IndexArray, MatrixArray, Positions, WordArray
from ..linalg import require_room
from ..rings.model.finite import FiniteRingModel
from ..rings.projection import Projection
from ..rings.structure import as_sage_field, structure_of
from ..rings.units import units_of
from ..spans.span import Span
from .indexed import indexed
from .labeller import orbits

_CANDIDATES = 8  # for each generator of a group, since each one more makes the graph larger
_LARGEST_SEARCHED_FIELD = 2**12


@kept_on_owner
def parts_of(ring: FiniteRingModel) -> list[Projection]:
    """The maps onto the components, on the side of ``ring``. A component that is a field is one of Sage's."""
    structure = structure_of(ring.upright)
    if len(structure.central_idempotents) > 1:
        return [replace(p, target=p.target.opposite) if ring.is_opposite else p for p in structure.components]
    return [as_sage_field(ring) if structure.is_field else Projection(ring, ring, ring.basis, ring.basis)]


def component_spans(span: Span) -> list[Span]:
    rows, parts = span.generators, parts_of(span.finite_ring)
    return [Span(onto.target, onto(rows) if len(rows) else onto.target.zeros(0, span.length)) for onto in parts]


def as_units(ring: FiniteRingModel, part: int, units: IndexArray) -> WordArray:
    """Units of one component, as units of the ring that are 1 on the others."""
    onto = parts_of(ring)[part]
    return ring.add(ring.one, onto.lift(onto.target.sub(onto.target.at(units), onto.target.one)))


@kept_on_owner
def all_units(ring: FiniteRingModel) -> IndexArray:
    """Of a ring that does not split, in ascending order."""
    count = units_of(ring.upright).count
    instead = 'use a smaller ring, or equivalence="permutational"'
    require_within("listed_elements", count, f"this lists the units of {ring.parent}, which are", instead)
    if not structure_of(ring.upright).is_local:
        return np.sort(units_of(ring.upright).indices(np.arange(count)))
    numbers = np.arange(ring.size)
    return numbers[~structure_of(ring.upright).radical.members(ring.at(numbers))]


class UnitGroup:
    """
    A group of units that are 1 outside the components ``parts``.

    ``given`` has their indices in ascending order. Without it they are all the units of one component, which are listed
    only on demand.
    """

    def __init__(self, ring: FiniteRingModel, parts: tuple[int, ...], given: IndexArray | None = None) -> None:
        self.ring, self.parts, self._given = ring, parts, given
        self._first = parts_of(ring)[parts[0]].target
        self.count = units_of(self._first.upright).count if given is None else len(given)
        self.is_whole_field = len(parts) == 1 and self.count == self._first.size - 1

    @cached_property
    def opposite(self) -> UnitGroup:
        return self if self.ring.is_commutative else UnitGroup(self.ring.opposite, self.parts, self._given)

    @cached_property
    def indices(self) -> IndexArray:
        if self._given is not None:
            return self._given
        return np.sort(self.ring.indices(as_units(self.ring, self.parts[0], all_units(self._first))))

    @cached_property
    def elements(self) -> WordArray:
        return self.ring.at(self.indices)

    @cached_property
    def place_of_one(self) -> int:
        return int(np.searchsorted(self.indices, indexed(self.ring).one)[0])

    @kept_on_owner
    def on_part(self, part: int) -> IndexArray:
        """The elements in one of their components."""
        onto = parts_of(self.ring)[part]
        return onto.target.indices(onto(self.elements))

    def step(self, unit: IndexArray) -> Positions:
        """The place of ``unit``·u for each element u."""
        return np.searchsorted(self.indices, indexed(self.ring).times(unit, self.indices))

    @cached_property
    def generators(self) -> WordArray:
        if self.is_whole_field and self.count > _LARGEST_SEARCHED_FIELD:
            require_main_thread("finding a primitive element")
            root = self._first.encode(self._first.parent.multiplicative_generator())  # type: ignore[attr-defined]
            return as_units(self.ring, self.parts[0], self._first.indices(root[None]))
        chosen: list[Positions] = []
        reached = np.arange(len(self.indices)) == self.place_of_one
        while not reached.all():
            outside = self.indices[~reached]
            steps = [self.step(unit) for unit in outside[:: -(-len(outside) // _CANDIDATES), None]]
            cosets = [orbits(self.count, [*chosen, step]) for step in steps]
            best = int(np.argmin([labels.max() for labels in cosets]))
            chosen.append(steps[best])
            reached = cosets[best] == cosets[best][self.place_of_one]
        return self.elements[[step[self.place_of_one] for step in chosen]]

    @cached_property
    def steps(self) -> list[Positions]:
        """For each generator g, the place of g·u for each element u."""
        return [self.step(unit) for unit in self.ring.indices(self.generators)[:, None]]

    def _least(self, rows: MatrixArray) -> np.ndarray:
        """For each column and each element, whether that makes the column as small as it can be."""
        require_room(rows.shape[1] * self.count, "comparing the columns of this code")
        best = np.ones((rows.shape[1], self.count), dtype=bool)
        for part in self.parts:
            onto = parts_of(self.ring)[part]
            for row in onto.target.indices(onto(rows)):
                columns = np.flatnonzero((row != 0) & (best.sum(axis=1) > 1))
                if len(columns):
                    products = indexed(onto.target).times(row[columns, None], self.on_part(part))
                    products = np.where(best[columns], products, products.max() + 1)
                    best[columns] = products == products.min(axis=1, keepdims=True)
        return best

    def normalising(self, rows: MatrixArray) -> WordArray:
        """An element for each column. Columns that differ by an element are equal once they are multiplied by it."""
        if self.count == 1:
            return np.tile(self.ring.one, (rows.shape[1], 1))
        if not self.is_whole_field:
            return self.elements[self._least(rows).argmax(axis=1)]
        field = indexed(self._first)
        entries = self._first.indices(parts_of(self.ring)[self.parts[0]](rows))
        firsts = entries[(entries != 0).argmax(axis=0), np.arange(rows.shape[1])]
        return as_units(self.ring, self.parts[0], field.inverse(np.where(firsts != 0, firsts, field.one)))

    def stabiliser(self, column: WordArray) -> UnitGroup:
        """The elements that keep each entry."""
        if self.is_whole_field:
            is_zero = not parts_of(self.ring)[self.parts[0]](column).any()
            return self if is_zero else UnitGroup(self.ring, self.parts, indexed(self.ring).one)
        entries = self.ring.indices(column)[:, None]
        keeps = (indexed(self.ring).times(entries, self.indices) == entries).all(axis=0)
        return UnitGroup(self.ring, self.parts, self.indices[keeps])
