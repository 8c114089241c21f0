"""How many threads or processes a computation may use."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from math import ceil
from pathlib import Path

from .arguments import integer_argument
from .types import IntegerLike

_MOST_THREADS = 1024
_OWN_CGROUPS, _CGROUP_ROOT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def _words(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8", errors="replace").split()
    except OSError:
        return []


def _quotas(own_cgroups: Path, root: Path) -> Iterator[float]:
    """In cores, of this process's control groups and of all above them. Both versions of cgroups have them."""
    for line in _words(own_cgroups):
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers or "cpu" in controllers.split(","):
            relative = Path(group.lstrip("/"))
            for folder in (root / controllers / above for above in (relative, *relative.parents)):
                names = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if controllers else ("cpu.max",)
                numbers = [word for name in names for word in _words(folder / name)]
                if len(numbers) == 2 and all(word.isdecimal() and int(word) for word in numbers):
                    yield int(numbers[0]) / int(numbers[1])


@cache
def _cpu_quota() -> int:
    return ceil(min(_quotas(_OWN_CGROUPS, _CGROUP_ROOT), default=_MOST_THREADS))


def _positive(variable: str) -> int | None:
    text = os.environ.get(variable, "").strip()
    return int(text) if text.isdecimal() and int(text) else None


def _sage_num_threads() -> int | None:
    """
    What the user asked of Sage.

    Where the user asked nothing, the ``sage`` shell script sets it to 1, and ``SAGE_NUM_THREADS_PARALLEL`` to more.
    """
    asked = _positive("SAGE_NUM_THREADS")
    return None if asked == 1 and (_positive("SAGE_NUM_THREADS_PARALLEL") or 1) > 1 else asked


def read_threads(threads: IntegerLike | None) -> int | None:
    return None if threads is None else integer_argument(threads, "threads", 1)


def usable_threads(threads: int | None) -> int:
    """By default ``SAGE_NUM_THREADS``, but no more than the cores and the CPU quota of the process."""
    if threads is not None:
        return min(threads, _MOST_THREADS)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _cpu_quota(), _sage_num_threads() or _MOST_THREADS)
