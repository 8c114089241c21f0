"""Tables of best known codes as plain text or CSV: a list of ``n k lower upper``, or a grid of n against k."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from unicodedata import normalize

from .._support.arguments import shown
from .entries import Found, checked, is_whole, read_range, whole_number
from .text import located

_HEADINGS = {
    "q": ("q", "field", "fieldsize", "alphabet"),
    "n": ("n", "length"),
    "k": ("k", "dimension", "dim"),
    "k1": ("k1",),
    "k2": ("k2",),
    "lower": ("lower", "lowerbound", "lb", "low", "dlower", "dlow", "dlb", "bestknown", "bestknownlower"),
    "upper": ("upper", "upperbound", "ub", "high", "dupper", "dhigh", "dub", "bestknownupper"),
    "d": ("d", "distance", "minimumdistance", "bounds", "range", "dl", "leedistance", "leeweight"),
    "source": ("source",),
    "date": ("date",),
}
_COLUMN_OF = {heading: column for column, headings in _HEADINGS.items() for heading in headings}
_PADDING = " \t,;|\"'"
_COMMENT = re.compile(r"(?!#N/A|#[A-Z/0]+[!?])(#|%|//)+\s*")  # a spreadsheet's error is none
_STATEMENT = re.compile(r"(q|field|kind|source|date)\s*[:=]\s*(.*)", re.IGNORECASE)
_FIELD = r"(?:GF\s*\(\s*([0-9]+)(?:\^([0-9]{1,2}))?\s*\)|G?F_?\{?([0-9]+)\}?)"


def _cells(line: str) -> list[str]:
    """A line's most frequent separator is its only one."""
    bare = re.sub(r'"[^"]*"', "", line)
    if (separator := max("\t;|&,", key=bare.count)) in bare:
        cells = next(csv.reader([line.removesuffix("\\\\")], delimiter=separator, skipinitialspace=True))
    else:
        joined = re.sub(r"(?<=[0-9])\s*(--?|[\u2010-\u2015\u2212])\s*(?=[0-9])", "-", line)
        cells = re.findall(r'"[^"]*"|\S+', re.sub(r"(?i)(?<=er|um) (?=bound|distance)", "", joined))
    # A spreadsheet keeps a range as text if it stands behind an apostrophe, or within ="…".
    return [cell.strip().lstrip("='").strip('"$').strip() for cell in cells]


def _field_size(text: str) -> int:
    found = re.fullmatch(_FIELD, text, re.IGNORECASE)
    return whole_number(text, "q") if found is None else int(found[1] or found[3]) ** int(found[2] or 1)


def _headings(cells: Sequence[str]) -> list[tuple[str | int, int]]:
    """Each column with its place, if these cells are headings. Those of a grid are the dimensions."""
    keys = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    filled = [place for place, key in enumerate(keys) if key]
    if len(filled) > 1 and keys[filled[0]] == "nk" and all(is_whole(cells[place]) for place in filled[1:]):
        return [("n", filled[0]), *((whole_number(cells[place], "k"), place) for place in filled[1:])]
    named = [(_COLUMN_OF[key], place) for place, key in enumerate(keys) if key in _COLUMN_OF]
    names = {name for name, _ in named}
    # Prose may hold the same words, and has far more others.
    is_heading = "n" in names and ("k" in names or "k1" in names) and len(named) >= min(3, len(filled))
    return [*named] if is_heading and not any(map(is_whole, cells)) and 2 * len(named) >= len(filled) else []


class _Line(NamedTuple):
    """A comment has no ``cells``, but may hold the ``headings``. A row that was given as a tuple has no ``text``."""

    text: str
    cells: list[str]
    headings: list[tuple[str | int, int]]

    @classmethod
    def of(cls, line: str | Sequence[str]) -> _Line:
        if not isinstance(line, str):
            return cls("", [*line], _headings(line))
        text = (line := normalize("NFKC", line)).strip(_PADDING)
        if comment := _COMMENT.match(text):
            return cls(text[comment.end() :], [], _headings(_cells(text[comment.end() :])))
        cells = [] if _STATEMENT.match(text) else _cells(line)
        return cls(text, cells, [] if any(map(is_whole, cells[:1])) else _headings(cells))


