"""Lee distances modulo large numbers, and what a refusal advises."""

from random import Random

import numpy as np
import pytest
from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

from sage_skewcodes import RingLinearCode, TooMuchWork, work_limits
from sage_skewcodes.distance import minimum, portfolio
from sage_skewcodes.distance.methods.lattice import LeeLattice
from sage_skewcodes.distance.portfolio import Method


def random_rows(m, n, k, seed):
    random = Random(seed)
    return [[random.randrange(m) for _ in range(n)] for _ in range(k)]


@pytest.mark.parametrize(("m", "n", "k"), [(2, 7, 3), (6, 8, 3), (101, 9, 2), (360, 5, 2), (65537, 8, 1), (49, 4, 3)])
def test_the_lattice_against_all_words(monkeypatch, m, n, k):
    monkeypatch.setattr(portfolio, "_methods", lambda reduced, turn: [Method(lambda: LeeLattice(reduced))])
    monkeypatch.setattr(portfolio, "_seconds_for_all_words", lambda reduced: float("inf"))
    for seed in range(6):
        rows = random_rows(m, n, k, seed)
        words = np.indices([m] * k).reshape(k, -1).T @ np.array(rows) % m
        weights = np.minimum(words, m - words).sum(axis=1)
        C = RingLinearCode(rows, Zmod(m))
        assert m == 2 or not C.has_distance_at_least(weights[weights > 0].min() + 1, metric="lee")
        assert C.minimum_distance(metric="lee") == weights[weights > 0].min()


def test_twelve_symbols_modulo_a_large_prime():
    """PARI lists the whole ball that holds every word of at most that Lee weight."""
    m = 2**31 - 1
    tail = random_rows(m, 6, 6, 1)
    rows = [[int(i == j) for j in range(6)] + tail[i] for i in range(6)]
    C = RingLinearCode(rows, GF(m))
    distance, word = C.minimum_distance(metric="lee"), C.minimum_weight_word(metric="lee")
    assert word in C and sum(min(int(a), m - int(a)) for a in word) == distance
    basis = pari(matrix(rows + [[m * (i == j) for j in range(12)] for i in range(6, 12)]).transpose())
    basis *= basis.qflll()
    ball = basis * (basis.mattranspose() * basis).qfminim(distance**2 + 1, 10**7, flag=2)[2]
    assert int(pari("B -> vecmin(apply(v -> normlp(v, 1), Vec(B)))")(ball)) == distance


def test_a_refusal_names_the_limit_only_where_it_would_help(monkeypatch):
    monkeypatch.setattr(minimum, "_PATIENCE", 0)
    # From about a year on, a single round has more sets of columns than the kernel can number.
    refusals = {}
    for n in range(50, 62):
        with work_limits(distance_seconds=1), pytest.raises(TooMuchWork) as caught:
            RingLinearCode(random_rows(2**31 - 1, n, n // 2, 0), GF(2**31 - 1)).minimum_distance()
        refusals[caught.value.estimate] = caught.value.limit
    assert {limit for seconds, limit in refusals.items() if seconds < 4e7} == {"distance_seconds"}
    assert {limit for seconds, limit in refusals.items() if 3e8 < seconds < 3e9} == {None}
