"""
The group Aⁿ/C, and a table of coset leaders.

The syndrome of a word is its class in that group, a leader is a lightest word of a class, and a pattern is any error.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from math import lcm, prod

import numpy as np

from .._support.errors import TooMuchWork
from .._support.limits import require_within
from .._support.progress import Progress
from .._support.types import FlatRows, IndexArray, IntegerMatrix, MatrixArray, Positions, WordArray
from ..linalg import Array, Quotient, Subgroup, dtype_for, matmul_mod, require_room
from ..metrics.pairs import pairs_of
from ..metrics.weights import Weight, WordWeight, named_weight
from ..metrics.words import SymplecticWeight, parts_of_weight
from ..spans.span import Span, flatten
from .patterns import sphere_sizes, symbols_by_weight

# These affect only speed and memory: the cosets that get an array and not a dict, and the integers in one batch.
_MAX_DENSE = 2**24
_CHUNK = 2**22
# Patterns are numbered in 32 bits. In some metrics they outnumber the cosets.
_MAX_PATTERNS = 2**31 - 1


def count_cosets(span: Span) -> int:
    return int(span.ambient.size // span.size)


def has_short_leaders(weight: Weight) -> bool:
    """Whether it is the Hamming or the Lee weight on one alphabet."""
    return weight.name in ("hamming", "lee") and not isinstance(weight, WordWeight)


class Syndromes:
    """An isomorphism from Aⁿ/C onto ⊕ Z/``moduli[i]``, where A holds the symbols. It needs no parity-check matrix."""

    def __init__(self, span: Span) -> None:
        ring, n = span.finite_ring, span.length
        require_room((n * ring.rank) ** 2, "the syndrome map")
        units = np.eye(n * ring.rank, dtype=np.int64).astype(ring.dtype).reshape(-1, n, ring.rank)
        if form := span.systematic:
            self.moduli = ring.moduli * len(form.others)
            matrix = span.residues(units)[:, form.others].reshape(len(units), len(self.moduli))
        else:
            # Reduction clears the columns with the pivot 1, and the quotient is taken on the others alone.
            group = span.group
            is_unit = np.array([row[p] == 1 for row, p in zip(group.rows, group.pivots, strict=True)], dtype=bool)
            kept = sorted(set(range(len(units))).difference(np.array(group.pivots)[is_unit].tolist()))
            self.moduli, matrix = tuple(group.moduli[i] for i in kept), group.reduce(flatten(units))[:, kept]
            if not is_unit.all():
                whole = Subgroup(self.moduli, np.eye(len(kept), dtype=np.int64))
                quotient = Quotient(whole, Subgroup(self.moduli, group.rows[~is_unit][:, kept]))
                self.moduli, matrix = quotient.moduli, quotient.project(matrix)
        self._exponent = lcm(*self.moduli)
        self._dtype = dtype_for(self._exponent)
        self._matrix = matrix.astype(self._dtype).reshape(n, ring.rank, len(self.moduli))

    def _apply(self, rows: FlatRows, matrix: IntegerMatrix) -> FlatRows:
        product = matmul_mod((rows % self._exponent).astype(self._dtype), matrix, self._exponent)
        return product % np.array(self.moduli, dtype=self._dtype)

    def of(self, words: MatrixArray) -> FlatRows:
        width = words.shape[1] * words.shape[2]
        return self._apply(words.reshape(len(words), width), self._matrix.reshape(width, len(self.moduli)))

    def of_symbols(self, symbols: WordArray, position: int) -> FlatRows:
        """The syndromes of the words that have one of these symbols at ``position``, and zeros elsewhere."""
        return self._apply(symbols, self._matrix[position])


class _CosetNumbers:
    """A number from 1 on for each syndrome that has been met, and 0 for the others."""

    def __init__(self, moduli: tuple[int, ...]) -> None:
        self.is_dense = prod(moduli) <= _MAX_DENSE
        self._places = np.array([prod(moduli[:i]) for i in range(len(moduli) * self.is_dense)], dtype=np.int64)
        self._dense = np.zeros(prod(moduli) if self.is_dense else 0, dtype=np.int32)
        self._sparse: dict[bytes, int] = {}
        self.count = 0

    def _keys(self, syndromes: FlatRows) -> Array:
        if self.is_dense:
            return np.einsum("ij,j->i", syndromes, self._places)
        return np.ascontiguousarray(syndromes).view(f"V{syndromes.shape[1] * syndromes.itemsize}")[:, 0]

    def find(self, syndromes: FlatRows) -> Positions:
        keys = self._keys(syndromes)
        if self.is_dense:
            return self._dense[keys]
        return np.array([self._sparse.get(key, 0) for key in keys.tolist()], dtype=np.int64)

    def add_distinct(self, syndromes: FlatRows) -> Positions:
        """Numbers these new syndromes, and returns the row in which each comes first."""
        keys, rows = np.unique(self._keys(syndromes), return_index=True)
        numbers = np.arange(self.count + 1, self.count + 1 + len(keys))
        if self.is_dense:
            self._dense[keys] = numbers
        else:
            self._sparse.update(zip(keys.tolist(), numbers.tolist(), strict=True))
        self.count += len(keys)
        return rows


@dataclass(frozen=True, eq=False)
class _Level:
    """The kept patterns of one weight, numbered from ``start`` on in the order of their last positions."""

    start: int
    syndromes: FlatRows
    lasts: Positions


def table_size(span: Span, weight: Weight, heaviest: int | None) -> int:
    """At most so many coset leaders weigh up to ``heaviest``."""
    cosets = count_cosets(span)
    if heaviest is None or heaviest >= weight.heaviest(span.length):
        return cosets
    return min(cosets, sum(sphere_sizes(weight, span.length, heaviest)))


class CosetLeaders:
    """
    A lightest word in each coset that has one of weight up to ``heaviest``, found weight by weight.

    A pattern is a kept pattern with one more symbol behind its last. In the Hamming and Lee metrics only leaders
    need be kept. In others, so must a heavier word of the coset that ends earlier than all the lighter ones.
    """

    def __init__(self, span: Span, weight: Weight, heaviest: int | None) -> None:
        self._ring, self._length, self._weight = span.finite_ring, span.length, weight
        self._blocks = [*zip(span.ambient.placed, parts_of_weight(weight), strict=True)]
        size = table_size(span, weight, heaviest)
        instead = f"pass a {'' if heaviest is None else 'smaller '}maximum_error_weight, or see decoders_available()"
        require_within("syndrome_table", size, "the syndrome table needs", instead)
        if size > 1:
            require_within(
                "listed_elements", self._ring.size, "a syndrome table lists the ring's", "see decoders_available()"
            )
        self.syndromes, self._cosets = Syndromes(span), count_cosets(span)
        moduli = self.syndromes.moduli
        self._small = np.min_scalar_type(2 * max(moduli, default=1)) if size > 1 else np.dtype(np.uint8)
        require_room(size * len(moduli) // 8, "the syndrome table", "pass a smaller maximum_error_weight")
        self._numbers = _CosetNumbers(moduli)
        self._leaders = np.zeros(size + 1, dtype=np.int64)  # by the number of the coset
        self._earliest = np.full(size + 1, -1, dtype=np.int32)
        self._nodes = [np.zeros((1, 3), dtype=np.int32)]  # the pattern that it extends, the position, the symbol
        self._node_count = 1
        self._found = [1]  # the number of leaders of each weight
        zero = _Level(0, np.zeros((1, len(moduli)), dtype=self._small), np.array([-1]))
        self._numbers.add_distinct(zero.syndromes)
        greatest = weight.heaviest(span.length)
        if size > 1:
            self._fill(zero, greatest if heaviest is None else min(heaviest, greatest), size)
        self._tree = np.concatenate(self._nodes)
        del self._nodes, self._earliest
        self.heaviest = len(self._found) - 1
        spheres = sphere_sizes(weight, span.length, self.heaviest)
        # Up to this weight, each pattern is alone in its coset.
        self.radius = sum(a == b for a, b in zip(accumulate(spheres), accumulate(self._found), strict=True)) - 1

    @property
    def is_complete(self) -> bool:
        return self._numbers.count == self._cosets

    def __len__(self) -> int:
        return self._numbers.count

    def _fill(self, zero: _Level, heaviest: int, size: int) -> None:
        """Finds the leaders of each weight up to ``heaviest``, or until every coset has one."""
        levels = {0: zero}
        with Progress("syndrome table", size) as bar:
            for total in range(1, heaviest + 1):
                if self.is_complete:
                    return
                start, before, kept, lasts = self._node_count, len(self), [zero.syndromes[:0]], [zero.lasts[:0]]
                for position, first, symbols, syndromes in self._extensions(levels, total):
                    rows = self._keep(syndromes, position)
                    if (needed := self._node_count + len(rows)) > _MAX_PATTERNS:
                        reason = f"the syndrome table needs more than {_MAX_PATTERNS:,} error patterns"
                        raise TooMuchWork(reason, needed, "pass a smaller maximum_error_weight", "patterns")
                    parents, chosen = np.divmod(rows, len(symbols))
                    lasts.append(np.full(len(rows), position, dtype=np.int32))
                    self._nodes.append(np.stack([first + parents, lasts[-1], symbols[chosen]], axis=1, dtype=np.int32))
                    self._node_count += len(rows)
                    kept.append(syndromes[rows])
                    bar.update(len(self))
                    if self.is_complete:
                        break
                self._found.append(len(self) - before)
                levels[total] = _Level(start, np.concatenate(kept), np.concatenate(lasts))
                levels.pop(total - self._weight.maximum, None)

    def _alphabets(self, heaviest: int) -> Iterator[tuple[int, dict[int, IndexArray]]]:
        """Each position with its light symbols, as they are held, by their weights."""
        for (alphabet, columns), weight in self._blocks:
            held = {
                value: self._ring.indices(alphabet.held(weight.ring.elements[symbols]))
                for value, symbols in symbols_by_weight(weight, heaviest).items()
            }
            yield from ((position, held) for position in range(columns.start, columns.stop))

    def _extensions(self, levels: dict[int, _Level], total: int) -> Iterator[tuple[int, int, IndexArray, FlatRows]]:
        """Batches of patterns of weight ``total``: their last position, first parent, last symbols, syndromes."""
        moduli = np.array(self.syndromes.moduli, dtype=self._small)
        for position, symbols_by_weights in self._alphabets(total):
            for level, symbols in ((levels[total - w], symbols) for w, symbols in symbols_by_weights.items()):
                if not (count := int(np.searchsorted(level.lasts, position))):
                    continue
                columns = self.syndromes.of_symbols(self._ring.elements[symbols], position).astype(self._small)
                step = max(1, _CHUNK // columns.size)
                for first in range(0, count, step):
                    sums = level.syndromes[first : min(first + step, count), None] + columns[None]
                    # Unsigned, the difference wraps round unless the sum needs reducing.
                    reduced = np.minimum(sums, sums - moduli).reshape(-1, len(moduli))
                    yield position, level.start + first, symbols, reduced

    def _keep(self, syndromes: FlatRows, position: int) -> Positions:
        """Records the new leaders, and returns the rows to keep, which start with them."""
        numbers, before = self._numbers.find(syndromes), len(self)
        unknown = np.flatnonzero(numbers == 0)
        rows = unknown[self._numbers.add_distinct(syndromes[unknown])]
        self._leaders[before + 1 : len(self) + 1] = self._node_count + np.arange(len(rows))
        if has_short_leaders(self._weight):
            return rows
        self._earliest[before + 1 : len(self) + 1] = position
        earlier = np.flatnonzero(self._earliest[numbers] > position)
        cosets, firsts = np.unique(numbers[earlier], return_index=True)
        self._earliest[cosets] = position
        return np.concatenate([rows, earlier[firsts]])

    def _patterns(self, nodes: Positions) -> MatrixArray:
        """The words of the patterns with these numbers."""
        words = self._ring.zeros(len(nodes), self._length)
        while len(rows := np.flatnonzero(nodes)):
            _, positions, symbols = self._tree[nodes[rows]].T
            words[rows, positions] = self._ring.elements[symbols]
            nodes = self._tree[nodes, 0]
        return words

    def syndromes_of(self, words: MatrixArray) -> FlatRows:
        return self.syndromes.of(words)

    def all(self) -> MatrixArray:
        """All the leaders."""
        return self._patterns(self._leaders[1 : len(self) + 1])

    def leader(self, word: WordArray) -> WordArray | None:
        """The leader of the word's coset, or ``None`` if the table lacks it."""
        syndrome = self.syndromes.of(word[None])
        if len(self) == 1:
            return None if syndrome.any() else self._ring.zeros(self._length)
        number = self._numbers.find(syndrome.astype(self._small))
        return self._patterns(self._leaders[number])[0] if number[0] else None


class _LeadersOfPairs(CosetLeaders):
    """For the symplectic weight, which is the Hamming weight of the pairs."""

    def __init__(self, span: Span, heaviest: int | None) -> None:
        self._pairs = pairs = pairs_of(span.finite_ring)
        paired = Span.of_sums(pairs.large, pairs.paired(span.additive_generators))
        super().__init__(paired, named_weight(pairs.large, "hamming"), heaviest)

    def syndromes_of(self, words: MatrixArray) -> FlatRows:
        return super().syndromes_of(self._pairs.paired(words))

    def all(self) -> MatrixArray:
        return self._pairs.apart(super().all())

    def leader(self, word: WordArray) -> WordArray | None:
        return None if (found := super().leader(self._pairs.paired(word))) is None else self._pairs.apart(found)


def coset_leaders(span: Span, weight: Weight, heaviest: int | None) -> CosetLeaders:
    return (
        _LeadersOfPairs(span, heaviest)
        if isinstance(weight, SymplecticWeight)
        else CosetLeaders(span, weight, heaviest)
    )
