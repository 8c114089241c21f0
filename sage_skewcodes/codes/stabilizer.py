"""``StabilizerCode``: a quantum code, held as its group of stabilisers without their phases."""

from __future__ import annotations

import builtins
from collections.abc import Iterable
from functools import cached_property
from math import inf
from typing import Any, SupportsIndex

import numpy as np
from sage.coding.decoder import DecodingError

from .._support.arguments import integer_argument, option, shown
from .._support.errors import TooMuchWork
from .._support.executors import ExecutorLike
from .._support.files import deliver
from .._support.types import (
    Code,
    ExtendedInteger,
    FileName,
    GrayMapLike,
    Integer,
    IntegerLike,
    Matrix,
    MatrixArray,
    MatrixLike,
    Metric,
    Parent,
    Reduction,
    Ring,
    Seconds,
    Vector,
    WordArray,
    WordLike,
)
from ..decoding.cosets import CosetLeaders
from ..distance import DistanceOutside
from ..linalg import AdditiveMap
from ..metrics.pairs import field_pairs, pairs_of
from ..metrics.weights import Weight, named_weight
from ..rings.model.finite import FiniteRingModel
from ..rings.model.sage_arrays import free_module, read_word, to_matrix, to_vector, to_vectors
from ..rings.pickling import portable
from ..spans.pairings import alternating_pairing
from ..spans.span import Span, flatten, unflatten
from .additive import AdditiveCode, ScalarsLike
from .certificates import CertificateCost
from .methods.equivalence import EquivalenceMethods
from .methods.quantum import QuantumBase, QuantumParameters, QuantumProblem, qudits
from .methods.sources import SourceMethods
from .paulis import matrix_market, pauli_strings, read_paulis
from .stabilizer_groups import StabilizerGroup, by_construction_x, by_css, by_hermitian, read_group
from .stored_space import Space
from .symplectic import hyperbolic_pairs, symplectic_pairing
from .word_code import WordCode, word_or_none


