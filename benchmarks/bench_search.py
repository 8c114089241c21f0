"""Whole families of skew cyclic codes over GF(4) beside GUAVA, as the table of docs/performance.md."""

import tempfile
import time
from pathlib import Path

import guava_peer
from memory import peak_megabytes

from sage_skewcodes import SkewRing, principal_codes, quasi_twisted_codes, search_codes

# isort: split
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

PEER_SAMPLE = 100
# Plain C++ took this long for the [36, 20] codes, on a machine where GUAVA took that long for a [30, 16] code.
REFERENCE_SECONDS, REFERENCE_PEER_SECONDS = 27, 0.040

F = GF(4, "w")
R = SkewRing(F, F.frobenius_endomorphism())


def family(n, k):
    return principal_codes(R.gen() ** n - 1, k)


def timed(make, clock=time.process_time, workers=1, **options):
    start = clock()
    table = search_codes(make(), workers=workers, progress=False, **options)
    return clock() - start, int(table.counts()["examined"])


def peer_seconds():
    """For one [30, 16] code, on average."""
    set_random_seed(0)
    codes, total = family(30, 16), 0
    for _ in range(PEER_SAMPLE):
        rows = [[x.to_integer() for x in row] for row in codes.random_element().generator_matrix()]
        total += guava_peer.minimum_weight(rows, 4)[1]
    return total / PEER_SAMPLE


def line(title, seconds, count, *more):
    cells = [title, f"{count:,}", f"{seconds:.2f} s", f"{seconds / count * 1e6:.1f} µs", *more, "", ""]
    print(f"| {' | '.join(cells[:6])} |")


def main():
    peer = peer_seconds() if guava_peer.program() else None
    print(guava_peer.MISSING if peer is None else f"GUAVA takes {peer * 1e3:.0f} ms for a [30, 16] code.")
    print("\n| Search | Codes | Time | Each | Beside GUAVA | Target |\n|---|---|---|---|---|---|")
    for title, options in (("[30, 16]", {}), ("[30, 16], `share=False`", {"share": False})):
        seconds, count = timed(lambda: family(30, 16), **options)
        line(title, seconds, count, f"{peer * count / seconds:,.0f}×" if peer else "", "300×")
    before = peak_megabytes()
    target = f"{REFERENCE_SECONDS * peer / REFERENCE_PEER_SECONDS:.0f} s" if peer else ""
    line("[36, 20]", *timed(lambda: family(36, 20)), "", target)
    middle = peak_megabytes()
    start = time.perf_counter()
    line("[36, 18]", *timed(lambda: family(36, 18)))
    one = time.perf_counter() - start
    after = peak_megabytes()
    with tempfile.TemporaryDirectory() as folder:
        line("[36, 20], with a store", *timed(lambda: family(36, 20), store=Path(folder, "store")))
    line("[36, 20], `best_only=True`", *timed(lambda: family(36, 20), best_only=True))
    quasi = timed(lambda: quasi_twisted_codes(R, 10, 3), sample=50_000, best_only=True)
    line("Quasi-cyclic [30, 10], a sample, `best_only=True`", *quasi)
    print(f"\nPeak memory is {before:.0f} MB after the [30, 16] codes, {middle:.0f} MB after the [36, 20] codes")
    print(f"and {after:.0f} MB after the [36, 18] codes.")
    two = timed(lambda: family(36, 18), time.perf_counter, workers=2)[0]
    print(f"\nThe [36, 18] codes take {one:.2f} s of wall time on one worker and {two:.2f} s on two: ", end="")
    print(f"{one / two:.2f}× (target: 1.7×).")


if __name__ == "__main__":
    main()
