"""
Algorithms for alphabets of any size, by linear algebra on subgroups. They suit short codes and small ones.

REFERENCES:

- ``docs/algorithms/distance.md``, "Large alphabets"
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, inf
from random import Random
from time import monotonic

import numpy as np

from ..._support.types import Array, WordArray
from ...linalg import Subgroup
from ...rings.model.json_data import digest, digest_part
from ..alphabets.reduced_code import ReducedCode
from ..alphabets.symbols import SymbolArray
from ..cost import Tick, hopeless_seconds, seconds_for
from .base import Data, DistanceAlgorithm, StopCondition, Turn
from .columns import from_subcode_sizes

# Speed only: the coordinates in a batch of words, and the random words tried for one support.
_BATCH_ENTRIES = 2**17
_SAMPLES = 2**14


def subcode(reduced: ReducedCode, support: Sequence[int]) -> SymbolArray:
    """Additive generators of the words that vanish off ``support``."""
    group, rank = reduced.group, len(reduced.symbols.moduli)
    order = [*support, *sorted(set(range(reduced.length)).difference(support))]
    # Proof: in the Howell form, the rows with their pivots in the first columns span all that vanishes off them.
    moved = Subgroup(group.moduli, reduced.words(group.rows)[:, order].reshape(group.rows.shape))
    inside = sum(pivot < len(support) * rank for pivot in moved.pivots)
    return reduced.words(moved.rows[:inside])[:, np.argsort(order)]


def seconds_per_subcode(reduced: ReducedCode) -> float:
    rows, columns = reduced.group.rows.shape
    return 1e-4 + rows * columns * (2e-6 if reduced.group.dtype is object else 2e-8 + rows * 1e-9)


def seconds_to_list(reduced: ReducedCode) -> float:
    return seconds_for(
        reduced.group.size, len(reduced.group.moduli) * (1e-6 if reduced.group.dtype is object else 3e-8)
    )


def batch_of_words(reduced: ReducedCode, start: int) -> tuple[SymbolArray, Array]:
    """Some words from this index on, with their weights."""
    end = min(start + max(_BATCH_ENTRIES // len(reduced.group.moduli), 1), reduced.group.size)
    words = reduced.words(reduced.group.elements_at(np.arange(start, end)))
    return words, total_weights(reduced, words)


def total_weights(reduced: ReducedCode, words: SymbolArray) -> Array:
    """The weight of each word, in Python's integers where the sum could overflow."""
    weights = reduced.symbols.weigh(words)
    return np.asarray((weights if reduced.reduction.weight.maximum < 2**32 else weights.astype(object)).sum(axis=-1))


class Stepwise(DistanceAlgorithm):
    """A search in short steps, each of which changes the state only at its end."""

    _kept: tuple[str, ...]  # the attributes that say how far it is, whose values suit JSON

    def __init__(self, reduced: ReducedCode) -> None:
        self.reduced, self.lower = reduced, 1
        words = reduced.words(reduced.group.rows)
        first = self._counted(words)[:1]
        self._best = (total_weights(reduced, first).tolist()[0], first[0])
        self.offer(words)

    @property
    def upper(self) -> int:  # type: ignore[override]
        return self._best[0]

    @property
    def witness(self) -> WordArray:
        return self.reduced.reduction.lift(self._best[1])

    def _counted(self, words: SymbolArray) -> SymbolArray:
        """Those that are not excluded."""
        excluded = self.reduced.excluded
        return words[~excluded.group.members(words.reshape(len(words), -1))] if excluded and len(words) else words

    def offer(self, words: SymbolArray) -> None:
        """Takes the lightest nonzero one of these words as the witness, if it is an improvement."""
        words = self._counted(words)
        weights = total_weights(self.reduced, words)
        nonzero = np.flatnonzero(weights)
        if len(nonzero) and weights[lightest := nonzero[weights[nonzero].argmin()]] < self.upper:
            self._best = (int(weights[lightest]), words[lightest])

    @abstractmethod
    def step(self, stop: StopCondition) -> float:
        """Does one step, and returns its estimated seconds."""

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        deadline, most, bounds = monotonic() + turn.seconds, self.seconds_spent + turn.budget, (self.lower, self.upper)
        while not self.reached(stop) and self.can_advance(stop):
            self.seconds_spent += self.step(stop)
            if turn.tick() or monotonic() >= deadline or self.seconds_spent >= most:
                return
            if turn.is_shared and bounds != (self.lower, self.upper):
                return

    @property
    def fingerprint(self) -> str:
        return digest(digest_part(self.reduced.group.rows))

    def state(self) -> Data:
        kept = {key.lstrip("_"): getattr(self, key) for key in ("lower", "seconds_spent", *self._kept)}
        return {key: None if value == inf else value for key, value in kept.items()} | {"word": self._best[1].tolist()}

    def restore(self, state: Data) -> None:
        word = np.array([state["word"]], dtype=self._best[1].dtype)
        self._best = total_weights(self.reduced, word).tolist()[0], word[0]
        for key in ("lower", "seconds_spent", *self._kept):
            setattr(self, key, inf if (value := state[key.lstrip("_")]) is None else value)