class StabilizerCode(SourceMethods, QuantumBase, EquivalenceMethods):
    r"""
    A stabiliser code on `n` qudits of dimension `q`.

    Its words are its stabilisers, as vectors `(X|Z)` over `GF(q)` without phases. Equivalence is that by permutations
    and local Clifford maps.

    INPUT:

    - ``generators`` -- Pauli strings, as a list or as one text; a matrix `(X|Z)`; or an additive or linear code over
      `GF(q^2)` that is self-orthogonal under the trace-alternating form. They need not be independent.
    - ``base_ring`` -- `GF(q)`. A code over this field itself, or over one whose size is no square, has words `(X|Z)`.
    - ``scalars`` -- the subfield over which the rows of a matrix are spanned, by default all of `GF(q)`

    EXAMPLES::

        sage: from sage_skewcodes import StabilizerCode
        sage: S = StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]); S
        [[5, 1]] stabilizer code over GF(2)
        sage: S.quantum_parameters(), S.is_pure()
        ([[5, 1, 3]]_2, True)
        sage: StabilizerCode(matrix(GF(3), [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]])).quantum_parameters()
        [[3, 1, 2]]_3
        sage: StabilizerCode(["XX", "ZZ", "ZI"])
        Traceback (most recent call last):
        ...
        ValueError: generators must commute, and number 0, XX, does not commute with number 2, ZI: see construction_x
    """

    _group: StabilizerGroup
    _is_quantum, _default_coders = True, (None, None)
    _default_equivalence, _kept_form = "additive", "trace-alternating"

    def __init__(
        self,
        generators: str | Iterable[str] | MatrixLike | Code | StabilizerGroup,
        base_ring: Ring | None = None,
        scalars: ScalarsLike | None = None,
    ) -> None:
        given = generators._group if isinstance(generators, StabilizerCode) else generators
        self._group = group = given if isinstance(given, StabilizerGroup) else read_group(given, base_ring, scalars)
        self._field: FiniteRingModel = group.span.finite_ring
        self._pairs = pairs_of(self._field)
        self._set_up(Span.of_sums(self._pairs.large, self._pairs.paired(group.span.echelon)))

    @staticmethod
    def css(code: Code, other: Code | None = None, *, gray_map: GrayMapLike | None = None) -> StabilizerCode:
        r"""
        Return the code of the CSS construction, with the arguments of :meth:`RingLinearCode.quantum_parameters`.

        Its `X` stabilisers are the dual of ``other``, and its `Z` stabilisers that of ``code``. One code alone may
        contain its dual or lie in it. A code over a ring, or a mixed one, stands for its Gray image.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode.css(codes.HammingCode(GF(2), 3)).quantum_parameters()
            [[7, 1, 3]]_2
        """
        return StabilizerCode(by_css(code, other, gray_map))

    @staticmethod
    def hermitian(code: Code, *, gray_map: GrayMapLike | None = None) -> StabilizerCode:
        r"""
        Return the code of the Hermitian construction, from a code over `GF(q^2)` that contains that dual or lies in it.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode.hermitian(codes.HammingCode(GF(4), 2)).quantum_parameters()
            [[5, 1, 3]]_2
        """
        return StabilizerCode(by_hermitian(code, gray_map))

    @staticmethod
    def construction_x(code: Code, form: str | None = None, *, gray_map: GrayMapLike | None = None) -> StabilizerCode:
        r"""
        Return the code of quantum Construction X, which lengthens a code that is nearly self-orthogonal until it is.

        The smaller of the code and its dual gets `e` more positions, where for a linear code over `GF(q^2)` the hull
        has the codimension `e` in it. If the larger is `C`, the distance is at least that of `C` or one more than that
        of `C + C^\perp`, whichever is less.

        INPUT:

        - ``form`` -- ``"hermitian"`` or ``"euclidean"`` for a linear code, ``"trace-alternating"`` or ``"symplectic"``
          for any. The default is the first for a linear code and the third for an additive one, if the size of the
          field is a square. Otherwise it is the second, or the fourth.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, StabilizerCode
            sage: F.<w> = GF(4)
            sage: C = RingLinearCode([[1, 0, 1, w], [0, 1, w, 1]]); C.hull("hermitian").dimension()
            1
            sage: StabilizerCode.construction_x(C).quantum_parameters()
            [[5, 1, 3]]_2
        """
        forms = (None, "hermitian", "euclidean", "trace-alternating", "symplectic")
        return StabilizerCode(by_construction_x(code, option(form, "form", forms), gray_map))

    @property
    def _ring_of_entries(self) -> Ring:
        return self._field.parent

    def _from_span(self, span: Span) -> StabilizerCode:
        return StabilizerCode(StabilizerGroup.of_sums(self._field, self._pairs.apart(span.echelon)))

    def _like_image(self, span: Span) -> StabilizerCode:
        return self._from_span(span)

    def _compares_with(self, other: Code) -> bool:
        return isinstance(other, StabilizerCode) and other._field is self._field and super()._compares_with(other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StabilizerCode) and self._group.span == other._group.span

    __hash__ = WordCode.__hash__

    def _weight(self, metric: Metric) -> Weight:
        option(metric, "metric", ("hamming", "symplectic"))
        return named_weight(self._pairs.large, "hamming")

    def _word(self, word: WordLike | str, argument: str = "word") -> WordArray:
        if isinstance(word, str) and self._field.size == 2:
            word = read_paulis([word], argument)[0, :, 0].tolist()
        return self._pairs.paired(read_word(self._field, word, 2 * self._span.length, argument))

    def _word_or_none(self, word: object) -> WordArray | None:
        if isinstance(word, str):
            return self._word(word)
        found = word_or_none(self._field, word, 2 * self._span.length)
        return None if found is None else self._pairs.paired(found)

    def _vectors(self, words: MatrixArray) -> builtins.list[Vector]:
        return to_vectors(self._field, self._pairs.apart(words))

    def _vector(self, word: WordArray) -> Vector:
        return to_vector(self._field, self._pairs.apart(word))

    def _as_matrix(self, words: MatrixArray) -> Matrix:
        found: Any = to_matrix(self._field, self._pairs.apart(words)).__copy__()  # type: ignore[attr-defined]
        found.subdivide([], [self._span.length])
        found.set_immutable()
        return found

    @cached_property
    def _generator_rows(self) -> MatrixArray:
        return self._pairs.paired(self._group.basis)

    @property
    def _stored_space(self) -> Space:
        large = self._pairs.large
        return Space(self._span.ambient.over(large.subgroup(large.one)), qudit=self._field)

    @property
    def _stored_rows(self) -> MatrixArray:
        return self._span.echelon if self._field.rank > 1 else self._generator_rows

    @portable
    def __reduce__(self) -> Reduction:
        return StabilizerCode, (self.additive_code(), self.base_ring())

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return self._with_proofs(super().__reduce_ex__(protocol))

    def _parameters(self) -> str:
        return f"[[{self.length()}, {self.dimension()}]]"

    def _repr_(self) -> str:
        return f"{self._parameters()} stabilizer code over GF({self._field.size})"

    def _latex_(self) -> str:
        return rf"{self._parameters()}_{{{self._field.size}}}\textnormal{{ stabilizer code}}"

    def ambient_space(self) -> Parent:
        r"""
        Return the space `GF(q)^{2n}` of the words `(X|Z)`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "ZZZZ"]).ambient_space()
            Vector space of dimension 8 over Finite Field of size 2
        """
        return free_module(self._field, 2 * self._span.length)

    def dimension(self) -> Integer:
        r"""
        Return the number `k` of logical qudits. It may be a fraction, if `q` is not prime.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "ZZZZ"]).dimension()
            2
        """
        return self._span.length - qudits(self._span.size, self._field.size)

    def stabilizers(self) -> Matrix:
        r"""
        Return a matrix `(X|Z)` of independent generators: over `GF(q)` if the group is linear, and else over `GF(p)`.

        In the second case ``StabilizerCode`` needs ``scalars=p`` to make this code of them again.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "ZZZZ", "YYYY"]).stabilizers()
            [1 1 1 1|0 0 0 0]
            [0 0 0 0|1 1 1 1]
        """
        return self._as_matrix(self._generator_rows)

    generator_matrix = stabilizers

    def logical_operators(self) -> tuple[Matrix, Matrix]:
        r"""
        Return two matrices `(X|Z)`, whose rows are the logical `\bar X_i` and the logical `\bar Z_i`.

        They commute with the stabilisers. The symplectic product of `\bar X_i` and `\bar Z_i` is 1, and all the others
        are 0. If the group is not linear over `GF(q)`, that holds for the traces of the products.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: S = StabilizerCode(["ZZI", "IZZ"])
            sage: [S.to_pauli_strings(half) for half in S.logical_operators()]
            [['XXX'], ['ZII']]
        """
        xs, zs, _ = hyperbolic_pairs(self._field, self._group.normalizer.echelon, self._group.span.is_linear)
        return self._as_matrix(self._pairs.paired(xs)), self._as_matrix(self._pairs.paired(zs))

    def _over_pairs(self, span: Span) -> AdditiveCode:
        pairs = field_pairs(self._field, self._group.large or self._pairs.large)
        return AdditiveCode(Span.of_sums(pairs.large, pairs.paired(span.echelon)))

    def additive_code(self) -> AdditiveCode:
        r"""
        Return the stabilisers as a code over `GF(q^2)`, in which `(a|b)` is `a + \theta b`.

        The field is the one that this code was made from, if any. For its generator `w`, `\theta` is `w` if `q` is odd,
        and else `w/(w + w^q)`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XYZ"]).additive_code().gens()
            ((1, w + 1, w),)
        """
        return self._over_pairs(self._group.span)

    def normalizer(self) -> AdditiveCode:
        r"""
        Return the operators that commute with the stabilisers: the trace-alternating dual of :meth:`additive_code`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "ZZZZ"]).normalizer().weight_distribution()
            [1, 0, 18, 24, 21]
        """
        return self._over_pairs(self._group.normalizer)

    def is_css(self) -> bool:
        r"""
        Return whether the stabilisers are generated by some with only `X` and some with only `Z`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "YYYY"]).is_css(), StabilizerCode(["XZ"]).is_css()
            (True, False)
        """
        return self._group.halves is not None

    @cached_property
    def _quantum_searches(self) -> dict[DistanceOutside, int | None]:
        """Each with the half of the words that it sees, or ``None`` for the pairs. A CSS code has two halves."""
        group, found = self._group, dict[DistanceOutside, int | None]()
        problems: list[tuple[AdditiveCode, AdditiveCode, int | None]] = [
            (self.normalizer(), self.additive_code(), None)
        ]
        if group.halves:
            problems = [
                (AdditiveCode(whole), AdditiveCode(inside), half) for half, (whole, inside) in enumerate(group.halves)
            ]
        for larger, smaller, half in problems:
            larger._head = group.sources.get(half)
            # With k = 0 the custom is to take the least weight of a stabilizer.
            excluded = smaller if self.dimension() else AdditiveCode(smaller._span.like(smaller._span.echelon[:0]))
            found[larger._distance_outside("hamming", excluded)] = half
        return found

    def _as_operator(self, search: DistanceOutside) -> builtins.list[Any]:
        half, word = self._quantum_searches[search], search.witness
        if half is None:
            return self._field.decode_all(field_pairs(self._field, search.plain.span.finite_ring).apart(word))
        return self._field.decode_all(np.concatenate([word, 0 * word] if half == 0 else [0 * word, word]))

    def _quantum_problem(self, form: str = "", *_: object, exact: bool = True) -> QuantumProblem:
        n, q = self._span.length, self._field.size
        problem = QuantumProblem([*self._quantum_searches], n, self.dimension(), q, 0, self._as_operator)
        return problem.with_proofs(self._kept_proofs, exact)

    def quantum_parameters(
        self,
        *,
        exact: bool = True,
        time_limit: Seconds | None = None,
        threads: IntegerLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> QuantumParameters:
        r"""
        Return `[[n, k, d]]_q`. Its ``witness`` is a lightest logical operator `(X|Z)`, or for `k = 0` a stabiliser.

        The arguments are those of :meth:`RingLinearCode.quantum_parameters`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: S = StabilizerCode(["ZZI", "IZZ"])
            sage: found = S.quantum_parameters(); found, S.to_pauli_strings([found.witness])[0].count("Z")
            ([[3, 1, 1]]_2, 1)
        """
        return self._quantum_answer(
            lambda is_exact: self._quantum_problem(exact=is_exact), exact, time_limit, threads, store, executor
        )

    def minimum_distance(
        self, *, threads: IntegerLike | None = None, store: FileName | None = None, executor: ExecutorLike | None = None
    ) -> ExtendedInteger:
        r"""
        Return the quantum distance `d`, which :meth:`quantum_parameters` defines.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["XXXX", "ZZZZ"]).minimum_distance()
            2
        """
        found = self.quantum_parameters(threads=threads, store=store, executor=executor)
        if not found.is_exact:
            reason = (
                f"the quantum distance lies between {found.d} and {found.upper}, and to settle it would take too long"
            )
            raise TooMuchWork(reason, inf, "call quantum_parameters(time_limit=...) for bounds", "seconds")
        return found.d

    def is_pure(self, *, threads: IntegerLike | None = None) -> bool:
        r"""
        Return whether no stabiliser but the identity is lighter than the distance.

        EXAMPLES:

        Shor's code is not::

            sage: from sage_skewcodes import StabilizerCode
            sage: checks = ["I"*i + "ZZ" + "I"*(7 - i) for i in (0, 1, 3, 4, 6, 7)]
            sage: StabilizerCode(checks + ["XXXXXXIII", "IIIXXXXXX"]).is_pure()
            False
        """
        distance = self.minimum_distance(threads=threads)
        known = self.quantum_parameters(threads=threads).is_pure
        return self.additive_code().has_distance_at_least(int(distance), threads=threads) if known is None else known

    def distance_certificate(self, path: FileName, **options: Any) -> CertificateCost:
        r"""
        Write a certificate of the least weight in the :meth:`normalizer` outside the stabilisers.

        The options are those of :meth:`RingLinearCode.distance_certificate`.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode, check_certificate
            sage: S, name = StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]), tmp_filename(ext=".json")
            sage: cost = S.distance_certificate(name)
            sage: check_certificate(name, code=S)
            3
        """
        code, outside = self._certified()
        return code.distance_certificate(path, outside=outside, **options)

    def _certified(self) -> tuple[AdditiveCode, AdditiveCode | None]:
        return self.normalizer(), self.additive_code() if self.dimension() else None

    def syndrome(self, error: WordLike | str) -> Vector:
        r"""
        Return the symplectic products of the :meth:`stabilizers` with an error, or unless it is linear their traces.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(["ZZI", "IZZ"]).syndrome("IXI")
            (1, 1)
        """
        return to_vector(self._field, self._syndromes(self._word(error, "error")[None])[0])

    def _syndromes(self, words: MatrixArray) -> MatrixArray:
        group = self._group
        pairing = symplectic_pairing(self._field, group.span.is_linear)
        return pairing.products(group.span.ambient, group.basis, self._pairs.apart(words)).swapaxes(0, 1)

    @cached_property
    def _errors(self) -> AdditiveMap:
        """From errors to their syndromes."""
        large, basis = self._pairs.large, self._span.ambient.basis
        moduli = self._field.moduli * len(self._group.basis)
        return AdditiveMap(large.moduli * self._span.length, flatten(basis), moduli, flatten(self._syndromes(basis)))

    @cached_property
    def _leaders(self) -> dict[int | None, CosetLeaders]:
        return {}

    def correction(self, syndrome: WordLike, maximum_error_weight: IntegerLike | None = None) -> Vector:
        r"""
        Return a lightest error `(X|Z)` with this :meth:`syndrome`, from a table up to ``maximum_error_weight``.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: S = StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
            sage: S.to_pauli_strings([S.correction(S.syndrome("IIYII"))])
            ['IIYII']
        """
        most = (
            None if maximum_error_weight is None else integer_argument(maximum_error_weight, "maximum_error_weight", 0)
        )
        error = self._errors.solve(flatten(read_word(self._field, syndrome, len(self._group.basis), "syndrome")[None]))
        if error is None:
            raise ValueError(f"syndrome must be that of some error, and {shown(syndrome)} is none")
        if most not in self._leaders:
            normalizer = alternating_pairing(self._pairs.large).dual(self._span)
            self._leaders[most] = CosetLeaders(normalizer, self._weight("hamming"), most)
        if (found := self._leaders[most].leader(unflatten(self._pairs.large, error)[0])) is None:
            raise DecodingError(f"no error of weight up to {most} has this syndrome")
        return self._vector(found)

    def decode_to_code(self, word: WordLike | str, maximum_error_weight: IntegerLike | None = None) -> Vector:
        r"""
        Return what is left of an error after its :meth:`correction`. That has worked if the result is a stabiliser.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: S = StabilizerCode(["ZZI", "IZZ"])
            sage: S.decode_to_code("IXI") in S, S.decode_to_code("XXI") in S
            (True, False)
        """
        correction = self._word(self.correction(self.syndrome(word), maximum_error_weight))
        return self._vector(self._pairs.large.sub(self._word(word), correction))

    def to_pauli_strings(self, words: MatrixLike | None = None) -> builtins.list[str]:
        r"""
        Return the :meth:`stabilizers` of a qubit code, or any words `(X|Z)` of its length, as Pauli strings.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: StabilizerCode(matrix(GF(2), [[1, 1, 0, 1]])).to_pauli_strings()
            ['XY']
        """
        if self._field.size != 2:
            raise ValueError(
                f"Pauli strings are for qubits, and this code has q = {self._field.size}: use to_matrix_market()"
            )
        given: Any = words
        rows = self._generator_rows if words is None else np.array([*map(self._word, given)])
        return pauli_strings(self._pairs.apart(rows)) if len(rows) else []

    def to_matrix_market(self, path: FileName | None = None) -> str | None:
        r"""
        Return the :meth:`stabilizers` in the Matrix Market format, or write them to ``path``.

        The `X` and the `Z` of each position stand side by side. :func:`read_codes` gives the code back, over this very
        field if that is its ``base_ring``.

        EXAMPLES::

            sage: from sage_skewcodes import StabilizerCode
            sage: print(StabilizerCode(["XZ"]).to_matrix_market())
            %%MatrixMarket matrix coordinate integer general
            % Field: GF(2)
            % Stabilizers of [[2,1]], with X and Z interleaved
            1 4 2
            1 1 1
            1 4 1
        """
        lines = matrix_market(
            self._field, self._group.basis, self._group.span.is_linear, self._parameters().replace(" ", "")
        )
        return deliver([f"{line}\n" for line in lines], path)
