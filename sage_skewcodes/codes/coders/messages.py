"""The messages of a code that is not free."""

from __future__ import annotations

from collections.abc import Iterator
from math import prod
from operator import methodcaller

import numpy as np
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.coding.encoder import Encoder
from sage.misc.prandom import randrange
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from ..._support.arguments import shown
from ..._support.types import Integer, Reduction, Vector, WordArray, WordLike
from ...linalg import Subgroup, mixed_radix
from ...rings.model.sage_arrays import free_module, read_word, to_vectors
from ...spans.span import Span
from ..word_code import word_or_none


class MessageSpace(Parent):
    r"""
    One vector `m` for each word `mG`, where the rows of `G` are dependent: the least of those that give the word.

    For a matrix in standard form over a chain ring, the entry for a row in `\gamma^i A^n` runs through the residues
    modulo `\gamma^{s-i}`. Calling the space reduces a vector.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode
        sage: M = RingLinearCode([[1, 1], [0, 2]], Zmod(4)).encoder().message_space(); M
        Messages over Ring of integers modulo 4 whose entries take (4, 2) values
        sage: [3, 1] in M, [3, 3] in M, M([3, 3])
        (True, False, (3, 1))
    """

    def __init__(self, encoder: Encoder, rows: Span) -> None:
        ring, count = rows.finite_ring, len(rows.generators)
        self._encoder, self._ring, self._count = encoder, ring, count
        kernel = Span(ring.opposite, rows.generators.swapaxes(0, 1)).dual
        self._relations = Subgroup(ring.moduli * count, kernel.additive_generators.reshape(-1, count * ring.rank))
        self._radices = list(ring.moduli * count)
        for pivot, order in zip(self._relations.pivots, self._relations.orders, strict=True):
            self._radices[pivot] //= order
        Parent.__init__(self, facade=free_module(ring, count), category=FiniteEnumeratedSets())

    def __reduce__(self) -> Reduction:
        return methodcaller("message_space"), (self._encoder,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MessageSpace):
            return False
        return self._ring is other._ring and self._relations == other._relations

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._relations)

    def _repr_(self) -> str:
        rank = self._ring.rank
        sizes = ", ".join(str(prod(self._radices[i * rank : (i + 1) * rank])) for i in range(self._count))
        return f"Messages over {self._ring.parent} whose entries take ({sizes}) values"

    def _reduced(self, message: WordArray) -> WordArray:
        """The message with the same codeword as this vector."""
        return self._relations.reduce(message.reshape(1, -1)).reshape(message.shape).astype(self._ring.dtype)

    def _require(self, message: WordArray) -> None:
        if not self._ring.equal(message, reduced := self._reduced(message)):
            given, least = map(shown, to_vectors(self._ring, np.stack([message, reduced])))
            raise ValueError(
                f"the message must lie in the message space of this code, which is not free, and {given} does not: "
                f"it has the same codeword as {least}, to which encoder().message_space() reduces it"
            )

    def __call__(self, message: WordLike) -> Vector:
        entries = read_word(self._ring, message, self._count, "the message")
        return to_vectors(self._ring, self._reduced(entries)[None])[0]

    def __contains__(self, message: object) -> bool:
        entries = word_or_none(self._ring, message, self._count)
        return entries is not None and self._ring.equal(entries, self._reduced(entries))

    def _at(self, index: int) -> Vector:
        """The message with this number."""
        digits = mixed_radix(np.array([index], dtype=object), self._radices, self._ring.dtype)
        return to_vectors(self._ring, digits.reshape(1, self._count, self._ring.rank))[0]

    def __iter__(self) -> Iterator[Vector]:
        return map(self._at, range(prod(self._radices)))

    def cardinality(self) -> Integer:
        r"""
        Return the number of messages, which is that of the codewords.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).encoder().message_space().cardinality()
            8
        """
        return ZZ(prod(self._radices))

    def random_element(self) -> Vector:
        r"""
        Return a uniform message.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: M = RingLinearCode([[1, 1], [0, 2]], Zmod(4)).encoder().message_space()
            sage: M.random_element() in M
            True
        """
        return self._at(randrange(prod(self._radices)))
