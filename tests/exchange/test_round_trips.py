"""Whatever the package prints or exports reads back as the same object, over every kind of ring."""

import json
from random import Random

import numpy as np
import pytest
from zoo import ALL_NAMES, NONCOMMUTATIVE, skew_ring

from sage_skewcodes import (
    RingLinearCode,
    SkewCode,
    SkewModuleCode,
    SkewQuasiTwistedCode,
    check_table,
    read_codes,
    search_codes,
)
from sage_skewcodes.rings.model.registry import finite_model_of
from sage_skewcodes.search.report import brouwer


def some_codes(name):
    R, random = skew_ring(name), Random(name)
    ring, X = finite_model_of(R.base_ring()), R.gen()

    def word(n):
        return ring.decode_all(np.array([[random.randrange(m) for m in ring.moduli] for _ in range(n)]))

    g = R([*word(2), 1])
    yield SkewCode(R([*word(2), 1]) * g, g)
    yield SkewCode(X**3 - 1, [R(word(3)), R(word(2))])
    yield SkewModuleCode(4, g)
    yield SkewQuasiTwistedCode(2, [[R(word(2)), R(word(2))]])
    yield RingLinearCode([word(3), word(3)], R.base_ring())
    yield RingLinearCode([], R.base_ring(), 3)
    if name in NONCOMMUTATIVE:
        yield RingLinearCode([word(2)], R.base_ring(), side="right")


def words(code):
    return code.base_ring(), code._span


@pytest.mark.parametrize("name", ALL_NAMES)
def test_one_code(name):
    for code in some_codes(name):
        for text in (code.to_gap(), code.to_magma()):
            assert [*map(words, read_codes(text))] == [words(code)], text
            assert [*map(words, read_codes(text, code.base_ring()))] == [words(code)], text


@pytest.mark.parametrize("name", ALL_NAMES)
def test_tables(name):
    R, codes = skew_ring(name), [*some_codes(name)]
    table = search_codes(codes, workers=1)
    expected = [words(row.code()) for row in table]
    assert [*map(words, read_codes(table.to_csv()))] == expected
    assert check_table(table.to_csv(), workers=1).verdicts() == ["holds"] * len(codes)
    best = [words(row.code()) for row in table.best_rows()]
    for text in (table.to_gap(), table.to_magma()):
        assert [*map(words, read_codes(text))] == best
    for code in (code for code in codes if code.cardinality() > 1):
        text = search_codes([code], workers=1).to_latex()
        assert [*map(words, read_codes(text, R))] == [words(code)], text
        assert check_table(text, R, workers=1).verdicts() == ["holds"], text


def test_gap_builds_the_codes_that_are_exported():
    gap = brouwer.gap_with_guava() or pytest.skip("no GAP with GUAVA is on the path")
    codes = [code for name in ("GF2", "GF8", "GF9-i", "Z4", "F4[v]-split") for code in some_codes(name)]
    lines, expected = [], []
    for code in codes:
        if not code.base_ring().is_field():
            asked, answer = "Product(C.orders)" if code.cardinality() > 1 else "1 + Length(C.rows)", code.cardinality()
        elif code.dimension() == code.length():  # GUAVA gives every whole space the binary weight distribution
            asked, answer = "Size(C)", code.cardinality()
        else:
            asked, answer = "WeightDistribution(C)", [*code.weight_distribution()]
        lines.append(f"{code.to_gap()}Display({asked});")
        expected.append(answer)
    assert [*map(json.loads, brouwer.ask_gap(gap, "\n".join(lines)).text.splitlines())] == expected
