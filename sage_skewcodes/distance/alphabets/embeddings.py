"""
A weight that depends on the position, as one that does not: the words are embedded in longer ones over one alphabet.

REFERENCES:

- ``docs/algorithms/ambient.md``, "One alphabet"
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import lcm, prod
from typing import Any

import numpy as np
from sage.categories.cartesian_product import cartesian_product

from ..._support.keeping import kept_on_owner
from ..._support.types import Array, MatrixArray
from ...linalg import AdditiveMap
from ...metrics.gray import GrayWeight
from ...metrics.pairs import pairs_of
from ...metrics.weights import Weight, WordWeight, named_weight
from ...metrics.words import BlockWeight
from ...rings.model.registry import finite_model_of
from ...spans.ambient import Alphabet
from ...spans.span import Span, flatten, unflatten
from .shift import Shift
from .symmetries import Group, Symmetries

# Speed only: the symbols on which two weights are compared, the most copies of a column, and the symbols of a product
# that a search prefers to copies.
_MOST_COMPARED, _MOST_COPIES, _MOST_IN_PRODUCT = 2**16, 64, 256


class Embedding:
    """An additive injection ``of`` words, whose images weigh ``scale`` times as much under ``target``."""

    def __init__(self, target: Weight, of: Callable[[MatrixArray], MatrixArray], scale: int = 1) -> None:
        self.target, self.of, self.scale = target, of, scale

    def carried(self, shift: Shift) -> Shift | None:
        """What the shift may do to the images. Speed only: the search checks each symmetry that it is offered."""
        return None

    def own_symmetries(self, length: int) -> Group:
        """Some that keep the image of each code. It has this length."""
        return ()

    def span_of(self, span: Span) -> Span:
        return Span.of_sums(self.target.ring, self.of(span.additive_generators))

    def symmetries(self, image: Span, offered: Symmetries) -> Symmetries:
        rows, shifts = image.additive_generators, (self.carried(shift) for shift in offered.whole)
        kept = [shift for shift in shifts if shift and shift.orbits is not None and image.contains(shift(rows))]
        return Symmetries((*kept, *self.own_symmetries(image.length)))


class Preimages:
    """From the image of one span back to its words."""

    def __init__(self, embedding: Embedding, span: Span) -> None:
        self._embedding, self._span, self.scale = embedding, span, embedding.scale

    @cached_property
    def _graph(self) -> AdditiveMap:
        span, images = self._span, self._embedding.of(self._span.echelon)
        moduli = self._embedding.target.ring.moduli * images.shape[1]
        return AdditiveMap(span.finite_ring.moduli * span.length, flatten(span.echelon), moduli, flatten(images))

    def __call__(self, images: MatrixArray) -> MatrixArray:
        return unflatten(self._span.finite_ring, self._graph.preimages(flatten(images))[0])


class _Paired(Embedding):
    """For the symplectic weight."""

    def __init__(self, weight: WordWeight) -> None:
        pairs = pairs_of(weight.ring)
        super().__init__(named_weight(pairs.large, "hamming"), pairs.paired)

    def carried(self, shift: Shift) -> Shift | None:
        return Shift.cyclic(self.target.ring, len(shift.sources) // 2)


class _Repeated(Embedding):
    """Each position as it is held, several times. The fewer its alphabet's symbols, the heavier they are there."""

    def __init__(self, weight: BlockWeight, target: Weight, ratios: list[Fraction]) -> None:
        scale, lengths = lcm(*(ratio.numerator for ratio in ratios)), [block.length for block in weight.ambient.blocks]
        self.copies = np.repeat([int(scale / ratio) for ratio in ratios], lengths)
        self._starts = np.cumsum(self.copies) - self.copies
        super().__init__(target, lambda words: np.repeat(words, self.copies, axis=-2), scale)

    @cached_property
    def _places(self) -> tuple[Array, Array]:
        """For each column of an image, its position and which copy of that it is."""
        positions = np.repeat(np.arange(len(self.copies)), self.copies)
        return positions, np.arange(len(positions)) - self._starts[positions]

    def carried(self, shift: Shift) -> Shift | None:
        positions, copy = self._places
        if not np.array_equal(self.copies[shift.sources], self.copies):
            return None
        return Shift(shift.ring, self._starts[shift.sources[positions]] + copy, shift.kinds[positions], shift.maps)

    def own_symmetries(self, length: int) -> Group:
        (positions, copy), ring = self._places, self.target.ring
        sources = self._starts[positions] + (copy + 1) % self.copies[positions]
        return (Shift(ring, sources, 0 * sources, ring.basis[None]),) if length > len(self.copies) else ()


