"""Finds the twists of a ring: its automorphisms, its σ-derivations, its Frobenius and its conjugation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, permutations, product
from math import factorial, isqrt, prod

import numpy as np

from ..._support.keeping import kept_on_owner
from ..._support.limits import refusal, require_within, work_limits
from ..._support.pari_guard import is_main_thread, require_main_thread
from ..._support.types import (
    ElementArray,
    ElementLike,
    IntegerMatrix,
    MapLike,
    MatrixArray,
    Ring,
    RingElement,
    WordArray,
)
from ...linalg import AdditiveMap, Array, require_room
from ..model.base import RingModel
from ..model.entries import one_warning, read_entry
from ..model.finite import FiniteRingModel
from ..model.registry import finite_model_of, model_of
from ..structure import SimpleFactor, structure_of
from .maps import FunctionMap, MatrixMap, RingMap
from .morphisms import RingEndomorphism, SigmaDerivation
from .reading import endomorphism_with_images, injective_graph, read_endomorphism


def _powers(ring: FiniteRingModel, x: Array, count: int) -> Array:
    """1, x, …, x^count, on a new last axis but one."""
    powers = [np.broadcast_to(ring.one, x.shape)]
    for _ in range(count):
        powers.append(ring.mul(powers[-1], x))
    return np.stack(powers, axis=-2)


def _needed_generators(ring: FiniteRingModel) -> WordArray:
    """The ring's generators, without those that lie in the subring of the earlier ones."""
    needed, subring = ring.zeros(0), ring.subgroup(ring.one)
    for generator in ring.generators:
        if not subring.contains(generator[None]):
            needed, size = np.concatenate([needed, generator[None]]), 0
            while subring.size > size:
                size = subring.size
                subring = subring.extended(ring.mul(subring.rows[:, None], needed[None]).reshape(-1, ring.rank))
    return needed


def _conjugates(ring: FiniteRingModel, x: ElementArray) -> WordArray:
    """The elements that satisfy the same integer polynomials as x."""
    powers = _powers(ring, x, ring.rank)
    relations = AdditiveMap.from_matrix([ring.characteristic] * len(powers), ring.moduli, powers).kernel
    found = []
    for start in range(0, ring.size, 4096):
        part = ring.elements[start : start + 4096]
        values = ring.reduce(relations.rows @ _powers(ring, part, ring.rank))
        found.append(part[~values.any(axis=(1, 2))])
    return np.concatenate(found)


_GIVE_THE_MAP = "give the map that you need by the images of the generators"


def _is_galois_ring(ring: FiniteRingModel) -> bool:
    structure = structure_of(ring)
    return structure.is_local and structure.radical == ring.left_ideal(ring.encode(structure.simple_factors[0].prime))


class _IsomorphicComponents:
    """
    All the components of a ring that are isomorphic to one of them, T.

    ``onto[i]`` is the matrix of a map from the ring onto T that is an isomorphism on the i-th of them and 0 on the
    other components, and ``back[i]`` that of its inverse.
    """

    def __init__(self, ring: FiniteRingModel, first: int) -> None:
        self.ring, self.first, self.target = ring, first, structure_of(ring).components[first].target
        self.onto: list[IntegerMatrix] = []
        self.back: list[IntegerMatrix] = []
        self.automorphisms = list(_automorphisms(self.target))

    def takes(self, index: int) -> bool:
        """Adds a component, if it is isomorphic to T."""
        ring, target, structure = self.ring, self.target, structure_of(self.ring)
        source = structure.components[index].target
        if not look_alike(source, target):
            return False
        matrix = _isomorphism_of_components(ring, index, self.first)
        if matrix is not None:
            lifted = AdditiveMap.from_matrix(ring.moduli, target.moduli, matrix).preimages(target.basis)[0]
            self.onto.append(matrix)
            self.back.append(ring.mul(structure.central_idempotents[index], lifted))
        return matrix is not None

    @property
    def count(self) -> int:
        return factorial(len(self.onto)) * len(self.automorphisms) ** len(self.onto)

    def matrices(self) -> Iterator[IntegerMatrix]:
        """Each permutation of these components, with each choice of an automorphism on every one."""
        for backs in permutations(self.back):
            for inner in product(self.automorphisms, repeat=len(backs)):
                images = np.concatenate([a(onto) for a, onto in zip(inner, self.onto, strict=True)], axis=1)
                yield self.ring.apply(images, np.concatenate(backs))


