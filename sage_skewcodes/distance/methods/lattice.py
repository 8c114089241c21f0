"""Lee and Euclidean distances modulo a large m, from the short vectors of the lattice above the code."""

from __future__ import annotations

from math import exp, inf, lgamma, log, pi
from typing import NamedTuple

import numpy as np
from sage.libs.pari import pari

from ..._support.pari_guard import require_main_thread
from ..._support.types import Array
from ..alphabets.reduced_code import ReducedCode
from .base import Data, StopCondition
from .large_alphabets import Stepwise

# Speed only: the greatest length, and the most vectors and seconds in one ball.
LONGEST = 64
_MOST_VECTORS = 2**16
_LONGEST_STEP = 3600
_BATCH = 2**14  # Speed only: the partial vectors that are extended at once
_SECONDS_PER_ENTRY = 2e-8
# Proof: while the coefficients stay this small, rounding errors are far below the slack.
_SLACK, _GREATEST_COEFFICIENT = 1e-3, 2**14


class Lattice(Stepwise):
    """
    A word's entries, centred on 0, form a lattice vector whose squared length is its Euclidean weight.

    ALGORITHM:

    PARI reduces the basis, and lists the vectors in balls of growing radius. A norm here is a squared length.

    REFERENCES:

    - [FP1985]_
    - ``docs/algorithms/distance.md``, "Large alphabets"
    """

    name = "lattice"
    _kept: tuple[str, ...] = ("_norm", "_is_stuck")

    def __init__(self, reduced: ReducedCode) -> None:
        super().__init__(reduced)
        require_main_thread("a Lee or Euclidean distance modulo so large a number")
        self._ring = reduced.reduction.symbol_weight.ring
        n, triangular = reduced.length, np.diag(np.full(reduced.length, self._ring.size, dtype=object))
        triangular[reduced.group.pivots] = reduced.group.rows
        columns = pari.matrix(n, n, triangular.T.ravel().tolist())
        self._basis = columns * columns.qflll()
        self._gram = self._basis.mattranspose() * self._basis
        self._orthogonal = orthogonal = self._gram.qfgaussred()
        self._log_norms = [float(orthogonal[i, i].log()) / 2 for i in range(n)]
        self._norm, self._is_stuck = 0, False  # all vectors up to this squared length were seen
        self._offer_columns(self._basis)

    def _offer_columns(self, columns: object) -> None:
        """Offers the words that the columns of a PARI matrix reduce to."""
        ring, entries = self._ring, [int(entry) % self._ring.size for column in pari(columns) for entry in column]
        values = np.array(entries, dtype=ring.dtype).reshape(-1, self.reduced.length, 1)
        self.offer(ring.reduce(values * ring.one))

    def _norm_needed(self, stop: StopCondition) -> int:
        """The greatest norm of a word that could change the answer."""
        return int(min(self.upper, stop.ceiling)) - 1

    def _seconds(self, norm: int) -> float:
        """The estimated time to list a ball, from the volumes of its projections."""
        nodes, log_covolume = 0.0, 0.0
        for dimension, log_norm in enumerate(reversed(self._log_norms), 1):
            log_covolume += log_norm
            log_volume = dimension / 2 * (log(pi) + log(max(norm, 1))) - lgamma(dimension / 2 + 1)
            nodes += (last := exp(min(log_volume - log_covolume, 600)))
        return 1e-4 + 5e-7 * nodes + 1e-6 * self.reduced.length * last

    def seconds_left(self, stop: StopCondition) -> float:
        return inf if self._is_stuck else 2 * self._seconds(self._norm_needed(stop))

    def seconds_within_means(self, stop: StopCondition) -> float:
        return self.seconds_left(stop) if self._seconds(self._norm_needed(stop)) < _LONGEST_STEP else inf

    def _next_norm(self, stop: StopCondition) -> int:
        n = self.reduced.length
        shortest = int(min(self._gram[i, i] for i in range(n)))
        return min(max(self._norm + 2 * self._norm // n + 1, shortest // 2), self._norm_needed(stop))

    def can_advance(self, stop: StopCondition) -> bool:
        return not self._is_stuck and self._seconds(self._next_norm(stop)) < _LONGEST_STEP

    def step(self, stop: StopCondition) -> float:
        norm = self._next_norm(stop)
        # Proof: PARI works in floating point here, so ask for a little more, with bits to spare.
        bits = 128 + 4 * self._ring.size.bit_length()
        _, _, vectors = self._gram.qfminim(norm + norm // 2**20 + 1, _MOST_VECTORS, flag=2, precision=bits)
        if len(vectors):
            self._offer_columns(self._basis * vectors)
        # Proof: only a list that was not cut short has every vector of the ball.
        if len(vectors) < _MOST_VECTORS:
            self.lower = min(self.upper, norm + 1)
            self._norm = norm
        else:
            self._is_stuck = True
        return self._seconds(norm)


class _Partial(NamedTuple):
    """Lattice vectors whose coefficients are chosen from the last down to ``level``, with their projections."""

    level: int
    coefficients: Array
    projections: Array


class LeeLattice(Lattice):
    """
    The Lee weight of a word is the sum of the absolute values in its lattice vector, which is at least the length.

    ALGORITHM:

    A round finds the vectors v whose sum is at most a radius R, by choosing the coefficients from the last to the
    first. Those chosen fix the projection p of v away from the other basis vectors. Now p·p = v·p ≤ R·max |pᵢ|, which
    few of the vectors in the ball of radius R obey. Nothing is stored but the branches that are still open.

    REFERENCES:

    - ``docs/algorithms/distance.md``, "Large alphabets"
    """

    name, _kept = "lee lattice", ("_is_stuck", "_last_round")

    def __init__(self, reduced: ReducedCode) -> None:
        super().__init__(reduced)
        n = reduced.length
        # The Gram-Schmidt vectors are exact until they are rounded here. Row i of _mu has those of basis vector i.
        mu = pari.matrix(n, n, [self._orthogonal[i, j] if i < j else int(i == j) for i in range(n) for j in range(n)])
        vectors = self._basis * mu**-1
        self._mu = np.array([[float(entry) for entry in column] for column in mu])
        lengths = [self._orthogonal[i, i].sqrt(precision=128) for i in range(n)]
        self._directions = np.array([[float(entry / lengths[i]) for entry in vectors[i]] for i in range(n)])
        self._rows = np.array([[int(entry) for entry in column] for column in self._basis], dtype=object)
        # No nonzero vector is shorter than the shortest Gram-Schmidt vector.
        self._first_radius = max(int(min(lengths).floor()), 1)
        self._radius, self._open = 0, ()
        self._round_start, self._last_round = 0.0, (self._first_radius, 1e-4)

    _open: tuple[_Partial, ...]

    def restore(self, state: Data) -> None:
        """The open branches depend on PARI's basis, so their round starts again."""
        super().restore(state)
        self._radius = self.lower - 1

    def _round_seconds(self, radius: int) -> float:
        """An estimate from the last round, whose work grows with a power of the radius, or from the ball."""
        last_radius, last_seconds = self._last_round
        growth = min(self.reduced.length * (log(max(radius, 1)) - log(last_radius)), 600)
        return min(last_seconds * exp(growth), self._seconds(radius**2))

    def seconds_left(self, stop: StopCondition) -> float:
        return inf if self._is_stuck else 1.2 * self._round_seconds(self._norm_needed(stop))

    def seconds_within_means(self, stop: StopCondition) -> float:
        return self.seconds_left(stop)

    def can_advance(self, stop: StopCondition) -> bool:
        return not self._is_stuck

    def _extended(self, partial: _Partial, radius: int) -> tuple[_Partial | None, int]:
        """All ways to choose one more coefficient, and how many were tried. Lengths are in units of the radius."""
        level, chosen, projections = partial.level - 1, partial.coefficients, partial.projections
        length = exp(min(self._log_norms[level] - log(radius), 300))
        centres = chosen @ self._mu[:, level]
        reach = np.sqrt(np.maximum(1 + _SLACK - (projections**2).sum(axis=1), 0)) / length + _SLACK / max(length, 1)
        if (np.abs(centres) + reach).max() > _GREATEST_COEFFICIENT:
            return None, 0
        firsts, lasts = np.ceil(-centres - reach), np.floor(-centres + reach)
        firsts[~chosen.any(axis=1)] = 0  # of v and −v, one is enough
        counts = np.maximum(lasts - firsts + 1, 0).astype(np.int64)
        parents = np.repeat(np.arange(len(counts)), counts)
        values = firsts[parents] + np.arange(len(parents)) - (np.cumsum(counts) - counts)[parents]
        moved = projections[parents] + ((values + centres[parents]) * length)[:, None] * self._directions[level]
        kept = (moved**2).sum(axis=1) <= np.abs(moved).max(axis=1, initial=0) + _SLACK
        coefficients = chosen[parents[kept]]
        coefficients[:, level] = values[kept]
        return _Partial(level, coefficients, moved[kept]), len(parents)

    def step(self, stop: StopCondition) -> float:
        n, radius, branches, start = self.reduced.length, self._radius, self._open, self._round_start
        if not branches:
            radius, start = max(radius + 2 * radius // n + 1, self._first_radius), self.seconds_spent
            branches = (_Partial(n, np.zeros((1, n)), np.zeros((1, n))),)
            radius = max(min(radius, self._norm_needed(stop)), 1)
        found, tried = self._extended(branches[-1], radius)
        if found is None:
            self._is_stuck = True
            return 0
        branches, seconds = branches[:-1], 1e-4 + _SECONDS_PER_ENTRY * n * tried
        level, coefficients, projections = found
        if level:
            parts = (slice(first, first + _BATCH) for first in range(0, len(coefficients), _BATCH))
            branches += tuple(_Partial(level, coefficients[part], projections[part]) for part in parts)
        elif len(light := coefficients[np.abs(projections).sum(axis=1) <= 1 + n * _SLACK]):
            vectors = light.astype(np.int64).astype(object) @ self._rows % self._ring.size
            self.offer(self._ring.reduce(vectors.astype(self._ring.dtype)[..., None] * self._ring.one))
        if not branches:
            self.lower = min(self.upper, max(self.lower, radius + 1))
            self._last_round = radius, self.seconds_spent + seconds - start
        self._radius, self._open, self._round_start = radius, branches, start
        return seconds
