"""Each method of ``distance/`` against brute force, on spans over every kind of ring."""

from collections import Counter
from functools import partial
from math import comb, inf
from random import Random

import numpy as np
import pytest
from oracle import oracle
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from truths import METRICS, Truth, random_truths, weight_of, weights_of
from zoo import NAMES, skew_ring

from sage_skewcodes import GaloisRing, TooMuchWork, work_limits
from sage_skewcodes._support.limits import LIMITS
from sage_skewcodes.distance import (
    Distance,
    Shift,
    batch_solver,
    counting,
    light_words,
    minimum,
    portfolio,
    weight_distribution,
)
from sage_skewcodes.distance.alphabets.reduced_code import ReducedCode
from sage_skewcodes.distance.alphabets.reductions import reduction_of_all_words
from sage_skewcodes.distance.alphabets.via_dual import dual_symbols
from sage_skewcodes.distance.methods.base import AllWords
from sage_skewcodes.distance.methods.columns import Columns, RankCounts
from sage_skewcodes.distance.methods.information_sets import BrouwerZimmermann
from sage_skewcodes.distance.methods.large_alphabets import ListedCounts, Listing, SubcodeCounts, Supports
from sage_skewcodes.distance.portfolio import Method
from sage_skewcodes.metrics.gray import read_metric
from sage_skewcodes.rings.model.registry import model_of
from sage_skewcodes.spans.span import Span


@pytest.mark.parametrize("name", NAMES)
def test_a_ring_has_no_further_metric(name):
    for metric, names in METRICS.items():
        if name not in names:
            with pytest.raises(ValueError):
                weight_of(name, metric)


@pytest.mark.parametrize("name", NAMES)
def test_distances_distributions_and_light_words(name):
    weights = weights_of(name)
    for truth in random_truths(name, 12):
        for weight in weights:
            truth.check(Distance(truth.span, weight), weight)
            assert weight_distribution(truth.span, weight) == truth.counts(weight)
            distance = min(truth.distance(weight), 50)
            assert Distance(truth.span, weight).is_at_least(distance)
            assert Distance(truth.span, weight).is_at_least(distance + 1) == (len(truth.words) == 1)
            most = distance + weight.maximum
            assert weight_distribution(truth.span, weight, most) == (truth.counts(weight) + [0] * 99)[: most + 1]
            listed = light_words(truth.span, weight, most)
            expected = truth.elements[truth.words[truth.weights(weight) <= most][1:]]
            assert sorted(listed.tolist()) == sorted(expected.tolist())
            assert (np.diff(weight.of(listed).sum(axis=1)) >= 0).all()


def columns_or_supports(reduced):
    return Columns(reduced, reduced.reduction.identification) if reduced.reduction.identification else Supports(reduced)


@pytest.mark.parametrize("method", [Listing, Supports, columns_or_supports])
@pytest.mark.parametrize("name", NAMES)
def test_the_methods_for_large_alphabets_on_small_ones(name, method, monkeypatch):
    def methods(reduced, turn):
        if reduced.symbols.is_hamming:
            return [Method(partial(method, reduced))]
        special = portfolio._for_large_weights(reduced) if method is Supports and reduced.length <= 8 else []
        return special or [Method(partial(Listing, reduced))]

    monkeypatch.setattr(portfolio, "_methods", methods)
    monkeypatch.setattr(portfolio, "_seconds_for_all_words", lambda reduced: inf)
    weights = weights_of(name)
    for truth in random_truths(name, 5):
        for weight in weights:
            if truth.span.length * reduction_of_all_words(truth.ring, weight).width <= 12:
                truth.check(Distance(truth.span, weight), weight)


@pytest.mark.parametrize("name", NAMES)
def test_a_visit_to_all_words_finds_the_distance(name, monkeypatch):
    monkeypatch.setattr(portfolio, "_methods", lambda reduced, turn: [Method(partial(AllWords, reduced))])
    weights = weights_of(name)
    for truth in random_truths(name, 3):
        for weight in weights:
            if weight.maximum > 1:
                truth.check(Distance(truth.span, weight), weight)


