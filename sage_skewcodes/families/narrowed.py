"""A family under conditions: it builds directly what it can, and tests the rest on arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from sage.misc.prandom import randrange
from sage.rings.integer_ring import ZZ

from .._support.lazy_sequence import count_of
from .._support.limits import require_within, work_limits
from .._support.progress import Progress
from .._support.types import Array, Code, IndexArray, Integer, Positions, Reduction
from ..divisors.numbering.indexed_sets import Fibred, IndexedSet
from ..divisors.numbering.rows import index_range, integers
from ..rings.model.finite import FiniteRingModel
from ..rings.pickling import portable
from ..spans.ambient import Ambient
from .arrays import MemberArray, arrays_of
from .base import CodeFamily
from .conditions import Condition, passing
from .indexed import IndexedFamily
from .isometries import Shape
from .sampling import cost_of_rejection, kept_offsets

_ALL_TESTED = 2**12  # a family with no more members is tested whole for a random one


class _Indices(IndexedSet):
    """The indices of a family, each as a row."""

    def __init__(self, family: CodeFamily) -> None:
        self._family, self.has_closed_count = family, family._has_closed_count_()

    @cached_property
    def count(self) -> int:
        return count_of(self._family)

    def count_up_to(self, wanted: int) -> int:
        return self._family._count_up_to_(wanted)

    def at(self, indices: Positions) -> IndexArray:
        return indices[:, None]


class _Passing(Fibred):
    """The parent's indices of the members of a ``_Tested`` family."""

    _title, _operations = "Testing codes", "family_operations"
    _advice = "use random_element(), search with sample= or time_limit=, or narrow the family by its size"

    def __init__(self, family: _Tested) -> None:
        parent = family._superset_()
        super().__init__(_Indices(parent), "testing each code", cost_of_rejection(parent))
        self._family = family

    def _dimensions(self, first: int, stop: int) -> Array:
        found = np.full(stop - first, -1)
        found[kept_offsets(self._family, index_range(first, stop))] = 0
        return found


