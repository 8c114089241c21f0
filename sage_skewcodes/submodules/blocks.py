"""
R/Rf as a sum of blocks: submodules that central elements tell apart, so that every submodule is the sum of its parts.

Over fields, a block is a primary component of ``divisors.fields``, with its closed count. Any other goes to
``cutting``.

REFERENCES:

- ``docs/algorithms/submodules.md``, "Blocks"
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from itertools import accumulate, pairwise

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.draws import Draws
from .._support.limits import require_within
from .._support.types import Array, FlatRows, IndexArray, MatrixArray, PolynomialArray
from ..divisors.fields.primary_components import PrimaryComponent, QuotientModule
from ..divisors.numbering.indexed_sets import IndexedSet, Mapped
from ..divisors.numbering.rows import additive_basis, to_coordinates
from ..divisors.twisted_ring import TwistedQuotient, twisted_ring_of
from ..linalg import AdditiveMap, RightFactor
from ..linalg.closures import Forms
from ..skew.arithmetic import SkewArithmetic
from ..skew.centre import finite_parts, substitution, without_derivation
from .cutting import Cutter
from .lattices import Lattice
from .meataxe import evaluated, primary_parts
from .morita import Action
from .sections import Section
from .space import WordSpace, skew_space

_COST_OF_SPLITTING = 8  # times the cube of the number of coordinates
# The order of a family rests on these.
_CENTRAL_COORDINATES, _HIGHEST_CENTRAL_DEGREE, _MIXTURES = 256, 24, 3


def _central_polynomials(arithmetic: SkewArithmetic, degree: int) -> MatrixArray:
    """Additive generators of those of at most this degree, by ascending degree."""
    ring = finite_parts(arithmetic)[0]
    monomials = additive_basis(ring, degree + 1)
    defects = [ring.sub(arithmetic.times_x(monomials), np.concatenate([0 * monomials[:, :1], monomials], axis=1))]
    for a in ring.generators:
        shifts = arithmetic.orbit(arithmetic.binomial(degree + 1, ring.zeros()), a[None], degree + 1)
        defects.append(ring.sub(ring.expand(shifts).reshape(monomials.shape), ring.mul(a, monomials)))
    matrix = np.concatenate(defects, axis=1).reshape(len(monomials), -1)
    kernel = AdditiveMap.from_matrix(ring.moduli * (degree + 1), ring.moduli * (matrix.shape[1] // ring.rank), matrix)
    return kernel.kernel.rows.reshape(-1, degree + 1, ring.rank).astype(ring.dtype)


class Factor:
    """The part e·M of M = R/Rf, for a primitive one e of the central idempotents that σ and δ keep."""

    def __init__(self, arithmetic: SkewArithmetic, f: PolynomialArray, quotient: TwistedQuotient) -> None:
        self._arithmetic, self._f, self.quotient = arithmetic, f, quotient
        self.space, self.twisted, self.f = skew_space(arithmetic, [f]), quotient.twisted, quotient.project(f)
        (self.prime,) = self.twisted.structure.prime_parts
        self.idempotent, self.sigma = self.lift(self.twisted.ring.one), finite_parts(arithmetic)[1]
        self.ring_length = int(ZZ(self.twisted.ring.size).valuation(self.prime))

    def lift(self, elements: Array) -> Array:
        ring = self.space.ring
        return ring.apply(elements.astype(ring.dtype), self.quotient.section)

    def vectors(self, polynomials: Array) -> FlatRows:
        """Of polynomials over e·A, of a degree below that of f."""
        words = self.space.ring.zeros(len(polynomials), self.space.length)
        words[:, : polynomials.shape[1]] = self.lift(polynomials)
        return self.space.vectors(words)

    @cached_property
    def ideals(self) -> list[FlatRows]:
        """The nonzero powers I, I², … of the stable radical, by additive generators in A."""
        ring, radical, found = self.twisted.ring, self.twisted.stable_radical, []
        power = radical
        while power.size > 1:
            found.append(self.lift(power.rows))
            power = ring.subgroup(ring.mul(power.rows[:, None], radical.rows[None]))
        return found

    @property
    def has_stable_chain(self) -> bool:
        """Whether e·A is a chain ring, or a field, and the twists keep its ideals."""
        structure = self.twisted.structure
        return structure.uniformizer is not None and structure.radical.size == self.twisted.stable_radical.size

    def _matrix(self, central: PolynomialArray) -> RightFactor:
        """Of multiplication by a central polynomial over e·A, which commutes with each c·Xⁱ."""
        rows = self._arithmetic.orbit(self._f, self._arithmetic.trim(self.lift(central)), self.space.length)
        return RightFactor(self.space.operator(self.space.ring.expand(rows)), self.space.modulus)

    def _central_variable(self) -> PolynomialArray | None:
        """A central polynomial that is not constant modulo the radical, if one of low degree is found."""
        arithmetic, ring = self.twisted.arithmetic, self.twisted.ring
        if not arithmetic.has_plain_twist:
            degree = min(_HIGHEST_CENTRAL_DEGREE, _CENTRAL_COORDINATES // ring.rank)
            for polynomial in _central_polynomials(arithmetic, degree):
                if degree and not self.twisted.structure.radical.contains(polynomial[1:]):
                    return arithmetic.trim(polynomial)
        inner = without_derivation(arithmetic)
        if inner is None or self.twisted.sigma.inverse is None:
            return None
        return arithmetic.power(np.array([ring.neg(inner[1]), ring.one]), self.twisted.sigma.order)

    def _parts(self, generator: Array, matrix: RightFactor) -> list[tuple[Array, Action]]:
        """The primary components of a block under a central element, each with that element's nilpotent function."""
        parts = primary_parts(generator, matrix, self.space.modulus, self.prime)
        return [(part, partial(evaluated, prime, matrix, self.space.modulus)) for prime, _, part in parts]

    def _generator(self) -> Array:
        return self.vectors(self.twisted.ring.one[None, None])[0]

    def _general_blocks(self) -> Iterator[Block]:
        space, ring, arithmetic = self.space, self.twisted.ring, self.twisted.arithmetic
        what = f"splitting the words of length {space.length:,} into blocks takes about"
        require_within("family_operations", _COST_OF_SPLITTING * space.width**3, what, "use a shorter length")
        constants = ring.subgroup(_central_polynomials(arithmetic, 0))
        nilpotent = constants.intersection(self.twisted.structure.radical)
        matrices = space.ring.left_matrix(self.lift(nilpotent.rows))
        actions: list[Action] = [partial(space.mapped, matrix=matrix) for matrix in matrices]
        generator, variable = self._generator(), self._central_variable()
        if variable is None:
            yield Block(self, generator, actions)
            return
        # The variable alone does not tell apart factors that are conjugate over the prime field.
        draws, has_scalars = Draws(), constants.size > self.prime * nilpotent.size
        mixtures = [
            self._matrix(arithmetic.add(ring.mul(draws.member(constants), variable), draws.member(constants)[None]))
            for _ in range(_MIXTURES * has_scalars)
        ]
        for part, action in self._parts(generator, self._matrix(variable)):
            parts = [part]
            for matrix in mixtures:
                parts = [smaller for larger in parts for smaller, _ in self._parts(larger, matrix)]
            yield from (Block(self, smallest, [*actions, action]) for smallest in parts)

    def _field_blocks(self, plain: SkewArithmetic, beta: Array) -> Iterator[Block]:
        """Over fields that σ cycles, with δ inner: in ``plain`` = A[Y; σ], where Y = X − β."""
        ring, n = self.twisted.ring, self.space.length
        if ring.is_zero(beta):
            module, back = QuotientModule(self.twisted, self.f), None
        else:
            f = ring.matmul(self.f[None], substitution(plain, beta, n + 1))[0]
            module = QuotientModule(twisted_ring_of(plain), f)
            back = substitution(self.twisted.arithmetic, ring.neg(beta), n)

        def vectors(words: MatrixArray) -> FlatRows:
            return self.vectors(words if back is None else ring.matmul(words, back))

        for component in module.components:
            yield FieldBlock(self, component, vectors)
        if module.has_nilpotent_component:
            cofactor = module.centre.inflate(module.bound[np.flatnonzero(ring.nonzero(module.bound))[0] :])
            variable = self.twisted.arithmetic.power(np.array([ring.neg(beta), ring.one]), module.centre.order)
            action = self._matrix(variable).after
            yield Block(self, vectors(module.times(cofactor, plain.one)[None])[0], [action])

    @cached_property
    def blocks(self) -> list[Block]:
        inner = without_derivation(self.twisted.arithmetic) if self.twisted.is_orbit_of_fields else None
        return list(self._general_blocks() if inner is None else self._field_blocks(*inner))


