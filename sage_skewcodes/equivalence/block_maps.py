"""
The maps between additive or mixed codes: each position has an additive bijection of its own alphabet.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Equivalence"
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import lcm

import numpy as np

from .._support.errors import TooMuchWork, reworded
from .._support.types import Array, IndexArray, IntegerMatrix, MatrixArray, Positions
from ..metrics.weights import Weight
from ..metrics.words import SymplecticWeight, parts_of_weight
from ..rings.model.finite import FiniteRingModel
from ..rings.twists.automorphisms import all_automorphisms
from ..rings.twists.maps import MatrixMap
from ..rings.units import units_of
from ..spans.ambient import Alphabet, Ambient
from ..spans.pairings import Pairing
from ..spans.span import Span
from .labeller import require_edges
from .monomial import column_orbits, identity_map


@dataclass(frozen=True, eq=False)
class BlockMonomial:
    """Entry j of the image of x is x[``sources[j]``] times ``matrices[j]``, in the coordinates of its alphabet."""

    ambient: Ambient
    sources: Positions
    matrices: tuple[IntegerMatrix, ...]

    @classmethod
    def diagonal(cls, ambient: Ambient, of_blocks: list[IntegerMatrix] | None = None) -> BlockMonomial:
        """With one matrix for each block, by default the identity."""
        given = of_blocks or [block.alphabet.ring.basis for block in ambient.blocks]
        matrices = (matrix for matrix, block in zip(given, ambient.blocks, strict=True) for _ in range(block.length))
        return cls(ambient.over(None), np.arange(ambient.length), tuple(matrices))

    @cached_property
    def _rings(self) -> list[FiniteRingModel]:
        return [alphabet.ring for alphabet in self.ambient.alphabets()]

    def __call__(self, words: MatrixArray) -> MatrixArray:
        symbols = [part[:, j] for part in self.ambient.parts(words) for j in range(part.shape[1])]
        columns = zip(self.ambient.alphabets(), self.sources.tolist(), self.matrices, strict=True)
        return np.stack([own.held(own.ring.apply(symbols[source], matrix)) for own, source, matrix in columns], axis=1)

    def of_span(self, span: Span) -> Span:
        images = self(span.additive_generators)
        return span.like(images) if span.ambient.mixed else Span.of_sums(self.ambient.holder, images)

    def after(self, other: BlockMonomial) -> BlockMonomial:
        columns = zip(self._rings, self.sources.tolist(), self.matrices, strict=True)
        matrices = tuple(ring.apply(other.matrices[source], matrix) for ring, source, matrix in columns)
        return BlockMonomial(self.ambient, other.sources[self.sources], matrices)

    def inverse(self) -> BlockMonomial:
        places = np.argsort(self.sources)
        matrices = tuple(inverse_of(self._rings[place], self.matrices[place]) for place in places.tolist())
        return BlockMonomial(self.ambient, places, matrices)

    def cycles(self) -> int:
        """The order of its permutation."""
        return lcm(*map(len, column_orbits([self], self.ambient.length)))  # type: ignore[list-item]

    def diagonal_order(self) -> int:
        """The least exponent that makes all the matrices 1."""
        return lcm(*(_order(ring, matrix) for ring, matrix in zip(self._rings, self.matrices, strict=True)))

    @cached_property
    def key(self) -> Hashable:
        return (
            self.ambient.layout,
            tuple(self.sources.tolist()),
            tuple(tuple(m.ravel().tolist()) for m in self.matrices),
        )

    @property
    def is_identity(self) -> bool:
        return self.key == BlockMonomial.diagonal(self.ambient).key


def inverse_of(ring: FiniteRingModel, matrix: IntegerMatrix) -> IntegerMatrix:
    return ring.linear_map(matrix).preimages(ring.basis)[0]


def _order(ring: FiniteRingModel, matrix: IntegerMatrix) -> int:
    order, power = 1, matrix
    while not ring.equal(power, ring.basis):
        order, power = order + 1, ring.apply(power, matrix)
    return order


@dataclass(frozen=True)
class PositionRules:
    """What the map of one position must keep. Positions with equal rules may be exchanged."""

    alphabet: Alphabet
    weight: Weight
    pairing: Pairing | None

    @property
    def ring(self) -> FiniteRingModel:
        return self.alphabet.ring

    @cached_property
    def values(self) -> IndexArray | None:
        """Of the form, on all pairs of symbols."""
        if self.pairing is None:
            return None
        symbols = self.ring.elements
        return self.alphabet.onto.source.indices(
            self.pairing.of_symbols(self.alphabet, symbols[:, None], symbols[None])
        )

    def images(self, matrix: IntegerMatrix) -> IndexArray:
        return self.ring.indices(self.ring.apply(self.ring.elements, matrix))

    def are_kept_by(self, matrix: IntegerMatrix, theta: MatrixMap) -> bool:
        """The values of the form must change by θ."""
        if self.weight.maximum > 1 and not np.array_equal(self.weight.table[self.images(matrix)], self.weight.table):
            return False
        if self.pairing is None:
            return True
        before, after = (self.pairing.of_symbols(self.alphabet, x[:, None], x[None]) for x in (self.ring.basis, matrix))
        return np.array_equal(theta(before), after)


class BlockMaps:
    """
    The group of maps that an equivalence allows in one space.

    Under ``"additive"`` a position may have any bijection that keeps its rules. Otherwise it has one of ``listed``,
    and one of the ``twists`` acts on all positions at once.
    """

    def __init__(self, ambient: Ambient, equivalence: str, weight: Weight, pairing: Pairing | None) -> None:
        if isinstance(weight, SymplecticWeight) or (pairing and pairing.is_symplectic):
            raise ValueError("equivalence does not take the symplectic metric or form: compare StabilizerCode objects")
        if ambient.mixed and equivalence == "additive" and ambient.holder.rank > 1:
            raise ValueError('equivalence must not be "additive" for mixed codes, since such maps lose the module')
        self.ambient, self.equivalence, self.weight, self.pairing = ambient, equivalence, weight, pairing
        self.ring, self.is_blind = ambient.holder, weight.maximum == 1
        pairs = zip(ambient.blocks, parts_of_weight(weight), strict=True)
        self.rules = [PositionRules(block.alphabet, part, pairing) for block, part in pairs]
        self.identity = BlockMonomial.diagonal(ambient)
        for rules, block in zip(self.rules, ambient.blocks, strict=True):
            require_edges(block.length * rules.ring.size ** (1 if equivalence == "permutational" else 2))

    @cached_property
    def of_columns(self) -> list[PositionRules]:
        return [
            rules for rules, block in zip(self.rules, self.ambient.blocks, strict=True) for _ in range(block.length)
        ]

    def _with_units(self, rules: PositionRules, theta: MatrixMap) -> Iterator[IntegerMatrix]:
        """The maps x ↦ θ(x)·u of one alphabet that keep the rules."""
        ring, onto = rules.ring, rules.alphabet.onto
        if onto(theta(onto.kernel.rows)).any():
            return
        units = units_of(ring)
        allowed = (
            ring.one[None] if self.equivalence == "permutational" else ring.at(units.indices(np.arange(units.count)))
        )
        matrices = (ring.mul(onto(theta(onto.section)), unit) for unit in allowed)
        yield from (matrix for matrix in matrices if rules.are_kept_by(matrix, theta))

    @cached_property
    def listed(self) -> dict[PositionRules, Array]:
        """Empty under ``"additive"``."""
        if self.equivalence == "additive":
            return {}
        return {rules: np.array([*self._with_units(rules, identity_map(self.ring))]) for rules in self.rules}

    @cached_property
    def twists(self) -> list[BlockMonomial]:
        """One from each coset of the maps without an automorphism. The first is the identity."""
        if self.equivalence != "semilinear" or self.ring.rank == 1:
            return [self.identity]
        try:
            others = all_automorphisms(self.ring)[1:]
        except TooMuchWork as error:
            raise reworded(error, error.reason, 'pass equivalence="linear"') from None
        found = [self.identity]
        for theta in others:
            matrices = [matrix for rules in self.rules for matrix in [*self._with_units(rules, theta)][:1]]
            if len(matrices) == len(self.rules):
                twist = BlockMonomial.diagonal(self.ambient, matrices)
                # Where a block has no positions, two automorphisms may do the same.
                found += [] if any(self._is_untwisted(twist.after(each.inverse())) for each in found) else [twist]
        return found

    def _is_untwisted(self, monomial: BlockMonomial) -> bool:
        columns = zip(self.of_columns, monomial.matrices, strict=True)
        if self.equivalence == "additive":
            return all(rules.are_kept_by(matrix, identity_map(self.ring)) for rules, matrix in columns)
        return all((self.listed[rules] == matrix).all(axis=(1, 2)).any() for rules, matrix in columns)

    def allows(self, monomial: BlockMonomial) -> bool:
        if [self.of_columns[source] for source in monomial.sources.tolist()] != self.of_columns:
            return False
        return any(self._is_untwisted(monomial.after(twist.inverse())) for twist in self.twists)


@lru_cache(maxsize=32)
def _block_maps(ambient: Ambient, equivalence: str, weight: Weight, pairing: Pairing | None) -> BlockMaps:
    return BlockMaps(ambient, equivalence, weight, pairing)


def block_maps(ambient: Ambient, equivalence: str, weight: Weight, pairing: Pairing | None) -> BlockMaps:
    """The scalars of the space do not count."""
    upright = Ambient(ambient.ring.upright, ambient.length, ambient.mixed)
    return _block_maps(upright, equivalence, weight, pairing)
