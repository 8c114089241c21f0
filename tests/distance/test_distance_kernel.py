"""The distance kernel against brute force, on every path. ``make sanitize`` runs this file too."""

import json
import os
from math import log

import numpy as np
import pytest
from kernel_alphabets import ALPHABETS, in_order, kernel

LENGTHS = [1, 2, 3, 5, 8, 9, 10, 11, 12, 14, 16, 18, 20, 24, 31, 32, 33, 40, 63, 64, 65, 70, 95, 97, 127, 129]
CODES = int(os.environ.get("SKEWCODES_TEST_CODES", "20"))  # for each alphabet and each path


@pytest.fixture(autouse=True)
def defaults():
    path = kernel.selected_path()
    yield
    kernel.select_path(path)
    kernel.force_sorted_tables(0)


@pytest.fixture(params=kernel.PATHS)
def path(request):
    if request.param not in kernel.available_paths():
        pytest.skip(f"this processor lacks {request.param}; `make sanitize` emulates AVX-512")
    kernel.select_path(request.param)
    return request.param


def most_rows(symbols, words):
    return max(1, int(log(words) / log(symbols.exponent if symbols.scalar is None else len(symbols.all))))


def solved(symbols, rows, *symmetry, **options):
    search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows), *symmetry)
    search.advance(**options)
    return search


def check_against_brute_force(symbols, rows, rng):
    patterns, words = symbols.pack(rows), symbols.span(rows)
    weights = symbols.weigh(words)
    counts = np.bincount(weights, minlength=rows.shape[1] * symbols.weights.max() + 1).tolist()
    assert kernel.Distribution(symbols.native, patterns).run() == counts
    distance = weights[1:].min(initial=kernel.NO_WEIGHT)
    visit = kernel.Distribution(symbols.native, patterns)
    visit.seek()
    assert visit.done
    assert len(words) == 1 or (words[weights == distance] == visit.lightest).all(axis=1).any()
    for variant in (0, rng.integers(1, 10**6)):
        kernel.force_sorted_tables(variant)
        search = solved(symbols, rows)
        assert (search.lower, search.upper) == (distance, distance)
        if len(words) == 1:
            return
        assert (words[weights == distance] == search.witness).all(axis=1).any()
        assert not (weights % search.divisor).any()

        most = distance + rng.integers(0, 4 * symbols.weights.max())
        expected = [0, *counts[1:], *[0] * most][: most + 1]
        assert kernel.LowWeightEnumerator(symbols.native, patterns, most).run()[0] == expected
        listed = kernel.LowWeightEnumerator(symbols.unreduced, patterns, most).run(len(words))[1]
        assert np.array_equal(in_order(listed), words[weights <= most][1:])

        # A question about a lower weight must not spoil the next one.
        search = kernel.BrouwerZimmermann(symbols.native, patterns)
        for bar in (distance - 1, distance, distance + 1):
            search.advance(floor=bar, ceiling=bar)
            assert search.lower <= distance <= search.upper
            assert search.lower >= bar if distance >= bar else search.upper < bar


@pytest.mark.parametrize("name", ALPHABETS)
def test_small_codes_agree_with_brute_force(name, path):
    symbols = ALPHABETS[name]
    rng = np.random.default_rng([*name.encode(), *path.encode()])
    most = most_rows(symbols, 3000)
    for _ in range(CODES):
        count = rng.integers(1, most + 1) if rng.random() < 0.3 else most
        check_against_brute_force(symbols, symbols.random_rows(rng, count, rng.choice(LENGTHS)), rng)


@pytest.mark.parametrize("length", [991, 992, 993, 1025, 2100])
@pytest.mark.parametrize("name", ["GF(2)", "GF(9)", "Z4 Euclidean", "Z9 homogeneous"])
def test_long_codes(name, length, path):
    symbols, rng = ALPHABETS[name], np.random.default_rng(length)
    check_against_brute_force(symbols, symbols.random_rows(rng, most_rows(symbols, 100), length), rng)


