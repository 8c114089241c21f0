"""The parameters that a text states: [n, k, d]_q, [[n, k, d]]_q and (n, 4^a 2^b, d)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from math import inf, prod
from typing import NamedTuple

from .._support.arguments import shown
from .._support.limits import require_within

_SHIFTED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂₃₄₅₆₇₈₉", "0123456789" * 2)
_SPELLINGS = {
    r"\\(?:left|right|[Bb]igg?[lr]?|allowbreak|mathbf|textbf|boldsymbol|bm|bf|[,;:! ])(?![A-Za-z])|\\[,;:! ]|\$": "",
    r"\\geq?(?:slant)?(?![a-z])|>=|[⩾≧]": "≥",
    r"\\leq?(?:slant)?(?![a-z])|<=|[⩽≦]": "≤",
    r"\\llbracket|⟦|\[\s\[": "[[",
    r"\\rrbracket|⟧|\]\s\]": "]]",
    r"\\cdot|\\times|[·×]": "*",
    r"\+?(?:\\infty|∞|Infinity|inf)": "∞",
}
_NUMBER = r"\d{1,9}"
_CLAIM = re.compile(
    r"(?P<open>\[\[?|\(\(?)(?P<items>[\s{]{0,9}\d[^\[\]()\n]{2,4000}?)(?P<close>\]\]?|\)\)?)\}?"
    rf"(?:_\{{?(?:(?:G?F_?|\\mathbb\{{F\}}_)[({{]?)?(?P<q>{_NUMBER})(?:\^\{{?(?P<power>\d{{1,2}}))?[)}}]*|(?P<bare>{_NUMBER})\b)?"
)
_FACTOR = re.compile(rf"\s*\*?\s*({_NUMBER})(?:\^(?:\{{\s*({_NUMBER})\s*\}}|({_NUMBER}?)(?=2\^)|({_NUMBER})))?")
_DISTANCE = re.compile(
    rf"(?:d\w?_?\w?(?:=|(?=≥)))?(?P<sign>≥)?(?P<low>{_NUMBER}|∞)(?:(?:\.\.|--?|–|≤d≤)(?P<high>{_NUMBER}|∞))?(?:\^?[*†‡]+)?"
)


class Claim(NamedTuple):
    """
    Whatever is ``None`` is not claimed. ``factors`` are the powers that the size is written with.

    The distance lies from ``lower`` to ``upper``. ``pairs`` is the c of an entanglement-assisted code.
    """

    length: int | None = None
    dimension: int | None = None
    factors: tuple[tuple[int, int], ...] | None = None
    lower: float | None = None
    upper: float = inf
    q: int | None = None
    is_quantum: bool = False
    pairs: int = 0

    @property
    def size(self) -> int | None:
        return None if self.factors is None else prod(base**exponent for base, exponent in self.factors)


def plain(text: str) -> str:
    """With one spelling of each sign, and without the commands that only set type."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹]+", lambda found: f"^{{{found[0].translate(_SHIFTED)}}}", text)
        text = re.sub("[₀-₉]+", lambda found: f"_{found[0].translate(_SHIFTED)}", text)
    for pattern, sign in _SPELLINGS.items():
        text = re.sub(pattern, sign, text)
    return text


def read_factors(text: str) -> tuple[tuple[int, int], ...] | None:
    """Of ``256``, ``2^8`` or ``4^3 2^2``. LaTeX prints ``4^32^2`` as the last."""
    factors, position, text = list[tuple[int, int]](), 0, text.strip()
    if text.startswith("{") and text.endswith("}") and text.count("{") > text.count("^{"):
        text = text[1:-1].strip()
    if re.fullmatch(r"[0-9]{10,4000}", text):
        return ((int(text), 1),)
    while position < len(text) and (found := _FACTOR.match(text, position)):
        factors.append((int(found[1]), int(found[2] or found[3] or found[4] or 1)))
        position = found.end()
    if not factors or position < len(text) or (len(factors) > 1 and "^" not in text and "*" not in text):
        return None
    digits = sum(exponent * len(str(base)) for base, exponent in factors)
    require_within("text_digits", digits, f"the size {shown(text)} has about", "check the exponent")
    return tuple(factors)


def read_distance(text: str) -> tuple[float, float] | None:
    """Of ``8``, ``≥ 8`` or ``8..9``."""
    if (found := _DISTANCE.fullmatch(re.sub(r"[\s{}]", "", text))) is None:
        return None
    lower, upper = (inf if number == "∞" else int(number) for number in (found["low"], found["high"] or found["low"]))
    return (lower, inf) if found["sign"] else (lower, upper) if lower <= upper else None


def _claim(match: re.Match[str], has_bare_field: bool) -> Claim | None:
    if len(match["open"]) != len(match["close"]) or (match["open"][0] == "[") != (match["close"][0] == "]"):
        return None
    is_quantum, (body, _, pairs) = match["open"] == "[[", match["items"].partition(";")
    body, pairs = (body, pairs) if "," in body else (match["items"].replace(";", ","), "")
    first, *rest = body.split(",")
    if not re.fullmatch(_NUMBER, length := first.strip(" {}")) or not rest or (pairs and not is_quantum):
        return None
    has_distance = len(rest) > 2 or (len(rest) == 2 and "^" not in rest[1].replace("^*", "").replace("^{*", ""))
    distance = read_distance(rest.pop()) if has_distance else (None, inf)
    factors = read_factors(" ".join(rest)) if len(rest) == 1 or all("^" in item for item in rest) else None
    if factors is None or distance is None or not re.fullmatch(r"\s*\d{0,9}\s*", pairs):
        return None
    is_number = "^" not in "".join(rest) and len(factors) == 1
    if is_number and not has_distance and match["open"] == "(":
        return None
    index = match["q"] or (match["bare"] if has_bare_field else None)
    q = None if index is None else int(index) ** int(match["power"] or 1)
    dimension, size = (factors[0][0], None) if is_number and match["open"][0] == "[" else (None, factors)
    return Claim(int(length), dimension, size, distance[0], distance[1], q, is_quantum, int(pairs.strip() or 0))


def claims_in(text: str) -> Iterator[Claim]:
    """Amid prose. A number behind the bracket is no field there, since GAP prints the covering radius so."""
    return filter(None, (_claim(match, False) for match in _CLAIM.finditer(plain(text))))


def read_claim(cell: str) -> Claim | None:
    """Of a cell that holds one claim, and at most some words beside it."""
    text = plain(cell)
    found = [(match, claim) for match in _CLAIM.finditer(text) if (claim := _claim(match, True))]
    if len(found) != 1:
        return None
    rest = text[: found[0][0].start()] + text[found[0][0].end() :]
    return None if re.search(r"\d", re.sub(r"\[\d+\]", "", rest)) else found[0][1]
