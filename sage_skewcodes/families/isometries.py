"""Codes that an isometry maps onto each other share one computation."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from .._support.errors import TooMuchWork
from .._support.keeping import kept_on_owner
from .._support.types import IndexArray, Positions
from ..codes.kinds.base import listed_indices
from ..linalg import Array
from ..metrics.weights import Weight
from ..rings.model.finite import FiniteRingModel
from ..rings.twists.automorphisms import searched_automorphisms
from ..rings.twists.maps import MatrixMap
from ..skew.arithmetic import SkewArithmetic
from ..skew.element import SkewPolynomial

# A store is carried on only with the group that it was begun with, so these never change.
_LARGEST_RING, _MOST_SYMMETRIES, _MOST_TRIALS = 256, 256, 50_000


@kept_on_owner
def _automorphisms(ring: FiniteRingModel) -> list[IndexArray]:
    """Each as the table of its images. Where they are too many to list, the identity is a subgroup too."""
    try:
        maps = list(searched_automorphisms(ring, _MOST_TRIALS))
    except TooMuchWork:
        maps = [MatrixMap(ring, ring.basis)]
    return sorted((ring.indices(theta(ring.elements)) for theta in maps), key=lambda table: table.tolist())


Measure = Callable[[FiniteRingModel], tuple[Weight, MatrixMap | None]]
"""What a search needs kept over a ring: the weight, and the form of its quantum codes."""


class Shape(NamedTuple):
    """A family of codes with one modulus. Its ``rule`` tells it from others with that f, and uses the ``forms``."""

    f: SkewPolynomial
    rule: Hashable
    forms: tuple[MatrixMap | None, ...] = ()


class Substitution:
    """
    The automorphism a·Xʲ ↦ θ(a)·(αX)ʲ of A[X; σ]. All elements are indices here.

    It acts on words symbol by symbol, as xⱼ ↦ θ(xⱼ)·Nⱼ(α) with the ``norms`` Nⱼ(α) = α·σ(α)·…·σʲ⁻¹(α).
    """

    def __init__(self, ring: FiniteRingModel, theta: IndexArray, norms: IndexArray) -> None:
        self._ring, self._theta, self._norms = ring, theta, norms

    @property
    def tables(self) -> tuple[IndexArray, IndexArray]:
        return self._theta, self._norms

    def description(self) -> list[object]:
        return [self._theta[self._ring.indices(self._ring.basis)].tolist(), int(self._norms[1])]

    @property
    def is_linear(self) -> bool:
        return bool((self._theta == np.arange(self._ring.size)).all())

    def _scaled(self, words: IndexArray, factors: IndexArray) -> Array:
        table = self._ring.tables[1][factors][:, self._theta].astype(np.uint8)
        return np.asarray(table.ravel()[words + np.arange(len(factors)) * len(self._theta)])

    def of_words(self, words: IndexArray) -> Array:
        return self._scaled(words, self._norms[: words.shape[-1]])

    def of_monic(self, polynomials: IndexArray) -> Array:
        """The images, made monic again."""
        norms, times = self._norms[: polynomials.shape[-1]], self._ring.tables[1]
        inverse = np.argmax(times[norms[-1]] == self._norms[0])
        return self._scaled(polynomials, times[norms, inverse])


class Substitutions:
    """All those that keep the weight of the words of length n, and each of the ``forms``."""

    def __init__(self, arithmetic: SkewArithmetic, n: int, weight: Weight, forms: tuple[MatrixMap, ...]) -> None:
        self._ring = ring = weight.ring
        times, one = ring.tables[1], int(ring.indices(ring.one))
        units, inverses = np.nonzero(times == one)
        sigma = ring.indices(arithmetic.sigma(ring.elements))
        norms = np.full((len(units), n + 1), one)
        for j in range(n):
            norms[:, j + 1] = times[units, sigma[norms[:, j]]]
        # σ of a unit is a unit, so all the norms are.
        keeps = (weight.table[times] == weight.table).all(axis=1)
        twists = [ring.indices(form(ring.elements)) for form in forms]
        for twist in twists:
            keeps &= times[np.arange(ring.size), twist] == one
        self._norms = norms[keeps[norms].all(axis=1)]
        self._last_inverses = inverses[np.searchsorted(units, self._norms[:, n])]
        self._thetas = [
            theta
            for theta in _automorphisms(ring)
            if all((theta[t] == t[theta]).all() for t in (sigma, *twists))
            and (weight.table[theta] == weight.table).all()
        ]

    def images(self, f: SkewPolynomial) -> Iterator[tuple[Substitution, tuple[int, ...]]]:
        """Each substitution with the monic polynomial that generates the image of the ideal of ``f``."""
        times, modulus = self._ring.tables[1], self._ring.indices(f._coefficients)
        for theta in self._thetas:
            images = times[times[theta[modulus], self._norms], self._last_inverses[:, None]]
            for norms, image in zip(self._norms, images.tolist(), strict=True):
                yield Substitution(self._ring, theta, norms), tuple(image)


def substitutions_for(f: SkewPolynomial, weight: Weight, forms: Iterable[MatrixMap | None]) -> Substitutions | None:
    """Those for the length of ``f``. They are sought over small commutative rings, with δ = 0."""
    ring = weight.ring
    if ring.size > _LARGEST_RING or not ring.is_commutative or not f._arithmetic.delta.is_zero or f.degree() < 1:
        return None
    return Substitutions(f._arithmetic, len(f._coefficients) - 1, weight, tuple(t for t in forms if t is not None))


class Isometries:
    """
    The substitutions that keep the ideal of f. They permute its principal codes.

    Conjugation by a unit c is the case α = σ(c)/c.
    """

    def __init__(self, maps: list[Substitution]) -> None:
        # Where they are too many, a subgroup will do.
        self._maps = maps if len(maps) <= _MOST_SYMMETRIES else [found for found in maps if found.is_linear]

    @classmethod
    def of(cls, f: SkewPolynomial, weight: Weight, forms: Iterable[MatrixMap | None]) -> Isometries | None:
        if (substitutions := substitutions_for(f, weight, forms)) is None:
            return None
        modulus = listed_indices(weight.ring, f._coefficients)
        found = cls([substitution for substitution, image in substitutions.images(f) if image == modulus])
        return found if len(found) > 1 else None

    def __len__(self) -> int:
        return len(self._maps)

    def description(self) -> list[object]:
        return [substitution.description() for substitution in self._maps]

    def _image(self, which: int, generators: IndexArray) -> Array:
        return self._maps[which].of_monic(generators)

    def leaders(self, generators: IndexArray) -> Positions:
        """The places of those monic polynomials that come first in their orbits, compared from the constant term."""
        places = np.arange(len(generators))
        for which in range(len(self)):
            rest = generators[places]
            difference = self._image(which, rest) - rest
            places = places[difference[np.arange(len(rest)), (difference != 0).argmax(axis=1)] >= 0]
        return places

    def orbits(self, leaders: IndexArray) -> tuple[IndexArray, Positions]:
        """Every member of these orbits once, orbit by orbit, and for each the place of its leader."""
        images = np.stack([self._image(which, leaders) for which in range(len(self))], axis=1)
        is_new = np.ones(images.shape[:2], dtype=bool)
        short = np.flatnonzero((images == leaders[:, None]).all(axis=2).sum(axis=1) > 1)
        if len(short):
            members = np.ascontiguousarray(images[short]).view(f"V{images.shape[2]}").ravel()
            firsts = np.zeros(len(members), dtype=bool)
            firsts[np.unique(members, return_index=True)[1]] = True
            is_new[short] = firsts.reshape(len(short), -1)
        return images[is_new], np.nonzero(is_new)[0]
