"""Conditions on codes, tested on many forms at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.types import Array, FlatRows, IntegerMatrix
from ..linalg import matmul_mod
from ..linalg.closures import Forms, closures
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..rings.twists.maps import MatrixMap
from ..spans.pairings import multipliers_of
from .space import WordSpace

DUALITIES = ("self_dual", "self_orthogonal", "dual_containing", "lcd")


@dataclass(frozen=True)
class Requirement:
    """
    A condition on the codes over one ring.

    ``name`` is one of ``DUALITIES``, or ``"hull_size"``, ``"reversible"``, ``"size"``, ``"dimension"`` or ``"type"``.
    The last three have no ``theta``. ``is_right`` says that the dual holds the y with ⟨c, y⟩ = 0, and not ⟨y, c⟩ = 0.
    """

    name: str
    value: tuple[int, ...] = ()
    theta: MatrixMap | None = None
    is_right: bool = True


def exponents_of(space: WordSpace, size: int) -> list[int] | None:
    """Those of the space's primes in ``size``, or ``None`` if it has another prime factor."""
    found = [int(ZZ(size).valuation(p)) for p in space.primes]
    return found if space.size(found) == size else None


def _has_size(space: WordSpace, exponents: Array, size: int) -> Array:
    wanted = exponents_of(space, size)
    return np.asarray((exponents == wanted).all(axis=-1)) if wanted else np.zeros(len(exponents), dtype=bool)


def products(space: WordSpace, left: Array, right: Array, theta: MatrixMap) -> Array:
    """Entry [i, a, b] is ⟨``left[i, a]``, ``right[i, b]``⟩. Either list of lists of vectors may have length 1."""
    ring, (count, columns) = space.ring.upright, right.shape[:2]
    values = theta(space.words(right))
    values = ring.mul(multipliers_of(space.ambient)[None, None], values) if space.ambient.mixed else values
    matrices = ring.right_matrix(values).transpose(0, 2, 3, 1, 4).reshape(count, space.width, -1)
    found = matmul_mod(space.words(left).reshape(*left.shape), matrices, space.modulus)
    return ring.reduce(found.reshape(*found.shape[:2], columns, ring.rank))


def syndromes(space: WordSpace, rows: Array, vectors: Array, requirement: Requirement) -> Array:
    """For each of ``vectors[i]``, its products with all ``rows[i]`` as one vector: zero in the dual of their span."""
    assert requirement.theta is not None
    if requirement.is_right:
        values = products(space, rows, vectors, requirement.theta).swapaxes(1, 2)
    else:
        values = products(space, vectors, rows, requirement.theta)
    return np.asarray(values * space.unit_leads[: space.ring.rank]).reshape(*values.shape[:2], -1)


def _span_exponents(space: WordSpace, rows: Array) -> Array:
    return space.exponents(closures(space.modulus, rows).leads)


def hull_exponents(space: WordSpace, forms: Forms, requirement: Requirement) -> Array:
    """Of the size of each hull, which is the kernel of the syndrome map on the code."""
    rows = space.rows(forms)
    return space.size_exponents(forms) - _span_exponents(space, syndromes(space, rows, rows, requirement))


def _are_self_orthogonal(space: WordSpace, forms: Forms, theta: MatrixMap) -> Array:
    rows = space.rows(forms)
    # Most codes fail at their first row.
    passes = ~(products(space, rows, rows[:, :1], theta) != 0).any(axis=(1, 2, 3))
    if passes.any():
        passes[passes] = ~(products(space, rows[passes], rows[passes], theta) != 0).any(axis=(1, 2, 3))
    return np.asarray(passes)


def _contain_duals(space: WordSpace, forms: Forms, requirement: Requirement, within: Forms) -> Array:
    if structure_of(space.ring.upright).is_frobenius and space.ring.is_commutative:
        images = space.size_exponents(forms)
    else:
        images = _span_exponents(space, syndromes(space, space.rows(forms), space.rows(within[None]), requirement))
    duals = space.size_exponents(within) - images
    passes = np.asarray((duals <= space.size_exponents(forms)).all(axis=1))
    if passes.any():
        passes[passes] = (hull_exponents(space, forms[passes], requirement) == duals[passes]).all(axis=1)
    return np.asarray(passes)


