"""
The space that the words of a code lie in: blocks of alphabets, with the ring that acts on them.

Each alphabet is a quotient of one ring A, and is *held* in A as a subgroup. So every word is an array of the shape
(length, rank), and every code a subgroup of Aⁿ. The simplest space is Aⁿ itself, on which all of A acts.

REFERENCES:

- ``docs/algorithms/ambient.md``
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, groupby
from math import prod
from typing import NamedTuple

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.pari_guard import prime_factors
from .._support.types import Array, ElementArray, FlatRows, IntegerMatrix, MatrixArray
from ..linalg import AdditiveMap, Subgroup
from ..rings.model.base import RingModel
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import require_finite
from ..rings.projection import Projection
from ..rings.surjections import usual_multiplier
from ..rings.twists.automorphisms import all_automorphisms
from ..rings.units import units_of


def _as_subgroup(small: FiniteRingModel, large: FiniteRingModel) -> IntegerMatrix:
    """An additive injection of a quotient. For each prime, the greatest cyclic summands of the two are matched."""
    matrix = large.zeros(small.rank)
    for p in prime_factors(small.characteristic):
        ours, theirs = (
            sorted(((p ** prime_factors(m).get(p, 0), i) for i, m in enumerate(ring.moduli)), reverse=True)
            for ring in (small, large)
        )
        for (order, i), (_, j) in zip(ours, theirs, strict=False):
            matrix[i, j] += large.moduli[j] // order
    return large.reduce(matrix)


class Alphabet:
    """
    The target of ``onto``. The inner product takes its products into A by the ``multiplier``, if there is one.

    Where it can be, x is held as m·x for the usual multiplier m, and A then acts on it as on its own elements.
    """

    def __init__(self, onto: Projection, multiplier: ElementArray | None = None) -> None:
        self.onto, self.ring, holder = onto, onto.target, onto.source
        self.is_whole = self.ring is holder and holder.equal(onto.matrix, holder.basis)
        usual = holder.one if self.ring.size == holder.size else usual_multiplier(onto)
        self.multiplier = usual if multiplier is None else multiplier
        self.is_ideal = usual is not None and holder.left_ideal(usual).size == self.ring.size
        self._matrix = (
            holder.mul(onto.section, usual) if usual is not None and self.is_ideal else _as_subgroup(self.ring, holder)
        )
        multiplied = None if self.multiplier is None else holder.key(self.multiplier)
        self._key = holder, self.ring, self.ring.key(onto.matrix), multiplied

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alphabet) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def held(self, symbols: Array) -> Array:
        return symbols if self.is_whole else self.onto.source.apply(symbols, self._matrix)

    @cached_property
    def _holding(self) -> AdditiveMap:
        return AdditiveMap.from_matrix(self.ring.moduli, self.onto.source.moduli, self._matrix)

    def extended(self, matrix: IntegerMatrix) -> IntegerMatrix | None:
        """An additive bijection of A that does to the held symbols what this does to the alphabet, if one is found."""
        if self.is_whole:
            return matrix
        holder, units = self.onto.source, units_of(self.onto.source)
        before, after, unit = (
            self.held(self.ring.basis),
            self.held(matrix),
            self.onto.lift(self.ring.apply(self.ring.one, matrix)),
        )
        if holder.equal(before, after):
            return holder.basis
        lifts = holder.at(units.indices(np.arange(units.count)))
        lifts = lifts[(self.onto(lifts) == self.onto(unit)).all(axis=1)]
        maps = (holder.mul(theta.matrix, u) for theta in all_automorphisms(holder) for u in lifts)
        return next((found for found in maps if holder.equal(holder.apply(before, found), after)), None)

    def own(self, held: Array) -> Array:
        """The inverse of ``held``."""
        if self.is_whole:
            return held
        found = self._holding.preimages(held.reshape(-1, held.shape[-1]))[0]
        return found.reshape(*held.shape[:-1], self.ring.rank).astype(self.ring.dtype)


@kept_on_owner
def whole_alphabet(ring: FiniteRingModel) -> Alphabet:
    return Alphabet(Projection(ring, ring, ring.basis, ring.basis))


class Block(NamedTuple):
    """So many consecutive positions over one alphabet."""

    alphabet: Alphabet
    length: int


@dataclass(frozen=True)
class Ambient:
    """
    Without ``mixed`` blocks, there is one over the ring itself. ``scalars`` is the subring that acts, unless all do.

    A right module lies in a space over the opposite ring.
    """

    ring: RingModel
    length: int
    mixed: tuple[Block, ...] = ()
    scalars: Subgroup | None = None

    @classmethod
    def of_blocks(cls, blocks: Sequence[Block]) -> Ambient:
        return cls(blocks[0].alphabet.onto.source, sum(block.length for block in blocks), tuple(blocks))

    def over(self, scalars: Subgroup | None) -> Ambient:
        return replace(self, scalars=None if scalars is None or scalars.size == self.holder.size else scalars)

    @property
    def is_linear(self) -> bool:
        """Whether its codes are the submodules of Aⁿ."""
        return not self.mixed and self.scalars is None

    @property
    def holder(self) -> FiniteRingModel:
        return require_finite(self.ring, "this question about a code")

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.mixed or (Block(whole_alphabet(self.holder), self.length),)

    @cached_property
    def placed(self) -> list[tuple[Alphabet, slice]]:
        """Each block's alphabet and positions."""
        ends = accumulate(block.length for block in self.blocks)
        return [(alphabet, slice(end - n, end)) for (alphabet, n), end in zip(self.blocks, ends, strict=True)]

    @cached_property
    def layout(self) -> tuple[tuple[RingModel, int], ...]:
        """Two spaces have the same words exactly if this agrees, whatever acts on them."""
        return tuple((block.alphabet.ring, block.length) for block in self.mixed) or (
            (self.ring.upright, -self.length),
        )

    @cached_property
    def size(self) -> int:
        return prod(block.alphabet.ring.size**block.length for block in self.blocks)

    def parts(self, words: MatrixArray) -> list[MatrixArray]:
        """Each block of the words, over its own alphabet."""
        return [alphabet.own(words[..., columns, :]) for alphabet, columns in self.placed]

    def joined(self, parts: Sequence[MatrixArray]) -> MatrixArray:
        """The inverse of ``parts``."""
        return np.concatenate([b.alphabet.held(part) for b, part in zip(self.blocks, parts, strict=True)], axis=-2)

    def lifted(self, words: MatrixArray) -> MatrixArray:
        """Words over A that the maps of the blocks send to these."""
        pairs = zip(self.blocks, self.parts(words), strict=True)
        return np.concatenate([block.alphabet.onto.lift(part) for block, part in pairs], axis=-2)

    def reduced(self, words: MatrixArray) -> MatrixArray:
        """The images of any words over A under the maps of the blocks."""
        return self.joined([alphabet.onto(words[..., columns, :]) for alphabet, columns in self.placed])

    def adopted(self, other: Ambient, words: MatrixArray) -> MatrixArray:
        """Words of a space with the same ``layout``, as this one holds them."""
        return words if other.mixed == self.mixed else self.joined(other.parts(words))

    @property
    def basis(self) -> MatrixArray:
        """Words whose sums are the space."""
        units = self.holder.expand(self.holder.identity(self.length)).reshape(-1, self.length, self.holder.rank)
        return self.reduced(units) if self.mixed else units

    def multiples(self, words: MatrixArray) -> MatrixArray:
        """Words whose sums are the least code of this space that has the given ones."""
        ring, lifts = self.holder, self.lifted(words) if self.mixed else words
        scalars: FlatRows = ring.basis if self.scalars is None else self.scalars.rows
        products = np.stack([ring.mul(scalar, lifts) for scalar in scalars], axis=1).reshape(-1, *words.shape[1:])
        return self.reduced(products) if self.mixed else products

    def _owners(self) -> Iterator[int]:
        return (number for number, block in enumerate(self.mixed) for _ in range(block.length))

    def alphabets(self) -> list[Alphabet]:
        """That of each position."""
        return [block.alphabet for block in self.blocks for _ in range(block.length)]

    def on_columns(self, columns: Sequence[int]) -> Ambient:
        """Each block keeps its place, even if it has no position left. The columns must not mix the alphabets."""
        if not self.mixed:
            return replace(self, length=len(columns))
        owners = [*self._owners()]
        counts = np.bincount([owners[column] for column in columns], minlength=len(self.mixed)).tolist()
        found = Ambient.of_blocks([Block(b.alphabet, count) for b, count in zip(self.mixed, counts, strict=True)])
        own = self.alphabets()
        if (moved := [own[column] for column in columns]) != found.alphabets():
            rings = ", ".join(str(alphabet.ring.parent) for alphabet, _ in groupby(moved))
            raise ValueError(f"a position must stay within its alphabet, and these would run through {rings}")
        return found
