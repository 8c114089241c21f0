"""The SQLite file of a search: a log of checksummed batches. docs/store-format.md describes it."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf
from pathlib import Path
from typing import Any

from ..._support.files import STORE_APPLICATION_ID
from ...rings.model.json_data import MALFORMED, digest, natural, text_of
from .batches import Batch

FORMAT_VERSION = 4
_COMMON_TABLES = (
    "CREATE TABLE search (description TEXT NOT NULL, checksum TEXT NOT NULL)",
    "CREATE TABLE templates (key TEXT PRIMARY KEY, description TEXT NOT NULL)",
)
# Version 2 has runs, for a search with a filter, and more types of codes. A store that needs neither has version 1.
_TYPES_OF_VERSION_1 = ("principal", "skew", "quasi-twisted", "linear")
# Version 3 has the tables of version 2, and is for a search whose description has one of these keys.
_KEYS_OF_VERSION_3 = ("spread", "parts", "quantum", "ties", "threshold", "improvement")
# Version 4 has those tables too, and is for a store with additive, stabiliser or mixed codes.
_BATCHES = {
    1: "CREATE TABLE batches (id INTEGER PRIMARY KEY AUTOINCREMENT, start INTEGER NOT NULL UNIQUE, "
    "stop INTEGER NOT NULL, cut INTEGER NOT NULL, summary TEXT NOT NULL, data BLOB NOT NULL, checksum TEXT NOT NULL)",
    2: "CREATE TABLE batches (id INTEGER PRIMARY KEY AUTOINCREMENT, start INTEGER NOT NULL, "
    "stop INTEGER NOT NULL, cut INTEGER NOT NULL, summary TEXT NOT NULL, data BLOB NOT NULL, checksum TEXT NOT NULL, "
    "run TEXT NOT NULL DEFAULT '', UNIQUE (run, start))",
}
_COLUMNS = "id, start, stop, cut, summary, data, checksum"
_PATIENCE = 60.0  # seconds to wait for another process's transaction
_SYSTEM_FAILURES = ("FULL", "IOERR", "CANTOPEN", "READONLY", "BUSY", "LOCKED", "PERM", "NOMEM", "PROTOCOL")


def _checksum(start: int, stop: int, cut: int, summary: str, data: bytes, run: str = "") -> str:
    return digest(f"{start} {stop} {cut}", summary, data, *[run] * bool(run))


def _cause(kind: str, error: Exception) -> str:
    """SQLite takes a file system that refuses all locks for a fault of the disk, or for another process's lock."""
    without_locks = "its file system has no locks, as some network file systems have not: put it on a local disk"
    if kind.startswith("IOERR") and "LOCK" in kind:
        return without_locks
    return f"another process keeps it locked, or {without_locks}" if kind.startswith("BUSY") else str(error)


def _run_of(description: dict[str, Any] | None) -> str:
    found = description and description.get("filter")
    return str(found.get("run", "")) if isinstance(found, dict) else ""


