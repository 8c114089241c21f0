"""A code as plain data: a template, which many codes share, and an array of numbers of its own."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

from ..._support.arguments import option, shown
from ..._support.pari_guard import prime_factors
from ..._support.types import Code, Metric, Reduction
from ..._support.warning import warn
from ...codes.kinds import (
    CONSTRUCTIONS,
    KINDS,
    CodeKind,
    Construction,
    Generator,
    MeasuredCode,
    StoredCode,
    construction_of,
    foreign_metric,
    take_apart,
)
from ...codes.stored_ring import StoredNumbers, describe_metric, describe_ring, read_ring, read_weight
from ...codes.stored_space import SPACE_KINDS, Space
from ...metrics.gray import GrayWeight, read_metric
from ...metrics.weights import Weight
from ...metrics.words import read_word_metric
from ...rings.model.finite import FiniteRingModel
from ...rings.model.json_data import digest, name, natural, text_of
from ...rings.twists.maps import MatrixMap
from ...skew.element import SkewPolynomial
from ...skew.ring import SkewRing, skew_ring


class Parameters(NamedTuple):
    """Codes compete with each other where these agree. ``ring`` is a digest. With ties there is no ``type``."""

    ring: str
    length: int
    size: int
    type: tuple[int, ...] | None = None


def _skew_ring_text(data: Mapping[str, object]) -> str:
    return text_of([data["sigma"], data["delta"], data["variable"]])


class CodeTemplate:
    """Ring, metric, σ, δ, f and size of some codes, and the shape of the numbers that tell them apart."""

    def __init__(self, text: str) -> None:
        self.text, self.key = text, digest(text)
        self.data = data = json.loads(text)
        self._kind_class = KINDS[data["type"]]
        self.ring = read_ring(data["ring"])
        self.length, self.shape = natural(data["length"]), tuple(map(natural, data["shape"]))
        if len(self.shape) != self._kind_class.axes:
            raise ValueError(f"a {data['type']} code cannot have the shape {self.shape}")
        self.size = prod(natural(p) ** natural(e, 2**24) for p, e in data["size"])
        self.dimension = None if data["dimension"] is None else natural(data["dimension"])
        self.is_image, self.quantum = bool(data.get("gray_image")), data.get("quantum")
        if self.quantum not in (None, *CONSTRUCTIONS):
            raise ValueError(f"{shown(self.quantum)} is no quantum construction")

    def __reduce__(self) -> Reduction:
        return recent_template, (self.text,)

    @cached_property
    def width(self) -> int:
        """The bytes that one number takes in a store."""
        needed = -(-(self.ring.model.size - 1).bit_length() // 8)
        return next((width for width in (1, 2, 4) if needed <= width), needed)

    @cached_property
    def weight(self) -> Weight:
        return (
            self.space.weight(self.ring, self.data["metric"])
            if self.space
            else read_weight(self.ring, self.data["metric"])
        )

    @cached_property
    def space(self) -> Space | None:
        """Unless the codes are linear."""
        found = Space.from_json(self.ring, self.length, self.data["space"]) if "space" in self.data else None
        if (found and found.kind) != (self.data["type"] if self.data["type"] in SPACE_KINDS else None):
            raise ValueError(f"the stored space is not that of {self.data['type']} codes")
        return found

    @property
    def is_stabilizer(self) -> bool:
        """Whether the codes themselves are quantum ones."""
        return bool(self.data["type"] == "stabilizer")

    @cached_property
    def shown_dimension(self) -> int | None:
        """The rank of free codes, and the k of stabiliser codes unless that is a fraction."""
        if self.is_stabilizer and self.construction:
            k = self.construction.length_and_dimension(self.kind)[1]
            return int(k) if k == int(k) else None
        return None if self.is_image else self.dimension

    @property
    def is_mixed(self) -> bool:
        return self.space is not None and bool(self.space.ambient.mixed)

    @cached_property
    def construction(self) -> Construction | None:
        """By which the codes give quantum codes, in a quantum search."""
        return None if self.quantum is None else construction_of(self.quantum, self.weight)

    @property
    def has_types(self) -> bool:
        return not self.is_image and self.kind.has_types

    def types(self, numbers: StoredNumbers) -> list[tuple[int, ...]]:
        """That of each code, over a chain ring that is no field."""
        return self.kind.types(self.ring.model_indices(numbers))

    @cached_property
    def parameters(self) -> Parameters:
        image = self._image_weight
        ring, width = (self.ring, 1) if image is None else (describe_ring(self.alphabet), image.width)
        blocks = self.data.get("space", {}).get("blocks", ())
        further = [text_of([block["ring"], block["length"]]) for block in blocks] + ["stabilizer"] * self.is_stabilizer
        return Parameters(digest(ring.text, *further), self.length * width, self.size)

    @property
    def _image_weight(self) -> GrayWeight | None:
        if not self.is_image:
            return None
        if not isinstance(self.weight, GrayWeight):
            raise ValueError("a Gray image needs a Gray map as its metric")
        return self.weight

    @property
    def alphabet(self) -> FiniteRingModel:
        """The ring of the symbols that the table shows."""
        return self.ring.model if self._image_weight is None else self._image_weight.target_weight.ring

    def _skew_ring(self) -> SkewRing:
        ring, model, described = self.ring, self.ring.model, _skew_ring_text(self.data)
        if (known := ring.skew_rings.get(described)) is not None:
            return known
        points = model.decode_all(ring.basis)
        sigma, delta = (
            list(zip(points, model.decode_all(ring.read(self.data[key])), strict=True)) for key in ("sigma", "delta")
        )
        found = skew_ring(model.parent, sigma, delta, name(self.data["variable"]))
        return ring.skew_rings.setdefault(described, found)

    @cached_property
    def kind(self) -> CodeKind:
        """The same facts, in the coordinates of this process's model of the ring."""
        ring, data = self.ring, self.data
        details = self._kind_class.read_details(data, lambda numbers: ring.model.indices(ring.read(numbers)))
        R, proved = (
            self._skew_ring() if "sigma" in data else None,
            natural(data.get("proved", data.get("inherited", 1))),
        )
        return self._kind_class(
            ring.model,
            R,
            self.length,
            self.size,
            self.dimension,
            self.shape,
            details,
            proved,
            self._image_weight,
            own_space=self.space,
        )

    @cached_property
    def plain(self) -> CodeTemplate:
        """Without what a wrapped Sage code proves, which depends on the release and so cannot identify a code."""
        if "inherited" not in self.data:
            return self
        return recent_template(text_of({key: value for key, value in self.data.items() if key != "inherited"}))

    def modulus_text(self, show: Callable[[SkewPolynomial], str] = repr) -> str:
        if self.space and self.space.moduli:
            return " | ".join(map(show, self.space.moduli.moduli))
        texts = list(map(show, self.kind.moduli))
        return ", ".join(texts[:1] if len(set(texts)) == 1 else texts)

    def generators(self, numbers: StoredNumbers) -> list[Generator]:
        return self.kind.generators(self.ring.elements(numbers))

    def linear_code(self, numbers: StoredNumbers) -> MeasuredCode:
        """The code before any Gray map."""
        return self.kind.linear_code(self.ring.elements(numbers))

    def code(self, numbers: StoredNumbers) -> StoredCode:
        return self.kind.code(self.ring.elements(numbers))


