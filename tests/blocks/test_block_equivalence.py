"""Equivalence of additive, stabiliser and mixed codes, against all the maps that count."""

import pickle
from functools import cache
from itertools import pairwise, permutations, product
from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from spaces import elements, mixed, words

from sage_skewcodes import (
    AdditiveCode,
    GaloisRing,
    MixedCode,
    RingLinearCode,
    StabilizerCode,
    equivalence_classes,
    mixed_skew_codes,
    search_codes,
)

F4, F9 = GF(4, "w"), GF(9, "w")


@cache
def additive_bijections(A):
    m, basis = A.characteristic(), [A.gen() ** i for i in range(A.degree())]
    sums = list(product(range(m), repeat=len(basis)))

    def combined(images):
        return [sum(c * x for c, x in zip(own, images, strict=True)) for own in sums]

    maps = (dict(zip(combined(basis), combined(images), strict=True)) for images in product(A, repeat=len(basis)))
    return [own for own in maps if len(set(own.values())) == len(own)]


def multiplications(A, theta=lambda x: x):
    return [{x: theta(x) * u for x in elements(A)} for u in elements(A) if any(u * y == 1 for y in elements(A))]


def orbit(own, families, orders):
    """With repeats. Each family has a list of maps for each position."""
    return [
        frozenset(tuple(g[word[i]] for g, i in zip(maps, order, strict=True)) for word in own)
        for family in families
        for order in orders
        for maps in product(*family)
    ]


def compare(codes, families, orders, as_words=words, **options):
    found = [frozenset(as_words(C)) for C in codes]
    labels = {
        index: number
        for number, own in enumerate(equivalence_classes(codes, **options, workers=1))
        for index in own.indices()
    }
    for i, (C, own) in enumerate(zip(codes, found, strict=True)):
        images, group = orbit(own, families, orders), C.automorphism_group(**options)
        assert group.order() == images.count(own) and all(g(C) == C and g in group for g in group.gens())
        assert C.canonical_form(**options).is_equivalent(C, **options)
        for j, (D, other) in enumerate(zip(codes, found, strict=True)):
            g = C.equivalence_to(D, **options)
            assert (g is not None) == (other in images) == (labels[i] == labels[j])
            assert (g is not None) == (C.canonical_form(**options) == D.canonical_form(**options))
            assert g is None or (g(C) == D and (~g)(D) == C and {tuple(g(word)) for word in C} == words(D))


def random_additive(A, n, count, seed):
    random = Random(seed)
    return [AdditiveCode([random.choices(list(A), k=n) for _ in range(1 + i % 3)], A) for i in range(count)]


@pytest.mark.parametrize(("A", "n"), [(F4, 3), (F9, 2), (GF(8, "w"), 1), (GaloisRing(4, 2), 1)], ids=str)
def test_additive_equivalence(A, n):
    compare(random_additive(A, n, 8, 0), [[additive_bijections(A)] * n], list(permutations(range(n))))


@pytest.mark.parametrize("F", [F4, F9], ids=str)
def test_the_narrower_equivalences_of_additive_codes(F):
    codes, orders, p = random_additive(F, 2, 9, 1), list(permutations(range(2))), F.characteristic()
    compare(codes, [[[{x: x for x in F}]] * 2], orders, equivalence="permutational")
    compare(codes, [[multiplications(F)] * 2], orders, equivalence="linear")
    compare(codes, [[multiplications(F, lambda x, e=e: x**e)] * 2 for e in (1, p)], orders, equivalence="semilinear")
    orthogonal = [
        g for g in additive_bijections(F) if all((g[x] * g[y]).trace() == (x * y).trace() for x in F for y in F)
    ]
    compare(codes, [[orthogonal] * 2], orders, form="trace-euclidean")


def test_local_clifford_maps_are_fewer_than_additive_ones_in_odd_characteristic():
    F, random = GF(3), Random(2)
    pairs = list(product(F, repeat=2))
    maps = [
        {(x, z): (a * x + b * z, c * x + d * z) for x, z in pairs}
        for a, b, c, d in product(F, repeat=4)
        if a * d - b * c == 1
    ]
    codes = [StabilizerCode(matrix(F, [random.choices(range(3), k=4)])) for _ in range(4)]
    codes += [
        StabilizerCode(matrix(F, rows))
        for rows in ([[1, 1, 0, 0], [0, 0, 1, 2]], [[1, 0, 0, 1], [0, 1, 1, 0]], [[1, 0, 0, 0], [0, 1, 0, 0]])
    ]
    compare(codes, [[maps] * 2], [(0, 1), (1, 0)], lambda S: {((w[0], w[2]), (w[1], w[3])) for w in S})
    assert codes[4].additive_code().automorphism_group().order() == 2 * codes[4].automorphism_group().order()


