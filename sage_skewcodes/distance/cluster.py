"""
Runs the levels of one search on an executor.

The caller plans, and cuts a level into shares without building a table. A worker gets the code, the level and a share
as plain data, and calls only the kernel, so it may run on any thread. The outcomes are taken up in the order of the
shares, so that the bounds and the witness are those of one thread.

REFERENCES:

- ``docs/algorithms/distance.md``, "Stopping and sharing"
"""

from __future__ import annotations

import json
import threading
import zlib
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from dataclasses import dataclass
from hashlib import sha256
from time import monotonic
from typing import Any, TypeAlias

import numpy as np

from .._kernel import distance as kernel
from .._support.executors import WorkerCount
from .._support.progress import INTERVAL

_Data: TypeAlias = dict[str, Any]
_Outcome: TypeAlias = tuple[int, list[int], float]
"""The rank that a share reached, its lightest word if that is an improvement, and the seconds that it took."""

# Speed only: these constants.
WORTH_SHARING = 0.03  # estimated seconds of a level
_SHORTEST_SHARE, _FIRST_SHARE, _LONGEST_SHARE = 0.3, 0.5, 5.0  # seconds
_CALLER_SECONDS = 0.01  # that a share lasts for each worker, so that the caller keeps up
_AHEAD = 8  # shares for each worker that may wait for an earlier one
_TRIES = 3


def envelope_digest(search: kernel.BrouwerZimmermann, more: str = "") -> str:
    state = sha256(more.encode())
    for part in search.envelope():
        state.update(part)
    return state.hexdigest()


def _search_for(problem: bytes, level: str) -> kernel.BrouwerZimmermann:
    head, _, packed = problem.partition(b"\n")
    data = json.loads(head)
    rows = np.frombuffer(zlib.decompress(packed), "<u2").astype(np.uint16).reshape(-1, data["length"])
    generators, excluded = np.split(rows, data["rows"][:1])
    cosets = None if data["cosets"] is None else np.array(data["cosets"], dtype=np.uint16)
    search = kernel.BrouwerZimmermann(kernel.Alphabet(*data["alphabet"]), generators, excluded=excluded, cosets=cosets)
    if envelope_digest(search) != data["envelope"]:
        raise RuntimeError(
            "a worker ranks words otherwise than the caller: install one sage_skewcodes on every machine"
        )
    search.restore(json.loads(level))
    return search


_of_thread = threading.local()


def run_share(problem: bytes, level: str, share: _Data, bound: int, floor: int) -> _Outcome:
    """What an executor is given. A thread keeps its last level, whose table the next share is likely to need."""
    start = monotonic()
    if getattr(_of_thread, "key", None) != (problem, level):
        _of_thread.key = _of_thread.search = None
        _of_thread.search, _of_thread.key = _search_for(problem, level), (problem, level)
    reached, word = _of_thread.search.run_share(share, bound, floor)
    return reached, word, monotonic() - start


@dataclass
class _Sent:
    share: _Data
    future: Future[_Outcome]
    tries: int = 1


class Cluster:
    """An executor, for the length of one call. ``close`` gives up the shares that are under way."""

    def __init__(self, executor: Executor) -> None:
        self._executor, self._workers, self._began = executor, WorkerCount(executor), monotonic()
        self._about: object = None  # the search, the set and the plan of the shares that are under way
        self._sent: deque[_Sent] = deque()
        self._level, self._next = "", dict[str, int]()
        self._measured = self._estimated = _FIRST_SHARE  # the seconds of all shares so far

    def close(self) -> None:
        self._about = None
        while self._sent:
            self._sent.pop().future.cancel()

    def _turn_to(self, search: kernel.BrouwerZimmermann) -> None:
        # Proof: a level may have been planned anew since the last call, and a share means nothing under another plan.
        state = search.state()
        (running,) = state["running"]
        if (about := (search, state["sets"][running["set"]], running["plan"])) == self._about:
            return
        self.close()
        alone = {"sets": [state["sets"][running["set"]]], "running": [running | {"set": 0}]}
        self._level = json.dumps(state | alone | {"course": state["course"] | {"goal_levels": []}})
        self._about, self._next = about, running["place"]

    def _share_seconds(self, search: kernel.BrouwerZimmermann) -> float:
        """As the kernel estimates them. Shares grow with the call, and shrink so that the workers end together."""
        workers, slowness = self._workers(), self._measured / self._estimated
        longest = min(max((monotonic() - self._began) / 3, _FIRST_SHARE), _LONGEST_SHARE)
        unsent = search.left_in_level - sum(sent.share["nanoseconds"] for sent in self._sent) / 1e9
        seconds = min(longest, unsent * slowness / (2 * workers))
        return max(seconds, _SHORTEST_SHARE, min(workers * _CALLER_SECONDS, _LONGEST_SHARE)) / slowness

    def _send_more(self, search: kernel.BrouwerZimmermann, submit: Callable[[_Data], Future[_Outcome]]) -> None:
        workers = self._workers()
        # No more than one for each, since Dask binds a task to a worker at once, and the others may then stand idle.
        for _ in range(workers - sum(not sent.future.done() for sent in self._sent)):
            if len(self._sent) >= _AHEAD * workers:
                return
            if (share := search.share_after(self._next, self._share_seconds(search))) is None:
                return
            self._sent.append(_Sent(share, submit(share)))
            self._next = share["begin"] | {"rank": share["end"]}

    def _send_again(self, submit: Callable[[_Data], Future[_Outcome]]) -> None:
        """The shares that were lost with a worker."""
        for sent in self._sent:
            if sent.future.done() and (
                error := CancelledError() if sent.future.cancelled() else sent.future.exception()
            ):
                if sent.tries == _TRIES or isinstance(error, BrokenExecutor):
                    error.add_note("The code keeps what was proved, and the same call carries on from there.")
                    raise error
                sent.future, sent.tries = submit(sent.share), sent.tries + 1

    def _take_next(self, search: kernel.BrouwerZimmermann) -> bool:
        """Takes up the first share. Returns whether the later ones still follow on it."""
        sent = self._sent.popleft()
        reached, word, seconds = sent.future.result()
        self._measured += seconds
        self._estimated += sent.share["nanoseconds"] / 1e9
        return search.take_share(sent.share, reached, word) and reached == sent.share["end"]

    def run_level(
        self,
        search: kernel.BrouwerZimmermann,
        problem: Callable[[], bytes],
        floor: int,
        deadline: float,
        tick: Callable[[], bool | None],
    ) -> bool:
        """Works on the level in progress. Returns whether all its shares are done, and may be called again if not."""

        def submit(share: _Data) -> Future[_Outcome]:
            return self._executor.submit(run_share, problem(), self._level, share, search.upper, floor)

        self._turn_to(search)
        while True:
            self._send_again(submit)
            self._send_more(search, submit)
            if not self._sent:
                self.close()
                return True
            first = self._sent[0].future
            if not first.done():
                running = [sent.future for sent in self._sent if sent.future is first or not sent.future.done()]
                wait(running, min(INTERVAL, max(deadline - monotonic(), 0)), FIRST_COMPLETED)
            elif not first.cancelled() and first.exception() is None:
                follows = self._take_next(search)
                if not follows or search.upper <= max(search.lower, floor - 1):
                    self.close()
                    return False
            if tick() or monotonic() >= deadline:
                return False
