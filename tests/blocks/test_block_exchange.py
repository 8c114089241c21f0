"""Additive, stabiliser and mixed codes in searches, stores, exports and checked tables."""

import pickle
import subprocess
from itertools import islice
from random import Random

import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import query
from spaces import mixed
from zoo import quotient

from sage_skewcodes import (
    AdditiveCode,
    CodeFamily,
    GaloisRing,
    GrayMap,
    MixedCode,
    SkewRing,
    StabilizerCode,
    check_table,
    mixed_skew_codes,
    open_search,
    read_codes,
    search_codes,
)
from sage_skewcodes.search.report import brouwer

F4, F9 = GF(4, "w"), GF(9, "w")
W, X, Y = F4.gen(), GF(2)["x"].gen(), Zmod(4)["x"].gen()
FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def additive(F, scalars=None, n=5):
    random = Random(0)
    return [AdditiveCode([random.choices(list(F), k=n) for _ in range(1 + i % 3)], F, scalars) for i in range(6)]


def plain_mixed(name):
    random = Random(0)
    return [C for C in (mixed(name).random_code(random)[0] for _ in range(5)) if len(C) > 1]


def split_family():
    A = quotient(GF(3), "v", lambda y: y**2 - y)
    return mixed_skew_codes([GF(3)["x"].gen() ** 3 - 1, SkewRing(A).gen() ** 3 - 1]), GrayMap.split(
        A, [[1, 1], [1, -1]]
    )


def skew_family(A):
    sigma = A.frobenius_endomorphism() if A.characteristic() == 4 else {A(W): A(W**2), A.gen(): A.gen()}
    return mixed_skew_codes([SkewRing(F4, {W: W**2}).gen() ** 2 - 1, SkewRing(A, sigma).gen() ** 2 - 1]).of_size(16)[:6]


def classical(C):
    return C.additive_code() if isinstance(C, StabilizerCode) else C


def first_words(C):
    return len(C), [*map(str, islice(classical(C), 100))]


SEARCHES = {
    "additive": lambda: (additive(F4), {}),
    "additive over a subfield": lambda: (additive(GF(16, "z"), 4, 3), {}),
    "additive over a ring": lambda: (additive(GaloisRing(4, 2), n=3), {"metric": "homogeneous"}),
    "symplectic": lambda: (additive(GF(3), n=6), {"metric": "symplectic"}),
    "additive for qubits": lambda: (
        [StabilizerCode(s).additive_code() for s in (FIVE, ["XXXX", "ZZZZ"], ["XXI"])] + additive(F4),
        {"quantum": "stabilizer"},
    ),
    "qubits": lambda: ([StabilizerCode(s) for s in (FIVE, ["XXXX", "ZZZZ"], ["XX", "ZZ"], ["ZZI", "IZZ"])], {}),
    "qutrits": lambda: ([StabilizerCode(matrix(GF(3), [[1, 1, 1, 0, 0, 0], [0, 0, 0, 1, 1, 1]]))], {}),
    "ququarts": lambda: ([StabilizerCode(matrix(F4, [[1, 1, 0, 0], [0, 0, W, W]]))], {}),
    "Z2Z4": lambda: (plain_mixed("Z2Z4"), {"metric": "lee"}),
    "given map": lambda: (plain_mixed("F3F3v given"), {"metric": "gray"}),
    "three blocks": lambda: (plain_mixed("Z2Z4Z8"), {"metric": ["hamming", "lee", "homogeneous"]}),
    "cyclic": lambda: (mixed_skew_codes([X**2 - 1, Y**3 - 1]), {"metric": "lee"}),
    "cyclic by Gray maps": lambda: (mixed_skew_codes([X**3 - 1, Y**3 + 1]).of_size(8), {"metric": "gray"}),
    "skew": lambda: (skew_family(A := quotient(F4, "u", lambda y: y**2)), {"metric": GrayMap.fqu(A)}),
    "Galois": lambda: (skew_family(GaloisRing(4, 2, "z")), {"metric": "homogeneous"}),
    "CSS": lambda: ((found := split_family())[0].dual_containing(), {"metric": found[1], "quantum": "css"}),
}


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_is_stored_saved_exported_and_checked(name, tmp_path):
    codes, options = SEARCHES[name]()
    table = search_codes(codes, store=tmp_path / "s.sqlite", workers=1, **options)
    assert len(table) and list(open_search(tmp_path / "s.sqlite")) == list(table) == list(
        pickle.loads(pickle.dumps(table))
    )
    assert query(tmp_path / "s.sqlite", "PRAGMA user_version")[0][0] == 4 and repr(table) and table._repr_html_()
    assert list(search_codes(codes, store=tmp_path / "s.sqlite", workers=1, **options)) == list(table)
    found, metric = [row.code() for row in open_search(tmp_path / "s.sqlite")], options.get("metric", "hamming")
    for row, C in zip(table, found, strict=True):
        assert C == row.code() == row.code(proved=True) and repr(row)
        own = C.minimum_distance() if isinstance(C, StabilizerCode) else C.minimum_distance(metric=metric)
        assert row.minimum_distance() == own <= row.upper_bound()
        if "quantum" in options or isinstance(C, StabilizerCode):
            own = C.quantum_parameters(**{"gray_map": metric} if isinstance(C, MixedCode) else {})
            assert row.quantum_parameters() == own and row.quantum_parameters().is_pure == own.is_pure
    assert read_codes(table.to_csv()) == found and check_table(table.to_csv(), workers=1).verdicts() == ["holds"] * len(
        found
    )
    for text in (table.to_latex(rows=list(table)[:12]), table.to_latex(rows=list(table)[:12], notation="powers")):
        report = check_table(text, workers=1)
        assert report.verdicts() == ["holds"] * len(found[:12]), (text, [row.reason for row in report])
        # A ring is built anew from its caption, with other names for what that does not print.
        assert [*map(first_words, read_codes(text))] == [*map(first_words, found[:12])]
    for script in (table.to_gap(rows=list(table)[:12]), table.to_magma(rows=list(table)[:12])):
        assert read_codes(script) == [C for C in found[:12] if len(C) > 1]
    assert read_codes(found[0].to_gap()) == read_codes(found[0].to_magma()) == found[:1]


