"""Asks a user's filter, and notices answers that cannot be verdicts."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from sage.structure.sage_object import SageObject

from .._support.arguments import shown

Filter = Callable[[Any], object] | None
"""A function of a code, whose result is taken for its truth."""


class Verdicts:
    """The filter's answers in one task, as truth values. ``are_all_none`` says whether it never returned any."""

    def __init__(self, test: Filter, argument: str = "filter") -> None:
        self._test, self._argument, self.are_all_none = test, argument, test is not None

    def __call__(self, code: object) -> bool:
        if self._test is None:
            return True
        verdict = self._test(code)
        # Sage's polynomials and codes can be called too, and have a truth of their own.
        if (callable(verdict) or isinstance(verdict, Iterator)) and not isinstance(verdict, SageObject):
            remedy = "call it, as in C.is_self_dual()" if callable(verdict) else "pass it to any or all"
            raise TypeError(
                f"{self._argument} must return a truth value, and {shown(verdict)} is always true: {remedy}"
            )
        self.are_all_none &= verdict is None
        return bool(verdict)
