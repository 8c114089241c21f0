"""
Symplectic bases of words (X|Z) over a field, and quantum Construction X.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Stabiliser codes"
"""

from __future__ import annotations

import numpy as np

from .._support.types import Array, MatrixArray
from ..linalg import AdditiveMap
from ..rings.model.finite import FiniteRingModel
from ..rings.twists.automorphisms import conjugation
from ..rings.twists.maps import MatrixMap
from ..spans.ambient import Ambient
from ..spans.pairings import Pairing, trace_of
from ..spans.span import Span


def symplectic_pairing(field: FiniteRingModel, is_linear: bool) -> Pairing:
    """Σ xᵢ·z′ᵢ − zᵢ·x′ᵢ. Words that are not spanned over the whole field take its trace."""
    outer = None if is_linear else trace_of(field, None, "symplectic")
    return Pairing("symplectic form", MatrixMap(field, field.basis), outer, True)


def hyperbolic_pairs(
    field: FiniteRingModel, rows: MatrixArray, is_linear: bool
) -> tuple[MatrixArray, MatrixArray, MatrixArray]:
    """Words xᵢ and zᵢ with ⟨xᵢ, zᵢ⟩ = 1, and further ones, that span what the rows do. All other products are 0."""
    pairing, ambient = symplectic_pairing(field, is_linear), Ambient(field, rows.shape[1])
    xs, zs, rest = [rows[:0]], [rows[:0]], [rows[:0]]
    while len(rows):
        x, rows = rows[:1], rows[1:]
        with_x = pairing.products(ambient, x, rows)[0]
        if not len(partners := np.flatnonzero(field.nonzero(with_x))):
            rest.append(x)
            continue
        z = field.mul(field.unit_inverse(with_x[partners[0]], "a product"), rows[partners[:1]])
        rows, with_x = (np.delete(each, partners[0], axis=0) for each in (rows, with_x))
        with_z = pairing.products(ambient, z, rows)[0]
        rows = field.add(rows, field.sub(field.matmul(with_z[:, None], x), field.matmul(with_x[:, None], z)))
        xs, zs = [*xs, x], [*zs, z]
    return np.concatenate(xs), np.concatenate(zs), np.concatenate(rest)


def _dual_basis(field: FiniteRingModel) -> Array:
    """The elements whose products with the field's basis have the traces δᵢⱼ."""
    trace = trace_of(field, None, "symplectic")
    values = trace(field.mul(field.basis[:, None], field.basis[None])).reshape(field.rank, -1)
    wanted = field.identity(field.rank).reshape(field.rank, -1)
    return AdditiveMap.from_matrix(field.moduli, field.moduli * field.rank, values).preimages(wanted)[0]


def commuting_extension(span: Span) -> Span:
    """Words (X|Z) with as few further positions as make them commute."""
    field, is_linear = span.finite_ring, span.is_linear
    xs, zs, rest = hyperbolic_pairs(field, span.echelon, is_linear)
    left, right = (field.one[None], field.one[None]) if is_linear else (field.basis, _dual_basis(field))
    pairs, count = np.arange(len(xs)), len(xs)
    positions, which = np.divmod(pairs, len(left))
    tails = field.zeros(2, 2 * count + len(rest), -(-count // len(left)))
    tails[0, pairs, positions], tails[1, count + pairs, positions] = field.neg(left[which]), right[which]
    x, z = np.split(np.concatenate([xs, zs, rest]), 2, axis=1)
    rows = np.concatenate([x, tails[0], z, tails[1]], axis=1)
    return Span(field, rows) if is_linear else Span.of_sums(field, rows)


def hermitian_extension(span: Span) -> Span:
    """The same for a linear code over GF(q²), which stays linear: each word of an orthogonal basis gets one symbol."""
    field, bar, rows = span.finite_ring, conjugation(span.finite_ring), span.echelon
    norms, heads, ends = field.mul(field.elements, bar(field.elements)), [], []

    def products(left: MatrixArray, right: MatrixArray) -> Array:
        return field.matmul(left, bar(right).swapaxes(0, 1))

    while (gram := products(rows, rows)).any():
        # If two words are not orthogonal, some combination of them is not orthogonal to itself.
        i, j = np.argwhere(field.nonzero(gram))[0]
        words = np.concatenate([rows[[i, j]], field.add(rows[i], field.mul(field.basis[:, None], rows[j][None]))])
        word = next(word[None] for word in words if products(word[None], word[None]).any())
        norm = products(word, word)[0, 0]
        rows = field.sub(rows, field.matmul(field.mul(field.unit_inverse(norm, "a norm"), products(rows, word)), word))
        heads.append(word[0])
        ends.append(field.elements[(norms == field.neg(norm)).all(axis=1).argmax()])
    tails = field.zeros(len(rows) + len(heads), len(heads))
    tails[len(rows) + np.arange(len(heads)), np.arange(len(heads))] = np.reshape(ends, (-1, field.rank))
    return Span(field, np.concatenate([np.concatenate([rows, *(head[None] for head in heads)]), tails], axis=1))
