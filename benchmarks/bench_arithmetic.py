"""Skew products and right divisions at degree 200, beside Sage's own Ore ring."""

from timeit import Timer

from sage_skewcodes import SkewRing  # starts Sage, so it comes first

# isort: split
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

DEGREE = 200


def seconds(work):
    count, _ = Timer(work).autorange()
    return min(Timer(work).repeat(3, count)) / count


def compare(name, A, sigma):
    ours, sages = SkewRing(A, sigma), OrePolynomialRing(A, sigma, "X")
    a, b, long = (ours.random_element(degree, monic=True) for degree in (DEGREE, DEGREE, 2 * DEGREE))
    for work, run, arguments in [
        ("product, 200 by 200", lambda p, q: [p * q], (a, b)),
        ("right division, 400 by 200", lambda p, q: p.right_quo_rem(q), (long, b)),
    ]:
        theirs = [sages(p.list()) for p in arguments]
        assert [p.list() for p in run(*arguments)] == [p.list() for p in run(*theirs)]
        slow, fast = (seconds(lambda pair=pair, run=run: run(*pair)) for pair in (theirs, arguments))
        print(f"| {name} | {work} | {1000 * slow:,.0f} ms | {1000 * fast:.3f} ms | {slow / fast:,.0f}× |")


set_random_seed(0)
print("| Ring | Work | Sage | This package | Faster |\n|---|---|---|---|---|")
compare("GF(4)", GF(4, "w"), GF(4, "w").frobenius_endomorphism())
galois = Zmod(4)["x"].quotient("x^2 + x + 1", "w")
compare("GR(4,2)", galois, galois.hom([galois.gen() ** 2]))
