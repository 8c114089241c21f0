"""Searches over a large ring and of ready lists, each beside its peer, on one core."""

from timing import timed

from sage_skewcodes import (
    GrayMap,
    RingLinearCode,
    SkewRing,
    code_from_components,
    principal_codes,
    quasi_twisted_codes,
    right_divisors,
    search_codes,
)

# isort: split
from sage.misc.prandom import choice
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

SAMPLE, LISTED, REPEATS = 4000, 200, 2


def searched(family, **options):
    return timed(search_codes, family, workers=1, progress=False, **options)


def split_ring(names):
    """GF(9) with a square root of 1 for each name, as a skew ring with the Frobenius, and a Gray map on it."""
    F = GF(9, "w")
    P = PolynomialRing(F, len(names), names)
    A = P.quotient([y**2 - 1 for y in P.gens()], names=names)
    w = F.gen()
    rows = [[1, 1], [1, -1]] if len(names) == 1 else [[w ** (i * j) for j in range(4)] for i in range(4)]
    return SkewRing(A, {A(w): A(w**3)}), GrayMap.split(A, rows)


def gray_images():
    F = GF(9, "w")
    R, (S, phi) = SkewRing(F, F.frobenius_endomorphism()), split_ring(["u", "v"])
    print("Samples, in which each code is computed: none shares its distance with an equivalent one.\n")
    print("| [48, 40] codes | Over GF(9) | Over four components | Ratio | Target |\n|---|---|---|---|---|")
    principal = principal_codes(R.gen() ** 48 - 1, 40), principal_codes(S.gen() ** 12 - 1, 10)
    matrices = quasi_twisted_codes(R, 24, 2, 40), quasi_twisted_codes(S, 6, 2, 10)
    for title, (small, large), options in (
        ("Principal", principal, {}),
        ("Principal, `at_least=5`", principal, {"at_least": 5}),
        ("Quasi-cyclic, as matrices", matrices, {}),
    ):
        each = []
        for family, metric in ((small, "hamming"), (large, phi)):
            runs = (searched(family, metric=metric, sample=SAMPLE, **options)[0] for _ in range(REPEATS))
            each.append(min(runs) / SAMPLE)
        print(f"| {title} | {each[0] * 1e6:.0f} µs | {each[1] * 1e6:.0f} µs | {each[1] / each[0]:.1f}× | 3× |")


def from_components(S, count):
    """Makes a random code of length 12 with a constant ±1 and a rank 8 to 10 in each component."""
    F = GF(9, "w")
    X = SkewRing(F, F.frobenius_endomorphism()).gen()
    pairs = [(f, g) for f in (X**12 - 1, X**12 + 1) for d in (2, 3, 4) for g in right_divisors(f, d)[:100]]
    return lambda: code_from_components(S, [choice(pairs) for _ in range(count)])


def settings():
    """A title, a function that makes a random code, a metric and the distance that is asked for."""
    F = GF(4, "w")
    R, Z = SkewRing(F, F.frobenius_endomorphism()), SkewRing(Zmod(4))
    (S, phi), (T, psi) = split_ring(["u"]), split_ring(["u", "v"])
    for title, family, metric, d in (
        ("[30, 16] over GF(4)", principal_codes(R.gen() ** 30 - 1, 16), "hamming", 8),
        ("Quasi-cyclic [30, 10] over GF(4)", quasi_twisted_codes(R, 10, 3), "hamming", 11),
        ("Blocks of lengths 7 and 14 over GF(4)", quasi_twisted_codes(R, [7, 14]), "hamming", 8),
        ("Quasi-cyclic [14, 7] over Z4, Lee", quasi_twisted_codes(Z, 7, 2), "lee", 6),
        ("Gray images [24, 16] over GF(9)", principal_codes(S.gen() ** 12 - 1, 8), phi, 6),
        ("Gray images [48, 40] over GF(9)", principal_codes(T.gen() ** 12 - 1, 10), psi, 4),
        ("The same codes, Hamming", principal_codes(T.gen() ** 12 - 1, 10), "hamming", 3),
        ("Quasi-cyclic Gray images [24, 12]", quasi_twisted_codes(S, 6, 2), phi, 8),
    ):
        yield title, family.random_element, metric, d
    yield "Gray images from two components", from_components(S, 2), phi, 5
    yield "Gray images from four components", from_components(T, 4), psi, 6


def fresh(make, is_plain):
    set_random_seed(0)
    codes = [make() for _ in range(LISTED)]
    return [RingLinearCode(C.generator_matrix()) for C in codes] if is_plain else codes


def ready_lists():
    """The time of a search over that of a loop."""
    print("\n| A list of codes | As they are built | As plain generator matrices |\n|---|---|---|")
    for title, make, metric, d in settings():
        ratios = []
        for is_plain in (False, True):
            searches, loops = [], []
            for _ in range(REPEATS):
                spent, table = searched(fresh(make, is_plain), metric=metric, at_least=d)
                searches.append(spent)
                codes = fresh(make, is_plain)
                spent, kept = timed(sum, (C.has_distance_at_least(d, metric=metric, threads=1) for C in codes))
                loops.append(spent)
                assert kept == len(table)
            ratios.append(min(searches) / min(loops))
        print(f"| {title} | {ratios[0]:.2f} | {ratios[1]:.2f} |")


if __name__ == "__main__":
    gray_images()
    ready_lists()
