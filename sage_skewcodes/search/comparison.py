"""Which entry of a table of best known codes a code is set beside, and the distance that ``at_least`` asks of it."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.structure.sage_object import SageObject

from .._support.arguments import integer_argument, option, shown
from .._support.types import Integer, IntegerLike
from ..metrics.gray import GrayWeight
from ..metrics.weights import Weight
from ..metrics.words import SymplecticWeight, parts_of_weight
from ..rings.model.json_data import natural
from ..rings.structure import structure_of
from .store.templates import CodeTemplate

HOW_TO_GET_ONE = (
    "pass best_known=BestKnownTable(file) with a page saved from codetables.de, or BestKnownTable.download(q)"
)

AtLeast = IntegerLike | str | Callable[[Integer, Integer], IntegerLike | None] | None
Question = tuple[str, int, int, int]
"""``("linear", q, n, k)``, ``("quantum", q, n, k)`` or ``("Z4", n, k1, k2)``."""


class Entry(NamedTuple):
    """The best known distance, an upper bound if the table has one, and the table's own title and date."""

    lower: int
    upper: int | None
    source: str
    date: str | None

    @property
    def bounds(self) -> tuple[Integer, Integer | None]:
        return ZZ(self.lower), None if self.upper is None else ZZ(self.upper)

    @property
    def title(self) -> str:
        return f"{self.source} of {self.date}" if self.date else f"{self.source}, undated"


class KnownCodes(SageObject):
    """All that a search needs of a ``BestKnownTable``."""

    def _entry_(self, question: Question) -> Entry | None:
        raise NotImplementedError


def read_known(best_known: object) -> KnownCodes | None:
    if best_known is None or isinstance(best_known, KnownCodes):
        return best_known
    raise TypeError(f"best_known must be a BestKnownTable, not {shown(best_known)}: {HOW_TO_GET_ONE}")


class HammingSpace(NamedTuple):
    """A Hamming space that holds the code. Its distance there, times ``scale``, is the real one or more."""

    length: int
    alphabet: int
    scale: int
    is_isometric: bool
    is_linear: bool


