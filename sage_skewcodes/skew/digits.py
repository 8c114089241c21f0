"""
Polynomials as papers print them: a string of coefficients, such as ``3121`` or ``1w^3w1``.

A *symbol* is one coefficient. It is a digit, a generator with or without an exponent, or an expression in brackets.
Between commas stands one coefficient, however it is written. So it does between spaces, if each part can be one.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NoReturn, TypeVar

from sage.rings.integer import Integer
from sage.structure.element import Element

from .._support.arguments import option, shown
from .._support.errors import TooMuchWork
from .._support.pari_guard import require_main_thread
from .._support.types import ElementArray, ElementLike, Entries, WordArray
from .._support.warning import warn
from ..rings.model.base import RingModel
from ..rings.model.entries import CODINGS, NO_OPTION, integer_codes, read_entries, read_entry
from ..rings.model.finite import FiniteRingModel
from .arithmetic import require_degree
from .extension import is_sage_field

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_GREEK = {"ω": ("w", "omega"), "\\omega": ("w", "omega"), "α": ("a", "alpha"), "\\alpha": ("a", "alpha")}
_EXPONENT = re.compile(rf"\^(?:\{{\s*(-?[0-9]+)\s*\}}|\(\s*(-?[0-9]+)\s*\)|(?P<bare>[0-9]+))|([{_SUPERSCRIPTS}]+)")
_NUMERAL = re.compile(r"-?[0-9]+")
_CLOSING = {"(": ")", "[": "]", "{": "}"}

Span = tuple[int, int]
_Read = TypeVar("_Read")


class _Unreadable(ValueError):
    """Text that is no string of coefficients."""


def _is_numbered(ring: RingModel) -> bool:
    return isinstance(ring, FiniteRingModel) and ring.chart.has_natural_basis


class _DigitReader:
    """Splits one text into the texts of its coefficients."""

    def __init__(self, ring: RingModel, text: str, coding: str) -> None:
        self._ring, self._text, self._coding = ring, text, coding
        own = ring.names()
        self._names = {name: name for name in own}
        self._names |= {
            sign: name for sign, names in _GREEK.items() for name in names if name in own and sign not in own
        }
        self._ends: dict[int, int] = {}
        opened: list[int] = []
        for i, character in enumerate(text):
            if character in _CLOSING:
                opened.append(i)
            elif character in _CLOSING.values():
                if not opened or _CLOSING[text[opened[-1]]] != character:
                    self._refuse((i, i + 1), "closes no bracket")
                self._ends[opened.pop()] = i + 1
        if opened:
            self._refuse((opened[-1], opened[-1] + 1), "is not closed")

    def _place(self, span: Span, finding: str) -> str:
        part = shown(self._text[span[0] : span[1]])
        place = f"in {shown(self._text)} the {part} at character {span[0] + 1}"
        return f"text must be a string of coefficients, and {place} {finding}"

    def _refuse(self, span: Span, finding: str) -> NoReturn:
        raise _Unreadable(self._place(span, finding))

    def _ambiguous(self, span: Span, *readings: list[str]) -> NoReturn:
        shown_readings = " or ".join(shown(", ".join(reading)) for reading in readings)
        raise ValueError(
            self._place(span, f"may mean {shown_readings}: use commas, or braces as in w^{{10}} and {{12}}")
        )

    def _stripped(self, span: Span) -> Span:
        part = self._text[span[0] : span[1]]
        start = span[0] + len(part) - len(part.lstrip(" \t\r\n$"))
        return start, start + len(part.strip(" \t\r\n$"))

    def _split(self, span: Span, separators: str) -> list[Span]:
        """At the separators outside all brackets."""
        parts, (i, end) = [], span
        start = i
        while i < end:
            if self._text[i] in separators:
                parts.append((start, i))
                start = i + 1
            i = self._ends.get(i, i + 1)
        return [self._stripped(part) for part in [*parts, (start, end)]]

    def _expression(self, span: Span) -> str:
        """One coefficient in the notation of the ring's own parser."""
        start, end = span
        while self._ends.get(start) == end and len(self._split((start + 1, end - 1), ",")) == 1:
            if self._text[start] == "[" and self._ring.reads_sequences:
                break
            start, end = self._stripped((start + 1, end - 1))
        if self._text[start : start + 1] == "{" and self._ends[start] == end:
            start, end = start + 1, end - 1
        if start == end:
            self._refuse(span, "holds no coefficient")
        text = self._text[start:end].replace("{", "(").replace("}", ")")
        for sign in _GREEK.keys() & self._names.keys():
            text = text.replace(sign, self._names[sign])
        digits = str.maketrans(_SUPERSCRIPTS, "0123456789")
        return re.sub(f"[{_SUPERSCRIPTS}]+", lambda found: f"^({found[0].translate(digits)})", text)

    def _symbols(self, span: Span) -> list[Span]:
        """Symbols that are run together."""
        text, (i, end), symbols, previous = self._text, span, [], None
        while i < end:
            start, name = i, None
            if i in self._ends:
                i = self._ends[i]
            elif text[i] in "0123456789" or (text[i] == "-" and self._coding == "logarithms"):
                i += 1
            else:
                names = sorted(name for name in self._names if text.startswith(name, i, end))
                if not names:
                    self._refuse(
                        (i, i + 1), f"is no digit, and none of the names {', '.join(self._names) or '(there are none)'}"
                    )
                if len(names) > 1:
                    self._ambiguous((i, i + len(names[-1])), [names[-1]], [names[0], names[-1][len(names[0]) :]])
                name, i = self._names[names[0]], i + len(names[0])
                if exponent := _EXPONENT.match(text, i, end):
                    i, bare = exponent.end(), exponent["bare"] or ""
                    if len(bare) > 1:
                        cuts = range(1, min(len(bare), 4) + 1)
                        self._ambiguous((start, i), *([f"{name}^{bare[:k]}", *bare[k:]] for k in cuts))
                if previous not in (None, name):
                    first, second = text[symbols[-1][0] : start], text[start:i]
                    self._ambiguous((symbols[-1][0], i), [first, second], [f"{first}*{second}"])
            symbols.append((start, i))
            previous = name
        return symbols

    def _is_one_coefficient(self, span: Span) -> bool:
        """Whether someone may write a single coefficient so. Nobody writes 1w or 01 for one."""
        text, ring = self._expression(span), self._ring
        if _NUMERAL.fullmatch(text):
            digits = text.lstrip("-")
            fits = not isinstance(ring, FiniteRingModel) or (len(digits) < 4000 and int(digits) < ring.size)
            return len(digits) == 1 or (digits[0] != "0" and fits)
        if self._coding == "logarithms" and text == "-":
            return True
        if factor := re.match(r"[0-9]+(?=[^\W\d])", text):
            too_large = isinstance(ring, FiniteRingModel) and int(factor[0][:4000]) >= ring.characteristic
            if factor[0][0] == "0" or factor[0] == "1" or too_large:
                return False
        if re.search(r"[0-9)][^\W\d]", text[factor.end() if factor else 0 :]):  # as in w^3w
            return False
        # Within a string of coefficients, w1 and w(1) are two of them, and no power or product.
        words = () if ring.reads_sequences else re.findall(r"[^\W\d]\w*", text)
        if not {*words} <= {*ring.vocabulary().names} or (re.search(r"[\w)]\s*\(", text) and not ring.reads_sequences):
            return False
        if not ring.reads_sequences and re.search(r"[\[$\\]", text):
            return False
        try:
            ring.convert(text)
        except TooMuchWork:
            raise
        except (ValueError, TypeError):
            return False
        return True

    def _texts(self, spans: list[Span]) -> list[str]:
        return list(map(self._expression, spans))

    def _unbracketed(self, span: Span) -> list[Span]:
        if len(parts := self._split(span, ",")) > 1:
            return parts[:-1] if parts[-1][0] == parts[-1][1] else parts
        parts = [part for part in self._split(span, " \t\r\n") if part[0] < part[1]]
        if len(parts) > 1 and all(map(self._is_one_coefficient, parts)):
            return parts
        found = []
        for part in parts:
            symbols = self._symbols(part)
            if len(parts) > 1 and len(symbols) > 1 and self._is_one_coefficient(part):
                self._ambiguous(part, self._texts(symbols), self._texts([part]))
            found += symbols
        return found

    def _coefficients(self) -> list[Span]:
        whole = start, end = self._stripped((0, len(self._text)))
        if start == end:
            raise _Unreadable(f"text must hold a coefficient, and {shown(self._text)} has none")
        if self._ends.get(start) != end or self._text[start] == "{":
            return self._unbracketed(whole)
        # The brackets are those of the whole string, or of its one coefficient.
        try:
            inner = self._unbracketed(self._stripped((start + 1, end - 1)))
        except _Unreadable:
            if self._is_one_coefficient(whole):
                return [whole]
            raise
        if len(inner) > 1 and self._is_one_coefficient(whole):
            self._ambiguous(whole, self._texts(inner), [f"{{{self._expression(whole)}}}"])
        return inner or [whole]

    def _value(self, text: str) -> ElementArray:
        ring, coding = self._ring, self._coding
        if coding == "integers" and not _NUMERAL.fullmatch(text):
            coding = "residues"
        if coding == "integers":
            if text[0] == "-":
                return ring.neg(self._value(text[1:]))
            if not _is_numbered(ring) and (text in ("0", "1") or not isinstance(ring, FiniteRingModel)):
                coding = "residues"
        return read_entry(ring, text, "a coefficient", coding)

    def read(self) -> WordArray:
        spans = self._coefficients()
        require_degree(len(spans) - 1)
        word, values = self._ring.zeros(len(spans)), {}
        for i, span in enumerate(spans):
            if (symbol := self._text[span[0] : span[1]]) not in values:
                text = self._expression(span)
                try:
                    values[symbol] = self._value(text)
                except TooMuchWork:
                    raise
                except (ValueError, TypeError) as error:
                    self._refuse(span, f"is none: {error}")
            word[i] = values[symbol]
        return word


