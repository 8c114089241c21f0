"""
A finite abelian group of symbols with a weight, and its translation into the kernel's bit patterns.

Each cyclic summand is split into summands of prime-power order, the digits. The digits of one prime are embedded in the
greatest of them, and written in binary one after the other. A plane is one bit of that pattern.

REFERENCES:

- ``docs/algorithms/distance.md``, "Hypotheses"
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from math import gcd, lcm, prod
from typing import TypeAlias

import numpy as np

from ..._kernel.distance import Alphabet
from ..._support.types import Array, BitPatterns, IntegerMatrix
from ...linalg import matmul_mod, mixed_radix
from ..cost import seconds_for
from .shift import orbit_labels

SymbolArray: TypeAlias = Array
"""Elements of a ``Symbols`` in any shape, as their coordinates: (..., len(moduli))."""

MAX_PLANES = 16  # the bits of a pattern in the kernel
# Speed only: the kernel holds a vector for each symbol at each position of an information set.
_MAX_ROW_BYTES = 24 << 20


def _prime_powers(number: int) -> list[int]:
    """The prime powers whose product is ``number``. By trial division, since PARI is not safe off the main thread."""
    powers, divisor = [], 2
    while number > 1:
        if (power := gcd(number, divisor ** number.bit_length())) > 1:
            powers.append(power)
        number, divisor = number // power, divisor + 1 if divisor**2 < number else max(number // power, 2)
    return powers


class Symbols:
    """
    ⊕ Z/``moduli[i]``. ``weigh`` takes coordinates to weights, and is ``None`` for the Hamming weight.

    ``scalars`` yields matrices of additive maps under which the codes are closed. The bijective ones that
    preserve the weight are used to visit one word of each class.
    """

    def __init__(
        self,
        moduli: tuple[int, ...],
        weigh: Callable[[SymbolArray], Array] | None,
        scalars: Callable[[], Iterable[IntegerMatrix]],
    ) -> None:
        self.moduli, self.size, self.exponent = moduli, prod(moduli), lcm(*moduli)
        self.is_hamming = weigh is None
        self.weigh = weigh or (lambda symbols: (symbols != 0).any(axis=-1).astype(np.int64))
        self.scalars = scalars

    @cached_property
    def _digits(self) -> list[tuple[int, int, int]]:
        """For each digit: its coordinate, that coordinate's power of the prime, and the greatest such power."""
        powers = _prime_powers(self.exponent)
        return [(i, gcd(m, q), q) for i, m in enumerate(self.moduli) for q in powers if gcd(m, q) > 1]

    @cached_property
    def planes(self) -> int:
        """The bits of a pattern, or some number above ``MAX_PLANES`` if the group is too large."""
        if self.size > 1 << MAX_PLANES:
            return self.size.bit_length()
        return sum((modulus - 1).bit_length() for _, _, modulus in self._digits)

    def suits_kernel(self, positions: int, length: int) -> bool:
        """Whether the kernel can hold a code of this length, with an information set of so many columns."""
        row_bytes = 4 * self.planes * (length // 32 + 2)
        fits = self.size <= 16 or (positions + 1) * self.size * row_bytes <= _MAX_ROW_BYTES
        return self.planes <= MAX_PLANES and fits

    @cached_property
    def elements(self) -> SymbolArray:
        return mixed_radix(np.arange(self.size), self.moduli)

    def indices(self, symbols: SymbolArray) -> Array:
        """The place of each symbol in ``elements``."""
        total = symbols[..., -1]
        for i in reversed(range(len(self.moduli) - 1)):
            total = total * self.moduli[i] + symbols[..., i]
        return total.astype(np.int64, copy=False)

    @cached_property
    def _patterns(self) -> BitPatterns:
        patterns, shift = np.zeros(self.size, dtype=np.int64), 0
        for coordinate, power, modulus in self._digits:
            patterns |= self.elements[:, coordinate] % power * (modulus // power) << shift
            shift += (modulus - 1).bit_length()
        return patterns.astype(np.uint16)

    def _by_pattern(self, values: Array, absent: int) -> Array:
        """A table by symbol as a table by pattern, with ``absent`` at the patterns that are no symbols."""
        table = np.full(1 << self.planes, absent)
        table[self._patterns] = values
        return table

    def to_patterns(self, symbols: SymbolArray) -> BitPatterns:
        return self._patterns[self.indices(symbols)]

    @cached_property
    def _sums(self) -> Array:
        """The addition table on places in ``elements``, as one row."""
        sums = (self.elements[:, None] + self.elements[None]) % self.moduli
        return self.indices(sums).ravel().astype(np.int32)

    def additive_table(self, moduli: tuple[int, ...], images: SymbolArray) -> BitPatterns:
        """
        For a small group of symbols: all the values of some additive maps from ⊕ Z/``moduli[i]`` to tuples of symbols.

        ``images`` has the shape (maps, len(moduli), width, ·), and the result (maps, Π moduli, width).
        """
        count, _, width = images.shape[:3]
        table = np.zeros((count, width, 1), dtype=np.int32)
        for i, modulus in enumerate(moduli):
            multiples = np.arange(modulus)[:, None] * images[:, i, :, None].astype(np.int64) % self.moduli
            rows = (self.indices(multiples) * self.size).astype(np.int32)
            table = self._sums.take(rows[..., None] + table[:, :, None]).reshape(count, width, -1)
        return np.ascontiguousarray(self._patterns.take(table).swapaxes(1, 2))

    def indices_of_patterns(self, patterns: BitPatterns) -> Array:
        return self._by_pattern(np.arange(self.size), 0)[patterns]

    def from_patterns(self, patterns: BitPatterns) -> SymbolArray:
        return self.elements[self.indices_of_patterns(patterns)]

    @cached_property
    def _weights(self) -> Array:
        return np.asarray(self.weigh(self.elements), dtype=np.int64)

    @cached_property
    def unit(self) -> int:
        """The greatest common divisor of the weights. The kernel counts weights in multiples of it."""
        return int(np.gcd.reduce(self._weights))

    @cached_property
    def heaviest(self) -> int:
        return int(self._weights.max())

    @cached_property
    def _orbit_sizes(self) -> Array:
        """The orbits under the scalars that preserve the weight, each as its size at its least member."""
        found = []
        for matrix in self.scalars():
            images = self.indices(matmul_mod(self.elements, matrix.astype(np.int64), self.exponent) % self.moduli)
            # Proof: only zero has weight zero, so a map that preserves the weight is injective.
            if np.array_equal(self._weights[images], self._weights):
                found.append(images)
        return np.bincount(orbit_labels(found, self.size), minlength=self.size)

    @cached_property
    def class_size(self) -> int:
        """The size of the largest orbit: the kernel settles at most so many words by visiting one."""
        return int(self._orbit_sizes.max())

    def seconds_to_visit(self, words: int, length: int) -> float:
        """The estimated time for the kernel to weigh every word of a code."""
        per_word = 3e-10 + (length // 32 + 1) * self.planes * (4e-11 if self.alphabet.has_exact_filter else 4e-9)
        # The kernel's counters have 64 bits, so beyond them the scalars cannot help.
        return seconds_for(words // self.class_size if words < 2**63 else words, per_word)

    def _alphabet(self, orbit_sizes: Array) -> Alphabet:
        weights = self._by_pattern(self._weights // self.unit, -1)
        moduli = [modulus for _, _, modulus in self._digits]
        return Alphabet(moduli, weights.tolist(), self._by_pattern(orbit_sizes, 0).tolist())

    @cached_property
    def alphabet(self) -> Alphabet:
        return self._alphabet(self._orbit_sizes)

    @cached_property
    def alphabet_without_scalars(self) -> Alphabet:
        return self._alphabet(np.ones(self.size, dtype=np.int64))
