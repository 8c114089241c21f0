"""Cuts a search into tasks, keeps a bounded number in flight, and records what comes back."""

from __future__ import annotations

from collections import deque
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from math import inf
from time import monotonic, time

from ..._support.executors import workers_of
from ..._support.limits import require_within
from ..._support.progress import INTERVAL, Progress, duration
from ..._support.threads import usable_threads
from ..._support.warning import warn
from ...rings.model.json_data import MALFORMED
from ..store.batches import Batch
from ..store.filter_runs import OtherRuns
from ..store.interrupted import Interrupted
from ..store.parts import PART_SPAN
from ..store.ranges import Ranges
from ..store.results import Results
from ..store.sqlite import Store
from .inputs import SearchInput
from .task import Task
from .transport import CannotTravelError
from .workers import LocalPool, Outcome, Pool, RemotePool, can_fork, run_here

_TRIAL = 0.05  # seconds in this process, in which a small search ends and a large one warms up for its workers
_TRIAL_WITHOUT_FORK = 2.0  # about what a worker then takes to start
_GRACE = 1.0  # for running tasks to hand in, after the deadline
_SLACK = 10.0  # beyond the time limit, for a task that only repeats what a store holds
_GROWTH = 8
# A task should last long enough for the caller to keep up with every worker.
_SHORTEST_TASK, _CALLER_SECONDS, _LONGEST_TASK = 0.25, 0.02, 4.0


@dataclass(frozen=True)
class RunOptions:
    """How a run goes. None of it changes the finished table, so none of it is in the store."""

    began: float
    time_limit: float
    stop_after: int | None
    workers: int | None
    executor: Executor | None
    progress: bool


def trial_seconds() -> float:
    return _TRIAL if can_fork() else _TRIAL_WITHOUT_FORK


def another_search(store: Store, difference: str) -> ValueError:
    return ValueError(
        f"the store {store.path} belongs to another search, and was left as it is: {difference}. "
        "Name a new file, or read this one with open_search"
    )


def require_searchable(count: int) -> None:
    """For a run with no limit of its own."""
    require_within(
        "searched_codes", count, "to search this family in full takes", "pass sample, time_limit or stop_after"
    )


