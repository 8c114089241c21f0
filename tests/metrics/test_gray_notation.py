"""Gray maps as papers give them, against their formulas on every element."""

from itertools import product

import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import multivariate, quotient

from sage_skewcodes import GaloisRing, GrayMap, RingLinearCode, TooMuchWork, primitive_idempotents, search_codes


def assert_images(phi, B, basis, image):
    for values in product(B, repeat=len(basis)):
        assert list(phi(sum(c * b for c, b in zip(values, basis, strict=True)))) == list(image(*values))
    assert phi.codomain() is B and loads(dumps(phi)) == phi


@pytest.mark.parametrize("B", [Zmod(4), GF(3), GF(4, "w"), GF(4, "a"), GaloisRing(4, 2, "z")], ids=str)
def test_each_form_gives_the_same_map(B):
    A = quotient(B, "u", lambda x: x**2)
    u = A.gen()
    phi = GrayMap(A, "a + b*u -> (b, a + b)")
    assert_images(phi, B, [1, u], lambda a, b: (b, a + b))
    forms = [
        "a+ub ↦ (b,a+b)",
        r"$\phi(r_0 + r_{1}u) = \left(r_1, r_0 + r_1\right)$",
        r"c(1+u) + du \mapsto (c+d, 2c+d)",
    ]
    forms += [lambda a, b: (b, a + b), [[0, 1], [1, 1]], matrix([[0, 1], [1, 1]]), matrix(B, [[0, 1], [1, 1]])]
    forms += [{1: (0, 1), u: (1, 1)}, {"1 + u": (B(1), B(2)), u: (1, 1)}]
    assert [GrayMap(A, form) == phi for form in forms] == [True] * len(forms)
    assert GrayMap(A, [[1, 1], [0, 1]], basis=[u, 1]) == GrayMap(A, lambda b, a: (b, a + b), basis=["u", 1]) == phi


def test_coefficients_from_the_field_its_subfield_and_digits():
    F = GF(4, "w")
    A = quotient(F, "v", lambda x: x**2 - x)
    w, v = F.gen(), A.gen()
    assert_images(
        GrayMap(A, "a(1 - v) + bv -> (a + wb, b, w^2 a)"), F, [1 - v, v], lambda a, b: (a + w * b, b, w**2 * a)
    )
    assert_images(GrayMap(A, "a + bv -> (a^2, b)"), F, [1, v], lambda a, b: (a**2, b))
    for form in ("a + bw + cv + dwv -> (a, a + b, c, d)", lambda a, b, c, d: (a, a + b, c, d)):
        assert_images(GrayMap(A, form), GF(2), [1, A(w), v, w * v], lambda a, b, c, d: (a, a + b, c, d))
    assert GrayMap(Zmod(4), "a + 2b -> (b, a + b)", GF(2)) == GrayMap.chain_ring(Zmod(4))


def test_a_large_ring_and_a_formula_as_a_metric():
    F = GF(2**10, "w")
    A = quotient(F, "u", lambda x: x**2)
    assert GrayMap(A, "a + bu -> (b, a + b)") == GrayMap.fqu(A)
    with pytest.raises(ValueError, match="additive"):
        GrayMap(A, "a + bu -> (b, a + b^3)")
    B = quotient(GF(2), "u", lambda x: x**2)
    C, formula = RingLinearCode([[B.gen(), B.gen()]], B), "a + bu -> (b, a + b)"
    assert C.minimum_distance(metric=formula) == search_codes([C], metric=formula)[0].minimum_distance() == 4
    assert C.gray_image(formula).length() == 4


@pytest.mark.parametrize("square", ["0", "1", "2", "3", "x", "2*x", "x + 1"])
def test_the_ready_map_on_z4u_and_its_composite(square):
    A = Zmod(4)["x"].quotient(f"x^2 - ({square})", "u")
    phi, binary = GrayMap.z4u(A), GrayMap.chain_ring(Zmod(4))
    assert_images(phi, Zmod(4), [1, A.gen()], lambda a, b: (a if square == "x" else b, a + b))
    both = binary * phi
    assert all(both(x) == binary(phi(x)) and both.weight(x) == phi.weight(x) for x in A) and loads(dumps(both)) == both


