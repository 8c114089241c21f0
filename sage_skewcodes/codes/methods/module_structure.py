"""
A code as a module: information sets, its type over a chain ring, and its components.

An information set is a set of positions on which the words take each value exactly once. In a chain ring every ideal is
a power of that of the uniformizer γ.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from math import inf

import numpy as np
from sage.combinat.permutation import Permutation
from sage.rings.integer_ring import ZZ

from ..._support.arguments import shown
from ..._support.errors import TooMuchWork
from ..._support.limits import work_limits
from ..._support.types import Integer, Matrix, PositionsLike
from ...rings.model.sage_arrays import to_matrix
from ...rings.projection import Projection
from ...rings.structure import structure_of
from ...spans.elimination import ChainForm, Systematic, chain_form, eliminate
from ...spans.span import Span
from ..base import SpannedCode
from ..word_code import read_flag

# Speed only: a longer code is reduced on its distinct columns.
_FEW_COLUMNS = 4096


class _TooManyTrials(TooMuchWork, NotImplementedError):
    """The search for an information set was given up. It is a ``NotImplementedError``, as where there is none."""


def _search_information_set(span: Span, rank: int) -> list[int]:
    """By backtracking: over a ring that splits, a column that fits so far may still be a bad choice."""
    pending, size = [(list[int](), 0)], span.finite_ring.size
    most = work_limits.information_set_trials
    for _ in range(most):
        if not pending:
            raise NotImplementedError(
                "this free code has no information set, which can happen unless the ring is local"
            )
        chosen, column = pending.pop()
        if len(chosen) == rank:
            return chosen
        if column < span.length and span.on_columns([*chosen, *range(column, span.length)]).size == span.size:
            pending.append((chosen, column + 1))
            if span.on_columns([*chosen, column]).size == size ** (len(chosen) + 1):
                pending.append(([*chosen, column], column + 1))
    reason = f"no information set was found in {most:,} trials"
    raise _TooManyTrials(reason, most + 1, "use component_codes()", "trials", "information_set_trials")


class ModuleMethods(SpannedCode):
    """The methods that describe a code as a module."""

    _trials_in_vain: float = 0

    @cached_property
    def _first_systematic(self) -> Systematic:
        """The systematic basis on the code's default information set."""
        span = self._span
        if self._rank is None:
            raise NotImplementedError("only a free code has an information set, and this one is not free")
        form, rest = eliminate(span.ring, self._generator_rows)
        if not len(rest):
            return form
        found = span.systematic or span.systematic_on(_search_information_set(span, self._rank))
        assert found is not None
        return found

    @property
    def _has_information_set(self) -> bool:
        """Whether one is found. A search that failed is repeated only once it may make more trials."""
        if self._trials_in_vain >= work_limits.information_set_trials:
            return False
        try:
            return bool(self._span.systematic or self._first_systematic)
        except NotImplementedError as error:
            self._trials_in_vain = work_limits.information_set_trials if isinstance(error, TooMuchWork) else inf
            return False

    def _systematic(self, positions: PositionsLike | None = None) -> Systematic:
        if positions is None:
            return self._first_systematic
        found = self._span.systematic_on(self._positions(positions, "systematic_positions"))
        if found is None:
            raise ValueError(f"systematic_positions must be an information set, and {shown(positions)} is not")
        return found

    def information_set(self) -> tuple[int, ...]:
        r"""
        Return positions, counted from 0, on which the words of this free code take each value once.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 1, 1]], Zmod(4)).information_set()
            (1,)
        """
        return tuple(self._first_systematic.positions)

    def is_information_set(self, positions: PositionsLike) -> bool:
        r"""
        Return whether the words take each value on ``positions`` exactly once.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C = RingLinearCode([[2, 1, 1]], Zmod(4))
            sage: C.is_information_set([0]), C.is_information_set([2])
            (False, True)
        """
        return self._span.systematic_on(self._positions(positions, "positions")) is not None

    def systematic_generator_matrix(self, systematic_positions: PositionsLike | None = None) -> Matrix:
        r"""
        Return the generator matrix of this free code with an identity matrix on an information set.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 1, 3]], Zmod(4)).systematic_generator_matrix([2])
            [2 3 1]
        """
        return to_matrix(self._ring, self._systematic(systematic_positions).rows)

    def redundancy_matrix(self) -> Matrix:
        r"""
        Return the columns of the systematic generator matrix outside the information set.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[2, 1, 3]], Zmod(4)).redundancy_matrix()
            [2 3]
        """
        return to_matrix(self._ring, self._first_systematic.rows[:, self._first_systematic.others])

    def _chain(self, question: str) -> ChainForm:
        """The standard form over a chain ring. ``question`` names what needs it."""
        ring, rows = self._span.finite_ring, self._canonical_rows
        if rows.shape[1] <= _FEW_COLUMNS:
            return chain_form(ring, rows, question)
        # Equal columns stay equal, and only the first of them can get a pivot.
        firsts: dict[Hashable, int] = {}
        copies = [firsts.setdefault(ring.key(column), j) for j, column in enumerate(rows.swapaxes(0, 1))]
        kept, spread = np.unique(copies, return_inverse=True)
        form = chain_form(ring, rows[:, kept], question)
        return ChainForm(form.levels, kept[form.positions].tolist(), form.rows[:, spread], form.primitive[:, spread])

    def standard_form(self, return_permutation: bool = True) -> SpannedCode | tuple[SpannedCode, Permutation]:
        r"""
        Return an equivalent code whose generator matrix is in standard form, and the permutation to it.

        For a free code that matrix is `(I \mid B)`. Over a chain ring with uniformizer `\gamma` it is block
        triangular, with `I, \gamma I, \gamma^2 I, \ldots` on the diagonal.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: D, p = RingLinearCode([[2, 0, 2], [2, 1, 3]], Zmod(4)).standard_form()
            sage: D.generator_matrix(), p
            (
            [1 0 1]
            [0 2 2], [2, 1, 3]
            )
        """
        if self._rank is None and structure_of(self._span.finite_ring).uniformizer is None:
            raise NotImplementedError("a standard form needs a free code or a chain ring: use component_codes()")
        form = self._chain("a standard form") if self._rank is None else self._first_systematic
        order = form.positions + sorted(set(range(self._span.length)).difference(form.positions))
        is_standard = order == sorted(order) and np.array_equal(form.rows, self._generator_rows)
        code = self if is_standard else self._from_span(Span(self._span.ring, form.rows[:, order]))
        if not read_flag(return_permutation, "return_permutation"):
            return code
        return code, Permutation([i + 1 for i in order], check=False)

    def type(self) -> tuple[Integer, ...]:
        r"""
        Return `(k_0, \ldots, k_{s-1})` such that the code is isomorphic to `\bigoplus (\gamma^i A)^{k_i}`.

        The base ring must be a chain ring, with uniformizer `\gamma` and `\gamma^s = 0`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).type()
            (1, 1)
        """
        levels = self._chain("the type").levels
        return tuple(ZZ(levels.count(i)) for i in range(len(structure_of(self._span.finite_ring).radical_powers) - 1))

    def _image(self, projection: Projection) -> SpannedCode:
        """The code over a quotient ring that the projection of each symbol gives."""
        target = projection.target.opposite if self._span.ring.is_opposite else projection.target
        return self._from_span(Span(target, projection(self._span.generators)))

    def component_codes(self) -> list[SpannedCode]:
        r"""
        Return the codes `e_i C` over the rings `e_i A`, for the :func:`primitive_idempotents` `e_i` of `A`.

        The components of a skew code are skew codes, where the twists keep the idempotent.
        :func:`code_from_components` puts them together again.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 2, 3], [0, 3, 3]], Zmod(6)).component_codes()
            [[3, 2] linear code over GF(2), [3, 1] linear code over GF(3)]
        """
        self._span.finite_ring  # noqa: B018  (refuses an infinite ring)
        return [self._image(part) for part in structure_of(self._ring).components]
