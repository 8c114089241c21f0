"""``read_codes`` on other people's files, and on the project's own samples of each format."""

import pickle

import pytest
from cases import others_file
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

from sage_skewcodes import RingLinearCode, SkewCode, SkewRing, read_codes, work_limits

F4, F8 = GF(4, "w"), GF(8, "w")
w = F4.gen()
HAMMING = [[1, 0, 0, 0, 1, 1, 0], [0, 1, 0, 0, 0, 1, 1], [0, 0, 1, 0, 1, 1, 1], [0, 0, 0, 1, 1, 0, 1]]
QUATERNARY = [[1, 0, 1, w], [0, 1, w**2, 1]]


def is_code_of(code, A, rows):
    return code.base_ring() is A and code == RingLinearCode(rows, A)


@pytest.mark.parametrize(("name", "count", "q"), [("magma_output_gf4.txt", 15, 4), ("magma_output_gf8.txt", 6, 8)])
def test_magmas_logs_state_the_true_parameters(name, count, q):
    codes = read_codes(others_file(name))
    assert len(codes) == count
    for code in codes:
        assert code.base_ring().cardinality() == q
        assert code.stated_parameters() == code.parameters()
        assert bool(code.reading_notes()) == (q == 8)


def test_magmas_input_over_z4():
    codes = read_codes(others_file("magma_input_z4.txt"))
    assert [(tuple(code.type()), code.minimum_distance(metric="lee")) for code in codes] == [((2, 6), 4), ((3, 4), 8)]


@pytest.mark.parametrize(
    ("name", "q", "expected"),
    [
        ("gap_input_gf4.txt", 4, (5, 3, 3)),
        ("gap_display_golay.txt", 2, (23, 12, 7)),
        ("matrix_with_title_gf3.txt", 3, (32, 19, 8)),
    ],
)
def test_single_codes(name, q, expected):
    (code,) = read_codes(others_file(name))
    assert code.base_ring().cardinality() == q
    assert (code.length(), code.dimension(), code.minimum_distance()) == expected


def test_the_checks_of_a_css_code():
    X, Z = (read_codes(others_file(f"Q{name}80.mtx"))[0].generator_matrix() for name in "XZ")
    assert not X * Z.transpose()
    assert 80 - X.rank() - Z.rank() == 18
    (code,) = read_codes(others_file("n5k1A.mtx"))
    assert (code.base_ring(), code.length(), code.dimension()) == (GF(7), 10, 4)


def test_a_square_alist_file_is_told_its_order():
    path = others_file("toric3D_3_hx.alist")
    lists = [[int(j) - 1 for j in line.split()] for line in path.read_text().splitlines()[4:85]]
    H = matrix(GF(2), 81, 81, {(i, j): 1 for i, places in enumerate(lists) for j in places})
    assert read_codes(path, rows_first=True)[0] == LinearCode(H).dual_code()
    assert "rows_first" in read_codes(path)[0].reading_notes()[0]


