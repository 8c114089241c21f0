"""``CodeFamily``: a lazy sequence of codes, and all that a search knows of one."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, MutableSequence, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from numbers import Integral
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.rings.integer_ring import ZZ

from .._support.arguments import integer_argument, shown
from .._support.lazy_sequence import LazySequence, count_of, known_count
from .._support.limits import require_within, work_limits
from .._support.types import Code, Form, Integer, IntegerLike, Positions, Reduction, Side
from ..codes.linear import RingLinearCode
from ..codes.methods.nonlinear_images import NonlinearGrayImage
from ..codes.word_code import WordCode
from ..divisors.numbering.rows import integers
from .arrays import Matrices, MemberArray, arrays_of, arrays_of_matrices
from .conditions import Condition
from .isometries import Isometries, Measure, Shape


def as_ours(code: object) -> object:
    """One of Sage's own codes as a ``RingLinearCode``, since those are equal only if they were built alike."""
    is_sages = isinstance(code, AbstractLinearCodeNoMetric) and not isinstance(code, RingLinearCode)
    return RingLinearCode(code.generator_matrix()) if is_sages else code  # type: ignore[attr-defined]


def have_same_words(code: object, other: object) -> bool:
    return isinstance(ours := as_ours(code), WordCode | NonlinearGrayImage) and bool(ours == as_ours(other))


