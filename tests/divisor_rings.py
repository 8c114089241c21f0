"""The rings of the divisor tests: those that the cases name, and more kinds than the zoo has."""

from functools import cache
from itertools import product

from oracle import Oracle, oracle
from sage.categories.cartesian_product import cartesian_product
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import NAMES, Twisted, dual_numbers, field, matrices, pairs, quotient, residues, substitution, tower, twisted

from sage_skewcodes import GaloisRing, SkewRing


def changed(data, **twists):
    return Twisted(data.ring, data.spanning, **{"sigma": data.sigma, "delta": data.delta, **twists})


def powers(base, count, sigma, beta=None):
    A = cartesian_product([base] * count)
    scalars = base.gen().powers(base.degree()) if base.is_field() else [base.one()]
    spanning = [A([c * int(i == j) for j in range(count)]) for i in range(count) for c in scalars]

    def twist(a):
        return A(sigma(*a))

    return Twisted(A, spanning, twist, beta and (lambda a: A(beta) * (a + -twist(a))))


def euler(image):
    """F3[e]/(e²) with δ(a + be) = be."""
    data = dual_numbers(GF(3), image)
    return changed(data, delta=lambda a: a.lift()[1] * data.ring.gen())


def chain(base, length, image=lambda u: u, delta=None):
    A = quotient(base, "u", lambda x: x**length)
    return Twisted(A, A.gen().powers(length), substitution(A, [image(A.gen())]), delta and (lambda a: delta(A, a)))


def galois(q, m, power):
    A = GaloisRing(q, m)
    return Twisted(A, A.gen().powers(m), A.frobenius_endomorphism(power))


_BUILDERS = {
    "GF4-plain": lambda: field(4),
    "GF5": lambda: field(5),
    "GF9": lambda: field(9, 3),
    "GF16": lambda: field(16, 2),
    "GF16-square": lambda: field(16, 4),
    "GF27-inner": lambda: field(27, 3, inner=True),
    "F2xF2": lambda: powers(GF(2), 2, lambda a, b: (b, a)),
    "F2xF2-fixed": lambda: powers(GF(2), 2, lambda a, b: (a, b)),
    "F2^3": lambda: powers(GF(2), 3, lambda a, b, c: (c, a, b)),
    "F2^3-inner": lambda: powers(GF(2), 3, lambda a, b, c: (c, a, b), beta=(1, 0, 1)),
    "F2^3-two-orbits": lambda: powers(GF(2), 3, lambda a, b, c: (b, a, c)),
    "F3xF3-fixed": lambda: pairs(GF(3), GF(3)),
    "F4xF4-fixed": lambda: powers(GF(4, "w"), 2, lambda a, b: (a**2, b**2)),
    "GF25": lambda: field(25, 5),
    "Z4xZ4": lambda: powers(Zmod(4), 2, lambda a, b: (b, a)),
    "Z12": lambda: residues(12),
    "Z16": lambda: residues(16),
    "GR42-plain": lambda: galois(4, 2, 0),
    "F4[v]-scaled": lambda: tower(lambda x: x**2, lambda v: v.base_ring().gen() * v),
    "F2[u]-long": lambda: chain(GF(2), 4, lambda u: u + u**2),
    "F2[u]-long-derivative": lambda: chain(GF(2), 4, delta=lambda A, a: A(a.lift().derivative())),
    "F3[e]-euler": lambda: euler(1),
    "F3[e]-collapse-euler": lambda: euler(0),
}
ALL_NAMES = [*NAMES, *_BUILDERS]

_CASES = {
    "GF(4), x^2": lambda: twisted("GF4"),
    "GF(4), x^2, delta(x)=x-sigma(x)": lambda: changed(twisted("GF4"), delta=lambda a: a - a**2),
    "GF(8), x^2": lambda: twisted("GF8"),
    "GF(9), x^3": _BUILDERS["GF9"],
    "GF(16), x^2": _BUILDERS["GF16"],
    "Z4, identity": lambda: twisted("Z4"),
    "GR(4,2)=Z4[w]/(w^2+w+1), w->w^2": lambda: twisted("GR42"),
    "F3xF3, (x,y)->(y,x)": lambda: twisted("F3xF3"),
    "F4xF4, (x,y)->(x,y^2)": lambda: powers(GF(4, "w"), 2, lambda a, b: (a, b**2)),
    "F3[e]/(e^2), identity, delta(a+be)=be": lambda: euler(1),
    "F3[e]/(e^2), e->0, delta(a+be)=be": lambda: euler(0),
    "Z6[e]/(e^2), e->-e": lambda: twisted("Z6[u]"),
    "F2[u,v]/(u^2,v^2), u<->v": lambda: twisted("F2[u,v]"),
    "M2(F2), conjugation by [[1,1],[0,1]]": lambda: changed(matrices(), delta=None),
}


@cache
def data_of(name):
    return twisted(name) if name in NAMES else (_BUILDERS | _CASES)[name]()


@cache
def ring_of(name):
    data = data_of(name)
    return SkewRing(data.ring, data.sigma, data.delta)


@cache
def oracle_of(name):
    return oracle(name) if name in NAMES else Oracle(data_of(name))


def brute_divisors(truth, f, degree):
    candidates = ((*lower, truth.one) for lower in product(truth.range, repeat=degree))
    return {g for g in candidates if not any(truth.remainder(f, g))}


def words_of(truth, polynomials):
    words = [truth.word(g.list()) for g in polynomials]
    assert len(set(words)) == len(words), "a divisor is repeated"
    return set(words)
