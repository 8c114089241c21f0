"""
What the scripts for GAP and Magma share. Names that users chose stand only in their comments.

A code is written in one of two ways. With the Hamming metric over a field, or a Gray image that is linear over
one, it is a generator matrix over that field. Any other is a group of integer tuples with a table of
weights, and a few lines list its words.
"""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable
from math import inf
from typing import Any, NamedTuple

import numpy as np

from ..._support.errors import TooMuchWork
from ..._support.limits import require_within
from ..._support.progress import Progress
from ..._support.types import MatrixArray, WordArray
from ...codes.kinds import words_of
from ...codes.linear import RingLinearCode
from ...codes.methods.gray_images import NonlinearGrayImage
from ...linalg import Array, Quotient, Subgroup
from ...metrics.gray import GrayWeight
from ...metrics.weights import Weight
from ...rings.model.finite import FiniteRingModel
from ...rings.model.sage_arrays import read_matrix
from ...rings.structure import structure_of
from .notation import one_line, setting
from .rows import SearchRow

# A word of an exact distance was found once, so it is worth waiting for. One for an upper bound is less so.
_SECONDS_FOR_A_WORD = {True: 600.0, False: 2.0}


class OverField(NamedTuple):
    """
    A generator matrix over GF(pᵐ), whose entries are coefficients on the powers of a root of ``modulus``.

    If a word was asked for, it is a further, last row.
    """

    p: int
    modulus: list[int] | None
    rows: Array


class Listed(NamedTuple):
    """A group of integer tuples: its generators and their orders, a symbol's moduli, and each symbol's weight."""

    rows: list[list[int]]
    orders: list[int]
    moduli: list[int]
    weights: list[int]
    word: list[int]
    message: list[int]  # the coefficients of ``word`` on the rows


def _over_field(code: RingLinearCode, weight: Weight, words: MatrixArray) -> OverField | None:
    while isinstance(weight, GrayWeight):
        images = [weight.gray_map(weight.ring.decode_all(word)) for word in words]
        try:
            code, weight = code.gray_image(weight.gray_map), weight.target_weight
        except TooMuchWork:  # to tell whether it is linear
            return None
        if isinstance(code, NonlinearGrayImage):
            return None
        words = read_matrix(weight.ring, images, "words", int(code.length()))
    structure, rows = structure_of(weight.ring), np.concatenate([words_of(code)[1], words])
    if weight.maximum != 1 or not structure.is_field:
        return None
    ring: FiniteRingModel = weight.ring
    if not ring.chart.is_field:
        (projection,) = structure.residue_fields
        ring, rows = projection.target, projection(rows)
    field = ring.parent
    if ring.rank == 1:
        return OverField(ring.characteristic, None, rows)
    entries = [x.polynomial().padded_list(ring.rank) for x in ring.decode_all(rows)]
    coefficients = np.array([[int(c) for c in entry] for entry in entries], dtype=object).reshape(rows.shape)
    return OverField(ring.characteristic, [int(c) for c in field.modulus()], coefficients)


def _listed(code: RingLinearCode, weight: Weight, words: MatrixArray) -> Listed:
    ring, n = weight.ring, int(code.length())
    require_within("script_weights", ring.size, f"a script lists the weights of {ring.parent}, which has", "use to_csv")
    spanning = words_of(code)[0].additive_generators.reshape(-1, n * ring.rank)
    group = Quotient(Subgroup(ring.moduli * n, spanning), Subgroup(ring.moduli * n, spanning[:0]))
    rows = group.basis % np.array(ring.moduli * n)
    flat = words.reshape(len(words), n * ring.rank)
    word, message = (flat[0].tolist(), group.project(flat)[0].tolist()) if len(flat) else ([], [])
    orders, moduli = ([int(m) for m in numbers] for numbers in (group.moduli, ring.moduli))
    return Listed(rows.tolist(), orders, moduli, weight.table.tolist(), word, message)


def entry_text(coefficients: list[int], one: str = "1") -> str:
    powers = (one if not i else "w" if i == 1 else f"w^{i}" for i in range(len(coefficients)))
    terms = [
        x if c == 1 else str(c) if x == "1" else f"{c}*{x}" for c, x in zip(coefficients, powers, strict=True) if c
    ]
    return "+".join(terms) or ("0" if one == "1" else f"0*{one}")


def wrapped(items: Iterable[object]) -> str:
    return "[" + textwrap.fill(", ".join(map(str, items)), 116, subsequent_indent="   ", break_long_words=False) + "]"


def matrix_text(rows: list[Any], entry: Callable[[Any], str] = str) -> str:
    return "[\n  " + ",\n  ".join(wrapped(map(entry, row)) for row in rows) + "]"


def _comment(number: int, row: SearchRow, mark: str) -> list[str]:
    facts = {key: text for key, text in setting(row._template).items() if text}
    lines = [f"Code {number}: {row._parameters(row._distance_text())}", *(f"{k}: {v}" for k, v in facts.items())]
    lines.append(f"generator: {row._generator_text()}")
    # In both languages a backslash at the end of a line can join the next one to it.
    wrapped = (part for line in lines for part in textwrap.wrap(one_line(line).replace("\\", "/"), 116))
    return ["", *(f"{mark} {line}" for line in wrapped)]


def _light_word(row: SearchRow, code: RingLinearCode) -> WordArray:
    """One that weighs no more than the row's upper bound, if that is found in time. A row keeps none."""
    template = row._template
    distance = template.kind.distance(code, template.weight)
    lighter_than = int(min(row._upper, template.length * template.weight.maximum)) + 1
    distance.bounds(_SECONDS_FOR_A_WORD[row.is_exact()], None, lighter_than)
    return distance.witness if distance.upper < inf else words_of(code)[1][0]


def script_lines(
    rows: list[SearchRow], mark: str, write: Callable[[int, OverField | Listed, int, int], list[str]], with_word: bool
) -> list[str]:
    """``mark`` starts a comment. ``write`` gets a code's number, the code, and the bounds that are claimed for it."""
    lines = []
    with Progress("Export", len(rows)) as bar:
        for number, row in enumerate(rows, start=1):
            bar.update(number - 1)
            lines += _comment(number, row, mark)
            if row._lower == inf:
                lines.append(f"{mark} The zero code has no nonzero word to check.")
                continue
            template = row._template
            code, weight = template.linear_code(row._numbers), template.weight
            words = _light_word(row, code)[None] if with_word else weight.ring.zeros(0, template.length)
            found = _over_field(code, weight, words) or _listed(code, weight, words)
            if isinstance(found, OverField) and isinstance(weight, GrayWeight):
                lines.append(f"{mark} The matrix is that of its Gray image.")
            lines += write(number, found, int(row._lower), int(min(row._upper, template.length * weight.maximum)))
    return lines
