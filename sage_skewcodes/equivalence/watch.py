"""The progress bar, the threads and the time limit of one computation."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from time import thread_time

from .._support.limits import refusal, work_limits
from .._support.progress import Progress, duration
from .._support.threads import usable_threads
from ..distance.cost import on_one_core

ADVICE = "compare invariants, such as weight_distribution(max_weight=...)"


def require_time(what: str, seconds: float) -> None:
    """Refuses work by its estimate. ``what`` is the subject of the message."""
    if seconds > work_limits.equivalence_seconds:
        raise refusal("equivalence_seconds", seconds, f"{what} would take {on_one_core(seconds)}", ADVICE)


class Watch:
    """Nothing tells how long the labeller will take, so it is given up after ``work_limits.equivalence_seconds``."""

    def __init__(self, bar: Progress, threads: int | None) -> None:
        self._bar, self._began, self.threads = bar, thread_time(), usable_threads(threads)
        self._excused = 0.0

    def show(self, note: str) -> None:
        self._bar.update(thread_time() - self._began, None, f"{note}, seconds so far")

    def tick(self) -> None:
        self.show("labelling")
        if (spent := thread_time() - self._began - self._excused) > work_limits.equivalence_seconds:
            reason = f"this code has few invariants, and labelling it had not ended after {duration(spent)}"
            raise refusal("equivalence_seconds", spent, reason, ADVICE)

    @contextmanager
    def excused(self) -> Iterator[None]:
        """For work whose time was estimated and allowed before it began."""
        began = thread_time()
        yield
        self._excused += thread_time() - began


@contextmanager
def watched(threads: int | None) -> Iterator[Watch]:
    with Progress("equivalence") as bar:
        yield Watch(bar, threads)
