"""Walks the methods of Sage's ``LinearCode``, so that one that a later Sage adds gets noticed."""

from itertools import combinations

import pytest
from sage.coding.abstract_code import AbstractCode
from sage.coding.golay_code import GolayCode
from sage.coding.hamming_code import HammingCode
from sage.coding.linear_code import LinearCode
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from samples import random_codes

from sage_skewcodes import RingLinearCode

# These ask only for what this package supplies, or hold no mathematics.
RIGHT_AS_INHERITED = {"__getstate__", "divisor", "length", "metric", "relative_distance"}
FIELDS_ONLY = {
    "assmus_mattson_designs": (1,),
    "base_field": (),
    "binomial_moment": (1,),
    "characteristic_polynomial": (),
    "chinen_polynomial": (),
    "cosetGraph": (),
    "galois_closure": (GF(2),),
    "genus": (),
    "is_galois_closed": (),
    "is_projective": (),
    "module_composition_factors": (None,),
    "zeta_function": (),
    "zeta_polynomial": (),
}
NOT_FREE = RingLinearCode([[1, 1, 1, 1], [0, 2, 0, 2]], Zmod(4))


def test_every_method_is_ours_or_known_to_be_right():
    sages = [owner for owner in LinearCode.__mro__ if issubclass(owner, AbstractCode)]
    ours = [owner for owner in RingLinearCode.__mro__ if owner.__module__.startswith("sage_skewcodes")]
    methods = {name for owner in sages for name, value in vars(owner).items() if callable(value)}
    visible = {name for name in methods if not name.startswith("_") or name.endswith("__")}
    assert len(visible) > 60
    assert visible - {name for owner in ours for name in vars(owner)} - RIGHT_AS_INHERITED == set()


@pytest.mark.parametrize("method", FIELDS_ONLY)
def test_methods_for_fields_refuse_a_ring(method):
    with pytest.raises(NotImplementedError, match="is defined over Sage's finite fields"):
        getattr(NOT_FREE, method)(*FIELDS_ONLY[method])


@pytest.mark.parametrize("method", ["basis", "information_set", "redundancy_matrix", "systematic_generator_matrix"])
def test_methods_for_free_codes_refuse_another(method):
    with pytest.raises(NotImplementedError, match="only a free code"):
        getattr(NOT_FREE, method)()


def test_what_is_inherited_is_right_over_a_ring():
    C = NOT_FREE
    assert (C.divisor(), C.relative_distance(), C.rate(), C.support()) == (2, QQ((1, 2)), QQ((3, 8)), [0, 2, 4])
    assert C(C[3]) == C[3] and C.metric() == "Hamming" and C.characteristic() == 4 and not C.is_empty()
    assert C.spectrum() == C.weight_distribution() == [1, 0, 2, 0, 5]
    assert C.weight_distribution(metric="lee") == [1, 0, 0, 0, 6, 0, 0, 0, 1]
    with pytest.raises(NotImplementedError, match="irrational"):
        RingLinearCode([[2]], Zmod(6)).rate()


@pytest.mark.parametrize("name", ["GF2", "GF3", "GF4", "GF9-i"])
def test_over_fields_the_meanings_are_sages(name):
    for C, _, _ in random_codes(name):
        if C.dimension() in (0, C.length()):
            continue
        sages, p = LinearCode(C.generator_matrix()), Permutation([2, 3, 1, *range(4, C.length() + 1)])
        for method in ["information_set", "systematic_generator_matrix", "redundancy_matrix", "rate"]:
            assert getattr(C, method)() == getattr(sages, method)(), method
        for method, *arguments in [
            ("dual_code",),
            ("extended_code",),
            ("permuted_code", p),
            ("punctured", [1]),
            *((method, sages) for method in ["direct_sum", "u_u_plus_v_code", "product_code"]),
        ]:
            assert getattr(C, method)(*arguments) == RingLinearCode(getattr(sages, method)(*arguments)), method
        assert C.standard_form()[0] == RingLinearCode(sages.standard_form()[0]) and C.is_subcode(sages)
        assert C.juxtapose(C) == RingLinearCode(sages.juxtapose(sages))
        if name != "GF9-i" and min(C.minimum_distance(), C.dual_code().minimum_distance()) > 1:  # Sage needs GAP
            assert C.zeta_polynomial() == sages.zeta_polynomial()
        assert C.is_projective() == (C.dual_code().minimum_distance() >= 3)
        for size in range(C.length()):
            subcodes = (C.shortened(rest) for rest in combinations(range(C.length()), C.length() - size) if size)
            assert C.binomial_moment(size) * (C.base_field().order() - 1) == sum(len(code) - 1 for code in subcodes)


def test_zeta_polynomials_are_sages():
    for code in (GolayCode(GF(2), False), GolayCode(GF(3)), HammingCode(GF(2), 4), HammingCode(GF(3), 3).dual_code()):
        assert RingLinearCode(code).zeta_polynomial() == code.zeta_polynomial()


def test_zeta_functions_count_with_the_size_of_the_field():
    w = GF(4, "w").gen()
    hexacode = RingLinearCode(matrix([[1, 0, 0, 1, w, w], [0, 1, 0, w, 1, w], [0, 0, 1, w, w, 1]]))
    T = hexacode.zeta_polynomial().parent().gen()
    assert hexacode.zeta_function() == 1 / ((1 - T) * (1 - 4 * T)) and hexacode.genus() == 0
    x = hexacode.characteristic_polynomial().parent().gen()
    assert hexacode.support() == [0, 4, 6] and hexacode.characteristic_polynomial() == 64 * (1 - x / 4) * (1 - x / 6)
    assert not hexacode.is_galois_closed() and hexacode.galois_closure(GF(2)).dimension() == 5


@pytest.mark.parametrize("q", [2, 4])
def test_the_symmetries_of_the_trivial_codes(q):
    zero = RingLinearCode([], GF(q, "w"), 3)
    assert (
        zero.permutation_automorphism_group().order() == zero.dual_code().permutation_automorphism_group().order() == 6
    )
