"""The light words of a span up to the ring's units, for ever greater weights."""

from __future__ import annotations

from functools import cached_property

from .._kernel.distance import LowWeightEnumerator
from .._support.types import BitPatterns, IndexArray
from ..metrics.weights import Weight
from ..spans.span import Span
from .alphabets.reduced_code import ReducedCode
from .alphabets.reductions import reduction_of_all_words
from .cost import Tick

_ANY_NUMBER = 2**32


class LightClasses:
    """For a weight that is no Gray map's, and whose values have no common divisor."""

    def __init__(self, span: Span, weight: Weight) -> None:
        self._reduced = ReducedCode(span, reduction_of_all_words(span.finite_ring, weight))
        self._planned: dict[int, LowWeightEnumerator] = {}

    def fits(self, positions: int) -> bool:
        """Whether the kernel can hold the code, if an information set has so many columns. Nothing works without."""
        return self._reduced.symbols.suits_kernel(positions, self._reduced.length)

    @cached_property
    def _patterns(self) -> BitPatterns:
        return self._reduced.symbols.to_patterns(self._reduced.images)

    def _plan(self, max_weight: int) -> LowWeightEnumerator:
        """An enumerator runs once, so it is handed out once."""
        planned = self._planned.pop(max_weight, None)
        return planned or LowWeightEnumerator(self._reduced.symbols.alphabet, self._patterns, max_weight)

    def seconds(self, max_weight: int) -> float:
        self._planned[max_weight] = planned = self._plan(max_weight)
        return planned.seconds

    def counts(self, max_weight: int, threads: int, tick: Tick) -> list[int]:
        """Of all the nonzero words, by weight."""
        found = self._plan(max_weight).run(0, threads, tick)
        assert found is not None
        return found[0]

    def words(self, max_weight: int, most: float, threads: int, tick: Tick) -> IndexArray | None:
        """
        A left multiple by a unit of each nonzero word up to this weight, or several.

        It is ``None`` exactly if there are more than ``most`` such words, with all their multiples.
        """
        symbols = self._reduced.symbols
        # Proof: over a field, each word that is listed stands for all its multiples.
        each = symbols.class_size if self._reduced.reduction.ring.chart.is_field else 1
        found = self._plan(max_weight).run(int(min(most / each + 1, _ANY_NUMBER)), threads, tick)
        if found is None or sum(found[0]) > most:
            return None
        return symbols.indices_of_patterns(found[1])
