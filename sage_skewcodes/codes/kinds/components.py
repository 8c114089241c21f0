"""The constant and the generators of each component of many skew codes at once, as papers list them."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from ..._support.types import Array, IndexArray
from ...rings.model.finite import FiniteRingModel
from ...rings.structure import structure_of
from ...submodules.generators import canonical_words, leading_terms_of
from .base import CodeKind
from .skew import PrincipalKind, SkewKind

Coefficients = list[int]
"""A polynomial as the indices of its coefficients, the constant term first."""


class Components:
    """
    The ``rings`` are the components of the base ring, in the order of its primitive ``idempotents``, if the twists keep
    each of those. Otherwise, and for codes that have no one modulus, there is the base ring alone.
    """

    def __init__(self, kind: CodeKind) -> None:
        self._kind, parts = kind, structure_of(kind.ring.upright).components
        self.has_polynomials = isinstance(kind, SkewKind)
        kept = leading_terms_of(kind.moduli[0]._arithmetic).idempotents if self.has_polynomials else []
        self._projections = list(parts) if len(kept) == len(parts) > 1 else []
        self.idempotents = kept if self._projections else []
        self.rings: list[FiniteRingModel] = [part.target for part in self._projections] or [kind.ring]

    def _projected(self, part: int, elements: Array) -> IndexArray:
        return self.rings[part].indices(self._projections[part](elements) if self._projections else elements)

    @property
    def moduli(self) -> list[Coefficients]:
        """Over the base ring."""
        return [self._kind.ring.indices(f._coefficients).tolist() for f in self._kind.moduli]

    @cached_property
    def constants(self) -> list[list[int]] | None:
        """For each modulus Xᵐ − a, the components of a. It is ``None`` unless all the moduli are such."""
        ring, found = self._kind.ring, []
        for f in self._kind.moduli:
            if not ring.is_zero(f._coefficients[1:-1]):
                return None
            constant = ring.neg(f._coefficients[0])
            found.append([int(self._projected(part, constant)) for part in range(len(self.rings))])
        return found or None

    def generators(self, indices: IndexArray) -> list[list[list[Coefficients]]]:
        """For each code and each component, its canonical generators. It needs ``has_polynomials``."""
        kind, parts = self._kind, range(len(self.rings))
        found: list[list[list[Coefficients]]] = [[[] for _ in parts] for _ in range(len(indices))]
        if kind.size == 1:
            return found
        if isinstance(kind, PrincipalKind):
            columns = [self._projected(part, kind.ring.at(indices)).tolist() for part in parts]
            return [[[g] for g in code] for code in zip(*columns, strict=True)]
        space = kind.space
        for batch in space.batches(len(indices)):
            forms = space.rough_forms(space.vectors(kind.words(indices[batch])))
            for places, terms, words in canonical_words(kind.moduli[0]._arithmetic, space, forms):
                for i, term in enumerate(terms):
                    part = term.part if self._projections else 0
                    polynomials = self._projected(part, words[:, i, : term.degree + 1]).tolist()
                    for place, g in zip(np.add(places, batch.start).tolist(), polynomials, strict=True):
                        found[place][part].append(g)
        return found


components_of = lru_cache(maxsize=256)(Components)
