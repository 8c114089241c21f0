"""
The canonical form and the group of one span.

An automorphism of the ring acts on all the columns at once, so it stays out of the graphs: the span's image under each
one is labelled, up to those that are known to give the same result.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "The ring's automorphisms"
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from .._support.types import MatrixArray, Positions
from ..spans.span import Span
from .connected import Context
from .invariants import invariants
from .labeller import orbits
from .monomial import Key, Monomial, key_of
from .reductions import Reduced, labelling_of
from .symbol_maps import SymbolMaps, Twist
from .unit_groups import parts_of
from .watch import Watch, watched

_Map = TypeVar("_Map", bound=Callable[[MatrixArray], MatrixArray])


class _Canonical(NamedTuple):
    """The map onto the canonical form; automorphisms whose twists generate all that occur; and the number of those."""

    monomial: Monomial
    key: Key
    twisting: list[Monomial]
    twist_count: int


class _Search:
    """What one call holds: the words and the graphs, which may be large."""

    def __init__(self, span: Span, maps: SymbolMaps, watch: Watch) -> None:
        self._span, self._maps, self._context = span, maps, Context(maps.factors, maps.identity, watch)

    @cached_property
    def linear(self) -> Reduced:
        return labelling_of(self._span, self._context)

    @cached_property
    def profiles(self) -> list[list[tuple[int, ...]]]:
        """For each component of the ring."""
        found = self.linear.profile
        return [sorted(each for own, each in found if own == part) for part in range(len(parts_of(self._maps.ring)))]

    def _candidates(self) -> list[int]:
        """The places of the twists that put the components into the least order that they can have."""
        twists = self._maps.twists
        if len(twists) == 1 or len(self.profiles) == 1:
            return [*range(len(twists))]
        ranks = np.array([sorted(self.profiles).index(profile) for profile in self.profiles])
        orders = [ranks[np.argsort(twist.targets)].tolist() for twist in twists]
        least = min(orders)
        return [place for place, order in enumerate(orders) if order == least]

    def _through(self, twist: Twist) -> Monomial:
        if twist is self._maps.identity:
            return self.linear.canonical
        first = twist.on_words(self._span.length)
        return labelling_of(first.of_span(self._span), replace(self._context, twist=twist)).canonical.after(first)

    def canonical(self) -> _Canonical:
        twists, forms, twisting = self._maps.twists, dict[Key, Monomial](), list[Monomial]()
        cosets, tried, steps = np.arange(len(twists)), list[int](), list[Positions]()
        for place in self._candidates():
            if cosets[place] in cosets[tried]:
                continue
            tried.append(place)
            monomial = self._through(twists[place])
            if (earlier := forms.setdefault(key_of(monomial.of_span(self._span)), monomial)) is not monomial:
                twisting.append(earlier.inverse().after(monomial))
                steps.append(self._maps.step(twisting[-1].twist))
                cosets = orbits(len(twists), steps)
        return _Canonical(forms[min(forms)], min(forms), twisting, int((cosets == cosets[0]).sum()))


def verified(monomial: _Map, source: Span, target: Span) -> _Map:
    """For spans of one size."""
    if not target.contains(
        monomial(source.generators if isinstance(monomial, Monomial) else source.additive_generators)
    ):
        raise RuntimeError("an isometry fails on the generators. That is a fault in sage_skewcodes: please report it")
    return monomial


class Symmetry:
    """It keeps its answers, each once it is whole, and nothing else."""

    def __init__(self, span: Span, maps: SymbolMaps, threads: int | None = None) -> None:
        self.span, self.maps, self._threads = span, maps, threads
        self._canonical: _Canonical | None = None
        self._order: int | None = None
        self._generators: list[Monomial] | None = None

    def _canonical_by(self, search: _Search) -> _Canonical:
        self._canonical = self._canonical or search.canonical()
        return self._canonical

    def _twisting(self, search: _Search) -> tuple[list[Monomial], int]:
        return ([], 1) if len(self.maps.twists) == 1 else self._canonical_by(search)[2:]

    def canonical(self) -> Monomial:
        """The map onto the canonical form."""
        with watched(self._threads) as watch:
            return self._canonical_by(_Search(self.span, self.maps, watch)).monomial

    def key_and_order(self) -> tuple[Key, int]:
        """The key is the same exactly for equivalent spans of one length."""
        with watched(self._threads) as watch:
            search = _Search(self.span, self.maps, watch)
            found = self._canonical_by(search)
            self._order = self._order or found.twist_count * search.linear.order
        return found.key, self._order

    def group(self) -> tuple[list[Monomial], int]:
        """Generators, and the order."""
        if self._generators is None or self._order is None:
            with watched(self._threads) as watch:
                search = _Search(self.span, self.maps, watch)
                (twisting, count), linear = self._twisting(search), search.linear.generators
                self._order = self._order or count * (search.linear.order if linear else 1)
                self._generators = [verified(monomial, self.span, self.span) for monomial in linear + twisting]
        return self._generators, self._order

    def map_onto(self, other: Symmetry) -> Monomial | None:
        """For a span of this length, under the same maps."""
        if self.span.size != other.span.size:
            return None
        if self.span == other.span:
            return self.maps.identity.on_words(self.span.length)
        with watched(self._threads) as watch:
            searches = [_Search(each.span, self.maps, watch) for each in (self, other)]
            if not (self._canonical and other._canonical):
                pairs = zip(*(invariants(each.span, self.maps, watch) for each in (self, other)), strict=True)
                if any(ours != theirs for ours, theirs in pairs):
                    return None
            if not (self._canonical or other._canonical) and sorted(searches[0].profiles) != sorted(
                searches[1].profiles
            ):
                return None
            ours, theirs = self._canonical_by(searches[0]), other._canonical_by(searches[1])
        if ours.key != theirs.key:
            return None
        return verified(theirs.monomial.inverse().after(ours.monomial), self.span, other.span)