def look_alike(ring: FiniteRingModel, other: FiniteRingModel) -> bool:
    """True for isomorphic rings, and quick."""

    def invariants(ring: FiniteRingModel) -> tuple[object, ...]:
        factors = sorted(factor.size for factor in structure_of(ring).simple_factors)
        return ring.is_commutative, factors, [layer.size for layer in structure_of(ring).radical_powers]

    is_alike = (ring.size, ring.characteristic) == (other.size, other.characteristic)
    return is_alike and invariants(ring) == invariants(other)


def _classes_of_components(ring: FiniteRingModel) -> list[_IsomorphicComponents]:
    classes: list[_IsomorphicComponents] = []
    for index in range(len(structure_of(ring).components)):
        if not any(found.takes(index) for found in classes):
            classes.append(_IsomorphicComponents(ring, index))
            classes[-1].takes(index)
    return classes


def _sums(ring: FiniteRingModel, classes: list[_IsomorphicComponents]) -> Iterator[IntegerMatrix]:
    """One matrix of each class, added up. Unlike ``itertools.product``, this lists no class."""
    for matrix in classes[0].matrices():
        yield from (ring.add(matrix, rest) for rest in _sums(ring, classes[1:])) if classes[1:] else [matrix]


def _splits(ring: FiniteRingModel) -> bool:
    """Whether to go by the components. Finding them may take PARI, which the search does without."""
    is_searchable = not is_main_thread() and ring.size <= work_limits.automorphism_ring_size
    return not is_searchable and len(structure_of(ring).central_idempotents) > 1


def _automorphisms(ring: FiniteRingModel) -> Iterator[MatrixMap]:
    """
    The powers of Frobenius on a Galois ring. On a product, what its components give. Elsewhere, a search for the images
    of one generator after another.

    An automorphism permutes the primitive central idempotents, so it maps each component isomorphically onto one.
    """
    if not _is_galois_ring(ring):
        if _splits(ring):
            return (MatrixMap(ring, matrix) for matrix in _sums(ring, _classes_of_components(ring)))
        what = f"listing the automorphisms of {ring.parent} searches its"
        require_within("automorphism_ring_size", ring.size, what, _GIVE_THE_MAP)
    return searched_automorphisms(ring, work_limits.automorphism_trials)


def searched_automorphisms(ring: FiniteRingModel, most_trials: int) -> Iterator[MatrixMap]:
    """All of them, without a look at the components. ``most_trials`` is for the images of each generator."""
    structure = structure_of(ring)
    if _is_galois_ring(ring):
        yield from (frobenius(ring).power(i) for i in range(ring.rank))
        return
    points, layers = _needed_generators(ring), structure.radical_powers
    choices = [_conjugates(ring, x) for x in points]
    for i, x in enumerate(points):  # automorphisms keep each power of the radical
        alike = [layer.members(choices[i]) == layer.contains(x[None]) for layer in layers]
        choices[i] = choices[i][np.all(alike, axis=0)]
    partial: Iterable[Array] = [ring.zeros(0)]
    for candidates in choices:
        earlier = list(partial)
        if (trials := len(earlier) * len(candidates)) > most_trials:
            reason = f"listing the automorphisms of {ring.parent} takes at least {trials:,} trials"
            raise refusal("automorphism_trials", trials, f"{reason}, and the limit is {most_trials:,}", _GIVE_THE_MAP)
        partial = _extensions(ring, points, earlier, candidates)
    for images in partial:
        found = endomorphism_with_images(ring, points, images)
        assert found is not None
        yield found


