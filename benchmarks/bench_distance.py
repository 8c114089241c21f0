"""Minimum distances and weight distributions beside GUAVA and Sage, as the tables of docs/performance.md."""

import gc
import json
import time
from pathlib import Path

import guava_peer
import numpy as np
from memory import forget_peak, peak_megabytes

import sage_skewcodes  # isort: split

from cysignals.alarm import AlarmInterrupt, alarm
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_skewcodes._kernel import distance as kernel

CASES = Path(__file__).resolve().parents[1] / "tests" / "data" / "distances.json"
TARGETS = {"xqr2_104_52": 40, "rnd2_128_64": 40, "rnd3_72_36": 40, "rnd9_32_16": 100, "rnd4_40_20": 100}
PEER_TIMEOUT = 20
DISTRIBUTION_TARGETS = {"rnd2_64_28": 10, "rnd3_40_16": 100, "rnd4_30_12": 100}


def random_rows(q, n, k, seed=0):
    return np.hstack([np.eye(k, dtype=int), np.random.default_rng(seed).integers(q, size=(k, n - k))])


def load_cases():
    """By name, q and the rows."""
    cases = json.loads(CASES.read_text(encoding="utf-8"))["cases"]
    found = {case["id"]: (case["q"], np.array([list(map(int, row)) for row in case["rows"]])) for case in cases}
    return {**found, "rnd4_40_20": (4, random_rows(4, 40, 20))}


def sage_matrix(q, rows):
    F = GF(q, "w")
    p = F.characteristic()
    elements = [x % p + x // p * F.gen() for x in range(q)]
    return matrix(F, [[elements[x] for x in row] for row in rows.tolist()])


def best_of(repeats, make, call, clock=time.thread_time):
    """The least time of ``call`` on a new code each time, with its result and the last code."""
    times = []
    for _ in range(repeats):
        code = make()
        start = clock()
        result = call(code)
        times.append(clock() - start)
    return min(times), result, code


def ours(generator, call, repeats=5, **options):
    return best_of(repeats, lambda: sage_skewcodes.RingLinearCode(generator), call, **options)


def shown(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def ratio(value):
    return f"{value:,.0f}×" if value >= 10 else f"{value:.1f}×"


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def distances(cases):
    rows = []
    for name, (q, entries) in cases.items():
        seconds, d, _ = ours(sage_matrix(q, entries), lambda code: code.minimum_distance(threads=1))
        peer = ["not run", ""]
        if guava_peer.program():
            theirs, their_seconds = guava_peer.minimum_weight(entries, q, PEER_TIMEOUT)
            for _ in range(4 if their_seconds < 0.1 else 0):
                their_seconds = min(their_seconds, guava_peer.minimum_weight(entries, q)[1])
            more, remark = "over " * (theirs is None), "" if theirs in (d, None) else f" (says {theirs})"
            peer = [more + shown(their_seconds) + remark, more + ratio(their_seconds / seconds)]
        rows.append([f"`{name}`", d, shown(seconds), *peer, f"{TARGETS.get(name, 1)}×"])
    table(["Code", "d", "`minimum_distance`", "GUAVA", "Faster by", "Target"], rows)
    if not guava_peer.program():
        print(guava_peer.MISSING, end="\n\n")


def distributions(cases):
    rows = []
    for name, target in DISTRIBUTION_TARGETS.items():
        generator = sage_matrix(*cases[name])
        seconds, counts, _ = ours(generator, lambda code: code.weight_distribution(threads=1))
        theirs, expected, _ = best_of(
            1, lambda G=generator: LinearCode(G), lambda code: code.weight_distribution(), time.thread_time
        )
        assert counts == list(expected)
        rows.append([f"`{name}`", shown(seconds), shown(theirs), ratio(theirs / seconds), f"{target}×"])
    table(["Code", "`weight_distribution`", "Sage", "Faster by", "Target"], rows)


def lifted_qr_48():
    x = PolynomialRing(GF(2), "x").gen()
    g = PolynomialRing(Zmod(4), "x")([int(c) for c in (x**47 - 1).factor()[1][0]])
    lift = -g.parent()((g * g(-g.parent().gen())).list()[::2])
    return sage_skewcodes.SkewCyclicCode(47, lift).extended_code().generator_matrix()


def rates(cases):
    """Words settled a second, whether met or skipped, against the bare loop on two 32-bit lanes."""
    runs = [(f"`{name}`", sage_matrix(*cases[name]), "hamming") for name in TARGETS if name in cases]
    runs.append(("QR code of length 48 over Z4, Lee", lifted_qr_48(), "lee"))
    rows, default = [], kernel.selected_path()
    for title, generator, metric in runs:
        row = []
        for path in kernel.available_paths():
            kernel.select_path(path)
            seconds, d, code = ours(generator, lambda code, m=metric: code.minimum_distance(metric=m, threads=1), 3)
            words = code._distance(metric).words_covered
            row.append(f"{words / seconds / 1e9:.1f}")
        rows.append([title, d, f"{words:.1e}".replace("e+0", "e").replace("e+", "e"), *row])
    bare = []
    for path in kernel.available_paths():
        kernel.select_path(path)
        bare.append(f"{kernel.bare_loop_rate() / 1e9:.1f}")
    kernel.select_path(default)
    header = ["Code", "d", "Words", *(f"10⁹ words/s, {path}" for path in kernel.available_paths())]
    table(header, [*rows, ["The bare loop, on 64 binary or 32 GF(4) symbols", "", "", *bare]])


def latency(generator):
    code = sage_skewcodes.RingLinearCode(generator)
    worst = 0
    for delay in (0.1, 0.3, 0.5, 0.7, 0.9):
        start = time.perf_counter()
        try:
            alarm(delay)
            code.minimum_distance()
        except AlarmInterrupt:
            worst = max(worst, time.perf_counter() - start - delay)
    return worst


def memory_growth():
    """Of the peak, over searches that cannot end. It must come before other work raises the peak."""
    shapes = [(2, 200, 100), (2, 1000, 900), (4, 120, 60)]
    codes = [sage_skewcodes.RingLinearCode(sage_matrix(q, random_rows(q, n, k))) for q, n, k in shapes]
    forget_peak()
    before = peak_megabytes()
    while codes:
        lower, upper = codes.pop().distance_bounds(time_limit=10, threads=2)
        assert lower < upper
        gc.collect()
    return peak_megabytes() - before


def long_runs(memory):
    F = GF(2**32, "a")
    reed_solomon = matrix(F, [[F.gen() ** (i * j) for j in range(20)] for i in range(10)])
    large = ours(reed_solomon, lambda code: code.minimum_distance(threads=1), 1)[0]
    delay = latency(sage_matrix(2, random_rows(2, 200, 100)))
    rows = [
        ["[20,10,11] Reed–Solomon code over GF(2³²), from its matrix", shown(large), ""],
        ["Longest delay of five alarms in a binary [200,100] search", shown(delay), "0.2 s"],
        ["Peak memory added by 10 s on binary [200,100], [1000,900], GF(4) [120,60]", f"{memory:.0f} MB", "200 MB"],
    ]
    table(["Work", "Measured", "Target"], rows)


def main():
    memory = memory_growth()
    cases = load_cases()
    distances(cases)
    distributions(cases)
    rates(cases)
    long_runs(memory)


if __name__ == "__main__":
    main()
