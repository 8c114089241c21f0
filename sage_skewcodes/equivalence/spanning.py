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
from .._support.types import Array, IndexArray, MatrixArray
from ..distance import LightClasses
from ..distance.cost import magnitude
from ..linalg import Subgroup, require_room
from ..metrics.weights import Weight, named_weight
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..spans.span import Span, multiples
from .circuits import circuits, one_per_support
from .indexed import indexed
from .monomial import reduced_rows
from .unit_groups import all_units
from .watch import ADVICE, Watch, too_slow

LARGE_FIELD = 11
SMALL_CODE = 2**14  # words, which are never too many
_LISTED_AT_ONCE = 2**14  # coordinates of all the words, below which the kernel is not worth starting
_LOW_RATE = 8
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
        self.effort = Effort(self._ring.size, span.length, span.size)
        self._kept, self._reached, self._stride = (
            [np.zeros((0, span.length), dtype=np.int64)],
            0,
            max(1, self.effort.sets // 2),
        )
        self.is_complete, self.has_too_many = span.is_zero, False
        self.counts: list[int] = []  # of the words that were kept of each class, for a cheap comparison
        radical = self._structure.radical.rows
        inner = self._ring.mul(radical[:, None, None], span.generators[None]) if len(radical) else span.generators[:0]
        self._spanned = Subgroup(self._ring.moduli * span.length, inner.reshape(-1, span.length * self._ring.rank))

    @property
    def words(self) -> IndexArray:
        return np.concatenate(self._kept)

    def _is_new(self, words: MatrixArray) -> Array:
        if not len(self._spanned.rows):
            return np.asarray(words.any(axis=(1, 2)))
        return ~self._spanned.members(words.reshape(len(words), -1))

    def _classes(self, words: IndexArray) -> Array:
        """Numbers that ascend with the weight, and then with the count of symbols outside each power of the radical."""
        ring = indexed(self._ring)
        keys = [ring.mapped(self._weight.of, words).sum(axis=1)]
        for layer in self._structure.radical_powers[:1:-1]:
            keys.append(ring.mapped(lambda a, inside=layer.members: ~inside(a), words).sum(axis=1))  # type: ignore[misc]
        return keys[0] if len(keys) == 1 else np.unique(np.stack(keys, axis=1), axis=0, return_inverse=True)[1].ravel()

    def _keep(self, words: IndexArray, is_closed: bool) -> None:
        if self._structure.is_field:
            words = words[one_per_support(words)]
        elif not is_closed:
            units = all_units(self._ring)
            require_room(len(units) * words.size, "listing the multiples of this code's light words", ADVICE)
            products = indexed(self._ring).times(units[:, None, None], words[None]).astype(np.uint16)
            distinct = np.unique(products.reshape(-1, words.shape[1]).view(f"V{2 * words.shape[1]}"))
            words = distinct.view(np.uint16).reshape(-1, words.shape[1]).astype(np.int64)
        self._kept.append(words)
        self.counts += [len(words), int(np.count_nonzero(words))]

    def _extend(self, words: MatrixArray) -> None:
        """Adds words to the span, a few at a time."""
        while len(words):
            some = words[:: max(1, len(words) // (2 * self.effort.dimension + 8))]
            self._spanned = self._spanned.extended(multiples(self._ring, some).reshape(-1, words[0].size))
            self.is_complete = self._spanned.size == self._span.size
            if self.is_complete or len(some) == len(words):
                return
            words = words[self._is_new(words)]

    def _absorb(self, words: MatrixArray, is_closed: bool = False) -> None:
        """They are whole classes, up to units, and none is lighter than an earlier one."""
        indices = self._ring.indices(words)
        classes, rest = self._classes(indices), np.arange(len(words))
        while len(rest) and not self.is_complete and len(rest := rest[self._is_new(words[rest])]):
            is_first = classes[rest] == classes[rest].min()
            self._keep(indices[rest[is_first]], is_closed)
            self._extend(words[rest[is_first]])
            rest = rest[~is_first]

    def _list_all(self) -> None:
        span, what = self._span, "over a ring that is so large, this lists a code's"
        require_within("listed_words", span.size, what, ADVICE)
        if span.size * span.length * self._ring.rank <= _LISTED_AT_ONCE:
            self._absorb(span.words_at(np.arange(span.size)), True)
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
                self._absorb(span.words_at(chosen), True)
            self._reached, count = heaviest, 4 * count

    @cached_property
    def _lister(self) -> LightClasses:
        return LightClasses(self._span, self._weight)

    @cached_property
    def _suits_kernel(self) -> bool:
        smallest = min(factor.field_size for factor in self._structure.simple_factors)
        return self._lister.fits(min(Effort(smallest, self._span.length, self._span.size).dimension, self._span.length))

    @property
    def _next_weight(self) -> int:
        if self._reached or self._stride < 0:
            return self._reached + abs(self._stride)
        return max(1, min(self.effort.likely_weight, self.effort.reach(_QUICK_STEP)))

    @property
    def next_cost(self) -> int:
        return self.effort.cost(self._next_weight)

    def _prefers_circuits(self) -> bool:
        q, length = self._ring.size, self._span.length
        if not self._structure.is_field or q < LARGE_FIELD:
            return False
        is_cheaper = 50 * length * comb(length, self.effort.dimension - 1) <= self.next_cost + 2000 * q
        return is_cheaper or not self._suits_kernel

    @property
    def is_listed_by_weight(self) -> bool:
        """Whether the next step costs what ``next_cost`` says."""
        return self._suits_kernel

    def _require_time(self, weight: int) -> None:
        """A code like a random one is refused by the weight that it will need, after a look at its lighter words."""
        limit, seconds = work_limits.equivalence_seconds, self._lister.seconds(weight)
        likely = self.effort.likely_weight
        if seconds > limit / _PROBING and likely > weight and (later := self._lister.seconds(likely)) > limit:
            weight, seconds = likely, later
        if seconds > limit:
            what = f"light words do not yet span this code of {magnitude(self._span.size)} words or its dual, and"
            raise too_slow(f"{what} to list those up to weight {weight}", seconds)

    def advance(self, most: float) -> None:
        """Takes further words. It sets ``has_too_many`` where the next weight would make more than ``most``."""
        span, watch = self._span, self._watch
        is_small = span.size <= SMALL_CODE
        if self._prefers_circuits():
            basis = reduced_rows(span) if span.systematic else span.echelon[:: self._ring.rank]
            self._absorb(self._ring.at(circuits(span, self._ring.indices(basis), watch)))
            return
        is_tiny = span.size * span.length * self._ring.rank <= _LISTED_AT_ONCE
        if is_tiny or (is_small and self.effort.sets > _LOW_RATE) or not self._suits_kernel:
            self._list_all()
            return
        weight, multiples_of_one = self._next_weight, self._ring.size - 1 if self._structure.is_field else 1
        self._require_time(weight)
        with watch.excused():
            found = self._lister.words(
                weight, inf if is_small else most * multiples_of_one, watch.threads, lambda: watch.show("light words")
            )
        if found is not None:
            self._absorb(found[self._weight.of(found).sum(axis=1) > self._reached])
            self._reached = weight
        elif weight > self._reached + 1:
            self._stride = -1  # from now on one weight at a time, even from the start
        else:
            self.has_too_many = True