def _extensions(
    ring: FiniteRingModel, points: WordArray, earlier: Iterable[WordArray], candidates: WordArray
) -> Iterator[WordArray]:
    """Each list of images in ``earlier``, with each candidate for the next point that keeps the map injective."""
    longer = (np.concatenate([images, y[None]]) for images in earlier for y in candidates)
    return (images for images in longer if injective_graph(ring, points[: len(images)], images))


def _isomorphism_of_components(ring: FiniteRingModel, index: int, onto: int = 0) -> IntegerMatrix | None:
    """The matrix of x ↦ φ(e·x), for the first isomorphism φ from component ``index`` onto component ``onto``."""
    structure = structure_of(ring)
    source, target = structure.components[index], structure.components[onto]
    if source.target is target.target:
        return source.matrix
    if source.target.chart.is_field and target.target.chart.is_field:
        require_main_thread("identifying two fields")
        roots = source.target.parent.modulus().roots(target.target.parent, multiplicities=False)
        powers = min(roots, key=target.target.chart.coordinates).powers(source.target.rank)
        return target.target.apply(source.matrix, target.target.encode_all(powers))
    what, instead = "identifying the components with each other searches their", "build a GrayMap from its images"
    require_within("component_size", target.target.size, what, instead)
    e, first, generators = structure.central_idempotents[index], structure.central_idempotents[onto], ring.generators
    points = np.concatenate([[e, first], ring.mul(e, generators)])
    partial: Iterable[Array] = [np.array([first, e])]
    for generator in generators:  # where a generator can go to itself, it does
        candidates = np.concatenate([ring.mul(first, generator)[None], target.lift(target.target.elements)])
        partial = _extensions(ring, points, partial, candidates)
    for images in partial:
        graph = injective_graph(ring, points, images)
        assert graph is not None
        solver = AdditiveMap(ring.moduli, graph.rows[:, : ring.rank], ring.moduli, graph.rows[:, ring.rank :])
        return target(solver.preimages(ring.mul(e, ring.basis))[0])
    return None


@kept_on_owner
def copies_of_one_ring(ring: FiniteRingModel) -> MatrixArray | None:
    """For each basis element, its components as elements of the first one, if there are several and all alike."""
    components = structure_of(ring).components
    if len({component.target.size for component in components}) > 1:
        return None
    matrices = [_isomorphism_of_components(ring, i) for i in range(len(components))]
    found = [matrix for matrix in matrices if matrix is not None]
    return np.stack(found, axis=1) if len(found) == len(matrices) > 1 else None


def _on_teichmuller_elements(ring: FiniteRingModel, exponent: Callable[[SimpleFactor], int]) -> MatrixMap | None:
    """The map that raises each component's Teichmüller elements to a power and fixes the other generators, if any."""
    structure, points, images = structure_of(ring), [], []
    for factor in structure.simple_factors:
        lifts = ring.mul(factor.idempotent, ring.basis)
        while structure.radical.size > 1 and not ring.equal(lifts, higher := ring.power(lifts, factor.field_size)):
            lifts = higher
        points.append(lifts)
        images.append(ring.power(lifts, exponent(factor)))
    subring = ring.subgroup(np.concatenate(points))
    if subring.size == ring.size:
        solver = AdditiveMap(ring.moduli, np.concatenate(images), ring.moduli, np.concatenate(points))
        return MatrixMap(ring, solver.preimages(ring.basis)[0])
    return endomorphism_with_images(ring, np.concatenate(points), np.concatenate(images))


@kept_on_owner
def frobenius(ring: FiniteRingModel) -> MatrixMap:
    """The automorphism of a commutative ring that is x ↦ xᵖ on Teichmüller elements."""
    if ring.is_commutative and (found := _on_teichmuller_elements(ring, lambda factor: factor.prime)):
        return found
    raise ValueError(f"{ring.parent} has no Frobenius automorphism that fixes its other generators: give the map")


