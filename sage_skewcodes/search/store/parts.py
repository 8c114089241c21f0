"""
Where the codes of a search lie among its positions.

A survey has a *part* for each of its families, and any other search is one part. Each part owns ``PART_SPAN``
positions, which no search uses up, so a store can take further parts and move none.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..._support.types import Positions
from ...rings.model.json_data import natural
from .order import spread

PART_SPAN, MOST_PARTS = 2**44, 2**19  # SQLite has 63 bits for a position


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
