"""
Left submodules of an ``Ambient`` space, by default of Aⁿ. A right submodule is a span over the opposite ring.

A *word* has the shape (n, rank). A *flat row* is a word as one row of n·rank integers, for ``linalg``. **Flat rows run
backwards**: the last symbol comes first and the first symbol last, while the coordinates within a symbol keep their
order. The pivots of ``linalg`` are last entries, so they then fall on first symbols, as in the usual echelon form.

That holds for ``flatten``, ``unflatten`` and ``Span.group``. A plain ``reshape``, and the matrix that a model's
``expand`` gives, run forwards: never compare rows of the two kinds.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from sage.misc.prandom import randrange

from .._support.types import FlatRows, MatrixArray, Positions, WordArray
from ..linalg import AdditiveMap, Array, Subgroup, mixed_radix, require_room
from ..rings.model.base import RingModel
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import require_finite
from .ambient import Ambient
from .elimination import Systematic, eliminate, eliminate_sparsest_first
from .long_rows import LongRows, block_ranges, is_long

# From this rank on, elimination in the ring beats the Howell form of the rank² times larger integer matrix.
_ELIMINATION_RANK = 9
_HASHED_COLUMNS = 512


def flatten(words: MatrixArray) -> FlatRows:
    """Words as flat rows, with the first symbol last."""
    return words[:, ::-1].reshape(len(words), words.shape[1] * words.shape[2])


def unflatten(ring: FiniteRingModel, rows: FlatRows) -> MatrixArray:
    """The inverse of ``flatten``."""
    return rows.reshape(len(rows), rows.shape[1] // ring.rank, ring.rank)[:, ::-1].astype(ring.dtype)


def multiples(ring: FiniteRingModel, rows: MatrixArray) -> MatrixArray:
    """Words whose sums are the left span of ``rows``."""
    return ring.expand(rows).reshape(len(rows) * ring.rank, *rows.shape[1:])


class Span:
    """
    The left span of ``generators``, of shape (``height``, ``length``, rank). ``LongRows`` give them on demand.

    It has two forms, each made on demand: ``group``, which is canonical, and ``systematic``, which a free
    module may know cheaply. Questions go to the second where it exists, so that long principal codes never
    need the first.
    """

    def __init__(
        self,
        ring: RingModel,
        generators: MatrixArray | LongRows,
        systematic: Callable[[], Systematic] | None = None,
        additive: bool = False,
        ambient: Ambient | None = None,
    ) -> None:
        """``additive`` promises that the sums of the generators make the whole module, as they must outside Aⁿ."""
        self.is_linear = ambient is None or ambient.is_linear
        if ambient is not None:
            self.ambient = ambient
        self._long_rows: LongRows | None = None
        if isinstance(generators, LongRows):
            self._long_rows, (self.height, self.length) = generators, generators[:2]
        else:
            self.generators, (self.height, self.length) = generators, generators.shape[:2]
        require_room(self.length * ring.rank, "one word")
        self.ring = ring
        self._find_systematic, self._is_additive = systematic, additive

    @classmethod
    def from_systematic(cls, ring: RingModel, form: Systematic) -> Span:
        return cls(ring, form.rows, lambda: form)

    @classmethod
    def within(cls, ambient: Ambient, rows: MatrixArray) -> Span:
        """The least code of this space that has these words."""
        if ambient.is_linear:
            return cls(ambient.ring, rows)
        return cls(ambient.ring, ambient.multiples(rows), additive=True, ambient=ambient)

    @classmethod
    def of_sums(cls, ring: FiniteRingModel, rows: MatrixArray) -> Span:
        """The sums of these words, with all the scalars that keep them."""
        span = cls(ring, rows, additive=True, ambient=Ambient(ring, rows.shape[1]).over(ring.subgroup(ring.one)))
        return span.over(span.all_scalars)

    @cached_property
    def ambient(self) -> Ambient:
        return Ambient(self.ring, self.length)

    def over(self, scalars: Subgroup | None) -> Span:
        """The same words, which these scalars must keep."""
        if (ambient := self.ambient.over(scalars)) == self.ambient:
            return self
        return Span(self.ring, self.additive_generators, additive=True, ambient=ambient)

    @cached_property
    def all_scalars(self) -> Subgroup:
        """The subring of the a with a·C ⊆ C, where the space is not mixed."""
        ring = self.finite_ring
        if self.is_linear:
            return ring.subgroup(ring.basis)
        found = ring.subgroup(ring.basis)
        for word in self.echelon:
            if found == self.ambient.scalars:
                break
            if not self.contains(products := ring.mul(found.rows[:, None], word[None])):
                sources = np.concatenate([found.rows, ring.zeros(len(self.group.rows))])
                images = np.concatenate([flatten(products), self.group.rows])
                found = AdditiveMap(ring.moduli, sources, self.group.moduli, images).kernel
        return found

    def like(self, sums: MatrixArray) -> Span:
        """The code of this space that is the sums of these words."""
        return Span(self.ring, sums, additive=True, ambient=self.ambient)

    def shared_with(self, other: Span) -> Ambient:
        """The space in which both are codes. They have the same blocks."""
        ours, theirs = self.ambient.scalars, other.ambient.scalars
        return self.ambient.over(ours.intersection(theirs) if ours and theirs else ours or theirs)

    @cached_property
    def generators(self) -> MatrixArray:
        assert self._long_rows is not None
        return self._long_rows.whole(self.ring)

    @cached_property
    def is_long(self) -> bool:
        """Whether work that needs only ``blocks`` should do without ``generators`` and the forms."""
        return self.is_linear and is_long(self.ring, self.height, self.length)

    def blocks(self) -> Iterator[MatrixArray]:
        """The generators, some at a time."""
        if self._long_rows is not None and "generators" not in vars(self):
            return self._long_rows.blocks()
        return (self.generators[places] for places in block_ranges(self.ring, self.height, self.length))

    @property
    def has_promised_basis(self) -> bool:
        """Whether ``systematic`` needs no elimination. The generators are then a basis too."""
        return self._find_systematic is not None

    @property
    def additive_height(self) -> int:
        return self.height if self._is_additive else self.height * self.ring.rank

    @cached_property
    def systematic(self) -> Systematic | None:
        """A systematic basis, where one is known without the canonical form."""
        if self._find_systematic:
            return self._find_systematic()
        if isinstance(self.ring, FiniteRingModel) and (self.ring.rank < _ELIMINATION_RANK or not self.is_linear):
            return None
        form, rest = eliminate(self.ring, self.generators)
        if len(rest) and not isinstance(self.ring, FiniteRingModel):
            form, rest = eliminate_sparsest_first(self.ring, self.generators)
        return None if len(rest) else form

    @property
    def has_known_basis(self) -> bool:
        """Whether there is a ``systematic`` form, without making one that was promised."""
        return bool(self._find_systematic or self.systematic)

    @property
    def finite_ring(self) -> FiniteRingModel:
        return require_finite(self.ring, "this question about a code")

    @cached_property
    def additive_generators(self) -> MatrixArray:
        return self.generators if self._is_additive else multiples(self.finite_ring, self.generators)

    @cached_property
    def group(self) -> Subgroup:
        """The words as flat rows, in Howell form."""
        ring = require_finite(self.ring, "a code whose generators have no unit pivots")
        return Subgroup(ring.moduli * self.length, flatten(self.additive_generators))

    @cached_property
    def echelon(self) -> MatrixArray:
        """The rows of ``group`` as words. Their first nonzero symbols move to the right."""
        return unflatten(self.finite_ring, self.group.rows[::-1])

    @cached_property
    def size(self) -> int:
        if self.is_long and self.has_promised_basis:
            return self.finite_ring.size**self.height
        return self.finite_ring.size ** len(self.systematic.rows) if self.systematic else self.group.size

    @property
    def is_zero(self) -> bool:
        return all(map(self.ring.is_zero, self.blocks())) if self._long_rows else self.ring.is_zero(self.generators)

    def residues(self, words: MatrixArray) -> MatrixArray:
        """For each word, a word that depends on its coset alone and is zero for the module itself."""
        if form := self.systematic:
            return self.ring.sub(words, self.ring.matmul(words[:, form.positions], form.rows))
        group = self.group
        return unflatten(self.finite_ring, group.reduce(flatten(words)))

    def members(self, words: MatrixArray) -> NDArray[np.bool_]:
        return np.asarray(~self.ring.nonzero(self.residues(words)).any(axis=1))

    def contains(self, words: MatrixArray) -> bool:
        return bool(self.members(words).all())

    def is_inside(self, other: Span) -> bool:
        if not (self.is_linear and other.is_linear):
            ours, theirs = self.ambient, other.ambient
            return ours.layout == theirs.layout and other.contains(theirs.adopted(ours, self.additive_generators))
        return other.contains(self.generators if self.ring is other.ring else self.additive_generators)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Span) and not (self.is_linear and other.is_linear):
            return self.ambient.layout == other.ambient.layout and self.size == other.size and self.is_inside(other)
        if not isinstance(other, Span) or (self.ring.parent, self.length) != (other.ring.parent, other.length):
            return False
        if self.ring is not other.ring and self.ring is not other.ring.opposite:
            return False
        if isinstance(self.ring, FiniteRingModel):
            return self.size == other.size and self.is_inside(other)
        return self.is_inside(other) and other.is_inside(self)

    def __hash__(self) -> int:
        if not isinstance(self.ring, FiniteRingModel):
            return hash(self.length)
        if not self.is_linear and self.ambient.mixed:  # how its words are held depends on the maps of the blocks
            moduli = [m for alphabet in self.ambient.alphabets() for m in alphabet.ring.moduli]
            parts = (
                part.reshape(len(part), part.shape[1] * part.shape[2]) for part in self.ambient.parts(self.echelon)
            )
            return hash(Subgroup(moduli, np.concatenate([*parts], axis=1)))
        return hash(self.group if self.length * self.ring.rank <= _HASHED_COLUMNS else (self.length, self.size))

    def words_at(self, indices: Positions) -> MatrixArray:
        """Words by number, from 0 to ``size`` − 1. The numbering depends on the form that the span has."""
        ring = self.finite_ring
        if form := self.systematic:
            digits = mixed_radix(indices, ring.moduli * len(form.rows), ring.dtype)
            return ring.matmul(digits.reshape(len(indices), len(form.rows), ring.rank), form.rows)
        return unflatten(ring, self.group.elements_at(indices))

    def batches(self) -> Iterator[MatrixArray]:
        """All the words, in the order of their indices."""
        step = max(1, 2**17 // (self.length * self.ring.rank + 1))
        for start in range(0, self.size, step):
            yield self.words_at(np.arange(start, min(start + step, self.size)))

    def random_word(self) -> WordArray:
        return self.words_at(np.array([randrange(self.size)], dtype=object))[0]

    def sum(self, other: Span) -> Span:
        if not (self.is_linear and other.is_linear):
            rows = np.concatenate([self.additive_generators, other.additive_generators])
            return Span(self.ring, rows, additive=True, ambient=self.shared_with(other))
        return Span(self.ring, np.concatenate([self.generators, other.generators]))

    def common_words(self, other: Span) -> MatrixArray:
        """Words whose sums are the intersection, which is no module if the two lie on different sides."""
        return unflatten(self.finite_ring, self.group.intersection(other.group).rows)

    def intersection(self, other: Span) -> Span:
        if self.systematic and other.systematic:
            # The messages of the common words are the left kernel of the residues of this basis.
            messages = Span(self.ring.opposite, other.residues(self.systematic.rows).swapaxes(0, 1)).dual
            return Span(self.ring, self.ring.matmul(messages.generators, self.systematic.rows))
        return Span(self.ring, self.common_words(other), additive=True, ambient=self.shared_with(other))

    @cached_property
    def dual(self) -> Span:
        """
        All y with Σ cᵢ·yᵢ = 0 for each word c: a span over the opposite ring.

        The dual of (I | P) is (−Pᵀ | I), which is free of rank n − k as in Lemma 4.4 of [BD2021]_. Any other is a
        kernel.
        """
        assert self.is_linear  # any other code has its dual by a ``Pairing``
        require_room((self.length - len(self.generators)) * self.length * self.ring.rank, "the dual")
        if form := self.systematic:
            others = form.others
            rows = self.ring.zeros(len(others), self.length)
            rows[range(len(others)), others] = self.ring.one
            rows[:, form.positions] = self.ring.neg(form.rows[:, others].swapaxes(0, 1))
            return Span.from_systematic(self.ring.opposite, Systematic(others, rows))
        ring = require_finite(self.ring.opposite, "a code whose generators have no unit pivots")
        checks = self.generators if len(self.generators) <= self.length else self.generators_in_echelon()
        kernel = AdditiveMap.from_matrix(
            ring.moduli * self.length, ring.moduli * len(checks), ring.expand(checks.swapaxes(0, 1))
        ).kernel
        words = kernel.rows.reshape(len(kernel.rows), self.length, ring.rank).astype(ring.dtype)
        return Span(ring, words, additive=True)

    def generators_in_echelon(self) -> MatrixArray:
        """Fewer generators, if there are many."""
        return self.echelon if len(self.echelon) < len(self.generators) else self.generators

    def mapped(self, automorphism: Callable[[Array], Array]) -> Span:
        """The image under an automorphism of the ring, symbol by symbol."""
        if form := self.systematic:
            return Span.from_systematic(self.ring, Systematic(form.positions, automorphism(form.rows)))
        return Span(self.ring, automorphism(self.generators), additive=self._is_additive)

    def on_columns(self, columns: Sequence[int]) -> Span:
        """The words cut down to ``columns``, in that order."""
        ambient = None if self.is_linear else self.ambient.on_columns(columns)
        return Span(self.ring, self.generators[:, list(columns)], additive=self._is_additive, ambient=ambient)

    def vanishing_on(self, columns: Sequence[int]) -> Span:
        """The words that are zero on ``columns``."""
        if not self.is_linear:
            ring, cut = self.finite_ring, flatten(self.generators[:, list(columns)])
            onto = AdditiveMap(self.group.moduli, flatten(self.generators), ring.moduli * len(columns), cut)
            return self.like(unflatten(ring, onto.kernel.rows))
        messages = Span(self.ring.opposite, self.generators[:, list(columns)].swapaxes(0, 1)).dual
        return Span(self.ring, self.ring.matmul(messages.generators, self.generators))

    def systematic_on(self, positions: Sequence[int]) -> Systematic | None:
        """The basis with an identity matrix on ``positions``, or ``None`` if they are no information set."""
        form, rest = eliminate(self.ring, self.generators, positions)
        if len(form.positions) == len(positions):
            return None if len(rest) else form
        if not isinstance(ring := self.ring, FiniteRingModel) or self.size != ring.size ** len(positions):
            return None
        # Over a ring that splits, a column may generate the ring and yet hold no unit.
        words = self.additive_generators
        solver = AdditiveMap(
            ring.moduli * self.length, flatten(words), ring.moduli * len(positions), flatten(words[:, list(positions)])
        )
        rows = solver.solve(flatten(ring.identity(len(positions))))
        return None if rows is None else Systematic(list(positions), unflatten(ring, rows))

    @cached_property
    def _solver(self) -> Callable[[MatrixArray], MatrixArray]:
        """The function behind ``coefficients``."""
        ring, count = self.ring, len(self.generators)
        if self.systematic:
            joined = np.concatenate([self.generators, ring.identity(count)], axis=1)
            form, _ = eliminate(ring, joined, self.systematic.positions)
            if len(form.positions) == len(self.systematic.positions):
                return lambda words: ring.matmul(words[:, form.positions], form.rows[:, self.length :])
        finite = self.finite_ring
        solver = AdditiveMap.from_matrix(
            finite.moduli * count, finite.moduli * self.length, finite.expand(self.generators)
        )
        return lambda words: solver.preimages(words.reshape(len(words), -1))[0].reshape(len(words), count, ring.rank)

    def coefficients(self, words: MatrixArray) -> MatrixArray:
        """For each word of the module, an m with m·``generators`` equal to it."""
        return self._solver(words)
