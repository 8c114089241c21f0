"""Scrambled copies of codes that are beyond brute force, and what is out of reach."""

import signal
import subprocess
import sys
import time
from random import Random

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from interrupts import interrupt_after
from published_codes import NAMED, even_with_glue, quadratic_residue, reed_solomon
from sage.coding.linear_code import LinearCode
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import skew_ring, twisted

from sage_skewcodes import RingLinearCode, SkewCyclicCode, TooMuchWork, ring_automorphisms, work_limits
from sage_skewcodes.equivalence import connected, labeller, words
from sage_skewcodes.equivalence.watch import watched


def random_code(A, n, k, scales=(1,)):
    rows = [[A(int(i == j)) for j in range(k)] + [A.random_element() for _ in range(n - k)] for i in range(k)]
    return RingLinearCode([[A(scales[i % len(scales)]) * x for x in row] for i, row in enumerate(rows)], A)


def scrambled(C, seed=0, equivalence="semilinear"):
    """With Sage's own arithmetic."""
    A, n, random = C.base_ring(), int(C.length()), Random(seed)
    theta = random.choice(ring_automorphisms(A)) if equivalence == "semilinear" else lambda x: x
    units = [A.one()] * n if equivalence == "permutational" else []
    while len(units) < n:
        units += [u for u in [A.random_element()] if RingLinearCode([[u]], A) == RingLinearCode([[1]], A)]
    order = random.sample(range(n), n)
    rows = [[theta(word[j]) * u for j, u in zip(order, units, strict=True)] for word in C.gens()]
    return RingLinearCode(random.sample(rows, len(rows)), A)


def ring(name):
    return twisted(name).ring


def cycle_code(points):
    """Its dual is too large to list, and is spanned by words of weight 3."""
    n = 3 * points
    return RingLinearCode(
        [
            [int(j in (i, (i + 1) % points, points + i) or j == 2 * points + i * i % points) for j in range(n)]
            for i in range(points)
        ],
        GF(2),
    )


LARGER = {
    "GF2": lambda: random_code(GF(2), 70, 35),
    "GF2, low rate": lambda: random_code(GF(2), 300, 10),
    "GF2, low rate and large": lambda: random_code(GF(2), 200, 18),
    "GF3, high rate": lambda: random_code(GF(3), 40, 32),
    "GF4": lambda: random_code(ring("GF4"), 30, 15),
    "GF9": lambda: random_code(ring("GF9-i"), 24, 12),
    "GF16": lambda: random_code(ring("GF16"), 20, 10),
    "GF64": lambda: random_code(GF(64, "a"), 12, 6),
    "GF(2^20)": lambda: random_code(GF(2**20, "a"), 6, 3),
    "a large prime": lambda: random_code(GF(2**89 - 1), 8, 4),
    "two large primes": lambda: random_code(Zmod(1009 * 1013), 8, 3, (1, 1009)),
    "Reed-Solomon": lambda: reed_solomon(GF(13).list()[:11], 5),
    "Z4": lambda: random_code(Zmod(4), 40, 20, (1, 1, 2)),
    "Z8": lambda: random_code(Zmod(8), 20, 12, (1, 2, 4)),
    "Z27": lambda: random_code(Zmod(27), 12, 6, (1, 3)),
    "Z12": lambda: random_code(Zmod(12), 20, 12, (1, 3, 4, 4, 6)),
    "GR42": lambda: random_code(ring("GR42"), 16, 8, (1, 1, 2)),
    "F4[v]-split": lambda: random_code(ring("F4[v]-split"), 20, 14, (1, ring("F4[v]-split").gen())),
    "F2[u,v]": lambda: random_code(ring("F2[u,v]"), 10, 5),
    "not Frobenius": lambda: random_code(ring("F2[u,v]-not-frobenius"), 12, 8),
    "M2(F2)": lambda: random_code(ring("M2(F2)"), 10, 6, (1, [1, 0, 0, 0])),
    "Golay over Z4": NAMED["Golay code lifted to Z4, length 24"],
    "quadratic residues": lambda: quadratic_residue(GF(3), 23),
    "too many light words": lambda: even_with_glue(48),
    "sparse": lambda: cycle_code(101).dual_code(),
    "a sum with repeated columns": lambda: (
        (C := random_code(Zmod(9), 7, 3, (1, 3))).juxtapose(C).direct_sum(C).direct_sum(C.dual_code())
    ),
}


@pytest.mark.parametrize("name", LARGER)
def test_a_scrambled_copy(name):
    C = LARGER[name]()
    for equivalence in ("semilinear", "permutational"):
        D = scrambled(C, name, equivalence)
        assert C.equivalence_to(D, equivalence)(C) == D
        assert C.canonical_form(equivalence) == D.canonical_form(equivalence)
        assert C.automorphism_group(equivalence).order() == D.automorphism_group(equivalence).order()


@pytest.mark.parametrize(("q", "n", "k"), [(3, 8, 3), (4, 7, 3), (11, 6, 2), (16, 6, 2)])
def test_against_sages_own_search(q, n, k):
    C = random_code(GF(q, "a"), n, k)
    for equivalence in ("linear", "semilinear"):
        theirs = LinearCode(C.generator_matrix()).automorphism_group_gens(equivalence)[1]
        assert C.automorphism_group(equivalence).order() == theirs


