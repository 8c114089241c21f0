"""Stabiliser codes against brute force, and against published ones."""

import pickle
from itertools import product
from random import Random

import pytest
from cases import others_file
from sage.coding.decoder import DecodingError
from sage.coding.hamming_code import HammingCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from spaces import added, closure, symplectic, symplectic_product, words
from zoo import quotient

from sage_skewcodes import (
    AdditiveCode,
    GrayMap,
    MixedCode,
    RingLinearCode,
    StabilizerCode,
    check_certificate,
    read_codes,
)

F4 = GF(4, "w")
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def commutes(x, y):
    value = symplectic_product(x, y)
    return not value.trace()


def random_group(F, n, count, random, is_linear):
    """Its generators, its words, and all the words that commute with them."""
    scalars = [F.gen() ** i for i in range(F.degree() if is_linear else 1)]
    rows, normalizer = [], list(product(F, repeat=2 * n))
    for _ in range(count):
        rows.append(row := random.choice(normalizer))
        normalizer = [y for y in normalizer if all(commutes([a * x for x in row], y) for a in scalars)]
    return (
        rows,
        closure([tuple(a * x for x in row) for row in rows for a in scalars], (F.zero(),) * 2 * n),
        set(normalizer),
    )


@pytest.mark.parametrize(
    ("q", "n", "is_linear"), [(2, 5, True), (3, 3, True), (4, 3, True), (4, 3, False), (5, 2, True), (9, 2, False)]
)
def test_against_brute_force(q, n, is_linear):
    F, random = GF(q, "a"), Random(q)
    for _ in range(7):
        rows, group, normalizer = random_group(F, n, random.randint(1, n + 2), random, is_linear)
        S = StabilizerCode(matrix(F, rows), scalars=None if is_linear else F.prime_subfield())
        found, logical = S.quantum_parameters(), normalizer - group
        counted = logical or {word for word in group if any(word)}
        assert words(S) == group and found.q == q and q ** (n + found.k) == len(normalizer)
        assert (
            found.is_exact
            and found.d == min(map(symplectic, counted)) == symplectic(found.witness)
            and found.witness in counted
        )
        assert S.is_pure() == (min(filter(None, map(symplectic, normalizer))) == found.d)
        xs, zs = (half.rows() for half in S.logical_operators())
        value = (
            symplectic_product
            if AdditiveCode(S.stabilizers()).cardinality() < len(group) or F.degree() == 1
            else lambda x, y: symplectic_product(x, y).trace()
        )
        assert all(tuple(word) in logical for word in xs + zs) and len(xs) in (found.k, found.k * F.degree())
        assert matrix([[value(x, z) for z in zs] for x in xs]).is_one() or not xs
        assert not any(value(x, y) for half in (xs, zs) for x in half for y in half)
        assert (
            StabilizerCode(S.additive_code(), F)
            == S
            == pickle.loads(pickle.dumps(S))
            == read_codes(S.to_matrix_market(), F)[0]
        )
        assert (
            S.normalizer() == S.additive_code().dual_code("trace-alternating")
            and S.normalizer().quantum_parameters() == found
        )
        error = tuple(random.choices(list(F), k=2 * n))
        correction = S.correction(S.syndrome(error))
        assert added(error, -correction) in normalizer
        assert symplectic(correction) == min(symplectic(added(error, word)) for word in normalizer)


def test_the_best_known_qubit_codes():
    codes = read_codes(others_file("stabilizers.jsonl"))
    assert len(codes) == 90 and sum(not S.additive_code().is_linear() for S in codes) >= 53
    for S in codes:
        found, stated = S.quantum_parameters(), S.stated_parameters()
        assert (found.n, found.k, found.d, found.is_exact) == (stated.length, stated.dimension, stated.distance, True)
        assert StabilizerCode(S.to_pauli_strings() or ["I" * S.length()]) == S


def test_the_files_of_qdistrnd():
    (five,) = read_codes(others_file("n5k1A.mtx"), stabilizers="interleaved")
    assert repr(five.quantum_parameters()) == "[[5, 1, 3]]_7"
    x, z = (read_codes(others_file(f"Q{letter}80.mtx"), parity_check=True)[0] for letter in "XZ")
    S = StabilizerCode.css(x, z)
    assert repr(S.quantum_parameters()) == "[[80, 18, 5]]_2" and S.is_css()
    assert S.normalizer().quantum_parameters() == S.quantum_parameters()


@pytest.mark.parametrize(
    ("q", "form"),
    [(2, "euclidean"), (3, "euclidean"), (4, "euclidean"), (4, "hermitian"), (9, "hermitian"), (16, "hermitian")],
)
def test_the_constructions_agree_with_the_parameters_of_linear_codes(q, form):
    F, random, n = GF(q, "b"), Random(q), 7
    for _ in range(6):
        C = RingLinearCode([random.choices(list(F), k=n) for _ in range(random.randint(1, 5))], F)
        smaller, larger = sorted((C, C.dual_code(form)), key=len)
        hull, extra = C.hull(form), smaller.dimension() - C.hull(form).dimension()
        build = StabilizerCode.css if form == "euclidean" else StabilizerCode.hermitian
        assert (
            build(hull).quantum_parameters()
            == hull.quantum_parameters(form)
            == build(hull.dual_code(form)).quantum_parameters()
        )
        found = (S := StabilizerCode.construction_x(C, form)).quantum_parameters()
        assert (found.n, found.k) == (n + extra, n + extra - 2 * smaller.dimension())
        assert found.d >= min(larger.minimum_distance(), (larger + smaller).minimum_distance() + 1)
        assert S.additive_code().is_self_orthogonal("trace-alternating") and (
            form == "euclidean" or S.additive_code().is_linear()
        )


