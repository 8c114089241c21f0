"""The words of minimal support of a code over a field, by linear algebra alone, however large the field is."""

from __future__ import annotations

from math import comb

import numpy as np

from .._support.types import IndexArray
from ..distance.cost import magnitude, seconds_for
from ..linalg import require_room
from ..spans.span import Span
from .indexed import indexed
from .selection import one_per_support
from .watch import ADVICE, Watch, require_time

_PRODUCTS_PER_SYMBOL = 12  # an estimate, with the time to sort the words


def circuits(span: Span, basis: IndexArray, watch: Watch) -> IndexArray:
    """
    One word on each minimal support. Such a word is the only one, up to a scalar, that vanishes on some k − 1 columns.

    A subcode is held for each ascending choice of independent columns, and shortened on one more in each round.
    """
    field, (dimension, length) = indexed(span.finite_ring), basis.shape
    symbols = comb(length, dimension - 1) * length
    what = f"trying all {magnitude(symbols // length)} sets of {dimension - 1} columns of this code or its dual"
    require_time(what, seconds_for(symbols, _PRODUCTS_PER_SYMBOL * field.seconds_per_product))
    require_room(4 * symbols * span.ring.rank, what, ADVICE)
    subcodes, last, places = basis[None], np.array([-1]), np.arange(length)
    with watch.excused():
        for height in range(dimension, 1, -1):
            watch.show("light words")
            is_next = (subcodes != 0).any(axis=1) & (places > last[:, None]) & (places <= length - height + 1)
            owners, last = np.nonzero(is_next)
            column = subcodes[owners, :, last]
            pivots = (column != 0).argmax(axis=1)[:, None]
            others = np.arange(height - 1) + (np.arange(height - 1) >= pivots)
            factors = field.times(
                np.take_along_axis(column, others, axis=1), field.inverse(np.take_along_axis(column, pivots, axis=1))
            )
            taken = field.times(factors[..., None], subcodes[owners[:, None], pivots])
            subcodes = field.minus(subcodes[owners[:, None], others], taken)
    return subcodes[one_per_support(subcodes[:, 0]), 0]
