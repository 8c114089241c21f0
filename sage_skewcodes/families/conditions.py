"""A condition that narrows a family, as a user states it, and its test on arrays of members."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import prod
from numbers import Integral
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.arguments import integer_argument, option, shown
from .._support.types import Array, Form, IntegerLike, Side
from ..codes.base import require_side
from ..rings.model.finite import FiniteRingModel
from ..rings.model.sage_arrays import is_function, is_sequence, listed
from ..rings.structure import structure_of
from ..rings.twists.forms import read_form
from ..rings.twists.maps import MatrixMap
from ..spans.ambient import Ambient
from ..spans.pairings import TRACE_FORMS, read_pairing, require_kept_blocks
from ..submodules.requirements import Requirement, meet
from .arrays import MemberArray

# In the order in which they are tested: the cheap and the rare ones first.
_WORDS = {
    "size": "of size",
    "dimension": "free of rank",
    "type": "of type",
    "self_dual": "self-dual",
    "self_orthogonal": "self-orthogonal",
    "dual_containing": "dual-containing",
    "reversible": "reversible",
    "lcd": "LCD",
    "hull_size": "with a hull of size",
}


@dataclass(frozen=True)
class Condition:
    """``name`` is that of a ``Requirement``. ``form`` is ``None`` where the condition has no θ."""

    name: str
    value: int | tuple[int, ...] | None = None
    form: Form | None = None
    side: Side | None = None

    @classmethod
    def with_form(cls, name: str, form: Form, side: Side | None = None, value: int | None = None) -> Condition:
        """Checks what can be checked without the ring."""
        if isinstance(form, str):
            form = option(
                form,
                "theta" if name == "reversible" else "form",
                ("euclidean", "hermitian", *TRACE_FORMS * (name != "reversible")),
            )
        elif isinstance(form, Integral) and not isinstance(form, bool):
            form = int(form)
        elif not is_function(form) and not isinstance(form, dict | list):
            raise TypeError(
                f'{"theta" if name == "reversible" else "form"} must be "euclidean", "hermitian", a power of Frobenius '
                f"or an automorphism of the ring, not {shown(form)}"
            )
        return cls(name, value, form, require_side(side))

    @classmethod
    def of_type(cls, t: Sequence[IntegerLike]) -> Condition:
        if not is_sequence(t):
            raise TypeError(f"t must be a tuple of integers, as the method type of a code gives it, not {shown(t)}")
        return cls("type", tuple(integer_argument(k, "an entry of t", 0) for k in listed(t, "t")))

    def theta(self, ring: FiniteRingModel) -> MatrixMap:
        assert self.form is not None
        theta = read_form(ring, self.form)
        assert isinstance(theta, MatrixMap)
        return theta

    def require_space(self, ambient: Ambient) -> None:
        """A form must suit the blocks of a mixed space."""
        if ambient.mixed and self.form is not None:
            if self.name != "reversible":
                read_pairing(ambient, self.form)
            require_kept_blocks(ambient, self.theta(ambient.holder))

    def as_size(self, ring: FiniteRingModel) -> Condition:
        """The size that a type or a rank implies."""
        sizes = [ideal.size for ideal in structure_of(ring).radical_powers]
        return Condition(
            "size", prod(size**count for size, count in zip(sizes, self.requirement(ring).value, strict=False))
        )

    def holds_for(self, code: Any) -> bool:
        """For an additive code, by its own methods."""
        if self.name == "dimension":
            return bool(code.cardinality() == code._scalars.size**self.value) and _has_dimension(code)
        if self.name == "hull_size":
            return bool(code.hull(self.form).cardinality() == self.value)
        if self.name == "reversible":
            return bool(code._span.contains(self.theta(code._ring)(code._span.echelon[:, ::-1])))
        return bool(getattr(code, f"is_{self.name}")(self.form))

    def over(self, ring: FiniteRingModel) -> Condition:
        """The same condition, checked against the ring, and with an automorphism as its images."""
        if self.requirement(ring).theta is None or isinstance(self.form, str | int):
            return self
        theta = self.theta(ring)
        return replace(self, form="euclidean" if theta.is_identity else theta.description())

    def requirement(self, ring: FiniteRingModel) -> Requirement:
        """For left modules over ``ring``, which is the opposite ring for right modules."""
        value = () if self.value is None else self.value if isinstance(self.value, tuple) else (self.value,)
        if self.name == "type":
            structure = structure_of(ring.upright)
            if structure.uniformizer is None:
                raise ValueError(f"of_type needs a chain ring, and {ring.parent} is none: use of_size or of_dimension")
            if len(value) != (entries := len(structure.radical_powers) - 1):
                raise ValueError(f"t must have {entries} entries over {ring.parent}, not {value}")
        if self.form is None:
            return Requirement(self.name, value)
        is_right = self.side == "right" or (self.side is None and not ring.is_opposite)
        return Requirement(self.name, value, self.theta(ring), is_right)

    @property
    def key(self) -> tuple[int, str, str, str]:
        """It sorts the conditions of a family, and tells them apart."""
        form = repr(self.form) if isinstance(self.form, str | int | list | dict) else f"{id(self.form)}"
        return list(_WORDS).index(self.name), self._value_text, form, repr(self.side)

    @property
    def _value_text(self) -> str:
        """Python refuses to print a huge size in decimals."""
        return f"{self.value:x}" if isinstance(self.value, int) else repr(self.value)

    def description(self, ring: FiniteRingModel | None) -> list[object]:
        """For a store. A family with no one ring is known there by the codes that pass."""
        theta = None if self.form is None or ring is None else ring.indices(self.theta(ring).matrix).tolist()
        return [self.name, self._value_text, theta, self.side]

    def __str__(self) -> str:
        value = ZZ(self.value) if isinstance(self.value, int) else self.value
        text = _WORDS[self.name] if value is None else f"{_WORDS[self.name]} {value}"
        if self.form == "hermitian":
            text += " (Hermitian)"
        elif isinstance(self.form, int):
            text += f" (Frobenius^{self.form})"
        elif isinstance(self.form, list):
            text += f" ({', '.join(' |--> '.join(map(shown, pair)) for pair in self.form)})"
        elif self.form not in (None, "euclidean"):
            text += f" ({self.form if isinstance(self.form, str) else shown(self.form)})"
        return text if self.side is None else f"{text} on the {self.side}"


def _has_dimension(code: Any) -> bool:
    with suppress(ValueError):
        return bool(code.dimension() >= 0)
    return False


def _passing_alone(members: MemberArray, conditions: Sequence[Condition]) -> Array:
    """For additive codes, whose forms are no ``Requirement``."""
    for condition in conditions:
        if condition.name == "type" or members.kind.quantum:
            raise TypeError(f"the condition {condition} does not apply to {members.kind.name} codes: use a filter")
    return np.array(
        [all(condition.holds_for(code) for condition in conditions) for code in members.codes()], dtype=bool
    )


def passing(members: MemberArray, conditions: Sequence[Condition]) -> Array:
    """Which members meet all the conditions."""
    kind = members.kind
    if kind.image_weight is not None and any(condition.name != "size" for condition in conditions):
        raise TypeError("a nonlinear Gray image has no dual, rank or type: narrow the codes that it comes from")
    known = {"size": kind.size} | ({} if kind.own_space else {"dimension": kind.dimension})
    rest = [condition for condition in conditions if condition.name not in known]
    passes = np.full(len(members), all(known[c.name] == c.value for c in conditions if c.name in known))
    if kind.own_space and not kind.ambient.mixed:
        return passes & _passing_alone(members, rest) if rest and passes.any() else passes
    for condition in rest:
        condition.require_space(kind.ambient)
    requirements = [condition.requirement(kind.acting_ring) for condition in rest]
    if requirements and passes.any():
        space = kind.space
        for batch in space.batches(len(members)):
            passes[batch] = meet(
                space, space.rough_forms(space.vectors(kind.words(members.numbers[batch]))), requirements
            )
    return passes
