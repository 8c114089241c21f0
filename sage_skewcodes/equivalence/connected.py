"""
The linear isometries of a code that is no direct sum.

A graph on words that span the code has exactly its group. Any other invariant graph has a larger group, and then the
code's orbit under that group gives the answer, if it is short.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "A larger group"
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from .._support.types import Positions
from ..spans.span import Span
from .graphs import CodeGraph, SupportGraph, SymbolGraph
from .monomial import Key, Monomial, key_of
from .scaling import ScalingGroup, normalising_scaling
from .selection import spanning_classes
from .spanning import LARGE_FIELD
from .symbol_maps import Twist
from .unit_groups import UnitGroup
from .watch import Watch, require_time
from .words import WordSet, rounds_of_words

_LONGEST_ORBIT, _MANY_ENTRIES = 256, 2**18
_SECONDS_PER_ENTRY = 1e-5  # of a graph that is searched several times at its full size

Profile = list[tuple[int, tuple[int, ...]]]
"""Invariants that need no labelling, each with the component of the ring that it speaks of."""
_Round = tuple[list[WordSet], bool]


def _count_entries(sets: list[WordSet]) -> int:
    """The nonzero ones, with those of all multiples."""
    return sum(
        int(np.count_nonzero(own.entries)) * (own.ring.size - 1 if own.ring.chart.is_field else 1) for own in sets
    )


class Labelling(Protocol):
    """Of a code with coloured columns, under the linear maps. Each part is computed when it is asked for."""

    @property
    def canonical(self) -> Monomial:
        """The image of the code and of its colours under this map is the same for equivalent ones."""

    @property
    def generators(self) -> list[Monomial]: ...

    @property
    def order(self) -> int: ...


@dataclass(frozen=True)
class Context:
    """The codes at hand are images under ``twist``, and ``known`` has the words of what they are images of."""

    factors: list[UnitGroup]
    twist: Twist
    watch: Watch
    known: dict[Hashable, tuple[Iterator[_Round], list[_Round]]] = field(default_factory=dict)

    def on_duals(self) -> Context:
        return replace(self, factors=[group.opposite for group in self.factors], twist=self.twist.on_duals)

    @property
    def has_large_field(self) -> bool:
        """Whether the ring is a product of fields, of which one is large, and all its units are allowed."""
        are_whole = all(group.is_whole_field for group in self.factors)
        return are_whole and any(group.count + 1 >= LARGE_FIELD for group in self.factors)

    def _thinned(self, span: Span, colours: Positions, sets: list[WordSet]) -> list[WordSet]:
        """Of very many words that span, those in the shortest orbits of the group. Further searches are then quick."""
        if self.has_large_field or _count_entries(sets) <= _MANY_ENTRIES:
            return sets
        found = SymbolGraph(span.finite_ring, colours, sets, self.factors, self.watch).orbit_sizes()
        return [replace(own, entries=spanning_classes(own.ring, own.entries, found[own])) for own in sets]

    def words(self, span: Span, colours: Positions, number: int) -> _Round:
        """One of the ``rounds_of_words``, which are asked for in their order."""
        is_plain = self.twist.theta.is_identity
        source = span if is_plain else self.twist.on_words(span.length).inverse().of_span(span)
        key = span.ring, colours.tobytes(), key_of(source)
        rounds, done = self.known.setdefault(key, (rounds_of_words(source, self.watch), []))
        if number == len(done):
            sets, are_complete = next(rounds)
            done.append((self._thinned(source, colours, sets) if are_complete else sets, are_complete))
        sets, are_complete = done[number]
        return sets if is_plain else [words.twisted(self.twist) for words in sets], are_complete


class _Orbit:
    """The images of a code under the group of a graph, from the canonical one on. With ``scalings``, up to those."""

    def __init__(self, span: Span, graph: CodeGraph, scalings: ScalingGroup | None, watch: Watch) -> None:
        self._span, self._graph, self._scalings, self._watch = span, graph, scalings, watch
        self._maps: dict[Key, Monomial] = {}  # onto each image
        self._reached: list[Monomial] = []
        self._repeats: list[tuple[Monomial, Key]] = []

    def _visit(self, monomial: Monomial) -> bool:
        """Whether the image is new."""
        self._watch.tick()
        if self._scalings is not None:
            monomial = normalising_scaling(monomial.of_span(self._span)).after(monomial)
        if (key := key_of(monomial.of_span(self._span))) in self._maps:
            self._repeats.append((monomial, key))
            return False
        self._reached.append(self._maps.setdefault(key, monomial))
        return True

    def is_short(self) -> bool:
        """Takes every step from every image. Those that move the code go first, so that a long orbit shows soon."""
        start, reached = self._graph.canonical, self._reached
        steps = [start.after(generator).after(start.inverse()) for generator in self._graph.generators]
        self._visit(start)
        steps.sort(key=lambda step: not self._visit(step.after(reached[0])))
        done = [1] * len(steps)
        while min(done, default=len(reached)) < len(reached) <= _LONGEST_ORBIT:
            for number, step in enumerate(steps):
                while done[number] < len(reached) <= _LONGEST_ORBIT:
                    self._visit(step.after(reached[done[number]]))
                    done[number] += 1
        return len(reached) <= _LONGEST_ORBIT

    @property
    def canonical(self) -> Monomial:
        return self._maps[min(self._maps)]

    @cached_property
    def generators(self) -> list[Monomial]:
        """By Schreier's lemma."""
        found = (self._maps[key].inverse().after(monomial) for monomial, key in self._repeats)
        distinct = {monomial.key: monomial for monomial in found if not monomial.is_identity}
        return [*distinct.values(), *(self._scalings.generators if self._scalings else ())]

    @property
    def order(self) -> int:
        whole = self._graph.order if self._graph.generators else 1
        return whole // len(self._maps) * (self._scalings.order if self._scalings else 1)


class Connected:
    """A ``Labelling`` by a graph."""

    def __init__(self, span: Span, colours: Positions, context: Context) -> None:
        self._span, self._colours, self._context = span, colours, context

    @cached_property
    def _first_words(self) -> _Round:
        return self._context.words(self._span, self._colours, 0)

    @property
    def profile(self) -> Profile:
        return [(words.part, (words.is_dual, len(words.columns), *words.counts)) for words in self._first_words[0]]

    def _by_words(self, sets: list[WordSet], are_complete: bool) -> Labelling | None:
        span, ring, factors, watch = self._span, self._span.finite_ring, self._context.factors, self._context.watch
        if self._context.has_large_field and all(words.cross_ratios is not None for words in sets):
            orbit = _Orbit(span, SupportGraph(ring, self._colours, sets, watch), ScalingGroup(span, factors), watch)
            if orbit.is_short():
                return orbit
        if self._context.has_large_field:
            what = "this code has few invariants over a large field, and labelling all its light words"
            require_time(what, _SECONDS_PER_ENTRY * _count_entries(sets))
        graph = SymbolGraph(ring, self._colours, sets, factors, watch)
        if are_complete:
            return graph
        return orbit if (orbit := _Orbit(span, graph, None, watch)).is_short() else None

    @cached_property
    def _solved(self) -> Labelling:
        words, number = self._first_words, 0
        while (found := self._by_words(*words)) is None:
            words = self._context.words(self._span, self._colours, number := number + 1)
        return found

    @property
    def canonical(self) -> Monomial:
        return self._solved.canonical

    @property
    def generators(self) -> list[Monomial]:
        return self._solved.generators

    @property
    def order(self) -> int:
        return self._solved.order
