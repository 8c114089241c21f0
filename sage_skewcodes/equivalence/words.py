"""The words that stand for a code in its graph: for each direct summand of each component, its own or its dual's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._support.limits import refusal, work_limits
from .._support.types import IndexArray, MatrixArray, Positions
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..spans.span import Span
from .cross_ratios import CrossRatios, cross_ratios
from .labeller import components, grouped
from .monomial import reduced_rows
from .spanning import Effort, Spanning
from .symbol_maps import Twist
from .unit_groups import parts_of
from .watch import ADVICE, Watch

_MOST_SYMBOLS = 2**22  # in the light words of one code, before a graph on fewer is tried
# Of ``Effort.cost``: from here on the larger side is tried too, and so far it goes alone.
_COSTLY_STEP, _LAST_STEP = 2**28, 2**30


def summands(span: Span) -> list[tuple[Positions, MatrixArray]]:
    """The columns and the ``reduced_rows`` of each summand of the finest direct sum."""
    rows = reduced_rows(span)
    is_nonzero = span.ring.nonzero(rows)
    firsts, (owners, columns) = is_nonzero.argmax(axis=1), np.nonzero(is_nonzero)
    labels = components(span.length, firsts[owners], columns)
    count = int(labels.max()) + 1
    pairs = zip(grouped(labels, count), grouped(labels[firsts], count), strict=True)
    return [(columns, rows[own][:, columns]) for columns, own in pairs]


def has_smaller_dual(span: Span) -> bool:
    """And one that tells the code, as it does over a Frobenius ring."""
    ring = span.finite_ring
    return span.size**2 > ring.size**span.length and structure_of(ring.upright).is_frobenius


@dataclass(frozen=True, eq=False)
class WordSet:
    """
    Words on some ``columns``, with their entries in the component ``part``, which is ``ring``.

    ``origin`` has the words that these are the image of, and the map.
    """

    part: int
    ring: FiniteRingModel
    is_dual: bool
    columns: Positions
    entries: IndexArray
    counts: tuple[int, ...]
    origin: tuple[WordSet, Twist] | None = None

    def twisted(self, twist: Twist) -> WordSet:
        part, own = twist.targets[self.part], twist.on_duals if self.is_dual else twist
        ring, entries = parts_of(twist.ring)[part].target, own.on_part(self.part, self.entries)
        return WordSet(part, ring, self.is_dual, self.columns, entries, self.counts, (self, twist))

    @cached_property
    def cross_ratios(self) -> list[CrossRatios] | None:
        """Over a field. ``None`` if they are too many."""
        if self.origin is None:
            return cross_ratios(self.ring, self.entries)
        source, twist = self.origin
        found = source.cross_ratios
        return found and [each._replace(values=twist.on_part(source.part, each.values, False)) for each in found]


def _pieces(span: Span) -> Iterator[tuple[int, Positions, Span]]:
    """Each summand of each component of a span that is no direct sum."""
    if (parts := parts_of(span.finite_ring))[0].target is span.ring:
        yield 0, np.arange(span.length), span
        return
    for part, onto in enumerate(parts):
        whole = Span(onto.target, onto(span.generators) if len(span.generators) else onto.target.zeros(0, span.length))
        yield from ((part, columns, Span(onto.target, rows)) for columns, rows in summands(whole) if len(rows))


def _sides(span: Span, watch: Watch, is_last_try: bool) -> dict[bool, Spanning]:
    """
    The side whose light words span it, by whether it is the dual, or else all that were tried.

    The smaller side goes first. Where it gets costly or has too many words, the other may have light ones.
    """
    ring, is_dual = span.finite_ring, has_smaller_dual(span)
    first = Spanning(span.dual if is_dual else span, watch)
    sides, most = {is_dual: first}, work_limits.compared_words if is_last_try else _MOST_SYMBOLS // span.length
    other_size = ring.size**span.length // span.size if not is_dual else span.size
    has_other = not is_last_try and structure_of(ring.upright).is_frobenius
    while not first.is_complete:
        allowed = _LAST_STEP if first.has_too_many else first.next_cost if first.next_cost > _COSTLY_STEP else 0
        if has_other and len(sides) == 1 and Effort(ring.size, span.length, other_size).cost(1) < allowed:
            sides[not is_dual] = Spanning(span if is_dual else span.dual, watch)
        second = sides.get(not is_dual)
        if second and not second.has_too_many and second.is_listed_by_weight and second.next_cost < allowed:
            second.advance(most)
            if second.is_complete:
                return {not is_dual: second}
        elif first.has_too_many:
            return sides
        else:
            first.advance(most)
    return {is_dual: first}


def word_sets(span: Span, watch: Watch, is_last_try: bool) -> tuple[list[WordSet], bool]:
    """Also whether they tell the code. The last try takes as many words as the user allows, and refuses more."""
    found, are_complete = [], True
    for part, columns, piece in _pieces(span):
        for is_dual, side in _sides(piece, watch, is_last_try).items():
            found.append(WordSet(part, piece.finite_ring, is_dual, columns, side.words, tuple(side.counts)))
            are_complete &= side.is_complete
    if is_last_try and not are_complete:
        most = work_limits.compared_words
        raise refusal("compared_words", most + 1, f"it takes more than {most:,} light words to span this code", ADVICE)
    return found, are_complete
