"""A time limit for passes that can be left between two steps, and taken up again later."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from math import inf
from time import time

_deadline = ContextVar("deadline", default=inf)


class _OutOfTime(Exception):
    """No refusal, so that nothing below takes it for the pass's answer."""


@contextmanager
def given_up_at(deadline: float) -> Iterator[None]:
    """The block is left at the first ``check_deadline`` after this ``time()``."""
    token = _deadline.set(deadline)
    try:
        with suppress(_OutOfTime):
            yield
    finally:
        _deadline.reset(token)


def check_deadline() -> None:
    if time() > _deadline.get():
        raise _OutOfTime