def read_coefficients(
    ring: RingModel, values: Sequence[ElementLike], argument: str, entries: Entries | None = NO_OPTION
) -> WordArray:
    """``read_entries``, with a short cut for the ring's own elements and for integers that give no warning."""
    if entries is None or entries is NO_OPTION:
        own, bound = type(ring.parent.one()), ring.characteristic if isinstance(ring, FiniteRingModel) else 0
        if all(type(c) is own or (type(c) in (int, Integer) and c < bound) for c in values):  # type: ignore[operator]
            return ring.encode_all(values, argument)
    return read_entries(ring, values, argument, entries)


def read_digits(ring: RingModel, text: str, entries: Entries) -> WordArray:
    """The coefficients, in the order of the text."""
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, which keeps its leading zeros, not {shown(text)}")
    try:
        return _DigitReader(ring, text, option(entries, "entries", CODINGS)).read()
    except _Unreadable as error:
        raise ValueError(str(error)) from None


def _as_powers(ring: RingModel, word: WordArray) -> list[str]:
    F = ring.parent
    if not is_sage_field(F):
        raise ValueError(f"powers=True needs the base ring to be a field GF(q), not {F}")
    require_main_thread("a discrete logarithm")
    if F.gen().multiplicative_order() != F.cardinality() - 1:
        raise ValueError(f"powers=True needs a field whose generator is primitive, and that of {F} is not")
    name, elements = F.variable_name(), ring.decode_all(word)
    logarithms = {x: x.log(F.gen()) for x in set(elements) if x}  # type: ignore[attr-defined]
    symbols = {x: {0: "1", 1: name}.get(k, f"{name}^{{{k}}}") for x, k in logarithms.items()}
    return [symbols.get(x, "0") for x in elements]


