"""
Weights and Gray maps that depend on the position: one for each block of a mixed space, and the symplectic weight.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Weights"
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from .._support.arguments import shown
from .._support.keeping import kept_on_owner
from .._support.types import Array, FlatRows, GrayMapLike, MatrixArray, Metric
from ..linalg import AdditiveMap
from ..rings.model.finite import FiniteRingModel
from ..rings.projection import Projection
from ..rings.structure import structure_of
from ..rings.surjections import projection_with, surjections
from ..spans.ambient import Ambient
from .gray import GrayMap, GrayWeight, metric_of, read_gray_map, read_metric
from .weights import Weight, WordWeight

WORD_METRICS = ("symplectic", "gray")
"""The names that only additive codes, and only mixed codes, take."""


@dataclass(frozen=True, eq=False)
class BlockWeight(WordWeight):
    """``parts`` has a weight on the alphabet of each block."""

    ambient: Ambient
    parts: tuple[Weight, ...]


@dataclass(frozen=True, eq=False)
class SymplecticWeight(WordWeight):
    """The number of i for which a word (X|Z) has Xᵢ ≠ 0 or Zᵢ ≠ 0. The positions of X carry it."""


@lru_cache(maxsize=64)
def block_weight(ambient: Ambient, parts: tuple[Weight, ...]) -> BlockWeight:
    def weigh(words: Array) -> Array:
        return np.concatenate([part.of(own) for part, own in zip(parts, ambient.parts(words), strict=True)], axis=-1)

    names = {part.name for part in parts}
    name, metric = names.pop() if len(names) == 1 else "mixed", tuple(map(metric_of, parts))
    heaviest = sum(block.length * part.maximum for block, part in zip(ambient.blocks, parts, strict=True))
    return BlockWeight(
        ambient.holder, name, weigh, max(part.maximum for part in parts), metric, heaviest, ambient, parts
    )


@lru_cache(maxsize=64)
def symplectic_weight(ring: FiniteRingModel, length: int) -> SymplecticWeight:
    if length % 2:
        raise ValueError(f'metric="symplectic" needs words (X|Z) of even length, not of length {length}')

    def weigh(words: Array) -> Array:
        x, z = np.split(ring.nonzero(words), 2, axis=-1)
        return np.concatenate([x | z, np.zeros_like(x)], axis=-1).astype(np.int64)

    return SymplecticWeight(ring, "symplectic", weigh, 1, "symplectic", length // 2)


def parts_of_weight(weight: Weight) -> tuple[Weight, ...]:
    """That of each block."""
    return weight.parts if isinstance(weight, BlockWeight) else (weight,)


@kept_on_owner
def _identity_map(ring: FiniteRingModel, metric: str | GrayMap) -> GrayMap:
    return GrayMap(ring.parent, [(x, [x]) for x in ring.decode_all(ring.basis)], ring.parent, metric)


def _onto_field(gray_map: GrayMap, onto: Projection | None, field: FiniteRingModel) -> GrayMap:
    """The map with its codomain replaced by an isomorphic field: the target of ``onto``, if that is the residue map."""
    ring, target = gray_map._ring, gray_map._target
    if target is field or target.size != field.size or not structure_of(target).is_field:
        return gray_map
    residues = [each for each in structure_of(ring).residue_fields if each.target is target]
    found = onto and residues and projection_with(target, field, onto(residues[0].section))
    isomorphism = found or next(surjections(target, field))
    pairs = zip(target.decode_all(target.basis), field.decode_all(isomorphism.matrix), strict=True)
    return GrayMap(target.parent, [(x, [y]) for x, y in pairs], field.parent) * gray_map


@lru_cache(maxsize=64)
def _usual_maps(ambient: Ambient) -> tuple[GrayMap, ...]:
    """A field stays as it is, and the other alphabets go into the first field among them."""
    alphabets = [block.alphabet for block in ambient.blocks]
    is_field = {each: structure_of(each.ring).is_field for each in alphabets}
    maps = [_identity_map(a.ring, "hamming") if is_field[a] else read_gray_map(a.ring, None) for a in alphabets]
    first = next(filter(is_field.get, alphabets), None)
    field = maps[0]._target if first is None else first.ring
    return tuple(
        _onto_field(gray_map, first.onto if first and alphabet.is_whole else None, field)
        for gray_map, alphabet in zip(maps, alphabets, strict=True)
    )


def _for_each_block(ambient: Ambient, given: Any, argument: str) -> Sequence[Any]:
    """A list has an entry for each block. One Gray map serves the blocks over its domain and its codomain."""
    rings = [block.alphabet.ring for block in ambient.blocks]
    if isinstance(given, list | tuple):
        if len(given) != len(rings):
            raise ValueError(f"{argument} must have an entry for each of the {len(rings)} blocks, not {shown(given)}")
        return given
    found = given if isinstance(given, GrayMap) else read_gray_map(ambient.ring, given, argument)
    for ring in (ring for ring in rings if ring not in (found._ring, found._target)):
        raise ValueError(
            f"{argument} must be a list with an entry for each block, since {ring.parent} is neither the domain nor "
            f"the codomain of the {found}"
        )
    return [found if ring is found._ring else _identity_map(ring, metric_of(found._target_weight)) for ring in rings]


def read_word_metric(ambient: Ambient, metric: Metric) -> Weight:
    """The weight that a user's ``metric`` stands for in this space."""
    name = metric.lower() if isinstance(metric, str) else None
    if not ambient.mixed:
        is_symplectic = name == "symplectic"
        return symplectic_weight(ambient.holder, ambient.length) if is_symplectic else read_metric(ambient.ring, metric)
    if name == "gray":
        given: Sequence[Any] = _usual_maps(ambient)
    else:
        given = [name] * len(ambient.mixed) if name and name.isalpha() else _for_each_block(ambient, metric, "metric")
    parts = (read_metric(block.alphabet.ring, own) for block, own in zip(ambient.mixed, given, strict=True))
    return block_weight(ambient, tuple(parts))


