"""A ring together with the numbering of its elements that a store uses, and metrics in that numbering."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cached_property
from math import prod
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.types import IndexArray, Metric
from ..linalg import Array, mixed_radix
from ..metrics.gray import GrayMap, GrayWeight, read_metric
from ..metrics.weights import NAMES, Weight
from ..metrics.words import BlockWeight
from ..rings import ring_json
from ..rings.model.base import sage_may_fail
from ..rings.model.finite import FiniteRingModel
from ..rings.model.json_data import natural, text_of
from ..rings.model.registry import finite_model_of
from ..rings.table_ring import TableRing
from ..skew.ring import SkewRing

StoredNumbers: TypeAlias = Array
"""Ring elements in any shape, each as its number in a ``StoredRing``."""

_LARGEST_RANK_WITH_PRODUCTS = 32
_LARGEST_TABLE = 256

# Two parents can share a recipe. Codes come back over the one that the user last searched.
_known: WeakValueDictionary[str, StoredRing] = WeakValueDictionary()


class StoredRing:
    """The number c₀ + m₀·(c₁ + m₁·(…)) stands for Σ cᵢ·``basis[i]``, where the mᵢ are ``data["moduli"]``."""

    def __init__(self, data: dict[str, Any], model: FiniteRingModel, basis: Array) -> None:
        self.data, self.model, self.basis = data, model, basis
        self.gray_maps: dict[str, GrayMap] = {}  # those on this ring that have been met, by their descriptions
        self.skew_rings: WeakValueDictionary[str, SkewRing] = WeakValueDictionary()  # the same for skew rings

    @cached_property
    def text(self) -> str:
        return text_of(self.data)

    def elements(self, numbers: StoredNumbers) -> Array:
        """Coordinates in the model."""
        return self.model.apply(mixed_radix(numbers, self.data["moduli"], self.model.dtype), self.basis)

    def read(self, numbers: Any) -> Array:
        """The same, for nested lists from a file."""
        given = np.array(numbers, dtype=object)
        for number in given.flat:
            natural(number, self.model.size)
        return self.elements(given)

    def model_indices(self, numbers: StoredNumbers) -> IndexArray:
        is_same = list(self.model.moduli) == self.data["moduli"] and np.array_equal(self.basis, self.model.basis)
        return numbers if is_same else self.model.indices(self.elements(numbers))


def _products(model: FiniteRingModel, basis: Array) -> Array:
    return model.mul(basis[:, None], basis[None])


def rebuild(data: dict[str, Any]) -> StoredRing:
    moduli, parent = [natural(m) for m in data["moduli"]], None
    if data["recipe"] is not None:
        try:
            parent = ring_json.build(data["recipe"])
        except ImportError:
            if data["products"] is None:
                raise
    if parent is None:
        products = tuple(tuple(map(natural, row)) for row in data["products"])
        model = finite_model_of(TableRing(tuple(moduli), natural(data["one"]), products), "a search")
        return StoredRing(data, model, model.basis)
    model = finite_model_of(parent, "a search")
    basis = model.encode_all([ring_json.read(parent, literal) for literal in data["basis"]])
    ring = StoredRing(data, model, basis)
    orders = np.array([m % model.characteristic for m in moduli], dtype=model.dtype)[:, None]
    is_basis = prod(moduli) == model.size == model.subgroup(basis).size and model.is_zero(model.reduce(basis * orders))
    if not is_basis or not model.equal(ring.read(data["one"]), model.one):
        raise ValueError(f"the stored basis is no basis of {parent}")
    if data["products"] is not None and not model.equal(ring.read(data["products"]), _products(model, basis)):
        raise ValueError(f"the stored products are not those of {parent}")
    return ring


@kept_on_owner
def _described(model: FiniteRingModel) -> StoredRing:
    def products() -> Any:
        return model.indices(_products(model, model.basis)).tolist()

    A, is_small = model.parent, model.rank <= _LARGEST_RANK_WITH_PRODUCTS
    data: dict[str, Any] = {"moduli": [int(m) for m in model.moduli], "one": int(model.indices(model.one))}
    with sage_may_fail(ImportError):
        basis = [ring_json.write(A, x) for x in model.decode_all(model.basis)]
        data |= {"recipe": ring_json.recipe(A), "basis": basis, "products": products() if is_small else None}
        rebuild(json.loads(text_of(data)))
        return StoredRing(data, model, model.basis)
    return StoredRing(data | {"recipe": None, "basis": None, "products": products()}, model, model.basis)


def describe_ring(model: FiniteRingModel) -> StoredRing:
    """Its numbers are the model's own indices."""
    ring = _described(model)
    _known[ring.text] = ring
    return ring


def read_ring(data: dict[str, Any]) -> StoredRing:
    text = text_of(data)
    return _known.get(text) or _known.setdefault(text, rebuild(data))


def describe_metric(weight: Weight) -> str | dict[str, Any] | list[dict[str, Any]]:
    if isinstance(weight, BlockWeight):
        return [{"ring": describe_ring(part.ring).data, "metric": describe_metric(part)} for part in weight.parts]
    if not isinstance(weight, GrayWeight):
        return weight.name
    data: dict[str, Any] = {"gray": "chain ring"}
    if not _is_long_chain_ring_map(weight):
        target = weight.target_weight.ring
        data = {
            "gray": "additive" if weight.is_additive else "table",
            "codomain": describe_ring(target).data,
            "metric": describe_metric(weight.target_weight),
            "images": target.indices(weight.defining_images).tolist(),
        }
    describe_ring(weight.ring).gray_maps.setdefault(text_of(data), weight.gray_map)
    return data


def _is_long_chain_ring_map(weight: GrayWeight) -> bool:
    return not weight.is_additive and weight.ring.size > _LARGEST_TABLE and weight.is_chain_ring_map


def _gray_map(ring: StoredRing, data: dict[str, Any]) -> GrayMap:
    model = ring.model
    if data["gray"] == "chain ring":
        return GrayMap.chain_ring(model.parent)
    points: dict[str, Callable[[], Array]] = {
        "additive": lambda: ring.basis,
        "table": lambda: ring.elements(np.arange(model.size)),
    }
    target = read_ring(data["codomain"])
    images = map(target.model.decode_all, target.read(data["images"]))
    pairs = list(zip(model.decode_all(points[data["gray"]]()), images, strict=True))
    return GrayMap(model.parent, pairs, target.model.parent, _metric(target, data["metric"]))


def _metric(ring: StoredRing, data: Any) -> Metric:
    if data in NAMES:
        return data
    if (key := text_of(data)) not in ring.gray_maps:
        ring.gray_maps[key] = _gray_map(ring, data)
    return ring.gray_maps[key]


def read_weight(ring: StoredRing, data: Any) -> Weight:
    return read_metric(ring.model, _metric(ring, data))
