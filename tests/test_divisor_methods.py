"""Each structured method against the native search or test, at sizes that brute force in Python cannot reach."""

from random import Random

import numpy as np
import pytest
from divisor_rings import ALL_NAMES, oracle_of, ring_of
from test_divisors import random_moduli
from test_families import some_forms

from sage_skewcodes import dual_containing_codes, lcd_codes, right_divisors, self_dual_codes
from sage_skewcodes.divisors import setting as settings
from sage_skewcodes.divisors.exhaustive import searched
from sage_skewcodes.divisors.plans import Kind, _by_testing, plan
from sage_skewcodes.divisors.setting import setting_of


def rows_of(source):
    rows = source.at(np.arange(source.count)).tolist() if source.count else []
    assert len(set(map(tuple, rows))) == len(rows), "a divisor is repeated"
    return sorted(rows)


@pytest.mark.parametrize("name", ALL_NAMES)
def test_structure_agrees_with_the_search(name):
    R, truth = ring_of(name), oracle_of(name)
    most = max(d for d in range(1, 10) if len(truth.range) ** d <= 70_000)
    for word in random_moduli(truth, Random(name), [most + 1, 2 * most]):
        f = R(truth.entries(word))
        for degree, source in right_divisors(f, most - 1)._sources + right_divisors(f, most)._sources:
            assert rows_of(source) == rows_of(searched(setting_of(R._arithmetic), f._coefficients, degree)), f


@pytest.mark.parametrize(
    ("name", "lengths"),
    [
        ("GF4", [12, 14, 16, 18, 21]),
        ("GF8", [9, 12, 14]),
        ("GF9", [8, 10, 12]),
        ("GF16", [6, 8, 10]),
        ("GF16-square", [8, 10]),
        ("GF25", [6, 10]),
        ("Z8", [14]),
        ("GR42", [6, 10]),
        ("F3xF3", [8, 10, 12]),
        ("F2^3", [9, 12]),
        ("F4xF4-fixed", [6]),
        ("F4[v]-split", [8, 12]),
        ("F4[v]-chain", [8]),
    ],
)
def test_pairing_agrees_with_testing_every_divisor(name, lengths):
    R, truth = ring_of(name), oracle_of(name)
    constants = [truth.elements[a] for a in truth.units]
    builders = {Kind.SELF_DUAL: self_dual_codes, Kind.DUAL_CONTAINING: dual_containing_codes, Kind.LCD: lcd_codes}
    for theta in some_forms(R.base_ring()):
        paired = [a for a in constants if truth.index(a * theta(a)) == truth.one]
        for n, a in [(n, a) for n in lengths for a in {repr(a): a for a in (paired[0], paired[-1])}.values()]:
            for kind, build in builders.items():
                family = build(R, n, a, form=theta)
                f, setting = family._f._coefficients, setting_of(R._arithmetic, family._theta)
                tested = _by_testing(setting, f, kind, plan(setting_of(R._arithmetic), f))
                for degree, source in family._sources:
                    if 0 < degree < n and (kind is not Kind.SELF_DUAL or n % 2 == 0):
                        assert rows_of(source) == rows_of(tested(degree)), (family, degree)


@pytest.mark.parametrize("name", ["GF9", "GF4-inner", "Z8", "GR42", "F3xF3", "F3[e]-euler"])
def test_the_arithmetic_of_large_rings_gives_the_same_divisors(name, monkeypatch):
    R = ring_of(name)
    for kind in Kind:
        f = (R.gen() ** 4 - (1 if kind is Kind.ANY else -1))._coefficients
        setting = setting_of(R._arithmetic)
        expected = rows_of(plan(setting, f, kind)(2))
        with monkeypatch.context() as patch:
            patch.setattr(settings, "SIZE_LIMIT", 0)
            assert rows_of(plan(setting, f, kind)(2)) == expected
