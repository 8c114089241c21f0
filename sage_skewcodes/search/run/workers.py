"""
Runs tasks in this process, in worker processes, or on an executor.

PARI, which Sage calls for the simplest things, crashes on any thread but the main one. So a task that an executor
puts on another thread, as Dask does, is passed on to a helper process, and the thread only waits.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
import warnings
import weakref
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from queue import SimpleQueue
from time import monotonic, sleep
from typing import Any

from ..._support.executors import WorkerCount
from ..._support.limits import current_limits, work_limits
from ..._support.pari_guard import is_main_thread
from ..._support.progress import INTERVAL, SWITCH
from .inputs import Job
from .transport import packed, unpacked

Outcome = tuple[list[Any], float]
"""What a job gave for a task, and the seconds that this took."""

FORK_SWITCH = "SAGE_SKEWCODES_FORK"  # "0": never fork
_ORPHAN_CHECK = 0.2
_HELPER = (
    "import os, sys; sys.path[:] = sys.argv[3].split(os.pathsep); "
    "from sage_skewcodes.search.run.workers import _serve_spawned; _serve_spawned(int(sys.argv[1]), int(sys.argv[2]))"
)


def run_here(job: Job, task: object) -> Outcome:
    start = monotonic()
    return job.run(task), monotonic() - start


def _serve(connection: Connection, parent: int, answer: Callable[[Any], Outcome]) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            sleep(_ORPHAN_CHECK)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole process group, and is the caller's
    os.environ[SWITCH] = "0"
    threading.Thread(target=end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            question = connection.recv()
            try:
                reply = pickle.dumps(answer(question))
            except BaseException as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                try:
                    pickle.loads(reply := pickle.dumps(error))
                except Exception:
                    reply = pickle.dumps(RuntimeError(traceback.format_exc()))
            connection.send_bytes(reply)


def _serve_spawned(descriptor: int, parent: int) -> None:
    _serve(Connection(descriptor), parent, lambda question: run_pickled(*question))


def _end(owner: int, pid: int, process: subprocess.Popen[bytes] | None) -> None:
    if os.getpid() == owner:
        with suppress(ProcessLookupError, ChildProcessError):
            os.kill(pid, signal.SIGKILL)
            _ = process.wait() if process else os.waitpid(pid, 0)


class _Helper:
    """A process that answers one question at a time. It ends with this object, and with this process."""

    def __init__(self, connection: Connection, pid: int, process: subprocess.Popen[bytes] | None = None) -> None:
        self._connection = connection
        self.close = weakref.finalize(self, _end, os.getpid(), pid, process)

    @classmethod
    def forked(cls, job: Job) -> _Helper:
        (ours, theirs), parent = Pipe(), os.getpid()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # about other threads, whose locks it never takes
            pid = os.fork()
        if not pid:
            try:
                ours.close()
                _serve(theirs, parent, lambda task: run_here(job, task))
            finally:
                os._exit(0)
        theirs.close()
        return cls(ours, pid)

    @classmethod
    def spawned(cls) -> _Helper:
        ours, theirs = Pipe()
        with theirs:
            arguments = [str(theirs.fileno()), str(os.getpid()), os.pathsep.join(map(str, sys.path))]
            command = [sys.executable, "-c", _HELPER, *arguments]
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, pass_fds=[theirs.fileno()])
        return cls(ours, process.pid, process)

    def ask(self, question: bytes) -> Outcome:
        try:
            self._connection.send_bytes(question)
            reply = self._connection.recv()
        except (EOFError, OSError):
            self.close()
            raise RuntimeError(
                "a worker process of the search was killed, perhaps for lack of memory. "
                "With a store, the same call carries on"
            ) from None
        if isinstance(reply, BaseException):
            raise reply
        return reply


_of_thread = threading.local()


def run_pickled(job: bytes, task: bytes, limits: dict[str, int]) -> Outcome:
    """What an executor is given. Its arguments are bytes, since unpickling them calls Sage."""
    if is_main_thread():
        with work_limits(**limits):
            return run_here(unpacked(job), pickle.loads(task))
    if not hasattr(_of_thread, "helper") or not _of_thread.helper.close.alive:
        _of_thread.helper = _Helper.spawned()
    return _of_thread.helper.ask(pickle.dumps((job, task, limits)))


class Pool:
    """``count`` tasks run at once."""

    count: int

    def submit(self, task: object) -> Future[Outcome]:
        raise NotImplementedError

    def close(self) -> None:
        """Ends the running tasks, where it can."""


def can_fork() -> bool:
    """Outside Linux, libraries such as macOS's BLAS do not survive a fork. PARI survives only the main thread's."""
    return sys.platform == "linux" and os.environ.get(FORK_SWITCH) != "0" and is_main_thread()


class LocalPool(Pool):
    """
    Worker processes on this machine. Threads do nothing but wait for them.

    Forked ones share the family's set-up, and take any filter. Where forking is unsafe, each starts a Sage of its own.
    """

    def __init__(self, job: Job, count: int, threads: Executor | None = None) -> None:
        self._job = None if can_fork() else packed(job)
        self.count = count
        self._helpers = [_Helper.forked(job) if self._job is None else _Helper.spawned() for _ in range(count)]
        self._idle: SimpleQueue[_Helper] = SimpleQueue()
        for helper in self._helpers:
            self._idle.put(helper)
        self._threads, self._owns_threads = threads or ThreadPoolExecutor(count), threads is None

    def _ask(self, question: bytes) -> Outcome:
        helper = self._idle.get()
        try:
            return helper.ask(question)
        finally:
            self._idle.put(helper)

    def submit(self, task: object) -> Future[Outcome]:
        question = task if self._job is None else (self._job, pickle.dumps(task), current_limits())
        return self._threads.submit(self._ask, pickle.dumps(question))

    def close(self) -> None:
        for helper in self._helpers:
            helper.close()
        if self._owns_threads:
            self._threads.shutdown(wait=False, cancel_futures=True)


class RemotePool(Pool):
    """The workers of an executor, which get the job as a pickle with each task."""

    def __init__(self, job: Job, executor: Executor, count: int | None) -> None:
        self._executor, self._workers = executor, WorkerCount(executor, count)
        self.count = self._workers()
        self._job = packed(job)

    def submit(self, task: object) -> Future[Outcome]:
        self.count = self._workers()
        return self._executor.submit(run_pickled, self._job, pickle.dumps(task), current_limits())


def run_in_ranges(
    pool: Pool, items: range, largest: int, task_for: Callable[[range], object], report: Callable[[int], None]
) -> list[Any]:
    """
    The results for all ``items`` in their order, of which a task takes up to ``largest``. It closes the pool.

    ``report`` hears now and then how many are done.
    """
    results, pending, rest, done = dict[int, list[Any]](), dict[Future[Outcome], int](), items, 0
    try:
        while rest or pending:
            while rest and len(pending) < 2 * pool.count:
                size = max(1, min(largest, len(rest) // (8 * pool.count)))
                pending[pool.submit(task_for(rest[:size]))], rest = rest.start, rest[size:]
            for future in wait(pending, INTERVAL, FIRST_COMPLETED).done:
                results[pending.pop(future)] = found = future.result()[0]
                done += len(found)
            report(done)
    finally:
        for future in pending:
            future.cancel()
        pool.close()
    return [result for start in sorted(results) for result in results[start]]
