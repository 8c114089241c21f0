"""Ring elements, polynomials and users' text, as plain text and as LaTeX that needs no package."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from math import prod

import numpy as np
from sage.misc.latex import latex, latex_variable_name

from ..._support.types import IndexArray, MatrixArray
from ...codes.kinds import GroupKind
from ...codes.script_text import one_line
from ...codes.stored_space import Space
from ...rings.model.finite import FiniteRingModel
from ...rings.model.text import element_latex, element_text
from ...skew.digits import write_digits
from ...skew.printing import polynomial_text
from ..store.templates import CodeTemplate

NOTATIONS = ("polynomials", "powers", "digits")

_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
# Sage's own macros, and those of packages, in LaTeX that needs neither.
_MACROS = {r"\Bold": r"\mathbf", r"\ZZ": r"\mathbf{Z}", r"\left(": "(", r"\right)": ")"}
_SIGNS = {
    **{"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "−": "-", "×": r"\times", "·": r"\cdot", "→": r"\to", "↦": r"\mapsto"},
    **{"∈": r"\in", "⊂": r"\subset", "⊆": r"\subseteq", "⊥": r"\perp", "⊕": r"\oplus", "∞": r"\infty", "≅": r"\cong"},
    **{"⟨": r"\langle", "⟩": r"\rangle", "ℓ": r"\ell", "ς": r"\varsigma", "ϕ": r"\phi", "φ": r"\varphi"},
    **{"ϵ": r"\epsilon", "ε": r"\varepsilon", "ϑ": r"\vartheta", "ο": "o", "µ": r"\mu"},
}
_CAPITALS_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
_DIGITS_IN_A_RUN = 8  # a string of coefficients may break after so many


def inert(text: str) -> str:
    """A spreadsheet would take some cells for formulas."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def setting(template: CodeTemplate) -> dict[str, str]:
    """What the codes of a template share, as text."""
    found = {"metric": template.weight.name, "ring": str(template.ring.model.parent), "sigma": "", "delta": "", "f": ""}
    found |= {letter: twist.images_text() for letter, twist in template.kind.twists.items()}
    found |= {"f": template.modulus_text(), "side": "right" * template.kind.acting_ring.is_opposite}
    found["space"] = template.space.text(template.data["metric"]) if template.space and not template.is_image else ""
    return {key: one_line(text) for key, text in found.items()}


@cache
def _as_mathematics(character: str) -> str | None:
    """For the Greek letters and the signs that pdfLaTeX cannot read."""
    if character in _SIGNS:
        return _SIGNS[character]
    if character in _CAPITALS_LIKE_LATIN:
        return rf"\mathrm{{{_CAPITALS_LIKE_LATIN[character]}}}"
    if letter := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER ([A-Z]+)", unicodedata.name(character, "")):
        name = letter[2].lower().replace("lamda", "lambda")
        return None if not "Α" <= character <= "ω" else "\\" + (name if letter[1] == "SMALL" else name.capitalize())
    form, _, _ = unicodedata.decomposition(character).partition(" ")
    plain = unicodedata.normalize("NFKC", character).replace("−", "-")
    pattern = {"<super>": "{{}}^{{{}}}", "<sub>": "{{}}_{{{}}}", "<font>": r"\mathbf{{{}}}"}.get(form)
    return pattern.format(plain) if pattern and re.fullmatch(r"[A-Za-z0-9+\-=()]+", plain) else None


def latex_text(text: str) -> str:
    """A user's text, which stays text."""
    return "".join(f"${found}$" if (found := _as_mathematics(c)) else _ESCAPES.get(c, c) for c in one_line(text))


def plain_formula(text: str) -> str | None:
    """Sage's LaTeX, unless it falls back on text, which needs packages and often does not compile."""
    text = " ".join(text.split())
    if re.search(r"\\(text|verb|hbox|mbox)|\$", text):
        return None
    # Plain brackets let a long polynomial break. Those around a matrix must grow.
    text = re.sub(r"\\left\((\\begin\{array\}.*?\\end\{array\})\\right\)", r"\\left[\1\\right]", text)
    for macro, plain in _MACROS.items():
        text = text.replace(macro, plain)
    return "".join(f"{{{found}}}" if (found := _as_mathematics(c)) else c for c in text)


def boxed(text: object) -> str:
    """Words within a formula, which may break between them."""
    return r"\ \allowbreak ".join(rf"\mbox{{{word}}}" for word in latex_text(str(text)).split())


def formula(value: object) -> str:
    """For any of Sage's objects."""
    try:
        return plain_formula(str(latex(value))) or boxed(value)
    except TypeError:
        return boxed(value)


