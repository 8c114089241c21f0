"""``AdditiveCode``: a code over one ring that only a subring need keep."""

from __future__ import annotations

import builtins
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from .._support.arguments import option, shown
from .._support.executors import ExecutorLike
from .._support.types import (
    Code,
    ElementLike,
    Entries,
    FileName,
    Integer,
    IntegerLike,
    MatrixArray,
    MatrixLike,
    Reduction,
    Ring,
    RingElement,
    Seconds,
)
from ..distance import DistanceOutside
from ..linalg import Subgroup
from ..rings.model.entries import read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of, require_finite
from ..rings.model.sage_arrays import is_sequence, listed
from ..rings.pickling import portable
from ..rings.structure import structure_of
from ..rings.surjections import subring_of
from ..rings.twists.automorphisms import frobenius
from ..skew.printing import ring_latex
from ..spans.ambient import Ambient
from ..spans.pairings import is_quadratic
from ..spans.span import Span
from .group_code import GroupCode
from .linear import RingLinearCode, read_span
from .methods.quantum import QuantumBase, QuantumParameters, QuantumProblem, qudits
from .word_code import WordCode, factored_size

ScalarsLike = Ring | IntegerLike | Iterable[ElementLike]
"""A subring, the size of a subfield, or generators of a subring."""


def _subfield(ring: FiniteRingModel, size: int) -> Subgroup:
    degree = int(ZZ(max(size, 1)).exact_log(ring.characteristic))
    if not structure_of(ring).is_field or not degree or ring.characteristic**degree != size or ring.rank % degree:
        raise ValueError(
            f"scalars must be a subring or the size of a subfield, and {ring.parent} has none of size {size}"
        )
    return ring.linear_map(ring.sub(frobenius(ring).power(degree).matrix, ring.basis)).kernel


def read_scalars(ring: FiniteRingModel, scalars: ScalarsLike | None) -> Subgroup:
    given: Any = scalars
    if scalars is None:
        return ring.subgroup(ring.one)
    if isinstance(scalars, Integral):
        return _subfield(ring, int(scalars))
    if not isinstance(scalars, Parent):
        if not is_sequence(scalars):
            raise TypeError(
                f"scalars must be a ring, the size of a subfield or a list of elements, not {shown(scalars)}"
            )
        return subring_of(ring, read_entries(ring, listed(given, "scalars"), "a generator of scalars"))
    small = finite_model_of(given, "scalars")
    if small.size == small.characteristic == ring.characteristic:
        return ring.subgroup(ring.one)
    if structure_of(ring).is_field and structure_of(small).is_field:
        return _subfield(ring, small.size)
    if (
        not ring.parent.has_coerce_map_from(given)
        or (found := subring_of(ring, ring.encode_all(small.decode_all(small.basis)))).size != small.size
    ):
        raise ValueError(
            f"scalars must be a subring of {ring.parent}, and {scalars} is not known as one: list generators"
        )
    return found


