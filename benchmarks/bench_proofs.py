"""Stores, threads, clusters, symmetries, certificates and long codes, as the tables of docs/performance.md."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from statistics import median
from unittest.mock import patch

import guava_peer
import numpy as np
from bench_distance import PEER_TIMEOUT, load_cases, random_rows, ratio, sage_matrix, shown, table
from memory import forget_peak, peak_megabytes
from quadratic_residue import multiplier, quadratic_residue_code
from sage.rings.finite_rings.finite_field_constructor import GF

import sage_skewcodes as skew
from sage_skewcodes.distance import ProofStore, cluster

CHECKED = ["xqr2_80_40", "xqr2_104_52", "rnd2_100_50", "rnd2_128_64", "xqr3_48_24", "rnd3_72_36", "rnd4_40_20"]
REPEATS = 5
SPAWN = multiprocessing.get_context("spawn")


def random_code(n=160, seed=1):
    return skew.RingLinearCode(sage_matrix(2, random_rows(2, n, n // 2, seed)))


def timed(call, clock=time.process_time):
    """The result, the wall time, and the time by ``clock``."""
    wall, other = time.perf_counter(), clock()
    return call(), time.perf_counter() - wall, clock() - other


def solve(**options):
    code = random_code()
    return timed(lambda: code.minimum_distance(**options))[1:]


def alone(_):
    return solve(threads=1)[0]


def threads_and_store(folder):
    """On two threads, wall = serial + parallel / 2 and CPU = serial + parallel, which gives the serial share."""
    runs = [(alone(0), *solve(threads=2)) for _ in range(REPEATS)]
    one, two, _ = map(median, zip(*runs, strict=True))
    serial = median((2 * wall - processor) / processor for _, wall, processor in runs)
    with ProcessPoolExecutor(2, SPAWN) as pool:
        side_by_side = max(pool.map(alone, range(2)))
    savings, save = [], ProofStore.save
    with patch.object(ProofStore, "save", lambda store: savings.append(timed(lambda: save(store))[1])):
        stored, _ = solve(threads=2, store=folder / "proof")
    return [
        ["One thread and two", f"{shown(one)}, {shown(two)}: {one / two:.2f}×", "1.9×"],
        ["The most that two cores give: two runs side by side", f"{2 * one / side_by_side:.2f}×", ""],
        ["Serial share, from the CPU time of two threads", f"{serial:.1%}", "4%"],
        ["Time in `store=`", f"{len(savings)} savings, {sum(savings) / stored:.2%}", "2%"],
    ]


@contextmanager
def recorded_shares():
    """The seconds that each share took on its worker."""
    seconds, take = [], cluster.Cluster._take_next

    def recording(self, search):
        seconds.append(self._sent[0].future.result()[2])
        return take(self, search)

    with patch.object(cluster.Cluster, "_take_next", recording):
        yield seconds


def on_dask(workers):
    """The wall time, the shares, and the CPU time for one in the caller's process, which has the scheduler too."""
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=workers, threads_per_worker=1, **options) as local, Client(local) as client:
        random_code(150).minimum_distance(executor=client)  # the workers import the package
        with recorded_shares() as shares:
            wall, _ = solve(executor=client, threads=1)
        code = random_code()
        code.distance_bounds(1)
        # Shares that are next to nothing leave the caller's cost alone.
        with recorded_shares() as tiny, patch.multiple(cluster, _SHORTEST_SHARE=1e-3, _LONGEST_SHARE=1e-3):
            processor = timed(lambda: code.distance_bounds(3, executor=client, threads=1))[2]
    return wall, shares, processor / len(tiny)


def cluster_rows():
    (one, _, _), (two, shares, each) = on_dask(1), on_dask(2)
    return [
        ["One Dask worker and two", f"{shown(one)}, {shown(two)}: {one / two:.2f}×", "1.8×"],
        ["Time that those two work", f"{sum(shares) / two / 2:.0%}, in {len(shares)} shares", ""],
        ["CPU time of the caller and the scheduler for one share", shown(each), ""],
        ["Cores that shares of 5 s would then feed", f"{cluster._LONGEST_SHARE / each:,.0f}", ""],
    ]


