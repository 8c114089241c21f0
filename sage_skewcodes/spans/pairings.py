"""
The forms under which additive and mixed codes have duals. Each is a sum over the positions, or over pairs of them.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Forms"
- [KKKS2006]_
"""

from __future__ import annotations

from dataclasses import dataclass
from math import isqrt

import numpy as np

from .._support.keeping import kept_on_owner
from .._support.types import Array, ElementArray, Form, IntegerMatrix, MatrixArray
from ..linalg import AdditiveMap, Subgroup, require_room
from ..rings.model.finite import FiniteRingModel
from ..rings.structure import as_sage_field, structure_of
from ..rings.twists.automorphisms import conjugation, frobenius
from ..rings.twists.forms import read_form
from ..rings.twists.maps import MatrixMap
from .ambient import Alphabet, Ambient
from .span import Span, flatten, unflatten

TRACE_FORMS = ("trace-euclidean", "trace-hermitian", "trace-alternating", "symplectic")


def _is_nondegenerate(ring: FiniteRingModel, trace: MatrixMap) -> bool:
    return ring.linear_map(*trace(ring.left_matrix(ring.basis))).kernel.size == 1


@kept_on_owner
def _absolute_trace(ring: FiniteRingModel) -> MatrixMap | None:
    """That of multiplication, if the ring is free over its prime ring and the form is not degenerate."""
    if len(set(ring.moduli)) > 1:
        return None
    traces = np.trace(ring.left_matrix(ring.basis), axis1=1, axis2=2) % ring.characteristic
    trace = MatrixMap(ring, ring.reduce(traces[:, None] * ring.one))
    return trace if _is_nondegenerate(ring, trace) else None


def trace_of(ring: FiniteRingModel, scalars: Subgroup | None, form: str) -> MatrixMap:
    """The trace to the prime ring, or else the sum of the powers of Frobenius, if its values are scalars."""
    if not ring.is_commutative:
        raise ValueError(f"form={form!r} needs a commutative ring, not {ring.parent}")
    if found := _absolute_trace(ring):
        return found
    if scalars is None:
        return MatrixMap(ring, ring.basis)
    step = frobenius(ring)
    trace = MatrixMap(ring, ring.reduce(np.sum([step.power(i).matrix for i in range(step.order)], axis=0)))
    if not scalars.contains(trace.matrix) or not _is_nondegenerate(ring, trace):
        raise ValueError(
            f"form={form!r} needs a trace into the scalars that is not degenerate, and {ring.parent} has none: pass "
            'scalars that hold all that Frobenius fixes, or take form="euclidean"'
        )
    return trace


@kept_on_owner
def quadratic_unit(field: FiniteRingModel) -> ElementArray:
    """The θ for which (a|b) stands for a + θ·b in GF(q²). It is the generator w, or w/(w + w̄) if q is even."""
    onto = as_sage_field(field)
    w = onto.lift(onto.target.encode(onto.target.parent.gen()))
    if field.characteristic > 2:
        return w
    return field.mul(w, field.unit_inverse(field.add(w, conjugation(field)(w)), "a trace"))


def is_quadratic(ring: FiniteRingModel) -> bool:
    return isqrt(ring.size) ** 2 == ring.size and structure_of(ring).is_field


