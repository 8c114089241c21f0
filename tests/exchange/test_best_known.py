"""Tables of best known codes: their files, their download from a server of our own, and the verdicts on rows."""

import csv
import datetime
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from cases import others_file
from sage.misc.persist import dumps, loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from searches import hard_code, quaternary
from zoo import skew_ring

from sage_skewcodes import BestKnownTable, GrayMap, open_search, principal_codes, search_codes, skew_codes

# All the bounds in this file are made up.
CLEAN = "# source: my notes\n# date: 2026-01-31\nq,n,k,lower,upper\n4,30,15,12,13\n4,30,16,9,9\n9,20,10,10,10\n"


@pytest.fixture
def read(tmp_path):
    def reading(content, *arguments, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return BestKnownTable(path, *arguments, **options)

    return reading


def test_the_saved_pages_of_codetables():
    known = BestKnownTable([others_file("codetables_cell.html"), others_file("codetables_table.html")])
    assert [known.bounds(2, *cell) for cell in ((35, 10), (128, 9), (128, 10))] == [(12, 13), (60, 61), (60, 60)]
    assert known.bounds(2, 36, 14) is known.bounds(4, 35, 10) is known.quantum_bounds(2, 35, 10) is None


def cell(script, q, n, k, text):
    return f'<td><a title="n={n}, k={k}" href="{script}.php?q={q}&amp;n={n}&amp;k={k}">{text}</a></td>'


def test_pages_of_each_kind(read):
    known = read(f"<table><tr>{cell('QECC', 9, 10, 2, '4-<b>5</b>')}<td>&nbsp;</td>{cell('/BKLC/BKLC', 9, 10, 2, 9)}")
    assert (known.quantum_bounds(3, 10, 2), known.bounds(9, 10, 2), known.quantum_bounds(9, 10, 2)) == (
        (4, 5),
        (9, 9),
        None,
    )
    page = "<h3>Bounds on [[20,4]]<sub>2</sub></h3><tr><td>lower bound:</td><td>6</td><td>upper bound:</td><td>7</td>"
    known = read(f"{page}{cell('QECC', 4, 20, 5, 'next')} Last change: 10.06.2024")
    assert known.quantum_bounds(2, 20, 4) == (6, 7) and "codetables.de of 2024-06-10" in repr(known)


def test_a_number_that_is_cut_short_is_never_read(read):
    page = "<h3>Bounds on linear codes [40,5] over GF(2)</h3>"
    page += "<td>lower bound:</td><td>1</td><td>upper bound:</td><td>20</td>"
    table = f"<table>{cell('BKLC', 2, 40, 4, 20)}{cell('BKLC', 2, 40, 5, '18-20')}"
    for text, whole in ((page, (1, 20)), (table, (18, 20))):
        for end in range(10, len(text) + 1):
            with suppress(ValueError):
                assert read(text[:end]).bounds(2, 40, 5) in (None, whole)
        assert read(text).bounds(2, 40, 5) == whole


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", "  "),
        CLEAN.replace("4,30,15,12,13", "\uff14,30,15,12,13,see\tabove; and below"),
        CLEAN.upper().replace("MY NOTES", "my notes"),
        "Tableau créé en 2026,,\n2026 edition,,\n,,\n".encode("cp1252") + CLEAN.replace("\n", ",,\n,,,\n").encode(),
        CLEAN.replace("q,n,k,lower,upper", '"Field","Length","Dimension","Lower bound","Upper bound"')
        + "Checked twice.\n",
        "Source: my notes\nq = 4\n30 15 12 13\n30 16 9 9\nLinear codes over GF(3^2)\n20 10 10 10\nDate: 2026-01-31\n",
        "n,k,d,field,source,date\n"
        + "".join(f"{row},my notes,2026-01-31\n" for row in ("30,15,'12-13,GF(4)", "30,16,9.0,F4", "20,10,10,9")),
        "# source: my notes\n# date: 2026-01-31\n# q: 4\nn/k;15;16\n30;12 – 13;9\n# q: 9\nn\\k;9;10\n20;;10\n".encode(
            "cp1252"
        ),
        "| q | n | k | lower | upper |\n|---|---|---|---|---|\n"
        + CLEAN.replace(",", " | ")
        .replace("q | n | k | lower | upper\n", "")
        .replace("\n4", "\n| 4")
        .replace("\n9", "\n| 9"),
    ],
)
def test_plain_tables_as_people_save_them(read, content):
    clean = read(CLEAN)
    assert read(content) == clean == loads(dumps(clean))
    assert [clean.bounds(*key) for key in ((4, 30, 15), (4, 30, 16), (9, 20, 10), (4, 20, 10))] == [
        (12, 13),
        (9, 9),
        (10, 10),
        None,
    ]


def test_quantum_codes_and_codes_over_z4(read):
    assert read("Quantum codes, q = 3\nn k lower upper\n10 0 6 6\n").quantum_bounds(3, 10, 0) == (6, 6)
    assert read("n,k1,k2,d\n8,4,0,6\n").z4_bounds(8, 4, 0) == read("8 4 0 6", kind="Z4").z4_bounds(8, 4, 0) == (6, None)
    assert read("# Z4\n7 3 1 6 8").z4_bounds(7, 3, 1) == (6, 8) and read("7 4 3", q=2).bounds(2, 7, 4) == (3, None)


