"""
An invariant set of words that spans a code over a ring that does not split.

Words are taken class by class, the lightest first. A word is kept unless it lies in the span of the earlier classes
and of J·C, where J is the radical. By Nakayama's lemma the kept words span C once they do so together with J·C.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "The words"
"""

from __future__ import annotations

from functools import cached_property
from math import comb, inf

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.limits import require_within, work_limits
from .._support.types import Array, IndexArray
from ..distance import LightClasses
from ..distance.cost import magnitude
from ..linalg import require_room
from ..metrics.weights import Weight, named_weight
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..spans.span import Span
from .circuits import circuits
from .indexed import indexed
from .selection import Cover, distinct_rows, one_per_support, refined_classes
from .unit_groups import all_units
from .watch import ADVICE, Watch, require_time

LARGE_FIELD = 11
SMALL_CODE = 2**14  # words, which are never too many
_LISTED_AT_ONCE = 2**14  # coordinates of all the words, below which the kernel is not worth starting
_LOW_RATE = 8
_FEW_WORDS = 128  # of one weight, which are not worth a finer look
_QUICK_STEP = 2**13  # of ``Effort.cost``
_FINELY_WEIGHED = 256
_PROBING = 60  # where the end is out of reach, a step may take this part of the time limit


@kept_on_owner
def intrinsic_weight(ring: FiniteRingModel) -> Weight:
    """One that all units and automorphisms keep. Over small residue fields it makes the socle heavy."""
    structure, ring = structure_of(ring.upright), ring.upright
    is_chain = ring.size <= _FINELY_WEIGHED and structure.uniformizer is not None and not structure.is_field
    if not is_chain or structure.simple_factors[0].field_size > 2:
        return named_weight(ring, "hamming")
    table = named_weight(ring, "homogeneous").table
    table = table // table[1:].min()
    return Weight(ring, "homogeneous", lambda a: table[ring.indices(a)], int(table.max()))


