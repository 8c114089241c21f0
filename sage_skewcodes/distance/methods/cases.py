"""
Searches a subcode and the words outside it apart, where each is easier than the whole.

REFERENCES:

- ``docs/algorithms/distance.md``, "Cases"
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

from ..._support.types import Array, MatrixArray, WordArray
from ...linalg import AdditiveMap, Subgroup
from ...rings.model.json_data import digest
from ...spans.span import flatten, unflatten
from ..alphabets.reduced_code import ReducedCode
from ..alphabets.symmetries import Group, Symmetries
from .base import Data, DistanceAlgorithm, StopCondition, Turn
from .information_sets import BrouwerZimmermann

# Speed only: the largest alphabet whose weights can have a divisor, and the estimated seconds for the tails' distance.
_MOST_SYMBOLS, _SECONDS_FOR_TAILS = 4, 0.05


class Case(NamedTuple):
    """Each word of this case weighs at least ``offset`` more than its part that the search sees."""

    search: BrouwerZimmermann
    offset: int = 0

    @property
    def lower(self) -> int:
        return self.search.lower + self.offset

    def asked(self, ceiling: float, floor: int) -> StopCondition:
        # With an offset, a light word of the search need not be a light word of the code.
        return StopCondition(0 if self.offset else floor, ceiling - self.offset)


class Split(NamedTuple):
    """
    The cases of a subcode and of the words outside it, of which one may be empty.

    The searches see the first ``head`` columns. The subcode has the words that vanish on the others, which make the
    code ``tails``. If there are no others, it has the words whose symbols add up to zero.
    """

    head: int
    inside: Case | None
    outside: Case | None
    tails: ReducedCode | None = None


def _onto(reduced: ReducedCode, images: Array, moduli: tuple[int, ...]) -> AdditiveMap:
    """From the words of the code, as flat rows, to one flat row of ``images`` for each generator."""
    words = reduced.generators
    return AdditiveMap(reduced.reduction.ring.moduli * words.shape[1], flatten(words), moduli, images)


def _onto_columns(reduced: ReducedCode, columns: slice) -> AdditiveMap:
    part = reduced.generators[:, columns]
    return _onto(reduced, flatten(part), reduced.reduction.ring.moduli * part.shape[1])


def _by_sum(reduced: ReducedCode) -> tuple[MatrixArray, MatrixArray]:
    """Generators of the words whose symbols add up to zero, and a word of each other coset."""
    ring, moduli = reduced.reduction.ring, reduced.symbols.moduli
    to_sum = _onto(reduced, reduced.images.sum(axis=1) % moduli, moduli)
    cosets, found = to_sum.preimages(np.array([*product(*map(range, moduli))][1:]))
    return unflatten(ring, to_sum.kernel.rows), unflatten(ring, cosets[found])


def _split_by_sum(reduced: ReducedCode) -> Split | None:
    if not reduced.symbols.is_hamming or reduced.symbols.size > _MOST_SYMBOLS:
        return None
    subcode, cosets = _by_sum(reduced)
    if not len(subcode) or not len(cosets):
        return None
    offered = Symmetries(reduced.symmetry)
    inside = BrouwerZimmermann(reduced.of_words(subcode, offered))
    # Speed only: the even words of a binary code gain too little.
    if inside.search.divisor <= 1 + (reduced.symbols.size == 2):
        return None
    outside = BrouwerZimmermann(reduced.of_words(reduced.generators, offered, subcode, cosets))
    return Split(reduced.span.length, Case(inside), Case(outside))


def _other_cosets(reduced: ReducedCode, to_tail: AdditiveMap, tails: Subgroup) -> MatrixArray | None:
    """A word with each nonzero tail, if those are few."""
    if tails.size > _MOST_SYMBOLS:
        return None
    return unflatten(reduced.reduction.ring, to_tail.preimages(tails.elements_at(np.arange(1, tails.size)))[0])


def _split_by_tail(reduced: ReducedCode, group: Group) -> Split | None:
    ring, words, head, offered = reduced.reduction.ring, reduced.generators, len(group[0].sources), Symmetries(group)
    if head >= words.shape[1] or not words[:, :head].any():
        return None
    whole = BrouwerZimmermann(reduced.of_words(words[:, :head], offered))
    # Proof: a word is determined by its head, so the heads of the words with a tail lie outside the subcode's.
    if not whole.search.symmetric or _onto_columns(reduced, slice(head)).kernel.size > 1:
        return None
    if not words[:, head:].any():
        return Split(head, Case(whole), None)
    tails, to_tail = reduced.of_words(words[:, head:]), _onto_columns(reduced, slice(head, None))
    of_tails = BrouwerZimmermann(tails)
    of_tails.advance(StopCondition(), Turn(budget=_SECONDS_FOR_TAILS, longest=_SECONDS_FOR_TAILS))
    if not len(subcode := unflatten(ring, to_tail.kernel.rows)[:, :head]):
        return Split(head, None, Case(whole, of_tails.lower), tails)
    cosets = _other_cosets(reduced, to_tail, to_tail.image)
    rest = reduced.of_words(words[:, :head], offered, subcode, None if cosets is None else cosets[:, :head])
    inside, outside = BrouwerZimmermann(reduced.of_words(subcode, offered)), BrouwerZimmermann(rest)
    if not outside.search.symmetric:
        return None
    return Split(head, Case(inside), Case(outside, of_tails.lower), tails)


def splits_of(reduced: ReducedCode) -> Iterator[Split]:
    """Those that may save work, the most promising first."""
    if reduced.excluded or reduced.span.is_long:
        return
    for group in reduced.offered.heads:
        if group and (split := _split_by_tail(reduced, group)):
            yield split
    if split := _split_by_sum(reduced):
        yield split


class Cases(DistanceAlgorithm):
    """
    The lower bound is the least of those of the cases.

    After Construction X the lightest heads may all have heavy tails. The bounds then stay apart.
    """

    name, worth = "cases", 0.1

    def __init__(self, reduced: ReducedCode, split: Split) -> None:
        self._reduced, self._head = reduced, split.head
        self._cases = [case for case in (split.inside, split.outside) if case]
        self._to_head = _onto_columns(reduced, slice(split.head))
        self._seen = [0] * len(self._cases)  # the ``upper`` of each search whose witness was last completed
        self._best = self._lightest(reduced.generators[reduced.generators.any(axis=(1, 2))])
        self._take_finds()

    @classmethod
    def of(cls, reduced: ReducedCode) -> Cases | None:
        return next((cls(reduced, split) for split in splits_of(reduced)), None)

    def _lightest(self, words: MatrixArray) -> tuple[int, WordArray]:
        weights = self._reduced.reduction.weight.of(words).sum(axis=1)
        return int(weights.min()), words[weights.argmin()]

    def _completed(self, case: Case) -> MatrixArray:
        """The words whose heads are the witness of this case and, where tails differ, some of its images."""
        heads = [case.search.witness[None]]
        group = case.search.reduced.symmetry if case.offset else ()
        for step in range(self._head if group else 0):
            heads.append(group[step % len(group)](heads[-1]))
        words, found = self._to_head.preimages(flatten(np.concatenate(heads)))
        return unflatten(self._reduced.reduction.ring, words[found])

    def _take_finds(self) -> None:
        """Not in the midst of a level, where what has been found depends on the clock."""
        for number, case in enumerate(self._cases):
            search = case.search
            if search.upper != self._seen[number] and not (case.offset and search.is_midway):
                self._best = min(self._best, self._lightest(self._completed(case)), key=lambda pair: pair[0])
                self._seen[number] = search.upper

    @property
    def lower(self) -> int:  # type: ignore[override]
        return min(self.upper, *(case.lower for case in self._cases))

    @property
    def upper(self) -> int:  # type: ignore[override]
        return self._best[0]

    @property
    def witness(self) -> WordArray:
        return self._best[1]

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return sum(case.search.seconds_spent for case in self._cases)

    @property
    def words_covered(self) -> float:  # type: ignore[override]
        return sum(case.search.words_covered for case in self._cases)

    @property
    def is_midway(self) -> bool:
        return any(case.search.is_midway for case in self._cases)

    def _open(self, stop: StopCondition) -> list[tuple[Case, StopCondition]]:
        ceiling = min(stop.ceiling, self.upper)
        asked = ((case, case.asked(ceiling, stop.floor)) for case in self._cases)
        return [(case, own) for case, own in asked if not case.search.reached(own)]

    def can_advance(self, stop: StopCondition) -> bool:
        return bool(self._open(stop))

    def seconds_left(self, stop: StopCondition) -> float:
        if not (cases := self._open(stop)):
            return 0 if self.reached(stop) else inf
        return sum(case.search.seconds_left(own) for case, own in cases)

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        cases = sorted(self._open(stop), key=lambda pair: pair[0].lower)
        is_trial = turn.longest < inf
        # In a trial each case has the whole budget, less what it spent before an interrupt.
        budgets = {case.search: turn.budget + self.seconds_spent - case.search.seconds_spent for case, _ in cases}
        try:
            for case, own in cases if is_trial else cases[:1]:
                case.search.advance(own, turn._replace(is_shared=not is_trial, budget=budgets[case.search]))
        finally:
            self._take_finds()

    @property
    def fingerprint(self) -> str:
        return digest(*(f"{case.search.fingerprint} {case.offset}" for case in self._cases))

    def state(self) -> Data:
        return {"cases": [case.search.state() for case in self._cases], "word": self._best[1].tolist()}

    def restore(self, state: Data) -> None:
        for case, own in zip(self._cases, state["cases"], strict=True):
            case.search.restore(own)
        self._best = self._lightest(np.array([state["word"]], dtype=self._best[1].dtype))
        self._take_finds()