@pytest.mark.parametrize("name", ["additive", "symplectic", "qubits", "cyclic", "three blocks", "skew"])
def test_gap_confirms_the_distances(name, tmp_path):
    gap = brouwer.gap_with_guava() or pytest.skip("no GAP with GUAVA is on the path")
    codes, options = SEARCHES[name]()
    table = search_codes(codes, workers=1, **options)
    output = subprocess.run(
        [gap, "-q"], input=table.to_gap(rows=table.best_rows()), capture_output=True, text=True, timeout=200, check=True
    ).stdout
    assert (
        output.count(", as claimed") == sum(row.cardinality() > 1 for row in table.best_rows()) and "NOT" not in output
    )


def test_other_processes_and_samples_give_the_same_rows():
    family = mixed_skew_codes([X**7 - 1, Y**7 - 1])
    alone = search_codes(family, metric="lee", workers=1)
    assert list(search_codes(family, metric="lee", workers=2)) == list(alone) and len(alone) == 8 * 20**2
    assert set(search_codes(family, metric="lee", sample=50)) <= set(alone)
    both = search_codes(family.of_size(2**6) + mixed_skew_codes([X**5 - 1, Y**9 - 1]).of_size(2**6), metric="lee")
    assert len(both.best_rows()) == 2  # one length and size, but other blocks


def test_a_family_of_additive_codes_takes_the_trace_forms():
    class Listed(CodeFamily):
        def __iter__(self):
            return iter(codes)

    codes = [*additive(F9, n=2), *additive(F4, n=2)]
    assert list(Listed().self_orthogonal("trace-alternating")) == [
        C for C in codes if C.is_self_orthogonal("trace-alternating")
    ]
    assert list(Listed().lcd("trace-hermitian").of_dimension(2)) == [
        C for C in codes if C.is_lcd("trace-hermitian") and C.dimension() == 2
    ]
    with pytest.raises(ValueError, match='pass quantum="stabilizer"'):
        search_codes(codes, quantum="hermitian")


PAPER = r"""
\begin{table}\caption{Some $\mathbb{Z}_2\mathbb{Z}_4$-additive cyclic codes}
\begin{tabular}{ccccc}
$\alpha$ & $\beta$ & Generators & Type & Gray image \\ \hline
3 & 9 & $\langle (x^2+x+1 \mid 0), (1 \mid 2) \rangle$ & $(3,9;10,0;3)$ & $[21,10,3]$ \\
3 & 9 & $\langle (x^2+x+1 \mid 0), (1 \mid 2) \rangle$ & $(3,9;10,0;3)$ & $[21,10,4]$ \\
3 & 9 & $\langle (x^2+x+1 \mid 0), (1 \mid 2) \rangle$ & $(3,9;10,0;2)$ & $[21,10,3]$ \\
3 & 9 & $\langle (x^2+x+1), (1 \mid 2) \rangle$ & $(3,9;10,0;3)$ & $[21,10,3]$ \\
\end{tabular}\end{table}
"""