class _Tested(IndexedFamily):
    """The members of an indexed family that pass. A search goes through the parent's positions."""

    def __init__(self, parent: CodeFamily, conditions: tuple[Condition, ...]) -> None:
        self._parent, self._conditions = parent, conditions

    @cached_property
    def _numbering(self) -> IndexedSet:
        return _Passing(self)

    def _has_closed_count_(self) -> bool:
        return False

    def _superset_(self) -> CodeFamily:
        return self._parent

    def _is_sieved_(self) -> bool:
        return True

    def _sieved_arrays_(self, indices: Positions) -> list[MemberArray]:
        kept = [members[passing(members, self._conditions)] for members in self._parent._arrays_(indices)]
        return [members for members in kept if len(members)]

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        return self._parent._arrays_(self._numbering.at(indices)[:, 0]) if len(indices) else []

    def _members_in(self, indices: Positions) -> Iterator[Code]:
        return self._parent._members_at_(self._numbering.at(indices)[:, 0].tolist())

    def _random_member_(self) -> Code | None:
        size, cost, tried = count_of(self._parent), cost_of_rejection(self._parent), 0
        advice = "narrow the family by its size, or use a shorter length"
        with Progress("Drawing codes") as bar:
            while _ALL_TESTED < size > tried:
                count = min(tried + 1, self._parent._largest_batch_, max(1, work_limits.family_operations // cost))
                require_within("family_operations", tried * cost, f"{tried:,} random codes failed, after", advice)
                drawn = integers([*dict.fromkeys(randrange(size) for _ in range(count))], size)
                if len(kept := kept_offsets(self, drawn)):
                    return self._parent[int(drawn[kept[0]])]
                bar.update(tried := tried + count)
        return super()._random_member_()


def _passes(code: Code, conditions: tuple[Condition, ...]) -> bool:
    return bool(passing(arrays_of([(0, code)])[0], conditions)[0])


class _Sifted(CodeFamily):
    """The members that pass, of a family that only lists itself."""

    def __init__(self, parent: CodeFamily, conditions: tuple[Condition, ...]) -> None:
        self._parent, self._conditions = parent, conditions

    def _repr_(self) -> str:
        return repr(self._parent)

    def __iter__(self) -> Iterator[Code]:
        codes, advice = self._parent._listing_(0, None), "give the family cardinality() and unrank(i)"
        while True:
            most, seen = work_limits.counted_members, 0
            for seen, code in enumerate(islice(codes, most + 1), start=1):  # noqa: B007
                if _passes(code, self._conditions):
                    yield code
                    break
            else:
                require_within("counted_members", seen, "the conditions fail in a row for at least", advice)
                return


class NarrowedFamily(CodeFamily):
    r"""
    The members of a family that meet some conditions, as :meth:`CodeFamily.self_dual` and its kin give them.

    EXAMPLES::

        sage: from sage_skewcodes import skew_codes
        sage: x = Zmod(4)["x"].gen()
        sage: family = skew_codes(x^7 - 1).self_orthogonal().of_size(2^7); family
        Codes of length 7 with f = x^7 + 3 over Ring of integers modulo 4, of size 128, self-orthogonal
        sage: family == skew_codes(x^7 - 1).of_size(2^7).self_orthogonal(), len(family)
        (True, 3)
    """

    def __init__(self, root: CodeFamily, conditions: Sequence[Condition]) -> None:
        ring = getattr(root, "_ring", None)
        self._root, self._ring = root, ring if isinstance(ring, FiniteRingModel) else None
        for condition in conditions if isinstance(ambient := getattr(root, "_ambient", None), Ambient) else ():
            condition.require_space(ambient)  # type: ignore[arg-type]
        checked = (condition if self._ring is None else condition.over(self._ring) for condition in conditions)
        by_key = {condition.key: condition for condition in checked}
        self._conditions = tuple(by_key[key] for key in sorted(by_key))

    @cached_property
    def _family(self) -> CodeFamily:
        built, rest = self._root._built_for_(self._conditions)
        return built if not rest else _Sifted(built, rest) if built._lists_itself_() else _Tested(built, rest)

    @portable
    def __reduce__(self) -> Reduction:
        return narrowed_family, (self._root, [(c.name, c.value, c.form, c.side) for c in self._conditions])

    def _key_(self) -> Hashable:
        return self._root, tuple(condition.key for condition in self._conditions)

    def _repr_(self) -> str:
        return ", ".join(map(str, (self._root, *self._conditions)))

    def _narrowed_(self, condition: Condition) -> CodeFamily:
        return NarrowedFamily(self._root, (*self._conditions, condition))

    def _description_(self) -> dict[str, Any]:
        return {"of": self._root._description_(), "conditions": [c.description(self._ring) for c in self._conditions]}

    def _shape_(self) -> Shape | None:
        shape, ring, conditions = self._root._shape_(), self._ring, self._conditions
        if shape is None or ring is None or any(condition.name == "reversible" for condition in conditions):
            return None
        forms = tuple(condition.theta(ring) for condition in conditions if condition.form is not None)
        return Shape(shape.f, (shape.rule, *(condition.key for condition in conditions)), shape.forms + forms)

    def __contains__(self, code: object) -> bool:
        return code in self._root and _passes(code, self._conditions)  # type: ignore[arg-type]

    def cardinality(self) -> Integer:
        r"""
        Return the number of members. Where the conditions must be tested on each code, that may be too much work.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: skew_codes(Zmod(4)["x"].gen()^21 - 1).self_dual().cardinality()
            9
        """
        return ZZ(count_of(self._family))

    def _superset_(self) -> CodeFamily:
        return self._family._superset_()

    def _is_sieved_(self) -> bool:
        return self._family._is_sieved_()

    def _sieved_arrays_(self, indices: Positions) -> list[MemberArray]:
        return self._family._sieved_arrays_(indices)

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        return self._family._arrays_(indices)

    def _lists_itself_(self) -> bool:
        return self._family._lists_itself_()

    def _has_closed_count_(self) -> bool:
        return self._family._has_closed_count_()

    def _count_up_to_(self, wanted: int) -> int:
        return self._family._count_up_to_(wanted)

    def _members_at_(self, indices: Sequence[int]) -> Iterator[Code]:
        return self._family._members_at_(indices)

    def _listing_(self, start: int, stop: int | None) -> Iterator[Code]:
        return self._family._listing_(start, stop)

    def _random_member_(self) -> Code | None:
        return self._family._random_member_()


def narrowed_family(root: CodeFamily, conditions: Sequence[tuple[Any, ...]]) -> NarrowedFamily:
    """Saved objects name this function, so it keeps its arguments."""
    return NarrowedFamily(root, [Condition(*fields) for fields in conditions])


CodeFamily._narrowed_family_ = NarrowedFamily
