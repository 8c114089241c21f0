"""Stores: resuming, refusing, and reading alone."""

import json
import os
import re
import signal
from contextlib import ExitStack
from pathlib import Path

import pytest
from cases import case_params
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from searches import (
    HISTOGRAM_20_10,
    family_of,
    hard_code,
    histogram_of,
    python_process,
    quaternary,
    query,
    stored_positions,
    wait_until,
)
from zoo import skew_ring

from sage_skewcodes import GrayMap, SkewRing, open_search, principal_codes, search_codes, work_limits
from sage_skewcodes.rings.model.json_data import digest, text_of
from sage_skewcodes.search import api
from sage_skewcodes.search.run import family_inputs

# Small tasks, and a pause after each, so that a signal finds the search under way.
SLOWLY = """
import time
from sage_skewcodes.search.run import family_inputs, inputs, runner
family_inputs.Indexed.largest_task = 16
runner.Run._report = lambda self: time.sleep(0.02)
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a 'store' #1?.sqlite"


@pytest.fixture
def finished(path):
    search_codes(quaternary(20, 10), store=path, workers=1)
    return path


def assert_refused(path, message, family=None, alone=True, **options):
    before = path.read_bytes()
    pattern = f"{re.escape(str(path))}.*{message}"
    with pytest.raises(ValueError, match=pattern):
        search_codes(quaternary(20, 10) if family is None else family, store=path, **options)
    if alone:
        with pytest.raises(ValueError, match=pattern):
            open_search(path)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_a_finished_store_is_read_and_not_computed_again(finished, monkeypatch):
    table, before = search_codes(quaternary(20, 10)), finished.read_bytes()
    monkeypatch.delattr(family_inputs, "solve")
    assert search_codes(quaternary(20, 10), store=finished) == open_search(finished) == table
    assert finished.read_bytes() == before


@pytest.mark.parametrize("options", [{}, {"best_only": True}, {"at_least": 7}, {"sample": 700, "seed": 2}])
@pytest.mark.parametrize("as_list", [False, True])
def test_a_search_in_several_runs(path, options, as_list):
    family = quaternary(20, 10).list()[:900] if as_list else quaternary(20, 10)
    part = search_codes(family, store=path, stop_after=1, workers=1, **options)
    assert not part.is_complete() and open_search(path) == part
    assert search_codes(family, store=path, **options) == search_codes(family, **options) == open_search(path)


@pytest.mark.parametrize(("seconds_for_counting", "total"), [(0, None), (600, 1024)])
def test_a_family_that_is_counted_by_listing_in_several_runs(path, monkeypatch, seconds_for_counting, total):
    family = principal_codes(skew_ring("GR42").gen() ** 8 - 1, 4)
    monkeypatch.setattr(api, "_SECONDS_FOR_COUNTING", seconds_for_counting)
    assert search_codes(family, store=path, stop_after=1, workers=1).counts()["total"] == total
    table = search_codes(family, store=path)
    assert table == search_codes(family) == open_search(path) and len(table) == family.cardinality()


def test_a_code_that_the_deadline_cut_is_shown_and_then_done_again(path):
    codes = [hard_code()]
    (cut,) = search_codes(codes, store=path, time_limit=0.3, code_time_limit=2, workers=1)
    assert not cut.is_exact() and list(open_search(path)) == [cut] and not open_search(path).is_complete()
    table = search_codes(codes, store=path, code_time_limit=2)
    assert table.is_complete() and len(table) == 1 and open_search(path) == table


@pytest.fixture(scope="module")
def killed_stores(tmp_path_factory):
    """One process forks a search for each case, and each kills itself inside a transaction."""
    folder = tmp_path_factory.mktemp("killed")
    cases = [param.values[0] for param in case_params("searches.json")]
    program = f"""
