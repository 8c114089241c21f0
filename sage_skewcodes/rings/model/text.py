"""
The text of a ring element: one line that means the element, and that the package reads back.

That is Sage's own text, with two exceptions. A matrix is a list of rows. And a field that was built with ``repr="log"``
or ``repr="int"`` prints its elements as integers, which stand for other elements when they are typed in: those are
written as polynomials in the generator, also inside the elements of rings that are built on such a field.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex, latex_variable_name
from sage.rings.finite_rings.conway_polynomials import conway_polynomial, exists_conway_polynomial
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.ring_extension import RingExtension_generic
from sage.sets.cartesian_product import CartesianProduct
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from ..._support.types import RingElement

_GROUP = re.compile(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]")


def numerator_ring(A: Parent) -> Parent | None:
    """The ring of which A is the fraction field, or ``None``."""
    if isinstance(A, FractionField_generic):
        return A.ring()
    return A.gen().numerator().parent() if A in FunctionFields() and A.base_field() is A else None


def inner_rings(A: Parent) -> Sequence[Parent]:
    """The rings that A was built from directly."""
    if isinstance(A, CartesianProduct):
        return A.cartesian_factors()
    if isinstance(A, RingExtension_generic):
        return A.backend(force=True), A.base()
    if hasattr(A, "_ring_of_values_"):
        return [A._ring_of_values_()]
    base = A.base_ring()
    return [] if base is None or base is A else [base]


def prints_badly(A: Parent) -> bool:
    """Whether Sage's text of an element may hold a matrix, or an integer that stands for an element of a field."""
    if isinstance(A, FiniteField):
        return bool(getattr(getattr(A, "_cache", None), "repr", 0))
    return isinstance(A, MatrixSpace) or any(map(prints_badly, inner_rings(A)))


def extension_fields(A: Parent) -> list[Parent]:
    """The finite fields that are not prime, among A and all that it was built from."""
    if isinstance(A, FiniteField):
        return [A] * (A.degree() > 1)
    return [field for inner in inner_rings(A) for field in extension_fields(inner)]


def is_conway(F: Parent) -> bool:
    """Whether a finite field has the modulus that Sage, Magma and GAP all take by default."""
    p, degree = F.characteristic(), F.degree()
    return bool(exists_conway_polynomial(p, degree)) and F.modulus().list() == conway_polynomial(p, degree).list()


def is_sum(text: str) -> bool:
    """Whether the text has a sign outside all brackets, other than a leading minus."""
    while (shorter := _GROUP.sub("_", text)) != text:
        text = shorter
    return "+" in text or "-" in text[1:]


def _bracketed(text: str, as_latex: bool) -> str:
    return rf"\left({text}\right)" if as_latex else f"({text})"


def _monomial(names: Sequence[str], exponents: Iterable[int], as_latex: bool) -> str:
    powers = [
        (latex_variable_name(name) if as_latex else name) + ("" if e == 1 else f"^{{{e}}}" if as_latex else f"^{e}")
        for name, e in zip(names, exponents, strict=True)
        if e
    ]
    return (" " if as_latex else "*").join(powers)


def _terms(x: Element, as_latex: bool) -> list[tuple[Element, str]]:
    """The coefficients of an element with their monomials, in Sage's order."""
    A: Parent = x.parent()
    if hasattr(x, "coefficient_tuple"):
        return list(zip(x.coefficient_tuple(), ["", *A.variable_names()], strict=True))
    if A in FunctionFields():
        return _terms(x.element(), as_latex)
    polynomial = x.lift() if hasattr(A, "cover_ring") else x
    if hasattr(polynomial, "exponents"):
        terms, names = polynomial.monomial_coefficients(), A.variable_names()
        if len(names) == 1 and not any(hasattr(e, "__len__") for e in terms):
            return [(terms[e], _monomial(names, [e], as_latex)) for e in sorted(terms, reverse=True)]
        return [(terms[e], _monomial(names, e, as_latex)) for e in polynomial.exponents()]
    coefficients, basis = x.monomial_coefficients(), A.basis()
    keys = [key for key in basis.keys() if key in coefficients]  # noqa: SIM118  (a Sage family lists its values)
    if hasattr(A, "_repr_term"):
        name = A._latex_term if as_latex else A._repr_term
    else:
        name = dict(zip(basis.keys(), A.variable_names(), strict=True)).get
    return [(coefficients[key], "" if basis[key] == A.one() else name(key)) for key in keys]


def _writer(as_latex: bool) -> Callable[[Any], str]:
    return (lambda x: str(latex(x))) if as_latex else repr


def _power(x: Any, as_latex: bool) -> str:
    F = x.parent()
    if F.gen().multiplicative_order() != F.cardinality() - 1:
        raise ValueError(f'notation="powers" needs a field whose generator is primitive, and that of {F} is not')
    return (
        str(x.polynomial())
        if x.polynomial().is_constant()
        else _monomial(F.variable_names(), [x.log(F.gen())], as_latex)
    )


def _written(x: Element, as_latex: bool, powers: bool) -> str:
    A: Parent = x.parent()
    is_matrix_in_latex = as_latex and hasattr(A, "left_table")  # an algebra that is given by its table
    if not prints_badly(A) and not is_matrix_in_latex and not (powers and extension_fields(A)):
        return _writer(as_latex)(x)
    if isinstance(A, FiniteField):
        return _power(x, as_latex) if powers and A.degree() > 1 else _writer(as_latex)(x.polynomial())
    if isinstance(A, RingExtension_generic):
        return _written(x.backend(force=True), as_latex, powers)
    if hasattr(A, "_ring_of_values_"):
        return _written(x.lift(), as_latex, powers)
    if isinstance(A, CartesianProduct):
        return _bracketed(", ".join(_written(y, as_latex, powers) for y in x.cartesian_factors()), as_latex)
    if isinstance(x, Matrix):
        rows = [[_written(x[i, j], as_latex, powers) for j in range(x.ncols())] for i in range(x.nrows())]
        if not as_latex:
            return "[" + ", ".join(f"[{', '.join(row)}]" for row in rows) + "]"
        body = " \\\\\n".join(" & ".join(row) for row in rows)
        return f"\\left(\\begin{{array}}{{{'r' * x.ncols()}}}\n{body}\n\\end{{array}}\\right)"
    if numerator_ring(A) is not None:
        top, bottom = (_written(part, as_latex, powers) for part in (x.numerator(), x.denominator()))
        return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}" if as_latex else f"({top})/({bottom})"
    texts = []
    for coefficient, monomial in _terms(x, as_latex):
        if not coefficient.is_zero():
            text = _written(coefficient, as_latex, powers)
            if monomial:
                factor = _bracketed(text, as_latex) if is_sum(text) else text
                text = monomial if text == "1" else factor + (" " if as_latex else "*") + monomial
            texts.append(text)
    return " + ".join(texts) or "0"


def element_text(x: RingElement, powers: bool = False) -> str:
    """With ``powers``, an element of a field is a power of its generator, unless it is an integer."""
    return _written(x, False, powers)


def element_latex(x: RingElement, powers: bool = False) -> str:
    return _written(x, True, powers)
