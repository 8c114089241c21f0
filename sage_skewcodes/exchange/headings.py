"""Finds the tables of codes in a text, and what each of their columns holds."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from .._support.arguments import integer_argument, shown
from .._support.errors import TooMuchWork
from ..rings.model.spellings import GREEK
from .claims import read_claim
from .grids import AS_ABOVE, Grid, Line, is_latex, latex_grids, separated_grid

Choices = Mapping[str, Sequence[str | int]]
"""The argument ``columns``."""

ROLES = ("n", "m", "constants", "f", "generators", "check", "claims", "image", "k", "d", "type")
_CONSTANT = r"(?:a|lambda|alpha|eta|beta|gamma|delta|mu|nu|rho|constants?|shiftconstants?|units?)\d?"
_HEADINGS = {
    "n": "n|length|lengthn",
    "m": "m|blocklength",
    "constants": f"(?:{_CONSTANT})+",
    "f": r"f|modulus|modulusf",
    "generators": r"(?:g\d?)+|f\d|components|stabs|stabili[sz]ers?(?:generators?)?|paulis?(?:strings?)?|"
    r"(?:(?:generator|generating|gen)(?:polynomials?|s)?|polynomials?)(?:g\d?)*",
    "check": r"h|(?:parity)?checkpolynomials?h?",
    "k": "k|dimension|dim|rank",
    "d": r"d(?:[hleg]|hom|min|lee)?|(?:min(?:imum)?)?(?:hamming|lee|euclidean|homogeneous|gray)?(?:distance|weight)d?",
    "type": "type",
    "size": "size|cardinality|c",
    "pure": "pure",
    "q": "q|field|fieldsize",
    "p": "p",
    "sigma": "sigma|theta|automorphism",
    # Of the package's own tables.
    **{key: key for key in ("k1", "k2", "lower", "upper", "metric", "ring", "side", "recipe", "setting", "space")},
}
_IMAGE = re.compile(r"gray|image|phi|psi")
_OF_OTHERS = re.compile(
    r"known|exist|previous|compar|\bref|table|bound|bklc|grassl|brouwer|remark|\bold\b|literature|cite|\[\d+\]|['′]|prime"
    r"|perp|⊥|(?<!self.)\bdual\b(?!.contain)|^\W*c_?\{?\d|hull|residue|torsion|database"
)
_OF_CLASSES = re.compile(r"autc?|grouporder|classsize|inequivalent|codes|classes")
_IDLE = re.compile(r"no|nr|sno|number|id|row|remarks?|notes?|comments?|ref\w*|source|")
_LIKE_CLAIMS = re.compile(r"nk|parameters|^code|quantum|gray|image")
_GREEK_NAMES = {letter: name for name, letter in reversed(GREEK.items())}
_FIRST_LINES, _SEPARATORS = 60, ("\t", ";", ",", "|", " ")


@lru_cache(maxsize=1024)
def key_of(heading: str) -> str:
    """In lower case, with names for Greek letters, and without signs or the (x) of a polynomial."""
    text = re.sub(r"\(\s*x\s*\)|\\[lr]angle", "", unicodedata.normalize("NFKC", heading).lower())
    return re.sub(r"[\W_]", "", "".join(_GREEK_NAMES.get(letter, letter) for letter in text))


def _role(heading: str) -> str | None:
    key = key_of(heading) if len(heading) < 200 and not _OF_OTHERS.search(heading.lower()) else ""
    role = next((role for role, pattern in _HEADINGS.items() if re.fullmatch(pattern, key)), None)
    return None if role == "size" and key == "c" and "|" not in heading and "#" not in heading else role


def _recognised(cells: list[str]) -> int:
    """How many look like headings."""
    return sum(bool(_role(cell) or _LIKE_CLAIMS.search(key_of(cell[:200]))) for cell in cells)


@dataclass
class Columns:
    """The places of the columns of each role. ``unchecked`` are the headings of claims about other codes."""

    headings: list[str]
    places: dict[str, list[int]] = field(default_factory=dict)
    unchecked: list[str] = field(default_factory=list)

    @property
    def is_own_csv(self) -> bool:
        return {"lower", "upper", "ring", "sigma"} <= self.places.keys()

    @property
    def has_codes(self) -> bool:
        return bool(self.places.keys() & {"generators", "check"})

    @property
    def _others(self) -> list[tuple[str, str]]:
        """The heading and the key of each column that is neither read nor known to be unchecked."""
        taken = {place for places in self.places.values() for place in places}
        rest = (heading for place, heading in enumerate(self.headings) if place not in taken)
        return [(heading, key_of(heading[:200])) for heading in rest if heading not in self.unchecked]

    @property
    def of_classes(self) -> list[str]:
        """The headings of the columns on automorphism groups and equivalence classes."""
        return [heading for heading, key in self._others if _OF_CLASSES.fullmatch(key)]

    @property
    def unread(self) -> list[str]:
        """The headings of the other columns that may matter."""
        return [heading for heading, key in self._others if not _IDLE.fullmatch(key) and not _OF_CLASSES.fullmatch(key)]

    def _find(self, wanted: str | int) -> int | None:
        if isinstance(wanted, str):
            keys = [*map(key_of, self.headings)]
            exact = wanted in self.headings
            return (
                self.headings.index(wanted) if exact else keys.index(key_of(wanted)) if key_of(wanted) in keys else None
            )
        return wanted if 0 <= wanted < len(self.headings) else None

    @classmethod
    def of(cls, headings: list[str], choices: Choices) -> Columns | None:
        """``None`` unless these cells are the headings of a table of codes."""
        columns = cls(headings)
        for role, wanted in choices.items():
            found = [columns._find(each) for each in wanted]
            if None in found:
                return None
            columns.places[role] = [place for place in found if place is not None]
        taken = {place for places in columns.places.values() for place in places}
        for place, heading in enumerate(headings):
            if place not in taken and (usual := _role(heading)) and usual not in choices:
                columns.places.setdefault(usual, []).append(place)
        columns._settle()
        is_told = any(isinstance(each, str) for wanted in choices.values() for each in wanted)
        is_row = any(re.fullmatch(r"\d+|[(\[]+\s*\d+\s*,.*", heading) for heading in headings)
        return columns if columns.has_codes and not is_row and (is_told or _recognised(headings) > 1) else None

    def _settle(self) -> None:
        places = self.places
        if not self.has_codes and "f" in places:
            places["generators"] = places.pop("f")
        keys = {place: key_of(self.headings[place]) for place in places.get("generators", ())}
        blocks = [place for place, key in keys.items() if re.fullmatch(r"f\d", key)]
        others = [place for place in keys if place not in blocks]
        if self.is_own_csv:
            places["generators"] = [place for place, key in keys.items() if key == "generator"] or list(keys)
            places["delta"] = [place for place, heading in enumerate(self.headings) if heading == "delta"]
        elif blocks and len(others) == 1:  # a quasi-twisted code is given as (f1·g, f2·g, ...), by g or by its h
            places["generators"], places["factor"] = blocks, others
        elif blocks and others:
            places["generators"] = others
        if "generators" in places and (others or len(places.get("check", ())) > 1):
            places.pop("check", None)
        for role in ("n", "k", "d"):  # beside n, k and d, papers write N, K and D for the image
            if len(places.get(role, ())) > 1 and (
                capitals := [p for p in places[role] if self.headings[p] == role.upper()]
            ):
                places[role], places[role.upper()] = [p for p in places[role] if p not in capitals], capitals

    def find_claims(self, rows: Sequence[Line], is_told: bool) -> None:
        """By their cells. Those that cite other people's codes, or speak of duals, are left unchecked."""
        taken = {place for places in self.places.values() for place in places}
        for place, heading in enumerate(self.headings):
            cells = [row.cells[place] for row in rows[:_FIRST_LINES] if place < len(row.cells) and row.cells[place]]
            if place in taken or not (any(map(_is_claim, cells)) or re.fullmatch(r"nk\w{0,4}", key_of(heading))):
                continue
            if is_told or _OF_OTHERS.search(heading.lower()):
                self.unchecked.append(heading)
            else:
                self.places.setdefault("image" if _IMAGE.search(key_of(heading)) else "claims", []).append(place)