def test_published_groups():
    w = F4.gen()
    word = [w, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1]
    dodecacode = AdditiveCode([word[i:] + word[:i] for i in range(12)], F4)
    hexacode = RingLinearCode([[1, 0, 0, 1, w, w], [0, 1, 0, w, 1, w], [0, 0, 1, w, w, 1]])
    assert dodecacode.automorphism_group().order() == 648 and hexacode.automorphism_group("additive").order() == 2160
    assert StabilizerCode(hexacode).automorphism_group().order() == 2160


@pytest.mark.parametrize(("n", "classes"), [(2, 2), (3, 3), (4, 6), (5, 11)])
def test_the_numbers_of_self_dual_additive_codes(n, classes):
    """Each is equivalent to the code of a graph."""
    codes, edges = [], [(i, j) for i in range(n) for j in range(i)]
    for chosen in product((0, 1), repeat=len(edges)):
        rows = [["X" if i == j else "I" for j in range(n)] for i in range(n)]
        for (i, j), is_edge in zip(edges, chosen, strict=True):
            rows[i][j] = rows[j][i] = "IZ"[is_edge]
        if [row.count("Z") for row in rows] == sorted(row.count("Z") for row in rows):
            codes.append(StabilizerCode(["".join(row) for row in rows]))
    assert len(equivalence_classes(codes, workers=1)) == classes


@pytest.mark.parametrize("name", ["Z4Z2", "Z3Z9", "F3F3v"])
def test_mixed_codes_permute_within_their_alphabets(name):
    space, random = mixed(name), Random(5)
    codes = [space.random_code(random)[0] for _ in range(4)]
    orders = [
        order for order in permutations(range(len(space.columns))) if [space.columns[i] for i in order] == space.columns
    ]
    codes += [C.permuted_code(list(random.choice(orders))) for C in codes[:2]]
    compare(codes, [[multiplications(part.ring) for part in space.columns]], orders)


def test_the_automorphism_of_the_ring_acts_on_all_blocks_and_the_metric_counts():
    w, A = F4.gen(), GaloisRing(4, 2, "z")
    random, blocks = Random(6), [(F4, 1), (A, 1)]
    codes = [MixedCode(blocks, [[random.choice(list(F4)), random.choice(list(A))]]) for _ in range(6)]
    twists = [(lambda x: x, lambda x: x), (lambda x: x**2, A.frobenius_endomorphism())]
    compare(codes, [[multiplications(F4, first), multiplications(A, second)] for first, second in twists], [(0, 1)])
    C, D = (MixedCode([(GF(3), 1), (Zmod(9), 2)], [[1, 1, c]]) for c in (1, 2))
    assert C.is_equivalent(D) and not C.is_equivalent(D, metric="lee") and w not in C
    assert not C.is_equivalent(MixedCode([(GF(3), 2), (Zmod(9), 1)], [[1, 1, 1]])) and not C.is_equivalent(
        C.projection(1)
    )


def test_linear_codes_beside_additive_ones():
    w = F4.gen()
    C, D = RingLinearCode([[1, 1]], F4), AdditiveCode([[1, 1], [w, w**2]])
    assert C.is_equivalent(D) and D.is_equivalent(C) and not C.is_equivalent(D, "semilinear")
    assert C.equivalence_to(D)(C) == D and len(equivalence_classes([C, D])) == 1
    assert not StabilizerCode(C).is_equivalent(C) and not C.is_equivalent(StabilizerCode(C))


def test_larger_codes_and_their_groups_as_symmetries():
    random = Random(7)
    C = random_additive(F4, 20, 1, 7)[0] + AdditiveCode([random.choices(list(F4), k=20) for _ in range(18)], F4)
    maps, order = random.choices(additive_bijections(F4), k=20), random.sample(range(20), 20)
    D = AdditiveCode([[g[word[i]] for g, i in zip(maps, order, strict=True)] for word in C.gens()], F4)
    g = C.equivalence_to(D)
    assert g(C) == D and (g ** g.order()).is_identity() and pickle.loads(pickle.dumps(g)) == g
    family = mixed_skew_codes([GF(2)["x"].gen() ** 7 - 1, Zmod(4)["x"].gen() ** 7 - 1])
    table = search_codes(family.of_size(2**7), metric="lee", best_only=True)
    classes = equivalence_classes(table)
    assert all(first.is_equivalent(second, metric="lee") for own in classes for first, second in pairwise(own))
    group = classes[0][0].automorphism_group(metric="lee")
    assert group.order() % 7 == 0 and pickle.loads(pickle.dumps(group)) == group
    plain = MixedCode(classes[0][0].blocks(), classes[0][0].gens())
    assert plain.minimum_distance(metric="lee", symmetry=group) == table[0].minimum_distance()
