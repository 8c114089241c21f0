"""
The formulas for a principal code Rg/Rf, on arrays of coefficients.

R is A[X; σ, δ], and f = q·g with f and g monic, of degrees n and n − k. The code is the left span of the k words
g, X·g, …, X^(k−1)·g. Results are numbered as in [BD2021]_, and ``docs/paper-map.md`` lists them.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._support.types import ElementArray, MatrixArray, PolynomialArray
from ..skew.arithmetic import SkewArithmetic
from ..spans.elimination import Systematic
from ..spans.long_rows import LongRows, block_ranges, is_long
from ..spans.span import Span


def principal_span(arithmetic: SkewArithmetic, f: PolynomialArray, g: PolynomialArray) -> Span:
    """Rg/Rf, with the rows g, X·g, … as its generators (Lemma 3.1 and Theorem 3.7)."""
    ring, n, redundancy = arithmetic.ring, len(f) - 1, len(g) - 1

    def systematic() -> Systematic:
        """The words Xⁱ − (Xⁱ mod g)."""
        remainders = power_remainders(arithmetic, g, n)[redundancy:]
        rows = np.concatenate([ring.neg(remainders), ring.identity(n - redundancy)], axis=1)
        return Systematic(list(range(redundancy, n)), rows)

    def blocks() -> Iterator[MatrixArray]:
        first = g
        for places in block_ranges(ring, n - redundancy, n):
            rows = arithmetic.orbit(f, first, places.stop - places.start)
            first = arithmetic.trim(arithmetic.shift_modulo(f, rows[-1]))
            yield rows

    if is_long(ring, n - redundancy, n):
        return Span(ring, LongRows(n - redundancy, n, blocks), systematic)
    return Span(ring, arithmetic.orbit(f, g, n - redundancy), systematic)


def power_remainders(arithmetic: SkewArithmetic, g: PolynomialArray, count: int) -> MatrixArray:
    """Row i is Xⁱ mod g."""
    return arithmetic.orbit(g, arithmetic.one, count) if len(g) > 1 else arithmetic.ring.zeros(count, 0)


def euclidean_generator(
    arithmetic: SkewArithmetic, f: PolynomialArray, generators: list[PolynomialArray]
) -> PolynomialArray | None:
    """The right gcd, if Euclid's algorithm meets only unit leading coefficients, as it does over a field."""
    divisor = f
    for p in generators:
        while len(p):
            if arithmetic.ring.inverse(p[-1]) is None:
                return None
            divisor, p = p, arithmetic.right_divide(divisor, p)[1]
    return arithmetic.monic(divisor, "g")


def least_common_multiple(arithmetic: SkewArithmetic, g: PolynomialArray, h: PolynomialArray) -> PolynomialArray | None:
    """The monic generator of Rg ∩ Rh, if Euclid's algorithm meets only unit leading coefficients."""
    if euclidean_generator(arithmetic, g, [h]) is None:
        return None
    return arithmetic.monic(arithmetic.multiply(arithmetic.right_xgcd(g, h)[3], g), "a common multiple")


def module_modulus(arithmetic: SkewArithmetic, g: PolynomialArray, n: int) -> PolynomialArray:
    """Xᵏ·g, of degree n."""
    return arithmetic.multiply(np.concatenate([arithmetic.ring.zeros(n + 1 - len(g)), arithmetic.one]), g)


def shift_constant(arithmetic: SkewArithmetic, g: PolynomialArray, n: int) -> ElementArray | None:
    """The unit a for which g divides Xⁿ − a on the right, if 0 < deg g < n and there is one."""
    if not 1 < len(g) <= n:
        return None
    remainder = arithmetic.right_divide(arithmetic.binomial(n, arithmetic.ring.zeros()), g)[1]
    return remainder[0] if len(remainder) == 1 and arithmetic.ring.inverse(remainder[0]) is not None else None


def reciprocal_check(arithmetic: SkewArithmetic, f: PolynomialArray, g: PolynomialArray) -> PolynomialArray:
    """h* for h = σ⁻ⁿ(q), where f = Xⁿ − a = q·g. It generates the dual (Theorem 4.5(ii))."""
    q = arithmetic.right_divide(f, g)[0]
    return arithmetic.reciprocal(arithmetic.sigma.power(1 - len(f))(q))


def self_duality_sums(arithmetic: SkewArithmetic, g: PolynomialArray) -> dict[int, ElementArray]:
    """For l = 1, …, k = deg g, the sum of σ^(k−l)(gᵢ)·g_(i+k−l) over 0 ≤ i ≤ l (Corollary 4.7(iii))."""
    k, sums, conjugate = len(g) - 1, {}, g
    for l in range(k, 0, -1):
        sums[l] = arithmetic.ring.matmul(conjugate[None, : l + 1], g[k - l :, None])[0, 0]
        conjugate = arithmetic.sigma(conjugate)
    return dict(reversed(sums.items()))