import os, signal, sys
from sage_skewcodes.search.run import family_inputs
from sage_skewcodes.search.store import sqlite as store
checksum = store._checksum
for case in {cases}:
    if not os.fork():
        def dying(start, *rest):
            if start >= case["codes"] // 8 and sys._getframe(1).f_code.co_name == "add":
                os.kill(os.getpid(), signal.SIGKILL)
            return checksum(start, *rest)
        store._checksum = dying
        family_inputs.Indexed.largest_task = max(1, case["codes"] // 20)
        name = "{{n}}-{{k}}-{{self_dual}}".format(**case)
        search_codes(family_of(case), store=os.path.join({str(folder)!r}, name), workers=2)
        os._exit(0)
    assert os.wait()[1] == signal.SIGKILL
"""
    with python_process(program) as process:
        assert (process.communicate(timeout=600)[1], process.returncode) == ("", 0)
    return folder


@pytest.mark.parametrize("case", case_params("searches.json"))
def test_the_independent_histograms_after_a_kill(case, killed_stores):
    path = killed_stores / "{n}-{k}-{self_dual}".format(**case)
    assert not open_search(path).is_complete()
    assert search_codes(family_of(case), store=path, workers=2).histogram() == histogram_of(case)


def group_is_gone(group):
    states = [line.rpartition(")")[2].split() for line in map(read_or_empty, Path("/proc").glob("[0-9]*/stat"))]
    return not any(state and state[0] != "Z" and int(state[2]) == group for state in states)


def read_or_empty(path):
    try:
        return path.read_text()
    except OSError:
        return ""


@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_a_signal_loses_nothing_and_leaves_no_worker(path, how):
    with python_process(f"{SLOWLY}search_codes(quaternary(30, 16), store={str(path)!r}, workers=2)") as process:
        wait_until(lambda: stored_positions(path) > 200)
        if how == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
        else:
            process.kill()
        errors = process.communicate(timeout=120)[1]
        assert errors.count("KeyboardInterrupt") == (how == "ctrl-c")
        wait_until(lambda: group_is_gone(process.pid))
    assert not open_search(path).is_complete()
    assert search_codes(quaternary(30, 16), store=path) == search_codes(quaternary(30, 16))


def test_a_full_disk(path):
    program = f"""
import resource, signal
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))
search_codes(quaternary(30, 16), store={str(path)!r})
"""
    with python_process(program) as process:
        errors = process.communicate(timeout=240)[1]
    assert f"OSError: the store {path} cannot be used" in errors and "the same call carries on" in errors
    assert 0 < len(open_search(path)) < 30960
    assert search_codes(quaternary(30, 16), store=path) == search_codes(quaternary(30, 16))


def test_two_processes_on_one_store(path, tmp_path):
    def program(me, family):
        return f"""{SLOWLY}
