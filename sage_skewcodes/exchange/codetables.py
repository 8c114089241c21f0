"""The pages of M. Grassl's codetables.de: reads saved ones, and fetches a whole table on request."""

from __future__ import annotations

import os
import re
from datetime import date
from hashlib import sha256
from html.parser import HTMLParser
from http.client import HTTPException
from math import isqrt
from pathlib import Path
from time import monotonic
from urllib.parse import parse_qs, urlsplit
from urllib.request import urlopen

from .._support.arguments import shown
from .._support.files import written_whole
from .._support.limits import work_limits
from .._support.progress import Progress
from .entries import Found, checked, read_range, whole_number
from .text import located

SITE = "https://www.codetables.de"
LONGEST = {2: 256, 3: 243, 4: 256, 5: 130, 7: 100, 8: 130, 9: 130}

_SOURCE, _CHUNK = "codetables.de", 2**16
_LINKS = {"bklc.php": "linear", "qecc.php": "quantum"}
_TAG = "\0"  # stands for each tag in a page's text, so that a number which is cut short is followed by none
_GAP = r"[\s\0]*"
_CELL_PAGE = re.compile(
    rf"Bounds on (?:linear codes \[(\d+), ?(\d+)\] over GF\((\d+)\)|\[\[(\d+), ?(\d+)\]\]{_GAP}_?(\d+))"
    rf"{_GAP}lower bound:{_GAP}(\d+)\s*\0{_GAP}upper bound:{_GAP}(\d+)\s*\0"
)
_STAMP = "saved on "


class _Page(HTMLParser):
    """The text of a page, and the address and the text of each link that is closed."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self.links: list[tuple[str, str]] = []
        self.stamp: str | None = None
        self.is_table_closed = False
        self._pieces: list[str] = []
        self._link: tuple[str, int] | None = None
        self.feed(markup)
        self.close()
        self.text = "".join(self._pieces)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._pieces.append(_TAG)
        if tag == "a":
            self._link = dict(attrs).get("href") or "", len(self._pieces)

    def handle_endtag(self, tag: str) -> None:
        if tag == "a" and self._link:
            self.links.append((self._link[0], "".join(self._pieces[self._link[1] :]).replace(_TAG, "").strip()))
            self.is_table_closed &= "k=" not in self._link[0]
            self._link = None
        self.is_table_closed |= tag == "table"
        self._pieces.append(_TAG)

    def handle_data(self, data: str) -> None:
        self._pieces.append(data)

    def handle_comment(self, data: str) -> None:
        if stamp := re.fullmatch(rf"{_STAMP}(\d{{4}}-\d\d-\d\d)", data.strip()):
            self.stamp = stamp[1]

    @property
    def date(self) -> str | None:
        """That of the download, or else the latest change that the page states. The table is no older than that."""
        stated = re.findall(r"last modified:\s*(\d{4}-\d\d-\d\d)", self.text)
        stated += [f"{y}-{m}-{d}" for d, m, y in re.findall(r"Last change:\s*(\d\d)\.(\d\d)\.(\d{4})", self.text)]
        return self.stamp or max(stated, default=None)

    def entries(self) -> list[Found]:
        found, when = [], self.date
        for cell in _CELL_PAGE.finditer(self.text):
            n, k, q, lower, upper = (whole_number(number, "a parameter") for number in cell.groups() if number)
            found.append(Found(("linear" if cell[1] else "quantum", q, n, k), lower, upper, _SOURCE, when))
        # The links of a page for one code lead to its neighbours, and are no cells.
        for address, text in () if found else self.links:
            parts = urlsplit(address)
            kind, query = _LINKS.get(parts.path.rpartition("/")[2].lower()), parse_qs(parts.query)
            if kind and text and {"q", "n", "k"} <= query.keys():
                q, n, k = (whole_number(query[key][0], key) for key in "qnk")
                if kind == "quantum" and isqrt(q) ** 2 != q:
                    raise ValueError(f"a link to a quantum code must have the square of q, and has {q}")
                least, most = read_range(text)
                question = kind, isqrt(q) if kind == "quantum" else q, n, k
                found.append(Found(question, least, most or least, _SOURCE, when))
        return [*map(checked, found)]


def is_page(text: str) -> bool:
    return re.search(r"<(html|h3|td|a\s)", text, re.IGNORECASE) is not None


def read_page(text: str, place: str) -> list[Found]:
    with located(place):
        return _Page(text).entries()


def default_cache() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sage_skewcodes"


def _fetched(address: str, seconds: float) -> bytes:
    end, data = monotonic() + seconds, bytearray()
    with urlopen(address, timeout=seconds) as answer, Progress("Downloading") as bar:
        while chunk := answer.read1(_CHUNK):
            data += chunk
            bar.update(len(data), answer.length and answer.length + len(data))
            if monotonic() > end:
                raise TimeoutError("timed out")
            if len(data) > work_limits.file_bytes:
                raise OSError(f"the answer has more than {work_limits.file_bytes:,} bytes")
        if answer.length:
            raise OSError("the page is cut short")
    return bytes(data)


def _require_whole(page: _Page, kind: str, q: int) -> None:
    questions = [entry.question for entry in page.entries()]
    if not questions or any(question[:2] != (kind, q) for question in questions):
        raise ValueError("the answer is not that table")
    if not page.is_table_closed or (kind == "linear" and max(question[2] for question in questions) < LONGEST[q]):
        raise ValueError("the page is cut short")


def cached_table(q: int, kind: str, site: str, cache: Path, seconds: float, refresh: bool) -> Path:
    """The file of a whole table, which is fetched unless it is there. A page that is not whole is never kept."""
    if urlsplit(site).scheme not in ("http", "https"):
        raise ValueError(f"site must be an address that starts with http:// or https://, not {shown(site)}")
    # The site numbers its quantum tables by q², and starts them at k = 0.
    script, size, first = ("BKLC/Tables.php", q, 1) if kind == "linear" else ("QECC/Tables_color.php", q * q, 0)
    address = f"{site.rstrip('/')}/{script}?q={size}&n0=1&n1={LONGEST[q]}&k0={first}&k1={LONGEST[q]}"
    path = cache / f"{kind}-{q}{'' if site == SITE else '-' + sha256(site.encode()).hexdigest()[:8]}.html"
    if refresh or not path.is_file():
        try:
            markup = _fetched(address, seconds).decode(errors="replace")
            _require_whole(_Page(markup), kind, q)
        except (OSError, HTTPException, ValueError) as error:
            raise OSError(
                f"{address} gave no whole table, and the cache was left as it is: {error or type(error).__name__}. "
                "Try again, or save that page with a browser and pass the file to BestKnownTable"
            ) from None
        cache.mkdir(parents=True, exist_ok=True)
        with written_whole(path, "cache") as file:
            file.write(f"<!-- {_STAMP}{date.today()} -->\n{markup}".encode())
    return path
