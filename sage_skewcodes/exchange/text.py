"""A source as text, and the cutting of text at its brackets."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from charset_normalizer import from_bytes

from .._support.arguments import path_argument, shown
from .._support.errors import TooMuchWork
from .._support.limits import require_within
from ..rings.model.tokens import DEEPEST

_ENCODINGS = ["utf_8", "utf_16", "cp1252"]
_LIKE_A_FILE = re.compile(r"[^\n\[\]();,=&|]*[^\s\d.]\d*\.[A-Za-z]\w{0,5}|[\w.~-]*[/\\][\w./\\-]*")
_ADVICE = "cut it into several"
_OPENING, _CLOSING = "([{", ")]}"


def read_file(path: Path) -> str:
    require_within("file_bytes", path.stat().st_size, f"{path} has", _ADVICE)
    decoded = from_bytes(path.read_bytes(), cp_isolation=_ENCODINGS, threshold=1).best()
    if decoded is None or "\0" in (text := str(decoded)):
        raise ValueError(f"source must be a file of text, and {path} is not: save it as CSV or as plain text")
    return text


def read_source(source: object) -> tuple[str, str]:
    """The text with plain line ends, and what a message calls it. A line that looks like a file's name must be one."""
    if not isinstance(source, str | os.PathLike):
        raise TypeError(f"source must be the name of a file, or the text itself, not {shown(source)}")
    is_short = isinstance(source, str) and len(source) < 4096 and "\n" not in source
    if not isinstance(source, str) or (is_short and (os.path.exists(source) or _LIKE_A_FILE.fullmatch(source))):
        path = path_argument(source, "source")
        text, place = read_file(path), str(path)
    else:
        require_within("file_bytes", len(source), "source has", _ADVICE)
        text, place = source, "source"
    return re.sub("\r\n?", "\n", text.removeprefix("\ufeff")).replace("\xa0", " "), place


@contextmanager
def located(place: str) -> Iterator[None]:
    """Names the place in an error about the text."""
    try:
        yield
    except TooMuchWork:
        raise
    except (ValueError, TypeError) as error:
        raise ValueError(f"in {place}, {error}") from None


def depth_of(text: str) -> int:
    """How many brackets are left open."""
    return sum(map(text.count, _OPENING)) - sum(map(text.count, _CLOSING))


def split_outside(text: str, separator: str, opening: str = _OPENING, closing: str = _CLOSING) -> list[str]:
    """At the matches of the pattern ``separator`` that lie outside all brackets. The parts are stripped."""
    parts, depth, start = [], 0, 0
    for found in re.finditer(f"(?P<sign>{separator})|[{re.escape(opening + closing)}]", text):
        if found["sign"] is None:
            depth = depth + 1 if found[0] in opening else max(depth - 1, 0)
            if depth > DEEPEST:
                raise ValueError(f"brackets must be nested at most {DEEPEST} deep, and {shown(text[:60])} has more")
        elif not depth:
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()]


def closing_of(text: str, start: int, opening: str = _OPENING, closing: str = _CLOSING) -> int | None:
    """The place behind the bracket that closes the one at ``start``."""
    depth = 0
    for found in re.compile(f"[{re.escape(opening + closing)}]").finditer(text, start):
        if not (depth := depth + (1 if found[0] in opening else -1)):
            return found.end()
        if depth > DEEPEST:
            raise ValueError(
                f"brackets must be nested at most {DEEPEST} deep, and {shown(text[start : start + 60])} has more"
            )
    return None


def inside(text: str, brackets: str = "([") -> str | None:
    """What one pair of these brackets around the whole text holds."""
    return text[1:-1].strip() if text[:1] in tuple(brackets) and closing_of(text, 0) == len(text) else None
