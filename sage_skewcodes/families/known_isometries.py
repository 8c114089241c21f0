"""Skew codes that a substitution maps onto each other. A classification labels only one of them."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

import numpy as np

from .._support.types import Positions
from ..codes.kinds import PrincipalKind, SkewKind
from ..codes.kinds.base import listed_indices
from ..equivalence import BlockMaps, SymbolMaps
from ..skew.element import SkewPolynomial
from .arrays import MemberArray
from .constants import Isomorphism
from .isometries import Substitution, substitutions_for

_MAPS_FOR_EACH_CODE = 4  # Speed only: beyond that, a code that is not principal is labelled sooner


def _name(f: SkewPolynomial, members: MemberArray) -> Hashable:
    return f.parent(), listed_indices(members.kind.ring, f._coefficients)


def _images(isomorphism: Isomorphism, members: MemberArray) -> Iterator[tuple[int, Hashable]]:
    """The offset of each code, and a key that only its image has."""
    for array in isomorphism(members):
        name = _name(isomorphism.f, array), array.numbers.shape[1:]
        yield from zip(
            array.offsets.tolist(), ((name, row.tobytes()) for row in array.numbers.astype(np.uint8)), strict=True
        )


def first_equivalents(arrays: list[tuple[MemberArray, SymbolMaps | BlockMaps]], count: int) -> Positions:
    """
    For each of ``count`` offsets, that of a code which is known to be equivalent under the maps: an earlier one that
    is its own, or else its own.
    """
    leaders, firsts, moduli = np.arange(count), dict[Hashable, int](), dict[Hashable, SkewPolynomial]()
    usable = []
    for members, maps in arrays:
        if isinstance(members.kind, SkewKind) and isinstance(maps, SymbolMaps) and maps.equivalence != "permutational":
            (f,), ring = members.kind.moduli, members.kind.ring
            if substitutions := substitutions_for(f, maps.weight, [maps.form]):
                usable.append((members, maps, substitutions.images(f)))
                ones = np.full(members.kind.length + 1, ring.indices(ring.one))
                identity = Isomorphism(
                    Substitution(ring, np.arange(ring.size), ones), moduli.setdefault(_name(f, members), f)
                )
                for offset, key in _images(identity, members):
                    firsts[key] = min(offset, firsts.get(key, offset))
    for members, maps, images in usable:
        left = np.inf if isinstance(members.kind, PrincipalKind) else _MAPS_FOR_EACH_CODE * len(members)
        for substitution, modulus in images:
            target = moduli.get((members.kind.skew_ring, modulus))
            if target is None or not (substitution.is_linear or maps.equivalence == "semilinear"):
                continue
            for offset, key in _images(Isomorphism(substitution, target), members):
                leaders[offset] = min(offset, firsts.get(key, offset))
            if not len(members := members[leaders[members.offsets] == members.offsets]) or (left := left - 1) <= 0:
                break
    while not np.array_equal(leaders, further := leaders[leaders]):
        leaders = further
    return leaders
