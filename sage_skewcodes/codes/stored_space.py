"""
All that additive, stabiliser or mixed codes have beside their words, as plain data for stores, tables and scripts.

``docs/store-format.md`` describes it.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import Any

from .._support.types import MatrixArray
from ..linalg import AdditiveMap
from ..metrics.pairs import pairs_of
from ..metrics.weights import Weight
from ..metrics.words import block_weight, read_word_metric
from ..rings.model.finite import FiniteRingModel
from ..rings.model.json_data import MALFORMED, name, natural
from ..rings.model.text import element_text
from ..rings.surjections import projection_with, subring_of
from ..skew.centre import finite_parts
from ..skew.element import SkewPolynomial
from ..skew.ring import skew_ring
from ..spans.ambient import Ambient, Block
from .mixed_moduli import MixedModuli
from .mixed_words import read_alphabet
from .paulis import pauli_strings
from .stored_ring import StoredRing, describe_ring, read_ring, read_weight

SPACE_KINDS = ("additive", "stabilizer", "mixed", "mixed-skew")


def _polynomial_data(f: SkewPolynomial) -> dict[str, Any]:
    ring, sigma, delta = finite_parts(f._arithmetic)
    arrays = {"sigma": sigma.matrix, "delta": delta.matrix, "f": f._coefficients}
    return {key: ring.indices(value).tolist() for key, value in arrays.items()} | {
        "variable": f.parent().variable_name()
    }


def _polynomial(ring: StoredRing, data: dict[str, Any]) -> SkewPolynomial:
    model = ring.model
    sigma, delta = (
        [*zip(model.decode_all(ring.basis), model.decode_all(ring.read(data[key])), strict=True)]
        for key in ("sigma", "delta")
    )
    return skew_ring(model.parent, sigma, delta, name(data["variable"]))._wrap(ring.read(data["f"]))


def _block(acting: StoredRing, data: dict[str, Any]) -> Block:
    source, target = acting.model, read_ring(data["ring"])
    on_basis = AdditiveMap(target.model.moduli, target.read(data["map"]), source.moduli, acting.basis).preimages(
        source.basis
    )[0]
    if (onto := projection_with(source, target.model, on_basis)) is None:
        raise ValueError(f"the stored map onto {target.model.parent} is no ring homomorphism")
    multiplier = None if data["multiplier"] is None else source.decode(acting.read(data["multiplier"]))
    return Block(read_alphabet(onto, multiplier, "a stored block"), natural(data["length"]))


@dataclass(frozen=True)
class Space:
    """``qudit`` is the GF(q) of stabiliser codes, whose words are held over GF(q²)."""

    ambient: Ambient
    moduli: MixedModuli | None = None
    qudit: FiniteRingModel | None = None

    @property
    def kind(self) -> str:
        return SPACE_KINDS[2 + bool(self.moduli) if self.ambient.mixed else bool(self.qudit)]

    def to_json(self) -> dict[str, Any]:
        """The numbers are those of ``describe_ring``."""
        ring, scalars = self.ambient.holder, self.ambient.scalars
        if self.qudit:
            return {"qudit": describe_ring(self.qudit).data}
        if not self.ambient.mixed:
            return {"scalars": None if scalars is None else ring.indices(scalars.rows).tolist()}
        blocks: list[dict[str, Any]] = [
            {
                "ring": describe_ring(own.ring).data,
                "length": length,
                "map": own.ring.indices(own.onto.matrix).tolist(),
                "multiplier": None
                if own.multiplier is None or not ring.is_commutative
                else int(ring.indices(own.multiplier)),
            }
            for own, length in self.ambient.blocks
        ]
        for block, f in zip(blocks, self.moduli.moduli if self.moduli else (), strict=False):
            block |= _polynomial_data(f)
        return {"blocks": blocks}

    @classmethod
    def from_json(cls, ring: StoredRing, length: int, data: dict[str, Any]) -> Space:
        model = ring.model
        if "qudit" in data:
            qudit = read_ring(data["qudit"]).model
            if pairs_of(qudit).large is not model:
                raise ValueError(f"stabilizers over {qudit.parent} cannot be held in {model.parent}")
            return cls(Ambient(model, length).over(model.subgroup(model.one)), qudit=qudit)
        if "scalars" in data:
            scalars = None if data["scalars"] is None else subring_of(model, ring.read(data["scalars"]))
            return cls(Ambient(model, length).over(scalars))
        ambient = Ambient.of_blocks([_block(ring, block) for block in data["blocks"]])
        if ambient.length != length:
            raise ValueError(f"the stored blocks have {ambient.length} positions, and not {length}")
        if "f" not in data["blocks"][0]:
            return cls(ambient)
        plain = MixedModuli(ambient, tuple(_polynomial(read_ring(block["ring"]), block) for block in data["blocks"]))
        return cls(ambient, MixedModuli.read(plain.described()))  # which checks the twists

    def weight(self, ring: StoredRing, data: Any) -> Weight:
        """From the result of ``describe_metric``."""
        if not self.ambient.mixed:
            return read_word_metric(self.ambient, data) if data == "symplectic" else read_weight(ring, data)
        pairs = zip(self.ambient.blocks, data, strict=True)
        return block_weight(self.ambient, tuple(read_weight(read_ring(own["ring"]), own["metric"]) for _, own in pairs))

    def generator_texts(self, words: MatrixArray) -> list[str]:
        if self.qudit and self.qudit.size == 2:
            return pauli_strings(pairs_of(self.qudit).apart(words))
        if self.moduli:
            return [f"({' | '.join(map(element_text, blocks))})" for blocks in self.moduli.polynomials(words)]
        pairs = [*zip(self.ambient.blocks, self.ambient.parts(words), strict=True)]
        rows = (
            " | ".join(", ".join(map(b.alphabet.ring.text, part[i])) for b, part in pairs) for i in range(len(words))
        )
        return [f"({row})" if self.ambient.mixed else f"[{row}]" for row in rows]

    def text(self, metric: Any = None) -> str:
        """One line that stands by itself."""
        data = {"ring": describe_ring(self.ambient.holder).data, "length": self.ambient.length, "space": self.to_json()}
        return json.dumps(
            data | ({} if metric is None else {"metric": metric}), ensure_ascii=False, separators=(",", ":")
        )

    @classmethod
    def from_text(cls, text: str) -> tuple[Space, Weight | None]:
        try:
            ring = read_ring((data := json.loads(text))["ring"])
            space = cls.from_json(ring, natural(data["length"], 2**24), data["space"])
            return space, space.weight(ring, data["metric"]) if "metric" in data else None
        except MALFORMED as error:
            raise ValueError(f"the description of the space cannot be read: {error}") from None
