"""What a code that is given to a search has proved already, and a code that is told what a search has proved."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...distance import Proof, merged
from ...metrics.gray import GrayWeight, metric_of
from ...metrics.weights import Weight
from ...metrics.words import BlockWeight
from ..methods.nonlinear_images import NonlinearGrayImage
from ..methods.quantum import QuantumBase
from .base import StoredCode
from .stabilizers import CONSTRUCTIONS

Bounds = tuple[float, float]


class Knowledge(NamedTuple):
    """``quantum`` has the bounds on the quantum distance, if a construction was named."""

    classical: Bounds
    quantum: Bounds | None
    proofs: list[Proof]


def _measured(code: object) -> QuantumBase | None:
    inner = code._code if isinstance(code, NonlinearGrayImage) else code
    return inner if isinstance(inner, QuantumBase) else None


def knowledge_of(code: object, weight: Weight, quantum: str | None) -> Knowledge | None:
    """``None`` if it has proved nothing. The code itself stays as it is."""
    ours = _measured(code)
    if ours is None or ours._ring is not weight.ring or not (ours._has_proofs or ours._source_has_proofs(weight)):
        return None
    live = ours._distances.get(metric_of(weight))
    search = live if live and live.is_begun else ours._own_distance(weight)
    if quantum is None:
        classical = search.bounds(0)
        return Knowledge(classical, None, search.proofs() if classical[0] < classical[1] else [])
    try:
        outsides = ours._quantum_problem(CONSTRUCTIONS[quantum], None, _gray_map(weight), False).searches
    except ValueError:  # it gives no quantum code
        return None
    lower, upper = map(min, zip(*(outside.bounds(0) for outside in outsides), strict=True))
    return Knowledge(search.bounds(0), (lower, upper), merged(ours._proofs(), search.proofs()))


def _gray_map(weight: Weight) -> Any:
    if isinstance(weight, BlockWeight):
        return [_gray_map(part) for part in weight.parts]
    return weight.gray_map if isinstance(weight, GrayWeight) else None


def trusts_stored_bounds(code: object) -> bool:
    return (ours := _measured(code)) is not None and ours._trusts_stored_bounds


def tell_bounds(code: StoredCode, weight: Weight, classical: Bounds) -> None:
    ours = _measured(code)
    assert ours is not None
    ours._distance(metric_of(weight)).take_bounds(*classical)
    ours._is_trusting = True


def tell_quantum_bounds(code: StoredCode, weight: Weight, quantum: str, bounds: Bounds, is_pure: bool | None) -> None:
    """The larger code of a pure one has the quantum distance."""
    ours = _measured(code)
    assert ours is not None
    ours._trust_quantum(CONSTRUCTIONS[quantum], _gray_map(weight), bounds, bounds[0] if is_pure else 1)
