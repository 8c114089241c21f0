"""A family as a search reads it. ``search`` calls none of a family's hooks itself."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import inf
from typing import Any

from .._support.lazy_sequence import count_of, is_endless, known_count, overrides
from .._support.types import Code, Positions
from .arrays import MemberArray
from .base import CodeFamily, FamilySum, have_same_words
from .isometries import Isometries, Measure
from .quasi_twisted.neighbours import Neighbours, Step
from .sampling import sample_by_rejection


def summands_of(family: CodeFamily) -> tuple[CodeFamily, ...]:
    """The families of a sum, or else the family alone."""
    return family._summands_()


def neighbours_of(code: Code, how: Step) -> CodeFamily:
    """For a quasi-twisted code."""
    return Neighbours(code, how)


def sum_of(families: Sequence[CodeFamily]) -> CodeFamily:
    return families[0] if len(families) == 1 else FamilySum(*families)


class FamilyAccess:
    """
    The hooks of ``CodeFamily`` under plain names. They stay hooks, so that they are no public methods.

    A family that ``is_sieved`` tests the members of a larger one. Counts and indices are then those of the larger,
    and only ``arrays`` leaves out the codes that fail.
    """

    def __init__(self, family: CodeFamily) -> None:
        self._given, self.lists_itself = family, family._lists_itself_()
        self.is_sieved = family._is_sieved_() and not self.lists_itself
        self.family = family if family._is_sieved_() and self.lists_itself else family._superset_()
        self.has_released_order, self.largest_batch = self.family._has_released_order_, self.family._largest_batch_

    def is_counted_first(self) -> bool:
        return self.family._is_counted_first_()

    def count(self) -> int:
        return count_of(self.family)

    def stated_count(self) -> float | None:
        """``inf`` for an endless family, and ``None`` if it does not tell."""
        return inf if is_endless(self.family) else known_count(self.family)

    def stated_members(self) -> float | None:
        """The same for the family as it was given, unless that takes a test of each code."""
        return None if self._given._is_sieved_() else self.stated_count()

    def listing(self) -> Iterator[Code]:
        return self.family._listing_(0, None)

    def count_up_to(self, wanted: int) -> int:
        return self.family._count_up_to_(wanted)

    def description(self) -> dict[str, Any] | None:
        return self._given._description_()

    def isometries(self, measure: Measure) -> Isometries | None:
        return None if self.is_sieved else self.family._isometries_(measure)

    def passing_sample(self, count: int, seed: int) -> Positions:
        """The indices of so many random members of a sieved family."""
        return sample_by_rejection(self._given, count, seed)

    def members(self, indices: list[int]) -> list[Code]:
        """With these distinct indices, in their order."""
        found = dict(zip(ascending := sorted(indices), self.family._members_at_(ascending), strict=True))
        return [found[index] for index in indices]

    def arrays(self, indices: Positions) -> list[MemberArray]:
        return self._given._sieved_arrays_(indices)

    def check_arrays(self, indices: Positions) -> None:
        """Refuses a family whose arrays are not its members, at these indices."""
        members = self.members(indices.tolist())
        if overrides(self.family, "__iter__"):
            listed, indexed = [*islice(self.family, len(indices) + 1)], self.family[: len(indices) + 1]
            if len(listed) != len(indexed) or not all(map(have_same_words, listed, indexed)):
                raise ValueError(f"the __iter__ of {self.family} must give the members of its unrank, and gives others")
        for array in self.family._arrays_(indices):
            for offset, code in zip(array.offsets, array.codes(), strict=True):
                if not have_same_words(code, members[offset]):
                    raise ValueError(
                        f"family must give one code for each index, and {self.family} gave two for {indices[offset]}: "
                        "unrank must not be random, and generator_matrices must agree with it"
                    )
