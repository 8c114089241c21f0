"""Error patterns: how many there are of each weight, and which symbols make them."""

from __future__ import annotations

from functools import cache

import numpy as np
from sage.rings.integer_ring import ZZ

from ..linalg import Array
from ..rings.weights import Weight

_MAX_CHECKED_RING = 2**12


def count_text(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about 2^{count.bit_length() - 1}"


def symbols_by_weight(weight: Weight) -> dict[int, Array]:
    """The indices of the nonzero elements."""
    return {int(value): np.flatnonzero(weight.table == value) for value in np.unique(weight.table[1:])}


def sphere_sizes(weight: Weight, length: int, heaviest: int) -> list[int]:
    """The numbers of words of the weights 0, …, ``heaviest``."""
    if weight.name == "hamming":
        counts = {1: weight.ring.size - 1}
    else:
        counts = {value: len(symbols) for value, symbols in symbols_by_weight(weight).items()}
    enumerator = ZZ["x"]({0: 1, **{value: count for value, count in counts.items() if value <= heaviest}})
    return [int(count) for count in enumerator.power_trunc(length, heaviest + 1).padded_list(heaviest + 1)]


@cache
def is_known_metric(weight: Weight) -> bool:
    """Whether wt(−a) = wt(a) and wt(a + b) ≤ wt(a) + wt(b), where that is known or quickly checked."""
    ring = weight.ring
    if weight.name in ("hamming", "lee"):
        return True
    if ring.size > _MAX_CHECKED_RING:
        return False
    table = weight.table
    return all(
        (table[ring.indices(ring.sub(a, ring.elements))] <= own + table).all()
        for a, own in zip(ring.elements, table, strict=True)
    )