BINARY = {
    "digits": "1000110\n0100011\n0010111\n0001101",
    "spaces": "1 0 0 0 1 1 0\n0 1 0 0 0 1 1\n\n0 0 1 0 1 1 1\n\n0 0 0 1 1 0 1\n",
    "commas": "\ufeff1,0,0,0,1,1,0\r\n0,1,0,0,0,1,1\r\n0,0,1,0,1,1,1\r\n0,0,0,1,1,0,1\r\n",
    "sizes": "4 7\n1000110\n0100011\n0010111\n0001101",
    "title": "[7,4,3]\n1000110\n0100011\n0010111\n0001101",
    "python": f"G = {HAMMING}",
    "sage": f"sage: G\n{matrix(HAMMING)}",
    "blocks": "[1 0 0 0|1 1 0]\n[0 1 0 0|0 1 1]\n[-------+-----]\n[0 0 1 0|1 1 1]\n[0 0 0 1|1 0 1]",
    "matlab": "G = [1 0 0 0 1 1 0; 0 1 0 0 0 1 1; 0 0 1 0 1 1 1; 0 0 0 1 1 0 1];",
    "latex": "A binary code has\n\\[ G = \\begin{pmatrix}\n"
    + " \\\\\n".join(" & ".join(map(str, row)) for row in HAMMING)
    + "\n\\end{pmatrix} \\]",
    "display": "gap> Display(G);\n 1 . . . 1 1 .\n . 1 . . . 1 1\n . . 1 . 1 1 1\n . . . 1 1 . 1",
    "wrapped": "[7, 4, 3] Linear Code over GF(2)\nGenerator matrix:\n[1 0 0 0\n    1 1 0]\n[0 1 0 0\n    0 1 1]\n"
    "[0 0 1 0\n    1 1 1]\n[0 0 0 1\n    1 0 1]",
    "check": "Parity check matrix:\n1011100\n1110010\n0111001",
    "magma": f"K := FiniteField(2); // the field\nC := LinearCode<K, 7 | {str(HAMMING)[1:-1]}>;",
    "flat": f"> M := KMatrixSpace(GF(2), 4, 7) ! {matrix(HAMMING).list()};\n> C := LinearCode(M);",
    "cyclic": "P<x> := PolynomialRing(GF(2));\ng := x^3 + x + 1;\nC := CyclicCode(7, g);",
    "gap": f'gap> C := GeneratorMatCode({HAMMING} * Z(2), "mine", GF(2));;',
    "guava": 'x := Indeterminate(GF(2), "x");; C := GeneratorPolCode(x^3 + x + 1, 7, GF(2));',
    "checks": "H := Z(2)^0 * [[1,0,1,1,1,0,0],[1,1,1,0,0,1,0],[0,1,1,1,0,0,1]];;\nC := CheckMatCode(H, GF(2));",
    "market": "%%MatrixMarket matrix coordinate integer general\n% Field: GF(2)\n4 7 13\n"
    + "".join(f"{i + 1} {j + 1} 1\n" for i, j in matrix(HAMMING).nonzero_positions()),
    "array": "%%MatrixMarket matrix array real general\n4 7\n"
    + "".join(f"{x}.0\n" for x in matrix(HAMMING).transpose().list()),
    "alist": "7 3\n3 4\n2 2 3 2 1 1 1\n4 4 4\n1 2 0\n2 3 0\n1 2 3\n1 3 0\n1 0 0\n2 0 0\n3 0 0\n"
    "1 3 4 5\n1 2 3 6\n2 3 4 7",
    "rows first": "3 7\n4 3\n4 4 4\n2 2 3 2 1 1 1\n1 3 4 5\n1 2 3 6\n2 3 4 7\n1 2\n2 3\n1 2 3\n1 3\n1\n2\n3",
}


@pytest.mark.parametrize("name", BINARY)
def test_each_form_of_one_binary_code(name, tmp_path):
    (code,) = read_codes(BINARY[name])
    assert is_code_of(code, GF(2), HAMMING)
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        (path := tmp_path / "code.txt").write_text(BINARY[name].lstrip("\ufeff"), encoding, newline="")
        assert read_codes(path) == [code] == read_codes(str(path))


