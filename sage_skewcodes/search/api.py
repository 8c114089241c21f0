"""``search_codes`` and ``open_search``."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from math import inf
from pathlib import Path
from time import time
from typing import TypeVar

from .._support.arguments import flag, integer_argument, option, path_argument, read_seconds, shown
from .._support.errors import TooMuchWork
from .._support.executors import ExecutorLike, read_executor
from .._support.types import Code, FileName, IntegerLike, Metric, Seconds
from .._support.warning import warn
from ..codes.kinds import CONSTRUCTIONS
from ..families.base import CodeFamily
from ..metrics.gray import GrayMap
from ..metrics.gray_notation import is_formula
from ..metrics.weights import NAMES
from ..metrics.words import WORD_METRICS
from ..rings.model.json_data import MALFORMED
from .comparison import AtLeast, KnownCodes, Threshold, read_known
from .filters import Filter
from .report.table import SearchTable
from .resuming import Description, attach, attach_survey
from .run.family_inputs import input_of
from .run.inputs import Request, SearchInput
from .run.runner import Run, RunOptions, require_searchable
from .run.surveys import Survey, as_family, parts_for, surveyed
from .store.filter_runs import run_key
from .store.results import Results
from .store.sqlite import Store
from .store.templates import CodeSerializer

# A family that must be listed to be counted is spread only if that takes this part of the time limit, or a second.
_SHARE_FOR_COUNTING, _SECONDS_FOR_COUNTING = 0.05, 1.0


def _seconds(value: object, argument: str) -> float | None:
    seconds = read_seconds(value, argument)
    return None if seconds == inf else seconds


def optional_integer(value: object, argument: str, least: int) -> int | None:
    return None if value is None else integer_argument(value, argument, least)


def metric_name(metric: Metric) -> str:
    if isinstance(metric, str) and metric.lower() in (*NAMES, *WORD_METRICS):
        return metric.lower()
    if isinstance(metric, list | tuple) and all(isinstance(own, str | GrayMap) for own in metric) and metric:
        names = {*map(metric_name, metric)}  # those of the blocks
        return names.pop() if len(names) == 1 else "mixed"
    if isinstance(metric, GrayMap | dict | list) or callable(metric) or is_formula(metric):
        return "gray"
    error = ValueError if isinstance(metric, str) else TypeError
    raise error(f"metric must be one of {', '.join(map(repr, NAMES))} or a GrayMap, not {shown(metric)}")


def read_quantum(quantum: str | None) -> str | None:
    return option(quantum, "quantum", (None, *CONSTRUCTIONS))


def run_options(
    time_limit: Seconds | None,
    stop_after: IntegerLike | None,
    executor: ExecutorLike | None,
    workers: IntegerLike | None,
    progress: bool,
) -> RunOptions:
    pool = read_executor(executor)
    counts = optional_integer(stop_after, "stop_after", 1), optional_integer(workers, "workers", 1)
    return RunOptions(time(), read_seconds(time_limit), *counts, pool, flag(progress, "progress"))


def settings_of(
    metric: Metric, request: Request, best_only: bool, ties: bool, code_time_limit: Seconds | None, quantum: str | None
) -> Description:
    """The arguments that decide the finished table, as a store notes them."""
    settings = {
        "metric": metric_name(metric),
        "at_least": request.threshold.number,
        "best_only": best_only or not ties,
        "sample": request.sample,
        "seed": None if request.sample is None else request.seed,
        "code_time_limit": _seconds(code_time_limit, "code_time_limit"),
        "filter": None if request.test is None else {"run": ""},
    }
    later = {"quantum": quantum, "threshold": request.threshold.name, "ties": None if ties else False}
    return settings | {key: value for key, value in later.items() if value is not None}


@dataclass
class _Latest:
    """The search that ``last_search`` gives. It has a ``table`` once its results are known to be whole."""

    results: Results
    originals: Sequence[Code] | None
    known: KnownCodes | None
    table: SearchTable | None = None


_latest: list[_Latest] = []


@contextmanager
def remembered(
    results: Results, originals: Sequence[Code] | None, known: KnownCodes | None, path: Path | None
) -> Iterator[_Latest]:
    """For ``last_search``, which an interrupt then names."""
    _latest[:] = [latest := _Latest(results, originals, known)]
    try:
        yield latest
    except KeyboardInterrupt as interrupt:
        more = "" if path is None else f", and the same call carries on from {path}"
        interrupt.args = (f"the search was interrupted: last_search() gives the table so far{more}",)
        raise
    results.finish()
    latest.table = SearchTable(results, originals, known)


_Input = TypeVar("_Input", bound=SearchInput)


def _require_finite_work(source: _Input, limits: RunOptions) -> _Input:
    if limits.time_limit == inf and limits.stop_after is None:
        if source.stated_count == inf:
            raise TooMuchWork(
                f"{source.title} has infinitely many members", inf, "pass time_limit or stop_after", "codes"
            )
        require_searchable(source.positions or int(source.stated_count or 0))
    return source


def _counting_deadline(limits: RunOptions) -> float:
    if limits.time_limit < inf:
        return limits.began + _SHARE_FOR_COUNTING * limits.time_limit
    return inf if limits.stop_after is None else limits.began + _SECONDS_FOR_COUNTING


def _prepared(
    family: CodeFamily | Iterable[Code],
    request: Request,
    settings: Description,
    limits: RunOptions,
    path: Path | None,
    stack: ExitStack,
) -> tuple[SearchInput, Description, Store | None]:
    """The input with its order, and the store with this search in it. A new file is made only for a sound search."""
    families, deadline = surveyed(family, request), _counting_deadline(limits)

    @cache
    def opened() -> Store:
        assert path is not None
        return stack.enter_context(closing(Store(path, create=True)))

    def checked(source: _Input) -> _Input:
        return _require_finite_work(source, limits)

    stored = (opened().description if families and path and path.exists() else None) or {}
    # A store may hold a sum as one part, whose positions run through all its families.
    is_survey = "parts" in stored or (len(families) > 1 and stored.get("title") != repr(family))
    source: SearchInput
    if is_survey and path:
        source = attach_survey(opened, bool(stored), families, request, settings, deadline, checked)
        return source, settings | source.layout(), opened()
    if is_survey:
        source = checked(
            Survey([*map(repr, families)], parts_for(families, [*range(len(families))], request, 0), request)
        )
    else:
        source = checked(input_of(family, request))
    if path:
        return source, attach(opened(), source, settings, deadline), opened()
    source.choose_order(deadline)
    return source, settings | source.layout(), None


def search_codes(
    family: CodeFamily | Iterable[Code] | Sequence[CodeFamily],
    *,
    metric: Metric = "hamming",
    at_least: AtLeast = None,
    best_only: bool = False,
    filter: Filter = None,
    sample: IntegerLike | None = None,
    seed: IntegerLike = 0,
    time_limit: Seconds | None = None,
    code_time_limit: Seconds | None = None,
    stop_after: IntegerLike | None = None,
    store: FileName | None = None,
    executor: ExecutorLike | None = None,
    workers: IntegerLike | None = None,
    share: bool = True,
    progress: bool = True,
    filter_name: str | None = None,
    quantum: str | None = None,
    ties: bool = True,
    best_known: KnownCodes | None = None,
) -> SearchTable:
    r"""
    Return a table of the codes of a family with their minimum distances.

    INPUT:

    - ``family`` -- a :class:`CodeFamily`, a list of them, or any iterable of codes over finite rings. A sum or a list
      of families is a *survey*.
    - ``metric`` -- ``"hamming"``, ``"lee"``, ``"euclidean"``, ``"homogeneous"`` or a :class:`GrayMap`; or a further
      one that :class:`AdditiveCode` or :class:`MixedCode` takes
    - ``at_least`` -- drop a code at its first nonzero word that is lighter than this. It may be a function of a
      code's length and cardinality, or ``"match"`` or ``"beat"`` for the distance in ``best_known``.
    - ``best_only`` -- drop a code as soon as it is beaten by another of the same length and size
    - ``ties`` -- with ``False``, keep one best code for each length and size, and for each type over a chain ring,
      and look only for better ones. That implies ``best_only``.
    - ``quantum`` -- ``"css"`` or ``"hermitian"``: rank each code by the distance of the quantum code that it gives,
      or that its image under the Gray map ``metric`` gives. It must contain its dual or lie in it. Additive
      codes over `GF(q^2)` take ``"stabilizer"``, and a :class:`StabilizerCode` is always ranked so.
    - ``best_known`` -- a :class:`BestKnownTable` to set the rows beside
    - ``filter`` -- a function of a code. Only codes for which it is true are measured.
    - ``sample`` -- search only so many distinct members, drawn at random
    - ``seed`` -- an integer that fixes the sample
    - ``time_limit`` -- seconds for the run, without those for checking a store and the families of its survey. The
      table then holds what is done.
    - ``code_time_limit`` -- seconds for each code. One that needs more is kept with its proved bounds.
    - ``stop_after`` -- end the run once at least so many codes are kept with exact distances
    - ``store`` -- the name of a SQLite file that receives the results as they come. The same call carries on
      from it after any interruption, and :func:`open_search` reads it. A survey may add further families to it.
    - ``executor`` -- a ``concurrent.futures.Executor`` that runs the tasks, such as Dask's
      ``Client(...).get_executor()``
    - ``workers`` -- how many tasks run at once (default: all cores, or all the workers of ``executor``)
    - ``share`` -- whether codes that an isometry maps onto each other share one computation. Each of them is
      counted and has its row either way.
    - ``progress`` -- whether a long run shows a bar
    - ``filter_name`` -- with a store, your word that all calls with this name have the same filter. Without it,
      each call asks its filter about every code again, and takes only known distances from the store.

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, principal_codes, search_codes, self_dual_codes
        sage: F.<w> = GF(4)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: table = search_codes(principal_codes(X^12 - 1, 6))
        sage: table.histogram()
        {2: 1, 3: 27, 4: 45, 5: 72, 6: 12}
        sage: table.best().minimum_distance()
        6
        sage: search_codes(self_dual_codes(R, 20), best_only=True).histogram()
        {8: 8}

    A survey of quantum codes over a ring, for the table of a paper::

        sage: from sage_skewcodes import GrayMap, check_table, constacyclic_codes
        sage: F.<w> = GF(9); A.<u> = F["y"].quotient("y^2 - 1")
        sage: R.<x> = SkewRing(A, {w: w^3})
        sage: phi = GrayMap.split(A, [[1, 1], [1, -1]])
        sage: family = constacyclic_codes(R, range(4, 13), a="all").dual_containing()
        sage: store, name = tmp_filename(ext=".sqlite"), tmp_filename(ext=".tex")
        sage: table = search_codes(family, metric=phi, quantum="css", ties=False, store=store)
        sage: table.to_latex(name)
        sage: r"$[24, 14, 8]_{9}$ & $[[24, 4, 8]]_{9}$" in " ".join(open(name).read().split())
        True
        sage: set(check_table(name, R, gray_map=phi).verdicts())
        {'holds'}
    """
    limits = run_options(time_limit, stop_after, executor, workers, progress)
    if filter is not None and not callable(filter):
        raise TypeError(f"filter must be a function of a code, not {shown(filter)}")
    if filter_name is not None and not isinstance(filter_name, str):
        raise TypeError(f"filter_name must be a string, not {shown(filter_name)}")
    if filter_name is not None and filter is None:
        raise ValueError(f"filter_name needs a filter to name, and {shown(filter_name)} has none")
    path = None if store is None else path_argument(store, "store")
    known, quantum = read_known(best_known), read_quantum(quantum)
    drawing = optional_integer(sample, "sample", 0), integer_argument(seed, "seed")
    request = Request(
        CodeSerializer(metric, quantum), Threshold(at_least, known), filter, *drawing, flag(share, "share")
    )
    settings = settings_of(metric, request, flag(best_only, "best_only"), flag(ties, "ties"), code_time_limit, quantum)
    _latest.clear()
    with ExitStack() as stack:
        source, description, opened = _prepared(as_family(family), request, settings, limits, path, stack)
        if opened is not None and isinstance(source, Survey):  # or else repeated calls might get no further
            limits = replace(limits, began=time())
        if opened is not None and filter is not None:
            opened.join(run_key(filter_name))
        with remembered(results := Results(description), source.originals, known, path) as latest:
            Run(source, results, opened, limits).run()
    if results.is_complete and results.examined != results.total:
        _latest.clear()
        raise RuntimeError(
            f"the search counted {results.examined:,} codes in a family of {results.total:,}. "
            "That is a fault in sage_skewcodes: please report it, and pass share=False meanwhile"
        )
    if 0 < results.without_verdict == results.examined:
        warn("filter returned None for every code, so none was kept: does it lack a return statement?")
    assert latest.table is not None
    return latest.table


def measured_apart(codes: list[Code], metric: Metric) -> SearchTable:
    """A search that ``last_search`` does not tell of."""
    before = _latest[:]
    try:
        return search_codes(codes, metric=metric)
    finally:
        _latest[:] = before


def last_search() -> SearchTable:
    r"""
    Return the table of the latest search in this process, as far as it came, also after Ctrl-C or an error.

    EXAMPLES::

        sage: from sage_skewcodes import last_search, principal_codes, search_codes
        sage: def impatient(C):
        ....:     if C.dimension() == 3:
        ....:         raise KeyboardInterrupt
        ....:     return True
        sage: try:
        ....:     search_codes(list(principal_codes(GF(2)["x"]("x^7 + 1"))), filter=impatient, workers=1)
        ....: except KeyboardInterrupt as interrupt:
        ....:     print(interrupt)
        the search was interrupted: last_search() gives the table so far
        sage: last_search().histogram(), last_search().is_complete()
        ({1: 1, 2: 1, 3: 2}, False)
    """
    if not _latest:
        raise ValueError(
            "last_search needs a search that has begun to measure codes, and the latest call, if any, has not"
        )
    latest = _latest[0]
    if latest.table is None:
        latest.results = latest.results.rebuilt()
        latest.table = SearchTable(latest.results, latest.originals, latest.known)
    return latest.table


def open_search(store: FileName, best_known: KnownCodes | None = None) -> SearchTable:
    r"""
    Return the table that a store holds, whether its search is finished or not.

    The file holds plain data, so reading it runs no code of its author's.

    INPUT:

    - ``store`` -- the name of a file that :func:`search_codes` has written
    - ``best_known`` -- a :class:`BestKnownTable` to set the rows beside

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, open_search, principal_codes, search_codes
        sage: R.<X> = SkewRing(Zmod(4))
        sage: name = tmp_filename(ext=".sqlite")
        sage: _ = search_codes(principal_codes(X^7 - 1, 4), metric="lee", store=name)
        sage: open_search(name).histogram()
        {4: 2}
    """
    known = read_known(best_known)
    with closing(Store(path_argument(store, "store"), create=False)) as opened:
        if opened.description is None:
            raise ValueError(f"the store {opened.path} is empty: no search has begun in it")
        try:
            results, keys = Results(opened.description), list(opened.description["family"]["templates"])
        except MALFORMED as error:
            raise opened.damaged(f"the description of its search lacks {error}") from None
        for key in keys:
            opened.template(key)
        for batch in opened.news():
            if results.part_at(batch.start) is not None:  # or else another process has just widened the survey
                results.add_stored(opened, batch)
        try:
            results.finish()
        except MALFORMED as error:
            raise opened.damaged(error) from None
    return SearchTable(results, None, known)
