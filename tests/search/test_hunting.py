"""The spread, searches without ties, bars that are functions, interrupts, neighbours and Construction X."""

import signal
from collections import Counter
from hashlib import sha256
from itertools import product

import numpy as np
import pytest
from oracle import oracle
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import HISTOGRAM_20_10, hard_code, python_process, quaternary, query, stored_positions, wait_until
from zoo import skew_ring

from sage_skewcodes import (
    RingLinearCode,
    SkewQuasiTwistedCode,
    construction_x_codes,
    improve_codes,
    last_search,
    open_search,
    principal_codes,
    quasi_twisted_codes,
    search_codes,
    skew_codes,
)
from sage_skewcodes.families.quasi_twisted.neighbours import Neighbours
from sage_skewcodes.search.run import family_inputs
from sage_skewcodes.search.store import results, spool
from sage_skewcodes.search.store.order import spread


@pytest.mark.parametrize("size", [3, 4, 5, 63, 4095, 4096, 4100, 6143, 106_515])
def test_the_spread_is_a_permutation(size):
    assert sorted(spread(np.arange(size), size).tolist()) == list(range(size))


def test_the_spread_never_changes():
    """Stores hold positions."""
    found = [
        spread(np.arange(n)[:: n // 50], size).tolist()
        for size in (999, 10**5, 4**25, 4**40)
        for n in [min(size, 10**5)]
    ]
    assert sha256(str(found).encode()).hexdigest()[:16] == "d9c0f5bb4ef55457"


@pytest.mark.parametrize("size", [1000, 10**6, 4**25, 4**40])
def test_the_first_positions_take_each_digit_evenly(size):
    indices = spread(np.arange(400), size).astype(object)
    for digits in (4 * indices // size, indices % 4, indices // 16 % 4):
        assert min(Counter(digits.tolist())[digit] for digit in range(4)) > 70


def test_an_unfinished_search_finds_what_the_first_million_codes_lack():
    table = search_codes(quaternary(48, 19), at_least=17, stop_after=1, workers=1)
    assert table.best().minimum_distance() == 17 and table.counts()["examined"] < 200_000


@pytest.mark.parametrize("sorted_bytes", [2**21, 900])
@pytest.mark.parametrize("share", [True, False])
def test_a_finished_table_is_in_the_order_of_the_indices(monkeypatch, share, sorted_bytes):
    monkeypatch.setattr(spool, "_SORTED_BYTES", sorted_bytes)
    family = quaternary(18)
    table = search_codes(family, share=share)
    monkeypatch.setattr(family_inputs.Indexed, "choose_order", lambda *_: None)
    rows = list(search_codes(family, share=share))
    assert list(table) == rows and [table[i] for i in range(0, len(rows), 97)] == rows[::97]


def contest(row):
    return row.length(), row.cardinality(), row.type()


@pytest.mark.parametrize(
    ("name", "n", "metric"),
    [("GF4", 14, "hamming"), ("Z4", 8, "lee"), ("Z8", 4, "euclidean"), ("F4[v]-chain", 4, "hamming")],
)
def test_one_best_code_for_each_type_whatever_the_tasks(monkeypatch, tmp_path, name, n, metric):
    family, best = skew_codes(skew_ring(name).gen() ** n - 1), {}
    for row in (everything := search_codes(family, metric=metric)):
        best.setdefault((row.length(), row.cardinality(), row.code().type()), row.minimum_distance())
    table = search_codes(family, metric=metric, ties=False, workers=1)
    assert {contest(row): row.minimum_distance() for row in table} == best and len(table) == len(best)
    assert set(table) <= set(everything) and table.counts()["examined"] == len(family)
    assert [*map(contest, everything.best_rows(by_type=True))] == [*map(contest, table.best_rows())]
    monkeypatch.setattr(family_inputs.Indexed, "largest_task", 37)
    options = {"metric": metric, "ties": False, "store": tmp_path / "store"}
    search_codes(family, stop_after=3, workers=1, **options)
    assert list(search_codes(family, workers=3, **options)) == list(table) == list(open_search(options["store"]))


def test_without_ties_a_list_keeps_its_first_best_code():
    codes = quaternary(20, 10).list()
    first = next(code for code in codes if code.minimum_distance() == 8)
    for workers in (1, 2):
        assert [row.code() for row in search_codes(codes, ties=False, workers=workers)] == [first]


def test_without_ties_a_code_that_may_be_better_is_kept():
    table = search_codes([hard_code(0), hard_code(1)], ties=False, code_time_limit=0.01, workers=1)
    assert table.counts()["bounded"] == 2


def test_at_least_as_a_function(tmp_path):
    def bar(length, size):
        return None if size == 1 else length - size.log(4) - 1

    family, store = quaternary(12), tmp_path / "store"
    expected = [r for r in search_codes(family) if r.minimum_distance() >= (bar(r.length(), r.cardinality()) or 0)]
    assert list(search_codes(family, at_least=bar, store=store)) == expected
    assert Counter(search_codes(family.list(), at_least=bar)) == Counter(expected)
    assert list(search_codes(family, at_least=lambda *both: bar(*both), store=store)) == expected
    with pytest.raises(ValueError, match=r"at_least was .* for the length 12 and the cardinality .*, and is now 1"):
        search_codes(family, at_least=lambda n, size: 1, store=store)
    with pytest.raises(TypeError, match=r"at_least\(12, .*\) must be an integer, not 2.5"):
        search_codes(family, at_least=lambda n, size: 2.5)
    with pytest.raises(ValueError, match="BestKnownTable"):
        search_codes(family, at_least="beat")


def test_ctrl_c_leaves_the_table_so_far():
    program = """
import time
from sage_skewcodes.search.run import runner
def report(self, said=[]):
    if self._results.examined > 2000 and not said:
        said.append(print("under way", flush=True))
runner.Run._report = report
try:
    search_codes(quaternary(60, 30), at_least=9, workers=2)
except KeyboardInterrupt as interrupt:
    table = last_search()
    print(interrupt, table.is_complete(), table.counts()["examined"] > 2000, sep="\\n")
    print(table[0].minimum_distance() == table[0].code().minimum_distance(), len(table) == sum(1 for _ in table))
"""
    with python_process(program) as process:
        assert process.stdout.readline() == "under way\n"
        process.send_signal(signal.SIGINT)
        message, *facts = process.communicate(timeout=240)[0].splitlines()
    assert "last_search()" in message and facts == ["False", "True", "True True"]


def test_an_interrupt_in_the_midst_of_recording_leaves_whole_counts(monkeypatch):
    def interrupted(value, calls=[]):  # noqa: B006
        calls.append(value)
        if len(calls) == 10:
            raise KeyboardInterrupt
        return value

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(results, "natural", interrupted)
        search_codes(quaternary(20, 10), share=False, at_least=7, workers=1)
    table = last_search()
    assert table.counts()["examined"] == table._results.done.count() and len(table) == len(set(table)) > 0
    assert search_codes(quaternary(20, 10)) is last_search() and last_search().histogram() == HISTOGRAM_20_10


@pytest.mark.parametrize("name", ["GF2", "GF4", "GF4-inner", "Z4", "F3[u]-collapse", "F2[u]-derivative", "Z4xF2"])
@pytest.mark.parametrize("how", ["changed", "added"])
def test_the_neighbours_by_brute_force(name, how):
    R, O = skew_ring(name), oracle(name)
    X, m = R.gen(), 2 if len(O.elements) > 2 else 4
    polynomials = [R(O.entries(word)) for word in product(O.range, repeat=m)]
    for first in (X - 1, R.one()):
        blocks = [first, X * first, 0]
        code, expected = SkewQuasiTwistedCode(m, blocks), Counter()
        for j in range(3) if how == "changed" else [3]:
            others = blocks[:j] + blocks[j + 1 :]
            if SkewQuasiTwistedCode(m, others).cardinality() == code.cardinality():
                found = (SkewQuasiTwistedCode(m, [*blocks[:j], v, *blocks[j + 1 :]]) for v in polynomials)
                expected.update(C for C in found if C.cardinality() == code.cardinality())
        family = Neighbours(code, how)
        assert Counter(row.code() for row in search_codes(family, workers=1)) == expected


def test_neighbours_with_two_generators_and_unequal_blocks():
    x = skew_ring("GF2").gen()
    code = SkewQuasiTwistedCode([3, 6, 3], [[1, 0, x], [0, x**4 + x**2 + 1, x**2 + x + 1]])
    members = list(Neighbours(code, "added"))
    # The first generator may go anywhere. (x + 1)² kills the second, so that goes to 0 or to x² + x + 1.
    assert len(set(members)) == len(members) == 2**4 and all(C.punctured(range(12, 15)) == code for C in members)
    assert {C.cardinality() for C in members} == {code.cardinality()}


def walk(**options):
    start = search_codes(quasi_twisted_codes(skew_ring("GF4"), 6, 4, 5), sample=1, ties=False)
    return start, improve_codes(start, **{"rounds": 4, "sample": 60, "add_blocks": 1, "seed": 5} | options)


def test_a_walk_improves_and_depends_on_its_seed_alone():
    start, table = walk(workers=1)
    assert [(row.length(), row.dimension()) for row in table] == [(24, 5), (30, 5)] and table.is_complete()
    assert start[0].minimum_distance() < table[0].minimum_distance() < table[1].minimum_distance()
    assert all(row.minimum_distance() == row.code().minimum_distance() for row in table)
    assert list(walk(workers=2)[1]) == list(table) == list(loads(dumps(table))) != list(walk(seed=6)[1])
    assert table.counts()["examined"] == 1 + 9 * 60


def test_a_walk_is_carried_on_after_a_kill(tmp_path):
    path = tmp_path / "walk.sqlite"
    program = f"""
import time
from sage_skewcodes.search.run import runner
runner.Run._report = lambda self: time.sleep(0.05)
start = search_codes(quasi_twisted_codes(skew_ring("GF4"), 6, 4, 5), sample=1, ties=False)
improve_codes(start, rounds=4, sample=60, add_blocks=1, seed=5, store={str(path)!r})
"""
    with python_process(program) as process:
        wait_until(lambda: stored_positions(path) > 130)
        process.send_signal(signal.SIGKILL)
        process.wait()
    kept = query(path, "SELECT id, checksum FROM batches WHERE NOT cut")
    assert stored_positions(path) < 541 and not walk(store=path, time_limit=0)[1].is_complete()
    assert list(walk(store=path)[1]) == list(walk()[1]) == list(open_search(path))
    assert set(kept) <= set(query(path, "SELECT id, checksum FROM batches"))
    assert list(walk(store=path, add_blocks=2)[1]) == list(walk(add_blocks=2)[1])
    for options in ({"seed": 6}, {"rounds": 3}):
        with pytest.raises(ValueError, match="another search"):
            walk(store=path, **options)


def test_a_walk_keeps_the_metric_of_its_rows_and_names_bad_input():
    family = quasi_twisted_codes(skew_ring("Z4"), 3, 3)
    (row,) = improve_codes(search_codes(family, sample=2, metric="lee"), rounds=2, sample=20)
    assert row.minimum_distance() == row.code().minimum_distance(metric="lee") > row.code().minimum_distance()
    assert len(improve_codes(SkewQuasiTwistedCode(3, [skew_ring("GF2").gen() + 1]), rounds=1)) == 1
    for given, error in ((family, TypeError), (quaternary(6, 3)[0], TypeError), ([], ValueError), (7, TypeError)):
        with pytest.raises(error, match="codes must"):
            improve_codes(given)


@pytest.mark.parametrize(("name", "n"), [("GF2", 9), ("GF4", 4), ("Z4", 3), ("F3xF3", 2), ("M2(F2)", 1)])
def test_construction_x_takes_every_nested_pair(name, n):
    O, codes = oracle(name), skew_codes(skew_ring(name).gen() ** n - 1).list()
    tails = [*skew_codes(skew_ring(name).gen() - 1), *skew_codes(skew_ring(name).gen() ** 2 - 1)[:4]]
    words, expected = {C: O.words_of(C) for C in codes}, []
    for large, small, tail in product(codes, codes, tails):
        if words[small] < words[large] and len(words[large]) == len(words[small]) * tail.cardinality():
            try:
                expected.append(large.construction_x(small, tail))
            except ValueError as error:
                assert "isomorphi" in str(error) and not skew_ring(name).base_ring().is_field()
    family = construction_x_codes(codes, tails)
    assert Counter(family) == Counter(expected) != Counter() and loads(dumps(family)) == family
    large, small, tail = family.origin(member := family[-1])
    assert large.construction_x(small, tail) == member


def test_construction_x_finds_the_octacode_and_names_bad_input():
    family = construction_x_codes(principal_codes(Zmod(4)["x"].gen() ** 7 - 1), 1)
    assert search_codes(family, metric="lee", ties=False).best(dimension=4).minimum_distance(metric="lee") == 6
    code = RingLinearCode([[1, 1]], GF(2))
    for arguments, error in (((code, 1), TypeError), (([code], code), TypeError), (([code], 0), ValueError)):
        with pytest.raises(error, match="must be"):
            construction_x_codes(*arguments)
    with pytest.raises(ValueError, match="at least 4,515,936"):
        construction_x_codes(quaternary(48, 19), 1)
    with pytest.raises(ValueError, match="words of a member"):
        family.origin(code)