def symmetries():
    runs = [
        ("Even subcode [167,83]", quadratic_residue_code(167, even=True), None, ""),
        ("Extended code [168,84]", quadratic_residue_code(167).extended_code(), None, "2×"),
        ("[167,84]", quadratic_residue_code(167), None, "4×"),
        ("[167,84], given a multiplier", quadratic_residue_code(167), [multiplier(167)], ""),
    ]
    rows, first = [], None
    quadratic_residue_code(167).distance_bounds(0.1)  # Sage builds the field of the roots once
    for title, code, symmetry, target in runs:
        d, _, seconds = timed(lambda code=code, symmetry=symmetry: code.minimum_distance(symmetry=symmetry))
        search = code._distance("hamming")
        found = np.array([search.words_covered, search._seconds_spent, seconds])
        first = found if first is None else first
        texts = f"{found[0]:.1e}".replace("e+", "e"), shown(found[1]), shown(found[2])
        rows.append(
            [title, d, *(f"{text} ({share:.2f}×)" for text, share in zip(texts, found / first, strict=True)), target]
        )
    table(["Quadratic residue code", "d", "Words", "Estimate", "CPU time", "Target"], rows)


def certificates(folder):
    rows, path, cases = [], folder / "certificate", load_cases()
    for name in CHECKED:
        q, entries = cases[name]
        cost = skew.RingLinearCode(sage_matrix(q, entries)).distance_certificate(path)
        seconds = timed(lambda: skew.check_certificate(path, threads=1))[2]
        peer = ["not run", ""]
        if guava_peer.program():
            theirs, their_seconds = guava_peer.minimum_weight(entries, q, PEER_TIMEOUT)
            peer = [
                "over " * (theirs is None) + text for text in (shown(their_seconds), ratio(their_seconds / seconds))
            ]
        rows.append([f"`{name}`", f"{path.stat().st_size / 1e3:.0f} kB", shown(cost.seconds), shown(seconds), *peer])
    table(["Code", "Certificate", "Estimate", "`check_certificate`", "GUAVA", "Faster by (target 1×)"], rows)


def long_code(length, degree, limit):
    F = GF(4, "w")
    R = skew.SkewRing(F, F.frobenius_endomorphism())
    middle = [list(F)[i] for i in np.random.default_rng(0).integers(4, size=degree - 1)]
    forget_peak()
    before, start, answer = peak_megabytes(), time.perf_counter(), "refused"
    code = (
        skew.SkewCyclicCode(length, R.gen() ** 2 - 1)
        if degree == 2
        else skew.SkewModuleCode(length, R([1, *middle, 1]))
    )
    with suppress(skew.TooMuchWork):
        answer = code.distance_bounds(limit)
    return answer, shown(time.perf_counter() - start), f"{peak_megabytes() - before:.0f} MB"


def long_codes():
    runs = {
        "X² − 1, length 4,000, to the end": (4000, 2, None),
        "X² − 1, length 10,000, to the end": (10_000, 2, None),
        "Random g, [10000,5000], for 0.1 s": (10_000, 5000, 0.1),
        "The same, to the end": (10_000, 5000, None),
    }
    with ProcessPoolExecutor(1, SPAWN, max_tasks_per_child=1) as pool:
        results = [pool.submit(long_code, *arguments) for arguments in runs.values()]
        rows = [[title, *result.result()] for title, result in zip(runs, results, strict=True)]
    table(["Skew code over GF(4)", "Bounds", "Time", "Memory added (target 500 MB)"], rows)


def main():
    with tempfile.TemporaryDirectory() as folder:
        table(["Binary [160,80]", "Measured", "Target"], threads_and_store(Path(folder)) + cluster_rows())
        symmetries()
        certificates(Path(folder))
    long_codes()


if __name__ == "__main__":
    main()
