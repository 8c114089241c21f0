"""Codes whose generators come a block at a time."""

import pickle
import tracemalloc
from random import Random

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from truths import random_truths, weights_of
from zoo import NAMES, skew_ring

from sage_skewcodes import RingLinearCode, SkewCyclicCode, SkewModuleCode, SkewRing, TooMuchWork, principal_codes
from sage_skewcodes.metrics.gray import metric_of
from sage_skewcodes.spans import long_rows


@pytest.mark.parametrize("name", NAMES)
def test_short_codes_that_are_taken_for_long_ones(name, monkeypatch):
    R = skew_ring(name)
    principal = list(principal_codes(R.gen() ** 3 - 1))[:3]
    counted = {(code, w): code.weight_distribution(metric=metric_of(w)) for code in principal for w in weights_of(name)}
    truths = list(random_truths(name, 2))
    monkeypatch.setattr(long_rows, "_LONG", 0)
    monkeypatch.setattr(long_rows, "_BLOCK", 1)
    for (code, weight), counts in counted.items():
        again = pickle.loads(pickle.dumps(code))
        least = next((w for w, count in enumerate(counts) if w and count), float("inf"))
        assert again.minimum_distance(metric=metric_of(weight)) == least
        assert again.generator_matrix() == code.generator_matrix()
    for truth in truths:
        code = RingLinearCode(RingLinearCode(truth.span).generator_matrix())
        for weight in weights_of(name):
            truth.check(code._distance(metric_of(weight)), weight)
            bounds = pickle.loads(pickle.dumps(code)).distance_bounds(0, metric=metric_of(weight))
            assert bounds == (truth.distance(weight),) * 2


def test_a_store_knows_a_long_code_however_its_rows_are_cut_into_blocks(tmp_path, monkeypatch):
    x, path = GF(2)["x"].gen(), tmp_path / "proof"
    assert SkewCyclicCode(2047, x**11 + x**2 + 1).minimum_distance(store=path) == 3
    monkeypatch.setattr(long_rows, "_BLOCK", 2**14)
    assert SkewCyclicCode(2047, x**11 + x**2 + 1).distance_bounds(0, store=path) == (3, 3)
    with pytest.raises(ValueError, match="belongs to another code"):
        SkewCyclicCode(2047, x**11 + x**9 + 1).minimum_distance(store=path)


def test_a_long_code_is_never_unpacked():
    F = GF(4, "w")
    X = SkewRing(F, F.frobenius_endomorphism()).gen()
    tracemalloc.start()
    try:
        assert SkewCyclicCode(2000, X**2 - 1).minimum_distance() == 2
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2000 * 1998 * 2 * 8 / 2


def test_a_hopeless_long_code_is_refused_before_it_is_set_up():
    random, x = Random(0), GF(2)["x"].gen()
    code = SkewModuleCode(10_000, x.parent()([1, *(random.randrange(2) for _ in range(4999)), 1]))
    with pytest.raises(TooMuchWork, match=r"lies between 1 and \d+, .*distance_bounds"):
        code.minimum_distance()
    assert not code._distance("hamming").is_begun and "generators" not in vars(code._span)


def test_a_time_limit_cuts_the_set_up_short(tmp_path):
    x = GF(3)["x"].gen()
    code = SkewCyclicCode(10_000, x**5000 - 1)
    assert code.distance_bounds(0) == code.distance_bounds(0.001, store=tmp_path / "proof") == (1, 2)
    assert not code._distance("hamming").is_begun and "generators" not in vars(code._span)
    assert code.lightest_word_found().hamming_weight() == 2
