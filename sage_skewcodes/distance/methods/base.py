"""The interface of the algorithms for the minimum distance, and the kernel's two for small alphabets."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import inf

from ..._kernel import distance as kernel
from ..._support.types import BitPatterns, WordArray
from ..alphabets.reduced_code import ReducedCode
from ..cost import Tick


@dataclass(frozen=True)
class StopCondition:
    """A search may end once it has a word lighter than ``floor``, or has proved ``ceiling``."""

    floor: int = 0
    ceiling: float = inf


class DistanceAlgorithm(ABC):
    """
    The search for a lightest word of a nonzero reduced code. It can stop anywhere and go on.

    ``lower`` and ``upper`` are proved bounds at all times. Seconds are estimates for one core, and affect only speed.
    """

    lower: int
    upper: int
    seconds_spent = 0.0  # by the same estimate as what is left

    @property
    @abstractmethod
    def witness(self) -> WordArray:
        """A word of weight ``upper``, over the ring."""

    @abstractmethod
    def seconds_left(self, stop: StopCondition) -> float:
        """An estimate for one core, if no lighter word turns up."""

    def seconds_within_means(self, stop: StopCondition) -> float:
        """The same, or ``inf`` if a step on the way is beyond this algorithm, however much time is allowed."""
        return self.seconds_left(stop)

    @abstractmethod
    def advance(self, stop: StopCondition, seconds: float, threads: int, tick: Tick, budget: float = inf) -> None:
        """Works for about ``seconds`` at most. ``budget`` limits the estimated work, the same on every machine."""

    def can_advance(self, stop: StopCondition) -> bool:
        """Whether the next step is within the means of this algorithm."""
        return True

    def reached(self, stop: StopCondition) -> bool:
        return self.upper < stop.floor or self.lower >= min(self.upper, stop.ceiling)


class BrouwerZimmermann(DistanceAlgorithm):
    """
    The kernel's search over information sets, for symbols of at most 16 bits.

    ALGORITHM:

    On several information sets, it finds the light words whose messages weigh 1, 2, …. A word that was not found is
    heavy on each set, which bounds its weight from below. A shift lets one set stand for all its images.

    REFERENCES:

    - [Zim1996]_, [Gra2006]_, [WG2006]_, [CS1984]_, [Ste1989]_
    - ``docs/algorithms/distance.md``, "The invariant"
    """

    def __init__(self, reduced: ReducedCode) -> None:
        self._reduction, symbols = reduced.reduction, reduced.symbols
        self._unit = symbols.unit
        shift, project = reduced.shift, self._reduction.project

        def patterns(code: ReducedCode) -> tuple[BitPatterns, BitPatterns | None]:
            images = None if shift is None else symbols.to_patterns(project(shift(code.generators)))
            return symbols.to_patterns(code.images), images

        (generators, images), excluded = patterns(reduced), patterns(reduced.excluded) if reduced.excluded else ()
        self.search = kernel.BrouwerZimmermann(
            symbols.alphabet, generators, shift.orbits if shift else None, self._reduction.width, images, *excluded
        )

    @property
    def lower(self) -> int:  # type: ignore[override]
        return self.search.lower * self._unit

    @property
    def upper(self) -> int:  # type: ignore[override]
        return self.search.upper * self._unit

    @property
    def witness(self) -> WordArray:
        return self._reduction.lift(self._reduction.symbols.from_patterns(self.search.witness))

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return self.search.spent

    def seconds_left(self, stop: StopCondition) -> float:
        return self.search.left

    def advance(self, stop: StopCondition, seconds: float, threads: int, tick: Tick, budget: float = inf) -> None:
        floor, ceiling = (in_units(bound, self._unit) for bound in (stop.floor, stop.ceiling))
        self.search.advance(floor, ceiling, seconds, self.search.spent + budget, threads, tick)


class AllWords(DistanceAlgorithm):
    """Weighs one word of each orbit of the scalars. Under a weight with many values, that can be the quickest way."""

    def __init__(self, reduced: ReducedCode) -> None:
        self._reduction, symbols = reduced.reduction, reduced.symbols
        self._seconds = symbols.seconds_to_visit(reduced.span.size, reduced.length)
        self._run = kernel.Distribution(symbols.alphabet, symbols.to_patterns(reduced.images))
        self.lower, self._word = 1, next(word for word in reduced.images if word.any())

    @property
    def upper(self) -> int:  # type: ignore[override]
        return int(self._reduction.symbols.weigh(self._word).sum())

    @property
    def witness(self) -> WordArray:
        return self._reduction.lift(self._word)

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return self._seconds * self._run.fraction_done

    def seconds_left(self, stop: StopCondition) -> float:
        return self._seconds - self.seconds_spent

    def advance(self, stop: StopCondition, seconds: float, threads: int, tick: Tick, budget: float = inf) -> None:
        symbols = self._reduction.symbols
        self._run.seek(in_units(stop.floor, symbols.unit), seconds, threads, tick)
        if len(found := self._run.lightest) and symbols.weigh(word := symbols.from_patterns(found)).sum() < self.upper:
            self._word = word
        if self._run.done:
            self.lower = self.upper


def in_units(bound: float, unit: int) -> int:
    """The least number of units that weighs at least ``bound``, as far as the kernel counts."""
    return -(-int(min(bound, kernel.NO_WEIGHT)) // unit)
