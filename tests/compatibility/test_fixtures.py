"""What users have stored goes on opening. ``released.py`` writes the files in ``fixtures``."""

import io
import json
import pickle
import re
import shutil
import subprocess
import sys
from hashlib import sha256
from importlib.util import find_spec

import pytest
from released import (
    FOLDER,
    block_searches,
    codes,
    over_each_ring,
    over_galois_ring,
    sages_codes,
    saveable,
    surveys,
    unfinished_searches,
    walk,
)
from sage.misc.persist import dumps, load, loads
from sage.misc.sageinspect import sage_getsource
from searches import DERIVED_OPTIONS, HISTOGRAM_20_10, derived_codes, hard_code, quaternary, query
from zoo import skew_ring

import sage_skewcodes as skew

every_version = pytest.mark.parametrize("version", sorted({path.name.partition("-")[0] for path in FOLDER.iterdir()}))


@pytest.fixture
def store(tmp_path):
    return lambda name, version="0.1": shutil.copy(FOLDER / f"{version}-{name}.sqlite", tmp_path)


def saved_in(path):
    """The pickle of each object of a fixture."""
    return load(str(path)) if path.suffix == ".sobj" else pickle.loads(path.read_bytes())


@pytest.mark.parametrize("path", sorted([*FOLDER.glob("*.sobj"), *FOLDER.glob("*.pickle")]), ids=lambda path: path.name)
def test_saved_objects(path):
    saved, expected = saved_in(path), saveable()
    assert len(saved) > 80
    if path.name.startswith("0.1-sagemath") and not find_spec("sage.all"):
        saved.pop("InformationSet decoder", None)  # 0.1 saved Sage's own matrices in it, which passagemath lacks
    for name, data in saved.items():
        found = loads(data, compress=False) if path.suffix == ".sobj" else pickle.loads(data)
        assert type(found).__name__ == type(expected[name]).__name__, name
        if type(found).__eq__ is object.__eq__ and not name.startswith("the name"):
            assert repr(found) == repr(expected[name]), name
        else:
            assert found == expected[name], name


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*-passagemath.pickle")), ids=lambda path: path.name)
def test_plain_pickle_needs_no_import_beforehand(path):
    script = "import pickle, sys; print(len([*map(pickle.loads, pickle.load(open(sys.argv[1], 'rb')).values())]))"
    result = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=False)
    assert result.stdout.split() == [str(len(saved_in(path)))], result.stderr


@every_version
@pytest.mark.parametrize("name", ["quasi-twisted", "uncounted", "self-dual"])
def test_a_store_is_carried_on_by_each_kind_of_family(store, name, version):
    path, arguments = store(name, version), unfinished_searches()[name]
    part = skew.open_search(path)
    assert len(part) >= 30 and not part.is_complete()
    assert skew.search_codes(**arguments, store=path) == skew.search_codes(**arguments)


@pytest.mark.parametrize("name", ["spread", "survey", "types", "quantum"])
def test_a_store_of_version_3_is_carried_on(store, name):
    path, arguments = store(name, "0.2"), surveys()[name]
    part = skew.open_search(path)
    assert len(part) >= 12 and not part.is_complete() and query(path, "PRAGMA user_version") == [(3,)]
    assert list(skew.search_codes(**arguments, store=path)) == list(skew.search_codes(**arguments))


@pytest.mark.parametrize("name", ["mixed-family", "blocks", "stabilizers"])
def test_a_store_of_version_4_is_read_and_carried_on(store, name):
    path, arguments = store(name, "0.2"), block_searches()[name]
    part, whole = skew.open_search(path), skew.search_codes(**arguments)
    assert query(path, "PRAGMA user_version") == [(4,)] and part.is_complete() == (name != "mixed-family")
    assert len(part) >= 2 and {row.code() for row in part} <= {row.code() for row in whole}
    assert list(skew.search_codes(**arguments, store=path)) == list(whole)


def test_a_walk_is_carried_on(store):
    path = store("walk", "0.2")
    assert list(skew.open_search(path)) == list(walk(add_blocks=1)) and list(walk(store=path)) == list(walk())


@every_version
@pytest.mark.parametrize("name", ["uncounted", "self-dual", "filtered"])
def test_the_store_of_one_family_is_migrated_to_that_of_a_survey(store, name, version):
    path, arguments = store(name, version), unfinished_searches()[name]
    batches = query(path, "SELECT start, stop, summary, data FROM batches")
    wider = arguments | {"family": [quaternary(6), arguments["family"]]}
    assert (
        list(skew.search_codes(**wider, store=path)) == list(skew.search_codes(**wider)) == list(skew.open_search(path))
    )
    assert query(path, "PRAGMA user_version") == [(3,)]
    assert (
        name == "filtered" or query(path, "SELECT start, stop, summary, data FROM batches")[: len(batches)] == batches
    )


