"""
Distances and weight distributions of a span under a weight. It knows no code class.

``alphabets/`` reduces the span to additive codes over small alphabets, and ``methods/`` holds the algorithms for those.
``minimum``, ``outside``, ``counting`` and ``batch`` choose among them. ``proofs`` and ``proof_store`` keep a search as
plain data, ``cluster`` shares it out, and ``arguments`` plans certificates. A comment "Proof:" marks what an answer
rests on, and "Speed only:" a choice that can make no answer false.

REFERENCES:

- ``docs/algorithms/distance.md``
"""

from .alphabets.embeddings import isometric_embedding
from .alphabets.reductions import keeps_weights
from .alphabets.shift import Shift
from .alphabets.symmetries import Symmetries, is_transitive_on_pairs, orbits_of
from .arguments import arguments_for
from .batch import BatchSolver, additive_solver, batch_solver
from .cost import magnitude, on_one_core
from .counting import cut_to, light_words, weight_distribution
from .light_classes import LightClasses
from .means import Keeper, Means
from .methods.columns import residue_matrices
from .minimum import Distance, LowerBound
from .outside import DistanceOutside
from .proof_store import ProofStore
from .proofs import Proof, checked, merged

__all__ = [
    "BatchSolver",
    "Distance",
    "DistanceOutside",
    "Keeper",
    "LightClasses",
    "LowerBound",
    "Means",
    "Proof",
    "ProofStore",
    "Shift",
    "Symmetries",
    "additive_solver",
    "arguments_for",
    "batch_solver",
    "checked",
    "cut_to",
    "is_transitive_on_pairs",
    "isometric_embedding",
    "keeps_weights",
    "light_words",
    "magnitude",
    "merged",
    "on_one_core",
    "orbits_of",
    "residue_matrices",
    "weight_distribution",
]
