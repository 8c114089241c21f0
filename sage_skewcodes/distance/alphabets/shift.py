"""
Maps that move the coordinates of a word and apply an additive map to each, such as multiplication by X.

A code offers one as a symmetry. It is used only if it is found to preserve the weight and the code.

REFERENCES:

- ``docs/algorithms/distance.md``, "Symmetry"
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..._support.types import Array, ElementArray, IndexArray, IntegerMatrix, MatrixArray, Positions
from ...rings.model.finite import FiniteRingModel
from ...rings.model.json_data import natural

_HIGHEST_POWER = 12  # Speed only: of those that are tried


def orbit_labels(permutations: Iterable[Positions], size: int) -> Positions:
    """For the group that the permutations generate: the least member of each one's orbit."""
    least, before, permutations = np.arange(size), None, list(permutations)
    while before is None or not np.array_equal(least, before):
        before = least
        for power in permutations:
            for _ in range(size.bit_length()):
                least, power = np.minimum(least, least[power]), power[power]
    return least


@dataclass(frozen=True, eq=False)
class Shift:
    """Entry j of the image of a word is its entry ``sources[j]`` under the matrix ``maps[kinds[j]]``."""

    ring: FiniteRingModel
    sources: Positions
    kinds: Positions
    maps: Array  # additive maps of the ring: (count, rank, rank)

    @classmethod
    def skew(cls, ring: FiniteRingModel, sigma: IntegerMatrix, blocks: Sequence[tuple[int, ElementArray]]) -> Shift:
        """Multiplication by X modulo Xⁿ − a on consecutive blocks, each given as (n, a). σ is a matrix."""
        sources: list[int] = []
        kinds, maps = [], [sigma]
        for length, constant in blocks:
            sources += np.roll(len(sources) + np.arange(length), 1).tolist()
            kinds += [len(maps)] + [0] * (length - 1)
            maps.append(ring.mul(sigma, constant))
        used, renumbered = np.unique(kinds, return_inverse=True)
        return cls(ring, np.array(sources), renumbered, np.array(maps)[used])

    @staticmethod
    @lru_cache(maxsize=32)
    def cyclic(ring: FiniteRingModel, length: int) -> Shift:
        return Shift(ring, np.roll(np.arange(length), 1), np.zeros(length, dtype=np.int64), ring.basis[None])

    def __call__(self, words: MatrixArray) -> MatrixArray:
        moved = words[..., self.sources, :]
        for columns, matrix in self._twisted_columns:
            moved[..., columns, :] = self.ring.apply(moved[..., columns, :], matrix)
        return moved

    @cached_property
    def _twisted_columns(self) -> list[tuple[Array, IntegerMatrix]]:
        """Each map other than the identity, with a mask of the columns to which it applies."""
        twists = [(self.kinds == kind, matrix) for kind, matrix in enumerate(self.maps)]
        return [twist for twist in twists if not np.array_equal(twist[1], self.ring.basis)]

    @cached_property
    def tables(self) -> IndexArray:
        """Each map on the indices of the elements, for a ring whose indices have 16 bits."""
        ring = self.ring
        return np.array([ring.indices(ring.apply(ring.elements, matrix)) for matrix in self.maps], dtype=np.uint16)

    def after(self, other: Shift) -> Shift:
        """The composite that applies ``other`` first."""
        pairs = other.kinds[self.sources] * len(self.maps) + self.kinds
        used, kinds = np.unique(pairs, return_inverse=True)
        firsts, seconds = np.divmod(used, len(self.maps))
        maps = [self.ring.apply(other.maps[i], self.maps[j]) for i, j in zip(firsts, seconds, strict=True)]
        return Shift(self.ring, other.sources[self.sources], kinds, np.array(maps))

    def powers(self) -> Iterator[Shift]:
        """The first few, if it permutes the coordinates."""
        power = self
        for _ in range(0 if self.orbits is None else _HIGHEST_POWER):
            yield power
            power = self.after(power)

    def lengthened(self, columns: int) -> Shift:
        """With so many more columns, which stay in place and get the commonest map."""
        sources = np.concatenate([self.sources, len(self.sources) + np.arange(columns)])
        kinds = np.concatenate([self.kinds, np.full(columns, np.bincount(self.kinds).argmax())])
        return Shift(self.ring, sources, kinds, self.maps)

    def to_json(self) -> dict[str, Any]:
        return {"sources": self.sources.tolist(), "kinds": self.kinds.tolist(), "maps": self.maps.tolist()}

    @classmethod
    def from_json(cls, ring: FiniteRingModel, data: dict[str, Any]) -> Shift:
        maps = np.array(data["maps"], dtype=ring.dtype).reshape(-1, ring.rank, ring.rank)
        kinds = np.array([natural(kind, len(maps)) for kind in data["kinds"]])
        return cls(ring, np.array([natural(source, len(kinds)) for source in data["sources"]]), kinds, maps)

    @cached_property
    def orbits(self) -> list[int] | None:
        """For each coordinate the least one of its cycle, or ``None`` if they are not permuted."""
        sources = self.sources.tolist()
        if sorted(sources) != list(range(len(sources))):
            return None
        labels = [-1] * len(sources)
        for start in range(len(sources)):
            column = start
            while labels[column] < 0:
                labels[column], column = start, sources[column]
        return labels
