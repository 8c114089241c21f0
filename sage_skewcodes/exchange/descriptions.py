"""A skew ring and a code from the texts that describe them, in a table or in the comments of an export."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from .._support.arguments import shown
from .._support.types import Entries, Ring, RingElement, Side
from ..codes.linear import RingLinearCode
from ..codes.module import SkewModuleCode
from ..codes.quasi_twisted import SkewQuasiTwistedCode
from ..codes.skew import SkewCode
from ..rings.model.entries import read_entry
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..skew.arithmetic import require_length
from ..skew.digits import read_digits
from ..skew.element import SkewPolynomial
from ..skew.ring import SkewRing, skew_ring
from .matrices import require_no_coded_integer
from .rings_in_text import NamedRing, chosen_ring, named_ring, ring_of_recipe
from .text import inside, split_outside


@dataclass(frozen=True)
class Reader:
    """How elements and polynomials are written. ``names`` gives some of the ring's names other values."""

    entries: Entries | None = None
    digits: bool = False
    leading_first: bool = False
    names: Mapping[str, RingElement] = field(default_factory=dict)

    def _parsed(self, ring: FiniteRingModel, text: str, argument: str, R: SkewRing | None) -> Any:
        def coefficient(n: Any) -> Any:
            if self.entries is None and ring.size > ring.characteristic and not ring.reads_sequences:
                require_no_coded_integer(ring, n)
            return n if self.entries in (None, "residues") else ring.decode(read_entry(ring, n, argument, self.entries))

        names = {name: ring.convert(value) for name, value in self.names.items() if name in ring.names()}
        return ring.parse(text, argument, R and {R.variable_name(): R.gen()}, R, names, coefficient)

    def element(self, A: Ring, text: str) -> RingElement:
        ring = finite_model_of(A, "reading a code")
        if self.digits and re.fullmatch(r"[0-9]+|\{.*\}", text):
            (value,) = ring.decode_all(
                read_digits(ring, text if text[0] == "{" else f"{{{text}}}", self.entries or "integers")
            )
            return value
        return ring.convert(self._parsed(ring, text, "a constant", None))

    def word(self, A: Ring, text: str) -> list[RingElement]:
        """Of a string of coefficients."""
        ring = finite_model_of(A, "reading a code")
        return ring.decode_all(read_digits(ring, text, self.entries or "integers"))[:: -1 if self.leading_first else 1]

    def polynomial(self, R: SkewRing, text: str) -> SkewPolynomial:
        if self.digits and not re.search(rf"(?i)(?<![a-z\\])({re.escape(R.variable_name())}|x)", text):
            return R(self.word(R.base_ring(), text))
        if re.fullmatch("[0-9]{2,}", text) and (text[0] == "0" or len(text) > 60 or int(text) >= R.characteristic()):
            raise ValueError(f"{shown(text)} looks like a string of coefficients: pass digits=True, and leading_first")
        return R(self._parsed(finite_model_of(R.base_ring(), "reading a code"), text, "a polynomial", R))

    def blocks(self, R: SkewRing, text: str) -> list[SkewPolynomial]:
        """The polynomials of a tuple, or just one. Over a product ring a tuple may be an element."""
        items = split_outside(inside(text) or "", ",")
        if len(items) < 2 and not text.startswith("["):
            return [self.polynomial(R, text)]
        if finite_model_of(R.base_ring()).reads_sequences or inside(text) is None:
            try:
                return [self.polynomial(R, text)]
            except ValueError:
                if inside(text) is None:
                    raise
        return [self.polynomial(R, item) for item in items]


def variable_in(A: Ring, texts: Sequence[str], sure: str = "") -> str:
    """The letter of the polynomials in an export, which is none of the ring's."""
    own = finite_model_of(A).vocabulary().names
    words = (word for text in texts for word in re.findall(r"(?<![\\\w])[A-Za-z]\w*", text) if word not in own)
    return sure or next(words, None) or next(letter for letter in "XYZ" if letter not in own)


@lru_cache(maxsize=32)
def twisted(A: Ring, sigma: tuple[tuple[str, str], ...], delta: tuple[tuple[str, str], ...], variable: str) -> SkewRing:
    """From the texts of some elements and their images. A generator that σ leaves out is fixed, and δ kills it."""
    ring = finite_model_of(A, "reading a code")
    maps = []
    for pairs, is_sigma in ((sigma, True), (delta, False)):
        images = {ring.key(x): (ring.decode(x), ring.decode(x) if is_sigma else A.zero()) for x in ring.generators}
        images |= {ring.key(ring.encode(x)): (ring.convert(x), ring.convert(y)) for x, y in pairs}
        maps.append([*images.values()] if pairs else None)
    return skew_ring(A, maps[0], maps[1], variable)


