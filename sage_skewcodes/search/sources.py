"""Where the codes of a search come from. A position is a code's place in the family, or in the sample."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode

from ..linalg import Array
from ..rings.model import shown
from .batches import Batch, Block, blocks_of, to_bytes
from .families import CodeFamily
from .orbits import Symmetries
from .plain import digest, text_of
from .sampling import shuffled
from .solving import Candidates, Task, solve
from .templates import Describer, Template

Filter = Callable[[Any], Any] | None
Described = tuple[Template, Array]

_PROBES = 16


def _digest(codes: Iterable[Described]) -> str:
    return digest(*(part for template, numbers in codes for part in (template.key, to_bytes(numbers, template.width))))


class Source:
    """The caller's side of it. ``job`` is what a worker needs, and has ``run(task)``."""

    title: str
    size: int | None = None  # of the whole family
    positions: int | None = None
    expected: int | None = None  # the positions, as far as they can be told
    largest_task: int
    originals: Sequence[Any] | None = None
    job: Any

    def probes(self) -> list[Any]:
        """A few members, by which the family is recognised."""
        raise NotImplementedError

    def identity(self) -> tuple[dict[str, Any], dict[str, str]]:
        """What a store notes of the family, and the templates that this names."""
        raise NotImplementedError

    def prepare_for_all(self) -> None:
        """Called if the run has no limit."""

    def release(self, batch: Batch) -> None:
        """Called once the batch is in the table."""

    def filled(self, task: Task) -> Task:
        """The task with its codes, if it needs them. It is shorter, or empty, at the end of an iterable."""
        return task

    def sealed(self, batch: Batch) -> Batch:
        return batch

    def confirms(self, batch: Batch) -> bool:
        """Whether the batch is about this source's codes."""
        return True


def _identity(described: list[Described], **more: Any) -> tuple[dict[str, Any], dict[str, str]]:
    templates = {template.key: template.text for template, _ in described}
    return {"templates": list(templates), "fingerprint": _digest(described)} | more, templates


class Indexed(Source):
    """One of the package's families: a worker makes the members of its range itself."""

    largest_task = 2**15

    def __init__(self, family: Any, describer: Describer, test: Filter, sample: int | None, seed: int) -> None:
        self._family, self._describer, self._test, self._sample, self._seed = family, describer, test, sample, seed
        self.title = repr(family)
        self._count()

    def _count(self) -> None:
        self.size = int(self._family.cardinality())
        self.positions = self.expected = self.size if self._sample is None else min(self._sample, self.size)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._family, self._describer, self._test, self._sample, self._seed)

    @property
    def job(self) -> Indexed:
        return self

    def probes(self) -> list[Any]:
        assert self.size is not None
        return [self._family[int(i)] for i in shuffled(np.arange(min(_PROBES, self.size)), self.size, 0)]

    def identity(self) -> tuple[dict[str, Any], dict[str, str]]:
        return _identity([self._describer.describe(code) for code in self.probes()], size=self.size)

    def _indices(self, task: Task) -> Array:
        positions = np.arange(task.start, task.stop)
        return positions if self._sample is None or self.size is None else shuffled(positions, self.size, self._seed)

    def run(self, task: Task) -> list[Batch]:
        kept, refused = [], []
        for offset, index in enumerate(self._indices(task).tolist()):
            code = self._family[index]
            if self._test is None or self._test(code):
                kept.append((offset, *self._describer.describe(code)))
            else:
                refused.append(offset)
        return solve(task, [Candidates.unshared(block) for block in blocks_of(kept)], np.array(refused))


class Principal(Indexed):
    """Generators go from the family to the kernel as arrays. Only a filter makes Sage objects of them."""

    def __init__(
        self, family: Any, describer: Describer, test: Filter, sample: int | None, seed: int, share: bool
    ) -> None:
        self._weight, self._share = describer.weight(family._ring), share
        super().__init__(family, describer, test, sample, seed)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*super().__reduce__()[1], self._share)

    @cached_property
    def _symmetries(self) -> Symmetries | None:
        """A sample is not closed under them."""
        is_wanted = self._share and self._sample is None
        return Symmetries.of(self._family._f, self._weight, self._family._theta) if is_wanted else None

    def identity(self) -> tuple[dict[str, Any], dict[str, str]]:
        found, templates = super().identity()
        symmetries = self._symmetries and self._symmetries.description()
        return found | {"kind": self._family._description(), "symmetries": symmetries}, templates

    def _blocks(self, task: Task) -> list[Block]:
        runs: dict[int, list[tuple[Array, Array]]] = {}
        indices, at = self._indices(task), 0
        order = np.argsort(indices, kind="stable")  # which leaves one run for each degree
        for degree, rows in self._family._generators_at(indices[order]):
            runs.setdefault(degree, []).append((order[at : at + len(rows)], rows))
            at += len(rows)
        blocks = []
        for degree, parts in runs.items():
            offsets, rows = map(np.concatenate, zip(*parts, strict=True))
            rows = rows if rows.dtype == object else rows.astype(np.int64)
            blocks.append(Block(self._describer.principal(self._family._f, degree), offsets, rows)[offsets.argsort()])
        return blocks

    def run(self, task: Task) -> list[Batch]:
        candidates, refused = [], [np.zeros(0, dtype=np.int64)]
        for block in self._blocks(task):
            leaders, members, owners = block, block, np.arange(len(block))
            if self._symmetries is not None:
                leaders = block[self._symmetries.leaders(block.numbers)]
                numbers, owners = self._symmetries.orbits(leaders.numbers)
                members = Block(block.template, leaders.offsets[owners], numbers)
            if self._test is not None:
                codes = self._family._members(members.numbers.astype(block.numbers.dtype))
                passes = np.array([bool(self._test(code)) for code in codes], dtype=bool)
                refused.append(members.offsets[~passes])
                needed, owners = np.unique(owners[passes], return_inverse=True)
                leaders, members = leaders[needed], members[passes]
            candidates.append(Candidates(leaders, members, owners))
        return solve(task, candidates, np.concatenate(refused))


