"""Mixed skew codes and their families, against all the submodules that brute force finds."""

import pickle
from collections import Counter
from functools import cache

import pytest
from cases import case_params
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from spaces import closure, words
from zoo import quotient

from sage_skewcodes import GaloisRing, MixedCode, MixedSkewCode, SkewRing, mixed_skew_codes, search_codes

F4 = GF(4, "w")
W = F4.gen()


def cyclic(*blocks):
    return [(GF(m) if m in (2, 3) else Zmod(m))["x"].gen() ** n - a for m, n, a in blocks]


def quaternary(lengths=(2, 2), modulus=(0, 0, 1)):
    A = quotient(F4, "u", lambda y: y.parent()(list(modulus)))
    rings = SkewRing(F4, {W: W**2}), SkewRing(A, {A(W): A(W**2), A.gen(): A.gen()})
    return [R.gen() ** n - 1 for R, n in zip(rings, lengths, strict=True)]


def galois():
    A = GaloisRing(4, 2, "z")
    return [SkewRing(F4, {W: W**2}).gen() ** 2 - 1, SkewRing(A, A.frobenius_endomorphism()).gen() + 1]


def over(q, modulus, first, second, sigma=None, delta=None):
    A = quotient(GF(q), "v", lambda y: y.parent()(list(modulus)))
    v = A.gen()
    R = SkewRing(A, sigma and {v: sigma(v)}, delta and {v: delta(v)})
    return [SkewRing(GF(q))(first), R(second)]


CASES = {
    "Z2^2 x Z4^3": lambda: cyclic((2, 2, 1), (4, 3, 1)),
    "Z2^3 x Z4^3": lambda: cyclic((2, 3, 1), (4, 3, 1)),
    "Z2^4 x Z4^4": lambda: cyclic((2, 4, 1), (4, 4, 1)),
    "Z3^2 x Z9^3": lambda: cyclic((3, 2, 1), (9, 3, 1)),
    "GF(4)^2 x (GF(4)[u]/(u^2))^2, w->w^2, u->u": quaternary,
}
SMALL = {
    "Z2Z4": lambda: cyclic((2, 2, 1), (4, 2, 1)),
    "Z4Z2 negacyclic": lambda: cyclic((4, 2, -1), (2, 3, 1)),
    "Z2Z4Z8": lambda: cyclic((2, 2, 1), (4, 1, 1), (8, 1, -1)),
    "Z3Z9": lambda: cyclic((3, 2, 1), (9, 1, -1)),
    "Z2Z3Z6": lambda: cyclic((2, 1, 1), (3, 1, -1), (6, 2, 1)),
    "F4F4u": lambda: quaternary((2, 1)),
    "F4GR": galois,
    "F3F3v": lambda: over(3, [0, -1, 1], [1, 1], [-1, 0, 1]),
    "F3F3u twisted": lambda: over(3, [0, 0, 1], [-1, 1], [-1, 0, 1], lambda v: -v),
    "F2F2u not onto": lambda: over(2, [0, 0, 1], [1, 0, 1], [1, 0, 1], lambda v: 0 * v),
    "F2F2u derivation": lambda: over(2, [0, 0, 1], [1, 1], [1, 1, 1], None, lambda v: v),
}


@pytest.mark.parametrize("case", case_params("mixed_codes.json"))
def test_the_published_counts(case):
    family = mixed_skew_codes(CASES[case["space"]]())
    codes, expected = list(family), {int(size): count for size, count in case["by_size"].items()}
    assert family.cardinality() == len(set(codes)) == case["codes"] and Counter(map(len, codes)) == expected
    assert {size: family.of_size(size).cardinality() for size in expected} == expected


@cache
def all_submodules(name):
    """Sums of cyclic submodules, where X and the scalars act by the package's polynomials alone."""
    whole = MixedSkewCode(SMALL[name](), [])
    moduli, space = whole.moduli(), whole.ambient_space()

    def times_x(word):
        parts = (f.parent()(list(block)) for f, block in zip(moduli, space(word).blocks(), strict=True))
        return tuple(
            c for f, p in zip(moduli, parts, strict=True) for c in (f.parent().gen() * p % f).padded_list(f.degree())
        )

    everything = [tuple(word) for word in space]
    tables = [{word: times_x(word) for word in everything}]
    tables += [
        {word: tuple(a * space(word)) for word in everything}
        for a in {*whole.base_ring().gens(), whole.base_ring()(W) if name == "F4F4u" else 1}
    ]
    operators, zero = [table.__getitem__ for table in tables], tuple(space.zero())
    principal = {frozenset(closure([word], zero, operators)): word for word in everything}
    found, pending = {}, [(module, [word]) for module, word in principal.items()]
    while pending:
        module, generators = pending.pop()
        if module not in found:
            found[module] = generators
            pending += [
                (frozenset(closure([*generators, w], zero, operators)), [*generators, w])
                for w in principal.values()
                if w not in module
            ]
    return set(found)


@pytest.mark.parametrize("name", SMALL)
def test_each_submodule_comes_once_and_is_rebuilt_from_its_generators(name):
    moduli = SMALL[name]()
    family = mixed_skew_codes(moduli)
    codes = list(family)
    assert len(codes) == family.cardinality() and {frozenset(words(C)) for C in codes} == all_submodules(name)
    assert len(set(codes)) == len(codes) and pickle.loads(pickle.dumps(family))[3] == codes[3]
    for C in codes:
        generators = C.canonical_generators()
        again = MixedSkewCode(moduli, [tuple(map(list, word.blocks())) for word in C.gens()])
        assert MixedSkewCode(moduli, generators) == C == again and again.canonical_generators() == generators
        assert C in family and pickle.loads(pickle.dumps(C)) == C


