"""Polynomials and Laurent polynomials as text and as LaTeX."""

from __future__ import annotations

from collections.abc import Sequence

from sage.misc.latex import latex

from .._support.types import Ring, RingElement
from ..rings.model.text import element_latex, element_text, is_sum


def ring_latex(A: Ring) -> str:
    try:
        return str(latex(A))
    except TypeError:  # Sage has no working LaTeX for what ``over`` builds
        return "A"


def polynomial_text(
    coefficients: Sequence[RingElement], name: str, lowest: int = 0, as_latex: bool = False, powers: bool = False
) -> str:
    """The terms from the highest down. The first coefficient belongs to the exponent ``lowest``."""
    terms = []
    for exponent, c in reversed(list(enumerate(coefficients, start=lowest))):
        if c == c.parent().zero():
            continue
        text = element_latex(c, powers) if as_latex else element_text(c, powers)
        if exponent:
            power = name + ("" if exponent == 1 else f"^{{{exponent}}}" if as_latex else f"^{exponent}")
            if is_sum(text):
                text = rf"\left({text}\right)" if as_latex else f"({text})"
            if c == c.parent().one():
                text = power
            elif text == "-1":
                text = f"-{power}"
            else:
                text += (" " if as_latex else "*") + power
        terms.append(text)
    return " + ".join(terms).replace(" + -", " - ") or "0"
