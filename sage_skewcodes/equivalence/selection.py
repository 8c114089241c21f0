"""Chooses few words that span as much as many do, by invariants alone."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

import numpy as np
from numpy.typing import NDArray

from .._support.types import Array, IndexArray, MatrixArray, Positions
from ..linalg import Subgroup
from ..rings.model.finite import FiniteRingModel
from ..spans.span import multiples

Hashes = NDArray[np.uint64]
_ROUNDS = 2
_WORDS_AT_ONCE, _COORDINATES_AT_ONCE = 64, 2**20


def mixed(values: Hashes) -> Hashes:
    """A bijection of the 64-bit integers that keeps no arithmetic relation. A collision only loses an invariant."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        values = (values ^ (values >> np.uint64(shift))) * np.uint64(factor)
    return values ^ (values >> np.uint64(31))


def distinct_rows(rows: Array) -> tuple[Positions, Positions]:
    """The first place of each distinct row, and for each row the number of its own."""
    whole = np.ascontiguousarray(rows).view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    return np.unique(whole, return_index=True, return_inverse=True)[1:]


def one_per_support(words: IndexArray) -> Positions:
    return distinct_rows(np.packbits(words != 0, axis=1))[0]


def refined_classes(patterns: NDArray[np.uint8], count: int) -> Positions:
    """
    For the last ``count`` rows, numbers that put rare kinds of rows first. Rows are told apart by the kinds of their
    columns, and columns by those of their rows. It does not matter how often a row comes.
    """
    firsts, numbers = distinct_rows(patterns)
    entries = mixed(np.arange(int(patterns.max()) + 1, dtype=np.uint64))[patterns[firsts]]
    rows = mixed(entries.sum(axis=1))
    for _ in range(_ROUNDS):
        rows = mixed(rows + entries @ mixed(rows @ entries))
    _, kinds, sizes = np.unique(rows, return_inverse=True, return_counts=True)
    return (sizes[kinds] * len(sizes) + kinds)[numbers[-count:]]


class Cover:
    """The submodule that the sums of ``start`` and the words taken so far make. It ends at the size ``goal``."""

    def __init__(self, ring: FiniteRingModel, start: MatrixArray, goal: float = inf) -> None:
        self._ring, self._goal, self._width = ring, goal, start.shape[1] * ring.rank
        self._group = Subgroup(ring.moduli * start.shape[1], start.reshape(-1, self._width))

    @property
    def is_complete(self) -> bool:
        return self._group.size == self._goal

    def lacks(self, words: IndexArray) -> NDArray[np.bool_]:
        if not len(self._group.rows):
            return np.asarray((words != 0).any(axis=1))
        step = max(1, _COORDINATES_AT_ONCE // self._width)
        parts = (self._ring.at(words[start : start + step]) for start in range(0, len(words), step))
        return ~np.concatenate([self._group.members(part.reshape(-1, self._width)) for part in parts])

    def add(self, words: IndexArray) -> None:
        while len(words):
            some = self._ring.at(words[:: max(1, len(words) // _WORDS_AT_ONCE)])
            self._group = self._group.extended(multiples(self._ring, some).reshape(-1, self._width))
            if self.is_complete or len(some) == len(words):
                return
            words = words[self.lacks(words)]

    def classes(self, words: IndexArray, numbers: Array, together: int = 1) -> Iterator[Positions]:
        """
        The places of the words that it lacks, by ascending ``numbers``, for ``together`` classes at a time.

        The caller adds them before it asks for the next.
        """
        rest = np.arange(len(words))
        while len(rest) and not self.is_complete and len(rest := rest[self.lacks(words[rest])]):
            is_first = numbers[rest] <= np.unique(numbers[rest])[:together][-1]
            yield rest[is_first]
            rest = rest[~is_first]


def spanning_classes(ring: FiniteRingModel, words: IndexArray, numbers: Array) -> IndexArray:
    """Words with the same span, from the classes with the least ``numbers``."""
    cover, kept = Cover(ring, ring.zeros(0, words.shape[1])), [words[:0]]
    for places in cover.classes(words, numbers):
        cover.add(words[places])
        kept.append(words[places])
    return np.concatenate(kept)
