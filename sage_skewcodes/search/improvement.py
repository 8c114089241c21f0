"""
``improve_codes``: a walk from quasi-twisted codes through their neighbours.

Each round is a search of its own through a sample, and a part of one store. Its family depends on the rounds before it
alone, so a later call finds the same families, and reads what is done.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import product
from math import inf
from time import time
from typing import Any

from .._support.arguments import integer_argument, path_argument, shown
from .._support.executors import ExecutorLike
from .._support.progress import Progress
from .._support.types import Code, FileName, IntegerLike, Metric, Seconds
from ..codes.kinds import take_apart
from ..codes.linear import RingLinearCode
from ..families.access import neighbours_of
from ..families.base import CodeFamily
from ..metrics.gray import metric_of
from .api import remembered, run_options, settings_of
from .comparison import KnownCodes, Threshold, read_known
from .report.rows import SearchRow
from .report.table import SearchTable
from .resuming import Description, attach_part
from .run.family_inputs import indexed_input
from .run.inputs import Request
from .run.runner import Run, RunOptions
from .run.surveys import Survey, SurveyPart
from .store.batches import Batch
from .store.parts import MOST_PARTS, PART_SPAN
from .store.results import Results
from .store.sqlite import Store
from .store.templates import CodeSerializer

_TITLE = "Quasi-twisted codes, improved block by block"


def _given(codes: SearchTable | SearchRow | Code | Iterable[SearchRow | Code]) -> list[Any]:
    if isinstance(codes, CodeFamily):
        raise TypeError(f"codes must be a table or a few codes, and {shown(codes)} is a family: search a sample first")
    if isinstance(codes, SearchTable):
        codes = codes.best_rows(by_type=True)
    if found := list(codes) if isinstance(codes, list | tuple | Iterator) else [codes]:
        return found
    raise ValueError("codes must hold a code to start from, and it is empty")


def _start(given: Any) -> Code:
    code = given.code() if isinstance(given, SearchRow) else given
    kind = take_apart(code)[0] if isinstance(code, RingLinearCode) else None
    if kind is None or kind.block_lengths is None or kind.size == 1:
        raise TypeError(f"each of codes must be a nonzero SkewQuasiTwistedCode, not {shown(code)}")
    return code


def _metric_of(given: list[Any]) -> Metric:
    weights = [each._template.weight for each in given if isinstance(each, SearchRow)]
    metrics = {metric_of(weight) for weight in weights}
    if len(metrics) > 1:
        raise ValueError(f"metric must be given, since the rows of codes have {len(metrics)} different ones")
    return metrics.pop() if metrics else "hamming"


class _Walk:
    """Runs the rounds, and gathers their batches in ``results``."""

    def __init__(self, settings: Description, limits: RunOptions, store: Store | None, results: Results) -> None:
        self._settings, self._limits, self._store, self._results, self.slot = settings, limits, store, results, 0

    def round(self, family: CodeFamily, request: Request) -> list[SearchRow] | None:
        """The first best code of each length and size, or ``None`` if the time is over."""
        began, limits, store, start = time(), self._limits, self._store, self.slot * PART_SPAN
        survey = Survey([_TITLE], [SurveyPart(self.slot, [0], indexed_input(family, request))], request)
        survey.choose_order(inf)
        # Reading a round that is done does not count, or repeated calls would get no further.
        is_done = store is not None and attach_part(store, survey, self._settings)
        if store is not None:
            store.rewind(start, start + PART_SPAN)
        own = Results(self._settings | survey.layout())
        try:
            Run(survey, own, store, replace(limits, time_limit=inf) if is_done else limits).run()
        finally:
            for batch in own.batches():
                self._results.add(batch)
        if not own.is_complete:
            return None
        self._results.add(Batch.of(end := start + (survey.positions or 0), end, []))
        self._limits, self.slot = replace(limits, began=limits.began + is_done * (time() - began)), self.slot + 1
        return SearchTable(own).best_rows()


def improve_codes(
    codes: SearchTable | SearchRow | Code | Iterable[SearchRow | Code],
    *,
    rounds: IntegerLike = 20,
    sample: IntegerLike = 1000,
    add_blocks: IntegerLike = 0,
    seed: IntegerLike = 0,
    metric: Metric | None = None,
    time_limit: Seconds | None = None,
    store: FileName | None = None,
    executor: ExecutorLike | None = None,
    workers: IntegerLike | None = None,
    progress: bool = True,
    best_known: KnownCodes | None = None,
) -> SearchTable:
    r"""
    Return a table of the best codes that come from quasi-twisted codes by changing or adding one block at a time.

    Each round draws codes that differ from the present one in one block, and moves to the first best of them, unless
    that is worse. The table has one best code for each length and size, as with ``ties=False``. It depends on the seed,
    and not on the workers.

    INPUT:

    - ``codes`` -- a table, whose best rows are taken, or a :class:`SkewQuasiTwistedCode`, or a list of codes or rows
    - ``rounds`` -- how many rounds each code gets at each index
    - ``sample`` -- how many codes a round draws
    - ``add_blocks`` -- how often, after those rounds, a round adds a block like the last, and the rounds begin again
    - ``metric`` -- by default that of the rows, and for codes ``"hamming"``
    - ``store`` -- a file from which the same call carries on, as does one with more rounds or more blocks at its end
    - ``seed``, ``time_limit``, ``executor``, ``workers``, ``progress``, ``best_known`` -- as for :func:`search_codes`

    EXAMPLES::

        sage: from sage_skewcodes import improve_codes, quasi_twisted_codes, search_codes
        sage: start = search_codes(quasi_twisted_codes(GF(2)["x"], 7, 4, 6), sample=2, ties=False)
        sage: table = improve_codes(start, rounds=8, sample=100, add_blocks=1)
        sage: [(row.length(), row.dimension(), row.minimum_distance()) for row in table]
        [(28, 6, 12), (35, 6, 16)]
    """
    limits, known = run_options(time_limit, None, executor, workers, progress), read_known(best_known)
    starts = [*map(_start, given := _given(codes))]
    size, first_seed = integer_argument(sample, "sample", 1), integer_argument(seed, "seed")
    changes, additions = integer_argument(rounds, "rounds", 0), integer_argument(add_blocks, "add_blocks", 0)
    if (1 + (steps := changes * (additions + 1) + additions)) * len(starts) > MOST_PARTS:
        raise ValueError(
            f"rounds must come to fewer than {MOST_PARTS:,} for all codes and indices, not {steps * len(starts):,}"
        )
    metric = _metric_of(given) if metric is None else metric
    request = Request(CodeSerializer(metric), Threshold(), None, size, first_seed)
    settings = settings_of(metric, request, True, False, None, None) | {"improvement": True}
    path = None if store is None else path_argument(store, "store")
    parts = [{"slot": slot, "positions": None} for slot in range((steps + 1) * len(starts))]
    results = Results(settings | {"title": _TITLE, "family": {"size": None}, "parts": parts})
    with ExitStack() as stack:
        opened = None if path is None else stack.enter_context(closing(Store(path, create=True)))
        latest, walk = (
            stack.enter_context(remembered(results, None, known, path)),
            _Walk(settings, limits, opened, results),
        )
        bar, present = stack.enter_context(Progress("Improving", len(parts))), [(code, 0) for code in starts]
        for step, which in product(range(steps + 1), range(len(starts))):
            code, distance = present[which]
            family = neighbours_of(code, "changed" if step % (changes + 1) else "added" if step else "kept")
            own = request._replace(threshold=Threshold(distance), seed=first_seed * MOST_PARTS + walk.slot)
            if (best := walk.round(family, own)) is None:
                break
            present[which] = (best[0].code(), int(best[0].minimum_distance())) if best else present[which]
            if limits.progress:
                bar.update(walk.slot, note=f"d = {present[which][1]} at length {code.length()}")
    assert latest.table is not None
    return latest.table
