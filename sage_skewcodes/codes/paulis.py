"""Pauli strings and Matrix Market text for words (X|Z)."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from .._support.arguments import shown
from .._support.types import MatrixArray
from ..rings.model.finite import FiniteRingModel

PAULI_STRING = re.compile(r"[-+−]?[IXYZ._]+")
_LETTERS = "IXZY"  # by x + 2z


def read_paulis(texts: Sequence[str], argument: str) -> MatrixArray:
    """Words (X|Z) over GF(2). A sign is dropped, since it changes no parameter."""
    bare = [re.sub(r"[\s⊗]", "", text).upper() for text in texts]
    for text, own in zip(texts, bare, strict=True):
        if not PAULI_STRING.fullmatch(own) or re.match(r"\s*[-+−]?\s*i\s*[IXYZ]", text):
            raise ValueError(
                f"{argument} must be written with I, X, Y and Z, and perhaps a real sign, unlike {shown(text)}"
            )
    bare = [own.lstrip("-+−") for own in bare]
    if len(lengths := {*map(len, bare)}) > 1:
        raise ValueError(f"{argument} must be Pauli strings of one length, not of the lengths {sorted(lengths)[:9]}")
    letters = np.array([[max(_LETTERS.find(letter), 0) for letter in own] for own in bare])
    return np.concatenate([letters & 1, letters >> 1], axis=1)[..., None]


def pauli_strings(words: MatrixArray) -> list[str]:
    x, z = np.split(words[..., 0], 2, axis=1)
    return ["".join(_LETTERS[letter] for letter in row) for row in (x + 2 * z).tolist()]


def matrix_market(field: FiniteRingModel, words: MatrixArray, is_linear: bool, title: str) -> list[str]:
    """
    The lines of a file in which the X and the Z of each position stand side by side, as in QDistRnd.

    Over a field that is not prime an entry is the integer whose digits are its coordinates, which a comment says.
    """
    values = np.stack(np.split(field.indices(words), 2, axis=1), axis=2).reshape(words.shape[:2])
    named = f"GF({field.size})"
    if field.rank > 1:
        named += f" PrimitiveP(x): {field.parent.modulus().change_variable_name('x')} Format: VectorInt".replace(
            " + ", "+"
        )
    lines = ["%%MatrixMarket matrix coordinate integer general", f"% Field: {named}"]
    lines += [f"% Stabilizers of {title}, with X and Z interleaved{'' if is_linear else ', spanned additively'}"]
    entries = [f"{i + 1} {j + 1} {values[i, j]}" for i, j in np.argwhere(values).tolist()]
    return [*lines, f"{max(len(values), 1)} {words.shape[1]} {len(entries)}", *entries]
