"""The rows of a table in a temporary file, so that memory does not grow with the family."""

from __future__ import annotations

import os
import sqlite3
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from ..._support.types import Positions
from ...codes.stored_ring import StoredNumbers
from .batches import Batch, CodeArray, array_bytes, read_array
from .parts import Part
from .templates import CodeTemplate

_SORTED_BYTES = 2**21  # about so much is sorted in memory at once


class Spooled(NamedTuple):
    """A code, with the number of its class."""

    position: int
    label: int
    template: CodeTemplate
    numbers: StoredNumbers


class _Piece(NamedTuple):
    """Codes of one class from the batch at ``start``."""

    start: int
    label: int
    array: CodeArray


def _follow_temporary_folder(db: sqlite3.Connection) -> None:
    """SQLite reads its environment only when it starts, which is long before a user learns that a disk is full."""
    folder = os.environ.get("SQLITE_TMPDIR", "")
    if os.path.isdir(folder) and os.access(folder, os.W_OK | os.X_OK):
        db.execute("PRAGMA temp_store_directory = '{}'".format(folder.replace("'", "''")))


class _Sorted:
    """The codes of some pieces in the order of their keys, and where those are equal in that of the pieces."""

    def __init__(self, pieces: list[_Piece], part: Part | None) -> None:
        self._pieces, sizes = pieces, [len(piece.array) for piece in pieces]
        self._positions: Positions = np.concatenate([piece.start + piece.array.offsets for piece in pieces])
        self._order = np.argsort(self._positions if part is None else part.places(self._positions), kind="stable")
        self._owners = np.repeat(np.arange(len(pieces)), sizes)
        self._places = np.concatenate([np.arange(size) for size in sizes])

    def codes(self, skip: int) -> Iterator[Spooled]:
        while len(chosen := self._order[skip : skip + 256]):
            columns = (column[chosen].tolist() for column in (self._positions, self._owners, self._places))
            for position, owner, place in zip(*columns, strict=True):
                _, label, array = self._pieces[owner]
                yield Spooled(position, label, array.template, array.numbers[place])
            skip += len(chosen)


