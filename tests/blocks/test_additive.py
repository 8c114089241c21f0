"""Additive codes against brute force from the definitions."""

import pickle
from itertools import pairwise, product
from random import Random

import pytest
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import infinity
from spaces import added, closure, distribution, hamming, symplectic, symplectic_product, words
from zoo import quotient

from sage_skewcodes import AdditiveCode, GaloisRing, GrayMap, RingLinearCode, check_certificate

F4, F9, F16 = GF(4, "w"), GF(9, "w"), GF(16, "w")
W = F4.gen()
# The ring, the argument ``scalars``, the scalars themselves, and the length.
SPACES = {
    "GF4": lambda: (F4, None, [], 5),
    "GF8": lambda: (GF(8, "w"), None, [], 3),
    "GF9": lambda: (F9, GF(3), [], 3),
    "GF16/4": lambda: (F16, 4, [F16.gen() ** 5], 3),
    "GF16": lambda: (F16, None, [], 2),
    "GR42": lambda: (GaloisRing(4, 2), None, [], 3),
    "F2+uF2": lambda: (quotient(GF(2), "u", lambda y: y**2), None, [], 4),
    "F4+uF4/F4": lambda: (A := quotient(F4, "u", lambda y: y**2), F4, [A(W)], 2),
    "F4+uF4/F2+uF2": lambda: (A := quotient(F4, "u", lambda y: y**2), [A.gen()], [A.gen()], 2),
    "Z4": lambda: (Zmod(4), None, [], 4),
}


def samples(name, count=8):
    (A, scalars, generators, n), random = SPACES[name](), Random(name)
    operators, everything = [lambda word, a=a: tuple(a * x for x in word) for a in generators], list(A)
    for _ in range(count):
        rows = [tuple(random.choices(everything, k=n)) for _ in range(random.randrange(5))]
        yield AdditiveCode(rows, A, scalars, length=n), closure(rows, (A.zero(),) * n, operators)


@pytest.mark.parametrize("name", SPACES)
def test_words_distances_and_operations(name):
    found = list(samples(name))
    for (C, own), (D, others) in pairwise(found):
        A, n = C.base_ring(), C.length()
        assert words(C) == own and len(C) == len(own) and all((word in C) == (word in own) for word in others)
        assert C.is_linear() == all(tuple(a * x for x in word) in own for a in A for word in own)
        assert C.weight_distribution() == distribution(map(hamming, own), n + 1)
        assert C.minimum_distance() == min(filter(None, map(hamming, own)), default=infinity)
        assert words(C.light_words(2)) == {word for word in own if 0 < hamming(word) < 3}
        assert C.minimum_distance(outside=D) == min(map(hamming, own - others), default=infinity)
        assert words(C & D) == own & others and (C <= D) == (own <= others) and (C == D) == (own == others)
        assert len(C + D) * len(own & others) == len(own) * len(others) and C <= C + D >= D
        assert words(C.punctured(0)) == {word[1:] for word in own}
        assert words(C.shortened(0)) == {word[1:] for word in own if not word[0]}
        assert words(C.extended_code()) == {(*word, -sum(word)) for word in own}
        assert len(C.direct_sum(D)) == len(own) * len(others) and C.direct_sum(D).punctured(range(n)) == D
        assert (
            pickle.loads(pickle.dumps(C)) == C == AdditiveCode(C.generator_matrix(), A, C.scalars()) == AdditiveCode(C)
        )
        assert all(C.encode(C.unencode(word)) == word for word in C.gens())


@pytest.mark.parametrize("name", ["GR42", "F2+uF2", "F4+uF4/F4", "Z4"])
def test_other_metrics(name):
    A = SPACES[name]()[0]
    phi = GrayMap.chain_ring(A)
    for C, own in samples(name):
        weights = [int(phi.weight(list(word))) for word in own]
        for metric in ("homogeneous", phi):
            assert C.minimum_distance(metric=metric) == min(filter(None, weights), default=infinity)
            counts = C.weight_distribution(metric=metric)
            assert counts == distribution(weights, len(counts))
        assert words(C.gray_image()) == {tuple(phi(list(word))) for word in own}


