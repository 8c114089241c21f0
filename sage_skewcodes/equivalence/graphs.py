"""
The two graphs of a code, whose automorphisms are read as monomial maps.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "The graph" and "Large fields"
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import groupby

import numpy as np

from .._support.types import Array, IndexArray, Positions
from ..rings.model.finite import FiniteRingModel
from .cross_ratios import entry_hashes
from .indexed import IndexedRing, indexed, places_in
from .labeller import Graph, orbits, require_edges
from .monomial import Monomial, identity_map, inverses
from .unit_groups import UnitGroup
from .watch import Watch, require_time
from .words import WordSet

_AT_ONCE = 2**14
_SECONDS_PER_UNIT = 1e-4  # in a frame, for the searches that one answer takes


def _sheets(sets: list[WordSet]) -> Iterator[list[WordSet]]:
    """Those of one component and side together, in an invariant order."""

    def key(words: WordSet) -> tuple[int, bool]:
        return words.part, words.is_dual

    return (list(alike) for _, alike in groupby(sorted(sets, key=key), key))


def _entries(
    sheet: list[WordSet], words: Sequence[IndexArray], values: Sequence[Array]
) -> tuple[Positions, Positions, Array]:
    """For each nonzero entry of the words of a sheet: its word, its column and its value."""
    found, first = [], 0
    for own, entries, value in zip(sheet, words, values, strict=True):
        rows, columns = np.nonzero(entries)
        found.append((first + rows, own.columns[columns], value[rows, columns]))
        first += len(entries)
    rows, columns, value = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, value


class CodeGraph:
    """
    Its first vertices are the columns. Then come the ``frames``: for some groups of units, a vertex for each column and
    element. A subclass adds the words.
    """

    def __init__(self, ring: FiniteRingModel, colours: Positions, watch: Watch) -> None:
        self._ring, self._graph = ring, Graph(watch)
        self._columns = self._graph.add(colours)
        self._frames: dict[UnitGroup, Positions] = {}

    def _add_words(self, sheet: list[WordSet], rows: Positions, symbols: Positions) -> Positions:
        graph = self._graph
        graph.join((vertices := graph.add_alike(int(rows.max(initial=-1)) + 1))[rows], symbols)
        if sheet[0].is_dual:  # where it has no word, a dual is not the code
            columns = np.concatenate([words.columns for words in sheet])
            graph.join(graph.add_alike(len(columns)), columns)
        return vertices

    def _monomial(self, sources: Positions, places: list[Positions]) -> Monomial:
        """With, for each frame and each column of the source, the place of its multiplier."""
        ring = self._ring
        units = [group.elements[own[sources]] for group, own in zip(self._frames, places, strict=True)]
        return (
            Monomial(ring, sources, reduce(ring.mul, units), identity_map(ring))
            if units
            else Monomial.permutation(ring, sources)
        )

    @cached_property
    def canonical(self) -> Monomial:
        """It sorts the columns by their labels, and makes the first vertex of each frame that of 1."""
        labels = self._graph.labels()
        found = self._monomial(
            np.argsort(labels[self._columns]), [labels[frame].argmin(axis=1) for frame in self._frames.values()]
        )
        return Monomial(self._ring, found.sources, inverses(self._ring, found.units), found.twist)

    @cached_property
    def generators(self) -> list[Monomial]:
        frames, found = self._frames.items(), []
        for images in self._graph.automorphisms(len(self._columns) + sum(frame.size for _, frame in frames)):
            targets = images[self._columns]
            places = [images[frame[:, group.place_of_one]] - frame[targets, 0] for group, frame in frames]
            found.append(self._monomial(np.argsort(targets), places))
        return found

    @cached_property
    def order(self) -> int:
        return self._graph.order()


class SupportGraph(CodeGraph):
    """Over a product of fields. It sees each word up to scalars, by its support and its cross ratios."""

    def __init__(self, ring: FiniteRingModel, colours: Positions, sets: list[WordSet], watch: Watch) -> None:
        super().__init__(ring, colours, watch)
        for sheet in _sheets(sets):
            hashes = [entry_hashes(words.entries.shape, words.cross_ratios or []) for words in sheet]
            rows, columns, values = _entries(sheet, [words.entries for words in sheet], hashes)
            shades = np.unique(values, return_inverse=True)[1]
            pairs, places = np.unique(shades * len(colours) + columns, return_inverse=True)
            symbols = self._graph.add(pairs // len(colours))
            self._graph.join(symbols, pairs % len(colours))
            self._add_words(sheet, rows, symbols[places])


def _with_multiples(words: WordSet, units: IndexArray) -> tuple[IndexArray, Positions]:
    """
    Over a field, the multiples of the words: all, or if the ``units`` are few, those with most entries among them.

    Also the place of one multiple of each word.
    """
    ring, entries = indexed(words.ring), words.entries
    if not words.ring.chart.is_field or not len(entries):
        return entries, np.arange(len(entries))
    count, units = int(np.count_nonzero(entries)), np.unique(units)
    if 2 * len(units) >= words.ring.size:
        require_edges(count * (words.ring.size - 1))
        every = ring.times(np.arange(1, words.ring.size)[:, None, None], entries[None])
        return every.reshape(-1, entries.shape[1]), np.arange(len(entries))
    require_edges(count * len(units))
    rows, columns = np.nonzero(entries)
    scalars, places = np.unique(ring.times(ring.inverse(entries[rows, columns])[:, None], units), return_inverse=True)
    pairs, hits = np.unique(rows[:, None] * len(scalars) + places.reshape(len(rows), -1), return_counts=True)
    rows, places = np.divmod(pairs, len(scalars))
    is_best = hits == np.maximum.reduceat(hits, np.searchsorted(rows, np.arange(len(entries))))[rows]
    rows, places = rows[is_best], places[is_best]
    require_edges(int(np.count_nonzero(entries, axis=1)[rows].sum()))
    return ring.times(scalars[places, None], entries[rows]), np.searchsorted(rows, np.arange(len(entries)))


def _symbol_orbits(ring: IndexedRing, symbols: IndexArray, units: IndexArray) -> IndexArray:
    """A row s·``units`` for the least element s of each orbit that the symbols meet, in ascending order."""
    least, rest = [symbols[:0]], symbols
    while len(rest):
        products = ring.times(rest[: max(1, _AT_ONCE // len(units)), None], units)
        least.append(products.min(axis=1))
        rest = rest[~places_in(np.unique(products), rest)[1]]
    return ring.times(np.unique(np.concatenate(least))[:, None], units)


class SymbolGraph(CodeGraph):
    """Its automorphisms are exactly the monomial maps, with units from the ``factors``, that keep each set of words."""

    def __init__(
        self, ring: FiniteRingModel, colours: Positions, sets: list[WordSet], factors: list[UnitGroup], watch: Watch
    ) -> None:
        super().__init__(ring, colours, watch)
        self._words: dict[WordSet, Positions] = {}
        units = sum(group.count for group in factors if group.count > 2)
        require_edges(4 * len(colours) * units)
        what = f"labelling {units:,} units in each of {len(colours):,} positions"
        require_time(what, _SECONDS_PER_UNIT * len(colours) * units)
        self._frames = {group: self._graph.add_alike(len(colours), group.count) for group in factors if group.count > 1}
        for group, frame in self._frames.items():
            self._tie(group, frame)
        for sheet in _sheets(sets):
            self._add_sheet(sheet, next(group for group in factors if sheet[0].part in group.parts))

    def _tie(self, group: UnitGroup, frame: Positions) -> None:
        """A path leads from u to g·u for each generator g, so that only the maps u ↦ u·v are left."""
        graph = self._graph
        graph.join(frame, self._columns[:, None])
        if group.count > 2:
            graph.join(frame, starts := graph.add_alike(*frame.shape))
            for step in group.steps:
                graph.join(starts, middles := graph.add_alike(*frame.shape))
                graph.join(middles, frame[:, step])

    def _add_sheet(self, sheet: list[WordSet], group: UnitGroup) -> None:
        units = group.on_part(sheet[0].part)
        words, their_places = zip(*(_with_multiples(own, units) for own in sheet), strict=True)
        rows, columns, values = _entries(sheet, words, words)
        vertices = self._add_words(
            sheet, rows, self._add_symbols(sheet[0], group, columns, values) if len(rows) else rows
        )
        starts = np.cumsum([0, *map(len, words)])
        self._words |= {
            own: vertices[start + places] for own, start, places in zip(sheet, starts, their_places, strict=False)
        }

    def _add_symbols(self, words: WordSet, group: UnitGroup, columns: Positions, values: IndexArray) -> Positions:
        """The vertex of each entry. The symbol s·u of a column hangs on its vertex u. In a dual it is u⁻¹·s."""
        length, units = len(self._columns), group.on_part(words.part)
        ring = indexed(words.ring.opposite if words.is_dual else words.ring)
        distinct, places = np.unique(values, return_inverse=True)
        table = _symbol_orbits(ring, distinct, ring.inverse(units) if words.is_dual else units)
        members, first, numbers = np.unique(table, return_index=True, return_inverse=True)
        orbit_of, entries = first // len(units), np.searchsorted(members, distinct)[places] * length + columns
        used = np.unique(entries)
        met, their_columns = np.divmod(np.unique(orbit_of[used // length] * length + used % length), length)
        require_edges(self._graph.edge_count + len(met) * len(units))
        keys, hung = np.unique(numbers.reshape(table.shape)[met] * length + their_columns[:, None], return_inverse=True)
        symbols = self._graph.add(orbit_of[keys // length])
        frame = self._frames.get(group, self._columns[:, None])
        self._graph.join(symbols[hung.reshape(len(met), -1)], frame[their_columns])
        return symbols[np.searchsorted(keys, entries)]

    def orbit_sizes(self) -> dict[WordSet, Positions]:
        """For each word, the size of its orbit under the group."""
        count = self._graph.vertex_count
        labels = orbits(count, self._graph.automorphisms(count))
        sizes = np.bincount(labels)[labels]
        return {words: sizes[vertices] for words, vertices in self._words.items()}
