"""
Arithmetic expressions in a ring. A text is never run as code, and never passed to a parser of Sage's or PARI's.

``tokens.py`` cuts the text, lark parses the tokens by ``_GRAMMAR``, and the tree is then worked out in the ring. A
value is a rational *number*, a *scalar* of the ring, or a *polynomial* over it. It stays of the first kind that can
hold it, so exponents are computed exactly. A sequence is one scalar of a product or a matrix ring.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeAlias

from lark import Lark, Token, Tree, UnexpectedToken
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Element

from ..._support.arguments import shown
from ..._support.errors import TooMuchWork
from ..._support.limits import require_within
from ..._support.powers import power
from .spellings import Vocabulary, refuse_ambiguity
from .tokens import DEEPEST, Piece, Scanner

_GRAMMAR = """
?start: sum
?sum: product (SIGN product)*
?product: signed ((TIMES | OVER) signed | raised)*
?signed: SIGN* raised
?raised: factorial (POWER signed)?
?factorial: atom FACTORIAL?
?atom: INTEGER | NAME | SEQUENCE | ROOT | group | fraction | conjugate
group: OPEN sum CLOSE
fraction: FRACTION group group
conjugate: BAR (NAME | group)
%declare INTEGER NAME SEQUENCE ROOT SIGN TIMES OVER POWER FACTORIAL OPEN CLOSE FRACTION BAR
"""
_DIGITS_OF_A_BIT = 0.302

_Node: TypeAlias = "Tree[Token] | Token"


@dataclass(frozen=True)
class Scope:
    """
    What the parts of a text mean.

    ``scalar`` makes an element of the ring from a number or a sequence, and ``inverse`` inverts one. ``root`` gives
    GAP's Z(pᵈ), and ``conjugate`` an element under a bar. ``variables`` are the polynomials that have a name, and
    ``embed`` makes a polynomial of a scalar. ``coefficient`` sees each integer that is no exponent and no divisor.
    """

    names: Mapping[str, Element]
    scalar: Callable[[Any], Element]
    inverse: Callable[[Element], Element]
    root: Callable[[int, int], Element]
    conjugate: Callable[[Element], Element]
    is_finite: bool
    variables: Mapping[str, Element]
    embed: Callable[[Element], Element] | None
    coefficient: Callable[[Element], Element] | None


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", maybe_placeholders=False)


@contextmanager
def _explained(text: str, argument: str) -> Iterator[None]:
    try:
        yield
    except TooMuchWork:
        raise
    except (SyntaxError, TypeError, ValueError, ArithmeticError, NotImplementedError) as error:
        reason = error.args[0] if error.args else type(error).__name__
        raise ValueError(f"{argument} must be an expression in the ring, not {shown(text)}: {reason}") from None


class Expression:
    """A parsed text. ``argument`` is what an error message calls it."""

    def __init__(self, text: str, vocabulary: Vocabulary, argument: str) -> None:
        self._given, self._argument = str(text), argument
        with _explained(text, argument):
            scanner, feeder = Scanner(str(text), vocabulary), _parser().parse_interactive("")
            self.text, self.pieces = scanner.text, scanner.pieces
            try:
                for place, piece in enumerate(self.pieces):
                    feeder.feed_token(Token(piece.kind, place))
                self._tree = feeder.feed_token(Token("$END", ""))
            except UnexpectedToken as error:
                if error.token.type == "$END":
                    raise SyntaxError("it ends too early") from None
                scanner.refuse(self.pieces[error.token.value])

    def value(self, scope: Scope) -> Element:
        """A number, a scalar or a polynomial."""
        with _explained(self._given, self._argument):
            return _Evaluation(self, scope).of(self._tree)


def _is_number(value: object) -> bool:
    return isinstance(value, Integer | Rational)


def _require_size(digits: int) -> None:
    require_within("text_digits", digits, "a value in this text has about", "compute it outside the text")


def text_size(value: Element) -> int:
    """Roughly the digits that hold a number, or an element of an infinite ring: a dense polynomial has its zeros."""
    if _is_number(value):
        return int((value.height().nbits() if isinstance(value, Rational) else value.nbits()) * _DIGITS_OF_A_BIT)
    text = repr(value)
    return len(text) + min(max(map(int, re.findall(r"\^-?(\d{1,18})", text)), default=0), 2**62)


class _Evaluation:
    """It has a method for each rule of the grammar."""

    def __init__(self, expression: Expression, scope: Scope) -> None:
        self._text, self._pieces, self._scope = expression.text, expression.pieces, scope
        self._depth, self._is_coefficient = 0, True

    def _piece(self, node: _Node, end: int = 0) -> Piece:
        """Its first token, or with ``end=-1`` its last."""
        while isinstance(node, Tree):
            node = node.children[end]
        return self._pieces[node.value]

    def of(self, node: _Node) -> Element:
        if isinstance(node, Tree):
            return getattr(self, f"_rule_{node.data}")(*node.children)
        (kind, value, _, _), scope = self._piece(node), self._scope
        if kind == "INTEGER":
            return scope.coefficient(ZZ(value, 10)) if scope.coefficient and self._is_coefficient else ZZ(value, 10)
        if kind == "NAME":
            return scope.variables[value] if value in scope.variables else scope.names[value]
        return scope.root(*value) if kind == "ROOT" else scope.scalar(value)

    def _inner(self, node: _Node, is_coefficient: bool = True) -> Element:
        if self._depth > DEEPEST:
            raise SyntaxError(f"it is nested more than {DEEPEST} deep")
        before = self._depth, self._is_coefficient
        self._depth, self._is_coefficient = self._depth + 1, self._is_coefficient and is_coefficient
        value = self.of(node)
        self._depth, self._is_coefficient = before
        return value

    def _is_polynomial(self, value: Element) -> bool:
        return any(value.parent() is x.parent() for x in self._scope.variables.values())

    def _alike(self, a: Element, b: Element) -> tuple[Element, Element]:
        """Two values as values of one kind."""
        if _is_number(a) and _is_number(b):
            return a, b
        a, b = (self._scope.scalar(x) if _is_number(x) else x for x in (a, b))
        if self._scope.embed is None or self._is_polynomial(a) == self._is_polynomial(b):
            return a, b
        return (a, self._scope.embed(b)) if self._is_polynomial(a) else (self._scope.embed(a), b)

    def _times(self, a: Element, b: Element) -> Element:
        a, b = self._alike(a, b)
        if _is_number(a) or not self._scope.is_finite:
            _require_size(text_size(a) + text_size(b))
        return a * b

    def _divided(self, a: Element, b: Element) -> Element:
        if self._is_polynomial(b):
            a, b = self._alike(a, b)
            return a / b
        return self._times(a, ~b if _is_number(b) else self._scope.inverse(b))

    def _power(self, base: Element, exponent: Element) -> Element:
        if not _is_number(exponent) or exponent.denominator() != 1:
            raise SyntaxError(f"the exponent {shown(exponent)} is no integer")
        count = int(exponent)
        if count < 0:
            base, count = self._divided(ZZ.one(), base), -count
        if _is_number(base):
            _require_size(count * (int((base / 1).height()) - 1).bit_length() * 3 // 10)
            return base**count
        _require_size(4 * count.bit_length())  # each bit costs two products
        if self._scope.is_finite:
            return base**count
        if hasattr(base, "degree") and not base.is_zero():
            _require_size(count * int(base.degree()))
        return power(base, count, ZZ.one(), self._times)

    def _rule_sum(self, first: _Node, *rest: _Node) -> Element:
        total = self.of(first)
        for sign, node in zip(rest[::2], rest[1::2], strict=True):
            total, term = self._alike(total, self.of(node))
            total = total + (term if self._piece(sign).value == "+" else -term)
        return total

    def _require_one_reading(self, before: _Node, node: _Node, is_divisor: bool) -> None:
        """For two factors with no sign between them."""
        first, second = (self._text[self._piece(n).start : self._piece(n, -1).end] for n in (before, node))
        start, kind = self._piece(before).start, self._piece(node).kind
        if kind == "INTEGER" or re.fullmatch(r"[({]\s*[0-9]+\s*[)}]", second):
            other = first + second if first.isdigit() and second.isdigit() else f"{first}^{second}"
            refuse_ambiguity(self._text[start : self._piece(node, -1).end], start, other, f"{first}*{second}")
        if is_divisor and kind != "NAME":
            refuse_ambiguity(first + second, start, f"/({first}*{second})", f"/{first}*{second}")

    def _rule_product(self, before: _Node, *rest: _Node) -> Element:
        result, sign, is_divisor = self.of(before), "", False
        for node in rest:
            if isinstance(node, Token) and node.type in ("TIMES", "OVER"):
                sign = node.type
                continue
            if not sign and self._piece(node).kind != "NAME":
                self._require_one_reading(before, node, is_divisor)
            is_divisor, before = sign == "OVER", node
            result = (
                self._divided(result, self._inner(node, False)) if is_divisor else self._times(result, self.of(node))
            )
            sign = ""
        return result

    def _rule_signed(self, *nodes: _Node) -> Element:
        value = self.of(nodes[-1])
        return -value if sum(self._piece(sign).value == "-" for sign in nodes[:-1]) % 2 else value

    def _rule_raised(self, base: _Node, _: _Node, exponent: _Node) -> Element:
        return self._power(self.of(base), self._inner(exponent, False))

    def _rule_factorial(self, node: _Node, _: _Node) -> Element:
        value = self.of(node)
        if not _is_number(value) or value.denominator() != 1 or value < 0:
            raise SyntaxError(f"{shown(value)} has no factorial")
        _require_size(int(value) * int(value).bit_length() * 3 // 10)
        return ZZ(value).factorial()

    def _rule_group(self, _: _Node, inner: _Node, __: _Node) -> Element:
        return self._inner(inner)

    def _rule_fraction(self, _: _Node, top: _Node, bottom: _Node) -> Element:
        return self._divided(self.of(top), self._inner(bottom, False))

    def _rule_conjugate(self, _: _Node, node: _Node) -> Element:
        return self._scope.conjugate(self.of(node))
