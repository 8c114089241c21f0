"""The kinds of additive, stabiliser and mixed codes. All that such codes share is in their ``Space``."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np

from ..._support.types import Array, IndexArray, MatrixArray
from ...distance import BatchSolver, Shift, additive_solver
from ...metrics.pairs import pairs_of
from ...metrics.weights import Weight
from ...rings.structure import structure_of
from ...spans.span import Span
from ...submodules.space import WordSpace, ambient_space
from ..additive import AdditiveCode
from ..mixed import MixedCode
from ..mixed_skew import MixedSkewCode
from ..stabilizer import StabilizerCode
from ..stabilizer_groups import StabilizerGroup
from ..stored_space import Space
from .base import CodeKind, Details, Generator, MeasuredCode


def code_in(space: Space, words: MatrixArray) -> MeasuredCode:
    """The code that these words generate, as they are held."""
    if space.moduli:
        return MixedSkewCode(space.moduli, space.moduli.span_of(words))
    if space.qudit:
        rows = pairs_of(space.qudit).apart(words)
        return StabilizerCode(StabilizerGroup.of_sums(space.qudit, rows))
    span = Span.within(space.ambient, words)
    code = MixedCode(span) if space.ambient.mixed else AdditiveCode(span)
    code._given_rows = words
    return code


class GroupKind(CodeKind):
    """A code's own array has generators. Those of a mixed code are lifted to the ring that acts."""

    axes = 2
    own_space: Space

    @classmethod
    def of_space(cls, space: Space, size: int, rows: int) -> Self:
        ambient = space.ambient
        return cls(ambient.holder, None, ambient.length, size, None, (rows, ambient.length), (), own_space=space)

    @classmethod
    def take_apart(cls, code: Any) -> tuple[Self, IndexArray] | None:
        if not hasattr(code, "_stored_space") or (space := code._stored_space).kind != cls.name:
            return None
        rows = space.ambient.lifted(code._stored_rows)
        return cls.of_space(space, code._span.size, len(rows)), space.ambient.holder.indices(rows)

    @staticmethod
    def read_details(data: Mapping[str, Any], indices: Callable[[Any], IndexArray]) -> Details:
        return ()

    def linear_code(self, elements: Array) -> MeasuredCode:
        return code_in(self.own_space, self.ambient.reduced(elements))

    def shown_words(self, elements: Array) -> MatrixArray:
        """The generators that a table prints, as they are held."""
        return self.ambient.reduced(elements)

    def generators(self, elements: Array) -> list[Generator]:
        return [*self.own_space.generator_texts(self.shown_words(elements))]

    @property
    def space(self) -> WordSpace:
        return ambient_space(self.ambient)

    @property
    def has_types(self) -> bool:
        structure = structure_of(self.ring)
        return bool(self.ambient.mixed) and structure.uniformizer is not None and not structure.is_field

    def _solver(self, weight: Weight) -> BatchSolver | None:
        return additive_solver(weight, self.length, self.shift, None if self.ambient.mixed else self.ambient.scalars)

    def sums(self, indices: IndexArray) -> MatrixArray:
        """For each code, words whose sums it is, as they are held. Shorter lists end in zeros."""
        space, found = self.space, []
        for batch in space.batches(len(indices)):
            forms = space.rough_forms(space.vectors(self.words(indices[batch]))).astype(self.ring.dtype)
            found.append(self.ambient.reduced(space.words(space.rows(forms))))
        height = max(words.shape[1] for words in found)
        return np.concatenate(
            [np.pad(words, [(0, 0), (0, height - words.shape[1]), (0, 0), (0, 0)]) for words in found]
        )

    def solver_input(self, indices: IndexArray) -> IndexArray:
        return self.ring.indices(self.sums(indices))


class AdditiveKind(GroupKind):
    """An additive code, by generators over its scalars."""

    name = "additive"


class StabilizerKind(GroupKind):
    """A stabiliser code, by words over GF(q²) whose sums are its stabilisers."""

    name, quantum = "stabilizer", "stabilizer"


class MixedKind(GroupKind):
    """A mixed code, by generators over the ring that acts."""

    name = "mixed"


class MixedSkewKind(GroupKind):
    """A mixed skew code, by generators over the skew ring that acts."""

    name = "mixed-skew"

    def shown_words(self, elements: Array) -> MatrixArray:
        moduli = self.own_space.moduli
        assert moduli is not None
        return moduli.canonical_words(moduli.span_of(self.ambient.reduced(elements)))

    @property
    def space(self) -> WordSpace:
        assert self.own_space.moduli is not None
        return self.own_space.moduli.space

    @property
    def shift(self) -> Shift | None:
        assert self.own_space.moduli is not None
        return self.own_space.moduli.shift
