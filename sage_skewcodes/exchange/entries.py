"""One entry of a table of best known codes, read from its cells and checked."""

from __future__ import annotations

import re
from typing import NamedTuple

from sage.rings.integer_ring import ZZ

from .._support.arguments import shown
from ..search.comparison import Question, question_text

KINDS = ("linear", "quantum", "Z4")

_WHOLE = r"([0-9]{1,9})(?:[.,]0+)?"
_RANGE = re.compile(rf"{_WHOLE}(?:\s*(?:--?|[\u2010-\u2015\u2212]|\.\.)\s*{_WHOLE})?")
_DATE = re.compile(
    r"[0-9]+\W{1,2}[^\W\d]{3}.*|[^\W\d]{3,9}\W{1,2}[0-9]+.*|[0-9]+([-./])[0-9]+\1[0-9]*([ T].*)?|[0-9]+/[0-9]+"
)
_SERIAL_DATES = range(30_000, 60_000)  # a spreadsheet's numbers for the days of our time
_AS_TEXT = "save the table again with that column as text, or with the two bounds in two columns"


class Found(NamedTuple):
    """``source`` and ``date`` are ``None`` where the file does not state them."""

    question: Question
    lower: int
    upper: int | None
    source: str | None = None
    date: str | None = None


def is_whole(cell: str) -> bool:
    return re.fullmatch(_WHOLE, cell) is not None


def whole_number(cell: str, name: str) -> int:
    if (found := re.fullmatch(_WHOLE, cell)) is None:
        raise ValueError(f"{name} must be a whole number, not {shown(cell)}")
    return int(found[1])


def read_range(cell: str) -> tuple[int, int | None]:
    """Of ``12`` or ``12-16``."""
    found = _RANGE.fullmatch(cell)
    if (found is None and _DATE.fullmatch(cell)) or (found and not found[2] and int(found[1]) in _SERIAL_DATES):
        raise ValueError(
            f"a distance must be a number or a range, and {shown(cell)} looks like a range that a spreadsheet has "
            f"turned into a date, as 12-16 into 16-Dec: {_AS_TEXT}"
        )
    if found is None:
        raise ValueError(f"a distance must be a number or a range such as 12-16, not {shown(cell)}")
    return int(found[1]), None if found[2] is None else int(found[2])


def checked(found: Found) -> Found:
    """It refuses what no table can mean, since columns in another order would otherwise give wrong verdicts."""
    kind, a, b, c = found.question
    if kind != "Z4" and not ZZ(a).is_prime_power():
        raise ValueError(f"q must be a prime power, not {a}")
    n, k, heaviest = (a, b + c, 2 * a) if kind == "Z4" else (b, c, b)
    if not k <= n >= 1:
        raise ValueError(f"the dimension must be at most the length, and {question_text(found.question)} has it above")
    most = {"linear": n - max(k, 1) + 1, "quantum": (n - k) // 2 + 1}.get(kind, heaviest)
    if not 1 <= found.lower <= most:
        raise ValueError(f"the distance of {question_text(found.question)} must be from 1 to {most}, not {found.lower}")
    if found.upper is not None and found.upper < found.lower:
        raise ValueError(f"the lower bound must not exceed the upper, and they are {found.lower} and {found.upper}")
    return found
