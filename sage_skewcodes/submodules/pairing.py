"""
Conditions that hold for a code exactly if they hold for its part in each group of blocks.

Two blocks are *linked* if they are not orthogonal, or if reversal takes one to words with a part in the other. A group
is a connected set of blocks. Usually that is one block, or the two of π and of its reciprocal.

REFERENCES:

- ``docs/algorithms/submodules.md``, "Conditions"
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from .._support.types import Array, FlatRows, IndexArray
from ..divisors.family import shared_plan
from ..divisors.fields.self_orthogonal import dual_map
from ..divisors.numbering.direct_sum import Summand
from ..divisors.numbering.indexed_sets import IndexedSet, Listed, Mapped
from ..divisors.numbering.rows import to_coordinates
from ..divisors.plans import Kind, is_reflexive
from ..divisors.twisted_ring import TwistedRing, twisted_ring_of
from ..linalg import AdditiveMap
from ..linalg.closures import closures
from ..rings.twists.maps import MatrixMap
from .blocks import Block, Factor
from .grading import Grading
from .requirements import Requirement, products, reversed_vectors, syndromes
from .space import WordSpace

_KINDS = {"self_dual": Kind.SELF_DUAL, "lcd": Kind.LCD}


def _links(space: WordSpace, rows: FlatRows, owners: Array, requirement: Requirement) -> Array:
    """Entry [a, b] says whether row a links its block to that of row b."""
    assert requirement.theta is not None
    if requirement.name != "reversible":
        return np.asarray((products(space, rows[None], rows[None], requirement.theta)[0] != 0).any(axis=2))
    spanning = rows if space.floor is None else np.concatenate([rows, space.floor])
    moduli = [space.modulus] * len(spanning), [space.modulus] * space.width
    images = reversed_vectors(space, rows, requirement.theta)
    coefficients = AdditiveMap.from_matrix(*moduli, spanning).preimages(images)[0][:, : len(rows)]
    links = np.zeros((len(rows), len(rows)), dtype=bool)
    for block in range(owners.max() + 1):
        own = owners == block
        links[:, own] = (space.combine(coefficients[:, own], rows[own]) != 0).any(axis=1)[:, None]
    return links


def linked_groups(blocks: Sequence[Block], requirements: Sequence[Requirement]) -> list[list[Block]]:
    """For ``reversible``, the blocks must be all there are."""
    if len(blocks) < 2:
        return [[block] for block in blocks]
    rows = np.concatenate([block.section.rows for block in blocks])
    owners = np.repeat(np.arange(len(blocks)), [len(block.section.rows) for block in blocks])
    labels, linked = np.arange(len(blocks)), np.zeros((len(blocks), len(blocks)), dtype=bool)
    for requirement in requirements:
        left, right = np.nonzero(_links(blocks[0].space, rows, owners, requirement))
        linked[owners[left], owners[right]] = True
    for a, b in zip(*np.nonzero(linked), strict=True):
        labels[labels == labels[b]] = labels[a]
    return [[blocks[i] for i in np.flatnonzero(labels == label).tolist()] for label in dict.fromkeys(labels.tolist())]


def _with_form(factor: Factor, theta: MatrixMap) -> TwistedRing | None:
    """The factor with θ, if θ keeps it and duality is an involution on its constacyclic codes."""
    if factor.space.ambient.mixed or not factor.space.ring.equal(theta(factor.idempotent), factor.idempotent):
        return None
    induced = MatrixMap(factor.twisted.ring, factor.quotient.project(theta(factor.quotient.section)))
    twisted = twisted_ring_of(factor.twisted.arithmetic, induced)
    return twisted if is_reflexive(twisted, factor.f) else None


def over_field(factor: Factor, requirement: Requirement, grading: Grading) -> Summand | None:
    """The codes of a factor that is a field, for one of the ``DUALITIES``. They are principal, and have a plan."""
    assert requirement.theta is not None
    twisted, n, name = _with_form(factor, requirement.theta), factor.space.length, requirement.name
    if twisted is None or not twisted.structure.is_field:
        return None
    divisors = shared_plan(twisted.arithmetic, factor.f, _KINDS.get(name, Kind.DUAL_CONTAINING), twisted.theta)

    def vectors(rows: IndexArray) -> FlatRows:
        return factor.vectors(to_coordinates(twisted.ring, rows))

    def of_dimension(k: int) -> IndexedSet:
        if not k:
            return Listed(factor.space.whole[:1] * 0)
        if name == "self_orthogonal":
            return Mapped(Mapped(divisors(k), partial(dual_map, twisted, factor.f, n - k)), lambda: vectors)
        return Mapped(divisors(n - k), lambda: vectors)

    least = (n + 1) // 2 if name in ("self_dual", "dual_containing") else 0
    most = n // 2 if name in ("self_dual", "self_orthogonal") else n
    dimensions = {grading.of_layers(factor, k * factor.ring_length): k for k in range(least, most + 1)}
    return Summand(sorted(dimensions), cache(lambda grade: of_dimension(dimensions[grade])), name == "self_dual")


def self_dual_pair(group: Sequence[Block], requirement: Requirement) -> IndexedSet | None:
    """For two blocks that are dual to each other: any submodule of the first, with its dual in the second."""
    theta, first, space = requirement.theta, group[0], group[0].space
    assert theta is not None
    twisted = _with_form(first.factor, theta)
    if len(group) != 2 or twisted is None or not twisted.structure.is_frobenius:
        return None
    ring, constant = twisted.ring, first.factor.f[0]
    if not ring.equal(ring.mul(constant, twisted.theta(constant)), ring.one):
        return None
    if any(products(space, block.section.rows[None], block.section.rows[None], theta).any() for block in group):
        return None
    others = group[1].section.rows

    def with_duals(generators: FlatRows) -> FlatRows:
        rows = space.rows(space.forms(generators.reshape(len(generators), -1, space.width)))
        images = syndromes(space, rows, others[None], requirement)
        graphs = np.concatenate([np.broadcast_to(others, (len(rows), *others.shape)), images], axis=2)
        duals = closures(space.modulus, graphs, with_forms=True).forms[:, : space.width, : space.width]
        duals = duals[:, np.diagonal(group[1].section.upper) != 0].reshape(len(rows), -1)
        return np.concatenate([generators, duals.astype(generators.dtype)], axis=1)

    def in_batches(generators: FlatRows) -> FlatRows:
        return np.concatenate([with_duals(generators[batch]) for batch in space.batches(len(generators))])

    return Mapped(first.lattice().whole, lambda: in_batches)
