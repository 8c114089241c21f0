"""
Canonical forms, automorphism groups and isometries of spans over finite rings. It knows no code class.

``symbol_maps`` finds what may be done to a symbol. ``symmetry`` tries the ring's automorphisms, ``reductions`` takes
off direct summands and repeated columns, and ``connected`` labels a graph on the light ``words`` of what is left.

An *invariant* choice is the same for equivalent codes. Every choice that shapes a graph must be one, and may depend on
no limit, clock or estimate of the kernel's.

REFERENCES:

- ``docs/algorithms/equivalence.md``
"""

from .labeller import labeller_version
from .monomial import Monomial, column_orbits
from .symbol_maps import EQUIVALENCES, SymbolMaps, symbol_maps
from .symmetry import Symmetry

__all__ = ["EQUIVALENCES", "Monomial", "SymbolMaps", "Symmetry", "column_orbits", "labeller_version", "symbol_maps"]