def test_an_unfinished_store_is_read_and_carried_on(store):
    path = store("unfinished")
    part = skew.open_search(path)
    assert not part.is_complete() and len(part) >= 100
    assert all(row.code().minimum_distance() == row.minimum_distance() for row in part[:100])
    assert skew.search_codes(quaternary(20, 10), store=path).histogram() == HISTOGRAM_20_10


@every_version
def test_a_store_of_sages_own_codes_is_carried_on(store, version):
    table = skew.search_codes(sages_codes(), store=store("sages", version))
    assert {skew.RingLinearCode(row.code()): row.minimum_distance() for row in table} == {
        skew.RingLinearCode(code): code.minimum_distance() for code in sages_codes()
    }


def test_a_store_of_codes_that_have_become_skew_codes_is_carried_on(store):
    path, codes = store("derived"), derived_codes()
    begun, fresh = skew.open_search(path), skew.search_codes(codes, **DERIVED_OPTIONS)
    assert (
        len(begun)
        and not begun.is_complete()
        and query(path, "SELECT total(summary ->> 'dropped') FROM batches") > [(0,)]
    )
    other = skew.RingLinearCode([[1] * 8], codes[0].base_ring())
    for changed in range(int(query(path, "SELECT max(stop) FROM batches")[0][0]))[::5]:
        if codes[changed] != other:
            with pytest.raises(ValueError, match="another search"):
                skew.search_codes([*codes[:changed], other, *codes[changed + 1 :]], store=path, **DERIVED_OPTIONS)
    table = skew.search_codes(codes, store=path, **DERIVED_OPTIONS)
    assert [(row.code(), row.minimum_distance()) for row in table] == [(r.code(), r.minimum_distance()) for r in fresh]
    assert table.counts() == fresh.counts()


def test_saved_codes_keep_their_proofs():
    saved = saved_in(FOLDER / "0.2-proofs-passagemath.pickle")
    begun, finished = (pickle.loads(saved[f"code with a {state} proof"]) for state in ("begun", "finished"))
    assert begun.distance_bounds(0)[0] >= 15 and begun._distance("hamming").words_covered > 0
    assert begun.minimum_distance() == 19
    assert finished._distance("homogeneous").is_trusting
    distance = skew.RingLinearCode(finished.generator_matrix()).minimum_distance(metric="homogeneous")
    assert finished.distance_bounds(0, metric="homogeneous") == (distance, distance)


def test_a_store_with_the_proof_of_a_slow_code_is_carried_on(store):
    path = store("slow-code", "0.2")
    lower, upper = skew.open_search(path)[0].distance_bounds()
    assert '"proofs":[{' in query(path, "SELECT summary FROM batches WHERE cut")[0][0] and lower >= 13
    (row,) = skew.search_codes([hard_code()], store=path, time_limit=0.1, workers=1)
    assert lower <= row.distance_bounds()[0] < row.distance_bounds()[1] <= upper


def test_a_store_with_a_gray_map(store):
    (family, phi), table = over_galois_ring(), skew.open_search(store("gray"))
    assert {row.code(): row.minimum_distance() for row in table} == {C: C.minimum_distance(metric=phi) for C in family}


def test_a_store_of_every_code_class_and_kind_of_ring_opens_in_a_fresh_session(store, monkeypatch):
    expected = {code: code.minimum_distance() for code in [*codes().values(), *over_each_ring()]}
    monkeypatch.setattr(skew.codes.stored_ring, "_known", {})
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


def modules_named_by(data):
    named = set()

    class Recording(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(module)
            return super().find_class(module, name)

    Recording(io.BytesIO(data)).load()
    return {module for module in named if module.startswith("sage_skewcodes")}


def test_new_pickles_name_the_package_alone():
    for name, value in saveable().items():
        for data in (pickle.dumps(value), dumps(value, compress=False)):
            assert modules_named_by(data) == {"sage_skewcodes"}, name


class Mine(skew.CodeFamily):
    pass


def test_sage_still_finds_the_source_of_a_published_class():
    assert sage_getsource(skew.SkewCyclicCode).startswith("class SkewCyclicCode(SkewConstacyclicCode):")
    assert sage_getsource(skew.search_codes).startswith("def search_codes(")
    assert "class Mine" in sage_getsource(Mine)