def hamming_space(template: CodeTemplate) -> HammingSpace:
    weight, length = template.weight, template.length
    if isinstance(weight, SymplecticWeight):
        return HammingSpace(length // 2, weight.ring.size**2, 1, True, False)
    if template.space is None:
        return _hamming_space(weight, length)
    blocks = zip(parts_of_weight(weight), template.space.ambient.blocks, strict=True)
    parts = [_hamming_space(part, block.length) for part, block in blocks if block.length]
    alphabet = max(part.alphabet for part in parts)
    is_isometric = all(part.is_isometric and part.alphabet == alphabet for part in parts)
    is_linear = is_isometric and all(part.is_linear for part in parts) and ZZ(alphabet).is_prime()
    return HammingSpace(
        sum(part.length for part in parts), alphabet, max(p.scale for p in parts), is_isometric, is_linear
    )


def _hamming_space(weight: Weight, length: int) -> HammingSpace:
    is_linear = True
    while isinstance(weight, GrayWeight):
        is_linear &= weight.is_additive and weight.target_weight.ring.rank == 1
        length *= weight.width
        weight = weight.target_weight
    structure, size = structure_of(weight.ring), weight.ring.size
    if weight.maximum == 1:
        return HammingSpace(length, size, 1, True, is_linear and structure.is_field)
    if structure.uniformizer is not None and (weight.name == "homogeneous" or (weight.name, size) == ("lee", 4)):
        q = structure.simple_factors[0].field_size
        return HammingSpace(length * size // q, q, 1, True, False)
    return HammingSpace(length, size, weight.maximum, False, is_linear and structure.is_field)


def linear_question(template: CodeTemplate) -> Question | None:
    """For the linear codes with the length and size of these, or of their Gray images."""
    space = hamming_space(template)
    k = int(ZZ(template.size).exact_log(space.alphabet))
    is_listed = space.is_isometric and k and space.alphabet**k == template.size
    return ("linear", space.alphabet, space.length, k) if is_listed else None


@lru_cache(maxsize=256)
def is_lee_over_z4(template: CodeTemplate) -> bool:
    ring = template.ring.model
    if (ring.size, ring.characteristic) != (4, 4) or template.space:
        return False
    return list(template.weight.of(ring.reduce(np.arange(4)[:, None] * ring.one))) == [0, 1, 2, 1]


@lru_cache(maxsize=256)
def questions(template: CodeTemplate, code_type: tuple[int, ...] | None) -> tuple[Question, ...]:
    """The first that a table answers counts. A code over Z4 needs its type."""
    if (construction := template.construction) is not None:
        n, k = construction.length_and_dimension(template.kind)
        return (("quantum", construction.q, n, int(k)),) if k == int(k) else ()
    by_type: list[Question] = []
    if code_type is not None and is_lee_over_z4(template):
        by_type.append(("Z4", template.length, code_type[0], code_type[1]))
    return *by_type, *filter(None, [linear_question(template)])


def question_text(question: Question) -> str:
    table, a, b, c = question
    forms = {"linear": f"[{b}, {c}] over GF({a})", "quantum": f"[[{b}, {c}]]_{a}"}
    return forms.get(table, f"({a}, 4^{b} 2^{c}) over Z4")


def first_entry(known: KnownCodes, asked: tuple[Question, ...]) -> Entry | None:
    return next(filter(None, map(known._entry_, asked)), None)


class Threshold:
    """
    ``at_least``: a number, a function of the length and the cardinality, or ``"match"`` or ``"beat"``.

    Only the number can be written into a store. For the others, each batch notes the questions that were asked with
    their answers, and a later call must answer them alike. ``name`` is ``None`` for a number.
    """

    def __init__(self, at_least: AtLeast = None, known: KnownCodes | None = None) -> None:
        self.number, self.name, self._function, self._known = 0, None, None, None
        self._answers: dict[str, int] = {}
        if isinstance(at_least, str):
            if at_least.lower() not in ("match", "beat"):
                raise TypeError(f'at_least must be an integer, a function, "match" or "beat", not {shown(at_least)}')
            self.name, self._known = option(at_least, "at_least", ("match", "beat")), known
            if known is None:
                raise ValueError(f'at_least="{self.name}" needs a table of best known codes: {HOW_TO_GET_ONE}')
        elif callable(at_least):
            self.name, self._function = "function", at_least
        elif at_least is not None:
            self.number = integer_argument(at_least, "at_least", 0)

    def needs_types(self, template: CodeTemplate) -> bool:
        return self._known is not None and is_lee_over_z4(template)

    def question(self, template: CodeTemplate, code_type: tuple[int, ...] | None) -> list[Any]:
        """As JSON. Python refuses to print a huge size in decimals."""
        if self._known is None:
            return [template.parameters.length, f"{template.size:x}"]
        return [list(question) for question in questions(template, code_type)]

    def checked(self, question: Any) -> list[Any]:
        """One that comes from a store."""
        if self._known is None:
            return [natural(question[0]), f"{int(question[1], 16):x}"]
        return [[str(table), *map(natural, (a, b, c))] for table, a, b, c in question]

    def text(self, question: list[Any]) -> str:
        if self._known is None:
            return f"the length {question[0]} and the cardinality {shown(ZZ(int(question[1], 16)))}"
        return question_text(tuple(question[0])) if question else "codes that no table lists"

    def _computed(self, question: list[Any]) -> int:
        if self._known is not None:
            found = first_entry(self._known, tuple(map(tuple, question)))
            return 0 if found is None else found.lower + (self.name == "beat")
        assert self._function is not None
        length, size = ZZ(question[0]), ZZ(int(question[1], 16))
        value = self._function(length, size)
        return 0 if value is None else max(0, integer_argument(value, f"at_least({length}, {shown(size)})"))

    def answer(self, question: list[Any]) -> int:
        if self.name is None:
            return self.number
        if (key := repr(question)) not in self._answers:
            self._answers[key] = self._computed(question)
        return self._answers[key]
