"""
Whether a Gray map takes the dual of each code to the dual of its image.

REFERENCES:

- ``docs/algorithms/searches.md``, "Gray maps that keep a duality"
"""

from __future__ import annotations

from .._support.types import Array, MatrixArray
from ..linalg import AdditiveMap
from ..rings.model.finite import FiniteRingModel
from ..rings.twists.maps import RingMap


def image_products(target: FiniteRingModel, images: MatrixArray, theta: RingMap) -> Array:
    """Entry [i, j] is the inner product of the tuples i and j."""
    return target.matmul(images, theta(images).swapaxes(0, 1))


def _mapped(target: FiniteRingModel, images: MatrixArray, elements: Array) -> Array:
    flat = elements.astype(object) @ images.reshape(len(images), -1).astype(object) % target.characteristic
    return target.reduce(flat.astype(target.dtype).reshape(*elements.shape[:-1], *images.shape[1:]))


def keeps_linearity(ring: FiniteRingModel, target: FiniteRingModel, images: MatrixArray) -> bool:
    """Whether the additive map with these ``images`` of the basis lets each scalar act as one of the ring does."""
    graph = AdditiveMap.from_matrix(ring.moduli, target.moduli * images.shape[1], images.reshape(ring.rank, -1))
    multiples = target.mul(target.basis[:, None], _mapped(target, images, ring.one)[None])
    if (acting := graph.solve(multiples.reshape(target.rank, -1))) is None:
        return False
    products = _mapped(target, images, ring.mul(acting.astype(ring.dtype)[:, None], ring.basis[None]))
    return target.equal(products, target.mul(target.basis[:, None, None], images[None]))


def duality_objection(
    ring: FiniteRingModel, target: FiniteRingModel, images: MatrixArray | None, theta: RingMap, image_theta: RingMap
) -> str | None:
    """Why the map with these ``images`` of the basis does not keep the duality. A map that is not additive has none."""
    if images is None:
        return "it is not additive"
    width = images.shape[1]
    if target.size**width != ring.size:
        return "it is not onto, so the image of a dual is too small"
    if not keeps_linearity(ring, target, images):
        return f"some images are not linear over {target.parent}"
    one = _mapped(target, images, ring.one)
    products = _mapped(target, images, ring.mul(ring.basis[:, None], theta(ring.basis)[None])).reshape(
        -1, width, target.rank
    )
    expected = target.matmul(products, image_theta(one)[:, None]).reshape(ring.rank, ring.rank, target.rank)
    if not target.equal(image_products(target, images, image_theta), expected):
        return "it sends some orthogonal words to words that are not"
    return None
