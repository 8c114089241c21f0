"""
Gray maps as papers give them: by the coefficients of an element on a basis over a subring.

Each form is turned into pairs of an element and its image, which is what ``GrayMap`` checks and holds.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement
from math import prod
from typing import Any

import numpy as np
from sage.misc.randstate import seed
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.structure.element import Matrix

from .._support.arguments import shown
from .._support.pari_guard import is_prime, prime_field
from .._support.types import ElementLike, Ring, RingElement, WordArray
from ..linalg import mixed_radix
from ..rings.model.entries import read_entries
from ..rings.model.finite import FiniteRingModel
from ..rings.model.parser import Expression
from ..rings.model.registry import finite_model_of
from ..rings.model.sage_arrays import common_ring, is_sequence, listed, read_word
from ..rings.model.text import inner_rings

Pairs = list[tuple[ElementLike, Sequence[ElementLike]]]
Reading = tuple[Pairs, Ring]
"""The pairs, and the codomain."""

ALL_LISTED, _SAMPLES = 4096, 500  # the map on a larger ring must be additive, which is checked on a sample
_ARROW = r"\|?-{1,2}>|[↦→⟼⟶]|\\(?:long)?mapsto|\\to\b|\\(?:long)?rightarrow"
_FORMULA = re.compile(
    rf"(?P<element>.+?)(?:{_ARROW})(?P<image>.+)|[^(]*\((?P<argument>.+)\)\s*=(?P<value>.+)", re.DOTALL
)
_LETTER = re.compile(r"[A-Za-z](?:_\{[0-9]+\}|_?[0-9]+)?")


def is_formula(text: object) -> bool:
    return isinstance(text, str) and _FORMULA.fullmatch(text) is not None


def subrings(ring: FiniteRingModel) -> Iterator[FiniteRingModel]:
    """Those that it was built on, from the largest on, and then the integers within it."""
    A, m = ring.parent, ring.characteristic
    while len(inner := inner_rings(A)) == 1 and (A := inner[0]).is_finite():
        if ring.parent.has_coerce_map_from(A):
            yield finite_model_of(A)
    yield finite_model_of(prime_field(m) if is_prime(m) else Zmod(m))


def _lifted(ring: FiniteRingModel, scalars: FiniteRingModel, values: Sequence[RingElement]) -> list[RingElement]:
    """In the ring. The elements of a smaller Z/m are digits there."""
    return [ring.convert(int(x) if scalars.rank == 1 else x, "a coefficient") for x in values]


def natural_basis(ring: FiniteRingModel, scalars: FiniteRingModel) -> WordArray | None:
    """1, u, v, uv, …: monomials by their degree, as far as they are independent over a subring."""
    embedded, names = ring.encode_all(_lifted(ring, scalars, scalars.decode_all(scalars.basis))), ring.names()
    span, basis = ring.subgroup(ring.zeros(0)), list[WordArray]()
    for degree in range(ring.rank):
        count = len(basis)
        for factors in combinations_with_replacement(names.values(), degree):
            monomial = ring.encode(prod(factors, start=ring.parent.one()))
            if (larger := span.extended(ring.mul(embedded, monomial))).size == span.size * scalars.size:
                span, basis = larger, [*basis, monomial]
        if span.size == ring.size or len(basis) == count:
            break
    return np.array(basis) if span.size == ring.size else None


def _scalars_for(ring: FiniteRingModel, count: int, codomain: Ring | None) -> FiniteRingModel | None:
    """A ring of which so many elements make one of ``ring``: a subring, or digits in the codomain."""
    given = [] if codomain is None else [finite_model_of(codomain, "the codomain of a Gray map")]
    usable = [each for each in given if each.rank == 1 or ring.parent.has_coerce_map_from(each.parent)]
    return next((each for each in (*usable, *subrings(ring)) if each.size**count == ring.size), None)


def _tabulated(
    ring: FiniteRingModel,
    scalars: FiniteRingModel,
    count: int,
    element: Callable[[list[RingElement]], RingElement],
    image: Callable[[list[RingElement]], Any],
) -> Pairs | None:
    """For the tuples of coefficients. ``None`` unless they give each element once."""
    if ring.size <= ALL_LISTED:
        tuples = mixed_radix(np.arange(ring.size), scalars.moduli * count, scalars.dtype)
    else:
        with seed(0):
            tuples = np.vstack(
                [np.eye(count * scalars.rank, dtype=int), scalars.random(_SAMPLES * count).reshape(_SAMPLES, -1)]
            )
    coefficients = [scalars.decode_all(row.astype(scalars.dtype)) for row in tuples]
    points = ring.encode_all(element(_lifted(ring, scalars, row)) for row in coefficients)
    reached = len(set(ring.indices(points).tolist())) if ring.size <= ALL_LISTED else ring.subgroup(points).size
    return list(zip(ring.decode_all(points), map(image, coefficients), strict=True)) if reached == ring.size else None


def _items(text: str) -> list[str]:
    """Of a tuple in brackets."""
    inner = re.fullmatch(r"\s*[(\[](.*)[)\]]\s*", re.sub(r"\\left|\\right|\$", "", text), re.DOTALL)
    items, depth, start = list[str](), 0, 0
    for i, character in enumerate(body := f"{inner[1] if inner else text},"):
        depth += (character in "([{") - (character in ")]}")
        if character == "," and not depth:
            items, start = [*items, body[start:i]], i + 1
    return items or [text]


def _from_formula(ring: FiniteRingModel, text: str, codomain: Ring | None) -> Reading:
    if (found := _FORMULA.fullmatch(text)) is None:
        raise ValueError(f'images must be a formula such as "a + b*u -> (b, a + b)", not {shown(text)}')
    left, right = found["element"] or found["argument"], _items(found["image"] or found["value"])
    inner = {name for subring in subrings(ring) for name in subring.names()}
    # A letter that names the generator of a field is a coefficient, if the formula makes no sense otherwise.
    for taken in (set(ring.names()), set(ring.names()) - inner):
        own = "|".join([r"\\[A-Za-z]+", *map(re.escape, sorted(taken, key=len, reverse=True))])
        letters = [*dict.fromkeys(re.sub(r"[{}]", "", x) for x in _LETTER.findall(re.sub(own, " ", left)))]
        if letters and (scalars := _scalars_for(ring, len(letters), codomain)):
            target = scalars if codomain is None else finite_model_of(codomain, "the codomain of a Gray map")
            if pairs := _formula_pairs(ring, scalars, target, letters, left, right):
                return pairs, target.parent
    raise ValueError(
        f"the left side of images must write each element of {ring.parent} once, with coefficients from a subring or "
        f"from the codomain, and {shown(left.strip())} does not"
    )


def _formula_pairs(
    ring: FiniteRingModel,
    scalars: FiniteRingModel,
    target: FiniteRingModel,
    letters: list[str],
    left: str,
    right: list[str],
) -> Pairs | None:
    def compiled(model: FiniteRingModel, text: str) -> Callable[[list[RingElement]], RingElement]:
        # No strange letter may stand for a generator here, since it is more likely a slip.
        vocabulary = replace(model.vocabulary(None, letters), generator=None)
        expression = Expression(text, vocabulary, "a side of images")
        return lambda values: model.convert(
            expression.value(model.scope(names=dict(zip(letters, values, strict=True))))
        )

    entries = [compiled(target, text) for text in right]

    def image(values: list[RingElement]) -> list[RingElement]:
        own = _lifted(target, scalars, values)
        return [entry(own) for entry in entries]

    return _tabulated(ring, scalars, len(letters), compiled(ring, left), image)


def _basis(ring: FiniteRingModel, count: int, codomain: Ring | None, basis: Any) -> tuple[FiniteRingModel, WordArray]:
    scalars = _scalars_for(ring, count, codomain)
    found = None if basis is None else read_word(ring, basis, count, "basis")
    if scalars is not None and found is None:
        found = natural_basis(ring, scalars)
    if scalars is None or found is None or len(found) != count:
        raise ValueError(
            f"images takes {count} coefficients, so {ring.parent} must have a basis of {count} elements over a subring "
            "or the codomain, and none was found: pass basis= or codomain="
        )
    return scalars, found


def _on_coefficients(ring: FiniteRingModel, function: Callable[..., Any], codomain: Ring | None, basis: Any) -> Reading:
    count = _arity(function)
    scalars, found = _basis(ring, count, codomain, basis)
    elements = ring.decode_all(found)

    def element(values: list[RingElement]) -> RingElement:
        return sum((c * b for c, b in zip(values, elements, strict=True)), ring.parent.zero())

    if (pairs := _tabulated(ring, scalars, count, element, lambda values: function(*values))) is None:
        raise ValueError(f"the basis must be independent over {scalars.parent}, and {shown(elements)} is not")
    return pairs, codomain or scalars.parent


def _linear(ring: FiniteRingModel, rows: list[list[Any]], codomain: Ring | None, basis: Any) -> Reading:
    """The map that is linear over the ring of the coefficients, with these images of the basis."""
    codomain = codomain or common_ring([entry for row in rows for entry in row], "the images")
    scalars, found = _basis(ring, len(rows), codomain, basis)
    if len({len(row) for row in rows}) > 1:
        raise ValueError(f"the images must have one length, not {[len(row) for row in rows]}")
    target = scalars if codomain is None or scalars.parent.has_coerce_map_from(codomain) else finite_model_of(codomain)
    own = [target.decode_all(read_entries(target, row, "an entry of images")) for row in rows]
    if scalars.characteristic < ring.characteristic:
        raise ValueError(
            f"a linear map needs a subring for its coefficients, and {scalars.parent} is none: give a formula"
        )
    factors = scalars.decode_all(scalars.basis)
    points = [[c * b for b in ring.decode_all(found)] for c in _lifted(ring, scalars, factors)]
    images = [[[c * entry for entry in row] for row in own] for c in _lifted(target, scalars, factors)]
    return [pair for some in zip(points, images, strict=True) for pair in zip(*some, strict=True)], target.parent


def _arity(function: object) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return 1
    return sum(p.default is p.empty and p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters)


def read_notation(ring: FiniteRingModel, images: Any, codomain: Ring | None, basis: Any) -> Reading | None:
    """``None`` for a function of an element, and for pairs that span the ring by their sums."""
    if isinstance(images, Matrix):
        is_integral = not images.base_ring().is_finite()
        return _linear(ring, [[int(x) if is_integral else x for x in row] for row in images.rows()], codomain, basis)
    if inspect.isfunction(images) and (_arity(images) > 1 or basis is not None):
        return _on_coefficients(ring, images, codomain, basis)
    pairs = list(images.items()) if isinstance(images, Mapping) else images if isinstance(images, list | tuple) else []
    is_table = bool(pairs) and all(isinstance(pair, list | tuple) for pair in pairs)
    if is_table and not any(is_sequence(entry) for pair in pairs for entry in pair) and not isinstance(images, Mapping):
        return _linear(ring, [list(row) for row in pairs], codomain, basis)
    if basis is not None:
        raise ValueError(f"basis goes with a matrix or a function of the coefficients, and images is {shown(images)}")
    if isinstance(images, str):
        return _from_formula(ring, images, codomain)
    if is_table and all(len(pair) == 2 and is_sequence(pair[1]) for pair in pairs):
        keys, rows = (
            read_entries(ring, (x for x, _ in pairs), "a key of images"),
            [listed(y, "an image") for _, y in pairs],
        )
        if ring.subgroup(keys).size < ring.size and (scalars := _scalars_for(ring, len(keys), codomain)):
            embedded = ring.encode_all(_lifted(ring, scalars, scalars.decode_all(scalars.basis)))
            if ring.subgroup(ring.mul(embedded[:, None], keys[None]).reshape(-1, ring.rank)).size == ring.size:
                return _linear(ring, rows, codomain, ring.decode_all(keys))
    return None
