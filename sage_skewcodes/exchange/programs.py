"""
Input for Magma and GAP. It is read as a list of assignments, and nothing in it is run.

Only the constructors that are named here mean anything. A name's value is worked out when a code needs it.
"""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from .._support.arguments import shown
from .._support.types import Ring
from .._support.warning import warn
from ..codes.linear import RingLinearCode
from ..codes.skew import SkewCode
from ..codes.stored_space import Space
from ..rings.model.registry import finite_model_of
from ..rings.model.tokens import DEEPEST
from ..skew.arithmetic import require_length
from ..skew.ring import skew_ring
from .blocks import code_of_texts
from .descriptions import Reader, described_code, described_ring
from .matrices import Found, Options, code_of, field_of_roots, matrix_of
from .prose import Prose
from .rings_in_text import NamedRing, chosen_ring, field_of, named_ring, quotient_of
from .text import closing_of, inside, located, split_outside

_CODES = "LinearCode|GeneratorMatCode|CheckMatCode|FieldCode|VectorSpace|CyclicCode|GeneratorPolCode|NullCode|ZeroCode"
_DERIVED = "Dual|DualCode|ExtendCode|ExtendedCode"
_STATEMENT = re.compile(
    rf"(?<![\w\]])(?P<name>[A-Za-z_]\w*)\s*(?:<(?P<letter>[\w ]*)>\s*)?:=|\b(?:{_CODES})\s*(?=[(<])"
)
# A name that is changed in place, or that a loop runs through.
_CHANGED = re.compile(
    r"\b(\w{1,99})(?:(?:\[[^\[\]\n]{0,99}\])+\s*:=|\s*(?:[-+*^]|cat):=)|(?:~|\b(?:Add|Append|Remove)\(~?)(\w+)\s*[,)]"
    r"|\bfor\s+(\w+)\s+(?:in|:=)[^\n]{0,200}?\bdo\b"
)
_UNKNOWN = "?"
_CALL = re.compile(r"(\w+)\s*[(<]")
_REMARK = re.compile(r"/\*(?s:.*?)(?:\*/|\Z)|(?://|#).*|^[ \t]*(?:gap)?>+", re.MULTILINE)
_FACT = re.compile(r"(?://|#) (?:(metric|ring|sigma|delta|f|side|generator|recipe|space): |(Code \d+): |The .*)?(.*)")
_OPENING, _CLOSING = "([{<", ")]}>"


def _items(text: str, separator: str = ",") -> list[str]:
    return split_outside(text, separator, _OPENING, _CLOSING)


def _call(text: str) -> tuple[str, list[str], list[str]]:
    """The name and the arguments, those before a bar and those after it. The name is empty for any other text."""
    if (found := _CALL.match(text)) is None or closing_of(text, found.end() - 1, _OPENING, _CLOSING) != len(text):
        return "", [], []
    before, *after = _items(text[found.end() : -1], r"\|")
    return found[1], _items(before), _items(after[0]) if after else []