class MixedFactor(Factor):
    """The same for a mixed ``space``, whose generators are one vector for each of the lifted ``moduli``."""

    def __init__(
        self, arithmetic: SkewArithmetic, moduli: Sequence[PolynomialArray], quotient: TwistedQuotient, space: WordSpace
    ) -> None:
        super().__init__(arithmetic, moduli[0], quotient)
        self.space, self._moduli = space, moduli

    def _generator(self) -> Array:
        words = self.space.ring.zeros(len(self._moduli), self.space.length)
        words[np.arange(len(words)), [columns.start for _, columns in self.space.ambient.placed]] = self.idempotent
        return self.space.vectors(words)

    def _matrix(self, central: PolynomialArray) -> RightFactor:
        space, lifted = self.space, self._arithmetic.trim(self.lift(central))
        rows = space.ring.zeros(space.length, space.length)
        for f, (_, columns) in zip(self._moduli, space.ambient.placed, strict=True):
            rows[columns, columns] = self._arithmetic.orbit(f, lifted, len(f) - 1)
        return RightFactor(space.operator(space.ring.expand(rows)), space.modulus)

    def _parts(self, generator: Array, matrix: RightFactor) -> list[tuple[Array, Action]]:
        """The parts of the generators that belong to one prime stay together."""
        modulus, found = self.space.modulus, dict[tuple[int, ...], list[Array]]()
        for vector in generator:
            for prime, _, part in primary_parts(vector, matrix, modulus, self.prime):
                found.setdefault(tuple(prime.tolist()), []).append(part)
        primes = sorted(found, key=lambda prime: (len(prime), prime))
        return [
            (np.array(found[p]), partial(evaluated, np.array(p, dtype=generator.dtype), matrix, modulus))
            for p in primes
        ]

    @cached_property
    def blocks(self) -> list[Block]:
        return [block for block in self._general_blocks() if block.section.length]


