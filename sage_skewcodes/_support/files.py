"""Writes a user's file whole or not at all, and never over a store."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from .arguments import path_argument
from .types import FileName

STORE_APPLICATION_ID = int.from_bytes(b"SKEW", "big")
PROOF_STORE_START = b'{"format":"sage_skewcodes proof store"'
_SQLITE_MAGIC, _APPLICATION_ID_PLACE = b"SQLite format 3\0", slice(68, 72)


def _is_store(path: Path) -> bool:
    """By SQLite's header, or as the journal of a file that has one."""
    database = path.with_name(path.name.removesuffix("-journal") or path.name)
    if not database.is_file() or not os.access(database, os.R_OK):
        return False
    with database.open("rb") as file:
        header = file.read(_APPLICATION_ID_PLACE.stop)
    return header.startswith(_SQLITE_MAGIC) and int.from_bytes(header[_APPLICATION_ID_PLACE]) == STORE_APPLICATION_ID


def _is_proof_store(path: Path) -> bool:
    if not path.is_file() or not os.access(path, os.R_OK):
        return False
    with path.open("rb") as file:
        return file.read(len(PROOF_STORE_START)) == PROOF_STORE_START


def _require_no_store(path: Path, argument: str, may_hold_proofs: bool) -> None:
    kind = "search" if _is_store(path) else "distance" if not may_hold_proofs and _is_proof_store(path) else None
    if kind:
        raise ValueError(f"{argument} must not be the store of a {kind}, and {path} is one: name another file")


class _OnlyTried(Exception):
    """Leaves ``written_whole`` without a trace."""


def require_writable(name: FileName, argument: str) -> None:
    """Fails as ``written_whole`` would, before the long work that is to be written. A pipe is not opened twice."""
    if (path := path_argument(name, argument)).is_file() or path.is_dir() or not path.exists():
        with suppress(_OnlyTried), written_whole(name, argument):
            raise _OnlyTried


def deliver(pieces: Iterable[str], path: FileName | None) -> str | None:
    """Writes the text, or without a path returns it."""
    if path is None:
        return "".join(pieces)
    with written_whole(path, "path") as file:
        file.writelines(piece.encode() for piece in pieces)
    return None


@contextmanager
def written_whole(name: FileName, argument: str, is_store: bool = False) -> Iterator[BinaryIO]:
    """A new file beside the named one, which takes its place only if the block ends without an error."""
    given = path_argument(name, argument)
    if given.exists() and not given.is_file():  # a pipe or a device has nothing to lose, and a folder is refused
        with given.open("wb") as file:
            yield file
        return
    path = given.resolve()  # a link stays one
    _require_no_store(path, argument, is_store)
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(f"{argument} must be a file that may be written, and {given} is not")
    draft = path.with_name(f".{uuid4().hex}.part")
    try:
        try:
            file = draft.open("xb")
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(given)) from None
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        _require_no_store(path, argument, is_store)
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