class Store:
    """
    Opening checks the file, and writes nothing. ``description`` is ``None`` until a search has begun in it.

    ``run`` names the batches that are read and written. At first it is the run that the store shows. It is empty for
    a search without a filter, and for what version 1 held.
    """

    def __init__(self, path: Path, create: bool) -> None:
        self.path, self._seen = path, 0
        self._window: tuple[int, float] = 0, inf
        self._known_templates: dict[str, str] = {}
        if path.is_dir():
            raise IsADirectoryError(f"the store {path} must be a file, and it is a folder")
        if not (path.absolute().parent if create else path).exists():
            raise FileNotFoundError(f"{'the folder of ' * create}the store {path} does not exist")
        with self._errors():
            address = f"{path.absolute().as_uri()}?mode={'rwc' if create else 'rw'}"
            self._db = sqlite3.connect(address, timeout=_PATIENCE, isolation_level=None, uri=True)
        try:
            with self._transaction("DEFERRED"):
                self._db.execute("PRAGMA trusted_schema = OFF")
                self.description = self._checked_description()
                self.run = _run_of(self.description)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._db.close()

    def damaged(self, reason: Any) -> ValueError:
        return ValueError(f"the store {self.path} is damaged, and was left as it is: {reason}")

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, UnicodeDecodeError) as error:
            kind = getattr(error, "sqlite_errorname", "").removeprefix("SQLITE_")
            if kind.startswith(_SYSTEM_FAILURES):
                raise OSError(
                    f"the store {self.path} cannot be used: {_cause(kind, error)}. What it holds is safe, "
                    "and the same call carries on once that is mended"
                ) from None
            if kind == "NOTADB":
                raise self._foreign() from None
            raise self.damaged(error) from None

    def _foreign(self) -> ValueError:
        return ValueError(f"{self.path} is not the store of a search, or is damaged, and was left as it is")

    @contextmanager
    def _transaction(self, mode: str) -> Iterator[None]:
        with self._errors():
            try:
                self._db.execute(f"BEGIN {mode}")
                yield
                self._db.execute("COMMIT")
            finally:
                if self._db.in_transaction:
                    with suppress(sqlite3.Error):  # then the next opening rolls back
                        self._db.execute("ROLLBACK")

    def _value(self, query: str, *arguments: Any) -> Any:
        return (self._db.execute(query, arguments).fetchone() or [None])[0]

    def _checked_description(self) -> dict[str, Any] | None:
        if self._value("PRAGMA application_id") != STORE_APPLICATION_ID:
            if self.path.stat().st_size:
                raise self._foreign()
            return None
        if (version := self._value("PRAGMA user_version")) > FORMAT_VERSION:
            raise ValueError(
                f"the store {self.path} has the newer format version {version}, and this release reads up to "
                f"{FORMAT_VERSION}: upgrade sage_skewcodes. It was left as it is"
            )
        # A view or a trigger is code, so only these very tables are read.
        query = "SELECT sql FROM sqlite_master WHERE type != 'index' AND name NOT LIKE 'sqlite^_%' ESCAPE '^'"
        if version < 1 or {sql for (sql,) in self._db.execute(query)} != {*_COMMON_TABLES, _BATCHES[min(version, 2)]}:
            raise self.damaged(f"its tables are not those of format version {version}")
        if self.path.stat().st_size % self._value("PRAGMA page_size"):
            raise self.damaged("its last page is cut short")
        if (finding := self._value("PRAGMA integrity_check(1)")) != "ok":
            raise self.damaged(" ".join(str(finding).split()))
        return self._stored_description()

    def _stored_description(self) -> dict[str, Any]:
        try:
            ((text, checksum),) = self._db.execute("SELECT description, checksum FROM search").fetchall()
            if digest(text) == checksum:
                return dict(json.loads(text))
        except MALFORMED:
            pass
        raise self.damaged("the description of its search fails its checksum")

    def begin(self, description: dict[str, Any], templates: dict[str, str]) -> None:
        """Writes the description into an empty file, unless another process has just written its own."""
        with self._transaction("IMMEDIATE"):
            if not self._value("SELECT count(*) FROM sqlite_master"):
                self._db.execute(f"PRAGMA application_id = {STORE_APPLICATION_ID}")
                self._db.execute("PRAGMA user_version = 1")
                for statement in (*_COMMON_TABLES, _BATCHES[1]):
                    self._db.execute(statement)
                text = text_of(description)
                self._db.execute("INSERT INTO search VALUES (?, ?)", (text, digest(text)))
                self._add_templates(templates)
                if any(key in description for key in _KEYS_OF_VERSION_3):
                    self._migrate(3)
            self.description = self._checked_description()

    def widen(self, description: dict[str, Any], templates: dict[str, str]) -> bool:
        """Replaces the description of a search by that of a survey, unless another process has changed the parts."""
        assert self.description is not None
        with self._transaction("IMMEDIATE"):
            if is_unchanged := self._stored_description().get("parts") == self.description.get("parts"):
                self._migrate(3)
                self._write_description(description | {"filter": self._stored_description()["filter"]})
                self._add_templates(templates)
            self.description = self._stored_description()
        return is_unchanged

    def _write_description(self, description: dict[str, Any]) -> None:
        text = text_of(description)
        self._db.execute("UPDATE search SET description = ?, checksum = ?", (text, digest(text)))

    def _describe(self, run: str) -> None:
        self._write_description(self._stored_description() | {"filter": {"run": run}})

    def _migrate(self, version: int = 2) -> None:
        """To this version at least, within the caller's transaction."""
        if self._value("PRAGMA user_version") == 1:
            self._db.execute("ALTER TABLE batches RENAME TO old_batches")
            self._db.execute(_BATCHES[2])
            self._db.execute(f"INSERT INTO batches ({_COLUMNS}) SELECT {_COLUMNS} FROM old_batches")
            self._db.execute("DROP TABLE old_batches")
            self._db.execute("PRAGMA user_version = 2")
            if self._stored_description().get("filter") is not None:
                self._describe("")
        if self._value("PRAGMA user_version") < version:
            self._db.execute(f"PRAGMA user_version = {version}")

    def _add_templates(self, templates: dict[str, str]) -> None:
        for key, text in templates.items():
            is_new = self._db.execute("INSERT OR IGNORE INTO templates VALUES (?, ?)", (key, text)).rowcount
            if is_new and "space" in (data := json.loads(text)):
                self._migrate(4)
            elif is_new and data["type"] not in _TYPES_OF_VERSION_1:
                self._migrate()

    def join(self, run: str) -> None:
        """Reads and writes this run from now on."""
        with self._transaction("IMMEDIATE"):
            self._migrate()
        self.run, self._seen = run, 0

    @property
    def _is_ours(self) -> str:
        """The condition on a batch to belong to the run ``:run``."""
        return "run = :run" if self._value("PRAGMA user_version") > 1 else ":run = ''"

    def add(self, batches: list[Batch]) -> None:
        """In one transaction. A batch whose positions another process has done meanwhile is left out."""
        with self._transaction("IMMEDIATE"):
            for batch in batches:
                ours = self._is_ours
                # The mark of an iterable's end has no positions.
                where = {"run": self.run, "start": batch.start, "end": max(batch.stop, batch.start + 1)}
                latest = f"SELECT max(stop, start + 1) FROM batches WHERE {ours} AND start < :end AND NOT cut"
                (reached,) = self._db.execute(f"{latest} ORDER BY start DESC LIMIT 1", where).fetchone() or [0]
                if reached > batch.start:
                    continue
                self._db.execute(
                    f"DELETE FROM batches WHERE {ours} AND cut AND start >= :start AND start < :end", where
                )
                self._add_templates(batch.templates)
                row = (batch.start, batch.stop, int(batch.timed_out), batch.summary, batch.data)
                values = (*row, _checksum(*row, self.run), *[self.run] * bool(self.run))
                columns = _COLUMNS + ", run" * bool(self.run)
                self._db.execute(f"INSERT INTO batches ({columns}) VALUES (NULL{', ?' * len(values)})", values)

    def _select(self, query: str, **arguments: object) -> list[Any]:
        with self._errors():
            return self._db.execute(query, arguments).fetchall()

    def shown_run(self) -> str:
        with self._errors():
            return _run_of(self._stored_description())

    def show(self, done: int, unless_shorter: bool = False) -> None:
        """Lets ``open_search`` read ``run``, unless another call has deleted some of its ``done`` positions."""
        with self._transaction("IMMEDIATE"):
            length = "SELECT total(stop - start) FROM batches WHERE run = ? AND NOT cut"
            if self._value(length, self.run) >= max(done, self._value(length, self.shown_run()) * unless_shorter):
                self._describe(self.run)

    def runs(self) -> list[str]:
        found = self._select("SELECT min(run) FROM batches")
        while found[-1][0] is not None:  # by the index, since a run may have many batches
            found += self._select("SELECT min(run) FROM batches WHERE run > :run", run=found[-1][0])
        return [run for (run,) in found[:-1]]

    def ranges(self, run: str, timed_out: bool = False) -> list[tuple[int, int]]:
        """Those of a run's finished batches, and with ``timed_out`` of its others too."""
        query = "SELECT start, stop FROM batches WHERE run = :run AND (:all OR NOT cut)"
        return self._select(query, run=run, all=timed_out)

    def overlapping(self, run: str, start: int, stop: int) -> list[Batch]:
        """A run's finished batches that may hold positions from ``start`` to before ``stop``."""
        first = "coalesce((SELECT max(start) FROM batches WHERE run = :run AND start <= :start), 0)"
        query = f"SELECT {_COLUMNS} FROM batches WHERE run = :run AND start >= {first} AND start < :stop AND NOT cut"
        return [self._checked_batch(row, run) for row in self._select(query, run=run, start=start, stop=stop)]

    def interrupted(self) -> list[Batch]:
        """The batches of all runs that timed out."""
        return [
            self._checked_batch(row[:-1], row[-1])
            for row in self._select(f"SELECT {_COLUMNS}, run FROM batches WHERE cut")
        ]

    def delete(self, run: str, starts: list[int]) -> None:
        """Unless the run has meanwhile become the shown one."""
        with self._transaction("IMMEDIATE"):
            if run != self.shown_run():
                self._db.executemany("DELETE FROM batches WHERE run = ? AND start = ?", [(run, s) for s in starts])

    def template(self, key: str) -> str:
        if key not in self._known_templates:
            with self._errors():
                text = self._value("SELECT description FROM templates WHERE key = ?", key)
            if not isinstance(text, str) or digest(text) != key:
                raise self.damaged("the description of a ring or a code fails its checksum")
            self._known_templates[key] = text
        return self._known_templates[key]

    def _checked_batch(self, row: tuple[Any, ...], run: str) -> Batch:
        number, start, stop, cut, summary, data, checksum = row
        try:
            is_sound = _checksum(start, stop, cut, summary, data, run) == checksum and natural(start) <= natural(stop)
            keys = [str(group["template"]) for group in json.loads(summary)["groups"]]
        except MALFORMED:
            is_sound = False
        if not is_sound:
            raise self.damaged(f"batch {number} fails its checksum")
        return Batch(start, stop, bool(cut), summary, data, {key: self.template(key) for key in keys})

    def first_with_rows(self) -> Batch | None:
        """The oldest batch of the shown run that holds a code."""
        run = self.shown_run()
        with self._transaction("DEFERRED"):
            query = f"SELECT {_COLUMNS} FROM batches WHERE {self._is_ours} AND length(data) ORDER BY id LIMIT 1"
            rows = self._select(query, run=run)
        return self._checked_batch(rows[0], run) if rows else None

    def rewind(self, start: int, stop: int) -> None:
        """From now on ``news`` gives the batches that start in this range, from the oldest on."""
        self._window, self._seen = (start, stop), 0

    def news(self) -> Iterator[Batch]:
        """The batches of ``run`` that this has not yet given, whoever wrote them. No lock is held between two."""
        while True:
            with self._transaction("DEFERRED"):
                # A start that is damaged must reach the check of its batch.
                is_elsewhere = "typeof(start) = 'integer' AND start >= 0 AND (start < :start OR start >= :stop)"
                wanted = f"id > :seen AND {self._is_ours} AND NOT ({is_elsewhere})"
                query = f"SELECT {_COLUMNS} FROM batches NOT INDEXED WHERE {wanted} ORDER BY id LIMIT 1"
                rows = self._select(query, seen=self._seen, run=self.run, start=self._window[0], stop=self._window[1])
                self._seen = rows[0][0] if rows else self._value("SELECT max(id) FROM batches") or self._seen
            if not rows:
                return
            yield self._checked_batch(rows[0], self.run)