def write_digits(ring: RingModel, word: WordArray, powers: bool) -> str:
    """A text that ``read_digits`` reads as this word."""
    if powers and not (isinstance(ring, FiniteRingModel) and ring.size == ring.characteristic):
        return "".join(_as_powers(ring, word))
    if _is_numbered(ring):
        texts = list(map(str, integer_codes(ring, word)))
    else:
        texts = ["0" if ring.is_zero(a) else "1" if ring.equal(a, ring.one) else ring.text(a) for a in word]
        if isinstance(ring, FiniteRingModel):  # a bare numeral would be read as the number of an element
            texts = [f"{text}*1" if _NUMERAL.fullmatch(text) and text not in ("0", "1") else text for text in texts]
    return "".join(text if len(text) == 1 and text.isdigit() else f"{{{text}}}" for text in texts)


def read_expression(ring: RingModel, text: str, variable: Element, embed: Callable[[Any], _Read]) -> _Read:
    """With a warning for one that was hardly meant as such: a string of digits, or one with coded coefficients."""
    integers, name = [], variable.parent().variable_name()

    def noted(integer: Integer) -> Integer:
        integers.append(integer)
        return integer

    value = embed(ring.parse(text, "a polynomial's text", {name: variable}, embed, coefficient=noted))
    _warn_of_integers(ring, text, integers)
    return value


def _warn_of_integers(ring: RingModel, text: str, integers: list[Integer]) -> None:
    if not isinstance(ring, FiniteRingModel):
        return
    digits = text.strip().removeprefix("(").removesuffix(")")
    if re.fullmatch("[0-9]{2,}", digits):
        if digits[0] == "0" or len(digits) > 4000 or int(digits) >= ring.characteristic:
            constant = ring.show(ring.encode(integers[0]))
            warn(
                f"the text {shown(text)} was read as one integer, which is the constant {constant}. For a string of "
                f"coefficients use R.from_digits({shown(text)}), with leading_first=True if the top term is first"
            )
    elif ring.size > ring.characteristic and not ring.reads_sequences:
        read_entries(ring, integers, "a coefficient in the text")