@pytest.mark.parametrize("q", [4, 9, 16])
def test_construction_x_on_additive_codes(q):
    F, random = GF(q, "w"), Random(q)
    for _ in range(8):
        C = AdditiveCode([random.choices(list(F), k=5) for _ in range(random.randint(1, 5))], F)
        S, dual = StabilizerCode.construction_x(C), C.dual_code("trace-alternating")
        defect = len(C) // len(C.hull("trace-alternating"))
        assert q ** (S.length() - 5) >= defect > q ** (S.length() - 6) and len(S) == len(C)
        assert S.additive_code().is_self_orthogonal("trace-alternating")
        assert (S.additive_code().punctured(range(5, S.length())) if S.length() > 5 else S.additive_code()) == C
        assert S.minimum_distance() >= min(dual.minimum_distance(), (C + dual).minimum_distance() + 1)


def test_two_codes_and_gray_images():
    H = RingLinearCode(HammingCode(GF(2), 3))
    whole = RingLinearCode(matrix.identity(GF(2), 7))
    assert StabilizerCode.css(H, whole).quantum_parameters() == H.quantum_parameters(other=whole)
    A = quotient(GF(3), "v", lambda y: y**2 - y)
    C, phi = MixedCode([(GF(3), 3), (A, 3)], [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]), GrayMap.split(A)
    assert StabilizerCode.css(C, gray_map=phi).quantum_parameters() == C.quantum_parameters(gray_map=phi)
    assert repr(C.quantum_parameters()) == "[[9, 3, 2]]_3"


def test_pauli_strings_in_every_notation():
    S = StabilizerCode(FIVE)
    assert (
        S == StabilizerCode("+XZZX_, -_XZZX\nX.XZZ; zx.xz") == StabilizerCode(S.stabilizers())
        and S.to_pauli_strings() == FIVE
    )
    assert "XYIYX" in S and "XXXXX" not in S and StabilizerCode(["III"]).quantum_parameters().k == 3
    assert all(S.decode_to_code("I" * i + letter + "I" * (4 - i)) in S for i in range(5) for letter in "XYZ")
    with pytest.raises(DecodingError):
        S.correction(S.syndrome("XIIII"), 0)


def test_certificates_and_saved_proofs(tmp_path):
    shor = StabilizerCode(["I" * i + "ZZ" + "I" * (7 - i) for i in (0, 1, 3, 4, 6, 7)] + ["XXXXXXIII", "IIIXXXXXX"])
    shor.distance_certificate(tmp_path / "c.json")
    assert check_certificate(tmp_path / "c.json", code=shor) == 3 == shor.minimum_distance(store=tmp_path / "p.json")
    assert pickle.loads(pickle.dumps(shor)).quantum_parameters(time_limit=0).d == 3
    with pytest.raises(ValueError, match="not confirmed"):
        check_certificate(tmp_path / "c.json", code=StabilizerCode(["Z" * 9]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: StabilizerCode(["XXI", "ZZI", "IZZ"]), "number 0, XXI, does not commute with number 2, IZZ"),
        (
            lambda: StabilizerCode(matrix(GF(3), [[1, 0], [0, 1]])),
            r"number 0, \(1, 0\), does not commute with number 1",
        ),
        (lambda: StabilizerCode(matrix(F4, [[1, 0], [0, 1]])), "number 0.*number 1"),
        (
            lambda: StabilizerCode(AdditiveCode([[1], [F4.gen()]], F4)),
            r"\(1,\), does not commute with number 1, \(w,\)",
        ),
        (lambda: StabilizerCode(["XX", "Z"]), "of one length"),
        (lambda: StabilizerCode(["XA"]), "I, X, Y and Z"),
        (lambda: StabilizerCode(["iXZ"]), "real sign"),
        (lambda: StabilizerCode(["XX"], GF(3)), r"GF\(2\) for Pauli strings"),
        (lambda: StabilizerCode([]), "must tell the length"),
        (lambda: StabilizerCode(matrix(GF(2), [[1, 0, 1]])), "even length"),
        (lambda: StabilizerCode(matrix(Zmod(4), [[1, 0]])), "needs a field"),
        (lambda: StabilizerCode.css(RingLinearCode([[1, 0, 0]], GF(2))), "see construction_x"),
        (lambda: StabilizerCode.hermitian(RingLinearCode([[1, 1]], GF(2))), "size is a square"),
        (lambda: StabilizerCode(matrix(GF(3), [[1, 0]])).to_pauli_strings(), "for qubits"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