def _is_claim(cell: str) -> bool:
    try:
        return read_claim(cell) is not None
    except TooMuchWork:
        return True


class Row(NamedTuple):
    """``inherited`` are the places of the cells that were taken from the row above."""

    number: int
    cells: list[str]
    columns: Columns
    caption: str
    inherited: tuple[int, ...] = ()

    def of(self, role: str) -> list[tuple[str, str]]:
        """The heading and the text of each cell with this role."""
        return [(self.columns.headings[place], self.cells[place]) for place in self.columns.places.get(role, ())]

    def text(self, role: str) -> str:
        return next((cell for _, cell in self.of(role)), "")


_DESCRIBING = (
    "n",
    "m",
    "constants",
    "f",
    "generators",
    "factor",
    "check",
    "k",
    "d",
    "type",
    "setting",
    "q",
    "p",
    "sigma",
)


def _filled(lines: Iterable[Line], columns: Columns, caption: str) -> Iterator[Row]:
    """An empty cell means the one above, but for a claim beside which another one stands."""
    width, above = len(columns.headings), [""] * len(columns.headings)
    claims = [place for role in ("claims", "image") for place in columns.places.get(role, ())]
    known = {place for places in columns.places.values() for place in places}
    describing = {place for role in _DESCRIBING for place in columns.places.get(role, ())} | set(range(width)) - known
    for number, given in lines:
        cells = given + [""] * (width - len(given))
        repeated = describing if any(cells[p] for p in claims) else describing | set(claims)
        repeated = set() if columns.is_own_csv or len(given) < width else repeated
        inherited = tuple(
            p for p in range(width) if above[p] and (cells[p] == AS_ABOVE or (not cells[p] and p in repeated))
        )
        above = [above[p] if p in inherited else cell for p, cell in enumerate(cells)]
        yield Row(number, above, columns, caption, inherited)


