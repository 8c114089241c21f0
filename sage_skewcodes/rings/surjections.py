"""
The map from a finite ring A onto another, B = A/I, and the multiplier that sends B back into A.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Blocks"
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from .._support.arguments import shown
from .._support.limits import require_within
from .._support.types import ElementArray, FlatRows, IntegerMatrix, MapLike, WordArray
from ..linalg import AdditiveMap, Subgroup
from .model.entries import read_entries
from .model.finite import FiniteRingModel
from .model.sage_arrays import is_function
from .projection import Projection
from .structure import structure_of

_AT_ONCE = 256


def subring_of(ring: FiniteRingModel, generators: WordArray) -> Subgroup:
    """The least subring that has 1 and these elements."""
    group = ring.subgroup(np.concatenate([ring.one[None], generators]))
    while (larger := group.extended(ring.mul(group.rows[:, None], group.rows[None]).reshape(-1, ring.rank))) != group:
        group = larger
    return group


def _graph(source: FiniteRingModel, target: FiniteRingModel, pairs: FlatRows) -> Subgroup | None:
    """The subring of B × A that 1 and the pairs (b, a) generate, unless it is the graph of no map from a part of A."""
    cut, moduli = target.rank, target.moduli + source.moduli
    group = Subgroup(moduli, np.concatenate([np.concatenate([target.one, source.one])[None], pairs]))
    while group.pivots[0] >= cut:
        parts = zip((target, source), np.split(group.rows, [cut], axis=1), strict=True)
        products = np.concatenate([ring.mul(x[:, None], x[None]) for ring, x in parts], axis=2)
        if (larger := group.extended(products.reshape(-1, len(moduli)))) == group:
            return group
        group = larger
    return None


def projection_with(source: FiniteRingModel, target: FiniteRingModel, matrix: IntegerMatrix) -> Projection | None:
    """The ring homomorphism with these images of the basis, if there is one and it is onto."""
    if _graph(source, target, np.concatenate([matrix, source.basis], axis=1)) is None:
        return None
    section = AdditiveMap.from_matrix(source.moduli, target.moduli, matrix).solve(target.basis)
    return None if section is None else Projection(source, target, matrix.astype(target.dtype), section)


def _likely_images(source: FiniteRingModel, target: FiniteRingModel, x: ElementArray) -> Iterator[ElementArray]:
    """The element of the same name, then 0, then the target's generators, and then all the others."""
    names = [name for name, value in source.names().items() if source.equal(source.encode(value), x)]
    namesakes = [target.encode(target.names()[name]) for name in names if name in target.names()]
    yield from [x] if source is target else []
    yield from chain(namesakes, target.zeros(1), target.generators)
    what = f"finding a map onto {target.parent} tries its"
    require_within("automorphism_ring_size", target.size, what, "give the map as the third entry of the block")
    for start in range(0, target.size, _AT_ONCE):
        yield from target.at(np.arange(start, min(start + _AT_ONCE, target.size)))


def surjections(
    source: FiniteRingModel, target: FiniteRingModel, fixed: FlatRows | None = None
) -> Iterator[Projection]:
    """All that extend the ``fixed`` pairs (image, element), the usual one first. One may come twice."""
    cut = target.rank

    def extensions(pairs: FlatRows, rest: WordArray) -> Iterator[Projection]:
        if (graph := _graph(source, target, pairs)) is None:
            return
        images, points = np.split(graph.rows, [cut], axis=1)
        if len(rest := rest[~source.subgroup(points).members(rest)]):
            for image in _likely_images(source, target, rest[0]):
                yield from extensions(np.vstack([graph.rows, np.concatenate([image, rest[0]])]), rest[1:])
            return
        matrix = AdditiveMap(target.moduli, images, source.moduli, points).preimages(source.basis)[0]
        yield from filter(None, [projection_with(source, target, matrix)])

    if not source.size % target.size and not source.characteristic % target.characteristic:
        nothing = np.zeros((0, cut + source.rank), dtype=source.dtype)
        yield from extensions(nothing if fixed is None else fixed, np.concatenate([source.generators, source.basis]))


def read_surjection(
    source: FiniteRingModel, target: FiniteRingModel, given: MapLike | None, argument: str
) -> Projection:
    """From a function, or from the images of some elements. The other generators have their usual images."""
    value: Any = given
    if given is None:
        if found := next(surjections(source, target), None):
            return found
        raise ValueError(
            f"{argument} must lie over a quotient of the ring that acts, and no ring homomorphism maps "
            f"{source.parent} onto {target.parent}"
        )
    if isinstance(value, Mapping | list):
        pairs = list(value.items() if isinstance(value, Mapping) else value)
    elif is_function(value):
        points = source.elements if source.size <= _AT_ONCE else np.concatenate([source.basis, source.generators])
        pairs = [(x, value(x)) for x in source.decode_all(points)]
    else:
        raise TypeError(f"the map of {argument} must be a function or a dict of images, not {shown(given)}")
    if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
        raise TypeError(f"the map of {argument} must be a list of pairs (element, image), not {shown(given)}")
    keys = read_entries(source, (x for x, _ in pairs), f"a key of the map of {argument}")
    images = read_entries(target, (y for _, y in pairs), f"a value of the map of {argument}")
    if found := next(surjections(source, target, np.concatenate([images, keys], axis=1)), None):
        return found
    raise ValueError(
        f"the map of {argument} must be a ring homomorphism from {source.parent} onto {target.parent}, and "
        f"{shown(given)} is none"
    )


def annihilator(onto: Projection) -> Subgroup:
    """All m with I·m = 0, for the kernel I."""
    return onto.source.linear_map(*onto.source.left_matrix(onto.kernel.rows)).kernel


def usual_multiplier(onto: Projection) -> ElementArray | None:
    """
    A generator of the annihilator, or ``None`` unless the ring is commutative and that ideal principal.

    In each local component it is a power of the uniformizer if it can be. Otherwise, by Nakayama's lemma, one of any
    generators of a principal ideal generates it alone.
    """
    ring, ideal = onto.source, annihilator(onto)
    if not ring.is_commutative:
        return None
    structure, total = structure_of(ring), ring.zeros()
    for e, part in zip(structure.central_idempotents, structure.components, strict=True):
        own, candidates = ring.subgroup(ring.mul(e, ideal.rows)), [e, ring.zeros()]
        if (gamma := structure_of(part.target).uniformizer) is not None:
            steps = range(1, len(structure_of(part.target).radical_powers))
            candidates += [part.lift(part.target.power(gamma, step)) for step in steps]
        if (found := next((m for m in chain(candidates, own.rows) if ring.left_ideal(m) == own), None)) is None:
            return None
        total = ring.add(total, found)
    return total
