"""What a search may use: threads, an executor, and a keeper that saves its proof now and then."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from time import monotonic
from typing import NamedTuple

_SAVING_INTERVAL, _LONGEST_INTERVAL, _SHARE_FOR_SAVING = 3.0, 30.0, 0.005


class Keeper:
    """Calls ``save`` every few seconds, and more seldom if that is slow. What it raises ends the work."""

    def __init__(self, save: Callable[[], None], first: float | None = None) -> None:
        self._save, self._due = save, monotonic() + (_SAVING_INTERVAL if first is None else first)

    @property
    def is_due(self) -> bool:
        return monotonic() >= self._due

    def put_off(self, seconds: float) -> None:
        self._due = max(self._due, monotonic() + min(seconds, _LONGEST_INTERVAL))

    def keep(self) -> None:
        start = monotonic()
        self._save()
        self.put_off(max(_SAVING_INTERVAL, (monotonic() - start) / _SHARE_FOR_SAVING))


class Means(NamedTuple):
    """What a search may use. None of it changes a result."""

    threads: int | None = None
    executor: Executor | None = None
    keeper: Keeper | None = None


ALL_CORES = Means()