class CodeFamily(LazySequence[Code]):
    r"""
    A family of codes: a lazy sequence that :func:`search_codes` can sample, spread over workers and resume.

    :func:`principal_codes`, :func:`quasi_twisted_codes` and their kin return families. For one of your own, write a
    subclass with the two methods ``cardinality()`` and ``unrank(i)``. The second gets an ``int`` below the first, and
    returns a code over a finite ring, the same one each time. A family that cannot be counted defines ``__iter__``
    instead. There is no constructor to call.

    Every family can be iterated, indexed and sliced, and ``F + G`` has the members of ``F`` and then those of ``G``.
    Conditions such as :meth:`of_size` and :meth:`self_dual` narrow it.

    EXAMPLES:

    The double circulant codes `(I \mid A)` over `\ZZ/4`, where the digits of `i` are the first row of `A`::

        sage: from sage_skewcodes import CodeFamily, RingLinearCode, search_codes
        sage: class DoubleCirculant(CodeFamily):
        ....:     def __init__(self, k):
        ....:         self.k = k
        ....:     def cardinality(self):
        ....:         return 4^self.k
        ....:     def unrank(self, i):
        ....:         A = matrix.circulant(ZZ(i).digits(4, padto=self.k))
        ....:         return RingLinearCode(identity_matrix(self.k).augment(A), Zmod(4))
        sage: family = DoubleCirculant(3)
        sage: len(family), len(family[10:20]), family[-1] in family
        (64, 10, True)
        sage: search_codes(family, metric="lee").best().minimum_distance(metric="lee")
        4
        sage: (family + DoubleCirculant(2)).cardinality()
        80
    """

    # Whether each index names one code in every release, so that a few members identify the family in a store.
    _has_released_order_: ClassVar[bool] = False
    # The most members that one call of ``_arrays_`` is asked for.
    _largest_batch_: ClassVar[int] = 2**10
    # ``NarrowedFamily``, which its module sets.
    _narrowed_family_: ClassVar[Callable[[CodeFamily, Sequence[Condition]], CodeFamily]]

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        """The members with these distinct indices, in any order. An offset is a place in ``indices``."""
        if (matrices := self.generator_matrices(indices)) is not None:
            return arrays_of_matrices(matrices, len(indices))
        order = np.argsort(indices, kind="stable").tolist()
        codes = zip(order, self._members_at_(indices[order].tolist()), strict=True)
        return arrays_of(sorted(codes, key=lambda pair: pair[0]))

    def _is_counted_first_(self) -> bool:
        """Whether a search counts the family before it starts."""
        return self._has_closed_count_()

    def _isometries_(self, measure: Measure) -> Isometries | None:
        """A group of isometries that permutes the members, so that each orbit needs one computation."""
        return None

    def _shape_(self) -> Shape | None:
        """If a substitution that keeps its forms maps it onto the family with the same rule for the image of f."""
        return None

    def _summands_(self) -> tuple[CodeFamily, ...]:
        return (self,)

    def _description_(self) -> dict[str, Any] | None:
        """What a store notes of the family, beside its size and some members."""
        return None

    def _built_for_(self, conditions: tuple[Condition, ...]) -> tuple[CodeFamily, tuple[Condition, ...]]:
        """A subfamily with all the members that meet the conditions, and those that remain to be tested on it."""
        return self, conditions

    def _narrowed_(self, condition: Condition) -> CodeFamily:
        return CodeFamily._narrowed_family_(self, [condition])

    def _superset_(self) -> CodeFamily:
        """The family whose positions a search goes through. It is larger if this one tests its members."""
        return self

    def _is_sieved_(self) -> bool:
        """Whether the superset may be larger."""
        return False

    def _sieved_arrays_(self, indices: Positions) -> list[MemberArray]:
        """The ``_arrays_`` of the superset, without the codes that are no members."""
        return self._arrays_(indices)

    def generator_matrices(self, indices: Positions) -> Matrices | None:
        r"""
        Return the generator matrices of many members at once, or ``None``, as this default does.

        A subclass may override it for speed. A search then makes no Sage object for a matrix `(I \mid A)`. It checks
        a few of the matrices against ``unrank``, and a filter gets plain linear codes.

        INPUT:

        - ``indices`` -- a numpy array of indices

        OUTPUT: a finite ring, a list of its elements, and a numpy array of the shape (indices, rows, length) whose
        entries are places in that list

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_skewcodes import CodeFamily, RingLinearCode, search_codes
            sage: class Lines(CodeFamily):
            ....:     def cardinality(self):
            ....:         return 25
            ....:     def unrank(self, i):
            ....:         return RingLinearCode([[1, i % 5, i // 5]], GF(5))
            ....:     def generator_matrices(self, indices):
            ....:         rows = np.stack([np.ones_like(indices), indices % int(5), indices // int(5)], axis=1)
            ....:         return GF(5), range(5), rows[:, None]
            sage: search_codes(Lines()).histogram()
            {1: 1, 2: 8, 3: 16}
        """
        return None

    def of_size(self, s: IntegerLike) -> CodeFamily:
        r"""
        Return the family of the members with ``s`` words.

        This and the other conditions can be chained in any order. A family builds the members that meet them directly
        where it can, in an order of their own. Otherwise it tests its members as arrays, and keeps their order. Then
        ``random_element()`` draws until one passes, and ``cardinality()`` may raise :class:`TooMuchWork`.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: len(skew_codes(x^8 - 1).of_size(2^8))
            31
        """
        return self._narrowed_(Condition("size", integer_argument(s, "s", 1)))

    def of_dimension(self, k: IntegerLike) -> CodeFamily:
        r"""
        Return the family of the members that are free of rank ``k``.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: len(skew_codes(x^7 - 1).of_dimension(4)), len(skew_codes(x^7 - 1).of_size(4^4))
            (2, 3)
        """
        return self._narrowed_(Condition("dimension", integer_argument(k, "k", 0)))

    def of_type(self, t: Sequence[IntegerLike]) -> CodeFamily:
        r"""
        Return the family of the members whose :meth:`~RingLinearCode.type` is ``t``, over a chain ring.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: [C.type() for C in skew_codes(x^7 - 1).of_type((3, 1))]
            [(3, 1), (3, 1)]
        """
        return self._narrowed_(Condition.of_type(t))

    def self_dual(self, form: Form = "euclidean", side: Side | None = None) -> CodeFamily:
        r"""
        Return the family of the members that equal their duals.

        The arguments are those of :meth:`~RingLinearCode.dual_code`.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: len(skew_codes(x^8 - 1).self_dual())
            11
        """
        return self._narrowed_(Condition.with_form("self_dual", form, side))

    def self_orthogonal(self, form: Form = "euclidean") -> CodeFamily:
        r"""
        Return the family of the members in which any two words are orthogonal for ``form``.

        EXAMPLES::

            sage: from sage_skewcodes import SkewRing, skew_codes
            sage: F.<w> = GF(4)
            sage: R.<X> = SkewRing(F, F.frobenius_endomorphism())
            sage: [len(skew_codes(X^6 - 1).self_orthogonal(form)) for form in ("euclidean", "hermitian")]
            [8, 16]
        """
        return self._narrowed_(Condition.with_form("self_orthogonal", form))

    def dual_containing(self, form: Form = "euclidean", side: Side | None = None) -> CodeFamily:
        r"""
        Return the family of the members that contain their duals. The arguments are those of :meth:`self_dual`.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: len(skew_codes(x^7 - 1).dual_containing())
            12
        """
        return self._narrowed_(Condition.with_form("dual_containing", form, side))

    def lcd(self, form: Form = "euclidean", side: Side | None = None) -> CodeFamily:
        r"""
        Return the family of the members whose hull is zero. The arguments are those of :meth:`self_dual`.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: [C.dimension() for C in skew_codes(x^7 - 1).lcd()]
            [7, 6, 1, 0]
        """
        return self._narrowed_(Condition.with_form("lcd", form, side))

    def with_hull_size(self, s: IntegerLike, form: Form = "euclidean", side: Side | None = None) -> CodeFamily:
        r"""
        Return the family of the members that share ``s`` words with their duals, which :meth:`self_dual` defines.

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: family = skew_codes(GF(2)["x"].gen()^7 - 1)
            sage: [len(family.with_hull_size(2^k)) for k in range(4)]
            [4, 0, 0, 4]
        """
        return self._narrowed_(Condition.with_form("hull_size", form, side, integer_argument(s, "s", 1)))

    def reversible(self, theta: Form | None = None) -> CodeFamily:
        r"""
        Return the family of the members that are closed under reversal followed by ``theta`` on each symbol.

        ``theta`` is an automorphism, in any of the ways in which a form is given (default: the identity).

        EXAMPLES::

            sage: from sage_skewcodes import skew_codes
            sage: x = Zmod(4)["x"].gen()
            sage: len(skew_codes(x^7 - 1).reversible())
            9
        """
        return self._narrowed_(Condition.with_form("reversible", "euclidean" if theta is None else theta))

    def __contains__(self, code: object) -> bool:
        """Whether some member has the same words. This default goes through them."""
        instead = "give the family a __contains__ of its own"
        require_within("counted_members", known_count(self) or 0, "this test goes through", instead)
        for seen, member in enumerate(self._listing_(0, work_limits.counted_members + 1), start=1):
            if have_same_words(member, code):
                return True
            require_within("counted_members", seen, "this test goes through at least", instead)
        return False

    def __add__(self, other: CodeFamily) -> CodeFamily:
        if not isinstance(other, CodeFamily):
            raise TypeError(f"only a CodeFamily can be added to a family of codes, not {shown(other)}")
        return FamilySum(self, other)

    def __radd__(self, other: object) -> CodeFamily:
        """``sum`` starts from 0, and ``codes += family`` extends a list."""
        if isinstance(other, MutableSequence):
            return NotImplemented
        if not isinstance(other, Integral) or other:
            raise TypeError(f"only a CodeFamily can be added to a family of codes, not {shown(other)}")
        return self


