"""A group of commuting words (X|Z), from what a user gives or from a construction on classical codes."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from sage.coding.abstract_code import AbstractCode

from .._support.arguments import shown
from .._support.pari_guard import prime_field
from .._support.types import Code, GrayMapLike, MatrixArray, Ring
from ..metrics.pairs import field_pairs, half_field
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of, require_finite
from ..rings.model.sage_arrays import is_sequence, listed
from ..rings.structure import structure_of
from ..spans.ambient import Ambient
from ..spans.pairings import is_quadratic
from ..spans.span import Span
from .additive import AdditiveCode, ScalarsLike, read_scalars
from .group_code import needed_rows
from .linear import RingLinearCode, read_span
from .paulis import pauli_strings, read_paulis
from .symplectic import commuting_extension, hermitian_extension, symplectic_pairing
from .word_code import WordCode, any_span_of


@dataclass(frozen=True, eq=False)
class StabilizerGroup:
    """
    ``span`` has all the scalars that keep it, and ``rows`` are the user's generators.

    ``large`` is the GF(q²) that it came from. ``sources`` are codes whose symmetries may serve a search, by the half.
    """

    span: Span
    rows: MatrixArray | None = None
    large: FiniteRingModel | None = None
    sources: dict[int | None, WordCode] = field(default_factory=dict)

    @classmethod
    def of_sums(cls, ring: FiniteRingModel, rows: MatrixArray) -> StabilizerGroup:
        """It checks that they commute."""
        return _commuting(Span.within(Ambient(ring, rows.shape[1]).over(ring.subgroup(ring.one)), rows), rows, None)

    @cached_property
    def basis(self) -> MatrixArray:
        """Over GF(q) if the group is linear, and else over the prime field."""
        ring = self.span.finite_ring
        span = self.span if self.span.is_linear else self.span.over(ring.subgroup(ring.one))
        return needed_rows(span, np.concatenate([span.echelon[:0] if self.rows is None else self.rows, span.echelon]))

    @cached_property
    def normalizer(self) -> Span:
        ring = self.span.finite_ring
        return Span.of_sums(ring, symplectic_pairing(ring, False).dual(self.span).echelon)

    @cached_property
    def halves(self) -> list[tuple[Span, Span]] | None:
        """For a CSS code: the X parts of the normalizer and of the group, and then the Z parts."""
        x, z = np.arange(self.span.length).reshape(2, -1).tolist()
        if self.span.on_columns(x).size * self.span.on_columns(z).size != self.span.size:
            return None
        return [(self.normalizer.on_columns(half), self.span.on_columns(half)) for half in (x, z)]


def _require_field(ring: FiniteRingModel) -> FiniteRingModel:
    if not structure_of(ring).is_field:
        raise ValueError(f"a stabilizer code needs a field, not {ring.parent}: use css or hermitian, with a Gray map")
    return ring


def _commuting(span: Span, rows: MatrixArray, texts: list[str] | None, **origin: Any) -> StabilizerGroup:
    """The error names two of ``rows``, which span it over its scalars."""
    ring = _require_field(span.finite_ring)
    if span.length % 2:
        raise ValueError(f"generators must be words (X|Z) of even length, not of length {span.length}")
    pairing, count = (
        symplectic_pairing(ring, False),
        len(span.ambient.scalars.rows) if span.ambient.scalars else ring.rank,
    )
    multiples = span.ambient.multiples(rows) if len(rows) else rows
    for i, j in np.argwhere(ring.nonzero(pairing.products(span.ambient, multiples, rows)))[:1].tolist():
        names = texts or (
            pauli_strings(rows) if ring.size == 2 else [shown(tuple(ring.decode_all(row))) for row in rows]
        )
        first, advice = f"number {i // count}, {names[i // count]}", "see construction_x"
        if not pairing.products(span.ambient, rows, rows).any():
            first, advice = f"a multiple of {first}", f"pass scalars={ring.characteristic} to take only their sums"
        raise ValueError(
            f"generators must commute, and {first}, does not commute with number {j}, {names[j]}: {advice}"
        )
    return StabilizerGroup(span.over(span.all_scalars), rows, **origin)


def _as_pairs(
    span: Span, rows: MatrixArray, small: FiniteRingModel | None = None, source: WordCode | None = None
) -> StabilizerGroup:
    """For a code over GF(q²), and words whose sums it is."""
    large = _require_field(span.finite_ring)
    small = small or half_field(large)
    if not structure_of(small).is_field or small.size**2 != large.size:
        raise ValueError(
            f"base_ring must be the code's field or have the root of its size {large.size}, not {small.parent}"
        )
    words, texts = field_pairs(small, large).apart(rows), [shown(tuple(large.decode_all(row))) for row in rows]
    sums = Span.within(Ambient(small, words.shape[1]).over(small.subgroup(small.one)), words)
    return _commuting(sums, words, texts, large=large, sources={None: source} if source else {})


def _of_code(code: Code, base_ring: Ring | None) -> StabilizerGroup:
    ours = code if isinstance(code, AdditiveCode) else AdditiveCode(code)
    span, small = ours._span, None if base_ring is None else finite_model_of(base_ring, "a stabilizer code")
    ring = _require_field(span.finite_ring)
    if small is ring or (small is None and not is_quadratic(ring)):
        return _commuting(span, ours._generator_rows, None)
    rows = (
        ours._generator_rows
        if ours._scalars.size == ring.characteristic
        else span.ambient.multiples(ours._generator_rows)
    )
    return _as_pairs(span, rows, small, code if isinstance(code, WordCode) else None)


def read_group(generators: Any, base_ring: Ring | None, scalars: ScalarsLike | None) -> StabilizerGroup:
    if isinstance(generators, AbstractCode):
        if scalars is not None:
            raise ValueError(f"scalars must be left out for a code, which keeps its words, and it is {shown(scalars)}")
        return _of_code(generators, base_ring)
    given = re.findall(r"[^\s,;]+", generators) if isinstance(generators, str) else generators
    given = listed(given, "generators") if is_sequence(given) else given
    if isinstance(given, list) and given and all(isinstance(each, str) for each in given):
        ring, rows = (
            finite_model_of(prime_field(2) if base_ring is None else base_ring, "a stabilizer code"),
            read_paulis(given, "generators"),
        )
        if ring.size != 2:
            raise ValueError(f"base_ring must be GF(2) for Pauli strings, not {base_ring}: give a matrix (X|Z)")
        return _commuting(Span(ring, rows), rows, given)
    if isinstance(given, list) and not given:
        raise ValueError('generators must tell the length, and there are none: give the identity, such as "III"')
    span = read_span(given, base_ring, None, None, None)
    ring = _require_field(require_finite(span.ring, "a stabilizer code"))
    ambient = span.ambient if scalars is None else span.ambient.over(read_scalars(ring, scalars))
    return _commuting(Span.within(ambient, span.generators), span.generators, None)


def _linear(code: Code, gray_map: GrayMapLike | None, argument: str) -> Any:
    """Over a field."""
    if not isinstance(code, AbstractCode):
        raise TypeError(f"{argument} must be a code, not {shown(code)}")
    ours: Any = code if hasattr(code, "_over_field") else RingLinearCode(code)
    return ours._over_field(gray_map, argument)


def _css_span(x: Span, z: Span) -> Span:
    ring, n = x.finite_ring, x.length
    rows = ring.zeros(x.height + z.height, 2 * n)
    rows[: x.height, :n], rows[x.height :, n:] = x.generators, z.generators
    return Span(ring, rows)


def _smaller_side(code: Any, form: str) -> Any:
    return code if 2 * code.dimension() <= code.length() else code.dual_code(form)


def _self_orthogonal_side(code: Any, form: str) -> Any:
    if not (smaller := _smaller_side(code, form)).is_self_orthogonal(form):
        raise ValueError(f"code must contain its {form} dual or lie in it, and {code} does neither: see construction_x")
    return smaller


def by_css(code: Code, other: Code | None, gray_map: GrayMapLike | None) -> StabilizerGroup:
    first = _linear(code, gray_map, "code")
    if other is None:
        x = z = _self_orthogonal_side(first, "euclidean")
    else:
        second = _linear(other, gray_map, "other")
        first._matching_span(second)
        x, z = second.dual_code(), first.dual_code()
        if not x <= first:
            raise ValueError(f"code must contain the dual of other, and {first} does not contain that of {second}")
    span = _css_span(Span(x._ring, x._generator_rows), Span(z._ring, z._generator_rows))
    return StabilizerGroup(span, span.generators, sources={0: z.dual_code(), 1: x.dual_code()})


def by_hermitian(code: Code, gray_map: GrayMapLike | None) -> StabilizerGroup:
    ours = _linear(code, gray_map, "code")
    if not is_quadratic(ours._ring):
        raise ValueError(f"code must lie over a field whose size is a square, not over {ours.base_ring()}")
    return _of_code(_self_orthogonal_side(ours, "hermitian"), None)


def by_construction_x(code: Code, form: str | None, gray_map: GrayMapLike | None) -> StabilizerGroup:
    is_additive = isinstance(code, AdditiveCode) and gray_map is None
    ours: Any = code if is_additive else _linear(code, gray_map, "code")
    ring = _require_field(any_span_of(ours, "code").finite_ring)
    defaults = ("symplectic", "trace-alternating") if is_additive else ("euclidean", "hermitian")
    form = form or defaults[is_quadratic(ring)]
    if form in ("hermitian", "trace-alternating") and not is_quadratic(ring):
        raise ValueError(f"form={form!r} needs a field whose size is a square, not {ring.parent}")
    if form == "trace-alternating" and ours._span.all_scalars.size == ring.size:
        form = "hermitian"
    if form == "hermitian":
        return _of_code(RingLinearCode(hermitian_extension(_smaller_side(RingLinearCode(ours), form)._span)), None)
    if form == "euclidean":
        smaller = _smaller_side(RingLinearCode(ours), form)._span
        return StabilizerGroup(commuting_extension(_css_span(smaller, smaller)))
    additive = AdditiveCode(ours)
    span, large = min(additive, additive.dual_code(form), key=lambda each: each._span.size)._span, None
    if form == "trace-alternating":
        pairs, large = field_pairs(half_field(ring), ring), ring
        span = Span.of_sums(pairs.small, pairs.apart(span.echelon))
    return StabilizerGroup(commuting_extension(span.over(span.all_scalars)), large=large)
