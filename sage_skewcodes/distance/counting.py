"""
Weight distributions, and the words up to a given weight, each by the cheapest method that applies.

REFERENCES:

- ``docs/algorithms/distance.md``, "Counting"
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from math import exp, log
from typing import Protocol

import numpy as np

from .._kernel.distance import Distribution, LowWeightEnumerator
from .._support.errors import TooMuchWork
from .._support.limits import refusal, require_within, work_limits
from .._support.progress import Progress
from .._support.threads import usable_threads
from .._support.types import MatrixArray
from ..metrics.weights import Weight, WordWeight
from ..spans.span import Span
from .alphabets.embeddings import Preimages, embedding_of, embedding_to_count
from .alphabets.reduced_code import ReducedCode, whole_code
from .alphabets.symbols import SymbolArray, Symbols
from .alphabets.via_dual import dual_generators, dual_symbols, from_dual
from .cost import Tick, magnitude, on_one_core
from .means import Means
from .methods.columns import RankCounts
from .methods.large_alphabets import ListedCounts, SubcodeCounts, total_weights
from .minimum import Distance

# Speed only: these constants, and every choice of a method in this module.
_QUICK = 0.002  # of estimated seconds: no other method is worth a look
_SECONDS_PER_FIND = 1e-7  # a third of the true cost, since the count is overestimated
_LARGE_ALPHABET = 7


class _Counter(Protocol):
    """A method for a weight distribution, with an estimate of its ``seconds`` on one core. It runs once."""

    @property
    def seconds(self) -> float: ...

    @property
    def fraction_done(self) -> float: ...

    def run(self, threads: int, tick: Tick) -> list[int]:
        """The counts by weight. Zeros at the end may be missing."""


def _in_weights(counts: Sequence[int], unit: int) -> list[int]:
    """Counts by multiples of ``unit``, as counts by weight."""
    spread = [0] * ((len(counts) - 1) * unit + 1)
    spread[::unit] = counts
    return spread


class _AllWords:
    """Weighs one word of each orbit of the scalars, in a code of ``size`` words over ``symbols``."""

    def __init__(self, reduced: ReducedCode, symbols: Symbols, size: int) -> None:
        self._reduced, self._symbols = reduced, symbols
        self.seconds = symbols.seconds_to_visit(size, reduced.length)
        self._run: Distribution | None = None

    @property
    def fraction_done(self) -> float:
        return self._run.fraction_done if self._run else 0

    def _count(self, generators: SymbolArray, threads: int, tick: Tick) -> list[int]:
        self._run = Distribution(self._symbols.alphabet, self._symbols.to_patterns(generators))
        return _in_weights(self._run.run(threads, tick), self._symbols.unit)

    def run(self, threads: int, tick: Tick) -> list[int]:
        return self._count(self._reduced.images, threads, tick)


class _AllDualWords(_AllWords):
    """The same in the dual, followed by the identity of MacWilliams."""

    def run(self, threads: int, tick: Tick) -> list[int]:
        reduced = self._reduced
        counts = self._count(reduced.words(dual_generators(reduced.group)), threads, tick)
        return from_dual(reduced.symbols, reduced.length, counts)


def _likely_count(reduced: ReducedCode, max_weight: int) -> float:
    """Chernoff's bound for the light words of a random code of this size."""
    symbols = reduced.symbols
    weights, counts = np.unique(symbols.weigh(symbols.elements), return_counts=True)
    slopes = np.append(np.geomspace(0.01, 30, 40) / symbols.heaviest, 0)
    means = np.exp(-np.outer(slopes, weights)) @ counts / symbols.size
    exponent = log(reduced.span.size) + (reduced.length * np.log(means) + slopes * max_weight).min()
    return exp(min(exponent, 690))


