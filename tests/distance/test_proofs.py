"""Proofs that are cut, saved, stored and taken up again, against unbroken ones."""

import json
import os
import pickle
import signal
from concurrent.futures import Future
from functools import partial
from math import inf
from pathlib import Path
from random import Random

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from published_codes import binary_quadratic_residue
from sage.matrix.special import random_matrix
from sage.misc.persist import dumps, loads
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import hard_code, python_process, random_code, wait_until
from truths import random_truths, weights_of
from zoo import NAMES

from sage_skewcodes import GaloisRing, GrayMap, RingLinearCode, search_codes
from sage_skewcodes.codes.methods.proofs import RunArguments
from sage_skewcodes.distance import Distance, cluster, portfolio
from sage_skewcodes.distance.methods import information_sets
from sage_skewcodes.distance.methods.base import AllWords, StopCondition, Turn
from sage_skewcodes.distance.methods.large_alphabets import Listing, Supports
from sage_skewcodes.distance.portfolio import Method
from sage_skewcodes.rings.model.json_data import digest, text_of

FIXTURES = Path(__file__).parents[1] / "fixtures"
SAVING_OFTEN = "import sage_skewcodes.distance.means as m; m._SAVING_INTERVAL = m._LONGEST_INTERVAL = 0.05\n"


def seeded(A, k, n):
    set_random_seed(n)
    return RingLinearCode(random_matrix(A, k, n))


def not_free():
    """The same in both distributions, whose random matrices differ."""
    random = Random(0)
    return RingLinearCode([[random.randrange(4) * (1 + (i < 6)) % 4 for _ in range(64)] for i in range(32)], Zmod(4))


# Each takes a tenth of a second or more, by the method that is named.
CODES = {
    "binary": (lambda: seeded(GF(2), 64, 128), "hamming", "information sets"),
    "two components": (lambda: seeded(Zmod(15), 31, 64), "hamming", "information sets"),
    "not free": (
        not_free,
        "lee",
        "information sets",
    ),
    "QR": (lambda: binary_quadratic_residue(151), "hamming", "cases"),
    "extended QR": (lambda: binary_quadratic_residue(127).extended_code(), "hamming", "cases"),
    "columns": (lambda: seeded(GF(256, "a"), 10, 23), "hamming", "columns"),
    "supports": (lambda: seeded(GaloisRing(4, 8), 2, 9), "homogeneous", "homogeneous supports"),
    "lattice": (lambda: seeded(Zmod(70001), 6, 26), "euclidean", "lattice"),
    "Lee lattice": (lambda: seeded(Zmod(70001), 4, 14), "lee", "lee lattice"),
}


def methods_of(proofs):
    portfolios = (each for proof in proofs if proof["progress"] for each in proof["progress"]["portfolios"])
    return {algorithm["method"] for each in portfolios for algorithm in each["algorithms"]}


@pytest.mark.parametrize("name", CODES)
def test_a_proof_that_is_cut_at_seeded_points_ends_as_an_unbroken_one(name, tmp_path):
    make, metric, method = CODES[name]
    whole, code, random, met = make(), make(), Random(name), set()
    word, bounds = whole.minimum_weight_word(metric=metric, threads=1), (0, inf)
    for cut in range(12):
        options = {"metric": metric, "threads": random.randint(1, 3), "store": tmp_path / "proof" if cut % 2 else None}
        lower, upper = code.distance_bounds(random.uniform(0.001, 0.006) * (cut + 1), **options)
        assert bounds[0] <= lower <= upper <= bounds[1]
        bounds, met = (lower, upper), met | methods_of(code._proofs())
        code = make() if cut % 2 else pickle.loads(pickle.dumps(code))
        assert code.distance_bounds(0, metric=metric, store=options["store"]) == bounds
    assert method in met
    assert code.minimum_weight_word(metric=metric) == word
    assert code.distance_bounds(0, metric=metric) == whole.distance_bounds(0, metric=metric)
    assert code._distance(metric).words_covered in (0, whole._distance(metric).words_covered)


