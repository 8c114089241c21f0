"""The covering radius: the greatest distance of a word from the code, or the greatest weight of a coset leader."""

from __future__ import annotations

from functools import cached_property
from math import prod

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer_ring import ZZ

from ..._support.arguments import shown
from ..._support.errors import TooMuchWork, reworded
from ..._support.limits import require_within, work_limits
from ..._support.progress import Progress
from ..._support.types import Integer, Metric
from ...decoding.cosets import Syndromes, coset_leaders, count_cosets, has_short_leaders
from ...metrics.gray import GrayMap, metric_of
from ...metrics.weights import Weight
from ...spans.span import Span
from ..word_code import WordCode

_ADVICE = "the dual's nonzero weights, over a field, are at least as many as the Hamming radius"


def _translated(values: NDArray[np.int64], step: list[int], moduli: tuple[int, ...]) -> NDArray[np.int64]:
    """A function on ⊕ Z/``moduli[i]``, as a flat array, with ``step`` subtracted from its argument."""
    for i, (shift, modulus) in enumerate(zip(step, moduli, strict=True)):
        if shift % modulus:
            values = np.roll(values.reshape(prod(moduli[:i]), modulus, -1), shift % modulus, axis=1).ravel()
    return values


def _radius_by_positions(span: Span, weight: Weight) -> int:
    """
    For the Hamming and Lee weights, without listing the ring: the least weight in each coset, position by position.

    The multiples of a syndrome s are the sums of some of s, 2s, 4s, …, so each of those is tried once.
    """
    ring, syndromes = span.finite_ring, Syndromes(span)
    moduli = syndromes.moduli
    doublings = range(max(moduli).bit_length())
    least = np.full(prod(moduli), 2**62, dtype=np.int64)
    least[0] = 0
    with Progress("covering radius", span.length) as bar:
        for position in range(span.length):
            if weight.name == "lee":
                (unit,) = syndromes.of_symbols(ring.one[None], position).tolist()
                for step in (sign << i for i in range(prod(moduli).bit_length()) for sign in (1, -1)):
                    least = np.minimum(least, _translated(least, [step * s for s in unit], moduli) + abs(step))
            else:
                near = least
                for generator in syndromes.of_symbols(ring.basis, position).tolist():
                    for i in doublings:
                        near = np.minimum(near, _translated(near, [s << i for s in generator], moduli))
                least = np.minimum(least, near + 1)
            bar.update(position + 1)
    return int(least.max())


def _covering_radius(span: Span, weight: Weight) -> int:
    if span.is_zero:
        return weight.heaviest(span.length)
    cosets = count_cosets(span)
    if cosets == 1:
        return 0
    require_within("syndrome_table", cosets, "the covering radius needs a syndrome table of", _ADVICE)
    if span.finite_ring.size > work_limits.listed_elements and has_short_leaders(weight):
        return _radius_by_positions(span, weight)
    try:
        return coset_leaders(span, weight, None).heaviest
    except TooMuchWork as error:
        raise reworded(error, f"the covering radius is out of reach, since {error.reason}", _ADVICE) from None


class CoveringMethods(WordCode):
    """The covering radius."""

    @cached_property
    def _covering_radii(self) -> dict[str | GrayMap, int]:
        return {}

    def covering_radius(self, *args: Metric, metric: Metric = "hamming", **kwargs: object) -> Integer:
        r"""
        Return the least `r` such that every word of `A^n` lies within the distance `r` of a codeword.

        The ring may be any finite one, and the code need not be free. It may have ``work_limits.syndrome_table``
        cosets.

        INPUT:

        - ``metric`` -- as for :meth:`minimum_distance`. It is the only argument, and may be given by position.

        ALGORITHM:

        Errors are listed by weight until every coset has one, as for the ``"Syndrome"`` decoder. A ring that is too
        large to list is served in the Hamming and Lee metrics, position by position. See
        ``docs/algorithms/operations.md``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode, SkewCyclicCode
            sage: RingLinearCode(codes.GolayCode(GF(2))).covering_radius()
            4
            sage: x = polygen(Zmod(4))
            sage: octacode = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code()
            sage: octacode.covering_radius(), octacode.covering_radius(metric="lee")
            (2, 4)
        """
        # The signature stays open because the released one was.
        if kwargs or len(args) + (metric != "hamming") > 1:
            raise TypeError(f"covering_radius takes one metric and nothing else, not {shown(kwargs or args)}")
        weight = self._weight(args[0] if args else metric)
        key = metric_of(weight)
        if key not in self._covering_radii:
            self._covering_radii[key] = _covering_radius(self._span, weight)
        return ZZ(self._covering_radii[key])
