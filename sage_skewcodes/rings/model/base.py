"""
The *model* of a ring: its arithmetic on numpy arrays.

The last axis, of length ``rank``, holds one element: its coordinates if the ring is finite, the Sage element itself if
not. A word of length n has the shape (n, rank), and a matrix (k, n, rank).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from math import prod
from numbers import Integral
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import DTypeLike
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.abc import Order
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.integer_ring import ZZ
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational import Rational
from sage.sets.cartesian_product import CartesianProduct
from sage.structure.element import Element
from sage.structure.parent import Parent

from ..._support.arguments import shortened, shown
from ..._support.errors import TooMuchWork
from ..._support.pari_guard import prime_factors, prime_power, require_main_thread
from ..._support.powers import power
from ..._support.types import ElementArray, ElementLike, MatrixArray, Positions, Ring, RingElement, WordArray
from ...linalg import Array, require_room
from .parser import Expression, Scope
from .spellings import Vocabulary, vocabulary_of
from .text import element_latex, element_text, extension_fields, inner_rings, is_conway

# What Sage raises where it has no answer for a ring.
SAGE_CANNOT = (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError)
_DEEPEST_SEQUENCE = 20
PARI_ELEMENTS = "an element of this base ring"


@contextmanager
def sage_may_fail(*further: type[Exception]) -> Iterator[None]:
    """Ends the block where Sage has no answer. ``TooMuchWork`` passes: Sage may call the package's own rings."""
    failures: tuple[type[Exception], ...] = (*SAGE_CANNOT, *further)
    try:
        yield
    except TooMuchWork:
        raise
    except failures:
        pass


def needs_pari(A: Parent) -> bool:
    """Whether Sage calls PARI for the elements, as it does in a finite field of odd order beyond 2¹⁶."""
    if type(A).__name__.startswith(("FiniteField_pari_ffelt", "NumberField_relative")):
        return True
    is_order_quotient = isinstance(A, QuotientRing_nc) and isinstance(A.cover_ring(), Order)
    return is_order_quotient or any(map(needs_pari, inner_rings(A)))


def distinct_objects(values: Iterable[ElementLike]) -> tuple[list[ElementLike], Positions]:
    """Each object once, and the place of each value among them. Small rings share their elements, so most repeat."""
    entries = list(values)
    distinct = dict(zip(map(id, entries), entries, strict=True))
    places = dict(zip(distinct, range(len(distinct)), strict=True))
    return list(distinct.values()), np.fromiter(map(places.__getitem__, map(id, entries)), np.int64, len(entries))


def whole_number(value: object, argument: str) -> int | None:
    """The integer that a float or one of numpy's booleans is, and ``None`` for a value of another type."""
    if isinstance(value, np.bool_):
        return int(value)
    if not isinstance(value, float | np.floating):
        return None
    # Beyond that spacing, neighbouring integers are one float.
    if not float(value).is_integer() or np.spacing(np.abs(value)) > 1:
        raise TypeError(f"{argument} must be an element of the ring or an exact whole number, not the float {value}")
    return int(value)


def _depth(value: Sequence[Any]) -> int:
    """How deep lists and tuples are nested, or one more than ``_DEEPEST_SEQUENCE``."""
    level, depth = [value], 0
    while level and depth <= _DEEPEST_SEQUENCE:
        inner = {id(x): x for sequence in level for x in sequence if isinstance(x, list | tuple)}
        level, depth = list(inner.values()), depth + 1
    return depth


def _is_permutation_algebra(A: Parent) -> bool:
    return hasattr(A, "group") and hasattr(A.group().one(), "cycle_tuples")


