"""search_codes and its table, against brute force and independent histograms."""

import pickle
from collections import Counter
from math import inf
from random import Random

import numpy as np
import pytest
from cases import case_params
from oracle import oracle
from sage.coding.golay_code import GolayCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from samples import random_codes, small_length
from searches import HISTOGRAM_20_10, distances, family_of, hard_code, histogram_of, quaternary
from zoo import NAMES, skew_ring

from sage_skewcodes import (
    GrayMap,
    RingLinearCode,
    SkewCode,
    SkewQuasiTwistedCode,
    SkewRing,
    dual_containing_codes,
    lcd_codes,
    principal_codes,
    quasi_twisted_codes,
    right_divisors,
    search_codes,
    self_dual_codes,
)
from sage_skewcodes._support import progress
from sage_skewcodes.families.sampling import shuffled
from sage_skewcodes.search.store.ranges import Ranges


def lightest(words, weight=bool):
    return min((sum(map(weight, word)) for word in words if any(word)), default=infinity)


@pytest.mark.parametrize("case", case_params("searches.json"))
def test_the_independent_histograms(case):
    """The tests of stores find them on several workers."""
    table = search_codes(family_of(case), workers=1)
    assert table.histogram() == histogram_of(case)
    assert len(table) == case["codes"] and table.is_complete()
    assert table.best().minimum_distance() == max(histogram_of(case))


@pytest.mark.parametrize("name", NAMES)
def test_a_family_over_each_ring_against_brute_force(name):
    O, R, n = oracle(name), skew_ring(name), small_length(name)
    f = R.gen() ** n - 1
    family, expected = principal_codes(f), {}
    for code in family:
        g = O.word(code.generator_polynomial().list())
        expected[code] = lightest(O.submodule(O.word(f.list()), [g]))
    table = search_codes(family)
    assert distances(table) == expected
    assert table.histogram() == Counter(expected.values())
    assert all(row.minimum_distance() <= row.upper_bound() for row in table)


@pytest.mark.parametrize("name", NAMES)
def test_any_codes_over_each_ring_against_brute_force(name):
    O, R, n = oracle(name), skew_ring(name), small_length(name)
    expected = {code: lightest(words) for code, _, words in random_codes(name)}
    expected |= {code.dual_code(): lightest(O.right_dual(rows, n)) for code, rows, _ in random_codes(name)[:3]}
    random = Random(name)
    for _ in range(3):
        f, g = O.random_monic(random, n), O.scaled(random.choice(O.range), O.random_word(random, n))
        expected[SkewCode(R(O.entries(f)), [R(O.entries(g))])] = lightest(O.submodule(f, [g]))
    table = search_codes(iter(expected))
    assert distances(table) == expected
    assert all(row.minimum_distance() <= row.upper_bound() for row in table)


def lopsided_gray_maps():
    F, A = skew_ring("GF4").base_ring(), skew_ring("F4[v]-split").base_ring()
    yield "GF4", 6, GrayMap.subfield(F)
    yield "GF4", 6, GrayMap.subfield(F, basis="self-dual")
    yield "GF4", 6, GrayMap(F, {1: (1, 0, 0), F.gen(): (0, 1, 1)}, GF(2))
    yield "F4[v]-split", 4, GrayMap.split(A, [[1, 0], [1, F.gen()]])
    yield "GR42", 4, GrayMap.chain_ring(skew_ring("GR42").base_ring())