@pytest.mark.parametrize("name", ["binary", "two components", "extended QR", "columns"])
def test_interrupts_change_neither_the_bounds_nor_the_witness(name):
    make, metric, _ = CODES[name]
    code, random = make(), Random(name)
    code.distance_bounds(0.001, metric=metric)
    for _ in range(8):
        try:
            alarm(random.uniform(0.001, 0.04))
            code.minimum_distance(metric=metric, threads=3)
            cancel_alarm()
        except AlarmInterrupt:
            code = loads(dumps(code))
    assert code.minimum_weight_word(metric=metric) == make().minimum_weight_word(metric=metric)


@pytest.mark.parametrize("method", [None, Listing, Supports, AllWords])
@pytest.mark.parametrize("name", NAMES[::3])
def test_each_method_goes_on_from_its_plain_data(name, method, monkeypatch):
    if method:
        monkeypatch.setattr(portfolio, "_methods", lambda reduced, turn: [Method(partial(method, reduced))])
    for truth in random_truths(name, 2):
        for weight in weights_of(name)[: 1 if method is Supports else 3]:
            search = Distance(truth.span, weight)
            for _ in range(3):
                search.bounds(1e-9)
                proofs, search = json.loads(text_of(search.proofs())), Distance(truth.span, weight)
                search.take(proofs)
            truth.check(search, weight)


def test_a_saved_code_keeps_its_bounds_its_word_and_its_levels():
    code = random_code(130, 260)
    bounds, word = code.distance_bounds(0.3), code.lightest_word_found()
    assert word in code and word.hamming_weight() == bounds[1]
    again = loads(dumps(loads(dumps(code))))
    assert again.distance_bounds(0) == bounds and again.lightest_word_found() == word
    assert again._distance("hamming").words_covered == code._distance("hamming").words_covered > 0
    assert RingLinearCode(again.generator_matrix()).distance_bounds(0)[0] < bounds[0]


def test_a_saved_code_keeps_each_metric_and_a_gray_image_its_source():
    A = GF(3)["v"].quotient("v^2 - v")
    code, phi = seeded(A, 40, 100), GrayMap.split(A)
    image = code.gray_image(phi)
    bounds = code.distance_bounds(0.05), image.distance_bounds(0.05)
    again = loads(dumps(code))
    assert (again.distance_bounds(0), again.distance_bounds(0, metric=phi)) == bounds
    assert loads(dumps(image)).distance_bounds(0) == bounds[1]
    (row,) = search_codes([image], code_time_limit=0.001)
    assert row.distance_bounds()[0] >= bounds[1][0] and row.distance_bounds()[1] <= bounds[1][1]


def self_orthogonal_with_light_stabilizers():
    half = random_code(60, 150).generator_matrix()
    return RingLinearCode(half.augment(half)).direct_sum(RingLinearCode([[1, 1]], GF(2)))


@pytest.mark.parametrize(
    "make", [lambda: binary_quadratic_residue(199, even=True), self_orthogonal_with_light_stabilizers]
)
def test_quantum_bounds_are_saved_and_stored(make, tmp_path):
    code, path = make(), tmp_path / "proof"
    found = code.quantum_parameters(time_limit=0.3, store=path)
    assert found.d > make().quantum_parameters(time_limit=0).d or found.is_exact
    for again in (code, loads(dumps(code))):
        kept = again.quantum_parameters(time_limit=0)
        assert (kept.d, kept.upper, kept.witness) == (found.d, found.upper, found.witness)
    stored = make().quantum_parameters(time_limit=0, store=path)
    assert (stored.d, stored.upper) == (found.d, found.upper)
    (row,) = search_codes([code], quantum="css", code_time_limit=0.001)
    assert row.quantum_parameters().d >= found.d and row.quantum_parameters().upper <= found.upper
    told = row.code(proved=True).quantum_parameters(time_limit=0)
    assert told.d >= found.d and told.upper <= found.upper


def test_a_store_takes_the_same_code_in_another_form_and_never_gets_worse(tmp_path):
    path, code = tmp_path / "proof", random_code(130, 260)
    behind, bounds = RingLinearCode(code.generator_matrix()[::-1]), code.distance_bounds(0.3, store=path)
    search = behind._distance("hamming")
    with behind._running([search], RunArguments(store=path)):
        assert (search.lower, search.upper) == bounds and search.words_covered > 0
        bounds = code.distance_bounds(0.5, store=path)
        spent = code._distance("hamming")._seconds_spent
    fresh = random_code(130, 260)
    assert fresh.distance_bounds(0, store=path) == bounds and fresh._distance("hamming")._seconds_spent == spent