def reversed_vectors(space: WordSpace, vectors: Array, theta: MatrixMap) -> Array:
    """Each block is reversed by itself."""
    order = np.concatenate([np.arange(space.length)[columns][::-1] for _, columns in space.ambient.placed])
    return space.vectors(theta(space.words(vectors)[..., order, :]))


def _multiples_exponents(space: WordSpace, rows: Array, scalars: FlatRows) -> Array:
    """Of the size of the additive span of all scalar·row."""
    matrices: IntegerMatrix = space.ring.left_matrix(scalars)
    return space.span_exponents(np.concatenate([rows[:, :0], *(space.mapped(rows, m) for m in matrices)], axis=1))


def are_free(space: WordSpace, forms: Forms, rank: int) -> Array:
    """C is free of rank k exactly if it has |A|ᵏ words and C/JC ≅ (A/J)ᵏ, for then Aᵏ maps onto it."""
    structure = structure_of(space.ring.upright)
    if rank > space.length:
        return np.zeros(len(forms), dtype=bool)
    passes = _has_size(space, space.size_exponents(forms), space.ring.size**rank)
    if passes.any() and not structure.is_field:
        rows, radical = space.rows(forms[passes]), structure.radical.rows
        below = _multiples_exponents(space, rows, radical)
        tops = []
        for factor in structure.simple_factors:
            above = _multiples_exponents(space, rows, np.vstack([radical, factor.idempotent]))
            tops.append(_has_size(space, above - below, factor.size**rank))
        passes[passes] = np.all(tops, axis=0)
    return passes


def types_of(space: WordSpace, forms: Forms) -> Array:
    """Over a chain ring. The type (k₀, k₁, …) gives γⁱ·C the length Σ kⱼ·max(0, s − i − j), where γˢ = 0."""
    structure, ring = structure_of(space.ring.upright), space.ring
    assert structure.uniformizer is not None
    rows, degree = space.rows(forms), int(ZZ(structure.simple_factors[0].field_size).valuation(space.primes[0]))
    lengths, scalar = [space.size_exponents(forms)[:, 0]], ring.one
    for _ in structure.radical_powers[2:]:
        scalar = ring.mul(scalar, structure.uniformizer)
        lengths.append(_multiples_exponents(space, rows, scalar[None])[:, 0])
    return np.diff(np.stack(lengths[::-1], axis=1) // degree, n=2, axis=1, prepend=np.zeros((len(forms), 2), int))


def _meet_one(space: WordSpace, forms: Forms, requirement: Requirement, within: Forms) -> Array:
    name, value, theta = requirement.name, requirement.value, requirement.theta
    if theta is None:
        if name == "size":
            return _has_size(space, space.size_exponents(forms), value[0])
        if name == "dimension":
            return are_free(space, forms, value[0])
        return np.asarray((types_of(space, forms) == np.array(value, dtype=object)).all(axis=1))
    if name == "reversible":
        images = reversed_vectors(space, space.rows(forms), theta)
        rest = closures(space.modulus, images[:, :0], bases=forms, probes=images).remainders
        return np.asarray(~(rest != 0).any(axis=(1, 2)))
    if name in ("lcd", "hull_size"):
        return _has_size(space, hull_exponents(space, forms, requirement), value[0] if value else 1)
    passes = np.ones(len(forms), dtype=bool) if name == "dual_containing" else _are_self_orthogonal(space, forms, theta)
    if name != "self_orthogonal" and passes.any():
        passes[passes] = _contain_duals(space, forms[passes], requirement, within)
    return passes


def meet(space: WordSpace, forms: Forms, requirements: list[Requirement], within: Forms | None = None) -> Array:
    """Which codes meet all the requirements. Duals are taken ``within`` an orthogonal summand of the space."""
    passes = np.ones(len(forms), dtype=bool)
    for requirement in requirements:
        if passes.any():
            passes[passes] = _meet_one(space, forms[passes], requirement, space.whole if within is None else within)
    return passes


def cost_of_test(ring: FiniteRingModel, width: int, rows: int) -> int:
    """About the nanoseconds that it takes to make and test a code of at most so many additive generators."""
    return 20_000 + rows * width * (8 * ring.rank + width // 8)
