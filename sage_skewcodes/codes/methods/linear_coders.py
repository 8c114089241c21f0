"""The encoders and decoders of linear codes, and the choice of the default decoder."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import Any

from sage.coding.decoder import Decoder

from ..._support.errors import TooMuchWork, reworded
from ..._support.limits import LIMITS
from ..._support.types import Matrix, Metric, WordArray
from ...decoding.cosets import count_cosets
from ...decoding.patterns import is_known_metric, sphere_sizes
from ...distance import Distance
from ...metrics.gray import read_metric
from ...rings.model.finite import FiniteRingModel
from ..coders.algebraic_decoder import AlternantDecoder, AlternantErasureDecoder
from ..coders.decoders import (
    BoundedDistanceDecoder,
    InformationSetDecoder,
    NearestNeighborDecoder,
    SyndromeDecoder,
)
from ..coders.encoders import GeneratorMatrixEncoder, PolynomialEncoder, SystematicEncoder
from ..coders.reducing_decoders import ComponentDecoder, LayerDecoder
from .coder_registry import CoderClass, CoderRegistry, objection_of
from .cyclic import CyclicMethods
from .duality import DualityMethods
from .module_structure import ModuleMethods

# So many coset leaders are found, and so many codewords compared, in a moment.
_QUICK_TABLE, _QUICK_LIST = 2**16, 2**12
# The table is filled weight by weight, so many different weights make it slow.
_FEW_WEIGHTS = 16
# In estimated seconds: the look for a light word before the algebraic decoder is judged, and the longest search for the
# minimum distance that a default decoder is worth where there is an algebraic one.
_FIRST_LOOK, _LONGEST_WAIT = 0.1, 600

# These stay out of ``_registered_decoders``, where Sage's ``PuncturedCode`` takes any decoder of erasures unasked.
_ALTERNANT_DECODERS = {"Algebraic": AlternantDecoder, "ErrorErasure": AlternantErasureDecoder}


def _is_for_lowered_limit(error: TooMuchWork) -> bool:
    return error.limit is not None and error.estimate <= LIMITS[error.limit].default


class CoderMethods(CoderRegistry, CyclicMethods, DualityMethods, ModuleMethods):
    """All the coders that need a module over the base ring."""

    _unregistered_decoders = _ALTERNANT_DECODERS  # type: ignore[assignment]
    _registered_encoders: dict[str, CoderClass] = {  # noqa: RUF012
        coder._name: coder for coder in (GeneratorMatrixEncoder, SystematicEncoder, PolynomialEncoder)
    }

    _registered_decoders: dict[str, CoderClass] = {  # noqa: RUF012
        "Syndrome": SyndromeDecoder,
        "NearestNeighbor": NearestNeighborDecoder,
        "BoundedDistance": BoundedDistanceDecoder,
        "InformationSet": InformationSetDecoder,
        "Layers": LayerDecoder,
        "Components": ComponentDecoder,
    }

    def _message_by_formula(self, word: WordArray) -> WordArray | None:
        """The coefficients of a codeword on the rows of the generator matrix, where they need no elimination."""
        return None

    def _has_algebraic_decoder(self) -> bool:
        """Whether the code is a Reed-Solomon, BCH or Goppa code over a field, and no user has taken the name."""
        is_ours = "Algebraic" not in self._registered_decoders and self._alternant_objection() is None
        return is_ours and (self._span.finite_ring.chart.is_field or self._is_over_field) and self._is_alternant()

    def _prefers_algebraic(self) -> bool:
        """Whether that decoder reaches half the minimum distance, or the search for the distance is too long."""
        weight, checks = read_metric(self._ring, "hamming"), self._alternant_checks().checks.count
        n, more = self._span.length, checks // 2 + 1
        # To correct more errors needs a distance of at least 2·more + 1, which Singleton's or Hamming's bound may bar.
        if 2 * more > n - len(self._generator_rows) or sum(sphere_sizes(weight, n, more)) > count_cosets(self._span):
            return True
        # The search is a fresh one, so that the choice does not depend on earlier questions.
        search = Distance(self._quick_span, weight, self._offered_symmetries(), checks + 1)
        if search.seconds_to_settle(2 * more + 1, _FIRST_LOOK) > _LONGEST_WAIT or search.upper <= 2 * more:
            return True
        return self._distance("hamming").bounds(inf, at_least=2 * more + 1)[1] <= 2 * more

    def _suitable_decoders(self, metric: Metric) -> Iterator[str]:
        """Names of decoders to try, the best first. The list is the same under all limits."""
        weight, cosets, words = read_metric(self._ring, metric), count_cosets(self._span), self._span.size
        if cosets <= _QUICK_TABLE and weight.maximum <= _FEW_WEIGHTS:
            yield "Syndrome"
        if is_known_metric(weight) and words <= _QUICK_LIST:
            yield "NearestNeighbor"
        is_algebraic = weight.name == "hamming" and self._has_algebraic_decoder()
        if is_algebraic and self._prefers_algebraic():
            yield "Algebraic"
        if weight.name == "hamming":
            yield from ("Components", "Layers")
        if is_known_metric(weight) and self._has_information_set:
            yield "BoundedDistance"
        if cosets <= LIMITS["syndrome_table"].default:
            yield "Syndrome"
        if is_known_metric(weight) and words <= LIMITS["listed_words"].default:
            yield "NearestNeighbor"
        if weight.name == "hamming" and not self._has_information_set:
            yield "BoundedDistance"
        yield "half table"
        if is_algebraic:
            yield "Algebraic"

    def _default_decoder(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Decoder:
        """
        The first suitable decoder that the default limits allow. If a lowered limit refuses that one, so does this.

        Where there is none, a raised limit may allow one. All that can be had so give the same answers: they are those
        that stop at half the distance, or over a ring that reduces to smaller ones, that reduction alone.
        """
        if not isinstance(self._ring, FiniteRingModel):
            raise NotImplementedError(f"decoding this code needs a finite ring, not {self.base_ring()}")
        metric = kwargs.get("metric", "hamming")
        if args or set(kwargs) - {"metric"}:
            return self.decoder("Syndrome", *args, **kwargs)
        refusals: list[TooMuchWork] = []
        beyond_defaults: list[Decoder] = []
        is_reducible = False
        for name in self._suitable_decoders(metric):
            is_reduction = name in ("Components", "Layers")
            if is_reduction and objection_of(self._registered_decoders[name], self):
                continue
            is_reducible |= is_reduction
            try:
                if name == "half table":
                    found = self.decoder("Syndrome", (self.minimum_distance(metric=metric) - 1) // 2, **kwargs)
                else:
                    found = self.decoder(name, **({} if is_reduction or name == "Algebraic" else kwargs))
            except TooMuchWork as error:
                if _is_for_lowered_limit(error):
                    raise
                refusals.append(error)
                continue
            if not found._passes_default_limits:
                return found
            if is_reduction or (not is_reducible and name != "Syndrome"):
                beyond_defaults.append(found)
        if beyond_defaults:
            return beyond_defaults[0]
        bounded = 'decoder("BoundedDistance", t) or ' * is_known_metric(read_metric(self._ring, metric))
        algebraic = ', or for decoder("Algebraic")' * ("Algebraic" in self._available("decoder"))
        raise reworded(
            refusals[0],
            f"no decoder reaches half the minimum distance of this code, since {refusals[0].reason}",
            f'ask for {bounded}decoder("Syndrome", t) with a small t{algebraic}',
        )

    def _encoder_matrix(self, name: str | None, options: dict[str, Any]) -> Matrix:
        return self.encoder(name, **options).generator_matrix()
