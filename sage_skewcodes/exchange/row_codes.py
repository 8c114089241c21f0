"""The code that a row of a table describes."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from .._support.arguments import shown
from ..codes.linear import RingLinearCode
from ..rings.model.registry import finite_model_of
from ..rings.model.spellings import one_spelling
from ..rings.projection import Projection
from ..rings.structure import structure_of
from ..skew.arithmetic import require_length
from ..skew.element import SkewPolynomial
from ..skew.ring import SkewRing, skew_ring
from .claims import Claim
from .descriptions import code_from
from .headings import Row, key_of
from .settings import Setting
from .text import inside, split_outside

Rewriting = Callable[[SkewPolynomial], SkewPolynomial]
"""How another convention changes a generator as it is printed."""


class RowCode(NamedTuple):
    """``flaws`` name the generators that are no divisors, and ``notes`` what had to be inferred."""

    code: Any
    flaws: list[str]
    notes: list[str]


def _whole(text: str, name: str) -> int | None:
    if text and not re.fullmatch(r"[0-9]{1,9}(\.0*)?", text.strip("{}")):
        raise ValueError(f"{name} must be a whole number, not {shown(text)}")
    return int(float(text.strip("{}"))) if text else None


def bare(cell: str) -> str:
    """Without the g(x) = before it, or the angle brackets of an ideal."""
    cell = re.sub(r"^[^\W\d_]_?\{?\d?\}?(\([xX]\))?\s*=", "", cell).strip()
    return re.sub(r"^(?:\\langle|[<⟨])(.*)(?:\\rangle|[>⟩])$", r"\1", cell).strip()


class _Builder:
    """For one row under one setting."""

    def __init__(self, row: Row, setting: Setting, claims: list[Claim], rewrite: Rewriting) -> None:
        self._row, self._setting, self._rewrite = row, setting, rewrite
        self._R, self._reader = setting.R, setting.reader
        self._ring = finite_model_of(setting.R.base_ring())
        parts = structure_of(self._ring).components
        self._parts = [parts[i] for i in setting.order or range(len(parts))] if len(parts) > 1 else []
        self._lengths = [claim.length for claim in claims if claim.length]
        self._n, self._m = _whole(row.text("n"), "n"), _whole(row.text("m"), "the block length")
        self.flaws, self.notes = list[str](), list[str]()

    def _own_ring(self, part: Projection) -> SkewRing:
        return skew_ring(part.target.parent, None, None, self._R.variable_name())

    def _projected(self, part: Projection, p: SkewPolynomial) -> list[Any]:
        return part.target.decode_all(part(self._ring.encode_all(p.list())))

    def _component(self, part: Projection, text: str, is_constant: bool = False) -> SkewPolynomial:
        """It is written over the component's own ring, or else over the whole ring."""

        def read(R: SkewRing) -> SkewPolynomial:
            return R(self._reader.element(R.base_ring(), text)) if is_constant else self._reader.polynomial(R, text)

        if not is_constant and self._has_product(text):  # which must be taken in the skew ring
            return self._unit(part) * read(self._R)
        try:
            values = read(self._own_ring(part)).list()
        except ValueError as error:
            try:
                values = self._projected(part, read(self._R))
            except ValueError:
                raise error from None
        return self._R(self._ring.decode_all(part.lift(part.target.encode_all(values))))

    def _has_product(self, text: str) -> bool:
        """Whether anything stands to the right of the variable within a term."""
        variable = re.escape(self._R.variable_name())
        is_twisted = not self._R._arithmetic.sigma.is_identity or not self._R._arithmetic.delta.is_zero
        return is_twisted and bool(
            re.search(
                rf"(?i){variable}(?:\^\{{?\d+\}}?|[\d⁰¹²³⁴-⁹]*)\s*[^\s\d⁰¹²³⁴-⁹^+\-−–}}]|{variable}[^()]*\)", text
            )
        )

    def _unit(self, part: Projection) -> SkewPolynomial:
        return self._R(self._ring.decode(part.lift(part.target.one)))

    def _constants(self) -> list[SkewPolynomial]:
        """One, or one for each block."""
        cells = [cell for _, cell in self._row.of("constants") if cell]
        headings = [heading for heading, _ in self._row.of("constants") if key_of(heading) == "delta"]
        if headings and not self._R._arithmetic.delta.is_zero:
            raise ValueError(f"{shown(headings[0])} may head a constant or a derivation: give it another heading")
        is_element = len(cells) == 1 and self._ring.reads_sequences and not self._parts
        items = cells if len(cells) != 1 or is_element else split_outside(cells[0], ",")
        if len(items) == 1 and not is_element:
            items = split_outside(inside(items[0], "(") or "", ",") if "," in items[0] else items
        if self._parts and len(items) == len(self._parts):
            parts = (self._component(part, text, True) for part, text in zip(self._parts, items, strict=True))
            return [sum(parts, self._R(0))]
        return [self._R(self._reader.element(self._R.base_ring(), text)) for text in items]

    def _items(self, cell: str) -> list[str]:
        """The generators in one cell. Commas may also part the coefficients of one string."""
        items = split_outside(bare(cell), ",")
        is_one_string = (
            self._reader.digits and not self._setting.is_own and all(len(item) < 3 or "^" in item for item in items)
        )
        return [bare(cell)] if is_one_string else items

    def _generators(self, role: str) -> tuple[list[list[SkewPolynomial]], list[tuple[str, Projection | None]]]:
        """Each as its blocks, and for each its heading and its component."""
        cells, R = self._row.of(role), self._R
        if self._setting.is_own:  # a ring with fewer components leaves columns empty
            cells = [pair for pair in cells if pair[1]]
        if not cells or not all(cell for _, cell in cells):
            raise ValueError(
                f"the cell for {next((heading for heading, cell in cells if not cell), 'the generator')} is empty"
            )
        heading, first = cells[0][0], bare(cells[0][1])
        items = split_outside(inside(first, "(") or "", ",")
        if (
            len(cells) == 1 < len(items) == len(self._parts)
            and not self._setting.is_own
            and not self._ring.reads_sequences
        ):
            cells = [(f"{heading}, part {i}", item) for i, item in enumerate(items, start=1)]
        if len(cells) == len(self._parts):
            pairs = [
                (name, part, text)
                for (name, cell), part in zip(cells, self._parts, strict=True)
                for text in self._items(cell)
            ]
            found = [[self._rewrite(self._component(part, text))] for _, part, text in pairs]
            return found, [pair[:2] for pair in pairs]
        if len(cells) > 1 and self._parts:
            raise ValueError(
                f"{R.base_ring()} has {len(self._parts)} components, and the table has {len(cells)} generators"
            )
        texts = [(name, text) for name, cell in cells for text in self._items(cell)]
        if self._setting.kind == "words" and self._reader.digits:
            return [[*map(R, self._reader.word(R.base_ring(), text))] for _, text in texts], []
        found = [[*map(self._rewrite, self._reader.blocks(R, text))] for _, text in texts]
        are_blocks = structure_of(self._ring).is_field or self._m is not None or self._row.of("factor")
        if len(found) > 1 and all(len(blocks) == 1 for blocks in found) and are_blocks and not self._setting.is_own:
            return [[p for (p,) in found]], []
        return found, [(name, None) for name, _ in texts]

    def _block_length(self, count: int) -> int:
        if self._m is not None or (self._n is not None and count == 1):
            return self._m or self._n or 0
        if self._n is None:
            if not self._lengths:
                raise ValueError("the row states no length")
            phi = self._setting.gray_map
            is_of_image = phi and len(set(self._lengths)) == 1 and self._row.of("image")
            return min(self._lengths) // count // (phi._width if phi and is_of_image else 1)
        if self._n * count in self._lengths and self._n not in self._lengths:
            return self._n
        if self._n % count:
            raise ValueError(f"{count} blocks need a length that they divide, not {self._n}")
        return self._n // count

    def _inferred_constant(self, m: int, generators: list[list[SkewPolynomial]]) -> SkewPolynomial:
        """Where neither a column nor the caption gives it, it is 1, or else the one for which g divides."""
        R, g = self._R, sum((blocks[0] for blocks in generators), self._R(0))
        if self._setting.constant is not None or len(generators[0]) > 1 or g.degree() < 1 or not g.is_monic():
            return R(self._setting.constant or 1)
        rest = R.gen() ** m % g
        if rest == 1 or rest.degree() != 0 or self._ring.inverse(self._ring.encode(rest[0])) is None:
            self.notes += ["The table gives no constant, so 1 was assumed."] * (rest != 1)
            return R(1)
        self.notes.append(f"The table gives no constant, and the generator divides {R.gen()}^{m} - a for a = {rest}.")
        return rest

    def _moduli(self, generators: list[list[SkewPolynomial]]) -> list[SkewPolynomial]:
        if self._setting.kind:
            return []
        if text := self._row.text("f") or self._setting.modulus:
            return [self._reader.polynomial(self._R, item) for item in self._items(text)]
        require_length(m := self._block_length(len(generators[0])), self._ring.rank)
        if m < 1:
            raise ValueError("the length must be at least 1, not 0")
        return [self._R.gen() ** m - a for a in self._constants() or [self._inferred_constant(m, generators)]]

    def _note_flaw(self, f: SkewPolynomial, g: SkewPolynomial, heading: str, part: Projection | None) -> None:
        """Over a field, a generator polynomial is a right divisor. Over other rings it need not be."""
        target = self._ring if part is None else part.target
        if not g or not structure_of(target).is_field:
            return
        unit = self._R(1) if part is None else self._unit(part)
        if unit * (X := self._R.gen()) != X * unit:  # σ moves the component
            return
        rest: Any = unit * (f % (g + (1 - unit) * X ** g.degree()))
        if rest:
            rest = rest if part is None else self._own_ring(part)(self._projected(part, rest))
            self.flaws.append(f"{heading} is no right divisor of the modulus, and leaves the remainder {shown(rest)}.")

    def _cofactor(self, moduli: list[SkewPolynomial], h: SkewPolynomial, heading: str) -> SkewPolynomial:
        if len(moduli) != 1:
            raise ValueError("a check polynomial is read only for a code with one modulus")
        g, rest = moduli[0].left_quo_rem(h)
        if rest:
            self.flaws.append(f"{heading} is no left divisor of the modulus, and leaves the remainder {shown(rest)}.")
        return g

    def _with_factor(self, blocks: list[SkewPolynomial], moduli: list[SkewPolynomial]) -> list[SkewPolynomial]:
        """Some tables print the f·g where others print the f."""
        ((heading, cell),) = self._row.of("factor") or self._row.of("check")
        g = self._rewrite(self._reader.polynomial(self._R, bare(cell)))
        g = g if self._row.of("factor") else self._cofactor(moduli, g, heading)
        return [p * g for p in blocks] if any(p % g for p in blocks) else blocks

    def code(self) -> RingLinearCode:
        is_check = not self._row.of("generators")
        generators, origins = self._generators("check" if is_check else "generators")
        moduli = self._moduli(generators)
        if is_check:
            if len(generators) > 1 or len(generators[0]) > 1:
                raise ValueError("a check polynomial is read only for a code with one generator and one block")
            generators, origins = [[self._cofactor(moduli, generators[0][0], origins[0][0])]], []
        elif self._row.of("factor") or self._row.of("check"):
            if len(generators) > 1:
                raise ValueError("it is not clear what the polynomials beside g or h are: name the columns")
            generators, origins = [self._with_factor(generators[0], moduli)], []
        for blocks, (heading, part) in zip(generators, origins, strict=False) if len(moduli) == 1 else ():
            if len(blocks) == 1 and (part is not None or len(generators) == 1):
                self._note_flaw(moduli[0], blocks[0], heading, part)
        length = sum(f.degree() for f in moduli) or self._n or min(self._lengths, default=0)
        if length < 1:
            raise ValueError("the row states no length")
        return code_from(self._R, int(length), moduli, generators, self._setting.side, self._setting.kind == "words")


def linear_code_of_row(row: Row, setting: Setting, claims: list[Claim], rewrite: Rewriting) -> RowCode:
    builder = _Builder(row, setting, claims, rewrite)
    with one_spelling():
        return RowCode(builder.code(), builder.flaws, builder.notes)
