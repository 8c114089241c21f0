"""Linear algebra of codes over rings: codes that are not free, and long principal codes."""

from math import log
from time import perf_counter

from memory import peak_megabytes

from sage_skewcodes import GaloisRing, RingLinearCode, SkewConstacyclicCode, SkewRing, random_right_divisor

# isort: split
from sage.misc.randstate import set_random_seed

A = GaloisRing(4, 2)
QUESTIONS = {
    "canonical form": lambda code: code.canonical_generator_matrix(),
    "dual": lambda code: code.dual_code().canonical_generator_matrix(),
    "hull": lambda code: code.hull().canonical_generator_matrix(),
}


def timed(work):
    start = perf_counter()
    return work(), perf_counter() - start


def mixed_rows(n):
    """n/2 random rows, half of them doubled."""
    return [[(1 + i % 2) * A.random_element() for _ in range(n)] for i in range(n // 2)]


def fresh_seconds(question, rows):
    """On a new code each time, since a code keeps its answers."""
    return min(timed(lambda: question(RingLinearCode(rows)))[1] for _ in range(3))


def not_free():
    short, long = mixed_rows(20), mixed_rows(200)
    print("| Not free, n/2 rows | n = 20 | n = 200 | Growth exponent |\n|---|---|---|---|")
    for name, question in QUESTIONS.items():
        small, large = fresh_seconds(question, short), fresh_seconds(question, long)
        print(f"| {name} | {small:.2g} s | {large:.2g} s | {log(large / small, 10):.1f} |")
    print(f"\nPeak memory of the process, Sage included: {peak_megabytes():.0f} MB\n")


def principal(name, g):
    code, building = timed(lambda: SkewConstacyclicCode(1000, g))
    works = [code.dual_code, code.is_self_dual, lambda: (code.generator_matrix(), code.parity_check_matrix())]
    times = " | ".join(f"{seconds:.2g} s" for seconds in [building, *(timed(work)[1] for work in works)])
    print(f"| [1000, {code.dimension()}] over {name} | {g.number_of_terms()} | {times} |")


set_random_seed(0)
not_free()
print("| Skew cyclic code | Terms of g | Building | Dual | `is_self_dual` | G and H |\n|---|---|---|---|---|---|")
F = A.residue_field()
principal("GF(4)", random_right_divisor(SkewRing(F, F.frobenius_endomorphism())("X^1000 - 1"), 500))
X = SkewRing(A, A.frobenius_endomorphism()).gen()
principal("GR(4,2)", (X**500 + 1) * (X + A.gen()))
