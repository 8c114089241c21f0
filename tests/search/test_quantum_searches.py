"""Searches with ``quantum``, against the definitions on the words of the Gray images."""

from collections import Counter
from itertools import product

import pytest
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import infinity
from searches import quaternary
from zoo import quotient, skew_ring

from sage_skewcodes import (
    GrayMap,
    RingLinearCode,
    SkewRing,
    constacyclic_codes,
    module_codes,
    open_search,
    principal_codes,
    quasi_twisted_codes,
    search_codes,
    skew_codes,
)
from sage_skewcodes.codes.kinds.stabilizers import Construction


def by_definition(code, name, gray_map):
    """n, k, d, purity and the classical distance, from Sage's matrices and the weights of all words."""
    image = code.gray_image(gray_map) if gray_map else code
    F, n, G = image.base_ring(), image.length(), image.generator_matrix()
    conjugate = G.apply_map(lambda a: a ** F.cardinality().isqrt()) if name == "hermitian" and G.nrows() else G
    own, dual = matrix(F, G.nrows(), n, G.list()).row_space(), matrix(F, G.nrows(), n, conjugate.list()).right_kernel()
    small, large = sorted([own, dual], key=lambda space: space.dimension())
    if not small.is_subspace(large):
        return None

    def counts(space):
        return RingLinearCode(space.basis_matrix()).weight_distribution() if space.dimension() else [1] + [0] * n

    def least(weights):
        return next((w for w, count in enumerate(weights) if w and count), infinity)

    inner, outer = counts(small), counts(large)
    d = least(outer) if small == large else least([a - b for a, b in zip(outer, inner, strict=True)])
    return n, large.dimension() - small.dimension(), d, d == least(outer), least(counts(own))


def found_in(table):
    rows = ((row, row.quantum_parameters()) for row in table)
    return Counter((row.code(), q.n, q.k, q.d, q.is_pure, row.minimum_distance()) for row, q in rows)


def split_ring(q):
    A = quotient(GF(q, "w"), "u", lambda x: x**2 - 1)
    return SkewRing(A), GrayMap.split(A, [[1, 1], [1, -1]])


def dual_numbers():
    A = quotient(GF(2), "u", lambda x: x**2)
    return SkewRing(A), GrayMap(A, {1: (0, 1), A.gen(): (1, 1)}, GF(2))


CASES = {
    "binary": lambda: (constacyclic_codes(skew_ring("GF2"), [14, 21]), "css", None),
    "GF4 CSS": lambda: (constacyclic_codes(skew_ring("GF4"), [6, 9], "all"), "css", None),
    "GF4 Hermitian": lambda: (constacyclic_codes(skew_ring("GF4"), [6, 7], "all"), "hermitian", None),
    "derivation": lambda: (principal_codes(skew_ring("GF4-inner").gen() ** 4 - 1), "hermitian", None),
    "GF9": lambda: (constacyclic_codes(skew_ring("GF9-i"), 4, "all"), "hermitian", None),
    "quasi-cyclic": lambda: (quasi_twisted_codes(skew_ring("GF2"), 3, 4, 5).self_orthogonal(), "css", None),
    "module": lambda: (module_codes(skew_ring("GF4"), 6, 3), "hermitian", None),
    "split": lambda: (constacyclic_codes(split_ring(3)[0], [4, 6], "all"), "css", split_ring(3)[1]),
    "split Hermitian": lambda: (skew_codes(split_ring(9)[0].gen() ** 3 - 1), "hermitian", split_ring(9)[1]),
    "chain ring": lambda: (constacyclic_codes(dual_numbers()[0], 6, "all"), "css", dual_numbers()[1]),
    "subfield": lambda: (quaternary(6), "css", GrayMap.subfield(GF(4, "w"), basis="self-dual")),
}


@pytest.mark.parametrize("case", CASES)
def test_the_rows_are_those_of_the_definition(case, monkeypatch):
    family, name, phi = CASES[case]()
    options = {"quantum": name, "metric": phi or "hamming", "workers": 1}
    truths = [(code, by_definition(code, name, phi)) for code in family]
    expected = Counter((code, *truth) for code, truth in truths if truth)
    table = search_codes(family, **options)
    assert found_in(table) == expected != Counter()
    counts = table.counts()
    assert counts["unqualified"] == len(truths) - expected.total()
    assert counts["filtered"] + counts["exact"] == counts["examined"] == counts["total"]
    assert table.histogram() == Counter(key[3] for key in expected.elements())
    assert found_in(search_codes(family, at_least=3, **options)) == Counter(k for k in expected.elements() if k[3] >= 3)
    best = {}
    for code, _, _, d, *_ in sorted(expected, key=lambda key: key[3]):
        best[code.length(), code.cardinality(), code.type() if case == "chain ring" else None] = d
    assert sorted(key[3] for key in found_in(search_codes(family, ties=False, **options))) == sorted(best.values())
    monkeypatch.setattr(Construction, "batch_solver", lambda *_: None)
    some = [code for code, truth in truths if truth][::5]
    assert found_in(search_codes(some, **options)) == Counter((c, *by_definition(c, name, phi)) for c in some)


