"""The usual other ways in which the authors of a row may have meant it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations
from math import gcd
from typing import NamedTuple

from ..rings.model.registry import finite_model_of
from ..rings.model.text import extension_fields
from ..rings.structure import structure_of
from ..skew.element import SkewPolynomial
from ..skew.ring import skew_ring
from .row_codes import Rewriting
from .settings import Setting

_MOST_ELEMENTS, _MOST_ORDERS, _LARGEST_FIELD = 64, 120, 2**16


class Convention(NamedTuple):
    """``name`` follows the words "It would hold with"."""

    name: str
    setting: Setting
    rewrite: Rewriting = lambda p: p


def _sides(setting: Setting) -> Iterator[Convention]:
    R, arithmetic = setting.R, setting.R._arithmetic
    sigma, ring = arithmetic.sigma, arithmetic.ring
    if sigma.is_identity and arithmetic.delta.is_zero:
        return

    def on_the_right(p: SkewPolynomial) -> SkewPolynomial:
        return sum((R.gen() ** i * c for i, c in enumerate(p.list())), R(0))

    yield Convention("the coefficients on the right of the variable", setting, on_the_right)
    if (inverse := sigma.inverse) is None or not arithmetic.delta.is_zero or not ring.is_commutative:
        return
    opposite = replace(setting, R=skew_ring(R.base_ring(), inverse.description(), None, R.variable_name()))

    def as_right_ideal(p: SkewPolynomial) -> SkewPolynomial:
        """Moving each coefficient to the right of its power turns right ideals into left ones under σ⁻¹."""
        return sum((p.parent().gen() ** i * c for i, c in enumerate(p.list())), p.parent()(0))

    if opposite.R is not R:
        yield Convention("the other side, as a right ideal", opposite, as_right_ideal)
        yield Convention("the inverse of sigma, as in aX = X sigma(a)", opposite)


def _primitive_elements(setting: Setting) -> Iterator[Convention]:
    """One for each other primitive polynomial first, and then the conjugates."""
    fields = extension_fields(setting.R.base_ring())
    if len(fields) != 1 or (q := int(fields[0].cardinality())) > _LARGEST_FIELD or setting.reader.digits:
        return
    w, p, degree = fields[0].gen(), int(fields[0].characteristic()), int(fields[0].degree())
    if w.multiplicative_order() != q - 1:
        exponents = [
            (str(x), x)
            for x in islice((x for x in fields[0] if x and x.multiplicative_order() == q - 1), _MOST_ELEMENTS)
        ]
    else:
        units = [j for j in range(2, q - 1) if gcd(j, q - 1) == 1]
        units.sort(key=lambda j: any(j * p**i % (q - 1) < j for i in range(degree)))
        exponents = [(f"{fields[0].variable_name()}^{j}", w**j) for j in units[:_MOST_ELEMENTS]]
    for text, x in exponents:
        reader = replace(setting.reader, names={fields[0].variable_name(): x})
        yield Convention(
            f"the primitive element {text}, a root of {x.minimal_polynomial()}", replace(setting, reader=reader)
        )


def conventions(setting: Setting, metric: str) -> Iterator[Convention]:
    """``metric`` is the one in which a claim about the code itself has failed, if any."""
    ring = finite_model_of(setting.R.base_ring())
    yield Convention("the coefficients reversed", setting, lambda p: p.parent()(p.list()[::-1]))
    yield from _sides(setting)
    structure = structure_of(ring)
    usual = setting.order or tuple(range(len(structure.components)))
    for order in islice(permutations(usual), 1, _MOST_ORDERS):
        listed = ", ".join(ring.show(structure.central_idempotents[i]) for i in order)
        yield Convention(f"the idempotents in the order {listed}", replace(setting, order=order))
    yield Convention("no modulus, as a module code", replace(setting, kind="module"))
    for name in ("hamming", "lee", "euclidean", "homogeneous") if metric else ():
        if name != metric:
            yield Convention(f"the {name.capitalize()} metric", replace(setting, metric=name))
    yield from _primitive_elements(setting)
