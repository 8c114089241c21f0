"""What a distance is set beside: an upper bound, and Brouwer's table where GUAVA is installed."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache

from sage.coding import code_bounds
from sage.rings.integer_ring import ZZ

from ..comparison import hamming_space, linear_question
from ..store.templates import CodeTemplate
from .brouwer import LONGEST_IN_TABLE, Query, look_up

_LONGEST_FOR_SUMS = 300  # beyond this, the bounds that sum binomials take seconds


def _plotkin_bound(length: int, alphabet: int, size: int) -> int:
    """
    The mean distance of M words is at most n·(1 − 1/q)·M/(M − 1).

    That holds for each shortened code too: on t positions, M/qᵗ of the words or more agree.
    """
    bound = length
    while size > 1:
        bound = min(bound, length * (alphabet - 1) * size // (alphabet * (size - 1)))
        length, size = length - 1, -(-size // alphabet)
    return bound


@cache
def hamming_bound(length: int, alphabet: int, size: int, is_linear: bool) -> int:
    """The greatest distance that the Singleton, Hamming, Plotkin, Elias and Griesmer bounds leave to such a code."""
    n, q = ZZ(length), ZZ(alphabet)

    def is_excluded(distance: int) -> bool:
        d = ZZ(distance)
        bounds = [code_bounds.singleton_upper_bound] + [code_bounds.griesmer_upper_bound] * is_linear
        if length <= _LONGEST_FOR_SUMS:
            # Puncturing makes an even distance odd, which is where sphere packing is sharp.
            if d % 2 == 0 and code_bounds.hamming_upper_bound(n - 1, q, d - 1) < size:
                return True
            bounds.append(code_bounds.hamming_upper_bound)
            # Sage's Elias bound needs a radius from 1 on, inside the Johnson radius.
            if (q - 1) * n >= q and q + (q - 1) * n * (d - 2) > 0:
                bounds.append(code_bounds.elias_upper_bound)
        return any(bound(n, q, d) < size for bound in bounds)

    # Bisection ends just below some excluded distance, which rules out all greater ones.
    return bisect_left(range(1, _plotkin_bound(length, alphabet, size) + 1), True, key=is_excluded)


def upper_bound(template: CodeTemplate) -> int | None:
    if template.size == 1:
        return None
    space = hamming_space(template)
    return space.scale * hamming_bound(space.length, space.alphabet, template.size, space.is_linear)


def _query(template: CodeTemplate) -> Query | None:
    """The [n, k] over GF(q) of the linear codes to compare with."""
    _, q, n, k = linear_question(template) or ("", 0, 1, 0)
    return (n, k, q) if n <= LONGEST_IN_TABLE.get(q, 0) else None


def brouwer(templates: Iterable[CodeTemplate]) -> list[tuple[int, int] | None]:
    """The table's lower and upper bounds for each. Ask for many at once, since GAP is slow to start."""
    return look_up(map(_query, templates))