def test_mds_codes_differ_by_their_cross_ratios_alone():
    F = GF(1009)
    C, D, E = (
        reed_solomon(map_points, 4)
        for map_points in ([*map(F, range(1, 10))], [~F(i) for i in range(1, 10)], [F(i * i) for i in range(1, 10)])
    )
    assert C.is_equivalent(D) and not C.is_equivalent(E)


HOPELESS = {
    "long": lambda: random_code(GF(2), 240, 120),
    "MDS": lambda: reed_solomon(GF(59).list()[:40], 12),
    "MDS with too many words": lambda: reed_solomon(GF(23).list()[:20], 10),
    "MDS with too many cross ratios": lambda: reed_solomon(GF(64, "a").list()[1:], 3),
    "large field": lambda: random_code(GF(2**61 - 1), 40, 20),
    "large ring": lambda: random_code(Zmod(2**70), 4, 2),
}


@pytest.mark.parametrize("name", HOPELESS)
def test_what_is_out_of_reach_is_refused_before_any_labelling(name, monkeypatch):
    monkeypatch.setattr(labeller.Graph, "_ask", None)
    C = HOPELESS[name]()
    with pytest.raises(TooMuchWork):
        C.automorphism_group()
    assert C.equivalence_to(C).is_identity()


def test_invariants_tell_codes_apart_that_cannot_be_labelled():
    C = random_code(GF(2), 240, 120)
    rows = C.generator_matrix().rows()[:-1]
    light = RingLinearCode([*rows, [0] * 119 + [1] * 5 + [0] * 116], GF(2))
    assert not C.is_equivalent(light) and not C.is_equivalent(
        random_code(GF(2), 239, 120).direct_sum(RingLinearCode([[0]], GF(2)))
    )
    doubled = random_code(GF(2), 200, 120)
    assert doubled.hull().dimension() < 120 and not doubled.juxtapose(doubled).is_equivalent(
        random_code(GF(2), 400, 120)
    )


def slow_graph(watch):
    graph = labeller.Graph(watch)
    graph.add_alike(10**5)
    return graph


@pytest.mark.parametrize("question", [("labels",), ("order",), ("automorphisms", 1)])
def test_the_labeller_hears_an_interrupt_and_its_time_limit(question):
    handler = signal.getsignal(signal.SIGVTALRM)
    with pytest.raises(AlarmInterrupt), watched(1) as watch:
        try:
            alarm(0.3)
            getattr(slow_graph(watch), question[0])(*question[1:])
        finally:
            cancel_alarm()
    with work_limits(equivalence_seconds=1), pytest.raises(TooMuchWork, match="had not ended"), watched(1) as watch:
        getattr(slow_graph(watch), question[0])(*question[1:])
    assert signal.getsignal(signal.SIGVTALRM) == handler and signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


def test_a_code_is_usable_after_an_interrupt_at_any_point():
    random, C = Random(0), quadratic_residue(GF(3), 23)
    fresh = []

    def work():
        fresh.append(RingLinearCode(C.generator_matrix()))
        fresh[-1].automorphism_group()

    for _ in range(25):
        interrupt_after(random.uniform(0.001, 0.06), work)
        assert all(D.automorphism_group().order() == 12144 for D in fresh[-1:])


def test_ctrl_c_reaches_the_labeller_and_igraph_can_be_imported_afterwards():
    script = """
import sys
from sage_skewcodes.equivalence import labeller, watch
with watch.watched(1) as own:
    graph = labeller.Graph(own)
    graph.add_alike(10**5)
    graph._built
    try:
        print("ready", flush=True)
        graph.order()
    except KeyboardInterrupt:
        assert "matplotlib.pyplot" not in sys.modules
        import igraph
        print(igraph.Graph.Ring(5).count_automorphisms())
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout.readline() == "ready\n"
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == "10\n"


def test_the_limit_on_light_words_refuses_and_changes_no_answer(monkeypatch):
    monkeypatch.setattr(words, "_MOST_SYMBOLS", (1, 1))
    C = random_code(GF(2), 40, 20)
    with work_limits(compared_words=5), pytest.raises(TooMuchWork, match=r"or raise work_limits\.compared_words"):
        C.canonical_form()
    with work_limits(compared_words=1000):
        form = scrambled(C).canonical_form()
    assert form == C.canonical_form()


@pytest.mark.parametrize("exponent", [20, 32, 70])
def test_very_many_units_are_refused_before_any_labelling(exponent, monkeypatch):
    monkeypatch.setattr(labeller.Graph, "_ask", None)
    C, D = (RingLinearCode([[2 ** (exponent - 4), a * 2 ** (exponent - 3)]], Zmod(2**exponent)) for a in (1, 3))
    with pytest.raises(TooMuchWork):
        C.is_equivalent(D)


def test_very_long_codes_with_few_columns():
    C, D = (RingLinearCode([pair * 50_000], GF(3)) for pair in ([1, 1], [1, 2]))
    assert C.is_equivalent(D) and not C.is_permutation_equivalent(D)


def test_the_words_of_a_principal_code_are_listed_once_for_all_its_conjugates(monkeypatch):
    rounds, listed = connected.rounds_of_words, []
    monkeypatch.setattr(
        connected, "rounds_of_words", lambda *given: (listed.append(1) or own for own in rounds(*given))
    )
    SkewCyclicCode(12, skew_ring("GF4")("X^6 + X^5 + w^2*X^4 + X^3 + w*X^2 + X + 1")).canonical_form()
    assert listed == [1]