@kept_on_owner
def conjugation(ring: FiniteRingModel) -> MatrixMap:
    """The involution of the Hermitian form: x ↦ x^√q on each residue field, or else the only one there is."""
    involutions: list[MatrixMap] = []
    if ring.is_commutative:
        are_squares = all(
            isqrt(factor.field_size) ** 2 == factor.field_size for factor in structure_of(ring).simple_factors
        )
        if are_squares and (found := _on_teichmuller_elements(ring, lambda factor: isqrt(factor.field_size))):
            return found
        involutions = list(islice((a for a in _automorphisms(ring) if not a.is_identity and a.after(a).is_identity), 2))
        if len(involutions) == 1:
            return involutions[0]
    finding = f"has {'several' if involutions else 'none'}" if ring.is_commutative else "is not commutative"
    raise ValueError(
        f"the Hermitian form needs a commutative ring with one automorphism of order 2, and {ring.parent} "
        f"{finding}: pass the automorphism that you mean as form"
    )


def commutator_map(sigma: RingMap, beta: ElementArray) -> RingMap:
    """The inner σ-derivation a ↦ β·a − σ(a)·β."""
    ring: RingModel = sigma.ring

    def commutator(a: Array) -> Array:
        return ring.sub(ring.mul(beta, a), ring.mul(sigma(a), beta))

    if isinstance(ring, FiniteRingModel):
        return MatrixMap(ring, commutator(ring.basis))
    return FunctionMap(ring, lambda x: ring.decode(commutator(ring.encode(x))))


def all_automorphisms(ring: FiniteRingModel) -> list[MatrixMap]:
    """The identity comes first."""
    if _splits(ring):
        classes, points = _classes_of_components(ring), _needed_generators(ring)
        count = prod(alike.count for alike in classes)
        require_within("listed_maps", count, f"the automorphisms of {ring.parent} are", _GIVE_THE_MAP)
        # In the order in which the search would find them.
        maps = (MatrixMap(ring, matrix) for matrix in _sums(ring, classes))
        found = sorted(maps, key=lambda automorphism: ring.indices(automorphism(points)).tolist())
    else:
        found = list(_automorphisms(ring))
    return sorted(found, key=lambda automorphism: not automorphism.is_identity)


def ring_automorphisms(A: Ring) -> list[RingEndomorphism]:
    r"""
    Return all automorphisms of a finite ring, the identity first.

    INPUT:

    - ``A`` -- a finite field or Galois ring of any size, another ring of at most
      ``work_limits.automorphism_ring_size`` elements, or a product of such rings

    ALGORITHM:

    On a field or a Galois ring they are the powers of Frobenius. On another ring, each generator is tried against the
    elements that satisfy the same integer polynomials and lie in the same powers of the radical. A ring that splits has
    the automorphisms of its components, composed with the permutations of those that are isomorphic.

    EXAMPLES::

        sage: from sage_skewcodes import ring_automorphisms
        sage: P.<x, y> = GF(2)[]
        sage: A.<u, v> = P.quotient([x^2, y^2])
        sage: len(ring_automorphisms(A))
        24
        sage: len(ring_automorphisms(MatrixSpace(GF(2), 2)))
        6
        sage: P.<x, y> = GF(25)[]
        sage: len(ring_automorphisms(P.quotient([x^2 - x, y^2 - y])))
        384
    """
    return [*map(RingEndomorphism, all_automorphisms(finite_model_of(A, "listing automorphisms")))]


