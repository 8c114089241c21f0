"""The kernel's search over information sets."""

from __future__ import annotations

import json
import zlib
from functools import cached_property
from math import inf
from time import monotonic

from ..._kernel import distance as kernel
from ..._support.types import WordArray
from ...rings.model.json_data import text_of
from ..alphabets.reduced_code import ReducedCode
from ..alphabets.symmetries import is_transitive_on_pairs, orbits_of
from ..cluster import WORTH_SHARING, envelope_digest
from .base import Data, DistanceAlgorithm, StopCondition, Turn, in_units


class BrouwerZimmermann(DistanceAlgorithm):
    """
    For symbols of at most 16 bits. A set-up that outlasts the ``turn`` raises ``TimeoutError``.

    ALGORITHM:

    On several information sets, it finds the light words whose messages weigh 1, 2, …. A word that was not found is
    heavy on each set, which bounds its weight from below. A symmetry lets one set stand for all its images.

    REFERENCES:

    - [Zim1996]_, [Gra2006]_, [WG2006]_, [CS1984]_, [Ste1989]_
    - ``docs/algorithms/distance.md``, "The invariant"
    """

    name = "information sets"

    def __init__(self, reduced: ReducedCode, turn: Turn | None = None) -> None:
        self.reduced, self._unit, self._set_up = reduced, reduced.symbols.unit, turn or Turn()
        group, excluded = reduced.symmetry, reduced.excluded
        self._orbits, self._on_pairs = orbits_of(group) if group else None, is_transitive_on_pairs(group)
        self._cosets = None if reduced.cosets is None else reduced.patterns_of(reduced.cosets)
        self.search = kernel.BrouwerZimmermann(
            reduced.symbols.alphabet,
            reduced.patterns(),
            self._orbits,
            reduced.reduction.width,
            reduced.patterns(group) if group else None,
            excluded.patterns() if excluded else None,
            excluded.patterns(group) if excluded and group else None,
            self._cosets,
            reduced.length,
            self._set_up.seconds,
            self._set_up.tick,
            self._on_pairs,
        )

    @property
    def lower(self) -> int:  # type: ignore[override]
        return self.search.lower * self._unit

    @property
    def upper(self) -> int:  # type: ignore[override]
        return self.search.upper * self._unit

    @property
    def witness(self) -> WordArray:
        return self.reduced.reduction.lift(self.reduced.symbols.from_patterns(self.search.witness))

    @property
    def seconds_spent(self) -> float:  # type: ignore[override]
        return self.search.spent

    @property
    def words_covered(self) -> float:  # type: ignore[override]
        return self.search.words_covered

    @property
    def is_midway(self) -> bool:
        return self.search.is_midway and self.lower < self.upper

    def _in_units(self, stop: StopCondition) -> tuple[int, int]:
        return in_units(stop.floor, self._unit), in_units(stop.ceiling, self._unit)

    def seconds_left(self, stop: StopCondition) -> float:
        self.search.aim(*self._in_units(stop))
        return self.search.left

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        search, (floor, ceiling), end = self.search, self._in_units(stop), monotonic() + turn.seconds
        budget = 0 if turn.is_shared else search.spent + turn.budget
        longest = min(turn.longest, WORTH_SHARING if turn.cluster else inf)
        search.advance(floor, ceiling, turn.seconds, budget, turn.threads, turn.tick, longest)
        if not turn.cluster or self.reached(stop) or not longest < search.level_seconds <= turn.longest:
            return
        if turn.cluster.run_level(search, lambda: self._problem, floor, end, turn.tick):
            search.advance(floor, ceiling, None, 0)  # which only counts the level as done

    @cached_property
    def _problem(self) -> bytes:
        """What another process needs to rank the same messages."""
        reduced = self.reduced
        data = {
            "alphabet": reduced.symbols.alphabet.tables,
            "envelope": envelope_digest(self.search),
            "length": reduced.length,
            "cosets": None if self._cosets is None else self._cosets.tolist(),
        }
        codes = (reduced, reduced.excluded) if reduced.excluded else (reduced,)
        counts, patterns = [], zlib.compressobj(1)
        packed = b""
        for code in codes:
            counts.append(0)
            for block in code.pattern_blocks():
                counts[-1] += len(block)
                packed += patterns.compress(block.astype("<u2").tobytes())
        return json.dumps(data | {"rows": counts}).encode() + b"\n" + packed + patterns.flush()

    @cached_property
    def fingerprint(self) -> str:
        reduced, search = self.reduced, self.search
        symmetry = (self._orbits, self._on_pairs, reduced.reduction.width) if search.symmetric else None
        return envelope_digest(search, text_of([reduced.symbols.alphabet.tables, symmetry, self._cosets is None]))

    def state(self) -> Data:
        return self.search.state()

    def restore(self, state: Data) -> None:
        self.search.restore(state, self._set_up.seconds, self._set_up.tick)
