"""The usual Gray maps. ``GrayMap`` states their formulas."""

from __future__ import annotations

from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from .._support.arguments import option, shown
from .._support.pari_guard import prime_field, require_main_thread
from .._support.types import Array, ElementArray, MatrixArray, MatrixLike, WordArray, WordLike
from ..linalg import AdditiveMap, mixed_radix, require_room
from ..rings.model.finite import FiniteRingModel
from ..rings.model.fixed_random import FixedRandom
from ..rings.model.registry import finite_model_of
from ..rings.model.sage_arrays import read_matrix, read_word
from ..rings.structure import as_sage_field, structure_of
from ..rings.twists.automorphisms import copies_of_one_ring
from ..spans.elimination import require_uniformizer
from .gray_notation import natural_basis, subrings


@dataclass(frozen=True, eq=False)
class Formula:
    """A Gray map, by the images of the ring's basis if it is additive, and else of all its elements."""

    ring: FiniteRingModel
    target: FiniteRingModel
    images: MatrixArray
    is_additive: bool = True


def chain_ring(ring: FiniteRingModel) -> Formula:
    """The γ-adic digits of an element are the coefficients of an affine function, whose values are its image."""
    gamma, structure = require_uniformizer(ring, "this Gray map"), structure_of(ring)
    if not ring.is_commutative:
        raise ValueError(f"this Gray map needs a commutative ring, and {ring.parent} is not: build a GrayMap")
    residue, depth = structure.residue_fields[0], len(structure.radical_powers) - 1
    field, is_additive = residue.target, ring.characteristic == residue.target.characteristic
    width = field.size ** (depth - 1)
    require_room(width * (ring.rank if is_additive else ring.size) * field.rank, "this Gray map", 'use "homogeneous"')
    rest, digits = ring.basis if is_additive else ring.elements, []
    over_gamma = ring.linear_map(ring.left_matrix(gamma))
    for _ in range(depth):
        digits.append(residue(rest))
        if ring.rank == 1:
            lifted = ring.apply(digits[-1], ring.one[None])
        else:
            lifted = ring.power(rest, field.size ** (depth - 1))
        rest = over_gamma.preimages(ring.sub(rest, lifted))[0]
    points = mixed_radix(np.arange(width), field.moduli * (depth - 1), field.dtype).reshape(width, -1, field.rank)
    forms = np.concatenate([points.swapaxes(0, 1), np.broadcast_to(field.one, (1, width, field.rank))])
    return Formula(ring, field, field.matmul(np.stack(digits, axis=1), forms), is_additive)


def _over_subring(
    ring: FiniteRingModel, scalars: FiniteRingModel, basis: WordArray, rows: MatrixLike
) -> Formula | None:
    """The linear map with these images of a basis, unless it is none."""
    embedded = ring.encode_all(scalars.decode_all(scalars.basis))
    spanning = ring.mul(basis[:, None], embedded[None]).reshape(-1, ring.rank)
    coordinates = AdditiveMap.from_matrix(scalars.moduli * len(basis), ring.moduli, spanning).solve(ring.basis)
    if coordinates is None:
        return None
    coefficients = coordinates.reshape(ring.rank, len(basis), scalars.rank).astype(scalars.dtype)
    return Formula(ring, scalars, scalars.matmul(coefficients, read_matrix(scalars, rows, "the images")))


def _free_over(ring: FiniteRingModel, rank: int) -> tuple[FiniteRingModel, list[ElementArray]]:
    """A subring over which the ring has that rank, with the generators beyond it. Without one there are none."""
    for scalars in subrings(ring) if ring.is_commutative else ():
        if scalars.size**rank == ring.size:
            inner = ring.subgroup(ring.encode_all(scalars.decode_all(scalars.basis)))
            return scalars, [x for x in ring.generators if not inner.contains(x[None])]
    return ring, []


def _uv_map(ring: FiniteRingModel) -> Formula | None:
    """If the ring is GF(q)[u, v]/(u², v²) on its generators."""
    scalars, generators = _free_over(ring, 4)
    if len(generators) != 2 or not _is_field(scalars) or not all(ring.is_zero(ring.mul(x, x)) for x in generators):
        return None
    basis = np.array([ring.one, *generators, ring.mul(*generators)])
    return _over_subring(ring, scalars, basis, [[1, 0, 0, 0], [1, 0, 1, 0], [1, 1, 0, 0], [1, 1, 1, 1]])


def f2uv(ring: FiniteRingModel) -> Formula:
    if ring.size != 16 or (found := _uv_map(ring)) is None:
        raise ValueError(f"A must be GF(2)[u, v]/(u^2, v^2), with u and v as its generators, not {ring.parent}")
    return Formula(ring, finite_model_of(GF(2)), found.images)


def fquv(ring: FiniteRingModel) -> Formula:
    if (found := _uv_map(ring)) is None:
        raise ValueError(f"A must be GF(q)[u, v]/(u^2, v^2), with u and v as its generators, not {ring.parent}")
    return found