@pytest.mark.parametrize(
    "date", ["16-Dec", "Dec-16", "16. Dez", "2026-12-16", "12/16/2026", "16.12.2026", "16/12", "46372"]
)
@pytest.mark.parametrize("layout", ["n;k;d\n50;20;{}", "n;k;lower;upper\n50;20;12;{}", "n/k;19;20\n50;13-17;{}"])
def test_a_range_that_became_a_date(read, date, layout):
    with pytest.raises(ValueError, match=r"table.csv, line 2, .*spreadsheet has turned into a date.*as text"):
        read(layout.format(date), q=4)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("30 15 12 13", {}, "the field must be stated"),
        ("Quantum codes over GF(4)\n5 1 3 3", {}, "the field must be stated"),
        ("# q = 4\n30 15 12 13", {"q": 2}, "has q = 4, so q must not be 2"),
        ("# quantum\n5 1 3 3", {"q": 2, "kind": "linear"}, "one of quantum codes"),
        ("4 30 15 12 13", {"q": 4}, "without headings must have the columns n k lower upper"),
        ("30 15 13 12", {"q": 4}, "lower bound must not exceed the upper"),
        ("15 30 12 13", {"q": 4}, "dimension must be at most the length"),
        ("30 15 17 18", {"q": 4}, "must be from 1 to 16, not 17"),
        ("30 15 12 13", {"q": 6}, "prime power"),
        ("30 15 12 13\n3O 16 9 9", {"q": 4}, "line 2, n must be a whole number"),
        ("n,k,lower,upper\n30,15,12,13\n,16,9,9", {"q": 4}, "line 3"),
        ("n,k,d\n30,16,9\n#REF!,15,12-13", {"q": 4}, "line 3, n must be a whole number"),
        ("n,k,d,source,date\nn/a,15,12,notes,May", {"q": 4}, "line 2, n must be a whole number"),
        ("n,k,d,lower\n30,15,12,13", {"q": 4}, "one of lower and d"),
        ("30 15 12 12\n30 15 13 13", {"q": 4}, "the sources must agree"),
        ("", {}, "has none"),
        ("<html>Not found</html>", {}, "has none"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08\x00\x00\x00!", {}, "save it as"),
    ],
)
def test_what_cannot_be_meant_is_refused(read, content, options, message):
    with pytest.raises(ValueError, match=message):
        read(content, **options)


def test_the_best_of_several_sources_counts():
    old = BestKnownTable([(30, 15, 11, 13)], q=4, title="old", date=datetime.date(2020, 1, 2))
    known = BestKnownTable([BestKnownTable([(30, 15, 12, None)], q=4, title="later"), old])
    assert known.bounds(4, 30, 15) == (12, 13) and "later, undated" in repr(known) and "old of 2020-01-02" in repr(old)
    for source, error in ((7, TypeError), ([7], TypeError), ("absent.csv", FileNotFoundError)):
        with pytest.raises(error):
            BestKnownTable(source)


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        address, fault = urlsplit(self.path), self.server.fault
        q, last = (int(parse_qs(address.query)[key][0]) for key in ("q", "n1"))
        self.server.asked.append(self.path)
        script, q = address.path.split("/")[1], 2 if fault == "another table" else q
        rows = "".join(cell(script, q, n, 1, "1-2") for n in range(2, last + 1 - (fault == "a row short")))
        page = f"<html><table>{rows}</table></html>".encode()
        page = {"an error page": b"<html>Too busy</html>", "cut": page[: len(page) - 16]}.get(fault, page)
        if fault == "silent":
            self.server.is_over.wait()
            return
        self.send_response(503 if fault == "status" else 200)
        if fault != "cut":
            self.send_header("Content-Length", str(len(page) + (fault == "short")))
        self.end_headers()
        with suppress(OSError):
            while fault == "dripping" and not self.server.is_over.wait(0.02):
                self.wfile.write(b" ")
            self.wfile.write(page)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Site) as server:
        server.fault, server.asked, server.is_over = None, [], threading.Event()
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.is_over.set()
        server.shutdown()


