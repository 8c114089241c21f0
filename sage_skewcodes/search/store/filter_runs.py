"""
What a search with a filter takes from the earlier calls in its store.

Nothing tells whether two functions are the same filter. So each call writes its batches as a *run* of its own, and asks
its filter about every position. Only calls that give the same ``filter_name`` carry on one run. From other runs a call
takes nothing but the distances of their rows, which are facts about codes whatever let those through.

The store *shows* one run, which is what ``open_search`` reads.
"""

from __future__ import annotations

from collections.abc import Iterable
from uuid import uuid4

from ...rings.model.json_data import MALFORMED
from .batches import Batch, CodeKey, Finding, KnownBounds
from .ranges import Ranges
from .sqlite import Store
from .templates import recent_template

_NAMED = "name:"

Rows = dict[tuple[int, CodeKey], Finding]


def run_key(filter_name: str | None) -> str:
    return f"call:{uuid4().hex}" if filter_name is None else _NAMED + filter_name


def _covered(batches: Iterable[tuple[int, int]]) -> Ranges:
    ranges = Ranges()
    for start, stop in batches:
        ranges.add(start, stop)
    return ranges


class OtherRuns:
    """The runs of a store beside the one that it was opened for."""

    def __init__(self, store: Store, best_only: bool) -> None:
        self._store, self._best_only = store, best_only
        self._positions: dict[str, Ranges] = {}
        shown = store.shown_run()
        self._finished_before = _covered(store.ranges(shown) if shown != store.run else [])

    def is_catching_up(self, done: Ranges) -> bool:
        """Whether this run has so far only repeated a part of the table that the store showed at its start."""
        return not done.covers(self._finished_before)

    def _rows(self, batches: Iterable[Batch], start: int, stop: int) -> Rows:
        """The bounds of each code from ``start`` to before ``stop``, by its position and the code."""
        rows: Rows = {}
        for batch in batches:
            try:
                for group in batch.groups(lambda key: recent_template(self._store.template(key))):
                    for offset, code in zip(group.array.offsets.tolist(), group.array.keys(), strict=True):
                        if start <= batch.start + offset < stop:
                            rows[batch.start + offset, code] = group.finding
            except MALFORMED as error:
                raise self._store.damaged(error) from None
        return rows

    def _rows_of(self, run: str, start: int, stop: int) -> Rows:
        return self._rows(self._store.overlapping(run, start, stop), start, stop)

    def known(self, start: int, stop: int) -> KnownBounds:
        """The bounds that other runs found for codes at these positions."""
        runs = [run for run in self._store.runs() if run != self._store.run]
        return {code: bounds for run in runs for (_, code), bounds in self._rows_of(run, start, stop).items()}

    def _differs(self, batch: Batch, run: str) -> bool:
        """Whether the rows prove the two filters different. A best-only search keeps further rows by chance."""
        ours, theirs = self._rows([batch], batch.start, batch.stop), self._rows_of(run, batch.start, batch.stop)
        done = self._positions[run]
        has_more = any(done.meets(position, position + 1) for position, _ in ours.keys() - theirs.keys())
        return not theirs.keys() <= ours.keys() or (has_more and not self._best_only)

    def resume(self) -> None:
        """Shows a named run that is carried on: its user has said which filter is meant."""
        self._store.show(0)
        self._finished_before = Ranges()

    def note(self, batches: list[Batch], done: Ranges) -> None:
        """Shows this run once it has caught up with the shown one, or differs from it. ``done`` are its positions."""
        if (shown := self._store.shown_run()) == self._store.run:
            return
        if shown not in self._positions:
            self._positions[shown] = _covered(self._store.ranges(shown))
        if any(self._differs(batch, shown) for batch in batches if not batch.timed_out):
            self._store.show(done.count())
            self._finished_before = Ranges()
        elif done.covers(self._positions[shown]):
            self._store.show(done.count(), unless_shorter=True)

    def tidy(self, done: Ranges) -> None:
        """Deletes those batches of unnamed runs whose rows this run holds too, if it is the shown one."""
        store = self._store
        for run in store.runs() if store.shown_run() == store.run else []:
            if run != store.run and not run.startswith(_NAMED):
                repeated = [
                    start
                    for start, stop in store.ranges(run, timed_out=True)
                    if done.covers(_covered([(start, stop)]))
                    and self._rows_of(run, start, stop).items() <= self._rows_of(store.run, start, stop).items()
                ]
                store.delete(run, repeated)