@pytest.mark.parametrize(("metric", "power"), [("lee", 1), ("euclidean", 2)])
def test_a_small_code_with_many_weights_is_not_searched_for_long(metric, power):
    ring, rows = model_of(Zmod(300)), np.random.default_rng(0).integers(300, size=(2, 70))
    words = np.indices((300, 300)).reshape(2, -1).T @ rows % 300
    weights = (np.minimum(words, 300 - words) ** power).sum(axis=1)
    span, weight = Span(ring, rows[..., None]), read_metric(ring, metric)
    search, distance = Distance(span, weight), weights[weights > 0].min()
    assert not search.is_at_least(distance + 1)
    assert search.exact() == distance == weight.of(search.witness).sum()
    assert span.contains(search.witness[None])
    assert isinstance(search._portfolios[0].algorithms[-1], AllWords)


@pytest.mark.parametrize("name", NAMES)
def test_every_way_to_count(name):
    used, weights = Counter(), weights_of(name)
    for truth in random_truths(name, 6):
        for weight in weights if len(truth.words) > 1 else []:
            reduced = ReducedCode(truth.span, reduction_of_all_words(truth.ring, weight))
            symbols, expected = reduced.symbols, truth.counts(weight)
            counters = [ListedCounts(reduced), counting._LightWords(reduced, len(expected) - 1)]
            dual_size = symbols.size**reduced.length // len(truth.words)
            if dual_size < 2**22 and (characters := dual_symbols(symbols, reduced.length)):
                counters.append(counting._AllDualWords(reduced, characters, dual_size))
            if symbols.is_hamming and reduced.length <= 7:
                counters.append(SubcodeCounts(reduced))
            if reduced.reduction.identification and reduced.length <= 14:
                counters.append(RankCounts(reduced, reduced.reduction.identification))
            for counter in counters:
                counts = counter.run(1, lambda: None)
                assert counts + [0] * (len(expected) - len(counts)) == expected, counter
                used[type(counter)] += 1
    assert used[counting._AllDualWords]
    assert used[SubcodeCounts]


def skew_shift(name, length, constant):
    arithmetic = skew_ring(name)._arithmetic
    return Shift.skew(arithmetic.ring, arithmetic.sigma.matrix, [(length, constant)])


def principal_truths(name, length, degree, constant, random):
    """Some monic g: divisors of Xⁿ − a, and others, for which the shift is no symmetry."""
    table = oracle(name)
    f = (table.neg[constant], *[0] * (length - 1), table.one)
    candidates = {table.random_monic(random, degree) for _ in range(60)}
    for g in sorted(candidates, key=lambda g: (any(table.remainder(f, g)), hash(g)))[:5]:
        rows = [g]
        while len(rows[-1]) < length:
            rows.append(table.times_x(rows[-1]))
        yield g, Truth(name, [table.plus(row, [0] * length) for row in rows], length)


@pytest.mark.parametrize("name", NAMES)
def test_shifts_and_batches(name):
    table, random, arithmetic = oracle(name), Random(name), skew_ring(name)._arithmetic
    ring, rank = arithmetic.ring, max(rows for rows in range(1, 7) if len(table.range) ** rows <= 300)
    twists = {"sigma": arithmetic.sigma, "delta": arithmetic.delta}
    for degree, constant in [(rank, table.one), (2, random.choice(table.units)), (1, random.choice(table.range))]:
        length = rank + degree
        polynomials, truths = zip(*principal_truths(name, length, degree, constant, random), strict=True)
        elements = truths[0].elements
        shift = skew_shift(name, length, elements[constant])
        for weight in weights_of(name):
            expected = [truth.distance(weight) for truth in truths]
            for truth in truths:
                truth.check(Distance(truth.span, weight, shift), weight)
            by_matrices = batch_solver(ring, weight, length, shift=shift)
            by_polynomials = batch_solver(ring, weight, length, constant=elements[constant], **twists)
            matrices = ring.indices(np.array([truth.span.generators for truth in truths]))
            for solver, codes in (
                (by_matrices, matrices),
                (by_polynomials, ring.indices(elements[list(polynomials),])),
            ):
                assert np.array(solver.bounds(codes)).tolist() == [expected, expected]
                for options in ({"at_least": max(expected)}, {"raise_bar": True}, {"time_limit": 0}):
                    lower, upper = solver.bounds(codes, **options)
                    assert (lower <= expected).all()
                    assert (upper >= expected).all()
                    best = np.equal(expected, max(expected))
                    assert "time_limit" in options or (lower[best] == upper[best]).all()