@pytest.mark.parametrize(
    "text",
    [
        "[4, 2, 3] Linear Code over GF(2^2)\nGenerator matrix:\n[    1     0     1   $.1]\n[    0     1 $.1^2     1]",
        "[4, 2] Quasicyclic of degree 2 Linear Code over GF(4)\nGenerator matrix:\n[1 0 1 F.1]\n[0 1 F.1^2 1]",
        "gap> Display(G);\nz = Z(4)\n   1   .   1 z^1\n   .   1 z^2   1",
        "F<w> := GF(4); V := VectorSpace(F, 4); C := LinearCode(sub<V | [1,0,1,w], [0,1,w^2,1]>);",
        "[4,2]_4\n1 0 1 a\n0 1 a^2 1",
        "Over $\\mathbb{F}_4$:\n1 & 0 & 1 & \\omega \\\\\n0 & 1 & \\omega^{2} & 1",
        "over GF(4)\n101w\n01w^{2}1",
        "Full MatrixSpace over Finite Field in w of size 2^2\n[    1     0     1     w]\n[    0     1 w + 1     1]",
        "F<a> := GF(4);\nG := Matrix(F, 2, 4, [1,0,1,a, 0,1,a^2,1]);\nC := LinearCode(G);",
        "F := GF(2, 2); b := F.1;\nC := LinearCode(Matrix(F, [[1,0,1,b], [0,1,b^2,1]]));",
        "M := [[Z(2)^0, 0*Z(2), Z(2)^0, Z(4)], [0*Z(2), Z(2)^0, Z(2^2)^2, Z(2)^0]];",
        "[ [ Z(2)^0, 0*Z(2), Z(2)^0, Z(2^2) ], \n  [ 0*Z(2), Z(2)^0, Z(2^2)^2, Z(2)^0 ] ]",
    ],
)
def test_each_form_over_gf4(text):
    (code,) = read_codes(text)
    assert code.base_ring().cardinality() == 4
    assert is_code_of(read_codes(text, F4)[0], F4, QUATERNARY)


def test_integers_over_an_extension_need_their_coding():
    with pytest.raises(ValueError, match=r"2 is no element.*entries="):
        read_codes("1012\n0131", F4)
    assert is_code_of(read_codes("1012\n0131", F4, entries="integers")[0], F4, QUATERNARY)
    assert is_code_of(read_codes("0 - 0 1\n- 0 2 0", F4, entries="logarithms")[0], F4, QUATERNARY)


def test_the_modulus_is_the_texts_or_the_users_or_else_named():
    other = GF(8, "w", modulus=[1, 0, 1, 1])
    printed = "[3, 1] Linear Code over GF(2^3)\n[1 w w^3]"
    for text, given in [
        (printed, other),
        (f"Let w^3 + w^2 + 1 = 0.\n{printed}", None),
        (f"Here w is a root of x^3 + x^2 + 1.\n{printed}", None),
        ("P<x> := PolynomialRing(GF(2)); F<w> := ext<GF(2) | x^3+x^2+1>; C := LinearCode<F, 3 | [1, w, w^3]>;", None),
    ]:
        (code,) = read_codes(text, given)
        assert is_code_of(code, other, [[1, other.gen(), other.gen() ** 2 + 1]])
        assert code.reading_notes() == []
    (code,) = read_codes(printed)
    assert is_code_of(code, F8, [[1, F8.gen(), F8.gen() + 1]])
    assert "w^3 + w + 1" in code.reading_notes()[0]
    assert "assuming w^3 + w + 1 = 0" in repr(code)


def test_a_claim_is_kept_and_never_believed():
    (code,) = read_codes("[7, 5, 4] Linear Code over GF(2)\nGenerator matrix:\n" + str(matrix(HAMMING)))
    for each in (code, pickle.loads(pickle.dumps(code))):
        assert tuple(each.stated_parameters()) == (7, 5, 32, 4)
        assert tuple(each.parameters()) == (7, 4, 16, 3)
    assert RingLinearCode(HAMMING, GF(2)).stated_parameters() is None
    assert code.dual_code().stated_parameters() is None


def test_codes_amid_prose_keep_their_own_rings_and_claims():
    codes = read_codes(
        "In 1950 [3, 4] found 2 codes.\n[3, 1, 3] code over GF(3)\n[1 1 2]\nSee also page\n12\nof the book.\n"
        "(3, 4^1 2^1, 2) code over Z_4\n[1 1 1]\n[0 2 2]\n"
        "C := LinearCode<Integers(9), 2 | [3, 6]>; D := Dual(C);"
    )
    assert [code.base_ring() for code in codes] == [GF(3), Zmod(4), Zmod(9), Zmod(9)]
    assert [code.cardinality() for code in codes] == [3, 8, 3, 27]
    assert [code.stated_parameters() and code.stated_parameters().distance for code in codes] == [3, 2, None, None]


