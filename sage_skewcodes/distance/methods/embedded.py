"""
An algorithm that works on the embedded words, with its answers in terms of the code's own.

REFERENCES:

- ``docs/algorithms/ambient.md``, "One alphabet"
"""

from __future__ import annotations

from math import inf

from ..._support.types import WordArray
from ..alphabets.embeddings import Preimages
from .base import Data, DistanceAlgorithm, StopCondition, Turn


class Embedded(DistanceAlgorithm):
    """Proof: each image weighs a multiple of the scale, so a lower bound is rounded up to one."""

    def __init__(self, inner: DistanceAlgorithm, preimages: Preimages) -> None:
        self._inner, self._preimages, self._scale = inner, preimages, preimages.scale
        self.name, self.worth = inner.name, inner.worth

    @property
    def method(self) -> DistanceAlgorithm:
        return self._inner

    @property
    def lower(self) -> int:  # type: ignore[override]
        return -(-self._inner.lower // self._scale)

    @property
    def upper(self) -> int:  # type: ignore[override]
        return self._inner.upper // self._scale

    @property
    def witness(self) -> WordArray:
        return self._preimages(self._inner.witness[None])[0]

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return self._inner.seconds_spent

    @property
    def words_covered(self) -> float:  # type: ignore[override]
        return self._inner.words_covered

    @property
    def is_midway(self) -> bool:
        return self._inner.is_midway and self.lower < self.upper

    def _scaled(self, stop: StopCondition) -> StopCondition:
        floor = max((stop.floor - 1) * self._scale + 1, 0)
        return StopCondition(floor, (min(stop.ceiling, self.upper) - 1) * self._scale + 1)

    def seconds_left(self, stop: StopCondition) -> float:
        return self._inner.seconds_left(self._scaled(stop))

    def seconds_within_means(self, stop: StopCondition) -> float:
        return self._inner.seconds_within_means(self._scaled(stop))

    def can_advance(self, stop: StopCondition) -> bool:
        return self._inner.can_advance(self._scaled(stop))

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        # It returns where a bound has changed, since a lighter word lowers the ceiling by more than it knows.
        self._inner.advance(
            self._scaled(stop), turn._replace(is_shared=turn.is_shared or (self._scale > 1 and turn.longest == inf))
        )

    @property
    def fingerprint(self) -> str:
        return self._inner.fingerprint

    def state(self) -> Data:
        return self._inner.state()

    def restore(self, state: Data) -> None:
        self._inner.restore(state)
