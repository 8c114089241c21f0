"""The columns, notations and captions of exported tables."""

import csv
import re
import shutil
import subprocess

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import quaternary
from zoo import NAMES, skew_ring

from sage_skewcodes import (
    GrayMap,
    SkewCode,
    SkewQuasiTwistedCode,
    SkewRing,
    constacyclic_codes,
    primitive_idempotents,
    principal_codes,
    quasi_twisted_codes,
    search_codes,
    skew_codes,
)

RELEASED = "length,dimension,cardinality,distance,lower,upper,upper_bound,brouwer_lower,brouwer_upper,metric,ring,sigma,delta,f,generator"  # noqa: E501


def lines_of(table, **options):
    return zip(csv.DictReader(table.to_csv(**options).splitlines()), table, strict=True)


def split_survey(lengths=(4, 6), **options):
    F = GF(9, "t")
    A = F["y"].quotient("y^2 - 1", "v")
    R, phi = SkewRing(A, {F.gen(): F.gen() ** 3}, names="Y"), GrayMap.split(A, [[1, 1], [1, -1]])
    family = constacyclic_codes(R, lengths, [1, A.gen()]).dual_containing()
    return R, phi, search_codes(family, metric=phi, quantum="css", **options)


@pytest.mark.parametrize("name", NAMES)
def test_every_notation_reads_back_over_every_ring(name):
    R = skew_ring(name)
    table = search_codes(skew_codes(R.gen() ** 2 - 1), sample=12)
    assert table.to_csv().startswith(RELEASED + ",constants")
    for line, row in lines_of(table):
        assert line["generator"].lstrip("'") == ", ".join(map(repr, row._generators()))
    principal = search_codes(principal_codes(R.gen() ** 2 - 1))
    for notation, read in (("polynomials", R), ("powers", R), ("digits", R.from_digits)):
        if (name, notation) == ("GF9-i", "powers"):
            with pytest.raises(ValueError, match="generator is primitive"):
                search_codes(principal_codes(R.gen() ** 4 - 1)).to_csv(notation=notation)
            continue
        for line, row in lines_of(principal, notation=notation, columns=["f", "generator"]):
            assert SkewCode(*(read(line[key].lstrip("'")) for key in ("f", "generator"))) == row.code()


def test_the_three_notations():
    R = skew_ring("GF4")
    table = search_codes([SkewQuasiTwistedCode(3, [R("w^2*X^2 + w"), R("X")])])
    written = [next(lines_of(table, notation=name))[0]["generator"] for name in ("polynomials", "powers", "digits")]
    assert written == ["[(w + 1)*X^2 + w, X]", "[w^2*X^2 + w, X]", "[203, 01]"]
    assert r"$(w^{2} X^{2} + w,\allowbreak X)$" in table.to_latex(notation="powers")


@pytest.mark.parametrize("notation", ["polynomials", "powers"])
def test_the_components_and_their_constants_give_the_code(notation):
    R, phi, table = split_survey([4])
    first, second = primitive_idempotents(R.base_ring())
    for line, row in lines_of(table, notation=notation):
        a, b = map(R, line["constants"].strip("()").split(","))
        code = SkewCode(R.gen() ** 4 - first * a - second * b, [first * R(line["g1"]), second * R(line["g2"])])
        image = code.gray_image(phi)
        assert code == row.code() and "v" not in line["g1"] + line["g2"] + line["constants"]
        assert line["gray_image"] == f"[8, {image.dimension()}, {image.minimum_distance()}]_9"
        assert line["quantum"] == repr(image.quantum_parameters())


def test_rows_over_z4_go_by_type():
    table = search_codes(skew_codes(Zmod(4)["x"].gen() ** 8 - 1), metric="lee")
    best = {}
    for line, row in lines_of(table):
        assert line["type"] == "4^{} 2^{}".format(*row.code().type())
        best.setdefault(row.code().type(), row.minimum_distance())
    del best[0, 0]
    found = re.findall(r"\$4\^\{(\d)\} 2\^\{(\d)\}\$ & \$.8, [^,]+, (\d+).\$", " ".join(table.to_latex().split()))
    assert {(int(a), int(b)): int(d) for a, b, d in found} == best and len(found) == len(best) > len(table.best_rows())


def test_the_caption_has_the_users_own_letters():
    text = " ".join(split_survey(ties=False)[2].to_latex(notation="powers").split())
    for part in (
        r"\mathbf{F}_{9}[v]/(v^{2} + 2)",
        "t^{2} + 2 t + 2 = 0",
        r"\sigma(t) = t^{3}",
        r"\delta = 0",
        "Y^n - a",
    ):
        assert part in text
    assert r"\varphi(1) = (2, 0)$, $\varphi(v) = (0, 2)" in text and "CSS" in text
    assert r"\delta(w) = " in search_codes(principal_codes(skew_ring("GF4-inner").gen() ** 2 - 1)).to_latex()


def test_the_user_picks_the_columns():
    table = search_codes(quaternary(6, 3))
    assert table.to_csv(columns=["d", "K", "code"], rows=table[0]) == 'distance,dimension,code\n4,3,"[6, 3, 4]"\n'
    assert "$d$ & $n$ \\tabularnewline\n\\hline\n4 & 6 \\tabularnewline" in table.to_latex(columns=["d", "n"])
    for options, error, message in (
        ({"columns": "n"}, TypeError, "list of names"),
        ({"columns": ["weight"]}, ValueError, "among n, k, d"),
        ({"columns": []}, ValueError, "at least one"),
        ({"columns": ["pure"]}, ValueError, "quantum"),
        ({"notation": "hex"}, ValueError, "notation must be"),
    ):
        for export in (table.to_csv, table.to_latex):
            with pytest.raises(error, match=message):
                export(**options)


def compiled(folder, body, preamble=""):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    (folder / "paper.tex").write_text(
        f"\\documentclass{{article}}{preamble}\\begin{{document}}\n{body}\\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-2000:]
    return result.stdout


def test_long_tables_fit_their_pages(tmp_path):
    table = search_codes(constacyclic_codes(skew_ring("GF4"), [20, 21], "all"))
    floats = table.to_latex(rows=table[:1900])
    assert floats.count(r"\begin{table}") > 52 and floats.count(", 20, ") + floats.count("$[2") >= 1900
    quantum = split_survey(range(4, 10), ties=False)[2]
    others = [quantum.to_latex(notation=name) for name in ("polynomials", "powers", "digits")]
    others.append(search_codes(quasi_twisted_codes(skew_ring("GF4"), 12, 4, 8), sample=30).to_latex())
    log = compiled(tmp_path, floats + "\\clearpage\n".join(others))
    assert "Float too large" not in log and "Overfull" not in log
    long = table.to_latex(rows=table[:200], longtable=True)
    log = compiled(tmp_path, long, r"\usepackage{longtable}")
    assert long.count(r"\begin{") == 1 and int(re.search(r"\((\d+) pages", log)[1]) > 3 and "Overfull" not in log


def test_greek_letters_compile(tmp_path):
    alphabet = "".join(map(chr, [*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA)]))
    F = GF(4, "α")
    table = search_codes(principal_codes(SkewRing(F, F.frobenius_endomorphism()).gen() ** 2 - 1))
    text = table.to_latex(caption=f"(σ, δ)-codes over 𝔽₄ with u² = 1, d ≥ 3, for Solé: {alphabet}")
    assert r"($\sigma$, $\delta$)-codes" in text and r"{\alpha}" in table.to_latex(rows=table)
    assert "Missing character" not in compiled(tmp_path, text + table.to_latex(rows=table))
