"""
The maps that a code offers as its symmetries, and what becomes of them under extension and Gray maps.

An offer can be wrong. A map is used only if it is found to preserve the weight and the code.

REFERENCES:

- ``docs/algorithms/distance.md``, "Symmetry" and "Cases"
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._support.types import Array, IntegerMatrix
from ...linalg import AdditiveMap
from ...metrics.gray import GrayWeight
from ...rings.model.finite import FiniteRingModel
from .shift import Shift, orbit_labels

Group = tuple[Shift, ...]
"""Generators, which all act on one number of columns."""

_LONGEST_WITH_PAIRS = 2**10  # Speed only
_LARGEST_TABLE = 2**12  # Speed only: of a Gray map that is not additive, to carry a shift through it


def orbits_of(group: Sequence[Shift]) -> list[int]:
    """For each column the least one of its orbit."""
    if len(group) == 1 and group[0].orbits is not None:
        return group[0].orbits
    return orbit_labels([shift.sources for shift in group], len(group[0].sources)).tolist()


def is_transitive_on_pairs(group: Sequence[Shift]) -> bool:
    """On the unordered pairs of columns. ``False`` if in doubt."""
    length = len(group[0].sources) if len(group) > 1 else 0
    if not 1 < length <= _LONGEST_WITH_PAIRS or any(orbits_of(group)):
        return False
    is_reached, pairs = np.zeros(length * length, dtype=bool), np.array([1])
    while len(pairs):
        is_reached[pairs] = True
        ends = np.concatenate([shift.sources[np.stack(np.divmod(pairs, length))] for shift in group], axis=1)
        pairs = np.unique(ends.min(axis=0) * length + ends.max(axis=0))
        pairs = pairs[~is_reached[pairs]]
    return bool(is_reached.sum() == length * (length - 1) // 2)


def _block_map(weight: GrayWeight, matrix: IntegerMatrix) -> tuple[list[int], list[IntegerMatrix]] | None:
    """A symbol's map on the entries of its image, if each comes from one entry: those, and the maps on them."""
    ring, target = weight.ring, weight.target_weight.ring
    points = ring.basis if weight.is_additive else ring.elements
    before, after = (weight.images(x).swapaxes(0, 1) for x in (points, ring.apply(points, matrix)))
    sources, maps = list[int](), []
    for wanted in after:
        for source in (source for source in range(weight.width) if source not in sources):
            found = AdditiveMap(target.moduli, wanted, target.moduli, before[source]).solve(target.basis)
            if found is not None and target.equal(target.apply(before[source], found), wanted):
                sources.append(source)
                maps.append(found)
                break
        else:
            return None
    return sources, maps


def _on_image(shift: Shift, weight: GrayWeight) -> Iterator[Shift]:
    """The powers of a shift that move the entries of the image one by one."""
    for power in shift.powers():
        blocks = [block for matrix in power.maps if (block := _block_map(weight, matrix))]
        if len(blocks) == len(power.maps):
            width, places = weight.width, np.array([sources for sources, _ in blocks])
            sources = width * power.sources[:, None] + places[power.kinds]
            kinds = width * power.kinds[:, None] + np.arange(width)
            maps = np.array([matrix for _, own in blocks for matrix in own])
            yield Shift(weight.target_weight.ring, sources.ravel(), kinds.ravel(), maps)


@dataclass(frozen=True, eq=False)
class Symmetries:
    """``whole`` acts on words. Each of ``heads`` acts on their first columns, and may keep the code cut to those."""

    whole: Group = ()
    heads: tuple[Group, ...] = ()

    @classmethod
    def of(cls, offered: Shift | Symmetries | None) -> Symmetries:
        return offered if isinstance(offered, Symmetries) else cls(() if offered is None else (offered,))

    def lengthened(self, columns: int) -> Symmetries:
        """For a code with so many more columns, which are additive functions of the others."""
        return Symmetries(tuple(shift.lengthened(columns) for shift in self.whole), (self.whole, *self.heads))

    def on_image(self, weight: GrayWeight) -> Symmetries:
        """For the image under a Gray map, if that is linear."""
        if not weight.is_additive and weight.ring.size > _LARGEST_TABLE:
            return Symmetries()

        def carried(group: Group) -> Group:
            return tuple(image for shift in group if (image := next(_on_image(shift, weight), None)))

        return Symmetries(carried(self.whole), tuple(map(carried, self.heads)))

    def to_json(self) -> list[list[dict[str, Any]]]:
        return [[shift.to_json() for shift in group] for group in (self.whole, *self.heads)]

    @classmethod
    def from_json(cls, ring: FiniteRingModel, data: list[list[dict[str, Array]]]) -> Symmetries:
        whole, *heads = (tuple(Shift.from_json(ring, shift) for shift in group) for group in data)
        return cls(whole, tuple(heads))
