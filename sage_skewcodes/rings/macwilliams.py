"""The MacWilliams transform, and whether it holds for a ring and a weight."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from weakref import WeakKeyDictionary

import numpy as np
from sage.rings.integer_ring import ZZ

from ..linalg import Array
from .finite import FiniteRing
from .structure import structure_of
from .weights import Weight

_LARGEST_CHECKED_RING = 2**16
_alphabets: WeakKeyDictionary[Weight, int | None] = WeakKeyDictionary()


def _character_indices(ring: FiniteRing) -> Array:
    """For a generating character χ, the coordinates of x ↦ χ(x·y) in the character group, for each y."""
    moduli, random = np.array(ring.moduli), Random(0)
    products = ring.right_matrix(ring.elements)
    while True:  # as many characters generate as the ring has units
        chi = np.array([random.randrange(m) for m in ring.moduli]) * (ring.characteristic // moduli)
        indices = products @ chi % ring.characteristic * moduli // ring.characteristic
        if ring.nonzero(indices)[1:].all():
            return indices


def _checked_alphabet(weight: Weight) -> int | None:
    ring, top = weight.ring, weight.maximum
    if not structure_of(ring).is_frobenius:
        return None
    if top == 1:
        return ring.size
    q, exact = ZZ(ring.size).nth_root(top, truncate_mode=True) if top < ring.size else (0, False)
    if not exact or not ring.is_commutative or ring.size > _LARGEST_CHECKED_RING:
        return None
    z, at = ZZ["z"].gen(), tuple(_character_indices(ring).T)
    expected = np.array([((1 + (q - 1) * z) ** (top - w) * (1 - z) ** w).list() for w in range(top + 1)], dtype=float)
    for w in range(top + 1):
        sums = np.fft.fftn((weight.table == w).reshape(ring.moduli, order="F"))[at]
        if not np.allclose(sums, expected[weight.table, w], rtol=0, atol=1e-7):
            return None
    return int(q)


def macwilliams_alphabet(weight: Weight) -> int | None:
    """
    The q for which every code and its dual obey the identity of q-ary codes of length n·``weight.maximum``.

    ``None`` if there is none, or none is proved. The proof compares the Fourier transform of z^wt(x) on one
    symbol with the Krawtchouk polynomials.
    """
    if weight not in _alphabets:
        _alphabets[weight] = _checked_alphabet(weight)
    return _alphabets[weight]


def macwilliams_transform(distribution: Sequence[int], q: int) -> list[int]:
    """The dual's distribution. ``distribution`` has an entry for each weight up to the greatest possible."""
    z = ZZ["z"].gen()
    total, power = z.parent().zero(), z.parent().one()
    for count in distribution:
        total, power = total * (1 + (q - 1) * z) + count * power, power * (1 - z)
    size = sum(distribution)
    return [int(c) // int(size) for c in total.padded_list(len(distribution))]
