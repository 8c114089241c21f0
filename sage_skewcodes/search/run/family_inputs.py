"""A ``CodeFamily`` as the input of a search: each worker makes the members of its range itself, as arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from math import inf
from time import time
from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode

from ..._support.arguments import shown
from ..._support.deadlines import given_up_at
from ..._support.errors import TooMuchWork
from ..._support.types import Code, Positions
from ...families.access import FamilyAccess
from ...families.arrays import MemberArray
from ...families.base import CodeFamily
from ...families.constants import Isomorphism
from ...families.isometries import Isometries
from ...families.sampling import shuffled
from ...rings.model.json_data import digest, natural
from ..filters import Verdicts
from ..store.batches import Batch, CodeArray
from ..store.order import spread
from .inputs import PROBES, Identity, Iterated, Request, SearchInput, codes_digest, identity_of, with_seal
from .lots import Candidates
from .task import Task, solve


def _arrays_digest(arrays: list[CodeArray], first: int, end: int) -> str:
    """Of the codes with offsets in this range. It does not depend on how they were split into arrays."""
    pairs = (pair for array in arrays for pair in zip(array.offsets.tolist(), array.keys(), strict=True))
    codes = sorted(pair for pair in pairs if first <= pair[0] < end)
    return digest(*(part for _, key in codes for part in key))


class Indexed(SearchInput):
    """
    A family that is counted before the search starts. It is its own job, and pickles as its arguments and its order.

    Its positions are spread over its indices, unless a store was begun without that. Each code stands for its images
    under the ``isomorphisms`` too.

    A few members identify a family whose order is released. Any other may have been edited since a store was
    written, so each batch carries a digest of all its codes, which a later run checks.
    """

    largest_task = 2**15
    _drawn: Positions | None = None  # a sample by rejection
    _spread: int | None = None  # the size of the family, if its positions are spread

    def __init__(self, family: CodeFamily, request: Request, isomorphisms: Sequence[Isomorphism] = ()) -> None:
        self._arguments, self.request, self.isomorphisms = (family, request, isomorphisms), request, isomorphisms
        self._family, self._serializer, self._test = FamilyAccess(family), request.serializer, request.test
        self._sample, self._seed, self._share = request.sample, request.seed, request.share
        self._computed_here: set[tuple[int, int, str]] = set()
        self.title, self.largest_task = repr(family), min(self.largest_task, self._family.largest_batch)
        self._count()
        if not self._family.has_released_order:
            self.identity()  # which refuses, or warns of, members that cannot be measured
            self._family.check_arrays(self._probe_indices())

    def _count(self) -> None:
        self.size = self._family.count()
        if self._sample is not None and self._family.is_sieved:
            self._drawn = self._family.passing_sample(self._sample, self._seed)
            self.positions = self.expected = len(self._drawn)
        else:
            self.positions = self.expected = self.size if self._sample is None else min(self._sample, self.size)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self._arguments, {"_spread": self._spread}

    def layout(self) -> dict[str, Any]:
        return super().layout() | ({} if self._spread is None else {"spread": self._spread})

    def _cheap_count(self, deadline: float) -> int | None:
        return self.size

    def choose_order(self, deadline: float) -> None:
        count = self._cheap_count(deadline) if self._sample is None else None
        self._spread = count if count and count > 2 else None

    def take_order(self, description: dict[str, Any]) -> None:
        self._spread = natural(description["spread"]) if "spread" in description else None

    @property
    def has_one_length(self) -> bool:
        """As the package's own families have."""
        return self._family.has_released_order

    @property
    def job(self) -> Indexed:
        return self

    def _probe_indices(self) -> Positions:
        assert self.size is not None
        return shuffled(np.arange(min(PROBES, self.size)), self.size, 0)

    @cached_property
    def _isometries(self) -> Isometries | None:
        """Those by which codes share a computation. There are none for a sample, which is no union of orbits."""
        return self._family.isometries(self._serializer.measure) if self._share and self._sample is None else None

    def identity(self) -> Identity:
        probes = self._family.members(self._probe_indices().tolist())
        found, templates = identity_of([*map(self._serializer.describe, probes)], size=self.size)
        if (description := self._family.description()) is not None:
            found["kind"] = description
        return found | {"symmetries": self._isometries and self._isometries.description()}, templates

    def _indices(self, start: int, stop: int) -> Positions:
        if self._drawn is not None:
            return self._drawn[start:stop]
        if self._spread is not None:
            return spread(np.arange(start, stop), self._spread)
        is_sampled = self._sample is not None and self.size is not None
        return shuffled(np.arange(start, stop), self.size or 0, self._seed) if is_sampled else np.arange(start, stop)

    def _members(self, start: int, stop: int) -> list[MemberArray]:
        return self._family.arrays(self._indices(start, stop))

    def _images(self, isomorphism: Isomorphism, array: CodeArray) -> list[CodeArray]:
        return [*map(self._stored, isomorphism(MemberArray(array.template.kind, array.offsets, array.numbers)))]

    def _stored(self, members: MemberArray) -> CodeArray:
        return CodeArray(self._serializer.template(members.kind), members.offsets, members.numbers)

    def _candidates(self, members: MemberArray, verdicts: Verdicts) -> tuple[Candidates, Positions]:
        """The codes to compute and those that share their results, and the offsets of any that the filter refuses."""
        leaders, owners = self._stored(members), np.arange(len(members))
        if self._isometries is not None:
            leaders = leaders[self._isometries.leaders(leaders.numbers)]
            numbers, owners = self._isometries.orbits(leaders.numbers)
            members = MemberArray(members.kind, leaders.offsets[owners], numbers)
        stored = self._stored(members)
        if self._test is None:
            return Candidates(leaders, stored, owners), stored.offsets[:0]
        passes = np.array([verdicts(code) for code in members.codes()], dtype=bool)
        needed, owners = np.unique(owners[passes], return_inverse=True)
        return Candidates(leaders[needed], stored[passes], owners), stored.offsets[~passes]

    def run(self, task: Task) -> list[Batch]:
        arrays, verdicts = self._members(task.start, task.stop), Verdicts(self._test)
        found, is_sieved_out = [self._candidates(m, verdicts) for m in arrays], np.ones(task.stop - task.start, bool)
        for members in arrays:
            is_sieved_out[members.offsets] = False
        refused = np.concatenate([np.flatnonzero(is_sieved_out), *(offsets for _, offsets in found)])
        task = replace(task, has_no_verdict=verdicts.are_all_none)
        images = [partial(self._images, isomorphism) for isomorphism in self.isomorphisms]
        batches = solve(task, [pair[0] for pair in found], refused, self.request.threshold, images)
        if self._family.has_released_order:
            return batches
        stored = [self._stored(members) for members in arrays]
        return [with_seal(b, _arrays_digest(stored, b.start - task.start, b.stop - task.start)) for b in batches]

    def sealed(self, batch: Batch) -> Batch:
        self._computed_here.add((batch.start, batch.stop, batch.facts.get("given", "")))
        return batch

    def _reach(self, stop: int) -> int:
        """The number of positions below ``stop``."""
        if self._spread is None:
            return self._family.count_up_to(stop)
        if self._family.count_up_to(self._spread + 1) != self._spread:
            raise ValueError(
                f"family must have the {self._spread:,} codes that its store counted, and {self.title} has not"
            )
        return min(stop, self._spread)

    def confirms(self, batch: Batch) -> bool:
        if self._family.has_released_order or batch.start == batch.stop:
            return True
        if (batch.start, batch.stop, batch.facts.get("given")) in self._computed_here:
            return True
        if self._reach(batch.stop) < batch.stop:
            return False
        stored = [self._stored(members) for members in self._members(batch.start, batch.stop)]
        return _arrays_digest(stored, 0, batch.stop - batch.start) == batch.facts.get("given")


