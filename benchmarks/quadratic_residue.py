"""Binary quadratic residue codes of prime length p = 8m − 1."""

import sage_skewcodes  # isort: split

from sage.arith.misc import primitive_root
from sage.rings.finite_rings.finite_field_constructor import GF


def quadratic_residue_code(p, even=False):
    x = GF(2)["x"].gen()
    idempotent = sum(x**square for square in {i * i % p for i in range(1, p)})
    g = idempotent.gcd(x**p - 1)
    return sage_skewcodes.SkewCyclicCode(p, g * (x + 1) if even else g)


def multiplier(p):
    """With the shift, it takes any two positions to any other two."""
    square = int(primitive_root(p)) ** 2
    return [i * square % p for i in range(p)]
