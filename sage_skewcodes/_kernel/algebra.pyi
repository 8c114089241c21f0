from typing import Any

from numpy.typing import NDArray

MODULUS_LIMIT: int

def howell_form(rows: NDArray[Any], modulus: int) -> NDArray[Any]: ...

class SkewKernel:
    def __init__(
        self, add: NDArray[Any], mul: NDArray[Any], sigma: NDArray[Any], delta: NDArray[Any]
    ) -> None: ...
    def multiply(self, a: NDArray[Any], b: NDArray[Any]) -> NDArray[Any]: ...
    def right_divide(self, a: NDArray[Any], monic: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]: ...
