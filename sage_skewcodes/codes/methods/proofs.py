"""The searches for the distances of a code, and how what they prove is saved, stored and taken up again."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from math import inf
from typing import Any, NamedTuple, TypeAlias

from ..._support.arguments import path_argument
from ..._support.executors import ExecutorLike, read_executor
from ..._support.threads import read_threads
from ..._support.types import Code, FileName, IntegerLike, Metric, Vector
from ...distance import Distance, DistanceOutside, Keeper, LowerBound, Means, Proof, ProofStore, checked, merged
from ...linalg import Subgroup
from ...metrics.gray import GrayMap, metric_of
from ...metrics.weights import Weight
from ...rings.model.json_data import text_of
from ...spans.span import Span
from .symmetries import SymmetryLike, SymmetryMethods

MetricKey: TypeAlias = str | GrayMap | tuple[str | GrayMap, ...]
"""A metric in a code's caches: the name of a weight, a Gray map, or one of those for each block."""
Search: TypeAlias = Distance | DistanceOutside


class RunArguments(NamedTuple):
    """A user's arguments that say where a search runs and is kept."""

    threads: IntegerLike | None = None
    store: FileName | None = None
    executor: ExecutorLike | None = None


def code_with_proofs(build: Callable[..., Any], arguments: tuple[object, ...], proofs: str) -> object:
    """Saved objects name this function, so it keeps its arguments."""
    code = build(*arguments)
    code._kept_proofs, code._is_trusting = [*map(checked, json.loads(proofs))], True
    return code


class ProofMethods(SymmetryMethods):
    """A subclass may supply ``_proved_distance`` and ``_further_bound``, which shorten the searches."""

    _kept_proofs: Sequence[Proof] = ()  # for the searches that are yet to be made, also on codes derived from this one
    _is_trusting = False  # whether it has taken up bounds that were stored

    @property
    def _quick_span(self) -> Span:
        """The words, in the form that answers soonest. It may number them otherwise than ``_span``."""
        return self._span

    def _proved_distance(self) -> int:
        """A lower bound on the Hamming distance that the construction proves. The engine takes it on trust."""
        return 1

    def _further_bound(self) -> LowerBound:
        """Another such bound, which takes some work. Unlike ``_proved_distance``, it never enters a search's store."""
        return LowerBound(1)

    @cached_property
    def _distances(self) -> dict[MetricKey, Distance]:
        return {}

    @cached_property
    def _distances_outside(self) -> dict[tuple[MetricKey, Subgroup], DistanceOutside]:
        return {}

    def _source_for(self, weight: Weight) -> tuple[ProofMethods, GrayMap] | None:
        """A code and a Gray map whose distances are those of this code in ``weight``, if they are easier there."""
        return None

    def _asked_instead(self, weight: Weight) -> tuple[ProofMethods, GrayMap] | None:
        """The source, unless this code has begun a proof of its own."""
        if metric_of(weight) in self._distances or (source := self._source_for(weight)) is None:
            return None
        problem = self._new_distance(weight).problem if self._kept_proofs else None
        return None if any(proof["problem"] == problem for proof in self._kept_proofs) else source

    def _new_distance(self, weight: Weight, proved: int = 1) -> Distance:
        """A fresh search for the minimum distance. ``proved`` is a Hamming distance that the caller has proved."""
        proved = max(proved, self._proved_distance())
        return Distance(self._quick_span, weight, self._offered_symmetries(), proved, self._further_bound)

    def _own_distance(self, weight: Weight) -> Distance:
        """A new search on this code itself, which starts from all that is proved, here and of its source."""
        search = self._new_distance(weight)
        search.take(self._kept_proofs)
        if self._source_has_proofs(weight) and (source := self._source_for(weight)):
            search.take_bounds(*source[0]._distance(source[1]).bounds(0))
            word = source[0]._lightest_found(source[1])
            search.offer([] if word is None else [self._word(source[1](word))])
        return search

    def _distance(self, metric: Metric, symmetry: SymmetryLike | None = None) -> Distance:
        """The search for the minimum distance in this metric, with all that it has proved so far."""
        weight = self._weight(metric)
        if symmetry is None and (source := self._asked_instead(weight)):
            return source[0]._distance(source[1])
        if metric_of(weight) not in self._distances:
            self._distances.setdefault(metric_of(weight), self._own_distance(weight))
        return self._distances[metric_of(weight)]

    def _distance_outside(self, metric: Metric, outside: Code) -> DistanceOutside:
        """The search for the least weight of a word that is not in ``outside``."""
        weight, other = self._weight(metric), self._matching_span(outside, "outside")
        if (key := (metric_of(weight), other.group)) not in self._distances_outside:
            source, span = self._asked_instead(weight), self._span
            common = other if other.is_inside(span) else span.intersection(other)
            plain = self._own_distance(weight) if source else self._distance(metric)
            search = DistanceOutside(plain, span, common, weight, self._offered_symmetries())
            search.searches[-1].take(self._kept_proofs)
            self._distances_outside.setdefault(key, search)
        return self._distances_outside[key]

    def _lightest_found(self, metric: Metric, outside: Code | None = None) -> Vector | None:
        """``None`` if no word counts."""
        if outside is None and (source := self._asked_instead(self._weight(metric))):
            word = source[0]._lightest_found(source[1])
            return None if word is None else source[1](word)
        search = self._distance(metric) if outside is None else self._distance_outside(metric, outside)
        return None if search.upper == inf else self._vector(search.witness)

    @property
    def _searches(self) -> list[Distance]:
        outside = (each for search in self._distances_outside.values() for each in search.searches)
        return [*dict.fromkeys([*self._distances.values(), *outside])]

    @property
    def _has_proofs(self) -> bool:
        return bool(self._kept_proofs) or any(search.is_begun for search in self._searches)

    def _source_has_proofs(self, weight: Weight) -> bool:
        return (source := self._source_for(weight)) is not None and source[0]._has_proofs

    @property
    def _trusts_stored_bounds(self) -> bool:
        return self._is_trusting

    def _proofs(self) -> list[Proof]:
        """All that is proved, as plain data."""
        return merged(self._kept_proofs, *(search.proofs() for search in self._searches))

    def _with_proofs(self, reduction: Any) -> Any:
        """For ``__reduce_ex__``."""
        return (code_with_proofs, (*reduction, text_of(proofs))) if (proofs := self._proofs()) else reduction

    def _keep(self, searches: Sequence[Distance]) -> None:
        """For searches that this code does not hold."""
        self._kept_proofs = merged(self._kept_proofs, *(search.proofs() for search in searches))

    @contextmanager
    def _running(
        self, searches: Sequence[Distance], run: RunArguments, symmetry: SymmetryLike | None = None
    ) -> Iterator[Means]:
        """Hands the searches what the store holds, and saves them there while the block works, however it ends."""
        means, store = Means(read_threads(run.threads), read_executor(run.executor)), None
        if run.store is not None:
            span, name = searches[0].span, searches[0].weight.name
            title = f"length {span.length} over {span.ring.parent}, {name} metric"
            store = ProofStore(path_argument(run.store, "store"), searches, title)
            self._is_trusting |= any(search.is_trusting for search in searches)
        for search in searches:
            if symmetry is not None and (more := self._with_symmetry(symmetry, search.weight, search.symmetries)):
                search.take_symmetries(more)
        if store is None:
            yield means
            return
        store.save()  # a store that cannot be written fails now
        try:
            yield means._replace(keeper=Keeper(store.save))
        finally:
            store.save()
