"""What a user does with isometries and groups, and Sage's four methods."""

import pickle
from random import Random

import pytest
from isometries import WholeGroup
from published_codes import NAMED
from sage.coding.golay_code import GolayCode
from sage.coding.linear_code import LinearCode
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from zoo import quotient, twisted

from sage_skewcodes import GrayMap, RingLinearCode
from sage_skewcodes.equivalence import symmetry

hexacode = NAMED["hexacode [6,3,4] over GF(4)"]


@pytest.mark.parametrize(("name", "side"), [("GF8", "left"), ("GR42", "left"), ("M2(F2)", "left"), ("M2(F2)", "right")])
def test_an_isometry_is_what_its_parts_say(name, side):
    whole, random = WholeGroup(name, "semilinear", side=side), Random(name)
    truth, A = whole.truth, whole.truth.data.ring
    gens = RingLinearCode([], A, length=3, side=side).automorphism_group().gens()
    g, h = (random.choice(gens) * random.choice(gens) * gens[-1] * random.choice(gens) for _ in range(2))
    for _ in range(10):
        x = truth.entries(truth.random_word(random, 3))
        twisted_entries = [g.ring_automorphism()(x[i - 1]) for i in g.permutation()]
        pairs = zip(twisted_entries, g.multipliers(), strict=True)
        assert list(g(x)) == [a * u if side == "left" else u * a for a, u in pairs]
        assert (g * h)(x) == g(h(x)) == g * (h * x) and list((~g)(g(x))) == x and (g**-2)((g * g)(x)) == (g**0)(x)
        if A.is_commutative():
            assert g(x) == vector(A, map(g.ring_automorphism(), x)) * g.matrix()
    assert [e for e in range(1, g.order() + 1) if (g**e).is_identity()] == [g.order()]
    assert pickle.loads(pickle.dumps(g)) == g and len({g, g * g * ~g}) == 1


def test_a_group_knows_its_members():
    A = Zmod(8)
    C = RingLinearCode([[1, 1, 2]], A)
    every, signed, plain = (
        C.automorphism_group(),
        C.automorphism_group(metric="lee"),
        C.automorphism_group("permutational"),
    )
    assert (every.order(), signed.order(), plain.order()) == (16, 4, 2)
    assert all(g in every for g in signed.gens()) and not all(g in signed for g in every.gens())
    assert not all(g in plain for g in signed.gens()) and 1 not in every
    assert C.equivalence_to(RingLinearCode([[2, 1, 1]], A)) not in every
    assert every != signed == C.automorphism_group("linear", metric="euclidean")
    semilinear = hexacode().automorphism_group(form="hermitian")
    assert not all(g in hexacode().automorphism_group("linear") for g in semilinear.gens())
    for group in (signed, semilinear, hexacode().automorphism_group(metric=GrayMap.subfield(hexacode().base_ring()))):
        again = pickle.loads(pickle.dumps(group))
        assert (again, repr(again), again.gens()) == (group, repr(group), group.gens())


def test_codes_of_other_shapes_and_rings():
    C = RingLinearCode([[1, 1]], GF(4, "a"))
    assert not C.is_equivalent(RingLinearCode([[1, 1, 0]], GF(4, "a")))
    assert not C.is_equivalent(RingLinearCode([[1, 1]], Zmod(4))) and not C.is_equivalent(RingLinearCode([[1, 1]], ZZ))
    assert not C.is_equivalent(RingLinearCode([[1, 1]], quotient(GF(2), "v", lambda x: x**2 + x)))
    with pytest.raises(ValueError, match="must not mix rings that may be isomorphic"):
        C.is_equivalent(RingLinearCode([[1, 1]], GF(4, "b")))
    assert RingLinearCode(GolayCode(GF(3))).permuted_code([1, 0, *range(2, 12)]).is_equivalent(GolayCode(GF(3)))


