"""``RingLinearCode``: any submodule of Aⁿ, with the methods of all the mixins."""

from __future__ import annotations

from itertools import chain
from numbers import Integral
from typing import Any, SupportsIndex

from sage.coding.linear_code import AbstractLinearCode
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.matrix.constructor import matrix
from sage.modules.free_module import FreeModule_generic
from sage.structure.element import Matrix

from .._support.arguments import integer_argument, shown
from .._support.types import Code, Entries, IntegerLike, MatrixArray, MatrixLike, Reduction, Ring, Side
from ..linalg import require_room
from ..rings.model.base import RingModel
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import model_of
from ..rings.model.sage_arrays import common_ring, is_sequence, listed, read_matrix, read_own_matrix, to_matrix
from ..rings.pickling import portable
from ..spans.long_rows import LongRows, is_long
from ..spans.span import Span
from .base import SpannedCode, require_side
from .methods.certification import CertificateMethods
from .methods.construction_x import ConstructionXMethods
from .methods.covering import CoveringMethods
from .methods.distance import DistanceMethods
from .methods.duality import DualityMethods
from .methods.enumerators import EnumeratorMethods
from .methods.equivalence import EquivalenceMethods
from .methods.gray_images import GrayMethods
from .methods.operations import OperationMethods
from .methods.quantum import QuantumMethods
from .methods.quotients import QuotientMethods
from .methods.reversal import ReversalMethods
from .methods.sage_overrides import SageOverrides
from .methods.shifts import ShiftMethods
from .methods.sources import SourceMethods
from .methods.wrapping import WrappingMethods
from .sage_constructions import read_construction, restore_construction
from .word_code import WordCode


def _read_rows(ring: RingModel, generator: Any, columns: int | None, entries: Entries | None) -> MatrixArray | LongRows:
    if isinstance(generator, Matrix) and isinstance(ring, FiniteRingModel) and generator.base_ring() is ring.parent:
        height, length = generator.dimensions()
        if is_long(ring, height, length) and columns in (None, length) and entries is None:
            require_room(height * length * ring.rank, "this generator matrix")
            return LongRows.narrowed(ring, height, length, lambda rows: read_own_matrix(ring, generator[rows]))
    return read_matrix(ring, generator, "generator", columns, entries)


def _linear_words(code: WordCode) -> RingLinearCode:
    span = code._span
    if span.ambient.mixed or code._is_quantum or not (span := span.over(span.all_scalars)).is_linear:
        raise TypeError(f"generator must be a linear code, and {code} is not: pass its generator_matrix() for the span")
    return RingLinearCode(span)


def read_span(
    generator: Any, base_ring: Ring | None, length: IntegerLike | None, side: Side | None, entries: Entries | None
) -> Span:
    """The module that the arguments of ``RingLinearCode`` describe."""
    side = require_side(side)
    if isinstance(base_ring, Integral):
        raise TypeError(f"base_ring must be a ring, not {base_ring}: a minimum distance goes in d=")
    if isinstance(generator, WordCode) and not isinstance(generator, SpannedCode):
        generator = _linear_words(generator)
    if isinstance(generator, SpannedCode):
        if (base_ring, length, side, entries) == (None, None, None, None):
            return generator._span
        side = side or generator.side()
    if isinstance(generator, SpannedCode):
        generator = generator.generator_matrix()
    elif isinstance(generator, AbstractLinearCodeNoMetric):
        code, generator = generator, generator.generator_matrix()
        if not generator.nrows():  # Sage's matrix for a zero code may have no columns, and lie over the integers
            generator = matrix(code.base_ring(), 0, code.length())
    elif isinstance(generator, FreeModule_generic):
        generator = generator.basis_matrix()
    if not isinstance(generator, Matrix):
        if not is_sequence(generator) or not all(map(is_sequence, generator := listed(generator, "generator"))):
            raise TypeError(f"generator must be a matrix, a list of rows or a linear code, not {shown(generator)}")
        generator = [listed(row, "a row of generator") for row in generator]
    if base_ring is None:
        is_matrix = isinstance(generator, Matrix)
        base_ring = generator.base_ring() if is_matrix else common_ring(chain(*generator), "generator")
        if base_ring is None:
            raise TypeError(f"base_ring must be given, since the entries of {shown(generator)} name no ring")
    ring = model_of(base_ring)
    columns = None if length is None else integer_argument(length, "length", 1)
    span = Span(ring.opposite if side == "right" else ring, _read_rows(ring, generator, columns, entries))
    if not span.length:
        raise ValueError("a code must have length at least 1, and generator has no columns: pass length=")
    return span


