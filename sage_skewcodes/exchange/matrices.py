"""A matrix whose entries are still texts, and the code that it gives."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.arguments import shown
from .._support.pari_guard import prime_power
from .._support.types import Code, Entries, MatrixArray, Ring
from ..codes.additive import ScalarsLike
from ..codes.linear import RingLinearCode
from ..codes.methods.distance import CodeParameters, sage_distance
from ..codes.methods.sources import Reading
from ..codes.stabilizer import StabilizerCode
from ..rings.model.entries import read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..rings.model.spellings import one_spelling
from ..spans.span import Span
from .claims import Claim
from .rings_in_text import NamedRing, field_of

_NUMERAL = re.compile(r"[-+]?[0-9]+")


class Options(NamedTuple):
    """The arguments of ``read_codes``."""

    ring: Ring | None
    entries: Entries | None
    parity_check: bool | None
    rows_first: bool | None
    stabilizers: str | None = None
    scalars: ScalarsLike | None = None


@dataclass
class Found:
    """A code, with its place in the text."""

    start: int
    end: int
    code: Any
    ring: NamedRing
    claim: Claim | None = None
    notes: tuple[str, ...] = ()

    def with_reading(self) -> Code:
        stated, claim, q = None, self.claim, self.code._span.finite_ring.size
        if claim is not None and claim.is_quantum == self.code._is_quantum:
            size = (
                claim.size
                if claim.is_quantum or claim.dimension is None or claim.dimension > 10**6
                else q**claim.dimension
            )
            distance = sage_distance(claim.lower) if claim.lower == claim.upper else None
            numbers: Any = [None if value is None else ZZ(value) for value in (claim.length, claim.dimension, size)]
            stated = CodeParameters(*numbers, distance)  # type: ignore[call-arg]
        self.code._reading = Reading(stated, (*filter(None, [self.ring.note]), *self.notes), self.ring.assumed)
        return self.code


def require_no_coded_integer(ring: FiniteRingModel, n: int) -> None:
    """An integer that is too large for a residue was meant as something else."""
    if n >= ring.characteristic:
        remedy = 'say what it means, with entries="integers", "logarithms" or "residues"'
        remedy = remedy if ring.rank > 1 else 'pass the right ring, or entries="residues" to reduce it'
        raise ValueError(f"{shown(ZZ(n))} is no element of {ring.parent} as it stands: {remedy}")


def field_of_roots(texts: Iterable[str]) -> NamedRing | None:
    """The least field with all the Z(q) of these texts. GAP defines them by Conway's modulus, so nothing is assumed."""
    roots = {root for text in texts for root in re.findall(r"Z\((\d{1,9})(?:\^(\d{1,2}))?\)", text)}
    if not (sizes := [prime_power(int(base) ** int(exponent or 1)) or (0, 1) for base, exponent in sorted(roots)]):
        return None
    return NamedRing(field_of(sizes[0][0] ** min(lcm(*(degree for _, degree in sizes)), 999)).ring)


def unnamed_ring(texts: set[str]) -> NamedRing:
    """GAP's entries name their field. Otherwise only zeros and ones leave one likely ring."""
    if named := field_of_roots(texts):
        return named
    if not texts <= {"0", "1", "."}:
        raise ValueError(f"the text names no ring for entries such as {shown(max(texts))}: pass base_ring")
    return field_of(2)._replace(assumed="that the field is GF(2)", note="The text names no ring, so GF(2) was assumed.")


def matrix_of(
    A: Ring, rows: list[list[str]], entries: Entries | None, names: Mapping[str, Any] | None = None
) -> MatrixArray:
    """Each distinct text is read once. A dot is 0, as GAP displays it."""
    ring, places = finite_model_of(A, "reading a code"), dict[str, int]()
    if len(lengths := {len(row) for row in rows}) != 1 or 0 in lengths:
        raise ValueError(f"the rows of a matrix must have one length of at least 1, not {sorted(lengths)[:9]}")
    indices = np.array([[places.setdefault(text, len(places)) for text in row] for row in rows])
    values = list[Any]()
    with one_spelling():
        for text in places:
            if text == ".":
                values.append(ring.parent.zero())
            elif _NUMERAL.fullmatch(text) or (text == "-" and entries == "logarithms"):
                if entries is None:
                    require_no_coded_integer(ring, ZZ(text, 10))
                values.append(text)
            else:
                values.append(ring.convert(ring.parse(text, "an entry", names=names)))
    return read_entries(ring, values, "an entry", entries or "residues")[indices]


def code_of(A: Ring, rows: MatrixArray, is_check_matrix: bool = False) -> RingLinearCode:
    """A check matrix H gives the words c with H·c = 0."""
    ring = finite_model_of(A, "reading a code")
    return RingLinearCode(Span(ring.opposite, rows).dual if is_check_matrix else Span(ring, rows))


def as_stabilizers(code: RingLinearCode, order: str, scalars: ScalarsLike | None) -> StabilizerCode:
    """The rows that the code was read from, as words (X|Z) in two ``"halves"`` or ``"interleaved"``."""
    rows = code._span.generators
    rows = np.concatenate([rows[:, ::2], rows[:, 1::2]], axis=1) if order == "interleaved" else rows
    return StabilizerCode(code._as_matrix(rows), code.base_ring(), scalars)