@pytest.mark.parametrize("name", ALPHABETS)
def test_larger_codes_agree_with_their_full_enumeration(name):
    """The enumeration shares no bound, table or plan with the search, and brute force vouches for it."""
    symbols, rng = ALPHABETS[name], np.random.default_rng(list(name.encode()))
    count = most_rows(symbols, 2e6)
    for trial in range(CODES // 10):
        length = int(count * rng.uniform(1.1, 3.5))
        rows = symbols.random_rows(rng, count, length)
        counts = kernel.Distribution(symbols.native, symbols.pack(rows)).run(threads=1 + trial % 3)
        distance = np.flatnonzero(counts)[1]
        kernel.force_sorted_tables(trial % 2 * rng.integers(1, 10**6))
        assert solved(symbols, rows).lower == distance
        most = min(distance + 2 * symbols.weights.max(), len(counts) - 1)
        enumerator = kernel.LowWeightEnumerator(symbols.native, symbols.pack(rows), most)
        assert enumerator.run(threads=2)[0] == [0, *counts[1 : most + 1]]


@pytest.mark.parametrize("length", [24, 50, 80, 110])
@pytest.mark.parametrize("name", ["Z4 x Z2", "Z2 x Z4", "Z6 Lee"])
def test_columns_that_hold_one_factor_of_the_alphabet(name, length, path):
    """As those of a mixed code do. Their sieve is chosen for them, and folds more blocks."""
    symbols, rng = ALPHABETS[name], np.random.default_rng([length, *name.encode()])
    factors = np.eye(2, dtype=int)[rng.integers(2, size=length)]
    rows = symbols.all[rng.integers(len(symbols.all), size=(most_rows(symbols, 4000), length))]
    check_against_brute_force(symbols, rows * factors, rng)


def shifted(rows, cycles, width):
    parts = np.split(rows, np.cumsum(cycles)[:-1] * width, axis=1)
    return np.concatenate([np.roll(part, width, axis=1) for part in parts], axis=1)


@pytest.mark.parametrize("name", ["GF(2)", "GF(3)", "GF(4)", "additive GF(4)", "Z4 Lee", "Z6 Lee"])
def test_symmetric_codes(name):
    symbols, rng = ALPHABETS[name], np.random.default_rng(list(name.encode()))
    for _ in range(3 * CODES):
        period, width = rng.integers(2, most_rows(symbols, 1e5) + 1), rng.choice([1, 1, 2])
        divisors = [size for size in range(1, period + 1) if period % size == 0]
        cycles = [period, *rng.choice([*divisors, period], size=rng.integers(0, 4))]
        orbit = [symbols.all[rng.integers(len(symbols.all), size=(1, sum(cycles) * width))]]
        for _ in range(rng.integers(0, 4)):
            orbit[0] = orbit[0] - shifted(orbit[0], cycles, width)
        for _ in range(period - 1):
            orbit.append(shifted(orbit[-1], cycles, width))
        rows = symbols.closed(np.concatenate(orbit) % symbols.moduli)
        labels = np.repeat(range(len(cycles)), cycles).tolist()
        kernel.force_sorted_tables(rng.integers(6))
        search = solved(symbols, rows, labels, width, symbols.pack(shifted(rows, cycles, width)))
        counts = kernel.Distribution(symbols.native, symbols.pack(rows)).run()
        assert search.lower == search.upper == [*np.flatnonzero(counts), kernel.NO_WEIGHT][1]
        assert search.symmetric or sum(counts) == 1


def random_code(name, count, length, seed=0):
    symbols = ALPHABETS[name]
    picks = np.random.default_rng(seed).integers(len(symbols.all), size=(count, length))
    return symbols, symbols.closed(symbols.all[picks])


def test_a_false_symmetry_is_not_used():
    symbols, rows = random_code("GF(2)", 12, 30)
    search = solved(symbols, rows, [0] * 30, 1, symbols.pack(np.roll(rows, 1, axis=1)))
    assert not search.symmetric
    assert search.lower == symbols.weigh(symbols.span(rows))[1:].min()


@pytest.mark.parametrize(("name", "count", "length"), [("GF(2)", 50, 110), ("GF(3)", 28, 60), ("Z4 Lee", 24, 54)])
def test_threads_and_pauses_change_nothing(name, count, length):
    symbols, rows = random_code(name, count, length)
    alone = solved(symbols, rows)
    for threads in (2, 5):
        assert solved(symbols, rows, threads=threads).witness.tolist() == alone.witness.tolist()
    search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows))
    while search.lower < search.upper:
        before = search.lower, search.upper
        search.advance(seconds=0, threads=2)
        assert before[0] <= search.lower <= alone.lower <= search.upper <= before[1]