def sigma_derivations(A: Ring, sigma: MapLike | None = None) -> list[SigmaDerivation]:
    r"""
    Return all `\sigma`-derivations of a finite ring, zero first.

    They are the additive maps with `\delta(ab) = \sigma(a)\delta(b) + \delta(a)b`, and come from one
    linear system. More than ``work_limits.listed_maps`` are refused.

    INPUT:

    - ``A`` -- a finite ring
    - ``sigma`` -- an endomorphism, as :class:`SkewRing` takes it (default: the identity)

    EXAMPLES::

        sage: from sage_skewcodes import sigma_derivations
        sage: A.<u> = GF(2)["x"].quotient("x^2")
        sage: [delta(u) for delta in sigma_derivations(A)]
        [0, 1, u, u + 1]
    """
    ring = finite_model_of(A, "listing derivations")
    twist, rank, unit = read_endomorphism(ring, sigma), ring.rank, np.eye(ring.rank, dtype=np.int64)
    points = np.concatenate([ring.one[None], _needed_generators(ring)])
    require_room(rank**4 * (len(points) + 2), "the system for the derivations", "give delta by a dict")
    # The unknown is the matrix of δ, flattened. Its row i must be killed by the order of eᵢ.
    equations = [np.kron(np.diag(np.array(ring.moduli, dtype=ring.dtype)), unit)]
    for b in points:
        times_b = ring.right_matrix(b)
        twisted = np.concatenate([np.kron(b[:, None], m) for m in ring.left_matrix(twist(ring.basis))], axis=1)
        equations.append(np.kron(times_b.T, unit) - twisted - np.kron(unit, times_b))
    system = np.concatenate(equations, axis=1) % ring.characteristic
    solutions = AdditiveMap.from_matrix(ring.moduli * rank, ring.moduli * (rank * len(equations)), system).kernel
    instead = "give the one that you need by a dict, or by inner_derivation"
    require_within("listed_maps", solutions.size, f"these derivations of {ring.parent} are", instead)
    matrices = solutions.elements_at(np.arange(solutions.size)).reshape(-1, rank, rank)
    return [SigmaDerivation(twist, MatrixMap(ring, matrix)) for matrix in matrices]


def inner_derivation(A: Ring, sigma: MapLike | None, beta: ElementLike) -> SigmaDerivation:
    r"""
    Return the `\sigma`-derivation `a \mapsto \beta a - \sigma(a)\beta`.

    INPUT:

    - ``A`` -- a ring
    - ``sigma`` -- an endomorphism, as :class:`SkewRing` takes it, or ``None`` for the identity
    - ``beta`` -- an element of ``A``

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, inner_derivation
        sage: F.<w> = GF(4)
        sage: sigma = F.frobenius_endomorphism()
        sage: R.<X> = SkewRing(F, sigma, inner_derivation(F, sigma, 1))
        sage: X * w
        (w + 1)*X + 1
    """
    ring = model_of(A)
    with one_warning():
        twist = read_endomorphism(ring, sigma)
        return SigmaDerivation(twist, commutator_map(twist, read_entry(ring, beta, "beta")))


def primitive_idempotents(A: Ring) -> list[RingElement]:
    r"""
    Return the primitive central idempotents `e_i` of a finite ring, so that `A = \prod e_i A`.

    Their order is that of a code's ``component_codes()``. The factors of a ``cartesian_product`` keep theirs.

    ALGORITHM:

    For each prime `p` of the characteristic, let `Z` be the centre of `A`. The fixed points of `x \mapsto x^p` on
    `Z/pZ` are spanned by its primitive idempotents. These are separated by random elements of that span, and lifted by
    Newton's iteration `e \mapsto 3e^2 - 2e^3`.

    REFERENCES:

    - [Ron1990]_, for the decomposition of finite algebras

    EXAMPLES::

        sage: from sage_skewcodes import primitive_idempotents
        sage: A.<v> = GF(5)["x"].quotient("x^2 - 1")
        sage: primitive_idempotents(A)
        [3*v + 3, 2*v + 3]
        sage: primitive_idempotents(Zmod(12))
        [4, 9]
    """
    ring = finite_model_of(A, "listing idempotents")
    return [ring.decode(e) for e in structure_of(ring).central_idempotents]