class Uncounted(Indexed):
    """A family that must be listed to be counted, as many over rings must. A run with a limit lists only its part."""

    def _count(self) -> None:
        pass

    def _cheap_count(self, deadline: float) -> int | None:
        wanted = PROBES
        # One step may meet a long stretch without members.
        with suppress(TooMuchWork), given_up_at(deadline):
            while self.expected is None and time() < deadline:
                if deadline == inf or self._family.count_up_to(wanted := 2 * wanted) < wanted:
                    self.prepare_for_all()
        return self.expected

    def take_order(self, description: dict[str, Any]) -> None:
        super().take_order(description)
        self.expected = self._spread

    def prepare_for_all(self) -> None:
        self.expected = self._family.count()  # forked workers inherit the listing

    def _probe_indices(self) -> Positions:
        return np.arange(self._family.count_up_to(PROBES))

    def filled(self, task: Task) -> Task:
        stop = self._reach(task.stop)
        return replace(task, start=min(task.start, stop), stop=stop)

    def _first_member(self, batch: Batch) -> str:
        """The probes all come from the start, so each batch names a member of its own."""
        indices = self._indices(batch.start, max(batch.start, self._reach(batch.start + 1))).tolist()
        return codes_digest(map(self._serializer.describe, self._family.members(indices)))

    def _names_a_member(self, batch: Batch) -> bool:
        return self._family.has_released_order or batch.start == batch.stop

    def sealed(self, batch: Batch) -> Batch:
        return with_seal(batch, self._first_member(batch)) if self._names_a_member(batch) else super().sealed(batch)

    def confirms(self, batch: Batch) -> bool:
        if self._names_a_member(batch):
            return self._first_member(batch) == batch.facts.get("given")
        return super().confirms(batch)


def _sample_of(count: int, sample: int, seed: int) -> list[int]:
    return shuffled(np.arange(min(sample, count)), count, seed).tolist()


def indexed_input(family: CodeFamily, request: Request, isomorphisms: Sequence[Isomorphism] = ()) -> Indexed:
    is_counted = request.sample is not None or FamilyAccess(family).is_counted_first()
    return (Indexed if is_counted else Uncounted)(family, request, isomorphisms)


def _family_input(family: CodeFamily, request: Request) -> SearchInput:
    access, sample = FamilyAccess(family), request.sample
    if not access.lists_itself:
        return indexed_input(family, request)
    chosen = None if sample is None else _sample_of(access.count(), sample, request.seed)
    source = Iterated(access.listing() if chosen is None else tuple(access.members(chosen)), request, repr(family))
    source.stated_count = access.stated_count() if sample is None else None
    return source


def input_of(family: CodeFamily | Iterable[Code], request: Request) -> SearchInput:
    """For a search of one part."""
    if isinstance(family, CodeFamily):
        return _family_input(family, request)
    if isinstance(family, AbstractCode):
        raise TypeError(f"family must hold codes, and {shown(family)} is one code: put it in a list")
    if isinstance(family, str) or not isinstance(family, Iterable):
        raise TypeError(f"family must be a family of codes, or an iterable of codes, not {shown(family)}")
    if isinstance(family, Sequence):
        chosen = range(len(family)) if request.sample is None else _sample_of(len(family), request.sample, request.seed)
        members: Iterator[Code] = (family[i] for i in chosen)
        return Iterated(tuple(members) if isinstance(family, list | tuple) else members, request)
    if request.sample is not None:
        raise TypeError(f"sample needs a family or a list, and {shown(family)} can only be iterated: pass list(...)")
    return Iterated(family, request)
