"""Alphabets for the distance kernel and brute force over them, in numpy alone."""

import importlib
import importlib.util
import itertools
import os
from math import gcd, lcm

import numpy as np


def load_kernel():
    """The installed kernel, or the instrumented build that ``make sanitize`` names."""
    path = os.environ.get("SKEWCODES_TEST_KERNEL")
    if path is None:
        return importlib.import_module("sage_skewcodes._kernel.distance")
    spec = importlib.util.spec_from_file_location("distance", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


kernel = load_kernel()


class Symbols:
    """⊕ Z/``moduli[i]`` with a weight. ``scalar`` is a matrix under which the codes are closed."""

    def __init__(self, moduli, weight, scalar=None, keep=lambda symbol: True):
        self.moduli = np.array(moduli)
        self.exponent = lcm(*moduli)
        bits = [(m - 1).bit_length() for m in moduli]
        self.places = 1 << np.cumsum([0, *bits[:-1]])
        self.all = np.array([x for x in itertools.product(*map(range, moduli)) if keep(x)])
        self.weights = np.full(1 << sum(bits), -1)
        self.weights[self.pack(self.all)] = [weight(*x) if any(x) else 0 for x in self.all.tolist()]
        self.scalar = None if scalar is None else np.array(scalar)
        self.native = kernel.Alphabet(moduli, self.weights.tolist(), self._orbit_sizes())
        self.unreduced = kernel.Alphabet(moduli, self.weights.tolist(), [1] * len(self.weights))

    def pack(self, digits):
        return (digits % self.moduli @ self.places).astype(np.uint16)

    def _orbit_sizes(self):
        identity = np.eye(len(self.moduli), dtype=int)
        maps = [u * identity for u in range(2, min(self.exponent, 40)) if gcd(u, self.exponent) == 1]
        maps += [-identity] + ([] if self.scalar is None else [self.scalar])
        patterns = self.pack(self.all)
        moves = [self.pack(self.all @ matrix) for matrix in maps]
        moves = [move for move in moves if (self.weights[move] == self.weights[patterns]).all()]
        least = np.arange(len(self.weights))
        while any((least[patterns] > least[move]).any() for move in moves):
            for move in moves:
                least[patterns] = np.minimum(least[patterns], least[move])
        return np.bincount(least, minlength=len(least)).tolist()

    def closed(self, rows):
        """The rows with their multiples by the scalar."""
        if self.scalar is None:
            return rows
        powers = [np.linalg.matrix_power(self.scalar, i) for i in range(len(self.moduli))]
        return np.concatenate([rows @ power for power in powers]) % self.moduli

    def random_rows(self, rng, count, length):
        rows = self.all[rng.integers(len(self.all), size=(count, length))]
        style = rng.integers(6)
        if style == 0:  # not free
            rows = rows * rng.choice([1, 1, 2, 3, 4], size=(count, 1, 1))
        elif style == 1:  # sparse, with zero columns
            rows = rows * (rng.random((count, length, 1)) < 0.4)
        elif style == 2:  # repeated columns make the weights divisible
            rows = rows[:, np.arange(length) // rng.integers(2, 5)]
        return self.closed(rows % self.moduli)

    def span(self, rows):
        """Every word, as patterns in lexicographic order."""
        words = np.zeros((1, *rows.shape[1:]), dtype=np.int32)
        for row in rows:
            known = {word.tobytes() for word in self.pack(words)}
            multiples = [0 * row]
            while self.pack(len(multiples) * row).tobytes() not in known:
                multiples.append(len(multiples) * row)
            words = (words + np.array(multiples, dtype=np.int32)[:, None]).reshape(-1, *rows.shape[1:])
        return in_order(self.pack(words))

    def weigh(self, words):
        return self.weights[words].sum(axis=-1)


def in_order(words):
    return words[np.lexsort(words.T[::-1])]


def lee(m):
    return lambda *digits: sum(min(x, m - x) for x in digits)


def hamming(*digits):
    return 1


ALPHABETS = {
    "GF(2)": Symbols([2], hamming),
    "GF(3)": Symbols([3], hamming),
    "GF(4)": Symbols([2, 2], hamming, [[0, 1], [1, 1]]),
    "GF(5)": Symbols([5], hamming),
    "GF(7)": Symbols([7], hamming),
    "GF(8)": Symbols([2] * 3, hamming, [[0, 1, 0], [0, 0, 1], [1, 1, 0]]),
    "GF(9)": Symbols([3, 3], hamming, [[0, 1], [1, 1]]),
    "GF(13)": Symbols([13], hamming),
    "GF(25)": Symbols([5, 5], hamming, [[0, 1], [3, 1]]),
    "additive GF(4)": Symbols([2, 2], hamming),
    "additive GF(32)": Symbols([2] * 5, hamming),
    "Z4 Hamming": Symbols([4], hamming),
    "Z4 Lee": Symbols([4], lee(4)),
    "Z4 Euclidean": Symbols([4], lambda x: min(x, 4 - x) ** 2),
    "Z5 Lee": Symbols([5], lee(5)),
    "Z6 Lee": Symbols([2, 3], lambda x, y: lee(6)((3 * x + 4 * y) % 6)),
    "Z8 Lee": Symbols([8], lee(8)),
    "Z8 Euclidean": Symbols([8], lambda x: min(x, 8 - x) ** 2),
    "Z8 homogeneous": Symbols([8], lambda x: 2 if x == 4 else 1),
    "Z9 homogeneous": Symbols([9], lambda x: 2 if x % 3 else 3),
    "Z12 Lee": Symbols([4, 3], lambda x, y: lee(12)((9 * x + 4 * y) % 12)),
    "Z27 Lee": Symbols([27], lee(27)),
    "GR(4,2) homogeneous": Symbols([4, 4], lambda x, y: 3 if x % 2 or y % 2 else 4, [[0, 1], [3, 3]]),
    "F2+uF2 Lee": Symbols([2, 2], lambda x, y: 1 if x else 2, [[1, 1], [0, 1]]),
    "Z4 x Z2": Symbols([4, 4], lambda x, y: lee(4)(x) + y // 2, keep=lambda symbol: symbol[1] % 2 == 0),
    "Z2 x Z4": Symbols([4, 4], lambda x, y: x // 2 + lee(4)(y), keep=lambda symbol: symbol[0] % 2 == 0),
}
