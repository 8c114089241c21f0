"""What our encoders and decoders have in common."""

from __future__ import annotations

from operator import methodcaller
from typing import Any, ClassVar

from ..._support.types import Reduction
from ..base import SpannedCode
from ..word_code import WordCode
from .interface import CodeInterface


class Coder:
    """An encoder or a decoder. Its ``_name`` in the registry, its code and its ``_options`` determine it."""

    _name: ClassVar[str]
    _needs_linearity: ClassVar[bool] = True
    _code: CodeInterface
    _options: dict[str, Any]

    @classmethod
    def _objection(cls, code: CodeInterface) -> str | None:
        """Why it does not suit ``code``, as the rest of a sentence about it."""
        return None

    def _accept(self, code: CodeInterface, kind: str, **options: Any) -> None:
        """Refuses a code that does not suit, and records the options."""
        if not isinstance(code, SpannedCode if self._needs_linearity else WordCode):
            raise TypeError(f"code must be a RingLinearCode, not {code!r}")
        if objection := self._objection(code):
            raise ValueError(f"the {self._name} {kind} {objection}")
        self._kind, self._options = kind, options

    def _title(self) -> str:
        """What it is called in print, before the name of its code."""
        raise NotImplementedError

    def _repr_(self) -> str:
        return f"{self._title()} for {self._code}"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._title()} for }}{self._code._latex_()}"

    def __reduce__(self) -> Reduction:
        return methodcaller(self._kind, self._name, **self._options), (self._code,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Coder) or type(self) is not type(other) or self._options != other._options:
            return False
        # Equal codes with other generators number their words differently.
        return self._code == other._code and self._code._ring.equal(
            self._code._generator_rows, other._code._generator_rows
        )

    def __hash__(self) -> int:
        return hash((self._name, self._code))