class Listing(Stepwise):
    """Weighs every word, a batch at a time."""

    name, _kept = "listing", ("_next",)

    def __init__(self, reduced: ReducedCode) -> None:
        super().__init__(reduced)
        self._next = 0

    def can_advance(self, stop: StopCondition) -> bool:
        return self.seconds_left(stop) < hopeless_seconds()

    def seconds_left(self, stop: StopCondition) -> float:
        return seconds_to_list(self.reduced) * (1 - self._next / self.reduced.group.size)

    def step(self, stop: StopCondition) -> float:
        words, _ = batch_of_words(self.reduced, self._next)
        self.offer(words)
        if self._next + len(words) == self.reduced.group.size:
            self.lower = self.upper
        self._next += len(words)
        return seconds_to_list(self.reduced) * len(words) / self.reduced.group.size


def _next_subset(subset: list[int], n: int) -> list[int] | None:
    """The next of its size in lexicographic order."""
    size = len(subset)
    moved = max((i for i in range(size) if subset[i] < n - size + i), default=None)
    return None if moved is None else [*subset[:moved], *range(subset[moved] + 1, subset[moved] + 1 + size - moved)]


class Supports(Stepwise):
    """For the Hamming weight: looks for a word within each set of columns that is just too small for the best one."""

    name, _kept = "supports", ("_size", "_done", "_support")

    def __init__(self, reduced: ReducedCode) -> None:
        super().__init__(reduced)
        self._size = self._done = 0
        self._support: list[int] = []

    def _wanted(self, stop: StopCondition) -> int:
        """The size of the sets to search: the greatest weight that could change the answer."""
        return int(min(self.upper, stop.ceiling)) - 1

    def seconds_left(self, stop: StopCondition) -> float:
        size = self._wanted(stop)
        sets = comb(self.reduced.length, size) - (self._done if size == self._size else 0)
        return seconds_for(sets, seconds_per_subcode(self.reduced))

    def step(self, stop: StopCondition) -> float:
        size, n = self._wanted(stop), self.reduced.length
        support, done = (self._support, self._done) if size == self._size else (list(range(size)), 0)
        self.offer(subcode(self.reduced, support))
        if self.upper > size and (following := _next_subset(support, n)):
            self._size, self._support, self._done = size, following, done + 1
        elif self.upper > size:
            self.lower = size + 1
        return seconds_per_subcode(self.reduced)


