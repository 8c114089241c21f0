"""Codes over a product of fields, up to the scaling of their columns."""

from __future__ import annotations

from math import prod

import numpy as np

from .._support.types import IndexArray
from ..spans.elimination import Systematic, eliminate
from ..spans.span import Span
from .indexed import IndexedRing, indexed
from .monomial import Monomial
from .unit_groups import UnitGroup, as_units, component_spans
from .words import summands


def _scalars(field: IndexedRing, form: Systematic, length: int) -> IndexArray:
    """
    Each nonzero entry of the echelon form joins its column to its pivot. The scalars make those entries 1 that lie on a
    spanning forest, which is chosen by the places of the entries alone.
    """
    entries = field.ring.indices(form.rows)
    rows, columns = np.nonzero(entries)
    values, pivots = entries[rows, columns], np.array(form.positions, dtype=np.int64)[rows]
    neighbours: list[list[tuple[int, int]]] = [[] for _ in range(length)]
    for edge, (pivot, column) in enumerate(zip(pivots.tolist(), columns.tolist(), strict=True)):
        neighbours[column].append((pivot, edge))
        neighbours[pivot].append((column, len(values) + edge))
    factors, scalars = np.concatenate([values, field.inverse(values)]), np.repeat(field.one, length)
    is_seen = [False] * length
    for root in range(length):
        layer, is_seen[root] = [] if is_seen[root] else [root], True
        while layer:
            steps = []
            for parent in layer:
                for child, edge in neighbours[parent]:
                    if not is_seen[child]:
                        is_seen[child] = True
                        steps.append((child, parent, edge))
            if layer := [child for child, _, _ in steps]:
                _, parents, edges = np.array(steps).T
                scalars[layer] = field.times(scalars[parents], factors[edges])
    return scalars


def normalising_scaling(span: Span) -> Monomial:
    """The images of two codes under their scalings are equal exactly if the codes differ by a scaling."""
    ring = span.finite_ring
    units = np.tile(ring.one, (span.length, 1))
    for part, own in enumerate(component_spans(span)):
        scalars = _scalars(indexed(own.finite_ring), eliminate(own.ring, own.generators)[0], span.length)
        units = ring.mul(units, as_units(ring, part, scalars))
    return Monomial.diagonal(ring, units)


class ScalingGroup:
    """The scalings that keep a code: in each component, a scalar for each direct summand."""

    def __init__(self, span: Span, factors: list[UnitGroup]) -> None:
        self._span = span
        pairs = zip(factors, component_spans(span), strict=True)
        self._free = [(group, columns) for group, own in pairs for columns, _ in summands(own)]
        self.order = prod(group.count for group, _ in self._free)

    @property
    def generators(self) -> list[Monomial]:
        ring, length = self._span.finite_ring, self._span.length
        return [
            Monomial.scaling(ring, length, columns, unit) for group, columns in self._free for unit in group.generators
        ]