class Block:
    """
    The submodule that ``generator``, or its rows, generate. The ``actions`` are nilpotent on it.

    Its *layers* are the sections between its multiples by the powers of the stable radical, the top one first.
    """

    def __init__(self, factor: Factor, generator: Array, actions: list[Action]) -> None:
        self.factor, self.space, self._generator, self._actions = factor, factor.space, generator, actions
        self._lattices: dict[int, Lattice] = {}

    @cached_property
    def section(self) -> Section:
        form, floor = self.space.form(self._generator.reshape(-1, self.space.width)), self.space.floor
        return Section(self.space, np.zeros_like(form) if floor is None else floor, form, self.factor.prime)

    @cached_property
    def _cuts(self) -> list[Forms]:
        """The block, its multiples by I, I², …, and zero."""
        space, whole = self.space, self.section
        multiples = [
            space.form(np.concatenate([space.mapped(whole.rows, matrix) for matrix in space.ring.left_matrix(ideal)]))
            for ideal in self.factor.ideals
        ]
        return [whole.upper, *multiples, whole.lower]

    @cached_property
    def _cutter(self) -> Cutter:
        return Cutter(self.section, self._actions, self.factor.sigma)

    @property
    def grade_count(self) -> int:
        """A bound on the number of grades, if each layer has its own digit."""
        layers, length = len(self.factor.ideals) + 1, self.section.length
        return length if self._is_chain else (length // layers + 1) ** layers

    @cached_property
    def _closed(self) -> Lattice | None:
        return self._cutter.closed(self.section, 1)

    @property
    def _is_chain(self) -> bool:
        return self._closed is not None and all(members.count == 1 for members in self._closed.sets.values())

    def _new_lattice(self, radix: int) -> Lattice:
        if radix == 1 and self._closed:
            return self._closed
        layers = [self.section.between(lower, upper) for upper, lower in pairwise(self._cuts)]
        if self._closed is None or not self._is_chain:
            return self._cutter.of_layers([(layer, radix**i) for i, layer in enumerate(layers) if layer.length])
        # The layers of a chain fill from the bottom.
        weights = [radix**i for i, layer in reversed(list(enumerate(layers))) for _ in range(layer.length)]
        grades = list(accumulate(weights, initial=0))
        return Lattice(self.section, {grades[length]: members for length, members in self._closed.sets.items()})

    def lattice(self, radix: int = 1) -> Lattice:
        """Graded by Σ radixⁱ·ℓᵢ, where ℓᵢ is the length that a submodule has in layer i."""
        if radix not in self._lattices:
            self._lattices[radix] = self._new_lattice(radix)
        return self._lattices[radix]


class FieldBlock(Block):
    """A primary component over fields. ``vectors`` takes words of its module to the space."""

    grade_count = 1

    def __init__(self, factor: Factor, component: PrimaryComponent, vectors: Callable[[MatrixArray], FlatRows]) -> None:
        super().__init__(factor, vectors(component.generator[None])[0], [])
        self._component, self._vectors = component, vectors

    def _of_rows(self, rows: IndexArray) -> FlatRows:
        return self._vectors(to_coordinates(self.factor.twisted.ring, rows))

    def _new_lattice(self, radix: int) -> Lattice:
        summand, unit = self._component.summand(), self.factor.ring_length
        sets: dict[int, IndexedSet] = {
            k * unit: Mapped(summand.of_dimension(k), lambda: self._of_rows) for k in summand.dimensions
        }
        return Lattice(self.section, sets)
