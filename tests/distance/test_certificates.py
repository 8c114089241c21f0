"""Certificates against brute force and published distances, tampered ones, and the checker on its own."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from math import inf
from pathlib import Path
from random import Random

import numpy as np
import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from published_codes import binary_quadratic_residue, multiplier, reed_solomon
from sage.coding.golay_code import GolayCode
from sage.matrix.special import random_matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from truths import random_truths, weights_of
from zoo import NAMES

from sage_skewcodes import (
    GaloisRing,
    GrayMap,
    RingLinearCode,
    SkewCyclicCode,
    TooMuchWork,
    certificate_cost,
    check_certificate,
    spot_check_certificate,
    work_limits,
)
from sage_skewcodes._kernel.checker import Checker
from sage_skewcodes.codes import certificates
from sage_skewcodes.distance import arguments_for
from sage_skewcodes.metrics.gray import metric_of
from sage_skewcodes.spans.span import Span

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "certificate.json"


def written(code, path, **options):
    code.distance_certificate(path, **options)
    return json.loads(path.read_text())


def confirmed(data):
    """By the C++ checker alone."""
    checker = Checker(json.dumps(data).encode())
    checker.run(2, 1, 0, lambda done: None)
    return checker.distance


def steps(argument):
    if isinstance(argument, dict):
        yield from [argument["step"]] if "step" in argument else []
        argument = list(argument.values())
    for inner in argument if isinstance(argument, list) else ():
        yield from steps(inner)


@pytest.mark.parametrize("name", NAMES)
def test_random_codes_under_every_weight_and_every_kind_of_argument(name, path):
    for truth in random_truths(name, 3):
        code = RingLinearCode(truth.span)
        for weight in weights_of(name):
            if (distance := truth.distance(weight)) == inf:
                continue
            data = written(code, path, metric=metric_of(weight))
            assert check_certificate(path, code=code, metric=metric_of(weight)) == distance
            offered, weights = code._offered_symmetries(), truth.weights(weight)
            for argument in arguments_for(truth.span, weight, offered, None, distance):
                assert confirmed(data | {"argument": argument}) == distance
            # The claim that the next weight is the least, with an argument that would show it, must meet a word.
            for heavier in np.unique(weights[weights > distance])[:1].tolist():
                word = truth.ring.indices(truth.elements[truth.words[weights == heavier][0]]).tolist()
                for argument in arguments_for(truth.span, weight, offered, None, heavier):
                    with pytest.raises(ValueError, match="lighter than"):
                        confirmed(data | {"distance": heavier, "word": word, "argument": argument})


@pytest.mark.parametrize("name", ["GF2", "GF4", "Z4", "Z6", "F4[v]-split", "T2(F2)"])
def test_outside_a_subcode_and_on_the_right(name, path):
    for truth in random_truths(name, 6):
        code, subcode = RingLinearCode(truth.span), RingLinearCode(Span(truth.ring, truth.span.generators[:1]))
        is_outside = ~subcode._span.members(truth.elements[truth.words])
        for weight in weights_of(name) if is_outside.any() else ():
            code.distance_certificate(path, metric=metric_of(weight), outside=subcode)
            found = check_certificate(path, code=code, metric=metric_of(weight), outside=subcode)
            assert found == truth.weights(weight)[is_outside].min()
        if not (dual := code.dual_code()).cardinality() > 1 or dual.cardinality() > 600:
            continue
        dual.distance_certificate(path)
        assert check_certificate(path, code=dual) == min(sum(x != 0 for x in word) for word in dual if any(word))


@pytest.mark.parametrize(("q", "n", "k"), [(2, 150, 17), (2, 70, 30), (3, 80, 11), (4, 30, 11), (5, 22, 9), (9, 14, 6)])
def test_a_single_planted_light_word_is_met(q, n, k, path):
    """Large enough for the tables and the threads of the enumeration."""
    F, random = GF(q, "a"), Random(n)
    for _ in range(3):
        rows = random_matrix(F, k, n)
        data = written(RingLinearCode(rows), path)
        assert confirmed(data) == data["distance"]
        support = random.sample(range(n), data["distance"] - 1)
        rows[0] = [random.choice(list(F)[1:]) if j in support else 0 for j in range(n)]
        code = RingLinearCode(rows)
        honest, search = written(code, path), code._distance("hamming")
        word = code._word(RingLinearCode(rows[1:]).minimum_weight_word())
        claim = int(search.weight.of(word).sum())
        argument = next(arguments_for(search.span, search.weight, search.symmetries, None, claim))
        forged = honest | {"distance": claim, "word": search.weight.ring.indices(word).tolist(), "argument": argument}
        with pytest.raises(ValueError, match="lighter than"):
            confirmed(forged)


def lifted_golay():
    x = Zmod(4)["x"].gen()
    return SkewCyclicCode(23, x**11 + 2 * x**10 + 3 * x**9 + 3 * x**7 + 3 * x**6 + 3 * x**5 + 2 * x**4 + x + 3)


PUBLISHED = {
    "QR 103": (lambda: binary_quadratic_residue(103), {}, 19, "sum"),
    "extended QR 104": (lambda: binary_quadratic_residue(103).extended_code(), {}, 20, "tail"),
    "QR 103 by pairs": (lambda: binary_quadratic_residue(103), {"symmetry": [multiplier(103)]}, 19, "information sets"),
    "Z4 Golay, Hamming": (lambda: lifted_golay().extended_code(), {}, 8, "socle"),
    "Z4 Golay, Lee": (lambda: lifted_golay().extended_code(), {"metric": "lee"}, 12, "information sets"),
    "Z4 Golay, Euclidean": (lambda: lifted_golay().extended_code(), {"metric": "euclidean"}, 16, "information sets"),
    "Reed-Solomon": (lambda: reed_solomon(GF(2**13, "a").gen().powers(10), 5), {}, 6, "supports"),
    "Reed-Solomon, large field": (lambda: reed_solomon(GF(2**31 - 1)(3).powers(9), 4), {}, 6, "supports"),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_distances(name, path):
    make, options, distance, step = PUBLISHED[name]
    assert step in steps(written(make(), path, **options)["argument"])
    assert check_certificate(path) == distance
    assert path.stat().st_size < 20_000


@pytest.mark.parametrize(("m", "metric", "power"), [(101, "lee", 1), (101, "euclidean", 2), (300, "lee", 1)])
def test_weights_with_many_values(m, metric, power, path):
    rows = np.random.default_rng(m).integers(m, size=(2, 7))
    words = np.indices((m, m)).reshape(2, -1).T @ rows % m
    weights = (np.minimum(words, m - words) ** power).sum(axis=1)
    _, distance, heavier = np.unique(weights)[:3].tolist()
    data = written(code := RingLinearCode(rows.tolist(), Zmod(m)), path, metric=metric)
    assert check_certificate(path) == distance
    search = code._distance(metric)
    argument = next(arguments_for(search.span, search.weight, search.symmetries, None, heavier))
    with pytest.raises(ValueError, match="lighter than"):
        confirmed(data | {"distance": heavier, "word": words[weights == heavier][0].tolist(), "argument": argument})


def test_a_gray_image_and_its_source(path):
    A = GF(9, "w")["v"].quotient("v^2 - v")
    code, phi = RingLinearCode(random_matrix(A, 3, 8)), GrayMap.split(A)
    assert "gray image" in steps(written(code, path, metric=phi)["argument"])
    image = code.gray_image(phi)
    distance = next(w for w, count in enumerate(image.weight_distribution()) if w and count)
    assert check_certificate(path, code=code, metric=phi) == distance
    with pytest.raises(ValueError, match="another metric"):
        check_certificate(path, code=code)
    image.distance_certificate(path)
    assert check_certificate(path, code=image) == distance


def leaves(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from leaves(value, (*path, key)) if isinstance(value, dict | list) and value else [((*path, key), value)]


def changed(data, path, value):
    """``...`` deletes the entry."""
    copy = inner = json.loads(json.dumps(data))
    for key in path[:-1]:
        inner = inner[key]
    if value is ...:
        del inner[path[-1]]
    else:
        inner[path[-1]] = value
    return copy


def small_certificates(path):
    x = GF(2)["x"].gen()
    octacode = SkewCyclicCode(7, Zmod(4)["x"]([3, 1, 2, 1])).extended_code()
    ring = GaloisRing(4, 2)
    for code, metric in [
        (SkewCyclicCode(7, x**3 + x + 1), "hamming"),
        (SkewCyclicCode(7, x**3 + x + 1).extended_code(), "hamming"),
        (octacode, "hamming"),
        (octacode, "lee"),
        (RingLinearCode([[1, 1, ring.gen(), 2], [0, 2, 2, 2]], ring), "homogeneous"),
    ]:
        data, search = written(code, path, metric=metric), code._distance(metric)
        for argument in arguments_for(search.span, search.weight, search.symmetries, None, data["distance"]):
            yield data | {"argument": argument}


def test_no_tampering_confirms_a_false_distance(path):
    random, verdicts = Random(0), []
    for data in small_certificates(path):
        for place, value in leaves(data):
            others = [value + 1, value - 1, 0] if type(value) is int else ["x", 0]
            path.write_text(json.dumps(forged := changed(data, place, random.choice([*others, *others, ..., None]))))
            try:
                distance = check_certificate(path)
            except ValueError as error:
                assert str(path) in str(error)
                verdicts.append(False)
                continue
            ring = certificates.read_ring(forged["ring"])
            rows = [ring.model.decode_all(row) for row in ring.read(forged["generators"])]
            counts = RingLinearCode(rows, ring.model.parent).weight_distribution(metric=forged["metric"])
            assert distance == next(w for w, count in enumerate(counts) if w and count), place
            verdicts.append(True)
    assert verdicts.count(False) > 2 * verdicts.count(True) > 0


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (("distance",), 8, "another weight"),
        (("word", 0), lambda x: 1 - x, "does not lie in the code"),
        (("argument", "sets", 0, "level"), lambda level: level - 1, "too low"),
        (("argument", "sets", 0, "columns"), lambda columns: columns[1:], "vanishes on an information set"),
        (("argument", "sets", 0, "columns"), lambda columns: [columns[0], *columns], "repeats a column"),
        (("argument", "sets"), [], "too low"),
        (("argument", "divisor"), 4, "another residue"),
        (("argument", "divisor"), 8, "does not suit the weight"),
        (("argument", "symmetries"), [], "too low"),
        (("argument", "symmetries", 0, "sources"), lambda s: [s[1], s[0], *s[2:]], "does not keep the code"),
        (("argument", "symmetries", 0, "maps"), lambda maps: [[0]] * len(maps), "changes a weight"),
        (("ring", "one"), 0, "no basis"),
        (("weights",), [0, 1], "not those of its metric"),
        (("version",), 3, "newer format"),
        (("version",), 2, "version is wrong"),
        (("format",), "other", "no certificate"),
    ],
)
def test_a_tampered_certificate_says_what_is_wrong(place, value, message, path):
    data = old = written(binary_quadratic_residue(23), path)
    for key in place if callable(value) else ():
        old = old[key]
    path.write_text(json.dumps(changed(data, place, value(old) if callable(value) else value)))
    with pytest.raises(ValueError, match=message):
        check_certificate(path)


def test_the_pairs_need_their_multiplier(path):
    data = written(code := binary_quadratic_residue(103), path, symmetry=[multiplier(103)])
    search = code._distance("hamming")
    data["argument"] = next(arguments_for(search.span, search.weight, search.symmetries, None, 19))
    assert len(data["argument"]["sets"]) == 2 and confirmed(data) == 19
    with pytest.raises(ValueError, match="too low"):
        confirmed(changed(data, ("argument", "symmetries", 1), ...))


def test_a_subcode_is_not_passed_over_in_silence(path):
    code, subcode = RingLinearCode([[1, 1, 0, 0, 0], [0, 0, 1, 1, 1]], GF(2)), RingLinearCode([[1, 1, 0, 0, 0]], GF(2))
    code.distance_certificate(path, outside=subcode)
    with pytest.warns(UserWarning, match="outside a subcode"):
        assert check_certificate(path) == 3
    with pytest.raises(ValueError, match="passes over other words"):
        check_certificate(path, code=code)


def random_argument(random, length, size, depth=2):
    kind = random.choice(["sets"] * 3 + ["sum", "tail", "supports"] * (depth > 0))
    if kind == "supports":
        return {"step": kind}
    if kind == "sum" or (kind == "tail" and length > 1):
        head = length if kind == "sum" else random.randrange(1, length)
        parts = {"inside": head, "outside": head, "tails": max(length - head, 1)}
        inner = {key: random_argument(random, own, size, depth - 1) for key, own in parts.items()}
        return {"step": kind, "head": head, "weight": random.randrange(4)} | inner
    divisor = random.choice([1, 1, 1, 2, 3, 4])
    moves = [random.sample(range(length), length) for _ in range(random.choice([0, 0, 1, 2]))]
    return {
        "step": "information sets",
        "divisor": divisor,
        "residue": random.randrange(divisor),
        "scalars": [[random.randrange(1, size)]] * random.randrange(2),
        "symmetries": [
            {"sources": move, "kinds": [0] * length, "maps": [[random.choice([1, size - 1])]]} for move in moves
        ],
        "sets": [
            {"columns": random.sample(range(length), random.randint(1, length)), "level": random.randrange(3)}
            for _ in range(random.randrange(3))
        ],
    }


@pytest.mark.parametrize(
    ("m", "metric"), [(2, "hamming"), (3, "hamming"), (4, "hamming"), (4, "lee"), (6, "euclidean")]
)
def test_no_random_argument_confirms_a_false_distance(m, metric, path):
    """Short codes, where the steps meet their borders: two columns, empty cases, and targets below zero."""
    random, true_claims = Random(m), 0
    frame = written(RingLinearCode([[1]], Zmod(m)), path, metric=metric)
    table = np.minimum(np.arange(m), m - np.arange(m)) ** {"hamming": 0, "lee": 1, "euclidean": 2}[metric]
    table[0] = 0
    for _ in range(400):
        length, count = random.randint(1, 5), random.randint(1, 2)
        rows = np.array([[random.randrange(m) for _ in range(length)] for _ in range(count)])
        words = np.indices([m] * count).reshape(count, -1).T @ rows % m
        weights = table[words].sum(axis=1)
        for claim in np.unique(weights)[1:3].tolist():
            data = frame | {"length": length, "generators": rows.tolist(), "distance": claim}
            data["word"] = words[weights == claim][0].tolist()
            for _ in range(10):
                with suppress(ValueError):
                    assert confirmed(data | {"argument": random_argument(random, length, m)}) == np.unique(weights)[1]
                    true_claims += 1
    assert true_claims > 200


def test_the_checker_trusts_no_stored_bound(path):
    big = RingLinearCode(random_matrix(GF(2), 20, 40))
    search = big._distance("hamming")
    search.take_bounds(search.upper, search.upper)
    assert big.minimum_distance() > RingLinearCode(big.generator_matrix()).minimum_distance()
    big.distance_certificate(path)
    with pytest.raises(ValueError, match="lighter than"):
        check_certificate(path)


@pytest.mark.parametrize(
    ("make", "metric", "message"),
    [
        (lambda: reed_solomon(GF(2**80, "a").gen().powers(6), 3), "hamming", "rings of up to"),
        (lambda: RingLinearCode([[1, 7, 500]], Zmod(70001)), "lee", "too many for an enumeration"),
        (lambda: RingLinearCode([[1, 2]], Zmod(2**17)), "homogeneous", "would list the weights"),
        (lambda: reed_solomon(list(GF(256, "a"))[:100], 50), "hamming", "a check would take"),
    ],
)
def test_what_cannot_be_certified_is_said(make, metric, message, path):
    code = make()
    if code.length() == 100:  # as Sage's own code would tell
        code._distance("hamming").take_lower_bound(51)
    path.write_text("kept")
    with pytest.raises(ValueError, match=f"cannot be certified.*{message}"):
        code.distance_certificate(path, metric=metric)
    assert path.read_text() == "kept" and os.listdir(path.parent) == [path.name]


def test_bad_arguments(path):
    code = RingLinearCode(GolayCode(GF(2)))
    with pytest.raises(ValueError, match="zero code"):
        RingLinearCode([[0, 0]], GF(2)).distance_certificate(path)
    with pytest.raises(ValueError, match="path and checker must be different files"):
        code.distance_certificate(path, checker=path)
    with pytest.raises(FileNotFoundError):
        check_certificate(path)
    for text in ("", "[]", "[" * 10**5, "\udcff"):
        path.write_bytes(text.encode(errors="surrogateescape"))
        with pytest.raises(ValueError, match="is not confirmed"):
            check_certificate(path)
    code.distance_certificate(path)
    with pytest.raises(ValueError, match="fraction must be above 0"):
        spot_check_certificate(path, 2)
    with pytest.raises(TypeError, match="fraction must be a number"):
        spot_check_certificate(path, "all")
    with pytest.raises(ValueError, match="over Finite Field of size 2, and not"):
        check_certificate(path, code=GolayCode(GF(3)))


def test_a_long_check_says_its_cost_first_and_can_be_stopped(path, capsys, monkeypatch):
    monkeypatch.delenv("SAGE_SKEWCODES_PROGRESS", raising=False)
    code = RingLinearCode(random_matrix(GF(2), 90, 180))
    search = code._distance("hamming")
    search.take_bounds(20, inf)
    search.bounds(inf, at_least=24)
    search.take_bounds(search.upper, search.upper)
    assert code.distance_certificate(path) == (cost := certificate_cost(path))
    with work_limits(certificate_seconds=10), pytest.raises(TooMuchWork, match="spot_check_certificate") as refused:
        check_certificate(path)
    assert refused.value.estimate == round(cost.seconds) > 100
    monkeypatch.setattr(certificates, "_run", lambda *arguments: print("running", file=sys.stderr))
    check_certificate(path)
    assert capsys.readouterr().err == f"{cost}.\nrunning\n"
    monkeypatch.undo()
    with pytest.raises((AlarmInterrupt, ValueError)):
        alarm(0.3)
        check_certificate(path)
    cancel_alarm()


def test_a_spot_check_runs_its_share_by_the_seed(path):
    code = RingLinearCode(random_matrix(GF(2), 22, 48))
    data, search = written(code, path), code._distance("hamming")
    word = next(word for word in code.light_words(data["distance"] + 2) if word.hamming_weight() > data["distance"])
    argument = next(arguments_for(search.span, search.weight, search.symmetries, None, word.hamming_weight()))
    assert spot_check_certificate(path, 0.5).endswith("It is no proof.")
    forged = {"distance": int(word.hamming_weight()), "word": [int(x) for x in word], "argument": argument}
    path.write_text(json.dumps(data | forged))

    def is_caught(fraction, seed, threads):
        try:
            return not spot_check_certificate(path, fraction, seed=seed, threads=threads)
        except ValueError:
            return True

    caught = [is_caught(0.1, seed, 1) for seed in range(30)]
    assert caught == [is_caught(0.1, seed, 3) for seed in range(30)]
    assert any(caught) and not all(caught) and is_caught(1, 0, 2)


def test_the_certificates_of_each_format_version_still_check():
    with pytest.warns(UserWarning, match="sums-certificate.json gives the least weight outside a subcode"):
        found = {file.name: check_certificate(file) for file in FIXTURES.glob("*-certificate.json")}
    assert found == {"0.2-lee-certificate.json": 12, "0.2-tail-certificate.json": 20, "0.2-sums-certificate.json": 5}


def test_the_checker_compiles_and_runs_without_sage(tmp_path, path):
    if (compiler := shutil.which("c++")) is None:
        pytest.skip("no C++ compiler")
    source, program = tmp_path / "check.cpp", tmp_path / "check"
    data = written(lifted_golay(), path, metric="lee", checker=source)
    assert '#include "' not in source.read_text()
    subprocess.run([compiler, "-std=c++17", "-pthread", source, "-o", program], check=True)

    def run(*options):
        done = subprocess.run([program, path, *options], capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    status, said = run()
    assert status == 0 and said.index("A full check visits") < said.index("Confirmed") and "lee weight 10" in said
    assert run("--estimate")[0] == 0 and "Confirmed" not in run("--estimate")[1]
    status, said = run("--spot", "0.5", "7")
    assert status == 2 and "no proof" in said and "Confirmed" not in said
    path.write_text(json.dumps(data | {"distance": 11}))
    assert run() == (1, "Not confirmed: the word has another weight\n")
