"""Numbered sets of rows, and the ways to build one from others. Every family is a tree of these."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from math import prod
from threading import Lock
from time import monotonic
from typing import NamedTuple

import numpy as np
from sage.misc.prandom import randrange

from ..._support.deadlines import check_deadline
from ..._support.errors import TooMuchWork
from ..._support.limits import refusal, work_limits
from ..._support.progress import Progress
from ..._support.types import Array, IndexArray, Positions
from .rows import MACHINE_LIMIT, index_range, integers

_MIN_REJECTED = 2**14  # a larger set is sampled by rejection, if one of _REJECTIONS trials succeeds
_REJECTIONS = 300
_MAX_KEPT = 256  # the rows of a set of at most this size are kept
_MAX_TALLIED = 2**16  # labels that spread wider are sorted
_appending = Lock()


class IndexedSet(ABC):
    """A finite set of polynomials or words of one length, numbered from 0. Each is a row of element indices."""

    has_closed_count = True  # whether it is counted without being listed

    @cached_property
    @abstractmethod
    def count(self) -> int: ...

    @abstractmethod
    def at(self, indices: Positions) -> IndexArray:
        """The rows with these indices, which are at least one, all below a value that ``count_up_to`` has returned."""

    def count_up_to(self, wanted: int) -> int:
        """The least of ``wanted`` and the count, found with no more listing than that takes."""
        return min(wanted, self.count)

    def sample(self) -> IndexArray | None:
        """A uniform row, in an array of one row. ``None`` if there is none."""
        return self.at(integers([randrange(self.count)], self.count)) if self.count else None


class Listed(IndexedSet):
    """The rows of an array."""

    def __init__(self, rows: IndexArray) -> None:
        self._rows = rows

    @cached_property
    def count(self) -> int:
        return len(self._rows)

    def at(self, indices: Positions) -> IndexArray:
        return self._rows[indices.astype(np.int64)]


EMPTY = Listed(np.zeros((0, 0), dtype=np.uint8))


class Mapped(IndexedSet):
    """The images of another set under an injective map, which ``build`` makes when it is first needed."""

    def __init__(self, parent: IndexedSet, build: Callable[[], Callable[[IndexArray], IndexArray]]) -> None:
        self._parent, self._build, self.has_closed_count = parent, build, parent.has_closed_count

    @cached_property
    def _function(self) -> Callable[[IndexArray], IndexArray]:
        return self._build()

    @cached_property
    def count(self) -> int:
        return self._parent.count

    def at(self, indices: Positions) -> IndexArray:
        return self._function(self._parent.at(indices))

    def count_up_to(self, wanted: int) -> int:
        return self._parent.count_up_to(wanted)

    def sample(self) -> IndexArray | None:
        row = self._parent.sample()
        return None if row is None else self._function(row)


def at_repeated(members: IndexedSet, indices: Positions) -> IndexArray:
    """``members.at``, for indices that repeat: each row is made once."""
    distinct, positions = np.unique(integers(indices, members.count), return_inverse=True)
    return members.at(distinct)[positions]


class Product(IndexedSet):
    """One row of each factor, combined. The last factor runs fastest."""

    def __init__(self, factors: Sequence[IndexedSet], combine: Callable[[list[IndexArray]], IndexArray]) -> None:
        self._factors, self._combine = factors, combine
        self.has_closed_count = all(factor.has_closed_count for factor in factors)

    @cached_property
    def count(self) -> int:
        if any(factor.has_closed_count and not factor.count for factor in self._factors):
            return 0
        return prod(factor.count for factor in self._factors)

    def at(self, indices: Positions) -> IndexArray:
        rest, rows = integers(indices, self.count), []
        for factor in reversed(self._factors):
            rows.append(at_repeated(factor, rest % factor.count))
            rest = rest // factor.count
        return self._combine(rows[::-1])

    def sample(self) -> IndexArray | None:
        rows = [row for factor in self._factors if (row := factor.sample()) is not None]
        return self._combine(rows) if len(rows) == len(self._factors) else None


def groups(labels: Array) -> Iterator[tuple[int, Positions | slice]]:
    """Each distinct label, with the positions that carry it."""
    least, greatest = int(labels.min()), int(labels.max())
    if least == greatest:
        yield least, slice(None)
        return
    is_narrow = greatest - least < _MAX_TALLIED
    for offset in (np.flatnonzero(np.bincount(labels - least)) if is_narrow else np.unique(labels - least)).tolist():
        yield least + offset, np.flatnonzero(labels == least + offset)


def gathered(count: int, parts: Sequence[tuple[Positions | slice, Array]]) -> Array:
    """``count`` rows, from parts that each fill some places. Shorter rows end in zeros."""
    found = np.zeros((count, max(rows.shape[1] for _, rows in parts)), dtype=parts[0][1].dtype)
    for places, rows in parts:
        found[places, : rows.shape[1]] = rows
    return found


class Chain(IndexedSet):
    """The rows of some sets, one set after the other."""

    def __init__(self, parts: Sequence[IndexedSet], has_closed_count: bool) -> None:
        self._parts, self.has_closed_count = parts, has_closed_count
        self._starts = [0]  # of the parts, as far as those before are counted

    @cached_property
    def count(self) -> int:
        self._starts = list(accumulate((part.count for part in self._parts), initial=0))
        return self._starts[-1]

    def count_up_to(self, wanted: int) -> int:
        starts = self._starts
        while starts[-1] < wanted and len(starts) <= len(self._parts):
            reached = starts[-1] + self._parts[len(starts) - 1].count_up_to(wanted - starts[-1])
            if reached == wanted:
                return wanted
            self._starts = starts = [*starts, reached]
        return min(wanted, starts[-1])

    def at(self, indices: Positions) -> IndexArray:
        end = self.count_up_to(int(indices.max()) + 1)
        starts = integers([start for start in self._starts if start < end], end)
        indices = integers(indices, end)
        parts = groups(np.searchsorted(starts, indices, side="right") - 1)
        return gathered(len(indices), [(at, self._parts[i].at(indices[at] - starts[i])) for i, at in parts])


class _Batch(NamedTuple):
    """What was found above some consecutive rows of the parent."""

    first: int  # the parent's index at the start of the batch
    scanned: int  # the parent's index after the batch
    start: int  # the index, here, at the start of the batch
    stop: int  # the index, here, after the batch
    positions: Positions  # counted from ``first``, of the parent's rows that have any row above them
    dimensions: Array  # their d


class Fibred(IndexedSet):
    """
    A set that maps to ``parent``, with fibres that are empty or have ``prime``ᵈ rows. Counting takes a pass through
    the parent, at ``cost`` operations for each row. ``what`` names that pass in a refusal.

    That pass is made on demand, in batches, and an interrupt loses only the current one.
    """

    has_closed_count = False
    _title, _operations = "Finding divisors", "divisor_operations"  # the bar's title, and the limit that applies
    _advice = "ask for a degree nearer to 0 or to that of f, or for a shorter length"

    def __init__(self, parent: IndexedSet, what: str, cost: int, prime: int = 1, remembers_all: bool = True) -> None:
        self._parent, self._what, self._prime = parent, what, prime
        self._cost, self._remembers_all = max(1, cost), remembers_all
        self._batches: list[_Batch] = []
        self._size, self._is_complete = 64, False

    @abstractmethod
    def _dimensions(self, first: int, stop: int) -> Array:
        """For each of these rows of the parent, d, or −1 if no row lies above it."""

    def _above(self, rows: IndexArray, owners: Positions, offsets: Positions, width: int) -> IndexArray:
        """Row i is number ``offsets[i]`` in the fibre of ``rows[owners[i]]``. No d exceeds ``width``."""
        return rows[owners]

    def require_feasible(self) -> None:
        """Refuses a whole pass through the parent, if that is too much work."""
        if self._parent.count > self._limit:
            raise self._refusal(self._parent.count)

    @property
    def _limit(self) -> int:
        """The most rows of the parent that a pass may go through."""
        affordable = int(getattr(work_limits, self._operations)) // self._cost
        return min(affordable, work_limits.divisor_candidates) if self._remembers_all else affordable

    def _refusal(self, candidates: int, about: str = "") -> TooMuchWork:
        operations = candidates * self._cost
        is_slow = operations > getattr(work_limits, self._operations)
        return refusal(
            self._operations if is_slow else "divisor_candidates",
            operations if is_slow else candidates,
            f"{self._what} takes a pass through {about}{candidates:,} candidates, and the limit at this size is "
            f"{self._limit:,}",
            self._advice,
        )

    @property
    def _done(self) -> tuple[int, int]:
        """The number of the parent's rows passed so far, and that of the rows above them."""
        return (self._batches[-1].scanned, self._batches[-1].stop) if self._batches else (0, 0)

    def _fibre_sizes(self, dimensions: Array) -> Array:
        largest = int(dimensions.max(initial=0))
        return integers([self._prime**d for d in range(largest + 1)], len(dimensions) * self._prime**largest)[
            dimensions
        ]

    def _scan(self) -> None:
        """Takes the pass one batch further. The size of a batch follows the clock, and affects no index."""
        (first, start), began = self._done, monotonic()
        stop = self._parent.count_up_to(first + self._size)
        if stop == first:
            self._is_complete = True
            return
        if first >= self._limit:
            self.require_feasible()
        dimensions = self._dimensions(first, stop)
        positions = np.flatnonzero(dimensions >= 0)
        found = dimensions[positions].astype(np.min_scalar_type(max(0, dimensions.max())))
        total = int(self._fibre_sizes(found).sum())
        batch = _Batch(first, stop, start, start + total, positions.astype(np.uint32), found)
        with _appending:  # families share their sets, so another thread may have done this batch
            if self._done[0] == first:
                self._batches.append(batch)
        if monotonic() - began < 0.05 and len(positions) < 2**13 and self._size < 2**20:
            self._size *= 4

    def _scan_until(self, wanted: float) -> int:
        """Goes on until ``wanted`` rows are found or the pass ends, and returns the number found."""
        if not self._is_complete and self._done[1] < wanted:
            total = self._parent.count if self._parent.has_closed_count or wanted == np.inf else None
            with Progress(self._title, total if total is None or total < MACHINE_LIMIT else None) as bar:
                while not self._is_complete and self._done[1] < wanted:
                    check_deadline()
                    self._scan()
                    bar.update(self._done[0])
        return self._done[1]

    @cached_property
    def count(self) -> int:
        self.require_feasible()
        return self._scan_until(np.inf)

    def count_up_to(self, wanted: int) -> int:
        if wanted > self._limit and self._prime == 1:
            self.require_feasible()
        return min(wanted, self._scan_until(wanted))

    @cached_property
    def _table(self) -> IndexArray:
        return self._rows(np.arange(self._done[1]))

    def at(self, indices: Positions) -> IndexArray:
        if self._is_complete and self._done[1] <= _MAX_KEPT:  # or a long chain of these would redo each link
            return self._table[indices.astype(np.int64)]
        return self._rows(indices)

    def _rows(self, indices: Positions) -> IndexArray:
        batches = self._batches
        low, high = (bisect_right(batches, int(i), key=lambda s: s.stop) for i in (indices.min(), indices.max()))
        bound = max(batches[high].stop, batches[high].scanned)
        indices = integers(indices, bound)
        parents, offsets, width = np.zeros_like(indices), np.zeros_like(indices), 0
        stops = integers([batch.stop for batch in batches[low : high + 1]], bound)
        for label, chosen in groups(np.searchsorted(stops, indices, side="right")):
            batch = batches[low + label]
            sizes = integers(self._fibre_sizes(batch.dimensions), bound)
            starts = np.cumsum(sizes) - sizes + batch.start
            which = np.searchsorted(starts, indices[chosen], side="right") - 1
            parents[chosen] = batch.positions[which].astype(np.int64) + batch.first
            offsets[chosen] = indices[chosen] - starts[which]
            width = max(width, int(batch.dimensions[which].max()))
        distinct, owners = np.unique(parents.astype(np.int64), return_inverse=True)
        return self._above(self._parent.at(distinct), owners, offsets, width)


class Filtered(Fibred):
    """The rows of ``parent`` that pass a test."""

    def __init__(self, parent: IndexedSet, test: Callable[[IndexArray], Array], what: str, cost: int) -> None:
        super().__init__(parent, what, cost)
        self._test = test

    def _dimensions(self, first: int, stop: int) -> Array:
        return self._test(self._parent.at(index_range(first, stop))).astype(np.int8) - 1

    def sample(self) -> IndexArray | None:
        if self._parent.has_closed_count and self._parent.count > _MIN_REJECTED:
            for _ in range(_REJECTIONS):
                if (row := self._parent.sample()) is not None and self._test(row)[0]:
                    return row
        return super().sample()
