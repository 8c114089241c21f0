"""Finds a self-dual [78, 39, 19] code over GF(4) and proves its distance. It takes minutes: `make bench` skips it."""

import argparse
import os

from sage_skewcodes import SkewRing, search_codes, self_dual_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF


def cpu_seconds():
    return sum(os.times()[:4])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, help="default: all cores")
    parser.add_argument("--store", help="a file from which an interrupted run carries on")
    options = parser.parse_args()

    F = GF(4, "w")
    R = SkewRing(F, F.frobenius_endomorphism())
    start = cpu_seconds()
    family = self_dual_codes(R, 78)
    table = search_codes(family, at_least=19, sample=10_000, stop_after=1, workers=options.workers, store=options.store)
    seconds = cpu_seconds() - start
    print(table)
    print(table[0])
    print(f"Self-dual: {table.best().is_self_dual()}. CPU time: {seconds:.0f} s")


if __name__ == "__main__":
    main()
