"""The least weight outside a subcode, against the definition."""

from random import Random

import pytest
from oracle import oracle
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import infinity
from samples import random_codes
from zoo import NAMES, skew_ring

from sage_skewcodes import GrayMap, RingLinearCode, principal_codes, skew_codes


@pytest.mark.parametrize("name", NAMES)
def test_any_two_codes_over_any_ring(name):
    O, codes = oracle(name), random_codes(name)[:6]
    for (C, _, words), (D, _, others) in zip(codes, codes[1:] + codes[:1], strict=True):
        for code, own in ((C, words), (C + D, O.words_of(C + D))):
            least = min((len(word) - word.count(0) for word in own - others), default=infinity)
            assert code.minimum_distance(outside=D) == least
            if own - others:
                word = O.word(code.minimum_weight_word(outside=D))
                assert word in own - others and len(word) - word.count(0) == least


def least_by_counts(C, D, metric):
    pairs = zip(C.weight_distribution(metric=metric), D.weight_distribution(metric=metric), strict=True)
    return next(weight for weight, (ours, theirs) in enumerate(pairs) if ours > theirs)


@pytest.mark.parametrize(
    ("name", "n", "metric"),
    [("GF2", 30, "hamming"), ("GF4", 12, "hamming"), ("Z4", 8, "lee"), ("Z9", 6, "euclidean"), ("GF4", 8, "gray")],
)
def test_subcodes_that_the_shift_keeps_and_that_it_does_not(name, n, metric):
    R, random = skew_ring(name), Random(n)
    family = skew_codes(R.gen() ** n - 1)
    metric = GrayMap.subfield(R.base_ring()) if metric == "gray" else metric
    for _ in range(25):
        C, other = (family[random.randrange(len(family) - 1)] for _ in range(2))
        # Each light word in turn joins the subcode, so that only some of its shifts are excluded.
        subcodes = [C.intersection(other), RingLinearCode([C.minimum_weight_word(metric=metric)], R.base_ring())]
        while len(subcodes) < 5 and subcodes[-1] != C:
            word = C.minimum_weight_word(metric=metric, outside=subcodes[-1])
            subcodes.append(subcodes[-1] + RingLinearCode([word], R.base_ring()))
        for D in subcodes:
            expected = infinity if D == C else least_by_counts(C, D, metric)
            assert C.minimum_distance(metric=metric, outside=D) == expected


@pytest.mark.parametrize("ring", [GF(64), GF(2**20), GF(2**89 - 1), Zmod(2**20)], ids=str)
def test_large_alphabets(ring):
    inner = [[1, 1, 0, 0, 0, 0, 0]]
    C = RingLinearCode([*inner, [0, 1, 1, 1, 1, 1, 0], [0, 0, 0, 0, 1, 1, 1]], ring)
    assert C.minimum_distance() == 2 and C.distance_bounds(None, outside=RingLinearCode(inner, ring)) == (3, 3)


def test_the_witness_does_not_depend_on_the_threads():
    family, words = principal_codes(GF(2)["x"].gen() ** 93 - 1, 52), set()
    for threads in (1, 2, 5):
        C = family[7]
        light = RingLinearCode(C.light_words(C.minimum_distance())[:20], GF(2))
        words.add(tuple(C.minimum_weight_word(outside=light, threads=threads)))
    assert len(words) == 1


def test_bad_input_is_named():
    C = RingLinearCode([[1, 1]], GF(2))
    with pytest.raises(ValueError, match="outside must have length 2, not 3"):
        C.minimum_distance(outside=RingLinearCode([[1, 1, 1]], GF(2)))
    with pytest.raises(ValueError, match="outside must lack some word"):
        C.minimum_weight_word(outside=C)
    with pytest.raises(ValueError, match="algorithm must be None"):
        C.minimum_distance("gap", outside=C)
    with pytest.raises(TypeError, match="outside must be"):
        C.distance_bounds(outside=3)
