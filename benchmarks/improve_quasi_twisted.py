"""
Hunts for two published skew quasi-cyclic codes over GF(4), blindly and by ``improve_codes``, for the same time each.

``make bench`` does not run it. Pass the length, 72 or 140, and the seconds for each way.
"""

import sys

from sage_skewcodes import SkewRing, improve_codes, quasi_twisted_codes, search_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

# The block length, the index, the dimension and the published distance.
SHAPES = {72: (24, 3, 21, 32), 140: (20, 7, 20, 72)}


def report(way, table, length):
    best = max((row.distance_bounds()[0] for row in table.where(length=length)), default=None)
    print(f"{way}: d = {best} among {table.counts()['examined']:,} codes", flush=True)


def main(length, seconds):
    m, index, k, published = SHAPES[length]
    F, options = GF(4, "w"), {"workers": 1, "progress": False}
    family = quasi_twisted_codes(SkewRing(F, F.frobenius_endomorphism()), m, index, k)
    print(f"[{length}, {k}], published with d = {published}")
    report("Blind", search_codes(family, ties=False, time_limit=seconds, **options), length)
    start = search_codes(family, sample=200, ties=False, **options)
    report("Block by block", improve_codes(start, rounds=5000, sample=5000, time_limit=seconds, **options), length)


if __name__ == "__main__":
    main(int(sys.argv[1]), float(sys.argv[2]))