@lru_cache(maxsize=256)
def recent_template(text: str) -> CodeTemplate:
    return CodeTemplate(text)


class CodeSerializer:
    """Writes codes as templates and numbers, under one metric. Its numbers are the indices of the ring's model."""

    def __init__(self, metric: Metric, quantum: str | None = None) -> None:
        self._metric, self._quantum, self._has_warned = metric, quantum, False
        self.weight = lru_cache(maxsize=None)(self._weight)
        self._metric_data = lru_cache(maxsize=64)(describe_metric)
        self.template = lru_cache(maxsize=1024)(self._template)

    def __reduce__(self) -> Reduction:
        return CodeSerializer, (self._metric, self._quantum)

    def _weight(self, ring: FiniteRingModel) -> Weight:
        return read_metric(ring, self._metric)

    def weight_on(self, kind: CodeKind) -> Weight:
        if kind.quantum:
            option(self._metric, "metric", ("hamming", "symplectic"))
            return read_metric(kind.ring, "hamming")
        return read_word_metric(kind.ambient, self._metric) if kind.own_space else self.weight(kind.ring)

    def measure(self, ring: FiniteRingModel) -> tuple[Weight, MatrixMap | None]:
        """What an isometry must keep: the weight, and in a quantum search the form."""
        weight = self.weight(ring)
        return weight, None if self._quantum is None else construction_of(self._quantum, weight).form

    def _measure_of(self, kind: CodeKind) -> Weight:
        """A nonlinear image is measured on the code that it comes from, so its metric must be that of its map."""
        if kind.image_weight is None:
            return self.weight_on(kind)
        measured = kind.image_weight.target_weight
        if self._metric_data(self.weight(measured.ring)) != self._metric_data(measured):
            raise ValueError(
                f"metric must be {measured.name!r} for an image under the {kind.image_weight.gray_map}, "
                f"not {shown(self._metric)}"
            )
        return kind.image_weight

    def _template(self, kind: CodeKind) -> CodeTemplate:
        data: dict[str, object] = {
            "type": kind.name,
            "ring": describe_ring(kind.ring).data,
            "metric": self._metric_data(self._measure_of(kind)),
            "length": kind.length,
            "size": [*prime_factors(kind.size).items()],
            "dimension": kind.dimension,
            "shape": kind.shape,
        }
        data |= {key: kind.ring.indices(twist(kind.ring.basis)).tolist() for key, twist in kind.twists.items()}
        if kind.skew_ring is not None:
            data["variable"] = kind.skew_ring.variable_name()
            describe_ring(kind.ring).skew_rings.setdefault(_skew_ring_text(data), kind.skew_ring)
        if kind.proved > 1:
            data["inherited" if kind.is_proof_inherited else "proved"] = kind.proved
        if kind.image_weight is not None:
            data["gray_image"] = True
        if kind.own_space is not None:
            data["space"] = kind.own_space.to_json()
        if (quantum := self._quantum or kind.quantum) is not None:
            if kind.image_weight is not None:
                raise ValueError(
                    f'quantum="{self._quantum}" needs linear codes, and a member is a nonlinear Gray image'
                )
            data["quantum"] = quantum
            construction_of(quantum, self.weight_on(kind)).require_kind(kind)
        return CodeTemplate(text_of(data | dict(kind.details)))

    def describe(self, code: Code) -> tuple[CodeTemplate, StoredNumbers]:
        kind, numbers = take_apart(code)
        if (own := foreign_metric(code)) and not self._has_warned:
            self._has_warned = True
            warn(
                f"{code} has the {own} metric, which a search does not know, so it is measured with "
                f"metric={shown(self._metric)}: pass RingLinearCode(code) if that is meant, "
                "and else ask code.minimum_distance()"
            )
        return self.template(kind), numbers
