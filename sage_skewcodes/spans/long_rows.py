"""The generators of a long code, which are made a block at a time where all of them would fill the memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .._support.types import MatrixArray
from ..rings.model.base import RingModel
from ..rings.model.finite import FiniteRingModel

# Speed only: the coordinates from which a matrix is long, and those of one block.
_LONG, _BLOCK = 2**21, 2**17


def is_long(ring: RingModel, height: int, length: int) -> bool:
    return isinstance(ring, FiniteRingModel) and height * length * ring.rank > _LONG


def block_ranges(ring: RingModel, height: int, length: int) -> Iterator[slice]:
    step = max(1, _BLOCK // (length * ring.rank))
    return (slice(start, min(start + step, height)) for start in range(0, height, step))


class LongRows(NamedTuple):
    """``blocks`` goes through the rows, in the ``block_ranges``."""

    height: int
    length: int
    blocks: Callable[[], Iterator[MatrixArray]]

    @classmethod
    def narrowed(
        cls, ring: FiniteRingModel, height: int, length: int, rows: Callable[[slice], MatrixArray]
    ) -> LongRows:
        """Reads the rows once, and holds them in the least type of integers."""
        narrow = np.min_scalar_type(ring.characteristic - 1)
        held = [rows(block).astype(narrow) for block in block_ranges(ring, height, length)]
        return cls(height, length, lambda: (block.astype(ring.dtype) for block in held))

    def whole(self, ring: RingModel) -> MatrixArray:
        rows = ring.zeros(self.height, self.length)
        for places, block in zip(block_ranges(ring, self.height, self.length), self.blocks(), strict=True):
            rows[places] = block
        return rows
