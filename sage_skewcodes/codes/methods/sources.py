"""What a code's source has claimed of it, and the code as input for GAP and Magma."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, SupportsIndex

import numpy as np

from ..._support.files import deliver
from ..._support.types import FileName, MatrixArray
from ...rings.model.finite import FiniteRingModel
from ...rings.model.registry import require_finite
from .. import script_text
from ..base import SpannedCode
from ..word_code import WordCode
from .distance import CodeParameters

_LARGEST_IN_GUAVA = 256


class Reading(NamedTuple):
    """``assumed`` is the short form of what the ``notes`` say of the ring, which the code prints."""

    stated: CodeParameters | None = None
    notes: tuple[str, ...] = ()
    assumed: str = ""


def code_as_read(build: Callable[..., Any], arguments: tuple[object, ...], *reading: Any) -> object:
    """Saved objects name this function, so it keeps its arguments."""
    code = build(*arguments)
    code._reading = Reading(*reading)
    return code


class SourceMethods(WordCode):
    """``read_codes`` sets ``_reading``. No computation relies on it."""

    _reading = Reading()

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        reduction = super().__reduce_ex__(protocol)
        return reduction if self._reading == Reading() else (code_as_read, (*reduction, *self._reading))

    def __repr__(self) -> str:
        return (
            f"{super().__repr__()}, assuming {self._reading.assumed}" if self._reading.assumed else super().__repr__()
        )

    def stated_parameters(self) -> CodeParameters | None:
        r"""
        Return what the text that :func:`read_codes` read has claimed of this code, or ``None`` if it claimed nothing.

        It has the fields of :meth:`RingLinearCode.parameters`, with ``None`` for any that was not stated. None is taken
        as proved.

        EXAMPLES::

            sage: from sage_skewcodes import read_codes
            sage: (C,) = read_codes("[3, 1, 2] code over GF(2)\n[1 1 1]")
            sage: C.stated_parameters().distance, C.minimum_distance()
            (2, 3)
        """
        return self._reading.stated

    def reading_notes(self) -> list[str]:
        r"""
        Return what :func:`read_codes` had to assume for this code, such as the modulus of its field.

        EXAMPLES::

            sage: from sage_skewcodes import read_codes
            sage: (C,) = read_codes("[2, 1] Linear Code over GF(2^3)\n[1 w^3]"); C
            [2, 1] linear code over GF(8), assuming w^3 + w + 1 = 0
            sage: C.reading_notes()
            ['The text gives no modulus for GF(8), so w^3 + w + 1 = 0 was assumed, as in Magma, GAP and Sage.']
        """
        return list(self._reading.notes)

    def _for_script(self, mark: str) -> tuple[list[str], FiniteRingModel, MatrixArray]:
        """The comments, the ring, and at least one row."""
        ring, rows = require_finite(self._ring.upright, "a script"), self._generator_rows
        facts = {"ring": str(ring.parent), "side": "right" * self._span.ring.is_opposite}
        if not isinstance(self, SpannedCode):
            space = self._stored_space
            facts |= {"generator": ", ".join(space.generator_texts(self._stored_rows)) or "0", "space": space.text()}
        elif not ring.chart.is_field:
            facts["generator"] = ", ".join(f"[{', '.join(map(ring.text, row))}]" for row in rows) or "0"
        facts["recipe"] = script_text.recipe_text(ring.parent)
        lines = script_text.comments(mark, f"Code 1: {self._parameters()}", facts)
        lines += [f"{mark} The sums of the rows are the words, with each symbol as the ring above holds it."] * (
            "space" in facts
        )
        return lines, ring, rows if len(rows) else ring.zeros(1, self._span.length)

    def to_gap(self, path: FileName | None = None) -> str | None:
        r"""
        Write GAP input that defines this code as ``C``. Without a path, return the text. No distance is computed.

        Over a field of at most 256 elements it is a code of GUAVA's, and over a larger one a vector space. Over any
        other ring it is a record of integer tuples whose sums are the words. :func:`read_codes` reads it back.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: print(RingLinearCode([[1, 2, 0]], GF(3)).to_gap())
            # Code 1: [3, 1]
            ...
            F := GF(3);;
            G := One(F) * [
              [1, 2, 0]];;
            LoadPackage("guava", false);;
            C := GeneratorMatCode(G, F);;
        """
        lines, ring, rows = self._for_script("#")
        if not self._is_over_field:
            lines.append(script_text.gap_record(script_text.as_group(self._span, [], rows[:0])))
        else:
            code = f"NullCode({self._span.length}, F)" if self._span.is_zero else "GeneratorMatCode(G, F)"
            by_guava = ['LoadPackage("guava", false);;', f"C := {code};;"]
            lines += script_text.gap_matrix(script_text.over_field(ring, rows))
            lines += by_guava if ring.size <= _LARGEST_IN_GUAVA else ["C := VectorSpace(F, G);;"]
        return deliver([f"{line}\n" for line in lines], path)

    def to_magma(self, path: FileName | None = None) -> str | None:
        r"""
        Write Magma input that defines this code as ``C``. Without a path, return the text. No distance is computed.

        Over a field or the integers modulo `m` it is a ``LinearCode``. Over any other ring it is a tuple: integer rows
        whose sums are the words, their orders, and a symbol's moduli. :func:`read_codes` reads it back.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: print(RingLinearCode([[1, "w", "w^2"]], GF(4, "w")).to_magma())
            // Code 1: [3, 1]
            ...
            F<w> := ext<GF(2) | Polynomial(GF(2), [1, 1, 1])>;
            C := LinearCode(Matrix(F, 1, 3, [F | 1, w, 1+w]));
        """
        lines, ring, rows = self._for_script("//")
        if self._is_over_field:
            lines += script_text.magma_code(script_text.over_field(ring, rows), False)
        else:
            group = script_text.as_group(self._span, [], rows[:0])
            group = group._replace(rows=group.rows or np.zeros((1, rows[0].size), dtype=int).tolist())
            lines += script_text.magma_code(group, ring.rank > 1)
        return deliver([f"{line}\n" for line in lines], path)
