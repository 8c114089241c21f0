"""
Invariants of pairs of words over a field, which tell columns apart where the supports do not, as in an MDS code.

Let two words a and b share w columns, and put rⱼ = aⱼ/bⱼ there. Then rⱼʷ/Π rᵢ is a product of cross ratios: it stays
when a column or a word is scaled.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._support.powers import power
from .._support.types import IndexArray, Positions
from ..rings.model.finite import FiniteRingModel
from .indexed import indexed
from .selection import Hashes, mixed
from .watch import require_time

# Of so few words all pairs are taken, and of more only those that share most. With still more there is no attempt.
_FEW_WORDS, _MOST_WORDS, _MOST_VALUES = 48, 2**14, 2**23
_AT_ONCE = 2**22


class CrossRatios(NamedTuple):
    """For pairs that share equally many columns: the first word of each, those columns, and the value on each."""

    owners: Positions
    columns: Positions
    values: IndexArray


def _pairs(supports: NDArray[np.bool_]) -> tuple[Positions, Positions, Positions] | None:
    """The two words of each pair, and how many columns they share."""
    count, incidence, found, total = len(supports), supports.astype(np.float32), [], 0
    for start in range(0, count, step := max(1, _AT_ONCE // count)):
        shared = incidence[start : start + step] @ incidence.T
        shared[np.arange(len(shared)), start + np.arange(len(shared))] = 0
        least = 2 if count <= _FEW_WORDS else np.maximum(2, shared.max(axis=1, keepdims=True))
        firsts, seconds = np.nonzero(shared >= least)
        found.append((start + firsts, seconds, shared[firsts, seconds].astype(np.int64)))
        if (total := total + int(found[-1][2].sum())) > _MOST_VALUES:
            return None
    firsts, seconds, widths = map(np.concatenate, zip(*found, strict=True))
    return firsts, seconds, widths


def cross_ratios(ring: FiniteRingModel, words: IndexArray) -> list[CrossRatios] | None:
    """``None`` if they are too many."""
    field, supports = indexed(ring), np.asarray(words != 0, dtype=bool)
    if len(words) < 2:
        return []
    if len(words) > _MOST_WORDS or (pairs := _pairs(supports)) is None:
        return None
    firsts, seconds, widths = pairs
    require_time("finding the cross ratios of this code", 10 * int(widths.sum()) * field.seconds_per_product)
    inverses, found = field.inverse(np.where(supports, words, field.one)), []
    for width in np.unique(widths).tolist():
        a, b = firsts[widths == width], seconds[widths == width]
        columns = np.nonzero(supports[a] & supports[b])[1].reshape(-1, width)
        ratios = field.times(words[a[:, None], columns], inverses[b[:, None], columns])
        total = ratios[:, 0]
        for j in range(1, width):
            total = field.times(total, ratios[:, j])
        values = field.times(power(ratios, width, field.one, field.times), field.inverse(total)[:, None])
        found.append(CrossRatios(a, columns, values))
    return found


def entry_hashes(shape: tuple[int, ...], ratios: list[CrossRatios]) -> Hashes:
    """For each entry of each word, a hash of its values with all other words."""
    hashes = np.zeros(shape, dtype=np.uint64)
    for owners, columns, values in ratios:
        own = mixed((values % (2**61 - 1)).astype(np.uint64))
        np.add.at(
            hashes.reshape(-1), owners[:, None] * shape[1] + columns, mixed(own + 2 * own.sum(axis=1, keepdims=True))
        )
    return hashes
