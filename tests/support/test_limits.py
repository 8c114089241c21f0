"""Each limit refuses with the size of the work, and gives way when it is raised."""

import pickle

import pytest
from sage.matrix.special import identity_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.real_mpfr import RR
from searches import hard_code, quaternary
from zoo import multivariate, quotient, skew_ring, twisted

from sage_skewcodes import (
    GaloisRing,
    RingLinearCode,
    SkewCyclicCode,
    SkewRing,
    TooMuchWork,
    constacyclic_codes,
    count_right_divisors,
    equivalence_classes,
    quasi_twisted_codes,
    read_codes,
    ring_automorphisms,
    search_codes,
    self_dual_codes,
    sigma_derivations,
    work_limits,
)
from sage_skewcodes.divisors.family import _shared_plan


def space(n, A=None):
    return RingLinearCode(identity_matrix(A or GF(2), n))


def repetition(n, A=None):
    return RingLinearCode([[1] * n], A or GF(2))


def homogeneous_distance():
    A = multivariate(GF(3), lambda x, y: [x**2, x * y, y**2])
    return repetition(1, A).minimum_distance(metric="homogeneous")


def last_gap_line():
    return search_codes([repetition(3, Zmod(4))], metric="lee").to_gap().splitlines()[-1]


# A low value for the limit, a call that it refuses, the size of that work if it is plain, and the answer.
CASES = {
    "array_entries": (50, lambda: repetition(9).dual_code().generator_matrix().nrows(), None, 8),
    "code_length": (5, lambda: SkewCyclicCode(6, skew_ring("GF2").gen() - 1).dimension(), 6, 5),
    "polynomial_degree": (5, lambda: (skew_ring("GF2").gen() ** 7).degree(), 7, 7),
    "file_bytes": (6, lambda: len(read_codes("110\n011")), 7, 1),
    "galois_degree": (2, lambda: GaloisRing(4, 3).cardinality(), 3, 64),
    "ring_monomials": (3, lambda: repetition(1, multivariate(GF(5), lambda x, y: [x**3, y**2])).cardinality(), 4, 5**6),
    "listed_elements": (10, lambda: len(GaloisRing(49, 1, "limited").list()), 49, 49),
    "listed_maps": (2, lambda: len(sigma_derivations(twisted("F2[u]-derivative").ring)), 4, 4),
    "automorphism_ring_size": (9, lambda: len(ring_automorphisms(quotient(GF(5), "s", lambda x: x**2))), 25, 4),
    "automorphism_trials": (2, lambda: len(ring_automorphisms(quotient(GF(7), "s", lambda x: x**2))), None, 6),
    "homogeneous_ring_size": (9, homogeneous_distance, 27, 5),
    "listed_words": (10, lambda: len(space(4).list()), 16, 16),
    "graph_edges": (20, lambda: space(1, GF(7)).automorphism_group().order(), None, 6),
    "classified_codes": (10, lambda: sum(map(len, equivalence_classes(quaternary(6, 3)))), 15, 15),
    "enumerator_variables": (3, lambda: len(repetition(2, Zmod(4)).complete_weight_enumerator()[0].monomials()), 4, 4),
    "distribution_entries": (5, lambda: repetition(7).weight_distribution(), 8, [1, 0, 0, 0, 0, 0, 0, 1]),
    "light_word_symbols": (12, lambda: len(space(6).light_words(1)), 18, 6),
    "syndrome_table": (10, lambda: repetition(7).decoder("Syndrome").decoding_radius(), 64, 3),
    "divisor_operations": (1, lambda: count_right_divisors(skew_ring("Z8").gen() ** 2 - 1, 1), None, 4),
    "nilpotent_cells": (2, lambda: count_right_divisors(SkewRing(GF(11)).gen() ** 9, 4), 10, 1),
    "paired_cells": (1, lambda: len(self_dual_codes(skew_ring("GF4"), 16)), None, 3),
    "family_operations": (1, lambda: len(quasi_twisted_codes(skew_ring("Z4"), 3, 2).lcd()), None, 8),
    "summed_families": (3, lambda: len(constacyclic_codes(SkewRing(GF(5)), 1, "all")), 4, 8),
    "listed_members": (10, lambda: len(quaternary(6, 3).list()), 15, 15),
    "searched_codes": (10, lambda: len(search_codes(quaternary(6, 3))), 15, 15),
    "script_weights": (3, last_gap_line, 4, "Report(1, ListedDistance(C), 3, 3);"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_limit_refuses_and_gives_way(name):
    low, call, size, answer = CASES[name]
    _shared_plan.cache_clear()  # work that is done is not refused
    with work_limits(**{name: low}), pytest.raises(TooMuchWork, match=f"or raise work_limits.{name}") as caught:
        call()
    refusal = caught.value
    assert isinstance(refusal, ValueError)
    assert (refusal.limit, refusal.advice in str(refusal)) == (name, True)
    assert refusal.estimate > low
    assert size in (None, refusal.estimate)
    assert call() == answer


def test_a_limit_can_be_raised_above_its_default():
    X = skew_ring("GF2").gen()
    with pytest.raises(TooMuchWork):
        X**100_001
    with work_limits(polynomial_degree=RR(2e5)):
        assert (X**100_001).degree() == 100_001


def test_a_search_passes_on_the_estimate_with_its_own_advice():
    with work_limits(distance_seconds=1), pytest.raises(TooMuchWork) as caught:
        search_codes([hard_code()], workers=1)
    assert caught.value.advice == "pass code_time_limit to keep such codes with bounds"
    assert (caught.value.unit, caught.value.estimate > 1) == ("seconds", True)


def test_a_refusal_survives_pickling_with_its_notes():
    refusal = TooMuchWork("this is long", 10**30, "wait", "words", "listed_words")
    refusal.add_note("in a worker")
    again = pickle.loads(pickle.dumps(refusal))
    assert (type(again), str(again), vars(again)) == (TooMuchWork, str(refusal), vars(refusal))


@pytest.mark.parametrize(
    ("limits", "error", "text"),
    [
        ({"words": 5}, ValueError, "must be one of array_entries, .* not 'words'"),
        ({"listed_words": 0}, ValueError, "work_limits.listed_words must be at least 1, not 0"),
        ({"listed_words": 2.5}, TypeError, "work_limits.listed_words must be an integer, not 2.5"),
        ({"listed_words": "9"}, TypeError, "must be an integer, not '9'"),
        ({"listed_words": 7, "syndrome_table": ZZ(2) ** 70}, ValueError, "syndrome_table must be at most"),
    ],
)
def test_a_bad_limit_changes_nothing(limits, error, text):
    before = repr(work_limits)
    with pytest.raises(error, match=text):
        work_limits(**limits)
    with pytest.raises(error, match=text):
        setattr(work_limits, *limits.copy().popitem())
    assert repr(work_limits) == before


def test_a_block_restores_the_limits_after_an_error():
    before = work_limits.listed_words
    with pytest.raises(ZeroDivisionError), work_limits(listed_words=3):
        work_limits.listed_words // 0
    assert work_limits.listed_words == before