class _Reader:
    """Goes through the lines, and keeps what they have stated so far. An argument that disagrees is refused."""

    def __init__(self, q: int | None, kind: str | None) -> None:
        self._given_q, self._given_kind = q, kind
        self.stated: dict[str, str] = {}
        self.columns: dict[str | int, int] | None = None
        self.has_ranges = False

    def note(self, text: str) -> None:
        """A line such as ``date: 2026-01-31``, or a title that names the field or the kind of codes."""
        if statement := _STATEMENT.match(text):
            key, value = statement[1].lower(), statement[2].strip(_PADDING)
            self.stated.pop({"q": "field", "field": "q"}.get(key, ""), None)
            self.stated[key] = value
        else:
            if kind := re.search(r"\b(quantum|Z_?4)\b", text, re.IGNORECASE):
                self.stated["kind"] = kind[1].replace("_", "")
            elif re.search(r"\blinear codes\b", text, re.IGNORECASE):
                self.stated["kind"] = "linear"
            if field := re.search(rf"\b{_FIELD}", text):
                self.stated.pop("q", None)
                self.stated["field"] = field[0]
            if q := re.search(r"\bq\s*=\s*([0-9]+)", text):
                self.stated["q"] = q[1]

    def take_headings(self, line: _Line) -> None:
        self.columns = columns = dict(line.headings)
        is_grid = isinstance(line.headings[-1][0], int)
        if len(columns) < len(line.headings) or (("lower" in columns) == ("d" in columns) and not is_grid):
            raise ValueError(f"the headings must name each column once, and one of lower and d, not {shown(line.text)}")

    def is_row(self, line: _Line, has_begun: bool) -> bool:
        """Within a table, a line with several numbers is one, however it starts."""
        filled = [cell for cell in line.cells if cell]
        if not filled or not line.text:
            return bool(filled)
        numbers = sum(cell[0].isdigit() for cell in filled)
        return is_whole(filled[0]) or (
            has_begun and numbers > 1 and len(filled) <= max(2 * numbers, len(self.columns or ()))
        )

    def _kind(self) -> str:
        stated = "z4" if "k1" in (self.columns or ()) else self.stated.get("kind", self._given_kind or "linear").lower()
        if stated not in ("linear", "quantum", "z4"):
            raise ValueError(f'kind must be "linear", "quantum" or "Z4", not {shown(stated)}')
        if self._given_kind and self._given_kind.lower() != stated:
            raise ValueError(f"the table is one of {stated} codes, so kind must not be {self._given_kind!r}")
        return "Z4" if stated == "z4" else stated

    def _q(self, cell: str, kind: str) -> int:
        # The field that goes with quantum codes is GF(q) for some authors, and GF(q²) for others.
        text = cell or self.stated.get("q") or (None if kind == "quantum" else self.stated.get("field"))
        stated = None if text is None else _field_size(text)
        if stated is None and self._given_q is None:
            raise ValueError('the field must be stated: pass q=..., or add a column q or a line such as "q = 4" above')
        if stated is not None and self._given_q not in (None, stated):
            raise ValueError(f"the table has q = {stated}, so q must not be {self._given_q}")
        return stated or self._given_q or 0

    def _unheaded(self, cells: list[str], kind: str) -> dict[str | int, int]:
        filled, keys = [i for i, cell in enumerate(cells) if cell], ["n", "k1", "k2"] if kind == "Z4" else ["n", "k"]
        if len(filled) - len(keys) not in (1, 2):
            wanted = " ".join([*keys, "lower", "upper"])
            raise ValueError(
                f"a table without headings must have the columns {wanted}, and this line is {shown(cells)}"
            )
        names = keys + (["d"] if len(filled) == len(keys) + 1 else ["lower", "upper"])
        return {**dict(zip(names, filled, strict=True))}

    def entries(self, cells: list[str]) -> Iterator[tuple[Found, bool]]:
        """Each with whether its cell could have held a range."""
        kind = self._kind()
        columns = self.columns or self._unheaded(cells, kind)
        row = {key: cells[place] if place < len(cells) else "" for key, place in columns.items()}
        if any(cells[max(columns.values()) + 1 :]) and "lower" not in row and "d" not in row:
            raise ValueError(f"a row must have a cell for each dimension above it, and has more: {shown(cells)}")
        n, origin = whole_number(row["n"], "n"), [row.get(key) or self.stated.get(key) for key in ("source", "date")]
        by_k = {key: cell for key, cell in row.items() if isinstance(key, int)}
        if kind == "Z4" and not {"k1", "k2"} <= row.keys():
            raise ValueError("a table over Z4 must have the columns k1 and k2")
        for k, cell in by_k.items() or [(None, row.get("lower") or row.get("d", ""))]:
            if cell in ("", "-", "?"):
                continue
            if kind == "Z4":
                question = kind, n, whole_number(row["k1"], "k1"), whole_number(row["k2"], "k2")
            else:
                question = kind, self._q(row.get("q", ""), kind), n, whole_number(row["k"], "k") if k is None else k
            lower, upper = read_range(cell)
            self.has_ranges |= upper is not None
            if row.get("upper", "") not in ("", "-", "?"):
                if upper is not None or read_range(row["upper"])[1] is not None:
                    raise ValueError(f"a row with an upper bound must have no range, and this one is {shown(cells)}")
                upper = whole_number(row["upper"], "the upper bound")
            yield checked(Found(question, lower, upper, *origin)), bool(by_k) or ("d" in row and "upper" not in row)


def read_plain(lines: Sequence[str | Sequence[str]], place: str, q: int | None, kind: str | None) -> list[Found]:
    """A line may be given as its cells. Where a table has ranges, a single number is a distance that is settled."""
    reader, found = _Reader(q, kind), list[tuple[Found, bool]]()
    split = [*map(_Line.of, lines)]
    titles = next((number for number, line in enumerate(split) if line.headings), 0)
    for number, line in enumerate(split):
        with located(f"{place}, line {number + 1}"):
            if line.headings:
                reader.take_headings(line)
            elif number >= titles and reader.is_row(line, bool(found or reader.columns)):
                found += reader.entries(line.cells)
            else:
                reader.note(line.text)
    late = {key: reader.stated[key] for key in ("source", "date") if key in reader.stated}
    return [
        entry._replace(
            upper=entry.lower if entry.upper is None and may_be_range and reader.has_ranges else entry.upper,
            source=entry.source or late.get("source"),
            date=entry.date or late.get("date"),
        )
        for entry, may_be_range in found
    ]
