"""The kind that takes any linear code."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Self

from ..._support.types import Array, IndexArray
from ...distance import BatchSolver
from ...metrics.weights import Weight
from ...rings.model.finite import FiniteRingModel
from ...spans.span import Span
from ..linear import RingLinearCode
from .base import CodeKind, Details, Generator, shifted_solver


class LinearKind(CodeKind):
    """Any linear code, by a generator matrix."""

    name, axes = "linear", 2

    @classmethod
    def of_free_codes(cls, ring: FiniteRingModel, dimension: int, length: int) -> Self:
        """Of left modules, each by a basis."""
        return cls(ring, None, length, ring.size**dimension, dimension, (dimension, length), (("side", "left"),))

    @classmethod
    def take_apart(cls, code: RingLinearCode) -> tuple[Self, IndexArray] | None:
        return cls._of(code, None, code._generator_rows, side=code.side())

    @staticmethod
    def read_details(data: Mapping[str, Any], indices: Callable[[Any], IndexArray]) -> Details:
        return (("side", str(data["side"])),)

    def generators(self, elements: Array) -> list[Generator]:
        return [self.ring.decode_all(row) for row in elements]

    @property
    def acting_ring(self) -> FiniteRingModel:
        return self.ring.opposite if self._detail("side") == "right" else self.ring

    def linear_code(self, elements: Array) -> RingLinearCode:
        return RingLinearCode(Span(self.acting_ring, elements))

    def _solver(self, weight: Weight) -> BatchSolver | None:
        return shifted_solver(weight, self.length, None) if self._detail("side") == "left" else None
