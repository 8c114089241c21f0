"""Monomial maps of Aⁿ, which may apply an automorphism of the ring too."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.pari_guard import prime_factors
from .._support.types import ElementArray, MatrixArray, Positions, WordArray
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..rings.twists.maps import MatrixMap
from ..rings.units import units_of
from ..spans.span import Span
from .indexed import indexed
from .labeller import grouped, orbits

Key = tuple[int, ...]


@kept_on_owner
def identity_map(ring: FiniteRingModel) -> MatrixMap:
    return MatrixMap(ring.upright, ring.basis)


def inverses(ring: FiniteRingModel, units: WordArray) -> WordArray:
    return ring.at(indexed(ring).inverse(ring.indices(units)))


@kept_on_owner
def reduced_rows(span: Span) -> MatrixArray:
    """Generators that depend on the words alone. Those of a direct sum are those of its summands."""
    # A span that was built with a systematic basis must get the rows of any other with its words.
    if structure_of(span.finite_ring).is_field and (form := Span(span.ring, span.generators).systematic):
        return form.rows
    return span.echelon


def key_of(span: Span) -> Key:
    """Among the spans of one ring and length, it is the same exactly for equal ones."""
    return span.finite_ring.key(reduced_rows(span))


@dataclass(frozen=True, eq=False)
class Monomial:
    """
    Entry j of the image of x is θ(x[``sources[j]``])·``units[j]``, where θ is the ``twist``.

    The units stand on the right, so that left modules go to left modules. ``ring`` may be an opposite ring.
    """

    ring: FiniteRingModel
    sources: Positions
    units: WordArray
    twist: MatrixMap

    @classmethod
    def permutation(cls, ring: FiniteRingModel, sources: Positions) -> Monomial:
        return cls(ring, sources, np.tile(ring.one, (len(sources), 1)), identity_map(ring))

    @classmethod
    def diagonal(cls, ring: FiniteRingModel, units: WordArray, twist: MatrixMap | None = None) -> Monomial:
        return cls(ring, np.arange(len(units)), units, twist or identity_map(ring))

    @classmethod
    def scaling(cls, ring: FiniteRingModel, length: int, columns: Positions | int, unit: ElementArray) -> Monomial:
        units = np.tile(ring.one, (length, 1))
        units[columns] = unit
        return cls.diagonal(ring, units)

    def __call__(self, words: MatrixArray) -> MatrixArray:
        moved = words[:, self.sources]
        if not len(words):
            return moved
        moved = self.twist(moved)
        return moved if (self.units == self.ring.one).all() else self.ring.mul(moved, self.units[None])

    def of_span(self, span: Span) -> Span:
        return Span(self.ring, self(span.generators))

    def after(self, other: Monomial) -> Monomial:
        twist = other.twist if self.twist.is_identity else self.twist.after(other.twist)
        return Monomial(self.ring, other.sources[self.sources], self(other.units[None])[0], twist)

    def inverse(self) -> Monomial:
        back, places = self.twist.bijective_inverse("an isometry"), np.argsort(self.sources)
        return Monomial(self.ring, places, back(inverses(self.ring, self.units[places])), back)

    def on_duals(self) -> Monomial:
        """It maps the dual of a span onto the dual of the image."""
        return replace(self, ring=self.ring.opposite, units=inverses(self.ring, self.units))

    def on_columns(self, columns: Positions, length: int) -> Monomial:
        """A linear map that does this on some columns of longer words, and nothing on the others."""
        whole = Monomial.permutation(self.ring, np.arange(length))
        whole.sources[columns], whole.units[columns] = columns[self.sources], self.units
        return whole

    def diagonal_order(self) -> int:
        """The least exponent that makes all the units 1."""
        ring, order = self.ring, units_of(self.ring.upright).count
        for p in prime_factors(order):
            while order % p == 0 and (ring.power(self.units, order // p) == ring.one).all():
                order //= p
        return order

    @property
    def key(self) -> tuple[object, ...]:
        return tuple(self.sources.tolist()), self.ring.key(self.units), self.twist.key

    @property
    def is_identity(self) -> bool:
        is_unmoved = (self.sources == np.arange(len(self.sources))).all()
        return bool(is_unmoved and self.twist.is_identity and (self.units == self.ring.one).all())


def column_orbits(maps: list[Monomial], length: int) -> list[Positions]:
    return grouped(orbits(length, [monomial.sources for monomial in maps]))
