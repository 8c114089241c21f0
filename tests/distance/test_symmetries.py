"""Symmetries through extension, Construction X and Gray maps, those that a user gives, and the cases."""

from math import inf
from random import Random

import numpy as np
import pytest
from oracle import oracle
from published_codes import binary_quadratic_residue, multiplier, quadratic_residue
from sage.coding.golay_code import GolayCode
from sage.groups.perm_gps.permgroup import PermutationGroup
from sage.matrix.special import random_matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from truths import weights_of
from zoo import NAMES, skew_ring

from sage_skewcodes import GrayMap, RingLinearCode, SkewCode, SkewCyclicCode, SkewRing, check_certificate, skew_codes
from sage_skewcodes._kernel.checker import Checker
from sage_skewcodes.codes.certificates import statement_of
from sage_skewcodes.distance import arguments_for
from sage_skewcodes.distance.alphabets.reduced_code import reduced_codes
from sage_skewcodes.distance.methods.base import StopCondition, Turn
from sage_skewcodes.distance.methods.cases import Cases, splits_of
from sage_skewcodes.metrics.gray import metric_of
from sage_skewcodes.rings.model.json_data import text_of


def least_weight(code, metric="hamming"):
    """By the count of all words, which uses no symmetry."""
    return next((w for w, count in enumerate(code.weight_distribution(metric=metric)) if w and count), inf)


def check_cases(code, weight):
    """Runs the cases alone, and has the checker confirm every argument. Returns how many splits there were."""
    distance, splits = least_weight(code, metric_of(weight)), 0
    assert code.minimum_distance(metric=metric_of(weight)) == distance
    if distance == inf:
        return 0
    parts = reduced_codes(code._span, weight, code._offered_symmetries())
    for reduced in (reduced for reduced in parts if reduced.suits_kernel):
        words = reduced.words(reduced.group.elements_at(np.arange(1, reduced.group.size)))
        own = reduced.symbols.weigh(words).sum(axis=1).min()
        for split in splits_of(reduced):
            cases, splits = Cases(reduced, split), splits + 1
            while cases.can_advance(StopCondition()):
                assert cases.lower <= own <= cases.upper
                cases.advance(StopCondition(), Turn())
            assert cases.lower <= own <= cases.upper == weight.of(cases.witness).sum()
            assert code._span.contains(cases.witness[None])
            assert cases.lower == cases.upper or split.tails.length * reduced.symbols.heaviest > 1
    search = code._new_distance(weight)
    search.exact()
    claim = statement_of(search) | {"distance": distance, "word": weight.ring.indices(search.witness).tolist()}
    for argument in arguments_for(search.span, weight, search.symmetries, None, distance):
        Checker(text_of(claim | {"argument": argument}).encode()).run(1, 1, 0, lambda done: None)
    return splits


@pytest.mark.parametrize("name", [name for name in NAMES if skew_ring(name).twisting_derivation() is None])
def test_extended_skew_cyclic_codes_and_construction_x(name):
    R, random, splits = skew_ring(name), Random(name), 0
    X, A, elements = R.gen(), R.base_ring(), oracle(name).elements
    lengths = [n for n in range(2, 13) if len(elements) ** n <= 70_000]
    for n in lengths[-2:]:
        first, second = (R([random.choice(elements) for _ in range(n)]) for _ in range(2))
        outer = SkewCode(X**n - 1, first * random.choice([1, X - 1, X + 1]))
        inner = SkewCode(X**n - 1, (X - 1) * outer.generator_polynomials()[0]) if outer.cardinality() > 1 else outer
        made = [outer.extended_code(), outer.extended_code().extended_code()]
        if inner <= outer and outer.cardinality() == inner.cardinality() * len(elements):
            aux = RingLinearCode([[A.one(), *second.list()[:2]]], A)
            try:
                made.append(outer.construction_x(inner, aux))
            except ValueError as error:
                assert "isomorphic" in str(error)
        splits += sum(check_cases(code, weight) for code in made for weight in weights_of(name)[:4])
    assert splits or R.twisting_morphism() is not None


