"""A user's subclass of ``CodeFamily`` gets all that the package's own families have."""

import inspect
import pickle
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice, product
from multiprocessing import get_context

import numpy as np
import pytest
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.infinity import infinity
from searches import quaternary
from zoo import skew_ring

from sage_skewcodes import (
    CodeFamily,
    RingLinearCode,
    TooMuchWork,
    open_search,
    principal_codes,
    quasi_twisted_codes,
    search_codes,
    work_limits,
)
from sage_skewcodes._support.deadlines import given_up_at
from sage_skewcodes.search.run import runner


class DoubleCirculant(CodeFamily):
    """The codes (I | A) over Z4, where the digits of the index are the first row of the circulant A."""

    def __init__(self, k):
        self.k = k

    def cardinality(self):
        return 4**self.k

    def rows(self, i):
        k, first = self.k, [i // 4**j % 4 for j in range(self.k)]
        return [[int(r == c) for c in range(k)] + first[k - r :] + first[: k - r] for r in range(k)]

    def unrank(self, i):
        return RingLinearCode(self.rows(i), Zmod(4))


def lee_distance(rows):
    words = np.array(list(product(range(4), repeat=len(rows)))) @ np.array(rows) % 4
    return min(weight for weight in np.minimum(words, 4 - words).sum(axis=1).tolist() if weight)


def true_histogram(family):
    return Counter(lee_distance(family.rows(i)) for i in range(4**family.k))


def test_a_new_family_in_under_30_lines_is_searched_with_a_store(tmp_path):
    assert len(inspect.getsourcelines(DoubleCirculant)[0]) < 30
    family, options = DoubleCirculant(4), {"metric": "lee", "store": tmp_path / "store"}
    assert not search_codes(family, **options, stop_after=1, workers=1).is_complete()
    table = search_codes(family, **options)
    assert table.histogram() == true_histogram(family)
    assert open_search(options["store"]) == table == search_codes(family, metric="lee")
    assert {row.code() for row in table} == set(family)


class OnlyListed(CodeFamily):
    k, rows = 3, DoubleCirculant.rows

    def __iter__(self):
        return (RingLinearCode(self.rows(i), Zmod(4)) for i in range(64))


class CountedAndListed(OnlyListed):
    def cardinality(self):
        return 64


class RefusesToCount(OnlyListed):
    def cardinality(self):
        raise TooMuchWork("counting takes long", 10**9, "iterate")


class WithMatrices(DoubleCirculant):
    def generator_matrices(self, indices):
        matrices = np.array([self.rows(i) for i in indices.tolist()])
        matrices[::3] = matrices[::3, ::-1]  # the same codes, but not in the form (I | A)
        return Zmod(4), [3, 2, 1, 0], 3 - matrices


class WithUsualAttributes(DoubleCirculant):
    def __init__(self, k):
        self.k = self._count = self._key = self._members = self._listing = self._size = self._description = k


FAMILIES = {
    "indexed": lambda: DoubleCirculant(3),
    "only listed": OnlyListed,
    "counted and listed": CountedAndListed,
    "refuses to count": RefusesToCount,
    "with matrices": lambda: WithMatrices(3),
    "with usual attributes": lambda: WithUsualAttributes(3),
}
every_way = pytest.mark.parametrize("make", FAMILIES.values(), ids=FAMILIES)
countable = pytest.mark.parametrize("make", [make for make in FAMILIES.values() if make is not RefusesToCount])


@pytest.fixture(scope="module")
def members():
    return [RingLinearCode(DoubleCirculant(3).rows(i), Zmod(4)) for i in range(64)]


@every_way
def test_it_is_a_sequence_without_being_counted(make, members):
    family = make()
    assert list(family) == family.list() == members
    for window in (slice(5), slice(3, 40, 7), slice(60, 99), slice(70, 80), slice(9, 2), slice(50, 99, 5)):
        assert family[window] == members[window]
    assert (family[17], family.unrank(63), family.is_empty()) == (members[17], members[63], False)
    assert members[40] in family
    assert RingLinearCode([[2] * 6], Zmod(4)) not in family
    with pytest.raises(IndexError, match="below the number of members, 64, not 64"):
        family[64]


@countable
def test_it_is_counted_and_sampled(make, members):
    family = make()
    assert (family.cardinality(), family[-2], family[::-9]) == (64, members[-2], members[::-9])
    assert len({members.index(family.random_element()) for _ in range(12)}) > 6
    sample = search_codes(family, metric="lee", sample=10, seed=4)
    assert {row.code() for row in sample} == {row.code() for row in search_codes(members, sample=10, seed=4)}


@every_way
@pytest.mark.parametrize("workers", [1, 2])
def test_it_is_searched_filtered_and_resumed(make, workers, members, tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "_TRIAL", 0)
    options = {"metric": "lee", "workers": workers, "store": tmp_path / "store"}
    search_codes(make(), **options, stop_after=1)
    assert search_codes(make(), **options).histogram() == true_histogram(DoubleCirculant(3))
    lcd = search_codes(make(), filter=lambda C: C.is_lcd(), workers=workers)
    assert {row.code() for row in lcd} == {code for code in members if code.is_lcd()}


def test_other_processes_get_the_family_and_the_limits():
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as executor:
        for make in FAMILIES.values():
            table = search_codes(make(), metric="lee", executor=executor)
            assert table.histogram() == true_histogram(DoubleCirculant(3))
        with work_limits(listed_words=5), pytest.raises(TooMuchWork, match="the limit is 5") as refusal:
            search_codes(DoubleCirculant(2), filter=RingLinearCode.list, executor=executor)
    assert refusal.value.estimate == 16


@pytest.mark.parametrize("changed", [0, 101, 255])
def test_a_store_notices_one_changed_member(changed, tmp_path):
    class Edited(DoubleCirculant):
        def unrank(self, i):
            return super().unrank(7 if i == changed else i)

    search_codes(DoubleCirculant(4), store=tmp_path / "store")
    with pytest.raises(ValueError, match="belongs to another search"):
        search_codes(Edited(4), store=tmp_path / "store")


def test_members_may_be_of_every_class_and_over_several_rings():
    x = skew_ring("Z4").gen()
    codes = [
        LinearCode(matrix(GF(3), [[1, 1, 1]])),
        *quaternary(6, 3)[:3],
        *quasi_twisted_codes(x.parent(), 3, 2)[5:7],
        RingLinearCode([[2, 2]], Zmod(4)),
        RingLinearCode([], Zmod(4), 3),
    ]

    class Mixed(CodeFamily):
        def cardinality(self):
            return len(codes)

        def unrank(self, i):
            return codes[i]

    assert search_codes(Mixed()) == search_codes(codes)
    assert RingLinearCode(codes[0]) in Mixed()


def test_an_endless_family_is_sliced_and_searched_in_part():
    class Repetitions(CodeFamily):
        def __iter__(self):
            return (RingLinearCode([[1] * n], GF(2)) for n in count(1))

    class Infinite(Repetitions):
        def cardinality(self):
            return infinity

    for family in (Repetitions(), Infinite()):
        assert [C.length() for C in family[2:8:2]] == [3, 5, 7]
        assert search_codes(family, stop_after=3, workers=1)[2].minimum_distance() == 3
        for call in (family.random_element, family.list, lambda family=family: 0 in family):
            with work_limits(counted_members=20), pytest.raises(TooMuchWork):
                call()


def test_a_sum_has_the_members_of_each_in_turn(tmp_path):
    X = skew_ring("GR42").gen()
    parts = [quaternary(6, 3), quaternary(5, 3), principal_codes(X**4 - 1), DoubleCirculant(2)]
    parts.append(quasi_twisted_codes(skew_ring("GF2"), 3, 2))
    for number, chosen in enumerate([parts, parts[:2] + parts[3:], [parts[0], OnlyListed(), parts[4]]]):
        family, expected = sum(chosen), [code for part in chosen for code in part]
        assert list(family) == expected
        assert family.cardinality() == len(expected)
        for start, stop, step in product((0, 14, 15, 16, 33), (15, 20, 50, 500), (1, 6)):
            assert family[start:stop:step] == expected[start:stop:step]
        assert expected[-1] in family
        assert pickle.loads(pickle.dumps(family))[-1] == expected[-1]
        search_codes(family, store=tmp_path / str(number), stop_after=20, workers=1, share=False)
        table = search_codes(family, store=tmp_path / str(number), share=False)
        assert [*table] == [*search_codes(expected)]
        assert Counter(search_codes(family)) == Counter(table)  # codes that share a computation stand together
        assert [*search_codes(family, sample=9)] == [*search_codes(expected, sample=9)]


def test_a_sum_of_huge_families_is_indexed():
    huge = quaternary(200, 100)
    assert (huge + DoubleCirculant(2) + huge)[huge.cardinality() + 16 + 10**25] == huge[10**25]
    assert (quaternary(6, 3) + huge) == (quaternary(6, 3) + huge) != (huge + quaternary(6, 3))


def test_a_family_whose_divisors_cannot_be_counted_is_searched_in_part():
    family = quasi_twisted_codes(skew_ring("GR42"), 64, 1, 32)
    with pytest.raises(TooMuchWork):
        family.cardinality()
    assert family[:3] == list(islice(family, 3))
    assert len(search_codes(family, stop_after=1, workers=1)) >= 1


def test_a_count_is_left_at_its_deadline_and_the_family_stays_usable():
    # Equal moduli share their passes, so no other test may have this one.
    family = quasi_twisted_codes(skew_ring("GR42"), 40, 1, 20)
    with given_up_at(0):
        family._count_up_to_(10**5)
        pytest.fail("the pass did not look at the clock")
    assert len({*family[:3]}) == 3


def broken(**methods):
    return type("Broken", (DoubleCirculant,), methods)(2)


@pytest.mark.parametrize(
    ("family", "error", "text"),
    [
        (type("Empty", (CodeFamily,), {})(), TypeError, r"Empty must define cardinality\(\) and unrank\(i\), or __i"),
        (broken(cardinality=lambda self: 2.5), TypeError, r"cardinality\(\) of Broken must be an integer, not 2.5"),
        (broken(cardinality=lambda self: -1), ValueError, "must be at least 0, not -1"),
        (
            broken(unrank=lambda self, i: i),
            TypeError,
            "each member of family must be a linear, additive, stabilizer or mixed code",
        ),
        (broken(unrank=lambda self, i: [][i]), IndexError, "list index"),
        (broken(unrank=lambda self, i: DoubleCirculant(4).random_element()), ValueError, "must not be random"),
        (broken(generator_matrices=lambda self, i: WithMatrices(2).generator_matrices(15 - i)), ValueError, "agree"),
        (broken(generator_matrices=lambda self, i: np.ones((len(i), 2, 4))), TypeError, "must return a ring"),
        (broken(generator_matrices=lambda self, i: (GF(2), [0], np.ones((2, 4), int))), ValueError, "of the shape"),
        (broken(generator_matrices=lambda self, i: (GF(2), [0], np.ones((16, 2, 4), int))), ValueError, "0 to 0"),
        (type("Open", (CodeFamily,), {"unrank": DoubleCirculant(2).unrank})(), TypeError, "Open must define card"),
        (
            broken(__iter__=lambda self: iter(DoubleCirculant(2)[::2])),
            ValueError,
            "the members of its unrank",
        ),
        (type("Short", (OnlyListed,), {"cardinality": lambda self: 70})(), ValueError, "fewer members than"),
    ],
)
def test_a_broken_family_is_named(family, error, text):
    with pytest.raises(error, match=text):
        search_codes(family, sample=100)


def test_a_listing_is_held_against_the_count():
    with pytest.raises(ValueError, match=r"lists more members than its cardinality\(\), 5"):
        search_codes(type("Long", (OnlyListed,), {"cardinality": lambda self: 5})())
    for size in (infinity, 10**14):
        with pytest.raises(TooMuchWork, match="time_limit or stop_after"):
            search_codes(type("Huge", (OnlyListed,), {"cardinality": lambda self, size=size: size})())


def test_matrices_of_a_huge_family():
    class Huge(DoubleCirculant):
        def generator_matrices(self, indices):
            return Zmod(4), range(4), np.array([self.rows(i) for i in indices], dtype=object)

    options = {"sample": 3, "at_least": 99}
    assert search_codes(Huge(35), **options).counts()["dropped"] == 3


def test_sages_own_codes_are_members_by_their_words():
    x = skew_ring("GF2").gen()
    for family in (principal_codes(x**7 - 1), quasi_twisted_codes(x.parent(), 3, 2)):
        assert LinearCode(family[3].generator_matrix()) in family
        assert LinearCode(family[3].generator_matrix()[:1]) not in family


def test_a_family_and_a_table_extend_a_list():
    family, found = quaternary(6, 3), []
    found += family
    found += search_codes(family)
    assert found == [*family, *search_codes(family)] and len(found) == 30


def test_only_families_are_added():
    with pytest.raises(TypeError, match="only a CodeFamily can be added"):
        quaternary(6, 3) + [quaternary(6, 3)[0]]  # noqa: RUF005
