"""
The CSS and Hermitian constructions, and that from additive codes over GF(q²), for many codes at once.

A code qualifies if it contains its dual or lies in it. The smaller of the two is the *stabilizer*, the larger the
*normalizer*, and the quantum distance is the least weight in the normalizer outside the stabilizer. A Gray map that
keeps the duality lets all of that be done over the ring.

REFERENCES:

- ``docs/algorithms/searches.md``, "Quantum searches"
"""

from __future__ import annotations

from functools import lru_cache
from math import isqrt
from typing import Any

import numpy as np

from ..._support.types import Array, IndexArray
from ...distance import BatchSolver, Distance, DistanceOutside, additive_solver
from ...linalg import AdditiveMap, Subgroup, matmul_mod
from ...metrics.gray import GrayWeight
from ...metrics.gray_duality import duality_objection, image_products
from ...metrics.weights import Weight
from ...metrics.words import BlockWeight, SymplecticWeight, read_word_gray_map
from ...rings.structure import structure_of
from ...rings.twists.forms import read_form
from ...rings.twists.maps import MatrixMap
from ...spans.ambient import Ambient
from ...spans.pairings import alternating_pairing
from ...spans.span import Span
from ..methods.quantum import qudits
from .base import CodeKind
from .groups import GroupKind
from .linear import LinearKind

CONSTRUCTIONS = {"css": "euclidean", "hermitian": "hermitian", "stabilizer": "trace-alternating"}
"""The form that each one uses."""


class Construction:
    """One construction under one weight. It refuses a weight that is not the Hamming weight of a code over a field."""

    def __init__(self, name: str, weight: Weight) -> None:
        self._weight, self._ring = weight, (ring := weight.ring)
        is_gray, asked = isinstance(weight, GrayWeight), f'quantum="{name}"'
        measured = weight.target_weight if isinstance(weight, GrayWeight) else weight
        field = measured.ring
        if not structure_of(field).is_field or not ring.is_commutative:
            raise ValueError(
                f"{asked} needs codes over a field, or over a commutative ring with a GrayMap onto a field as metric, "
                f"and these {'are mapped to' if is_gray and ring.is_commutative else 'lie over'} "
                f"{(field if ring.is_commutative else ring).parent}"
            )
        if measured.maximum > 1:
            raise ValueError(f"{asked} needs the Hamming metric on {field.parent}, not the {measured.name} metric")
        if name != "css" and isqrt(field.size) ** 2 != field.size:
            raise ValueError(f"{asked} needs a field whose size is a square, not {field.parent}")
        if name == "stabilizer" and is_gray:
            raise ValueError(f"{asked} needs the Hamming metric on {field.parent}: search the Gray images")
        self._name, form = name, "euclidean" if name == "css" else "hermitian"
        theta, image_theta = (read_form(model, form) for model in (ring, field))
        assert isinstance(theta, MatrixMap)
        images = ring.basis[:, None]
        if isinstance(weight, GrayWeight):
            images = weight.images(ring.basis)
            if reason := duality_objection(ring, field, images if weight.is_additive else None, theta, image_theta):
                raise ValueError(
                    f"{asked} needs a Gray map that keeps the {CONSTRUCTIONS[name].capitalize()} duality, and the "
                    f"{weight.gray_map} does not, since {reason}: see GrayMap.keeps_duality, or search the images"
                )
        self.form, self._width, self._field_size = theta, images.shape[1], field.size
        self.q = field.size if name == "css" else isqrt(field.size)
        # Proof: for a linear code, any nonzero functional of the inner product gives the same dual.
        self._gram = image_products(field, images, image_theta)[..., 0]
        self._gram = alternating_pairing(field).gram(field) if name == "stabilizer" else self._gram
        self._inverse = AdditiveMap.from_matrix(ring.moduli, ring.moduli, self._gram.T).preimages(ring.basis)[0]

    def require_kind(self, kind: CodeKind) -> None:
        if kind.own_space and self._name != "stabilizer":
            raise ValueError(
                f'quantum="{self._name}" needs linear codes, and a member is {kind.name}: pass quantum="stabilizer"'
            )

    def kept_form(self, kind: CodeKind) -> MatrixMap | str | None:
        """What an equivalence of these codes must keep."""
        return CONSTRUCTIONS[self._name] if kind.own_space else self.form

    def length_and_dimension(self, kind: CodeKind) -> tuple[int, int]:
        """The n and k of the quantum codes."""
        n = kind.length * self._width
        return n, abs(qudits(kind.size**2, self._field_size) - n)

    def is_normalizer(self, kind: CodeKind) -> bool:
        """Whether those codes of this kind that qualify contain their duals."""
        return kind.size**2 >= self._ring.size**kind.length

    def _are_isotropic(self, kind: CodeKind, rows: Array) -> Array:
        products = matmul_mod(kind.space.mapped(rows, self._gram), rows.swapaxes(1, 2), self._ring.characteristic)
        return np.asarray(~(products != 0).any(axis=(1, 2)))

    def matrices(self, kind: CodeKind, indices: IndexArray) -> tuple[Array, IndexArray, IndexArray]:
        """Which codes qualify, and for those additive bases of the normalizers and of the stabilizers."""
        space, ring, found = kind.space, self._ring, []
        narrow = np.min_scalar_type(ring.size - 1) if ring.size <= 2**16 else object
        for batch in space.batches(len(indices)):
            forms = space.forms(space.vectors(kind.words(indices[batch]))).astype(ring.dtype)
            count, is_pivot = len(forms), np.diagonal(forms, axis1=1, axis2=2) != 0
            # Proof: the other columns of 1 − F are a basis of the kernel of a reduced echelon form F.
            kernels = (space.whole - forms).swapaxes(1, 2)[~is_pivot] % space.modulus
            rank = int(is_pivot[0].sum())
            code = forms[is_pivot].reshape(count, rank, space.width)
            dual = space.mapped(kernels, self._inverse).reshape(count, space.width - rank, space.width)
            pair = (code, dual) if self.is_normalizer(kind) else (dual, code)
            qualifies = self._are_isotropic(kind, pair[1])
            found.append((qualifies, *(ring.indices(space.words(rows[qualifies])).astype(narrow) for rows in pair)))
        qualifies, normalizers, stabilizers = map(np.concatenate, zip(*found, strict=True))
        return qualifies, normalizers, stabilizers

    def _scalars(self, kind: CodeKind) -> Subgroup | None:
        return self._ring.subgroup(self._ring.one) if kind.own_space else None

    def batch_solver(self, kind: CodeKind) -> BatchSolver | None:
        return None if kind.proved > 1 else _solver(self._weight, kind.length, kind.shift, self._scalars(kind))

    def distance(
        self, kind: CodeKind, plain: Distance | None, normalizer: IndexArray, excluded: IndexArray
    ) -> DistanceOutside:
        """For one code. ``plain`` is the search for the minimum distance of the normalizer, if there is one."""
        ambient = Ambient(self._ring, kind.length).over(self._scalars(kind))
        span, subspan = (
            Span(self._ring, self._ring.at(rows.astype(object)), additive=True, ambient=ambient)
            for rows in (normalizer, excluded)
        )
        plain = plain or Distance(span, self._weight, kind.shift)
        return DistanceOutside(plain, span, subspan, self._weight, kind.shift)