@pytest.mark.parametrize(("q", "n"), [(2, 15), (2, 17), (2, 21), (3, 11), (3, 13), (4, 9)])
def test_construction_x_on_cyclic_codes_over_fields(q, n):
    F, random, splits = GF(q, "w"), Random(n), 0
    family = [code for code in skew_codes(SkewRing(F).gen() ** n - 1) if 1 < code.cardinality() < 10**5]
    for outer in random.sample(family, min(len(family), 6)):
        weight = outer._distance("hamming").weight
        splits += check_cases(outer, weight)
        for inner in [code for code in family if code < outer][:3]:
            k = outer.dimension() - inner.dimension()
            aux = RingLinearCode(random_matrix(F, k, k + 3))
            splits += check_cases(outer.construction_x(inner, aux), weight) if aux.dimension() == k else 0
    assert splits


@pytest.mark.parametrize(("q", "p", "distance"), [(3, 23, 8), (3, 37, 10), (3, 47, 14), (4, 13, 5), (4, 29, 11)])
def test_quadratic_residue_codes_over_other_fields_split_by_their_sum(q, p, distance):
    code = quadratic_residue(GF(q, "w"), p).punctured([p])
    (reduced,) = reduced_codes(code._span, code._distance("hamming").weight, code._offered_symmetries())
    assert code.minimum_distance() == distance
    if (cases := Cases.of(reduced)) is None:
        assert (q, p) == (3, 37)  # its subcode is not self-orthogonal
        return
    while cases.can_advance(StopCondition()):
        cases.advance(StopCondition(), Turn())
    assert cases.lower == cases.upper == distance


def estimate(code):
    """The seconds that the engine expects, which are the same on every machine."""
    search = code._distance("hamming")
    search._further = None
    return search.seconds_to_settle(0, 0.1) + search._seconds_spent


def test_the_quadratic_residue_codes_of_lengths_167_and_168_cost_about_as_much_as_the_even_subcode():
    even, odd = estimate(binary_quadratic_residue(167, even=True)), binary_quadratic_residue(167)
    assert estimate(odd) < 2.5 * even
    assert estimate(odd.extended_code()) < 2 * even
    assert estimate(RingLinearCode(odd.extended_code().generator_matrix())) < 2 * even


def test_a_gray_image_keeps_the_shift():
    A = GF(4, "w")["v"].quotient("v^2 - v")
    w, v = A(A.base_ring().gen()), A.gen()
    R = SkewRing(A, {w: w, v: 1 - v})
    code = SkewCode(R.gen() ** 6 - 1, R.gen() ** 2 - 1)
    x = Zmod(4)["x"].gen()
    for image in [
        code.gray_image(GrayMap.split(A)),
        code.gray_image(lambda a: (a.lift()(0), a.lift()(1), a.lift()(0) + a.lift()(1))),
        SkewCode(x**7 + 1, [2 * (x**3 + x + 1)]).gray_image(),
    ]:
        assert image._offered_symmetries().whole and image._is_kept_by(image._offered_symmetries().whole[0])
        assert len(set(image._offered_symmetries().whole[0].orbits)) <= 3
        weight = RingLinearCode(image.generator_matrix())._distance("hamming").weight
        check_cases(image.extended_code(), weight)
        assert image._new_distance(weight).exact() == least_weight(image)


def test_a_group_from_the_user_or_from_automorphism_group(tmp_path):
    order = Random(0).sample(range(48), 48)
    scrambled = quadratic_residue(GF(2), 47).permuted_code(order)
    group, words = scrambled.automorphism_group(), []
    permutations = [g.permutation() for g in group.gens()]
    for symmetry in (
        None,
        [],
        group,
        group.gens(),
        permutations,
        PermutationGroup(permutations),
        [[*p] for p in permutations],
    ):
        code = RingLinearCode(scrambled.generator_matrix())
        assert code.minimum_distance(symmetry=symmetry) == 12
        words.append(code._distance("hamming").words_covered)
    assert words[0] == words[1] > 1.9 * words[2] and len(set(words[2:])) == 1
    code.distance_certificate(tmp_path / "certificate")
    assert check_certificate(tmp_path / "certificate") == 12


