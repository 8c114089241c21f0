"""A search keeps what is proved of a slow code: in its store, from the code itself, and for a row's code."""

import json
import os
import signal

import pytest
from sage.misc.persist import dumps, loads
from searches import hard_code, python_process, quaternary, query, random_code, wait_until

from sage_skewcodes import open_search, search_codes
from sage_skewcodes.search.run import task


def is_within(inner, outer):
    return outer[0] <= inner[0] <= inner[1] <= outer[1]


def stored_work(path):
    if not path.exists() or not query(path, "SELECT name FROM sqlite_master WHERE name = 'batches'"):
        return 0
    summaries = [json.loads(summary) for (summary,) in query(path, "SELECT summary FROM batches WHERE cut")]
    return max((proof["work"] for summary in summaries for proof in summary["proofs"]), default=0)


@pytest.mark.parametrize("options", [{"workers": 1}, {"workers": 2}, {"workers": 1, "filter": bool}])
def test_a_second_and_shorter_run_goes_on_from_the_first(options, tmp_path):
    path = tmp_path / "store"
    first = search_codes([hard_code()], store=path, time_limit=1, **options)[0].distance_bounds()
    work = stored_work(path)
    second = search_codes([hard_code()], store=path, time_limit=0.15, **options)[0].distance_bounds()
    assert is_within(second, first) and first[0] > 2 and stored_work(path) >= work > 0
    assert is_within(open_search(path)[0].distance_bounds(), first)


def test_a_slow_code_is_handed_in_and_finished(tmp_path, monkeypatch):
    monkeypatch.setattr(task, "_LONGEST_TASK", 0.02)
    codes, handed_in = [random_code(20, 40), random_code(66, 132), random_code(21, 40)], []
    monkeypatch.setattr(task, "_hand_in", lambda stop=task._hand_in: (handed_in.append(1), stop()))
    assert search_codes(codes, store=tmp_path / "store", workers=1) == search_codes(codes)
    assert handed_in and not stored_work(tmp_path / "store")
    (row,) = search_codes([hard_code()], store=tmp_path / "limited", code_time_limit=0.3, workers=1)
    assert not row.is_exact() and not stored_work(tmp_path / "limited")


def test_a_killed_search_keeps_the_proof_of_its_slow_code(tmp_path):
    path = tmp_path / "store"
    program = "import sage_skewcodes.search.run.task as t; t._LONGEST_TASK = 0.3\n"
    with python_process(f"{program}search_codes([hard_code()], store={str(path)!r}, time_limit=600)") as process:
        wait_until(lambda: stored_work(path) > 0.3)
        os.killpg(process.pid, signal.SIGKILL)
    work, bounds = stored_work(path), open_search(path)[0].distance_bounds()
    assert is_within(search_codes([hard_code()], store=path, time_limit=0.3, workers=1)[0].distance_bounds(), bounds)
    assert stored_work(path) > work


@pytest.mark.parametrize("workers", [1, 2])
def test_a_search_starts_from_what_its_codes_have_proved(workers):
    code, easy = random_code(130, 260), random_code(10, 20)
    bounds, distance = code.distance_bounds(0.5), easy.minimum_distance()
    solved, row = search_codes([code, easy], code_time_limit=0.06, workers=workers)
    assert is_within(row.distance_bounds(), bounds) and solved.minimum_distance() == distance
    assert row.code() is code and code.distance_bounds(0) == bounds
    (row,) = search_codes([loads(dumps(code))], code_time_limit=0.06, workers=workers)
    assert is_within(row.distance_bounds(), bounds) and row.code().distance_bounds(0)[0] < bounds[0]
    assert row.code(proved=True).distance_bounds(0) == row.distance_bounds()


def test_a_row_gives_a_fresh_code_or_one_with_its_bounds():
    row = search_codes(quaternary(20, 10))[0]
    distance, code = row.minimum_distance(), row.code(proved=True)
    assert row.code().distance_bounds(0)[0] < distance and code == row.code()
    assert loads(dumps(code)).distance_bounds(0) == code.distance_bounds(0) == (distance, distance)
    assert code.minimum_distance() == distance and code._distance("hamming").words_covered == 0
    assert code.minimum_weight_word() in code and code.minimum_weight_word().hamming_weight() == distance
    with pytest.raises(TypeError, match="proved must be True or False"):
        row.code(proved="yes")
