from collections.abc import Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]
_Layer: TypeAlias = tuple[int, int, list[int], list[int]]

SIZE_LIMIT: int
NOTHING: int
SELF_ORTHOGONAL: int
FIRST_ROW_ORTHOGONAL: int
DUAL_CONTAINING: int
COMPLEMENTARY_DUAL: int

class DivisorKernel:
    def __init__(
        self,
        moduli: Sequence[int],
        products: list[int],
        maps: list[list[int]],
        one: int,
        unit_exponent: int,
        f: list[int],
        idempotents: list[int],
    ) -> None: ...
    def add(self, a: _Array, b: _Array) -> _Array: ...
    def ideals(self, words: _Array, degree: int) -> tuple[_Array, _Array, _Array]: ...
    def free_generators(self, words: _Array, degree: int) -> _Array: ...
    def quotients(self, g: _Array) -> _Array: ...
    def satisfy(self, g: _Array, condition: int) -> _Array: ...
    def search(self, first: _Array, count: int) -> _Array: ...
    def count_lifts(self, g: _Array, layer: _Layer, condition: int) -> _Array: ...
    def lifts(self, g: _Array, owners: _Array, digits: _Array, layer: _Layer, condition: int) -> _Array: ...
