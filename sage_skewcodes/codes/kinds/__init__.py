"""
Codes as numbers, so that a family can hand many of them to a search, and a store can hold them.

A code is a ``CodeKind``, which holds all that it shares with many others, and a small array of ring elements of its
own. To store a new class of codes, write one subclass in this folder and add it to ``KINDS``: nothing else names the
kinds. docs/store-format.md fixes their names and keys for good.
"""

from __future__ import annotations

from dataclasses import replace

from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric

from ..._support.arguments import shown
from ..._support.types import Code, IndexArray, MatrixArray
from ...rings.model.registry import require_finite
from ...spans.span import Span
from ..linear import RingLinearCode
from ..methods.nonlinear_images import NonlinearGrayImage
from .base import CodeKind, Generator, MeasuredCode, StoredCode
from .components import Components, components_of
from .groups import AdditiveKind, GroupKind, MixedKind, MixedSkewKind, StabilizerKind, code_in
from .knowledge import knowledge_of, tell_bounds, tell_quantum_bounds, trusts_stored_bounds
from .linear import LinearKind
from .module import ModuleKind
from .quasi_twisted import QuasiTwistedKind
from .skew import PrincipalKind, SkewKind
from .stabilizers import CONSTRUCTIONS, Construction, construction_of

__all__ = [
    "CONSTRUCTIONS",
    "KINDS",
    "CodeKind",
    "Components",
    "Construction",
    "Generator",
    "GroupKind",
    "LinearKind",
    "MeasuredCode",
    "MixedSkewKind",
    "ModuleKind",
    "PrincipalKind",
    "QuasiTwistedKind",
    "SkewKind",
    "StoredCode",
    "code_in",
    "components_of",
    "construction_of",
    "foreign_metric",
    "knowledge_of",
    "take_apart",
    "tell_bounds",
    "tell_quantum_bounds",
    "trusts_stored_bounds",
    "words_of",
]

_GROUP_KINDS = (AdditiveKind, StabilizerKind, MixedKind, MixedSkewKind)
# A code has the first kind that takes it.
KINDS: dict[str, type[CodeKind]] = {
    kind.name: kind for kind in (*_GROUP_KINDS, QuasiTwistedKind, ModuleKind, PrincipalKind, SkewKind, LinearKind)
}


def take_apart(code: Code | NonlinearGrayImage) -> tuple[CodeKind, IndexArray]:
    """The kind of any code that a search accepts, and the code's own array."""
    if isinstance(code, NonlinearGrayImage):
        if (weight := code._words.weight) is None:
            raise TypeError(
                f"a member is {code}, the image of a mixed code: search that code, with its Gray map as metric"
            )
        kind, numbers = take_apart(code._code)
        return replace(kind, image_weight=weight), numbers
    if found := next(filter(None, (kind.take_apart(code) for kind in _GROUP_KINDS)), None):
        return found
    if not isinstance(code, AbstractLinearCodeNoMetric):
        raise TypeError(
            f"each member of family must be a linear, additive, stabilizer or mixed code, not {shown(code)}"
        )
    ours = code if isinstance(code, RingLinearCode) else RingLinearCode(code)
    require_finite(ours._ring, "a search")
    kind, numbers = next(filter(None, (kind.take_apart(ours) for kind in KINDS.values())))
    proved = int(ours._proved_distance())
    is_plain = type(ours).__name__.removesuffix("_with_category") == RingLinearCode.__name__
    return replace(kind, proved=proved, is_proof_inherited=is_plain) if proved > 1 else kind, numbers


def words_of(code: MeasuredCode) -> tuple[Span, MatrixArray]:
    """The code's span, and the rows of its generator matrix."""
    return code._span, code._generator_rows


def foreign_metric(code: object) -> str | None:
    """The metric of one of Sage's codes, unless it is the Hamming metric."""
    is_sages = isinstance(code, AbstractLinearCodeNoMetric) and not isinstance(code, RingLinearCode)
    return name if is_sages and (name := str(AbstractLinearCodeNoMetric.metric(code))) != "Hamming" else None