@pytest.mark.parametrize(
    ("name", "metric", "is_used"),
    [("GF4", "hamming", True), ("GF4-inner", "hamming", False), ("GR42", "homogeneous", True)],
)
def test_the_shift_is_used_where_it_is_a_symmetry(name, metric, is_used):
    R = skew_ring(name)
    X, w, ring = R.gen(), R.base_ring().gen(), R._arithmetic.ring
    g = X - w if is_used else X + 1 + w
    rows = np.array([R._arithmetic.pad((X**i * g)._coefficients, 6) for i in range(5)])
    reduced = ReducedCode(
        Span(ring, rows), reduction_of_all_words(ring, read_metric(ring, metric)), skew_shift(name, 6, ring.one)
    )
    assert BrouwerZimmermann(reduced).search.symmetric == is_used


def test_a_shift_that_swaps_components_is_used_squared():
    ring = skew_ring("F3xF3")._arithmetic.ring
    span = Span(ring, np.broadcast_to(ring.one, (1, 6, ring.rank)))
    search = Distance(span, read_metric(ring, "hamming"), skew_shift("F3xF3", 6, ring.one))
    assert [each.algorithms[0].search.symmetric for each in search._portfolios] == [True, True]


def vandermonde(A, points, rows):
    ring = model_of(A)
    return Span(ring, ring.encode_all(x**i for i in range(rows) for x in points).reshape(rows, len(points), -1))


def mds_distribution(n, k, q):
    """MacWilliams and Sloane, chapter 11, theorem 6."""
    d = n - k + 1
    sums = (sum((-1) ** j * comb(w, j) * (q ** (w - d + 1 - j) - 1) for j in range(w - d + 1)) for w in range(n + 1))
    return [comb(n, w) * total + (w == 0) for w, total in enumerate(sums)]


@pytest.mark.parametrize(("n", "k"), [(12, 6), (30, 2), (30, 28), (9, 9)])
@pytest.mark.parametrize("q", [49, 256, 2**12, 65537, 3**11, 2**32, 2**80, 2**61 - 1])
def test_reed_solomon_codes_over_large_fields(q, n, k):
    F = GF(q, "a")
    x = F.gen() if F.degree() > 1 else F(3)
    span = vandermonde(F, [x**i for i in range(n)], k)
    weight = read_metric(span.ring, "hamming")
    search = Distance(span, weight)
    assert search.exact() == weight.of(search.witness).sum() == n - k + 1
    assert span.contains(search.witness[None])
    assert weight_distribution(span, weight) == mds_distribution(n, k, q)


@pytest.mark.parametrize(
    "A", [GF(2**32, "a"), GF(2**89 - 1), Zmod(3**40), Zmod(2**70 * 65537), GaloisRing(4, 20)], ids=str
)
def test_a_planted_word_over_a_large_ring(A):
    ring = model_of(A)
    rows = np.concatenate([ring.identity(4), ring.random(4, 6)], axis=1)
    rows[0, 1:9], rows[0, 9] = 0, ring.one
    span = Span(ring, ring.matmul(ring.add(ring.identity(4), np.tril(ring.random(4, 4).T, -1).T), rows))
    search = Distance(span, weight := read_metric(ring, "hamming"))
    assert search.exact() <= 2
    assert search.upper == weight.of(search.witness).sum()
    assert span.contains(search.witness[None])
    counts = weight_distribution(span, weight)
    assert sum(counts) == span.size
    assert next(w for w in range(1, 11) if counts[w]) == search.upper