class HomogeneousSupports(Stepwise):
    """
    For the homogeneous weight of a chain ring, which is heavier on the socle and constant elsewhere.

    Of the words with a given support, none is lighter than one that avoids the socle wherever any of them does. Over a
    large ring most words do that. Where no sample does, the support stays unsettled, and the bounds stay apart.
    """

    name, _kept = "homogeneous supports", ("_support", "_done", "_unsettled")

    def __init__(self, reduced: ReducedCode) -> None:
        super().__init__(reduced)
        weight = reduced.reduction.symbol_weight
        self._light, self._heavy = int(weight.of(weight.ring.one[None])[0]), weight.maximum
        self._support, self._done, self._unsettled = [0], 0, inf

    def _greatest_size(self, stop: StopCondition) -> int:
        return min((int(min(self.upper, stop.ceiling)) - 1) // self._light, self.reduced.length)

    def can_advance(self, stop: StopCondition) -> bool:
        return self._unsettled >= min(self.upper, stop.ceiling) or len(self._support) <= self._greatest_size(stop)

    def seconds_left(self, stop: StopCondition) -> float:
        sets = sum(comb(self.reduced.length, size) for size in range(1, self._greatest_size(stop) + 1)) - self._done
        return seconds_for(max(sets, 0), seconds_per_subcode(self.reduced)) if self.can_advance(stop) else inf

    def _examine(self, support: list[int]) -> None:
        """Settles the words with exactly this support, or else lowers ``_unsettled`` to a bound on their weight."""
        reduced, words = self.reduced, subcode(self.reduced, support)
        weights = reduced.symbols.weigh(words)[:, support]
        if not (weights > 0).any(axis=0).all():
            return  # a smaller support holds these words
        least = sum(self._light if avoids else self._heavy for avoids in (weights == self._light).any(axis=0))
        if least >= self.upper:
            return
        group, random = Subgroup(reduced.group.moduli, words.reshape(len(words), -1)), Random(0)
        for count in (16, _SAMPLES):
            indices = range(group.size) if group.size <= count else [random.randrange(group.size) for _ in range(count)]
            self.offer(reduced.words(group.elements_at(np.array(indices, dtype=object))))
            if least >= self.upper or group.size <= count:
                return
        self._unsettled = min(self._unsettled, least)

    def step(self, stop: StopCondition) -> float:
        size, n = len(self._support), self.reduced.length
        if size <= n:
            self._examine(self._support)
            self._support, self._done = _next_subset(self._support, n) or list(range(size + 1)), self._done + 1
        # Proof: a lighter word has a support that is unsettled or still to come.
        unseen = len(self._support) * self._light if len(self._support) <= n else inf
        self.lower = int(min(unseen, self._unsettled, self.upper))
        return seconds_per_subcode(self.reduced)


class ListedCounts:
    """The weight distribution, word by word."""

    def __init__(self, reduced: ReducedCode) -> None:
        self._reduced, self.seconds, self.fraction_done = reduced, seconds_to_list(reduced), 0.0

    def batches(self, tick: Tick) -> Iterator[tuple[SymbolArray, Array]]:
        start = 0
        while start < self._reduced.group.size:
            words, weights = batch_of_words(self._reduced, start)
            yield words, weights
            start += len(words)
            self.fraction_done = start / self._reduced.group.size
            tick()

    def run(self, threads: int, tick: Tick) -> list[int]:
        counts = np.zeros(self._reduced.span.length * self._reduced.reduction.weight.maximum + 1, dtype=np.int64)
        for _, weights in self.batches(tick):
            np.add.at(counts, weights.astype(np.int64), 1)
        return counts.tolist()


class SubcodeCounts:
    """The Hamming weight distribution, from the size of the subcode within each set of columns."""

    def __init__(self, reduced: ReducedCode) -> None:
        self._reduced, self.fraction_done = reduced, 0.0
        self.seconds = seconds_for(2**reduced.length, 2 * seconds_per_subcode(reduced))

    def run(self, threads: int, tick: Tick) -> list[int]:
        reduced, within = self._reduced, [0] * (self._reduced.length + 1)
        for size in range(reduced.length + 1):
            for support in combinations(range(reduced.length), size):
                rows = subcode(reduced, support).reshape(-1, len(reduced.group.moduli))
                within[size] += Subgroup(reduced.group.moduli, rows).size
                self.fraction_done += 0.5**reduced.length
                tick()
        return from_subcode_sizes(within)
