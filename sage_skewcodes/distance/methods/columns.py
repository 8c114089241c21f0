"""
Hamming weights over a field of any size, from the ranks of sets of columns.

The work depends on the length and hardly on the field. A round is one run of the kernel through the independent sets of
columns of one size.

REFERENCES:

- [Gre1976]_
- ``docs/algorithms/distance.md``, "Sets of columns"
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from math import comb, inf

import numpy as np
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from ..._kernel.distance import Flats
from ..._support.pari_guard import require_main_thread
from ..._support.types import Matrix, MatrixArray, RingElement, WordArray
from ...linalg import require_room
from ...metrics.weights import named_weight
from ...rings.model.json_data import digest, digest_part, natural
from ...spans.span import Span
from ..alphabets.reduced_code import ReducedCode, reduced_codes
from ..alphabets.reductions import FieldIdentification
from ..cost import Tick, seconds_for
from .base import Data, DistanceAlgorithm, StopCondition, Turn

_MAX_COEFFICIENTS = 2**23  # Speed only: the memory of one thread
_INTEGERS_PER_ENTRY = 8  # the memory that an element takes, at least
_NEVER_FINISHED = 3e25  # Speed only: seconds, beyond which the later rounds are not estimated
_LONGEST_ROUND = 4e7  # seconds; the kernel could not number the sets of a longer one


class ColumnCode:
    """
    A reduced code with a ``FieldIdentification``, as a linear code over that field. ``matrix`` is in echelon form.
    """

    def __init__(self, reduced: ReducedCode, identification: FieldIdentification) -> None:
        self.identification, self.length = identification, reduced.length
        require_room(_INTEGERS_PER_ENTRY * reduced.span.height * reduced.length, "a matrix of Sage's for this code")
        entries = identification.field.decode_all(identification.to_field(reduced.spanning))
        echelon = matrix(identification.field.parent, len(reduced.spanning), self.length, entries).echelon_form()
        self._pivots = list(echelon.pivots())
        self.dimension = len(self._pivots)
        self._seconds: dict[tuple[int, int], float] = {}
        self.matrix = echelon[: self.dimension]

    def encode(self, entries: Iterable[RingElement], count: int) -> MatrixArray:
        return self.identification.field.encode_all(entries).reshape(count, self.length, -1)

    @cached_property
    def generator(self) -> MatrixArray:
        return self.encode(self.matrix.list(), self.dimension)

    @cached_property
    def check(self) -> MatrixArray:
        """A parity-check matrix."""
        field, others = self.identification.field, sorted(set(range(self.length)) - set(self._pivots))
        check = field.zeros(len(others), self.length)
        check[:, self._pivots] = field.neg(self.generator[:, others]).swapaxes(0, 1)
        check[range(len(others)), others] = field.one
        return check

    def word_within(self, support: list[int]) -> WordArray:
        """A nonzero word that vanishes off ``support``, which must exist."""
        outside = self.matrix.matrix_from_columns(sorted(set(range(self.length)) - set(support)))
        return self.encode((outside.left_kernel_matrix()[0] * self.matrix).list(), 1)[0]

    def seconds(self, rows: int, size: int) -> float:
        """The estimated time for all the sets of this size among the columns of a matrix with so many rows."""
        if (rows, size) not in self._seconds:
            self._seconds[rows, size] = self._estimate(rows, size)
        return self._seconds[rows, size]

    def _estimate(self, rows: int, size: int) -> float:
        if (size + 1) * rows * self.length * self.identification.limbs > _MAX_COEFFICIENTS:
            return inf
        n = self.length
        # Each set of t columns that can be completed is followed by its later columns.
        sets = [comb(n - size + t, t) * (1 + (n - t) // (t + 1)) for t in range(size + 1)]
        steps = sum(count * (rows - t + 1) for t, count in enumerate(sets))
        return seconds_for(steps, self.identification.kernel.seconds + 2e-9)


def residue_matrices(span: Span) -> list[Matrix]:
    """Generator matrices over Sage's default fields. The least of their distances is the span's Hamming distance."""
    found = []
    for reduced in reduced_codes(span, named_weight(span.finite_ring, "hamming"), None):
        if reduced.reduction.identification is None:
            raise ValueError(
                f"Sage's own algorithms need a code over a field, and this one over {span.ring.parent} reduces only "
                "to a code whose symbols are vectors: leave out algorithm"
            )
        generator = ColumnCode(reduced, reduced.reduction.identification).matrix
        field = generator.base_ring()
        if field.degree() > 1:
            require_main_thread("Sage's own algorithm")
            default = GF(field.order(), "z")
            root = min(field.modulus().roots(default, multiplicities=False))
            generator = generator.apply_map(field.hom([root]), default)
        found.append(generator)
    return found


class Columns(DistanceAlgorithm):
    """
    Either the least dependent set of columns of a parity check, size by size, or the greatest set of columns
    of a generator matrix in a hyperplane, whichever is cheaper.
    """

    name = "columns"

    def __init__(self, reduced: ReducedCode, identification: FieldIdentification) -> None:
        self._code = code = ColumnCode(reduced, identification)
        weights = identification.field.nonzero(code.generator).sum(axis=1)
        self.lower, self.upper = 1, int(weights.min())
        self._word = code.generator[weights.argmin()]
        self._running: tuple[Flats, bool, float] | None = None  # a round, whether on the check, and its cost
        self._finished_seconds = 0.0

    @property
    def witness(self) -> WordArray:
        return self._code.identification.from_field(self._word)

    def _costs(self, stop: StopCondition) -> tuple[list[float], float]:
        """The seconds of each round that is left on the parity check, and of the one on the generator matrix."""
        code = self._code
        by_check = []
        for weight in range(self.lower, max(int(min(self.upper, stop.ceiling)), self.lower + 1)):
            by_check.append(code.seconds(code.length - code.dimension, weight - 1))
            if by_check[-1] > _NEVER_FINISHED:
                break
        return by_check, code.seconds(code.dimension, code.dimension - 1)

    @property
    def _running_seconds(self) -> float:
        return self._running[2] * self._running[0].fraction_done if self._running else 0

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return self._finished_seconds + self._running_seconds

    def seconds_left(self, stop: StopCondition) -> float:
        by_check, by_generator = self._costs(stop)
        return max(min(sum(by_check), by_generator) - self._running_seconds, 0)

    def seconds_within_means(self, stop: StopCondition) -> float:
        by_check, by_generator = self._costs(stop)
        on_check = sum(by_check) <= by_generator
        return self.seconds_left(stop) if (max(by_check) if on_check else by_generator) < _LONGEST_ROUND else inf

    def _next(self, stop: StopCondition) -> tuple[bool, float]:
        """Whether the next round is on the parity check, and its cost."""
        by_check, by_generator = self._costs(stop)
        # Speed only: a cheap size of the parity check may still end the search early.
        on_check = sum(by_check) <= by_generator or 20 * by_check[0] < by_generator
        return on_check, by_check[0] if on_check else by_generator

    def can_advance(self, stop: StopCondition) -> bool:
        return self._next(stop)[1] < _LONGEST_ROUND

    @property
    def is_midway(self) -> bool:
        return self._running is not None

    def _begin(self, on_check: bool, cost: float) -> Flats:
        code = self._code
        rows, size = (code.check, self.lower - 1) if on_check else (code.generator, code.dimension - 1)
        self._running = Flats(code.identification.kernel, rows, size), on_check, cost
        return self._running[0]

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        if self._running is None:
            on_check, cost = self._next(stop)
            if cost > turn.budget:
                return
            self._begin(on_check, cost)
        assert self._running is not None
        code, (flats, on_check, _) = self._code, self._running
        enough = 1 if on_check else code.length - code.dimension + 1 - max(self.lower, stop.floor - 1)
        try:
            flats.advance(enough, turn.seconds, turn.threads, turn.tick)
        finally:  # the sets that count as finished must have their finds in the state
            self._take_finds(*self._running)

    def _take_finds(self, flats: Flats, on_check: bool, cost: float) -> None:
        code = self._code
        widest = flats.widest
        if on_check and len(widest) >= self.lower:
            # Proof: these columns have rank lower − 1, so any `lower` of them are dependent.
            self._found(widest[: self.lower])
        elif not on_check and widest and code.length - len(widest) < self.upper:
            self._found(sorted(set(range(code.length)) - set(widest)))
        if flats.done:
            self._finished_seconds += cost
            self.lower, self._running = min(self.lower + 1, self.upper) if on_check else self.upper, None

    def _found(self, support: list[int]) -> None:
        """Takes a word within these columns as the witness."""
        word = self._code.word_within(support)
        self.upper, self._word = int(self._code.identification.field.nonzero(word).sum()), word

    @property
    def fingerprint(self) -> str:
        return digest(digest_part(self._code.generator))

    def state(self) -> Data:
        running = self._running and {
            "sets": self._running[0].finished,
            "on_check": self._running[1],
            "cost": self._running[2],
        }
        return {"lower": self.lower, "word": self._word.tolist(), "seconds": self._finished_seconds, "running": running}

    def restore(self, state: Data) -> None:
        self._word = np.array(state["word"], dtype=self._word.dtype).reshape(self._word.shape)
        self.lower, self.upper = natural(state["lower"]), int(self._code.identification.field.nonzero(self._word).sum())
        self._finished_seconds = float(state["seconds"])
        if running := state["running"]:
            self._begin(bool(running["on_check"]), float(running["cost"])).skip_to(natural(running["sets"]))


class RankCounts:
    """The weight distribution, from the number of sets of columns of each size and rank."""

    def __init__(self, reduced: ReducedCode, identification: FieldIdentification) -> None:
        self._code = code = ColumnCode(reduced, identification)
        self._rank = min(code.dimension, code.length - code.dimension)
        self._costs = [code.seconds(self._rank, size) for size in range(self._rank)]
        self.seconds = sum(self._costs)
        self._flats: list[Flats] = []

    @property
    def fraction_done(self) -> float:
        done = sum(cost * flats.fraction_done for cost, flats in zip(self._costs, self._flats, strict=False))
        return done / self.seconds if self.seconds else 1

    def run(self, threads: int, tick: Tick) -> list[int]:
        code, n, q = self._code, self._code.length, self._code.identification.field.size
        on_generator = self._rank == code.dimension
        # sums[s] adds q^(full rank − rank) over the sets of s columns.
        sums = [comb(n, s) for s in range(n + 1)]
        for rank in range(self._rank):
            self._flats.append(Flats(code.identification.kernel, code.generator if on_generator else code.check, rank))
            self._flats[-1].advance(n + 1, None, threads, tick)
            for spanned, count in enumerate(self._flats[-1].counts):
                for extra in range(spanned + 1 if count else 0):
                    sums[rank + extra] += count * comb(spanned, extra) * (q ** (self._rank - rank) - 1)
        within = sums[::-1] if on_generator else [total * q**s // q**self._rank for s, total in enumerate(sums)]
        return from_subcode_sizes(within)


def from_subcode_sizes(within: list[int]) -> list[int]:
    """The Hamming weight distribution, where ``within[s]`` counts the pairs of s columns and a word within them."""
    n = len(within) - 1
    return [sum((-1) ** (w - s) * comb(n - s, w - s) * within[s] for s in range(w + 1)) for w in range(n + 1)]