@pytest.mark.parametrize(("name", "n", "phi"), list(lopsided_gray_maps()))
def test_sharing_respects_a_gray_weight(name, n, phi):
    O, family = oracle(name), principal_codes(skew_ring(name).gen() ** n - 1, n // 2)
    weights = [phi(x).hamming_weight() for x in O.elements]
    expected = {code: lightest(O.words_of(code), weights.__getitem__) for code in family}
    assert distances(search_codes(family, metric=phi)) == expected


@pytest.mark.parametrize(("name", "metric"), [("Z8", "lee"), ("Z9", "lee"), ("Z9", "euclidean"), ("Z6", "euclidean")])
def test_sharing_respects_a_weight_that_units_change(name, metric):
    m, family = skew_ring(name).base_ring().order(), principal_codes(skew_ring(name).gen() ** 4 - 1)

    def weight(x):
        return min(ZZ(x), m - ZZ(x)) ** (2 if metric == "euclidean" else 1)

    assert distances(search_codes(family, metric=metric)) == {code: lightest(code, weight) for code in family}


@pytest.mark.parametrize("form", ["euclidean", "hermitian"])
@pytest.mark.parametrize("build", [self_dual_codes, dual_containing_codes, lcd_codes])
@pytest.mark.parametrize(("name", "n", "a"), [("GF4", 6, 1), ("GF9-i", 4, -1), ("GF9-i", 4, 1), ("GR42", 4, -1)])
def test_sharing_stays_inside_a_family_with_a_form(name, n, a, build, form):
    family = build(skew_ring(name), n, a, form=form)
    assert distances(search_codes(family)) == {code: code.minimum_distance() for code in family}


def test_sharing_changes_no_row_of_any_modulus():
    for name in ("GF4", "GF8", "GF9-i", "F3xF3", "F3[u]-collapse", "F2[u,v]"):
        O, R, random = oracle(name), skew_ring(name), Random(name)
        moduli = [R.gen() ** 4 - O.elements[a] for a in O.range[:4]]
        moduli += [R(O.entries(O.times(O.random_monic(random, 2), O.random_monic(random, 2))))]
        for family in map(principal_codes, moduli):
            assert Counter(search_codes(family)) == Counter(search_codes(family, share=False))


@pytest.mark.parametrize(
    ("name", "m", "index", "k", "a"),
    [
        ("GF4", 4, 2, 3, 1),
        ("GF4", 2, 3, 3, 1),
        ("GF4", 4, 1, 2, 1),
        ("GF3", 4, 3, 2, -1),
        ("GF2", 3, 4, 7, 1),
        ("GR42", 2, 3, 1, -1),
        ("F2[u]-derivative", 2, 2, 2, 1),
        ("T2(F2)", 2, 2, 1, 1),
        ("Z4xF2", 2, 2, 3, 1),
    ],
)
def test_quasi_twisted_families_against_brute_force(name, m, index, k, a):
    O, family = oracle(name), quasi_twisted_codes(skew_ring(name), m, index, k, a)
    members = [family[int(i)] for i in shuffled(np.arange(min(25, len(family))), len(family), 0)]
    table = search_codes(family, sample=25)
    assert distances(table) == {code: lightest(O.words_of(code)) for code in members}
    assert Counter(table) == Counter(search_codes(iter(members)))
    assert isinstance(table.best(), SkewQuasiTwistedCode)


def test_quasi_twisted_codes_of_other_shapes():
    X, w = skew_ring("GF4").gen(), skew_ring("GF4").base_ring().gen()
    codes = [SkewQuasiTwistedCode(m, [X + w, X**2 + 1], a) for m, a in [(3, 1), (3, w), ([4, 2], 1), (4, [1, w])]]
    assert distances(search_codes(iter(codes))) == {code: lightest(code) for code in codes}
    family = quasi_twisted_codes(skew_ring("GF4"), 20, 3, 6)
    table = search_codes(quasi_twisted_codes(skew_ring("GF4"), 20, 3), sample=4, at_least=30)
    assert table.counts()["dropped"] == 4
    table = search_codes(family, sample=12, filter=lambda C: not C.is_lcd())
    assert all(not row.code().is_lcd() and row.code() in family for row in table) and len(table) > 0


def test_at_least_and_best_only():
    family = quaternary(20, 10)
    table = search_codes(family, at_least=7)
    assert table.histogram() == {7: 1212, 8: 24} and table.counts()["dropped"] == 675
    assert search_codes(family, best_only=True).histogram() == {8: 24}
    nothing = search_codes(family, at_least=9)
    assert len(nothing) == 0 and nothing.is_complete() and "1,911 dropped" in repr(nothing)
    with pytest.raises(ValueError, match=r"no code.*1,911 dropped"):
        nothing.best()


def test_best_only_has_a_bar_for_each_size():
    whole, best = search_codes(quaternary(12)), search_codes(quaternary(12), best_only=True)
    for k in range(13):
        assert best.histogram(k) == dict([max(whole.histogram(k).items())])
    assert whole.best().dimension() == 1 and whole.best(6).minimum_distance() == 6


def test_a_filter_sees_every_member_once_though_it_tells_conjugates_apart():
    family, seen = quaternary(12, 6), []

    def test(code):
        seen.append(code)
        return code.generator_polynomial()[1] == 1

    table = search_codes(family, filter=test, workers=1)
    assert Counter(seen) == Counter(family)
    assert distances(table) == {C: C.minimum_distance() for C in family if C.generator_polynomial()[1] == 1}
    assert table.counts()["filtered"] == 157 - len(table)
    assert search_codes(list(family), filter=lambda C: C.is_self_dual()).histogram() == {2: 1, 3: 8, 4: 8, 6: 4}


def test_a_sample_is_seeded_and_has_no_repeats():
    family = quaternary(20, 10)
    table = search_codes(family, sample=200, seed=5)
    assert len(distances(table)) == 200 and table.is_complete()
    assert table == search_codes(family, sample=200, seed=5, workers=1) != search_codes(family, sample=200, seed=6)
    assert search_codes(family, sample=10**6).histogram() == HISTOGRAM_20_10
    assert set(search_codes(family.list(), sample=200, seed=5)) == set(table)


def test_a_family_beyond_machine_integers_is_refused_or_sampled():
    family = quaternary(254, 127)
    assert family.cardinality() > 2**64
    with pytest.raises(ValueError, match="pass sample, time_limit or stop_after"):
        search_codes(family)
    assert search_codes(family, sample=3, at_least=100).counts()["dropped"] == 3


def test_the_order_of_a_sample_is_a_fixed_and_even_permutation():
    for size in (1, 2, 17, 256, 1000):
        assert sorted(shuffled(np.arange(size), size, 3)) == list(range(size))
    assert shuffled(np.arange(4), 1000, 0).tolist() == [173, 873, 851, 588]
    firsts = Counter(tuple(shuffled(np.arange(2), 4, seed)) for seed in range(360))
    assert len(firsts) == 12 and max(firsts.values()) < 55


def test_a_code_out_of_time_keeps_its_bounds():
    table = search_codes([hard_code(), GolayCode(GF(2))], code_time_limit=0.5)
    golay, hard = table
    lower, upper = hard.distance_bounds()
    assert 1 <= lower < upper < 130 and not hard.is_exact() and f"{lower}..{upper}" in repr(table)
    assert table.histogram() == {8: 1} and table.counts()["bounded"] == 1 and table.is_complete()
    assert golay.code() == GolayCode(GF(2))
    with pytest.raises(ValueError, match="ran out of time"):
        hard.minimum_distance()


def test_bounds_hold_with_no_time_at_all():
    for row in search_codes(quaternary(30, self_dual=True), code_time_limit=0):
        lower, upper = row.distance_bounds()
        assert lower <= row.code().minimum_distance() <= upper


@pytest.mark.parametrize("workers", [1, 2])
def test_the_run_ends_at_its_time_limit(workers):
    table = search_codes(map(hard_code, range(1000)), time_limit=1, workers=workers)
    assert not table.is_complete() and table.histogram() == {} and "Unfinished" in repr(table)
    table = search_codes(quaternary(126, 63), time_limit=1, workers=workers)
    assert not table.is_complete() and table.counts()["examined"] < table.counts()["total"]


def test_a_family_that_cannot_be_counted_is_searched_until_the_limit():
    table = search_codes(principal_codes(skew_ring("GR42").gen() ** 40 - 1, 36), stop_after=5)
    assert len(table) >= 5 and table[0].code().minimum_distance() == table[0].minimum_distance()


def test_a_hopeless_code_is_refused():
    random = Random(0)
    code = RingLinearCode([[random.randrange(3) for _ in range(500)] for _ in range(250)], GF(3))
    with pytest.raises(ValueError, match=r"\[500, 250\].*pass code_time_limit"):
        search_codes([code])


def test_stop_after_ends_an_endless_iterable():
    table = search_codes(iter(quaternary(20, 10).random_element, None), at_least=8, stop_after=2)
    assert table.histogram()[8] >= 2 and table.counts()["total"] is None


def test_gray_images_linear_or_not():
    family = principal_codes(skew_ring("Z4").gen() ** 7 - 1)
    images = [code.gray_image() for code in family]
    assert len({type(image) for image in images}) == 2
    table = search_codes(iter(images))
    assert distances(table) == {image: lightest(image) for image in images}
    assert {row.length() for row in table} == {14}


def test_large_rings():
    F = GF(2**16, "a")
    x = SkewRing(F).gen()
    assert search_codes(principal_codes(x**5 - 1, 2)).histogram() == {4: 10}
    x = SkewRing(GF(2**89 - 1)).gen()
    assert set(distances(search_codes(principal_codes(x**3 - 1, 2))).values()) == {2}


def test_the_table_is_a_sequence():
    table = search_codes(quaternary(12))
    rows = list(table)
    assert len(rows) == len(table) == 495
    order = [(-row.cardinality(), -row.minimum_distance()) for row in rows]
    assert order == sorted(order)
    for index in (0, 7, 300, -1, ZZ(-495), slice(3), slice(490, 600), slice(400, 10, -37), slice(5, 5)):
        assert table[index] == rows[index]
    assert list(table.rows(6, dimension=6)) == [r for r in rows if (r.minimum_distance(), r.dimension()) == (6, 6)]
    assert list(table.rows(infinity)) == rows[-1:]
    with pytest.raises(IndexError, match="495"):
        table[495]
    assert pickle.loads(pickle.dumps(table)) == table and pickle.loads(pickle.dumps(rows[9])) == rows[9]


def test_an_empty_family():
    for family in ([], quaternary(7, self_dual=True)):
        table = search_codes(family)
        assert table.is_complete() and table.histogram() == {} and "0 codes examined" in repr(table)
        assert table.to_csv().count("\n") == 1 and "tabular" in table.to_latex() and table._repr_html_()


def test_the_bar_shows_the_best_so_far(monkeypatch, capsys):
    monkeypatch.setenv(progress.SWITCH, "1")
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(progress, "INTERVAL", 0)
    search_codes(quaternary(20, 10), progress=False)
    assert capsys.readouterr().err == ""
    search_codes(quaternary(20, 10))
    assert "best d = 8, 100%" in capsys.readouterr().err


def test_ranges_against_a_set():
    random = Random(1)
    for _ in range(200):
        ranges, members = Ranges(), set()
        for _ in range(5):
            start, stop = sorted(random.choices(range(25), k=2))
            assert ranges.meets(start, stop) == bool(members & set(range(start, stop)))
            ranges.add(start, stop)
            members |= set(range(start, stop))
            first = min(set(range(start, 30)) - members)
            assert ranges.gap(start) == (first, min((x for x in members if x > first), default=inf))
            assert ranges.count() == len(members)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"family": 5}, TypeError, "family must be"),
        (
            {"family": [5]},
            TypeError,
            "each member of family must be a linear, additive, stabilizer or mixed code, not 5",
        ),
        ({"family": GolayCode(GF(2))}, TypeError, "is one code"),
        (
            {"family": right_divisors(skew_ring("GF4").gen() ** 2 - 1)},
            TypeError,
            "must be a linear, additive, stabilizer or mixed code",
        ),
        ({"family": [RingLinearCode([[1, 1]], ZZ)]}, ValueError, "finite base ring"),
        ({"family": iter([]), "sample": 3}, TypeError, "sample needs"),
        ({"metric": "taxi"}, ValueError, "metric must be one of"),
        ({"metric": "lee"}, ValueError, "integers modulo m"),
        ({"at_least": -1}, ValueError, "at_least must be at least 0"),
        ({"at_least": 2.5}, TypeError, "at_least must be an integer"),
        ({"best_only": "no"}, TypeError, "best_only must be True or False"),
        ({"filter": 3}, TypeError, "filter must be"),
        ({"time_limit": -1}, ValueError, "time_limit must be at least 0"),
        ({"code_time_limit": "1"}, TypeError, "code_time_limit must be"),
        ({"workers": 0}, ValueError, "workers must be at least 1"),
        ({"executor": 2}, TypeError, "executor must be"),
        ({"store": 2}, TypeError, "store must be"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        search_codes(**{"family": quaternary(6, 3)} | arguments)
