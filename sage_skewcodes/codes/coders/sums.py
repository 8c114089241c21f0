"""The encoder of additive and mixed codes, whose messages are integers."""

from __future__ import annotations

from functools import cached_property
from math import gcd, prod

import numpy as np
from sage.coding.encoder import Encoder, EncodingError
from sage.rings.finite_rings.integer_mod_ring import Zmod

from ..._support.arguments import shown
from ..._support.pari_guard import is_prime, prime_field
from ..._support.types import Matrix, MatrixArray, Parent, Vector, WordLike
from ...linalg import AdditiveMap, Quotient, Subgroup
from ...rings.model.registry import finite_model_of
from ...rings.model.sage_arrays import free_module, read_word, to_vector
from ...spans.span import flatten, unflatten
from .base import Coder
from .interface import CodeInterface


class SumEncoder(Coder, Encoder):
    r"""
    The encoder ``"GeneratorMatrix"`` of an additive or mixed code.

    A message has an integer for each row of :meth:`generator_matrix`, which must be below that row's additive order.

    EXAMPLES::

        sage: from sage_skewcodes import AdditiveCode
        sage: F.<w> = GF(4)
        sage: C = AdditiveCode([[1, w], [w, 0]], F)
        sage: C.encode([1, 1]), C.unencode([w, 0])
        ((w + 1, w), (0, 1))
    """

    _name, _needs_linearity = "GeneratorMatrix", False

    def __init__(self, code: CodeInterface) -> None:
        self._accept(code, "encoder")
        Encoder.__init__(self, code)
        self._ring = code._span.finite_ring
        m = self._ring.characteristic
        self._integers = finite_model_of(prime_field(m) if is_prime(m) else Zmod(m))

    def _title(self) -> str:
        return "Generator matrix-based encoder"

    def _orders_of(self, rows: MatrixArray) -> list[int]:
        m, moduli = self._ring.characteristic, np.array(self._ring.moduli, dtype=object)
        return [m // gcd(m, *(row * (m // moduli)).ravel().tolist()) for row in rows]

    @cached_property
    def _rows(self) -> MatrixArray:
        """The code is the direct sum of their multiples. They are its own generators if those will do."""
        span, rows = self._code._span, self._code._generator_rows
        if prod(self._orders_of(rows)) == span.size == Subgroup(span.group.moduli, flatten(rows)).size:
            return rows
        return unflatten(self._ring, Quotient(span.group, Subgroup(span.group.moduli, span.group.rows[:0])).basis)

    @cached_property
    def _map(self) -> AdditiveMap:
        return AdditiveMap.from_matrix(self._orders_of(self._rows), self._code._span.group.moduli, flatten(self._rows))

    def generator_matrix(self) -> Matrix:
        r"""
        Return the matrix whose rows the entries of a message multiply.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 1), (Zmod(4), 2)], [[1, 1, 2]]).encoder().generator_matrix()
            [1|1 2]
        """
        return self._code._as_matrix(self._rows)

    def message_space(self) -> Parent:
        r"""
        Return the module of the messages, over the integers modulo the characteristic.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: AdditiveCode([[1, 1]], GF(4)).encoder().message_space()
            Vector space of dimension 1 over Finite Field of size 2
        """
        return free_module(self._integers, len(self._rows))

    def encode(self, word: WordLike) -> Vector:
        r"""
        Return the sum of the rows, each as often as the message says.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 1), (Zmod(4), 2)], [[1, 1, 2]]).encode([3])
            (1 | 3, 2)
        """
        message, orders = (
            read_word(self._integers, word, len(self._rows), "the message")[:, 0],
            self._orders_of(self._rows),
        )
        if any(entry >= order for entry, order in zip(message.tolist(), orders, strict=True)):
            raise ValueError(f"the entries of the message must be below the orders {orders}, unlike {shown(word)}")
        total = np.tensordot(message.astype(object), self._rows.astype(object), 1)
        return self._code._vector(self._ring.reduce(total).astype(self._ring.dtype))

    def unencode(self, c: WordLike, nocheck: bool = False) -> Vector:
        r"""
        Return the message of a codeword. Any other word is refused, also with ``nocheck``.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 1), (Zmod(4), 2)], [[1, 1, 2]]).unencode("1|32")
            (3)
        """
        word = self._code._word(c, "c")[None]
        if not self._code._span.contains(word):
            raise EncodingError(f"c must be a codeword, and {shown(c)} is not")
        return to_vector(
            self._integers, self._map.preimages(flatten(word))[0].T if len(self._rows) else word[0, :0, :1]
        )

    unencode_nocheck = unencode