def test_a_table_gives_its_codes():
    X = SkewRing(F4, F4.frobenius_endomorphism()).gen()
    (code,) = read_codes("n,a,g,code\n4,1,x^2+wx+w^2,[4,2,3]", X.parent())
    assert code == SkewCode(X**4 - 1, X**2 + w * X + w**2)
    assert code.stated_parameters() == code.parameters() == pickle.loads(pickle.dumps(code)).stated_parameters()


def test_an_unknown_constructor_is_named():
    with pytest.warns(UserWarning, match="BCHCode in source, line 1"):
        assert len(read_codes("B := BCHCode(GF(2), 7, 3);\nC := LinearCode<GF(2), 2 | [1, 1]>;")) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("no code here", "source must hold a code"),
        ("1 2 0\n0 1 2", "pass base_ring"),
        ("over GF(3)\n1 2 0\n0 1 3", "3 is no element"),
        ("over GF(2)\n[1 1 0]\n[0 1]", "row 2 has 2 entries"),
        ("over GF(2)\n[1 1 0]\n[0 1 1", "line 3 is not closed"),
        ("over GF(6)\n[1 1 0]\n[0 1 1]", "prime power"),
        ("over GF(4)\n[1 a 0]\n[0 1 b]", "'b'"),
        ("C := LinearCode<GF(2), 3 | [1, 1]>;", "length 3"),
        ("over GF(3)\n1 0 - 1\n0 1 - 1", "line 2"),
        ("G := Matrix(GF(2), [[1, 1, 0]]); G[1, 3] := 1; C := LinearCode(G);", "'G' is changed"),
        ("G := Z(2) * [[1, 1, 0]];; Add(G, Z(2) * [0, 1, 1]);; C := GeneratorMatCode(G, GF(2));", "'G' is changed"),
        ("G := Matrix(GF(2), [[1, 1, 0]]); G[1][3] := 1;", "'G' is changed"),
        ("F := GF(4); for a in F do\nC := LinearCode<F, 2 | [1, a]>; end for;", "'a' is changed"),
        ("F := GF(4); for a := 1 to 3 do C := LinearCode<F, 2 | [1, a]>; end for;", "'a' is changed"),
        ("A := B; B := A; C := LinearCode(A);", "line 1"),
        ("C := LinearCode(Matrix(GF(2), 2, 2, [1, 1, 1]));", "cannot have 3 entries"),
        ("C := LinearCode<GF(2), 2 | [1, System(1)]>;", "System"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 2\n1 1 1", "announces 2 entries"),
        ("%%MatrixMarket matrix coordinate integer general\n2 2 1\n3 1 1", "within the matrix"),
        ("%%MatrixMarket matrix coordinate integer general\n999999999 999999999 0", "this matrix"),
        (BINARY["alist"].replace("2 3 4 7", "2 3 4 6"), "two halves"),
        ("C := LinearCode(" + "[" * 5000 + "]" * 5000 + ");", "nested"),
        ("C := ZeroCode(GF(2^999), 3);", "at most|from 2 to"),
    ],
)
def test_bad_text_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        read_codes(text)


def test_bad_arguments_are_refused(tmp_path):
    with pytest.raises(TypeError, match="source"):
        read_codes(5)
    with pytest.raises(TypeError, match="base_ring"):
        read_codes("11", "GF(2)")
    with pytest.raises(ValueError, match=r"the text names .* must not be"):
        read_codes("[2, 1] code over GF(3)\n[1 1]", GF(5))
    with pytest.raises(FileNotFoundError):
        read_codes(str(tmp_path / "absent.txt"))
    (path := tmp_path / "picture").write_bytes(bytes(range(256)))
    with pytest.raises(ValueError, match="file of text"):
        read_codes(path)
    with work_limits(file_bytes=10), pytest.raises(ValueError, match="file_bytes"):
        read_codes(BINARY["digits"])