def test_a_store_of_anything_else_is_refused_untouched(tmp_path):
    path, code = tmp_path / "proof", seeded(Zmod(4), 6, 14)
    code.minimum_distance(metric="lee", store=path)
    sound, subcode = path.read_bytes(), RingLinearCode(code.generator_matrix()[:1])
    for other, options in [
        (code, {}),
        (code, {"metric": "euclidean"}),
        (code, {"metric": "lee", "outside": subcode}),
        (code.permuted_code([1, 0, *range(2, 14)]), {"metric": "lee"}),
        (RingLinearCode(code.generator_matrix().change_ring(GF(2))), {"metric": "lee"}),
    ]:
        with pytest.raises(ValueError, match=r"belongs to another code, metric or subcode.*lee metric"):
            other.minimum_distance(store=path, **options)
    with pytest.raises(ValueError, match="not the store of a search"):
        search_codes([code], store=path)
    with pytest.raises(ValueError, match="must not be the store of a distance"):
        code.distance_certificate(path)
    assert path.read_bytes() == sound
    search_codes([code], store=tmp_path / "search")
    for content, message in [
        (sound.replace(b'"lower":', b'"lower":1'), "damaged"),
        (sound[:-20], "damaged"),
        (sound.replace(b'"version":1', b'"version":2', 1), "newer format"),
        (b"my notes", "not the store of a distance"),
        ((tmp_path / "search").read_bytes(), "not the store of a distance"),
    ]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=message):
            code.minimum_distance(metric="lee", store=path)
        assert path.read_bytes() == content
    for store, error in [(tmp_path, IsADirectoryError), (tmp_path / "no" / "proof", FileNotFoundError), (3, TypeError)]:
        with pytest.raises(error, match="store"):
            code.minimum_distance(store=store)
    with pytest.raises(ValueError, match="store needs the package's own search"):
        code.minimum_distance("gap", store=tmp_path / "new")


def test_progress_is_not_trusted_for_a_code_that_it_does_not_match():
    ours, theirs = random_code(64, 128), random_code(64, 128, seed=1)
    theirs.distance_bounds(0.05)
    (foreign,), search = theirs._proofs(), ours._distance("hamming")
    search.take([foreign])
    assert not search.is_trusting
    with pytest.raises(ValueError, match="no word of this code"):
        search.take([foreign | {"problem": search.problem}])
    search.take([foreign | {"problem": search.problem, "lower": 1, "upper": None, "weight": None, "word": None}])
    assert search.words_covered == 0 < theirs._distance("hamming").words_covered
    assert ours.minimum_weight_word() == random_code(64, 128).minimum_weight_word()


def test_a_stored_bound_that_a_word_refutes_is_an_error():
    code = random_code(30, 60)
    distance = random_code(30, 60).minimum_distance()
    code._distance("hamming").take_bounds(1, distance - 1)
    with pytest.raises(ValueError, match="a stored bound of this code is wrong"):
        code.minimum_weight_word()


def stored_work(path):
    proofs = json.loads(path.read_text())["content"]["proofs"] if path.exists() else []
    return sum(proof["work"] for proof in proofs)


def test_a_killed_proof_goes_on_from_its_store(tmp_path):
    path = tmp_path / "proof"
    with python_process(f"{SAVING_OFTEN}hard_code().distance_bounds(600, store={str(path)!r})") as process:
        wait_until(lambda: stored_work(path) > 0.2)
        os.kill(process.pid, signal.SIGKILL)
    work, code = stored_work(path), RingLinearCode(hard_code().generator_matrix())
    assert code.distance_bounds(0, store=path)[0] >= 10
    assert code._distance("hamming")._seconds_spent == work
    code.distance_bounds(0.2, store=path, threads=1)
    assert stored_work(path) > work


def test_the_store_of_format_version_1_goes_on(tmp_path):
    """It was cut in the midst of a level, and written under passagemath."""
    path = tmp_path / "proof"
    path.write_bytes((FIXTURES / "0.2-proof-store.json").read_bytes())
    content = json.loads(path.read_text())["content"]
    assert (
        methods_of(content["proofs"]) == {"information sets", "cases"} and digest(text_of(content)) in path.read_text()
    )
    code = binary_quadratic_residue(151)
    assert code.distance_bounds(0, store=path) == (content["proofs"][0]["lower"], 19)
    assert code._distance("hamming")._seconds_spent == stored_work(path) > 0
    assert code.minimum_distance(store=path) == 19


