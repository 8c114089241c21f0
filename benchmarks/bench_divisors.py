"""Listing divisors beside a loop over Sage's ``right_quo_rem``, as the tables of docs/performance.md."""

import random

from memory import forget_peak, peak_megabytes
from timing import timed

from sage_skewcodes import GaloisRing, SkewRing, lcd_codes, right_divisors, self_dual_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

from sage_skewcodes.divisors.family import _shared_plan


def timed_afresh(call):
    """The CPU time and the result, with no work left over from an earlier family."""
    _shared_plan.cache_clear()
    return timed(call)


def loop_seconds(A, n, degree, sample):
    """The time that Sage's own ring would take for every monic polynomial, from a random sample of them."""
    S = OrePolynomialRing(A, A.frobenius_endomorphism(), "X")
    f, elements, choose = S.gen() ** n - 1, list(A), random.Random(0).choices
    candidates = [[*choose(elements, k=degree), A.one()] for _ in range(sample)]
    seconds, _ = timed_afresh(lambda: [g for g in map(S, candidates) if not f.right_quo_rem(g)[1]])
    return seconds / sample * len(elements) ** degree


def cyclic(A, n):
    return SkewRing(A, A.frobenius_endomorphism()).gen() ** n - 1


def stream(f, degree):
    return sum(1 for _ in right_divisors(f, degree))


def counted_and_sampled(family):
    family.random_element()
    return family.cardinality()


def main():
    F, A = GF(4, "w"), GaloisRing(4, 2)
    forget_peak()
    before = peak_megabytes()
    long_seconds, long_count = timed_afresh(lambda: stream(cyclic(F, 36), 18))
    memory = peak_megabytes() - before

    print("| Ring | f | Degree | Divisors | Time | Each | Sage's loop | Ratio | Target |")
    print("|---|---|---|---|---|---|---|---|---|")
    costs = []
    for name, ring, n, degree, sample in [("GF(4)", F, 20, 10, 10_000), ("GR(4,2)", A, 12, 6, 1500)]:
        seconds, count = min(timed_afresh(lambda f=cyclic(ring, n), d=degree: stream(f, d)) for _ in range(3))  # noqa: B008
        peer = loop_seconds(ring, n, degree, sample)
        costs.append(seconds / count)
        print(
            f"| {name} | X^{n} − 1 | {degree} | {count:,} | {seconds:.3f} s | {1e6 * seconds / count:.1f} µs "
            f"| {peer:,.0f} s | {peer / seconds:,.0f}× | 500× |"
        )
    each = long_seconds / long_count
    print(
        f"\nThe {long_count:,} divisors of degree 18 of X^36 − 1 over GF(4) stream in {long_seconds:.2f} s. That is "
        f"{1e6 * each:.1f} µs each,\n{each / costs[0]:.2f} times the cost in the first row (target: at most 3), and "
        f"the peak memory grows by {memory:.0f} MB (target: under 200).\n"
    )

    R = cyclic(F, 1).parent()
    print("| Counted, and one member drawn | Members | Time |")
    print("|---|---|---|")
    for name, build in [
        ("Divisors of degree 100 of X^200 − 1 over GF(4)", lambda: right_divisors(cyclic(F, 200), 100)),
        ("Divisors of degree 15 of X^30 − 1 over GR(4,2)", lambda: right_divisors(cyclic(A, 30), 15)),
        ("Self-dual codes of length 78 over GF(4)", lambda: self_dual_codes(R, 78)),
        ("Self-dual codes of length 36 over GR(4,2), a = −1", lambda: self_dual_codes(cyclic(A, 1).parent(), 36, -1)),
        ("LCD codes of length 60 over GF(4)", lambda: lcd_codes(R, 60)),
    ]:
        seconds, count = timed_afresh(lambda build=build: counted_and_sampled(build()))
        print(f"| {name} | {f'{int(count):,}' if count < 10**15 else f'{float(count):.2e}'} | {seconds:.2f} s |")


if __name__ == "__main__":
    main()