class RingLinearCode(
    # A mixin stands before those that it builds on.
    SourceMethods,
    CertificateMethods,
    QuantumMethods,
    GrayMethods,
    EnumeratorMethods,
    WrappingMethods,
    SageOverrides,
    EquivalenceMethods,
    DistanceMethods,
    DualityMethods,
    QuotientMethods,
    OperationMethods,
    ConstructionXMethods,
    ShiftMethods,
    ReversalMethods,
    CoveringMethods,
):
    r"""
    A linear code over a ring: the left span of the rows of a matrix. It need not be free.

    INPUT:

    - ``generator`` -- a matrix, a list of rows, or any Sage linear code. Rows may be dependent or zero.
    - ``base_ring`` -- the ring (default: that of the entries)
    - ``length`` -- needed only if there is no row
    - ``side`` -- ``"right"`` for the right span over a noncommutative ring
    - ``d`` -- the Hamming distance, as a claim. Nothing relies on it: see :meth:`claimed_distance`.
    - ``entries`` -- what integers among the entries stand for: ``"integers"`` for the numbers of elements, as when a
      table writes 2 for `w` in GF(4); ``"logarithms"`` for exponents of the generator, with -1 for zero;
      ``"residues"`` for multiples of 1. By default they are multiples of 1, with a warning where that is hardly meant.

    A free code prints as `[n, k]` and another as `(n, |C|)`. ``==`` compares sets of words. Wrap one of
    Sage's own codes in this class to compare it. It then keeps the distance that its construction proves, and its
    encoders and decoders.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: C = RingLinearCode(matrix(Zmod(4), [[1, 1], [0, 2]])); C
        (2, 2^3) linear code over Ring of integers modulo 4
        sage: [3, 1] in C, C.minimum_distance(metric="lee"), C.dual_code() <= C
        (True, 2, True)
        sage: RingLinearCode(codes.GolayCode(GF(2)))
        [24, 12] linear code over GF(2)
        sage: RingLinearCode(codes.GeneralizedReedSolomonCode(GF(59).list()[:40], 12)).minimum_distance()
        29
        sage: hexacode = [[1, 0, 0, 1, 2, 2], [0, 1, 0, 2, 1, 2], [0, 0, 1, 2, 2, 1]]
        sage: RingLinearCode(hexacode, GF(4), entries="integers").minimum_distance()
        4
    """

    def __init__(
        self,
        generator: MatrixLike | Code | Span,
        base_ring: Ring | None = None,
        length: IntegerLike | None = None,
        side: Side | None = None,
        d: IntegerLike | None = None,
        entries: Entries | None = None,
    ) -> None:
        span = generator if isinstance(generator, Span) else read_span(generator, base_ring, length, side, entries)
        if not isinstance(span.ring, FiniteRingModel) and not span.has_known_basis:
            raise ValueError(
                f"over the infinite ring {span.ring.parent}, a generator matrix must become systematic by unit pivots, "
                f"and {shown(to_matrix(span.ring, span.generators))} does not: is the ring meant to be a finite one?"
            )
        self._set_up(span)
        if span is not generator and isinstance(generator, AbstractLinearCode):
            self._inherit(generator)
        if d is not None:
            self._claim = integer_argument(d, "d", 1)
            if self._claim > span.length:
                raise ValueError(f"d must be at most the length {span.length}, not {d}")

    def _inherit(self, code: Code) -> None:
        """Keeps what ``code`` knows of itself, unless its entries were read in another ring."""
        if model_of(code.base_ring()) is not self._ring:
            return
        if isinstance(code, RingLinearCode):
            if code.side() == self.side():
                self._wrapped, self._claim = code._wrapped, code._claim
                self._set_construction(code._construction)
        elif not isinstance(code, SpannedCode):
            self._wrapped = code
            self._set_construction(read_construction(code, _as_ours))
            # This is the d= of Sage's LinearCode, which a user or GUAVA gave.
            claim = vars(code).get("_minimum_distance")
            self._claim = int(claim) if isinstance(claim, Integral) and 0 < int(claim) <= self._span.length else None

    @staticmethod
    def _from_span(span: Span) -> RingLinearCode:
        return RingLinearCode(span)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        return self._with_proofs(super().__reduce_ex__(protocol))

    @portable
    def __reduce__(self) -> Reduction:
        # The proofs of a long code know it by its generators as they were given.
        rows = [*map(self._ring.decode_all, self._span.generators if self._span.is_long else self._generator_rows)]
        arguments = rows, self.base_ring(), self._span.length, self.side()
        if self._construction is not None:
            return wrapped_code, (self._construction.saved(), *arguments, self._claim)
        return RingLinearCode, arguments if self._claim is None else (*arguments, self._claim)


WordCode._plain_classes["linear"] = RingLinearCode


def _as_ours(code: Code) -> RingLinearCode:
    return code if isinstance(code, RingLinearCode) else RingLinearCode(code)


def wrapped_code(construction: tuple[object, ...], *arguments: Any) -> RingLinearCode:
    """Loads a code that wrapped one of Sage's. Saved objects name this function, so it keeps its arguments."""
    code = RingLinearCode(*arguments)
    code._set_construction(restore_construction(construction))
    return code
