"""
Where the codes of a search lie among its positions.

A survey has a *part* for each of its families, and any other search is one part. Each part owns ``PART_SPAN``
positions, which no search uses up, so a store can take further parts and move none.
"""

from __future__ import annotations

from hashlib import shake_256
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from ..._support.types import Array, Positions
from ...rings.model.json_data import natural

PART_SPAN, MOST_PARTS = 2**44, 2**19  # SQLite has 63 bits for a position
_MACHINE_SIZE, _ROUNDS = 2**62, 4
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def spread(positions: Positions, size: int) -> Positions:
    """
    The images under a permutation of ``range(size)`` that scatters every stretch. Stores rely on it: it never changes.

    A sample's permutation takes a seed and has Python's integers, which cost as much as a small code's distance.
    """
    if size >= _MACHINE_SIZE:
        stride = int.from_bytes(shake_256(f"{size:x}".encode()).digest(size.bit_length() // 8 + 9), "little") % size
        while gcd(stride, size) > 1:
            stride += 1
        return np.asarray((positions.astype(object) + 1) * stride % size)
    bits = max(2, (size - 1).bit_length())

    def feistel(values: Array) -> Array:
        high, low = bits // 2, bits - bits // 2
        for turn in range(1, _ROUNDS + 1):
            left, right = values >> np.uint64(low), values & np.uint64((1 << low) - 1)
            mixed = (right + np.uint64(turn)) * _MULTIPLIER
            mixed = (mixed ^ mixed >> np.uint64(32)) * _MULTIPLIER >> np.uint64(64 - high)
            values, high, low = right << np.uint64(high) | left ^ mixed, low, high
        return values

    # That permutes a power of two. An image beyond the family is permuted again, until it falls inside.
    images = feistel(positions.astype(np.uint64))
    outside = np.flatnonzero(images >= size)
    while len(outside):
        images[outside] = feistel(images[outside])
        outside = outside[images[outside] >= size]
    return images.astype(np.int64)


class Part(NamedTuple):
    """
    The ``positions`` from ``start`` on, if their number is known. Each has a code in each of ``copies`` families.

    With ``spread``, which is the size of the family, a position's index is its image under that permutation.
    """

    start: int
    positions: int | None
    copies: int = 1
    spread: int | None = None

    @property
    def is_reordered(self) -> bool:
        """Whether the table lists its codes by index, and not by position. A family beyond that is never finished."""
        return self.spread is not None and self.spread <= PART_SPAN

    def places(self, positions: Positions) -> Positions:
        """The keys by which the table orders the codes at these positions."""
        if self.spread is None or not self.is_reordered:
            return positions - self.start
        if positions.max() - self.start >= self.spread:
            raise ValueError(f"the position {positions.max()} is out of range")
        return spread(positions - self.start, self.spread)

    def places_of_all(self, positions: list[Positions]) -> list[Positions]:
        ends = np.cumsum([len(some) for some in positions])
        return np.split(self.places(np.concatenate(positions)), ends[:-1]) if positions else []


def _optional(value: object) -> int | None:
    return None if value is None else natural(value)


def parts_of(description: dict[str, Any]) -> list[Part]:
    """In the order of the table."""
    return [
        Part(
            natural(part.get("slot", 0), MOST_PARTS) * PART_SPAN,
            _optional(part.get("spread", part["positions"])),
            1 + len(part.get("maps", ())),
            _optional(part.get("spread")),
        )
        for part in description.get("parts", [description])
    ]
