"""Additive, stabiliser and mixed codes from the texts of their generators, in which bars part the blocks."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._support.arguments import shown
from .._support.types import Ring
from ..codes.kinds import code_in
from ..codes.mixed import MixedCode
from ..codes.mixed_words import read_mixed_word
from ..codes.paulis import PAULI_STRING, read_paulis
from ..codes.stabilizer import StabilizerCode
from ..codes.stored_space import Space
from ..metrics.pairs import pairs_of
from .claims import Claim, claims_in
from .descriptions import Reader
from .matrices import Found
from .rings_in_text import NamedRing, field_of
from .text import inside, split_outside

_BAR = re.compile(r"\\mid|\\vert|\\big\||[∣│]")
_TYPESETTING = re.compile(r"\\(?:allowbreak|left|right|[,;! ])")
_PAULI_KEYS = ("stabs", "stabilizers", "stabilisers", "generators")


def with_plain_bars(text: str) -> str:
    return _TYPESETTING.sub(" ", _BAR.sub("|", text))


def paulis_in(cell: str) -> list[str] | None:
    """The Pauli strings of a cell that has nothing else."""
    words = re.findall(r"[^\s,;{}<>⟨⟩()\[\]'\"]+", re.sub(r"\\(?:math|text)\w\w|\\allowbreak|\\[lr]angle", " ", cell))
    is_pauli = words and all(PAULI_STRING.fullmatch(word) for word in words) and re.search("[XYZ]", cell)
    return words if is_pauli else None


def barred_generators(cell: str) -> list[list[str]]:
    """Each generator as the texts of its blocks."""
    items = [] if cell.strip() == "0" else split_outside(with_plain_bars(cell), "[,;]")
    if len(items) > 1 and not all(inside(item) is not None and "|" in item for item in items):
        items = [with_plain_bars(cell)]  # one word without brackets
    return [split_outside(unbracketed(item), r"\|") for item in items]


def unbracketed(text: str) -> str:
    """Without a pair of brackets around all its blocks."""
    inner = inside(text) or ""
    return inner if "|" in inner else text


def symbols_of(A: Ring, text: str, reader: Reader) -> list[Any]:
    """Of one block of a word: with commas or spaces, or a string of digits."""
    items = split_outside(text, ",") if "," in text else text.split() if re.fullmatch(r"[\w^*\s]+", text) else [text]
    if len(items) == 1 and re.fullmatch(r"[0-9]{2,}", text) and int(A.characteristic()) <= 10:
        items = [*text]
    return [reader.element(A, item) for item in items] if text else []


def code_of_texts(space: Space, cell: str, reader: Reader) -> Any:
    """From the generators as the package writes them."""
    ambient, ring = space.ambient, space.ambient.holder
    if space.qudit and (paulis := paulis_in(cell)):
        words = [*pairs_of(space.qudit).paired(read_paulis(paulis, "the generators"))]
    elif space.moduli:
        rings = [f.parent() for f in space.moduli.moduli]
        words = [
            space.moduli.word_of(polynomials_of(rings, blocks, reader), "a generator")
            for blocks in barred_generators(cell)
        ]
    elif ambient.mixed:
        alphabets = [block.alphabet.ring.parent for block in ambient.blocks]
        words = [
            read_mixed_word(ambient, words_of(alphabets, blocks, reader), "a generator")
            for blocks in barred_generators(cell)
        ]
    else:
        words = [*map(ring.encode_all, additive_rows(ring.parent, cell, reader))]
    if any(len(word) != ambient.length for word in words):
        raise ValueError(f"each generator must have the length {ambient.length}, unlike those of {shown(cell)}")
    return code_in(space, np.array(words) if words else ring.zeros(0, ambient.length))


def _require_blocks(rings: Sequence[object], blocks: list[str]) -> None:
    if len(blocks) != len(rings):
        raise ValueError(
            f"a generator must have {len(rings)} blocks with bars between them, not {shown(' | '.join(blocks))}"
        )


def polynomials_of(rings: Sequence[Any], blocks: list[str], reader: Reader) -> list[Any]:
    _require_blocks(rings, blocks)
    return [reader.polynomial(R, text) for R, text in zip(rings, blocks, strict=True)]


def words_of(rings: Sequence[Ring], blocks: list[str], reader: Reader) -> list[list[Any]]:
    _require_blocks(rings, blocks)
    return [symbols_of(A, text, reader) for A, text in zip(rings, blocks, strict=True)]


def additive_rows(A: Ring, cell: str, reader: Reader) -> list[list[Any]]:
    items = [] if cell.strip() == "0" else split_outside(with_plain_bars(cell), "[,;]")
    if reader.digits and not any(inside(item) for item in items):
        return [reader.word(A, item) for item in items]
    return [symbols_of(A, inside(item) or item, reader) for item in items]


def _quantum_claim(n: Any, k: Any, d: Any) -> Claim | None:
    n, k, d = (int(value) if re.fullmatch("[0-9]{1,9}", str(value)) else None for value in (n, k, d))
    return None if (n, k, d) == (None, None, None) else Claim(n, k, None, d, d or float("inf"), is_quantum=True)


def _json_records(text: str) -> list[Any] | None:
    """One object on each line, or a list of them."""
    try:
        records = (
            json.loads(text)
            if text.lstrip().startswith("[")
            else [json.loads(line) for line in text.split("\n") if line.strip()]
        )
    except (ValueError, RecursionError):
        return None
    has_keys = all(isinstance(record, dict) and record.keys() & _PAULI_KEYS for record in records)
    return records if records and has_keys else None


def pauli_codes(text: str) -> Iterator[Found]:
    """Those of JSON records, or of runs of lines that are one Pauli string each."""
    named = field_of(2)
    for record in _json_records(text) or ():
        strings = next(record[key] for key in _PAULI_KEYS if key in record)
        strings = strings or "I" * min(int(record.get("n", 0)), 10**6)
        yield Found(0, 0, StabilizerCode(strings), named, _quantum_claim(*map(record.get, "nkd")))
    end = 0
    for run in re.finditer(rf"(?m)(?:^[ \t]*{PAULI_STRING.pattern}[ \t]*[,;]?[ \t]*(?:\n|\Z))+", text):
        if (strings := paulis_in(run[0])) and len(strings[0]) > 1:
            code, before, end = StabilizerCode(strings), text[end : run.start()], run.end()
            claims = [claim for claim in claims_in(before) if claim.is_quantum and claim.length == code.length()]
            yield Found(run.start(), end, code, named, claims[-1] if claims else None)


def barred_rows(text: str) -> list[list[list[str]]]:
    """For each run of lines that have bars: its rows, each as the texts of its blocks."""
    runs = re.findall(r"(?m)(?:^[^\n|:=]*\|[^\n:=]*(?:\n|\Z))+", text)
    lines = ([line.strip().rstrip(",;") for line in run.strip().split("\n")] for run in runs)
    return [[[part.strip() for part in (inside(line) or line).split("|")] for line in run] for run in lines]


def mixed_codes(text: str, rings: Sequence[Ring], reader: Reader) -> Iterator[Found]:
    """Those of the matrices whose rows have a bar between the blocks."""
    for rows in barred_rows(text):
        words = [words_of(rings, blocks, reader) for blocks in rows]
        code = MixedCode([(A, len(part)) for A, part in zip(rings, words[0], strict=True)], words)
        yield Found(0, 0, code, NamedRing(code.base_ring()))
