"""Sorts codes into their equivalence classes."""

from .api import equivalence_classes
from .classes import EquivalenceClass, EquivalenceClasses

__all__ = ["EquivalenceClass", "EquivalenceClasses", "equivalence_classes"]
