"""Classifies all the self-dual codes of a length, by drawing neighbours until the mass formula closes."""

from fractions import Fraction
from math import factorial, prod
from random import Random

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import quotient

from sage_skewcodes import RingLinearCode

_PATIENCE = 20_000  # draws in a row that give nothing new


def _lifts(length, divisor):
    """A self-orthogonal binary code of dimension k, whose weights ``divisor`` divides, has 2^(k(k+1)/2) lifts."""
    words = [x for x in range(2**length) if x.bit_count() % divisor == 0]
    total, codes, k = 0, {frozenset([0])}, 0
    while codes:
        total += len(codes) * 2 ** (k * (k + 1) // 2)
        new = ((C, x) for C in codes for x in words if x not in C and all((x & c).bit_count() % 2 == 0 for c in C))
        codes, k = {C | {x ^ c for c in C} for C, x in new}, k + 1
    return total


def _settings():
    """The ring, the form, a shortest self-dual code, and the numbers of units, automorphisms and codes."""
    F, A = GF(4, "w"), quotient(GF(2), "u", lambda x: x**2)
    return {
        "GF(2)": (GF(2), "euclidean", [[1, 1]], 1, 1, lambda n: prod(2**i + 1 for i in range(1, n // 2))),
        "GF(3)": (
            GF(3),
            "euclidean",
            [[1, 1, 1, 0], [0, 1, 2, 1]],
            2,
            1,
            lambda n: prod(3**i + 1 for i in range(n // 2)),
        ),
        "GF(4), Hermitian": (F, "hermitian", [[1, 1]], 3, 2, lambda n: prod(2**i + 1 for i in range(1, n, 2))),
        "Z4": (Zmod(4), "euclidean", [[2]], 2, 1, lambda n: _lifts(n, 4)),
        "F2[u]/(u^2)": (A, "euclidean", [[A.gen()]], 2, 1, lambda n: _lifts(n, 2)),
    }


def self_dual_classes(name, length, equivalence):
    """A code of each class. The classes are as many as make up all the codes, by the orders of their groups."""
    A, form, rows, units, twists, count = _settings()[name]
    code = shortest = RingLinearCode(rows, A)
    while code.length() < length:
        code = code.direct_sum(shortest)
    whole = factorial(length) * units**length * (twists if equivalence == "semilinear" else 1)
    random, elements, total = Random(length), list(A), count(length)
    classes, mass, idle = {}, Fraction(0), 0
    while True:
        if (key := code.canonical_form(equivalence)) not in classes:
            assert code.is_self_dual(form)
            classes[key], idle = code, 0
            mass += Fraction(whole, int(code.automorphism_group(equivalence).order()))
        assert mass <= total and (idle := idle + 1) < _PATIENCE
        if mass == total:
            return list(classes.values())
        density, line = random.random(), None
        while line is None or not line.is_self_orthogonal(form):
            line = RingLinearCode([[random.choice(elements) * (random.random() < density) for _ in range(length)]], A)
        code = random.choice(list(classes.values())).intersection(line.dual_code(form)) + line
