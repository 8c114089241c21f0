"""One progress bar for terminal and notebook, which tqdm draws, and only on long runs."""

from __future__ import annotations

import os
import sys
import threading
from contextlib import suppress
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from math import isfinite
from time import monotonic
from typing import NoReturn
from weakref import WeakSet

from tqdm import tqdm

DELAY = 2.0  # seconds before a bar appears
INTERVAL = 0.25  # seconds between two drawings
SWITCH = "SAGE_SKEWCODES_PROGRESS"  # "0": never draw; "1": draw into a log file too

_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("h", 3600), ("min", 60))
_CLOSED_STREAM = (OSError, ValueError)  # a closed terminal must not end a long computation
# The run whose bar may be drawn. The set is weak, since an interrupt can keep a run from leaving it.
_on_screen: WeakSet[Progress] = WeakSet()


def duration(seconds: float) -> str:
    """``seconds`` in the largest unit of which there are at least two."""
    if not isfinite(seconds):
        return "more than 1e300 years"
    unit, length = next(((unit, length) for unit, length in _UNITS if seconds >= 2 * length), ("s", 1))
    count = seconds / length
    return f"{count:.0f} {unit}" if count < 1e4 else f"{count:.0e} {unit}".replace("e+0", "e").replace("+", "")


def is_wanted() -> bool:
    """Whether anything may be said of long work."""
    return os.environ.get(SWITCH) != "0" and not getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False)


def _bar_class() -> type[tqdm[NoReturn]] | None:
    """tqdm's bar for this terminal or notebook, or ``None`` where nobody would see one."""
    switch = os.environ.get(SWITCH)
    if not is_wanted():
        return None
    in_notebook = "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")
    if not in_notebook and (sys.stderr is None or not (switch == "1" or sys.stderr.isatty())):
        return None
    return _without_threads(import_module("tqdm.notebook").tqdm if in_notebook and find_spec("ipywidgets") else tqdm)


@cache
def _without_threads(base: type[tqdm[NoReturn]]) -> type[tqdm[NoReturn]]:
    """A search forks its workers, so the bar starts no monitor thread, and shares no lock with them."""
    return type(base.__name__, (base,), {"monitor_interval": 0, "_lock": threading.RLock()})


class Progress:
    """
    A context manager whose ``update`` draws a bar once the run has lasted ``DELAY`` seconds.

    Of nested bars only the outermost is drawn, and it is wiped on leaving. A run that ``may_pause``, as in an
    iterator that a user leaves half read, hides no other bar.
    """

    def __init__(self, title: str, total: float | None = None, *, may_pause: bool = False) -> None:
        self._title, self._total, self._may_pause = title, total, may_pause
        self._may_draw = False
        self._bar: tqdm[NoReturn] | None = None
        self._first: tuple[float, float] | None = None
        self._due = 0.0

    def __enter__(self) -> Progress:
        self._due = monotonic() + DELAY
        self._may_draw = not _on_screen
        if self._may_draw and not self._may_pause:
            _on_screen.add(self)
        return self

    def __exit__(self, *exception: object) -> None:
        _on_screen.discard(self)
        self._may_draw = False
        self._wipe()

    def _wipe(self) -> None:
        bar, self._bar = self._bar, None
        if bar is not None:
            with suppress(*_CLOSED_STREAM):
                bar.n = bar.total or 0  # or a notebook would keep the bar, as that of a failure
                bar.close()

    def _draw(self, fraction: float | None, text: str) -> None:
        """The text is ours, since tqdm's estimates cannot be read where they run to years."""
        total = None if fraction is None else 1
        if self._bar is not None and self._bar.total != total:
            self._wipe()
        with suppress(*_CLOSED_STREAM):
            if self._bar is not None:
                self._bar.n, self._bar.unit = fraction or 0, text
                self._bar.refresh()
            elif bar_class := _bar_class():
                layout = "{desc}: {unit}" if fraction is None else "{desc} |{bar}| {unit}"
                self._bar = bar_class(
                    desc=self._title, total=total, initial=fraction or 0, unit=text, bar_format=layout, leave=False
                )

    @property
    def due(self) -> bool:
        """Whether ``update`` would draw now: ask before composing a costly note."""
        return self._may_draw and monotonic() >= self._due

    def update(self, done: float, total: float | None = None, note: str = "") -> None:
        """Report ``done`` units of work of ``total``, which may change from call to call or be unknown."""
        now = monotonic()
        if total is not None:
            self._total = total
        if self._first is None:
            self._first = (now, done)  # the rate leaves out what an earlier run did
        if not self.due:
            return
        self._due = now + INTERVAL
        fraction, parts = None, [f"{int(done):,}"]
        if self._total:
            fraction = min(1.0, float(done / self._total))
            parts = [f"{int(100 * fraction)}%"]
            since, before = self._first
            if done > before:
                left = float(min(max(self._total - done, 0), 1e300) / (done - before)) * (now - since)
                parts.append(f"about {duration(left)} left")
        self._draw(fraction, ", ".join([note, *parts] if note else parts))