Path({str(tmp_path)!r}, "{me}").touch()
wait_until(lambda: all(Path({str(tmp_path)!r}, name).exists() for name in "ab"))
print(search_codes({family}, store={str(path)!r}, workers=2).histogram())
inputs.Iterated.largest_task = 16
print(search_codes(iter(quaternary(12, 6)), store={str(path) + "2"!r}, workers=1).histogram())
"""

    with ExitStack() as stack:
        both = [stack.enter_context(python_process(program(me, "quaternary(20, 10)"))) for me in "ab"]
        for process in both:
            assert process.communicate(timeout=240) == (
                f"{HISTOGRAM_20_10}\n{{2: 1, 3: 27, 4: 45, 5: 72, 6: 12}}\n",
                "",
            )
    assert open_search(path) == search_codes(quaternary(20, 10))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"family": quaternary(20, 8)}, r"its family is 'Principal \[20, 10\]"),
        ({"family": quaternary(20, self_dual=True)}, "its family is"),
        ({"family": quaternary(20, 10).list()}, "its family is"),
        ({"metric": "homogeneous"}, "it has metric='hamming'"),
        ({"at_least": 3}, "it has at_least=0"),
        ({"best_only": True}, "best_only"),
        ({"sample": 5}, "sample"),
        ({"code_time_limit": 5}, "code_time_limit"),
        ({"filter": lambda C: True}, "filter"),
        ({"share": False}, "share"),
    ],
)
def test_the_store_of_another_search_is_refused(finished, options, message):
    assert_refused(finished, f"another search.*{message}", alone=False, **options)


def test_another_gray_map_is_another_search(path):
    F, family = skew_ring("GF4").base_ring(), quaternary(12, 6)
    table = search_codes(family, metric=GrayMap.subfield(F), store=path)
    assert search_codes(family, metric=lambda x: x.polynomial().padded_list(2), store=path) == table
    assert_refused(path, "another Gray map", family, alone=False, metric=GrayMap.subfield(F, basis="self-dual"))


def test_another_order_of_the_family_is_noticed(finished, monkeypatch):
    family = quaternary(20, 10)
    original = family._generators_at
    monkeypatch.setattr(family, "_generators_at", lambda indices: original([1910 - i for i in indices]))
    assert_refused(finished, "an order that this Sage", family, alone=False)


def test_the_isometries_of_a_store_depend_on_no_limit(path):
    """Eight copies of a field have 40,320 automorphisms, which the first release never used."""
    P = PolynomialRing(GF(2), "u, v, z")
    A = P.quotient([y**2 - y for y in P.gens()])
    for family in (principal_codes(SkewRing(A).gen() ** 3 - 1, 3), principal_codes(skew_ring("F3[u]").gen() ** 4 - 1)):
        path.unlink(missing_ok=True)
        table = search_codes(family, store=path)
        with work_limits(automorphism_trials=1):
            assert search_codes(family, store=path) == table
        symmetries = json.loads(query(path, "SELECT description FROM search")[0][0])["family"]["symmetries"]
        assert (symmetries is None) == (family[0].base_ring() is A)


def test_other_given_codes_are_refused(path):
    codes = quaternary(12, 6).list()
    search_codes(codes[:100], store=path)
    for other in (codes[:99], codes[:101], [*codes[:70], codes[120], *codes[71:100]]):
        assert_refused(path, "another search", other, alone=False)


def test_a_newer_format_is_refused(finished):
    query(finished, "PRAGMA user_version = 5")
    assert_refused(finished, "newer format version 5")


@pytest.mark.parametrize("content", [b"x", b"n,k,d\n" * 500, None])
def test_another_kind_of_file_is_refused(path, content):
    if content is None:
        query(path, "CREATE TABLE addresses (name)")
    else:
        path.write_bytes(content)
    assert_refused(path, "not the store of a search")


@pytest.mark.parametrize(
    "statement",
    [
        """UPDATE batches SET summary = replace(summary, '"lower":7', '"lower":6')""",
        "UPDATE batches SET data = zeroblob(length(data))",
        "UPDATE batches SET stop = stop + 1 WHERE start = 0",
        "UPDATE batches SET data = 5",
        "UPDATE search SET description = replace(description, 'hamming', 'lee')",
        "UPDATE templates SET description = replace(description, '20', '21')",
        "DELETE FROM search",
        "DELETE FROM templates",
        "DROP TABLE batches",
        "CREATE TRIGGER extra AFTER INSERT ON batches BEGIN DELETE FROM search; END",
    ],
)
def test_an_edited_store_is_refused(finished, statement):
    query(finished, statement)
    assert_refused(finished, "damaged")


def test_a_truncated_or_flipped_file_is_refused_or_unharmed(finished):
    whole, table = finished.read_bytes(), open_search(finished)
    for length in (50, 4096, len(whole) // 2, len(whole) - 4096, len(whole) - 100):
        finished.write_bytes(whole[:length])
        assert_refused(finished, "damaged")
    refusals = 0
    for place in [*range(0, 120, 3), *range(120, len(whole), 331)]:
        finished.write_bytes(whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :])
        try:
            assert open_search(finished).histogram() == table.histogram()
        except ValueError as error:
            refusals += 1
            assert str(finished) in str(error)
    assert refusals > 100


def test_text_in_the_place_of_a_number_or_a_name_is_not_evaluated(finished, tmp_path):
    """Sage's constructors would evaluate it. The checksums are made to fit."""
    ((key, text),) = query(finished, "SELECT * FROM templates")
    original, mark = finished.read_bytes(), tmp_path.parent / "evaluated"
    expression = f"open({str(mark)!r}, 'w').write('1')"
    for field in ("p", "name", "modulus", "basis"):
        data = json.loads(text)
        target = data["ring"] if field == "basis" else data["ring"]["recipe"]
        target[field] = {"modulus": [expression, 1, 1], "basis": [[expression], [0, 1]]}.get(field, expression)
        finished.write_bytes(original)
        query(finished, "INSERT INTO templates VALUES (?, ?)", digest(text_of(data)), text_of(data))
        for number, start, stop, summary, blob in query(finished, "SELECT id, start, stop, summary, data FROM batches"):
            summary = summary.replace(key, digest(text_of(data)))
            checksum = digest(f"{start} {stop} 0", summary, blob)
            query(finished, "UPDATE batches SET summary = ?, checksum = ? WHERE id = ?", summary, checksum, number)
        assert_refused(finished, "damaged.*stands where")
    assert not mark.exists()


def test_missing_files(tmp_path):
    with pytest.raises(FileNotFoundError, match="does not exist"):
        open_search(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="folder"):
        search_codes([], store=tmp_path / "absent" / "store")
    with pytest.raises(IsADirectoryError):
        open_search(tmp_path)
    assert not list(tmp_path.iterdir())
    (tmp_path / "empty").touch()
    with pytest.raises(ValueError, match="is empty"):
        open_search(tmp_path / "empty")
    assert search_codes(quaternary(6, 3), store=tmp_path / "empty") == open_search(tmp_path / "empty")
