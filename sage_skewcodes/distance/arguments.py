"""
Plans the argument of a certificate: the steps by which a plain enumeration shows that no word is below a bound.

It depends on the distance, and not on how that was found. The checker verifies all of it, so nothing here is trusted.

REFERENCES:

- ``docs/proof-format.md``, "Certificates"
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product

import numpy as np

from .._support.types import Array
from ..metrics.gray import GrayWeight
from ..metrics.weights import Weight
from ..rings.structure import structure_of
from ..spans.span import Span
from .alphabets.reduced_code import ReducedCode, with_common_scalars
from .alphabets.reductions import AlphabetReduction, SocleReduction, scalars_to_try
from .alphabets.shift import orbit_labels
from .alphabets.symmetries import Symmetries
from .methods.base import Data, StopCondition, Turn, in_units
from .methods.cases import Case, Split, splits_of
from .methods.information_sets import BrouwerZimmermann

MOST_SYMBOLS = 4096  # of the checker's enumerations
_SECONDS_TO_CONFIRM = 60.0  # Speed only: estimated, for the engine to show that a case holds

_Step = Callable[[ReducedCode, int], Data]


class _DoesNotApply(Exception):
    """This kind of argument cannot be made for this code."""


def _scalars(reduced: ReducedCode) -> list[list[int]]:
    """Few multiplications, with the orbits of all that keep the weights."""
    reduction, symbols, ring = reduced.reduction, reduced.symbols, reduced.reduction.ring
    elements = reduction.lift(symbols.elements)
    weights, orbits, permutations, found = reduction.weight.of(elements), symbols.size, list[Array](), []
    for scalar in scalars_to_try(ring, reduction.scalars):
        if np.array_equal(reduction.weight.of(images := ring.mul(scalar, elements)), weights):
            permutation = symbols.indices(reduction.project(images))
            if (fewer := len(set(orbit_labels([*permutations, permutation], symbols.size).tolist()))) < orbits:
                orbits = fewer
                permutations.append(permutation)
                found.append(ring.indices(ring.left_matrix(scalar)).tolist())
    return found


def _sets_of(algorithm: BrouwerZimmermann, bound: int, is_linear: bool = True) -> Data:
    reduced, search = algorithm.reduced, algorithm.search
    ring, unit = reduced.reduction.ring, reduced.symbols.unit
    sets = search.argument(in_units(bound, unit))
    return {
        "step": "information sets",
        "divisor": search.divisor * unit,
        "residue": search.residue * unit,
        "scalars": _scalars(reduced) if sets and is_linear else [],
        "symmetries": [
            shift.to_json() | {"maps": ring.indices(shift.maps).tolist()}
            for shift in (reduced.symmetry if sets and search.symmetric else ())
        ],
        "sets": [{"columns": each["columns"], "level": (each["level"] + 1) * unit - 1} for each in sets],
    }


def _require_enumerable(reduced: ReducedCode) -> ReducedCode:
    if reduced.symbols.size > MOST_SYMBOLS or not reduced.suits_kernel:
        raise _DoesNotApply
    return reduced


def _by_sets(reduced: ReducedCode, bound: int) -> Data:
    return _sets_of(BrouwerZimmermann(_require_enumerable(reduced)), bound)


def _by_sets_without_scalars(reduced: ReducedCode, bound: int) -> Data:
    return _sets_of(BrouwerZimmermann(_require_enumerable(reduced)), bound, False)


def _holds(split: Split, bound: int) -> bool:
    """Where the tails differ in weight, the lightest heads and the lightest tails may belong to different words."""
    case, tails = split.outside, split.tails
    if case is None or tails is None or case.offset == tails.length * tails.symbols.heaviest:
        return True
    asked = StopCondition(bound - case.offset, bound - case.offset)
    case.search.advance(asked, Turn(budget=_SECONDS_TO_CONFIRM, longest=_SECONDS_TO_CONFIRM))
    return case.lower >= bound


def _by_cases(reduced: ReducedCode, bound: int) -> Data:
    def step(case: Case | None) -> Data | None:
        return case and _sets_of(case.search, max(bound - case.offset, 1))

    for split in splits_of(_require_enumerable(reduced)):
        if _holds(split, bound):
            cases = {"inside": step(split.inside), "outside": step(split.outside)}
            if split.head == reduced.span.length:
                return {"step": "sum"} | cases
            weight = split.outside.offset if split.outside else 0
            tails = split.tails and _by_sets(split.tails, weight)
            return {"step": "tail", "head": split.head, "weight": weight, "tails": tails} | cases
    return _by_sets(reduced, bound)


def _by_supports(reduced: ReducedCode, bound: int) -> Data:
    if reduced.reduction.weight.name != "hamming":
        raise _DoesNotApply
    return {"step": "supports"}


def _on_ring(span: Span, weight: Weight, offered: Symmetries, excluded: Span | None, bound: int, last: _Step) -> Data:
    ring = span.finite_ring
    is_whole = weight.name != "hamming" or excluded or last is _by_sets_without_scalars or not span.is_linear
    if is_whole or structure_of(ring).is_field:
        return last(ReducedCode(span, AlphabetReduction(ring, weight, span.ambient.scalars), offered, excluded), bound)
    structure, parts = structure_of(ring), []
    for factor in structure.simple_factors:
        # Over a ring with unlike sides, a factor may have no simple module in the socle.
        if (ideal := ring.subgroup(ring.mul(factor.idempotent, structure.socle.rows))).size > 1:
            reduced = ReducedCode(span, SocleReduction(ring, weight, ideal, factor), offered)
            images = ring.indices(ring.left_matrix(factor.idempotent)).tolist()
            parts.append({"map": images, "argument": None if reduced.is_zero else last(reduced, bound)})
    radical = [ring.indices(ring.left_matrix(x)).tolist() for x in structure.radical.rows]
    return {"step": "socle", "radical": radical, "parts": parts}


def _on_image(span: Span, weight: Weight, offered: Symmetries, excluded: Span | None, bound: int, last: _Step) -> Data:
    if not isinstance(weight, GrayWeight) or not weight.is_additive:
        raise _DoesNotApply
    target = weight.target_weight

    def image(code: Span) -> Span:
        rows = weight.images(code.additive_generators)
        return Span(target.ring, rows.reshape(len(rows), -1, target.ring.rank), additive=True)

    codes = image(span), excluded and image(excluded)
    if last is not _by_supports and any(
        Span(code.ring, code.generators).size > code.size for code in filter(None, codes)
    ):
        last = _by_sets_without_scalars
    return {"step": "gray image", "image": _on_ring(codes[0], target, offered.on_image(weight), codes[1], bound, last)}


def arguments_for(span: Span, weight: Weight, offered: Symmetries, excluded: Span | None, bound: int) -> Iterator[Data]:
    """Some arguments that no word outside ``excluded`` weighs less than ``bound``, the plainest first."""
    span, excluded = with_common_scalars(span, excluded)
    for last, first in product((_by_sets, _by_cases, _by_supports), (_on_image, _on_ring)):
        with suppress(_DoesNotApply):
            yield first(span, weight, offered, excluded, bound, last)
