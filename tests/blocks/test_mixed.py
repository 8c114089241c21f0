"""Mixed codes against brute force from the definitions."""

import pickle
from itertools import pairwise, product
from math import prod
from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import infinity
from spaces import MIXED, added, distribution, elements, hamming, mixed, residues, without_multiplier, words
from zoo import quotient

from sage_skewcodes import GrayMap, MixedCode, RingLinearCode

Z2Z4 = [(GF(2), 2), (Zmod(4), 2)]
CHAINS = [name for name in MIXED if "v" not in name and "6" not in name]


def samples(name, count=8):
    space, random = mixed(name), Random(name)
    for _ in range(count):
        code, rows = space.random_code(random)
        yield code, space.span(rows), rows


def weights_of(space):
    """Metrics, each with the weight of every symbol at every position."""

    found = {"hamming": [{x: int(bool(x)) for x in elements(p.ring)} for p in space.columns]}
    if all(p.ring.cardinality() == p.ring.characteristic() for p in space.parts):
        lee = [{x: min(int(x), int(-x)) for x in p.ring} for p in space.columns]
        found |= {"lee": lee, "euclidean": [{x: w * w for x, w in own.items()} for own in lee]}
        first = space.parts[0].length
        found["hamming", *["lee"] * (len(space.parts) - 1)] = found["hamming"][:first] + lee[first:]
    if space.ring.cardinality() != 6:
        maps = [None if p.ring.cardinality() < 4 or p.ring == GF(4, "w") else usual_map(p.ring) for p in space.columns]
        found["gray"] = [
            {x: int(phi.weight(x)) for x in own} if phi else own
            for phi, own in zip(maps, found["hamming"], strict=True)
        ]
    return found


def usual_map(A):
    return GrayMap.split(A) if A.cardinality() == 9 and A.characteristic() == 3 else GrayMap.chain_ring(A)


def weigh(tables, word):
    return sum(table[x] for table, x in zip(tables, word, strict=True))


@pytest.mark.parametrize("name", MIXED)
def test_words_and_distances(name):
    found, metrics = list(samples(name)), weights_of(mixed(name))
    for (C, own, _), (D, others, _) in pairwise(found):
        assert words(C) == own and all((word in C) == (word in own) for word in others)
        assert words(C & D) == own & others and len(C + D) * len(own & others) == len(own) * len(others)
        assert words(C.punctured(C.length() - 1)) == {word[:-1] for word in own}
        assert words(C.shortened(0)) == {word[1:] for word in own if not word[0]}
        assert pickle.loads(pickle.dumps(C)) == C == MixedCode(C.blocks(), C.generator_matrix())
        for metric, tables in metrics.items():
            weights = {word: weigh(tables, word) for word in own}
            counts = distribution(weights.values(), sum(max(table.values()) for table in tables) + 1)
            assert C.weight_distribution(metric=metric) == counts
            assert C.weight_distribution(metric=metric, max_weight=3) == counts[:4]
            assert C.minimum_distance(metric=metric) == min(filter(None, weights.values()), default=infinity)
            assert words(C.light_words(3, metric=metric)) == {word for word in own if 0 < weights[word] <= 3}
            assert C.minimum_distance(metric=metric, outside=D) == min(map(weights.get, own - others), default=infinity)
            if len(own) > 1:
                assert weights[tuple(C.minimum_weight_word(metric=metric))] == C.minimum_distance(metric=metric)


@pytest.mark.parametrize("name", MIXED)
def test_duals_projections_and_decoding(name):
    space, random = mixed(name), Random(0)
    everything = list(space.everything())
    metric, tables = [*weights_of(space).items()][-1]
    for C, own, rows in samples(name, 4):
        dual = {y for y in everything if not any(space.product(x, y) for x in rows)}
        assert words(C.dual_code()) == dual and words(C.hull()) == own & dual
        assert (C.is_self_orthogonal(), C.is_dual_containing(), C.is_lcd()) == (
            own <= dual,
            dual <= own,
            len(own & dual) == 1,
        )
        x, y = random.sample(everything, 2)
        assert C.inner_product(x, y) == space.product(x, y)
        start, parts = 0, []
        for part in (part for part in space.parts if part.length):
            parts.append({word[start : start + part.length] for word in own})
            start += part.length
        assert [*map(words, C.projections())] == parts and C.is_separable() == (prod(map(len, parts)) == len(own))
        found = C.decode_to_code(x, metric=metric)
        assert found in C and weigh(tables, added(x, -found)) == min(weigh(tables, added(x, word)) for word in own)
        assert C.encode(C.unencode(found)) == found and not any(C.syndrome(found))