class Effort:
    """What it takes to list light words, from the length and size alone. So it is invariant."""

    def __init__(self, alphabet: int, length: int, size: int) -> None:
        self._alphabet, self._length, self._size = alphabet, length, size
        self.dimension = max(1, (size.bit_length() - 1) // alphabet.bit_length())
        while alphabet**self.dimension < size:
            self.dimension += 1
        self.sets = length // self.dimension

    def cost(self, weight: int) -> int:
        """The messages that disjoint information sets need for all the words up to this weight, at the last level."""
        levels = range(1, min(weight // self.sets, self.dimension) + 1)
        return self.sets * max((comb(self.dimension, i) * (self._alphabet - 1) ** (i - 1) for i in levels), default=1)

    def reach(self, cost: int) -> int:
        """The greatest weight within this cost."""
        level = next((i for i in range(1, self.dimension + 1) if self.cost(i * self.sets) > cost), None)
        return self._length if level is None else level * self.sets - 1

    @cached_property
    def likely_weight(self) -> int:
        """The Hamming weight up to which a random code has as many words as span it."""
        others, weight, term, total = self._alphabet - 1, 0, 1, 0
        needed = self.dimension * others * self._alphabet**self._length // self._size
        while total < needed and weight < self._length:
            weight += 1
            term = term * (self._length - weight + 1) * others // weight
            total += term
        return weight


class Spanning:
    """
    The words that have been kept of one code, in the course of ``advance``. Over a field there is one on each support,
    and over another ring they are closed under the units.
    """

    def __init__(self, span: Span, watch: Watch) -> None:
        self._span, self._ring, self._watch = span, span.finite_ring, watch
        self._structure, self._weight = structure_of(self._ring.upright), intrinsic_weight(self._ring)
        self.effort, self.has_too_many = Effort(self._ring.size, span.length, span.size), False
        self.counts: list[int] = []  # of the words that were kept of each class, for a cheap comparison
        self._kept, self._reached, self._is_careful = [np.zeros((0, span.length), dtype=np.int64)], 0, False
        self._patterns = [np.zeros((0, span.length), dtype=np.uint8)]
        radical = self._structure.radical.rows
        inner = self._ring.mul(radical[:, None, None], span.generators[None]) if len(radical) else span.generators[:0]
        self._inner = Span(self._ring, inner.reshape(-1, span.length, self._ring.rank), additive=True)  # J·C
        self._cover = Cover(self._ring, self._inner.generators, span.size)

    @property
    def is_complete(self) -> bool:
        return self._cover.is_complete

    @property
    def words(self) -> IndexArray:
        return np.concatenate(self._kept)

    def inner_words(self, most: int) -> IndexArray:
        """Those of J·C, unless they are too many. They show the residue code where the kept words do not yet."""
        inner = Spanning(Span(self._ring, self._inner.echelon, additive=True), self._watch)
        while not inner.is_complete and not inner.has_too_many:
            inner.advance(most)
        return inner.words

    def _heights(self, symbols: Array) -> Array:
        """For each, the number of powers of the radical that lack it."""
        lacking = sum(~layer.members(symbols) for layer in self._structure.radical_powers[1:])
        return np.minimum(lacking, 255).astype(np.uint8)

    def _keep(self, kept: IndexArray, is_closed: bool) -> None:
        self._cover.add(kept)
        if self._structure.is_field:
            kept = kept[one_per_support(kept)]
        elif not is_closed:
            units = all_units(self._ring)
            require_room(len(units) * kept.size, "listing the multiples of this code's light words", ADVICE)
            kept = indexed(self._ring).times(units[:, None, None], kept[None]).reshape(-1, kept.shape[1])
            kept = kept[distinct_rows(kept.astype(np.uint16))[0]]
        self._kept.append(kept)
        self.counts += [len(kept), int(np.count_nonzero(kept))]

    def _absorb(self, words: IndexArray, is_closed: bool = False) -> None:
        """They are all the words of some weights, up to units, and none is lighter than an earlier one."""
        ring, is_field = indexed(self._ring), self._structure.is_field
        dimension = self.effort.dimension
        for places in self._cover.classes(words, ring.mapped(self._weight.of, words).sum(axis=1)):
            own = words[places]
            self._patterns.append((own != 0).astype(np.uint8) if is_field else ring.mapped(self._heights, own))
            if is_field and self._ring.size * len(one_per_support(own)) <= _FEW_WORDS:
                self._keep(own, is_closed)
                continue
            kinds = refined_classes(np.concatenate(self._patterns), len(places))
            for chosen in self._cover.classes(own, kinds, dimension):
                self._keep(own[chosen], is_closed)

    def _list_all(self) -> None:
        span, what = self._span, "over a ring that is so large, this lists a code's"
        require_within("listed_words", span.size, what, ADVICE)
        if span.size * span.length * self._ring.rank <= _LISTED_AT_ONCE:
            self._absorb(self._ring.indices(span.words_at(np.arange(span.size))), True)
            return
        parts = []
        for words in span.batches():
            parts.append(self._weight.of(words).sum(axis=1))
            self._watch.tick()
        weights, count = np.concatenate(parts), 4 * span.size.bit_length()
        ascending = np.sort(weights)
        while not self.is_complete:
            heaviest = int(ascending[min(count, span.size - 1)])
            if len(chosen := np.flatnonzero((weights > self._reached) & (weights <= heaviest))):
                require_room(4 * len(chosen) * span.length * self._ring.rank, "listing this code's light words", ADVICE)
                self._absorb(self._ring.indices(span.words_at(chosen)), True)
            self._reached, count = heaviest, 4 * count

    @cached_property
    def _lister(self) -> LightClasses:
        return LightClasses(self._span, self._weight)

    @cached_property
    def suits_kernel(self) -> bool:
        smallest = min(factor.field_size for factor in self._structure.simple_factors)
        return self._lister.fits(min(Effort(smallest, self._span.length, self._span.size).dimension, self._span.length))

    @property
    def _next_weight(self) -> int:
        if self._reached or self._is_careful:
            return self._reached + (1 if self._is_careful else max(1, self.effort.sets // 2))
        return max(1, min(self.effort.likely_weight, self.effort.reach(_QUICK_STEP)))

    @property
    def next_cost(self) -> int:
        return self.effort.cost(self._next_weight)

    def _prefers_circuits(self) -> bool:
        q, length = self._ring.size, self._span.length
        if not self._structure.is_field or q < LARGE_FIELD:
            return False
        is_cheaper = 50 * length * comb(length, self.effort.dimension - 1) <= self.next_cost + 2000 * q
        return is_cheaper or not self.suits_kernel

    def _require_time(self, weight: int) -> None:
        """A code like a random one is refused by the weight that it will need, after a look at its lighter words."""
        limit, seconds = work_limits.equivalence_seconds, self._lister.seconds(weight)
        likely = self.effort.likely_weight
        if seconds > limit / _PROBING and likely > weight and (later := self._lister.seconds(likely)) > limit:
            weight, seconds = likely, later
        what = f"light words do not yet span this code of {magnitude(self._span.size)} words or its dual, and"
        require_time(f"{what} to list those up to weight {weight}", seconds)

    def advance(self, most: float) -> None:
        """Takes further words. It sets ``has_too_many`` where the next weight would make more than ``most``."""
        span, watch = self._span, self._watch
        is_small = span.size <= SMALL_CODE
        if self._prefers_circuits():
            basis = span.systematic.rows if span.systematic else span.echelon[:: self._ring.rank]
            self._absorb(circuits(span, self._ring.indices(basis), watch))
            return
        is_tiny = span.size * span.length * self._ring.rank <= _LISTED_AT_ONCE
        if is_tiny or (is_small and self.effort.sets > _LOW_RATE) or not self.suits_kernel:
            self._list_all()
            return
        weight, multiples_of_one = self._next_weight, self._ring.size - 1 if self._structure.is_field else 1
        self._require_time(weight)
        with watch.excused():
            found = self._lister.words(
                weight, inf if is_small else most * multiples_of_one, watch.threads, lambda: watch.show("light words")
            )
        if found is not None:
            self._absorb(found[self._weight.table[found].sum(axis=1) > self._reached])
            self._reached = weight
        elif weight > self._reached + 1:
            self._is_careful = True  # from now on one weight at a time, even from the start
        else:
            self.has_too_many = True
