"""Reading and checking 1,000 and 10,000 rows, as the table of docs/performance.md."""

import time
from functools import partial
from itertools import cycle, islice

from memory import forget_peak, peak_megabytes

from sage_skewcodes import SkewCode, SkewRing, check_table, read_codes, right_divisors

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

F = GF(4, "w")
R = SkewRing(F, F.frobenius_endomorphism())
MODULUS = R.gen() ** 12 - 1
GENERATORS = [g for degree in range(3, 10) for g in right_divisors(MODULUS, degree)]
CODES = [(g, SkewCode(MODULUS, g)) for g in GENERATORS]


def rows(count):
    return [(g, C, f"[12,{C.dimension()},{C.minimum_distance()}]") for g, C in islice(cycle(CODES), count)]


def as_csv(count):
    return "n,g(x),code\n" + "".join(f'12,{g},"{claim}"\n' for g, _, claim in rows(count))


def as_latex(count):
    body = "".join(f"$12$ & ${g._latex_()}$ & ${claim}$ \\\\\n" for g, _, claim in rows(count))
    return f"\\begin{{longtable}}{{ccc}}\n$n$ & $g(x)$ & Code \\\\\n{body}\\end{{longtable}}"


def as_magma_log(count):
    title = "Linear Code over GF(2^2)\nGenerator matrix:"
    return "\n".join(f"{claim} {title}\n{C.generator_matrix()}\n" for _, C, claim in rows(count))


def as_gap_input(count):
    return "".join(C.to_gap() for _, C, _ in rows(count))


def checked(text, workers):
    report = check_table(text, R, workers=workers, progress=False)
    assert set(report.verdicts()) == {"holds"}
    return report


def by_hand(generators):
    return [SkewCode(MODULUS, g).minimum_distance() for g in generators]


def measured(function, argument, count):
    """Seconds, and the growth of this process's peak memory."""
    forget_peak()
    before, start = peak_megabytes(), time.perf_counter()
    assert len(function(argument)) == count
    return f"{time.perf_counter() - start:.1f} s, {peak_megabytes() - before:.0f} MB"


CASES = [
    ("`check_table`, CSV, one worker", partial(checked, workers=1), as_csv),
    ("`check_table`, LaTeX, one worker", partial(checked, workers=1), as_latex),
    ("`check_table`, LaTeX, two workers", partial(checked, workers=2), as_latex),
    ("A loop over the generators, without any text", by_hand, lambda count: [row[0] for row in rows(count)]),
    ("`read_codes`, Magma's output", read_codes, as_magma_log),
    ("`read_codes`, GAP's input", read_codes, as_gap_input),
]

if __name__ == "__main__":
    print("| Task | 1,000 rows | 10,000 rows |\n|---|---|---|")
    for title, function, source in CASES:
        print(f"| {title} | {' | '.join(measured(function, source(n), n) for n in (1000, 10000))} |", flush=True)
