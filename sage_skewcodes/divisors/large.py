"""The kernel's operations over a field too large for machine words, one polynomial at a time."""

from __future__ import annotations

import numpy as np

from .._kernel.divisors import COMPLEMENTARY_DUAL, DUAL_CONTAINING
from ..linalg import Array, Subgroup
from ..rings.maps import MatrixMap
from ..skew.arithmetic import SkewArithmetic
from ..skew.centre import finite_parts
from ..skew.factorisation import right_gcd


class LargeFieldKernel:
    def __init__(self, arithmetic: SkewArithmetic, theta: MatrixMap, f: Array) -> None:
        self._arithmetic, self._theta, self._f = arithmetic, theta, f
        self._ring = finite_parts(arithmetic)[0]

    def add(self, a: Array, b: Array) -> Array:
        return self._ring.indices(self._ring.add(self._ring.at(a), self._ring.at(b)))

    def ideals(self, words: Array, degree: int) -> tuple[Array, Array, Array]:
        rows, degrees = np.zeros((len(words), degree + 1), dtype=object), np.zeros(len(words), dtype=np.int64)
        for i, word in enumerate(self._ring.at(words)):
            g = right_gcd(self._arithmetic, self._f, self._arithmetic.trim(word))
            degrees[i] = len(g) - 1
            if degrees[i] == degree:
                rows[i] = self._ring.indices(g)
        return rows, degrees == degree, degrees

    def quotients(self, g: Array) -> Array:
        return self._ring.indices(np.array([self._arithmetic.right_divide(self._f, p)[0] for p in self._ring.at(g)]))

    def satisfy(self, g: Array, condition: int) -> Array:
        return np.array([self._satisfies(p, condition) for p in self._ring.at(g)])

    def _satisfies(self, g: Array, condition: int) -> bool:
        arithmetic, ring, n = self._arithmetic, self._ring, len(self._f) - 1
        if len(g) == (1 if condition == DUAL_CONTAINING else n + 1):
            return True
        if condition == DUAL_CONTAINING:
            control = arithmetic.orbit(g, arithmetic.one, n)
            return ring.is_zero(ring.matmul(control.swapaxes(0, 1), self._theta(control)))
        rows = arithmetic.orbit(self._f, g, n + 1 - len(g))
        gram = ring.matmul(rows, self._theta(rows).swapaxes(0, 1))
        if condition == COMPLEMENTARY_DUAL:
            return Subgroup(ring.moduli * len(gram), ring.expand(gram)).size == ring.size ** len(gram)
        return ring.is_zero(gram)