def _images(text: str) -> tuple[tuple[str, str], ...]:
    if text in ("", "0", "the identity"):
        return ()
    pairs = [item.partition("|-->") for item in split_outside(text, ",")]
    if not all(arrow for _, arrow, _ in pairs):
        raise ValueError(f"a twist must be given as w |--> w^2, not as {shown(text)}")
    return tuple((x.strip(), y.strip()) for x, _, y in pairs)


def described_ring(facts: Mapping[str, str], given: Ring | None) -> tuple[SkewRing, NamedRing]:
    """From the keys ``ring``, ``recipe``, ``sigma``, ``delta`` and ``f`` of the package's own exports."""
    try:
        named = ring_of_recipe(facts["recipe"]) if facts.get("recipe") else _named(facts["ring"])
    except ValueError:
        if given is None:
            raise
        named = None
    found = chosen_ring(named, given)
    assert found is not None
    own = named.ring if named else found.ring
    variable = variable_in(own, [facts.get("f", ""), facts.get("generator", "")])
    R = twisted(
        found.ring,
        _images(facts.get("sigma", "")),
        _images(facts.get("delta", "")),
        variable_in(found.ring, [variable]),
    )
    return R, found


def _named(text: str) -> NamedRing:
    if (
        not re.match(r"Finite Field|Ring of integers|Galois Ring|Univariate Quotient|G?F|Z", text)
        or " over its base" in text
    ):
        raise ValueError(f"the ring {shown(text)} cannot be built from its name: pass the ring")
    if (found := named_ring(text)) is None:
        raise ValueError(f"{shown(text)} is no ring that can be read: pass the ring")
    return found


def code_from(
    R: SkewRing,
    length: int,
    moduli: Sequence[SkewPolynomial],
    generators: list[list[SkewPolynomial]],
    side: Side = "left",
    are_words: bool = False,
) -> RingLinearCode:
    """Each generator is a list of blocks. Without a modulus it is a word, or the generator of a module code."""
    require_length(length, finite_model_of(R.base_ring()).rank)
    if len(counts := {len(blocks) for blocks in generators}) > 1:
        raise ValueError(f"the generators must have one number of blocks, not {sorted(counts)}")
    count = counts.pop()
    if not moduli:
        if (
            count == length
            and all(p.degree() < 1 for blocks in generators for p in blocks)
            and (count > 1 or are_words)
        ):
            return RingLinearCode([[p[0] for p in blocks] for blocks in generators], R.base_ring(), side=side)
        if not any(map(any, generators)):
            return RingLinearCode([], R.base_ring(), length, side)
        if count > 1 or len(generators) > 1:
            raise ValueError(f"without a modulus, a generator must be one polynomial or a word of length {length}")
        return SkewModuleCode(length, generators[0][0])
    if count == 1 == len(moduli):
        return SkewCode(moduli[0], [p for (p,) in generators])
    moduli = list(moduli) * count if len(moduli) == 1 else moduli
    if len(moduli) != count or any(f != R.gen() ** f.degree() + f[0] or f.degree() < 1 for f in moduli):
        raise ValueError(f"{count} blocks need as many moduli of the form X^m - a, not {shown(moduli)}")
    return SkewQuasiTwistedCode([f.degree() for f in moduli], generators, [(-f)[0] for f in moduli])


def described_code(facts: Mapping[str, str], length: int, given: Ring | None) -> tuple[RingLinearCode, NamedRing]:
    """From the comments of one of the package's scripts."""
    (R, named), reader = described_ring(facts, given), Reader("residues")
    if facts["generator"].startswith("the Gray image"):
        raise ValueError("a nonlinear Gray image cannot be read back, since the file lacks its map")
    generators = [reader.blocks(R, text) for text in split_outside(facts["generator"], ",")]
    moduli = [reader.polynomial(R, text) for text in split_outside(facts.get("f", ""), ",") if text]
    return code_from(
        R, length, moduli, generators, "right" if facts.get("side") == "right" else "left", "sigma" not in facts
    ), named