def two_terms(ring: FiniteRingModel, is_over_z4: bool) -> Formula:
    """On B + uB, for Z4 or a field B."""
    scalars, generators = _free_over(ring, 2)
    if len(generators) == 1 and ((scalars.size, scalars.rank) == (4, 1) if is_over_z4 else _is_field(scalars)):
        (u,) = generators
        rows = [[1, 1], [0, 1]] if ring.equal(ring.mul(u, u), u) else [[0, 1], [1, 1]]
        if found := _over_subring(ring, scalars, np.array([ring.one, u]), rows):
            return found
    raise ValueError(f"A must be {'Z4' if is_over_z4 else 'GF(q)'}[u] modulo a monic quadratic, not {ring.parent}")


def _orthonormal_basis(ring: FiniteRingModel, p: int) -> WordArray:
    """Gram and Schmidt's process for the trace form of a Galois ring of odd degree, on seeded random elements."""
    random, basis, integers = FixedRandom(), ring.zeros(0), Zmod(ring.characteristic)

    def traces(elements: Array) -> Array:
        return np.asarray(np.trace(ring.left_matrix(elements), axis1=-2, axis2=-1) % ring.characteristic)

    while len(basis) < ring.rank:
        x = ring.at(random.below(ring.size))
        x = ring.sub(x, ring.apply(traces(ring.mul(x, basis)), basis)) if len(basis) else x
        norm = integers(int(traces(ring.mul(x, x))))
        if norm.is_unit() and norm.is_square():
            x = ring.mul(ring.encode(int(~min(norm.sqrt(all=True)))), x)
            # For p = 2 the basis sums to 1 modulo 2, and what is orthogonal to 1 has an even norm.
            rest = ring.sub(ring.reduce(basis.sum(axis=0) + x), ring.one)
            if p > 2 or len(basis) == ring.rank - 1 or (rest % 2).any():
                basis = np.vstack([basis, x])
    return basis


def galois_ring(ring: FiniteRingModel, basis: WordLike | str | None) -> Formula:
    structure = structure_of(ring)
    if structure.is_field:
        return subfield(ring, None, basis)
    is_local = ring.is_commutative and structure.is_local and ring.size == ring.characteristic**ring.rank
    if not is_local or structure.simple_factors[0].field_size != (p := structure.simple_factors[0].prime) ** ring.rank:
        raise ValueError(f"A must be a Galois ring, not {ring.parent}")
    scalars = finite_model_of(Zmod(ring.characteristic))
    if isinstance(basis, str):
        option(basis, "basis, unless it is a list,", ["self-dual"])
        if ring.rank % 2 == 0:
            raise ValueError(f"a self-dual basis needs an odd degree, and {ring.parent} has the degree {ring.rank}")
        require_main_thread("finding a self-dual basis")
        vectors = _orthonormal_basis(ring, p)
    else:
        natural = natural_basis(ring, scalars) if basis is None else read_word(ring, basis, ring.rank, "basis")
        vectors = ring.basis if natural is None else natural
    if (found := _over_subring(ring, scalars, vectors, np.eye(ring.rank, dtype=int).tolist())) is None:
        raise ValueError(f"basis must be independent over {scalars.parent}, and {shown(basis)} is not")
    return found


def order_of_idempotents(ring: FiniteRingModel, idempotents: WordLike) -> list[int]:
    """The place of each among the primitive ones."""
    primitive, given = structure_of(ring).central_idempotents, read_word(ring, idempotents, None, "idempotents")
    places = {ring.key(e): place for place, e in enumerate(primitive)}
    if sorted(map(ring.key, given)) != sorted(places):
        wanted = ", ".join(ring.show(e) for e in primitive)
        raise ValueError(f"idempotents must be {wanted} in some order, not {shown(idempotents)}")
    return [places[ring.key(e)] for e in given]


def split(ring: FiniteRingModel, matrix: MatrixLike | None = None, idempotents: WordLike | None = None) -> Formula:
    components = structure_of(ring).components
    images = copies_of_one_ring(ring)
    if images is None:
        found = "; ".join(str(part.target.parent) for part in components)
        raise ValueError(f"A must be a product of copies of one ring, and its components are: {found}")
    target = components[0].target
    if idempotents is not None:
        images = images[:, order_of_idempotents(ring, idempotents)]
    if matrix is not None:
        mixing = read_matrix(target, matrix, "matrix")
        if len(mixing) != len(components):
            raise ValueError(f"matrix must have {len(components)} rows, one for each component, not {len(mixing)}")
        images = target.matmul(images, mixing)
    return Formula(ring, target, images)


