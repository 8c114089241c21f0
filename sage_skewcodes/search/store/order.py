"""
The order in which a search goes through a family. Stores rely on it, so it never changes.

REFERENCES:

- ``docs/algorithms/searches.md``, "The spread"
"""

from __future__ import annotations

from hashlib import shake_256
from math import gcd, isqrt

import numpy as np

from ..._support.types import Array, Positions

_MACHINE_SIZE, _ROUNDS = 2**62, 4
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_BLOCK, _LEAST_FOR_BLOCKS = 32, 2**12


def _mixed(values: Array) -> Array:
    """A hash of 64 bits, of which the high ones are the best."""
    values = values * _MULTIPLIER
    return np.asarray((values ^ values >> np.uint64(32)) * _MULTIPLIER)


def _scattered(positions: Positions, size: int) -> Positions:
    """A permutation of ``range(size)``. That of a sample has Python's integers, and costs as much as a distance."""
    bits = max(2, (size - 1).bit_length())

    def feistel(values: Array) -> Array:
        high, low = bits // 2, bits - bits // 2
        for turn in range(1, _ROUNDS + 1):
            left, right = values >> np.uint64(low), values & np.uint64((1 << low) - 1)
            left ^= _mixed(right + np.uint64(turn)) >> np.uint64(64 - high)
            values, high, low = right << np.uint64(high) | left, low, high
        return values

    # That permutes a power of two. An image beyond the range is permuted again, until it falls inside.
    images = feistel(positions.astype(np.uint64))
    outside = np.flatnonzero(images >= size)
    while len(outside):
        images[outside] = feistel(images[outside])
        outside = outside[images[outside] >= size]
    return images.astype(np.int64)


def _by_stride(positions: Positions, size: int) -> Positions:
    stride = int.from_bytes(shake_256(f"{size:x}".encode()).digest(size.bit_length() // 8 + 9), "little") % size
    while gcd(stride, size) > 1:
        stride += 1
    return np.asarray((positions.astype(object) + 1) * stride % size)


def spread(positions: Positions, size: int) -> Positions:
    """
    The indices of the codes at these positions, in a family of this size.

    The family is cut into short blocks, and the first sweep takes one code of each, at random. The second takes the
    rest region by region, since neighbours are cheaper to make and to measure together.
    """
    if size >= _MACHINE_SIZE:
        return _by_stride(positions, size)
    if size < _LEAST_FOR_BLOCKS:
        return _scattered(positions, size)
    regions = isqrt(size) // 4
    per_region = size // (regions * _BLOCK)
    blocks = regions * per_region
    length, longer = divmod(size, blocks)  # the first blocks have one more code, which comes last of all
    is_first, is_last = positions < blocks, positions >= blocks * length
    turn, offset = np.divmod(positions - blocks, length - 1)
    block, is_second = positions - blocks * length, ~is_first & ~is_last
    block[is_first] = _scattered(positions[is_first], blocks)
    region, place = np.divmod(turn[is_second], per_region)
    block[is_second] = _scattered(region, regions) * per_region + place
    rotation = (_mixed(block.astype(np.uint64)) >> np.uint64(40)).astype(np.int64)
    offset = np.where(is_last, length, (rotation + is_second * (offset + 1)) % length)
    return np.asarray(block * length + np.minimum(block, longer) + offset)
