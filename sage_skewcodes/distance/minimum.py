"""
The minimum distance of a span: shares out the time, keeps the bounds, and saves and takes up proofs.

ALGORITHM:

The distance is the least among some reduced codes. Each of those has a portfolio of algorithms, whose proved bounds are
combined. The work goes to the code with the least lower bound.

REFERENCES:

- ``docs/algorithms/distance.md``, "The portfolio"
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, nullcontext, suppress
from functools import cached_property
from math import comb, inf
from time import monotonic
from typing import NamedTuple

import numpy as np

from .._support.errors import TooMuchWork
from .._support.limits import LIMITS, work_limits
from .._support.pari_guard import is_main_thread
from .._support.progress import Progress
from .._support.threads import usable_threads
from .._support.types import WordArray
from ..metrics.weights import Weight
from ..rings.model.json_data import MALFORMED
from ..spans.span import Span
from .alphabets.reduced_code import reduced_codes
from .alphabets.shift import Shift
from .alphabets.symmetries import Symmetries
from .cluster import Cluster
from .cost import on_one_core
from .means import ALL_CORES, Keeper, Means
from .methods.base import WORTH_ANOTHER_METHOD, DistanceAlgorithm, StopCondition, Turn
from .methods.information_sets import BrouwerZimmermann
from .portfolio import TRIAL, Portfolio
from .proofs import PROOF_VERSION, Proof, advance_of, bounds_of, problem_digest

# Speed only: these constants.
_SHORTEST_SLICE = 0.25
# The seconds before a refusal, in which a light word may yet shorten a search. The second is for where one word would
# settle it: in a yes-or-no test, and above a bound that the construction proves.
_PATIENCE, _PATIENCE_FOR_NO = 0.5, 5.0
_SECONDS_PER_SQUARED_LENGTH = 1e-7  # what a further bound may cost, beyond WORTH_ANOTHER_METHOD
_WORTH_LIKELY_WORDS = 100  # times as much
_WORTH_NO_SET_UP, _MOST_MESSAGES = 2**25, 1e30  # the coordinates of the generators, and the words of one level
_ADVICE = "call distance_bounds(time_limit=...) for what a given time can prove"


class LowerBound(NamedTuple):
    """A proved lower bound on the Hamming distance, and nonzero codewords that may attain it, found on demand."""

    distance: int
    words: Iterable[WordArray] = ()


class Distance:
    """Proved bounds on the minimum distance, both ``inf`` for the zero code. Each call goes on from the last."""

    def __init__(
        self,
        span: Span,
        weight: Weight,
        offered: Shift | Symmetries | None = None,
        proved: int = 1,
        further: Callable[[], LowerBound] | None = None,
        excluded: Span | None = None,
    ) -> None:
        """
        ``proved`` is a lower bound on the Hamming distance that is known already. ``further`` finds another, and is
        called once the search has proved hard enough to be worth it. With a nonzero subcode ``excluded``, the distance
        is the least weight outside it.
        """
        self.span, self.weight, self.symmetries, self.excluded = span, weight, Symmetries.of(offered), excluded
        # Proof: every nonzero symbol weighs at least 1, so a bound on the Hamming distance holds under every weight.
        self._proved, self._further = proved, further
        self._worth_further = WORTH_ANOTHER_METHOD + _SECONDS_PER_SQUARED_LENGTH * span.length**2
        self._known: tuple[float, WordArray | None] = inf, None  # a word from outside the portfolios, and its weight
        self._stated = inf  # an upper bound that was stored without its word
        self._saved: Proof | None = None  # the one whose progress the portfolios are to start from
        self._running: list[Portfolio] | None = None
        self._restarts = 0  # how often it was given further symmetries
        self.is_trusting = False  # whether it has taken up a stored bound
        self._lock = threading.RLock()
        if span.is_long and excluded is None and not span.is_zero:
            self.offer(next(block for block in span.blocks() if block.any()))

    @property
    def searches(self) -> list[Distance]:
        return [self]

    @property
    def is_begun(self) -> bool:
        return self._running is not None or self.is_trusting or self._restarts > 0

    def _set_up(self, turn: Turn) -> None:
        """Raises ``TimeoutError`` if the turn is too short for a long code."""
        end, saved = monotonic() + turn.seconds, self._saved
        codes = reduced_codes(self.span, self.weight, self.symmetries, self.excluded)

        def portfolios(progress: Iterable[Proof | None]) -> list[Portfolio]:
            pairs = zip(codes, progress, strict=True)
            return [Portfolio(code, turn._replace(seconds=max(end - monotonic(), 0)), own) for code, own in pairs]

        # Progress that does not fit this form of the code is dropped. The bounds stay.
        if saved:
            with suppress(*MALFORMED):
                self._running = portfolios(saved["progress"]["portfolios"])
        self._running, self._saved = self._running or portfolios([None] * len(codes)), None

    @property
    def _portfolios(self) -> list[Portfolio]:
        """A long code has none until it is given the time to set up, and a settled one needs none."""
        if self._running is None and not self.span.is_long and self._proved < min(self._known[0], self._stated):
            with self._lock:
                if self._running is None:
                    self._set_up(Turn())
        return self._running or []

    @property
    def _algorithms(self) -> Iterator[DistanceAlgorithm]:
        return (algorithm for portfolio in self._portfolios for algorithm in portfolio.algorithms)

    @property
    def lower(self) -> float:
        least = min((portfolio.lower for portfolio in self._portfolios), default=1 if self._running is None else inf)
        return max(self._proved, least)

    @property
    def _found(self) -> float:
        """The weight of the witness."""
        return min(self._known[0], *(algorithm.upper for algorithm in self._algorithms), inf)

    @property
    def upper(self) -> float:
        return min(self._found, self._stated)

    @property
    def has_witness(self) -> bool:
        """Whether the witness weighs ``upper``."""
        return self._found <= self._stated

    @property
    def witness(self) -> WordArray:
        """The lightest word that was found, if the code is not zero. After ``attain`` its weight is ``upper``."""
        with self._lock:
            if self._running is None and self._known[1] is None:
                self._set_up(Turn())
            best = min(self._algorithms, key=lambda algorithm: algorithm.upper, default=None)
            word = best.witness if best and best.upper <= self._known[0] else self._known[1]
            assert word is not None
            return word

    @property
    def words_covered(self) -> float:
        """The messages of the levels that are done, whether they were met or ruled out."""
        return sum(algorithm.words_covered for algorithm in self._algorithms)

    @property
    def _seconds_spent(self) -> float:
        return sum(algorithm.seconds_spent for algorithm in self._algorithms)

    def offer(self, words: Iterable[WordArray]) -> None:
        """Words that count, or are zero."""
        with self._lock:
            for word in words:
                if 0 < (weight := sum(self.weight.of(word).tolist())) < self._known[0]:
                    self._known = weight, word.copy()

    def take_lower_bound(self, proved: int) -> None:
        """One that was proved elsewhere, under this weight."""
        with self._lock:
            self._proved = max(self._proved, proved)

    def take_bounds(self, lower: float, upper: float) -> None:
        """Stored ones, which are taken on trust."""
        with self._lock:
            if lower < inf:
                self._proved, self._stated = max(self._proved, int(lower)), min(self._stated, upper)
                self.is_trusting = True

    def _start_again(self, symmetries: Symmetries, saved: Proof | None) -> None:
        if self._running:
            self.take_lower_bound(int(self.lower))
            self.offer([self.witness])
        self.symmetries, self._saved, self._running = symmetries, saved, None

    def take_symmetries(self, symmetries: Symmetries) -> None:
        """The levels start again, and the bounds stay."""
        with self._lock:
            self._start_again(symmetries, None)
            self._restarts += 1

    @cached_property
    def problem(self) -> str:
        return problem_digest(self.span, self.weight, self.excluded)

    def proofs(self) -> list[Proof]:
        """What it has proved, as plain data. There is none before it has begun, nor if no word counts."""
        with self._lock:
            if not self.is_begun or (self._running is not None and self.lower == inf):
                return []
            running, saved = self._running, self._saved
            # A search that has not set up since it was loaded need not do so to be saved.
            lower, found = (self.lower, self._found) if running else (self._proved, self._known[0])
            proof = {
                "version": PROOF_VERSION,
                "problem": self.problem,
                "lower": int(lower),
                "work": 0,
                "progress": None,
            }
            proof["upper"] = None if (upper := min(found, self._stated)) == inf else int(upper)
            proof["weight"], proof["word"] = (None, None) if found == inf else (int(found), self._flat_witness(running))
            if running and lower < upper:
                progress: Proof = {"symmetries": self.symmetries.to_json(), "restarts": self._restarts}
                progress["portfolios"] = [portfolio.progress() for portfolio in running]
                return [proof | {"work": self._seconds_spent, "progress": progress}]
            return [proof | {"work": saved["work"], "progress": saved["progress"]} if saved else proof]

    def _flat_witness(self, running: list[Portfolio] | None) -> list[int]:
        word = self.witness if running else self._known[1]
        assert word is not None
        return [int(coordinate) for coordinate in word.flat]

    def _stored_word(self, proof: Proof) -> WordArray:
        ring, span = self.span.finite_ring, self.span
        word = np.array(proof["word"], dtype=ring.dtype).reshape(1, span.length, ring.rank)
        is_sound = ring.equal(word, ring.reduce(word)) and sum(self.weight.of(word[0]).tolist()) == proof["weight"]
        # To test a word of a long code would take its canonical form.
        if (
            not is_sound
            or not (span.is_long or span.contains(word))
            or (self.excluded and self.excluded.contains(word))
        ):
            raise ValueError("the stored word is no word of this code with the stored weight")
        return word

    def take(self, proofs: Iterable[Proof]) -> None:
        """Takes up those of these proofs that are about this very problem."""
        with self._lock:
            for proof in (proof for proof in proofs if proof["problem"] == self.problem):
                words: Iterable[WordArray] = [] if proof["word"] is None else self._stored_word(proof)
                work = self._seconds_spent if self._running else self._saved["work"] if self._saved else -1
                if advance_of(proof) > (self._restarts, work):
                    progress = proof["progress"]
                    self._start_again(Symmetries.from_json(self.span.finite_ring, progress["symmetries"]), proof)
                    self._restarts = progress["restarts"]
                self.offer(words)
                self.take_bounds(*bounds_of(proof))

    def exact(self, means: Means = ALL_CORES) -> float:
        self._work(StopCondition(), inf, means, _PATIENCE)
        return self.upper

    def attain(self, means: Means = ALL_CORES) -> None:
        """Finds a word of weight ``upper``, if that bound was stored without one."""
        with self._lock:
            if self._found > (stated := self._stated):
                self._stated = inf
                try:
                    self._work(StopCondition(int(stated) + 1, stated + 1), inf, means, _PATIENCE_FOR_NO)
                finally:
                    self._stated = stated
                self._require_agreement()

    def bounds(self, seconds: float, means: Means = ALL_CORES, at_least: int = 0) -> tuple[float, float]:
        """The bounds after so many more seconds. It stops early at a word lighter than ``at_least``."""
        self._work(StopCondition(floor=at_least), seconds, means, _PATIENCE if seconds == inf else inf)
        return self.lower, self.upper

    def is_at_least(self, bound: int, means: Means = ALL_CORES) -> bool:
        self._work(StopCondition(bound, bound), inf, means, _PATIENCE_FOR_NO)
        return self.lower >= bound

    def seconds_to_settle(self, at_least: int, budget: float) -> float:
        """
        Works for ``budget`` estimated seconds, the same on every machine, and returns those that are then left until
        the distance is known or a word lighter than ``at_least`` is found.
        """
        asked = StopCondition(floor=at_least)
        with self._lock:
            if self._running is None and self._is_open(asked):
                self._set_up(Turn())
            end = self._seconds_spent + budget
            while (state := self._open(asked))[0]:
                portfolios, stop = state
                able = [portfolio for portfolio in portfolios if portfolio.can_advance(stop)]
                waiting, spent = [portfolio for portfolio in able if portfolio.is_on_trial(stop)], self._seconds_spent
                if able and (waiting or spent < end):
                    (waiting or able)[0].advance(stop, Turn(3600, budget=max(end - spent, TRIAL)))
                if not waiting and self._seconds_spent <= spent:
                    return sum(portfolio.seconds_within_means(stop) for portfolio in portfolios)
        return 0

    @property
    def _is_long_and_not_cyclic(self) -> bool:
        """To look for a generator polynomial would then take the canonical form, and most likely find none."""
        searches = [each.search for each in self._algorithms if isinstance(each, BrouwerZimmermann)]
        is_plain = self.span.is_long and not self.span.has_promised_basis
        return is_plain and bool(searches) and not any(search.symmetric for search in searches)

    def _seek_further_bound(self, asked: StopCondition) -> None:
        """Takes the further bound, if more work is left than it costs."""
        if self._further is None:
            return
        portfolios, stop = self._open(asked)
        left = sum(portfolio.seconds_left(stop) for portfolio in portfolios)
        if left >= self._worth_further and not self._is_long_and_not_cyclic:
            self._take_further_bound(left)

    def _take_further_bound(self, left: float) -> None:
        if self._further is None or not is_main_thread():  # it may need PARI
            return
        found = self._further()
        self._proved, self._further = max(self._proved, found.distance), None
        if self.upper > self._proved == found.distance and left > _WORTH_LIKELY_WORDS * self._worth_further:
            words = (word for word in found.words if sum(self.weight.of(word).tolist()) == self._proved)
            self.offer([] if (word := next(words, None)) is None else [word])

    def _is_open(self, stop: StopCondition) -> bool:
        """As far as can be told without the lower bounds of the portfolios."""
        return self.upper >= max(stop.floor, self._proved + 1) and self._proved < stop.ceiling

    def _open(self, stop: StopCondition) -> tuple[list[Portfolio], StopCondition]:
        """The portfolios that could still change the answer, and what is asked of them."""
        is_open = self._is_open(stop)
        stop = StopCondition(max(stop.floor, self._proved + 1), min(stop.ceiling, self.upper))
        return [portfolio for portfolio in self._portfolios if is_open and portfolio.lower < stop.ceiling], stop

    def _report(self, bar: Progress, stop: StopCondition) -> None:
        if self._running is None:
            bar.update(0, None, "setting up")
            return
        portfolios, stop = self._open(stop)
        spent = self._seconds_spent
        left = min(sum(portfolio.seconds_left(stop) for portfolio in portfolios), 1e300)
        bar.update(spent * 1e3, (spent + left) * 1e3, f"{self.lower} <= d <= {self.upper}")

    def _work(self, asked: StopCondition, seconds: float, means: Means, patience: float) -> None:
        """Works until ``asked`` is reached or the ``seconds`` are over. After ``patience`` seconds it may refuse."""
        start, keeper = monotonic(), means.keeper
        sharing = nullcontext() if means.executor is None else closing(Cluster(means.executor))
        with self._lock, Progress("minimum distance") as bar, sharing as cluster:

            def tick() -> bool:
                self._report(bar, asked)
                return keeper is not None and keeper.is_due

            turn = Turn(seconds, usable_threads(means.threads), tick, cluster=cluster)
            if seconds == inf and not asked.floor and self._running is None and self._is_open(asked):
                self._refuse_before_set_up(asked)
            if seconds and self._is_open(asked) and self._running is None:
                with suppress(TimeoutError):
                    self._set_up(turn)
            if keeper:  # a search that is taken up elsewhere sets up again
                keeper.put_off(4 * (monotonic() - start))
            if seconds and self._running:
                self._take_turns(asked, turn._replace(is_shared=len(self._running) > 1), start, keeper, patience)
            self._require_agreement()

    def _take_turns(
        self, asked: StopCondition, whole: Turn, start: float, keeper: Keeper | None, patience: float
    ) -> None:
        while (state := self._open(asked))[0]:
            portfolios, stop = state
            able = [portfolio for portfolio in portfolios if portfolio.can_advance(stop)]
            elapsed = monotonic() - start
            is_settled = not any(portfolio.is_on_trial(stop) for portfolio in portfolios)
            if self._proved > min(portfolio.lower for portfolio in portfolios) and not self.is_trusting:
                patience = max(patience, _PATIENCE_FOR_NO)
            if patience < inf and is_settled and (elapsed >= patience or not able):
                self._refuse_if_hopeless(portfolios, stop, bool(able))
            if not able:
                return
            portfolio = min(able, key=lambda portfolio: (not portfolio.is_on_trial(stop), portfolio.lower))
            # Slices grow, so that a long step is not begun again for ever.
            time_slice = min(max(whole.seconds - elapsed, 0), max(_SHORTEST_SLICE, elapsed / 2))
            portfolio.advance(stop, whole._replace(seconds=time_slice))
            if not self.span.is_long or monotonic() - start < whole.seconds:
                self._seek_further_bound(asked)
            if monotonic() - start >= whole.seconds:
                return
            if keeper and keeper.is_due:
                keeper.keep()

    def _require_agreement(self) -> None:
        if self.is_trusting and self.lower > self.upper:
            raise ValueError(
                f"a stored bound of this code is wrong, since its distance would be at least {self.lower} and at most "
                f"{self.upper}: build the code afresh, and use another store"
            )

    def _refuse_before_set_up(self, asked: StopCondition) -> None:
        """Where that alone would be long work, and only a freak of an elimination could bring the end within reach."""
        span = self.span
        if span.height * span.length * span.ring.rank < _WORTH_NO_SET_UP or self.excluded:
            return
        if span.has_promised_basis:
            self._take_further_bound(inf)
        else:
            self.offer(word for block in span.blocks() for word in block)
        if not self._is_open(asked) or self._known[1] is None:
            return
        symbols = min(int(span.ring.nonzero(self._known[1]).sum()) - 1, max(span.length - span.height, 0))
        if comb(span.height, symbols * span.height // span.length) > _MOST_MESSAGES:
            reason = f"the minimum distance lies between {self.lower} and {self.upper}, and to settle the question"
            raise TooMuchWork(f"{reason} would take more than {_MOST_MESSAGES:.0e} words", inf, _ADVICE, "seconds")

    def _refuse_if_hopeless(self, portfolios: list[Portfolio], stop: StopCondition, can_advance: bool) -> None:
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
            _ADVICE,
            "seconds",
            "distance_seconds" if would_help else None,
        )
