"""``check_table``: its verdicts against Sage's own distances, messy files, and other conventions."""

import csv
import io
import pickle
from random import Random

import pytest
from cases import others_file
from sage.coding.linear_code import LinearCode
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from zoo import quotient

from sage_skewcodes import (
    GrayMap,
    SkewCode,
    SkewRing,
    check_table,
    constacyclic_codes,
    principal_codes,
    quasi_twisted_codes,
    right_divisors,
    search_codes,
)

F4, F8 = GF(4, "w"), GF(8, "w")
R2, R4, R8 = SkewRing(GF(2)), SkewRing(F4, F4.frobenius_endomorphism()), SkewRing(F8, F8.frobenius_endomorphism())


def split_setting(p):
    A = quotient(GF(p * p, "t"), "u", lambda x: x**2 - 1)
    idempotents = [(1 + A.gen()) / 2, (1 - A.gen()) / 2]
    phi = GrayMap.split(A, [[1, 1], [1, -1]], idempotents=idempotents)
    return {"ring": SkewRing(A), "idempotents": idempotents, "gray_map": phi}


def test_the_latex_table_of_a_paper():
    report = check_table(others_file("paper_table.tex"), **split_setting(3))
    assert report.verdicts() == ["holds", "holds", "holds", "fails", "holds", "fails"]
    assert report[3].bounds == (3, 3)
    assert (len(report[3].witness), sum(map(bool, report[3].witness))) == (52, 3)
    assert "g_1(x) is no right divisor" in report[5].reason


def test_the_csv_table_of_a_paper():
    report = check_table(others_file("paper_table.csv"), per_row=lambda row: split_setting(int(row["p"])))
    assert report.verdicts() == ["holds", "holds", "holds", "fails", "holds"]
    assert (report[3].found, report[3].witness) == ("[60, 57, 3]_121", None)


def sages_code(f, g):
    X, n = g.parent().gen(), f.degree()
    return LinearCode(matrix([(X**i * g).padded_list(n) for i in range(n - g.degree())]))


@pytest.mark.parametrize("workers", [1, 2])
def test_verdicts_agree_with_sage(workers):
    random, X, lines, expected = Random(1), R4.gen(), ["n;a;g(x);[n,k,d]"], []
    for n, a in [(6, 1), (8, F4.gen()), (7, F4.gen()), (10, 1)]:
        for g in [g for k in range(1, n - 1) for g in right_divisors(X**n - a, k)][::3]:
            code = sages_code(X**n - a, g)
            dk, dd = random.choice([(0, 0), (0, 0), (1, 0), (0, 1), (0, -1)])
            lines.append(f"{n};{a};{g};[{n},{code.dimension() + dk},{code.minimum_distance() + dd}]")
            expected.append((code, dk, dd))
    report = check_table("\n".join(lines), R4, workers=workers)
    assert len(report) == len(expected) > 20
    for row, (code, dk, dd) in zip(report, expected, strict=True):
        assert row.verdict == ("fails" if dk or dd else "holds")
        assert row.found == f"[{code.length()}, {code.dimension()}, {code.minimum_distance()}]"
        if dd:
            assert vector(row.witness) in code
            assert vector(row.witness).hamming_weight() == code.minimum_distance()


