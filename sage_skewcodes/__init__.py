"""Codes from skew polynomials over rings."""

from . import _sage  # noqa: F401  (Sage must start before anything imports a part of it)
from .codes.components import code_from_components
from .codes.linear import RingLinearCode
from .codes.principal import PrincipalSkewCode, SkewConstacyclicCode, SkewCyclicCode
from .codes.skew import SkewCode
from .rings.galois import GaloisRing
from .rings.gray import GrayMap
from .rings.symmetries import inner_derivation, primitive_idempotents, ring_automorphisms, sigma_derivations
from .skew.ring import SkewRing

__all__ = [
    "GaloisRing",
    "GrayMap",
    "PrincipalSkewCode",
    "RingLinearCode",
    "SkewCode",
    "SkewConstacyclicCode",
    "SkewCyclicCode",
    "SkewRing",
    "code_from_components",
    "inner_derivation",
    "primitive_idempotents",
    "ring_automorphisms",
    "sigma_derivations",
]
