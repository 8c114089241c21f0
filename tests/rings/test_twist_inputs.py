"""Twists as users mistake them, as they print, and on rings that split."""

import re
from ast import literal_eval
from itertools import product

import numpy as np
import pytest
from sage.categories.cartesian_product import cartesian_product
from sage.matrix.constructor import matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from zoo import multivariate, quotient, twisted

from sage_skewcodes import GaloisRing, GrayMap, RingLinearCode, SkewRing, TooMuchWork, ring_automorphisms
from sage_skewcodes.rings.twists import automorphisms

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

F = GF(9, "w")
w = F.gen()
U = quotient(F, "u", lambda x: x**2)


def suggested(message):
    return [literal_eval(text) for text in re.findall(r"sigma=(\{.*?\})", str(message))]


def test_sages_frobenius_kills_a_nilpotent():
    with pytest.warns(UserWarning, match="not injective") as caught:
        R = SkewRing(U, U.frobenius_endomorphism())
    (warning,) = caught
    usual, same = suggested(warning.message)
    assert usual == {"w": "w^3"} and SkewRing(U, same) is R is SkewRing(U, lambda a: a**3)
    assert R.twisting_morphism() == U.frobenius_endomorphism()
    split = quotient(F, "v", lambda x: x**2 - x)
    assert SkewRing(split, split.frobenius_endomorphism()) is SkewRing(split, usual)


@pytest.mark.parametrize(
    ("A", "element"), [(U, U), (MatrixSpace(F, 2), None), (F["t"], None), (cartesian_product([F, F]), "pair")]
)
def test_the_frobenius_of_the_coefficients_is_refused_with_a_dict(A, element):
    with pytest.raises(ValueError, match="to itself") as refused:
        SkewRing(A, F.frobenius_endomorphism())
    embed = (lambda a: A((a, a))) if element == "pair" else A
    assert SkewRing(A, *suggested(refused.value)).twisting_morphism()(embed(w)) == embed(w**3)


@pytest.mark.parametrize(("q", "n"), [(125, 1), (125, 2), (4, 1), (64, 5), (3**11, 4)])
def test_frobenius_prints_as_in_sage(q, n):
    sigma = GF(q, "t").frobenius_endomorphism(n)
    ours, sages = (repr(ring(sigma.domain(), sigma, names="X")) for ring in (SkewRing, OrePolynomialRing))
    assert ours.partition("twisted by")[2] == sages.partition("twisted by")[2] != ""


def test_frobenius_of_other_rings_prints_as_a_power():
    A = GaloisRing(4, 2)
    assert repr(SkewRing(A, A.frobenius_endomorphism())).endswith("w |--> w^2")
    assert repr(SkewRing(U, {w: w**3, "u": 0})).endswith("w |--> w^3, u |--> 0")


@pytest.mark.parametrize("M", [matrix(F, 2, 2, 1), matrix(F, 2, 2, 1)[0], np.eye(2)])
def test_a_matrix_is_no_map(M):
    C = RingLinearCode([[1, w]])
    for name, call in {
        "metric": lambda: C.minimum_distance(metric=M),
        "form": lambda: C.dual_code(M),
        "sigma": lambda: SkewRing(F, M),
        "delta": lambda: SkewRing(F, None, M),
        "gray_map": lambda: C.gray_image(M),
        "images": lambda: GrayMap(F, M),
    }.items():
        if name not in ("gray_map", "images") or not hasattr(M, "nrows"):  # Sage's matrices do give Gray maps
            with pytest.raises(TypeError, match=f"^{name} must be"):
                call()


def test_the_automorphisms_of_four_copies_of_a_field():
    A = multivariate(GF(25, "w"), lambda x, y: [x**2 - x, y**2 - y])
    (u, v), a = A.gens(), A(A.base_ring().gen())
    found = ring_automorphisms(A)
    assert len({(s(a), s(u), s(v)) for s in found}) == len(found) == 24 * 2**4 and found[0].is_identity()
    for s, (x, y) in product(found[::61], [(a * u + v, u + a), (u * v, a * v + 1)]):
        assert s(x * y) == s(x) * s(y) and s.is_injective()
    with pytest.raises(TooMuchWork):
        ring_automorphisms(cartesian_product([GF(2)] * 12))


@pytest.mark.parametrize(
    "build",
    [
        lambda: twisted("F4[v]-split").ring,
        lambda: twisted("Z6[u]").ring,
        lambda: GF(2)["x"].quotient("x^7 - 1"),
        lambda: GF(2)["x"].quotient("x^6 - 1"),
        lambda: GF(3)["x"].quotient("(x^2 - 1)^2"),
        lambda: cartesian_product([Zmod(4), quotient(GF(2), "u", lambda x: x**2), GF(4, "w"), Zmod(4)]),
        lambda: cartesian_product([MatrixSpace(GF(2), 2), GF(2)]),
    ],
)
def test_the_components_give_what_the_search_does(build, monkeypatch):
    A = build()
    found = ring_automorphisms(A)
    monkeypatch.setattr(automorphisms, "_splits", lambda ring: False)
    assert found == ring_automorphisms(A)