CLEAN = "n,g,code\n7,x^3+x+1,[7,4,3]\n7,x+1,[7,6,3]\n15,x^4+x+1,[15,11,3]"
MESSY = {
    "semicolons": '\ufeffTable 2;;\r\n;;\r\nN;G(X);Code\r\n7;X^3+X+1;"[7,4,3]"\r\n;X+1;[7,6,3]\r\n;;\r\n'
    "15;X^4+X+1;[15,11,3]\r\n",
    "comments": '# from the draft\nn,g,code\n7,x^3+x+1,"[7,4,3]"\n# check this\n",x+1,"[7,6,3]"\n15,x4+x+1,[15,11,3]',
    "tabs": "Length\tGenerator polynomial\tParameters\n7\tx³ + x + 1\t[7, 4, 3]₂*\n7\tx − 1\t[7, 6, 3]†\n"
    "15\tx⁴ + x + 1\t[15, 11, 3]",
    "markdown": "| n | $g(x)$ | code |\n|--:|:--|---|\n| 7 | `x^3+x+1` | **[7,4,3]** |\n|  | x+1 | [7,6,3] |\n"
    "| 15 | x^4+x+1 | [15,11,3] |\n",
    "spaces": "n    g(x)          k    d\n7    x3 + x + 1    4    3\n7    x + 1         6    3\n"
    "15   x4 + x + 1    11   3\n",
    "booktabs": r"""\begin{table}\caption{Some codes}\begin{tabular}{@{}c p{3cm} c c@{}}\toprule
        \multicolumn{4}{c}{Binary codes} \\ \midrule
        \textbf{$n$} & $g(x)$ & Parameters & Best known \\ \midrule % 7 & x & [1,1,1] \\
        \multirow{2}{*}{$7$} & $x^{3}+x+1$ & $\mathbf{[7,4,3]}$\footnote{See [3,2,1].} & $[7,4,3]$ \cite{a} \\[2pt]
         & $\left(x+1\right)$ & \textcolor{red}{$[7,6,3]^{\dagger}$} & $[7,6,2]$ \\ \cline{2-3}
        15 & $x^4+x+1$ & {\bf [15,\,11,\,3]}$^*$ & --
        \end{tabular}\end{table}""",
    "longtable": r"""\begin{longtable}{ccc}\caption{Codes}\label{t}\\ \hline $n$ & $g$ & $[n,k,d]$ \\ \hline
        \endfirsthead \multicolumn{3}{c}{continued} \\ $n$ & $g$ & $[n,k,d]$ \\ \endhead
        \multicolumn{3}{r}{Continued on the next page} \\ \endfoot \endlastfoot
        7 & $x^3+x$ & $[7,4,3]$ \\ & $+1$ & \\ 7 & $x+1$ & $[7,6,3]$ \tabularnewline
        15 & \makecell{$x^4$ \\ $+x+1$} & $[15,11,3]$ \\ \end{longtable}""",
    "two tables": r"""\begin{tabular}{ccc} n & g & code \\ 7 & x^3+x+1 & [7,4,3] \\ 7 & x+1 & [7,6,3] \end{tabular}
        and \begin{tabular}{cc} a & b \\ 1 & 2 \end{tabular}
        \begin{tabular}{ccc} code & $h(x)$ \\ {[15,11,3]} & $x^{11}+x^8+x^7+x^5+x^3+x^2+x+1$ \end{tabular}""",
}


@pytest.mark.parametrize("name", MESSY)
def test_a_messy_table_gives_what_a_clean_one_does(name, tmp_path):
    expected = [("holds", "[7, 4, 3]"), ("fails", "[7, 6, 2]"), ("holds", "[15, 11, 3]")]
    assert [(row.verdict, row.found) for row in check_table(CLEAN, R2)] == expected
    sources = [MESSY[name]]
    for encoding in ("utf-8", "utf-16", "cp1252")[: 2 if name == "tabs" else 3]:
        sources.append(tmp_path / encoding)
        sources[-1].write_text(MESSY[name].lstrip("\ufeff"), encoding, newline="")
    for source in sources:
        report = check_table(source, R2, workers=1)
        assert [(row.verdict, row.found.removesuffix("_2")) for row in report] == expected, report


def test_one_bad_row_stops_no_other():
    bad = ["7,x^3+y,[7,4,3]", "seven,x+1,[7,6,2]", "7,(x+1,[7,6,2]", "7,x+1,[7,6,two]", "7,x^99999999999,[7,6,2]"]
    bad += ["7,x+1,[7,6,2],[1,1,1]", f"7,{'(' * 999}x{')' * 999},[7,6,2]", "999999999,x+1,[7,6,2]", '7,"x+1,[7,6,2]']
    report = check_table("\n".join(["n,g,code", *(f"{row}\n7,x+1,[7,6,2]" for row in bad)]), R2)
    assert report.verdicts() == ["unreadable", "holds"] * len(bad), report
    assert all(row.reason for row in report[::2])
    assert [row.line for row in report] == [*range(2, 2 + 2 * len(bad))]


