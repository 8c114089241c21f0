"""Sage's vectors and matrices, read into arrays and built from them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Set
from itertools import count, cycle, islice, repeat
from operator import length_hint
from typing import Any

import numpy as np
from sage.categories.rings import Rings
from sage.categories.sets_cat import Sets
from sage.matrix.matrix_space import MatrixSpace
from sage.modules.free_module import FreeModule, FreeModule_ambient
from sage.rings.abc import IntegerModRing
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.element import Matrix as SageMatrix
from sage.structure.element import Vector as SageVector
from sage.structure.parent import Parent as SageParent

from ..._support.arguments import shown
from ..._support.keeping import kept_on_owner
from ..._support.limits import require_within, work_limits
from ..._support.types import Entries, Matrix, MatrixArray, MatrixLike, Parent, Ring, Vector, WordArray, WordLike
from .base import RingModel
from .entries import NO_OPTION, read_entries


@kept_on_owner
def _own_module(ring: RingModel, length: int) -> Parent:
    return FreeModule_ambient(ring.parent, length)


def free_module(ring: RingModel, length: int) -> Parent:
    with warnings.catch_warnings():
        # Sage warns of sides over noncommutative rings. Here its vectors only hold entries.
        warnings.simplefilter("ignore", UserWarning)
        module = FreeModule(ring.parent, length)
        # Sage's cache mixes up rings that differ only in the names of their generators.
        is_ours = module.base_ring() is ring.parent or RingModel.of(module.base_ring()) is ring.upright
        return module if is_ours else _own_module(ring.upright, length)


def to_vectors(ring: RingModel, words: MatrixArray) -> list[Vector]:
    """Immutable vectors, so that they can go into sets."""
    count, length = words.shape[:2]
    module, entries = free_module(ring, length), ring.decode_all(words)
    vectors = [module(entries[i * length : (i + 1) * length]) for i in range(count)]
    for vector in vectors:
        vector.set_immutable()
    return vectors


def to_vector(ring: RingModel, word: WordArray) -> Vector:
    return free_module(ring, len(word))(ring.decode_all(word))


def to_matrix(ring: RingModel, rows: MatrixArray) -> Matrix:
    """Immutable, since codes cache their matrices."""
    space = MatrixSpace(ring.parent, *rows.shape[:2])
    # Row by row: Sage would take the entries of a flat list for rows if they are matrices.
    matrix = space.element_class(space, [ring.decode_all(row) for row in rows] if rows.size else 0, coerce=False)
    matrix.set_immutable()
    return matrix


def is_sequence(value: object) -> bool:
    """
    Whether iterating over ``value`` gives entries in order, and not the parts of one ring element.

    A ring is none, nor is anything that is known to be endless. A generator may still be, so read it by ``listed``.
    """
    if isinstance(value, list | tuple | SageVector):
        return True
    if isinstance(value, str | bytes | Mapping | Set | Element | count | cycle):
        return False
    if isinstance(value, SageParent):
        return value not in Rings() and value in Sets().Finite()
    if isinstance(value, repeat):
        return length_hint(value, -1) >= 0
    return value.ndim > 0 if isinstance(value, np.ndarray) else isinstance(value, Iterable)


def is_function(value: object) -> bool:
    """Whether ``value`` can stand for a map. Sage's matrices and vectors are callable, but substitute into entries."""
    return callable(value) and not isinstance(value, SageMatrix | SageVector)


def listed(values: Iterable[Any], argument: str) -> list[Any]:
    """``list(values)``, which refuses an iterable that does not end."""
    if isinstance(values, np.ndarray):
        return list(np.asarray(values))  # the rows of a numpy matrix would be matrices
    if isinstance(values, list | tuple | SageVector):
        return list(values)
    what, instead = f"{argument} runs through at least", "give a list"
    if isinstance(values, SageParent):
        require_within("listed_elements", int(values.cardinality()), what, instead)
    found = list(islice(values, work_limits.listed_elements + 1))
    require_within("listed_elements", len(found), what, instead)
    return found


def common_ring(entries: Iterable[object], argument: str) -> Ring | None:
    """The parent that all the entries coerce into, or ``None`` if they are all plain numbers."""
    parents = {id(x.parent()): x.parent() for x in entries if isinstance(x, Element)}
    rings = [A for A in parents.values() if A is not ZZ and A is not QQ]
    found = next((A for A in rings if all(A.has_coerce_map_from(B) for B in rings)), None)
    if rings and found is None:
        raise TypeError(f"{argument} must have entries in one ring, not in {rings[0]} and {rings[1]}")
    return found


def read_word(
    ring: RingModel, word: WordLike, length: int | None, argument: str = "word", entries: Entries | None = NO_OPTION
) -> WordArray:
    """From a Sage vector or a list. ``entries`` says what integers stand for, as in ``read_entries``."""
    if not is_sequence(word):
        raise TypeError(f"{argument} must be a vector or a list, not {shown(word)}")
    values = listed(word, argument)
    if length is not None and len(values) != length:
        raise ValueError(f"{argument} must have length {length}, and {shown(word)} has length {len(values)}")
    if entries is NO_OPTION and isinstance(word, SageVector) and word.base_ring() is ring.parent:
        return ring.encode_all(values)
    return read_entries(ring, values, f"an entry of {argument}", entries)


def read_own_matrix(ring: RingModel, matrix: Matrix) -> MatrixArray:
    """For a large matrix over this very ring. Sage's dense ones modulo n give their entries far sooner as a text."""
    export = getattr(matrix, "_export_as_string", None)
    if export is None or not isinstance(ring.parent, IntegerModRing) or ring.one.tolist() != [1]:
        return read_matrix(ring, matrix, "a matrix")
    return np.fromstring(export(), np.int64, sep=" ").reshape(matrix.nrows(), matrix.ncols(), 1)


def read_matrix(
    ring: RingModel,
    matrix: MatrixLike,
    argument: str,
    columns: int | None = None,
    entries: Entries | None = NO_OPTION,
) -> MatrixArray:
    """From a Sage matrix or a list of rows. ``entries`` says what integers stand for, as in ``read_entries``."""
    if isinstance(matrix, SageMatrix):
        height, width, values = matrix.nrows(), matrix.ncols(), matrix.list()
        if entries in (None, NO_OPTION) and matrix.base_ring() is ring.parent:
            entries = "residues"  # there is no integer to look for
    else:
        given: Any = matrix  # until it is checked
        rows = listed(given, argument) if is_sequence(given) else None
        if rows is None or not all(map(is_sequence, rows)):
            raise TypeError(f"{argument} must be a matrix or a list of rows, not {shown(matrix)}")
        rows = [listed(row, f"a row of {argument}") for row in rows]
        height, width = len(rows), len(rows[0]) if rows else columns or 0
        for i, row in enumerate(rows):
            if len(row) != width:
                raise ValueError(
                    f"the rows of {argument} must have one length, and row 0 has {width} entries "
                    f"while row {i} has {len(row)}"
                )
        values = [entry for row in rows for entry in row]
    if columns is not None and width != columns:
        raise ValueError(f"{argument} must have {columns} columns, not {width}")
    return read_entries(ring, values, f"an entry of {argument}", entries).reshape(height, width, ring.rank)
