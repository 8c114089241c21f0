"""The notations of papers, of Magma and of GAP."""

from random import Random

import pytest
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from zoo import NAMES, quotient, skew_ring, twisted

from sage_skewcodes import GaloisRing, PrincipalSkewCode, RingLinearCode, SkewCode, SkewCyclicCode, SkewRing
from sage_skewcodes.search.report.notation import Notation


def over(name):
    F = GF(16, "w")
    rings = {
        "F16": lambda: SkewRing(F, F.frobenius_endomorphism()),
        "F16[u]": lambda: SkewRing(quotient(F, "u", lambda x: x**2), {F.gen(): F.gen() ** 2}),
        "F16 in a": lambda: SkewRing(GF(16, "a"), names="x"),
        "F16 in z4": lambda: SkewRing(GF(16)),
        "F16 in alpha": lambda: SkewRing(GF(16, "alpha")),
        "Z4[u]": lambda: SkewRing(quotient(Zmod(4), "u", lambda x: x**2)),
        "GR": lambda: SkewRing(GaloisRing(4, 2, "w")),
        "F7": lambda: SkewRing(GF(7)),
        "a, a1": lambda: SkewRing(QQ["a, a1"]),
        "not Conway": lambda: SkewRing(GF(9, "i", modulus=[1, 0, 1])),
    }
    return rings[name]() if name in rings else skew_ring(name)


@pytest.mark.parametrize(
    ("name", "text", "meaning"),
    [
        ("Z4[u]", "3ux", lambda X, u: 3 * u * X),
        ("Z4[u]", "(x+1)(x+u)", lambda X, u: (X + 1) * (X + u)),
        ("Z4[u]", "(3u + 1)x^7 + 2[x + 1]x^2 + x1 + U", lambda X, u: (3 * u + 1) * X**7 + 2 * (X + 1) * X**2 + X + u),
        ("F16", "wx", lambda X, w: w * X),
        ("F16", "xw", lambda X, w: w**2 * X),
        ("F16", "wx^2w", lambda X, w: w**5 * X**2),
        ("F16", "(x + w)(x + 1)x", lambda X, w: X**3 + (w + 1) * X**2 + w * X),
        ("F16", "w^{2}x^{10}", lambda X, w: w**2 * X**10),
        ("F16", r"$\omega^3 \cdot \left(x + \omega\right)\,x^{ 2 }$", lambda X, w: w**3 * (X + w) * X**2),
        ("F16", r"\mathbf{x}^2 + \alpha^3x + \frac{1}{\alpha}", lambda X, w: X**2 + w**3 * X + w**14),
        ("F16", "x³ − ω¹²x + ω⁻¹", lambda X, w: X**3 + w**12 * X + w**14),
        ("F16", "𝑥² + 𝜉·𝑥 – 1", lambda X, w: X**2 + w * X + 1),
        ("F16", "x3 + t8x + 1", lambda X, w: X**3 + w**8 * X + 1),
        ("F16", "X12+W10X2+W", lambda X, w: X**12 + w**10 * X**2 + w),
        ("F16", "t^8", lambda X, w: w**8),
        ("F16", "$.1^2", lambda X, w: w**2),
        ("F16", "x^2 + $.1^2*x + $.1", lambda X, w: X**2 + w**2 * X + w),
        ("F16", "F.1^3 + F.1", lambda X, w: w**3 + w),
        (
            "F16",
            "Z(2^4)^3*x_1^2 + Z(2^2)^2*x_1 + Z(2)^0 + 0*Z(2) + Z(16)",
            lambda X, w: w**3 * X**2 + w**10 * X + 1 + w,
        ),
        ("F16[u]", "t3ux + u", lambda X, w, u: w**3 * u * X + u),
        ("F16 in a", r"X^2 + \alpha X + α", lambda X, a: X**2 + a * X + a),
        ("F16 in a", "x + w^2", lambda X, a: X + a**2),
        ("F16 in z4", "z_{4}^{2} X + z₄ + z43", lambda X, z: z**2 * X + z + z**3),
        ("F16 in alpha", r"\alpha x + α2", lambda X, a: a * X + a**2),
        ("GF4", r"x^2 + \bar{\omega}x + \overline w", lambda X, w: X**2 + w**2 * X + w**2),
        ("GR", "x + 2ξ", lambda X, w: X + 2 * w),
        ("F7", "$.1^2 + Z(7)^2", lambda X: X**2 + 2),
    ],
)
@pytest.mark.filterwarnings("error")
def test_what_papers_print(name, text, meaning):
    R = over(name)
    assert R(text) == meaning(R.gen(), *R._arithmetic.ring.names().values())


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("F16", "x 3 + 1", r"'x 3' at character 1 may mean 'x\^3' or 'x\*3'"),
        ("F16", "1 + (x+1)2", r"'\(x\+1\)2' at character 5 may mean '\(x\+1\)\^2' or '\(x\+1\)\*2'"),
        ("F16", "x/wx", r"at character 2 may mean '/\(w\*X\)' or '/w\*X'"),
        ("F16", "1/w(x + 1)", "may mean"),
        ("F16", "t^3 + t + 1", "'t' at character 1 may mean 'w' or 'X'"),
        ("F16", "$.1^2 + $.1 + 1", "may mean 'w' or 'X'"),
        ("F16", "w1", "a string of coefficients"),
        ("F16", "1w^3w", None),
        ("F16", "x + t + s", "s is none of the names w, X"),
        ("F16", "x + t + w", "t is none of the names"),
        ("F16", "Wx + w", "'w' at character 6 stands beside 'W'"),
        ("F16", "x3^2", "x3 is none of the names"),
        ("F16", "x_2 + 1", "none of the names"),
        ("F16", r"x + \input{a}", "none of the names"),
        ("F16", "Z(3)", "does not lie in"),
        ("F16", "Z(8)", "holds it"),
        ("F16", r"\bar w", r"only over an element of GF\(4\)"),
        ("F16[u]", "x + v", "'v' at character 5 may mean 'w' or 'u'"),
        ("Z4[u]", "x + v", "v is none of the names"),
        ("a, a1", "x + a12", r"'a12' at character 5 may mean 'a\^12' or 'a1\^2'"),
        ("not Conway", "Z(9)", "Conway"),
    ],
)
def test_what_has_two_readings_or_none(name, text, message):
    if message is None:  # release 0.1 read it so
        assert over(name)(text) == over(name)("w^4")
        return
    with pytest.raises(ValueError, match=message):
        over(name)(text)


