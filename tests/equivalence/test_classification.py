"""``equivalence_classes``, and the tables of classes."""

import csv
import io
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from sage.coding.golay_code import GolayCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import quaternary
from zoo import skew_ring

from sage_skewcodes import (
    GrayMap,
    RingLinearCode,
    TooMuchWork,
    check_table,
    constacyclic_codes,
    equivalence_classes,
    last_search,
    quasi_twisted_codes,
    search_codes,
    work_limits,
)
from sage_skewcodes.search.classification import labelling
from sage_skewcodes.search.run import runner


def partition(classes):
    return [c.indices() for c in classes]


def by_forms(codes, *arguments, **options):
    places = {}
    for place, C in enumerate(codes):
        places.setdefault(C.canonical_form(*arguments, **options), []).append(place)
    return list(places.values())


@pytest.fixture
def labelled(monkeypatch):
    """The codes that this process labels."""
    seen, run = [], labelling._Job.run
    monkeypatch.setattr(labelling._Job, "run", lambda job, task: seen.extend(task[0]) or run(job, task))
    return seen


@pytest.mark.parametrize(
    ("name", "lengths", "equivalence", "options"),
    [
        ("GF4", [5, 6], "semilinear", {}),
        ("GF4", [6], "linear", {}),
        ("GF9", [4], "semilinear", {"form": "euclidean"}),
        ("Z8", [3], "linear", {"metric": "lee"}),
        ("GR42", [2], "semilinear", {}),
        ("F3xF3", [2, 3], "semilinear", {}),
    ],
)
def test_the_isometries_of_a_search_join_only_equivalent_codes(name, lengths, equivalence, options, labelled):
    family = constacyclic_codes(skew_ring(name), lengths, "all")
    classes = equivalence_classes(family, equivalence, workers=1, **options)
    assert partition(classes) == by_forms(family, equivalence, **options)
    assert len(classes) <= len(labelled) < len(family)
    assert [C for c in classes for C in c] == [family[i] for c in classes for i in c.indices()]


def test_other_families_and_permutations():
    for family in (
        quaternary(6, 3),
        quasi_twisted_codes(skew_ring("GF2"), 3, 3),
        constacyclic_codes(skew_ring("GF4-inner"), 4),
    ):
        assert partition(equivalence_classes(family, "permutational")) == by_forms(family, "permutational")
    both = [quaternary(4, 2), quaternary(6, 3).self_dual()]
    assert partition(equivalence_classes(both)) == by_forms([*both[0], *both[1]])


def test_a_list_keeps_its_own_codes():
    codes = [
        GolayCode(GF(3)),
        RingLinearCode([[1, 1]], Zmod(4)),
        RingLinearCode([[1, 1]], GF(3)),
        RingLinearCode([[1, 3]], Zmod(4)),
    ]
    classes = equivalence_classes(iter(codes))
    assert partition(classes) == [[0], [1, 3], [2]] and classes[0][0] is codes[0] and classes[-2][-1] is codes[3]
    assert codes[3] in classes[1] and len(classes[1:]) == 2 and len(equivalence_classes([])) == 0
    assert repr(equivalence_classes([])) == "0 classes of 0 codes under semilinear equivalence"
    assert len(equivalence_classes([]).table()) == 0
    with pytest.raises(IndexError, match="below the number of members, 3, not 3"):
        classes[3]


