"""Invariants that cost less than a labelling, and that may tell codes apart where no labelling is within reach."""

from __future__ import annotations

from collections.abc import Iterator

from ..distance import LightClasses
from ..metrics.weights import named_weight
from ..spans.span import Span
from .spanning import Effort
from .symbol_maps import SymbolMaps
from .watch import Watch
from .words import has_smaller_dual, summands

_CHEAP = 2**26  # of ``Effort.cost``


def invariants(span: Span, maps: SymbolMaps, watch: Watch) -> Iterator[object]:
    """The cheapest first. Which of them are given depends on the ring, the length and the size alone."""
    ring = span.finite_ring
    yield sorted(len(columns) for columns, _ in summands(span))
    if (tau := maps.kept_form) is not None:
        rows = span.generators_in_echelon()
        yield Span(ring, ring.matmul(rows, tau(rows).swapaxes(0, 1))).size  # the index of the hull
    side = span.dual if has_smaller_dual(span) else span
    effort = Effort(ring.size, span.length, side.size)
    if effort.cost(effort.likely_weight) > _CHEAP:
        lister = LightClasses(side, named_weight(ring.upright, "hamming"))
        if lister.fits(min(side.size.bit_length(), span.length)):
            with watch.excused():
                yield lister.counts(effort.reach(_CHEAP), watch.threads, lambda: watch.show("light words"))
