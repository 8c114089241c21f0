"""Additive and mixed codes beside linear ones of the same size and length, as the tables of docs/performance.md."""

from functools import partial
from pathlib import Path
from random import Random

from bench_distance import shown, table
from timing import timed

from sage_skewcodes import AdditiveCode, MixedCode, RingLinearCode, mixed_skew_codes, read_codes, search_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

STABILIZERS = Path(__file__).resolve().parents[2] / "shared" / "cases" / "files" / "stabilizers.jsonl"
F2, F4, Z4 = GF(2), GF(4, "w"), Zmod(4)
SEEDS, ROUNDS = range(3), 3


def random_rows(blocks, count, seed):
    choices = Random(seed).choices
    return [[x for ring, length in blocks for x in choices(ring.list(), k=length)] for _ in range(count)]


def linear(ring, n, k, seed):
    return RingLinearCode(random_rows([(ring, n)], k, seed), ring)


def additive(n, k, seed):
    return AdditiveCode(random_rows([(F4, n)], 2 * k, seed), F4)


def z2z4(binary, n, k, seed):
    blocks = [(F2, binary), (Z4, n - binary)]
    return MixedCode(blocks, random_rows(blocks, k, seed))


def counting_rate(make, metric):
    """A linear code over GF(4) is walked up to its three units, and any code over Z4 up to its sign."""
    code = make(0)
    seconds, _ = timed(code.weight_distribution, metric=metric, threads=1)
    units = 2 if code.base_ring() is Z4 else 3 if isinstance(code, RingLinearCode) else 1
    return int(code.cardinality()) / units / seconds


def searching_rate(make, metric):
    """Each search runs to its end, since words are counted by whole levels."""
    words = seconds = 0
    for seed in SEEDS:
        code = make(seed)
        spent, _ = timed(code.minimum_distance, metric=metric, threads=1)
        words, seconds = words + code._distance(metric).words_covered, seconds + spent
    return words / seconds


def rates():
    rows = []
    for work, rate, over_f4, over_z4, binary_lengths in (
        ("Count", counting_rate, (48, 14), (64, 14), (8, 16, 32)),
        ("Search", searching_rate, (72, 36), (72, 28), (4, 9, 18)),
        ("Search", searching_rate, (96, 20), (96, 20), (6, 12, 24)),
    ):
        pairs = [("additive over GF(4)", additive, F4, over_f4, "hamming")]
        pairs += [(f"Z2Z4, α = {a}", partial(z2z4, a), Z4, over_z4, "lee") for a in binary_lengths]
        for name, make, ring, (n, k), metric in pairs:
            # The two take turns, so that a slow spell of the machine meets both.
            rounds = [
                [rate(partial(each, n, k), metric) for each in (make, partial(linear, ring))] for _ in range(ROUNDS)
            ]
            ours, peer = map(max, zip(*rounds, strict=True))
            rows.append(
                [f"{work}: ({n}, 4^{k}) {name}", f"{ours / 1e9:.2f}", f"{peer / 1e9:.2f}", f"{peer / ours:.2f}×"]
            )
    table(["Work", "10⁹ words/s", "Linear code", "Slower by (target 2×)"], rows)


def whole_jobs():
    family = mixed_skew_codes([F2["x"].gen() ** 7 - 1, Z4["x"].gen() ** 7 - 1])
    seconds, found = timed(search_codes, family, metric="lee", workers=1, progress=False)
    rows = [[f"The {len(found):,} cyclic codes in Z2⁷ × Z4⁷, with their Lee distances", shown(seconds)]]
    if STABILIZERS.is_file():
        reading, codes = timed(read_codes, STABILIZERS)
        seconds, distances = timed(lambda: [S.minimum_distance(threads=1) for S in codes])
        assert distances == [S.stated_parameters().distance for S in codes]
        rows.append(
            [f"{len(codes)} best known qubit codes: read, and confirmed", f"{shown(reading)}, {shown(seconds)}"]
        )
    else:
        print(f"{STABILIZERS.name} is not in ../shared/cases/files, so its row is left out.\n")
    table(["Work", "Time"], rows)


if __name__ == "__main__":
    rates()
    whole_jobs()
