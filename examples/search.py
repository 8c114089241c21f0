"""Searches two families of skew cyclic codes over GF(4), and one over the Galois ring GR(4, 2)."""

from sage_skewcodes import GaloisRing, SkewRing, principal_codes, search_codes, self_dual_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

F = GF(4, "w")
R = SkewRing(F, F.frobenius_endomorphism())
print("", search_codes(principal_codes(R("X^30 - 1"), 16)), sep="\n")
print("", search_codes(self_dual_codes(R, 36), best_only=True), sep="\n")

A = GaloisRing(4, 2)
S = SkewRing(A, A.frobenius_endomorphism())
print("", search_codes(principal_codes(S("X^12 + 1"), 6), metric="homogeneous"), sep="\n")