def test_a_module_on_the_other_side_must_be_one_on_this_side_too():
    A = twisted("M2(F2)").ring
    unit = A([1, 1, 0, 1])
    left = RingLinearCode([[1, unit]], A)
    two_sided, right = (RingLinearCode([[1, u]], A, side="right") for u in (A.one(), unit))
    g = left.equivalence_to(two_sided)
    assert g(left) == two_sided and (~g)(two_sided) == left and not left.is_equivalent(right)
    with pytest.raises(ValueError, match="must be a left module"):
        g(right)


@pytest.mark.parametrize(
    ("call", "error", "text"),
    [
        (lambda C: C.is_equivalent(C, "monomial"), ValueError, "equivalence must be .* not 'monomial'"),
        (lambda C: C.is_equivalent(C, "lee"), ValueError, "a metric goes in metric="),
        (lambda C: C.is_equivalent([[1]]), TypeError, "other must be a code"),
        (lambda C: C.canonical_form(metric="lee"), ValueError, 'metric="lee" needs the integers modulo m'),
        (lambda C: C.automorphism_group(form="taxi"), ValueError, "form must be"),
        (lambda C: C.automorphism_group(form="symplectic"), ValueError, "does not take the symplectic"),
        (lambda C: C.equivalence_to(C)([1, 0]), ValueError, "word must have"),
        (lambda C: C.equivalence_to(C)(C.punctured([0])), ValueError, "the code must have length 6, not 5"),
        (lambda C: C.equivalence_to(C) * C.punctured([0]).automorphism_group().one(), ValueError, "one ring, side"),
        (lambda C: RingLinearCode([[1]], ZZ).automorphism_group(), ValueError, "finite"),
    ],
)
def test_bad_input(call, error, text):
    with pytest.raises(error, match=text):
        call(hexacode())


def test_a_wrong_map_is_never_returned(monkeypatch):
    def unsorted(search):
        return symmetry._Canonical(search._maps.identity.on_words(6), (), [], 1)

    monkeypatch.setattr(symmetry._Search, "canonical", unsorted)
    with pytest.raises(RuntimeError, match="fails on the generators"):
        hexacode().equivalence_to(hexacode().permuted_code([1, 0, 2, 3, 4, 5]))


def test_known_distances_answer_at_once(monkeypatch):
    C, D = (
        hexacode(),
        RingLinearCode([[1, 0, 0, 1, 1, 1], [0, 1, 0, 1, 1, 0], [0, 0, 1, 1, 0, 1]], hexacode().base_ring()),
    )
    assert C.minimum_distance() > D.minimum_distance()
    monkeypatch.setattr(symmetry.Symmetry, "map_onto", None)
    assert not C.is_equivalent(D)


@pytest.mark.parametrize("equivalence", ["permutational", "linear", "semilinear"])
@pytest.mark.parametrize("q", [2, 5, 8, 9])
def test_sages_methods_give_sages_transformations(q, equivalence):
    F = GF(q, "a")
    a = F.multiplicative_generator()
    C = RingLinearCode([[1, 0, 1, a, 0, a], [0, 1, 1, 1, 0, a**2]], F)
    gens, order = C.automorphism_group_gens(equivalence)
    assert order == C.automorphism_group(equivalence).order() and type(gens) is list
    x = vector(F, [a**i + i // 3 for i in range(6)])
    assert [g * x for g in gens] == [g(x) for g in C.automorphism_group(equivalence).gens()]
    form, transporter = C.canonical_representative(equivalence=equivalence)
    assert LinearCode(transporter * C.generator_matrix()) == form == C.canonical_form(equivalence)
    assert all(g.parent() == transporter.parent() for g in gens) and transporter.parent().degree() == 6


def test_sages_methods_over_a_ring():
    C = NAMED["octacode over Z4"]()
    gens, order = C.automorphism_group_gens()
    form, transporter = C.canonical_representative()
    assert order == 2688 and all(RingLinearCode(g * C.generator_matrix()) == C for g in gens) and transporter(C) == form
    group = C.permutation_automorphism_group()
    assert (
        all(map(C.is_permutation_automorphism, group))
        and group.order() == C.automorphism_group("permutational").order()
    )
    assert all(C.permutation_automorphism_group(name) == group for name in ("codecan", "gap"))
