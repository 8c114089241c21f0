"""
Canonical forms, automorphism groups and isometries of spans over finite rings. It knows no code class.

``symbol_maps`` finds what may be done to a symbol. ``symmetry`` tries the ring's automorphisms, ``reductions`` takes
off direct summands and repeated columns, and ``connected`` labels a graph on the light ``words`` of what is left.
Additive and mixed codes have maps that are no multiplications: ``block_maps``, ``block_graph`` and ``block_symmetry``.

An *invariant* choice is the same for equivalent codes. Every choice that shapes a graph must be one, and may depend on
no limit, clock or estimate of the kernel's.

REFERENCES:

- ``docs/algorithms/equivalence.md``
"""

from .block_maps import BlockMaps, BlockMonomial, block_maps
from .block_symmetry import BlockSymmetry
from .labeller import labeller_version
from .monomial import Monomial, column_orbits
from .symbol_maps import EQUIVALENCES, SymbolMaps, symbol_maps
from .symmetry import Symmetry

__all__ = [
    "EQUIVALENCES",
    "BlockMaps",
    "BlockMonomial",
    "BlockSymmetry",
    "Monomial",
    "SymbolMaps",
    "Symmetry",
    "block_maps",
    "column_orbits",
    "labeller_version",
    "symbol_maps",
]