def test_a_light_word_of_the_stabilizer_drops_no_code(tmp_path):
    R, phi = split_ring(9)
    family, store = skew_codes(R.gen() ** 9 - 1).dual_containing().of_size(9**10), tmp_path / "store"
    table = search_codes(family, metric=phi, quantum="css", at_least=4, store=store)
    row = next(row for row in table if not row.quantum_parameters().is_pure)
    found = row.quantum_parameters()
    assert found == row.code().quantum_parameters(gray_map=phi) and row.minimum_distance() < found.d
    assert (
        open_search(store) == table == loads(dumps(table)) and loads(dumps(row)).quantum_parameters().is_pure is False
    )
    assert f"{found},no,{(found.n - found.k) // 2 + 1}" in table.to_csv().replace('"', "") and str(found) in repr(table)


def test_the_search_at_length_12_finds_the_published_code():
    F = GF(9, "w")
    A = F["y"].quotient("y^2 - 1", "u")
    R, phi = SkewRing(A, {F.gen(): F.gen() ** 3}), GrayMap.split(A, [[1, 1], [1, -1]])
    family = constacyclic_codes(R, 12, [1, -1, A.gen(), -A.gen()]).dual_containing().of_size(9**14)
    (row,) = search_codes(family, metric=phi, quantum="css", ties=False)
    assert repr(row.quantum_parameters()) == "[[24, 4, 8]]_9" == repr(row.code().quantum_parameters(gray_map=phi))


def test_a_large_field_and_sages_own_codes():
    F = GF(2**17, "a")
    found = search_codes([LinearCode(matrix(F, [[1, 1, 1, 1]])), LinearCode(matrix(F, [[1, 1, 1]]))], quantum="css")
    assert [repr(row.quantum_parameters()) for row in found] == ["[[4, 2, 2]]_131072"]
    assert "1 with no quantum code" in repr(found)


def keeps_duality_by_definition(phi, form):
    A = phi.domain()
    codes = [RingLinearCode([[1, a]], A) for a in A] + [RingLinearCode([[a]], A) for a in A]
    images = [(C.gray_image(phi), C.dual_code(form).gray_image(phi)) for C in codes]
    return all(isinstance(image, RingLinearCode) and image.dual_code(form) == dual for image, dual in images)


def all_maps(A, basis, F, width):
    for entries in product(F, repeat=len(basis) * width):
        try:
            yield GrayMap(A, {b: entries[i * width : (i + 1) * width] for i, b in enumerate(basis)}, F)
        except ValueError:
            continue


def test_a_gray_map_knows_whether_it_keeps_a_duality():
    F, A, B = GF(4, "w"), split_ring(3)[0].base_ring(), dual_numbers()[0].base_ring()
    w, C = F.gen(), quotient(F, "v", lambda x: x**2 - x)
    maps = [*all_maps(A, [1, A.gen()], GF(3), 2), *all_maps(B, [1, B.gen()], GF(2), 2), *all_maps(F, [1, w], GF(2), 2)]
    maps += [*all_maps(F, [1, w], F, 1), GrayMap.chain_ring(Zmod(4)), GrayMap.split(A, [[1, 0, 0], [0, 1, 0]])]
    cases = [(phi, "euclidean") for phi in maps]
    cases += product(
        [GrayMap.split(C, M) for M in ([[1, w], [w, 1]], [[1, 0], [0, w]], [[1, 1], [0, 1]])],
        ["euclidean", "hermitian"],
    )
    verdicts = [phi.keeps_duality(form) for phi, form in cases]
    assert verdicts == [keeps_duality_by_definition(*case) for case in cases] and 10 < sum(verdicts) < len(cases) - 10


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("Z4", {}, "GrayMap onto a field as metric"),
        ("Z4", {"metric": GrayMap.chain_ring(Zmod(4))}, "keeps the Euclidean duality.*not additive"),
        ("GF3", {"metric": GrayMap(GF(3), {1: (1, 1)})}, "keeps the Euclidean duality.*not onto"),
        ("F3[u]", {"metric": lambda a: tuple(a.list())}, "keeps the Euclidean duality.*orthogonal"),
        ("GF8", {"quantum": "hermitian"}, "size is a square"),
        ("M2(F2)", {}, "commutative"),
        ("GF3", {"quantum": "steane"}, 'quantum must be "css", "hermitian" or "stabilizer"'),
    ],
)
def test_what_gives_no_quantum_codes_is_refused(name, options, message):
    with pytest.raises(ValueError, match=message):
        search_codes(skew_codes(skew_ring(name).gen() ** 2 - 1), **{"quantum": "css"} | options)
    with pytest.raises(ValueError, match="needs a search with quantum"):
        search_codes(quaternary(2))[0].quantum_parameters()