@pytest.mark.parametrize(("name", "metric"), [("Z2Z4", "lee"), ("F2F2u", "gray"), ("F3F3v", "gray")])
def test_macwilliams(name, metric):
    for C, _, _ in samples(name, 4):
        assert C.macwilliams_transform(metric) == C.dual_code().weight_distribution(metric=metric)
    with pytest.raises(ValueError, match="no identity"):
        C.macwilliams_transform("hamming")


@pytest.mark.parametrize("name", CHAINS)
def test_the_type_and_the_standard_form(name):
    space = mixed(name)
    for C, own, _ in samples(name):
        D, permutation = C.standard_form()
        counts, rows = C.block_type(), D.generator_matrix().rows()
        assert C.permuted_code(permutation) == D and D.block_type() == counts and len(rows) == sum(C.type())
        sizes = [round(part.ring.cardinality() ** (1 / len(k))) for part, k in zip(space.parts, counts, strict=True)]
        assert prod(sizes[0] ** (count * (len(k) - i)) for k in counts for i, count in enumerate(k)) == len(own)
        if name == "Z2Z4":
            halves = [word for word in own if added(word, word) == space.zero]
            (kappa,), (delta, rest) = counts
            assert 2**kappa == len({word[:3] for word in halves}) and 2**delta == len(own) // len(halves)
            assert C.type() == (delta, kappa + rest)
            assert D.generator_matrix()[:kappa, :kappa].is_one() and D.generator_matrix()[kappa:, :kappa].is_zero()


def span_size(rows, F):
    return F.cardinality() ** matrix(F, list(rows)).rank()


@pytest.mark.parametrize("name", [name for name in MIXED if "6" not in name])
def test_gray_images_with_their_rank_and_kernel(name):
    tables = weights_of(mixed(name))["gray"]
    for C, own, _ in samples(name):
        D = C.gray_image()
        images, F = words(D), D.base_ring()
        assert len(images) == len(own) and all(word in D for word in list(images)[:9])
        assert sorted(map(hamming, images)) == sorted(weigh(tables, word) for word in own)
        assert (
            isinstance(D, RingLinearCode) == (span_size(images, F) == len(own)) and pickle.loads(pickle.dumps(D)) == D
        )
        if not isinstance(D, RingLinearCode):
            assert F.cardinality() ** D.rank() == span_size(images, F)
            assert words(D.kernel()) == {x for x in images if all(added(x, y) in images for y in images)}


@pytest.mark.parametrize(("m", "n", "k"), [(4, 6, 4), (8, 4, 2), (9, 4, 2), (16, 3, 2)])
def test_the_rank_and_kernel_of_images_of_linear_codes(m, n, k):
    random, seen = Random(m), 0
    for _ in range(10):
        D = RingLinearCode([random.choices(range(m), k=n) for _ in range(k)], Zmod(m)).gray_image()
        if not isinstance(D, RingLinearCode):
            images, seen = words(D), seen + 1
            assert D.base_ring().cardinality() ** D.rank() == span_size(images, D.base_ring())
            assert words(D.kernel()) == {x for x in images if all(added(x, y) in images for y in images)}
    assert seen


def test_the_nordstrom_robinson_code_has_the_rank_11_and_a_kernel_of_dimension_5():
    g = [3, 1, 2, 1, 0, 0, 0]
    D = RingLinearCode([g[-i:] + g[:-i] for i in range(4)], Zmod(4)).extended_code().gray_image()
    assert (D.minimum_distance(), D.rank(), D.kernel().dimension()) == (6, 11, 5)


def test_an_image_that_is_a_group_is_an_additive_code_and_keeps_its_methods():
    A, F = quotient(GF(2), "u", lambda y: y**2), GF(4, "w")
    C = RingLinearCode([[1, A.gen(), 1], [0, A.gen(), A.gen()]])
    D = C.gray_image(GrayMap(A, {1: [1], A.gen(): [F.gen()]}, F))
    for image in (D, pickle.loads(pickle.dumps(D))):
        assert (image.minimum_distance(threads=1), image.gray_metric(), len(image.list())) == (2, "hamming", 8)
        assert image.parameters() == (3, None, 8, 2) and image.weight_distribution() == C.weight_distribution()
        assert image.dual_code().dual_code() == D == image.kernel() and not image.is_linear() and image.rank() == 3


@pytest.mark.parametrize(
    ("blocks", "rows"), [(((2, 14), (4, 15)), 9), (((3, 7), (9, 8)), 5), (((2, 6), (4, 6), (8, 7)), 6)]
)
def test_the_search_agrees_with_the_count_on_longer_codes(blocks, rows):
    space, random = residues(*blocks), Random(3)
    for _ in range(4):
        C = MixedCode(space.blocks, [space.random_word(random) for _ in range(rows)])
        for metric in ("hamming", "lee", "gray", "euclidean"):
            distance = next(w for w, count in enumerate(C.weight_distribution(metric=metric)) if w and count)
            assert C.minimum_distance(metric=metric) == distance
            assert not MixedCode(space.blocks, C.gens()).has_distance_at_least(distance + 1, metric=metric)


