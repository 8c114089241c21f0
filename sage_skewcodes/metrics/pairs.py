"""Words (X|Z) of length 2n as words of n pairs. Over GF(q) a pair is an element of GF(q²)."""

from __future__ import annotations

from functools import lru_cache
from math import isqrt

import numpy as np
from sage.categories.cartesian_product import cartesian_product
from sage.rings.finite_rings.finite_field_constructor import GF

from .._support.keeping import kept_on_owner
from .._support.pari_guard import require_main_thread
from .._support.types import IntegerMatrix, MatrixArray
from ..linalg import AdditiveMap
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..rings.structure import structure_of
from ..spans.pairings import quadratic_unit
from .gray_formulas import embedded_basis


class Pairs:
    """An additive isomorphism from ``small``² onto ``large``, by the images of the two bases."""

    def __init__(self, small: FiniteRingModel, large: FiniteRingModel, images: IntegerMatrix) -> None:
        self.small, self.large, self._images = small, large, images
        self._back = AdditiveMap.from_matrix(small.moduli * 2, large.moduli, images).preimages(large.basis)[0]

    def paired(self, words: MatrixArray) -> MatrixArray:
        return self.large.apply(np.concatenate(np.split(words, 2, axis=-2), axis=-1), self._images)

    def apart(self, words: MatrixArray) -> MatrixArray:
        return np.concatenate([self.small.apply(words, half) for half in np.split(self._back, 2, axis=1)], axis=-2)


@lru_cache(maxsize=32)
def field_pairs(small: FiniteRingModel, large: FiniteRingModel) -> Pairs:
    """(a|b) ↦ a + θ·b, which takes the symplectic form to the trace-alternating one."""
    basis = embedded_basis(large, small)
    return Pairs(small, large, np.concatenate([basis, large.mul(quadratic_unit(large), basis)]))


def _field_of_size(size: int, name: str) -> FiniteRingModel:
    require_main_thread(f"building GF({size})")
    return finite_model_of(GF(size, name))


@kept_on_owner
def half_field(large: FiniteRingModel) -> FiniteRingModel:
    return _field_of_size(isqrt(large.size), "a")


@kept_on_owner
def pairs_of(ring: FiniteRingModel) -> Pairs:
    if structure_of(ring).is_field:
        return field_pairs(ring, _field_of_size(ring.size**2, "w"))
    large, zero, basis = (
        finite_model_of(cartesian_product([ring.parent] * 2)),
        ring.parent.zero(),
        ring.decode_all(ring.basis),
    )
    pairs = [*((x, zero) for x in basis), *((zero, x) for x in basis)]
    return Pairs(ring, large, large.encode_all(map(large.parent, pairs)))