def test_the_ready_maps_over_fields():
    for F in (GF(3), GF(4, "w")):
        A = multivariate(F, lambda x, y: [x**2, y**2])
        u, v = A.gens()
        assert_images(GrayMap.fquv(A), F, [1, u, v, u * v], lambda a, b, c, d: (a + b + c + d, c + d, b + d, d))
        assert GrayMap.fquv(A) == GrayMap(A, lambda a, b, c, d: (a + b + c + d, c + d, b + d, d))
        B = quotient(F, "u", lambda x: x**2)
        assert_images(GrayMap.fqu(B), F, [1, B.gen()], lambda a, b: (b, a + b))
    both = GrayMap.subfield(F) * GrayMap.fqu(B)
    assert both.codomain() is GF(2) and all(both(x) == GrayMap.subfield(F)(GrayMap.fqu(B)(x)) for x in B)


@pytest.mark.parametrize(("q", "m"), [(4, 1), (4, 3), (4, 5), (8, 3), (16, 3), (9, 3), (25, 3), (2, 4), (32, 7)])
def test_a_self_dual_basis_of_a_galois_ring(q, m):
    A = GaloisRing(q, m)
    phi, powers = GrayMap.galois_ring(A, "self-dual"), [A.gen() ** i for i in range(m)]
    sigma = A.frobenius_endomorphism()
    for x, y in product(powers, repeat=2):
        assert A(int(phi(x) * phi(y))) == sum((sigma**i)(x * y) for i in range(m))


def test_a_galois_ring_on_a_given_basis():
    A = GaloisRing(4, 2, "w")
    assert_images(GrayMap.galois_ring(A, ["w", "w^2"]), Zmod(4), [A.gen(), A.gen() ** 2], lambda a, b: (a, b))
    assert_images(GrayMap.galois_ring(A), Zmod(4), [1, A.gen()], lambda a, b: (a, b))


def test_the_users_order_of_idempotents():
    A = quotient(GF(5), "v", lambda x: x**3 - x)
    e = primitive_idempotents(A)
    order = [e[2], e[0], e[1]]
    phi = GrayMap.split(A, [[1, 1, 0], [0, 1, 0], [0, 0, 2]], idempotents=order)
    assert_images(phi, GF(5), order, lambda a, b, c: (a, a + b, 2 * c))


def test_bad_input_is_named():
    A, G = quotient(GF(3), "u", lambda x: x**2), GaloisRing(4, 2)
    large = quotient(Zmod(4), "u", lambda x: x**7)
    for call, error, message in (
        (lambda: GrayMap(A, "a + bu"), ValueError, "must be a formula such as"),
        (lambda: GrayMap(A, "a + b -> (a, b)"), ValueError, "write each element"),
        (lambda: GrayMap(A, "a + bu -> (a, c)"), ValueError, "c is none of the names"),
        (lambda: GrayMap(A, "a + bu -> (a + b, a + b)"), ValueError, "injective"),
        (lambda: GrayMap(A, lambda a, b, c: (a, b, c)), ValueError, "basis of 3 elements"),
        (lambda: GrayMap(A, lambda a, b: (a, b), basis=[1, 2]), ValueError, "independent"),
        (lambda: GrayMap(A, [[1, 0], [0, 1, 1]]), ValueError, "one length"),
        (lambda: GrayMap.z4u(A), ValueError, "A must be Z4"),
        (lambda: GrayMap.fquv(A), ValueError, "A must be GF"),
        (lambda: GrayMap.galois_ring(A), ValueError, "Galois ring"),
        (lambda: GrayMap.galois_ring(G, "self-dual"), ValueError, "odd degree"),
        (lambda: GrayMap.galois_ring(G, [1, 2]), ValueError, "independent"),
        (
            lambda: GrayMap.split(quotient(GF(3), "v", lambda x: x**2 - 1), idempotents=[1, 0]),
            ValueError,
            "in some order",
        ),
        (lambda: GrayMap.fqu(A) * GrayMap.chain_ring(Zmod(4)), ValueError, "applies phi first"),
        (lambda: GrayMap.fqu(A) * 2, TypeError, "composed"),
        (lambda: GrayMap.chain_ring(Zmod(4)) * GrayMap(large, matrix.identity(7)), TooMuchWork, "in turn"),
    ):
        with pytest.raises(error, match=message):
            call()