@pytest.mark.parametrize("name", [*SMALL, "Z2^3 x Z4^3"])
def test_the_conditions_agree_with_the_methods_of_the_codes(name):
    family = mixed_skew_codes((SMALL | CASES)[name]())
    codes = list(family)

    def is_reversible(C):
        return all([block[::-1] for block in word.blocks()] in C for word in C.gens())

    tests = {
        family.self_dual(): lambda C: C.is_self_dual(),
        family.self_orthogonal(): lambda C: C.is_self_orthogonal(),
        family.dual_containing(): lambda C: C.is_dual_containing(),
        family.lcd(): lambda C: C.is_lcd(),
        family.with_hull_size(4): lambda C: len(C.hull()) == 4,
        family.reversible(): is_reversible,
        family.reversible().self_orthogonal().of_size(4): lambda C: (
            is_reversible(C) and C.is_self_orthogonal() and len(C) == 4
        ),
    }
    if "v" not in name.split()[0] and "6" not in name:
        shape = codes[len(codes) // 2].type()
        tests[family.of_type(shape)] = lambda C: C.type() == shape
        tests[family.of_dimension(1)] = lambda C: C.type()[0] == sum(C.type()) == 1
    if name.startswith("F4"):
        tests[family.self_orthogonal("hermitian")] = lambda C: C.is_self_orthogonal("hermitian")
    for narrowed, test in tests.items():
        expected = set(filter(test, codes))
        assert set(narrowed) == expected and narrowed.cardinality() == len(expected), narrowed


@pytest.mark.parametrize("name", [*SMALL, *CASES])
def test_a_search_gives_the_distances_of_the_codes(name):
    family = mixed_skew_codes((SMALL | CASES)[name]())
    for metric in ("hamming", "lee" if "6" in name else "gray"):
        table = search_codes(family, metric=metric, workers=1)
        assert len(table) == family.cardinality()
        for row in list(table)[:: max(1, len(table) // 40)]:
            counts = row.code().weight_distribution(metric=metric)
            distance = next((weight for weight, count in enumerate(counts) if weight and count), float("inf"))
            assert row.minimum_distance() == distance == row.code().minimum_distance(metric=metric)
        best = {row.cardinality(): row.minimum_distance() for row in table.best_rows()}
        for options in ({"best_only": True}, {"ties": False}):
            rows = search_codes(family, metric=metric, workers=1, **options)
            assert {
                size: max(row.minimum_distance() for row in rows if row.cardinality() == size) for size in best
            } == best


def test_a_cyclic_code_of_length_3_and_9():
    x = GF(2)["x"].gen()
    C = MixedSkewCode(cyclic((2, 3, 1), (4, 9, 1)), [(x**2 + x + 1, 0), (1, 2)])
    assert (len(C), len(C.dual_code()), C.gray_image().length(), C.gray_image().minimum_distance()) == (
        2**10,
        2**11,
        21,
        3,
    )
    assert isinstance(C.dual_code(), MixedSkewCode) and MixedSkewCode(C.moduli(), ["(x^2 + x + 1 | 0)", "1 | 2"]) == C


def test_generators_have_the_form_of_the_papers_for_an_odd_length():
    family = mixed_skew_codes(cyclic((2, 3, 1), (4, 7, 1)))
    for C in family:
        *first, last = C.canonical_generators() or [(0, 0)]
        assert len(first) <= 1 and all(not second and last[0].degree() < f.degree() for f, second in first)


def test_long_codes_use_their_shift_and_large_families_are_counted():
    family = mixed_skew_codes(cyclic((2, 21, 1), (4, 21, 1)))
    # Six blocks, each with the submodules of GF(q) x GR(4, m): 2q + 4 of them.
    assert family.cardinality() == 8 * 12 * 20**2 * 132**2
    for index in range(0, 40, 4):
        C = family.of_size(2**20)[index * 997]
        assert C.minimum_distance(metric="lee") == next(
            w for w, c in enumerate(C.weight_distribution(metric="lee")) if w and c
        )


def test_the_dual_has_the_inverse_constants():
    moduli = [GF(5)["x"].gen() ** 4 - 2, Zmod(25)["x"].gen() ** 4 - 2]
    dual = MixedSkewCode(moduli, ["x | 5"]).dual_code()
    assert [-f[0] for f in dual.moduli()] == [3, 13] and MixedCode(dual.blocks(), dual.gens()) == dual


def test_the_twists_must_be_compatible():
    A = quotient(GF(3), "v", lambda y: y**2 - y)
    swapping = [GF(3)["x"].gen() ** 2 - 1, SkewRing(A, {A.gen(): 1 - A.gen()}).gen() ** 2 - 1]
    for moduli in (swapping, [F4["x"].gen() ** 2 - 1, quaternary()[1]]):
        with pytest.raises(ValueError, match=r"the twists of moduli\[0\] must be those that"):
            mixed_skew_codes(moduli)
    with pytest.raises(ValueError, match="must be monic"):
        MixedSkewCode([GF(2)["x"].gen(), 2 * Zmod(4)["x"].gen()], [])
    with pytest.raises(ValueError, match="a polynomial for each of the 2 blocks"):
        MixedSkewCode(cyclic((2, 3, 1), (4, 3, 1)), [(1,)])
