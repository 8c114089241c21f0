"""The interface of the algorithms for the minimum distance, and the visit to all words."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..._kernel import distance as kernel
from ..._support.types import WordArray
from ...rings.model.json_data import digest, digest_part, natural
from ..alphabets.reduced_code import ReducedCode
from ..cluster import Cluster

Data: TypeAlias = dict[str, Any]
"""A JSON object."""

WORTH_ANOTHER_METHOD = 0.02  # Speed only: the estimated seconds left from which one is tried


@dataclass(frozen=True)
class StopCondition:
    """A search may end once it has a word lighter than ``floor``, or has proved ``ceiling``."""

    floor: int = 0
    ceiling: float = inf


class Turn(NamedTuple):
    """
    An algorithm works for about ``seconds`` at most, and returns soon if ``tick`` gives ``True``.

    ``budget`` limits the estimated work and ``longest`` that of one step, the same on every machine. With
    ``is_shared``, other algorithms wait, so it returns where a bound may have changed.
    """

    seconds: float = inf
    threads: int = 1
    tick: Callable[[], bool | None] = lambda: None
    budget: float = inf
    longest: float = inf
    is_shared: bool = False
    cluster: Cluster | None = None


class DistanceAlgorithm(ABC):
    """
    The search for a lightest word of a nonzero reduced code. It can stop anywhere, be saved, and go on.

    ``lower`` and ``upper`` are proved bounds at all times. Seconds are estimates for one core, and affect only speed.
    """

    name: str  # in saved proofs
    worth = WORTH_ANOTHER_METHOD
    lower: int
    upper: int
    seconds_spent = 0.0  # by the same estimate as what is left
    words_covered = 0.0

    @property
    def method(self) -> DistanceAlgorithm:
        """The one that does the work."""
        return self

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
    def advance(self, stop: StopCondition, turn: Turn) -> None:
        """Works for one turn."""

    def can_advance(self, stop: StopCondition) -> bool:
        """Whether the next step is within the means of this algorithm."""
        return True

    @property
    def is_midway(self) -> bool:
        """Whether the clock cut its last turn short, where an unbroken search would not have come back to choose."""
        return False

    def reached(self, stop: StopCondition) -> bool:
        return self.upper < stop.floor or self.lower >= min(self.upper, stop.ceiling)

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """A digest of all that gives ``state`` its meaning."""

    @abstractmethod
    def state(self) -> Data:
        """What it has done, in the format of ``docs/proof-format.md``."""

    @abstractmethod
    def restore(self, state: Data) -> None:
        """Takes up the state of one with this fingerprint."""

    def progress(self) -> Data:
        return {"method": self.name, "fingerprint": self.fingerprint, "state": self.state()}

    def resume(self, progress: Data) -> None:
        if (progress["method"], progress["fingerprint"]) != (self.name, self.fingerprint):
            raise ValueError("the saved progress is that of another form of this code")
        self.restore(progress["state"])


class AllWords(DistanceAlgorithm):
    """Weighs one word of each orbit of the scalars. Under a weight with many values, that can be the quickest way."""

    name = "all words"

    def __init__(self, reduced: ReducedCode) -> None:
        self._reduction, self._images, symbols = reduced.reduction, reduced.images, reduced.symbols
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

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        symbols = self._reduction.symbols
        try:
            self._run.seek(in_units(stop.floor, symbols.unit), turn.seconds, turn.threads, turn.tick)
        finally:  # the tasks that count as finished must have their finds in the state
            found = symbols.from_patterns(self._run.lightest)
            if len(found) and symbols.weigh(found).sum() < self.upper:
                self._word = found
        if self._run.done:
            self.lower = self.upper

    @property
    def fingerprint(self) -> str:
        return digest(str((self._reduction.symbols.alphabet.tables, self._run.tasks)), digest_part(self._images))

    def state(self) -> Data:
        return {"tasks": self._run.finished, "word": self._word.tolist()}

    def restore(self, state: Data) -> None:
        self._word = np.array(state["word"], dtype=self._word.dtype).reshape(self._word.shape)
        self._run.skip_to(natural(state["tasks"]))
        self.lower = self.upper if self._run.done else 1


def in_units(bound: float, unit: int) -> int:
    """The least number of units that weighs at least ``bound``, as far as the kernel counts."""
    return -(-int(min(bound, kernel.NO_WEIGHT)) // unit)
