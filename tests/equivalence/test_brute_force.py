"""Orders, classes and generators against the whole group, for every kind of ring and by every route."""

from itertools import combinations
from random import Random

import pytest
from isometries import WholeGroup, automorphisms, generated_order
from oracle import oracle
from zoo import NAMES, NONCOMMUTATIVE

from sage_skewcodes import GrayMap, RingLinearCode, equivalence_classes
from sage_skewcodes.equivalence import connected, spanning, words

KINDS = ["permutational", "linear", "semilinear"]
MORE = ["GF5", "GF16", "GF25", "F2^3", "F4xF4-fixed", "Z4xZ4", "Z12", "Z16", "F2[u]-long"]
TWINS = {"GF4-inner", "GR42-quotient-inner", "F3[u]-collapse"}


def check(whole, equivalence, seed, codes=5, budget=60_000, **options):
    random, length = Random(seed), whole.longest(budget)
    matrices = [whole.random_rows(random, length) for _ in range(codes)]
    matrices += [whole.scrambled(rows, random) for rows in matrices]
    members, built = [*map(whole.members, matrices)], [*map(whole.code, matrices)]
    forms = [C.canonical_form(equivalence, **options) for C in built]
    assert forms[:codes] == forms[codes:]
    for rows, own, form in zip(matrices[:codes], members, forms, strict=False):
        group = whole.code(rows).automorphism_group(equivalence, **options)
        assert group.order() == whole.count_into(rows, own), rows
        assert all(g in group for g in group.gens())
        image = [whole.truth.word(word) for word in form.gens()] or [(0,) * length]
        assert form.cardinality() == own.sum() and whole.count_into(image, own)
    assert generated_order(whole.truth, group.gens(), length) == group.order()
    for i, j in combinations(range(codes), 2):
        is_equivalent = members[i].sum() == members[j].sum() and whole.count_into(matrices[i], members[j]) > 0
        assert (forms[i] == forms[j]) == is_equivalent
        assert whole.code(matrices[i]).is_equivalent(whole.code(matrices[j]), equivalence, **options) == is_equivalent
    for rows, other, own in zip(matrices[:codes], matrices[codes:], members[codes:], strict=True):
        g = whole.code(rows).equivalence_to(whole.code(other), equivalence, **options)
        assert all(own[whole.truth.word(g(whole.truth.entries(row)))] for row in rows)
    classes = equivalence_classes(built, equivalence, workers=1, **options)
    assert [c.indices() for c in classes] == [[i for i, F in enumerate(forms) if F == G] for G in dict.fromkeys(forms)]
    assert [c.group_order() for c in classes] == [
        c[0].automorphism_group(equivalence, **options).order() for c in classes
    ]


@pytest.mark.parametrize("equivalence", KINDS)
@pytest.mark.parametrize("name", [name for name in NAMES + MORE if name not in TWINS])
def test_every_ring(name, equivalence):
    check(WholeGroup(name, equivalence), equivalence, name)


@pytest.mark.parametrize("name", ["GR42", "F4[v]-chain", "F2[u,v]", "Z6[u]", "M2(F2)", "GF16"])
def test_length_four_over_rings_with_many_units(name):
    whole = WholeGroup(name, "linear")
    assert whole.longest(1_300_000) >= 4
    check(whole, "linear", name, codes=2, budget=1_300_000)


@pytest.mark.parametrize("equivalence", KINDS)
@pytest.mark.parametrize("name", NONCOMMUTATIVE)
def test_right_modules(name, equivalence):
    check(WholeGroup(name, equivalence, side="right"), equivalence, name)


def weights_of(name, metric):
    truth = oracle(name)
    if isinstance(metric, GrayMap):
        return [int(metric.weight(x)) for x in truth.elements]
    return [min(int(x), int(-x)) ** (1 if metric == "lee" else 2) for x in truth.elements]


