"""Isometries by brute force over the whole group, from the oracle's tables."""

from functools import cache
from itertools import permutations, product
from math import factorial

import numpy as np
from oracle import oracle

from sage_skewcodes import RingLinearCode


def _extension(truth, images):
    """The additive and multiplicative map with these images, on the subring that they generate, or ``None``."""
    known, queue = dict(images), list(images)
    for a in queue:
        for b in list(known):
            for table, x, y in ((truth.add, a, b), (truth.mul, a, b), (truth.mul, b, a)):
                if table[x][y] not in known:
                    queue.append(table[x][y])
                if known.setdefault(table[x][y], table[known[x]][known[y]]) != table[known[x]][known[y]]:
                    return None
    return known if len(set(known.values())) == len(known) else None


@cache
def automorphisms(name):
    truth = oracle(name)
    partial = [_extension(truth, {truth.one: truth.one})]
    while (x := next((a for a in truth.range if a not in partial[0]), None)) is not None:
        partial = [found for known in partial for y in truth.range if (found := _extension(truth, known | {x: y}))]
    return [[known[a] for a in truth.range] for known in partial]


class WholeGroup:
    """``weights`` and the form's ``tau`` are lists by element. For right modules all products are turned round."""

    def __init__(self, name, equivalence, weights=None, tau=None, side="left"):
        self.truth = truth = oracle(name)
        self.side, self.add = side, np.array(truth.add)
        self.mul = mul = np.array(truth.mul).T if side == "right" else np.array(truth.mul)
        thetas = automorphisms(name) if equivalence == "semilinear" else [list(truth.range)]
        self.maps = []  # for each θ, the tables of x ↦ θ(x)·u
        for theta in map(np.array, thetas):
            tables = [mul[theta, u] for u in ([truth.one] if equivalence == "permutational" else truth.units)]
            if weights is not None:
                tables = [f for f in tables if (np.array(weights)[f] == weights).all()]
            if tau is not None:
                tables = [f for f in tables if (mul[f[:, None], np.array(tau)[f]] == theta[mul[:, tau]]).all()]
            self.maps += [np.array(tables)] * bool(tables)

    def order(self, length):
        return factorial(length) * sum(len(tables) ** length for tables in self.maps)

    def longest(self, budget):
        return max(n for n in range(1, 6) if n == 1 or (self.order(n) <= budget and len(self.mul) ** n <= 4 * budget))

    def members(self, rows):
        words = np.zeros((1, len(rows[0])), dtype=int)
        for row in rows:
            sums = self.add[words[:, None], self.mul[:, row]].reshape(-1, len(row))
            words = sums[np.unique(np.ravel_multi_index(sums.T, (len(self.mul),) * len(row)), return_index=True)[1]]
        is_member = np.zeros((len(self.mul),) * len(rows[0]), dtype=bool)
        is_member[tuple(words.T)] = True
        return is_member

    def count_into(self, rows, is_member):
        """The number of maps that take all the rows into a code."""
        count = 0
        for tables, order in product(self.maps, permutations(range(len(rows[0])))):
            count += np.logical_and.reduce(
                [is_member[np.ix_(*(tables[:, row[j]] for j in order))] for row in rows]
            ).sum()
        return count

    def scrambled(self, rows, random):
        tables, order = random.choice(self.maps), random.sample(range(len(rows[0])), len(rows[0]))
        chosen = [random.choice(tables) for _ in order]
        return [[int(f[row[j]]) for f, j in zip(chosen, order, strict=True)] for row in rows]

    def random_rows(self, random, length, count=None):
        """Often sparse, with multiples for rows and with repeated columns."""
        truth, density = self.truth, random.choice([0.5, 0.8, 1, 1])
        rows = [
            [random.choice(truth.range) if random.random() < density else 0 for _ in range(length)]
            for _ in range(count or random.randint(1, length))
        ]
        rows = [self.mul[random.choice(truth.range), row].tolist() if random.random() < 0.3 else row for row in rows]
        if random.random() < 0.3:
            unit = random.choice(truth.units)
            rows = [[int(self.mul[row[-1], unit]), *row[1:]] for row in rows]
        return rows

    def code(self, rows):
        return RingLinearCode([self.truth.entries(row) for row in rows], self.truth.data.ring, side=self.side)


def generated_order(truth, generators, length):
    """Of the group of these isometries, by their action on the words with one nonzero symbol."""
    points = [(*[0] * j, a, *[0] * (length - j - 1)) for j in range(length) for a in truth.range if a]
    places = {point: place for place, point in enumerate(points)}
    from sage.groups.perm_gps.permgroup import PermutationGroup

    images = [[places[truth.word(g(truth.entries(point)))] + 1 for point in points] for g in generators]
    return PermutationGroup(images).order()