def test_a_search_that_stops_at_each_lighter_word_skips_no_task():
    """Other threads have finished later tasks by then. Their finds are dropped, so those tasks must run again."""
    symbols, rows = random_code("Z8 Lee", 9, 60, seed=6)

    def improvements(threads):
        search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows))
        while search.lower < search.upper:
            search.advance(floor=search.upper, threads=threads)
            yield search.upper

    alone = list(improvements(1))
    assert len(alone) > 5
    assert list(improvements(8)) == alone


def test_threads_and_pauses_do_not_change_the_lightest_of_all_words():
    symbols, rows = random_code("Z27 Lee", 4, 40)
    alone, paused = (kernel.Distribution(symbols.native, symbols.pack(rows)) for _ in range(2))
    alone.seek()
    distance = solved(symbols, rows).lower
    paused.seek(floor=distance + 30, threads=3)
    assert symbols.weigh(paused.lightest) < distance + 30
    while not paused.done:
        paused.seek(seconds=0, threads=2)
    assert paused.lightest.tolist() == alone.lightest.tolist()
    assert symbols.weigh(alone.lightest) == distance


@pytest.mark.parametrize("threads", [1, 3])
def test_an_exception_from_the_callback_stops_each_kind_of_run(threads):
    def tick():
        raise ZeroDivisionError

    symbols, rows = random_code("GF(2)", 100, 200)
    search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows))
    enumerator = kernel.LowWeightEnumerator(symbols.native, symbols.pack(rows), 24)
    distribution = kernel.Distribution(symbols.native, symbols.pack(rows[:50]))
    for run in (search.advance, search.advance, enumerator.run, distribution.run):
        with pytest.raises(ZeroDivisionError):
            run(threads=threads, tick=tick)
    assert search.lower < search.upper == symbols.weigh(search.witness)


def test_a_list_that_would_be_too_long():
    symbols, rows = random_code("GF(2)", 10, 20)
    assert kernel.LowWeightEnumerator(symbols.unreduced, symbols.pack(rows), 20).run(1022) is None
    assert len(kernel.LowWeightEnumerator(symbols.unreduced, symbols.pack(rows), 20).run(1023)[1]) == 1023


@pytest.mark.parametrize("threads", [1, 2])
def test_a_batch_of_cyclic_codes_and_others(threads):
    symbols = ALPHABETS["GF(3)"]
    polynomials = np.array([[*np.unravel_index(i, [3] * 5), 1] for i in range(3**5)])
    matrices = np.array([[np.roll([*g, *[0] * 5], i) for i in range(6)] for g in polynomials])
    expected = [symbols.weigh(symbols.span(matrix[..., None]))[1:].min() for matrix in matrices]
    assert max(expected) == 5  # the Golay code
    images = np.arange(3, dtype=np.uint16).reshape(1, 3, 1)
    shift = ([0] * 11, np.roll(range(11), 1), [0] * 11, images[None], 1)
    for codes, tables in ((polynomials, (np.arange(3), None, None)), (matrices, None)):
        bounds = kernel.batch_bounds(symbols.native, images, codes, 11, tables, shift, threads=threads)
        assert bounds.tolist() == [expected, expected, [kernel.NO_WEIGHT] * len(codes)]


@pytest.mark.parametrize(
    ("moduli", "weights"),
    [([6], [0] + [1] * 7), ([2, 4], [0] + [1] * 7), ([2], [0, 0]), ([4], [0, 1]), ([], [0]), ([4], [0, 1, 2, 3])],
)
def test_a_malformed_alphabet_is_refused(moduli, weights):
    with pytest.raises(ValueError):
        kernel.Alphabet(moduli, weights, [1] * len(weights))