class RingModel(ABC):
    """Arithmetic on arrays of elements of the Sage ring ``parent``, or of its opposite ring if ``is_opposite``."""

    parent: Ring
    rank: int
    dtype: DTypeLike
    one: ElementArray
    upright: Self
    """The model in which elements multiply as they do in Sage."""
    is_finite: ClassVar[bool]
    of: ClassVar[Callable[[Ring], RingModel]]
    """The model of another ring. The registry supplies it."""

    def __init__(self, parent: Ring, upright: Self | None) -> None:
        self.parent, self.upright, self.is_opposite = parent, upright or self, upright is not None
        self._needs_pari = needs_pari(parent)

    @abstractmethod
    def names(self) -> dict[str, RingElement]:
        """The generators that text may name."""

    @cached_property
    def _names_in_text(self) -> dict[str, RingElement]:
        return self.names()

    def require_usable(self) -> None:
        """Call this before touching Sage's elements. The arrays of a finite ring work on every thread."""
        if self._needs_pari:
            require_main_thread(PARI_ELEMENTS)

    @abstractmethod
    def encode(self, value: ElementLike, argument: str = "an entry") -> ElementArray:
        """One element as an array. ``argument`` is what an error message calls the value."""

    @abstractmethod
    def decode(self, a: ElementArray) -> RingElement:
        """One element as Sage's."""

    @abstractmethod
    def add(self, a: Array, b: Array) -> Array: ...

    @abstractmethod
    def sub(self, a: Array, b: Array) -> Array: ...

    @abstractmethod
    def mul(self, a: Array, b: Array) -> Array:
        """Products entry by entry, with numpy's broadcasting."""

    @abstractmethod
    def matmul(self, a: MatrixArray, b: MatrixArray) -> MatrixArray: ...

    @abstractmethod
    def inverse(self, a: ElementArray) -> ElementArray | None:
        """The inverse of one element, or ``None`` if it is no unit."""

    @abstractmethod
    def nonzero(self, a: Array) -> Array:
        """For each element, whether it differs from 0."""

    @abstractmethod
    def key(self, a: Array) -> tuple[Hashable, ...]:
        """A hashable value that is equal for equal arrays."""

    @abstractmethod
    def _zeros(self, shape: tuple[int, ...]) -> Array: ...

    @cached_property
    @abstractmethod
    def is_commutative(self) -> bool: ...

    def zeros(self, *shape: int) -> Array:
        require_room(prod(map(int, shape)) * self.rank, f"an array of shape {shape}")
        return self._zeros((*shape, self.rank))

    def identity(self, size: int) -> MatrixArray:
        matrix = self.zeros(size, size)
        matrix[range(size), range(size)] = self.one
        return matrix

    def neg(self, a: Array) -> Array:
        return self.sub(self.zeros(), a)

    def is_zero(self, a: Array) -> bool:
        return not self.nonzero(a).any()

    def equal(self, a: Array, b: Array) -> bool:
        return a.shape == b.shape and self.is_zero(self.sub(a, b))

    def power(self, a: Array, exponent: int) -> Array:
        return power(a, exponent, np.broadcast_to(self.one, a.shape), self.mul)

    def unit_inverse(self, a: ElementArray, argument: str) -> ElementArray:
        """The inverse of an element that the user was required to give as a unit."""
        inverse = self.inverse(a)
        if inverse is None:
            raise ValueError(f"{argument} must be a unit of the base ring, and {self.show(a)} is not")
        return inverse

    def show(self, a: ElementArray) -> str:
        """The text of one element in an error message."""
        return shortened(self.text(a))

    def text(self, a: ElementArray) -> str:
        """One element on one line, as ``convert`` reads it back."""
        return element_text(self.decode(a))

    def latex(self, a: ElementArray) -> str:
        return element_latex(self.decode(a))

    def encode_all(self, values: Iterable[ElementLike], argument: str = "an entry") -> WordArray:
        return self.encode_distinct(*distinct_objects(values), argument)

    def encode_distinct(self, distinct: Sequence[ElementLike], positions: Positions, argument: str) -> WordArray:
        """The entries ``distinct[i]``, for i in ``positions``."""
        table = self.zeros(len(distinct))
        for row, value in enumerate(distinct):
            table[row] = self.encode(value, argument)
        return table[positions]

    def decode_all(self, a: Array) -> list[RingElement]:
        """All the elements of an array, as one flat list."""
        return [self.decode(entry) for entry in a.reshape(-1, self.rank)]

    @abstractmethod
    def _reversed(self) -> Self:
        """A new model of the same ring, whose ``upright`` is this one."""

    @cached_property
    def opposite(self) -> Self:
        """The same elements, multiplied the other way round: right modules are its left modules."""
        if self.is_opposite:
            return self.upright
        return self if self.is_commutative else self._reversed()

    @property
    @abstractmethod
    def reads_sequences(self) -> bool:
        """Whether a list or tuple can be one element, as in a product or a matrix ring."""

    @cached_property
    def field_generator(self) -> str | None:
        """The name of the generator of the one field that the ring was built on, or of a Galois ring."""
        A, names = self.parent, self._names_in_text
        fields = {F.variable_name() for F in extension_fields(A)} & names.keys()
        if not fields and len(names) == 1 and self.is_finite and hasattr(A, "residue_field"):
            fields = set(names)
        return min(fields) if len(fields) == 1 else None

    def vocabulary(self, variable: str | None = None, more: Iterable[str] = ()) -> Vocabulary:
        names = tuple(dict.fromkeys([*self._names_in_text, *more, *filter(None, [variable])]))
        generator = None if self.field_generator == variable else self.field_generator
        return vocabulary_of(names, variable, generator, self.reads_sequences, _is_permutation_algebra(self.parent))

    def _root(self, base: int, degree: int) -> Element:
        """GAP's Z(q) is the root of a Conway polynomial, and for a prime the least primitive root."""
        p, exponent = prime_power(base) or (0, 0)
        if not p or not self.is_zero(self.encode(p)):
            raise ValueError(f"Z({base}^{degree}) does not lie in {self.parent}")
        if (degree := degree * exponent) == 1:
            orders = [(p - 1) // factor for factor in prime_factors(p - 1)]
            return self.convert(next(g for g in range(1, p) if all(pow(g, order, p) != 1 for order in orders)))
        fields = [F for F in extension_fields(self.parent) if degree and F.degree() % degree == 0]
        if len(fields) != 1 or not is_conway(fields[0]):
            raise ValueError(f"Z({p}^{degree}) needs one field that holds it, built with its Conway polynomial")
        return self.convert(fields[0].gen() ** ((fields[0].cardinality() - 1) // (p**degree - 1)))

    def scope(
        self,
        variables: Mapping[str, Any] | None = None,
        embed: Callable[[Any], Any] | None = None,
        names: Mapping[str, Any] | None = None,
        coefficient: Callable[[Any], Any] | None = None,
    ) -> Scope:
        """``names`` are further ones, or other values for the ring's own."""
        self.require_usable()

        def scalar(value: Any) -> Element:
            if isinstance(value, list | tuple) and _is_permutation_algebra(self.parent):
                cycles = [value] if isinstance(value, tuple) else value
                A: Parent = self.parent
                return A(A.group()([tuple(int(point) for point in cycle) for cycle in cycles if cycle]))
            return self.convert(value, "a coefficient")

        def inverse(x: Element) -> Element:
            return self.decode(self.unit_inverse(self.encode(x), "a divisor"))

        def conjugate(x: Element) -> Element:
            fields = extension_fields(self.parent)
            if [F.cardinality() for F in fields] != [4] or x not in map(self.convert, fields[0]):
                raise ValueError("a bar is read only over an element of GF(4), as its square")
            return x * x

        known = self._names_in_text | dict(names or {})
        return Scope(known, scalar, inverse, self._root, conjugate, self.is_finite, variables or {}, embed, coefficient)

    def parse(
        self,
        text: str,
        argument: str,
        variables: Mapping[str, Any] | None = None,
        embed: Callable[[Any], Any] | None = None,
        names: Mapping[str, Any] | None = None,
        coefficient: Callable[[Any], Any] | None = None,
    ) -> Element:
        """
        The value of an expression in the ring's names: a rational number, or an element of the ring.

        It may also be a polynomial in one of ``variables``, of whose ring ``embed`` makes an element from a scalar.
        """
        scope = self.scope(variables, embed, names, coefficient)
        return Expression(text, self.vocabulary(next(iter(variables or ()), None), names or ()), argument).value(scope)

    def _with_entries(self, value: Sequence[Any], read: Callable[[RingModel, Any], Any]) -> Sequence[Any]:
        """A sequence that is one element, with ``read(ring, entry)`` for each entry and the ring that it lies in."""
        A: Parent = self.parent
        if isinstance(A, CartesianProduct):
            pairs = zip(A.cartesian_factors(), value, strict=True)
            return tuple(read(RingModel.of(factor), entry) for factor, entry in pairs)
        inner = RingModel.of(ZZ if A.base_ring() in (None, A) else A.base_ring())
        if isinstance(A, MatrixSpace) and len(value) == A.nrows():
            rows = [list(row) if isinstance(row, np.ndarray | range) else row for row in value]
            if all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows):
                return [[read(inner, entry) for entry in row] for row in rows]
            value = rows
        return [read(inner, entry) for entry in value]

    def sequence_entries(self, value: Sequence[Any]) -> list[tuple[RingModel, Any]]:
        """The entries of a sequence that is one element, each with the ring that it lies in."""
        found: list[tuple[RingModel, Any]] = []
        self._with_entries(value, lambda ring, entry: found.append((ring, entry)))
        return found

    def from_sequence(
        self, value: Sequence[Any], argument: str, read: Callable[[RingModel, Any], Any] = lambda ring, entry: entry
    ) -> RingElement:
        """
        What the parent makes of a list or tuple, after ``read`` has seen each entry.

        Sage's constructors evaluate strings, so they get nothing but elements and integers.
        """

        def checked(ring: RingModel, entry: Any) -> Any:
            entry = read(ring, entry)
            if isinstance(entry, list | tuple) or (isinstance(entry, np.ndarray) and entry.ndim):
                return ring.from_sequence(list(entry), argument)
            if isinstance(entry, Element | Integral):
                return ZZ(entry) if isinstance(entry, Integral) else entry
            return ring.convert(entry, f"a part of {argument}")

        A: Parent = self.parent
        fits = not isinstance(A, CartesianProduct) or len(value) == len(A.cartesian_factors())
        if fits and _depth(value) <= _DEEPEST_SEQUENCE:
            entries = self._with_entries(value, checked)
            with sage_may_fail(IndexError):
                return A(entries)
        raise TypeError(f"{argument} must be an element of {A}, not {shown(value)}")

    def convert(self, value: ElementLike, argument: str = "an entry") -> RingElement:
        """``value`` as an element of the parent. Unlike calling the parent, it guesses nothing, and runs no text."""
        self.require_usable()
        if isinstance(value, str):
            value = self.parse(value, argument)
        if isinstance(value, Element) and value.parent() is self.parent:
            return value
        if isinstance(value, Integral):
            return self.parent.one() * ZZ(value)
        if isinstance(value, Element) and self.parent.has_coerce_map_from(value.parent()):
            return self.parent.coerce(value)
        if isinstance(value, IntegerMod_abstract) and self.is_zero(self.encode(value.modulus())):
            return self.convert(value.lift())  # GF(p) does not coerce into Zmod(p)
        if isinstance(value, Rational):
            inverse = self.unit_inverse(self.encode(value.denominator()), f"the denominator of {argument}")
            return self.decode(self.mul(self.encode(value.numerator()), inverse))
        if self.reads_sequences and isinstance(value, list | tuple):
            return self.from_sequence(value, argument)
        if (whole := whole_number(value, argument)) is not None:
            return self.convert(whole)
        origin = f", which lies in {value.parent()}" if isinstance(value, Element) else ""
        raise TypeError(f"{argument} must be an element of {self.parent}, not {shown(value)}{origin}")
