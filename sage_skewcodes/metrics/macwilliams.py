"""
The identity of MacWilliams, and whether it holds for the dual over a ring under a weight.

For a character χ of a group of symbols, let F_χ(z) = Σ χ(x)·z^wt(x). The weight enumerator of an additive code is the
mean of Π F_χⱼ(z) over the words (χ₁, …, χₙ) of characters that are trivial on the code. Over a Frobenius ring, a
generating character identifies those words with the dual under the inner product.

REFERENCES:

- [Mac1963]_, [Woo1999]_
- ``docs/algorithms/distance.md``, "Through the dual"
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.keeping import kept_on_owner
from .._support.types import Array, FlatRows
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import structure_of
from ..spans.ambient import Ambient
from ..spans.pairings import Pairing
from .weights import Weight
from .words import SymplecticWeight, parts_of_weight

_LARGEST_CHECKED_RING, _LARGEST_PAIRED_RING = 2**16, 2**9
_PROBES = 64  # Speed only: so many elements rule out most units before the full comparison


def fourier_coefficients(weights: Array, moduli: tuple[int, ...], values: Iterable[int]) -> Array:
    """
    The coefficients of F_χ at the exponents ``values``, in floating point, with one row for each character χ.

    ``weights`` has the weight of each element of ⊕ Z/``moduli[i]``, with the first coordinate running fastest. The
    characters x ↦ exp(−2πi·Σ xᵢyᵢ/mᵢ) are in the same order of y.
    """
    return np.stack([np.fft.fftn((weights == w).reshape(moduli, order="F")).ravel(order="F") for w in values], axis=1)


def hamming_polynomials(q: int) -> list[list[int]]:
    """The coefficients of F_χ for the Hamming weight on q symbols: for the trivial character, and for any other."""
    return [[1, q - 1], [1, -1]]


def _krawtchouk(q: int, top: int) -> Array:
    """Row w has the coefficients of F_χ for a character of Hamming weight w on ``top`` of those symbols."""
    trivial, other = map(ZZ["z"], hamming_polynomials(q))
    return np.array([(trivial ** (top - w) * other**w).list() for w in range(top + 1)], dtype=float)


def macwilliams_sum(counts: Sequence[int], polynomials: Sequence[Sequence[int]], length: int) -> list[int]:
    """
    The weight distribution of the code on which some words of characters are trivial, from their counts.

    ``polynomials`` has the coefficients of F_χ for the trivial character, and for one or two classes of others.
    ``counts[i + (length + 1)·j]`` words have i characters of the first class and j of the second.
    """
    R = ZZ["z"]
    trivial, first, second = (*map(R, polynomials), R.zero())[:3]
    total = R.zero()
    # Horner's rule in both variables.
    for j in reversed(range((len(counts) - 1) // (length + 1) + 1)):
        inner, power = R.zero(), R.one()
        for i in range(length - j + 1):
            inner, power = inner * trivial + counts[i + (length + 1) * j] * power, power * first
        total = total * second + inner
    size = int(sum(counts))
    return [int(c) // size for c in total.padded_list(length * (len(polynomials[0]) - 1) + 1)]


def _character_indices(ring: FiniteRingModel) -> FlatRows:
    """For a generating character χ, the coordinates of x ↦ χ(x·y) in the character group, for each y."""
    moduli, random = np.array(ring.moduli), Random(0)
    products = ring.right_matrix(ring.elements)
    while True:  # as many characters generate as the ring has units
        chi = np.array([random.randrange(m) for m in ring.moduli]) * (ring.characteristic // moduli)
        indices = products @ chi % ring.characteristic * moduli // ring.characteristic
        if ring.nonzero(indices)[1:].all():
            return indices


@kept_on_owner
def macwilliams_alphabet(weight: Weight) -> int | None:
    """
    The q for which every code and its dual obey the identity of q-ary codes of length n·``weight.maximum``.

    ``None`` if there is none, or none is proved. The proof compares the Fourier transform of z^wt(x) on one
    symbol with the Krawtchouk polynomials.
    """
    ring, top = weight.ring, weight.maximum
    if not structure_of(ring).is_frobenius:
        return None
    if top == 1:
        return ring.size
    q, exact = ZZ(ring.size).nth_root(top, truncate_mode=True) if top < ring.size else (0, False)
    if not exact or not ring.is_commutative or ring.size > _LARGEST_CHECKED_RING:
        return None
    expected = _krawtchouk(q, top)
    sums = fourier_coefficients(weight.table, ring.moduli, range(top + 1))[ring.indices(_character_indices(ring))]
    apparent = np.full(ring.size, -1)  # for each y, the weight w whose polynomial the character of y has
    for w, row in enumerate(expected):
        apparent[np.abs(sums - row).max(axis=1) < 1e-7] = w
    # The other generating characters are χ(u·x), and one that fits is enough.
    units = ring.elements
    for y, w in zip(ring.elements[:_PROBES], weight.table, strict=False):
        units = units[apparent[ring.indices(ring.mul(units, y))] == w]
    fits = (np.array_equal(apparent[ring.indices(ring.mul(u, ring.elements))], weight.table) for u in units)
    return int(q) if (apparent >= 0).all() and any(fits) else None


def _fits_character(q: int, weight: Weight, phases: Array) -> bool:
    """Whether the pairs of symbols, with these phases, have the transform of ``weight.maximum`` symbols of GF(q)."""
    sums = np.exp(2j * np.pi * phases).T @ (weight.table[:, None] == np.arange(weight.maximum + 1))
    return bool(np.abs(sums - _krawtchouk(q, weight.maximum)[weight.table]).max() < 1e-7)


def pairing_alphabet(ambient: Ambient, weight: Weight, pairing: Pairing) -> int | None:
    """
    The same for the duals under a pairing that have the size of the group of characters.

    Such a dual is that of χ(⟨x, y⟩) for any character χ of A which makes that nondegenerate. One that fits is enough.
    """
    ring = ambient.holder
    if isinstance(weight, SymplecticWeight) or pairing.is_symplectic:
        is_hamming = weight.maximum == 1 and structure_of(ring).is_frobenius
        return (ring.size ** (1 + isinstance(weight, SymplecticWeight))) if is_hamming else None
    if not ambient.mixed and weight.maximum == 1:
        return ring.size if structure_of(ring).is_frobenius else None
    blocks = [
        (block.alphabet, part)
        for block, part in zip(ambient.blocks, parts_of_weight(weight), strict=True)
        if block.length
    ]
    roots = {ZZ(alphabet.ring.size).nth_root(part.maximum, truncate_mode=True) for alphabet, part in blocks}
    if len(roots) > 1 or not min(roots)[1] or ring.size > _LARGEST_PAIRED_RING:
        return None
    q, moduli = int(min(roots)[0]), np.array(ring.moduli)
    values = [
        (part, pairing.of_symbols(own, own.ring.elements[:, None], own.ring.elements[None])) for own, part in blocks
    ]
    fits = (all(_fits_character(q, part, own @ (chi / moduli)) for part, own in values) for chi in ring.elements)
    return q if any(fits) else None


def macwilliams_transform(distribution: Sequence[int], q: int) -> list[int]:
    """The dual's distribution. ``distribution`` has an entry for each weight up to the greatest possible."""
    return macwilliams_sum(distribution, hamming_polynomials(q), len(distribution) - 1)
