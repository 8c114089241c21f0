"""The words of a mixed code, as users give and get them, and the blocks of its space."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
from sage.categories.commutative_additive_groups import CommutativeAdditiveGroups
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, ModuleElement
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp

from .._support.arguments import integer_argument, shown
from .._support.types import (
    ElementLike,
    Integer,
    IntegerLike,
    MapLike,
    MatrixArray,
    Reduction,
    Ring,
    RingElement,
    Vector,
    WordArray,
    WordLike,
)
from .._support.warning import warn
from ..linalg import require_room
from ..rings.model.entries import read_entries, read_entry
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..rings.model.sage_arrays import is_sequence, listed, to_vectors
from ..rings.pickling import portable
from ..rings.projection import Projection
from ..rings.surjections import annihilator, read_surjection
from ..skew.printing import ring_latex
from ..spans.ambient import Alphabet, Ambient, Block
from ..spans.span import Span
from .word_code import require_all_words

BlockLike = (
    tuple[Ring, IntegerLike]
    | tuple[Ring, IntegerLike, MapLike | None]
    | tuple[Ring, IntegerLike, MapLike | None, ElementLike | None]
)
"""(ring, length), and perhaps the map onto that ring and the multiplier."""


def read_alphabet(onto: Projection, multiplier: ElementLike | None, argument: str) -> Alphabet:
    if multiplier is None:
        return Alphabet(onto)
    ring, m = onto.source, read_entry(onto.source, multiplier, f"the multiplier of {argument}")
    if not ring.is_commutative or ring.left_ideal(m) != annihilator(onto):
        usual = Alphabet(onto).multiplier
        hint = "which is not principal" if usual is None else f"as {ring.text(usual)} does"
        raise ValueError(
            f"the multiplier of {argument} must generate the annihilator of its map's kernel, {hint}, and "
            f"{shown(multiplier)} does not"
        )
    return Alphabet(onto, m)


def read_blocks(blocks: Iterable[BlockLike]) -> Ambient:
    """The ring that acts is the first of the largest."""
    given: list[Any] = listed(blocks, "blocks") if is_sequence(blocks) else []
    if not given or not all(isinstance(block, tuple | list) and 2 <= len(block) <= 4 for block in given):
        raise TypeError(
            f"blocks must be a list of (ring, length) or (ring, length, map, multiplier), not {shown(blocks)}"
        )
    rings = [finite_model_of(block[0], "a mixed code") for block in given]
    acting, found = max(rings, key=lambda ring: ring.size), []
    for number, (ring, block) in enumerate(zip(rings, given, strict=True)):
        (_, length, onto, multiplier), name = [*block, None, None][:4], f"blocks[{number}]"
        alphabet = read_alphabet(read_surjection(acting, ring, onto, name), multiplier, name)
        found.append(Block(alphabet, integer_argument(length, f"the length of {name}", 0)))
    if not (ambient := Ambient.of_blocks(found)).length:
        raise ValueError(f"blocks must have at least one position, and {shown(blocks)} has none")
    require_room(ambient.length * acting.rank, "one word")
    return ambient


def described_blocks(ambient: Ambient) -> list[BlockLike]:
    """What ``read_blocks`` builds this space from again."""
    ring = ambient.holder
    points = ring.decode_all(ring.generators)
    return [
        (
            own.ring.parent,
            ZZ(length),
            [*zip(points, own.ring.decode_all(own.onto(ring.generators)), strict=True)],
            None if own.multiplier is None or not ring.is_commutative else ring.decode(own.multiplier),
        )
        for own, length in ambient.blocks
    ]


def ring_name(ring: FiniteRingModel) -> str:
    if ring.chart.is_field:
        return f"GF({ring.size})"
    return f"Z{ring.size}" if ring.rank == 1 else f"({ring.parent})"


def space_text(ambient: Ambient) -> str:
    return " x ".join(f"{ring_name(alphabet.ring)}^{length}" for alphabet, length in ambient.blocks)


def space_latex(ambient: Ambient) -> str:
    return r" \times ".join(
        rf"\left({ring_latex(own.ring.parent)}\right)^{{{length}}}" for own, length in ambient.blocks
    )


def _symbols(alphabet: Alphabet, values: Sequence[Any], argument: str) -> WordArray:
    """An element of the ring that acts stands for its image."""
    acting = alphabet.onto.source
    places = [i for i, x in enumerate(values) if isinstance(x, Element) and x.parent() is acting.parent]
    if alphabet.ring is acting or not places:
        return read_entries(alphabet.ring, values, f"an entry of {argument}")
    given = acting.encode_all(values[i] for i in places)
    for i in np.flatnonzero(acting.nonzero(given) & ~alphabet.ring.nonzero(alphabet.onto(given)))[:1]:
        warn(
            f"an entry of {argument} is {acting.text(given[i])}, which was read as its image 0 in "
            f"{alphabet.ring.parent}: "
            "give that block's own symbols, and not their multiples"
        )
    images = dict(zip(places, alphabet.ring.decode_all(alphabet.onto(given)), strict=True))
    return read_entries(alphabet.ring, [images.get(i, x) for i, x in enumerate(values)], f"an entry of {argument}")


def _parts_of_text(text: str) -> list[list[str]]:
    """As in 101|0123, or with commas or spaces between the symbols."""
    bare = text.strip()[1:-1] if re.fullmatch(r"\s*(\(.*\)|\[.*\])\s*", text) else text
    parts = [part.strip() for part in bare.split("|")]
    if "," in bare:
        return [[symbol.strip() for symbol in part.split(",")] if part else [] for part in parts]
    return [list(part) if part.isalnum() else part.split() for part in parts]


def read_mixed_word(ambient: Ambient, word: Any, argument: str) -> WordArray:
    """From one list of symbols, a list for each block, or a text with bars."""
    lengths = [block.length for block in ambient.blocks]
    if isinstance(word, MixedWord):
        theirs = word.parent()._ambient
        if theirs.layout != ambient.layout:
            raise ValueError(f"{argument} must lie in {space_text(ambient)}, and {word} lies in {space_text(theirs)}")
        return ambient.adopted(theirs, word._entries)
    if isinstance(word, str):
        parts: list[Any] = _parts_of_text(word)
    elif is_sequence(word):
        values = listed(word, argument)
        parts = [listed(part, argument) for part in values if is_sequence(part)]
        if len(parts) != len(values) or [*map(len, parts)] != lengths:
            parts = [values[columns] for _, columns in ambient.placed] if len(values) == ambient.length else parts
    else:
        raise TypeError(
            f"{argument} must be a list of symbols, a list for each block, or a text with bars, not {shown(word)}"
        )
    if [*map(len, parts)] != lengths:
        raise ValueError(f"{argument} must have blocks of the lengths {lengths}, and {shown(word)} has not")
    return ambient.joined(
        [_symbols(block.alphabet, part, argument) for block, part in zip(ambient.blocks, parts, strict=True)]
    )


class MixedWord(ModuleElement):
    r"""
    A word over several alphabets. It is immutable, and prints with a bar between its blocks.

    Words are added and subtracted, and multiplied on the left by the elements of the ring that acts.

    EXAMPLES::

        sage: from sage_skewcodes import MixedCode
        sage: V = MixedCode([(GF(2), 2), (Zmod(4), 2)], []).ambient_space()
        sage: x = V([1, 0, 1, 3]); x, 2*x, x - V("01|11"), x[3]
        ((1, 0 | 1, 3), (0, 0 | 2, 2), (1, 1 | 0, 2), 3)
    """

    def __init__(self, parent: MixedSpace, entries: WordArray) -> None:
        ModuleElement.__init__(self, parent)
        self._entries, self._ambient = entries, parent._ambient

    @portable
    def __reduce__(self) -> Reduction:
        return self.parent(), (self._symbols(),)

    def _symbols(self) -> list[list[RingElement]]:
        pairs = zip(self._ambient.blocks, self._ambient.parts(self._entries), strict=True)
        return [block.alphabet.ring.decode_all(part) for block, part in pairs]

    def _repr_(self) -> str:
        return f"({' | '.join(', '.join(map(repr, part)) for part in self._symbols())})"

    def _latex_(self) -> str:
        return r"\left(" + r" \mid ".join(", ".join(map(latex, part)) for part in self._symbols()) + r"\right)"

    def __iter__(self) -> Iterator[RingElement]:
        return (symbol for part in self._symbols() for symbol in part)

    def __len__(self) -> int:
        return len(self._entries)

    def __getitem__(self, index: IntegerLike | slice) -> RingElement | list[RingElement]:
        return [*self][index]

    def __bool__(self) -> bool:
        return bool(self._entries.any())

    def __hash__(self) -> int:
        return hash(self._ambient.holder.key(self._entries))

    def _richcmp_(self, other: MixedWord, op: int) -> bool:
        return bool(richcmp(self._entries.tolist(), other._entries.tolist(), op))

    def _add_(self, other: MixedWord) -> MixedWord:
        return self.parent()._of(self._ambient.holder.add(self._entries, other._entries))

    def _neg_(self) -> MixedWord:
        return self.parent()._of(self._ambient.holder.neg(self._entries))

    def _acted_upon_(self, scalar: Any, self_on_left: bool) -> MixedWord | None:
        ring = self._ambient.holder
        is_scalar = isinstance(scalar, Element) and ring.parent.has_coerce_map_from(scalar.parent())
        if not is_scalar or (self_on_left and not ring.is_commutative):
            return None
        product = ring.mul(ring.encode(scalar), self._ambient.lifted(self._entries))
        return self.parent()._of(self._ambient.reduced(product))

    def blocks(self) -> tuple[Vector, ...]:
        r"""
        Return the blocks, each as a vector over its alphabet.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 2), (Zmod(4), 2)], [[1, 0, 1, 3]]).gens()[0].blocks()
            ((1, 0), (1, 3))
        """
        pairs = zip(self._ambient.blocks, self._ambient.parts(self._entries[None]), strict=True)
        return tuple(to_vectors(block.alphabet.ring, part)[0] for block, part in pairs)

    def hamming_weight(self) -> Integer:
        r"""
        Return the number of nonzero symbols.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 2), (Zmod(4), 2)], [[1, 0, 1, 3]]).gens()[0].hamming_weight()
            3
        """
        return ZZ(int(self._ambient.holder.nonzero(self._entries).sum()))


class MixedSpace(Parent):
    r"""
    All the words over some blocks of alphabets. It is called on a list of symbols, a list for each block, or a text.

    EXAMPLES::

        sage: from sage_skewcodes import MixedCode
        sage: V = MixedCode([(GF(2), 2), (Zmod(4), 2)], []).ambient_space(); V
        Space of words GF(2)^2 x Z4^2
        sage: V([1, 0, 1, 3]) == V([[1, 0], [1, 3]]) == V("10|13")
        True
        sage: TestSuite(V).run()
    """

    Element = MixedWord

    def __init__(self, ambient: Ambient) -> None:
        self._ambient = ambient
        Parent.__init__(self, base=ambient.ring.parent, category=CommutativeAdditiveGroups().Finite())

    @portable
    def __reduce__(self) -> Reduction:
        return mixed_space, (described_blocks(self._ambient),)

    def _repr_(self) -> str:
        return f"Space of words {space_text(self._ambient)}"

    def _latex_(self) -> str:
        return space_latex(self._ambient)

    def _of(self, entries: WordArray) -> MixedWord:
        return self.element_class(self, entries)

    def _all(self, words: MatrixArray) -> list[Any]:
        return [self._of(word.copy()) for word in words]

    def _element_constructor_(self, word: WordLike | str) -> MixedWord:
        if isinstance(word, int | type(ZZ(0))) and word == 0:
            return self._of(self._ambient.holder.zeros(self._ambient.length))
        return self._of(read_mixed_word(self._ambient, word, "the word"))

    def _an_element_(self) -> MixedWord:
        ring = self._ambient.holder
        return self._of(self._ambient.reduced(np.tile(ring.one, (self._ambient.length, 1))))

    def __iter__(self) -> Iterator[MixedWord]:
        span = Span(self._ambient.ring, self._ambient.basis, additive=True, ambient=self._ambient)
        require_all_words(span, "iterating over this space", "use random_element()")
        return (word for words in span.batches() for word in self._all(words))

    def cardinality(self) -> Integer:
        r"""
        Return the number of words.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 2), (Zmod(4), 2)], []).ambient_space().cardinality()
            64
        """
        return ZZ(self._ambient.size)

    def random_element(self) -> MixedWord:
        r"""
        Return a uniformly random word.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: len(MixedCode([(GF(2), 2), (Zmod(4), 2)], []).ambient_space().random_element())
            4
        """
        return self._of(self._ambient.reduced(self._ambient.holder.random(self._ambient.length)))


_spaces: WeakValueDictionary[Ambient, MixedSpace] = WeakValueDictionary()


def space_of(ambient: Ambient) -> MixedSpace:
    """There is one at a time, so that the words of two codes can be added."""
    return _spaces.get(ambient) or _spaces.setdefault(ambient, MixedSpace(ambient))


def mixed_space(blocks: Iterable[BlockLike]) -> MixedSpace:
    """Saved objects name this function, so it keeps its arguments."""
    return space_of(read_blocks(blocks))
