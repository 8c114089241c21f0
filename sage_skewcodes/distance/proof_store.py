"""The file in which the proofs of one question are kept while they run. ``docs/proof-format.md`` describes it."""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from .._support.arguments import shown
from .._support.files import PROOF_STORE_START, written_whole
from ..rings.model.json_data import MALFORMED, digest, natural, text_of
from .minimum import Distance
from .proofs import PROOF_VERSION, Proof, checked, merged


class ProofStore:
    """Opening hands the stored proofs to the searches, and writes nothing. ``title`` says what they are about."""

    def __init__(self, path: Path, searches: Sequence[Distance], title: str) -> None:
        self._path, self._searches, self._title = path, searches, title
        self._problems = sorted({search.problem for search in searches})
        if path.is_dir():
            raise IsADirectoryError(f"the store {path} must be a file, and it is a folder")
        if not path.absolute().parent.exists():
            raise FileNotFoundError(f"the folder of the store {path} does not exist")
        proofs = self._read()
        try:
            for search in searches:
                search.take(proofs)
        except MALFORMED as error:
            raise self._refused(f"is damaged: {error}") from None

    def _refused(self, reason: str) -> ValueError:
        return ValueError(f"the store {self._path} {reason}. It was left as it is")

    def _read(self) -> list[Proof]:
        if not self._path.exists() or not self._path.stat().st_size:
            return []
        with self._path.open("rb") as file:
            if (start := file.read(len(PROOF_STORE_START))) != PROOF_STORE_START:
                raise self._refused("is not the store of a distance: name a new file")
            text = start + file.read()
        try:
            data = json.loads(text)
            version, content = natural(data["version"]), data["content"]
            if version <= PROOF_VERSION:
                if digest(text_of(content)) != data["checksum"]:
                    raise ValueError("it fails its checksum")
                title, problems, proofs = content["title"], content["problems"], [*map(checked, content["proofs"])]
        except MALFORMED as error:
            raise self._refused(f"is damaged: {error}") from None
        if version > PROOF_VERSION:
            raise self._refused(f"has the newer format version {version}: upgrade sage_skewcodes")
        if problems != self._problems:
            raise self._refused(f"belongs to another code, metric or subcode, {shown(title)}: name a new file")
        return proofs

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """Each saving replaces the file, so it is the folder that two processes take turns with."""
        folder = os.open(self._path.resolve().parent, os.O_RDONLY)
        try:
            with suppress(OSError):  # without locks, two writers can lose each other's last seconds
                fcntl.flock(folder, fcntl.LOCK_EX)
            yield
        finally:
            os.close(folder)

    def save(self) -> None:
        """With whatever another process has meanwhile saved, so that no bound gets worse."""
        ours = [proof for search in self._searches for proof in search.proofs()]
        with self._locked():
            stored = self._read()
            if (proofs := merged(stored, ours)) == stored and stored:
                return
            content = text_of({"title": self._title, "problems": self._problems, "proofs": proofs})
            rest = f',"version":{PROOF_VERSION},"checksum":"{digest(content)}","content":{content}}}\n'
            with written_whole(self._path, "store", is_store=True) as file:
                file.write(PROOF_STORE_START + rest.encode())
