"""Where the codes of a search come from. A position is a code's place in the family, or in the sample."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from math import inf
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..._support.types import Code
from ...codes.kinds import knowledge_of
from ...codes.stored_ring import StoredNumbers
from ...distance import Means
from ...families.base import have_same_words
from ...rings.model.json_data import digest, text_of
from ..comparison import Threshold
from ..filters import Filter, Verdicts
from ..store.batches import Batch, CodeKey, Finding, arrays_of, to_bytes
from ..store.interrupted import Begun
from ..store.templates import CodeSerializer, CodeTemplate, Parameters, recent_template
from .lots import Candidates
from .task import Task, solve

Described = tuple[CodeTemplate, StoredNumbers]
# What a store notes of a family, and the templates that this names, by their keys.
Identity = tuple[dict[str, Any], dict[str, str]]

PROBES = 16  # so many members stand for a family in its store
_DROPPING_AGAIN = 60.0  # seconds in which a code that a store has dropped must show a light word


def codes_digest(codes: Iterable[Described]) -> str:
    return digest(
        *(part for template, numbers in codes for part in (template.plain.key, to_bytes(numbers, template.width)))
    )


def with_seal(batch: Batch, seal: str) -> Batch:
    """The batch with a digest of its codes, by which a later run recognises them."""
    return replace(batch, summary=text_of(batch.facts | {"given": seal}))


class Request(NamedTuple):
    """What a search asks, beside its codes."""

    serializer: CodeSerializer
    threshold: Threshold
    test: Filter = None
    sample: int | None = None
    seed: int = 0
    share: bool = True


class Job(Protocol):
    """All that a worker needs. For a search, it turns a ``Task`` into batches."""

    def run(self, task: Any) -> list[Any]: ...

    def identity(self) -> Identity | None:
        """A worker that computes another one than the caller would search other codes."""


class SearchInput:
    """The codes of a search, as the calling process sees them: it counts them, and checks a store against them."""

    title: str
    request: Request
    size: int | None = None  # of the whole family
    positions: int | None = None
    expected: int | None = None  # the positions, as far as they can be told
    stated_count: float | None = None  # of a family that only lists itself
    largest_task: int
    first_task = 4
    originals: Sequence[Code] | None = None

    @property
    def job(self) -> Job:
        raise NotImplementedError

    def identity(self) -> Identity:
        raise NotImplementedError

    def layout(self) -> dict[str, Any]:
        """The keys of the search's description that say where its codes lie."""
        return {"title": self.title, "positions": self.positions, "family": {"size": self.size}}

    def choose_order(self, deadline: float) -> None:
        """Called for a search that begins. Any counting that is only for a fairer order ends at the deadline."""

    def take_order(self, description: dict[str, Any]) -> None:
        """Called for a search that a store has begun."""

    def prepare_for_all(self) -> None:
        """Called if the run has no limit."""

    def most_positions(self, start: int) -> int:
        """Those of a task that starts here."""
        return self.largest_task

    def release(self, batch: Batch) -> None:
        """Called once the batch is in the table."""

    def filled(self, task: Task) -> Task:
        """The task with its codes, if it needs them. It is shorter, or empty, at the end of an iterable."""
        return task

    def sealed(self, batch: Batch) -> Batch:
        """The batch as it goes into a store."""
        raise NotImplementedError

    def confirms(self, batch: Batch) -> bool:
        """Whether a stored batch is about these very codes."""
        raise NotImplementedError

    def has_the_rows_of(self, batch: Batch) -> bool:
        """Whether each stored row has the words and the metric of the code at its position, in whatever form."""
        return False

    def has_the_results_of(self, batch: Batch, at_least: int, bars: Mapping[Parameters, float]) -> bool:
        """The same, where each code with no row must have a word lighter than ``at_least`` or than its bar."""
        return False


def identity_of(described: list[Described], **more: object) -> Identity:
    templates = {template.plain.key: template.plain.text for template, _ in described}
    return {"templates": list(templates), "fingerprint": codes_digest(described)} | more, templates


def _begun_by(code: Code, template: CodeTemplate, numbers: StoredNumbers) -> dict[CodeKey, Begun]:
    """What a given code has proved of itself."""
    if (known := knowledge_of(code, template.weight, template.quantum)) is None:
        return {}
    finding = Finding(*known.classical) if known.quantum is None else Finding(*known.quantum, known.classical)
    return {arrays_of([(0, template, numbers)])[0].keys()[0]: Begun(finding, known.proofs)}


