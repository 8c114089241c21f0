"""Matrices as Magma, GAP, Sage and papers print them, amid prose."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .._support.types import MatrixArray
from ..rings.model.registry import finite_model_of
from ..rings.model.spellings import GREEK, one_spelling
from ..skew.digits import read_digits
from .claims import Claim, claims_in
from .matrices import Found, Options, code_of, matrix_of, require_no_coded_integer, unnamed_ring
from .prose import Prose
from .rings_in_text import NamedRing
from .text import depth_of, inside, located, split_outside

_NAMED = re.compile(r"[\s$]*(?:[A-Za-z]\w{0,9}\s*=(?! Z\()\s*)?(?:[Mm]atrix\s*(?=\(\[))?")
_DECORATION = re.compile(r"\\(?:hline|left[(\[]|right[)\]]|(?:begin|end)\{\w+\}(?:\{[lcr|]+\})?)|\\\\|\$(?!\.\d)")
_RULE = re.compile(r"\[[-+]+\]")  # between the blocks of one of Sage's matrices
_SIGNS = re.compile(r"[\w\s\[\](){}.$^*+\-−\\,;&|\"]*")
_IS_CHECK = re.compile(r"(?i:parity|check) ?-?(?i:check )?(?i:matrix)|\bH\s*=")


@dataclass
class _Block:
    """Rows that follow each other. A row is its entries, or one string of them."""

    start: int
    end: int
    line: int
    is_bracketed: bool
    rows: list[list[str]] = field(default_factory=list)

    @property
    def width(self) -> int:
        first = self.rows[0]
        return len(first) if len(first) > 1 else len(re.sub(r"\^(\{\d+\}|\d)", "", first[0]))


class PrintedMatrices:
    """``text`` has blanks in place of any statements, and ``prose`` has the whole text."""

    def __init__(self, text: str, prose: Prose, options: Options, place: str) -> None:
        self._text, self._prose, self._options, self._place = text, prose, options, place
        names = [] if options.ring is None else [*finite_model_of(options.ring, "reading a code").names()]
        own = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
        self._harmless = re.compile(rf"\\(?:{'|'.join(GREEK)}|bar|overline)|{own}")

    def _may_be_rows(self, text: str) -> bool:
        """Prose has words."""
        return _SIGNS.fullmatch(text) is not None and not re.search(r"[^\W\d_²³]{2}|__", self._harmless.sub(" ", text))

    def _entries(self, row: str) -> list[str]:
        if self._options.entries != "logarithms" and re.search(r"[^\W\d]", row):  # Sage prints an entry as w + 1
            row = re.sub(r"(?<=\S) ([-+]) (?=\S)", r"\1", row)
        separator = "[,&;]" if re.search("[,&;]", re.sub(r"\([^()]*\)", "", row)) else r"[\s|]+"
        return [entry.strip('"') for entry in split_outside(row, separator) if entry.strip('"')]

    def _rows(self, text: str) -> tuple[list[list[str]], bool]:
        """Those of a line, and whether they stand in brackets."""
        text = text.strip().rstrip(",;. \t") if re.search(r"[\])],?[;.]?\s*$", text) else text.strip()
        if (inner := inside(text)) is None:
            parts = split_outside(text, r"(?<=[\])])\s*,?\s*(?=\[)") if text.startswith("[") else [text]
            if len(parts) == 1:
                return [self._entries(text)] if re.search(r"[\w.]", text) and not text.startswith("[") else [], False
            return [self._entries(inside(part) or part) for part in parts], True
        if inner.startswith("["):
            return self._rows(inner)[0], True
        parts = inner.split(";") if re.search(r"\S[ ,]+\S", inner.partition(";")[0]) else [inner]
        return [*filter(None, map(self._entries, parts))], True

    def _lines(self) -> Iterator[tuple[int, int, int, str]]:
        """Start, end, number and text. A row that Magma has wrapped is joined again."""
        held, depth, first = list[str](), 0, (0, 0)
        for number, found in enumerate(re.finditer(r"^.*$", self._text, re.MULTILINE), start=1):
            line = _DECORATION.sub(" ", found[0])
            line = line if held else line[(_NAMED.match(line) or found).end() :]
            if held and not self._may_be_rows(line):
                raise ValueError(f"in {self._place}, the bracket of line {first[1]} is not closed")
            if not held and not (line.startswith(("[", "([")) and depth_of(line) > 0 and self._may_be_rows(line)):
                yield *found.span(), number, line
                continue
            first = first if held else (found.start(), number)
            held.append(line)
            if (depth := depth + depth_of(line)) <= 0:
                yield first[0], found.end(), first[1], " ".join(held)
                held, depth = [], 0
        if held:
            raise ValueError(f"in {self._place}, the bracket of line {first[1]} is not closed")

    def _blocks(self) -> Iterator[_Block]:
        block = None
        for start, end, number, line in self._lines():
            if _RULE.fullmatch(line.strip()) or (not line.strip() and self._text[start:end].strip()):
                continue
            with located(f"{self._place}, line {number}"):
                rows, is_bracketed = self._rows(line) if self._may_be_rows(line) else ([], False)
            is_title = (
                line.strip().startswith(("[", "(")) and inside(line.strip().rstrip(",;. \t")) is None and len(rows) == 1
            )
            if (
                not rows
                or not all(rows)
                or is_title
                or (block is None and not is_bracketed and not re.search(r"[\d.]", line))
            ):
                yield from [block] if block else []
                block = None
                continue
            block = block or _Block(start, end, number, is_bracketed)
            block.rows += rows
            block.end = end
        yield from [block] if block else []

    def _without_title(self, block: _Block) -> _Block:
        """A short first line may be [n, k, d], or the numbers of rows and columns."""
        if len(block.rows) < 2 or len(first := block.rows[0]) > 4:
            return block
        newline = self._text.index("\n", block.start) + 1 if "\n" in self._text[block.start : block.end] else None
        rest = _Block(newline or 0, block.end, block.line + 1, block.is_bracketed, block.rows[1:])
        is_title = newline and 1 < len(first) != len(rest.rows[0]) and str(rest.width) in first
        return rest if is_title else block

    def _continues(self, block: _Block, following: _Block, claim: Claim | None) -> bool:
        """Whether only empty lines part the rows of one matrix."""
        if self._prose.text[block.end : following.start].strip(" \n\t,;") or block.width != following.width:
            return False
        if claim is not None and claim.dimension is not None:
            return len(block.rows) < claim.dimension
        return len(following.rows) == 1

    def _matrices(self) -> Iterator[tuple[_Block, Claim | None]]:
        block, claim, previous = None, None, 0
        for found in map(self._without_title, self._blocks()):
            if block and self._continues(block, found, claim):
                block.rows += found.rows
                block.end = found.end
                continue
            if block and self._is_matrix(block, claim, found):
                yield block, claim
                previous = block.end
            elif block:  # what it claims is read with the next block, and nothing before it is read again
                previous = max(previous, block.start - 1000)
            block, claim = found, self._prose.claim_before(previous, found.start, found.width)
        if block and self._is_matrix(block, claim, None):
            yield block, claim

    def _is_matrix(self, block: _Block, claim: Claim | None, following: _Block | None) -> bool:
        """A single row is one only where a title or nothing else stands beside it: prose has numbers too."""
        if len(block.rows) > 1:
            return block.width > 1 or block.is_bracketed
        own = next(claims_in(self._text[block.start : block.end]), None)
        if own is not None and following is not None and own.length == following.width:
            return False
        is_alone = (
            not self._text[: block.start].strip() and not self._text[block.end :].strip()
            if block.start < 1000
            else False
        )
        is_announced = re.search(r"(?i)matrix:?\s*$|=\s*$", self._text[max(0, block.start - 40) : block.start])
        return (
            is_alone
            or bool(is_announced)
            or (claim is not None and claim.length == block.width and claim.dimension in (1, None))
        )

    def _matrix(self, block: _Block, named: NamedRing) -> MatrixArray:
        ring, entries = finite_model_of(named.ring, "reading a code"), self._options.entries
        if any(len(row) > 1 for row in block.rows) or (block.is_bracketed and block.width == 1):
            if odd := [i for i, row in enumerate(block.rows) if len(row) != len(block.rows[0])]:
                raise ValueError(
                    f"row {odd[0] + 1} has {len(block.rows[odd[0]])} entries, and the first has {len(block.rows[0])}"
                )
            return matrix_of(named.ring, block.rows, entries)
        texts = [row[0].replace(".", "0") for row in block.rows]
        if all(re.fullmatch("[0-9]+", text) for text in texts):
            return matrix_of(named.ring, [*map(list, texts)], entries)
        for digit in set(re.findall("[0-9]", re.sub(r"\^(\{\d+\}|\d)", "", "".join(texts)))) if entries is None else ():
            require_no_coded_integer(ring, int(digit))
        with one_spelling():
            words = [read_digits(ring, text, entries or "residues") for text in texts]
        if len({len(word) for word in words}) > 1:
            raise ValueError(f"the rows of a matrix must have one length, not {sorted({len(word) for word in words})}")
        return np.array(words)

    def codes(self) -> Iterator[Found]:
        for block, claim in self._matrices():
            with located(f"{self._place}, line {block.line}"):
                named = self._prose.ring_before(block.start, claim, self._options.ring)
                symbols = {entry for row in block.rows for entry in (row if len(row) > 1 else row[0])}
                named = named or unnamed_ring(symbols)
                is_check = self._options.parity_check
                if is_check is None:
                    is_check = (
                        _IS_CHECK.search(
                            self._prose.last_line(block.start) + self._text[block.start : block.start + 12]
                        )
                        is not None
                    )
                notes = ("The matrix was read as a check matrix.",) * is_check
                code = code_of(named.ring, self._matrix(block, named), is_check)
            yield Found(block.start, block.end, code, named, claim, notes)
