"""
The span and the kernel of a Gray image, without a list of its words.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Rank and kernel"
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement, islice
from math import comb

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.progress import Progress
from .._support.types import MatrixArray
from ..linalg import AdditiveMap, Quotient, Subgroup, mixed_radix
from ..metrics.gray import GrayMap
from ..metrics.words import WordGrayMap
from ..spans.span import Span, flatten, unflatten
from .word_code import require_listable

# These affect only speed. A map of a higher degree is tested on all the words.
_HIGHEST_DEGREE = 32
_BATCH = 512
_BATCH_ENTRIES = 2**21


@kept_on_owner
def _degree(gray_map: GrayMap) -> int | None:
    """The least d such that all differences of order d + 1 vanish: the map is a polynomial of that degree."""
    ring, target = gray_map._ring, gray_map._target
    steps = ring.indices(ring.add(ring.basis[:, None], ring.elements[None]))
    tables = gray_map._images(ring.elements)[None]
    for degree in range(_HIGHEST_DEGREE):
        differences = np.concatenate([target.sub(tables[:, step], tables) for step in steps])
        flat = differences.reshape(len(differences), -1)
        rows = Subgroup(target.moduli * (flat.shape[1] // target.rank), flat).rows
        if not len(rows):
            return degree
        tables = rows.reshape(-1, *tables.shape[1:])
    return None


def _word_degree(gray_map: WordGrayMap) -> int | None:
    degrees = [1 if own._matrix is not None else _degree(own) for own in gray_map.maps]
    return None if None in degrees else max(filter(None, degrees))


def _deciding_words(span: Span, gray_map: WordGrayMap) -> Iterator[MatrixArray]:
    """Words whose images span that of the code. A few random ones go first, since most images are not linear."""
    group = span.group
    count, most = len(group.rows), max(1, _BATCH_ENTRIES // (span.length * span.ring.rank))
    # The sample affects only speed: the words that follow it decide by themselves.
    sample = np.random.default_rng(0).integers(0, group.orders, (min(count + 32, most), count))
    yield unflatten(span.finite_ring, group.combine(sample))
    degree = _word_degree(gray_map)
    needed = span.size if degree is None else min(span.size, comb(count + degree, degree))
    require_listable(needed, "finding the span of this Gray image", "pass the map as metric= to the code itself")
    if degree is None or needed == span.size:
        yield from span.batches()
        return
    # By Newton's formula a polynomial of degree d is determined by the sums of at most d generators.
    generators = np.concatenate([span.echelon, span.ring.zeros(1, span.length)])
    choices = combinations_with_replacement(range(count + 1), degree)
    while chosen := list(islice(choices, min(_BATCH, most))):
        yield span.finite_ring.reduce(generators[np.array(chosen)].sum(axis=1))


def image_span(span: Span, gray_map: WordGrayMap, is_linear: bool, is_whole: bool = False) -> Span | None:
    """
    The span of the image over the codomain, or unless ``is_linear`` over the integers.

    Unless ``is_whole``, it is ``None`` if that is larger than the image.
    """
    target = gray_map.target

    def spanned(rows: MatrixArray) -> Span:
        return Span(target, rows, additive=target.rank == 1) if is_linear else Span.of_sums(target, rows)

    if gray_map.is_additive:
        image = spanned(gray_map.images(span.additive_generators))
        return image if target.rank == 1 or is_whole or image.size == span.size else None
    image = spanned(target.zeros(0, gray_map.length))
    for words in _deciding_words(span, gray_map):
        images = gray_map.images(words)
        if not (inside := image.members(images)).all():
            image = spanned(np.concatenate([image.echelon, images[~inside]]))
            if image.size > span.size and not is_whole:
                return None
    return image


@kept_on_owner
def _additive_symbols(gray_map: GrayMap) -> Subgroup:
    """The t with φ(a + t) = φ(a) + φ(t) for all a."""
    ring, target = gray_map._ring, gray_map._target
    if gray_map._matrix is not None:
        return ring.subgroup(ring.basis)
    images, found = gray_map._images(ring.elements), ring.elements
    for a, image in zip(ring.elements, images, strict=True):
        sums = gray_map._images(ring.add(a, found))
        found = found[(sums == target.add(image, gray_map._images(found))).all(axis=(1, 2))]
    return ring.subgroup(found)


def _plain_words(span: Span, gray_map: WordGrayMap) -> Span:
    """The space of the words whose symbols are all such. The map is additive on it."""
    ambient, blocks = span.ambient, [*zip(span.ambient.blocks, gray_map.maps, strict=True)]
    symbols = [block.alphabet.held(_additive_symbols(own).rows) for block, own in blocks for _ in range(block.length)]
    words = ambient.holder.zeros(sum(map(len, symbols)), span.length)
    words[np.arange(len(words)), np.repeat(np.arange(span.length), [*map(len, symbols)])] = np.concatenate(symbols)
    return Span.of_sums(ambient.holder, words)


def _kernel_of_quadratic(span: Span, gray_map: WordGrayMap, plain: Span) -> MatrixArray | None:
    """Where φ(c) + φ(d) = φ(c + d + b(c, d)) for a biadditive b, it is the c with all b(c, d) in the code."""
    ring, target, rows = span.finite_ring, gray_map.target, span.echelon
    images, carries = gray_map.images(rows), []
    for row, image in zip(rows, images, strict=True):
        defects = target.sub(target.add(image, images), gray_map.images(ring.add(row, rows)))
        words, are_found = gray_map.preimages(defects)
        if not are_found.all() or not plain.contains(words):
            return None
        carries.append(words)
    for with_one in carries:  # b is symmetric
        carry = AdditiveMap(span.group.moduli, flatten(with_one), span.group.moduli, flatten(span.echelon))
        values = carry.preimages(flatten(rows))[0]
        sources = np.concatenate([flatten(rows), np.zeros_like(span.group.rows)])
        kernel = AdditiveMap(
            span.group.moduli, sources, span.group.moduli, np.concatenate([values, span.group.rows])
        ).kernel
        rows = unflatten(ring, kernel.rows)
    return rows


def _kernel_by_cosets(span: Span, gray_map: WordGrayMap, plain: Span) -> Span:
    """Both c and d count only modulo the words of ``plain``, so one of each coset is tried."""
    ring, target, inner = span.finite_ring, gray_map.target, span.group.intersection(plain.group)
    cosets = Quotient(span.group, inner)
    count = span.size // inner.size
    require_listable(count * span.length // 16, "the kernel of this Gray image", "use rank(), or a smaller code")
    digits = mixed_radix(np.arange(count), cosets.moduli, ring.dtype)
    words = unflatten(ring, digits @ cosets.basis % np.array(span.group.moduli))
    images = gray_map.images(words)

    def stay(image: MatrixArray, others: MatrixArray) -> MatrixArray:
        sums, are_found = gray_map.preimages(target.add(image, others))
        return np.asarray(are_found & span.members(sums))

    left, kernel = np.arange(count), Span.of_sums(target, gray_map.images(unflatten(ring, inner.rows)))
    with Progress("kernel", count) as bar:
        while len(left := left[~kernel.members(images[left])]):
            if (fits := stay(images[left[0]], images)).all():
                kernel = Span.of_sums(target, np.concatenate([kernel.echelon, images[left[:1]]]))
            else:  # the word that refutes one candidate refutes many
                left = left[stay(images[int(np.argmin(fits))], images[left])]
            bar.update(count - len(left))
    return kernel


def kernel_of_image(span: Span, gray_map: WordGrayMap) -> Span:
    """The x with x + φ(C) = φ(C). They are a group."""
    plain = _plain_words(span, gray_map)
    if _word_degree(gray_map) == 2 and (rows := _kernel_of_quadratic(span, gray_map, plain)) is not None:
        found = image_span(Span.of_sums(span.finite_ring, rows), gray_map, False, True)
        assert found is not None
        return found
    return _kernel_by_cosets(span, gray_map, plain)