def gray_map(name):
    A = oracle(name).data.ring
    if name in ("GF4", "GF8", "GF9-i", "GF16"):
        return GrayMap.subfield(A)
    if name in ("F3xF3", "F4xF4-fixed"):
        return GrayMap.split(A, [[1, 1], [1, 0]] if name == "F3xF3" else [[1, 0], [0, 1]])
    if name == "F4[v]-split":
        return GrayMap.split(A, [[1, 1], [1, A.base_ring().gen()]])
    return GrayMap(A, tuple, A.base_ring()) if name == "GR42" else GrayMap(A, lambda a: a.list(), A.base_ring())


@pytest.mark.parametrize(("name", "metric"), [("Z8", "lee"), ("Z9", "euclidean"), ("Z12", "lee"), ("GF5", "lee")])
def test_signs_alone_keep_the_lee_weight(name, metric):
    whole = WholeGroup(name, "semilinear", weights_of(name, metric))
    assert whole.order(1) == 2
    check(whole, "semilinear", name, metric=metric)


@pytest.mark.parametrize("equivalence", KINDS[1:])
@pytest.mark.parametrize(
    "name", ["GF4", "GF8", "GF9-i", "GF16", "F3xF3", "F4xF4-fixed", "F4[v]-split", "F3[u]", "F4[v]-chain", "M2(F2)"]
)
def test_gray_weights(name, equivalence):
    phi = gray_map(name)
    check(WholeGroup(name, equivalence, weights_of(name, phi)), equivalence, name, codes=4, metric=phi)


def test_an_automorphism_may_keep_a_weight_only_together_with_a_unit():
    phi = gray_map("GF4")
    weights = weights_of("GF4", phi)
    assert any(weights[theta[a]] != weights[a] for theta in automorphisms("GF4") for a in range(4))
    assert RingLinearCode([[1]], oracle("GF4").data.ring).automorphism_group(metric=phi).order() == 2


@pytest.mark.parametrize(
    "name", ["GF4", "GF5", "GF9-i", "GF16", "Z9", "GR42", "F3xF3", "F4[v]-split", "F2[u,v]", *NONCOMMUTATIVE]
)
def test_forms(name):
    truth = oracle(name)
    for tau in [list(truth.range), *Random(0).sample(automorphisms(name), min(2, len(automorphisms(name))))]:
        form = [(x, truth.elements[tau[a]]) for a, x in enumerate(truth.elements)]
        check(WholeGroup(name, "semilinear", tau=tau), "semilinear", name, codes=3, form=form)


def test_a_form_together_with_a_gray_weight():
    phi, tau = gray_map("F3xF3"), list(oracle("F3xF3").range)
    check(
        WholeGroup("F3xF3", "semilinear", weights_of("F3xF3", phi), tau), "semilinear", 0, metric=phi, form="euclidean"
    )


ROUTES = {
    "the kernel": [(spanning, "_LISTED_AT_ONCE", 0), (spanning, "LARGE_FIELD", 99)],
    "listing in batches": [(spanning, "_LISTED_AT_ONCE", 0), (spanning, "_LOW_RATE", 0)],
    "too many words": [
        (spanning, "_LISTED_AT_ONCE", 0),
        (spanning, "SMALL_CODE", 0),
        (words, "_MOST_SYMBOLS", (20, 60)),
    ],
    "the larger side": [(spanning, "_LISTED_AT_ONCE", 0), (words, "_COSTLY_STEP", 0)],
    "finer classes": [(spanning, "_FEW_WORDS", 0)],
    "short orbits of words": [(connected, "_MANY_ENTRIES", 0)],
    "supports": [(spanning, "LARGE_FIELD", 2), (connected, "LARGE_FIELD", 2)],
    "no short orbit": [(connected, "LARGE_FIELD", 2), (connected, "_LONGEST_ORBIT", 0)],
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("name", ["GF3", "GF4", "GF5", "GF9-i", "Z4", "Z8", "F3[u]", "F3xF3", "Z4xF2", *NONCOMMUTATIVE])
def test_the_routes_of_larger_codes(name, route, monkeypatch):
    for change in ROUTES[route]:
        monkeypatch.setattr(*change)
    check(WholeGroup(name, "semilinear"), "semilinear", name + route, codes=4, budget=130_000)
