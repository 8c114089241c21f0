"""Permutations between codes, against all permutations and against known groups."""

import sys
from itertools import permutations, product
from math import factorial
from random import Random

import pytest
from cysignals.alarm import AlarmInterrupt
from interrupts import interrupt_after
from sage.coding.golay_code import GolayCode
from sage.coding.hamming_code import HammingCode
from sage.coding.reed_muller_code import BinaryReedMullerCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from samples import codes_with_words

from sage_skewcodes import RingLinearCode
from sage_skewcodes.codes.handing_over import handed_to_sage


def shuffled(C, random):
    return C.permuted_code(random.sample(range(C.length()), int(C.length())))


def images(words):
    return [{tuple(w[i] for i in p) for w in words} for p in permutations(range(len(next(iter(words)))))]


@pytest.mark.parametrize("q", [2, 3])
def test_against_all_permutations(q):
    random = Random(q)
    codes = [RingLinearCode([random.choices(range(q), k=5) for _ in range(2 + i % 2)], GF(q)) for i in range(14)]
    codes += [shuffled(C, random) for C in codes[:4]]
    words = [{tuple(map(int, word)) for word in C} for C in codes]
    for C, own in zip(codes, words, strict=True):
        moved = images(own)
        assert C.permutation_automorphism_group().order() == moved.count(own)
        assert [C.is_permutation_equivalent(D) for D in codes] == [other in moved for other in words]


def test_left_and_right_modules_are_compared_by_their_words():
    found = codes_with_words("T2(F2)")
    found.append((RingLinearCode([[1, 1, 0, 0]], found[0][0].base_ring(), side="right"), None))
    left = RingLinearCode([[0, 1, 0, 1]], found[0][0].base_ring())
    assert left.permuted_code(left.is_permutation_equivalent(found.pop()[0], "verbose")[1]).gens()[0][2] == 0
    for (C, words), (D, others) in product(found[::3], repeat=2):
        assert C.is_permutation_equivalent(D) == (others in images(words))


def test_the_two_doubly_even_codes_of_length_16_have_one_enumerator_and_are_not_equivalent():
    e8 = RingLinearCode(BinaryReedMullerCode(1, 3))
    rows = [[int(2 * i <= j < 2 * i + 4) for j in range(16)] for i in range(7)] + [[0, 1] * 8]
    first, second = e8.direct_sum(e8), RingLinearCode(rows, GF(2))
    assert first.weight_distribution() == second.weight_distribution() and not first.is_permutation_equivalent(second)
    assert first.permutation_automorphism_group().order() == 2 * 1344**2
    assert second.permutation_automorphism_group().order() == 2**7 * factorial(8)
    for C in (first, second):
        D = shuffled(C, Random(0))
        assert C.permuted_code(C.is_permutation_equivalent(D, "verbose")[1]) == D


def test_known_groups():
    codes = [GolayCode(GF(2)), GolayCode(GF(2), False), HammingCode(GF(2), 4)]
    orders = [RingLinearCode(code).permutation_automorphism_group().order() for code in codes]
    assert orders == [244823040, 10200960, 20160]


def test_symbols_beyond_machine_words():
    C = RingLinearCode([[2**69, 2**68, 0, 2**68]], Zmod(2**70))
    assert C.is_permutation_equivalent(shuffled(C, Random(1)))
    assert not C.is_permutation_equivalent(RingLinearCode([[2**69, 2**68, 0, 3 * 2**68]], Zmod(2**70)))


def test_no_alarm_is_swallowed(monkeypatch):
    random, lost = Random(0), []
    monkeypatch.setattr(sys, "unraisablehook", lost.append)
    C = RingLinearCode(GolayCode(GF(3)))
    D = shuffled(C, random)
    assert C.is_permutation_equivalent(D)
    for _ in range(150):
        interrupt_after(random.uniform(0.001, 0.01), lambda: C.is_permutation_equivalent(D))
    assert lost == []


def test_an_interrupt_that_sage_swallows_is_raised_afterwards():
    class Callback:
        def __del__(self):
            raise AlarmInterrupt

    before = sys.unraisablehook
    with pytest.raises(AlarmInterrupt), handed_to_sage("a method"):
        Callback()
        matrix(GF(2), 2).rank()
    assert sys.unraisablehook is before
