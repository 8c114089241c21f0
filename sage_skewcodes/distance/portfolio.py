"""
The algorithms for one reduced code, and which of them works next.

Every choice here affects only speed. They go by estimates, so that a search takes one course wherever it is cut.

REFERENCES:

- ``docs/algorithms/distance.md``, "The portfolio"
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from math import inf, lgamma, log
from typing import NamedTuple

from .._support.pari_guard import is_main_thread
from ..rings.model.json_data import natural
from ..rings.structure import structure_of
from .alphabets.reduced_code import ReducedCode
from .cost import hopeless_seconds
from .methods import lattice
from .methods.base import WORTH_ANOTHER_METHOD, AllWords, Data, DistanceAlgorithm, StopCondition, Turn
from .methods.cases import Cases
from .methods.columns import Columns
from .methods.embedded import Embedded
from .methods.information_sets import BrouwerZimmermann
from .methods.large_alphabets import HomogeneousSupports, Listing, Supports

TRIAL = 0.003  # of estimated seconds, which each method gets before they are compared
_LONGEST_TRIAL_STEP = 0.02
# By the clock, which should end a trial only where the estimates are far off, and not on a busy machine.
_TRIAL_SECONDS = {False: 0.25, True: 10.0}
_LARGE_FIELD, _MIDDLING_FIELD = 32, 7
_MANY_LEVELS = 100  # units in the weight of one symbol
_FEW_GENERATORS = 64  # the size of a code with more is slow to find, and hardly ever small
_MOST_SETS_OF_COLUMNS = 1e16
_SECONDS_PER_COORDINATE = 1e-6  # to set up a method other than the kernel's


class Method(NamedTuple):
    """``start`` may take an elimination, and gives ``None`` if the algorithm turns out not to apply."""

    start: Callable[[], DistanceAlgorithm | None]
    worth: float = WORTH_ANOTHER_METHOD  # the estimated seconds left from which it is tried


def _for_large_weights(reduced: ReducedCode) -> list[Method]:
    """The algorithm that is special to this weight, if there is one."""
    weight = reduced.reduction.symbol_weight
    if not reduced.span.is_linear:
        return []
    if weight.name in ("lee", "euclidean") and reduced.length <= lattice.LONGEST:
        if reduced.suits_kernel and not is_main_thread():
            return []  # the lattice needs PARI, and the kernel can do without it
        return [Method(partial(lattice.LeeLattice if weight.name == "lee" else lattice.Lattice, reduced))]
    if weight.name == "homogeneous" and weight.maximum > 1 and structure_of(weight.ring).uniformizer is not None:
        return [Method(partial(HomogeneousSupports, reduced))]
    return []


def _has_few_sets_of_columns(reduced: ReducedCode) -> bool:
    """Whether a method on columns could go through those of the dimension or of the redundancy."""
    n, k = reduced.span.length, min(reduced.span.height, reduced.span.length)
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) < log(_MOST_SETS_OF_COLUMNS)


def _methods(reduced: ReducedCode, turn: Turn) -> list[Method]:
    """The algorithms that apply to this code, the most promising first."""
    symbols = reduced.symbols
    methods = [Method(partial(BrouwerZimmermann, reduced, turn))] if reduced.suits_kernel else []
    if reduced.span.is_long:
        # The others hold the whole matrix unpacked, and cannot be stopped as they set up.
        if methods and (symbols.size < _LARGE_FIELD or not _has_few_sets_of_columns(reduced)):
            return methods
        if reduced.span.height * reduced.length * _SECONDS_PER_COORDINATE > turn.seconds:
            raise TimeoutError
    supports, listing = Method(partial(Supports, reduced)), Method(partial(Listing, reduced))
    if reduced.excluded:
        # Proof: the words on a support lie in the subcode if their generators do, so ``Supports`` may skip those.
        if symbols.is_hamming and (symbols.size >= _LARGE_FIELD or not methods):
            methods.append(supports)
        return methods if reduced.suits_kernel else [*methods, listing]
    cases = [Method(partial(Cases.of, reduced), Cases.worth)] if reduced.suits_kernel else []
    if symbols.is_hamming and symbols.size >= _MIDDLING_FIELD and (field := reduced.reduction.identification):
        methods.insert(0 if symbols.size >= _LARGE_FIELD else len(methods), Method(partial(Columns, reduced, field)))
        return methods + cases
    if symbols.is_hamming and symbols.size >= _LARGE_FIELD:
        methods.append(supports)
    if not reduced.suits_kernel or symbols.heaviest > _MANY_LEVELS * symbols.unit:
        return [*_for_large_weights(reduced), *methods, listing]
    return methods + cases


def _seconds_for_all_words(reduced: ReducedCode) -> float:
    """Infinite unless the weight has so many values that this could be the quickest way."""
    symbols = reduced.symbols
    if reduced.excluded:
        return inf
    if not reduced.suits_kernel or symbols.alphabet.has_exact_filter or reduced.span.height > _FEW_GENERATORS:
        return inf
    return symbols.seconds_to_visit(reduced.span.size, reduced.length)


class Portfolio:
    """
    Each bound is the best of those of the algorithms. ``set_up`` limits the time to start the first.

    Each algorithm first gets a short trial run, while the work left is worth one. Then the one with least left to do
    goes on. Under a weight with many values their estimates can be far too low. So once they have spent what it takes
    to visit all the words, that is done instead.
    """

    def __init__(self, reduced: ReducedCode, set_up: Turn, progress: Data | None = None) -> None:
        self._reduced, self._methods = reduced, _methods(reduced, set_up)
        self.algorithms: list[DistanceAlgorithm] = []
        self._started = self._tried = 0
        for _ in range(natural(progress["started"]) if progress else 1):
            self._start_next()
        if progress:
            saved, self._tried = progress["algorithms"], natural(progress["tried"])
            self.algorithms += [self._own(AllWords(reduced))] if len(saved) > len(self.algorithms) else []
            for algorithm, own in zip(self.algorithms, saved, strict=True):
                algorithm.resume(own)

    def _own(self, algorithm: DistanceAlgorithm) -> DistanceAlgorithm:
        return algorithm if (preimages := self._reduced.preimages) is None else Embedded(algorithm, preimages)

    def _start_next(self) -> None:
        algorithm = self._methods[self._started].start()
        self.algorithms += [self._own(algorithm)] if algorithm else []
        self._started += 1

    def progress(self) -> Data:
        algorithms = [algorithm.progress() for algorithm in self.algorithms]
        return {"started": self._started, "tried": self._tried, "algorithms": algorithms}

    @cached_property
    def _seconds_for_all(self) -> float:
        return _seconds_for_all_words(self._reduced)

    @property
    def _budget(self) -> float:
        """The seconds left before the visit to all words takes over."""
        return self._seconds_for_all - sum(algorithm.seconds_spent for algorithm in self.algorithms)

    @property
    def lower(self) -> int:
        return max(algorithm.lower for algorithm in self.algorithms)

    @property
    def best(self) -> DistanceAlgorithm:
        return min(self.algorithms, key=lambda algorithm: algorithm.upper)

    def seconds_left(self, stop: StopCondition) -> float:
        if isinstance(self.algorithms[-1].method, AllWords):
            return self.algorithms[-1].seconds_left(stop)
        left = min(algorithm.seconds_left(stop) for algorithm in self.algorithms)
        return min(left, self._seconds_for_all + max(self._budget, 0)) if self._tried else left

    def seconds_within_means(self, stop: StopCondition) -> float:
        """The same, by the algorithms that could go on to the end if only the time were allowed."""
        return min(self._seconds_for_all, *(algorithm.seconds_within_means(stop) for algorithm in self.algorithms))

    def is_on_trial(self, stop: StopCondition) -> bool:
        """Whether an algorithm still waits for its trial run, so that the estimates are not final."""
        if isinstance(self.algorithms[-1].method, AllWords):
            return False
        if self._tried < len(self.algorithms):
            return True
        return self._started < len(self._methods) and self.seconds_left(stop) > self._methods[self._started].worth

    def can_advance(self, stop: StopCondition) -> bool:
        return self.is_on_trial(stop) or any(algorithm.can_advance(stop) for algorithm in self.algorithms)

    def _try_last(self, stop: StopCondition, turn: Turn) -> None:
        def tick() -> None:
            turn.tick()  # a trial does not pause

        algorithm, reduced = self.algorithms[-1], self._reduced
        is_well_estimated = reduced.suits_kernel and reduced.symbols.alphabet.has_exact_filter
        seconds = turn.seconds if reduced.span.is_long else max(turn.seconds, _TRIAL_SECONDS[is_well_estimated])
        if algorithm.can_advance(stop):
            budget = TRIAL - algorithm.seconds_spent
            algorithm.advance(stop, Turn(seconds, turn.threads, tick, budget, _LONGEST_TRIAL_STEP))
        self._tried += 1

    def _chosen(self, stop: StopCondition) -> DistanceAlgorithm:
        able = [algorithm for algorithm in self.algorithms if algorithm.can_advance(stop)]
        if len(able) == 1:
            return able[0]
        # Where none can end, the information sets improve the bounds fastest.
        preferred = [algorithm for algorithm in able if isinstance(algorithm.method, BrouwerZimmermann | Cases)]
        choices = preferred if preferred and self.seconds_left(stop) > hopeless_seconds() else able
        return min(choices, key=lambda algorithm: (not algorithm.is_midway, algorithm.seconds_left(stop)))

    def advance(self, stop: StopCondition, turn: Turn) -> None:
        stop = replace(stop, floor=max(stop.floor, self.lower + 1))
        if isinstance(self.algorithms[-1].method, AllWords):
            self.algorithms[-1].advance(stop, turn)
        elif self._tried and self._budget <= 0:
            self.algorithms.append(self._own(AllWords(self._reduced)))
        elif self._tried < len(self.algorithms):
            self._try_last(stop, turn)
        elif self.is_on_trial(stop):
            self._start_next()
        else:
            is_shared = turn.is_shared or len(self.algorithms) > 1
            self._chosen(stop).advance(stop, turn._replace(budget=min(turn.budget, self._budget), is_shared=is_shared))