def test_a_row_without_time_is_undecided_with_true_bounds():
    f = R2.gen() ** 255 - 1
    g = max(right_divisors(f, 128)[:1])
    (row,) = check_table(f"n,g,k,d\n255,{g},127,≥25", R2, time_limit=0)
    assert row.verdict == ("undecided" if row.bounds[1] >= 25 else "fails")
    assert row.bounds[0] < 25
    assert vector(row.witness) in SkewCode(f, g)


def test_claims_over_z4():
    text = "n | g | code\n" + "\n".join(
        f"7 | x^3+2x^2+x+3 | {claim}"
        for claim in ["(7, 4^4, 4)", "(7, 4^4 2^0, 4)", "(14, 2^8, 4)", "(7, 4^3 2^2, 4)", "(7, 4^4, 3)", "(7,256,5)"]
    )
    report = check_table(text, SkewRing(Zmod(4)))
    assert report.verdicts() == ["holds"] * 3 + ["fails"] * 3
    assert "the type is 4^4 2^0" in report[3].reason
    assert [row.convention for row in report[3:]] == [None, "the Hamming metric", None]


@pytest.mark.parametrize(
    ("heading", "d"),
    [("d", 4), ("$d_L$", 4), ("d_{H}", 3), ("d_E", 4), ("Hamming distance", 3), ("code", 4), ("$[n,k,d_H]$", 3)],
)
def test_a_heading_names_the_metric(heading, d):
    cell = f"[7,4,{d}]" if heading[-1] in "e$" and "distance" not in heading and "L" not in heading else d
    (row,) = check_table(f"n | g | {heading}\n7 | x^3+2x^2+x+3 | {cell}", SkewRing(Zmod(4)))
    assert row.verdict == "holds"
    assert ("in the Lee metric" in row.reason) == (heading in ("d", "code"))


def test_quantum_claims():
    claims = ["[[7,1,3]]", "[[7,1,3]]_2", "[[7,1,≥2]]", "[[7,1,4]]", "[[7,2,3]]", "[[7,1,3]]_3"]
    report = check_table("n;g;quantum code\n" + "\n".join(f"7;x^3+x+1;{claim}" for claim in claims), R2)
    assert report.verdicts() == ["holds"] * 3 + ["fails"] * 3
    assert check_table("n;g;code\n5;x^2+wx+1;[[5,1,3]]_2", SkewRing(F4)).verdicts() == ["holds"]


def test_digits_and_columns_without_headings():
    options = {"columns": {"n": 0, "generators": 1, "claims": 2}}
    assert check_table("7 | 1101 | [7,4,3]", R2, digits=True, **options).verdicts() == ["holds"]
    assert "digits=True" in check_table("7 | 1101 | [7,4,3]", R2, **options)[0].reason
    assert check_table("n,g,d\n4,123,3", R4, leading_first=True).verdicts() == ["holds"]
    assert check_table("n,g,d\n4,x^2+2x+3,3", R4, entries="integers").verdicts() == ["holds"]
    assert "entries=" in check_table("n,g,d\n4,x^2+2x+3,3", R4)[0].reason
    assert check_table("len,p,dist\n7,x+1,2", R2, columns={"n": "len", "generators": "p", "d": "dist"})[0].bounds


def test_quasi_cyclic_rows():
    text = "m | f_1 | f_2 | code\n7 | 1 | x^3+x+1 | [14,7,4]\n7 | x+1 | x^2+1 | [14,6,4]"
    assert check_table(text, R2).verdicts() == ["holds", "holds"]


