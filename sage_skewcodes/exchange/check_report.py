"""What ``check_table`` returns."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from html import escape
from typing import overload

from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._support.arguments import shortened
from .._support.files import deliver
from .._support.types import ExtendedInteger, FileName, Integer, IntegerLike, Reduction, RingElement
from ..codes.script_text import one_line
from ..rings.model.text import element_text
from ..rings.pickling import portable
from ..search.report.notation import inert, latex_text

VERDICTS = ("holds", "fails", "undecided", "unreadable")

_MOST_LINES, _LONGEST_IN_FULL = 60, 24
_COLOURS = {"holds": "green", "fails": "firebrick", "undecided": "darkorange", "unreadable": "gray"}


@dataclass(frozen=True, repr=False)
class RowCheck:
    r"""
    What :func:`check_table` has found for one row, as these attributes.

    - ``number``, ``line`` -- its place among the rows and in the text, each from 1 on
    - ``verdict`` -- ``"holds"``, ``"fails"``, ``"undecided"`` or ``"unreadable"``
    - ``claimed``, ``found`` -- the parameters as the row states them and as they are, as text
    - ``reason`` -- why it does not hold, and whatever had to be inferred
    - ``bounds`` -- proved bounds on the distance of the claim that decides the verdict, or ``None``
    - ``witness`` -- if that distance is not as claimed, the entries of a word whose weight is the upper bound
    - ``convention`` -- other readings under which a row that fails would hold, or ``None``

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, check_table
        sage: row = check_table("n | g | code\n7 | x^3 + x + 1 | [7, 4, 4]", SkewRing(GF(2)))[0]
        sage: row.verdict, row.found, row.bounds, sum(map(bool, row.witness))
        ('fails', '[7, 4, 3]', (3, 3), 3)
    """

    number: int
    line: int
    verdict: str
    claimed: str
    found: str = ""
    reason: str = ""
    bounds: tuple[ExtendedInteger, ExtendedInteger] | None = None
    witness: tuple[RingElement, ...] | None = None
    convention: str | None = None

    @portable
    def __reduce__(self) -> Reduction:
        return RowCheck, tuple(getattr(self, field.name) for field in fields(self))

    def _remarks(self) -> str:
        convention = f"It would hold with {self.convention}." if self.convention else ""
        witness = f"A witness is {self._witness_text()}." if self.witness else ""
        if self.witness and len(self.witness) > _LONGEST_IN_FULL:
            places, entries = zip(*((i, x) for i, x in enumerate(self.witness) if x), strict=True)
            listed = ", ".join(map(element_text, entries))
            witness = f"A witness has the entries {listed} at the places {', '.join(map(str, places))}, from 0 on."
        return one_line(f"{self.reason} {convention} {witness}")

    def _witness_text(self) -> str:
        return f"({', '.join(map(element_text, self.witness))})" if self.witness else ""

    def __repr__(self) -> str:
        return one_line(
            f"Row {self.number} (line {self.line}): {self.verdict}. {shortened(self.claimed)} {self._remarks()}"
        )


class TableCheck(SageObject):
    r"""
    The report of :func:`check_table`: a sequence of :class:`RowCheck`, one for each row.

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, check_table
        sage: report = check_table("n | g | code\n7 | x^3 + x + 1 | [7, 4, 3]", SkewRing(GF(2)))
        sage: len(report), report[0]
        (1, Row 1 (line 2): holds. [7, 4, 3])
    """

    def __init__(self, rows: Sequence[RowCheck], notes: Sequence[str]) -> None:
        self._rows, self._notes = tuple(rows), tuple(notes)

    def __reduce__(self) -> Reduction:
        return TableCheck, (self._rows, self._notes)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[RowCheck]:
        return iter(self._rows)

    @overload
    def __getitem__(self, index: IntegerLike) -> RowCheck: ...
    @overload
    def __getitem__(self, index: slice) -> list[RowCheck]: ...
    def __getitem__(self, index: IntegerLike | slice) -> RowCheck | list[RowCheck]:
        r"""
        Return the :class:`RowCheck` of a row, counted from 0, or a list of them.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: check_table("n,g,d\n7,x + 1,2\n7,x + 1,3", SkewRing(GF(2)))[-1].found
            '[7, 6, 2]'
        """
        return list(self._rows[index]) if isinstance(index, slice) else self._rows[index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TableCheck) and (self._rows, self._notes) == (other._rows, other._notes)

    def __hash__(self) -> int:
        return hash(tuple(self.verdicts()))

    def verdicts(self) -> list[str]:
        r"""
        Return that of each row: ``"holds"``, ``"fails"``, ``"undecided"`` or ``"unreadable"``.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: check_table("n,g,d\n7,x + 1,2\n7,x + 1,3\n7,x +,2", SkewRing(GF(2))).verdicts()
            ['holds', 'fails', 'unreadable']
        """
        return [row.verdict for row in self._rows]

    def counts(self) -> dict[str, Integer]:
        r"""
        Return the number of rows with each verdict.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: check_table("n,g,d\n7,x + 1,2\n7,x + 1,3", SkewRing(GF(2))).counts()["fails"]
            1
        """
        counts = Counter(self.verdicts())
        return {verdict: ZZ(counts[verdict]) for verdict in VERDICTS}

    def notes(self) -> list[str]:
        r"""
        Return what was assumed for the whole table, and which columns of parameters were not checked.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: check_table("n | g | code | best known\n7 | x + 1 | [7, 6, 2] | [7, 6, 2]", SkewRing(GF(2))).notes()
            ["The column 'best known' was not checked: name it in columns if it speaks of the row's code."]
        """
        return list(self._notes)

    def _tally(self) -> str:
        words = dict(zip(VERDICTS, ("holding", "failing", "undecided", "unreadable"), strict=True))
        parts = ", ".join(f"{int(count):,} {words[verdict]}" for verdict, count in self.counts().items() if count)
        return f"{len(self):,} row{'s' * (len(self) != 1)}: {parts}."

    def _shown(self) -> tuple[list[RowCheck], list[str]]:
        """A long report leaves out the rows that hold. The notes come with them."""
        rows = [row for row in self._rows if len(self) <= _MOST_LINES or row.verdict != "holds"][:_MOST_LINES]
        more = [f"{len(self) - len(rows):,} rows are not shown: see to_csv()."] * (len(rows) < len(self))
        return rows, [*more, *map(one_line, self._notes)]

    def _repr_(self) -> str:
        (rows, notes), lines = self._shown(), [self._tally()]
        for row in rows:
            lines.append(
                f"{row.number:>{len(str(len(self)))}}  {row.verdict:<10}  {shortened(one_line(row.claimed))}".rstrip()
            )
            lines += [f"{'':{len(str(len(self))) + 14}}{remarks}"] if (remarks := row._remarks()) else []
        return "\n".join(lines + notes)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Sequence[object], colour: str = "inherit") -> str:
            styles = ["", "", f";color:{colour};font-weight:bold", *[";white-space:nowrap"] * 2, ""]
            texts = [escape(one_line(cell)) for cell in cells]
            texts[3:5] = [re.sub(r", (?=[\[(a-z])", "<br>", text) for text in texts[3:5]]  # a line for each claim
            pairs = zip(styles, texts, strict=True)
            return "<tr>" + "".join(f'<{tag} style="text-align:left{s}">{text}</{tag}>' for s, text in pairs) + "</tr>"

        rows, notes = self._shown()
        head = line("th", ["row", "line", "verdict", "claimed", "found", "remarks"])
        body = (
            line("td", [r.number, r.line, r.verdict, shortened(r.claimed), r.found, r._remarks()], _COLOURS[r.verdict])
            for r in rows
        )
        table = f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"
        return "\n".join(
            ["<div>", f"<p><b>{self._tally()}</b></p>", table, *(f"<p>{escape(note)}</p>" for note in notes), "</div>"]
        )

    def to_csv(self, path: FileName | None = None) -> str | None:
        r"""
        Write every row of the report to the CSV file ``path``. Without a path, return the text.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: print(check_table("n,g,d\n7,x + 1,2", SkewRing(GF(2))).to_csv(), end="")
            row,line,verdict,claimed,found,lower,upper,reason,convention,witness
            1,2,holds,d = 2,"[7, 6, 2]",2,2,,,
        """
        writer = csv.writer(buffer := io.StringIO(), lineterminator="\n")
        writer.writerow(
            ["row", "line", "verdict", "claimed", "found", "lower", "upper", "reason", "convention", "witness"]
        )
        for row in self._rows:
            cells = [
                row.number,
                row.line,
                row.verdict,
                row.claimed,
                row.found,
                *(row.bounds or ("", "")),
                row.reason,
                row.convention or "",
                row._witness_text(),
            ]
            writer.writerow([inert(one_line(cell)) for cell in cells])
        return deliver([buffer.getvalue()], path)

    def to_latex(self, path: FileName | None = None) -> str | None:
        r"""
        Write the rows that do not hold as a LaTeX list, for a referee's report. Without a path, return the text.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, check_table
            sage: print(check_table("n,g,k\n7,x + 1,5", SkewRing(GF(2))).to_latex())
            1 row: 1 failing.
            \begin{description}
            \item[Row 1, fails.] ...the dimension is 6...
            \end{description}
        """
        items = [
            rf"\item[Row {r.number}, {r.verdict}.] {{}}{latex_text(shortened(r.claimed))}. {latex_text(r._remarks())}"
            for r in self._rows
            if r.verdict != "holds"
        ]
        listed = [r"\begin{description}", *items, r"\end{description}"] if items else []
        return deliver([f"{line}\n" for line in (self._tally(), *listed, *map(latex_text, self._notes))], path)