class Uncounted(Principal):
    """A family that must be listed to be counted, as many over rings must. A run with a limit lists only its part."""

    def _count(self) -> None:
        pass

    def prepare_for_all(self) -> None:
        self.expected = int(self._family.cardinality())  # forked workers inherit the listing

    def _reach(self, stop: int) -> int:
        reached = 0
        for _, source in self._family._sources:
            reached += source.reach(stop - reached) if reached < stop else 0
        return reached

    def probes(self) -> list[Any]:
        return self._family[:_PROBES]

    def filled(self, task: Task) -> Task:
        stop = self._reach(task.stop)
        return replace(task, start=min(task.start, stop), stop=stop)

    def _seal(self, batch: Batch) -> str:
        """The probes all come from the start, so each batch names a member of its own."""
        return _digest(map(self._describer.describe, self._family[batch.start : batch.start + 1]))

    def sealed(self, batch: Batch) -> Batch:
        return replace(batch, summary=text_of(batch.facts | {"given": self._seal(batch)}))

    def confirms(self, batch: Batch) -> bool:
        return self._seal(batch) == batch.facts.get("given")


class _GivenCodes:
    def run(self, task: Task) -> list[Batch]:
        return solve(task, [Candidates.unshared(block) for block in task.given], np.array(task.refused))


class Iterated(Source):
    """Any iterable. The caller reads and filters it, and holds its codes until their results are in."""

    largest_task = 2**10
    job = _GivenCodes()

    def __init__(self, codes: Iterable[Any], describer: Describer, test: Filter) -> None:
        self.title = "Given codes"
        self._codes, self._describer, self._test = iter(codes), describer, test
        self._held: dict[int, tuple[Any, Described]] = {}
        self._read = 0
        if isinstance(codes, tuple):
            self.originals, self.expected = codes, len(codes)

    def _read_to(self, stop: int) -> int:
        for code in islice(self._codes, max(0, stop - self._read)):
            self._held[self._read] = code, self._describer.describe(code)
            self._read += 1
        return min(stop, self._read)

    def probes(self) -> list[Any]:
        return [self._held[i][0] for i in range(self._read_to(_PROBES))]

    def identity(self) -> tuple[dict[str, Any], dict[str, str]]:
        return _identity([self._held[i][1] for i in range(self._read_to(_PROBES))], size=None)

    def filled(self, task: Task) -> Task:
        stop, kept, refused = self._read_to(task.stop), [], []
        for position in range(task.start, stop):
            code, described = self._held[position]
            if self._test is None or self._test(code):
                kept.append((position - task.start, *described))
            else:
                refused.append(position - task.start)
        return replace(task, start=min(task.start, stop), stop=stop, given=blocks_of(kept), refused=refused)

    def _seal(self, batch: Batch) -> str:
        return _digest(self._held[i][1] for i in range(batch.start, batch.stop))

    def sealed(self, batch: Batch) -> Batch:
        return replace(batch, summary=text_of(batch.facts | {"given": self._seal(batch)}))

    def confirms(self, batch: Batch) -> bool:
        if batch.start == batch.stop:
            return self._read_to(batch.stop + 1) == batch.stop
        if self._read_to(batch.stop) < batch.stop:
            return False
        return (batch.is_cut and batch.start not in self._held) or self._seal(batch) == batch.facts.get("given")

    def release(self, batch: Batch) -> None:
        for position in () if batch.is_cut else range(batch.start, batch.stop):
            del self._held[position]


def _is_indexed(family: Any) -> bool:
    is_ours = type(family).__module__.startswith("sage_skewcodes.")
    return is_ours and hasattr(family, "cardinality") and hasattr(family, "__getitem__")


def source_of(family: Any, metric: Any, test: Filter, sample: int | None, seed: int, share: bool) -> Source:
    describer = Describer(metric)
    if isinstance(family, CodeFamily):
        is_counted = sample is not None or all(source.is_direct for _, source in family._sources)
        return (Principal if is_counted else Uncounted)(family, describer, test, sample, seed, share)
    if isinstance(family, AbstractCode):
        raise TypeError(f"family must hold codes, and {shown(family)} is one code: put it in a list")
    if _is_indexed(family):
        return Indexed(family, describer, test, sample, seed)
    if isinstance(family, str) or not isinstance(family, Iterable):
        raise TypeError(f"family must be a family of codes, or an iterable of codes, not {shown(family)}")
    if isinstance(family, Sequence):
        count = len(family)
        chosen = range(count) if sample is None else shuffled(np.arange(min(sample, count)), count, seed).tolist()
        if isinstance(family, list | tuple):
            return Iterated(tuple(family[i] for i in chosen), describer, test)
        members: Iterator[Any] = (family[i] for i in chosen)
        return Iterated(members, describer, test)
    if sample is not None:
        raise TypeError(f"sample needs a family or a list, and {shown(family)} can only be iterated: pass list(...)")
    return Iterated(family, describer, test)