def test_a_ring_that_does_not_commute():
    A = MatrixSpace(GF(2), 2)
    C = AdditiveCode([[A([1, 0, 0, 0]), A([0, 1, 1, 0])], [A([0, 0, 1, 0]), A([0, 1, 1, 0])]], A)
    assert (len(C), C.minimum_distance(), C.weight_distribution(), C.is_linear()) == (4, 1, [1, 1, 2], False)
    assert AdditiveCode(right := RingLinearCode(C.generator_matrix(), side="right")) == right
    with pytest.raises(ValueError, match="commutative"):
        C.dual_code()


def alternating(x, y):
    F = x[0].parent()
    q, w = F.cardinality().isqrt(), F.gen()
    value = sum(a * b**q - a**q * b for a, b in zip(x, y, strict=True)) / (w**q - w if q % 2 else 1)
    return sum(value ** (F.characteristic() ** i) for i in range(F.degree() // 2))


def field_forms(F):
    q, forms = F.cardinality().isqrt(), {"euclidean": lambda x, y: sum(a * b for a, b in zip(x, y, strict=True))}
    forms["trace-euclidean"] = lambda x, y: forms["euclidean"](x, y).trace()
    if q * q == F.cardinality():
        forms["trace-hermitian"] = lambda x, y: forms["trace-euclidean"](x, [b**q for b in y])
        forms["trace-alternating"] = alternating
    return forms


@pytest.mark.parametrize("name", ["GF4", "GF8", "GF9", "GF16/4", "GF16"])
def test_duals_over_fields(name):
    for C, own in samples(name, 5):
        F, basis = C.base_ring(), [tuple(row) for row in C.encoder().generator_matrix()]
        for form, value in field_forms(F).items():
            dual = {y for y in product(F, repeat=C.length()) if not any(value(x, y) for x in basis)}
            assert words(C.dual_code(form)) == dual and words(C.hull(form)) == own & dual
            assert (C.is_self_orthogonal(form), C.is_dual_containing(form)) == (own <= dual, dual <= own)
            assert (C.is_self_dual(form), C.is_lcd(form)) == (own == dual, len(own & dual) == 1)
            if form != "euclidean":
                assert C.macwilliams_transform(form=form) == distribution(map(hamming, dual), C.length() + 1)


def test_the_alternating_form_differs_from_the_hermitian_one_in_odd_characteristic():
    C = AdditiveCode([[1, 0]], F9)
    assert C.is_self_orthogonal("trace-alternating") and not C.is_self_orthogonal("trace-hermitian")
    with pytest.raises(ValueError, match="form must be"):
        C.quantum_parameters("trace-hermitian")


@pytest.mark.parametrize("name", ["GR42", "F4+uF4/F2+uF2", "Z4"])
def test_trace_duals_over_rings(name):
    A = SPACES[name]()[0]
    if name == "GR42":
        conjugate = A.frobenius_endomorphism()
    else:
        conjugate = (lambda a: A([c**2 for c in a.list()])) if name != "Z4" else (lambda a: 0)
    for C, own in samples(name, 4):
        basis = C.encoder().generator_matrix().rows()
        values = lambda y, basis=basis: (sum(a * b for a, b in zip(x, y, strict=True)) for x in basis)  # noqa: E731
        dual = {y for y in product(A, repeat=C.length()) if not any(v + conjugate(v) for v in values(y))}
        assert words(C.dual_code()) == dual and words(C.dual_code().dual_code()) == own


def test_a_degenerate_trace_is_refused():
    with pytest.raises(ValueError, match="not degenerate"):
        AdditiveCode([[1]], SPACES["F2+uF2"]()[0]).dual_code()


@pytest.mark.parametrize("A", [GF(2), GF(3), F4, Zmod(4)], ids=str)
def test_the_symplectic_form_and_weight(A):
    random, n = Random(1), 6 if A.cardinality() < 4 else 4
    trace = (lambda a: a.trace()) if A is F4 else (lambda a: a)
    for _ in range(6):
        rows = [tuple(random.choices(list(A), k=n)) for _ in range(random.randrange(1, 4))]
        C, own = AdditiveCode(rows, A), closure(rows, (A.zero(),) * n)
        dual = {y for y in product(A, repeat=n) if not any(trace(symplectic_product(x, y)) for x in rows)}
        assert words(C.dual_code("symplectic")) == dual
        assert C.weight_distribution(metric="symplectic") == distribution(map(symplectic, own), n // 2 + 1)
        assert C.macwilliams_transform("symplectic") == distribution(map(symplectic, dual), n // 2 + 1)
        if len(own) > 1:
            lightest = C.minimum_weight_word(metric="symplectic")
            assert lightest in C and symplectic(lightest) == min(filter(None, map(symplectic, own)))
        received = tuple(random.choices(list(A), k=n))
        error = added(received, -C.decode_to_code(received, metric="symplectic"))
        assert symplectic(error) == min(symplectic(added(received, word)) for word in own)


@pytest.mark.parametrize("name", ["GF4", "GF9", "GR42"])
def test_decoding_finds_a_nearest_word(name):
    random = Random(2)
    for C, own in samples(name, 4):
        space = list(product(C.base_ring(), repeat=C.length()))
        for received in random.sample(space, 5):
            nearest = min(hamming(added(received, word)) for word in own)
            for decoder in C.decoders_available():
                found = C.decode_to_code(received, decoder)
                assert found in C and hamming(added(received, -found)) == nearest
            assert any(C.syndrome(received)) == (received not in own)
        if name == "GF4":
            assert C.covering_radius() == max(min(hamming(added(y, x)) for x in own) for y in space)


def longer_code(F, rows, n, seed):
    random = Random(seed)
    return AdditiveCode([random.choices(list(F), k=n) for _ in range(rows)], F)


@pytest.mark.parametrize(
    ("F", "rows", "n"), [(F4, 21, 24), (F9, 11, 14), (F16, 17, 10), (GF(256, "w"), 19, 6)], ids=str
)
def test_the_search_agrees_with_the_count_and_its_certificate_checks(F, rows, n, tmp_path):
    for seed in range(3):
        C = longer_code(F, rows, n, seed)
        counts = C.weight_distribution()
        distance = next(weight for weight, count in enumerate(counts) if weight and count)
        assert sum(counts) == C.cardinality() and C.minimum_distance() == distance
        C.distance_certificate(tmp_path / "c.json")
        assert check_certificate(tmp_path / "c.json", code=C) == distance
        with pytest.raises(ValueError, match="not about"):
            check_certificate(tmp_path / "c.json", code=C.linear_span())


def test_a_proof_is_saved_and_is_not_taken_for_the_linear_span(tmp_path):
    C = longer_code(F4, 61, 64, 0)
    bounds = C.distance_bounds(0.05, store=tmp_path / "proof.json")
    assert pickle.loads(pickle.dumps(C)).distance_bounds(0)[0] >= bounds[0] > 1
    with pytest.raises(ValueError, match="store"):
        C.linear_span().distance_bounds(0.01, store=tmp_path / "proof.json")


def test_linear_and_additive_codes_meet():
    linear, part = RingLinearCode([[1, W, 1]]), AdditiveCode([[1, W, 1]])
    whole = AdditiveCode(linear)
    assert whole == linear == whole and hash(whole) == hash(linear) and RingLinearCode(whole) == linear
    assert part < linear and not linear <= part and linear & part == part and linear + part == linear
    with pytest.raises(TypeError, match="must be a linear code"):
        RingLinearCode(part)


def test_no_method_of_linear_codes_is_inherited():
    C = AdditiveCode([[1, W, 1]])
    assert not isinstance(C, AbstractLinearCodeNoMetric)
    assert [name for name in ("parity_check_matrix", "information_set", "zeta_polynomial") if hasattr(C, name)] == []
    with pytest.raises(ValueError, match="knows linear codes"):
        C.minimum_distance("guava")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: AdditiveCode([[1]], F16, 8), "scalars must be a subring or the size of a subfield"),
        (lambda: AdditiveCode([[1]], F4, GF(3)), "scalars must be"),
        (lambda: AdditiveCode([[1]], F4, "x"), "scalars must be a ring"),
        (lambda: AdditiveCode([[1]], F4).dual_code("alternating"), "form must be one of"),
        (lambda: AdditiveCode([[1]], GF(8, "w")).dual_code("trace-alternating"), "size is a square"),
        (lambda: AdditiveCode([[1]], F4).dual_code("symplectic"), "even length"),
        (lambda: AdditiveCode([[1]], F4).minimum_distance(metric="symplectic"), "even length"),
        (lambda: AdditiveCode([[1]], F4) + AdditiveCode([[1, 1]], F4), "same space"),
        (lambda: AdditiveCode([[1, 0], [W, 0]], F4).quantum_parameters(), "construction_x"),
        (lambda: AdditiveCode([[1, 0]], F4).macwilliams_transform(form="euclidean"), "no identity"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
