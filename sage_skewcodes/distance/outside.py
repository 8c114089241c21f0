"""
The least weight of a word outside a subcode, which is what the distance of a quantum code is.

ALGORITHM:

The minimum distance is a lower bound, and its search has every method and every proved bound to choose from. If its
witness lies outside the subcode, that settles the question. Otherwise a second search passes over the subcode's words.

REFERENCES:

- ``docs/algorithms/distance.md``, "Outside a subcode"
"""

from __future__ import annotations

from math import inf
from time import monotonic

from .._support.types import WordArray
from ..metrics.weights import Weight
from ..spans.span import Span
from .alphabets.shift import Shift
from .alphabets.symmetries import Symmetries
from .means import ALL_CORES, Means
from .minimum import Distance


class DistanceOutside:
    """
    Proved bounds on the least weight in ``span`` outside ``excluded``, both ``inf`` if there is no such word.

    ``plain`` is the search for the minimum distance of ``span``. Each call goes on from the last.
    """

    def __init__(
        self, plain: Distance, span: Span, excluded: Span, weight: Weight, offered: Shift | Symmetries | None
    ) -> None:
        self.plain, self._excluded = plain, excluded
        self._own = plain if excluded.is_zero else Distance(span, weight, offered, excluded=excluded)

    @property
    def searches(self) -> list[Distance]:
        """Those whose proofs make up this one."""
        return [self.plain] if self._own is self.plain else [self.plain, self._own]

    def take_bounds(self, lower: float, upper: float) -> None:
        self._own.take_bounds(lower, upper)

    @property
    def _is_plain_enough(self) -> bool:
        """Whether the lightest word that ``plain`` has found counts."""
        return self._excluded.is_zero or (
            self.plain.upper < inf and self.plain.has_witness and not self._excluded.contains(self.plain.witness[None])
        )

    @property
    def _lightest(self) -> Distance:
        """The search with the better witness."""
        if not self._is_plain_enough:
            return self._own
        return self._own if self._own.is_begun and self._own.upper < self.plain.upper else self.plain

    @property
    def lower(self) -> float:
        is_begun = self._own.is_begun or not self._is_plain_enough
        return max(self.plain.lower, self._own.lower) if is_begun else self.plain.lower

    @property
    def upper(self) -> float:
        return self._lightest.upper

    @property
    def has_witness(self) -> bool:
        return self._lightest.has_witness

    @property
    def witness(self) -> WordArray:
        """A word of weight ``upper`` outside the subcode, if there is one."""
        return self._lightest.witness

    def _is_open(self, at_least: int = 0) -> bool:
        return self.lower < self.upper >= at_least

    def _own_search(self) -> Distance:
        self._own.take_lower_bound(int(self.plain.lower))
        return self._own

    def bounds(self, seconds: float, means: Means = ALL_CORES, at_least: int = 0) -> tuple[float, float]:
        """The bounds after so many more seconds. It stops early at a word that counts and is below ``at_least``."""
        end = monotonic() + seconds
        if self._is_open(at_least):
            self.plain.bounds(seconds if self._excluded.is_zero else seconds / 2, means, at_least)
        if self._is_open(at_least):
            search = self.plain if self._is_plain_enough else self._own_search()
            search.bounds(max(0.0, end - monotonic()), means, at_least)
        if self._is_open(at_least) and not self._is_plain_enough:  # the last find of ``plain`` may have changed that
            self._own_search().bounds(max(0.0, end - monotonic()), means, at_least)
        return self.lower, self.upper

    def exact(self, means: Means = ALL_CORES) -> float:
        return self.bounds(inf, means)[1]

    def attain(self, means: Means = ALL_CORES) -> None:
        """Finds a word of weight ``upper``, if that bound was stored without one."""
        self._lightest.attain(means)

    def seconds_to_settle(self, budget: float) -> float:
        """Works on the second search for ``budget`` estimated seconds, and returns those that it then has left."""
        return self._own_search().seconds_to_settle(0, budget) if self._is_open() else 0
