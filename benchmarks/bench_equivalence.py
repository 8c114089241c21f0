"""Groups and canonical forms beside Sage's ``codecan``, and a classification. Run it with SageMath's python too."""

import multiprocessing
import os
import sys
from pathlib import Path

from memory import forget_peak, peak_megabytes
from timing import timed

from sage_skewcodes import RingLinearCode, SkewRing, equivalence_classes, principal_codes, search_codes

# isort: split
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.matrix.special import identity_matrix, random_matrix
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "helpers"))
from published_codes import NAMED

REPEATS, TARGET = 5, 100
PATIENCE = 5  # seconds for the peer, and at least twice what the target needs


def ours(generator, method):
    """On a new code each time."""
    return min(timed(lambda: getattr(RingLinearCode(generator), method)())[0] for _ in range(REPEATS))


def codecan(generator, limit):
    """Its time and order, from one search that gives the form too. It runs in a fork, which can always be stopped."""

    def work(connection):
        LinearCode(matrix(generator.base_ring(), [[1, 1, 0]])).automorphism_group_gens()
        connection.send("warm")
        seconds, (_, order) = timed(LinearCode(generator).automorphism_group_gens)
        connection.send((seconds, order))

    here, there = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(target=work, args=(there,))
    process.start()
    there.close()
    try:
        here.recv()
        return here.recv() if here.poll(limit) else (limit, None)
    finally:
        process.kill()
        process.join()


def random_codes():
    print("| Code | Group | Canonical form | `codecan` | Faster by |\n|---|---|---|---|---|")
    for q in (2, 3, 4, 9):
        for k in (6, 10, 15):
            set_random_seed(q * k)
            generator = identity_matrix(GF(q, "w"), k).augment(random_matrix(GF(q, "w"), k))
            group, form = ours(generator, "automorphism_group"), ours(generator, "canonical_form")
            peer, order = codecan(generator, max(PATIENCE, 2 * TARGET * max(group, form)))
            assert order in (None, RingLinearCode(generator).automorphism_group().order())
            over = "over " * (order is None)
            times = f"{group * 1e3:.1f} ms | {form * 1e3:.1f} ms | {over}{peer:.2f} s"
            print(f"| [{2 * k}, {k}] over GF({q}) | {times} | {over}{peer / max(group, form):,.0f}× |")


def named_codes():
    print("\n| Work | Measured | Target |\n|---|---|---|")
    for name, build in NAMED.items():
        if "Golay" in name:
            (group, _), (form, _) = timed(build().automorphism_group), timed(build().canonical_form)
            print(f"| The {name}: group, and form | {group:.3f} s, {form:.3f} s | 1 s |")
    F = GF(4, "w")
    table = search_codes(principal_codes(SkewRing(F, F.frobenius_endomorphism()).gen() ** 30 - 1, 16), best_only=True)
    seconds, classes = timed(lambda: equivalence_classes(table, workers=1))
    print(f"| The {len(table):,} skew cyclic [30, 16, 9] codes: {len(classes)} classes | {seconds:.1f} s | 60 s |")
    forget_peak()
    seconds, _ = timed(NAMED["extended quadratic residue [30,15,12] over GF(4)"]().automorphism_group)
    print(f"| The group of the extended QR [30, 15, 12] code | {seconds:.1f} s, {peak_megabytes():.0f} MB | 1 GB |")


if __name__ == "__main__":
    os.environ.update(SAGE_NUM_THREADS="1", SAGE_NUM_THREADS_PARALLEL="1")
    random_codes()
    named_codes()
