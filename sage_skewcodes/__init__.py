"""Codes from skew polynomials over rings."""

from . import _sage  # noqa: F401  (Sage must start before anything imports a part of it)
from .rings.galois import GaloisRing
from .rings.gray import GrayMap
from .rings.symmetries import inner_derivation, primitive_idempotents, ring_automorphisms, sigma_derivations
from .skew.ring import SkewRing

__all__ = [
    "GaloisRing",
    "GrayMap",
    "SkewRing",
    "inner_derivation",
    "primitive_idempotents",
    "ring_automorphisms",
    "sigma_derivations",
]
