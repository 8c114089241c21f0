"""Tables as rows of cells: from LaTeX, from CSV, and from text with tabs or bars."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .._support.arguments import shown
from ..rings.model.tokens import DEEPEST
from .text import closing_of, depth_of, split_outside

AS_ABOVE = "〃"
"""Stands in a cell that a cell above it spans, or that has a ditto mark."""

_LONGEST_CELL = 2**20
_ENVIRONMENT = re.compile(
    r"\\(begin|end)\{(tabular\*?|tabularx|tabulary|longtable\*?|supertabular|xltabular|tblr|array)\}"
)
_CUTS = re.compile(
    r"\\(?:begin|end)(?![A-Za-z])|(?:\\\\|\\tabularnewline|\\cr(?![a-z]))(?:\*?\[[\d.\s-]+[a-z]{2}\])?|\\.|[{}&]"
)
_BREAKS_LINES = re.compile(r"\\(?:begin|makecell|shortstack)")
_RULES = re.compile(
    r"\\(?:[ch]line|hdashline|(?:top|mid|bottom|cmid)rule|addlinespace|end(?:first|last)?(?:head|foot)|noalign|rowcolor"
    r"|label|vspace|rule)\*?(?:\[[^\]\n]{0,30}\]|\([lr]{1,2}\))?(?:\{[^{}]{0,80}\}){0,2}(?<!line\{)"
)
_PLAIN_RULES = re.compile(r"\\(?:hline|hdashline|(?:top|mid|bottom)rule|end(?:first|last)?(?:head|foot))(?![A-Za-z])")
# Commands by the number of their arguments that are dropped. Those that set type have a further one, which is kept.
_DROPPED = dict.fromkeys(["footnote", "tnote", "tablefootnote", "textsuperscript", "hspace", "phantom"], 1)
_DROPPED |= {"color": 1, "cellcolor": 1}
_TYPE = {"textcolor": 1, "parbox": 1, "colorbox": 1, "multirow": 2, "multicolumn": 2}
_TYPE |= dict.fromkeys(["textbf", "textit", "textrm", "texttt", "text", "emph", "underline", "hl", "thead"], 0)
_TYPE |= dict.fromkeys(["mathbf", "mathrm", "mathcal", "mathtt", "boldsymbol", "bm", "pmb"], 0)
_TYPE |= {"makecell": 0, "shortstack": 0}
_COMMAND = re.compile(rf"\\({'|'.join(_DROPPED | _TYPE)})(?![A-Za-z])\*?\s*(?:\[[^\]\n]{{0,30}}\])?")
_IDLE = re.compile(
    r"\\(?:raggedright|raggedleft|centering|allowbreak|newline|footnotemark(?:\[\w+\])?|boldmath|bfseries|bf|small|tiny"
    r"|footnotesize|scriptsize|displaystyle|left|right|q?quad)(?![A-Za-z])\s?|\\[,;:!()]|\$(?!\.\d)"
)
_MARK = r"(?:[*†‡§¶⋆★♦♯#]|\\(?:ast|star|dagger|ddagger|dag|diamond|sharp|bullet|circ|#))"
_MARKS = re.compile(
    rf"(?:\^?\{{\s*{_MARK}+\s*\}}|\^?{_MARK}|(?<=[\])])\^\{{?[a-z]\}}?|\{{\}}|\s){{1,9}}$|^(?:{_MARK}|\s){{1,9}}"
)
_DITTO = re.compile(r"-{0,2}\s?(?:[\"“”„″〃]|''|,,)\s?-{0,2}|ditto|do\.|idem", re.IGNORECASE)


class Line(NamedTuple):
    """A row, with its number in the text."""

    number: int
    cells: list[str]


class Grid(NamedTuple):
    """``caption`` is as the source has it."""

    caption: str
    lines: list[Line]


def _argument(text: str, start: int) -> tuple[str, int]:
    """What the braces at this place hold, and the place behind them."""
    start += len(text[start : start + 20]) - len(text[start : start + 20].lstrip())
    if text[start : start + 1] != "{":
        return "", start + (text[start : start + 1] == "*")
    end = closing_of(text, start, "{", "}") or len(text)
    return text[start + 1 : end - 1], end


def _unwrapped(text: str, depth: int = 0) -> str:
    if depth > DEEPEST // 4:
        raise ValueError(f"commands must be nested at most {DEEPEST // 4} deep, and {shown(text[:60])} has more")
    pieces, position = [], 0
    while found := _COMMAND.search(text, position):
        pieces.append(text[position : found.start()])
        position = found.end()
        for _ in range(_DROPPED.get(found[1]) or _TYPE[found[1]]):
            _, position = _argument(text, position)
        if found[1] in _TYPE:
            content, position = _argument(text, position)
            content = _unwrapped(content, depth + 1)
            pieces.append(f"{{{content}}}" if pieces[-1].endswith(("^", "_")) else content)
    return "".join([*pieces, text[position:]])


def clean(cell: str) -> str:
    """Without the marks of bold type, colour and footnotes."""
    if "\\" in cell or "$" in cell:
        cell = re.sub(r"\\(begin|end)\{tabular\}(\[\w\])?(\{(?:[lcr|]|@\{\})*\})?", "", cell)
        cell = _IDLE.sub("", _unwrapped(cell))
        cell = cell if "\\begin" in cell else cell.replace("\\\\", " ")
    cell = re.sub(r"^(\*\*|__|`)(.*)\1$", r"\2", " ".join(cell.replace("~", " ").split()))
    cell = _MARKS.sub("", re.sub(r"^'(?=[-+=@\w(\[])", "", cell))  # a spreadsheet keeps text behind an apostrophe
    while cell.startswith("{") and cell[1:2] != "^" and closing_of(cell, 0) == len(cell) and not cell[1:-1].isdigit():
        cell = _MARKS.sub("", cell[1:-1].strip())
    return AS_ABOVE if _DITTO.fullmatch(cell) else cell


def _latex_rows(body: str, number: int) -> Iterator[Line]:
    """The raw cells, cut at the signs that stand outside braces and inner environments."""
    cells, depth, start, counted = list[str](), 0, 0, 0
    for found in _CUTS.finditer(body + r"\\"):
        sign = found[0]
        if sign in ("{", r"\begin", "}", r"\end"):
            depth = depth + 1 if sign in ("{", r"\begin") else max(depth - 1, 0)
        # A row ends at the end of a line in spite of an open brace, so that one bad row spoils no other.
        ends_row = sign.startswith(("\\\\", r"\tabularnewline", r"\cr"))
        is_unclosed = ends_row and depth == 1 and cells and not _BREAKS_LINES.search(body, start, found.start())
        is_last = is_unclosed or sign.startswith(r"\tab") or found.start() >= len(body)
        if (depth and not is_last) or not (ends_row or sign == "&"):
            continue
        cell, depth = body[start : found.start()], 0
        if not cells:
            cell = _RULES.sub("", _PLAIN_RULES.sub("", cell))
            first = found.start() - len(cell.lstrip())
            number, counted = number + body.count("\n", counted, max(first, counted)), max(first, counted)
        cells.append(cell)
        start = found.end()
        if ends_row:
            yield Line(number, cells)
            cells = []


def _latex_lines(body: str, number: int) -> list[Line]:
    lines, spans = [], dict[int, int]()
    for line in _latex_rows(body, number):
        cells = list[str]()
        for raw in line.cells:
            place, is_spanned = len(cells), spans.get(len(cells), 0) > 0
            spans[place] = spans.get(place, 0) - 1
            if rows := re.search(r"\\multirow\s*(?:\[\w\])?\{(\d{1,6})\}", raw):
                spans[place] = int(rows[1]) - 1
            columns = re.search(r"\\multicolumn\s*\{(\d{1,2})\}", raw)
            try:
                cell = "" if "\\caption" in raw else clean(raw)
            except ValueError:  # the row is then unreadable
                cell = raw
            cells += [cell or AS_ABOVE * is_spanned] + [""] * (int(columns[1]) - 1 if columns else 0)
        lines.append(Line(line.number, cells))
    return lines


def _bodies(text: str) -> Iterator[tuple[int, int]]:
    """Of the outermost environments. One that is not closed ends with the text."""
    depth, start, environments = 0, 0, [*_ENVIRONMENT.finditer(text)]
    # Beside real tables, an array is a matrix.
    for found in [each for each in environments if each[2] != "array"] or environments:
        if found[1] == "end":
            yield from [(start, found.start())] if depth == 1 else []
            depth = max(depth - 1, 0)
        elif (depth := depth + 1) == 1:
            start = found.end() + len((re.compile(r"\s*\[\w\]").match(text, found.end()) or [""])[0])
            for _ in range(1 + found[2].endswith(("*", "x", "y", "ltabular"))):
                _, start = _argument(text, start)
    yield from [(start, len(text))] if depth else []


def _caption(text: str) -> str:
    found = re.search(r"\\caption\*?\s*(?:\[[^\]]*\])?", text)
    return "" if found is None else " ".join(_argument(text, found.end())[0].split())


def latex_grids(text: str) -> list[Grid]:
    """A float that is continued has the caption of the one before it."""
    text = re.sub(r"(?<!\\)%.*", "", text)
    bodies = [*_bodies(text)] or [(0, len(text))]
    grids, number = list[Grid](), 1
    for (before, previous), (start, end) in pairwise([(0, 0), *bodies]):
        number += text.count("\n", before, start)
        head, tail = (
            text[previous:start].rpartition(r"\begin{table")[2],
            text[end : end + 4000].partition(r"\end{table"),
        )
        caption = _caption(head) or _caption(text[start:end]) or (_caption(tail[0]) if tail[1] else "")
        if grids and re.fullmatch(r"\W*(cont\w*)?\W*", caption, re.IGNORECASE) and caption:
            caption = grids[-1].caption
        grids.append(Grid(caption, _latex_lines(text[start:end], number)))
    return grids


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """[24,20,4] is one cell even without quotes. A bracket that is never closed joins nothing."""
    found, held, depth = list[str](), list[str](), 0
    for cell in cells:
        held.append(cell)
        if (depth := depth + depth_of(cell)) <= 0:
            found.append(separator.join(held))
            held, depth = [], 0
    return found + held


def _lines_of_record(ahead: list[str], separator: str) -> int:
    """A quoted cell may have several lines. A quote that is never closed spoils its own line alone."""
    sign = re.escape(separator)
    if not ahead[0].count('"') % 2 or separator not in ",;\t" or re.search(rf'(^|{sign})\s*"\s*($|{sign})', ahead[0]):
        return 1
    for count, line in enumerate(ahead[1:], start=2):
        if separator in line.partition('"')[0].partition("[")[0]:
            break
        if line.count('"') % 2:
            return count
    return 1


def _records(text: str, separator: str) -> Iterator[Line]:
    lines, number = text.split("\n"), 0
    while number < len(lines):
        count = _lines_of_record(lines[number : number + 9], separator)
        record = "\n".join(lines[number : number + count])
        if separator == " ":
            cells = split_outside(record.strip(), r"\s{2,}") if depth_of(record) < 9 else [record]
        elif '"' not in record or record.count('"') % 2 or len(record) > _LONGEST_CELL:
            cells = record.split(separator)
        else:
            cells = next(csv.reader(io.StringIO(record), delimiter=separator, skipinitialspace=True), [])
        yield Line(number + 1, _rejoined(cells, separator) if separator in ",;" else cells)
        number += count


def separated_grid(text: str, separator: str, most: int | None = None) -> Grid:
    """With a space as ``separator``, cells are parted by two or more. ``most`` lines suffice to find the headings."""
    limit, lines = csv.field_size_limit(_LONGEST_CELL), []
    try:
        for number, cells in _records(text if most is None else "\n".join(text.split("\n", most)[:most]), separator):
            is_remark = re.match(r"\s*(#(?![A-Z/0]+[!?]|N/A)|%|//)", "".join(cells[:1])) and len(cells[0].strip()) > 1
            is_rule = not re.search(r"[^\s:=+|-]", "".join(cells))
            lines.append(
                Line(number, [separator.join(cells).strip(", ;")] if is_remark else [] if is_rule else _cleaned(cells))
            )
    finally:
        csv.field_size_limit(limit)
    return Grid("", lines)


def _cleaned(cells: list[str]) -> list[str]:
    try:
        return [cell if cell.startswith('{"') else clean(cell) for cell in cells]
    except ValueError:  # the row is then unreadable
        return cells


def is_latex(text: str) -> bool:
    return _ENVIRONMENT.search(text) is not None or ("&" in text and "\\\\" in text)
