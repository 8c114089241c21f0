"""Finds the canonical key and the group's order of many codes, on all cores or on an executor."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from math import inf
from time import monotonic
from typing import NamedTuple

from ..._support.errors import TooMuchWork, reworded
from ..._support.executors import workers_of
from ..._support.progress import Progress
from ..._support.threads import usable_threads
from ..._support.types import Form, Metric
from ..._support.warning import warn
from ...codes.kinds import words_of
from ...codes.methods.equivalence import read_maps, symmetry_of
from ...equivalence import BlockMaps, SymbolMaps, labeller_version
from ...rings.model.json_data import digest, text_of
from ..run.inputs import Described, Identity
from ..run.runner import RunOptions, trial_seconds
from ..run.transport import CannotTravelError
from ..run.workers import LocalPool, Pool, RemotePool, run_in_ranges
from ..store.templates import CodeSerializer, CodeTemplate

_MOST_IN_A_TASK = 32


class Label(NamedTuple):
    """Among codes of one ring and length, ``key`` is the same exactly for equivalent ones."""

    key: str
    order: int


class Rules:
    """Which maps count. Without a metric or a form of its own, it keeps those of the search of each code."""

    def __init__(self, equivalence: str, metric: Metric | None, form: Form | None, has_additive: bool = False) -> None:
        self._has_additive = has_additive
        self._arguments, self._maps = (equivalence, metric, form), dict[str, SymbolMaps | BlockMaps]()
        self._serializer = None if metric is None else CodeSerializer(metric)

    def __reduce__(self) -> tuple[object, ...]:
        return Rules, (*self._arguments, self._has_additive)

    def maps(self, template: CodeTemplate) -> SymbolMaps | BlockMaps:
        if template.key not in self._maps:
            if template.is_image:
                raise TypeError(
                    "codes must be linear, and one is a nonlinear Gray image: "
                    "classify the codes that the images come from, with the Gray map as metric"
                )
            (equivalence, _, form), kind = self._arguments, template.kind
            weight = template.weight if self._serializer is None else self._serializer.weight_on(kind)
            own_form = template.construction.kept_form(kind) if template.construction else None
            # Linear codes that are compared with additive ones need the maps of those.
            ambient = (
                kind.ambient.over(kind.ring.subgroup(kind.ring.one))
                if self._has_additive and not template.is_mixed
                else kind.ambient
            )
            self._maps[template.key] = read_maps(ambient, equivalence, weight, form, own_form)
        return self._maps[template.key]


@dataclass(frozen=True)
class _Job:
    """``examples`` has a template for each ring."""

    rules: Rules
    examples: list[CodeTemplate]

    def identity(self) -> Identity:
        """Keys agree only where the labeller and the coordinates of the rings do."""
        bases = [template.ring.basis.tolist() for template in self.examples]
        return {"labeller": labeller_version(), "bases": bases}, {}

    def run(self, task: tuple[list[Described], int]) -> list[Label]:
        found = []
        for template, numbers in task[0]:
            code = template.linear_code(numbers)
            try:
                key, order = symmetry_of(words_of(code)[0], self.rules.maps(template), task[1]).key_and_order()
            except TooMuchWork as error:
                raise reworded(error, f"for the {code}, {error.reason}", "leave such codes out") from None
            found.append(Label(digest(text_of(key)), order))
        return found


def _pool(job: _Job, options: RunOptions, count: int) -> Pool:
    if options.executor is None:
        return LocalPool(job, min(usable_threads(options.workers), count))
    if isinstance(options.executor, ThreadPoolExecutor):
        return LocalPool(job, min(options.workers or workers_of(options.executor), count), options.executor)
    return RemotePool(job, options.executor, options.workers)


def labels_of(codes: list[Described], rules: Rules, options: RunOptions, bar: Progress) -> list[Label]:
    """It starts in this process, and moves to workers if it lasts."""
    job = _Job(rules, [*{template.parameters.ring: template for template, _ in codes}.values()])
    cores, found = usable_threads(options.workers), list[Label]()

    def report(done: int) -> None:
        if options.progress:
            bar.update(len(found) + done, len(codes), "labelling")

    def label_here(seconds: float) -> None:
        end = monotonic() + seconds
        while len(found) < len(codes) and (monotonic() < end or len(found) == len(codes) - 1):
            found.extend(job.run(([codes[len(found)]], cores)))
            report(0)

    if options.executor is None:
        label_here(inf if cores == 1 else trial_seconds())
    if rest := range(len(found), len(codes)):
        try:
            pool = _pool(job, options, len(rest))
        except CannotTravelError as error:
            if options.executor is not None:
                raise
            warn(f"the classification runs on one core, since it cannot fork here: {error}")
            label_here(inf)
        else:
            found += run_in_ranges(pool, rest, _MOST_IN_A_TASK, lambda some: (codes[some.start : some.stop], 1), report)
    return found