def test_a_table_is_fetched_once_and_dated(site, tmp_path):
    known = BestKnownTable.download(4, site=site.address)
    assert known.bounds(4, 256, 1) == (1, 2) and f"of {datetime.date.today()}" in repr(known)
    assert BestKnownTable.download(4, site=site.address) == known == BestKnownTable(tmp_path.glob("sage_skewcodes/*"))
    assert site.asked == ["/BKLC/Tables.php?q=4&n0=1&n1=256&k0=1&k1=256"]
    assert BestKnownTable.download(3, "quantum", site=site.address).quantum_bounds(3, 9, 1) == (1, 2)
    for q in (2, 3, 5, 7, 8, 9):
        BestKnownTable.download(q, site=site.address, cache=tmp_path / "other", refresh=True)
    queries = [parse_qs(urlsplit(path).query) for path in site.asked[1:]]
    assert queries[0]["q"] == ["9"] and [int(query["n1"][0]) for query in queries[1:]] == [256, 243, 130, 100, 130, 130]


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("status", "503"),
        ("an error page", "not that table"),
        ("another table", "not that table"),
        ("cut", "cut short"),
        ("short", "cut short"),
        ("a row short", "cut short"),
        ("silent", "timed out"),
        ("dripping", "timed out"),
    ],
)
def test_a_failed_download_leaves_the_cache(site, tmp_path, fault, reason):
    known = BestKnownTable.download(7, site=site.address)
    site.fault, seconds = fault, 0.3 if reason == "timed out" else 60
    with pytest.raises(OSError, match=f"gave no whole table.*{reason}.*browser"):
        BestKnownTable.download(7, site=site.address, refresh=True, time_limit=seconds)
    assert BestKnownTable.download(7, site=site.address) == known and len([*tmp_path.glob("*/*")]) == 1


def made_up():
    rows = [(12, k, d, 13 - k) for k, d in ((4, 7), (6, 5), (8, 4))]
    return BestKnownTable(rows, q=4, title="my 50% table", date="2026-01-31")


def test_each_row_has_its_verdict(tmp_path):
    known, store = made_up(), tmp_path / "store"
    table = search_codes(quaternary(12), best_known=known, store=store)
    for row, line in zip(table, csv.DictReader(table.to_csv().splitlines()), strict=True):
        bar, d = {4: 7, 6: 5, 8: 4}.get(row.dimension()), row.minimum_distance()
        expected = bar and ("below" if d < bar else "meets" if d == bar else "beats")
        assert row.verdict() == expected == (line["verdict"] or None)
        assert row.best_known_bounds() == (bar and (bar, 13 - row.dimension()))
    assert {row.verdict() for row in table} == {None, "below", "meets", "beats"}
    for text in (repr(table), table._repr_html_(), table.to_latex(), table.to_latex(caption="Codes"), table.to_csv()):
        assert "beats" in text and "table of 2026-01-31" in text
        assert not {"new", "record"} & set(text.lower().replace(".", " ").split())
    beating = table.where(verdict="beats")
    for same in (loads(dumps(table)), open_search(store, known), open_search(store).compared_with(known)):
        assert same.where(verdict="beats") == beating and loads(dumps(beating[0])).verdict() == "beats"
    for call in (open_search(store)[0].verdict, lambda: open_search(store).to_csv(columns=["verdict"])):
        with pytest.raises(ValueError, match=r"codetables\.de"):
            call()
    assert "BestKnownTable" in repr(open_search(store))


@pytest.mark.parametrize(("word", "verdicts"), [("match", {"meets", "beats"}), ("beat", {"beats"})])
def test_matching_or_beating_the_table(tmp_path, word, verdicts):
    options = {"at_least": word, "store": tmp_path / "store"}
    everything = search_codes(quaternary(12), best_known=made_up())
    table = search_codes(quaternary(12), best_known=made_up(), **options)
    assert list(table) == [row for row in everything if row.verdict() in {None, *verdicts}]
    with pytest.raises(ValueError, match=r"at_least was . for \[12, .\] over GF\(4\), and is now 0"):
        search_codes(quaternary(12), best_known=BestKnownTable([]), **options)


def test_what_each_kind_of_code_is_set_beside():
    z4 = BestKnownTable([(7, 3, 1, 3), (7, 0, 7, 2), (7, 4, 0, 4)], kind="Z4")
    known = BestKnownTable([z4, BestKnownTable([(14, 6, 5, 5), (12, 6, 4, 4), (260, 130, 28, 62)], q=2)])
    family = skew_codes(Zmod(4)["x"].gen() ** 7 - 1)
    table = search_codes(family, metric="lee", best_known=known)
    found = {row.type(): row.verdict() for row in table.best_rows(by_type=True)}
    assert [found[t] for t in ((3, 1), (0, 7), (4, 0), (3, 0), (7, 0))] == ["beats", "meets", "meets", "beats", None]
    beating = search_codes(family, metric="lee", best_known=known, at_least="beat")
    assert list(beating) == [row for row in table if row.verdict() in (None, "beats")]
    assert {row.verdict() for row in search_codes(family, best_known=z4)} == {None}
    image = search_codes(quaternary(6, 3), metric=GrayMap.subfield(GF(4, "w")), best_known=known)[0]
    assert image.best_known_bounds() == (4, 4)
    assert search_codes([hard_code()], code_time_limit=0.01, best_known=known)[0].verdict() == "undecided"
    quantum = BestKnownTable([BestKnownTable([(7, 1, 2, 3)], q=2, kind="quantum"), BestKnownTable([(7, 4, 3, 3)], q=2)])
    steane = search_codes(principal_codes(skew_ring("GF2").gen() ** 7 - 1, 4), quantum="css", best_known=quantum)
    assert steane[0].verdict() == "beats"