class AdditiveCode(QuantumBase, GroupCode):
    r"""
    The span of some words over a subring of the base ring, by default over the integers.

    It has the distances, weight enumerators, equivalences and syndrome decoding of a linear code. Its duals are those
    of trace forms. A code of words `(X|Z)` also takes ``form="symplectic"`` and ``metric="symplectic"``.

    INPUT:

    - ``generator`` -- a matrix, a list of rows, or a code, which keeps its words
    - ``base_ring`` -- a finite ring; by default that of the entries
    - ``scalars`` -- a subring, the size of a subfield, or a list of elements that generate a subring
    - ``length``, ``entries`` -- as for :class:`RingLinearCode`

    EXAMPLES:

    The dodecacode of [CRSS1998]_ is not linear::

        sage: from sage_skewcodes import AdditiveCode
        sage: F.<w> = GF(4)
        sage: word = [w, 1, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1]
        sage: C = AdditiveCode([word[i:] + word[:i] for i in range(12)], F); C
        (12, 2^12) additive code over GF(4)
        sage: C.minimum_distance(), C.is_self_dual("trace-hermitian"), C.is_linear()
        (6, True, False)
        sage: C.quantum_parameters()
        [[12, 0, 6]]_2

    A span over a subfield::

        sage: K.<z> = GF(16)
        sage: AdditiveCode([[1, z]], scalars=GF(4))
        (2, 2^2) additive code over GF(16), linear over a subring of 4 elements
    """

    _default_form, _default_equivalence = "trace-euclidean", "additive"

    def __init__(
        self,
        generator: MatrixLike | Code | Span,
        base_ring: Ring | None = None,
        scalars: ScalarsLike | None = None,
        *,
        length: IntegerLike | None = None,
        entries: Entries | None = None,
    ) -> None:
        if isinstance(generator, Span):
            self._set_rows(generator, None)
            return
        rows, ring, own = self._read_rows(generator, base_ring, length, entries)
        acting = own if scalars is None and own else read_scalars(ring, scalars)
        self._set_rows(Span.within(Ambient(ring, rows.shape[1]).over(acting), rows), rows)

    @staticmethod
    def _read_rows(
        generator: Any, base_ring: Ring | None, length: IntegerLike | None, entries: Entries | None
    ) -> tuple[MatrixArray, FiniteRingModel, Subgroup | None]:
        """The rows, their ring, and the scalars of a code that is given as an additive one."""
        if isinstance(generator, WordCode) and (generator._span.ambient.mixed or generator._is_quantum):
            raise TypeError(
                f"generator must lie over one ring, unlike {generator}: use gray_image() or additive_code()"
            )
        if isinstance(generator, AdditiveCode):
            span = generator._span
            if base_ring is None or finite_model_of(base_ring, "an additive code") is span.ring:
                return span.echelon, span.finite_ring, span.ambient.scalars or span.all_scalars
            generator = generator._as_matrix(span.echelon)
        span = read_span(generator, base_ring, length, None, entries)
        ring = require_finite(span.ring.upright, "an additive code")
        return span.additive_generators if hasattr(generator, "dual_code") else span.generators, ring, None

    def _from_span(self, span: Span) -> AdditiveCode:
        return AdditiveCode(span)

    def _like_image(self, span: Span) -> WordCode:
        return AdditiveCode(span)

    @property
    def _scalars(self) -> Subgroup:
        ring = self._span.finite_ring
        return self._span.ambient.scalars or ring.subgroup(ring.basis)

    @portable
    def __reduce__(self) -> Reduction:
        rows = [*map(self._ring.decode_all, self._generator_rows)]
        return additive_code, (rows, self.base_ring(), self.scalars(), self._span.length)

    def _repr_(self) -> str:
        size = self._scalars.size
        more = "" if size == self._span.finite_ring.characteristic else f", linear over a subring of {size} elements"
        return f"{self._parameters()} additive code over {self._ring_text()}{more}"

    def _latex_(self) -> str:
        size = factored_size(self._span)._latex_()
        return rf"({self.length()}, {size})\textnormal{{ additive code over }}{ring_latex(self.base_ring())}"

    def scalars(self) -> builtins.list[RingElement]:
        r"""
        Return elements whose sums are the subring over which the code was spanned.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: K.<z> = GF(16)
            sage: AdditiveCode([[1, z]], scalars=4).scalars()
            [1, z^2 + z]
        """
        return self._ring.decode_all(self._scalars.rows)

    def dimension(self) -> Integer:
        r"""
        Return the number of words in a basis over the :meth:`scalars`.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1, 0], [w, 0], [0, 1]], F).dimension()
            3
        """
        count = RingLinearCode(self._span)._rank if self._span.is_linear else len(self._generator_rows)
        if count is None or self._scalars.size**count != self._span.size:
            raise ValueError("a dimension needs a basis over the scalars, and none is found: use cardinality()")
        return ZZ(count)

    def is_linear(self, scalars: ScalarsLike | None = None) -> bool:
        r"""
        Return whether the whole base ring keeps the code, or the subring ``scalars``.

        ``RingLinearCode(C)`` then has its words.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1, 1]], F).is_linear(), AdditiveCode([[1, 1], [w, w]], F).is_linear()
            (False, True)
        """
        ring = self._span.finite_ring
        return self._span.all_scalars.contains(ring.basis if scalars is None else read_scalars(ring, scalars).rows)

    def linear_span(self) -> RingLinearCode:
        r"""
        Return the least linear code that holds this one.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: AdditiveCode([[1, 1]], GF(4)).linear_span()
            [2, 1] linear code over GF(4)
        """
        return RingLinearCode(Span(self._ring, self._span.echelon))

    def extended_code(self) -> AdditiveCode:
        r"""
        Return the code with one more position, by which the symbols of each word add up to zero.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1, w]], F).extended_code().gens()
            ((1, w, w + 1),)
        """
        ring, rows = self._span.finite_ring, self._generator_rows
        longer = np.concatenate([rows, ring.reduce(-rows.sum(axis=1, keepdims=True))], axis=1)
        code = AdditiveCode(Span.within(self._span.ambient.on_columns(range(longer.shape[1])), longer))
        code._given_rows, code._head = longer, self
        return code

    def direct_sum(self, other: Code) -> AdditiveCode:
        r"""
        Return the code of all words `(c | d)`, with `d` from ``other``.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: C = AdditiveCode([[1, 1]], GF(4))
            sage: C.direct_sum(C)
            (4, 2^2) additive code over GF(4)
        """
        ring, first, second = self._span.finite_ring, self._span, self._matching_span(other, same_length=False)
        ambient = first.shared_with(second).on_columns(range(first.length + second.length))
        rows = ring.zeros(len(first.echelon) + len(second.echelon), ambient.length)
        rows[: len(first.echelon), : first.length], rows[len(first.echelon) :, first.length :] = (
            first.echelon,
            second.echelon,
        )
        return AdditiveCode(Span(ring, rows, additive=True, ambient=ambient))

    def _quantum_problem(self, form: str, *_: object, exact: bool = True) -> QuantumProblem:
        ring, is_pairs = self._span.finite_ring, form == "symplectic"
        if not structure_of(ring).is_field:
            raise ValueError(f"a quantum code needs a field, not {ring.parent}: take a gray_image() first")
        larger, smaller = self, AdditiveCode(self._pairing(form).dual(self._span))
        if larger.cardinality() < smaller.cardinality():
            larger, smaller = smaller, larger
        if not smaller <= larger:
            raise ValueError(f"the code must contain its {form} dual or lie in it: see StabilizerCode.construction_x")
        n, q = self._span.length // (1 + is_pairs), ring.size if is_pairs else int(ZZ(ring.size).isqrt())
        # With k = 0 the custom is to take the least weight of a stabilizer.
        excluded = smaller if smaller < larger else AdditiveCode(self._span.like(self._span.generators[:0]))
        search: DistanceOutside = larger._distance_outside("symplectic" if is_pairs else "hamming", excluded)
        return QuantumProblem([search], n, qudits(larger._span.size, q) - n, q, 0).with_proofs(self._kept_proofs, exact)

    def quantum_parameters(
        self,
        form: str | None = None,
        *,
        exact: bool = True,
        time_limit: Seconds | None = None,
        threads: IntegerLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> QuantumParameters:
        r"""
        Return the parameters of the stabiliser code of this code, which must contain its dual or lie in it.

        INPUT:

        - ``form`` -- ``"trace-alternating"`` for a code over `GF(q^2)`, or ``"symplectic"`` for words `(X|Z)` over
          `GF(q)`. The default is the first if the size of the field is a square.

        The other arguments are those of :meth:`RingLinearCode.quantum_parameters`.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: AdditiveCode([[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]], GF(2)).quantum_parameters()
            [[4, 2, 2]]_2
        """
        name = self._quantum_form(form)
        return self._quantum_answer(
            lambda is_exact: self._quantum_problem(name, exact=is_exact), exact, time_limit, threads, store, executor
        )

    def _quantum_form(self, form: str | None) -> str:
        if form is None:
            return "trace-alternating" if is_quadratic(self._span.finite_ring) else "symplectic"
        is_same = form == "trace-hermitian" and self._span.finite_ring.characteristic == 2
        return "trace-alternating" if is_same else option(form, "form", ("trace-alternating", "symplectic"))


def additive_code(rows: list[list[RingElement]], A: Ring, scalars: list[RingElement], length: int) -> AdditiveCode:
    """Saved objects name this function, so it keeps its arguments."""
    return AdditiveCode(rows, A, scalars, length=length)


WordCode._plain_classes["additive"] = AdditiveCode
