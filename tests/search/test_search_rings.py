"""Rings as plain data."""

import json

import numpy as np
import pytest
from sage.algebras.group_algebra import GroupAlgebra
from sage.categories.cartesian_product import cartesian_product
from sage.groups.abelian_gps.abelian_group import AbelianGroup
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.padics.factory import Zp, Zq
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from searches import distances
from zoo import NAMES, multivariate, quotient, skew_ring, twisted

from sage_skewcodes import GaloisRing, GrayMap, RingLinearCode, open_search, principal_codes, search_codes
from sage_skewcodes.codes import stored_ring
from sage_skewcodes.codes.kinds import PrincipalKind
from sage_skewcodes.codes.stored_ring import describe_metric, describe_ring, read_weight, rebuild
from sage_skewcodes.metrics.gray import read_metric
from sage_skewcodes.rings import ring_json
from sage_skewcodes.rings.component_ring import component_ring
from sage_skewcodes.rings.model.json_data import text_of
from sage_skewcodes.rings.model.registry import model_of
from sage_skewcodes.rings.table_ring import TableRing
from sage_skewcodes.search.store.templates import CodeSerializer, CodeTemplate


def part_of_sage(module):
    return pytest.importorskip(f"sage.{module}", exc_type=ImportError)


def gaussian_quotient():
    field = part_of_sage("rings.number_field.number_field").NumberField(ZZ["x"]([1, 0, 1]), "i")
    return field.maximal_order().quotient(2 + 2 * field.gen(), "j")


def component():
    A = quotient(Zmod(4), "u", lambda x: x**3 - 1)
    return component_ring(A, 1 + A.gen() + A.gen() ** 2 + 1)


def tower():
    return GF(16, "b").over(GF(4, "a").hom([GF(16, "b").gen() ** 10]))


MORE_RINGS = {
    "unnamed": lambda: GF(8),
    "large field": lambda: GF(3**40, "a"),
    "binary field": lambda: GF(2**20, "a", modulus=[1, 0, 0, 1, *[0] * 16, 1]),
    "large modulus": lambda: Zmod(2**70),
    "Z5": lambda: Zmod(5),
    "GR(9, 1)": lambda: GaloisRing(9, 1),
    "GR(8, 2)": lambda: GaloisRing(8, 2, "z", "x^2 + 3*x + 5"),
    "Zp": lambda: Zp(3, 2, "fixed-mod"),
    "Zq": lambda: Zq(9, 3, "fixed-mod", ZZ["x"]([1, 0, 1]), names="i"),
    "over a subfield": lambda: GF(16).over(GF(4)),
    "over an embedding": tower,
    "over a Galois ring": lambda: quotient(GaloisRing(4, 2), "u", lambda x: x**2 - 2),
    "over the integers": lambda: multivariate(ZZ, lambda x, y: [4 + 0 * x, x**2 - 2, y**2, 2 * y]),
    "lex": lambda: (P := PolynomialRing(GF(4, "w"), "x,y", order="lex")).quotient(
        [P.gen(0) - P.gen(1) ** 2, P.gen(1) ** 3]
    ),
    "nested product": lambda: cartesian_product([GF(4, "w"), MatrixSpace(Zmod(4), 2), GaloisRing(4, 2)]),
    "two cyclic groups": lambda: GroupAlgebra(AbelianGroup([2, 3]), GF(2)),
    "one cyclic group": lambda: GroupAlgebra(AbelianGroup([3]), GF(2)),
    "S3": lambda: GroupAlgebra(
        part_of_sage("groups.perm_gps.permgroup").PermutationGroup([[2, 1, 3], [2, 3, 1]]), GF(2)
    ),
    "quaternions": lambda: part_of_sage("algebras.quatalg.quaternion_algebra").QuaternionAlgebra(GF(3), -1, -1),
    "Gaussian": gaussian_quotient,
    "component": component,
}
RINGS = {name: lambda name=name: twisted(name).ring for name in NAMES} | MORE_RINGS


def through_json(data):
    return json.loads(text_of(data))


@pytest.fixture
def forgetful(monkeypatch):
    """Calling it forgets the rings of this process, as another process would have."""
    return lambda: monkeypatch.setattr(stored_ring, "_known", {})


