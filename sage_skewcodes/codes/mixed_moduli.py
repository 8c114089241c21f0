"""
The module R₁/R₁f₁ ⊕ … ⊕ R_l/R_l f_l over the skew ring R of its largest alphabet, and generators of its submodules.

REFERENCES:

- ``docs/algorithms/ambient.md``, "Skew codes"
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import zip_longest
from typing import Any

import numpy as np
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._support.arguments import shown
from .._support.types import ElementLike, IndexArray, MapLike, MatrixArray, PolynomialArray, PolynomialLike, WordArray
from ..distance import Shift
from ..linalg import Subgroup
from ..rings.model.sage_arrays import is_sequence, listed
from ..rings.projection import Projection
from ..rings.structure import structure_of
from ..rings.surjections import read_surjection, surjections
from ..rings.twists.maps import MatrixMap
from ..skew.arithmetic import SkewArithmetic, require_length
from ..skew.centre import finite_parts
from ..skew.element import SkewPolynomial
from ..skew.hensel import lifted_divisor
from ..skew.ring import as_skew_polynomial
from ..spans.ambient import Ambient, Block
from ..spans.span import Span
from ..submodules.generators import canonical_polynomials
from ..submodules.space import WordSpace, mixed_space
from .mixed_words import described_blocks, read_alphabet

ModulusLike = (
    PolynomialLike | tuple[PolynomialLike, MapLike | None] | tuple[PolynomialLike, MapLike | None, ElementLike | None]
)
"""A monic polynomial, and perhaps the map onto its base ring and the multiplier."""


def _objection(onto: Projection, acting: SkewArithmetic, own: SkewArithmetic) -> str | None:
    """Why the map does not take the twists of the one ring to those of the other."""
    ring, target = onto.source, onto.target
    for name, ours, theirs in (("sigma", acting.sigma, own.sigma), ("delta", acting.delta, own.delta)):
        for x in (*ring.generators, *ring.basis):
            if not target.equal(first := onto(ours(x)), second := theirs(onto(x))):
                there = f"{name}({target.text(onto(x))}) = {target.text(second)}"
                return f"{name}({ring.text(x)}) goes to {target.text(first)}, while {there} there"
    return None


def _compatible_map(acting: SkewArithmetic, own: SkewArithmetic, given: MapLike | None, name: str) -> Projection:
    """The usual map, or else the first that suits the twists."""
    ring, target = finite_parts(acting)[0], finite_parts(own)[0]
    first = read_surjection(ring, target, given, name)
    if (objection := _objection(first, acting, own)) is None:
        return first
    others = surjections(ring, target) if given is None and ring is not target else ()
    if found := next((onto for onto in others if not _objection(onto, acting, own)), None):
        return found
    raise ValueError(
        f"the twists of {name} must be those that the ring {ring.parent} gives its quotient, but {objection}"
    )


def _as_one_generator(f: SkewPolynomial, generators: list[PolynomialArray]) -> list[PolynomialArray]:
    """Over a chain ring without twists, where f has no repeated factor: g₀ + γ·g₁ + …, with divisors gᵢ of f."""
    arithmetic = f._arithmetic
    ring, sigma, delta = finite_parts(arithmetic)
    structure = structure_of(ring)
    if structure.uniformizer is None or not ring.is_commutative or not sigma.is_identity or not delta.is_zero:
        return generators
    (residue,) = structure.residue_fields
    if not PolynomialRing(residue.target.parent, "x")(
        residue.target.decode_all(residue(f._coefficients))
    ).is_squarefree():
        return generators
    total = f._coefficients[:0]
    for g in generators:
        monic = ring.linear_map(ring.left_matrix(g[-1])).preimages(g)[0]
        total = arithmetic.add(
            total, ring.mul(g[-1], lifted_divisor(arithmetic, residue, f._coefficients, residue(monic)))
        )
    return [total] if generators else []


@dataclass(frozen=True)
class MixedModuli:
    """One monic polynomial for each block of ``ambient``."""

    ambient: Ambient
    moduli: tuple[SkewPolynomial, ...]

    @classmethod
    def read(cls, moduli: Iterable[ModulusLike]) -> MixedModuli:
        given: list[Any] = listed(moduli, "moduli") if is_sequence(moduli) else []
        entries: list[Any] = [
            [*each, None, None][:3] if isinstance(each, tuple | list) and 0 < len(each) < 4 else [each, None, None]
            for each in given
        ]
        if not entries:
            raise TypeError(f"moduli must be a list with a monic polynomial for each block, not {shown(moduli)}")
        polynomials = [as_skew_polynomial(entry[0], f"moduli[{i}]") for i, entry in enumerate(entries)]
        for i, f in enumerate(polynomials):
            if not f.is_monic() or f.degree() < 1 or not f._arithmetic.ring.is_finite:
                raise ValueError(
                    f"moduli[{i}] must be monic, of positive degree and over a finite ring, not {shown(f)}"
                )
        acting, blocks = max((f._arithmetic for f in polynomials), key=lambda own: finite_parts(own)[0].size), []
        for i, (f, (_, onto, multiplier)) in enumerate(zip(polynomials, entries, strict=True)):
            alphabet = read_alphabet(
                _compatible_map(acting, f._arithmetic, onto, f"moduli[{i}]"), multiplier, f"moduli[{i}]"
            )
            blocks.append(Block(alphabet, int(f.degree())))
        require_length((ambient := Ambient.of_blocks(blocks)).length, ambient.holder.rank)
        return cls(ambient, tuple(polynomials))

    def described(self) -> list[ModulusLike]:
        """What ``read`` builds this from again."""
        return [(f, *block[2:]) for f, block in zip(self.moduli, described_blocks(self.ambient), strict=True)]

    def coefficients(self) -> list[IndexArray]:
        """Those of each modulus, as indices."""
        return [b.alphabet.ring.indices(f._coefficients) for f, b in zip(self.moduli, self.ambient.blocks, strict=True)]

    def twists(self, block: int) -> dict[str, MatrixMap]:
        """σ and δ of one block, by their names."""
        return dict(zip(("sigma", "delta"), finite_parts(self.moduli[block]._arithmetic)[1:], strict=True))

    def text(self) -> str:
        return " | ".join(map(str, self.moduli))

    @cached_property
    def acting(self) -> SkewPolynomial:
        """The modulus of the first block over the ring that acts."""
        return next(f for f in self.moduli if f._arithmetic.ring is self.ambient.ring)

    @cached_property
    def lifts(self) -> list[PolynomialArray]:
        """Monic polynomials over the ring that acts, with these images."""
        pairs = zip(self.ambient.blocks, self.moduli, strict=True)
        return [
            np.vstack([block.alphabet.onto.lift(f._coefficients[:-1]), self.ambient.holder.one]) for block, f in pairs
        ]

    @property
    def space(self) -> WordSpace:
        """In it a code is the module of all the lifts of its words."""
        return mixed_space(self.acting._arithmetic, self.lifts, self.ambient)

    @cached_property
    def shift(self) -> Shift | None:
        """Multiplication by X on the words as they are held, if each modulus is Xⁿ − a."""
        (ring, sigma, delta), constants = finite_parts(self.acting._arithmetic), []
        if not delta.is_zero or any(f[1:-1].any() for f in self.lifts):
            return None
        for (alphabet, length), f in zip(self.ambient.blocks, self.lifts, strict=True):
            # The symbol 1 is held as m, and must go to a·m. Where m vanishes, 1 keeps the map bijective.
            m = alphabet.held(alphabet.ring.one)
            found = ring.linear_map(ring.left_matrix(sigma(m))).preimages(ring.mul(ring.neg(f[0]), m)[None])[0][0]
            idle = [e for e in structure_of(ring).central_idempotents if not ring.mul(e, m).any()]
            constants.append((length, ring.reduce(found + sum(ring.sub(e, ring.mul(e, found)) for e in idle))))
        return Shift.skew(ring, sigma.matrix, constants)

    def times_x(self, words: MatrixArray) -> MatrixArray:
        pairs = zip(self.moduli, self.ambient.parts(words), strict=True)
        return self.ambient.joined([f._arithmetic.shift_modulo(f._coefficients, part) for f, part in pairs])

    def span_of(self, words: MatrixArray) -> Span:
        """The submodule that these words generate."""
        space, ambient = self.space, self.ambient
        rows = space.words(
            space.rows(
                space.forms(
                    space.vectors(ambient.lifted(words if len(words) else ambient.holder.zeros(1, ambient.length)))[
                        None
                    ]
                )
            )[0]
        )
        return Span(ambient.ring, ambient.reduced(rows), additive=True, ambient=ambient)

    def _block_of(self, number: int, p: Any, argument: str) -> WordArray:
        """A polynomial over the ring that acts stands for its image."""
        f, alphabet, R = self.moduli[number], self.ambient.blocks[number].alphabet, self.acting.parent()
        if (
            alphabet.ring is not self.ambient.ring
            and hasattr(p, "degree")
            and hasattr(p, "base_ring")
            and p.base_ring() is R.base_ring()
        ):
            coefficients = f._arithmetic.trim(alphabet.onto(R._own(p, argument)._coefficients))
        else:
            coefficients = f.parent()._own(p, argument)._coefficients
        return f._arithmetic.pad(f._arithmetic.right_divide(coefficients, f._coefficients)[1], int(f.degree()))

    def word_of(self, generator: Any, argument: str) -> WordArray:
        """From one polynomial for each block, or a text with bars."""
        if isinstance(generator, str):
            bare = generator.strip()
            parts: list[Any] = (bare[1:-1] if bare[:1] + bare[-1:] == "()" and _is_one_bracket(bare) else bare).split(
                "|"
            )
        else:
            parts = listed(generator, argument) if is_sequence(generator) else [generator]
        if len(parts) != len(self.moduli):
            raise ValueError(
                f"{argument} must have a polynomial for each of the {len(self.moduli)} blocks, not {shown(generator)}"
            )
        return self.ambient.joined([self._block_of(i, p, f"block {i} of {argument}") for i, p in enumerate(parts)])

    def polynomials(self, words: MatrixArray) -> list[tuple[SkewPolynomial, ...]]:
        pairs = [*zip(self.moduli, self.ambient.parts(words), strict=True)]
        return [tuple(f.parent()._wrap(f._arithmetic.trim(part[i])) for f, part in pairs) for i in range(len(words))]

    def canonical_words(self, span: Span) -> MatrixArray:
        """For each block, generators of what the words that end with it have there, with the least beginnings."""
        ambient, rings = self.ambient, [block.alphabet.ring for block in self.ambient.blocks]
        widths = [ring.rank * block.length for ring, block in zip(rings, ambient.blocks, strict=True)]
        flat = np.hstack(
            [part.reshape(len(part), width) for part, width in zip(ambient.parts(span.echelon), widths, strict=True)]
        )
        group, ends = Subgroup([m for own in ambient.alphabets() for m in own.ring.moduli], flat), np.cumsum(widths)
        found = [group.rows[:0]]
        for f, ring, end, width in zip(self.moduli, rings, ends.tolist(), widths, strict=True):
            rows = group.rows[[end - width <= pivot < end for pivot in group.pivots], end - width : end]
            generators = _generators(f, rows.reshape(len(rows), width // ring.rank, ring.rank).astype(ring.dtype))
            starts = np.zeros((len(generators), len(group.moduli)), dtype=group.dtype)
            for start, g in zip(starts, generators, strict=True):
                start[end - width : end - width + g.size] = g.ravel()
            found.append(starts + group.reduce(-group.reduce(starts)))
        parts = np.split(np.concatenate(found), ends[:-1], axis=1)
        return ambient.joined(
            [
                part.reshape(len(part), b.length, ring.rank).astype(ring.dtype)
                for part, ring, b in zip(parts, rings, ambient.blocks, strict=True)
            ]
        )


def _is_one_bracket(text: str) -> bool:
    """Whether the first bracket is closed only at the end."""
    depths = np.cumsum([(c == "(") - (c == ")") for c in text])
    return bool((depths[:-1] > 0).all())


def _generators(f: SkewPolynomial, rows: MatrixArray) -> Sequence[PolynomialArray]:
    """Of the submodule of R/Rf with these words. Those of the components of the ring are added up."""
    if not len(rows):
        return []
    arithmetic = f._arithmetic
    parts = zip_longest(*canonical_polynomials(arithmetic, rows), fillvalue=f._coefficients[:0])
    return _as_one_generator(f, [reduce(arithmetic.add, each) for each in parts])
