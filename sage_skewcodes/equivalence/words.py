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
from .unit_groups import component_spans, parts_of
from .watch import ADVICE, Watch

# In the light words of one code, in the first two rounds. After each, a graph on the words so far is tried.
_MOST_SYMBOLS = 2**17, 2**22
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
    if parts_of(span.finite_ring)[0].target is span.ring:
        yield 0, np.arange(span.length), span
        return
    for part, whole in enumerate(component_spans(span)):
        yield from ((part, columns, Span(whole.ring, rows)) for columns, rows in summands(whole) if len(rows))


class _Sides:
    """The smaller side of a code goes first. Where it gets costly or has too many words, the other may do better."""

    def __init__(self, span: Span, watch: Watch) -> None:
        self._span, self._watch, self._is_dual = span, watch, has_smaller_dual(span)
        self._first = Spanning(span.dual if self._is_dual else span, watch)
        self._second: Spanning | None = None

    def _other(self, cost: int) -> Spanning | None:
        """The larger side, if it tells the code and has a next step below this cost."""
        span, ring = self._span, self._span.finite_ring
        if self._second is None and cost and structure_of(ring.upright).is_frobenius:
            size = span.size if self._is_dual else ring.size**span.length // span.size
            if Effort(ring.size, span.length, size).cost(1) < cost:
                self._second = Spanning(span if self._is_dual else span.dual, self._watch)
        if (second := self._second) is None or second.has_too_many or not second.suits_kernel:
            return None
        return second if second.next_cost < cost else None

    def _tried(self) -> dict[bool, Spanning]:
        both = {self._is_dual: self._first} | ({not self._is_dual: self._second} if self._second else {})
        return {is_dual: side for is_dual, side in both.items() if side.is_complete} or both

    def advance(self, number: int) -> dict[bool, Spanning]:
        """One round. It gives the side whose words span it, by whether that is the dual, or else all that it tried."""
        first, is_last = self._first, number == len(_MOST_SYMBOLS)
        most = work_limits.compared_words if is_last else _MOST_SYMBOLS[number] // self._span.length
        for side in self._tried().values():
            side.has_too_many = False
        while not any(side.is_complete for side in self._tried().values()):
            if first.has_too_many:
                allowed = _LAST_STEP if number else 0
            else:
                allowed = first.next_cost if first.next_cost > _COSTLY_STEP else 0
            side = (None if is_last else self._other(allowed)) or first
            if side.has_too_many:
                break
            side.advance(most)
        return self._tried()


def rounds_of_words(span: Span, watch: Watch) -> Iterator[tuple[list[WordSet], bool]]:
    """Ever more words, each time with whether they tell the code. The last round takes as many as the user allows."""
    pieces = [(part, columns, piece.finite_ring, _Sides(piece, watch)) for part, columns, piece in _pieces(span)]
    for number in range(len(_MOST_SYMBOLS) + 1):
        found, are_complete = [], True
        for part, columns, ring, sides in pieces:
            for is_dual, side in sides.advance(number).items():
                words = side.words
                if len(words) and not side.is_complete:
                    words = np.concatenate([words, side.inner_words(_MOST_SYMBOLS[0] // len(columns))])
                found.append(WordSet(part, ring, is_dual, columns, words, tuple(side.counts)))
                are_complete &= side.is_complete
        if are_complete or (number < len(_MOST_SYMBOLS) and any(len(words.entries) for words in found)):
            yield found, are_complete
    most = work_limits.compared_words
    raise refusal("compared_words", most + 1, f"it takes more than {most:,} light words to span this code", ADVICE)
