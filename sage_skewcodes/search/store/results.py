"""What a search has found so far: which positions are done, the counts, and the classes that its table shows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby, islice
from typing import Any, NamedTuple

from ...rings.model.json_data import MALFORMED, natural
from .batches import Batch, Finding, Group
from .parts import PART_SPAN, Part, parts_of
from .ranges import Ranges
from .spool import Spool, Spooled
from .sqlite import Store
from .templates import CodeTemplate, Parameters

Turn = tuple[int, int]
"""The number of a part, and a position or an index in it."""


class ResultClass(NamedTuple):
    """The parameters and the finding that consecutive rows of the table have in common."""

    parameters: Parameters
    finding: Finding
    dimension: int | None

    @classmethod
    def of(cls, group: Group) -> ResultClass:
        template = group.array.template
        return cls(template.parameters._replace(type=group.type), group.finding, template.shown_dimension)

    @property
    def lower(self) -> float:
        return self.finding.lower

    @property
    def upper(self) -> float:
        return self.finding.upper

    def rank(self) -> tuple[Any, ...]:
        """The key by which the table is sorted."""
        (ring, length, size, counts), (_, _, classical, is_pure) = self.parameters, self.finding
        bounds = [-bound for bound in (self.lower, self.upper, *(classical or ()))]
        purity = (True, None, False).index(is_pure)
        return length, -size, ring, [-k for k in counts or ()], bounds, purity, self.dimension is None


class Results:
    """
    ``add`` batches in any order, then ``finish``. The order of the codes does not depend on the batches.

    ``ends`` has the number of positions of each part, once that is known, and ``unfinished`` those parts' numbers
    that still lack some.
    """

    def __init__(self, description: dict[str, Any]) -> None:
        self.description, self.parts = description, parts_of(description)
        self.best_only, self.ties = bool(description["best_only"]), bool(description.get("ties", True))
        self.ends = [part.positions for part in self.parts]
        self.unfinished = {number for number, end in enumerate(self.ends) if end != 0}
        self.done = Ranges()
        self.filtered = self.unqualified = self.without_verdict = self._dropped = 0
        # For each length and size: the greatest lower bound, and the first position to have it.
        self.leaders: dict[Parameters, tuple[float, Turn]] = {}
        self._numbers = {part.start // PART_SPAN: number for number, part in enumerate(self.parts)}
        self._counts: defaultdict[ResultClass, Counter[int]] = defaultdict(Counter)  # by part
        self._firsts: dict[ResultClass, tuple[Turn, Spooled]] = {}
        self._examples: dict[tuple[ResultClass, str], Spooled] = {}
        self._labels: dict[ResultClass, int] = {}
        self._cut: dict[int, Batch] = {}
        self._spool = Spool()

    def part_at(self, position: int) -> int | None:
        """``None`` for a position of a store's part that this search leaves out."""
        return self._numbers.get(position // PART_SPAN)

    def add(self, batch: Batch) -> None:
        if (number := self.part_at(batch.start)) is None:
            raise ValueError(f"the position {batch.start} is out of range")
        if batch.timed_out:
            self._cut[batch.start] = batch
            return
        if self.done.meets(batch.start, batch.stop):
            raise ValueError(f"the positions from {batch.start} on are there twice")
        self._keep(batch, number)
        self.done.add(batch.start, batch.stop)
        start = self.parts[number].start
        if batch.start == batch.stop:
            self.ends[number] = batch.stop - start
        if (end := self.ends[number]) is not None and self.done.gap(start)[0] >= start + end:
            self.unfinished.discard(number)

    def add_stored(self, store: Store, batch: Batch) -> None:
        try:
            self.add(batch)
        except MALFORMED as error:
            raise store.damaged(error) from None

    def finish(self) -> None:
        while self._cut:
            _, batch = self._cut.popitem()
            if not self.done.meets(batch.start, batch.stop):
                self._keep(batch, self._numbers[batch.start // PART_SPAN])

    def _keep(self, batch: Batch, number: int) -> None:
        templates, facts = self._spool.templates, batch.facts
        templates |= {key: CodeTemplate(text) for key, text in batch.templates.items() if key not in templates}
        groups = [(ResultClass.of(group), group.array) for group in batch.groups(templates.__getitem__)]
        labels = [self._labels.setdefault(result_class, len(self._labels)) for result_class, _ in groups]
        part = self._ordering(number)
        places = part.places_of_all([batch.start + array.offsets for _, array in groups])
        self._spool.add(batch, number, [(label, array) for label, (_, array) in zip(labels, groups, strict=True)])
        for label, (result_class, array), own in zip(labels, groups, places, strict=True):
            self._counts[result_class][number] += len(array)
            first = int(own.argmin())
            code = Spooled(batch.start + int(array.offsets[first]), label, array.template, array.numbers[first].copy())
            self._examples.setdefault((result_class, array.template.key), code)
            if result_class not in self._firsts or (number, own[first]) < self._firsts[result_class][0]:
                self._firsts[result_class] = (number, int(own[first])), code
            lower, turn = result_class.lower, (number, batch.start + int(array.offsets.min()))
            leader = self.leaders.setdefault(result_class.parameters, (lower, turn))
            if (-lower, turn) < (-leader[0], leader[1]):
                self.leaders[result_class.parameters] = lower, turn
        self._dropped += natural(facts["dropped"])
        self.filtered += natural(facts["filtered"])
        self.unqualified += natural(facts.get("unqualified", 0))
        self.without_verdict += natural(facts.get("no_verdict", 0))

    def _ordering(self, number: int) -> Part:
        """Without ties, the code that is kept is the first that the search meets."""
        return self.parts[number] if self.ties else self.parts[number]._replace(spread=None)

    def floors(self, position: int) -> dict[Parameters, float]:
        """The distances that the codes of a task at this position must reach, in a best-only search."""
        turn = self._numbers[position // PART_SPAN], position
        return {key: lower + (not self.ties and first < turn) for key, (lower, first) in self.leaders.items()}

    @property
    def examined(self) -> int:
        return sum(counts.total() for counts in self._counts.values()) + self._dropped + self.filtered

    @property
    def total(self) -> int | None:
        """What ``examined`` comes to in the end."""
        if derived := self.description.get("derived"):
            return None if derived["total"] is None else natural(derived["total"])
        sizes = [end * part.copies for end, part in zip(self.ends, self.parts, strict=True) if end is not None]
        return sum(sizes) if len(sizes) == len(self.parts) else None

    @property
    def is_complete(self) -> bool:
        derived = self.description.get("derived")
        return bool(derived["is_complete"]) if derived else not self.unfinished

    def _without_ties(self, classes: list[ResultClass]) -> dict[ResultClass, int]:
        """Of one length and size: the codes that may be better than all the others, or else one best code."""
        best = self.leaders[classes[0].parameters][0]
        kept = {each: self._counts[each].total() for each in classes if each.upper > best}
        if any(each.lower == best for each in kept):
            return kept
        return {min((each for each in classes if each.lower == best), key=lambda each: self._firsts[each][0]): 1} | kept

    def classes(self) -> dict[ResultClass, int]:
        """In the table's order. Codes that a later one has beaten are left out of a best-only search."""
        classes = sorted(self._counts, key=ResultClass.rank)
        if not self.ties:
            alike = groupby(classes, lambda each: each.parameters)
            return {each: count for _, some in alike for each, count in self._without_ties(list(some)).items()}
        return {
            each: self._counts[each].total()
            for each in classes
            if not self.best_only or each.upper >= self.leaders[each.parameters][0]
        }

    def batches(self) -> Iterator[Batch]:
        return self._spool.batches()

    def rebuilt(self) -> Results:
        """From the batches that are whole, since an interrupt may have come in the midst of ``add``."""
        results = Results(self.description)
        for batch in self.batches():
            results.add(batch)
        results._cut = self._cut | results._cut
        results.finish()
        return results

    def first(self, result_class: ResultClass) -> Spooled:
        return self._firsts[result_class][1]

    def examples(self) -> Iterator[tuple[ResultClass, Spooled]]:
        """A code for each template of each class."""
        return ((result_class, code) for (result_class, _), code in self._examples.items())

    def codes(self, result_class: ResultClass, count: int, skip: int = 0) -> Iterator[Spooled]:
        """The first ``count`` of a class, without the first ``skip``. The very first needs no sorting."""
        if not skip:
            yield self.first(result_class)
        skip = max(skip, 1)
        yield from islice(self._later_codes(result_class, skip), max(0, count - skip))

    def _later_codes(self, result_class: ResultClass, skip: int) -> Iterator[Spooled]:
        for number, count in sorted(self._counts[result_class].items()):
            if skip < count:
                yield from self._spool.codes(self._labels[result_class], number, self._ordering(number), skip)
            skip = max(0, skip - count)

    def codes_by_position(self, first: int) -> Iterator[tuple[ResultClass, Spooled]]:
        """For a table in an order of its own, which has one code at each position."""
        classes = list(self._labels)
        return ((classes[code.label], code) for code in self._spool.all_codes(first))