def _number(text: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", text):
        raise ValueError(f"a size must be a whole number, not {shown(text)}")
    return int(text)


class _Rows(NamedTuple):
    """A matrix, with the text of its ring if it names one."""

    rows: list[list[str]]
    ring: str | None = None


class Program:
    """``rest`` is the text with blanks in place of the statements, once ``codes`` has gone through it."""

    def __init__(self, prose: Prose, options: Options, place: str) -> None:
        self._prose, self._options, self._place, self.rest = prose, options, place, prose.text
        self._values: dict[str, tuple[str, str]] = {}  # the text of each name's value, and the letter of its generator
        self._generators: dict[str, str] = {}  # the name of the ring that each such letter belongs to
        self._codes: dict[str, Found] = {}
        self._depth, self._elements = 0, dict[str, Any]()

    @contextmanager
    def _deeper(self, name: str) -> Iterator[None]:
        if self._depth > DEEPEST // 4:
            raise ValueError(f"{shown(name)} must not be defined through itself, or through very many other names")
        self._depth += 1
        try:
            yield
        finally:
            self._depth -= 1

    def _resolved(self, text: str) -> tuple[str, str]:
        letter = ""
        for _ in range(DEEPEST):
            if text not in self._values:
                break
            if self._values[text][0] == _UNKNOWN:
                raise ValueError(f"{shown(text)} is changed by a statement that is not run: read the printed code")
            text, letter = self._values[text][0], letter or self._values[text][1]
        return text, letter

    def _size(self, text: str) -> int:
        return _number(self._resolved(text)[0])

    def _coefficients(self, base: Ring, text: str) -> list[Any]:
        """Of a polynomial, given by a list or in a variable."""
        name, arguments, _ = _call(text := self._resolved(text)[0])
        if name in ("Polynomial", "UnivariatePolynomial") and arguments:
            (row,) = self._matrix(f"[{re.sub(r'[*] *One[(].*', '', arguments[-1])}]").rows
            return finite_model_of(base).decode_all(matrix_of(base, [row], "residues", self._names(base, row)))
        words = [word for word in re.findall(r"[A-Za-z_]\w*", text) if self._is_variable(word)]
        letter, names = next(iter(words), "x"), self._names(base, [text])
        R = skew_ring(base, None, None, letter if letter not in finite_model_of(base).names() else "x")
        return R(finite_model_of(base).parse(text, "a polynomial", {R.variable_name(): R.gen()}, R, names)).list()

    def _is_variable(self, word: str) -> bool:
        return _call(self._resolved(self._generators.get(word, word))[0])[0] in ("PolynomialRing", "Indeterminate", "X")

    def _named_root(self, field: str) -> tuple[str, str]:
        """GAP's scripts give a field its modulus by naming a root of that."""
        for letter, (value, _) in reversed(self._values.items()):
            name, arguments, _ = _call(value.removesuffix("[1]")) if value.startswith("Root") else ("", [], [])
            if name in ("RootsOfUPol", "RootOfDefiningPolynomial") and arguments[0] == field:
                return letter, arguments[-1] if len(arguments) > 1 else ""
        return "", ""

    def _ring(self, given: str) -> NamedRing:
        text, letter = self._resolved(given)
        (name, arguments, after), (root, modulus) = _call(text), self._named_root(given)
        with self._deeper(given):
            if name in ("ext", "AlgebraicExtension", "AlgebraicExtensionNC") or modulus:
                named = named_ring(text) if modulus else self._ring(arguments[0])
                p = finite_model_of(named.ring).characteristic if named else 0
                if named is None or (not modulus and named.ring.cardinality() != p):
                    raise ValueError(f"an extension is read only over a prime field, and {shown(text)} is none")
                if (last := modulus or (after or arguments)[-1]).isdigit():
                    return field_of(p ** min(_number(last), 999), letter)
                found = [int(c) for c in self._coefficients(field_of(p).ring, last)]
                return field_of(p ** min(len(found) - 1, 999), letter or root, found)
            if name == "quo" and after:
                over, variable = self._resolved(arguments[0])
                base = self._ring((_call(over)[1] or [""])[0])
                return quotient_of(base, [letter or "u"], after, variable or "x")
            if name in ("GF", "FiniteField", "GaloisField", "Integers", "IntegerRing", "GaloisRing"):
                text = re.sub(r"(?<=[(,^])\s*([A-Za-z]\w*)", lambda word: self._resolved(word[1])[0], text)
        if (named := named_ring(inside(text, "(") or text)) is None or name.startswith("Polynomial"):
            raise ValueError(f"{shown(text)} is no ring that can be read: pass base_ring")
        F: Any = named.ring
        return field_of(int(F.cardinality()), letter) if letter and finite_model_of(F).chart.is_field else named

    def _names(self, A: Ring, texts: list[str]) -> dict[str, Any]:
        """The values of the program's names in these texts."""
        ring, names = finite_model_of(A), {}
        for word in {word for text in set(texts) for word in re.findall(r"[A-Za-z_]\w*(?![\w.(])", text)}:
            value = self._values.get(word, ("", ""))[0]
            is_root = value.startswith(("RootsOfUPol", "RootOfDefiningPolynomial", "PrimitiveElement"))
            if self._is_variable(word) or (word in ring.names() and (is_root or not value)):
                continue
            if (word in self._generators or is_root) and ring.names():
                names[word] = [*ring.names().values()][-1 if word in self._generators else 0]
            elif value and word not in self._elements:
                with self._deeper(word):
                    self._elements[word] = ring.convert(ring.parse(value, word, names=self._names(A, [value])))
            names |= {word: self._elements[word]} if word in self._elements else {}
        return names

    def _list(self, text: str) -> tuple[list[str], str | None]:
        """The items, and the universe that Magma may write before them."""
        if (inner := inside(self._resolved(text)[0].removeprefix("\\"), "[")) is None:
            raise ValueError(f"a matrix must be made of lists in brackets, and {shown(text)} is none")
        *universe, items = _items(inner, r"\|")
        return [*filter(None, _items(items))], universe[0] if universe else None

    def _matrix(self, given: str) -> _Rows:
        text = self._resolved(given)[0]
        (name, arguments, after), factors, parts = _call(text), _items(text, r"\*"), _items(text, "!")
        with self._deeper(given):
            if len(factors) == 2:  # GAP's way into a ring. A unit leaves the code as it is.
                unit, matrix = sorted(factors, key=lambda factor: not factor.startswith(("One(", "Z(")))
                if found := re.fullmatch(r"One\((.*)\)|Z\(([\d^]+)\)(\^\d+)?", unit):
                    return _Rows(self._matrix(matrix).rows, found[1] or f"GF({found[2]})")
            if len(parts) == 2 and _call(space := self._resolved(parts[0])[0])[0].endswith("MatrixSpace"):
                name, arguments = "Matrix", [*_call(space)[1], parts[1]]
            if name == "sub" and after and (space_arguments := _call(self._resolved(arguments[0])[0])[1]):
                return _Rows(self._matrix(f"[{', '.join(after)}]").rows, space_arguments[0])
            if name != "Matrix":
                items, _ = self._list(text)
                rows = [self._list(_items(item, "!")[-1]) for item in items]
                return _Rows([row for row, _ in rows], next((ring for _, ring in rows if ring), None))
            *sizes, body = arguments
            ring = sizes.pop(0) if sizes and not self._resolved(sizes[0])[0].isdigit() else None
            items, universe = self._list(body)
            if not sizes or (items and self._resolved(items[0])[0].startswith("[")):
                found_rows = self._matrix(body)
                return _Rows(found_rows.rows, ring or found_rows.ring)
        width, height = self._size(sizes[-1]), [self._size(size) for size in sizes[:-1]]
        if not width or len(items) % width or height not in ([], [len(items) // width]):
            raise ValueError(f"a matrix of the size {' by '.join(sizes)} cannot have {len(items):,} entries")
        return _Rows([items[i : i + width] for i in range(0, len(items), width)], ring or universe)

    def _ring_for(self, text: str | None, rows: list[list[str]], facts: dict[str, str]) -> NamedRing:
        """Where a program names none, its entries may."""
        words = {word for row in rows for entry in set(row) for word in re.findall(r"[A-Za-z_]\w*(?!\w*\()", entry)}
        text = text or next((self._generators[word] for word in sorted(words) if word in self._generators), None)
        roots = field_of_roots({entry for row in rows for entry in row})
        given = self._options.ring or (described_ring(facts, None)[1].ring if facts.get("recipe") else None)
        try:
            named = roots if text is None else self._ring(text)
        except ValueError:
            if given is None:
                raise
            named = None
        if (found := chosen_ring(named, given)) is None:
            raise ValueError("the program names no ring for this matrix: pass base_ring")
        return found._replace(assumed="", note="") if roots else found  # GAP's Z(q) has its own modulus

    def _from_matrix(self, matrix: _Rows, facts: dict[str, str], is_check: bool) -> tuple[RingLinearCode, NamedRing]:
        named, entries = (
            self._ring_for(matrix.ring, matrix.rows, facts),
            [entry for row in matrix.rows for entry in row],
        )
        rows = matrix_of(named.ring, matrix.rows, self._options.entries or "residues", self._names(named.ring, entries))
        return code_of(named.ring, rows, is_check), named

    def _cyclic(self, length: str, generator: str, ring: str | None) -> tuple[RingLinearCode, NamedRing]:
        text = self._resolved(generator)[0]
        variables = [self._generators[word] for word in re.findall(r"\w+", text) if word in self._generators]
        rings = [_call(self._resolved(name)[0]) for name in variables]
        ring = ring or next((arguments[0] for name, arguments, _ in rings if name == "PolynomialRing"), None)
        named = self._ring_for(ring, [[text]], {})
        R = skew_ring(named.ring, None, None, "X")
        require_length(n := self._size(length), finite_model_of(named.ring).rank)
        return SkewCode(R.gen() ** n - 1, R(self._coefficients(named.ring, text))), named

    def _code(self, text: str, facts: dict[str, str]) -> tuple[RingLinearCode, NamedRing]:
        if text in self._codes:
            return self._codes[text].code, self._codes[text].ring
        name, arguments, after = _call(text)
        if re.fullmatch(_DERIVED, name):
            with self._deeper(text):
                code, named = self._code(arguments[0], {})
            return code.dual_code() if name.startswith("Dual") else code.extended_code(), named
        makers: dict[tuple[str, int], Callable[..., tuple[RingLinearCode, NamedRing]]] = {
            ("CyclicCode", 2): lambda n, g: self._cyclic(n, g, None),
            ("GeneratorPolCode", 3): lambda g, n, F: self._cyclic(n, g, F),
            ("NullCode", 2): lambda n, F: self._zero(F, n, facts),
            ("ZeroCode", 2): lambda F, n: self._zero(F, n, facts),
        }
        if maker := makers.get((name, len(arguments))):
            return maker(*arguments)
        if name == "LinearCode" and after and len(arguments) == 2:
            is_one = len(after) == 1 and not re.match(
                r"\[[^\[]", self._resolved(after[0])[0].replace(" ", "").replace("\n", "")
            )
            matrix = _Rows(
                self._matrix(after[0] if is_one and "!" not in after[0][:20] else f"[{', '.join(after)}]").rows,
                arguments[0],
            )
            if any(len(row) != self._size(arguments[1]) for row in matrix.rows):
                raise ValueError(
                    f"each row must have the length {arguments[1]}, not {sorted({*map(len, matrix.rows)})}"
                )
        elif name == "LinearCode" and len(arguments) == 1:
            matrix = self._matrix(arguments[0])
        elif name in ("GeneratorMatCode", "CheckMatCode", "FieldCode", "VectorSpace") and len(arguments) > 1:
            rows, ring = (arguments[0], arguments[-1]) if name.endswith("MatCode") else (arguments[1], arguments[0])
            matrix = _Rows(self._matrix(rows).rows, ring)
        else:
            raise ValueError(f"{shown(text)} is no code that can be read")
        return self._from_matrix(matrix, facts, name == "CheckMatCode")

    def _zero(self, ring: str, length: str, facts: dict[str, str]) -> tuple[RingLinearCode, NamedRing]:
        named = self._ring_for(ring, [], facts)
        require_length(n := self._size(length), 1)
        return RingLinearCode([], named.ring, n), named

    def _facts(self, start: int, end: int) -> dict[str, str]:
        """What the comments of one of the package's own scripts say of the code that is defined at ``end``."""
        facts, key = dict[str, str](), ""
        for found in filter(None, map(_FACT.fullmatch, self._prose.text[start:end].split("\n"))):
            facts, key = ({}, "title") if found[2] else (facts, found[1] or key)
            facts["is_image"] = "yes" if "Gray image." in found[0] else facts.get("is_image", "")
            facts[key] = f"{facts.get(key, '')} {found[3]}".strip()
        return facts if "title" in facts and "ring" in facts else {}

    def _read(self, text: str, start: int, previous: int) -> tuple[RingLinearCode, NamedRing]:
        facts, self._elements = self._facts(previous, start), {}
        if "space" in facts:
            code = code_of_texts(Space.from_text(facts["space"])[0], facts.get("generator", ""), Reader("residues"))
            return code, NamedRing(code.base_ring())
        length = re.match(r"[(\[](\d{1,9}),", facts.get("title", ""))
        is_matrix = facts.get("ring", "").startswith("Finite Field") and not text.startswith(("rec", "<"))
        if length and "generator" in facts and (facts["is_image"] or not is_matrix):
            return described_code(facts, int(length[1]), self._options.ring)
        return self._code(text, facts)

    def _statements(self) -> Iterator[tuple[int, int, str, str, str]]:
        """Start, end, name, the letter of a generator, and the value."""
        text, position = _REMARK.sub(lambda remark: re.sub(".", " ", remark[0]), self._prose.text), 0
        changes = deque(_CHANGED.finditer(text))
        while found := _STATEMENT.search(text, position):
            while changes and changes[0].start() <= found.start():
                self._forget(next(filter(None, changes.popleft().groups())))
            if found["name"] and text[max(0, found.start() - 4) : found.start()] == "for ":
                position = found.end()
                continue
            if found["name"]:
                start, position = found.end(), len(text) if (end := text.find(";", found.end())) < 0 else end
            else:
                start, position = found.start(), closing_of(text, found.end(), _OPENING, _CLOSING) or len(text)
            yield (
                found.start(),
                position,
                found["name"] or "",
                (found["letter"] or "").strip(),
                text[start:position].strip(),
            )
        for change in changes:
            self._forget(next(filter(None, change.groups())))

    def _forget(self, name: str) -> None:
        self._codes.pop(name, None)
        self._values[name] = _UNKNOWN, ""

    def _is_code(self, value: str, start: int, previous: int) -> bool:
        name = (_CALL.match(value) or ["", ""])[1]
        if name == "VectorSpace" or name == "rec" or value.startswith("<"):
            return bool(self._facts(previous, start))
        return re.fullmatch(f"{_CODES}|{_DERIVED}", name) is not None

    def codes(self) -> list[Found]:
        """A program that builds no code gives the codes of its matrices."""
        found, matrices, unread, rest, previous, position, line = [], [], [], [], 0, 0, 1
        for start, end, name, letter, value in self._statements():
            line += self._prose.text.count("\n", position, start)
            rest += [self._prose.text[position:start], re.sub(".", " ", self._prose.text[start:end])]
            place, line, position = f"{self._place}, line {line}", line + self._prose.text.count("\n", start, end), end
            with located(place):
                is_code = self._is_code(value, start, previous)
                if is_code and not (re.match(_DERIVED, value) and self._is_unread(value)):
                    code, named = self._read(value, start, previous)
                    found.append(Found(start, end, code, named))
                    self._codes[name], previous = found[-1], end
                    continue
            self._codes.pop(name, None)
            self._values[name] = value, letter
            self._generators |= {letter: name} if letter else {}
            if is_code or re.match(r"\w*Code\s*[(<]", value):
                unread.append(f"{value.partition('(')[0].partition('<')[0][:40]} in {place}")
            elif re.match(r"Matrix\s*\(|(One\(\w+\)\s*\*\s*)?\[\s*\[", value):
                matrices.append((start, end, place, name, value))
        self.rest = "".join([*rest, self._prose.text[position:]])
        for start, end, place, name, value in matrices if not found and not unread else ():
            with located(place):
                self._resolved(name)  # which refuses a matrix that is changed later
                code, named = self._from_matrix(self._matrix(value), {}, bool(self._options.parity_check))
            found.append(Found(start, end, code, named))
        if unread:
            listed = "; ".join(unread[:5])
            warn(f"{len(unread)} of the codes were not read, since their constructors are not known: {listed}")
        return found

    def _is_unread(self, value: str) -> bool:
        """Whether a code is made from one that was not read."""
        while re.fullmatch(_DERIVED, (call := _call(value))[0]):
            value = call[1][0]
        return value not in self._codes and not re.fullmatch(_CODES, call[0])
