"""
Which of a ring's names the letters of a text stand for.

A name that the ring has is always itself. Any other word is cut into names, and digits behind a name are an exponent
that has lost its place, as in text from a PDF. One letter that the ring lacks may stand for its field's generator.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, NoReturn, TypeAlias

from sage.misc.latex import latex_variable_name

GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξοπρστυφχψω"
}
GREEK |= {f"var{name}": GREEK[name] for name in ("epsilon", "theta", "phi", "rho", "pi")}

_LATIN_TWINS = {"ω": "w", "α": "a"}
_FOR_VARIABLES, _FOR_OTHER_GENERATORS = "xy", "uveγπενη"  # what these letters usually are
_MAGMA_FIELD = re.compile(r"(G?F|[KkLE])\w*\.1")
_DIGITS = re.compile(r"[0-9]*")


class Factor(NamedTuple):
    """``name`` is empty for a letter that the ring lacks."""

    spelling: str
    name: str
    exponent: str = ""

    def __str__(self) -> str:
        return (self.name or self.spelling) + f"^{self.exponent}" * bool(self.exponent)


_Chain: TypeAlias = "tuple[Factor, _Chain] | None"


def refuse_ambiguity(text: str, start: int, *readings: str) -> NoReturn:
    raise SyntaxError(
        f"the {text[:40]!r} at character {start + 1} may mean {' or '.join(repr(r[:60]) for r in readings)}"
    )


_generator_spellings: ContextVar[dict[str, str] | None] = ContextVar("generator_spellings", default=None)


@contextmanager
def one_spelling() -> Iterator[None]:
    """Within this block, all texts must have one letter for a generator: over GF(4), some write 0 1 a b."""
    seen = _generator_spellings.get()
    token = _generator_spellings.set({} if seen is None else seen)
    try:
        yield
    finally:
        _generator_spellings.reset(token)


def note_spelling(spelling: str, generator: str, start: int) -> None:
    seen = _generator_spellings.get()
    is_own = spelling in (GREEK.get(generator), generator) or _LATIN_TWINS.get(spelling) == generator
    letter = generator if is_own or spelling.replace("_", "") == generator.replace("_", "") else spelling
    if seen is not None and "." not in spelling and seen.setdefault(generator, letter) != letter:
        raise SyntaxError(
            f"the {spelling!r} at character {start + 1} stands beside {seen[generator]!r}, and only one of them can be "
            f"the generator {generator}"
        )


@dataclass(frozen=True)
class Vocabulary:
    """The ``names`` include the ``variable``, and the ``generator`` of the one field or Galois ring within the ring."""

    names: tuple[str, ...]
    variable: str | None = None
    generator: str | None = None
    has_sequences: bool = False
    has_cycles: bool = False

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Each way to write a name that leaves no doubt."""
        found: dict[str, set[str]] = {}
        for name in self.names:
            others = {name.swapcase(), name.replace("_", ""), re.sub(r"(?<=[^\W\d_])(?=[0-9]+$)", "_", name)}
            others |= {GREEK.get(name, name), *(letter for letter, twin in _LATIN_TWINS.items() if twin == name)}
            for spelling in others | ({"x_1"} if name == self.variable else set()):  # as GAP prints its variable
                found.setdefault(spelling, set()).add(name)
        return {key: min(names) for key, names in found.items() if len(names) == 1} | {
            name: name for name in self.names
        }

    @cached_property
    def in_latex(self) -> dict[str, str]:
        """The names whose LaTeX is no plain word."""
        written = {latex_variable_name(name): name for name in self.names}
        return {text: name for text, name in written.items() if not re.fullmatch(r"\\?\w+", text)}

    def _readings(self, word: str, allows_strangers: bool) -> list[list[Factor]]:
        """At most two. The tails are shared, so a long word takes linear time."""
        tails: dict[int, list[_Chain]] = {len(word): [None]}
        for i in reversed(range(len(word))):
            starts = [(text, name) for text, name in self.spellings.items() if word.startswith(text, i)]
            if allows_strangers and not starts and word[i].isalpha():
                starts = [(word[i], "")]
            for text, name in starts:
                exponent = (_DIGITS.match(word, i + len(text)) or [""])[0]
                if not exponent.startswith("0") or exponent == "0":
                    rest = tails.get(i + len(text) + len(exponent), [])
                    tails[i] = [*tails.get(i, []), *((Factor(text, name, exponent), tail) for tail in rest)][:2]
        readings = []
        for chain in tails.get(0, []):
            readings.append(factors := list[Factor]())
            while chain is not None:
                factor, chain = chain
                factors.append(factor)
        return readings

    def refuse_name(self, word: str, start: int) -> NoReturn:
        names = ", ".join(self.names) or "(there are none)"
        raise SyntaxError(f"{word:.40} is none of the names {names}, at character {start + 1}")

    def factors(self, word: str, start: int) -> list[Factor]:
        if word in self.spellings:
            return [Factor(word, self.spellings[word])]
        if "." in word:
            return [Factor(word, "")]
        readings = self._readings(word, False) or self._readings(word, True)
        if not readings or len({factor.spelling for factor in readings[0] if not factor.name}) > 1:
            self.refuse_name(word, start)
        if len(readings) > 1:
            refuse_ambiguity(word, start, *("*".join(map(str, reading)) for reading in readings))
        return readings[0]

    def stranger(self, spelling: str, start: int, used: set[str], is_sum: bool) -> str:
        """The name that the one strange letter of a text stands for. ``used`` are the names that the text has."""
        is_magmas, is_variable_free = "." in spelling, self.variable is not None and self.variable not in used
        may_be_variable = is_variable_free and spelling.isascii() and not _MAGMA_FIELD.fullmatch(spelling)
        if is_magmas and not spelling.endswith(".1"):
            self.refuse_name(spelling, start)
        if self.generator is None or self.generator in used:
            return str(self.variable) if is_magmas and may_be_variable else self.refuse_name(spelling, start)
        if spelling.lower() in _FOR_VARIABLES:
            self.refuse_name(spelling, start)
        others = [name for name in self.names if name not in (*used, self.variable, self.generator)]
        rivals = [str(self.variable)] * (may_be_variable and is_sum) + others * (
            spelling.lower() in _FOR_OTHER_GENERATORS
        )
        if rivals:
            refuse_ambiguity(spelling, start, self.generator, *rivals)
        return self.generator


vocabulary_of = lru_cache(maxsize=64)(Vocabulary)
