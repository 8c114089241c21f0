"""Small additive and mixed spaces, and brute force over them on Sage's own elements."""

from collections import Counter
from functools import cache
from itertools import product
from typing import NamedTuple

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import multivariate, quotient

from sage_skewcodes import GaloisRing, MixedCode


def closure(generators, zero, operators=()):
    """The least set of tuples that has the generators, and is closed under sums and the operators."""
    words, pending = {zero}, list(generators)
    while pending:
        if (new := pending.pop()) not in words:
            step, old = new, set(words)
            while step not in old:
                words |= {added(step, word) for word in old}
                step = added(step, new)
            pending += [operator(new) for operator in operators]
    return words


def added(x, y):
    return tuple(a + b for a, b in zip(x, y, strict=True))


def words(code):
    return {tuple(word) for word in code}


def distribution(weights, length):
    counts = Counter(weights)
    return [counts[weight] for weight in range(length)]


def hamming(word):
    return sum(map(bool, word))


def symplectic(word):
    n = len(word) // 2
    return sum(bool(word[i] or word[n + i]) for i in range(n))


def symplectic_product(x, y):
    n = len(x) // 2
    return sum(x[i] * y[n + i] - x[n + i] * y[i] for i in range(n))


class Part(NamedTuple):
    """A block, with its map and its multiplier as the papers have them."""

    ring: object
    length: int
    onto: object
    multiplier: object
    is_given: bool = False


class Mixed:
    def __init__(self, *parts):
        self.parts, self.ring = parts, max((part.ring for part in parts), key=lambda A: A.cardinality())
        self.columns = [part for part in parts for _ in range(part.length)]
        self.blocks = [(p.ring, p.length, p.onto, p.multiplier) if p.is_given else (p.ring, p.length) for p in parts]
        self.zero, self.scalars = tuple(part.ring.zero() for part in self.columns), elements(self.ring)
        self._lifts = {id(part): {part.onto(a): a for a in self.scalars} for part in parts}

    def everything(self):
        return product(*(elements(part.ring) for part in self.columns))

    def times(self, a, word):
        return tuple(part.onto(a) * x for part, x in zip(self.columns, word, strict=True))

    def span(self, rows):
        return closure([self.times(a, row) for a in self.scalars for row in rows], self.zero)

    def product(self, x, y):
        return sum(p.multiplier * self._lifts[id(p)][a * b] for p, a, b in zip(self.columns, x, y, strict=True))

    def random_word(self, random):
        word = tuple(random.choice(elements(part.ring)) for part in self.columns)
        return self.times(random.choice(self.scalars), word) if random.random() < 0.5 else word

    def random_code(self, random):
        rows = [self.random_word(random) for _ in range(random.choice((1, 2, 2, 3)))]
        return MixedCode(self.blocks, rows), rows


@cache
def elements(A):
    if hasattr(A, "cover_ring") and A.ngens() == 2:
        u, v = A.gens()
        return [a + b * u + c * v + d * u * v for a, b, c, d in product(A.base_ring(), repeat=4)]
    return list(A)


def residues(*blocks):
    m = max(size for size, _ in blocks)
    rings = {size: GF(size) if size in (2, 3, 5) else Zmod(size) for size, _ in blocks}
    return Mixed(*(Part(rings[s], n, lambda a, s=s: rings[s](int(a)), rings[m](m // s)) for s, n in blocks))


def over_field(q, modulus, lengths, value, multiplier, is_given=False):
    F = GF(q, "w")
    A = quotient(F, "v", lambda y: y.parent()(list(modulus)))
    first = Part(F, lengths[0], lambda a: a.lift()(F(value)), A(multiplier), is_given)
    return Mixed(first, Part(A, lengths[1], lambda a: a, A(1)))


def galois():
    A, F = GaloisRing(4, 2, "z"), GF(4, "w")
    basis = {a + b * A.gen(): a + b * F.gen() for a in range(4) for b in range(4)}
    return Mixed(Part(F, 2, basis.__getitem__, A(2)), Part(A, 2, lambda a: a, A(1)))


def without_multiplier():
    """The annihilator of (uv) is (u, v)."""
    A, B = (
        multivariate(GF(2), relations) for relations in (lambda u, v: [u**2, v**2], lambda u, v: [u**2, v**2, u * v])
    )
    return A, B


_BUILDERS = {
    "Z2Z4": lambda: residues((2, 3), (4, 3)),
    "Z4Z2": lambda: residues((4, 3), (2, 2)),
    "Z3Z9": lambda: residues((3, 2), (9, 2)),
    "Z2Z4Z8": lambda: residues((2, 2), (4, 1), (8, 2)),
    "Z2 empty": lambda: residues((2, 0), (4, 3)),
    "Z2Z3Z6": lambda: Mixed(
        Part(GF(2), 2, lambda a: GF(2)(int(a)), Zmod(6)(3)),
        Part(GF(3), 1, lambda a: GF(3)(int(a)), Zmod(6)(4)),
        Part(Zmod(6), 2, lambda a: a, Zmod(6)(1)),
    ),
    "F2F2u": lambda: over_field(2, [0, 0, 1], (3, 3), 0, [0, 1]),
    "F4F4u": lambda: over_field(4, [0, 0, 1], (2, 2), 0, [0, 1]),
    "F3F3v": lambda: over_field(3, [0, -1, 1], (2, 2), 0, [1, -1]),
    "F3F3v given": lambda: over_field(3, [0, -1, 1], (2, 2), 1, [0, 2], True),
    "F4GR": galois,
}
MIXED = list(_BUILDERS)


@cache
def mixed(name):
    return _BUILDERS[name]()
