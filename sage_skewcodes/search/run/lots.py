"""The codes of one task that share a template, with the bounds on their distances as those improve."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf
from time import monotonic

import numpy as np

from ..._support.types import Array, Code, Positions
from ...codes.methods.quantum import purity
from ...distance import BatchSolver, Distance, DistanceOutside, Keeper, Means, Proof, merged
from ..store.batches import CodeArray, Finding
from ..store.interrupted import Begun

_NO_DISTANCE = BatchSolver.NO_DISTANCE


@dataclass(frozen=True, eq=False)
class Candidates:
    """``leaders`` are computed. Member i has the distance of leader ``owners[i]``."""

    leaders: CodeArray
    members: CodeArray
    owners: Positions

    @classmethod
    def unshared(cls, array: CodeArray) -> Candidates:
        return cls(array, array, np.arange(len(array)))

    def __getitem__(self, chosen: Array) -> Candidates:
        """The leaders for which ``chosen`` is true, with their members."""
        theirs = chosen[self.owners]
        return Candidates(self.leaders[chosen], self.members[theirs], (np.cumsum(chosen) - 1)[self.owners[theirs]])


@dataclass(frozen=True)
class Effort:
    """The time and the threads for each code, which is dropped at a word lighter than ``floor``."""

    floor: int
    seconds: float
    threads: int
    # In a best-only search: by how much a code must exceed the distances of those before it.
    margin: int | None = None
    keeper: Keeper | None = None

    @property
    def means(self) -> Means:
        return Means(self.threads, None, self.keeper)


class Bounds:
    """For each of some codes, in Python's integers, since a Euclidean weight can be too large for a float."""

    def __init__(self, count: int) -> None:
        self.lower, self.upper = np.full(count, 1, dtype=object), np.full(count, inf, dtype=object)

    def take(self, places: Positions, lower: Array, upper: Array) -> None:
        """From a batch solver."""
        self.lower[places], self.upper[places] = lower, upper
        self.upper[places[upper == _NO_DISTANCE]] = inf

    def narrow(self, place: int, lower: float, upper: float) -> None:
        self.lower[place], self.upper[place] = max(self.lower[place], lower), min(self.upper[place], upper)

    def are_exact(self, places: Positions) -> Array:
        return np.asarray(self.lower[places] == self.upper[places])

    def pairs(self, places: Positions) -> list[tuple[float, float]]:
        return list(zip(self.lower[places].tolist(), self.upper[places].tolist(), strict=True))


class Lot:
    """``ranked`` has the bounds on the distance by which the leaders compete: here their minimum distance."""

    def __init__(self, candidates: Candidates, code_type: tuple[int, ...] | None) -> None:
        self.candidates, self.type, self.template = candidates, code_type, candidates.leaders.template
        self.offsets, self.ranked = candidates.leaders.offsets, Bounds(len(candidates.leaders))
        self.known: dict[int, Finding] = {}
        self.begun: dict[int, Begun] = {}
        self._searches: list[Distance] = []  # of the code that was last taken alone

    def take_known(self, place: int, finding: Finding) -> None:
        self.known[place] = finding
        self.ranked.narrow(place, finding.lower, finding.upper)

    def take_begun(self, place: int, begun: Begun) -> None:
        self.begun[place] = begun.joined(self.begun.get(place))
        self.ranked.narrow(place, *begun.finding[:2])

    def are_settled(self, places: Positions) -> Array:
        return self.ranked.are_exact(places)

    def proofs(self, place: int) -> list[Proof]:
        """Of the code that was last taken alone."""
        earlier = self.begun[place].proofs if place in self.begun else ()
        return merged(earlier, *(search.proofs() for search in self._searches))

    def _work_on(
        self,
        search: Distance | DistanceOutside,
        bounds: Bounds,
        place: int,
        seconds: float,
        effort: Effort,
        floor: int = 0,
    ) -> None:
        """Goes on from what is proved of this code, and notes the bounds however the work ends."""
        fresh = [part for part in search.searches if part not in self._searches]
        self._searches += fresh
        if place in self.begun:
            for part in fresh:
                part.take(self.begun[place].proofs)
            search.take_bounds(bounds.lower[place], bounds.upper[place])
        try:
            search.bounds(seconds, effort.means, floor)
        finally:
            bounds.narrow(place, search.lower, search.upper)

    def at_once(self, places: Positions, effort: Effort, is_worth_a_batch: bool) -> bool:
        """Whether these codes were tried all at once."""
        template = self.template
        if template.size == 1:
            self.ranked.lower[places] = inf
            return True
        if not is_worth_a_batch or (solver := template.kind.batch_solver(template.weight)) is None:
            return False
        codes = template.kind.solver_input(template.ring.model_indices(self.candidates.leaders.numbers[places]))
        raises, margin = effort.margin is not None, effort.margin or 0
        self.ranked.take(places, *solver.bounds(codes, effort.floor, effort.seconds, raises, effort.threads, margin))
        return True

    def _own_distance(self, place: int, original: Code | None) -> Distance:
        kind, numbers = self.template.kind, self.candidates.leaders.numbers[place]
        code = original if kind.can_measure(original) else self.template.linear_code(numbers)
        return kind.distance(code, self.template.weight)

    def alone(self, place: int, original: Code | None, effort: Effort) -> None:
        self._searches = []
        self._work_on(self._own_distance(place, original), self.ranked, place, effort.seconds, effort, effort.floor)

    def findings(self, places: Positions) -> list[tuple[object, ...]]:
        """The fields of each one's ``Finding``."""
        return [(*pair, None, None) for pair in self.ranked.pairs(places)]


