"""Isometries and automorphism groups of additive, stabiliser and mixed codes, as users hold them."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ

from .._support.arguments import shortened, shown
from .._support.types import Code, Form, Integer, Matrix, MatrixArray, Metric, Reduction, RingElement
from ..distance import Shift
from ..equivalence import BlockMaps, BlockMonomial, block_maps
from ..metrics.gray import metric_of
from ..rings.pickling import portable
from ..spans.ambient import Ambient
from ..spans.pairings import read_pairing
from ..spans.span import Span
from .isometries import AutomorphismGroup, IsometryBase, require_known_version
from .word_code import WordCode

_SAVED_VERSION = 1  # of the arguments of the two functions that load
SavedMap = tuple[list[int], list[list[tuple[RingElement, RingElement]]]]
"""The sources, and for each position the images of an additive basis."""


def _saved(monomial: BlockMonomial) -> SavedMap:
    pairs = zip((alphabet.ring for alphabet in monomial.ambient.alphabets()), monomial.matrices, strict=True)
    images = [[*zip(ring.decode_all(ring.basis), ring.decode_all(matrix), strict=True)] for ring, matrix in pairs]
    return monomial.sources.tolist(), images


def _loaded(code: WordCode, saved: SavedMap) -> BlockMonomial:
    ambient, matrices = BlockMonomial.diagonal(code._span.ambient).ambient, []
    for alphabet, pairs in zip(ambient.alphabets(), saved[1], strict=True):
        ring = alphabet.ring
        points, images = map(ring.encode_all, zip(*pairs, strict=True))
        matrices.append(ring.apply(ring.linear_map(points).preimages(ring.basis)[0], images))
    return BlockMonomial(ambient, np.array(saved[0]), tuple(matrices))


def saved_block_isometry(version: int, code: WordCode, saved: SavedMap, *later: object) -> BlockIsometry:
    """Saved objects name this function, so it keeps its arguments."""
    require_known_version(version, _SAVED_VERSION)
    return BlockIsometry(code, _loaded(code, saved))


def saved_block_group(
    version: int,
    code: WordCode,
    rules: tuple[str, Metric, Form | None],
    generators: list[SavedMap],
    order: int,
    *later: object,
) -> BlockGroup:
    """Saved objects name this function, so it keeps its arguments."""
    require_known_version(version, _SAVED_VERSION)
    ambient = code._span.ambient
    pairing = None if rules[2] is None else read_pairing(ambient, rules[2])
    maps = block_maps(ambient, rules[0], code._weight(rules[1]), pairing)
    return BlockGroup(code, maps, [_loaded(code, saved) for saved in generators], order)


class BlockIsometry(IsometryBase):
    r"""
    A permutation of the positions, followed by an additive bijection of the alphabet at each.

    It is called on words and codes, and composed with ``*``.

    EXAMPLES::

        sage: from sage_skewcodes import AdditiveCode
        sage: F.<w> = GF(4)
        sage: C, D = AdditiveCode([[1, 1, 0]], F), AdditiveCode([[0, w, 1]], F)
        sage: g = C.equivalence_to(D)
        sage: g([1, 1, 0]), g(C) == D
        ((0, w, 1), True)
    """

    _monomial: BlockMonomial

    @portable
    def __reduce__(self) -> Reduction:
        span = self._code._span
        zero_code = self._code._from_span(span.like(span.generators[:0]))
        return saved_block_isometry, (_SAVED_VERSION, zero_code, _saved(self._monomial))

    def _repr_(self) -> str:
        monomial, alphabets = self._monomial, self._monomial.ambient.alphabets()
        count = sum(not a.ring.equal(m, a.ring.basis) for a, m in zip(alphabets, monomial.matrices, strict=True))
        moved = f", changing the symbols of {count} position{'s' * (count != 1)}" if count else ""
        return f"Isometry with permutation {shortened(str((monomial.sources + 1).tolist()))}{moved}"

    def _of_code(self, code: Code) -> WordCode:
        image = self._monomial.of_span(WordCode._matching_span(self._code, code, "the code"))
        return self._code._like_image(image)

    def _of_matrix(self, matrix: Matrix) -> Matrix:
        rows: Any = matrix
        words: MatrixArray = self._code._ring.zeros(0, self._code._span.length)
        return self._code._as_matrix(
            self._monomial(np.array([*map(self._code._word, rows)]) if rows.nrows() else words)
        )

    def _one(self) -> BlockMonomial:
        return BlockMonomial.diagonal(self._monomial.ambient)

    def _as_shift(self, ambient: Ambient) -> Shift:
        """For a search, which needs maps of the ring that holds the symbols."""
        monomial, ring = self._monomial, ambient.holder
        if monomial.ambient != Ambient(ring, ambient.length, ambient.mixed):
            raise ValueError(f"symmetry must act on the words of this code, unlike {shown(self)}")
        maps = []
        for alphabet, matrix in zip(ambient.alphabets(), monomial.matrices, strict=True):
            if (found := alphabet.extended(matrix)) is None:
                raise ValueError(f"symmetry must extend to maps of {ring.parent}, and {shown(self)} is not found to")
            maps.append(found)
        distinct, kinds = np.unique(np.array(maps, dtype=np.int64), axis=0, return_inverse=True)
        return Shift(ring, monomial.sources, kinds.ravel(), distinct)

    def order(self) -> Integer:
        r"""
        Return the least positive power that is the identity.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: {g.order() for g in AdditiveCode([[1]], F).automorphism_group().gens()}
            {2}
        """
        exponent = self._monomial.cycles()
        return ZZ(exponent * (self**exponent)._monomial.diagonal_order())

    def symbol_maps(self) -> list[dict[RingElement, RingElement]]:
        r"""
        Return, for each position of the image, the images of an additive basis of its alphabet.

        For a stabiliser code the symbols are those of :meth:`StabilizerCode.additive_code` over Sage's `GF(q^2)`.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1]], F).automorphism_group().gens()[0].symbol_maps()
            [{1: 1, w: w + 1}]
        """
        return [*map(dict, _saved(self._monomial)[1])]


class BlockGroup(AutomorphismGroup):
    r"""
    The automorphism group of an additive, stabiliser or mixed code. Its elements are of the class ``BlockIsometry``.

    EXAMPLES::

        sage: from sage_skewcodes import StabilizerCode
        sage: StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]).automorphism_group().order()
        360
    """

    _maps: Any
    _generators: list[Any]

    def __init__(self, code: WordCode, maps: BlockMaps, generators: list[BlockMonomial], order: int) -> None:
        self._code, self._maps, self._generators, self._order = code, maps, generators, order

    @portable
    def __reduce__(self) -> Reduction:
        maps = self._maps
        rules = maps.equivalence, metric_of(maps.weight), maps.pairing and maps.pairing.description()
        return saved_block_group, (_SAVED_VERSION, self._code, rules, [*map(_saved, self._generators)], self._order)

    def _isometry(self, monomial: BlockMonomial | None) -> BlockIsometry:  # type: ignore[override]
        return BlockIsometry(self._code, monomial or self._maps.identity)

    def __contains__(self, g: object) -> bool:
        span: Span = self._code._span
        if not isinstance(g, BlockIsometry) or g._monomial.ambient != self._maps.ambient:
            return False
        return bool(self._maps.allows(g._monomial)) and span.contains(g._monomial(span.additive_generators))