def test_a_pattern_that_is_no_symbol_is_refused():
    with pytest.raises(ValueError, match="no symbol"):
        kernel.BrouwerZimmermann(ALPHABETS["GF(3)"].native, np.array([[1, 3]], dtype=np.uint16))


def field_tables(prime, modulus):
    """Elements as coefficient rows, and all their products."""
    degree = len(modulus)
    elements = np.array(list(np.ndindex(*[prime] * degree)))[:, ::-1]
    companion = np.vstack([np.eye(degree, dtype=int)[1:], -np.array(modulus)])
    powers = np.array([np.linalg.matrix_power(companion, i) for i in range(degree)])
    return elements, np.einsum("ai,bj,ijk->abk", elements, elements, powers) % prime


@pytest.mark.parametrize(("prime", "modulus"), [(2, [0]), (5, [0]), (2, [1, 1, 0]), (3, [1, 0])])
def test_the_widest_hyperplane_gives_the_distance(prime, modulus):
    (elements, products), rng = field_tables(prime, modulus), np.random.default_rng(prime)
    messages = np.array(list(np.ndindex(*[len(elements)] * 3)))[1:]
    for length in rng.integers(4, 14, size=CODES):
        rows = np.hstack([np.eye(3, dtype=int), rng.integers(len(elements), size=(3, length - 3))])
        rows = rows[:, rng.permutation(length)]
        words = products[messages[:, :, None], rows].sum(axis=1) % prime
        flats = kernel.Flats(kernel.Field(prime, modulus), elements[rows], 2)
        flats.advance(length)
        assert flats.done and length - len(flats.widest) == words.any(axis=2).sum(axis=1).min()


@pytest.mark.parametrize(
    ("prime", "modulus"),
    [(2**61 - 1, [1, 0]), (65537, [3, 0]), (2, [1, 1, *[0] * 125]), (2, [1, 1, 1, 0, 0, 0, 0, 1, *[0] * 120])],
)
def test_large_fields_reduce_by_their_modulus(prime, modulus):
    """The columns (1, x^(m−1)) and (x, y) are dependent exactly for y = x^m."""
    degree, field = len(modulus), kernel.Field(prime, modulus)
    powers = np.eye(degree, dtype=np.int64)
    for error, spanned in ((0, [0, 1]), (1, [0])):
        top = (error - np.array(modulus)) % prime
        flats = kernel.Flats(field, np.array([[powers[0], powers[1]], [powers[-1], top]]), 1)
        flats.advance(2, threads=2)
        assert flats.widest == spanned


def cut_and_resumed(make, rng):
    """Stops at seeded points, goes on in a new search from plain data, and runs some levels as shares elsewhere."""
    search = make()
    while True:
        if search.lower == search.upper:
            return search
        state = json.loads(json.dumps(search.state()))
        (search := make()).restore(state)
        search.advance(budget=0, longest=0 if rng.integers(2) else float("inf"), seconds=0, threads=rng.integers(1, 4))
        if search.lower == search.upper or not search.level_seconds:
            continue
        state, shares = search.state(), []
        (worker := make()).restore(state)
        place, bound = state["running"][0]["place"], search.upper
        while len(shares) < 5 and (share := search.share_after(place, search.level_seconds / rng.integers(1, 9))):
            shares.append(share)
            place = share["begin"] | {"rank": share["end"]}
        outcomes = [worker.run_share(share, bound) for share in reversed(shares)][::-1]
        assert len(shares) < 2 or not search.take_share(shares[1], *outcomes[1])
        for share, outcome in zip(shares, outcomes, strict=True):
            if search.lower < search.upper:
                assert search.take_share(share, *outcome)


