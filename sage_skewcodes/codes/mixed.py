"""``MixedCode``: a module of words whose blocks lie over several quotients of one ring."""

from __future__ import annotations

import builtins
from collections.abc import Iterable, Iterator
from itertools import islice
from math import prod
from typing import Any

import numpy as np
from sage.combinat.permutation import Permutation
from sage.rings.integer_ring import ZZ
from sage.structure.element import Matrix as SageMatrix

from .._support.arguments import integer_argument, shown
from .._support.errors import TooMuchWork
from .._support.types import (
    Code,
    Integer,
    IntegerLike,
    Matrix,
    MatrixArray,
    MatrixLike,
    Metric,
    Parent,
    Reduction,
    RingElement,
    Vector,
    WordArray,
    WordLike,
)
from ..distance import Shift
from ..rings.model.sage_arrays import is_sequence, listed, to_matrix
from ..rings.pickling import portable
from ..rings.structure import structure_of
from ..spans.ambient import Ambient
from ..spans.elimination import ChainForm, chain_form
from ..spans.span import Span
from .group_code import GroupCode
from .linear import RingLinearCode
from .methods.quantum import QuantumMethods
from .mixed_words import BlockLike, described_blocks, read_blocks, read_mixed_word, space_latex, space_of, space_text
from .word_code import WordCode, factored_size, read_flag


