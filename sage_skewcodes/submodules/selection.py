"""
The submodules of R/Rf that meet some requirements, numbered: the largest first.

REFERENCES:

- ``docs/algorithms/submodules.md``, "Conditions"
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from .._support.progress import Progress
from .._support.types import Array, FlatRows, PolynomialArray
from ..divisors.numbering.direct_sum import DirectSum, Summand
from ..divisors.numbering.indexed_sets import Chain, IndexedSet, Listed, Mapped, groups
from ..divisors.twisted_ring import twisted_ring_of
from ..linalg.closures import Forms
from ..rings.structure import structure_of
from ..skew.arithmetic import SkewArithmetic
from ..skew.centre import finite_parts
from .blocks import Block, Factor, MixedFactor
from .grading import Grading
from .pairing import linked_groups, over_field, self_dual_pair
from .requirements import DUALITIES, Requirement, cost_of_test, hull_exponents, meet
from .space import WordSpace

# In nanoseconds, roughly: the longest test of all the submodules of one group. The order of a family rests on it.
_LONGEST_TABULATION = 4 * 10**9


class Selection(NamedTuple):
    """Rows of generators. The codes among them that meet ``remaining`` are those asked for."""

    members: IndexedSet
    remaining: list[Requirement]


class _All(Chain):
    """Every submodule. Each size has a pass of its own, so their sum is judged first."""

    def __init__(self, parts: Sequence[IndexedSet], has_closed_count: bool, blocks: Sequence[Block]) -> None:
        super().__init__(parts, has_closed_count)
        self._blocks = blocks

    @cached_property
    def count(self) -> int:
        for block in self._blocks:
            block.lattice().require_countable()
        with Progress("Counting codes", len(self._parts)) as bar:
            for done, part in enumerate(self._parts):
                bar.update(done, note=f"{part.count:,} of one size")
        return super().count


def _picked(members: IndexedSet, indices: Array) -> IndexedSet:
    return Mapped(Listed(indices), lambda: members.at)


def _summands_of(blocks: Sequence[Block], grading: Grading) -> dict[Block, Summand]:
    found: dict[Block, Summand] = {}
    with Progress("Studying the blocks", len(blocks)) as bar:
        for block in blocks:
            found[block] = grading.summand(block)
            bar.update(len(found))
    return found


class Submodules:
    """The left submodules of the space of some factors: R/Rf for a monic f of positive degree, or a mixed space."""

    def __init__(self, factors: list[Factor]) -> None:
        self.space, self._factors = factors[0].space, factors
        self.selection = lru_cache(maxsize=32)(self._selection)

    def _add(self, a: FlatRows, b: FlatRows) -> FlatRows:
        """The sums of the generators of two blocks generate the sum, since central elements part them again."""
        longer, shorter = (a, b) if a.shape[1] >= b.shape[1] else (b, a)
        return np.hstack([self.space.add(longer[:, : shorter.shape[1]], shorter), longer[:, shorter.shape[1] :]])

    def _has_size_for(self, requirements: Sequence[Requirement], exponents: list[int], whole: Array) -> bool:
        """Over a Frobenius ring, the sizes of a code and of its dual multiply to that of the group."""
        ring, excess = self.space.ring, 2 * np.array(exponents) - whole
        if not ring.is_commutative or not structure_of(ring).is_frobenius:
            return True
        names = {requirement.name for requirement in requirements}
        is_large, is_small = (excess > 0).any(), (excess < 0).any()
        return not (
            (is_large and names & {"self_dual", "self_orthogonal"})
            or (is_small and names & {"self_dual", "dual_containing"})
        )

    def _tabulated(
        self, candidates: Summand, within: Forms, requirements: Sequence[Requirement], grading: Grading
    ) -> Summand:
        """The candidates of one group that pass, with their hulls in their grades."""
        space, found = self.space, dict[int, IndexedSet]()
        tests = [requirement for requirement in requirements if requirement.name != "hull_size"]
        with Progress("Testing codes", len(candidates.dimensions)) as bar:
            for done, grade in enumerate(candidates.dimensions):
                members, kept, extra = candidates.of_dimension(grade), [], []
                for batch in space.batches(members.count):
                    indices = np.arange(*batch.indices(members.count))
                    forms = space.rough_forms(members.at(indices).reshape(len(indices), -1, space.width))
                    if (passes := meet(space, forms, tests, within)).any():
                        hulls = (
                            grading.of_sizes(hull_exponents(space, forms[passes], hull), first)
                            for hull, first in grading.hulls.items()
                        )
                        kept.append(indices[passes])
                        extra.append(sum(hulls, np.zeros_like(kept[-1])))
                    bar.update(done)
                for hull_grade, chosen in groups(np.concatenate(extra)) if kept else ():
                    found[grade + hull_grade] = _picked(members, np.concatenate(kept)[chosen])
        return Summand(sorted(found), found.__getitem__)

    def _of_groups(
        self, blocks: list[Block], requirements: Sequence[Requirement], grading: Grading, others: Array
    ) -> tuple[list[Summand], bool]:
        """A summand for each group, and whether all of them meet the requirements. ``others`` bounds further digits."""
        space, found, is_settled = self.space, [], True
        summands = _summands_of(blocks, grading)
        everything = others + grading.greatest_digits(summands.values())
        may_pair = [requirement.name for requirement in requirements] == ["self_dual"] and not grading.has_layers
        for group in linked_groups(blocks, requirements):
            within = space.form(np.concatenate([block.section.rows for block in group]))
            whole = space.size_exponents(within)
            if may_pair and (pairs := self_dual_pair(group, requirements[0])):
                half = int(grading.of_sizes(whole // 2))
                found.append(Summand([half], {half: pairs}.__getitem__, pairs.has_closed_count))
                continue
            parts = [summands[block] for block in group]
            sums = DirectSum(parts, self._add, grading.admits(parts, everything - grading.greatest_digits(parts)))
            grades = [
                g for g in sums.dimensions() if self._has_size_for(requirements, grading.size_exponents(g), whole)
            ]
            candidates = Summand(sorted(grades), lru_cache(None)(sums.of_dimension), sums.has_closed_count)
            cost = cost_of_test(space.ring, space.width, int(np.count_nonzero(np.diagonal(within))))
            if (
                sums.has_closed_count
                and cost * sum(candidates.of_dimension(g).count for g in grades) <= _LONGEST_TABULATION
            ):
                found.append(self._tabulated(candidates, within, requirements, grading))
            else:
                found.append(candidates)
                is_settled = False
        return found, is_settled

    def _summands(self, requirements: Sequence[Requirement], grading: Grading) -> tuple[list[Summand], bool]:
        """Of the codes that meet requirements with a θ, or of more codes, in which case this returns ``False``."""
        if not requirements:
            return [*_summands_of([b for factor in self._factors for b in factor.blocks], grading).values()], True
        planned: dict[Factor, Summand] = {}
        if len(requirements) == 1 and requirements[0].name in DUALITIES:
            planned = {factor: s for factor in self._factors if (s := over_field(factor, requirements[0], grading))}
        others = grading.greatest_digits(planned.values())
        blocks = [block for factor in self._factors if factor not in planned for block in factor.blocks]
        summands, is_settled = self._of_groups(blocks, requirements, grading, others)
        return [*planned.values(), *summands], is_settled

    def _selection(self, requirements: tuple[Requirement, ...]) -> Selection:
        sizes = [requirement for requirement in requirements if requirement.theta is None]
        linking = [requirement for requirement in requirements if requirement.theta is not None]
        # Several conditions may link too many blocks, where the first alone does not.
        for chosen in [linking, linking[:1]][: 1 + (len(linking) > 1)]:
            grading = Grading(self.space, self._factors, [*sizes, *chosen])
            summands, is_settled = self._summands(chosen, grading)
            if is_settled:
                grading.settled += [requirement for requirement in chosen if requirement.name != "hull_size"]
                for requirement, first in grading.hulls.items():
                    grading.prescribe_size(first, requirement)
                break
        sums = DirectSum(summands, self._add, grading.admits(summands))
        grades = sorted(sums.dimensions(), key=lambda grade: (-self.space.size(grading.size_exponents(grade)), grade))
        parts = [sums.of_dimension(grade) for grade in grades]
        remaining = [requirement for requirement in requirements if requirement not in grading.settled]
        if requirements:
            return Selection(Chain(parts, sums.has_closed_count), remaining)
        return Selection(_All(parts, sums.has_closed_count, [b for f in self._factors for b in f.blocks]), remaining)


@lru_cache(maxsize=32)
def _shared_submodules(arithmetic: SkewArithmetic, key: tuple[int, ...]) -> Submodules:
    ring = finite_parts(arithmetic)[0]
    f = np.array(key, dtype=ring.dtype).reshape(-1, ring.rank)
    return Submodules([Factor(arithmetic, f, part) for part in twisted_ring_of(arithmetic).parts])


def submodules_of(arithmetic: SkewArithmetic, f: PolynomialArray) -> Submodules:
    """Recent ones are kept, so that a family that is built or unpickled again finds its work done."""
    return _shared_submodules(arithmetic, arithmetic.ring.key(f))


def mixed_submodules(arithmetic: SkewArithmetic, moduli: Sequence[PolynomialArray], space: WordSpace) -> Submodules:
    """Its selections take no requirement on a type or a rank, since the space is not free."""
    return Submodules([MixedFactor(arithmetic, moduli, part, space) for part in twisted_ring_of(arithmetic).parts])