class _GivenCodes:
    """The job whose tasks carry their codes."""

    def __init__(self, threshold: Threshold) -> None:
        self._threshold = threshold

    def identity(self) -> None:
        return None

    def run(self, task: Task) -> list[Batch]:
        candidates = [Candidates.unshared(block) for block in task.given]
        return solve(task, candidates, np.array(task.refused), self._threshold)


class Iterated(SearchInput):
    """Any iterable. The caller reads and filters it, and holds its codes until their results are in."""

    largest_task = 2**10

    def __init__(self, codes: Iterable[Code], request: Request, title: str = "Given codes") -> None:
        self.title, self.request = title, request
        self._codes, self._serializer, self._test = iter(codes), request.serializer, request.test
        self._held: dict[int, tuple[Code, Described]] = {}
        self._read = 0
        if isinstance(codes, tuple):
            self.originals, self.expected = codes, len(codes)

    @property
    def job(self) -> Job:
        return _GivenCodes(self.request.threshold)

    def _read_to(self, stop: int) -> int:
        for code in islice(self._codes, max(0, stop - self._read)):
            self._held[self._read] = code, self._serializer.describe(code)
            self._read += 1
        return min(stop, self._read)

    def identity(self) -> Identity:
        return identity_of([self._held[i][1] for i in range(self._read_to(PROBES))], size=None)

    def filled(self, task: Task) -> Task:
        stop, kept, refused = self._read_to(task.stop), [], []
        verdicts, begun = Verdicts(self._test), dict[CodeKey, Begun]()
        for position in range(task.start, stop):
            code, described = self._held[position]
            if verdicts(code):
                kept.append((position - task.start, *described))
                begun |= _begun_by(code, *described)
            else:
                refused.append(position - task.start)
        return replace(
            task,
            start=min(task.start, stop),
            stop=stop,
            given=arrays_of(kept),
            originals={offset: self._held[task.start + offset][0] for offset, _, _ in kept},
            refused=refused,
            begun=begun,
            has_no_verdict=verdicts.are_all_none,
        )

    def _seal(self, batch: Batch) -> str:
        return codes_digest(self._held[i][1] for i in range(batch.start, batch.stop))

    def sealed(self, batch: Batch) -> Batch:
        return with_seal(batch, self._seal(batch))

    def confirms(self, batch: Batch) -> bool:
        if batch.start == batch.stop:
            return self._read_to(batch.stop + 1) == batch.stop
        if self._read_to(batch.stop) < batch.stop:
            return False
        return (batch.timed_out and batch.start not in self._held) or self._seal(batch) == batch.facts.get("given")

    def _positions_of_rows(self, batch: Batch) -> set[int] | None:
        """``None`` unless it ``has_the_rows_of`` the batch."""
        found = set[int]()
        if self._read_to(batch.stop) < batch.stop:
            return None
        for group in batch.groups(lambda key: recent_template(batch.templates[key])):
            stored = group.array.template
            for offset, numbers in zip(group.array.offsets.tolist(), group.array.numbers, strict=True):
                template, own = self._held[batch.start + offset][1]
                if (template.parameters, template.data["metric"]) != (stored.parameters, stored.data["metric"]):
                    return None
                if not have_same_words(template.linear_code(own), stored.linear_code(numbers)):
                    return None
                found.add(batch.start + offset)
        return found

    def has_the_rows_of(self, batch: Batch) -> bool:
        return self._positions_of_rows(batch) is not None

    def has_the_results_of(self, batch: Batch, at_least: int, bars: Mapping[Parameters, float]) -> bool:
        if batch.start == batch.stop or batch.facts["filtered"] or (kept := self._positions_of_rows(batch)) is None:
            return False
        for template, numbers in (self._held[i][1] for i in range(batch.start, batch.stop) if i not in kept):
            floor = max(at_least, bars.get(template.parameters, 0))
            distance = template.kind.distance(template.linear_code(numbers), template.weight)
            if floor in (0, inf) or distance.bounds(_DROPPING_AGAIN, Means(1), int(floor))[1] >= floor:
                return False
        return True

    def release(self, batch: Batch) -> None:
        for position in () if batch.timed_out else range(batch.start, batch.stop):
            del self._held[position]
