"""``BestKnownTable``. The package ships no table, since the one that papers cite has no open licence."""

from __future__ import annotations

import datetime
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import inf
from pathlib import Path
from typing import Any

from .._support.arguments import flag, integer_argument, option, path_argument, read_seconds, shown
from .._support.types import FileName, Integer, IntegerLike, Seconds
from ..codes.script_text import one_line
from ..search.comparison import Entry, KnownCodes, Question, question_text
from . import codetables
from .entries import KINDS, Found
from .plain_tables import read_plain
from .text import read_file

_SAVED_VERSION = 1


def _read_file(path: Path, q: int | None, kind: str | None) -> list[Found]:
    text = read_file(path)
    if codetables.is_page(text):
        found = codetables.read_page(text, str(path))
    else:
        found = read_plain(text.splitlines(), str(path), q, kind)
    if not found:
        raise ValueError(
            f"source must hold bounds, and {path} has none: give a table or a code's page from codetables.de, "
            "or lines of n k lower upper"
        )
    return found


def _date_text(date: object) -> str | None:
    if date is not None and not isinstance(date, str | datetime.date):
        raise TypeError(f'date must be a date, or text such as "2026-01-31", not {shown(date)}')
    return None if date is None else one_line(date)


class BestKnownTable(KnownCodes):
    r"""
    A table of best known codes: linear ones, quantum ones, and those over `\ZZ/4` by type.

    No table comes with the package. Save pages of M. Grassl's codetables.de with a browser, or call :meth:`download`,
    or write a plain table. Then pass it to :func:`search_codes` as ``best_known``.

    INPUT:

    - ``source`` -- the name of a file, or a list of files, of other such tables, or of tuples ``(n, k, lower, upper)``.
      A file is a saved page, or text or CSV with such lines. ``docs/tables.md`` has the formats.
    - ``q`` -- the size of the field, for a plain table that does not state it
    - ``kind`` -- ``"linear"``, ``"quantum"`` or ``"Z4"``, likewise. Lines over `\ZZ/4` are ``n k1 k2 lower upper``.
    - ``title``, ``date`` -- how rows and captions cite the table (default: what the file states)

    Where several sources have an entry, the greatest lower bound counts, with its title and date.

    EXAMPLES::

        sage: from sage_skewcodes import BestKnownTable
        sage: name = tmp_filename(ext=".csv")
        sage: _ = open(name, "w").write("# source: my notes\n# date: 2026-01-31\nq,n,k,d\n2,7,4,3\n2,15,7,5-6\n")
        sage: known = BestKnownTable(name); known
        Table of best known codes:
          2 linear codes over GF(2), up to length 15, from my notes of 2026-01-31
        sage: known.bounds(2, 15, 7), known.bounds(2, 15, 8)
        ((5, 6), None)
    """

    def __init__(
        self,
        source: FileName | Iterable[FileName | BestKnownTable | Sequence[IntegerLike | str | None]],
        q: IntegerLike | None = None,
        *,
        kind: str | None = None,
        title: str | None = None,
        date: str | datetime.date | None = None,
    ) -> None:
        if title is not None and not isinstance(title, str):
            raise TypeError(f"title must be a string, not {shown(title)}")
        self._entries: dict[Question, Entry] = {}
        size, when = None if q is None else integer_argument(q, "q", 2), _date_text(date)
        for name, found in self._read(source, size, option(kind, "kind", (None, *KINDS))):
            for question, lower, upper, own_title, own_date in found:
                self._add(question, Entry(lower, upper, title or own_title or name, when or own_date))

    @staticmethod
    def _read(source: object, q: int | None, kind: str | None) -> Iterator[tuple[str, list[Found]]]:
        """The entries of each source, with a title for those that state none."""
        sources: Any = [source] if isinstance(source, str | os.PathLike | BestKnownTable) else source
        if not isinstance(sources, Iterable) or isinstance(sources, bytes | dict):
            raise TypeError(f"source must be the name of a file, or a list of files or rows, not {shown(source)}")
        rows = []
        for each in sources:
            if isinstance(each, BestKnownTable):
                yield "", [Found(question, *entry) for question, entry in each._entries.items()]
            elif isinstance(each, list | tuple):
                rows.append(["" if cell is None else str(cell) for cell in each])
            else:
                path = path_argument(each, "source")
                yield path.name, _read_file(path, q, kind)
        yield "the given table", read_plain(rows, "source", q, kind)

    def _add(self, question: Question, entry: Entry) -> None:
        if (other := self._entries.get(question)) is not None:
            upper = min((each.upper for each in (entry, other) if each.upper is not None), default=None)
            best = max(other, entry, key=lambda each: (each.lower, each.date or ""))
            if upper is not None and best.lower > upper:
                raise ValueError(
                    f"the sources must agree, and for {question_text(question)} {other.title} has {other.bounds} "
                    f"where {entry.title} has {entry.bounds}"
                )
            entry = best._replace(upper=upper)
        self._entries[question] = entry

    def _entry_(self, question: Question) -> Entry | None:
        return self._entries.get(question)

    def __reduce__(self) -> tuple[object, ...]:
        entries = [(*question, *entry) for question, entry in self._entries.items()]
        return BestKnownTable, ([],), (_SAVED_VERSION, entries)

    def __setstate__(self, state: tuple[int, list[Any]]) -> None:
        if state[0] > _SAVED_VERSION:
            raise ValueError(f"this table was saved in the newer format version {state[0]}: upgrade sage_skewcodes")
        self._entries = {row[:4]: Entry(*row[4:]) for row in state[1]}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BestKnownTable) and self._entries == other._entries

    def __hash__(self) -> int:
        return len(self._entries)

    def _repr_(self) -> str:
        lengths: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
        for (kind, a, b, _), entry in self._entries.items():
            codes = {"linear": f"linear code{{}} over GF({a})", "quantum": f"quantum code{{}} with q = {a}"}
            lengths[codes.get(kind, "code{} over Z4"), entry.title].append(a if kind == "Z4" else b)
        lines = [
            one_line(f"{len(found):,} {codes.format('s' * (len(found) > 1))}, up to length {max(found)}, from {title}")
            for (codes, title), found in lengths.items()
        ]
        return "\n  ".join(["Table of best known codes:", *lines]) if lines else "Empty table of best known codes"

    def _bounds(self, kind: str, **numbers: IntegerLike) -> tuple[Integer, Integer | None] | None:
        a, b, c = (integer_argument(value, name, 0) for name, value in numbers.items())
        return None if (entry := self._entry_((kind, a, b, c))) is None else entry.bounds

    def bounds(self, q: IntegerLike, n: IntegerLike, k: IntegerLike) -> tuple[Integer, Integer | None] | None:
        r"""
        Return ``(lower, upper)`` for the linear `[n, k]` codes over `\GF{q}`, or ``None`` if they are not listed.

        The first is the best known distance. The second is ``None`` if the table has no upper bounds.

        EXAMPLES::

            sage: from sage_skewcodes import BestKnownTable
            sage: BestKnownTable([(24, 12, 8, 8)], q=2).bounds(2, 24, 12)
            (8, 8)
        """
        return self._bounds("linear", q=q, n=n, k=k)

    def quantum_bounds(self, q: IntegerLike, n: IntegerLike, k: IntegerLike) -> tuple[Integer, Integer | None] | None:
        r"""
        Return the same as :meth:`bounds` for the quantum codes `[[n, k]]_q`. For qubits, `q` is 2.

        EXAMPLES::

            sage: from sage_skewcodes import BestKnownTable
            sage: BestKnownTable([(5, 1, 3, 3)], q=2, kind="quantum").quantum_bounds(2, 5, 1)
            (3, 3)
        """
        return self._bounds("quantum", q=q, n=n, k=k)

    def z4_bounds(self, n: IntegerLike, k1: IntegerLike, k2: IntegerLike) -> tuple[Integer, Integer | None] | None:
        r"""
        Return the same as :meth:`bounds` for the Lee distance of the codes over `\ZZ/4` of type `4^{k_1} 2^{k_2}`.

        EXAMPLES::

            sage: from sage_skewcodes import BestKnownTable
            sage: BestKnownTable([(8, 4, 0, 6)], kind="Z4").z4_bounds(8, 4, 0)
            (6, None)
        """
        return self._bounds("Z4", n=n, k1=k1, k2=k2)

    @staticmethod
    def download(
        q: IntegerLike,
        kind: str = "linear",
        *,
        refresh: bool = False,
        cache: FileName | None = None,
        time_limit: Seconds = 120,
        site: str = codetables.SITE,
    ) -> BestKnownTable:
        r"""
        Return one whole table of codetables.de, with the date on which it was fetched. Later calls read the cache.

        Nothing else in the package goes to the network. This was tested against a local server, and not against the
        live site. It raises ``OSError`` unless the whole table arrives.

        INPUT:

        - ``q`` -- 2, 3, 4, 5, 7, 8 or 9. For quantum codes it is the `q` of `[[n, k, d]]_q`.
        - ``kind`` -- ``"linear"`` or ``"quantum"``
        - ``refresh`` -- whether to fetch the table even if the cache has it
        - ``cache`` -- a folder (default: ``sage_skewcodes`` in the user's cache folder)
        - ``time_limit`` -- seconds for the download
        - ``site`` -- the address of the site or of a mirror

        EXAMPLES::

            sage: from sage_skewcodes import BestKnownTable
            sage: BestKnownTable.download(11)
            Traceback (most recent call last):
            ...
            ValueError: q must be one of 2, 3, 4, 5, 7, 8, 9, for which the site has tables, not 11
        """
        if (size := integer_argument(q, "q")) not in codetables.LONGEST:
            sizes = ", ".join(map(str, codetables.LONGEST))
            raise ValueError(f"q must be one of {sizes}, for which the site has tables, not {size}")
        if not isinstance(site, str):
            raise TypeError(f"site must be an address, not {shown(site)}")
        if not 0 < (seconds := read_seconds(time_limit)) < inf:
            raise ValueError(f"time_limit must be positive and finite, not {time_limit}")
        folder = codetables.default_cache() if cache is None else path_argument(cache, "cache")
        wanted = size, option(kind, "kind", KINDS[:2]), site
        return BestKnownTable(codetables.cached_table(*wanted, folder, seconds, flag(refresh, "refresh")))
