"""What a task takes and gives: arrays of codes, and the batch of results for one range of positions."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from math import inf, prod
from typing import Any, NamedTuple

import numpy as np

from ..._support.types import Positions
from ...codes.stored_ring import StoredNumbers
from ...linalg import Array
from ...rings.model.json_data import natural, text_of
from .templates import CodeTemplate

_OFFSET_WIDTH = 4

CodeKey = tuple[str, bytes]
"""A code's template key and its numbers."""


class Finding(NamedTuple):
    """
    The bounds on the distance by which a code is ranked, which are ``inf`` for the zero code.

    In a quantum search that is the quantum distance, and ``classical`` has the bounds on the code's own.
    """

    lower: float
    upper: float
    classical: tuple[float, float] | None = None
    is_pure: bool | None = None

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = dict(zip(("lower", "upper"), _written(self.lower, self.upper), strict=True))
        return data if self.classical is None else data | {"classical": _written(*self.classical), "pure": self.is_pure}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Finding:
        bounds = _read(data["lower"], data["upper"])
        if "classical" not in data:
            return cls(*bounds)
        return cls(*bounds, _read(*data["classical"]), None if data["pure"] is None else bool(data["pure"]))


def _written(*bounds: float) -> list[int | None]:
    return [None if bound == inf else int(bound) for bound in bounds]


def _read(*written: object) -> tuple[float, float]:
    lower, upper = (inf if bound is None else natural(bound) for bound in written)
    if lower > upper:
        raise ValueError(f"the bounds {lower} and {upper} are out of range")
    return lower, upper


KnownBounds = dict[CodeKey, Finding]


@dataclass(frozen=True, eq=False)
class CodeArray:
    """Codes of one template. ``offsets`` count from the start of their range, and never fall."""

    template: CodeTemplate
    offsets: Positions
    numbers: StoredNumbers

    def __len__(self) -> int:
        return len(self.offsets)

    def keys(self) -> list[CodeKey]:
        key, data = self.template.plain.key, to_bytes(self.numbers, self.template.width)
        size = prod(self.template.shape) * self.template.width
        return [(key, data[i * size : (i + 1) * size]) for i in range(len(self))]

    def __getitem__(self, chosen: Array) -> CodeArray:
        return CodeArray(self.template, self.offsets[chosen], self.numbers[chosen])


def arrays_of(codes: Iterable[tuple[int, CodeTemplate, Array]]) -> list[CodeArray]:
    sorted_out: dict[str, list[tuple[int, CodeTemplate, Array]]] = {}
    for code in codes:
        sorted_out.setdefault(code[1].key, []).append(code)
    return [
        CodeArray(alike[0][1], np.array([code[0] for code in alike]), np.array([code[2] for code in alike]))
        for alike in sorted_out.values()
    ]


@dataclass(frozen=True, eq=False)
class Group:
    """Codes with the same finding, and with the same ``type`` if the search goes by that."""

    array: CodeArray
    finding: Finding
    type: tuple[int, ...] | None = None


def to_bytes(numbers: Array, width: int) -> bytes:
    if width in (1, 2, 4):
        return numbers.astype(f"<u{width}").tobytes()
    return b"".join(int(number).to_bytes(width, "little") for number in numbers.flat)


def _from_bytes(data: bytes, width: int) -> Array:
    if width in (1, 2, 4):
        return np.frombuffer(data, f"<u{width}").astype(np.int64)
    return np.array([int.from_bytes(data[i : i + width], "little") for i in range(0, len(data), width)], dtype=object)


def array_bytes(array: CodeArray) -> bytes:
    return to_bytes(array.offsets, _OFFSET_WIDTH) + to_bytes(array.numbers, array.template.width)


def read_array(template: CodeTemplate, count: int, data: bytes, at: int = 0) -> tuple[CodeArray, int]:
    """The inverse of ``array_bytes``, from the place ``at`` on, and the place where it ends."""
    middle = at + count * _OFFSET_WIDTH
    end = middle + count * prod(template.shape) * template.width
    numbers = _from_bytes(data[middle:end], template.width).reshape(count, *template.shape)
    return CodeArray(template, _from_bytes(data[at:middle], _OFFSET_WIDTH), numbers), end


@dataclass(frozen=True)
class Batch:
    """
    The results for the positions from ``start`` up to ``stop``, in the form in which they are sent and stored.

    A batch that ``timed_out`` has one position, whose codes are not finished. It has their ``proofs``, from which a
    later task goes on.
    """

    start: int
    stop: int
    timed_out: bool
    summary: str
    data: bytes
    templates: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, start: int, stop: int, groups: list[Group], timed_out: bool = False, **facts: object) -> Batch:
        entries = [
            {"template": group.array.template.key, "count": len(group.array)}
            | group.finding.to_json()
            | ({} if group.type is None else {"type": group.type})
            for group in groups
        ]
        summary = text_of({"dropped": 0, "filtered": 0, "groups": entries} | facts)
        templates = {group.array.template.key: group.array.template.text for group in groups}
        return cls(start, stop, timed_out, summary, b"".join(array_bytes(group.array) for group in groups), templates)

    def moved(self, by: int) -> Batch:
        return replace(self, start=self.start + by, stop=self.stop + by)

    @property
    def facts(self) -> dict[str, Any]:
        return json.loads(self.summary)

    def groups(self, template_of: Callable[[str], CodeTemplate]) -> Iterator[Group]:
        at = 0
        for entry in self.facts["groups"]:
            template, count = template_of(entry["template"]), natural(entry["count"])
            array, at = read_array(template, count, self.data, at)
            is_inside = array.offsets.max() < self.stop - self.start
            if len(array) != count or not is_inside or array.numbers.max(initial=0) >= template.ring.model.size:
                raise ValueError(f"the codes from position {self.start} on are out of range")
            yield Group(
                array, Finding.from_json(entry), tuple(map(natural, entry["type"])) if "type" in entry else None
            )
