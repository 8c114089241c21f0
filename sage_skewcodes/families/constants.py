"""
Families that differ in their constants, and that an isometry maps onto each other.

REFERENCES:

- ``docs/algorithms/searches.md``, "Joined constants"
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._support.types import IndexArray, Reduction
from ..codes.kinds import CodeKind, PrincipalKind
from ..codes.kinds.base import listed_indices
from ..skew.centre import finite_parts
from ..skew.element import SkewPolynomial
from .arrays import MemberArray
from .base import CodeFamily
from .isometries import Measure, Substitution, substitutions_for
from .submodules import SubmoduleFamily


@dataclass(frozen=True, eq=False)
class Isomorphism:
    """A substitution that takes the members of one family to those of another, whose modulus is ``f``."""

    substitution: Substitution
    f: SkewPolynomial

    def __reduce__(self) -> Reduction:
        return _rebuilt, (self.f, *self.substitution.tables)

    @cached_property
    def _target(self) -> SubmoduleFamily:
        return SubmoduleFamily(self.f)

    def __call__(self, members: MemberArray) -> list[MemberArray]:
        """The images with the same offsets, each in the form that its own family gives it."""
        kind = members.kind
        if isinstance(kind, PrincipalKind):
            images = self.substitution.of_monic(members.numbers).astype(np.int64)
            return [MemberArray(PrincipalKind.of_degree(self.f, images.shape[1] - 1), members.offsets, images)]
        vectors = kind.space.vectors(kind.ring.at(self.substitution.of_words(members.numbers).astype(np.int64)))
        return [array.placed(members.offsets) for array in self._target._generated_by(vectors)]


def _rebuilt(f: SkewPolynomial, theta: IndexArray, norms: IndexArray) -> Isomorphism:
    return Isomorphism(Substitution(finite_parts(f._arithmetic)[0], theta, norms), f)


def modulus_kind(family: CodeFamily) -> CodeKind | None:
    """That of the zero code, if the modulus and the description of the family tell all its members."""
    shape = family._shape_()
    return None if shape is None else PrincipalKind.of_degree(shape.f, len(shape.f._coefficients) - 1)


def joined(families: Sequence[CodeFamily], measure: Measure) -> dict[int, dict[int, Isomorphism]]:
    """The place of the first family of each class, with the places of the others and the maps onto them."""
    classes: dict[int, dict[int, Isomorphism]] = {}
    reached: dict[Hashable, tuple[int, Substitution]] = {}
    for place, family in enumerate(families):
        if (shape := family._shape_()) is None:
            classes[place] = {}
            continue
        ring, R = finite_parts(shape.f._arithmetic)[0], shape.f.parent()
        if found := reached.get((R, shape.rule, listed_indices(ring, shape.f._coefficients))):
            classes[found[0]][place] = Isomorphism(found[1], shape.f)
            continue
        classes[place], (weight, form) = {}, measure(ring)
        substitutions = substitutions_for(shape.f, weight, (*shape.forms, form))
        for substitution, image in substitutions.images(shape.f) if substitutions else ():
            reached.setdefault((R, shape.rule, image), (place, substitution))
    return classes
