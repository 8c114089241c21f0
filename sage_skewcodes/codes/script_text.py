"""
A code as input for GAP and Magma. Names that users chose stand only in comments.

A code is written in one of two ways. Over a field it is a generator matrix. Any other is a group of integer tuples, and
comments hold its ring and its generators, by which ``read_codes`` gives it back.
"""

from __future__ import annotations

import json
import textwrap
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._support.types import Array, MatrixArray, Ring
from ..linalg import Quotient, Subgroup
from ..rings import ring_json
from ..rings.model.base import sage_may_fail
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..spans.span import Span

_LINE = 116
_LARGEST_TABULATED_FIELD = 2**16  # GAP builds a larger one only from a Conway polynomial, which it may not find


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


def over_field(ring: FiniteRingModel, rows: MatrixArray) -> OverField:
    if not ring.chart.is_field:
        (projection,) = structure_of(ring).residue_fields
        ring, rows = projection.target, projection(rows)
    if ring.rank == 1:
        return OverField(ring.characteristic, None, rows)
    entries = [x.polynomial().padded_list(ring.rank) for x in ring.decode_all(rows)]
    coefficients = np.array([[int(c) for c in entry] for entry in entries], dtype=object).reshape(rows.shape)
    return OverField(ring.characteristic, [int(c) for c in ring.parent.modulus()], coefficients)


def as_group(span: Span, weights: list[int], words: MatrixArray) -> Listed:
    ring, n = span.finite_ring, span.length
    spanning = span.additive_generators.reshape(-1, n * ring.rank)
    group = Quotient(Subgroup(ring.moduli * n, spanning), Subgroup(ring.moduli * n, spanning[:0]))
    rows = group.basis % np.array(ring.moduli * n)
    flat = words.reshape(len(words), n * ring.rank)
    word, message = (flat[0].tolist(), group.project(flat)[0].tolist()) if len(flat) else ([], [])
    orders, moduli = ([int(m) for m in numbers] for numbers in (group.moduli, ring.moduli))
    return Listed(rows.tolist(), orders, moduli, weights, word, message)


def entry_text(coefficients: list[int], one: str = "1") -> str:
    powers = (one if not i else "w" if i == 1 else f"w^{i}" for i in range(len(coefficients)))
    terms = [
        x if c == 1 else str(c) if x == "1" else f"{c}*{x}" for c, x in zip(coefficients, powers, strict=True) if c
    ]
    return "+".join(terms) or ("0" if one == "1" else f"0*{one}")


def wrapped(items: Iterable[object]) -> str:
    return "[" + textwrap.fill(", ".join(map(str, items)), _LINE, subsequent_indent="   ", break_long_words=False) + "]"


def matrix_text(rows: list[Any], entry: Callable[[Any], str] = str) -> str:
    return "[\n  " + ",\n  ".join(wrapped(map(entry, row)) for row in rows) + "]"


def one_line(text: object) -> str:
    """A store's text could hold line breaks, or a terminal's control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in str(text)).split())


def recipe_text(A: Ring) -> str:
    """The ring as one line of JSON, or nothing if it has no recipe."""
    with sage_may_fail(ImportError):
        return json.dumps(ring_json.recipe(A), ensure_ascii=False, separators=(",", ":"))
    return ""


def comments(mark: str, title: str, facts: Mapping[str, str]) -> list[str]:
    """In both languages a backslash at the end of a line can join the next one to it, so none is written."""
    lines = [one_line(line).replace("\\", "/") for line in (title, *(f"{k}: {v}" for k, v in facts.items() if v))]
    parts = (
        [line] if line.startswith(("recipe:", "space:")) else textwrap.wrap(line, _LINE, break_long_words=False)
        for line in lines
    )
    return [f"{mark} {part}" for some in parts for part in some]


def _is_built_as_extension(found: OverField) -> bool:
    return found.modulus is not None and found.p ** (len(found.modulus) - 1) > _LARGEST_TABULATED_FIELD


def _gap_field(found: OverField) -> list[str]:
    if not found.modulus:
        return [f"F := GF({found.p});;"]
    degree = len(found.modulus) - 1
    polynomial = f"UnivariatePolynomial(GF({found.p}), {wrapped(found.modulus)} * One(GF({found.p})))"
    if _is_built_as_extension(found):
        return [f"F := AlgebraicExtensionNC(GF({found.p}), {polynomial});;", "w := RootOfDefiningPolynomial(F);;"]
    return [f"F := GF({found.p}^{degree});;", f"w := RootsOfUPol(F, {polynomial})[1];;"]


def gap_matrix(found: OverField, has_word: bool = False) -> list[str]:
    """It defines F and G, and with ``has_word`` the last row as ``word``."""
    one, rows = "w^0" if _is_built_as_extension(found) else "1", found.rows.tolist()  # such a field adds no integers

    def entry(coefficients: list[int]) -> str:
        return entry_text(coefficients, one)

    word = [f"word := One(F) * {wrapped(map(entry, rows.pop()))};;"] if has_word else []
    return [*_gap_field(found), f"G := One(F) * {matrix_text(rows, entry)};;", *word]


def gap_record(found: Listed) -> str:
    """Of the fields that are not empty."""
    fields = [f"{key} := {wrapped(value)}" for key, value in list(found._asdict().items())[1:] if value]
    return "C := rec(" + ",\n  ".join([f"rows := {matrix_text(found.rows)}", *fields]) + ");;"


def magma_code(found: OverField | Listed, as_tuple: bool) -> list[str]:
    """Magma has codes over the integers modulo m too."""
    if isinstance(found, Listed):
        if as_tuple:
            return ["C := <" + ",\n  ".join([matrix_text(found.rows), *map(wrapped, filter(None, found[1:4]))]) + ">;"]
        return [f"C := LinearCode(Matrix(Integers({found.moduli[0]}), {matrix_text(found.rows)}));"]
    field = f"F := GF({found.p});"
    if found.modulus:
        field = f"F<w> := ext<GF({found.p}) | Polynomial(GF({found.p}), {found.modulus})>;"
    entries = [entry for row in found.rows.tolist() for entry in row]
    shape = f"{found.rows.shape[0]}, {found.rows.shape[1]}"
    return [field, f"C := LinearCode(Matrix(F, {shape}, [F | {wrapped(map(entry_text, entries))[1:]}));"]
