"""The canonical form and the group of an additive or mixed span. As in ``symmetry``, a twist stays out of the graph."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from .._support.types import MatrixArray
from ..spans.span import Span
from .block_graph import BlockGraph, spanning_words
from .block_maps import BlockMaps, BlockMonomial
from .monomial import Key
from .symmetry import verified
from .watch import watched


class _Canonical(NamedTuple):
    """``twisting`` has an automorphism of the span for each other twist that allows one."""

    monomial: BlockMonomial
    key: Key
    twisting: list[BlockMonomial]


class BlockSymmetry:
    """It has the methods of ``Symmetry``, and keeps its answers."""

    def __init__(self, span: Span, maps: BlockMaps, threads: int | None = None) -> None:
        upright = span if span.ring is maps.ring else Span.of_sums(maps.ring, span.additive_generators)
        self.span, self.maps, self._threads = upright, maps, threads

    @cached_property
    def _words(self) -> MatrixArray:
        with watched(self._threads) as watch:
            return spanning_words(self.span, self.maps.weight, watch)

    def _key(self, monomial: BlockMonomial) -> Key:
        return self.span.like(monomial(self.span.echelon)).group.key

    @cached_property
    def _canonical(self) -> _Canonical:
        words = self._words
        with watched(self._threads) as watch:
            maps = [BlockGraph(self.maps, twist(words), watch).canonical.after(twist) for twist in self.maps.twists]
        keys = [*map(self._key, maps)]
        twisting = [
            maps[0].inverse().after(each) for each, key in zip(maps[1:], keys[1:], strict=True) if key == keys[0]
        ]
        return _Canonical(maps[keys.index(min(keys))], min(keys), twisting)

    @cached_property
    def _group(self) -> tuple[list[BlockMonomial], int]:
        words, twisting = self._words, self._canonical.twisting if len(self.maps.twists) > 1 else []
        with watched(self._threads) as watch:
            graph = BlockGraph(self.maps, words, watch)
            generators = [verified(each, self.span, self.span) for each in graph.generators + twisting]
            return generators, (graph.order if graph.generators else 1) * (1 + len(twisting))

    def canonical(self) -> BlockMonomial:
        return self._canonical.monomial

    def key_and_order(self) -> tuple[Key, int]:
        return self._canonical.key, self._group[1]

    def group(self) -> tuple[list[BlockMonomial], int]:
        return self._group

    def map_onto(self, other: BlockSymmetry) -> BlockMonomial | None:
        if self.span.size != other.span.size:
            return None
        if self.span == other.span:
            return self.maps.identity
        if len(self._words) != len(other._words) or self._canonical.key != other._canonical.key:
            return None
        return verified(other.canonical().inverse().after(self.canonical()), self.span, other.span)