def _ratio(target: Weight, alphabet: Alphabet, part: Weight) -> Fraction | None:
    """How many times heavier each symbol is where it is held, if that is one number."""
    if (part is target and alphabet.is_whole) or part.maximum == target.maximum == 1:
        return Fraction(1)
    if alphabet.ring.size > _MOST_COMPARED:
        return None
    own, held = (weights[1:].astype(object) for weights in (part.table, target.of(alphabet.held(part.ring.elements))))
    return Fraction(held[0], own[0]) if (held * own[0] == own * held[0]).all() else None


def _repetitions(weight: BlockWeight) -> Iterator[_Repeated]:
    pairs = [*zip(weight.ambient.blocks, weight.parts, strict=True)]
    for target in [named_weight(weight.ring, "hamming"), *(part for part in weight.parts if part.ring is weight.ring)]:
        ratios = [_ratio(target, block.alphabet, part) if block.length else Fraction(1) for block, part in pairs]
        if all(ratios):
            yield _Repeated(weight, target, [*filter(None, ratios)])


def _through_gray_maps(weight: Weight) -> list[Weight]:
    """The weight, and those of the codomains of the additive Gray maps that follow each other from it."""
    is_mapped = isinstance(weight, GrayWeight) and weight.is_additive
    return [weight, *(_through_gray_maps(weight.target_weight) if is_mapped else ())]  # type: ignore[attr-defined]


def _are_alike(first: Weight, second: Weight) -> bool:
    if first is second or first.ring is not second.ring:
        return first is second
    is_small = first.ring.size <= _MOST_COMPARED
    return first.maximum == second.maximum == 1 or (is_small and np.array_equal(first.table, second.table))


class _Mapped(Embedding):
    """Each block goes through its ``routes``, which are additive Gray maps, into the ring of ``target``."""

    def __init__(self, weight: BlockWeight, target: Weight, routes: Sequence[Sequence[GrayWeight]]) -> None:
        super().__init__(target, self._images)
        self._ambient, self._routes = weight.ambient, routes

    def _images(self, words: MatrixArray) -> MatrixArray:
        parts = self._ambient.parts(words)
        for number, route in enumerate(self._routes):
            for step in route:
                images = step.images(parts[number])
                parts[number] = images.reshape(*words.shape[:-2], images.shape[-3] * step.width, images.shape[-1])
        return np.concatenate(parts, axis=-2)

    def carried(self, shift: Shift) -> Shift | None:
        found = list[Shift]()
        for (alphabet, columns), route in zip(self._ambient.placed, self._routes, strict=True):
            if not len(sources := shift.sources[columns] - columns.start):
                continue
            used, kinds = np.unique(shift.kinds[columns], return_inverse=True)
            maps = [alphabet.own(shift.ring.apply(alphabet.held(alphabet.ring.basis), m)) for m in shift.maps[used]]
            own = Symmetries.of(Shift(alphabet.ring, sources, kinds, np.array(maps)))
            for step in route:
                own = own.on_image(step)
            if not own.whole or own.whole[0].orbits is None:
                return None
            found += own.whole
        starts = [0, *accumulate(len(each.sources) for each in found)], [0, *accumulate(len(s.maps) for s in found)]
        sources = np.concatenate([each.sources + start for each, start in zip(found, starts[0], strict=False)])
        kinds = np.concatenate([each.kinds + start for each, start in zip(found, starts[1], strict=False)])
        return Shift(self.target.ring, sources, kinds, np.concatenate([each.maps for each in found]))