@pytest.mark.parametrize("name", ALPHABETS)
def test_a_search_that_is_cut_resumed_and_split_ends_as_an_unbroken_one(name):
    symbols, rng = ALPHABETS[name], np.random.default_rng(list(name.encode()))
    for _ in range(CODES // 3):
        count = most_rows(symbols, 10 ** rng.integers(3, 9))
        rows = symbols.random_rows(rng, count, rng.integers(count + 1, 3 * count + 3))
        kernel.force_sorted_tables(rng.integers(4))
        whole = solved(symbols, rows)
        parts = cut_and_resumed(lambda rows=rows: kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows)), rng)
        assert (parts.lower, parts.upper, parts.witness.tolist()) == (whole.lower, whole.upper, whole.witness.tolist())


def test_large_tables_do_not_depend_on_the_threads_that_fill_them():
    symbols, rows = random_code("GF(2)", 100, 140)
    found = [solved(symbols, rows, threads=threads) for threads in (1, 3, 7)]
    assert len({(search.upper, search.witness.tobytes(), search.spent) for search in found}) == 1
    counts = kernel.LowWeightEnumerator(symbols.native, symbols.pack(rows), found[0].upper + 1)
    again = kernel.LowWeightEnumerator(symbols.native, symbols.pack(rows), found[0].upper + 1)
    assert counts.run(threads=1)[0] == again.run(threads=5)[0]


def leaves(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield from leaves(value, (*path, key)) if isinstance(value, dict | list) else [(*path, key)]


def test_a_malformed_state_is_refused_or_does_no_harm_to_the_memory():
    symbols, rows = random_code("GF(3)", 12, 26)
    kernel.force_sorted_tables(1)
    search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows))
    while not (state := search.state())["running"] or not state["running"][0]["plan"]["windows"]:
        search.advance(budget=0, longest=float("inf") if state["running"] else 0)
    refused = 0
    for *path, key in leaves(state):
        for value in (0, 25, 2**31 - 1):
            changed = inner = json.loads(json.dumps(state))
            for step in path:
                inner = inner[step]
            inner[key] = value
            search = kernel.BrouwerZimmermann(symbols.native, symbols.pack(rows))
            try:
                search.restore(changed)
                search.advance(budget=0)
            except (ValueError, OverflowError, IndexError):
                refused += 1
            assert symbols.weigh(search.witness) == search.upper
    assert refused > 100


@pytest.mark.parametrize("p", [7, 11, 19, 23, 31, 47])
def test_a_group_that_is_transitive_on_pairs(p):
    """The spans of the squares modulo p, and of all their translates, over each field where those are proper codes."""
    squares = np.zeros(p, dtype=int)
    squares[np.arange(1, p) ** 2 % p] = 1
    multiplier = next(r for r in range(2, p) if len({pow(r, i, p) for i in range(p)}) == (p - 1) // 2)
    is_proper = []
    for name in ("GF(2)", "GF(3)", "GF(5)"):
        symbols = ALPHABETS[name]
        for a, b in np.ndindex(symbols.exponent, symbols.exponent):
            first = squares + a * (np.arange(p) == 0) + b
            rows = np.array([np.roll(first, i) for i in range(p)])[..., None]
            images = np.concatenate([np.roll(rows, 1, axis=1), rows[:, np.arange(p) * multiplier % p]])
            plain = solved(symbols, rows, [0] * p, 1, symbols.pack(images))
            kernel.force_sorted_tables(a)
            search = kernel.BrouwerZimmermann(
                symbols.native, symbols.pack(rows), [0] * p, 1, symbols.pack(images), on_pairs=True
            )
            search.advance()
            kernel.force_sorted_tables(0)
            assert search.symmetric and (search.lower, search.upper) == (plain.lower, plain.upper)
            is_proper.append(search.upper > 2)
    assert any(is_proper)


def test_rows_that_come_in_blocks():
    symbols, rows = random_code("GF(4)", 9, 30)
    patterns = symbols.pack(rows)
    search = kernel.BrouwerZimmermann(symbols.native, (len(rows), np.array_split(patterns, 25)), length=30)
    search.advance()
    assert search.witness.tolist() == solved(symbols, rows).witness.tolist()

    def failing():
        yield patterns[:2]
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        kernel.BrouwerZimmermann(symbols.native, (len(rows), failing()), length=30)