class Unreliable:
    """An executor that loses some tasks, and ends the others at once. It lets only plain data through."""

    _max_workers = 3

    def __init__(self, losses):
        self.losses, self.tasks = losses, 0

    def submit(self, function, problem, *others):
        future, self.tasks = Future(), self.tasks + 1
        if self.losses(self.tasks):
            future.set_exception(ConnectionError("the worker is gone"))
        else:
            future.set_result(json.loads(json.dumps(function(bytes(problem), *json.loads(json.dumps(others))))))
        return future


@pytest.fixture
def small_shares(monkeypatch):
    monkeypatch.setattr(information_sets, "WORTH_SHARING", 0)
    for name in ("_SHORTEST_SHARE", "_FIRST_SHARE", "_LONGEST_SHARE"):
        monkeypatch.setattr(cluster, name, 0.01)


@pytest.mark.parametrize("name", [name for name in CODES if CODES[name][2] in ("information sets", "cases")])
def test_a_proof_that_is_split_ends_as_an_unbroken_one(name, small_shares):
    make, metric, _ = CODES[name]
    code, whole, executor = make(), make(), Unreliable(lambda task: task in (2, 3, 11, 30))
    code.distance_bounds(0.05, metric=metric, executor=executor)
    assert code.minimum_weight_word(metric=metric, executor=executor) == whole.minimum_weight_word(metric=metric)
    assert code._distance(metric).words_covered == whole._distance(metric).words_covered
    assert executor.tasks > 5


def test_the_shares_of_a_plan_that_was_given_up_are_not_taken():
    class Stalled:
        def __init__(self):
            self._max_workers, self.futures = 1, []

        def submit(self, *task):
            self.futures.append(Future())
            return self.futures[-1]

    search, executor = next(random_code(80, 160)._distance("hamming")._algorithms), Stalled()
    turn = Turn(0.01, cluster=cluster.Cluster(executor))
    while not executor.futures:
        search.advance(StopCondition(ceiling=19), turn)
    search.advance(StopCondition(ceiling=19), turn)
    assert not executor.futures[0].cancelled() and len(executor.futures) == 1
    while len(executor.futures) == 1 and search.lower < 18:
        search.advance(StopCondition(ceiling=18), turn)
    assert executor.futures[0].cancelled()


def test_an_executor_that_keeps_failing_loses_nothing(small_shares):
    code = random_code(64, 128)
    with pytest.raises(ConnectionError, match="the same call carries on"):
        code.minimum_distance(executor=Unreliable(lambda task: task > 8))
    assert code._distance("hamming").words_covered > 0
    assert code.minimum_weight_word() == random_code(64, 128).minimum_weight_word()
    with pytest.raises(TypeError, match="executor must be"):
        code.minimum_distance(executor="dask")


def test_a_dask_cluster_that_loses_a_worker_and_then_the_caller(tmp_path):
    distributed = pytest.importorskip("distributed")
    path = tmp_path / "proof"
    options = {"n_workers": 2, "threads_per_worker": 1, "local_directory": str(tmp_path), "host": "127.0.0.1"}
    options |= {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(**options) as local, distributed.Client(local) as client:
        program = (
            f"{SAVING_OFTEN}import distributed\n"
            f"client = distributed.Client({local.scheduler_address!r})\n"
            f"hard_code().distance_bounds(600, store={str(path)!r}, executor=client)"
        )
        with python_process(program) as caller:
            wait_until(lambda: stored_work(path) > 0.2, 90)
            os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)
            before = stored_work(path)
            wait_until(lambda: stored_work(path) > before + 0.1, 90)
            os.kill(caller.pid, signal.SIGKILL)
        code, work = random_code(130, 260), stored_work(path)
        assert code.distance_bounds(0, store=path)[0] >= 10 and code._distance("hamming")._seconds_spent == work
        code.distance_bounds(1.5, store=path, executor=client)
        assert stored_work(path) >= work
        code, expected = random_code(72, 144), random_code(72, 144)
        assert code.minimum_weight_word(executor=client) == expected.minimum_weight_word()
        assert code._distance("hamming").words_covered == expected._distance("hamming").words_covered
