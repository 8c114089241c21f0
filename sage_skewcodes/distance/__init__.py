"""
Distances and weight distributions of a span under a weight. It knows no code class.

``alphabets/`` reduces the span to additive codes over small alphabets, and ``methods/`` holds the algorithms for those.
``minimum``, ``outside``, ``counting`` and ``batch`` choose among them. A comment "Proof:" marks what an answer rests
on, and "Speed only:" a choice that can make no answer false.

REFERENCES:

- ``docs/algorithms/distance.md``
"""

from .alphabets.shift import Shift
from .batch import BatchSolver, additive_solver, batch_solver
from .counting import cut_to, light_words, weight_distribution
from .light_classes import LightClasses
from .methods.columns import residue_matrices
from .minimum import Distance, LowerBound
from .outside import DistanceOutside

__all__ = [
    "BatchSolver",
    "Distance",
    "DistanceOutside",
    "LightClasses",
    "LowerBound",
    "Shift",
    "additive_solver",
    "batch_solver",
    "cut_to",
    "light_words",
    "residue_matrices",
    "weight_distribution",
]
