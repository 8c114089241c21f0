"""Rows as CSV and as LaTeX."""

from __future__ import annotations

import csv
import io
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from math import ceil

from ..._support.progress import Progress
from .captions import class_notes, column_notes, setting_text
from .columns import Alike, Column, Contents, cells_of, modulus_text
from .notation import Notation, inert, latex_text
from .rows import SearchRow

_LINE = 2000  # TeX cannot read an endless line
# A page of the class article at 10 pt, in points. The table is set in \footnotesize.
_PAGE_WIDTH, _CHARACTER, _COLUMN_GAP, _NARROWEST = 345, 4.2, 6, 45
_LINES_IN_A_FLOAT, _CAPTION_LINE = 40, 55
_FLOATS_IN_A_ROW = 8  # LaTeX holds only so many back, 18 in old versions


def _inert(column: Column) -> Column:
    def cells(alike: Alike) -> list[str]:
        texts = column.cells(alike)
        return [*map(inert, texts)] if any(inert(text) != text for text in set(texts)) else texts

    return column._replace(cells=cells) if column.is_long or column.name == "constants" else column


def csv_lines(rows: Iterable[SearchRow], count: int, columns: Sequence[Column], notation: str) -> Iterator[str]:
    yield ",".join(column.name for column in columns) + "\n"
    done = 0
    with Progress("Writing rows", count) as bar:
        for lines in cells_of(rows, [*map(_inert, columns)], Notation(notation)):
            buffer = io.StringIO()
            csv.writer(buffer, lineterminator="\n").writerows(lines)
            yield buffer.getvalue()
            bar.update(done := done + len(lines))


def _width(cell: str) -> float:
    """About how wide LaTeX sets it, in points."""
    signs, small = len(re.findall(r" [+-] ", cell)), sum(map(len, re.findall(r"[\^_]\{([^{}]*)\}", cell)))
    bare = re.sub(r"\\(allowbreak|mbox|mathbf|mathrm)|[\s${}^_]", "", cell)
    letters = re.sub(r"\\[A-Za-z]+", "x", bare)
    narrow, capitals = len(re.findall(r"[\[\](),il]", letters)), len(re.findall(r"[A-Zwm]", letters))
    return _CHARACTER * (len(letters) + 1.5 * signs - 0.1 * small - 0.25 * narrow + 0.55 * capitals)


def _layout(columns: Sequence[Column], lines: Sequence[Sequence[str]]) -> list[float | None]:
    """The width of each column whose cells must wrap. The long ones share what the others leave."""
    natural = [max(map(_width, cells)) for cells in zip([c.heading for c in columns], *lines, strict=True)]
    long = sorted((i for i, column in enumerate(columns) if column.is_long), key=natural.__getitem__)
    room = (
        0.97 * _PAGE_WIDTH - _COLUMN_GAP * len(columns) - sum(width for i, width in enumerate(natural) if i not in long)
    )
    widths: list[float | None] = [None] * len(columns)
    for done, i in enumerate(long):
        share = max(room / (len(long) - done), _NARROWEST)
        widths[i] = None if natural[i] <= 0.9 * share else share
        room -= widths[i] or natural[i]
    return widths


def _height(line: Sequence[str], widths: Sequence[float | None]) -> float:
    """In lines. A wrapped line is seldom full, and a matrix is as high as its rows."""
    wrapped = (ceil(_width(cell) / (0.75 * width)) if width else 1 for cell, width in zip(line, widths, strict=True))
    rows = (matrix.count(r"\\") + 1 for cell in line for matrix in re.findall(r"\\begin\{array\}.*?\\end", cell))
    return max(1, *wrapped) * max(rows, default=1)


def _pages(heights: Sequence[float], first: float) -> Iterator[range]:
    """The rows of each float, where the first caption takes so many lines."""
    start, used = 0, first
    for i, height in enumerate(heights):
        if used + height > _LINES_IN_A_FLOAT and i > start:
            yield range(start, i)
            start, used = i, 1
        used += height
    yield range(start, len(heights))


