"""Codes whose automorphism groups are known."""

from sage.coding.golay_code import GolayCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

from sage_skewcodes import RingLinearCode, SkewCyclicCode


def reed_solomon(points, dimension):
    return RingLinearCode([[x**i for x in points] for i in range(dimension)])


def quadratic_residue(F, p):
    """Extended. The field's size must generate the squares modulo p."""
    factors = (F["x"].gen() ** p - 1).factor()
    return SkewCyclicCode(p, next(f for f, _ in factors if f.degree() > 1)).extended_code()


def binary_quadratic_residue(p, even=False):
    """As a cyclic code, for a prime p = 8m − 1."""
    x = GF(2)["x"].gen()
    g = sum(x**square for square in {i * i % p for i in range(1, p)}).gcd(x**p - 1)
    return SkewCyclicCode(p, g * (x + 1) if even else g)


def multiplier(p):
    """The permutation by a generator of the squares modulo p."""
    square = next(r for r in range(2, p) if len({pow(r, i, p) for i in range(p)}) == (p - 1) // 2)
    return [i * square % p for i in range(p)]


def even_with_glue(n):
    """The self-dual code that is spanned by the sums of two of n/2 disjoint pairs, and one point from each pair."""
    return RingLinearCode(
        [[int(2 * i <= j < 2 * i + 4) for j in range(n)] for i in range(n // 2 - 1)] + [[0, 1] * (n // 2)], GF(2)
    )


def _lifted(n, coefficients):
    return SkewCyclicCode(n, Zmod(4)["x"](coefficients)).extended_code()


NAMED = {
    "extended binary Golay [24,12,8]": lambda: RingLinearCode(GolayCode(GF(2))),
    "extended ternary Golay [12,6,6]": lambda: RingLinearCode(GolayCode(GF(3))),
    "hexacode [6,3,4] over GF(4)": lambda: quadratic_residue(GF(4, "w"), 5),
    "extended quadratic residue [30,15,12] over GF(4)": lambda: quadratic_residue(GF(4, "w"), 29),
    "octacode over Z4": lambda: _lifted(7, [3, 1, 2, 1]),
    "Golay code lifted to Z4, length 24": lambda: _lifted(23, [3, 1, 0, 0, 2, 3, 3, 3, 0, 3, 2, 1]),
}
