"""
Construction X over any finite ring.

For codes C₂ ⊆ C₁ and an isomorphism φ from C₁/C₂ onto an auxiliary code, it gives the words (c | φ(c + C₂)). Here
``inner`` is C₂, ``target`` is the auxiliary code, and ``rows`` generate C₁ modulo C₂.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..._support.limits import count_text
from ..._support.types import Code, MatrixArray
from ...linalg import AdditiveMap
from ...rings.model.fixed_random import FixedRandom
from ...rings.structure import structure_of
from ...spans.span import Span
from ..base import SpannedCode

# A random homomorphism between isomorphic modules over one component is bijective far more often than this.
_TRIES = 400


def _complement(rows: MatrixArray, inner: Span, size: int) -> MatrixArray:
    """Those of ``rows`` that are needed, in their order, to get from ``inner`` to ``size`` words."""
    chosen = []
    for i in range(len(rows)):
        if inner.size < size and not inner.contains(rows[i : i + 1]):
            chosen.append(i)
            inner = Span(inner.ring, np.concatenate([inner.generators, rows[i : i + 1]]))
    return rows[chosen]


def _random_homomorphisms(rows: MatrixArray, inner: Span, target: Span) -> Iterator[MatrixArray]:
    """Images for ``rows`` in ``target`` that obey all their relations modulo ``inner``."""
    ring, count, length = inner.finite_ring, len(rows), target.length
    joined = np.concatenate([rows, inner.generators])
    relations = Span(ring.opposite, joined.swapaxes(0, 1)).dual.on_columns(range(count)).generators_in_echelon()
    choices = ring.zeros(count, len(target.echelon), count, length)
    choices[range(count), :, range(count)] = target.echelon
    choices = choices.reshape(-1, count, length, ring.rank)
    values = np.array([ring.matmul(relations, choice).ravel() for choice in choices])
    allowed = AdditiveMap(
        ring.moduli * (count * length),
        choices.reshape(len(choices), -1),
        ring.moduli * (len(relations) * length),
        values,
    ).kernel
    random = FixedRandom()
    for _ in range(_TRIES):
        coefficients = np.array([[random.below(order) for order in allowed.orders]], dtype=allowed.dtype)
        yield allowed.combine(coefficients).reshape(count, length, ring.rank).astype(ring.dtype)


def _isomorphism(rows: MatrixArray, inner: Span, target: Span) -> MatrixArray | None:
    """Images of ``rows`` that define an isomorphism onto ``target``, sought for each component of the ring."""
    ring = inner.finite_ring
    tails = ring.zeros(len(rows), target.length)
    for e in structure_of(ring.upright).central_idempotents:
        size = Span(ring, ring.mul(e, target.generators)).size
        parts = (ring.mul(e, images) for images in _random_homomorphisms(rows, inner, target))
        part = next((part for part in parts if Span(ring, part).size == size), None)
        if part is None:
            return None
        tails = ring.add(tails, part)
    return tails


class ConstructionXMethods(SpannedCode):
    """Construction X."""

    def construction_x(self, other: Code, aux: Code) -> SpannedCode:
        r"""
        Return this code with a tail behind each word: the word of ``aux`` that names its coset of ``other``.

        With `d_1`, `d_2` and `d_a` the distances of this code, ``other`` and ``aux``, the result has as many words
        as this code and a distance of at least `\min(d_2, d_1 + d_a)`, in every metric.

        INPUT:

        - ``other`` -- a subcode. For principal codes with one `f`, its generator is a left multiple of this one's.
        - ``aux`` -- a code that is isomorphic to the quotient as a module. For free codes, its dimension is the
          difference of the two dimensions.

        ALGORITHM:

        A nonzero word of ``other`` gets the tail 0 and weighs at least `d_2`. Any other nonzero word gets a nonzero
        tail. The generators outside ``other`` are paired with those of ``aux`` in their order, if that is an
        isomorphism. Otherwise homomorphisms are drawn from a fixed stream until one is bijective.

        REFERENCES:

        - [SRC1972]_

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, SkewCyclicCode
            sage: P.<x> = Zmod(4)[]
            sage: g = x^3 + 2*x^2 + x + 3
            sage: C = SkewCyclicCode(7, g).construction_x(SkewCyclicCode(7, (x - 1)*g), RingLinearCode([[1]], Zmod(4)))
            sage: C, C.minimum_distance(metric="lee")
            ([8, 4] linear code over Ring of integers modulo 4, 6)
        """
        span, ring = self._span, self._span.finite_ring
        inner, target = self._matching_span(other), self._matching_span(aux, "aux", same_length=False)
        if not inner.is_inside(span):
            hint = ": exchange the two" if span.is_inside(inner) else ""
            raise ValueError(f"other must be a subcode of this code, and {other} is not{hint}")
        if target.size * inner.size != span.size:
            raise ValueError(
                f"aux must have {count_text(span.size // inner.size)} words, one for each coset of other, "
                f"and {aux} has {count_text(target.size)}"
            )
        inside = other._generator_rows if isinstance(other, SpannedCode) else inner.generators
        rows = _complement(self._generator_rows, inner, span.size)

        def joined(tails: MatrixArray) -> Span:
            right = np.concatenate([ring.zeros(len(inside), target.length), tails])
            return Span(ring, np.concatenate([np.concatenate([inside, rows]), right], axis=1))

        given = aux._generator_rows if isinstance(aux, SpannedCode) else target.generators
        if len(given) == len(rows) and (result := joined(given)).size == span.size:
            return self._lengthened(result)
        if (tails := _isomorphism(rows, inner, target)) is None:
            raise ValueError(
                f"aux must be isomorphic to this code modulo other, and no isomorphism onto {aux} was found"
            )
        return self._lengthened(joined(tails))