class _LightWords:
    """The words up to ``max_weight``, through information sets. To list them all, go without scalars."""

    def __init__(self, reduced: ReducedCode, max_weight: int, with_scalars: bool = True) -> None:
        self._symbols = symbols = reduced.symbols
        alphabet = symbols.alphabet if with_scalars else symbols.alphabet_without_scalars
        self.enumerator = LowWeightEnumerator(alphabet, symbols.to_patterns(reduced.images), max_weight // symbols.unit)
        found = _likely_count(reduced, max_weight) / (symbols.class_size if with_scalars else 1)
        self.seconds_to_search = self.enumerator.seconds
        self.seconds = self.seconds_to_search + found * _SECONDS_PER_FIND

    @property
    def fraction_done(self) -> float:
        return self.enumerator.fraction_done

    def run(self, threads: int, tick: Tick) -> list[int]:
        found = self.enumerator.run(0, threads, tick)
        assert found is not None
        return _in_weights([1, *found[0][1:]], self._symbols.unit)


def _counters(reduced: ReducedCode, max_weight: int | None) -> Iterator[_Counter]:
    """The methods that apply. Each is made only when asked for, since an estimate may take an elimination."""
    symbols, size = reduced.symbols, reduced.span.size
    fits = reduced.span.length * reduced.reduction.weight.maximum < work_limits.distribution_entries
    if reduced.suits_kernel:
        if fits:
            yield _AllWords(reduced, symbols, size)
        dual_size = symbols.size**reduced.length // size
        if fits and dual_size < size and (characters := dual_symbols(symbols, reduced.length)):
            yield _AllDualWords(reduced, characters, dual_size)
        if max_weight is not None:
            yield _LightWords(reduced, max_weight)
    elif fits and not reduced.reduction.identification:
        yield ListedCounts(reduced)
    if symbols.is_hamming and symbols.size >= _LARGE_ALPHABET:
        yield (
            RankCounts(reduced, reduced.reduction.identification)
            if reduced.reduction.identification
            else SubcodeCounts(reduced)
        )


def _cheapest(counters: Iterator[_Counter]) -> _Counter | None:
    best = None
    for counter in counters:
        if best is None or counter.seconds < best.seconds:
            best = counter
        if best.seconds < _QUICK:
            break
    return best


def _report(bar: Progress, counter: _Counter) -> None:
    bar.update(counter.fraction_done, 1)


def _require_short(entries: int) -> None:
    instead = "pass a small max_weight, or call minimum_distance()"
    require_within("distribution_entries", entries, "this weight distribution has", instead)


def cut_to(counts: list[int], max_weight: int) -> list[int]:
    """The counts of the weights 0 to ``max_weight``, with zeros added if need be."""
    _require_short(max_weight + 1)
    return counts[: max_weight + 1] + [0] * (max_weight + 1 - len(counts))


def weight_distribution(
    span: Span, weight: Weight, max_weight: int | None = None, threads: int | None = None
) -> list[int]:
    """The number of words of each weight, up to ``max_weight`` or the greatest that the length allows."""
    heaviest = weight.heaviest(span.length)
    entries = 1 + (heaviest if max_weight is None else max_weight)
    _require_short(entries)
    counts = [1]
    if isinstance(weight, WordWeight):
        embedding = embedding_to_count(weight) if entries > heaviest else embedding_of(weight)
        most = (entries - 1) * embedding.scale if entries <= heaviest else None
        counts = weight_distribution(embedding.span_of(span), embedding.target, most, threads)[:: embedding.scale]
    elif entries > 1 and not span.is_zero:
        reduced = whole_code(span, weight)
        counter = _cheapest(_counters(reduced, max_weight if entries <= heaviest else None))
        if counter is None or counter.seconds > work_limits.distance_seconds:
            instead = "pass max_weight to count only the light words" if max_weight is None else "lower max_weight"
            seconds = counter.seconds if counter else float("inf")
            reason = f"this code has {magnitude(span.size)} words, and to count them by weight would take"
            raise refusal(
                "distance_seconds", seconds, f"{reason} {on_one_core(seconds)}", f"{instead}, or call distance_bounds()"
            )
        with Progress("weight distribution") as bar:
            counts = counter.run(usable_threads(threads), partial(_report, bar, counter))
    return cut_to(counts, entries - 1)


def _too_many(most: int, length: int, max_weight: int) -> TooMuchWork:
    return refusal(
        "light_word_symbols",
        (most + 1) * length,
        f"more than {most:,} words have weight at most {max_weight}, too many to list",
        f"lower max_weight, or count them with weight_distribution(max_weight={max_weight})",
    )


def _unsorted_light_words(reduced: ReducedCode, asked: int, scale: int, most: int, threads: int) -> SymbolArray:
    """The nonzero words up to ``scale`` times the weight ``asked``, in no fixed order. Over ``most`` are refused."""
    max_weight = asked * scale
    native = reduced.suits_kernel and max_weight < work_limits.distribution_entries
    lister = _LightWords(reduced, max_weight, with_scalars=False) if native else ListedCounts(reduced)
    seconds = lister.seconds_to_search if isinstance(lister, _LightWords) else lister.seconds
    if native and seconds > _QUICK and (listing := ListedCounts(reduced)).seconds < seconds:
        native, lister, seconds = False, listing, listing.seconds
    if (
        not native
        and seconds > _QUICK
        and Distance(reduced.span, reduced.reduction.weight).is_at_least(max_weight + 1, Means(threads))
    ):
        return reduced.images[:0]
    if seconds > work_limits.distance_seconds:
        raise refusal(
            "distance_seconds",
            seconds,
            f"this code has {magnitude(reduced.span.size)} words, and to find those of weight at most {asked} "
            f"would take {on_one_core(seconds)}",
            "lower max_weight, or call distance_bounds()",
        )
    with Progress("light words") as bar:
        tick = partial(_report, bar, lister)
        if isinstance(lister, _LightWords):
            found = lister.enumerator.run(most, threads, tick)
            if found is None:
                raise _too_many(most, reduced.span.length, asked)
            return reduced.symbols.from_patterns(found[1])
        kept, count = [], 0
        for words, weights in lister.batches(tick):
            kept.append(words[(weights > 0) & (weights <= max_weight)])
            if (count := count + len(kept[-1])) > most:
                raise _too_many(most, reduced.span.length, asked)
        return np.concatenate(kept)


def light_words(span: Span, weight: Weight, max_weight: int, threads: int | None = None) -> MatrixArray:
    """The nonzero words up to this weight: the lightest first, and then by their coordinates."""
    ring = span.finite_ring
    if span.is_zero or not max_weight:
        return ring.zeros(0, span.length)
    most = max(work_limits.light_word_symbols // span.length, 1)
    max_weight, threads = min(max_weight, weight.heaviest(span.length)), usable_threads(threads)
    embedding = embedding_of(weight) if isinstance(weight, WordWeight) else None
    reduced = whole_code(embedding.span_of(span), embedding.target) if embedding else whole_code(span, weight)
    found = _unsorted_light_words(reduced, max_weight, embedding.scale if embedding else 1, most, threads)
    words = reduced.reduction.lift(found)
    words = Preimages(embedding, span)(words) if embedding else words
    flat = words.reshape(len(words), span.length * ring.rank)
    return words[np.lexsort([*flat.T[::-1], total_weights(reduced, found)])]
