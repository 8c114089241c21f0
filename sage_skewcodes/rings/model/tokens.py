"""Cuts plain text, LaTeX and Unicode mathematics into the tokens of the grammar in ``parser.py``."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, NoReturn

from .spellings import GREEK, Vocabulary, note_spelling, one_spelling, refuse_ambiguity

DEEPEST = 100  # well within Python's recursion limit

_SUPERSCRIPTS, _SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS + "⁻", "0123456789" * 2 + "-", "{}")
_LETTER = rf"[^\W\d{_SUPERSCRIPTS}{_SUBSCRIPTS}]"
_SIGNS = dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-") | dict.fromkeys("·×∗⋅∙", "*") | {"ˆ": "^"}
_IDLE = "left|right|[Bb]igg?[lr]?|q?quad|allowbreak|displaystyle|textstyle|bf|rm|it|bm|boldsymbol|operatorname"
_FONTS = "math(?:bf|rm|it|sf|tt)|text(?:bf|it|rm|tt|normal)?|ensuremath"
_MATRIX = r"(?:array|[pb]?matrix|smallmatrix)"
_PATTERNS = {
    "idle": rf"[\s~\u200b\ufeff]+|\$(?!\.[0-9])|\{{\}}|\\[ ,;:!()]|\\(?:{_IDLE}|{_FONTS})(?![A-Za-z])",
    "matrix": rf"\\begin\{{{_MATRIX}\}}(?:\{{[lcr|]*\}})?(?P<entries>(?s:.*?))(?:\\end\{{{_MATRIX}\}}|(?P<cut>\Z))",
    "root": r"Z\(\s*(?P<base>[0-9]{1,30})\s*(?:[\^,]\s*(?P<degree>[0-9]{1,3})\s*)?\)",
    "decimal": r"[0-9]*\.[0-9]+",
    "INTEGER": r"[0-9]+",
    "superscript": rf"⁻?[{_SUPERSCRIPTS}]+",
    "word": rf"(?:\$|{_LETTER}\w{{0,20}})\.[0-9]+|{_LETTER}(?:_\{{[0-9]+\}}|{_LETTER}|[0-9{_SUBSCRIPTS}])*",
    "POWER": r"\^|\*\*",
    "TIMES": r"\*|\\(?:cdot|times|ast)(?![A-Za-z])",
    "FRACTION": r"\\[dt]?frac(?![A-Za-z])",
    "BAR": r"\\(?:bar|overline)(?![A-Za-z])",
    "command": r"\\[A-Za-z]+",
    "other": r"(?s:.)",
}
_KINDS = {"+": "SIGN", "-": "SIGN", "/": "OVER", "!": "FACTORIAL", ",": "comma"}
_KINDS |= dict.fromkeys("([{", "OPEN") | dict.fromkeys(")]}", "CLOSE")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_BOX = re.compile(r"\\mbox\{((?:[^{}\\]|\\[a-z]+\{\}|\\\W)*)\}")


class Piece(NamedTuple):
    """A token. The ``value`` of a ``SEQUENCE`` holds the texts of its items, and that of a ``ROOT`` is p and d."""

    kind: str
    value: Any
    start: int
    end: int


@lru_cache(maxsize=64)
def _scanner(vocabulary: Vocabulary) -> re.Pattern[str]:
    patterns = {key: text for key, text in _PATTERNS.items() if key != "root" or "Z" not in vocabulary.names}
    own = "|".join(map(re.escape, sorted(vocabulary.in_latex, key=len, reverse=True))) or "(?!)"
    return re.compile("|".join(f"(?P<{key}>{text})" for key, text in ({"own": own} | patterns).items()))


def _plain(text: str, names: tuple[str, ...]) -> str:
    """With the usual signs and letters. Each character keeps its place, unless the text has boxed words."""
    if "\\mbox" in text:
        text = _BOX.sub(lambda box: re.sub(r"\\(\W|_)", r"\1", box[1].replace(r"\textasciicircum{}", "^")), text)
    if text.isascii():
        return text
    kept = _SUPERSCRIPTS + _SUBSCRIPTS + "⁻" + "".join(names)
    folded = {c: unicodedata.normalize("NFKC", c) for c in set(text) if c not in kept}
    is_shifted = re.compile("<su").match  # a raised or lowered letter is no plain one
    usual = {c: to for c, to in folded.items() if len(to) == 1 and not is_shifted(unicodedata.decomposition(c))}
    return text.translate(str.maketrans(usual | _SIGNS))


class Scanner:
    """``pieces`` are the tokens of one text."""

    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        self.text, self._vocabulary = _plain(text, vocabulary.names), vocabulary
        self._raw = [*filter(None, map(self._piece, _scanner(vocabulary).finditer(self.text)))]
        self._separators = self._match_brackets()
        self._strangers: dict[str, list[int]] = {}
        self.pieces: list[Piece] = []
        self._has_cut_word = False
        position = 0
        with one_spelling():
            while position < len(self._raw):
                position = self._take(position)
            self._name_strangers()
        if self._has_cut_word:
            self._require_no_string_of_coefficients()

    def refuse(self, piece: Piece) -> NoReturn:
        raise SyntaxError(f"{self.text[piece.start : piece.end]:.20} is out of place at character {piece.start + 1}")

    def _piece(self, found: re.Match[str]) -> Piece | None:
        kind, value = str(found.lastgroup), found[0]
        if kind == "idle":
            return None
        if kind == "decimal":
            raise SyntaxError(f"{value:.40} is no integer")
        if kind == "matrix":
            if found["cut"] is not None:
                raise SyntaxError("a matrix is not closed")
            rows = (row.split("&") for row in found["entries"].split(r"\\") if row.strip())
            return Piece("SEQUENCE", [[entry.strip() for entry in row] for row in rows], *found.span())
        if kind == "root":
            return Piece("ROOT", (int(found["base"]), int(found["degree"] or 1)), *found.span())
        if kind == "own":
            kind, value = "word", self._vocabulary.in_latex[value]
        elif kind == "command":
            kind, value = "word", GREEK.get(value[1:], value[1:] if value[1:] in self._vocabulary.names else value)
        return Piece(_KINDS.get(value, kind) if kind == "other" else kind, value, *found.span())

    def _match_brackets(self) -> dict[int, list[int]]:
        """For each opening bracket, the positions of its commas and of its end."""
        separators: dict[int, list[int]] = {}
        opened: list[int] = []
        for position, piece in enumerate(self._raw):
            if piece.kind == "OPEN":
                opened.append(position)
                separators[position] = []
                if len(opened) > DEEPEST:
                    raise SyntaxError(f"it is nested more than {DEEPEST} deep")
            elif piece.kind in ("comma", "CLOSE"):
                if not opened or piece.value not in (",", _CLOSING[self._raw[opened[-1]].value]):
                    self.refuse(piece)
                separators[opened[-1] if piece.kind == "comma" else opened.pop()].append(position)
        if opened:
            raise SyntaxError(f"the bracket at character {self._raw[opened[-1]].start + 1} is not closed")
        return separators

    def _is_sequence(self, position: int) -> bool:
        if (ends := self._separators.get(position)) is None:
            return False
        holds_matrix = ends == [position + 2] and self._raw[position + 1].kind == "SEQUENCE"
        is_list = self._raw[position].value == "[" and self._vocabulary.has_sequences and not holds_matrix
        return is_list or len(ends) > 1 or ends[0] == position + 1

    def _items(self, start: int) -> list[object] | tuple[object, ...]:
        """They are handed on as texts, since their names belong to other rings."""
        items: list[object] = []
        before = start
        for end in self._separators[start]:
            if self._is_sequence(before + 1) and self._separators[before + 1][-1] == end - 1:
                items.append(self._items(before + 1))
            elif end > before + 1:
                items.append(self.text[self._raw[before].end : self._raw[end].start].strip())
            elif self._raw[end].kind == "comma":
                self.refuse(self._raw[end])
            before = end
        return items if self._raw[start].value == "[" else tuple(items)

    def _take(self, position: int) -> int:
        """Turns the raw pieces at this position into tokens, and returns the next position."""
        piece = self._raw[position]
        if self._is_sequence(position):
            found = list[object]()
            while self._is_sequence(position) and (not found or self._vocabulary.has_cycles):  # as in (1,2)(3,4)
                found.append(self._items(position))
                position = self._separators[position][-1] + 1
            value = found[0] if len(found) == 1 else found
            self.pieces.append(Piece("SEQUENCE", value, piece.start, self._raw[position - 1].end))
            return position
        if piece.kind == "word":
            self._take_word(piece, self._raw[position + 1 : position + 2])
        elif piece.kind == "superscript":
            self._take_exponent(piece, piece.value.translate(_PLAIN_DIGITS))
        else:
            self.pieces.append(piece)
        return position + 1

    def _take_exponent(self, piece: Piece, exponent: str) -> None:
        sign = [("SIGN", "-")] * exponent.startswith("-")
        tokens = ("POWER", "^"), *sign, ("INTEGER", exponent.lstrip("-"))
        self.pieces += [Piece(kind, value, piece.start, piece.end) for kind, value in tokens]

    def _take_word(self, piece: Piece, following: list[Piece]) -> None:
        word = re.sub(f"_?(?=[{_SUBSCRIPTS}])(?<![{_SUBSCRIPTS}_])", "_", piece.value).translate(_PLAIN_DIGITS)
        factors = self._vocabulary.factors(piece.value if piece.value in self._vocabulary.names else word, piece.start)
        product = "*".join(map(str, factors))
        self._has_cut_word |= len(factors) > 1 or bool(factors[0].exponent)
        if len(factors) > 1 and self.pieces and self.pieces[-1].kind == "OVER":
            refuse_ambiguity(f"/{word}", self.pieces[-1].start, f"/({product})", f"/{product}")
        if factors[-1].exponent and following and following[0].kind in ("POWER", "superscript"):
            self._vocabulary.refuse_name(word, piece.start)
        for factor in factors:
            if not factor.name:
                self._strangers.setdefault(factor.spelling, []).append(len(self.pieces))
            elif factor.name == self._vocabulary.generator:
                note_spelling(factor.spelling, factor.name, piece.start)
            self.pieces.append(Piece("NAME", factor.name, piece.start, piece.end))
            if factor.exponent:
                self._take_exponent(piece, factor.exponent)

    @property
    def _is_sum(self) -> bool:
        return any(b.kind == "SIGN" and a.kind in ("NAME", "INTEGER", "CLOSE") for a, b in pairwise(self.pieces))

    @property
    def _without_names(self) -> str:
        """The text with one letter for each name that ends in a digit."""
        numbered = [re.escape(name) for name in self._vocabulary.names if name[-1].isdigit()]
        return re.sub("|".join(sorted(numbered, key=len, reverse=True)), "z", self.text) if numbered else self.text

    def _require_no_string_of_coefficients(self) -> None:
        """Nobody writes a product as 1w^3w1. That is asked only of a text in which a word had to be cut."""
        names = [piece.value for piece in self.pieces if piece.kind == "NAME"]
        if self._vocabulary.variable in names or self._is_sum or any(piece.kind == "TIMES" for piece in self.pieces):
            return
        if len(set(names)) < len(names) or re.search(
            rf"^\W*[01]+{_LETTER}|{_LETTER}[01](?![0-9])", self._without_names
        ):
            refuse_ambiguity(self.text, 0, "a product", "a string of coefficients")

    def _name_strangers(self) -> None:
        pieces = self.pieces
        for number, (spelling, places) in enumerate(self._strangers.items()):
            if number:
                self._vocabulary.refuse_name(spelling, pieces[places[0]].start)
            used = {piece.value for piece in pieces if piece.kind == "NAME" and piece.value}
            name = self._vocabulary.stranger(spelling, pieces[places[0]].start, used, self._is_sum)
            note_spelling(spelling, name, pieces[places[0]].start)
            for place in places:
                pieces[place] = pieces[place]._replace(value=name)