def test_a_long_proof_is_saved_in_the_weights_of_the_code(tmp_path):
    space, random = residues((2, 40), (4, 60)), Random(4)
    rows = [[random.randrange(p.ring.cardinality()) for p in space.columns] for _ in range(40)]
    lower, upper = MixedCode(space.blocks, rows).distance_bounds(0.05, metric="lee", store=tmp_path / "proof.json")
    again = MixedCode(space.blocks, rows)
    assert lower <= again.distance_bounds(0, metric="lee", store=tmp_path / "proof.json")[0] <= upper < 40
    assert sum(min(int(x), int(-x)) for x in again.lightest_word_found(metric="lee")) <= upper


def test_a_block_without_a_multiplier_has_words_and_distances_and_no_dual():
    A, B = without_multiplier()
    (u, v), (s, t) = A.gens(), B.gens()
    C = MixedCode([(B, 2), (A, 2)], [[s, 1, u, v], [t, 0, u * v, 0]])
    multiples = [(B(a.lift()), a) for a in elements(A)]
    rows = [[(b * r[0], b * r[1], a * r[2], a * r[3]) for b, a in multiples] for r in ([s, 1, u, v], [t, 0, u * v, 0])]
    own = {repr(added(x, y)): added(x, y) for x, y in product(*rows)}
    assert len(C) == len(own) and all(word in C for word in own.values())
    assert C.weight_distribution() == distribution(map(hamming, own.values()), 5)
    with pytest.raises(ValueError, match=r"annihilator .* principal"):
        C.dual_code()


def test_words_in_every_notation():
    C = MixedCode(Z2Z4, ["10|13"])
    (word,) = C.gens()
    assert all(other in C for other in ([1, 0, 1, 3], ([1, 0], [1, 3]), "(1, 0 | 1, 3)", "1 0 | 1 3", word.blocks()))
    assert repr(word) == "(1, 0 | 1, 3)" and Zmod(4)(3) * word == -word == word + 2 * word and C(word) == word
    assert [other in C for other in ([1, 0, 1], "101|3", 5, "10|11")] == [False] * 4
    assert pickle.loads(pickle.dumps(word)) == word and len({word, word + 4 * word}) == 1
    with pytest.warns(UserWarning, match="read as its image 0"):
        MixedCode(Z2Z4, matrix(Zmod(4), [[2, 0, 1, 3]]))


def test_codes_are_equal_by_their_words_whatever_the_maps():
    A = quotient(GF(3), "v", lambda y: y**2 - y)
    first, second = (MixedCode([(GF(3), 1, {A.gen(): c}), (A, 1)], [[1, 0]]) for c in (0, 1))
    assert first == second and hash(first) == hash(second) and first + second == first
    with pytest.raises(ValueError, match="must be a module under the maps"):
        first + MixedCode(second.blocks(), [[1, A.gen()]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MixedCode([(GF(3), 1), (Zmod(4), 1)], []), r"blocks\[0\] must lie over a quotient"),
        (lambda: MixedCode([(GF(2), 1), (GF(4, "w"), 1)], []), "no ring homomorphism maps"),
        (lambda: MixedCode([(GF(2), 1, lambda a: int(a) // 2), (Zmod(4), 1)], []), "must be a ring homomorphism"),
        (lambda: MixedCode([(GF(2), 1, None, 1), (Zmod(4), 1)], []), "must generate the annihilator .* as 2 does"),
        (lambda: MixedCode([GF(2), Zmod(4)], []), "blocks must be a list of"),
        (lambda: MixedCode([(GF(2), -1), (Zmod(4), 1)], []), "length of blocks"),
        (lambda: MixedCode(Z2Z4, [[1, 0, 1]]), r"lengths \[2, 2\]"),
        (lambda: MixedCode(Z2Z4, []).permuted_code([2, 1, 0, 3]), "within its alphabet"),
        (lambda: MixedCode(Z2Z4, []).minimum_distance(metric=["lee"]), "an entry for each of the 2 blocks"),
        (lambda: MixedCode(Z2Z4, []).dual_code("trace-euclidean"), "for a mixed code"),
        (lambda: MixedCode(Z2Z4, []).projection(2), "block must be"),
        (lambda: MixedCode(mixed("F3F3v").blocks, []).type(), "needs a chain ring"),
        (lambda: MixedCode(Z2Z4, ["10|13"]).minimum_distance("guava"), "knows linear codes"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
