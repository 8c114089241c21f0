"""
Ring elements as users type them, where an integer may be meant in three ways.

- As a *residue*, n is n·1. That is the default. Over a ring that is larger than its prime ring, an n that is at least
  the characteristic is hardly meant so, and gives a warning unless ``entries="residues"``.
- Under ``entries="integers"`` it is the number of an element, whose digits are the coefficients on the ring's natural
  basis, least significant first. Over a field that is Sage's ``from_integer``.
- Under ``entries="logarithms"`` it is an exponent of the generator of a field, and −1 stands for 0.

The package's own values go through ``RingModel.encode``, which reduces and never warns.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from math import inf
from numbers import Integral

import numpy as np
from sage.rings.infinity import minus_infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Element

from ..._support.arguments import option, shown
from ..._support.keeping import kept_on_owner
from ..._support.pari_guard import prime_factors, trial_division
from ..._support.types import Array, ElementArray, ElementLike, Entries, WordArray
from ..._support.warning import warn
from .base import RingModel, distinct_objects, sage_may_fail, whole_number
from .finite import FiniteRingModel
from .spellings import one_spelling

CODINGS = ("integers", "logarithms", "residues")
NO_OPTION = "no option"
"""The default of ``entries``: as ``None``, but the user's call has no such option, so no warning suggests it."""

_NUMERAL = re.compile(r"\s*[-+]?[0-9]+\s*")
_TRIAL_DIVISORS = 2**16
_warnings_given: ContextVar[list[str] | None] = ContextVar("warnings_given", default=None)


@contextmanager
def one_warning() -> Iterator[None]:
    """Within this block or decorated function, only the first surprising integer gives a warning."""
    given = _warnings_given.get()
    token = _warnings_given.set([] if given is None else given)
    try:
        yield
    finally:
        _warnings_given.reset(token)


def _integer(value: object, argument: str) -> int | None:
    """The integer that a value is, or spells in digits. An element of a finite ring is none."""
    if isinstance(value, Element):
        is_whole = isinstance(value, Integer) or (isinstance(value, Rational) and value.denominator() == 1)
        return int(value) if is_whole else None
    if isinstance(value, str):
        return int(ZZ(value.strip(), 10)) if _NUMERAL.fullmatch(value) else None
    return int(value) if isinstance(value, Integral) else whole_number(value, argument)


@kept_on_owner
def _least_surprising(ring: RingModel) -> int:
    """The characteristic, if it is positive and the ring is larger than its prime ring. Otherwise 0."""
    if isinstance(ring, FiniteRingModel):
        return ring.characteristic if ring.size > ring.characteristic else 0
    with sage_may_fail():
        return int(ring.parent.characteristic())
    return 0


def _reduced_integers(ring: RingModel, values: Iterable[object], argument: str) -> Iterator[tuple[RingModel, int]]:
    """The integers that are hardly meant as residues, each with the ring in which it was read."""
    least = _least_surprising(ring)
    for value in values if least or ring.reads_sequences else ():
        if isinstance(value, list | tuple):
            for part, entry in ring.sequence_entries(value):
                if part.reads_sequences or not isinstance(entry, list | tuple):
                    yield from _reduced_integers(part, [entry], argument)
        elif least and (n := _integer(value, argument)) is not None and n >= least:
            yield ring, n


def _warn_of_reduction(ring: RingModel, n: int, argument: str, has_option: bool) -> None:
    given = _warnings_given.get()
    if given:
        return
    characteristic, meant = _least_surprising(ring), "For another element, write that one"
    if isinstance(ring, FiniteRingModel) and ring.chart.has_natural_basis:
        if n < ring.size:
            meant = f"If it stands for {ring.show(ring.at(n))}, write that element"
        if has_option:
            meant += ', or pass entries="integers"' + (
                ' (or "logarithms", for exponents)' if ring.chart.is_field else ""
            )
    quiet = 'pass entries="residues"' if has_option else f"write {n % characteristic}"
    message = (
        f"{argument} is the integer {shown(ZZ(n))}, which was read as {n % characteristic}, since {ring.parent} "
        f"has characteristic {characteristic}. {meant}. If reducing is meant, {quiet}"
    )
    if given is not None:
        given.append(message)
    warn(message)


def _numbered(ring: RingModel) -> FiniteRingModel:
    if not isinstance(ring, FiniteRingModel) or not ring.chart.has_natural_basis:
        raise ValueError(
            f'entries="integers" needs a finite ring with a natural basis, and {ring.parent} has none: '
            "write the elements themselves"
        )
    return ring


