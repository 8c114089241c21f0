"""
What the scripts for GAP and Magma share.

With the Hamming metric over a field, or a Gray image that is linear over one, a code is a generator matrix over that
field. Any other is a group of integer tuples with a table of weights, and a few lines list its words.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import Any

import numpy as np

from ..._support.errors import TooMuchWork
from ..._support.limits import require_within
from ..._support.progress import Progress
from ..._support.types import MatrixArray, WordArray
from ...codes.kinds import MeasuredCode, words_of
from ...codes.linear import RingLinearCode
from ...codes.methods.nonlinear_images import NonlinearGrayImage
from ...codes.script_text import Listed, OverField, as_group, comments, over_field, recipe_text
from ...distance import isometric_embedding
from ...metrics.gray import GrayWeight
from ...metrics.weights import Weight, WordWeight
from ...rings.model.sage_arrays import read_matrix
from ...rings.structure import structure_of
from ...spans.span import Span
from .notation import setting
from .rows import SearchRow

# A word of an exact distance was found once, so it is worth waiting for. One for an upper bound is less so.
_SECONDS_FOR_A_WORD = {True: 600.0, False: 2.0}


def _over_field(code: Any, weight: Weight, words: MatrixArray) -> OverField | None:
    if not isinstance(code, RingLinearCode):
        return None
    while isinstance(weight, GrayWeight):
        images = [weight.gray_map(weight.ring.decode_all(word)) for word in words]
        try:
            code, weight = code.gray_image(weight.gray_map), weight.target_weight
        except TooMuchWork:  # to tell whether it is linear
            return None
        if isinstance(code, NonlinearGrayImage):
            return None
        words = read_matrix(weight.ring, images, "words", int(code.length()))
    structure, rows = structure_of(weight.ring), np.concatenate([words_of(code)[1], words])
    if weight.maximum != 1 or not structure.is_field:
        return None
    return over_field(weight.ring, rows)


def _listed(span: Span, weight: Weight, words: MatrixArray) -> Listed:
    ring = weight.ring
    require_within("script_weights", ring.size, f"a script lists the weights of {ring.parent}, which has", "use to_csv")
    return as_group(span, weight.table.tolist(), words)


def _written(code: MeasuredCode, weight: Weight, words: MatrixArray) -> OverField | Listed:
    """A weight that depends on the position becomes one on the symbols of a single ring."""
    span = words_of(code)[0]
    if isinstance(weight, WordWeight):
        embedding = isometric_embedding(weight)
        span, weight, words = embedding.span_of(span), embedding.target, embedding.of(words)
    if not isinstance(code, RingLinearCode) and (span := span.over(span.all_scalars)).is_linear:
        code = RingLinearCode(span)
    return _over_field(code, weight, words) or _listed(span, weight, words)


def _comment(number: int, row: SearchRow, mark: str) -> list[str]:
    facts = setting(row._template) | {
        "generator": row._generator_text(),
        "recipe": recipe_text(row._template.ring.model.parent),
    }
    return ["", *comments(mark, f"Code {number}: {row._parameters(row._distance_text())}", facts)]


def _light_word(row: SearchRow, code: MeasuredCode) -> WordArray:
    """One that weighs no more than the row's upper bound, if that is found in time. A row keeps none."""
    template = row._template
    distance = template.kind.distance(code, template.weight)
    lighter_than = int(min(row._word_bounds[1], template.weight.heaviest(template.length))) + 1
    distance.bounds(_SECONDS_FOR_A_WORD[row.is_exact()], at_least=lighter_than)
    return distance.witness if distance.upper < inf else words_of(code)[1][0]


def script_lines(
    rows: list[SearchRow], mark: str, write: Callable[[int, OverField | Listed, int, int], list[str]], with_word: bool
) -> list[str]:
    """``mark`` starts a comment. ``write`` gets a code's number, the code, and the bounds that are claimed for it."""
    lines = []
    with Progress("Export", len(rows)) as bar:
        for number, row in enumerate(rows, start=1):
            bar.update(number - 1)
            lines += _comment(number, row, mark)
            if row._word_bounds[0] == inf:
                lines.append(f"{mark} The zero code has no nonzero word to check.")
                continue
            template = row._template
            code, weight = template.linear_code(row._numbers), template.weight
            words = _light_word(row, code)[None] if with_word else weight.ring.zeros(0, template.length)
            found = _written(code, weight, words)
            if template.is_stabilizer:
                lines.append(f"{mark} The least weight of a stabilizer is checked, and not the quantum distance.")
            if isinstance(found, OverField) and isinstance(weight, GrayWeight):
                lines.append(f"{mark} The matrix is that of its Gray image.")
            lines += write(
                number, found, int(row._word_bounds[0]), int(min(row._word_bounds[1], weight.heaviest(template.length)))
            )
    return lines
