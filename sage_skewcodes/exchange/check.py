"""``check_table``: rebuilds the code of each row of a printed table, and tests what the row claims of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

from .._support.arguments import flag, integer_argument, option, read_seconds, shown
from .._support.errors import TooMuchWork
from .._support.progress import Progress
from .._support.threads import usable_threads
from .._support.types import Entries, FileName, GrayMapLike, IntegerLike, Metric, Ring, Seconds, WordLike
from ..codes.additive import ScalarsLike
from ..codes.methods.distance import sage_distance
from ..metrics.gray import read_gray_map, read_metric
from ..metrics.gray_formulas import order_of_idempotents
from ..metrics.words import WORD_METRICS
from ..rings.model.entries import CODINGS
from ..rings.model.registry import finite_model_of
from ..search.run.workers import LocalPool, can_fork, run_in_ranges
from ..skew.ring import SkewRing
from .block_rows import code_of_row, length_headings, row_setting
from .check_report import RowCheck, TableCheck
from .claims import plain
from .conventions import conventions
from .descriptions import Reader
from .headings import Row, find_rows, key_of, read_choices
from .row_claims import Judge, Outcome, Statement, statements_of
from .settings import Given, Setting, is_export, read_ring, with_answer
from .text import read_source

PerRow = Callable[[dict[str, str]], Mapping[str, Any]]
_Checked = tuple[RowCheck, str]
"""With a note on what was assumed of its ring."""

_MOST_IN_A_TASK, _MOST_CONVENTIONS = 32, 3
_WORST_FIRST = ("fails", "unreadable", "undecided", "holds")


class _Cells(dict[str, str]):
    """A heading may be asked for as it is printed, in any case."""

    def __missing__(self, heading: str) -> str:
        for own, cell in self.items():
            if key_of(own) == key_of(str(heading)):
                return cell
        raise KeyError(f"{heading} is none of the headings {', '.join(self)}")


def _sentence(text: object) -> str:
    """One that starts with the name of an argument keeps its case."""
    first, space, rest = str(text).rstrip(".").partition(" ")
    return f"{first if '_' in first else first[:1].upper() + first[1:]}{space}{rest}."


@dataclass(frozen=True)
class _Job:
    """What a worker needs. A task is a range of rows, and the threads for each."""

    rows: Sequence[Row]
    given: Given
    per_row: PerRow | None
    seconds: float

    def identity(self) -> None:
        return None

    def setting(self, row: Row) -> Setting:
        if self.per_row is None:
            return row_setting(row, self.given)
        try:
            answer = self.per_row(_Cells(zip(row.columns.headings, row.cells, strict=False)))
        except Exception as error:
            raise ValueError(f"per_row raised {type(error).__name__}: {error}") from None
        return row_setting(row, with_answer(self.given, answer))

    def _convention(
        self, row: Row, setting: Setting, statements: list[Statement], metric: str, threads: int
    ) -> str | None:
        """The first few under which every claim holds. They share one time limit."""
        end, claims = monotonic() + self.seconds, [statement.claim for statement in statements]
        fitting = list[str]()
        for name, other, rewrite in () if setting.blocks else conventions(setting, metric):
            if monotonic() > end or len(fitting) == _MOST_CONVENTIONS:
                break
            try:
                code, flaws, _ = code_of_row(row, other, claims, rewrite)
                judge = Judge(code, other, max(0.0, end - monotonic()), threads, is_hasty=True)
                if not flaws and all(judge.outcome(statement).verdict == "holds" for statement in statements):
                    fitting.append(name)
            except (ValueError, ArithmeticError):
                continue
        return ", or with ".join(fitting) or None

    def _judged(
        self,
        found: RowCheck,
        row: Row,
        setting: Setting,
        statements: list[Statement],
        problems: list[str],
        threads: int,
    ) -> RowCheck:
        code, flaws, notes = code_of_row(row, setting, [statement.claim for statement in statements])
        judge = Judge(code, setting, self.seconds, threads)
        outcomes = [_outcome(judge, statement) for statement in statements]
        worst = min([*outcomes, *[Outcome("unreadable", "")] * bool(problems)], key=_severity)
        reasons = [*flaws, *(_reason(*pair, setting) for pair in zip(statements, outcomes, strict=True)), *problems]
        if worst.verdict != "holds" and row.inherited:
            headings = ", ".join(row.columns.headings[place] for place in row.inherited)
            notes.append(f"The cells under {headings} were taken from the row above.")
        bounds = worst.bounds or next((each.bounds for each in outcomes if each.bounds), None)
        has_failed = worst.verdict == "fails"
        return replace(
            found,
            verdict=worst.verdict,
            found=", ".join(dict.fromkeys(_fullest(outcomes))),
            reason=" ".join(filter(None, dict.fromkeys([*reasons, *notes]))),
            bounds=bounds and (sage_distance(bounds[0]), sage_distance(bounds[1])),
            witness=worst.witness,
            convention=self._convention(row, setting, statements, worst.metric, threads) if has_failed else None,
        )

    def checked(self, place: int, threads: int) -> _Checked:
        row, note = self.rows[place], ""
        found = RowCheck(place + 1, row.number, "unreadable", "")
        try:
            statements, problems = statements_of(row)
            found = replace(found, claimed=", ".join(map(_claimed, statements)))
            if not statements:
                return replace(found, reason=" ".join(problems) or "The row states no parameters."), ""
            note = (setting := self.setting(row)).named.note
            return self._judged(found, row, setting, statements, problems, threads), note
        except (ValueError, TypeError, ArithmeticError, NotImplementedError) as error:
            return replace(found, reason=_sentence(error)), note

    def run(self, task: tuple[range, int]) -> list[_Checked]:
        return [self.checked(place, task[1]) for place in task[0]]


def _outcome(judge: Judge, statement: Statement) -> Outcome:
    try:
        return judge.outcome(statement)
    except ValueError as error:
        return Outcome("undecided" if isinstance(error, TooMuchWork) else "unreadable", "", str(error))


def _severity(outcome: Outcome) -> tuple[int, bool]:
    return _WORST_FIRST.index(outcome.verdict), outcome.witness is None


def _claimed(statement: Statement) -> str:
    is_whole = statement.claim.length and not statement.text.isdigit()
    text = plain(statement.text)
    return text if is_whole else f"{statement.heading} {'' if text.startswith('≥') else '= '}{text}"


def _reason(statement: Statement, outcome: Outcome, setting: Setting) -> str:
    metric = f" in the {outcome.metric.capitalize()} metric" if outcome.metric else ""
    if outcome.verdict == "fails":
        return f"Against {_claimed(statement)}{metric}, {outcome.reason}."
    if outcome.verdict != "holds":
        return _sentence(outcome.reason or f"the time limit left {outcome.found}{metric}")
    is_assumed = metric and not setting.metric and not statement.metric
    return f"The distance was taken{metric}." if is_assumed else ""


def _fullest(outcomes: list[Outcome]) -> list[str]:
    """[7, 4] says nothing beside [7, 4, 3]."""
    texts = [outcome.found for outcome in outcomes if outcome.found]
    return [text for text in texts if not any(other.startswith(f"{text[:-1]}, ") for other in texts)]


def _run(job: _Job, cores: int, shows_progress: bool) -> list[_Checked]:
    """Without forking, a worker takes seconds to start, so the rows then have threads alone."""
    count, done = len(job.rows), list[_Checked]()
    with Progress("Checking rows", count) as bar:
        report = bar.update if shows_progress else lambda _: None
        if (workers := min(cores, count)) > 1 and can_fork():
            pool, threads = LocalPool(job, workers), max(1, cores // count)
            return run_in_ranges(pool, range(count), _MOST_IN_A_TASK, lambda some: (some, threads), report)
        for place in range(count):
            done.append(job.checked(place, cores))
            report(len(done))
    return done


def read_reader(digits: bool, leading_first: bool, entries: Entries | None) -> Reader:
    is_reversed = flag(leading_first, "leading_first")
    return Reader(option(entries, "entries", (None, *CODINGS)), flag(digits, "digits") or is_reversed, is_reversed)


def check_table(
    source: FileName,
    ring: SkewRing | Ring | Sequence[SkewRing | Ring] | None = None,
    *,
    gray_map: GrayMapLike | None = None,
    idempotents: WordLike | None = None,
    per_row: PerRow | None = None,
    metric: Metric | None = None,
    columns: Mapping[str, Any] | None = None,
    digits: bool = False,
    leading_first: bool = False,
    entries: Entries | None = None,
    time_limit: Seconds | None = 60,
    workers: IntegerLike | None = None,
    progress: bool = True,
    scalars: ScalarsLike | None = None,
) -> TableCheck:
    r"""
    Return a report on whether each row of a printed table of codes is true.

    The verdict on a row is ``"holds"``, ``"fails"`` with the true value and a witness, ``"undecided"`` with the bounds
    that the time allowed, or ``"unreadable"`` with the cause. For a row that fails, the usual other conventions are
    tried, and the report names one under which it would hold.

    INPUT:

    - ``source`` -- the name of a file, or the text itself: LaTeX, CSV, or cells that are parted by tabs or bars
    - ``ring`` -- the :class:`SkewRing` of the codes. By default it is the ring that the caption names. For mixed
      codes it is a list with one for each block, or with their base rings if the generators are words.
    - ``gray_map`` -- for the claims about Gray images and quantum codes
    - ``idempotents`` -- those of the columns `g_1, g_2, \ldots` (default: :func:`primitive_idempotents`)
    - ``per_row`` -- where those three vary: a function that takes a row, as a dict from heading to text, and returns a
      dict with some of the keys ``"ring"``, ``"gray_map"`` and ``"idempotents"``
    - ``metric`` -- that of the claims about the codes themselves. By default it is the one that the heading or the
      caption names, and else the Gray map's over a ring, the Lee metric over `\ZZ/4`, or the Hamming metric.
    - ``columns`` -- for headings that are not the usual ones: a dict from ``"n"``, ``"m"``, ``"constants"``, ``"f"``,
      ``"generators"``, ``"check"``, ``"claims"``, ``"image"``, ``"k"``, ``"d"`` or ``"type"`` to headings, or to
      numbers of columns from 0 on
    - ``digits``, ``leading_first`` -- whether polynomials are strings of coefficients, and start with the leading one
    - ``entries`` -- what integers stand for, as for :class:`RingLinearCode`
    - ``time_limit`` -- seconds for each row, and as many again for the other conventions
    - ``workers``, ``progress`` -- as for :func:`search_codes`
    - ``scalars`` -- for a table of additive codes, whose generators are words: the subring over which they are spanned

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, check_table
        sage: F.<w> = GF(4)
        sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: check_table('''
        ....: n  | g(x)                                  | Parameters
        ....: 4  | x^2 + wx + w^2                        | [4, 2, 3]
        ....: 12 | x6 + x5 + w2x4 + x3 + wx2 + x + 1     | [12, 6, 7]
        ....: ''', R)
        2 rows: 1 holding, 1 failing.
        1  holds       [4, 2, 3]
        2  fails       [12, 6, 7]
                       Against [12, 6, 7], the distance is 6. A witness is (...).
    """
    given = Given(
        read_ring(ring, "ring"), gray_map, idempotents, metric, read_reader(digits, leading_first, entries), scalars
    )
    if per_row is not None and not callable(per_row):
        raise TypeError(f"per_row must be a function of a row, not {shown(per_row)}")
    cores = usable_threads(None if workers is None else integer_argument(workers, "workers", 1))
    (text, place), choices = read_source(source), read_choices(columns)
    if not (rows := find_rows(text, choices)):
        wanted = f"generators and for {shown(columns)}" if choices else "generators"
        raise ValueError(
            f"source must hold a table with rows under a heading for {wanted}, and {place} has none: "
            'name the columns, as in columns={"n": 0, "generators": 1}'
        )
    job = _Job(rows, _with_checked_maps(given) if per_row is None else given, per_row, read_seconds(time_limit))
    if per_row is None and not rows[0].text("ring"):
        if len(twists := {row.text("sigma") for row in rows} - {""}) > 1:
            raise ValueError(f"per_row must give each row its ring, since the twists differ: {shown(sorted(twists))}")
        if ring is None and not rows[0].text("q"):
            job.setting(rows[0])  # which refuses a table that names no ring
    checked = _run(job, cores, flag(progress, "progress"))
    notes = [
        *(note for _, note in checked if note),
        *_notes_on_columns(rows, per_row is not None, len(given.ring) if isinstance(given.ring, list) else 0),
    ]
    return TableCheck([row for row, _ in checked], [*dict.fromkeys(notes)])


def _notes_on_columns(rows: list[Row], has_per_row: bool, blocks: int) -> Iterator[str]:
    for row in {id(row.columns): row for row in rows}.values():
        for heading in row.columns.unchecked:
            yield f"The column {shown(heading)} was not checked: name it in columns if it speaks of the row's code."
        if headings := row.columns.of_classes:
            yield f"These columns speak of equivalence, and were not checked: {', '.join(headings)}."
        unread = row.columns.unread + [heading for heading, _ in row.of("sigma")]
        unread = [heading for heading in unread if not blocks or heading not in length_headings(row, blocks)]
        if unread and not has_per_row and not is_export(row):
            yield f"These columns were not read: {', '.join(unread)}."


def _with_checked_maps(given: Given) -> Given:
    """An argument that is wrong for the one ring is refused, and not blamed on each row."""
    if given.base is None:
        return given
    model = finite_model_of(given.base)
    if given.idempotents is not None:
        order_of_idempotents(model, given.idempotents)
    # Those that depend on the blocks are read with each row's code.
    if given.metric is not None and not isinstance(given.metric, list | tuple) and given.metric not in WORD_METRICS:
        read_metric(model, given.metric)
    return replace(given, gray_map=None if given.gray_map is None else read_gray_map(model, given.gray_map))
