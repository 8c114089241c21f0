"""Families of all the codes of one f, each beside its peer, as the table of docs/performance.md."""

import shutil
import subprocess
from itertools import islice, product

from memory import forget_peak, peak_megabytes
from timing import timed

from sage_skewcodes import (
    GrayMap,
    SkewRing,
    code_from_components,
    constacyclic_codes,
    dual_containing_codes,
    principal_codes,
    search_codes,
    skew_codes,
)

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

LOOPED = 200
# The cyclic codes of length 16 over F2 + uF2 are the submodules of GF(2)^32 under X and u.
MEATAXE = """
shift := PermutationMat(PermList(Concatenation([2 .. 16], [1])), 16, GF(2));;
module := GModuleByMats([KroneckerProduct(shift, IdentityMat(2, GF(2))),
                         KroneckerProduct(IdentityMat(16, GF(2)), [[0, 1], [0, 0]] * Z(2))], GF(2));;
start := Runtime();; count := Length(MTX.BasesSubmodules(module));; Print(count, " ", Runtime() - start, "\\n"); QUIT;
"""


def searched(make, **options):
    """The seconds, with those for making the family, and the number of codes."""
    seconds, table = timed(lambda: search_codes(make(), workers=1, progress=False, **options))
    return seconds, int(table.counts()["examined"])


def line(*cells):
    print(f"| {' | '.join(cells)} |")


def beside_the_meataxe():
    X = SkewRing(GF(2)["y"].quotient("y^2", "u")).gen()
    seconds, count = searched(lambda: skew_codes(X**16 - 1), metric=GrayMap.chain_ring(X.base_ring()))
    peer = ratio = "GAP was not found"
    if shutil.which("gap"):
        output = subprocess.run(["gap", "-q"], input=MEATAXE, text=True, capture_output=True, check=True).stdout
        listed, milliseconds = map(int, output.split())
        assert listed == count
        peer, ratio = f"GAP lists them in {milliseconds / 1000:.2f} s", f"{1000 * seconds / milliseconds:.2f} of that"
    line(f"The {count:,} cyclic codes of length 16 over F2 + uF2, Lee", f"{seconds:.2f} s", peer, ratio, "below 0.5")


def beside_principal_codes():
    X = SkewRing(Zmod(4)).gen()
    peer, principal = searched(lambda: principal_codes(X**32 - 1), metric="lee")
    searched(lambda: skew_codes(X**32 - 1), metric="lee", sample=50_000)
    forget_peak()
    before = peak_megabytes()
    seconds, count = searched(lambda: skew_codes(X**32 - 1), metric="lee")
    each, grown = seconds / count, peak_megabytes() - before
    line(
        f"The {count:,} of length 32 over Z4, Lee",
        f"{seconds:.1f} s, {each * 1e6:.0f} µs each, and {grown:.0f} MB more than for 50,000",
        f"{peer / principal * 1e6:.0f} µs for each of the {principal:,} principal ones",
        f"{each * principal / peer:.1f} times that",
        "at most 3",
    )
    seconds, (count, _) = timed(lambda: (skew_codes(X**64 - 1).cardinality(), skew_codes(X**64 - 1).random_element()))
    line(f"The {int(count):,} of length 64 over Z4, counted, and one drawn", f"{seconds:.2f} s", "", "", "about 1 s")


def beside_a_loop():
    F = GF(9, "w")
    A = F["y"].quotient("y^2 - 1", "u")
    R, S, u = SkewRing(A, {F.gen(): F.gen() ** 3}), SkewRing(F, F.frobenius_endomorphism()), A.gen()
    gray = GrayMap.split(A, [[1, 1], [1, -1]])
    seconds, count = searched(lambda: constacyclic_codes(R, 12, [1, -1, u, -u]).dual_containing(), metric=gray)
    components = [*dual_containing_codes(S, 12), *dual_containing_codes(S, 12, -1)]
    pairs = list(islice(product(components, repeat=2), 0, None, count // LOOPED))
    peer = timed(lambda: [code_from_components(R, pair).minimum_distance(metric=gray) for pair in pairs])[0] / len(
        pairs
    )
    line(
        f"The {count:,} dual-containing codes of length 12 over F9[u]/(u² − 1), Gray",
        f"{seconds:.1f} s, {seconds / count * 1e6:.0f} µs each",
        f"{peer * 1e3:.1f} ms each by `code_from_components`",
        f"{peer * count / seconds:.0f}× faster",
        "50×",
    )


def main():
    searched(lambda: skew_codes(SkewRing(Zmod(4)).gen() ** 2 - 1), metric="lee")  # imports what a search needs
    print("| Work | Time | Peer | Beside it | Target |\n|---|---|---|---|---|")
    beside_the_meataxe()
    beside_principal_codes()
    beside_a_loop()


if __name__ == "__main__":
    main()
