"""A user's executor, and how many tasks it runs at once."""

from __future__ import annotations

from concurrent.futures import Executor
from time import monotonic
from typing import Protocol, TypeAlias, runtime_checkable

from .arguments import shown
from .threads import usable_threads

_RECOUNT = 5.0  # seconds; a cluster can grow


@runtime_checkable
class DaskClient(Protocol):
    def get_executor(self) -> Executor: ...


ExecutorLike: TypeAlias = Executor | DaskClient


def read_executor(executor: ExecutorLike | None) -> Executor | None:
    if isinstance(executor, DaskClient):
        executor = executor.get_executor()
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {shown(executor)}")
    return executor


def workers_of(executor: Executor) -> int:
    """The interface does not tell, so ask the two kinds of executor that are known to."""
    client = getattr(executor, "_client", None)
    if hasattr(client, "nthreads"):
        return max(1, sum(client.nthreads().values()))  # type: ignore[union-attr]
    return int(getattr(executor, "_max_workers", None) or usable_threads(None))


class WorkerCount:
    """Calling it gives ``fixed``, or else the workers of the executor, which it counts again now and then."""

    def __init__(self, executor: Executor, fixed: int | None = None) -> None:
        self._executor, self._fixed, self._count, self._due = executor, fixed, 1, monotonic()

    def __call__(self) -> int:
        if self._fixed is None and monotonic() >= self._due:
            self._count, self._due = workers_of(self._executor), monotonic() + _RECOUNT
        return self._fixed or self._count