def _self_dual_basis(ring: FiniteRingModel, q: int, degree: int) -> WordArray:
    """Gram and Schmidt's process for the trace form, on seeded random elements."""
    if q % 2 and not degree % 2:
        raise ValueError(f"a self-dual basis needs an even q or an odd degree, and q = {q}, degree = {degree}")
    require_main_thread("finding a self-dual basis")
    F: FiniteField = ring.parent
    random, basis = FixedRandom(), list[Element]()

    def trace(x: Element) -> Element:
        return F.sum(x ** (q**i) for i in range(degree))

    while len(basis) < degree:
        x: Element = ring.decode(ring.at(random.below(ring.size)))
        x -= F.sum(trace(x * b) * b for b in basis)
        norm = trace(x * x)
        if norm and (not q % 2 or norm ** ((q - 1) // 2) == 1):
            x /= min(F["y"]([-norm, 0, 1]).roots(multiplicities=False), key=ring.chart.coordinates)
            # In characteristic 2 the basis sums to 1, and what is orthogonal to 1 has norm 0.
            if q % 2 or len(basis) == degree - 1 or F.sum(basis) + x != 1:
                basis.append(x)
    return ring.encode_all(basis)


def _subfield(ring: FiniteRingModel, given: Any) -> FiniteRingModel:
    """The field that ``given`` is, or has as its size: if possible, one that the ring was built from."""
    wanted: Any = ring.characteristic if given is None else given
    size = int(wanted) if isinstance(wanted, Integral) else finite_model_of(wanted, "a subfield").size
    degree = int(ZZ(ring.size).exact_log(size)) if size > 1 else 0
    if size**degree != ring.size:
        raise ValueError(f"subfield must be a subfield of {ring.parent}, or the size of one, not {shown(given)}")
    if not isinstance(wanted, Integral):
        if not _is_field(field := finite_model_of(wanted)):
            raise ValueError(f"subfield must be a field, not {field.parent}")
        return field
    for chart, _ in ring.chart.all_parts():
        if chart.is_field and chart.parent.order() == size:
            return finite_model_of(chart.parent)
    F: FiniteField = as_sage_field(ring).target.parent
    if size == ring.characteristic < ring.size:
        return finite_model_of(prime_field(size))
    if size < ring.size:
        require_main_thread("building a subfield")
    return finite_model_of(F.subfield(F.degree() // degree))


def _is_field(ring: FiniteRingModel) -> bool:
    return ring.chart.is_field or structure_of(ring).is_field


def embedded_basis(ring: FiniteRingModel, small: FiniteRingModel) -> WordArray:
    """The additive basis of a subfield in the field: by Sage's coercion, or else by the least root of its modulus."""
    onto = as_sage_field(ring)
    if ring.parent.has_coerce_map_from(small.parent):
        return ring.encode_all(small.decode_all(small.basis))
    field, own = onto.target, as_sage_field(small)
    F, K = field.parent, own.target.parent
    if F.has_coerce_map_from(K):
        powers = field.encode_all(own.target.decode_all(own.target.basis))
    else:
        require_main_thread("embedding a subfield")
        root = min(K.modulus().roots(F, multiplicities=False), key=field.chart.coordinates)
        powers = field.encode_all(root.powers(K.degree()))
    return onto.lift(field.apply(own(small.basis), powers))


def subfield(ring: FiniteRingModel, small: FiniteField | int | None, basis: WordLike | str | None) -> Formula:
    """Coordinates over a subfield. Where Sage's fields have more methods, the work is done in an isomorphic one."""
    if not _is_field(ring):
        raise ValueError(f"A must be a finite field, not {ring.parent}")
    onto, target = as_sage_field(ring), _subfield(ring, small)
    scalars, degree = embedded_basis(ring, target), ring.rank // target.rank
    if basis is None:
        # The last generator of a tower may lie in a smaller field.
        generators = [*list(ring.names().values())[-1:], ring.decode(onto.lift(onto.target.basis[:2][-1]))]
        candidates = [ring.encode_all(x.powers(degree)) for x in generators]
    elif isinstance(basis, str):
        option(basis, "basis, unless it is a list,", ["self-dual"])
        candidates = [onto.lift(_self_dual_basis(onto.target, target.size, degree))]
    else:
        candidates = [read_word(ring, basis, degree, "basis")]
    for vectors in candidates:
        spanning = ring.mul(vectors[:, None], scalars[None]).reshape(-1, ring.rank)
        coordinates = AdditiveMap.from_matrix(target.moduli * degree, ring.moduli, spanning).solve(ring.basis)
        if coordinates is not None:
            return Formula(ring, target, coordinates.reshape(ring.rank, degree, target.rank))
    raise ValueError(f"basis must be independent over {target.parent}, and {shown(basis)} is not")


def usual(ring: FiniteRingModel) -> Formula:
    """The map that ``gray_image`` takes by default."""
    structure = structure_of(ring)
    if copies_of_one_ring(ring) is not None:
        return split(ring)
    if structure.uniformizer is not None and not structure.is_field:
        return chain_ring(ring)
    if ring.size == 16 and _uv_map(ring) is not None:
        return f2uv(ring)
    hint = "GrayMap.subfield(A)" if structure.is_field else "a GrayMap"
    raise ValueError(f"gray_map must be given, since {ring.parent} has no usual one: pass {hint}")