class Notation:
    """Writes elements and polynomials from their indices. Each term is made once, so many rows cost little."""

    def __init__(self, name: str = "polynomials", as_latex: bool = False) -> None:
        self.name, self.as_latex = name, as_latex
        self._terms: dict[tuple[FiniteRingModel, str], dict[tuple[int, int], str]] = {}
        self._symbols: dict[FiniteRingModel, dict[int, str]] = {}
        self._comma = r",\allowbreak " if as_latex else ", "

    def _term(self, ring: FiniteRingModel, variable: str, exponent: int, index: int) -> str:
        value, powers = ring.decode(ring.at(np.array(index, dtype=object))), self.name == "powers"
        text = " ".join(polynomial_text([value], variable, exponent, False, powers).split())
        try:
            written = self.as_latex and polynomial_text([value], latex_variable_name(variable), exponent, True, powers)
        except TypeError:
            return boxed(text)
        if not written:
            return text
        # Braces keep a line from breaking within a short coefficient.
        return re.sub(r"^\([^()]{1,24}\)(?= )", r"{\g<0>}", plain_formula(written) or boxed(text))

    def _digit(self, ring: FiniteRingModel, index: int) -> str:
        text = write_digits(ring, ring.at(np.array([index], dtype=object)), False)
        return rf"\mbox{{{latex_text(text)}}}" if self.as_latex and not text.isdigit() else text

    def element(self, ring: FiniteRingModel, index: int) -> str:
        symbols = self._symbols.setdefault(ring, {})
        if index not in symbols:
            symbols[index] = self._digit(ring, index) if self.name == "digits" else self._term(ring, "", 0, index)
        return symbols[index]

    def value(self, x: object) -> str:
        """One of Sage's elements in a caption, where a digit would not do."""
        try:
            written = plain_formula(element_latex(x, self.name == "powers"))  # type: ignore[arg-type]
        except TypeError:
            written = None
        return written or boxed(element_text(x))  # type: ignore[arg-type]

    def _digits(self, ring: FiniteRingModel, indices: Sequence[int]) -> str:
        symbols = [self.element(ring, index) for index in indices]
        runs = ("".join(symbols[i : i + _DIGITS_IN_A_RUN]) for i in range(0, len(symbols), _DIGITS_IN_A_RUN))
        return (r"\allowbreak " if self.as_latex else "").join(runs)

    def polynomials(self, ring: FiniteRingModel, variable: str, indices: IndexArray) -> list[str]:
        """One for each row of coefficients, the constant term first."""
        if self.name == "digits":
            ends = ((indices != 0) * np.arange(indices.shape[1])).max(axis=1, initial=0) + 1
            return [self._digits(ring, row[:end]) for row, end in zip(indices.tolist(), ends.tolist(), strict=True)]
        known, columns = self._terms.setdefault((ring, variable), {}), []
        for exponent in reversed(range(indices.shape[1])):
            values, places = np.unique(indices[:, exponent], return_inverse=True)
            for term in ((exponent, index) for index in values.tolist() if (exponent, index) not in known):
                known[term] = f" + {self._term(ring, variable, *term)}" if term[1] else ""
            columns.append(
                np.array([known[exponent, index] for index in values.tolist()], dtype=object)[places].tolist()
            )
        return [
            text.replace(" + -", " - ") or "0" for text in ("".join(terms)[3:] for terms in zip(*columns, strict=True))
        ]

    def ragged_polynomials(self, ring: FiniteRingModel, variable: str, rows: Sequence[list[int]]) -> list[str]:
        width = max([1, *map(len, rows)])
        padded = np.array([row + [0] * (width - len(row)) for row in rows], dtype=object if ring.size > 2**62 else int)
        return self.polynomials(ring, variable, padded.reshape(len(rows), width))

    def listed(self, texts: Sequence[str]) -> str:
        return self._comma.join(texts)

    def row(self, texts: Sequence[str]) -> str:
        return f"({self.listed(texts)})" if self.as_latex else f"[{self.listed(texts)}]"

    def barred(self, texts: Sequence[str]) -> str:
        return (r" \mid\allowbreak " if self.as_latex else " | ").join(texts)

    def _in_blocks(self, space: Space, words: MatrixArray) -> list[str]:
        """Each word of a mixed code, or of a stabiliser code on qubits."""
        if space.qudit:
            return [rf"\mathtt{{{text}}}" if self.as_latex else text for text in space.generator_texts(words)]
        blocks = []
        for number, (block, part) in enumerate(zip(space.ambient.blocks, space.ambient.parts(words), strict=True)):
            rows = (ring := block.alphabet.ring).indices(part)
            if space.moduli:
                blocks.append(self.polynomials(ring, space.moduli.moduli[number].parent().variable_name(), rows))
            else:
                blocks.append([self.listed([self.element(ring, index) for index in row]) for row in rows.tolist()])
        return [f"({self.barred(texts)})" for texts in zip(*blocks, strict=True)]

    def generators(self, template: CodeTemplate, indices: IndexArray) -> list[str]:
        """Those of each code, from its own array."""
        kind, space = template.kind, template.space
        if isinstance(kind, GroupKind) and space and (template.is_mixed or (space.qudit and space.qudit.size == 2)):
            return [self.listed(self._in_blocks(space, kind.shown_words(own))) or "0" for own in kind.ring.at(indices)]
        ring, variable, lengths = template.ring.model, template.data.get("variable"), template.kind.block_lengths
        rows, count = indices.reshape(-1, template.shape[-1]), prod(template.shape[:-1])
        if variable is None and self.name == "digits":
            texts = [self._digits(ring, row) for row in rows.tolist()]
        elif variable is None:
            texts = [self.row([self.element(ring, index) for index in row]) for row in rows.tolist()]
        elif lengths is None:
            texts = self.polynomials(ring, variable, rows)
        else:
            blocks = (
                self.polynomials(ring, variable, block) for block in np.split(rows, np.cumsum(lengths)[:-1], axis=1)
            )
            texts = [*map(self.row, zip(*blocks, strict=True))]
        return (
            texts
            if count == 1
            else [self.listed(texts[i * count : (i + 1) * count]) or "0" for i in range(len(indices))]
        )
