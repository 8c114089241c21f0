import pytest
from oracle import oracle
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from samples import random_codes

from sage_skewcodes import RingLinearCode, work_limits


def least_weight(words):
    return min(len(word) - word.count(0) for word in words if any(word))


@pytest.mark.parametrize(("name", "form"), [("GF2", "euclidean"), ("GF3", "euclidean"), ("GF4", "hermitian")])
def test_entanglement_assisted_parameters_by_brute_force(name, form):
    O = oracle(name)
    theta = O.sigma if form == "hermitian" else None
    for C, rows, words in random_codes(name, count=30):
        n, dual, q = C.length(), O.right_dual(rows, C.length(), theta), len(O.elements)
        found = C.quantum_parameters(form, entanglement_assisted=True)
        assert (found.k, found.c) == tuple(ZZ(len(code) // len(words & dual)).log(q) for code in (words, dual))
        assert found.is_exact and found.n == n and found.q == (2 if theta else q)
        assert len(words) == 1 or found.d == least_weight(words - dual or words)
        bound = C.quantum_parameters(form, entanglement_assisted=True, exact=False)
        assert bound.d <= found.d <= bound.upper and (bound == found or not bound.is_exact)
        if words - dual:
            assert O.word(found.witness) in words - dual and least_weight([O.word(found.witness)]) == found.d
            assert found.is_pure == (found.d == least_weight(words)) and bound.is_pure in (None, found.is_pure)


def test_shors_code_is_degenerate():
    blocks = [[int(i // 3 == j) for i in range(9)] for j in range(3)]
    bit_flips = RingLinearCode(blocks, GF(2))
    phase_flips = RingLinearCode(matrix(GF(2), [[1, 1, 0], [0, 1, 1]]) * matrix(GF(2), blocks)).dual_code()
    assert phase_flips.minimum_distance() == 2
    shor = bit_flips.quantum_parameters(other=phase_flips)
    assert repr(shor) == "[[9, 1, 3]]_2" and latex(shor) == "[[9, 1, 3]]_{2}" and loads(dumps(shor)) == shor
    bound = bit_flips.quantum_parameters(other=phase_flips, exact=False)
    assert repr(bound) == "[[9, 1, >=2]]_2" and not bound.is_exact
    assert (shor.is_pure, shor.singleton_bound(), loads(dumps(shor)).witness) == (False, 5, shor.witness)


def bivariate_bicycle(l, m, i=1):
    """The two codes whose checks are (A | B) and (Bᵀ | Aᵀ), for A = x³ + yⁱ + y² and B = y³ + x + x²."""
    shifts = [matrix.circulant([0, 1] + [0] * (size - 2)).change_ring(GF(2)) for size in (l, m)]
    x, y = shifts[0].tensor_product(shifts[1] ** 0), (shifts[0] ** 0).tensor_product(shifts[1])
    A, B = x**3 + y**i + y**2, y**3 + x + x**2
    return [RingLinearCode(checks).dual_code() for checks in (A.augment(B), B.T.augment(A.T))]


def test_the_bivariate_bicycle_code_has_its_published_distance():
    first, second = bivariate_bicycle(12, 6)
    found = first.quantum_parameters(other=second)
    assert (repr(found), found.is_pure, sum(map(bool, found.witness))) == ("[[144, 12, 12]]_2", False, 12)
    word = list(found.witness)
    assert any(word in a and word not in b.dual_code() for a, b in ((first, second), (second, first)))


def test_a_time_limit_and_the_work_limit_leave_bounds():
    first, second = bivariate_bicycle(12, 6)
    for found in (
        first.quantum_parameters(other=second, time_limit=0),
        first.quantum_parameters(other=second, exact=0),
    ):
        assert found.d < 12 <= found.upper and not found.is_exact and ">=" in repr(found)
    first, second = bivariate_bicycle(12, 12, 7)  # [[288, 12, 18]]
    with work_limits(quantum_seconds=1):
        found = first.quantum_parameters(other=second)
    assert 6 < found.d < 18 <= found.upper == sum(map(bool, found.witness)) and not found.is_exact


def test_a_self_orthogonal_code_stands_for_its_dual():
    simplex = RingLinearCode([[i >> bit & 1 for i in range(1, 8)] for bit in range(3)], GF(2))
    assert repr(simplex.quantum_parameters()) == repr(simplex.dual_code().quantum_parameters()) == "[[7, 1, 3]]_2"
    assert repr(simplex.dual_code().extended_code().quantum_parameters()) == "[[8, 0, 4]]_2"


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: RingLinearCode([[1, 1, 1]], GF(2)).quantum_parameters(), "entanglement_assisted=True"),
        (lambda: RingLinearCode([[1, 1]], GF(2)).quantum_parameters("hermitian"), "automorphism of order 2"),
        (lambda: RingLinearCode([[1, 1]], GF(2)).quantum_parameters("symplectic"), "form must be"),
        (lambda: RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)).quantum_parameters(), "linear over a field"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(ValueError, match=message):
        build()
