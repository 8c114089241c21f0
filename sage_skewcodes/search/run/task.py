"""One task: bounds on the distances of the codes in a range of positions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import inf
from time import time

import numpy as np

from ..._support.errors import TooMuchWork, reworded
from ..._support.types import Array, Code, Positions
from ...distance import Keeper
from ..comparison import Threshold
from ..store.batches import Batch, CodeArray, CodeKey, Finding, Group, KnownBounds
from ..store.interrupted import Begun
from ..store.templates import Parameters
from .lots import Candidates, Effort, Lot, lots_of

# A task that has run this long hands in the codes it has finished, so that they reach the store.
_LONGEST_TASK = 10.0
# The batch solver has one method. From this size on a code may have a far better one, so it is handed on early.
_RING_WITH_OTHER_METHODS, _SHORT_TRIAL = 7, 0.05

Copy = Callable[[CodeArray], list[CodeArray]]
"""Gives the images of some codes under an isometry onto another family."""


@dataclass(frozen=True)
class Task:
    """
    The positions from ``start`` to before ``stop``, and the rules for their codes.

    ``floors`` are the distances to reach in a best-only search. ``deadline`` is a reading of ``time.time``.
    Only the tasks of an iterable carry their codes, in ``given``, and the offsets that its filter ``refused``.
    ``has_no_verdict`` says that the filter only returned ``None``. The codes in ``known`` are not computed again,
    and those in ``begun`` go on from where they are. A task that ``is_stored`` hands in a slow code now and then.
    ``originals`` are the given codes themselves by their offsets, which need not be built again in their own process.
    """

    start: int
    stop: int
    floors: dict[Parameters, float] | None = None
    ties: bool = True
    code_time_limit: float = inf
    deadline: float = inf
    threads: int = 1
    given: list[CodeArray] = field(default_factory=list)
    refused: list[int] = field(default_factory=list)
    has_no_verdict: bool = False
    known: KnownBounds = field(default_factory=dict)
    begun: dict[CodeKey, Begun] = field(default_factory=dict)
    is_stored: bool = False
    originals: dict[int, Code] = field(default_factory=dict)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"originals": {}}


class _HandIn(Exception):
    """A slow code has run for so long that its proof should reach the store."""


def _hand_in() -> None:
    raise _HandIn


class _Work:
    """One task's codes: first through the batch solver, and then one at a time."""

    def __init__(self, task: Task, candidates: list[Candidates], threshold: Threshold, copies: Sequence[Copy]) -> None:
        self._task, self._threshold, self._copies = task, threshold, copies
        self._hand_in = time() + _LONGEST_TASK
        # For each length and size: the greatest lower bound in this task, and the first offset to have it.
        self._leaders: dict[Parameters, tuple[float, int]] = {}
        self._lots: list[Lot] = []
        unqualified = [np.arange(0)]
        for some in candidates:
            template = some.leaders.template
            lots, offsets = lots_of(some, (not task.ties and template.has_types) or threshold.needs_types(template))
            self._lots += lots
            unqualified.append(offsets)
        self._unqualified = np.concatenate(unqualified)
        self._questions = {
            lot: threshold.question(lot.template, lot.type) if threshold.name else [] for lot in self._lots
        }
        self._cut_short: dict[str, object] = {}  # the facts of the code that was
        for lot in self._lots if task.known or task.begun else ():
            for owner, code in zip(lot.candidates.owners.tolist(), lot.candidates.members.keys(), strict=True):
                if finding := task.known.get(code):
                    lot.take_known(owner, finding)
                elif begun := task.begun.get(code):
                    lot.take_begun(owner, begun)
            self._note(lot, np.array(sorted({*lot.known, *lot.begun}), dtype=np.int64))

    def _parameters(self, lot: Lot) -> Parameters:
        is_by_type = not self._task.ties and lot.template.has_types
        return lot.template.parameters._replace(type=lot.type if is_by_type else None)

    def _floors(self, lot: Lot, places: Positions) -> Array:
        """Each code is dropped if it has a word lighter than this."""
        task, key = self._task, self._parameters(lot)
        floor = max(self._threshold.answer(self._questions[lot]), (task.floors or {}).get(key, 0))
        lower, first = self._leaders.get(key, (0, 0))
        floors = np.full(len(places), max(floor, lower), dtype=object)
        if not task.ties:
            floors[lot.offsets[places] > first] = max(floor, lower + 1)
        return floors

    def _note(self, lot: Lot, places: Positions) -> None:
        if self._task.floors is not None and len(places):
            best = places[lot.ranked.lower[places].argmax()]
            found, key = (lot.ranked.lower[best], int(lot.offsets[best])), self._parameters(lot)
            self._leaders[key] = min(found, self._leaders.get(key, found), key=lambda pair: (-pair[0], pair[1]))

    def _are_open(self, lot: Lot, places: Positions) -> Array:
        return np.asarray(~lot.are_settled(places) & (lot.ranked.upper[places] >= self._floors(lot, places)))

    def _effort(self, lot: Lot, places: Positions, seconds: float) -> Effort:
        task, floor = self._task, self._floors(lot, places[:1])[0]
        margin = None if task.floors is None else int(not task.ties)
        return Effort(0 if floor == inf else int(floor), min(seconds, task.code_time_limit), task.threads, margin)

    def _at_once(self, lot: Lot) -> Positions:
        """Gives each code its share of the time, and returns the places of those that need more."""
        task, places = self._task, np.delete(np.arange(len(lot.offsets)), [*lot.known, *lot.begun])
        share = max(0.0, min(task.deadline - time(), _LONGEST_TASK) / sum(len(each.offsets) for each in self._lots))
        if lot.template.ring.model.size >= _RING_WITH_OTHER_METHODS:
            share = min(share, _SHORT_TRIAL)
        if not len(places) or not lot.at_once(places, self._effort(lot, places, share), task.stop - task.start > 1):
            return places
        self._note(lot, places)
        return places[self._are_open(lot, places) & (share < task.code_time_limit or lot.ranked.upper[places] == inf)]

    def _alone(self, lot: Lot, place: int) -> bool:
        """Whether the code is finished, which it is not if the run's deadline or the time to hand in came first."""
        task, places = self._task, np.array([place])
        if not self._are_open(lot, places)[0]:
            return True
        start, before = time(), lot.begun[place].seconds if place in lot.begun else 0
        left, own = max(task.deadline - start, 0.0), max(task.code_time_limit - before, 0.0)
        keeper = Keeper(_hand_in, _LONGEST_TASK) if task.is_stored else None
        effort, is_out_of_time = replace(self._effort(lot, places, min(left, own)), keeper=keeper), False
        try:
            with suppress(_HandIn):
                lot.alone(place, task.originals.get(int(lot.offsets[place])), effort)
                is_out_of_time = own <= left
        except TooMuchWork as error:
            code = lot.template.linear_code(lot.candidates.leaders.numbers[place])
            advice = "pass code_time_limit to keep such codes with bounds"
            raise reworded(error, f"for a {code}, {error.reason}", advice) from None
        self._note(lot, places)
        if is_out_of_time or not self._are_open(lot, places)[0]:
            return True
        self._cut_short = {"proofs": lot.proofs(place), "seconds": before + time() - start}
        return False

    def run(self) -> tuple[int, bool]:
        """The number of positions that are finished, and whether the next one was cut short."""
        waiting = sorted(
            (int(lot.offsets[place]), which, place)
            for which, lot in enumerate(self._lots)
            for place in (*self._at_once(lot), *lot.begun)
        )
        for offset, which, place in waiting:
            if offset and time() > min(self._hand_in, self._task.deadline):
                return offset, False
            if not self._alone(self._lots[which], place):
                return offset, True
        return self._task.stop - self._task.start, False

    def _groups(self, lot: Lot, first: int, end: int) -> tuple[list[Group], int]:
        """The rows in this range of offsets, and the number of codes there."""
        members, owners, places = lot.candidates.members, lot.candidates.owners, np.arange(len(lot.offsets))
        is_kept = np.asarray(lot.ranked.upper >= self._floors(lot, places))
        is_kept[list(lot.known)] = True  # the store keeps a beaten row, and the table leaves it out
        labels: dict[tuple[object, ...], int] = {}
        label, kept = np.full(len(places), -1), np.flatnonzero(is_kept)
        label[kept] = [labels.setdefault(finding, len(labels)) for finding in lot.findings(kept)]
        is_inside = (members.offsets >= first) & (members.offsets < end)
        label, groups = np.where(is_inside, label[owners], -1), []
        for finding, number in labels.items():
            if (chosen := label == number).any():
                array = CodeArray(members.template, members.offsets[chosen] - first, members.numbers[chosen])
                # Without ties no image is ever shown, since it comes after the code itself.
                images = (image for copy in self._copies if self._task.ties for image in copy(array))
                groups += [Group(some, Finding._make(finding), self._parameters(lot).type) for some in (array, *images)]
        return groups, int(is_inside.sum())

    def batch(self, first: int, end: int, filtered: Positions, timed_out: bool = False) -> Batch:
        found, copies = [self._groups(lot, first, end) for lot in self._lots], 1 + len(self._copies)
        groups = [group for some, _ in found for group in some]
        refused, unqualified = (int(((some >= first) & (some < end)).sum()) for some in (filtered, self._unqualified))
        facts: dict[str, object] = {
            "dropped": copies * sum(count for _, count in found) - sum(len(group.array) for group in groups),
            "filtered": copies * (refused + unqualified),
        }
        facts |= self._cut_short if timed_out else {}
        facts |= {"unqualified": copies * unqualified} if unqualified else {}
        facts |= {"no_verdict": refused} if self._task.has_no_verdict else {}
        if self._threshold.name:
            asked = {repr(question): question for question in self._questions.values()}.values()
            facts["thresholds"] = [[question, self._threshold.answer(question)] for question in asked]
        return Batch.of(self._task.start + first, self._task.start + end, groups, timed_out, **facts)


def solve(
    task: Task, candidates: list[Candidates], filtered: Positions, threshold: Threshold, copies: Sequence[Copy] = ()
) -> list[Batch]:
    """The finished positions, which are the first of the range, and then any that the deadline cut short."""
    work = _Work(task, candidates, threshold, copies)
    finished, timed_out = work.run()
    batches = [work.batch(0, finished, filtered)] if finished else []
    return [*batches, work.batch(finished, finished + 1, filtered, timed_out=True)] if timed_out else batches
