"""What a code keeps of one of Sage's own codes that it wraps: its proved distance, its checks and its coders."""

from __future__ import annotations

from functools import cached_property, partial

import numpy as np

from ..._support.pari_guard import is_main_thread, require_main_thread
from ..._support.types import Code, MatrixArray, RingElement, WordArray
from ...skew.ring import skew_ring
from ...spans.elimination import Systematic
from ...spans.span import Span
from ..base import span_of
from ..coders.sage_coders import SageDecoder, SageEncoder
from ..principal_formulas import principal_span
from ..roots import CodeChecks
from ..sage_constructions import Construction, Cyclic, Goppa, ReedSolomon
from .coder_registry import CoderClass
from .linear_coders import CoderMethods


class WrappingMethods(CoderMethods):
    """``_wrapped`` is Sage's code itself, and ``_construction`` is what a saved code keeps of it."""

    _wrapped: Code | None = None
    _construction: Construction | None = None

    def _set_construction(self, construction: Construction | None) -> None:
        self._construction, span = construction, self._span
        if self._has_designed_rows:
            # Their number gives the size, which spares an elimination over the prime field.
            self._rank = span.height
            span.size = span.finite_ring.size**self._rank

    @cached_property
    def _generator_rows(self) -> MatrixArray:
        return self._span.generators if self._has_designed_rows else super()._generator_rows

    @property
    def _has_designed_rows(self) -> bool:
        """Whether it is a GRS, cyclic or Goppa code, or a subfield subcode, whose rows Sage makes independent."""
        return self._construction is not None and (self._construction.is_cyclic or self._construction.has_checks)

    @cached_property
    def _quick_span(self) -> Span:
        span, ring, made = self._span, self._ring, self._construction
        if isinstance(made, Cyclic):
            arithmetic = skew_ring(ring.parent)._arithmetic
            return principal_span(arithmetic, arithmetic.binomial(span.length, ring.one), ring.encode_all(made.g))
        if isinstance(made, ReedSolomon):
            redundancy = ring.encode_all(made.redundancy()).reshape(made.k, made.n - made.k, ring.rank)
            rows = np.concatenate([ring.identity(made.k), redundancy], axis=1)
            return Span.from_systematic(ring, Systematic(list(range(made.k)), rows))
        return span

    def _message_by_formula(self, word: WordArray) -> WordArray | None:
        found = None if self._construction is None else self._construction.message(self._ring.decode_all(word))
        return None if found is None else self._ring.encode_all(found)

    @cached_property
    def _sage_code(self) -> Code:
        """Sage's code, which is built again after loading. It is this code itself if there is none."""
        if self._wrapped is not None:
            return self._wrapped
        if self._construction is None:
            return self
        require_main_thread("building Sage's code again")
        built = self._construction.build()
        # Another version of Sage may order the positions differently.
        return built if built is not None and span_of(built, "code") == self._span else self

    @property
    def _wraps_cyclic_code(self) -> bool:
        return self._construction is not None and self._construction.is_cyclic

    def _proved_distance(self) -> int:
        if self._construction is None:
            return super()._proved_distance()
        bound = self._construction.distance()
        return max(bound, self._bch_lower_bound().distance) if self._wraps_cyclic_code else bound

    def _root_choice(self) -> tuple[RingElement, RingElement] | None:
        return None if self._construction is None else self._construction.root_choice()

    def _alternant_objection(self) -> str | None:
        if self._wraps_cyclic_code:
            return self._roots_objection()
        return None if self._construction and self._construction.has_checks else super()._alternant_objection()

    @cached_property
    def _constructed_checks(self) -> CodeChecks | None:
        is_checked = self._construction is not None and self._construction.has_checks
        return self._construction.checks(self._span.finite_ring) if self._construction and is_checked else None

    def _alternant_checks(self) -> CodeChecks:
        return self._constructed_checks or super()._alternant_checks()

    def _is_alternant(self) -> bool:
        if self._construction is None or not self._construction.has_checks:
            return super()._is_alternant()
        return is_main_thread() or not isinstance(self._construction, Goppa)

    def _inherited_coders(self, kind: str) -> dict[str, CoderClass]:
        code, adapter = self._sage_code, SageEncoder if kind == "encoder" else SageDecoder
        if code is self:
            return {}
        registry = getattr(code, f"_registered_{kind}s")
        return {name: partial(adapter, name, partial(coder, code)) for name, coder in registry.items()}