class Spool:
    """Batches, each cut into its groups. A group has the ``label`` of its class, and the number of its part."""

    def __init__(self) -> None:
        self.templates: dict[str, CodeTemplate] = {}
        self._bucket_counts: dict[tuple[int, int], list[int]] = {}
        self._recent: tuple[tuple[int, int, int], _Sorted] | None = None
        self._db = sqlite3.connect("", isolation_level=None, check_same_thread=False)
        weakref.finalize(self, self._db.close)
        _follow_temporary_folder(self._db)
        self._db.executescript(
            "PRAGMA journal_mode = OFF;"
            "CREATE TABLE batches (start INTEGER, stop, cut, summary, PRIMARY KEY (start));"
            "CREATE TABLE pieces (start, label, template, count, data, part);"
            "CREATE INDEX by_start ON pieces (start);"
            "CREATE INDEX by_label ON pieces (label, part, start);"
            "CREATE TABLE buckets (start, label, template, count, data, part, bucket);"
            "CREATE INDEX by_bucket ON buckets (label, part, bucket)"
        )

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            raise OSError(
                f"the table's temporary file cannot be written: {error}. Set os.environ['SQLITE_TMPDIR'] to a "
                "folder with more room, or keep fewer codes with at_least or best_only. A store, if any, is safe"
            ) from None

    def add(self, batch: Batch, part: int, groups: list[tuple[int, CodeArray]]) -> None:
        """The batch's own row comes last, so ``batches`` gives none that an interrupt has cut short."""
        rows = [(batch.start, label, a.template.key, len(a), array_bytes(a), part) for label, a in groups]
        with self._writing():
            self._db.executemany("INSERT INTO pieces VALUES (?, ?, ?, ?, ?, ?)", rows)
            row = (batch.start, batch.stop, batch.timed_out, batch.summary)
            self._db.execute("INSERT INTO batches VALUES (?, ?, ?, ?)", row)

    def batches(self) -> Iterator[Batch]:
        texts = {key: template.text for key, template in self.templates.items()}
        for start, stop, cut, summary in self._db.execute("SELECT * FROM batches ORDER BY start"):
            pieces = self._db.execute("SELECT template, data FROM pieces WHERE start = ? ORDER BY rowid", (start,))
            keys, data = [*zip(*pieces, strict=True)] or ((), ())
            yield Batch(start, stop, bool(cut), summary, b"".join(data), {key: texts[key] for key in keys})

    def _piece(self, row: tuple[Any, ...]) -> _Piece:
        start, label, key, count, data = row[:5]
        return _Piece(start, label, read_array(self.templates[key], count, data)[0])

    def _by_position(self, rows: Iterable[tuple[Any, ...]], skip: int) -> Iterator[Spooled]:
        for _, alike in groupby(rows, itemgetter(0)):
            found = list(alike)
            if skip < (count := sum(row[3] for row in found)):
                yield from _Sorted([*map(self._piece, found)], None).codes(skip)
            skip = max(0, skip - count)

    def all_codes(self, first: int) -> Iterator[Spooled]:
        """From this position on, where each position has one code."""
        start = self._db.execute("SELECT max(start) FROM pieces WHERE start <= ?", (first,)).fetchone()[0] or 0
        rows = self._db.execute("SELECT * FROM pieces WHERE start >= ? ORDER BY start, rowid", (start,))
        return self._by_position(rows, first - start)

    def _pieces(self, label: int, number: int) -> Iterable[tuple[Any, ...]]:
        return self._db.execute(
            "SELECT * FROM pieces WHERE label = ? AND part = ? ORDER BY start, rowid", (label, number)
        )

    def _buckets(self, label: int, number: int, part: Part) -> list[int]:
        """Sorts a class into ranges of indices that each fit into memory, and returns their numbers of codes."""
        if (label, number) not in self._bucket_counts:
            query = "SELECT sum(count), sum(length(data)) FROM pieces WHERE label = ? AND part = ?"
            count, size = self._db.execute(query, (label, number)).fetchone()
            counts = [0] * (1 + size // _SORTED_BYTES)
            with self._writing():
                self._db.execute("DELETE FROM buckets WHERE label = ? AND part = ?", (label, number))
                for start, _, array in map(self._piece, self._pieces(label, number)) if len(counts) > 1 else ():
                    buckets = part.places(start + array.offsets) // -(-(part.spread or 0) // len(counts))
                    order = np.argsort(buckets, kind="stable")
                    for chosen in np.split(order, np.flatnonzero(np.diff(buckets[order])) + 1):
                        bucket = int(buckets[chosen[0]])
                        row = start, label, array.template.key, len(chosen), array_bytes(array[chosen]), number, bucket
                        self._db.execute("INSERT INTO buckets VALUES (?, ?, ?, ?, ?, ?, ?)", row)
                        counts[bucket] += len(chosen)
            self._bucket_counts[label, number] = counts if len(counts) > 1 else [count]
        return self._bucket_counts[label, number]

    def codes(self, label: int, number: int, part: Part, skip: int) -> Iterator[Spooled]:
        """Those of one class in the part with this number, in the order of the table."""
        if not part.is_reordered:
            yield from self._by_position(self._pieces(label, number), skip)
            return
        for bucket, count in enumerate(counts := self._buckets(label, number, part)):
            if skip < count:
                recent, key = self._recent, (label, number, bucket)
                if recent is None or recent[0] != key:
                    query = "SELECT * FROM buckets WHERE label = ? AND part = ? AND bucket = ? ORDER BY rowid"
                    rows = self._db.execute(query, key) if len(counts) > 1 else self._pieces(label, number)
                    recent = self._recent = key, _Sorted([*map(self._piece, rows)], part)
                yield from recent[1].codes(skip)
            skip = max(0, skip - count)
