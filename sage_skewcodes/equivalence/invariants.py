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
_ENOUGH_WORDS = 1000


def invariants(span: Span, maps: SymbolMaps, watch: Watch) -> Iterator[object]:
    """The cheapest first. Which comes next depends on the ring, the length, the size and the earlier ones alone."""
    ring = span.finite_ring
    yield sorted(len(columns) for columns, _ in summands(span))
    if (tau := maps.kept_form) is not None:
        rows = span.generators_in_echelon()
        yield Span(ring, ring.matmul(rows, tau(rows).swapaxes(0, 1))).size  # the index of the hull
    side = span.dual if has_smaller_dual(span) else span
    effort = Effort(ring.size, span.length, side.size)
    if side.size > _CHEAP and effort.cost(effort.likely_weight) > _CHEAP:
        yield from _light_counts(side, effort, watch)


def _light_counts(span: Span, effort: Effort, watch: Watch) -> Iterator[list[int]]:
    """Up to ever greater weights, while that is cheap and the words are few."""
    lister = LightClasses(span, named_weight(span.finite_ring.upright, "hamming"))
    if lister.fits(min(span.size.bit_length(), span.length)):
        for weight in range(effort.sets - 1, effort.reach(_CHEAP) + 1, effort.sets):
            with watch.excused():
                counts = lister.counts(weight, watch.threads, lambda: watch.show("light words"))
            yield counts
            if sum(counts) > _ENOUGH_WORDS:
                return
