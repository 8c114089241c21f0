"""
The minimum distance of a span: chooses the algorithms, shares out the time, and keeps the bounds.

ALGORITHM:

The distance is the least among some reduced codes. Each of those has a portfolio of algorithms, whose proved bounds are
combined. The work goes to the code with the least lower bound, and there to the algorithm with least left to do.

REFERENCES:

- ``docs/algorithms/distance.md``, "The portfolio"
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from functools import cached_property, partial
from math import inf
from time import monotonic
from typing import NamedTuple

from .._support.errors import TooMuchWork
from .._support.limits import LIMITS, work_limits
from .._support.pari_guard import is_main_thread
from .._support.progress import Progress
from .._support.threads import usable_threads
from .._support.types import WordArray
from ..metrics.weights import Weight
from ..rings.structure import structure_of
from ..spans.span import Span
from .alphabets.reduced_code import ReducedCode, reduced_codes
from .alphabets.shift import Shift
from .cost import Tick, hopeless_seconds, on_one_core
from .methods import lattice
from .methods.base import AllWords, BrouwerZimmermann, DistanceAlgorithm, StopCondition
from .methods.columns import Columns
from .methods.large_alphabets import HomogeneousSupports, Listing, Supports

# Speed only: these constants, and every choice of an algorithm in this module.
_TRIAL = 0.003  # of estimated seconds, which each method gets before they are compared
_WORTH_ANOTHER_METHOD = 0.02
_SHORTEST_SLICE = 0.25
# The seconds before a refusal, in which a light word may yet shorten a search. The second is for where one word would
# settle it: in a yes-or-no test, and above a bound that the construction proves.
_PATIENCE, _PATIENCE_FOR_NO = 0.5, 5.0
_SECONDS_PER_SQUARED_LENGTH = 1e-7  # what a further bound may cost, beyond _WORTH_ANOTHER_METHOD
_WORTH_LIKELY_WORDS = 100  # times as much
_LARGE_FIELD, _MIDDLING_FIELD = 32, 7
_MANY_LEVELS = 100  # units in the weight of one symbol
_FEW_GENERATORS = 64  # the size of a code with more is slow to find, and hardly ever small

_Method = Callable[[], DistanceAlgorithm]
"""Starts an algorithm, which may take an elimination."""


class LowerBound(NamedTuple):
    """A proved lower bound on the Hamming distance, and nonzero codewords that may attain it, found on demand."""

    distance: int
    words: Iterable[WordArray] = ()


def _for_large_weights(reduced: ReducedCode) -> list[_Method]:
    """The algorithm that is special to this weight, if there is one."""
    weight = reduced.reduction.symbol_weight
    if weight.name in ("lee", "euclidean") and reduced.length <= lattice.LONGEST:
        if reduced.suits_kernel and not is_main_thread():
            return []  # the lattice needs PARI, and the kernel can do without it
        return [partial(lattice.LeeLattice if weight.name == "lee" else lattice.Lattice, reduced)]
    if weight.name == "homogeneous" and weight.maximum > 1 and structure_of(weight.ring).uniformizer is not None:
        return [partial(HomogeneousSupports, reduced)]
    return []


def _methods(reduced: ReducedCode) -> list[_Method]:
    """The algorithms that apply to this code, the most promising first."""
    symbols = reduced.symbols
    methods: list[_Method] = [partial(BrouwerZimmermann, reduced)] if reduced.suits_kernel else []
    if reduced.excluded:
        # Proof: the words on a support lie in the subcode if their generators do, so ``Supports`` may skip those.
        if symbols.is_hamming and (symbols.size >= _LARGE_FIELD or not methods):
            methods.append(partial(Supports, reduced))
        return methods if reduced.suits_kernel else [*methods, partial(Listing, reduced)]
    if symbols.is_hamming and symbols.size >= _MIDDLING_FIELD and (field := reduced.reduction.identification):
        methods.insert(0 if symbols.size >= _LARGE_FIELD else len(methods), partial(Columns, reduced, field))
        return methods
    if symbols.is_hamming and symbols.size >= _LARGE_FIELD:
        methods.append(partial(Supports, reduced))
    if not reduced.suits_kernel or symbols.heaviest > _MANY_LEVELS * symbols.unit:
        methods[:0] = _for_large_weights(reduced)
        methods.append(partial(Listing, reduced))
    return methods


def _seconds_for_all_words(reduced: ReducedCode) -> float:
    """Infinite unless the weight has so many values that this could be the quickest way."""
    symbols = reduced.symbols
    if reduced.excluded:
        return inf
    if not reduced.suits_kernel or symbols.alphabet.has_exact_filter or len(reduced.span.generators) > _FEW_GENERATORS:
        return inf
    return symbols.seconds_to_visit(reduced.span.size, reduced.length)


class _Portfolio:
    """
    The algorithms for one reduced code. Each bound is the best of theirs.

    Each algorithm first gets a short trial run, while the work left is worth one. Then the one with least left to do
    goes on. Under a weight with many values their estimates can be far too low. So once they have spent what it takes
    to visit all the words, that is done instead.
    """

    def __init__(self, reduced: ReducedCode) -> None:
        first, *self._untried = _methods(reduced)
        self.algorithms = [first()]
        self._reduced, self._tried = reduced, 0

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
        if isinstance(self.algorithms[-1], AllWords):
            return self.algorithms[-1].seconds_left(stop)
        left = min(algorithm.seconds_left(stop) for algorithm in self.algorithms)
        return min(left, self._seconds_for_all + max(self._budget, 0)) if self._tried else left

    def seconds_within_means(self, stop: StopCondition) -> float:
        """The same, by the algorithms that could go on to the end if only the time were allowed."""
        return min(self._seconds_for_all, *(algorithm.seconds_within_means(stop) for algorithm in self.algorithms))

    def is_on_trial(self, stop: StopCondition) -> bool:
        """Whether an algorithm still waits for its trial run, so that the estimates are not final."""
        if isinstance(self.algorithms[-1], AllWords):
            return False
        if self._tried < len(self.algorithms):
            return True
        return bool(self._untried) and self.seconds_left(stop) > _WORTH_ANOTHER_METHOD

    def can_advance(self, stop: StopCondition) -> bool:
        return self.is_on_trial(stop) or any(algorithm.can_advance(stop) for algorithm in self.algorithms)

    def advance(self, stop: StopCondition, seconds: float, threads: int, tick: Tick, budget: float = inf) -> None:
        if isinstance(self.algorithms[-1], AllWords):
            self.algorithms[-1].advance(stop, seconds, threads, tick)
        elif self._tried and self._budget <= 0:
            self.algorithms.append(AllWords(self._reduced))
        elif self._tried < len(self.algorithms):
            if self.algorithms[-1].can_advance(stop):
                self.algorithms[-1].advance(stop, seconds, threads, tick, _TRIAL)
            self._tried += 1
        elif self.is_on_trial(stop):
            self.algorithms.append(self._untried[0]())
            del self._untried[0]
        else:
            able = [algorithm for algorithm in self.algorithms if algorithm.can_advance(stop)]
            # Where none can end, the information sets improve the bounds fastest.
            preferred = [algorithm for algorithm in able if isinstance(algorithm, BrouwerZimmermann)]
            choices = preferred if preferred and self.seconds_left(stop) > hopeless_seconds() else able
            chosen = min(choices, key=lambda algorithm: algorithm.seconds_left(stop))
            chosen.advance(stop, seconds, threads, tick, min(budget, self._budget))


class Distance:
    """Proved bounds on the minimum distance, both ``inf`` for the zero code. Each call goes on from the last."""

    def __init__(
        self,
        span: Span,
        weight: Weight,
        shift: Shift | None = None,
        proved: int = 1,
        further: Callable[[], LowerBound] | None = None,
        excluded: Span | None = None,
    ) -> None:
        """
        ``proved`` is a lower bound on the Hamming distance that is known already. ``further`` finds another, and is
        called once the search has proved hard enough to be worth it. With a nonzero subcode ``excluded``, the distance
        is the least weight outside it.
        """
        # Proof: every nonzero symbol weighs at least 1, so a bound on the Hamming distance holds under every weight.
        self._proved, self._further, self._weight = proved, further, weight
        self._worth_further = _WORTH_ANOTHER_METHOD + _SECONDS_PER_SQUARED_LENGTH * span.length**2
        self._attained: WordArray | None = None  # a word of weight ``_proved``
        self._portfolios = [_Portfolio(reduced) for reduced in reduced_codes(span, weight, shift, excluded)]
        self._lock = threading.RLock()

    @property
    def lower(self) -> float:
        return max(self._proved, min((portfolio.lower for portfolio in self._portfolios), default=inf))

    @property
    def upper(self) -> float:
        if self._attained is not None:
            return self._proved
        return min((portfolio.best.upper for portfolio in self._portfolios), default=inf)

    @property
    def witness(self) -> WordArray:
        """A word of weight ``upper``, if the code is not zero."""
        with self._lock:
            if self._attained is not None:
                return self._attained
            best = (portfolio.best for portfolio in self._portfolios)
            return min(best, key=lambda algorithm: algorithm.upper).witness

    def take_lower_bound(self, proved: int) -> None:
        """One that was proved elsewhere, under this weight."""
        with self._lock:
            self._proved = max(self._proved, proved)

    def exact(self, threads: int | None = None) -> float:
        self._work(StopCondition(), inf, threads, _PATIENCE)
        return self.upper

    def bounds(self, seconds: float, threads: int | None = None, at_least: int = 0) -> tuple[float, float]:
        """The bounds after so many more seconds. It stops early at a word lighter than ``at_least``."""
        self._work(StopCondition(floor=at_least), seconds, threads, _PATIENCE if seconds == inf else inf)
        return self.lower, self.upper

    def is_at_least(self, bound: int, threads: int | None = None) -> bool:
        self._work(StopCondition(bound, bound), inf, threads, _PATIENCE_FOR_NO)
        return self.lower >= bound

    def seconds_to_settle(self, at_least: int, budget: float) -> float:
        """
        Works for ``budget`` estimated seconds, the same on every machine, and returns those that are then left until
        the distance is known or a word lighter than ``at_least`` is found.
        """
        asked, end = StopCondition(floor=at_least), self._seconds_spent + budget
        with self._lock:
            while (state := self._open(asked))[0]:
                portfolios, stop = state
                able = [portfolio for portfolio in portfolios if portfolio.can_advance(stop)]
                waiting, spent = [portfolio for portfolio in able if portfolio.is_on_trial(stop)], self._seconds_spent
                if able and (waiting or spent < end):
                    (waiting or able)[0].advance(stop, 3600, 1, lambda: None, max(end - spent, _TRIAL))
                if not waiting and self._seconds_spent <= spent:
                    return sum(portfolio.seconds_within_means(stop) for portfolio in portfolios)
        return 0

    @property
    def _seconds_spent(self) -> float:
        return sum(algorithm.seconds_spent for portfolio in self._portfolios for algorithm in portfolio.algorithms)

    def _seek_further_bound(self, asked: StopCondition) -> None:
        """Takes the further bound, if more work is left than it costs."""
        if self._further is None or not is_main_thread():  # it may need PARI
            return
        portfolios, stop = self._open(asked)
        left = sum(portfolio.seconds_left(stop) for portfolio in portfolios)
        if left < self._worth_further:
            return
        found = self._further()
        self._proved, self._further = max(self._proved, found.distance), None
        if self.upper > self._proved == found.distance and left > _WORTH_LIKELY_WORDS * self._worth_further:
            words = (word for word in found.words if sum(self._weight.of(word).tolist()) == self._proved)
            self._attained = next(words, None)

    def _open(self, stop: StopCondition) -> tuple[list[_Portfolio], StopCondition]:
        """The portfolios that could still change the answer, and what is asked of them."""
        upper = self.upper
        stop = StopCondition(max(stop.floor, self._proved + 1), min(stop.ceiling, upper))
        is_open = upper >= stop.floor and self._proved < stop.ceiling
        return [portfolio for portfolio in self._portfolios if is_open and portfolio.lower < stop.ceiling], stop

    def _report(self, bar: Progress, stop: StopCondition) -> None:
        portfolios, stop = self._open(stop)
        spent = self._seconds_spent
        left = min(sum(portfolio.seconds_left(stop) for portfolio in portfolios), 1e300)
        bar.update(spent * 1e3, (spent + left) * 1e3, f"{self.lower} <= d <= {self.upper}")

    def _work(self, asked: StopCondition, seconds: float, threads: int | None, patience: float) -> None:
        """Works until ``asked`` is reached or the ``seconds`` are over. After ``patience`` seconds it may refuse."""
        start, workers = monotonic(), usable_threads(threads)
        with self._lock, Progress("minimum distance") as bar:
            tick = partial(self._report, bar, asked)
            while seconds and (state := self._open(asked))[0]:
                portfolios, stop = state
                able = [portfolio for portfolio in portfolios if portfolio.can_advance(stop)]
                elapsed = monotonic() - start
                is_settled = not any(portfolio.is_on_trial(stop) for portfolio in portfolios)
                if self._proved > min(portfolio.lower for portfolio in portfolios):
                    patience = max(patience, _PATIENCE_FOR_NO)
                if patience < inf and is_settled and (elapsed >= patience or not able):
                    self._refuse_if_hopeless(portfolios, stop, bool(able))
                if not able:
                    return
                portfolio = min(able, key=lambda portfolio: (not portfolio.is_on_trial(stop), portfolio.lower))
                # Slices grow, so that a long step is not begun again for ever.
                time_slice = min(max(seconds - elapsed, 0), max(_SHORTEST_SLICE, elapsed / 2))
                portfolio.advance(stop, time_slice, workers, tick)
                self._seek_further_bound(asked)
                if monotonic() - start >= seconds:
                    return

    def _refuse_if_hopeless(self, portfolios: list[_Portfolio], stop: StopCondition, can_advance: bool) -> None:
        left = sum(portfolio.seconds_left(stop) for portfolio in portfolios)
        if can_advance and left <= work_limits.distance_seconds:
            return
        needed = sum(portfolio.seconds_within_means(stop) for portfolio in portfolios)
        is_too_long = left > work_limits.distance_seconds
        would_help = work_limits.distance_seconds < needed <= LIMITS["distance_seconds"].ceiling
        cost = f"would take {on_one_core(left)}" if is_too_long else "is beyond every method"
        raise TooMuchWork(
            f"the minimum distance lies between {self.lower} and {self.upper}, and to settle the question {cost}",
            left if is_too_long else inf,
            "call distance_bounds(time_limit=...) for what a given time can prove",
            "seconds",
            "distance_seconds" if would_help else None,
        )