class Run:
    """One call of ``search_codes``: it starts in this process, and moves to a pool of workers if it lasts."""

    def __init__(self, source: SearchInput, results: Results, store: Store | None, limits: RunOptions) -> None:
        self._source, self._results, self._store, self._limits = source, results, store, limits
        self._deadline = limits.began + limits.time_limit
        # The parts take turns, and each has its own size of task.
        self._turns, self._sizes = deque(range(len(results.parts))), [source.first_task] * len(results.parts)
        self._is_catching_up = False
        self._others = OtherRuns(store, results.best_only) if store and store.run else None
        self._interrupted = Interrupted()
        self._under_way: dict[Future[Outcome], tuple[Task, float]] = {}
        self._bar = Progress("Search")  # entered even if it is never drawn, which keeps each code's own bar away

    def run(self) -> None:
        limits = self._limits
        with self._bar:
            self._read_store()
            if limits.time_limit == inf and limits.stop_after is None and not self._results.is_complete:
                self._source.prepare_for_all()
                require_searchable(self._source.expected or 0)
            if limits.executor is None:
                count = usable_threads(limits.workers)
                self._run_here(inf if count == 1 else time() + trial_seconds())
                if not self._is_over():
                    self._run_locally(int(min(count, self._left())), count)
            elif self._is_over():
                pass
            elif isinstance(limits.executor, ThreadPoolExecutor):
                count = int(min(limits.workers or workers_of(limits.executor), self._left()))
                self._run_locally(count, 1, limits.executor)
            else:
                self._run_on(RemotePool(self._source.job, limits.executor, limits.workers))
        if self._others:
            self._others.note([], self._results.done)
            self._others.tidy(self._results.done)
        self._results.finish()

    def _read_store(self) -> None:
        """Neither that nor asking a filter again counts against the limits, or repeated calls would get no further."""
        began = time()
        self._take_news()
        if self._store and self._others:  # a code's proof holds whatever the filter
            for batch in self._store.interrupted():
                self._note_stored(self._store, batch)
        self._deadline += time() - began
        if self._others and self._results.done.count():
            self._others.resume()
        self._is_catching_up = self._others is not None and self._limits.time_limit > 0
        self._wind_clock([])

    def _wind_clock(self, batches: list[Batch]) -> None:
        """The time limit starts once the run has caught up with its store, or has met a code that is slow."""
        if not self._is_catching_up or not self._others:
            return
        limits, is_stuck = self._limits, any(batch.timed_out for batch in batches)
        self._is_catching_up = not is_stuck and self._others.is_catching_up(self._results.done)
        if self._is_catching_up:
            self._deadline = time() + limits.time_limit + _SLACK
        elif batches and not is_stuck:
            self._deadline = time() + limits.time_limit
            if (seconds := time() - limits.began) > max(limits.time_limit, 1):
                warn(
                    f"asking the filter again about the store's codes took {duration(seconds)}, beside time_limit: "
                    "pass filter_name to vouch that it is the same filter, and later calls skip that"
                )

    def _left(self) -> float:
        total = self._source.expected
        return inf if total is None else max(1, total - self._results.done.count())

    def _has_enough(self) -> bool:
        wanted, classes = self._limits.stop_after, self._results.classes
        return (
            wanted is not None
            and not self._is_catching_up
            and sum(n for s, n in classes().items() if s.lower == s.upper) >= wanted
        )

    def _is_over(self) -> bool:
        return self._results.is_complete or time() >= self._deadline or self._has_enough()

    def _next_task(self, workers: int, cores: int, deadline: float) -> tuple[Task, float] | None:
        """A task for the next part with positions that are neither done nor under way, and the seconds to make it."""
        began, taken = monotonic(), Ranges()
        taken.ends = list(self._results.done.ends)
        for under_way, _ in self._under_way.values():
            taken.add(under_way.start, under_way.stop)
        for _ in range(len(self._turns)):
            if (number := self._turns.popleft()) in self._results.unfinished:
                self._turns.append(number)
                if task := self._task_in(number, taken, workers, cores, deadline):
                    return task, monotonic() - began
        return None

    def _task_in(self, number: int, taken: Ranges, workers: int, cores: int, deadline: float) -> Task | None:
        results, first, positions = self._results, self._results.parts[number].start, self._results.ends[number]
        start, end = taken.gap(first)
        end = min(end, first + (PART_SPAN if positions is None else min(positions, PART_SPAN)))
        if start >= end:
            return None
        left, size = self._left(), self._sizes[number]
        if workers > 1 and left < inf:  # shorter tasks at the end let the workers finish together
            size = min(size, max(-(-int(left) // (2 * workers)), size // _GROWTH))
        limit = results.description["code_time_limit"]
        task = Task(
            start,
            int(min(end, start + min(size, self._source.most_positions(start)))),
            results.floors(start) if results.best_only else None,
            results.ties,
            inf if limit is None else limit,
            deadline,
            threads=max(1, int(cores // left)),  # the last few codes get the cores that would stand idle
        )
        task = self._source.filled(task)
        if task.start == task.stop:
            self._record([Batch.of(task.start, task.start, [])])
            return None
        begun = {
            key: own.joined(task.begun.get(key)) for key, own in self._interrupted.within(task.start, task.stop).items()
        }
        known = self._others.known(task.start, task.stop) if self._others else {}
        return replace(task, known=known, begun=task.begun | begun, is_stored=self._store is not None)

    def _resize(self, start: int, batches: list[Batch], seconds: float, workers: int) -> None:
        """Sets the size of a part's next tasks from the time that the one at ``start`` took."""
        finished = sum(batch.stop - batch.start for batch in batches if not batch.timed_out)
        wanted = min(max(_SHORTEST_TASK, workers * _CALLER_SECONDS), _LONGEST_TASK)
        growth, number = min(wanted / max(seconds, 1e-6), _GROWTH), self._results.part_at(start)
        assert number is not None
        size = max(1, min(int(finished * growth), self._source.most_positions(start)))
        self._sizes[number] = max(size, self._sizes[number]) if growth == _GROWTH and finished else size

    def _run_here(self, trial_end: float) -> None:
        while not self._is_over() and time() < trial_end:
            until = min(self._deadline, trial_end)
            if (made := self._next_task(1, 1, until)) is None:
                return
            batches, seconds = run_here(self._source.job, made[0])
            self._resize(made[0].start, batches, seconds + made[1], 1)
            self._record(batches, is_trial=until == trial_end < inf)
            self._report()

    def _run_locally(self, count: int, cores: int, threads: Executor | None = None) -> None:
        try:
            pool = LocalPool(self._source.job, count, threads)
        except CannotTravelError as error:
            warn(f"the search runs on one core, since it cannot fork here: {error}")
            self._run_here(inf)
        else:
            self._run_on(pool, cores)

    def _run_on(self, pool: Pool, cores: int = 1) -> None:
        try:
            while not self._results.is_complete and not self._has_enough() and time() < self._deadline + _GRACE:
                while len(self._under_way) < 2 * pool.count and time() < self._deadline:
                    if (made := self._next_task(pool.count, cores, self._deadline)) is None:
                        break
                    self._under_way[pool.submit(made[0])] = (
                        replace(made[0], given=[], known={}, begun={}, originals={}),
                        made[1],
                    )
                if not self._under_way:
                    return
                self._collect(pool.count)
                self._report()
        finally:
            for future in self._under_way:
                future.cancel()
            pool.close()

    def _collect(self, workers: int) -> None:
        ready = wait(self._under_way, INTERVAL, FIRST_COMPLETED).done
        failed, finished = [future for future in ready if future.cancelled() or future.exception()], []
        for future in ready.difference(failed):
            batches, seconds = future.result()
            task, preparation = self._under_way.pop(future)
            self._resize(task.start, batches, seconds + preparation, workers)
            finished += batches
        self._record(finished)
        for future in failed:
            future.result()

    def _is_worth_keeping(self, batch: Batch, is_trial: bool) -> bool:
        if not batch.timed_out:
            self._interrupted.forget(batch.start, batch.stop)
            return True
        return self._interrupted.note(batch, is_own=True) and not is_trial

    def _record(self, batches: list[Batch], is_trial: bool = False) -> None:
        # Another process on the same store may have been quicker, or have got further with a slow code.
        if any(batch.timed_out for batch in batches):
            self._take_news()
        fresh = [batch for batch in batches if not self._results.done.meets(batch.start, batch.stop)]
        fresh = [batch for batch in fresh if self._is_worth_keeping(batch, is_trial)]
        if self._store is None:
            for batch in fresh:
                self._results.add(batch)
                self._source.release(batch)
        elif fresh:
            self._store.add([self._source.sealed(batch) for batch in fresh])
            self._take_news()
            if self._others:
                self._others.note(fresh, self._results.done)
                self._wind_clock(fresh)

    def _holds_for_equal_codes(self, batch: Batch) -> bool:
        """Another release may have given these codes other classes or generators, as 0.1 did for sums and hulls."""
        results, threshold = self._results, self._source.request.threshold
        if threshold.name or not results.ties or "quantum" in results.description:
            return False
        return self._source.has_the_results_of(batch, threshold.number, results.floors(0) if results.best_only else {})

    def _require_same_threshold(self, store: Store, batch: Batch) -> None:
        threshold = self._source.request.threshold
        try:
            asked = [(threshold.checked(question), answer) for question, answer in batch.facts.get("thresholds", ())]
        except MALFORMED as error:
            raise store.damaged(error) from None
        for question, answer in asked:
            if (ours := threshold.answer(question)) != answer:
                raise another_search(store, f"at_least was {answer} for {threshold.text(question)}, and is now {ours}")

    def _note_stored(self, store: Store, batch: Batch) -> None:
        try:
            self._interrupted.note(batch)
        except MALFORMED as error:
            raise store.damaged(error) from None

    def _take_news(self) -> None:
        """Takes in the batches that are new in the store, whoever wrote them."""
        if (store := self._store) is not None:
            for batch in store.news():
                if self._results.part_at(batch.start) is None:
                    continue  # of a family that this call leaves out
                self._results.add_stored(store, batch)
                if not self._source.confirms(batch) and not self._holds_for_equal_codes(batch):
                    raise another_search(store, f"the codes from position {batch.start % PART_SPAN} on differ")
                self._require_same_threshold(store, batch)
                if batch.timed_out:
                    self._note_stored(store, batch)
                self._source.release(batch)
                self._report()

    def _report(self) -> None:
        if self._limits.progress:
            best = max((d for d, _ in self._results.leaders.values() if d < inf), default=None)
            note = "none kept yet" if best is None else f"best d = {best}"
            if (count := len(self._results.parts)) > 1:
                note = f"{count - len(self._results.unfinished)} of {count} parts done"
            self._bar.update(self._results.done.count(), self._source.expected, note)