def test_the_constructors_take_the_grammar():
    R = skew_ring("GF4")
    X, w = R.gen(), R.base_ring().gen()
    C = SkewCyclicCode(4, X**2 + w * X + w**2)
    assert PrincipalSkewCode(X**4 - 1, "x2 + ωx + ω²") == SkewCode("x⁴ − 1", [C.generator_polynomial(), "0"]) == C
    assert RingLinearCode([["Z(2^2)^2", r"\omega", "Z(2)^0", "0*Z(2)"], [0, "$.1", "w^{2}", 1]], R.base_ring()) == C
    for row in (["a", "b"], ["w", "W"]):
        with pytest.raises(ValueError, match="only one of them can be the generator"):
            RingLinearCode([row], R.base_ring())
    with pytest.raises(TypeError, match=r"write R\(text\)"):
        SkewCyclicCode(4, "x + 1")


def test_a_string_of_coefficients_keeps_its_reading():
    R = over("F16")
    assert [R.from_digits(text).degree() for text in ("w1 w1", "(w1)", "w(1)", "w[1] 1")] == [3, 1, 1, 2]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
def test_printing_and_reading_are_inverse(name):
    R, random = skew_ring(name), Random(name)
    ring, elements = R._arithmetic.ring, twisted(name).elements
    for degree in (0, 1, 2, 11):
        p = R([random.choice(elements) for _ in range(degree + 1)])
        indices = [ring.indices(ring.encode_all(p.list())).tolist()]
        notations = [Notation(n, style) for n in ("polynomials", "powers")[: 2 - (name == "GF9-i")] for style in (0, 1)]
        for text in (str(p), latex(p), *(each.ragged_polynomials(ring, "X", indices)[0] for each in notations)):
            assert R(str(text)) == p, text
