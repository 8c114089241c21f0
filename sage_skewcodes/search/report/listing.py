"""The rows that some results show, and new results made from rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, islice
from typing import Any

import numpy as np

from ..._support.types import Code
from ..comparison import KnownCodes
from ..store.batches import Batch, CodeArray, Group
from ..store.results import ResultClass, Results
from ..store.spool import Spooled
from .rows import ClassFacts, SearchRow

_AT_ONCE = 2**12


class Listing:
    """
    ``classes`` has the number of rows of each class, in the usual order of a table.

    A table that was sorted has an order of its own, and one row at each position. ``equivalence`` is there if each
    row stands for an equivalence class.
    """

    def __init__(self, results: Results, originals: Sequence[Code] | None, known: KnownCodes | None) -> None:
        self.results, self.originals, self.known, self.classes = results, originals, known, results.classes()
        self.has_own_order = bool(results.description.get("derived", {}).get("is_sorted"))
        self.equivalence: dict[str, Any] | None = results.description.get("equivalence")

    def _row(self, result_class: ResultClass, code: Spooled) -> SearchRow:
        original = None if self.originals is None else self.originals[code.position]
        parameters, finding, _ = result_class
        classified = self.equivalence
        facts = ClassFacts(classified["title"], *classified["classes"][code.position]) if classified else None
        return SearchRow(code.template, code.numbers, finding, original, self.known, parameters.type, facts)

    def first(self, result_class: ResultClass) -> SearchRow:
        return self._row(result_class, self.results.first(result_class))

    def _codes(self, classes: Iterable[ResultClass], skip: int) -> Iterator[tuple[ResultClass, Spooled]]:
        for result_class in classes:
            if skip < (count := self.classes[result_class]):
                yield from ((result_class, code) for code in self.results.codes(result_class, count, skip))
            skip = max(0, skip - count)

    def rows(self, skip: int = 0) -> Iterator[SearchRow]:
        codes = self.results.codes_by_position(skip) if self.has_own_order else self._codes(self.classes, skip)
        return (self._row(*pair) for pair in codes)

    def positions(self) -> list[int]:
        """Of the ``rows`` of a search of a list, in that list."""
        return [code.position for _, code in self._codes(self.classes, 0)]

    def rows_of(self, classes: Iterable[ResultClass]) -> Iterator[SearchRow]:
        if not self.has_own_order:
            return (self._row(*pair) for pair in self._codes(classes, 0))
        wanted = set(classes)
        return (self._row(*pair) for pair in self.results.codes_by_position(0) if pair[0] in wanted)

    def by_parameters(self) -> list[list[ResultClass]]:
        return [list(alike) for _, alike in groupby(self.classes, lambda result_class: result_class.parameters)]

    def typical_rows(self) -> Iterator[SearchRow]:
        """One of each template that is among the rows."""
        if not self.results.ties:
            return self.rows()
        return (self._row(*pair) for pair in self.results.examples() if pair[0] in self.classes)

    def _best_of_each_type(self, classes: list[ResultClass]) -> list[tuple[ResultClass, Spooled]]:
        """For the classes of one length and size, from the freest type on."""
        found: dict[tuple[int, ...], tuple[ResultClass, Spooled]] = {}
        codes = self._codes(classes, 0)
        while some := list(islice(codes, _AT_ONCE)):
            types: dict[int, tuple[int, ...]] = {}
            for template in {code.template for _, code in some}:
                places = [i for i, (_, code) in enumerate(some) if code.template is template]
                types |= zip(places, template.types(np.array([some[i][1].numbers for i in places])), strict=True)
            for place, pair in enumerate(some):
                found.setdefault(types[place], pair)
        return [found[code_type] for code_type in sorted(found, reverse=True)]

    def best_rows(self, by_type: bool) -> list[SearchRow]:
        best: list[tuple[ResultClass, Spooled]] = []
        for classes in self.by_parameters():
            first = self.results.first(classes[0])
            if by_type and first.template.has_types and classes[0].parameters.type is None:
                best += self._best_of_each_type(classes)
            else:
                best.append((classes[0], first))
        if self.has_own_order:
            best.sort(key=lambda pair: pair[1].position)
        return [self._row(*pair) for pair in best if pair[0].parameters.size > 1]


def results_of(
    rows: Iterable[SearchRow], description: dict[str, Any], counts: dict[str, Any], left_out: str
) -> Results:
    """
    For a table that was made from others, whose ``counts`` it takes over.

    As many of their rows as it lacks are counted under ``left_out``.
    """
    classes: list[list[int | None]] = []
    if is_classified := "equivalence" in description:
        description = description | {"equivalence": description["equivalence"] | {"classes": classes}}
    results, rest, start = Results(description), iter(rows), 0
    while some := list(islice(rest, _AT_ONCE)):
        classes += [list(row._class[1:]) for row in some if is_classified]
        alike: dict[tuple[Any, ...], list[int]] = {}
        for offset, row in enumerate(some):
            code_type = row._type if not results.ties and row._template.has_types else None
            alike.setdefault((row._template, row._finding, code_type), []).append(offset)
        groups = [
            Group(
                CodeArray(template, np.array(offsets), np.array([some[i]._numbers for i in offsets])),
                finding,
                code_type,
            )
            for (template, finding, code_type), offsets in alike.items()
        ]
        results.add(Batch.of(start, start := start + len(some), groups))
    facts = {key: int(counts.get(key, 0)) for key in ("dropped", "filtered", "unqualified")}
    facts[left_out] += int(counts["exact"] + counts["bounded"]) - start
    results.add(Batch.of(start, start + 1, [], False, **facts))
    return results
