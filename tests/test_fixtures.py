"""
What users have stored goes on opening. The files in ``fixtures`` are never written again.

A release that adds a class or a format adds files: ``python tests/test_fixtures.py VERSION``, under each Sage.
"""

import json
import re
import shutil
import sys
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

import pytest

import sage_skewcodes as skew

# isort: split
from sage.misc.persist import dumps, load, loads, save
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import HISTOGRAM_20_10, quaternary, query
from zoo import NAMES, skew_ring

FOLDER = Path(__file__).parent / "fixtures"


@cache
def codes():
    R, x = skew_ring("GF4"), skew_ring("Z4").gen()
    X, w = R.gen(), R.base_ring().gen()
    S = skew.SkewRing(GF(16, "a"), lambda a: a**2)
    even = skew.SkewCyclicCode(4, X + 1)
    return {
        "linear": skew.RingLinearCode([[1, 1], [0, 2]], Zmod(4)),
        "right module": skew.RingLinearCode([[1, 1]], skew_ring("M2(F2)").base_ring()).dual_code(),
        "skew": skew.SkewCode(x**3 - 1, [x - 1, 2]),
        "principal": skew.PrincipalSkewCode((X**2 + w * X) * (X + w), X + w),
        "constacyclic": skew.SkewConstacyclicCode(3, X**2 + w**2 * X + 1),
        "cyclic": skew.SkewCyclicCode(4, X**2 + w * X + w**2),
        "Reed-Solomon": skew.SkewReedSolomonCode(S, S.base_ring().gen() ** 3, 3),
        "BCH": skew.SkewBCHCode(R, GF(16, "a").gen() ** 3, 2),
        "quasi-twisted": skew.SkewQuasiTwistedCode(2, [X + w, X + 1]),
        "matrix product": skew.MatrixProductCode([even, even.dual_code()], [[1, 1], [0, 1]]),
        "nonlinear image": skew.SkewCyclicCode(7, x**3 + 2 * x**2 + x + 3).gray_image(),
    }


def over_galois_ring():
    R = skew_ring("GR42")
    return skew.principal_codes(R.gen() ** 4 + 1, 2), skew.GrayMap.chain_ring(R.base_ring())


def over_each_ring():
    return [skew.SkewCyclicCode(2, skew_ring(name).gen() - 1) for name in NAMES]


@cache
def objects():
    R, A = skew_ring("GF4"), skew.GaloisRing(8, 3)
    family, phi = over_galois_ring()
    table = skew.search_codes(family, metric=phi)
    found = {f"code over {name}": code for name, code in zip(NAMES, over_each_ring(), strict=True)}
    found |= {f"skew ring over {name}": skew_ring(name) for name in NAMES}
    return found | {
        **{f"{name} code": code for name, code in codes().items()},
        "Galois ring": A,
        "element": A.gen() + 2,
        "Frobenius": A.frobenius_endomorphism(),
        "derivation": skew_ring("GF4-inner").twisting_derivation(),
        "polynomial": R("X^3 + w*X + 1"),
        "Laurent polynomial": R.laurent_ring().gen() ** -2,
        "additive Gray map": skew.GrayMap.subfield(R.base_ring()),
        "nonadditive Gray map": phi,
        "divisors": skew.right_divisors(R("X^4 + 1"), 2),
        "principal family": family,
        "self-dual family": skew.self_dual_codes(R, 12),
        "dual-containing family": skew.dual_containing_codes(R, 6, form="hermitian"),
        "LCD family": skew.lcd_codes(R, 6, dimension=3),
        "quasi-twisted family": skew.quasi_twisted_codes(R, 4, 2),
        "table": table,
        "row": table[0],
    }


def write_fixtures(version):
    def new(name):
        assert not (FOLDER / name).exists(), f"{name} exists, and must stay as it is"
        return FOLDER / name

    distribution = "sagemath" if find_spec("sage.all") else "passagemath"
    save({name: dumps(x, compress=False) for name, x in objects().items()}, str(new(f"{version}-{distribution}.sobj")))
    if distribution == "passagemath":
        family, phi = over_galois_ring()
        skew.search_codes(quaternary(20, 10), store=new(f"{version}-unfinished.sqlite"), stop_after=100, workers=1)
        skew.search_codes(family, metric=phi, store=new(f"{version}-gray.sqlite"))
        skew.search_codes([*codes().values(), *over_each_ring()], store=new(f"{version}-given.sqlite"))


@pytest.fixture
def store(tmp_path):
    return lambda name: shutil.copy(FOLDER / f"0.1-{name}.sqlite", tmp_path)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.sobj")), ids=lambda path: path.name)
def test_saved_objects(path):
    saved = load(str(path))
    assert len(saved) > 80
    for name, data in saved.items():
        found, expected = loads(data, compress=False), objects()[name]
        assert (type(found).__name__, found) == (type(expected).__name__, expected), name


def test_an_unfinished_store_is_read_and_carried_on(store):
    path = store("unfinished")
    part = skew.open_search(path)
    assert not part.is_complete() and len(part) >= 100
    assert all(row.code().minimum_distance() == row.minimum_distance() for row in part[:100])
    assert skew.search_codes(quaternary(20, 10), store=path).histogram() == HISTOGRAM_20_10


def test_a_store_with_a_gray_map(store):
    (family, phi), table = over_galois_ring(), skew.open_search(store("gray"))
    assert {row.code(): row.minimum_distance() for row in table} == {C: C.minimum_distance(metric=phi) for C in family}


def test_a_store_of_every_code_class_and_kind_of_ring_opens_in_a_fresh_session(store, monkeypatch):
    expected = {code: code.minimum_distance() for code in [*codes().values(), *over_each_ring()]}
    monkeypatch.setattr(skew.search.stored_ring, "_known", {})
    path = store("given")
    assert {row.code(): row.minimum_distance() for row in skew.open_search(path)} == expected
    assert skew.search_codes([*codes().values(), *over_each_ring()], store=path).is_complete()


def test_the_documented_format_is_the_real_one(store):
    """Reads the codes from the page's description alone."""
    path, R = store("unfinished"), skew_ring("GF4")
    assert query(path, "PRAGMA application_id") + query(path, "PRAGMA user_version") == [(0x534B4557,), (1,)]
    ((key, text),) = query(path, "SELECT * FROM templates")
    assert sha256(f"{text}\n".encode()).hexdigest() == key
    basis, found = [R.base_ring()(b) for b in json.loads(text)["ring"]["basis"]], {}
    for summary, data in query(path, "SELECT summary, data FROM batches"):
        for group in json.loads(summary)["groups"]:
            data = data[4 * group["count"] :]
            for _ in range(group["count"]):
                found[R([c % 2 * basis[0] + c // 2 * basis[1] for c in data[:11]])] = group["lower"]
                data = data[11:]
    table = skew.open_search(path)
    assert found == {row.code().generator_polynomial(): row.minimum_distance() for row in table}
    page = (FOLDER.parents[1] / "docs" / "store-format.md").read_text(encoding="utf-8")
    assert dict(query(path, re.search(r"```sql\n(.*?)```", page, re.DOTALL)[1])) == table.histogram()


if __name__ == "__main__":
    write_fixtures(sys.argv[1])
