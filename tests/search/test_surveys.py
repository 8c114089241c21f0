"""Surveys against the separate searches, with their stores, and tables that are made from others."""

import signal
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from oracle import oracle
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import python_process, quaternary, query, stored_positions, wait_until
from zoo import NAMES, skew_ring

from sage_skewcodes import (
    CodeFamily,
    GrayMap,
    SkewRing,
    constacyclic_codes,
    module_codes,
    open_search,
    quasi_twisted_codes,
    search_codes,
)
from sage_skewcodes.families.access import summands_of
from sage_skewcodes.search.report import listing
from sage_skewcodes.search.run import family_inputs


@pytest.fixture
def path(tmp_path):
    return tmp_path / "survey.sqlite"


def survey(lengths, a="all", name="GF4"):
    return constacyclic_codes(skew_ring(name), lengths, a)


def assert_like_separate_searches(family, **options):
    """It returns the number of parts, which is below that of the families where constants are joined."""
    table = search_codes(family, workers=1, **options)
    tables = [search_codes(part, workers=1, share=False, **options) for part in summands_of(family)]
    assert Counter(table) == Counter(row for each in tables for row in each)
    assert table.counts() == {key: sum(each.counts()[key] for each in tables) for key in table.counts()}
    assert table.is_complete() and table == sum(tables)
    return len(table._results.parts)


@pytest.mark.parametrize("name", NAMES)
def test_all_constants_over_every_ring(name):
    family = survey([1, 2] if len(oracle(name).elements) > 9 else [2, 3], name=name)
    assert assert_like_separate_searches(family) <= len(summands_of(family))


@pytest.mark.parametrize(
    ("name", "lengths", "narrow", "metric", "parts"),
    [
        # Frobenius joins w and w² at each length, and X ↦ wX joins them with 1 at the odd ones.
        ("GF4", range(5, 11), lambda family: family, "hamming", 9),
        ("GF4", [5, 6, 8], lambda family: family.self_orthogonal(), "hamming", 6),
        ("GF4", [5, 6, 7], lambda family: family.lcd("hermitian").of_dimension(4), "hamming", 4),
        ("GF4", [5, 6], lambda family: family.reversible(), "hamming", 6),
        ("GF9-i", [3, 4, 6], lambda family: family.with_hull_size(9), "hamming", 13),
        ("Z4", [3, 4, 5], lambda family: family, "lee", 4),
        ("Z9", [2, 3], lambda family: family, "lee", 9),
        ("Z9", [2, 3], lambda family: family, "homogeneous", 5),
        # The form allows the α in 1 + 2A, which leaves the three residues, and Frobenius joins two of those.
        ("GR42", [3], lambda family: family.dual_containing(), "homogeneous", 2),
    ],
)
def test_only_isometries_of_the_weight_and_the_conditions_join_constants(name, lengths, narrow, metric, parts):
    assert assert_like_separate_searches(narrow(survey(lengths, name=name)), metric=metric) == parts


def test_a_gray_map_and_a_bar():
    A = GF(5)["y"].quotient("y^2 - 1", "u")
    family, phi = constacyclic_codes(SkewRing(A), [3, 4], "all"), GrayMap.split(A, [[1, 1], [1, 2]])
    assert assert_like_separate_searches(family, metric=phi, at_least=3) < 32


def test_a_filter_is_asked_about_every_constant():
    w = skew_ring("GF4").base_ring().gen()
    assert assert_like_separate_searches(survey([5, 7]), filter=lambda C: C.generator_polynomial()[0] == w) == 6


class Few(CodeFamily):
    def __init__(self, count):
        self.count = count

    def cardinality(self):
        return self.count

    def unrank(self, i):
        return quaternary(8, 4)[i]

    def _repr_(self):
        return "a few codes"


def test_a_list_of_any_families_and_twists(path):
    R = skew_ring("GF4")
    families = [quaternary(8), constacyclic_codes(SkewRing(GF(4, "w")), 5, "all"), quasi_twisted_codes(R, 3, 2)]
    families += [Few(5), Few(0), module_codes(R, 6, 3), quaternary(8), survey(3, name="Z4")]
    assert_like_separate_searches(sum(families))
    table = search_codes(families, store=path)
    assert list(table) == list(search_codes(sum(families))) == list(open_search(path)) == list(loads(dumps(table)))
    assert search_codes(families, sample=40, seed=1).counts()["examined"] == 40
    with pytest.raises(TypeError, match="only codes or only families"):
        search_codes([families[0], families[0][0]])


def test_the_workers_of_an_executor_get_the_parts_and_their_maps():
    family = survey([3, 4], name="Z4") + survey([9])
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        assert list(search_codes(family, executor=pool)) == list(search_codes(family))


