"""JSON data: its canonical text, its digest, and checks of the numbers and names that are read back."""

from __future__ import annotations

import json
from collections.abc import Iterable
from hashlib import sha256

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support.types import Array, Integer

MALFORMED = (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError)
"""What data of the wrong shape raises on its way into a ring or an array."""


def text_of(data: object) -> str:
    return json.dumps(data, sort_keys=True, separators=(",", ":"), allow_nan=False)


def digest(*parts: str | bytes) -> str:
    """The SHA-256 of the parts, each followed by a newline."""
    state = sha256()
    for part in parts:
        state.update(part.encode() if isinstance(part, str) else part)
        state.update(b"\n")
    return state.hexdigest()


def digest_part(integers: Array) -> bytes:
    """The same bytes on every machine, whatever type holds the integers."""
    try:
        return str(integers.shape).encode() + np.ascontiguousarray(integers, dtype="<i8").tobytes()
    except OverflowError:
        return str(integers.tolist()).encode()


# Sage's constructors evaluate strings, so nothing that was read reaches one without passing through these.


def natural(value: object, below: int | None = None) -> int:
    if type(value) is not int or value < 0 or (below is not None and value >= below):
        raise ValueError(f"{value!r:.40} stands where a natural number{f' below {below}' if below else ''} belongs")
    return value


def integer(value: object) -> Integer:
    if type(value) is not int:
        raise ValueError(f"{value!r:.40} stands where an integer belongs")
    return ZZ(value)


def integers(values: Iterable[object]) -> list[Integer]:
    return [integer(value) for value in values]


def name(value: object) -> str:
    if not isinstance(value, str) or not value.isidentifier():
        raise ValueError(f"{value!r:.40} stands where the name of a variable belongs")
    return value


def names(values: Iterable[object]) -> tuple[str, ...]:
    return tuple(map(name, values))
