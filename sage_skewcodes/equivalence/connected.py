"""
The linear isometries of a code that is no direct sum.

A graph on words that span the code has exactly its group. Any other invariant graph has a larger group, and then the
code's orbit under that group gives the answer, if it is short.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "A larger group"
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

from .._support.types import Positions
from ..spans.span import Span
from .graphs import CodeGraph, SupportGraph, SymbolGraph
from .monomial import Key, Monomial, key_of
from .scaling import ScalingGroup, normalising_scaling
from .spanning import LARGE_FIELD
from .symbol_maps import Twist
from .unit_groups import UnitGroup
from .watch import Watch
from .words import WordSet, word_sets

_LONGEST_ORBIT = 256

Profile = list[tuple[int, tuple[int, ...]]]
"""Invariants that need no labelling, each with the component of the ring that it speaks of."""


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
    known: dict[Hashable, tuple[list[WordSet], bool]] = field(default_factory=dict)

    def on_duals(self) -> Context:
        return replace(self, factors=[group.opposite for group in self.factors], twist=self.twist.on_duals)

    def words(self, span: Span, is_last_try: bool = False) -> tuple[list[WordSet], bool]:
        is_plain = self.twist.theta.is_identity
        source = span if is_plain else self.twist.on_words(span.length).inverse().of_span(span)
        if (key := (span.ring, span.length, key_of(source), is_last_try)) not in self.known:
            self.known[key] = word_sets(source, self.watch, is_last_try)
        sets, are_complete = self.known[key]
        return sets if is_plain else [words.twisted(self.twist) for words in sets], are_complete


class _Orbit:
    """The images of a code under the group of a graph, from the canonical one on. With ``scalings``, up to those."""

    def __init__(self, span: Span, graph: CodeGraph, scalings: ScalingGroup | None, watch: Watch) -> None:
        self._span, self._graph, self._scalings, self._watch = span, graph, scalings, watch
        self._maps: dict[Key, Monomial] = {}  # onto each image
        self._repeats: list[tuple[Monomial, Key]] = []

    def _visit(self, monomial: Monomial, queue: list[Monomial]) -> None:
        self._watch.tick()
        if self._scalings is not None:
            monomial = normalising_scaling(monomial.of_span(self._span)).after(monomial)
        if (key := key_of(monomial.of_span(self._span))) in self._maps:
            self._repeats.append((monomial, key))
        else:
            queue.append(self._maps.setdefault(key, monomial))

    def is_short(self) -> bool:
        """Walks through it."""
        start, queue = self._graph.canonical, list[Monomial]()
        steps = [start.after(generator).after(start.inverse()) for generator in self._graph.generators]
        self._visit(start, queue)
        for monomial in queue:
            for step in steps:
                self._visit(step.after(monomial), queue)
                if len(queue) > _LONGEST_ORBIT:
                    return False
        return True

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
    def _words(self) -> tuple[list[WordSet], bool]:
        return self._context.words(self._span)

    @property
    def profile(self) -> Profile:
        return [(words.part, (words.is_dual, len(words.columns), *words.counts)) for words in self._words[0]]

    @cached_property
    def _solved(self) -> Labelling:
        span, colours, (sets, are_complete) = self._span, self._colours, self._words
        ring, factors, watch = span.finite_ring, self._context.factors, self._context.watch
        is_large = all(group.is_whole_field for group in factors) and any(g.count + 1 >= LARGE_FIELD for g in factors)
        if is_large and all(words.cross_ratios is not None for words in sets):
            orbit = _Orbit(span, SupportGraph(ring, colours, sets, watch), ScalingGroup(span, factors), watch)
            if orbit.is_short():
                return orbit
        if not are_complete:
            orbit = _Orbit(span, SymbolGraph(ring, colours, sets, factors, watch), None, watch)
            if orbit.is_short():
                return orbit
            sets = self._context.words(span, is_last_try=True)[0]
        return SymbolGraph(ring, colours, sets, factors, watch)

    @property
    def canonical(self) -> Monomial:
        return self._solved.canonical

    @property
    def generators(self) -> list[Monomial]:
        return self._solved.generators

    @property
    def order(self) -> int:
        return self._solved.order