@pytest.mark.parametrize(
    "text",
    [
        "code | h | f1 | f2\n[14,3,8] | 1101 | 1 | 11",
        "code | g | f1 | f2\n[14,3,8] | 11101 | 1 | 11",
        "code | g | f1 | f2\n[14,3,8] | 11101 | 11101 | 100111",
    ],
)
def test_blocks_with_a_common_factor(text):
    assert check_table(text, R2, digits=True).verdicts() == ["holds"]


def test_the_type_of_an_image_is_checked():
    A = quotient(Zmod(4), "u", lambda x: x**2)
    text = "n | g | Gray image\n7 | 2x+2 | (14, 4^0 2^12, 4)\n7 | 2x+2 | (14, 4^6 2^0, 4)"
    assert check_table(text, SkewRing(A), gray_map=GrayMap.z4u(A)).verdicts() == ["holds", "fails"]


def test_no_column_is_passed_over_in_silence():
    report = check_table("No.,n,g,d,d^⊥,weird,Self-dual code\n1,2,x+1,2,7,3,[2,1,2]", R2)
    assert (report[0].verdict, report[0].claimed) == ("holds", "d = 2, [2,1,2]")
    assert report.notes() == ["These columns were not read: d^⊥, weird."]
    assert check_table("n,δ,g,d\n2,-1,x+2,2\n2,1,x+2,2", SkewRing(GF(5))).verdicts() == ["holds", "fails"]
    by_field = "q,n,g,d\n2,4,x^2+1,2\n3,4,x^3+x^2+x+1,4"
    assert check_table(by_field).verdicts() == ["holds", "holds"]
    assert check_table(by_field, R2).verdicts() == ["holds", "unreadable"]
    with pytest.raises(ValueError, match="per_row must give"):
        check_table("n,θ,g,d\n4,a^2,x+1,2\n4,id,x+1,2", R4)


def test_a_module_code_is_recognised():
    (row,) = check_table("n,g,code\n6,x^3+x+1,[6,3,3]", R2)
    assert (row.verdict, row.convention) == ("fails", "no modulus, as a module code")


def rewritten_rows(R, n, rewrite):
    """Rows that hold, each with its generator rewritten so that it is no divisor."""
    f = R.gen() ** n - 1
    pairs = ((g, rewrite(g)) for k in (2, 3) for g in right_divisors(f, k))
    codes = [(sages_code(f, g), h) for g, h in pairs if f % h][:6]
    return "n;g;code\n" + "\n".join(f"{n};{h};[{n},{C.dimension()},{C.minimum_distance()}]" for C, h in codes)


@pytest.mark.parametrize(
    ("R", "n", "rewrite", "expected"),
    [
        (R8, 9, lambda g: R8(g.list()[::-1]), "reversed"),
        (R8, 6, lambda g: R8([c ** (2 ** (-i % 3)) for i, c in enumerate(g.list())]), "on the right"),
        (SkewRing(F8), 9, lambda g: g.parent()([c and F8.gen() ** (5 * c.log(F8.gen())) for c in g.list()]), "primit"),
    ],
)
def test_a_row_under_another_convention_still_fails(R, n, rewrite, expected):
    text = rewritten_rows(R, n, rewrite)
    for element in F8 if expected == "primit" else ():  # such a table writes powers
        text = text.replace(f"({element})", f"w^{element.log(F8.gen())}" if element else "0")
    report = check_table(text, R)
    assert set(report.verdicts()) == {"fails"}
    assert any(expected in (row.convention or "") for row in report), report


def test_another_order_of_idempotents_is_found():
    A = quotient(GF(3), "v", lambda x: x**2 - x)
    v = A.gen()
    text = "n | a | g_1 | g_2 | code\n4 | 1 - 2v | x^2 + x + 2 | x + 1 | (4, 3^5, 2)"
    assert check_table(text, SkewRing(A), idempotents=[v, 1 - v]).verdicts() == ["holds"]
    (row,) = check_table(text, SkewRing(A), idempotents=[1 - v, v])
    assert (row.verdict, row.convention) == ("fails", "the idempotents in the order v, 2*v + 1")


BRIEF = ["n", "constants", "generators", "code"]