def test_workers_and_executors_agree(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(runner, "_TRIAL", 0)
    family = quaternary(10, 5)
    expected = equivalence_classes(family, workers=1)
    assert equivalence_classes(family, workers=2) == expected
    with ThreadPoolExecutor(2) as threads:
        assert equivalence_classes(family, executor=threads) == expected
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "n_workers": 1,
        "processes": False,
        "protocol": "tcp",
        "threads_per_worker": 1,
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        assert equivalence_classes(family, executor=client) == expected


def test_a_worker_with_another_labeller_is_refused(monkeypatch):
    monkeypatch.setattr(labelling, "labeller_version", lambda: "igraph 0.0")
    monkeypatch.setattr(runner, "_TRIAL_WITHOUT_FORK", 0)
    monkeypatch.setenv("SAGE_SKEWCODES_FORK", "0")
    with ThreadPoolExecutor(1) as threads, pytest.raises(RuntimeError, match="labels codes otherwise"):
        equivalence_classes(quaternary(6, 3), executor=threads)


def test_an_interrupt_leaves_the_table_usable():
    table = search_codes(quaternary(20, 10))
    with pytest.raises(AlarmInterrupt):
        try:
            alarm(0.5)
            for _ in range(20):
                equivalence_classes(table, workers=2)
        finally:
            cancel_alarm()
    best = table.where(at_least=8)
    assert partition(equivalence_classes(best)) == by_forms(row.code() for row in best)


@pytest.fixture(scope="module")
def table():
    return search_codes(quaternary(12, 6) + quaternary(10, 4))


def test_a_table_has_one_row_for_each_class(table):
    classes = equivalence_classes(table)
    short, rows = classes.table(), list(table)
    assert partition(classes) == by_forms(row.code() for row in rows)
    assert [(row, row.class_size(), row.group_order()) for row in short] == [
        (rows[c.indices()[0]], len(c), c[0].automorphism_group().order()) for c in classes
    ]
    assert short.counts()["equivalent"] == len(table) - len(classes) and short.counts()["examined"] == len(table)
    peers = Counter((row.length(), row.minimum_distance()) for row in short)
    lines = list(csv.DictReader(io.StringIO(short.to_csv())))
    assert [(int(line["class_size"]), int(line["inequivalent"])) for line in lines] == [
        (row.class_size(), peers[row.length(), row.minimum_distance()]) for row in short
    ]
    assert short.to_latex().count("$[1") == short.to_gap().count("\nReport(") == len(classes)
    assert "[12, 6]: 1 code, up to equivalence, attains d = 6." in repr(short) == repr(classes)
    assert f"{len(table) - len(classes)} equivalent to another" in short._repr_html_()


def test_the_classes_stay_through_narrowing_sorting_adding_and_saving(table):
    classes = equivalence_classes(table)
    short = classes.table()
    facts = {row: (row.class_size(), row.group_order()) for row in short}
    apart = short.where(length=10) + short.where(length=12)
    for other in (
        short.where(at_least=5),
        short.sorted(lambda row: row.group_order()),
        apart,
        pickle.loads(pickle.dumps(short)),
    ):
        assert len(other) > 1 and all(facts[row] == (row.class_size(), row.group_order()) for row in other)
    assert pickle.loads(pickle.dumps(short[3])).group_order() == short[3].group_order()
    assert pickle.loads(pickle.dumps(classes)) == classes
    for row in ((short + short)[0], (short + table)[0], table[0]):
        with pytest.raises(ValueError, match="stands for no class"):
            row.class_size()
    with pytest.raises(ValueError, match="needs rows that stand for classes"):
        table.to_csv(columns=["group_order"])


def test_a_table_of_classes_that_is_classified_again_counts_its_rows_alone():
    coarse = equivalence_classes(search_codes(quaternary(6, 3))).table()
    again = equivalence_classes(coarse, "permutational").table()
    assert [row.class_size() for row in again] == [1, 1, 1] and "3 exact, 12 filtered out." in repr(again)


def test_the_count_of_the_best_classes_is_that_before_narrowing():
    short = equivalence_classes(search_codes(quaternary(6, 3)), "permutational").table()
    narrowed = short.where(lambda row: row == short[0])
    assert "3 inequivalent codes attain d = 4" in repr(narrowed)
    assert narrowed.to_csv(columns=["inequivalent"]).split() == ["inequivalent", "3"]


def test_quantum_codes_are_counted_by_their_quantum_distance():
    classes = equivalence_classes(search_codes(quaternary(12, 3), quantum="hermitian"), metric="hamming")
    assert sorted(row.minimum_distance() for row in classes.table()) == [4, 6, 8]
    assert "3 inequivalent codes attain the quantum distance 2" in repr(classes) and "the form with" in repr(classes)


def test_open_bounds_are_not_counted():
    rows = [[int(i == j) for j in range(24)] + [(i * j * j + i + j // 3) % 5 % 2 for j in range(24)] for i in range(24)]
    table = search_codes([RingLinearCode(rows, GF(2))], code_time_limit=0)
    short = equivalence_classes(table).table()
    assert not short[0].is_exact() and "are not counted" in repr(short) and short.to_csv().endswith(",\n")


def test_a_referee_reads_it_and_hears_what_was_not_checked(table):
    short = equivalence_classes(table).table()
    for text in (short.to_latex(), short.to_csv()):
        report = check_table(text, workers=1)
        assert report.verdicts() == ["holds"] * len(short) and "speak of equivalence, and were not checked" in repr(
            report
        )


def test_the_table_of_a_family_is_that_of_its_search():
    family, before = quaternary(10, 4), search_codes(quaternary(4, 2))
    ours = equivalence_classes(family).table()
    assert last_search() is before
    theirs = equivalence_classes(search_codes(family)).table()
    ours, theirs = (sorted((r.minimum_distance(), r.class_size(), r.group_order()) for r in t) for t in (ours, theirs))
    assert ours == theirs


def test_a_table_keeps_what_its_search_measured():
    lee = search_codes([RingLinearCode([[1, a]], Zmod(8)) for a in (1, 3)], metric="lee")
    assert [len(equivalence_classes(lee, **options)) for options in ({}, {"metric": "hamming"})] == [2, 1]
    assert "keeping the Lee weight" in repr(equivalence_classes(lee))
    assert equivalence_classes(lee[:]).table().histogram() == {4: 1, 2: 1}
    quantum = search_codes(constacyclic_codes(skew_ring("GF5"), 4, "all").dual_containing(), quantum="css")
    assert partition(equivalence_classes(quantum)) == by_forms((row.code() for row in quantum), form="euclidean")
    phi = GrayMap.split(skew_ring("F3xF3").base_ring(), [[1, 1], [1, 0]])
    gray = search_codes(constacyclic_codes(skew_ring("F3xF3"), 4), metric=phi)
    assert partition(equivalence_classes(gray)) == by_forms((row.code() for row in gray), metric=phi)


def test_a_table_without_ties_warns_and_counts_nothing():
    with pytest.warns(UserWarning, match="ties=False"):
        assert "attain" not in repr(equivalence_classes(search_codes(quaternary(6, 3), ties=False)))


def test_bad_input():
    C, A = RingLinearCode([[1, 0, 1], [0, 1, 1]], Zmod(4)), skew_ring("M2(F2)").base_ring()
    for codes, error, text in [
        (C, TypeError, "put it in a list"),
        ("codes", TypeError, "codes must be a family"),
        ([C, 3], TypeError, "each member of codes must be"),
        ([C.gray_image()], TypeError, "nonlinear Gray image"),
        ([RingLinearCode([[1]], GF(4, name)) for name in "ab"], ValueError, "may be isomorphic"),
        ([RingLinearCode([[1]], A, side=side) for side in ("left", "right")], ValueError, "all left or all right"),
        (quaternary(60, 30), TooMuchWork, "classify the best ones"),
    ]:
        with pytest.raises(error, match=text):
            equivalence_classes(codes)
    with pytest.raises(ValueError, match="metric must be one of"):
        equivalence_classes([], metric="rank")
    with work_limits(graph_edges=10), pytest.raises(TooMuchWork, match=r"for the \[3, 2\] linear code"):
        equivalence_classes([RingLinearCode([[1, 0, 1], [0, 1, 2]], Zmod(4))])