class FamilySum(CodeFamily):
    """The members of some families, one family after the other. Saved objects name this class."""

    def __init__(self, *families: CodeFamily) -> None:
        self._parts: tuple[CodeFamily, ...] = tuple(
            part for family in families for part in (family._parts if isinstance(family, FamilySum) else [family])
        )

    def __reduce__(self) -> Reduction:
        return FamilySum, self._parts

    def _key_(self) -> Hashable:
        return self._parts

    def _summands_(self) -> tuple[CodeFamily, ...]:
        return self._parts

    def _repr_(self) -> str:
        return " + ".join(f"({part})" for part in self._parts)

    def cardinality(self) -> Integer:
        r"""
        Return the number of members. A code that lies in two of the families counts twice.

        EXAMPLES::

            sage: from sage_skewcodes import principal_codes
            sage: x = GF(2)["x"].gen()
            sage: (principal_codes(x^7 - 1) + principal_codes(x^3 - 1)).cardinality()
            12
        """
        return ZZ(sum(map(count_of, self._parts)))

    def _has_closed_count_(self) -> bool:
        return all(part._has_closed_count_() for part in self._parts)

    def _is_counted_first_(self) -> bool:
        return all(part._is_counted_first_() for part in self._parts)

    def _lists_itself_(self) -> bool:
        return any(part._lists_itself_() for part in self._parts)

    def _ends(self, wanted: int) -> Iterator[int]:
        """Where each part ends, if the sum is cut after ``wanted`` members."""
        return accumulate(
            self._parts, lambda end, part: end + (part._count_up_to_(wanted - end) if end < wanted else 0), initial=0
        )

    def _count_up_to_(self, wanted: int) -> int:
        return max(self._ends(wanted))

    def _shares(self, indices: Positions) -> Iterator[tuple[int, Positions, Positions]]:
        """Each part's number, the places of the indices that fall into it, and the indices that they have there."""
        ends = pairwise(self._ends(int(indices.max(initial=-1)) + 1))
        for which, (start, stop) in enumerate(ends):
            if len(places := np.flatnonzero((indices >= start) & (indices < stop))):
                yield which, places, integers(indices[places] - start, stop - start)

    def _members_at_(self, indices: Sequence[int]) -> Iterator[Code]:
        for which, _, own in self._shares(np.array(indices, dtype=object)):
            yield from self._parts[which]._members_at_(own.tolist())

    def _arrays_(self, indices: Positions) -> list[MemberArray]:
        shares = self._shares(indices.astype(object))
        return [array.placed(places) for which, places, own in shares for array in self._parts[which]._arrays_(own)]

    def _narrowed_(self, condition: Condition) -> CodeFamily:
        return FamilySum(*(part._narrowed_(condition) for part in self._parts))

    @cached_property
    def _supersets(self) -> FamilySum:
        supersets = FamilySum()
        supersets._parts = tuple(part._superset_() for part in self._parts)  # one for each, even if it is a sum
        return supersets

    def _superset_(self) -> CodeFamily:
        return self._supersets

    def _is_sieved_(self) -> bool:
        return any(part._is_sieved_() for part in self._parts)

    def _sieved_arrays_(self, indices: Positions) -> list[MemberArray]:
        return [
            array.placed(places)
            for which, places, own in self._supersets._shares(indices.astype(object))
            for array in self._parts[which]._sieved_arrays_(own)
        ]

    def _listing_(self, start: int, stop: int | None) -> Iterator[Code]:
        for part in self._parts:
            if stop is not None and stop <= start:
                return
            passed = part._count_up_to_(start) if start else 0
            if passed == start:
                for member in part._listing_(start, stop):
                    passed += 1
                    yield member
            start, stop = max(0, start - passed), None if stop is None else stop - passed

    def __contains__(self, code: object) -> bool:
        return any(code in part for part in self._parts)
