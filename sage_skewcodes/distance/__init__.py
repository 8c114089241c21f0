"""Distances and weight distributions of a span under a weight. It knows no code class."""

from .batch import BatchSolver, batch_solver
from .columns import residue_matrices
from .counting import cut_to, light_words, weight_distribution
from .minimum import Distance
from .shift import Shift

__all__ = [
    "BatchSolver",
    "Distance",
    "Shift",
    "batch_solver",
    "cut_to",
    "light_words",
    "residue_matrices",
    "weight_distribution",
]