def _joined(lines: list[Line], columns: Columns) -> list[Line]:
    """A line that holds only the rest of a long polynomial belongs to the row above."""
    found, places = list[tuple[int, list[list[str]]]](), set(columns.places.get("generators", ()))
    for number, cells in lines:
        filled = [place for place, cell in enumerate(cells) if cell and cell != AS_ABOVE]
        above = found[-1][1] if found else []
        goes_on = any(p < len(above) and (cells[p][0] == "+" or above[p][-1].endswith(("+", "-", "−"))) for p in filled)
        if goes_on and all(p < len(above) and (p in places or not above[p][-1]) for p in filled):
            for place in filled:
                above[place].append(cells[place])
        elif len(filled) > 1 or (filled and (filled[0] > 0 or re.match(r"\d+$|.*[(\[]\d+,", cells[0]))):
            found.append((number, [[cell] for cell in cells]))
    return [Line(number, [" ".join(parts).strip() for parts in cells]) for number, cells in found]


def _merged(upper: list[str], lower: list[str]) -> list[str]:
    """Of two rows of headings, the lower one counts where it has any."""
    return [below if below and below != AS_ABOVE else above for above, below in zip_longest(upper, lower, fillvalue="")]


def _sections(grid: Grid, choices: Choices, columns: Columns | None) -> Iterator[tuple[Columns, list[Line], str]]:
    """Each row of headings with the lines below it, and the titles above."""
    lines, titles, above = list[Line](), list[str](), list[str]()
    for line in (line for line in grid.lines if any(line.cells)):
        found = None
        if not any(cell.isdigit() for cell in line.cells):
            is_second = len([*filter(None, above)]) > 1 and not lines
            found = Columns.of(_merged(above, line.cells), choices) if is_second else None
            found = found or Columns.of(line.cells, choices)
            needed = 2 if columns and lines else 1
            found = found if found and _recognised(line.cells) + bool(choices) >= needed else None
        if found:
            yield from [(columns, lines, " ".join(titles))] if columns and lines else []
            columns, lines = found, []
        elif columns:
            lines.append(line)
        else:
            titles += filter(None, line.cells)
        above = found.headings if found else line.cells
    yield from [(columns, lines, " ".join(titles))] if columns else []


def _numbered(grid: Grid, choices: Choices) -> Columns | None:
    """For a table without headings, whose columns the user has numbered."""
    width = max((len(line.cells) for line in grid.lines), default=0)
    numbers = {
        role: [place for place in own if isinstance(place, int) and 0 <= place < width] for role, own in choices.items()
    }
    columns = Columns([f"column {place}" for place in range(width)], numbers)
    return columns if columns.has_codes and all(len(numbers[role]) == len(choices[role]) for role in choices) else None


def _rows(grids: list[Grid], choices: Choices) -> list[Row]:
    rows, columns = list[Row](), None
    for grid in grids:
        sections = [*_sections(grid, choices, None)]
        is_continued = columns and rows and grid.caption == rows[-1].caption != ""
        if not sections and (usable := columns if is_continued else _numbered(grid, choices)):
            sections = [
                (usable, [line for line in grid.lines if any(re.search(r"\d", cell) for cell in line.cells)], "")
            ]
        for columns, lines, titles in sections:
            lines = _joined(lines, columns)
            columns.find_claims(lines, bool(choices.keys() & {"claims", "image"}))
            rows += _filled(lines, columns, grid.caption or titles[:4000])
    return rows


def find_rows(text: str, choices: Choices) -> list[Row]:
    """Of every table of codes. The separator is the one under which the headings make most sense."""
    if is_latex(text) and (rows := _rows(latex_grids(text), choices)):
        return rows
    scores = {}
    for separator in (separator for separator in _SEPARATORS if separator in text):
        if first := _rows([separated_grid(text, separator, _FIRST_LINES)], choices):
            scores[separator] = sum(map(len, first[0].columns.places.values())), len(first[0].columns.headings)
    return _rows([separated_grid(text, max(scores, key=scores.__getitem__))], choices) if scores else []


def read_choices(columns: object) -> Choices:
    if columns is None:
        return {}
    if not isinstance(columns, Mapping):
        raise TypeError(f'columns must be a dict such as {{"generators": ["p1", "p2"]}}, not {shown(columns)}')
    found: dict[str, list[str | int]] = {}
    for role, wanted in columns.items():
        if role not in ROLES:
            raise ValueError(f"a key of columns must be one of {', '.join(ROLES)}, not {shown(role)}")
        given = wanted if isinstance(wanted, list | tuple) else [wanted]
        found[role] = [
            each if isinstance(each, str) else integer_argument(each, f"columns[{role!r}]", 0) for each in given
        ]
    return found
