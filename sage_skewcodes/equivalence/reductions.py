"""
Direct sums and repeated columns. They make groups enormous, and their part in a group is known without a search.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "Sums and repeated columns"
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import cached_property, reduce
from itertools import groupby
from math import prod
from typing import Protocol

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.types import MatrixArray, Positions
from ..rings.model.finite import FiniteRingModel
from ..spans.span import Span
from .connected import Connected, Context, Labelling, Profile
from .labeller import grouped
from .monomial import Monomial, identity_map, key_of
from .unit_groups import UnitGroup
from .words import has_smaller_dual, summands

_MOST_MERGES = 8  # of columns, in the code and in its dual by turns


class Reduced(Labelling, Protocol):
    """A ``Labelling`` that has invariants before it labels."""

    @property
    def profile(self) -> Profile: ...


def _shuffles(ring: FiniteRingModel, length: int, start: int, width: int, count: int) -> Iterator[Monomial]:
    """A swap and a cycle of ``count`` consecutive runs of ``width`` columns, which generate all their permutations."""
    for moved in sorted({2, count}) if count > 1 else ():
        sources, runs = np.arange(length), slice(start, start + moved * width)
        sources[runs] = np.roll(sources[runs], width)
        yield Monomial.permutation(ring, sources)


def _conjugates(frame: Monomial, maps: list[Monomial]) -> list[Monomial]:
    """Maps of the image under ``frame``, as maps of the code."""
    back = frame.inverse()
    return [back.after(monomial.after(frame)) for monomial in maps]


class _Dual:
    """A code by its dual, over a Frobenius ring."""

    def __init__(self, inner: Reduced) -> None:
        self._inner = inner

    @property
    def profile(self) -> Profile:
        return self._inner.profile

    @property
    def canonical(self) -> Monomial:
        return self._inner.canonical.on_duals()

    @property
    def generators(self) -> list[Monomial]:
        return [monomial.on_duals() for monomial in self._inner.generators]

    @property
    def order(self) -> int:
        return self._inner.order


class _Repeated:
    """Columns of one colour that differ by a unit count as one, whose colour tells how many they are."""

    def __init__(self, span: Span, colours: Positions, context: Context, merges: int) -> None:
        self._ring, self._context, self._merges = span.finite_ring, context, merges
        units = reduce(self._ring.mul, (group.normalising(span.generators) for group in context.factors))
        self._scaling = Monomial.diagonal(self._ring, units)
        self._rows, numbers = self._scaling(span.generators), dict[Hashable, int]()
        columns = zip(colours.tolist(), map(tuple, self._ring.indices(self._rows).T.tolist()), strict=True)
        self._labels = np.array([numbers.setdefault(column, len(numbers)) for column in columns])
        self._colours, self.is_shorter = colours, len(numbers) < span.length

    @cached_property
    def _copies(self) -> list[Positions]:
        return grouped(self._labels)

    @cached_property
    def _inner(self) -> Reduced:
        firsts = [own[0] for own in self._copies]
        shades = self._colours[firsts] * (len(self._labels) + 1) + np.bincount(self._labels)
        span = Span(self._ring, self._rows[:, firsts])
        return _merged(span, np.unique(shades, return_inverse=True)[1], self._context, self._merges - 1)

    def _spread(self, inner: Monomial) -> Monomial:
        """It does to all the copies of a column what ``inner`` does to that, and leaves them side by side."""
        copies = [self._copies[source] for source in inner.sources.tolist()]
        units = np.repeat(inner.units, [len(own) for own in copies], axis=0)
        return Monomial(self._ring, np.concatenate(copies), units, inner.twist).after(self._scaling)

    def _stabilisers(self, own: Positions) -> list[UnitGroup]:
        return [group.stabiliser(self._rows[:, own[0]]) for group in self._context.factors] if len(own) > 1 else []

    @property
    def profile(self) -> Profile:
        return self._inner.profile

    @property
    def canonical(self) -> Monomial:
        return self._spread(self._inner.canonical)

    @property
    def generators(self) -> list[Monomial]:
        ring, length, start, among_copies = self._ring, len(self._labels), 0, list[Monomial]()
        for own in self._copies:
            units = (unit for group in self._stabilisers(own) for unit in group.generators)
            among_copies += [Monomial.scaling(ring, length, start, unit) for unit in units]
            among_copies += _shuffles(ring, length, start, 1, len(own))
            start += len(own)
        frame = self._spread(Monomial.permutation(ring, np.arange(len(self._copies))))
        back = frame.inverse()
        return [back.after(self._spread(inner)) for inner in self._inner.generators] + _conjugates(frame, among_copies)

    @property
    def order(self) -> int:
        return self._inner.order * prod(
            int(ZZ(len(own)).factorial()) * prod(group.count for group in self._stabilisers(own)) ** (len(own) - 1)
            for own in self._copies
        )


def _merged(span: Span, colours: Positions, context: Context, merges: int = _MOST_MERGES) -> Reduced:
    """For a code that is no direct sum."""
    if merges and span.length > 1:
        if (repeated := _Repeated(span, colours, context, merges)).is_shorter:
            return repeated
        if (
            has_smaller_dual(span)
            and (repeated := _Repeated(span.dual, colours, context.on_duals(), merges)).is_shorter
        ):
            return _Dual(repeated)
    return Connected(span, colours, context)


class _Summand:
    """One code among the summands, which may stand on several sets of ``columns``."""

    def __init__(self, span: Span, context: Context) -> None:
        self._span, self.columns = span, list[Positions]()
        self.labelling = _merged(span, np.zeros(span.length, dtype=np.int64), context)

    @cached_property
    def canonical(self) -> Monomial:
        return self.labelling.canonical

    @cached_property
    def key(self) -> tuple[object, ...]:
        return self._span.length, key_of(self.canonical.of_span(self._span))


class _DirectSum:
    """An isometry maps each summand onto an equivalent one."""

    def __init__(self, span: Span, pieces: list[tuple[Positions, MatrixArray]], context: Context) -> None:
        self._ring, self._length, self._summands = span.finite_ring, span.length, dict[Hashable, _Summand]()
        for columns, rows in pieces:
            if (key := (len(columns), self._ring.key(rows))) not in self._summands:
                self._summands[key] = _Summand(Span(self._ring, rows), context)
            self._summands[key].columns.append(columns)

    @cached_property
    def _classes(self) -> list[list[_Summand]]:
        ascending = sorted(self._summands.values(), key=lambda summand: summand.key)
        return [list(alike) for _, alike in groupby(ascending, lambda summand: summand.key)]

    @property
    def profile(self) -> Profile:
        return [each for own in self._summands.values() for each in own.labelling.profile * len(own.columns)]

    @cached_property
    def canonical(self) -> Monomial:
        ordered = [summand for alike in self._classes for summand in alike]
        sources = [np.array(own.columns)[:, own.canonical.sources].ravel() for own in ordered]
        units = [np.tile(own.canonical.units, (len(own.columns), 1)) for own in ordered]
        return Monomial(self._ring, np.concatenate(sources), np.concatenate(units), identity_map(self._ring))

    @property
    def generators(self) -> list[Monomial]:
        within, shuffles, start = list[Monomial](), list[Monomial](), 0
        for alike in self._classes:
            columns, count = alike[0].columns[0], sum(len(summand.columns) for summand in alike)
            within += [own.on_columns(columns, self._length) for own in alike[0].labelling.generators]
            shuffles += _shuffles(self._ring, self._length, start, len(columns), count)
            start += len(columns) * count
        return within + _conjugates(self.canonical, shuffles)

    @property
    def order(self) -> int:
        counts = ((alike[0], ZZ(sum(len(summand.columns) for summand in alike))) for alike in self._classes)
        return int(prod(count.factorial() * ZZ(first.labelling.order) ** count for first, count in counts))


def labelling_of(span: Span, context: Context) -> Reduced:
    if len(pieces := summands(span)) > 1:
        return _DirectSum(span, pieces, context)
    return _merged(span, np.zeros(span.length, dtype=np.int64), context)
