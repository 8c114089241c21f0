"""The values of ``data/equivalence.json``, and groups that are known by a formula."""

import json
import os
from math import factorial, isqrt, prod

import pytest
from cases import FOLDER
from neighbours import self_dual_classes
from published_codes import NAMED, even_with_glue, reed_solomon
from sage.coding.hamming_code import HammingCode
from sage.coding.reed_muller_code import BinaryReedMullerCode
from sage.matrix.special import identity_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import quaternary

from sage_skewcodes import GaloisRing, RingLinearCode, equivalence_classes, search_codes

DATA = json.loads((FOLDER / "equivalence.json").read_text(encoding="utf-8"))
LONGEST_IN_CI = 16


@pytest.mark.parametrize("case", DATA["groups"][:-1], ids=lambda case: case["code"])
def test_the_group_of_a_named_code(case):
    C = NAMED[case["code"]]()
    for key, order in case.items():
        assert key == "code" or C.automorphism_group(key.removesuffix("_as_half")).order() == order


def test_the_best_self_dual_codes_of_length_36_are_three():
    case, table = DATA["groups"][-1], search_codes(quaternary(36, self_dual=True), best_only=True)
    classes = equivalence_classes(table)
    assert [(len(c), c.group_order()) for c in classes] == [(12, case["semilinear"])] * 3
    assert {row.code().automorphism_group("linear").order() for row in table} == {case["linear"]}
    assert all(c[0].is_equivalent(C) == (c is own) for c in classes for own in classes for C in own[1::5])


def counts():
    for case in DATA["closed_by_mass_formula"] + DATA["published"]:
        for length, count in case["classes_by_length"].items():
            is_long = int(length) > LONGEST_IN_CI and not os.environ.get("SKEWCODES_TEST_LONG")
            marks = pytest.mark.skipif(is_long, reason="set SKEWCODES_TEST_LONG=1 for the long binary codes")
            yield pytest.param(case["ring"], case.get("equivalence", "linear"), int(length), count, marks=marks)


@pytest.mark.parametrize(("ring", "equivalence", "length", "count"), list(counts()))
def test_the_number_of_self_dual_codes(ring, equivalence, length, count):
    assert len(self_dual_classes(ring, length, equivalence)) == count


def general_linear(q, r):
    return prod(q**r - q**i for i in range(r))


@pytest.mark.parametrize(("q", "r", "twists"), [(2, 7, 1), (3, 4, 1), (4, 3, 2), (8, 2, 3), (13, 2, 1), (16, 2, 4)])
def test_hamming_codes(q, r, twists):
    C = RingLinearCode(HammingCode(GF(q, "a"), r))
    assert C.automorphism_group().order() == C.dual_code().automorphism_group().order() == twists * general_linear(q, r)


def test_a_reed_muller_code_has_the_affine_group():
    assert RingLinearCode(BinaryReedMullerCode(2, 6)).automorphism_group().order() == 64 * general_linear(2, 6)


@pytest.mark.parametrize(("q", "k", "twists"), [(9, 4, 2), (11, 5, 1), (16, 4, 4)])
def test_a_reed_solomon_code_on_the_whole_field_has_the_affine_maps(q, k, twists):
    F = GF(q, "a")
    assert reed_solomon(F.list(), k).automorphism_group().order() == twists * q * (q - 1) ** 2


@pytest.mark.parametrize(("q", "n", "twists"), [(101, 10, 1), (2**61 - 1, 9, 1), (256, 15, 8), (3**12, 7, 12)])
def test_a_reed_solomon_code_on_roots_of_unity_has_the_dihedral_group(q, n, twists):
    root = GF(q, "a").multiplicative_generator() ** ((q - 1) // n)
    group = reed_solomon(root.powers(n), 3).automorphism_group()
    # The 15 roots are all but two points of the projective line over GF(16), whose group keeps that pair.
    assert (group.order(), group.orbits()) == (twists * 2 * n * (q - 1), [list(range(n))])


def test_light_words_that_do_not_span():
    """The last coset of this code has 2^31 words, and half of its pairs may be swapped."""
    assert even_with_glue(64).automorphism_group().order() == 2**31 * factorial(32)


def test_enormous_groups():
    A, golay = Zmod(8), NAMED["extended binary Golay [24,12,8]"]()
    for C in (RingLinearCode(identity_matrix(A, 300)), RingLinearCode([], A, length=300)):
        assert C.automorphism_group().order() == factorial(300) * 4**300
        assert C.automorphism_group(metric="lee").order() == factorial(300) * 2**300
    assert RingLinearCode([[1] * 3000], GF(5)).automorphism_group().order() == 4 * factorial(3000)
    assert RingLinearCode([[1] * 500], GF(5)).dual_code().automorphism_group().order() == 4 * factorial(500)
    assert RingLinearCode([[1] + [4] * 200], A).automorphism_group().order() == factorial(200) * 4**201
    assert golay.direct_sum(golay).direct_sum(golay).automorphism_group().order() == 6 * 244823040**3
    assert golay.juxtapose(golay).automorphism_group().order() == 2**24 * 244823040


def test_one_ring_automorphism_serves_all_the_summands():
    F = GF(8, "a")
    C, D = (RingLinearCode([[1, 1, 0, 0, 0, 1, 1], [0, 0, 1, 1, 1, 1, a]]) for a in (F.gen(), F.gen() ** 2))
    assert C.is_equivalent(D) and not C.is_equivalent(D, "linear")
    assert not C.direct_sum(C).is_equivalent(C.direct_sum(D))
    assert C.direct_sum(D).automorphism_group().order() == C.automorphism_group("linear").order() ** 2


@pytest.mark.parametrize(("A", "n", "twists"), [(Zmod(4), 32, 1), (GaloisRing(4, 2), 12, 2)])
def test_a_klemm_code_whose_words_with_units_are_all_heavy(A, n, twists):
    """The units of an automorphism agree modulo 2, and their differences from one of them must lie in the code."""
    q = isqrt(A.cardinality())
    C = RingLinearCode([[1] * n] + [[2 * (j in (0, i)) for j in range(n)] for i in range(1, n)], A)
    assert C.automorphism_group().order() == twists * factorial(n) * (q - 1) * q ** (n - 1)