class MixedConstruction(Construction):
    """It works on the Gray images of mixed codes, which must be linear."""

    def __init__(self, name: str, weight: BlockWeight) -> None:
        maps: Any = [part.gray_map if isinstance(part, GrayWeight) else None for part in weight.parts]
        is_mapped = all(
            own or (part.maximum == 1 and structure_of(part.ring).is_field)
            for own, part in zip(maps, weight.parts, strict=True)
        )
        if (
            not is_mapped
            or name == "stabilizer"
            or not (images := read_word_gray_map(weight.ambient, maps)).is_additive
        ):
            raise ValueError(
                f'quantum="{name}" does not suit these mixed codes: it must be "css" or "hermitian", with an additive '
                f"Gray map as the metric of each block that lies over no field"
            )
        self._images = images
        super().__init__(name, images.target_weight)

    def require_kind(self, kind: CodeKind) -> None:
        """Each block has passed already."""

    def kept_form(self, kind: CodeKind) -> MatrixMap | str | None:
        return CONSTRUCTIONS[self._name]

    def _of_images(self, kind: CodeKind) -> CodeKind:
        return LinearKind(self._ring, None, self._images.length, kind.size, None, (), (("side", "left"),))

    def length_and_dimension(self, kind: CodeKind) -> tuple[int, int]:
        return super().length_and_dimension(self._of_images(kind))

    def is_normalizer(self, kind: CodeKind) -> bool:
        return kind.size**2 >= self._ring.size**self._images.length

    def matrices(self, kind: CodeKind, indices: IndexArray) -> tuple[Array, IndexArray, IndexArray]:
        assert isinstance(kind, GroupKind)
        words, of_images = kind.sums(indices), self._of_images(kind)
        images = self._images.images(words.reshape(-1, *words.shape[2:])).reshape(*words.shape[:2], -1, self._ring.rank)
        space = of_images.space
        for batch in space.batches(len(images)):
            if any(
                space.size(own) != kind.size
                for own in np.unique(space.size_exponents(space.rough_forms(space.vectors(images[batch]))), axis=0)
            ):
                raise ValueError(
                    f'quantum="{self._name}" needs linear Gray images, and that of a member is only additive'
                )
        return super().matrices(of_images, self._ring.indices(images))

    def batch_solver(self, kind: CodeKind) -> BatchSolver | None:
        return super().batch_solver(self._of_images(kind))

    def distance(
        self, kind: CodeKind, plain: Distance | None, normalizer: IndexArray, excluded: IndexArray
    ) -> DistanceOutside:
        return super().distance(self._of_images(kind), None, normalizer, excluded)


@lru_cache(maxsize=32)
def construction_of(name: str, weight: Weight) -> Construction:
    if isinstance(weight, SymplecticWeight):
        raise ValueError(f'quantum="{name}" does not take the symplectic metric: search StabilizerCode objects')
    return MixedConstruction(name, weight) if isinstance(weight, BlockWeight) else Construction(name, weight)


_solver = lru_cache(maxsize=64)(additive_solver)
