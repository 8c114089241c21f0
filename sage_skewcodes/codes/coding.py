"""Encoders and decoders by name."""

from __future__ import annotations

from typing import Any, ClassVar

from sage.coding.encoder import Encoder

from ..rings.containers import free_module, read_word
from ..rings.span import Span
from .base import SpannedCode


class GeneratorMatrixEncoder(Encoder):
    def __init__(self, code: Any) -> None:
        super().__init__(code)
        self._rows = Span(code._span.ring, code._generator_rows, code._span._find_systematic)

    def _repr_(self) -> str:
        return f"Generator matrix-based encoder for {self.code()}"

    def generator_matrix(self) -> Any:
        return self.code().generator_matrix()

    def message_space(self) -> Any:
        return free_module(self._rows.ring, len(self._rows.generators))

    def encode(self, word: Any) -> Any:
        ring, rows = self._rows.ring, self._rows.generators
        return self.code()._vector(ring.matmul(read_word(ring, word, len(rows), "the message")[None], rows)[0])

    def unencode_nocheck(self, c: Any) -> Any:
        return self.code()._vector(self._rows.coefficients(self.code()._word(c, "c")[None])[0])


class CodingMethods(SpannedCode):
    _registered_encoders: ClassVar[dict[str, Any]] = {"GeneratorMatrix": GeneratorMatrixEncoder}
    _registered_decoders: ClassVar[dict[str, Any]] = {}