def own_tables():
    A = quotient(F4, "v", lambda x: x**2 - x)
    split, chain = SkewRing(A), SkewRing(quotient(GF(2), "u", lambda x: x**2))
    yield search_codes(principal_codes(R4.gen() ** 8 - 1)), R4, None
    yield search_codes(constacyclic_codes(R4, 5)), R4, None
    yield search_codes(quasi_twisted_codes(R2, 5, 2)), R2, None
    yield search_codes(constacyclic_codes(SkewRing(Zmod(4)), 7), metric="lee"), SkewRing(Zmod(4)), None
    yield search_codes(principal_codes(R4.gen() ** 8 - 1), quantum="hermitian"), R4, None
    for R, phi in [(split, GrayMap.split(A, [[1, 1], [0, 1]])), (chain, GrayMap.chain_ring(chain.base_ring()))]:
        yield search_codes(constacyclic_codes(R, 3), metric=phi), R, phi


def test_the_packages_own_tables_hold_with_and_without_their_rings():
    for table, R, phi in own_tables():
        for text in (table.to_latex(), table.to_latex(notation="digits"), table.to_csv()):
            report = check_table(text, R, gray_map=phi)
            assert set(report.verdicts()) == {"holds"}, (text, report)
        for text, digits in [(table.to_csv(notation="digits"), True), (table.to_csv(columns=BRIEF), False)]:
            if (phi is None and R.base_ring().is_field()) or digits:
                assert set(check_table(text, R, gray_map=phi, digits=digits).verdicts()) == {"holds"}, text
        assert set(check_table(table.to_latex()).verdicts()) == {"holds"}, table.to_latex()


def test_a_ring_is_not_forced_on_the_rows_of_another():
    table = search_codes([constacyclic_codes(R, n) for R, n in [(R4, 4), (SkewRing(F4), 5), (R2, 7)]], ties=False)
    for text, rows in [(table.to_latex(), table.best_rows()), (table.to_csv(), table)]:
        assert set(check_table(text).verdicts()) == {"holds"}
        expected = ["holds" if row.length() == 4 else "unreadable" for row in rows]
        assert check_table(text, R4).verdicts() == expected


def test_the_report_keeps_the_tables_text_as_text():
    report = check_table("n;g;code\n7;x+1;[7,6,3] <b>\\input{a}\n7;=cmd();[7,6,2]\n7;x+1;@[7,6,2]", R2)
    assert report.verdicts() == ["fails", "unreadable", "holds"]
    assert "<b>\\input" not in report._repr_html_()
    assert "&lt;b&gt;" in report._repr_html_()
    assert "\\input" not in report.to_latex()
    rows = [*csv.DictReader(io.StringIO(report.to_csv()))]
    assert [row["verdict"] for row in rows] == report.verdicts()
    assert rows[2]["claimed"] == "'@[7,6,2]"
    assert pickle.loads(pickle.dumps(report)) == report


def test_an_error_of_per_row_spoils_one_row():
    report = check_table("q,n,g,d\n2,7,x+1,2\n6,7,x+1,2", per_row=lambda row: {"ring": SkewRing(GF(int(row["Q"])))})
    assert report.verdicts() == ["holds", "unreadable"]
    assert "per_row raised ValueError" in report[1].reason


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"source": "a,b\n1,2"}, ValueError, "name the columns"),
        ({"ring": None}, ValueError, "ring must be given"),
        ({"ring": 5}, TypeError, "ring"),
        ({"per_row": 5}, TypeError, "per_row"),
        ({"columns": {"x": 1}}, ValueError, "columns"),
        ({"columns": {"n": "absent"}}, ValueError, "absent"),
        ({"idempotents": [0]}, ValueError, "idempotents"),
        ({"metric": "tall"}, ValueError, "metric"),
        ({"entries": "roman"}, ValueError, "entries"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"workers": 0}, ValueError, "workers"),
    ],
)
def test_bad_arguments_are_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        check_table(**{"source": CLEAN, "ring": R2} | arguments)