class MixedCode(QuantumMethods, GroupCode):
    r"""
    A code whose blocks lie over quotients of one ring, such as a `\ZZ_2\ZZ_4`-additive code.

    The largest ring acts on each block through a map. The code is the left module that the rows generate. A
    ``metric`` is a name for all the blocks, ``"gray"`` for their usual Gray maps, a Gray map of the larger alphabet, or
    a list with a metric for each block.

    INPUT:

    - ``blocks`` -- a list of ``(ring, length)`` or ``(ring, length, map, multiplier)``. The map is a function, or a
      dict with the images of generators. By default it is the residue map, or `v \mapsto 0`. The multiplier takes the
      block into the largest ring for the inner product, and generates the annihilator of the map's kernel. By default
      it is a power of the uniformizer, or an idempotent.
    - ``generator`` -- a matrix, or a list of words. A word is a list of symbols, a list for each block, or a text such
      as ``"101|0213"``.

    EXAMPLES::

        sage: from sage_skewcodes import MixedCode
        sage: C = MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020"]); C
        (6, 2^3) mixed code in GF(2)^3 x Z4^3
        sage: C.minimum_distance(metric="lee"), C.minimum_weight_word(metric="lee")
        (4, (0, 1, 1 | 0, 2, 0))
        sage: C.dual_code().cardinality(), C.gray_image()
        (64, [9, 3] linear code over GF(2))

    Over `GF(3) \times (GF(3) + v GF(3))`, with `v \mapsto 1`::

        sage: A.<v> = GF(3)["y"].quotient("y^2 - y")
        sage: MixedCode([(GF(3), 1, {v: 1}), (A, 1)], [[1, v]]).list()
        [(0 | 0), (1 | v), (2 | 2*v)]
    """

    _default_form = "euclidean"

    def __init__(self, blocks: Iterable[BlockLike] | Span, generator: MatrixLike | Iterable[str] = ()) -> None:
        if isinstance(blocks, Span):
            self._set_rows(blocks, None)
            return
        ambient = read_blocks(blocks)
        if not isinstance(generator, SageMatrix) and not is_sequence(generator):
            raise TypeError(f"generator must be a matrix or a list of words, not {shown(generator)}")
        given: Any = generator
        words = (
            given.rows()
            if isinstance(given, SageMatrix)
            else given.gens()
            if isinstance(given, WordCode)
            else listed(given, "generator")
        )
        rows = np.array(
            [read_mixed_word(ambient, word, "a row of generator") for word in words], dtype=ambient.holder.dtype
        )
        rows = rows.reshape(len(words), ambient.length, ambient.holder.rank)
        self._set_rows(Span.within(ambient, rows), rows)

    @property
    def _ambient(self) -> Ambient:
        return self._span.ambient

    def _from_span(self, span: Span) -> MixedCode:
        return MixedCode(span)

    def _like_image(self, span: Span) -> MixedCode:
        return MixedCode(span)

    def _word(self, word: WordLike, argument: str = "word") -> WordArray:
        return read_mixed_word(self._ambient, word, argument)

    def _word_or_none(self, word: object) -> WordArray | None:
        given: Any = [*islice(word, self._span.length + 1)] if isinstance(word, Iterator) else word
        try:
            return self._word(given)
        except TooMuchWork:
            raise
        except (TypeError, ValueError):
            return None

    def __call__(self, m: Any) -> Vector:
        if (word := self._word_or_none(m)) is None:
            return super().__call__(m)
        if not self._span.contains(word[None]):
            raise ValueError(f"m is a word, so it must be a codeword, and {shown(m)} is not")
        return self._vector(word)

    def _vectors(self, words: MatrixArray) -> builtins.list[Vector]:
        return space_of(self._ambient)._all(words)

    def _vector(self, word: WordArray) -> Vector:
        return self._vectors(word[None])[0]

    def _as_matrix(self, words: MatrixArray) -> Matrix:
        found: Any = to_matrix(self._ring, self._ambient.lifted(words)).__copy__()  # type: ignore[attr-defined]
        found.subdivide([], [columns.stop for _, columns in self._ambient.placed[:-1]])
        found.set_immutable()
        return found

    def _shift(self) -> Shift | None:
        ring = self._ambient.holder
        return Shift.skew(
            ring, ring.basis, [(block.length, ring.one) for block in self._ambient.blocks if block.length]
        )

    @portable
    def __reduce__(self) -> Reduction:
        words: Any = self.gens()
        return MixedCode, (described_blocks(self._ambient), [word._symbols() for word in words])

    def _repr_(self) -> str:
        return f"{self._parameters()} mixed code in {space_text(self._ambient)}"

    def _latex_(self) -> str:
        size = factored_size(self._span)._latex_()
        return rf"({self.length()}, {size})\textnormal{{ mixed code in }}{space_latex(self._ambient)}"

    def ambient_space(self) -> Parent:
        r"""
        Return the space of all words over these blocks. It makes a word of a list or a text.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 1), (Zmod(4), 2)], []).ambient_space()("1|23")
            (1 | 2, 3)
        """
        return space_of(self._ambient)

    def blocks(self) -> builtins.list[BlockLike]:
        r"""
        Return each block as ``(ring, length, map, multiplier)``, with the map as the images of generators.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: A.<v> = GF(3)["y"].quotient("y^2 - y")
            sage: MixedCode([(GF(3), 1), (A, 1)], []).blocks()[0]
            (Finite Field of size 3, 1, [(v, 0)], 2*v + 1)
        """
        return described_blocks(self._ambient)

    def projection(self, block: IntegerLike) -> RingLinearCode:
        r"""
        Return the code of the words cut down to one block, which is linear over that block's ring.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020"]).projection(0)
            [3, 2] linear code over GF(2)
        """
        number, blocks = integer_argument(block, "block", 0), self._ambient.blocks
        if number >= len(blocks) or not blocks[number].length:
            raise ValueError(f"block must be the number of a block with positions, counted from 0, not {number}")
        return RingLinearCode(Span(blocks[number].alphabet.ring, self._ambient.parts(self._generator_rows)[number]))

    def projections(self) -> builtins.list[RingLinearCode]:
        r"""
        Return the :meth:`projection` on each block that has positions.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: [D.cardinality() for D in MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020"]).projections()]
            [4, 8]
        """
        return [self.projection(number) for number, block in enumerate(self._ambient.blocks) if block.length]

    def is_separable(self) -> bool:
        r"""
        Return whether the code is the product of its :meth:`projections`.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: blocks = [(GF(2), 1), (Zmod(4), 1)]
            sage: MixedCode(blocks, ["1|0", "0|2"]).is_separable(), MixedCode(blocks, ["1|2"]).is_separable()
            (True, False)
        """
        return prod(code._span.size for code in self.projections()) == self._span.size

    def _chain(self, question: str) -> ChainForm:
        """Each level takes its pivots from the smallest alphabet that it can."""
        order = np.argsort([alphabet.ring.size for alphabet in self._ambient.alphabets()], kind="stable")
        if structure_of(ring := self._ambient.holder).uniformizer is None:
            raise ValueError(f"{question} needs a chain ring to act, and {ring.parent} is none: use cardinality()")
        form, back = chain_form(ring, self._span.echelon[:, order], question), np.argsort(order)
        return ChainForm(form.levels, order[form.positions].tolist(), form.rows[:, back], form.primitive[:, back])

    def type(self) -> tuple[Integer, ...]:
        r"""
        Return the type `(k_0, k_1, \ldots)` as a module over a chain ring, as :meth:`RingLinearCode.type` does.

        Over `\ZZ_2\ZZ_4` the code has `4^{k_0} 2^{k_1}` words. :meth:`block_type` tells more.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020", "000|002"]).type()
            (1, 2)
        """
        levels, depth = self._chain("the type").levels, len(structure_of(self._ambient.holder).radical_powers) - 1
        return tuple(ZZ(levels.count(level)) for level in range(depth))

    def block_type(self) -> tuple[tuple[Integer, ...], ...]:
        r"""
        Return, for each block, how many rows of the :meth:`standard_form` have the pivots `1, \gamma, \ldots` there.

        Over `\ZZ_2\ZZ_4` it is `((k_0), (k_1, k_2))`. In the notation `(\alpha, \beta; \gamma, \delta; \kappa)` for a
        type, `\kappa = k_0`, `\delta = k_1` and `\gamma = k_0 + k_2`.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020", "000|002"]).block_type()
            ((1,), (1, 1))
        """
        form, found = self._chain("the type"), []
        depth = len(structure_of(self._ambient.holder).radical_powers)
        for alphabet, columns in self._ambient.placed:
            levels = [
                level for level, j in zip(form.levels, form.positions, strict=True) if columns.start <= j < columns.stop
            ]
            first = depth - len(structure_of(alphabet.ring).radical_powers)
            found.append(tuple(ZZ(levels.count(level)) for level in range(first, depth - 1)))
        return tuple(found)

    def standard_form(self, return_permutation: bool = True) -> MixedCode | tuple[MixedCode, Permutation]:
        r"""
        Return an equivalent code whose generator matrix has its pivots first in each block, and the permutation.

        The ring that acts must be a chain ring. The rows go by the blocks of their pivots, and then by their orders.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: C = MixedCode([(GF(2), 3), (Zmod(4), 3)], ["110|111", "011|020", "000|002"])
            sage: D, p = C.standard_form()
            sage: D.generator_matrix()
            [1 0 1|0 0 2]
            [0 1 1|1 1 3]
            [0 0 0|0 2 0]
            sage: C.permuted_code(p) == D
            True
        """
        form, order, rows = self._chain("a standard form"), list[int](), list[int]()
        for _, columns in self._ambient.placed:
            own = [i for i, position in enumerate(form.positions) if columns.start <= position < columns.stop]
            rows += own
            order += dict.fromkeys([*(form.positions[i] for i in own), *range(columns.start, columns.stop)])
        code = MixedCode(self._span.on_columns(order))
        code._given_rows = form.rows[rows][:, order]
        if not read_flag(return_permutation, "return_permutation"):
            return code
        return code, Permutation([i + 1 for i in order], check=False)

    def inner_product(self, x: WordLike, y: WordLike, form: Any = None) -> RingElement:
        r"""
        Return the product of two words in the ring that acts, by which :meth:`dual_code` goes.

        EXAMPLES:

        Over `\ZZ_2\ZZ_4` it is `2 \sum x_i y_i + \sum x'_j y'_j`::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 1), (Zmod(4), 1)], []).inner_product("1|1", "1|3")
            1
        """
        left, right = self._word(x, "x")[None], self._word(y, "y")[None]
        return self._ring.decode(self._pairing(form).products(self._ambient, left, right))

    def _to_certify(self, metric: Metric, outside: Code | None) -> Any:
        raise ValueError(
            "this distance cannot be certified, since the checker knows one alphabet: certify a linear gray_image()"
        )