class QuantumLot(Lot):
    """Codes that qualify, ranked by their quantum distances. A code that is kept needs its classical distance too."""

    def __init__(
        self, candidates: Candidates, code_type: tuple[int, ...] | None, normalizers: Array, stabilizers: Array
    ) -> None:
        super().__init__(candidates, code_type)
        kind, count, construction = self.template.kind, len(self.offsets), self.template.construction
        assert construction is not None
        self._construction, self._normalizers, self._stabilizers = construction, normalizers, stabilizers
        # With k = 0 the custom is to take the least weight of a stabilizer.
        self._has_qudits = construction.length_and_dimension(kind)[1] > 0
        self._excluded = stabilizers if self._has_qudits else stabilizers[:, :0]
        self._of_normalizer = Bounds(count)
        self._classical = self._of_normalizer if construction.is_normalizer(kind) else Bounds(count)
        if self.template.size == 1:
            self._classical.lower[:] = inf

    def take_begun(self, place: int, begun: Begun) -> None:
        super().take_begun(place, begun)
        if begun.finding.classical:
            self._classical.narrow(place, *begun.finding.classical)

    def are_settled(self, places: Positions) -> Array:
        return self.ranked.are_exact(places) & self._of_normalizer.are_exact(places) & self._classical.are_exact(places)

    def at_once(self, places: Positions, effort: Effort, is_worth_a_batch: bool) -> bool:
        if not is_worth_a_batch or (solver := self._construction.batch_solver(self.template.kind)) is None:
            return False
        matrices = np.concatenate([self._normalizers[places], self._excluded[places]], axis=1)
        rules = effort.floor, effort.seconds, effort.margin is not None, effort.threads, effort.margin or 0
        lower, upper, excluded = solver.bounds_outside(matrices, self._excluded.shape[1], *rules)
        self.ranked.take(places, lower, upper)
        self._of_normalizer.take(places, np.minimum(lower, excluded), np.minimum(upper, excluded))
        if self._classical is not self._of_normalizer and self.template.size > 1:
            kept = places[lower == upper]
            self._classical.take(
                kept, *solver.bounds(self._stabilizers[kept], 0, effort.seconds, False, effort.threads)
            )
        return True

    def alone(self, place: int, original: Code | None, effort: Effort) -> None:
        end, own = monotonic() + effort.seconds, self._own_distance(place, original)
        plain = own if self._classical is self._of_normalizer else None
        search = self._construction.distance(self.template.kind, plain, self._normalizers[place], self._excluded[place])
        self._searches = []
        if not self.ranked.are_exact(np.array([place]))[0]:
            self._work_on(search, self.ranked, place, effort.seconds, effort, effort.floor)
        if self.ranked.upper[place] >= effort.floor:
            for bounds, distance in ((self._of_normalizer, search.plain), (self._classical, own)):
                self._work_on(distance, bounds, place, max(0.0, end - monotonic()), effort)

    def findings(self, places: Positions) -> list[tuple[object, ...]]:
        columns = (bounds.pairs(places) for bounds in (self.ranked, self._of_normalizer, self._classical))
        return [
            self.known.get(place) or (*ranked, classical, purity(ranked, normalizer) if self._has_qudits else True)
            for place, ranked, normalizer, classical in zip(places.tolist(), *columns, strict=True)
        ]


def lots_of(candidates: Candidates, by_type: bool) -> tuple[list[Lot], Positions]:
    """One for each type, or just one. The offsets are those of the members that give no quantum code."""
    template, count = candidates.leaders.template, len(candidates.leaders)
    lots, unqualified = list[Lot](), [candidates.members.offsets[:0]]
    types = template.types(candidates.leaders.numbers) if by_type and count else []
    for code_type in dict.fromkeys(types) or [None] * (count > 0):
        alike = candidates[np.array([own == code_type for own in types])] if types else candidates
        if template.construction is None:
            lots.append(Lot(alike, code_type))
            continue
        indices = template.ring.model_indices(alike.leaders.numbers)
        qualifies, normalizers, stabilizers = template.construction.matrices(template.kind, indices)
        lots += [QuantumLot(alike[qualifies], code_type, normalizers, stabilizers)] if qualifies.any() else []
        unqualified.append(alike[~qualifies].members.offsets)
    return lots, np.concatenate(unqualified)