def _is_primitive(ring: FiniteRingModel, x: ElementArray, primes: Iterable[int]) -> bool:
    """Whether x has the order ``size`` − 1, which has these prime factors. Then the ring is a field."""
    order = ring.size - 1
    return ring.equal(ring.power(x, order), ring.one) and not any(
        ring.equal(ring.power(x, order // p), ring.one) for p in primes
    )


@kept_on_owner
def _base_of_logarithms(ring: RingModel) -> ElementArray:
    """The generator of a field if it is primitive. For a prime field whose generator is 1, the least primitive root."""
    if isinstance(ring, FiniteRingModel):
        if ring.rank > 1:
            # A huge order is not factored. Powers of the generator mean the same if a subgroup is overlooked.
            small, rest = trial_division(ring.size - 1, _TRIAL_DIVISORS)
            named = list(ring.names().values())[-1:]
            if named and _is_primitive(ring, x := ring.encode(named[0]), [*small, *([rest] if rest > 1 else [])]):
                return x
        elif prime_factors(ring.size) == {ring.size: 1}:
            primes, own = prime_factors(ring.size - 1), ring.parent.gens() if ring.chart.is_field else ()
            candidates = (ring.encode(x) for source in (own, count(1)) for x in source)
            return next(x for x in candidates if _is_primitive(ring, x, primes))
    raise ValueError(
        f'entries="logarithms" needs a finite field whose generator is primitive, and {ring.parent} is none: '
        'write the elements themselves, or build the field with modulus="primitive"'
    )


def _is_logarithm_of_zero(value: object) -> bool:
    if isinstance(value, str):
        return value.strip() == "-"
    return value is None or value is minus_infinity or (isinstance(value, float | np.floating) and value == -inf)


def _decoded(ring: RingModel, value: ElementLike, argument: str, coding: str) -> ElementLike:
    """The element that a coded integer stands for. Anything else is left as it is."""
    if isinstance(value, list | tuple):
        return ring.from_sequence(value, argument, lambda part, x: _decoded(part, x, argument, coding))
    n = -1 if coding == "logarithms" and _is_logarithm_of_zero(value) else _integer(value, argument)
    if n is None:
        return value
    if coding == "integers":
        finite = _numbered(ring)
        if not 0 <= n < finite.size:
            raise ValueError(
                f"{argument} must be from 0 to {finite.size - 1}, as the number of an element of {ring.parent}, "
                f"not {shown(value)}"
            )
        return finite.decode(finite.at(np.array(n, dtype=object)))
    base = _base_of_logarithms(ring)
    assert isinstance(ring, FiniteRingModel)
    if not -1 <= n < ring.size - 1:
        raise ValueError(
            f"{argument} must be from 0 to {ring.size - 2}, as an exponent of {ring.show(base)}, or -1 for the "
            f"element 0, not {shown(value)}"
        )
    return ring.decode(ring.zeros() if n < 0 else ring.power(base, n))


def read_entries(
    ring: RingModel, values: Iterable[ElementLike], argument: str, entries: Entries | None = NO_OPTION
) -> WordArray:
    """A user's elements. ``argument`` is what a message calls one of them."""
    coding = None if entries is None or entries is NO_OPTION else option(entries, "entries", CODINGS)
    distinct, positions = distinct_objects(values)
    if coding in ("integers", "logarithms"):
        if not ring.reads_sequences:
            (_numbered if coding == "integers" else _base_of_logarithms)(ring)
        # Equal integers are decoded once.
        keys = [int(value) if isinstance(value, Integral) else (id(value),) for value in distinct]
        decoded = {
            key: _decoded(ring, x, argument, coding) for key, x in dict(zip(keys, distinct, strict=True)).items()
        }
        distinct = [decoded[key] for key in keys]
    with one_spelling():
        encoded = ring.encode_distinct(distinct, positions, argument)
    if coding is None and (found := next(_reduced_integers(ring, distinct, argument), None)):
        _warn_of_reduction(*found, argument, entries is None)
    return encoded


def read_entry(ring: RingModel, value: ElementLike, argument: str, entries: Entries | None = NO_OPTION) -> ElementArray:
    """One element of a user's, such as a constant, or a symbol of a string of digits."""
    return read_entries(ring, [value], argument, entries)[0]


def integer_codes(ring: RingModel, a: Array) -> list[int]:
    """The integers that stand for the elements of an array under ``entries="integers"``, as one flat list."""
    return _numbered(ring).indices(a.reshape(-1, ring.rank)).tolist()
