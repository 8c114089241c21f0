"""
The quasi-twisted codes that differ from one code in one block, or have one more.

REFERENCES:

- ``docs/algorithms/searches.md``, "Neighbours"
"""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

import numpy as np
from sage.rings.integer_ring import ZZ

from ..._support.types import Code, IndexArray, Integer, IntegerLike, Positions, Reduction
from ...codes.kinds import QuasiTwistedKind, take_apart
from ...divisors.numbering.rows import integers
from ...linalg import AdditiveMap, Subgroup, matmul_mod
from ...linalg.closures import closures
from ...submodules.space import skew_space
from ..arrays import MemberArray
from ..base import CodeFamily

Step = Literal["kept", "changed", "added"]


def _homomorphisms(kind: QuasiTwistedKind, numbers: IndexArray, block: int) -> Subgroup:
    """The images of the generators under all the R-linear maps from the code into one of its blocks."""
    space, f, count, shifts = kind.space, kind.moduli[block], len(numbers), kind.spanning_shifts + 1
    target, modulus = skew_space(f._arithmetic, [f._coefficients]), space.modulus
    # Proof: one more shift than spans the code gives relations that generate all the others.
    multiples = space.multiples(space.vectors(kind.words(numbers)), shifts).reshape(-1, space.width)
    relations = AdditiveMap.from_matrix([modulus] * len(multiples), [modulus] * space.width, multiples).kernel.rows
    terms = relations.reshape(len(relations), -1, count).transpose(2, 0, 1)
    actions = target.multiples(target.whole, shifts).reshape(terms.shape[2], -1)
    values = matmul_mod(terms.reshape(-1, terms.shape[2]), actions, modulus)
    values = values.reshape(count, len(relations), target.width, target.width).swapaxes(1, 2)
    moduli = kind.ring.moduli * (count * target.length)
    return AdditiveMap.from_matrix(moduli, [modulus] * values[0, 0].size, values.reshape(len(moduli), -1)).kernel


class _Choice(NamedTuple):
    """The columns of one block, and all that may stand there."""

    columns: slice
    entries: Subgroup


class Neighbours(CodeFamily):
    """
    They all have the size of ``code``, since only a block without which it keeps its size is changed.

    If ``how`` is ``"added"`` they have a further block like the last, and if it is ``"kept"`` the code is the only one.
    """

    _largest_batch_ = 2**12

    def __init__(self, code: Code, how: Step) -> None:
        kind, numbers = take_apart(code)
        assert isinstance(kind, QuasiTwistedKind)
        self._arguments, blocks = (code, how), [*pairwise(accumulate(kind.block_lengths, initial=0))]
        if how == "kept":
            self._choices = []
        elif how == "added":
            self._choices = [_Choice(slice(kind.length, None), _homomorphisms(kind, numbers, -1))]
            numbers = np.concatenate([numbers, numbers[:, blocks[-1][0] :]], axis=1)
            details = dict(kind.details)["blocks"]
            assert isinstance(details, tuple)
            kind = replace(
                kind, length=numbers.shape[1], shape=numbers.shape, details=(("blocks", details + details[-1:]),)
            )
        else:
            spare = (j for j, ends in enumerate(blocks) if _is_spare(kind, numbers, *ends))
            self._choices = [_Choice(slice(*blocks[j]), _homomorphisms(kind, numbers, j)) for j in spare]
        self._kind, self._numbers = replace(kind, proved=1), numbers
        self._ends = [*accumulate((choice.entries.size for choice in self._choices), initial=0)]

    def __reduce__(self) -> Reduction:
        return Neighbours, self._arguments

    def _repr_(self) -> str:
        return f"Quasi-twisted codes of length {self._kind.length} with one block {self._arguments[1]}"

    def cardinality(self) -> Integer:
        r"""
        Return the number of members. The code itself is one for each block that may be changed.

        EXAMPLES::

            sage: from sage_skewcodes import quasi_twisted_codes
            sage: from sage_skewcodes.families.quasi_twisted.neighbours import Neighbours
            sage: Neighbours(quasi_twisted_codes(GF(2)["x"], 3, 2)[0], "added").cardinality()
            8
        """
        return ZZ(1 if self._arguments[1] == "kept" else self._ends[-1])

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        ring, numbers, indices = (
            self._kind.ring,
            np.repeat(self._numbers[None], len(indices), axis=0),
            indices.astype(object),
        )
        for (columns, entries), (start, stop) in zip(self._choices, pairwise(self._ends), strict=True):
            if len(places := np.flatnonzero((indices >= start) & (indices < stop))):
                found = entries.elements_at(integers(indices[places] - start, stop - start))
                numbers[places, :, columns] = ring.indices(
                    found.reshape(len(places), len(self._numbers), -1, ring.rank)
                )
        return [MemberArray(self._kind, np.arange(len(indices)), numbers)] if len(indices) else []

    def unrank(self, i: IntegerLike) -> Code:
        r"""
        Return the member with this index.

        EXAMPLES::

            sage: from sage_skewcodes import quasi_twisted_codes
            sage: from sage_skewcodes.families.quasi_twisted.neighbours import Neighbours
            sage: Neighbours(quasi_twisted_codes(GF(2)["x"], 3, 2)[0], "added").unrank(5).length()
            9
        """
        return next(self._arrays_(np.array([int(i)], dtype=object))[0].codes())


def _is_spare(kind: QuasiTwistedKind, numbers: IndexArray, start: int, stop: int) -> bool:
    """Whether the other blocks tell the words apart."""
    space, words = kind.space, kind.words(numbers).copy()
    words[:, start:stop] = 0
    leads = closures(space.modulus, space.vectors(words)[None], space.operators).leads
    return space.size(space.exponents(leads)[0]) == kind.size
