"""
The distances of many codes of one length at once, by Brouwer–Zimmermann, with no Python call for each.

REFERENCES:

- ``docs/algorithms/distance.md``, "Symmetry"
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .._kernel.distance import NO_WEIGHT, batch_bounds
from .._support.types import Array, BitPatterns, ElementArray, IndexArray, Positions
from ..linalg import Subgroup
from ..metrics.weights import Weight, WordWeight
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..rings.twists.maps import MatrixMap
from .alphabets.embeddings import embedding_of
from .alphabets.reductions import AlphabetReduction, reduction_of_all_words, reductions_for_distance
from .alphabets.shift import Shift
from .methods.base import in_units

# Speed only: the rings whose tables are worth making. The kernel numbers elements with 16 bits.
_LARGEST_RING, _LARGEST_TABLE = 2**16, 2**21
_LARGEST_RING_WITH_DERIVATION = 1024
# Speed only: beyond these, the methods that a single code can choose from are the faster ones.
_MOST_SYMBOLS, _MOST_LEVELS = 256, 256

_TwistTables: TypeAlias = tuple[IndexArray, IndexArray | None, IndexArray | None]
"""σ, δ and addition on the numbers of the elements. The last two are ``None`` if δ = 0."""


@dataclass(frozen=True, eq=False)
class _KernelTables:
    """
    One reduction as tables for the kernel's ``batch_bounds``.

    ``images[i, a]`` is the image of multiplier i times element a. ``shift`` has the orbits, sources and kinds of a
    power of the shift, the same table after each of its maps, and the exponent.
    """

    reduction: AlphabetReduction
    images: BitPatterns
    shift: tuple[list[int] | None, Positions, Positions, BitPatterns, int] | None

    @classmethod
    def of(cls, reduction: AlphabetReduction, offered: Shift | None, is_additive: bool) -> _KernelTables:
        ring, symbols = reduction.ring, reduction.symbols
        products = ring.left_matrix(ring.one[None] if is_additive else reduction.multipliers)

        def patterns(elements: Array) -> BitPatterns:
            return symbols.additive_table(ring.moduli, reduction.project(elements[..., None, :]))

        shift, exponent = reduction.usable_power(offered)
        if shift is None:
            return cls(reduction, patterns(products), None)
        shifted = np.array([patterns(ring.apply(products, matrix)) for matrix in shift.maps])
        return cls(reduction, patterns(products), (shift.orbits, shift.sources, shift.kinds, shifted, exponent))

    def on(self, elements: IndexArray) -> _KernelTables:
        """The tables for these elements alone, numbered by their places."""
        shift = self.shift and (*self.shift[:3], self.shift[3].take(elements, axis=2), self.shift[4])
        return _KernelTables(self.reduction, self.images.take(elements, axis=1), shift)


class BatchSolver:
    """Made by ``batch_solver``. One solver serves any number of calls, from any threads."""

    NO_DISTANCE = NO_WEIGHT  # both bounds of the zero code

    def __init__(
        self,
        reductions: list[AlphabetReduction],
        length: int,
        twists: _TwistTables | None,
        shift: Shift | None,
        is_additive: bool = False,
    ) -> None:
        self._kernel_tables = [_KernelTables.of(reduction, shift, is_additive) for reduction in reductions]
        self._length, self._twists, self._ring_size = length, twists, reductions[0].ring.size

    def _narrowed(self, codes: IndexArray) -> tuple[IndexArray, list[_KernelTables], _TwistTables | None]:
        """Speed only: the kernel checks its tables at each call, so few codes over a large ring get their own."""
        twists = self._twists
        if self._ring_size <= max(_LARGEST_RING_WITH_DERIVATION, 2 * codes.size):
            return codes, self._kernel_tables, twists
        if codes.min() < 0 or codes.max() >= self._ring_size:
            raise ValueError(f"ring elements must be numbered from 0 to {self._ring_size - 1}")
        used = np.union1d(codes, [0])
        if twists is not None:
            while len(closed := np.union1d(used, twists[0][used])) > len(used):
                used = closed
            twists = np.searchsorted(used, twists[0][used]), None, None
        return np.searchsorted(used, codes), [tables.on(used) for tables in self._kernel_tables], twists

    def bounds(
        self,
        codes: IndexArray,
        at_least: int = 0,
        time_limit: float | None = None,
        raise_bar: bool = False,
        threads: int = 1,
        margin: int = 0,
    ) -> tuple[Array, Array]:
        """
        Proved lower and upper bounds for each code. They are equal, unless the code has a word lighter than
        ``at_least``, which ``upper`` then shows, or ran out of its ``time_limit`` in seconds.

        ``codes`` holds indices of ring elements: the coefficients of monic polynomials of one degree, in the shape
        (count, degree + 1), or matrices in the shape (count, rows, length). With ``raise_bar``, each proved lower
        bound, plus ``margin``, becomes ``at_least`` for the later codes, on one thread.
        """
        lower, upper, _ = self.bounds_outside(codes, 0, at_least, time_limit, raise_bar, threads, margin)
        return lower, upper

    def bounds_outside(
        self,
        codes: IndexArray,
        excluded_rows: int,
        at_least: int = 0,
        time_limit: float | None = None,
        raise_bar: bool = False,
        threads: int = 1,
        margin: int = 0,
    ) -> Array:
        """
        For an ``additive_solver``: the same for the least weight outside the proper subcode that the last rows of each
        matrix span. A third row has the least weight that was met in that subcode. Cut down to it, the bounds are
        those of the minimum distance.
        """
        if codes.ndim != (3 if self._twists is None else 2):
            raise ValueError(f"codes must have the shape that the solver was made for, not {codes.shape}")
        lower, upper, _ = bounds = np.full((3, len(codes)), NO_WEIGHT)
        if not codes.size or (self._twists is not None and codes.shape[1] > self._length):
            return bounds
        seconds = None if time_limit is None else time_limit / len(self._kernel_tables)
        # Proof: the distance of one reduced code among several is no lower bound for the whole code.
        raises = raise_bar and len(self._kernel_tables) == 1
        codes, kernel_tables, twists = self._narrowed(codes)
        for tables in kernel_tables:
            symbols = tables.reduction.symbols
            floor, undecided = in_units(at_least, symbols.unit), upper >= at_least
            found = batch_bounds(
                symbols.alphabet,
                tables.images,
                codes if undecided.all() else codes[undecided],
                self._length,
                twists,
                tables.shift,
                floor,
                raises,
                seconds,
                threads,
                margin,
                excluded_rows,
            )
            found[found < NO_WEIGHT] *= symbols.unit
            lower[~undecided] = 1
            bounds[:, undecided] = np.minimum(bounds[:, undecided], found)
        return bounds


def _reductions(ring: FiniteRingModel, weight: Weight, is_free: bool) -> list[AlphabetReduction]:
    """Those whose multipliers, times the rows of a code, span all the words of it that they accept."""
    # Proof: over a product of fields the ideals are the e·A, and the words of C with entries in e·A are e·C.
    if is_free or (weight.maximum == 1 and ring.is_commutative and structure_of(ring).radical.size == 1):
        return reductions_for_distance(ring, weight, is_free)
    return [reduction_of_all_words(ring, weight)]


def _suits_tables(reduction: AlphabetReduction, length: int) -> bool:
    symbols, columns = reduction.symbols, length * reduction.width
    return (
        len(reduction.multipliers) * reduction.ring.size * reduction.width <= _LARGEST_TABLE
        and symbols.size <= _MOST_SYMBOLS
        and symbols.heaviest <= _MOST_LEVELS * symbols.unit
        and symbols.suits_kernel(columns, columns)
    )


class _EmbeddingSolver(BatchSolver):
    """For a weight that depends on the position. It needs no tables of its own."""

    def __init__(self, weight: WordWeight, inner: BatchSolver) -> None:
        self._ring, self._embedding, self._inner = weight.ring, embedding_of(weight), inner

    def bounds_outside(
        self,
        codes: IndexArray,
        excluded_rows: int,
        at_least: int = 0,
        time_limit: float | None = None,
        raise_bar: bool = False,
        threads: int = 1,
        margin: int = 0,
    ) -> Array:
        embedding, scale = self._embedding, self._embedding.scale
        images = embedding.target.ring.indices(embedding.of(self._ring.at(codes)))
        # Proof: a bar that is raised by the margin alone drops no code that the scaled margin would keep.
        found = self._inner.bounds_outside(
            images, excluded_rows, at_least * scale, time_limit, raise_bar, threads, margin
        )
        return np.where(found < NO_WEIGHT, -(-found // scale), found)


def additive_solver(
    weight: Weight, length: int, shift: Shift | None, scalars: Subgroup | None = None
) -> BatchSolver | None:
    """A ``batch_solver`` for matrices whose rows give modules over the ring, or over ``scalars``, by their sums."""
    if isinstance(weight, WordWeight):
        embedding = embedding_of(weight)
        ring, columns = embedding.target.ring, embedding.of(weight.ring.zeros(1, length)).shape[1]
        carried = shift and embedding.carried(shift)
        inner = additive_solver(embedding.target, columns, carried, ring.subgroup(ring.one))
        return inner and _EmbeddingSolver(weight, inner)
    if weight.ring.size > _LARGEST_RING:
        return None
    reduction = reduction_of_all_words(weight.ring, weight, scalars)
    return BatchSolver([reduction], length, None, shift, True) if _suits_tables(reduction, length) else None


def batch_solver(
    ring: FiniteRingModel,
    weight: Weight,
    length: int,
    *,
    sigma: MatrixMap | None = None,
    delta: MatrixMap | None = None,
    constant: ElementArray | None = None,
    shift: Shift | None = None,
) -> BatchSolver | None:
    """
    A solver for the codes of this length, or ``None`` if they are better taken one by one.

    With ``sigma`` the codes are polynomials g, standing for the span of g, X·g, …; if they may divide
    Xⁿ − ``constant``, say so. Without it they are matrices, and ``shift`` may be a symmetry of theirs. Either
    symmetry is checked for each code.
    """
    has_derivation = delta is not None and not delta.is_zero
    if ring.size > (_LARGEST_RING_WITH_DERIVATION if has_derivation else _LARGEST_RING):
        return None
    reductions = _reductions(ring, weight, sigma is not None)
    if not all(_suits_tables(reduction, length) for reduction in reductions):
        return None
    if sigma is None:
        return BatchSolver(reductions, length, None, shift)
    twist = ring.indices(sigma(ring.elements))
    if delta is not None and has_derivation:
        return BatchSolver(reductions, length, (twist, ring.indices(delta(ring.elements)), ring.tables[0]), None)
    shift = None if constant is None else Shift.skew(ring, sigma.matrix, [(length, constant)])
    return BatchSolver(reductions, length, (twist, None, None), shift)
