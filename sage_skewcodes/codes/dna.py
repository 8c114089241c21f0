"""
Words as strands of DNA, by a table that gives each ring element its own string of k letters.

The complement exchanges A with T and C with G. The table need not respect addition. ``docs/dna.md`` has the methods.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._support.arguments import shown
from .._support.draws import Draws
from .._support.pari_guard import prime_field
from .._support.types import DnaTableLike, IndexArray, MatrixArray
from ..distance import weight_distribution
from ..linalg import Array
from ..metrics.weights import named_weight
from ..rings.model.entries import read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..spans.span import Span, unflatten
from .word_code import require_all_words

_LETTERS = "ACGT"  # the complement of letter i is letter 3 − i
# Speed only: the words that are tried before all are listed.
_TRIALS = 64


def _pairs(table: Any) -> list[tuple[Any, Any]]:
    if isinstance(table, Mapping):
        return list(table.items())
    if not isinstance(table, list | tuple) or not all(isinstance(p, list | tuple) and len(p) == 2 for p in table):
        raise TypeError(
            f"table must be a dict from ring elements to strings, or a list of such pairs, not {shown(table)}"
        )
    return [(x, text) for x, text in table]


def _is_affine(source: FiniteRingModel, values: Array, moduli: Array | int) -> bool:
    """Whether the map with these values, one row for each element, is additive up to a constant."""
    for step in source.basis:
        differences = (values[source.indices(source.add(source.elements, step))] - values) % moduli
        if (differences != differences[0]).any():
            return False
    return True


class DnaTable:
    """A checked bijection from a ring onto all strings of k letters. Row i of ``letters`` belongs to element i."""

    def __init__(self, ring: FiniteRingModel, table: DnaTableLike) -> None:
        pairs, self.ring, self.width = _pairs(table), ring, (ring.size.bit_length() - 1) // 2
        if ring.size != 4**self.width:
            raise ValueError(f"a DNA table needs a ring whose size is a power of 4, and {ring.parent} has {ring.size}")
        for x, text in pairs:
            if not isinstance(text, str):
                raise TypeError(f"table must give each element a string, and gives {shown(x)} the value {shown(text)}")
            if len(text) != self.width or not set(text) <= set(_LETTERS + _LETTERS.lower()):
                raise ValueError(
                    f"table must give each element a string of length {self.width} in A, C, G and T, and gives "
                    f"{shown(x)} the string {shown(text)}"
                )
        strings: dict[int, str] = {}
        for index, (_, text) in zip(
            ring.indices(read_entries(ring, (x for x, _ in pairs), "a key of table")).tolist(), pairs, strict=True
        ):
            if index in strings:
                raise ValueError(f"table must list each element once, and lists {ring.show(ring.at(index))} twice")
            strings[index] = text.upper()
        if len(strings) < ring.size:
            missing = ring.show(ring.at(next(i for i in range(ring.size) if i not in strings)))
            raise ValueError(f"table must list all {ring.size} elements of the ring, and lacks {missing}")
        owners: dict[str, int] = {}
        for index, text in strings.items():
            if owners.setdefault(text, index) != index:
                first, second = (ring.show(ring.at(i)) for i in (owners[text], index))
                raise ValueError(f"table must be a bijection, and gives {first} and {second} the string {text!r}")
        self.letters = np.array([[_LETTERS.index(c) for c in strings[i]] for i in range(ring.size)])
        self._is_gc = ((self.letters == 1) | (self.letters == 2)).astype(np.int64)

    def strands(self, words: MatrixArray) -> list[str]:
        characters = np.frombuffer(_LETTERS.encode(), dtype=np.uint8)[self.letters]
        return [row.tobytes().decode() for row in characters[self.ring.indices(words)]]

    def gc_contents(self, words: MatrixArray) -> IndexArray:
        return self._is_gc.sum(axis=1)[self.ring.indices(words)].sum(axis=1)

    def gc_distribution(self, span: Span) -> list[int]:
        """Entry w is the number of strands with w letters G or C."""
        if _is_affine(self.ring, self._is_gc, 2):
            return self._gc_distribution_of_coset(span)
        require_all_words(span, "the GC distribution under this table", "ask gc_content(table, word) for some words")
        counts = np.zeros(span.length * self.width + 1, dtype=np.int64)
        for words in span.batches():
            counts += np.bincount(self.gc_contents(words), minlength=len(counts))
        return counts.tolist()

    def _gc_distribution_of_coset(self, span: Span) -> list[int]:
        """The places of G and C then run evenly through a coset z + B of a binary code, whose weights are counted."""
        field, length = finite_model_of(prime_field(2)), span.length * self.width
        rows = (self._is_gc ^ self._is_gc[0])[self.ring.indices(span.echelon)].reshape(-1, length, 1)
        start = np.tile(self._is_gc[0], span.length).reshape(1, length, 1)
        linear, joined = Span(field, rows), Span(field, np.concatenate([rows, start]))
        counts = weight_distribution(joined, named_weight(field, "hamming"), None, None)
        if joined.size > linear.size:
            inside = weight_distribution(linear, named_weight(field, "hamming"), None, None)
            counts = [a - b for a, b in zip(counts, inside, strict=True)]
        return [count * (span.size // linear.size) for count in counts]

    def is_closed(self, span: Span, reverse: bool, complement: bool) -> bool:
        """Whether the set of strands is closed under reversal, the complement, or one after the other."""
        ring, places = self.ring, 4 ** np.arange(self.width)
        moved = 3 - self.letters if complement else self.letters
        owners = np.argsort(self.letters @ places)
        symbols = ring.elements[owners[(moved[:, ::-1] if reverse else moved) @ places]]

        def are_kept(words: MatrixArray) -> bool:
            return span.contains(symbols[ring.indices(words[:, ::-1] if reverse else words)])

        if not are_kept(np.concatenate([ring.zeros(1, span.length), span.echelon])):
            return False
        # An affine map is known from zero and the additive generators.
        if span.size in (1, ring.size**span.length) or _is_affine(ring, symbols, np.array(ring.moduli)):
            return True
        group = span.group
        draws = Draws().residues(group.exponent, _TRIALS, len(group.rows))
        if not are_kept(unflatten(ring, group.combine(draws))):
            return False
        require_all_words(span, "this test, under a table for which it is not affine,", "use a smaller code")
        return all(map(are_kept, span.batches()))