@dataclass(frozen=True)
class Pairing:
    """
    ⟨x, y⟩ = ``outer``(Σ mᵢ·xᵢ·θ(yᵢ)) in A, with the multipliers mᵢ. If it ``is_symplectic``, y is (X|Z) and counts as
    (Z|−X). ``title`` follows the word "the".
    """

    title: str
    theta: MatrixMap
    outer: MatrixMap | None = None
    is_symplectic: bool = False

    def description(self) -> Form:
        """As a user gives it."""
        return self.theta.description() if self.outer is None else self.title.removesuffix(" form").lower()

    def _valued(self, sums: Array) -> Array:
        return sums if self.outer is None else self.outer(sums)

    def products(self, ambient: Ambient, left: MatrixArray, right: MatrixArray) -> Array:
        """Entry (i, j) is the product of ``left[i]`` and ``right[j]``."""
        ring = ambient.holder
        if ambient.mixed:
            left, right = ring.mul(multipliers_of(ambient)[None], ambient.lifted(left)), ambient.lifted(right)
        if self.is_symplectic:
            x, z = np.split(right, 2, axis=1)
            right = np.concatenate([z, ring.neg(x)], axis=1)
        return self._valued(ring.matmul(left, self.theta(right).swapaxes(0, 1)))

    def of_symbols(self, alphabet: Alphabet, left: Array, right: Array) -> Array:
        """What one position adds, for arrays of its symbols that broadcast."""
        ring, lift = alphabet.onto.source, alphabet.onto.lift
        assert alphabet.multiplier is not None
        return self._valued(ring.mul(ring.mul(alphabet.multiplier, lift(left)), self.theta(lift(right))))

    def annihilated(self, span: Span, among: MatrixArray) -> Span:
        """The sums y of the words ``among`` with ⟨c, y⟩ = 0 for each c of the span."""
        ambient, ring, rows = span.ambient, span.finite_ring, span.echelon
        values = self.products(ambient, rows, among).swapaxes(0, 1).reshape(len(among), len(rows) * ring.rank)
        kernel = AdditiveMap(ring.moduli * span.length, flatten(among), ring.moduli * len(rows), values).kernel
        if ambient.scalars is not None:
            ambient = ambient.over(ring.subgroup(self.theta.power(-1)(ambient.scalars.rows)))
        return Span(ring, unflatten(ring, kernel.rows), additive=True, ambient=ambient)

    def dual(self, span: Span) -> Span:
        require_room((span.length * span.ring.rank) ** 2, "the dual")
        return self.annihilated(span, span.ambient.basis)

    def gram(self, ring: FiniteRingModel) -> IntegerMatrix:
        """For a form with its values in the prime field: those of the pairs of the ring's basis, as integers."""
        values = self._valued(ring.mul(ring.basis[:, None], self.theta(ring.basis)[None]))
        place = int(np.flatnonzero(ring.one)[0])
        return np.asarray(values[..., place] * pow(int(ring.one[place]), -1, ring.characteristic) % ring.characteristic)


def multipliers_of(ambient: Ambient) -> MatrixArray:
    """That of each position."""
    for alphabet, _ in ambient.blocks:
        if alphabet.multiplier is None:
            raise ValueError(
                f"an inner product needs a commutative ring in which the annihilator of each block's ideal is "
                f"principal, and that fails for {alphabet.ring.parent} as a quotient of {ambient.ring.parent}"
            )
    return np.array([alphabet.multiplier for alphabet in ambient.alphabets()])


@kept_on_owner
def alternating_pairing(field: FiniteRingModel) -> Pairing:
    """tr((x·ȳ − x̄·y)/(θ̄ − θ)), with the trace from GF(q). That is the trace from GF(q²) of x·ȳ/(θ̄ − θ)."""
    if not is_quadratic(field):
        raise ValueError(f'form="trace-alternating" needs a field whose size is a square, not {field.parent}')
    bar, theta = conjugation(field), quadratic_unit(field)
    scaling = MatrixMap(field, field.left_matrix(field.unit_inverse(field.sub(bar(theta), theta), "a difference")))
    return Pairing("trace-alternating form", bar, trace_of(field, None, "trace-alternating").after(scaling))


def _trace_pairing(ambient: Ambient, name: str) -> Pairing:
    ring = ambient.holder
    if ambient.mixed:
        raise ValueError(f'form must be "euclidean", "hermitian" or an automorphism for a mixed code, not {name!r}')
    if name == "trace-alternating":
        return alternating_pairing(ring)
    if name == "symplectic" and ambient.length % 2:
        raise ValueError(f'form="symplectic" needs words (X|Z) of even length, not of length {ambient.length}')
    theta = conjugation(ring) if name == "trace-hermitian" else MatrixMap(ring, ring.basis)
    title = name.replace("-e", "-E").replace("-h", "-H")
    return Pairing(f"{title} form", theta, trace_of(ring, ambient.scalars, name), name == "symplectic")


def require_kept_blocks(ambient: Ambient, theta: MatrixMap) -> None:
    for alphabet, _ in ambient.mixed:
        if alphabet.onto(theta(alphabet.onto.kernel.rows)).any():
            raise ValueError(
                f"form must give an automorphism of {alphabet.ring.parent} too, unlike {theta.images_text()}"
            )


def read_pairing(ambient: Ambient, form: Form) -> Pairing:
    ring = ambient.holder
    if isinstance(form, str) and form.lower() in TRACE_FORMS:
        return _trace_pairing(ambient, form.lower())
    if isinstance(form, str) and form.lower() not in ("euclidean", "hermitian"):
        names = ", ".join(map(repr, (*TRACE_FORMS * (not ambient.mixed), "euclidean", "hermitian")))
        raise ValueError(f"form must be one of {names} or an automorphism, not {form!r}")
    if not ring.is_commutative:
        raise ValueError(f"the dual of an additive or mixed code needs a commutative ring, not {ring.parent}")
    theta = read_form(ring, form)
    assert isinstance(theta, MatrixMap)
    multipliers_of(ambient)
    require_kept_blocks(ambient, theta)
    return Pairing("Euclidean form" if theta.is_identity else f"form with {theta.images_text()}", theta)
