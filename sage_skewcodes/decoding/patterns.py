"""Error patterns: how many there are of each weight, and which symbols make them."""

from __future__ import annotations

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.keeping import kept_on_owner
from .._support.types import IndexArray
from ..metrics.pairs import pairs_of
from ..metrics.weights import Weight, named_weight
from ..metrics.words import BlockWeight, SymplecticWeight

# The triangle inequality is checked on all pairs of elements.
_MAX_CHECKED_RING = 2**12


def symbols_by_weight(weight: Weight, heaviest: int) -> dict[int, IndexArray]:
    """The indices of the nonzero elements that weigh at most ``heaviest``."""
    light = np.flatnonzero(weight.table <= heaviest)[1:]
    light = light[np.argsort(weight.table[light], kind="stable")]
    values, starts = np.unique(weight.table[light], return_index=True)
    return dict(zip(values.tolist(), np.split(light, starts)[1:], strict=True))


def sphere_sizes(weight: Weight, length: int, heaviest: int) -> list[int]:
    """The numbers of words of the weights 0, …, ``heaviest``."""
    if isinstance(weight, SymplecticWeight):
        return sphere_sizes(named_weight(pairs_of(weight.ring).large, "hamming"), length // 2, heaviest)
    if isinstance(weight, BlockWeight):
        blocks = zip(weight.parts, weight.ambient.blocks, strict=True)
        product = ZZ["x"].prod(ZZ["x"](sphere_sizes(part, block.length, heaviest)) for part, block in blocks)
        return [int(count) for count in product.padded_list(heaviest + 1)]
    if weight.name == "hamming" or not heaviest:
        counts = {1: weight.ring.size - 1}
    else:
        counts = {value: len(symbols) for value, symbols in symbols_by_weight(weight, heaviest).items()}
    enumerator = ZZ["x"]({0: 1, **counts})
    return [int(count) for count in enumerator.power_trunc(length, heaviest + 1).padded_list(heaviest + 1)]


@kept_on_owner
def is_known_metric(weight: Weight) -> bool:
    """Whether wt(−a) = wt(a) and wt(a + b) ≤ wt(a) + wt(b), where that is known or quickly checked."""
    ring = weight.ring
    if isinstance(weight, BlockWeight):
        return all(map(is_known_metric, weight.parts))
    if weight.name in ("hamming", "lee", "symplectic"):
        return True
    if ring.size > _MAX_CHECKED_RING:
        return False
    table = weight.table
    return all(
        (table[ring.indices(ring.sub(a, ring.elements))] <= own + table).all()
        for a, own in zip(ring.elements, table, strict=True)
    )
