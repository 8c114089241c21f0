"""An alarm in the midst of repeated work."""

import time

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm


def _repeat(seconds, work):
    # Apart from any `try`: in CPython 3.13 an interrupt at the jump back of a `while` escapes the handlers around it.
    end = time.monotonic() + 20
    alarm(seconds)
    while time.monotonic() < end:
        work()


def interrupt_after(seconds, work):
    """Calls `work` again and again, and fails unless the alarm comes out of it."""
    with pytest.raises(AlarmInterrupt):
        try:
            _repeat(seconds, work)
        finally:
            cancel_alarm()