@kept_on_owner
def _symbols_by_image(gray_map: GrayMap) -> dict[Hashable, int]:
    return {gray_map._target.key(image): i for i, image in enumerate(gray_map._images(gray_map._ring.elements))}


def _symbols_of(gray_map: GrayMap, tuples: FlatRows) -> tuple[Array, Array]:
    """The symbol that the map sends to each tuple, and whether there is one."""
    ring, target = gray_map._ring, gray_map._target
    if gray_map._matrix is not None:
        return AdditiveMap.from_matrix(ring.moduli, target.moduli * gray_map._width, gray_map._matrix).preimages(tuples)
    known = _symbols_by_image(gray_map)
    found = np.array([known.get(image, -1) for image in map(tuple, tuples.tolist())], dtype=np.int64)
    return ring.elements[found], found >= 0


class WordGrayMap:
    """A Gray map for each block of a space, all into one ring."""

    def __init__(self, ambient: Ambient, maps: tuple[GrayMap, ...]) -> None:
        self.ambient, self.maps, self.target, self.target_weight = (
            ambient,
            maps,
            maps[0]._target,
            maps[0]._target_weight,
        )
        for other in (
            other
            for other in maps
            if metric_of(other._target_weight) != metric_of(self.target_weight) or other._target is not self.target
        ):
            raise ValueError(
                f"gray_map must take all the blocks into one ring with one metric, unlike the {maps[0]} and the {other}"
            )
        self._lengths = [block.length * own._width for block, own in zip(ambient.blocks, maps, strict=True)]
        self.length, self.is_additive = sum(self._lengths), all(own._matrix is not None for own in maps)

    @property
    def metric(self) -> GrayMap | tuple[GrayMap, ...]:
        """As a user gives it, for ``metric`` and for ``gray_map``."""
        return self.maps if self.ambient.mixed else self.maps[0]

    @cached_property
    def weight(self) -> GrayWeight | None:
        """Unless the space is mixed."""
        weight = self.maps[0]._weight
        return weight if isinstance(weight, GrayWeight) and not self.ambient.mixed else None

    def images(self, words: MatrixArray) -> MatrixArray:
        parts = zip(self.maps, self.ambient.parts(words), strict=True)
        return np.concatenate([gray_map._word_images(part) for gray_map, part in parts], axis=1)

    def preimages(self, images: MatrixArray) -> tuple[MatrixArray, Array]:
        """The word that is sent to each of these, and whether there is one."""
        parts, are_found = [], np.ones(len(images), dtype=bool)
        pieces = np.split(images, [*accumulate(self._lengths)][:-1], axis=1)
        for gray_map, piece, (_, length) in zip(self.maps, pieces, self.ambient.blocks, strict=True):
            symbols, found = _symbols_of(gray_map, piece.reshape(-1, gray_map._width * self.target.rank))
            parts.append(symbols.reshape(len(images), length, gray_map._ring.rank).astype(gray_map._ring.dtype))
            are_found &= found.reshape(len(images), length).all(axis=1)
        return self.ambient.joined(parts), are_found


def read_word_gray_map(ambient: Ambient, given: GrayMapLike | None) -> WordGrayMap:
    """``None`` is the usual map, also as the entry of a block."""
    if not ambient.mixed:
        return WordGrayMap(ambient, (read_gray_map(ambient.ring, given),))
    if given is None:
        return WordGrayMap(ambient, _usual_maps(ambient))
    pairs = [*zip(ambient.mixed, _for_each_block(ambient, given, "gray_map"), strict=True)]
    maps = [None if own is None else read_gray_map(block.alphabet.ring, own) for block, own in pairs]
    if (first := next(filter(None, maps), None)) is None:
        return WordGrayMap(ambient, _usual_maps(ambient))

    def usual(ring: FiniteRingModel) -> GrayMap:
        if ring is first._target:
            return _identity_map(ring, metric_of(first._target_weight))
        return _onto_field(read_gray_map(ring, None), None, first._target)

    return WordGrayMap(
        ambient, tuple(own or usual(b.alphabet.ring) for own, b in zip(maps, ambient.mixed, strict=True))
    )