@pytest.mark.parametrize("name", RINGS)
def test_the_same_ring_is_rebuilt(name):
    A = RINGS[name]()
    model = model_of(A)
    data = through_json(describe_ring(model).data)
    assert data["recipe"] is not None
    ring = rebuild(data)
    assert repr(ring.model.parent) == repr(A) and ring.model is model
    samples = model.random(20)
    assert np.array_equal(ring.elements(model.indices(samples)), samples)
    for x in model.decode_all(samples):
        assert model.equal(model.encode(ring_json.read(A, through_json(ring_json.write(A, x)))), model.encode(x))


@pytest.mark.parametrize("name", NAMES)
def test_a_store_alone_gives_the_same_codes(name, tmp_path, forgetful):
    family = principal_codes(skew_ring(name).gen() ** 2 - 1)
    expected = distances(search_codes(family, store=tmp_path / "store"))
    forgetful()
    table = open_search(tmp_path / "store")
    assert distances(table) == expected
    assert {row.code().modulus().parent() for row in table} == {skew_ring(name)}


@pytest.mark.parametrize("name", ["GF4", "Z4[u]-mixed", "T2(F2)", "GR42"])
def test_a_ring_without_a_recipe_keeps_its_products(name):
    model = model_of(twisted(name).ring)
    ring = rebuild(through_json(describe_ring(model).data) | {"recipe": None, "basis": None})
    assert isinstance(ring.model.parent, TableRing)
    theirs, ours = ring.model.decode_all(ring.model.elements), model.decode_all(model.elements)
    pairs = list(zip(ours, theirs, strict=True))
    for a, x in pairs:
        for b, y in pairs:
            assert list((x * y - x + 1).lift()) == model.encode(a * b - a + model.parent.one()).tolist()
    code = RingLinearCode([theirs[1:4]], ring.model.parent)
    assert loads(dumps(code)) == code == search_codes(iter([code])).best()


def test_an_algebra_that_has_no_recipe(tmp_path, forgetful):
    A = part_of_sage("algebras.clifford_algebra").ExteriorAlgebra(GF(3), ["x", "y"])
    code = RingLinearCode([[A.one(), A.gen(0), A.one() + A.gen(1)]], A)
    assert search_codes(iter([code]), store=tmp_path / "store").best() == code
    forgetful()
    twin = open_search(tmp_path / "store").best()
    assert (twin.cardinality(), twin.weight_distribution()) == (81, code.weight_distribution())


def test_other_coordinates_give_the_same_code():
    """As a release that numbered GF(4) on the basis w, w + 1 would have stored it."""
    R = skew_ring("GF4")
    w = R.base_ring().gen()
    template = CodeSerializer("hamming").template(PrincipalKind.of_degree(R("X^4 + 1"), 2))
    ring = template.data["ring"] | {"basis": [[0, 1], [1, 1]], "one": 3, "products": [[2, 3], [3, 1]]}
    other = CodeTemplate(text_of(template.data | {"ring": ring, "sigma": [2, 1], "f": [3, 0, 0, 0, 3]}))
    assert other.code(np.array([2, 1, 3])).generator_polynomial() == R([w + 1, w, 1])
    with pytest.raises(ValueError, match="products are not those"):
        rebuild(ring | {"products": [[1, 3], [3, 2]]})
    with pytest.raises(ValueError, match="no basis"):
        rebuild(ring | {"basis": [[1], [1]]})


def test_gray_maps(forgetful):
    A = quotient(Zmod(4), "u", lambda x: x**2)
    maps = [
        GrayMap.chain_ring(Zmod(9)),
        GrayMap.chain_ring(Zmod(512)),
        GrayMap.subfield(GF(16, "a"), 4),
        GrayMap(A, {1: (0, 1), A.gen(): (1, 1)}, Zmod(4), "euclidean"),
        GrayMap(A, {1: (0, 1), A.gen(): (1, 1)}, Zmod(4), GrayMap.chain_ring(Zmod(4))),
    ]
    for phi in maps:
        model = model_of(phi.domain())
        ring, metric = map(through_json, (describe_ring(model).data, describe_metric(read_metric(model, phi))))
        forgetful()
        assert read_weight(rebuild(ring), metric).gray_map == phi
