"""
The graph of an additive or mixed code: a vertex for each position, each of its symbols, and each of some light words.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Equivalence"
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .._support.limits import require_within
from .._support.types import Array, IndexArray, IntegerMatrix, MatrixArray, Positions
from ..distance import light_words
from ..linalg import Subgroup
from ..metrics.weights import Weight
from ..spans.span import Span, flatten
from .block_maps import BlockMaps, BlockMonomial, PositionRules, inverse_of
from .labeller import Graph
from .spanning import SMALL_CODE
from .watch import ADVICE, Watch

_WORDS_AT_ONCE = 64


def _by_weight(span: Span, weight: Weight, watch: Watch) -> Iterator[MatrixArray]:
    """The words of each weight, the lightest first."""
    if span.size <= SMALL_CODE:
        words = span.words_at(np.arange(span.size))
        weights = weight.of(words).sum(axis=1)
        yield from (words[weights == value] for value in np.unique(weights)[1:])
        return
    for value in range(1, weight.heaviest(span.length) + 1):
        watch.show("light words")
        with watch.excused():
            words = light_words(span, weight, value, watch.threads)
        require_within("compared_words", len(words), "to span this code takes at least", ADVICE)
        yield words[weight.of(words).sum(axis=1) == value]


def spanning_words(span: Span, weight: Weight, watch: Watch) -> MatrixArray:
    """Those that are no sums of lighter ones. That choice is invariant, and their sums are the code."""
    kept, reached = [span.echelon[:0]], Subgroup(span.group.moduli, span.group.rows[:0])
    classes = _by_weight(span, weight, watch)
    while reached.size < span.size:
        words = next(classes)
        kept.append(rest := words[~reached.members(flatten(words))])
        while len(rest):
            reached = reached.extended(flatten(rest[:: max(1, len(rest) // _WORDS_AT_ONCE)]))
            rest = rest[~reached.members(flatten(rest))]
    return np.concatenate(kept)


def _orders(rules: PositionRules) -> Array:
    moduli = np.array(rules.ring.moduli)
    return np.lcm.reduce(moduli // np.gcd(rules.ring.elements, moduli), axis=1)


def _least_bijection(rules: PositionRules, labels: Positions, images: IndexArray, done: int = 0) -> IndexArray | None:
    """
    The allowed bijection that gives the elements of the basis, one after the other, the least labels.

    ``images`` has the indices of its values on the span of the first ``done`` of them, which are the first symbols.
    """
    ring, values = rules.ring, rules.values
    if done == ring.rank:
        return images
    count = len(images) * ring.moduli[done]
    for symbol in np.argsort(labels).tolist():
        multiples = ring.reduce(np.arange(ring.moduli[done] + 1)[:, None] * ring.elements[symbol])
        more = ring.indices(ring.add(multiples[:-1, None], ring.elements[images][None])).ravel()
        if multiples[-1].any() or len(np.unique(more)) < count:
            continue
        is_kept = np.array_equal(rules.weight.table[more], rules.weight.table[:count])
        is_kept &= values is None or np.array_equal(values[np.ix_(more, more)], values[:count, :count])
        if is_kept and (found := _least_bijection(rules, labels, more, done + 1)) is not None:
            return found
    return None


class BlockGraph:
    """Its automorphisms are exactly the allowed maps without a twist that keep the words."""

    def __init__(self, maps: BlockMaps, words: MatrixArray, watch: Watch) -> None:
        self._maps, self._graph, kinds = maps, Graph(watch), [*dict.fromkeys(maps.of_columns)]
        self._colours = np.array([kinds.index(rules) for rules in maps.of_columns])
        self._columns = self._graph.add(self._colours)
        self._symbols: dict[int, Positions] = {}  # for each position, a vertex for each element
        self._frames: dict[int, Positions] = {}  # and one for each listed map
        for colour, rules in enumerate(kinds):
            self._add_alphabet(rules, np.flatnonzero(self._colours == colour))
        self._count = self._graph.vertex_count
        vertices, parts = self._graph.add_alike(len(words)), maps.ambient.parts(words)
        indices = np.hstack([rules.ring.indices(part) for rules, part in zip(maps.rules, parts, strict=True)])
        for column, own in enumerate(indices.T):
            self._graph.join(vertices[own != 0], self._symbols[column][own[own != 0]])

    def _add_alphabet(self, rules: PositionRules, columns: Positions) -> None:
        graph, shades = self._graph, np.stack([rules.weight.table, _orders(rules)], axis=1)
        symbols = graph.add(np.tile(np.unique(shades, axis=0, return_inverse=True)[1].ravel(), (len(columns), 1)))
        graph.join(symbols, self._columns[columns, None])
        self._symbols |= dict(zip(columns.tolist(), symbols, strict=True))
        if (listed := self._maps.listed.get(rules)) is None:
            self._tie_sums(rules, symbols)
            return
        # A link with the colour s leads from the vertex of a map to the image of s.
        frames = graph.add_alike(len(columns), len(listed))
        links = graph.add(np.tile(np.arange(rules.ring.size), (len(columns), len(listed), 1)))
        graph.join(links, frames[..., None])
        graph.join(links, symbols[:, np.array([*map(rules.images, listed)])])
        self._frames |= dict(zip(columns.tolist(), frames, strict=True))

    def _arrows(self, tails: Positions, heads: Positions, colours: Array) -> None:
        graph = self._graph
        firsts, seconds = graph.add(np.broadcast_to(colours, tails.shape)), graph.add_alike(*tails.shape)
        for ends in ((tails, firsts), (firsts, seconds), (seconds, heads)):
            graph.join(*ends)

    def _tie_sums(self, rules: PositionRules, symbols: Positions) -> None:
        """A bijection is additive if it keeps the triples whose sum is zero, in which a symbol may come twice."""
        ring, graph, values = rules.ring, self._graph, rules.values
        a, b = np.triu_indices(ring.size)
        c = ring.indices(ring.neg(ring.add(ring.elements[a], ring.elements[b])))
        triples = np.stack([a, b, c], axis=1)[(a < b) & (b < c)]
        graph.join(graph.add_alike(len(symbols), len(triples))[..., None], symbols[:, triples])
        is_double = (a == b) & (c != a) & (c != 0)
        self._arrows(symbols[:, a[is_double]], symbols[:, c[is_double]], np.array(0))
        if values is not None:
            a, b = np.nonzero(values)
            self._arrows(symbols[:, a], symbols[:, b], np.unique(values[a, b], return_inverse=True)[1])

    def _identification(self, column: int, labels: Positions) -> IntegerMatrix:
        """An allowed map onto the symbols of this position, which depends on their labels alone."""
        rules = self._maps.of_columns[column]
        if column in self._frames:
            return np.asarray(self._maps.listed[rules][labels[self._frames[column]].argmin()])
        images = _least_bijection(rules, labels[self._symbols[column]], np.zeros(1, dtype=np.int64))
        assert images is not None
        return rules.ring.at(images[rules.ring.indices(rules.ring.basis)])

    @cached_property
    def canonical(self) -> BlockMonomial:
        labels, sources = self._graph.labels(), np.empty_like(self._columns)
        sources[np.argsort(self._colours, kind="stable")] = np.lexsort([labels[self._columns], self._colours])
        rings = [rules.ring for rules in self._maps.of_columns]
        matrices = tuple(inverse_of(rings[source], self._identification(source, labels)) for source in sources.tolist())
        return BlockMonomial(self._maps.ambient, sources, matrices)

    @cached_property
    def generators(self) -> list[BlockMonomial]:
        found = []
        for images in self._graph.automorphisms(self._count):
            sources, matrices = np.argsort(images[self._columns]), []
            for column, source in enumerate(sources.tolist()):
                ring = self._maps.of_columns[column].ring
                matrices.append(
                    ring.at(images[self._symbols[source][ring.indices(ring.basis)]] - self._symbols[column][0])
                )
            found.append(BlockMonomial(self._maps.ambient, sources, tuple(matrices)))
        return found

    @cached_property
    def order(self) -> int:
        return self._graph.order()