def _mapped(weight: BlockWeight) -> _Mapped | None:
    chains = [*map(_through_gray_maps, weight.parts)]
    for target in chains[0]:
        ends = [next((i for i, own in enumerate(chain) if _are_alike(own, target)), None) for chain in chains]
        if None not in ends:
            steps = (chain[:end] for chain, end in zip(chains, ends, strict=True))
            return _Mapped(weight, target, [[own for own in some if isinstance(own, GrayWeight)] for some in steps])
    return None


class _InProduct(Embedding):
    """Into the product of the alphabets, where each has a factor to itself. It suits all weights."""

    def __init__(self, weight: BlockWeight) -> None:
        parts = [*dict.fromkeys(weight.parts)]
        ring = finite_model_of(cartesian_product([part.ring.parent for part in parts]))
        zeros, basis = [part.ring.parent(0) for part in parts], list[Any](ring.decode_all(ring.basis))
        self._weight, self._into, self._onto = weight, dict[Weight, Array](), dict[Weight, Array]()
        for i, part in enumerate(parts):
            own_basis = part.ring.decode_all(part.ring.basis)
            self._into[part] = ring.encode_all(ring.parent((*zeros[:i], x, *zeros[i + 1 :])) for x in own_basis)
            self._onto[part] = part.ring.encode_all(x[i] for x in basis)
        # Speed only: the kernel's first test of a word looks at the first columns, which should tell the most.
        self._order = np.argsort([-each.ring.size for each in weight.ambient.alphabets()], kind="stable")
        super().__init__(Weight(ring, "mixed", self._weigh, sum(part.maximum for part in parts)), self._images)

    def _weigh(self, symbols: Array) -> Array:
        return np.sum([part.of(part.ring.apply(symbols, onto)) for part, onto in self._onto.items()], axis=0)

    def _images(self, words: MatrixArray) -> MatrixArray:
        pairs = zip(self._weight.parts, self._weight.ambient.parts(words), strict=True)
        images = np.concatenate([self.target.ring.apply(own, self._into[part]) for part, own in pairs], axis=-2)
        return images[..., self._order, :]

    def carried(self, shift: Shift) -> Shift | None:
        ring, maps, kinds = self.target.ring, list[Array](), np.zeros_like(shift.kinds)
        for (alphabet, columns), part in zip(self._weight.ambient.placed, self._weight.parts, strict=True):
            if not all(columns.start <= source < columns.stop for source in shift.sources[columns]):
                return None
            used, own_kinds = np.unique(shift.kinds[columns], return_inverse=True)
            kinds[columns], onto, into = own_kinds + len(maps), self._onto[part], self._into[part]
            other_factors = ring.sub(ring.basis, ring.apply(onto, into))
            moved = (alphabet.own(shift.ring.apply(alphabet.held(onto), matrix)) for matrix in shift.maps[used])
            maps += [ring.add(other_factors, ring.apply(images, into)) for images in moved]
        return Shift(ring, np.argsort(self._order)[shift.sources[self._order]], kinds[self._order], np.array(maps))


@kept_on_owner
def _in_product(weight: BlockWeight) -> Embedding:
    return _InProduct(weight)


@kept_on_owner
def embedding_to_count(weight: WordWeight) -> Embedding:
    """Speed only: the choice among those that apply, for a walk through all words."""
    if not isinstance(weight, BlockWeight):
        return _Paired(weight)
    repeated = min(_repetitions(weight), key=lambda each: int(each.copies.sum()), default=None)
    if repeated and repeated.copies.max() == 1:
        return repeated
    return _mapped(weight) or (repeated if repeated and repeated.copies.max() <= _MOST_COPIES else _in_product(weight))


def isometric_embedding(weight: WordWeight) -> Embedding:
    """One whose scale is 1."""
    found = embedding_to_count(weight)
    return _in_product(weight) if found.scale > 1 and isinstance(weight, BlockWeight) else found


def embedding_of(weight: WordWeight) -> Embedding:
    """Speed only: the choice for a search, whose information sets gain nothing from the copies of a column."""
    is_small = isinstance(weight, BlockWeight) and prod(part.ring.size for part in {*weight.parts}) <= _MOST_IN_PRODUCT
    return isometric_embedding(weight) if is_small else embedding_to_count(weight)
