"""
What an isometry may do to one symbol: the maps x ↦ θ(x)·u that keep a weight, and perhaps a form.

They are a group. Those with θ = 1 are a group U of units, and each θ that occurs has one coset of U.

REFERENCES:

- ``docs/algorithms/equivalence.md``, "The maps of a symbol"
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import prod

import numpy as np

from .._support.errors import TooMuchWork, reworded
from .._support.limits import require_within
from .._support.types import Array, ElementArray, IndexArray, Positions, WordArray
from ..metrics.weights import Weight
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..rings.twists.automorphisms import all_automorphisms
from ..rings.twists.maps import MatrixMap
from .indexed import indexed
from .labeller import orbits
from .monomial import Monomial, identity_map
from .unit_groups import UnitGroup, as_units, parts_of

EQUIVALENCES = ("permutational", "linear", "semilinear", "additive")
# Every map x ↦ θ(x)·u keeps the first of these, and only ±1 keep the second.
_BLIND_WEIGHTS, _SIGNED_WEIGHTS = ("hamming", "homogeneous"), ("lee", "euclidean")
_MOST_SQUARED_UNITS = 256  # in a factor, to see whether they keep the Euclidean form


@dataclass(frozen=True, eq=False)
class Twist:
    """The map x ↦ θ(x)·``unit``, which takes the component i of the ring to ``targets[i]``."""

    ring: FiniteRingModel
    theta: MatrixMap
    unit: ElementArray

    def on_words(self, length: int) -> Monomial:
        return Monomial.diagonal(self.ring, np.tile(self.unit, (length, 1)), self.theta)

    @cached_property
    def on_duals(self) -> Twist:
        return Twist(self.ring.opposite, self.theta, self.ring.unit_inverse(self.unit, "a multiplier"))

    @cached_property
    def targets(self) -> list[int]:
        idempotents = np.array(structure_of(self.ring.upright).central_idempotents)
        return (self.theta(idempotents)[:, None] == idempotents).all(axis=2).argmax(axis=1).tolist()

    def on_part(self, part: int, symbols: IndexArray, is_scaled: bool = True) -> IndexArray:
        """From one component into its target. Unless ``is_scaled``, the unit is left out."""
        source, target = (parts_of(self.ring)[i] for i in (part, self.targets[part]))

        def image(elements: Array) -> IndexArray:
            twisted = self.theta(source.lift(elements))
            return target.target.indices(target(self.ring.mul(twisted, self.unit) if is_scaled else twisted))

        return indexed(source.target).mapped(image, symbols)


class SymbolMaps:
    """U is the product of the ``factors``. There is one of ``twists`` for each θ, and the first is the identity."""

    def __init__(self, ring: FiniteRingModel, equivalence: str, weight: Weight, form: MatrixMap | None) -> None:
        self.ring, self.equivalence, self.weight, self.form = ring, equivalence, weight, form
        self._parts = tuple(range(len(parts_of(ring))))
        self.is_blind = weight.maximum == 1 or weight.name in _BLIND_WEIGHTS
        self.identity = Twist(ring, identity_map(ring), ring.one)

    def _keeping_form(self, theta: MatrixMap, units: WordArray) -> WordArray:
        """The u with θ(x)·u·τ(θ(y)·u) = θ(x·τ(y)) for all x and y, where τ is that of the form."""
        ring, tau = self.ring, self.form
        if tau is not None:
            for y in [ring.one, *ring.generators]:
                values = ring.mul(units, tau(ring.mul(theta(y), units))) if len(units) else units
                units = units[(values == theta(tau(y))).all(axis=1)]
        return units

    def _changed_symbol(self, theta: MatrixMap, unit: ElementArray) -> int | None:
        """The index of a symbol whose weight x ↦ θ(x)·``unit`` changes."""
        ring, table = self.ring, self.weight.table
        images = ring.indices(ring.apply(ring.elements, ring.mul(theta(ring.basis), unit)))
        return next(map(int, np.flatnonzero(table[images] != table)), None)

    def _weighing_as(self, theta: MatrixMap, symbol: int, units: WordArray) -> WordArray:
        ring, table = self.ring, self.weight.table
        return units[table[ring.indices(ring.mul(theta(ring.elements[symbol]), units))] == table[symbol]]

    def _keeping_weight(self, units: WordArray) -> WordArray:
        """
        Those of a group. A unit that fails names a symbol, on which all the others are tested. One that passes vouches
        for the group that it generates with the earlier ones.
        """
        ring, theta = self.ring, self.identity.theta
        group = UnitGroup(ring, self._parts, np.sort(ring.indices(units)))
        steps: list[Positions] = []
        known, rest = np.arange(group.count) == group.place_of_one, group.elements
        while len(rest := rest[~known[np.searchsorted(group.indices, ring.indices(rest))]]):
            if (symbol := self._changed_symbol(theta, rest[0])) is not None:
                rest = self._weighing_as(theta, symbol, rest)
                continue
            steps.append(group.step(ring.indices(rest[:1])))
            cosets = orbits(group.count, steps)
            known = cosets == cosets[group.place_of_one]
        return group.elements[known]

    @cached_property
    def _all_units(self) -> WordArray:
        ring, groups = self.ring, [UnitGroup(self.ring, (part,)) for part in self._parts]
        what, instead = f"this lists the units of {ring.parent}, which are", "leave out metric and form"
        require_within("listed_elements", prod(group.count for group in groups), what, instead)
        units = ring.one[None]
        for group in groups:
            units = ring.sub(ring.add(units[:, None], group.elements[None]), ring.one).reshape(-1, ring.rank)
        return units

    def _split(self, units: WordArray) -> list[UnitGroup]:
        """One factor for each component, if the group is the product of those."""
        ring = self.ring
        shadows = [np.unique(onto.target.indices(onto(units))) for onto in parts_of(ring)]
        if prod(map(len, shadows)) > len(units):
            return [UnitGroup(ring, self._parts, np.sort(ring.indices(units)))]
        lifted = (as_units(ring, part, shadow) for part, shadow in enumerate(shadows))
        return [UnitGroup(ring, (part,), np.sort(ring.indices(own))) for part, own in enumerate(lifted)]

    def _for_form(self, part: int) -> UnitGroup:
        """The units of one component that keep a form which keeps that component."""
        ring, target = self.ring, parts_of(self.ring)[part].target
        if target.chart.is_field and self.form is not None and self.form.is_identity:
            units = as_units(ring, part, np.unique(target.indices(np.array([target.one, target.neg(target.one)]))))
        else:
            units = self._keeping_form(self.identity.theta, UnitGroup(ring, (part,)).elements)
        return UnitGroup(ring, (part,), np.sort(ring.indices(units)))

    @cached_property
    def factors(self) -> list[UnitGroup]:
        ring, theta = self.ring, self.identity.theta
        if self.equivalence == "permutational":
            return self._split(ring.one[None])
        if self.is_blind and self.form is None:
            return [UnitGroup(ring, (part,)) for part in self._parts]
        if self.weight.name in _SIGNED_WEIGHTS:
            return self._split(ring.at(np.unique(ring.indices(np.array([ring.one, ring.neg(ring.one)])))))
        if self.is_blind and self.form and tuple(Twist(ring, self.form, ring.one).targets) == self._parts:
            return [self._for_form(part) for part in self._parts]
        units = self._keeping_form(theta, self._all_units)
        return self._split(units if self.is_blind else self._keeping_weight(units))

    def _unit_for(self, theta: MatrixMap, units: WordArray) -> ElementArray | None:
        units = self._keeping_form(theta, units)
        while len(units) and not self.is_blind and (symbol := self._changed_symbol(theta, units[0])) is not None:
            units = self._weighing_as(theta, symbol, units)
        return units[0] if len(units) else None

    @cached_property
    def _units_like_one(self) -> WordArray:
        """Those that may be the image of 1."""
        theta, one = self.identity.theta, int(indexed(self.ring).one[0])
        units = self._all_units
        return units if self.is_blind else self._weighing_as(theta, one, units)

    @cached_property
    def twists(self) -> list[Twist]:
        ring = self.ring
        if self.equivalence != "semilinear" or ring.rank == 1:
            return [self.identity]
        try:
            others = all_automorphisms(ring.upright)[1:]
        except TooMuchWork as error:
            raise reworded(error, error.reason, 'pass equivalence="linear"') from None
        found = [self.identity]
        for theta in others:
            unit = self._unit_for(theta, ring.one[None])
            if unit is None and not (self.is_blind and ring.is_commutative):
                unit = self._unit_for(theta, self._units_like_one)
            found += [] if unit is None else [Twist(ring, theta, unit)]
        return found

    @cached_property
    def _places(self) -> dict[tuple[int, ...], int]:
        return {self.ring.key(twist.theta.matrix): place for place, twist in enumerate(self.twists)}

    def step(self, theta: MatrixMap) -> Positions:
        """For each of the twists, the place of that which applies θ first and then it."""
        return np.array([self._places[self.ring.key(twist.theta(theta.matrix))] for twist in self.twists])

    def allows(self, monomial: Monomial) -> bool:
        ring, theta = self.ring, monomial.twist
        if self.equivalence != "semilinear" and not theta.is_identity:
            return False
        units = ring.at(np.unique(ring.indices(monomial.units)))
        if self.equivalence == "permutational":
            return bool((units == ring.one).all())
        if self.weight.name in _SIGNED_WEIGHTS:
            return bool((self.weight.of(units) == 1).all())
        return all(self._unit_for(theta, unit[None]) is not None for unit in units)

    @cached_property
    def kept_form(self) -> MatrixMap | None:
        """The τ of a form that all the maps keep, over a commutative ring, if one is at hand."""
        ring = self.ring
        if not ring.is_commutative or self.form is not None:
            return self.form if ring.is_commutative else None
        if any(factor.count > _MOST_SQUARED_UNITS for factor in self.factors):
            return None
        units = np.concatenate([[twist.unit for twist in self.twists], *(factor.generators for factor in self.factors)])
        return self.identity.theta if (ring.mul(units, units) == ring.one).all() else None


@lru_cache(maxsize=32)
def symbol_maps(ring: FiniteRingModel, equivalence: str, weight: Weight, form: MatrixMap | None) -> SymbolMaps:
    return SymbolMaps(ring, equivalence, weight, form)
