"""Ring arithmetic on the indices of elements: by tables where they fit, and else through the coordinates."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.pari_guard import prime_factors
from .._support.types import Array, IndexArray, Positions
from ..rings.model.finite import FiniteRingModel

# Speed only: these constants.
_LARGEST_TABULATED, _LARGEST_WITH_LOGARITHMS = 256, 2**17
_AT_ONCE, _FEW = 2**21, 4


def places_in(ascending: IndexArray, values: IndexArray) -> tuple[Positions, Array]:
    """Where each value stands, and whether it is there at all."""
    places = np.minimum(np.searchsorted(ascending, values), len(ascending) - 1)
    return places, np.asarray(ascending[places] == values, dtype=bool)


class IndexedRing:
    """All methods broadcast. The zero element has the index 0."""

    def __init__(self, ring: FiniteRingModel) -> None:
        self.ring, self.one = ring, ring.indices(ring.one[None])
        self._has_table = ring.size <= _LARGEST_TABULATED
        self._has_logarithms = ring.chart.is_field and ring.size <= _LARGEST_WITH_LOGARITHMS

    @property
    def seconds_per_product(self) -> float:
        """An estimate."""
        if self._has_table or self._has_logarithms:
            return 2e-8
        return (1e-6 if self.one.dtype == object else 1e-7) * self.ring.rank

    @cached_property
    def _logarithms(self) -> tuple[IndexArray, IndexArray]:
        """The logarithm of each element, and the powers. That of 0 is so large that its sums all point at zeros."""
        ring, order = self.ring, self.ring.size - 1
        cofactors = [order // p for p in prime_factors(order)]
        root = next(
            x for x in ring.elements[:0:-1] if not any(ring.equal(ring.power(x, e), ring.one) for e in cofactors)
        )
        powers = ring.one[None]
        while len(powers) < order:
            powers, root = np.concatenate([powers, ring.mul(powers, root)]), ring.mul(root, root)
        indices, logarithms = ring.indices(powers[:order]), np.full(ring.size, 2 * order)
        logarithms[indices] = np.arange(order)
        return logarithms, np.concatenate([indices, indices, np.zeros(2 * order + 1, dtype=np.int64)])

    def _by_coordinates(self, operation: Callable[[Array, Array], Array], a: IndexArray, b: IndexArray) -> IndexArray:
        ring, (a, b) = self.ring, np.broadcast_arrays(a, b)
        left, right, step = a.ravel(), b.ravel(), max(1, _AT_ONCE // ring.rank**2)
        result = np.zeros(a.size, dtype=self.one.dtype)
        for start in range(0, a.size, step):
            some = slice(start, start + step)
            result[some] = ring.indices(operation(ring.at(left[some]), ring.at(right[some])))
        return result.reshape(a.shape)

    def times(self, a: IndexArray, b: IndexArray) -> IndexArray:
        if self._has_table:
            return self.ring.tables[1].take(a * self.ring.size + b)
        if self._has_logarithms:
            logarithms, powers = self._logarithms
            return powers.take(logarithms.take(a) + logarithms.take(b))
        return self._by_coordinates(self.ring.mul, a, b)

    def minus(self, a: IndexArray, b: IndexArray) -> IndexArray:
        if self.ring.characteristic == 2:
            return a ^ b
        return (a - b) % self.ring.size if self.ring.rank == 1 else self._by_coordinates(self.ring.sub, a, b)

    @cached_property
    def _inverses(self) -> IndexArray:
        if self._has_table:
            return (self.ring.tables[1] == self.one).argmax(axis=1)
        logarithms, powers = self._logarithms
        return powers[-logarithms % (self.ring.size - 1)]

    def inverse(self, units: IndexArray) -> IndexArray:
        """Without tables, those of two units come from that of their product."""
        if self._has_table or self._has_logarithms:
            return self._inverses.take(units)
        ring, flat = self.ring, units.ravel()
        if len(flat) <= _FEW:
            found = [ring.indices(ring.unit_inverse(unit, "a multiplier")) for unit in ring.at(flat)]
            return np.array([int(index) for index in found], dtype=self.one.dtype).reshape(units.shape)
        left, right = np.concatenate([flat, self.one[: len(flat) % 2]]).reshape(2, -1)
        of_products = self.inverse(self.times(left, right))
        both = np.concatenate([self.times(right, of_products), self.times(of_products, left)])
        return both[: len(flat)].reshape(units.shape)

    def mapped(self, function: Callable[[Array], IndexArray], a: IndexArray) -> IndexArray:
        """``function`` takes an array of elements. It sees none twice."""
        if self._has_table:
            return function(self.ring.elements).take(a)
        if not a.size:
            return a
        distinct, places = np.unique(a, return_inverse=True)
        return function(self.ring.at(distinct))[places.reshape(a.shape)]


@kept_on_owner
def indexed(ring: FiniteRingModel) -> IndexedRing:
    return IndexedRing(ring)