@pytest.mark.parametrize(("p", "distance"), [(23, 7), (31, 7), (47, 11), (71, 11), (79, 15), (103, 19), (127, 19)])
def test_the_pairs_shorten_the_proof_for_a_quadratic_residue_code(p, distance):
    plain, code = binary_quadratic_residue(p), binary_quadratic_residue(p)
    assert code.minimum_distance(symmetry=multiplier(p)) == distance
    if p == 127:
        plain.minimum_distance()
        assert code._distance("hamming").words_covered < plain._distance("hamming").words_covered / 1.5


def test_a_group_keeps_the_bounds_and_is_stored_with_the_proof(tmp_path):
    code, path = binary_quadratic_residue(199), tmp_path / "proof"
    bounds = code.distance_bounds(0.2)
    assert code.distance_bounds(0, symmetry=[multiplier(199)]) == bounds
    code.distance_bounds(0.2, store=path)
    words = code._distance("hamming").words_covered
    for symmetry in (None, [multiplier(199)]):
        again = binary_quadratic_residue(199)
        again.distance_bounds(0, store=path, symmetry=symmetry)
        assert (
            again._distance("hamming").words_covered == words and len(again._distance("hamming").symmetries.whole) == 2
        )


def test_the_progress_under_a_new_group_takes_the_place_of_more_under_the_old(tmp_path):
    code, path = binary_quadratic_residue(199), tmp_path / "proof"
    code.distance_bounds(1, store=path)
    for _ in range(2):
        code.distance_bounds(0.05, store=path, symmetry=[multiplier(199)])
        again = binary_quadratic_residue(199)
        assert again.distance_bounds(0, store=path) == code.distance_bounds(0)
        assert again._distance("hamming")._seconds_spent == code._distance("hamming")._seconds_spent


def test_a_group_loses_nothing_of_a_settled_code_or_of_a_gray_image(tmp_path):
    code = binary_quadratic_residue(71)
    assert code.minimum_distance() == code.minimum_distance(symmetry=[multiplier(71)]) == 11
    assert loads(dumps(code)).distance_bounds(0) == (11, 11)
    A = GF(2)["u"].quotient("u^2")
    image = RingLinearCode(random_matrix(A, 10, 24)).gray_image()
    fresh = dumps(image)
    distance = loads(fresh).minimum_distance(store=tmp_path / "proof")
    assert loads(fresh).distance_bounds(0, store=tmp_path / "proof") == (distance, distance)
    assert image.minimum_distance(symmetry=[[i ^ 1 for i in range(48)]]) == distance
    assert loads(dumps(image)).distance_bounds(0) == (distance, distance)


def test_monomial_and_semilinear_groups_under_other_metrics():
    x = Zmod(4)["x"].gen()
    octacode = SkewCyclicCode(7, x**3 + 2 * x**2 + x + 3).extended_code()
    for code, metric, distance in [(octacode, "lee", 6), (quadratic_residue(GF(4, "w"), 13), "hamming", 6)]:
        assert code.minimum_distance(metric=metric, symmetry=code.automorphism_group(metric=metric)) == distance
        (algorithm,) = code._distance(metric)._algorithms
        assert algorithm.search.symmetric and not any(algorithm._orbits)


def test_a_false_symmetry_is_refused():
    golay = RingLinearCode(GolayCode(GF(2)))
    with pytest.raises(ValueError, match=r"symmetry must map the code onto itself, and \[1, 0"):
        golay.minimum_distance(symmetry=[[1, 0, *range(2, 24)]])
    with pytest.raises(ValueError, match="permutations of the 24 positions"):
        golay.minimum_distance(symmetry=[[0] * 24])
    with pytest.raises(ValueError, match="words of length 24"):
        golay.minimum_distance(symmetry=RingLinearCode(GolayCode(GF(3))).automorphism_group())
    with pytest.raises(TypeError, match="symmetry must be a group"):
        golay.minimum_distance(symmetry=3)
    code = RingLinearCode([[1, 2]], GF(5))
    with pytest.raises(ValueError, match="must keep the weights"):
        code.minimum_distance(metric="lee", symmetry=code.automorphism_group())
    assert golay.minimum_distance() == 8