def test_tables_as_papers_print_them():
    report = check_table(PAPER, [X.parent(), Y.parent()], workers=1)
    assert report.verdicts() == ["holds", "fails", "fails", "unreadable"] and sum(map(bool, report[1].witness)) == 3
    assert "not read" not in repr(report)
    qubits = "n;k;d;stabilizers\n5;1;3;XZZXI IXZZX XIXZZ ZXIXZ\n4;2;3;XXXX ZZZZ\n2;0;2;XX ZI\n"
    assert check_table(qubits, workers=1).verdicts() == ["holds", "fails", "unreadable"]
    words = 'generators,parameters\n"(1, 1, 0), (w, w, w)","(3, 2^2, 2)"\n'
    words += '"(1, 1), (w, w)","[[2,0,2]]"\n"(1, 0)","(2, 2^2, 1)"\n'
    assert check_table(words, F4, scalars=GF(2), workers=1).verdicts() == ["holds", "holds", "fails"]


def test_files_of_stabilizers_and_of_mixed_words():
    five = StabilizerCode(FIVE)
    (S,) = read_codes("The [[5,1,3]] code:\n" + "\n".join(FIVE) + "\n")
    assert five == S and S.stated_parameters() == (5, 1, None, 3)
    assert read_codes('[{"stabilizers": ["XX", "ZZ"], "d": 2}]')[0].stated_parameters().distance == 2
    assert read_codes(str(five.stabilizers()), stabilizers="halves") == [five]
    complex_file = "%%MatrixMarket matrix coordinate complex general\n% Field: GF(3)\n1 2 2\n1 1 1 0\n1 2 0 -1\n"
    assert read_codes(complex_file) == [StabilizerCode(matrix(GF(3), [[1, 0, 0, 2]]))]
    assert read_codes("[1 w 0]\n[w 1 1]\n", F4, scalars=GF(2)) == [AdditiveCode([[1, W, 0], [W, 1, 1]])]
    C = MixedCode([(GF(2), 2), (Zmod(4), 3)], ["10|123", "01|020"])
    assert (
        read_codes(str(C.generator_matrix()), [GF(2), Zmod(4)])
        == [C]
        == read_codes("10|123\n01|020\n", [GF(2), Zmod(4)])
    )
    with pytest.raises(ValueError, match="must commute"):
        read_codes("XX\nZI\n")


def test_the_row_of_a_stabilizer_code_speaks_of_the_quantum_code():
    five = StabilizerCode(["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])
    (row,) = table = search_codes([five])
    assert (row.dimension(), row.minimum_distance(), row.distance_bounds(), row.upper_bound()) == (1, 3, (3, 3), 3)
    assert row.code(proved=True).minimum_distance() == 3 and not search_codes([five], at_least=4)
    assert repr(row).startswith("[[5, 1, 3]]_2 generated") and "[[5, 1, 3]]_2" in repr(table)
    assert table.best(dimension=1) == five and table.where(dimension=1).histogram() == {3: 1}
    assert "Brouwer" not in repr(table) and "2^{4}" not in table.to_latex()
    assert table.to_csv(columns=["n", "k", "d", "code"]).endswith('\n5,1,3,"[[5, 1, 3]]_2"\n')
    wrong = table.to_csv().replace("\n5,1,16,3,", "\n5,1,16,4,")
    assert check_table(wrong, workers=1).verdicts() == ["fails"]


@pytest.mark.parametrize("metric", ["gray", ["hamming", "lee"]])
def test_a_table_is_checked_in_the_metrics_of_blocks(metric):
    text = "r;s;generators;d\n3;9;(x^2+x+1 | 0), (1 | 2);3\n3;3;(x^2+x+1 | 2x^2+2x+2);6"
    assert check_table(text, [X.parent(), Y.parent()], metric=metric, workers=1).verdicts() == ["holds", "fails"]
    own = search_codes(mixed_skew_codes([X**2 - 1, Y - 1]), metric=metric).to_csv()
    assert set(check_table(own, Y.parent(), metric=metric, workers=1).verdicts()) == {"holds"}


def test_rows_that_commute_only_without_their_multiples_name_the_remedy():
    rows = [[1, 0], [0, 1]]  # the trace of 1 in GF(4) is 0
    with pytest.raises(ValueError, match=r"a multiple of number 0.*pass scalars=2"):
        StabilizerCode(rows, F4)
    assert StabilizerCode(rows, F4, scalars=2).dimension() == 0
    table = search_codes([StabilizerCode([[1, 1, 0, 0]], F4, scalars=2)])
    assert str(table[0].dimension()) == "3/2" and read_codes(table.to_csv()) == [table[0].code()]
    assert check_table(table.to_csv(), workers=1).verdicts() == ["holds"]