def _caption(
    contents: Contents,
    names: list[str],
    settings: list[str],
    rows: list[SearchRow],
    given: str | None,
    notation: Notation,
) -> str:
    numbered = "; ".join(
        settings if len(settings) < 2 else (f"({i}) {text}" for i, text in enumerate(settings, start=1))
    )
    is_compared = contents.has_known and any(name.startswith(("best_known", "verdict")) for name in names)
    entries = (row._entry for row in rows if is_compared and row._known)
    sources = [*dict.fromkeys(entry.title for entry in entries if entry)]
    if given is not None:
        dated = column_notes(
            [name for name in names if name.startswith(("br", "best", "verdict"))], [], sources, Notation()
        )
        return " ".join(filter(None, [latex_text(given), f"{numbered}." if len(settings) > 1 else "", dated]))
    if not rows:
        return "No codes."
    moduli = {modulus_text(template, notation) for template in contents.templates}
    is_stated = len(moduli) != 1 or "f" in names or ("constants" in names and contents.are_constacyclic)
    modulus = "" if is_stated or not (f := moduli.pop()) else f" They have $f = {f}$."
    notes = [column_notes(names, contents.templates, sources, notation), class_notes(names, rows)]
    return " ".join(filter(None, [f"Codes {numbered}.{modulus}", *notes]))


def latex_table(
    rows: list[SearchRow],
    contents: Contents,
    names: list[str],
    notation_name: str,
    caption: str | None,
    is_longtable: bool,
) -> str:
    notation, columns = Notation(notation_name, as_latex=True), contents.columns(names)
    described = {template.key: setting_text(template, notation) for template in contents.templates}
    settings = [*dict.fromkeys(described.values())]
    if len(settings) > 1:
        columns.append(
            Column("setting", "Setting", lambda a: a.each(f"({settings.index(described[a.template.key]) + 1})"))
        )
    cells = [line for lines in cells_of(rows, columns, notation) for line in lines]
    text, widths = _caption(contents, names, settings, rows, caption, notation), _layout(columns, cells)
    kinds = "".join(
        f"p{{{w / _PAGE_WIDTH:.2f}\\linewidth}}" if w else "l" if c.is_long else "c"
        for c, w in zip(columns, widths, strict=True)
    )

    def written(line: Sequence[str]) -> str:
        return (
            " & ".join(rf"\raggedright {cell}" if w else cell for cell, w in zip(line, widths, strict=True))
            + r" \tabularnewline"
        )

    head, body = [r"\hline", written([column.heading for column in columns]), r"\hline"], [*map(written, cells)]
    style = r"\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.2}"
    if is_longtable:
        lines = [r"% This needs \usepackage{longtable}.", rf"{{{style}\setlength{{\LTcapwidth}}{{\linewidth}}"]
        lines += [rf"\begin{{longtable}}{{{kinds}}}", rf"\caption[]{{{text}}} \tabularnewline", *head, r"\endfirsthead"]
        lines += [r"\caption[]{(continued)} \tabularnewline", *head, r"\endhead", r"\hline", r"\endfoot"]
        lines += [*body, r"\end{longtable}}"]
    else:
        lines, first = [], 1.3 * _width(text) / _CHARACTER / _CAPTION_LINE + 1
        for number, page in enumerate(_pages([_height(line, widths) for line in cells], first)):
            lines += [r"\clearpage"] * (number > 0 and number % _FLOATS_IN_A_ROW == 0)
            lines += [r"\begin{table}", r"\centering", *[r"\addtocounter{table}{-1}"] * (number > 0)]
            lines += [rf"\caption[]{{{'(continued)' if number else text}}}", r"\smallskip", style]
            lines += [rf"\begin{{tabular}}{{{kinds}}}", *head, *body[page.start : page.stop], r"\hline"]
            lines += [r"\end{tabular}", r"\end{table}"]
    wrapper = textwrap.TextWrapper(_LINE, break_long_words=False, break_on_hyphens=False, subsequent_indent="  ")
    return "\n".join(line if len(line) <= _LINE else wrapper.fill(line) for line in lines) + "\n"


def latex_array(rows: list[SearchRow]) -> str:
    """For Sage's ``latex`` and ``show``, which are in math mode."""
    contents, notation = Contents(rows), Notation(as_latex=True)
    columns = contents.columns(["code", *["quantum"] * contents.is_quantum, "generator"])
    cells = (line for lines in cells_of(rows, columns, notation) for line in lines)
    lines = (" & ".join(f"{{{cell[1:-1]}}}" for cell in line) for line in cells)
    return rf"\begin{{array}}{{{'l' * len(columns)}}}" + r" \\ ".join(lines) + r"\end{array}"
