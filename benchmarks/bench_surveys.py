"""Hunting, surveys, quantum distances and exports, each beside its peer, as the table of docs/performance.md."""

import time
from unittest.mock import patch

from sage_skewcodes import (
    RingLinearCode,
    SkewRing,
    constacyclic_codes,
    principal_codes,
    quasi_twisted_codes,
    search_codes,
    skew_codes,
)
from sage_skewcodes.search.run.family_inputs import Indexed

# isort: split
from sage.matrix.special import circulant
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

REPEATS = 3


def frobenius_ring(q):
    F = GF(q, "w")
    return SkewRing(F, F.frobenius_endomorphism())


R, S = frobenius_ring(4), frobenius_ring(9)
X, Y = R.gen(), S.gen()


def search(family, **options):
    return search_codes(family, workers=1, progress=False, **options)


def in_index_order(family, **options):
    with patch.object(Indexed, "choose_order", lambda *_: None):
        return search(family, **options)


def compare(title, ours, peer_title, peer, target="", repeats=REPEATS):
    """The best of some timings of each, which take turns."""
    seconds = [[], []]
    for _ in range(repeats):
        for timings, work in zip(seconds, (ours, peer), strict=True):
            start = time.process_time()
            work()
            timings.append(time.process_time() - start)
    own, other = map(min, seconds)
    print(f"| {title} | {own:.2f} s | {peer_title}: {other:.2f} s | {own / other:.2f}× | {target} |", flush=True)


def spread():
    searches = {
        "[36, 20] over GF(4)": (principal_codes(X**36 - 1, 20), {}),
        "length 30 over GF(4), `at_least=12`": (principal_codes(X**30 - 1), {"at_least": 12}),
        "quasi-cyclic [12, 4] over GF(4)": (quasi_twisted_codes(R, 4, 3), {}),
        "length 93 over GF(2), `at_least=50`": (principal_codes(GF(2)["x"].gen() ** 93 - 1), {"at_least": 50}),
        "length 24 over Z4, Lee, `at_least=20`": (
            skew_codes(Zmod(4)["x"].gen() ** 24 - 1),
            {"metric": "lee", "at_least": 20},
        ),
    }
    for title, (family, options) in searches.items():
        works = (lambda run=run, f=family, o=options: run(f, **o) for run in (search, in_index_order))
        compare(f"The spread: {title}", next(works), "by index", next(works), "1.2×")


def gross_code():
    x, y = (circulant([0, 1] + [0] * (size - 2)).change_ring(GF(2)) for size in (12, 6))
    x, y = x.tensor_product(y**0), (x**0).tensor_product(y)
    A, B = x**3 + y + y**2, y**3 + x + x**2
    return [RingLinearCode(checks).dual_code() for checks in (A.augment(B), B.T.augment(A.T))]


def by_search():
    first, second = gross_code()
    assert first.quantum_parameters(other=second, threads=1).d == 12


def by_counts():
    """No word below 12 lies outside the stabilizer. That one of weight 12 does is left unproved."""
    first, second = gross_code()
    for pair in ((first, second.dual_code()), (second, first.dual_code())):
        counts = [code.weight_distribution(max_weight=11, threads=1) for code in pair]
        assert counts[0] == counts[1]


def main():
    print("| Work | Time | Peer | Beside it | Target |\n|---|---|---|---|---|")
    spread()
    family = principal_codes(Y**40 - 1, 20)
    for count in (2_000, 20_000):
        compare(
            f"{count:,} codes [40, 20] over GF(9), `ties=False`",
            lambda count=count: search(family, sample=count, ties=False),
            "`at_least=15`",
            lambda count=count: search(family, sample=count, at_least=15),
            "2×",
        )
    lengths = range(1, 27)
    compare(
        "A survey of the lengths up to 26 over GF(4), all constants",
        lambda: search(constacyclic_codes(R, lengths, "all")),
        "78 searches",
        lambda: [search(constacyclic_codes(R, n, a)) for n in lengths for a in R.base_ring() if a],
    )
    for title, family, options in (
        ("over GF(4)", principal_codes(X**30 - 1), {}),
        ("over Z4", skew_codes(Zmod(4)["x"].gen() ** 24 - 1), {"metric": "lee"}),
    ):
        table = search(family, **options)
        table.to_csv(rows=table.best_rows())  # GAP starts once
        title = f"`to_csv` of {len(table):,} rows {title}"
        compare(title, table.to_csv, "their search", lambda f=family, o=options: search(f, **o), "3×", 2)
    compare("The distance of [[144, 12, 12]]", by_search, "four counts up to 11", by_counts)
    table = search(principal_codes(X**48 - 1, 19), at_least=17, stop_after=1)
    print(f"\nA [48, 19, {table[0].minimum_distance()}] code is among the first {table.counts()['examined']:,}.")


if __name__ == "__main__":
    main()