@pytest.mark.parametrize("options", [{}, {"best_only": True}, {"ties": False}, {"at_least": lambda n, size: n // 3}])
def test_a_widened_survey_computes_only_what_is_new(path, monkeypatch, options):
    wide, narrow = (search_codes(survey(lengths), **options) for lengths in (range(4, 13), [8, 10]))
    search_codes(survey([8, 10]), store=path, **options)
    lengths, solve = set(), family_inputs.solve

    def noting(task, candidates, *rest):
        lengths.update(some.leaders.template.length for some in candidates)
        return solve(task, candidates, *rest)

    monkeypatch.setattr(family_inputs, "solve", noting)
    table = search_codes(survey(range(4, 13)), store=path, workers=1, **options)
    assert list(table) == list(wide) == list(open_search(path)) and table.counts() == wide.counts()
    assert lengths == {4, 5, 6, 7, 9, 11, 12}
    before = path.read_bytes()
    assert search_codes(survey([8, 10]), store=path, **options) == narrow and path.read_bytes() == before


def test_one_family_is_widened_to_a_survey_with_more_constants(path):
    search_codes(survey(9, 1), store=path, stop_after=1, workers=1)
    assert search_codes(survey([9, 10]), store=path) == search_codes(survey([9, 10])) == open_search(path)
    assert search_codes(survey(9, 1), store=path) == search_codes(survey(9, 1))


def test_a_filtered_survey_is_widened(path):
    options = {"filter": lambda C: C.is_lcd(), "store": path}
    search_codes(survey([6, 7]), **options)
    assert search_codes(survey([6, 7, 8]), **options) == search_codes(survey([6, 7, 8]), filter=options["filter"])
    with pytest.raises(ValueError, match="leaves out"):
        search_codes(survey([6, 7]), **options)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        (lambda: survey([9, 10]), {}, "none of these families"),
        (lambda: survey([5, 6], 1), {}, "stored with those of"),
        (lambda: survey(6, 1), {}, "may have beaten"),
        (lambda: survey([5, 6, 7]), {"share": False}, "is share the same"),
        (lambda: survey([5, 6, 7]), {"ties": False}, "ties=True"),
        (lambda: survey([5, 6, 7]), {"quantum": "css"}, "quantum=None"),
        (lambda: survey([5, 6]).list(), {}, "its family is"),
    ],
)
def test_a_store_that_would_give_another_table_is_left_as_it_is(path, family, options, message):
    search_codes(survey([5, 6]), store=path, best_only=True)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=f"another search.*{message}"):
        search_codes(family(), store=path, best_only=True, **options)
    assert path.read_bytes() == before


def test_the_rows_after_a_kill(path):
    program = f"""
import time
from sage_skewcodes.search.run import runner
runner.Run._report = lambda self: time.sleep(0.05)
search_codes(constacyclic_codes(skew_ring("GF4"), range(10, 19), "all"), store={str(path)!r}, workers=2)
"""
    with python_process(program) as process:
        wait_until(lambda: stored_positions(path) > 100)
        process.send_signal(signal.SIGKILL)
        process.wait()
    family = survey(range(10, 19))
    assert not open_search(path).is_complete() and query(path, "PRAGMA user_version") == [(3,)]
    assert Counter(search_codes(family, store=path)) == Counter(r for f in summands_of(family) for r in search_codes(f))


def test_every_family_of_an_unfinished_survey_gets_its_turn():
    table = search_codes([quaternary(48, 19), quaternary(36, 20), quaternary(6, 3)], stop_after=400, workers=1)
    assert {row.length() for row in table} == {6, 36, 48} and not table.is_complete()


def test_a_sum_of_best_only_tables_is_that_of_the_survey():
    family = survey([6, 8], name="Z4")
    for options in ({"best_only": True}, {"ties": False}):
        tables = [search_codes(part, metric="lee", **options) for part in summands_of(family)]
        whole = search_codes(family, metric="lee", **options)
        assert sum(tables) == whole and len(whole) < sum(map(len, tables))


def test_tables_of_different_measures_are_not_added():
    family = survey(3, 1, "Z4")
    maps = [GrayMap(Zmod(4), {1: (1, c)}, Zmod(4)) for c in (1, 2)]
    for first, second, message in (("lee", "hamming", "same metric"), (*maps, "same Gray map")):
        with pytest.raises(ValueError, match=message):
            search_codes(family, metric=first) + search_codes(family, metric=second)
    with pytest.raises(TypeError, match="only a table"):
        search_codes(family) + family


def test_narrowing_and_sorting(monkeypatch):
    monkeypatch.setattr(listing, "_AT_ONCE", 500)
    table = search_codes(survey([6, 18]))
    rows = list(table)
    narrow = table.where(lambda row: row.dimension() % 2, length=range(10, 20), dimension=[7, 8, 9], at_least=6)
    expected = [r for r in rows if r.length() == 18 and r.dimension() in (7, 9) and r.minimum_distance() >= 6]
    assert list(narrow) == expected != [] and narrow.is_complete()
    assert narrow.counts() == table.counts() | {"exact": len(expected), "filtered": len(rows) - len(expected)}

    expected = sorted(rows, key=lambda row: row.minimum_distance(), reverse=True)
    ordered = table.sorted("distance", reverse=True)
    assert list(ordered) == expected == list(loads(dumps(ordered)))
    assert (ordered[1100], ordered[990:1200:7], ordered[-1]) == (expected[1100], expected[990:1200:7], expected[-1])
    assert list(ordered.where(length=6)) == [row for row in expected if row.length() == 6]
    assert ordered.best_rows() == list(filter(set(table.best_rows()).__contains__, expected))
    assert ordered.histogram() == table.histogram() and ordered != table and not table.where(length=1)
    for call, error in (
        (lambda: table.where(3), TypeError),
        (lambda: table.where(lambda row: row.is_exact), TypeError),
        (lambda: table.where(verdict="beats"), ValueError),
        (lambda: table.sorted("weight"), ValueError),
    ):
        with pytest.raises(error):
            call()