def test_a_binary_field_too_large_for_two_limbs():
    F = GF(2**130, "a")
    span = vandermonde(F, F.gen().powers(6), 3)
    assert Distance(span, read_metric(span.ring, "hamming")).exact() == 4


@pytest.mark.parametrize(
    ("A", "rows", "metric"),
    [
        *((Zmod(m), rows, name) for m, rows in ((360, 2), (509, 2), (70001, 1)) for name in ("lee", "euclidean")),
        (Zmod(2**17), 1, "homogeneous"),
        (Zmod(3**11), 1, "homogeneous"),
        (GaloisRing(4, 4), 2, "homogeneous"),
    ],
    ids=str,
)
def test_large_weights_agree_with_listing(A, rows, metric, monkeypatch):
    monkeypatch.setattr(portfolio, "_methods", lambda reduced, turn: portfolio._for_large_weights(reduced))
    monkeypatch.setattr(portfolio, "_seconds_for_all_words", lambda reduced: inf)
    ring = model_of(A)
    weight = read_metric(ring, metric)
    for length in (3, 4, 5):
        span = Span(ring, ring.mul(ring.random(rows, length), ring.random(length)))
        weights = np.concatenate([weight.of(words).sum(axis=1) for words in span.batches()])
        search = Distance(span, weight)
        assert search.exact() == weights[weights > 0].min() == weight.of(search.witness).sum()
        assert span.contains(search.witness[None])


@pytest.mark.parametrize(("metric", "expected"), [("lee", 5), ("euclidean", 11), ("homogeneous", 3 * 2**62)])
def test_a_planted_word_modulo_a_huge_number(metric, expected):
    ring = model_of(Zmod(2**64))
    # Modulo 2 the two rows span a code of distance 3, so no word has a smaller support.
    second = ring.add(ring.mul(ring.encode(2), ring.random(6)), ring.encode_all([0, 0, 1, 1, 1, 1]))
    first = ring.encode_all([1, -3, 0, 0, 1, 0])
    span = Span(ring, np.array([ring.add(first, ring.mul(ring.random(), second)), second]))
    assert Distance(span, read_metric(ring, metric)).exact() == expected


def test_a_lowered_limit_refuses_with_the_estimate_and_changes_no_bound(monkeypatch):
    monkeypatch.setattr(minimum, "_PATIENCE", 0)
    monkeypatch.setattr(portfolio, "_methods", lambda reduced, turn: [Method(partial(Listing, reduced))])
    monkeypatch.setattr(portfolio, "_seconds_for_all_words", lambda reduced: inf)
    ring = model_of(Zmod(10**4))
    span, weight = Span(ring, np.array([[1, 0, 17, 5000], [0, 1, 4321, 77]])[..., None]), read_metric(ring, "lee")
    search = Distance(span, weight)
    with work_limits(distance_seconds=1):
        with pytest.raises(TooMuchWork) as refused:
            search.exact()
        assert refused.value.limit == "distance_seconds"
        assert 1 < refused.value.estimate < 100
        (listing,) = search._portfolios[0].algorithms
        spent = listing.seconds_spent
        search.bounds(0.01)
        assert listing.seconds_spent > spent


def test_no_limit_admits_a_count_that_would_overflow():
    ring = model_of(GF(2))
    span = Span(ring, np.tile(np.eye(64, dtype=int), 2)[..., None])
    with work_limits(distance_seconds=LIMITS["distance_seconds"].ceiling), pytest.raises(TooMuchWork):
        weight_distribution(span, read_metric(ring, "hamming"))
