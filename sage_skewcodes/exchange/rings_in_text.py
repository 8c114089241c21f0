"""The rings that a text names, as papers, Magma, GAP and Sage write them."""

from __future__ import annotations

import json
import re
import unicodedata
from functools import lru_cache
from typing import Any, NamedTuple

from sage.rings.finite_rings.conway_polynomials import conway_polynomial, exists_conway_polynomial
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from .._support.arguments import shown
from .._support.limits import require_within
from .._support.pari_guard import is_irreducible, prime_power, require_main_thread
from .._support.types import Ring
from ..rings import ring_json
from ..rings.galois import GaloisRing
from ..rings.model.registry import finite_model_of, model_of
from ..rings.model.spellings import GREEK
from ..rings.structure import structure_of
from ..skew.printing import polynomial_text
from ..skew.ring import skew_ring
from .text import closing_of, split_outside

_LARGEST_BITS, _LARGEST_QUOTIENT, _REACH = 512, 256, 2000  # of a ring's size; of its rank; of the text around it
_POWER = r"(?P<{0}>\d{{1,60}})(?:\s*\^\s*\{{?(?P<{0}_exponent>\d{{1,3}})\}}?)?"
_INDEX = r"(?:_\{{" + _POWER.replace("{0}", "{0}a") + r"\}}|_?(?P<{0}b>\d{{1,9}})(?!\d*[A-Za-z.]\w))"
_MENTION = re.compile(
    "|".join(
        [
            r"(?P<quotient>Univariate Quotient Polynomial Ring in \w+ over [^\n]*)",
            r"(?:Galois Ring |\\mathrm\{)?(?:\bGR|GaloisRing)\}?\("
            + _POWER.format("galois")
            + r",\s*(?P<rank>\d{1,3})\)",
            r"\b(?:GF|FiniteField|GaloisField|z = Z)\}?\s*\(\s*"
            + _POWER.format("field")
            + r"(?:\s*,\s*(?P<degree>\d{1,3}))?\s*\)",
            r"Finite Field (?:in (?P<name>\w+) )?of size " + _POWER.format("size"),
            r"(?:\\math(?:bb|bf)\s*(?:\{F\}|F)|𝔽|\bG?F)" + _INDEX.format("f"),
            r"(?:\b(?:IntegerRing|Integers|Zmod|ResidueClassRing|ZmodnZ)\s*\(|[Ii]ntegers mod(?:ulo)? )"
            + _POWER.format("m"),
            r"(?:\\math(?:bb|bf)\s*(?:\{Z\}|Z)|ℤ|\bZ)(?:" + _INDEX.format("z") + r"|/\(?(?P<zc>\d{1,9}))",
            r"\b(?P<word>[Bb]inary|[Tt]ernary)\b",
        ]
    )
)
_LETTER = r"(?:\\[a-z]{2,8}|[A-Za-zα-ω](?:_\{?\d{1,3}\}?)?)(?![A-Za-z])"
_TERM = rf"(?:(?:\d{{1,9}}\s?\*?\s?)?{_LETTER}(?:\^\{{?\d{{1,3}}\}}?|[⁰¹²³⁴-⁹]{{1,3}})?|\d{{1,9}})"
_SUM = rf"-?{_TERM}(?:\s{{0,3}}[-+−]\s{{0,3}}{_TERM}){{0,99}}"
_EQUATION = re.compile(
    rf"(?<![\w\\^{{])(?P<left>{_SUM})\s{{0,3}}=\s{{0,3}}(?P<right>{_SUM})"
    rf"|(?:root of|polynomial|[Mm]odulus|PrimitiveP\(x\))(?: is)?[\s:$]{{1,4}}(?P<alone>{_SUM})"
)
_WITHIN_ANOTHER = re.compile(r"(\+\s*[a-z]{1,2}(\^\S{1,3})?|\\times|×|M(at)?\}?_[^()$]{1,15}\()\s*$")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


class NamedRing(NamedTuple):
    """``assumed`` and ``note`` say what the text left open. ``has_modulus`` says that it gave the field's modulus."""

    ring: Ring
    assumed: str = ""
    note: str = ""
    has_modulus: bool = False


def plain_name(letter: str) -> str:
    """The name of a generator, from its LaTeX."""
    name = re.sub(r"\\math(it|rm)|[\\{}_\s]", "", letter)
    return next((word for word, sign in GREEK.items() if sign == name), name)


def polynomial_over(A: Ring, text: str, letter: str) -> list[Any]:
    """The coefficients of a polynomial in this letter."""
    R = skew_ring(A, None, None, letter)
    return R(model_of(A).parse(text, "a polynomial", {letter: R.gen()}, R)).list()


def _equations(text: str) -> list[tuple[str, str]]:
    """Each equation in one letter, as that letter and the difference of its sides."""
    found = []
    for match in _EQUATION.finditer(text):
        difference = match["alone"] or f"{match['left']} - ({match['right']})"
        if len(letters := {plain_name(letter) for letter in re.findall(_LETTER, difference)}) == 1:
            found.append((letters.pop(), difference))
    return found


def _stated_modulus(A: Ring, degree: int, context: str) -> tuple[str, list[int]] | None:
    """Of the first equation that can define a field or a Galois ring over Z/m. A polynomial in x names no generator."""
    p = (prime_power(A.cardinality()) or (0, 0))[0]
    for letter, text in _equations(context):
        try:
            modulus = [int(c) for c in polynomial_over(A, text, letter)]
        except ValueError:
            continue
        if len(modulus) == degree + 1 and modulus[-1] == 1 and is_irreducible(p, modulus):
            return "" if letter in "xX" else letter, modulus
    return None


def _checked_power(base: int, exponent: int) -> int:
    if not base >= 2 or not 0 < exponent * base.bit_length() <= _LARGEST_BITS:
        raise ValueError(f"a ring must have from 2 to 2^{_LARGEST_BITS} elements, not {base}^{exponent}")
    return int(base**exponent)


def field_of(q: int, name: str = "", modulus: list[int] | None = None, context: str = "") -> NamedRing:
    """Without a modulus, the ``context`` may state one. Otherwise it is Conway's."""
    require_main_thread("building a field")
    if (factored := prime_power(_checked_power(q, 1))) is None:
        raise ValueError(f"the size of a field must be a prime power, not {q}")
    p, degree = factored
    if degree == 1:
        return NamedRing(GF(p))
    if modulus is None and (stated := _stated_modulus(GF(p), degree, context)):
        name, modulus = name or stated[0], stated[1]
    name = name or "w"
    if modulus is not None:
        if len(modulus) != degree + 1 or modulus[-1] % p != 1 or not is_irreducible(p, modulus):
            raise ValueError(
                f"the modulus of GF({q}) must be monic and irreducible, and has the coefficients {shown(modulus)}"
            )
        is_usual = exists_conway_polynomial(p, degree) and conway_polynomial(p, degree) == GF(p)["x"](modulus)
        return NamedRing(GF(q, name) if is_usual else GF(q, name, modulus=modulus), has_modulus=True)
    if not exists_conway_polynomial(p, degree):
        raise ValueError(f"GF({p}^{degree}) has no usual modulus, and the text gives none: pass the ring")
    F = GF(q, name)
    if q == 4:  # which has only one
        return NamedRing(F)
    equation = f"{polynomial_text(F.modulus().list(), name)} = 0"
    return NamedRing(
        F, equation, f"The text gives no modulus for GF({q}), so {equation} was assumed, as in Magma, GAP and Sage."
    )


def _galois_ring(characteristic: int, degree: int, context: str) -> NamedRing:
    _checked_power(characteristic, degree)
    if prime_power(characteristic) is None:
        raise ValueError(f"the characteristic of a Galois ring must be a prime power, not {characteristic}")
    letter, modulus = _stated_modulus(Zmod(characteristic), degree, context) or ("", None)
    name = (re.search(r"GR\(\d+, \d+\) in ([^\W\d]\w*)", context) or [None, letter or "w"])[1]
    A = GaloisRing(characteristic, degree, name, modulus=modulus)  # type: ignore[arg-type]
    if modulus is not None or degree == 1:
        return NamedRing(A, has_modulus=True)
    equation = f"{polynomial_text(A.modulus().list(), A.variable_name())} = 0"
    return NamedRing(
        A, equation, f"The text gives no modulus for GR({characteristic}, {degree}), so {equation} was assumed."
    )


def quotient_of(base: NamedRing, names: list[str], relations: list[str], variable: str | None = None) -> NamedRing:
    """``variable`` is the letter of the relation, if that is not the name of the new generator."""
    A: Any = base.ring
    taken = model_of(A).names()
    if not all(name.isidentifier() and name not in taken for name in names) or len(set(names)) < len(names):
        raise ValueError(f"the generators of a ring must have names of their own, not {shown(names)}")
    if len(names) == 1 == len(relations):
        modulus = polynomial_over(A, relations[0], variable or names[0])
        if not 1 < len(modulus) <= _LARGEST_QUOTIENT or modulus[-1] != 1:
            raise ValueError(
                f"a ring's relation must be monic, of a degree below {_LARGEST_QUOTIENT}, not {shown(relations[0])}"
            )
        found = PolynomialRing(A, variable or "x")(modulus)
        return base._replace(ring=found.parent().quotient(found, names[0]))
    if not A.is_field() or any(int(e) > _LARGEST_QUOTIENT for e in re.findall(r"\^\{?(\d+)", " ".join(relations))):
        raise ValueError(
            f"a ring in several generators is read only over a field, and in low degrees: {shown(relations)}"
        )
    P = PolynomialRing(A, len(names), names)
    quotient = P.quotient([model_of(P).convert(relation, "a relation") for relation in relations], names)
    require_within("ring_monomials", finite_model_of(quotient).rank, "this ring has", "pass the ring")
    return base._replace(ring=quotient)


def _sages_quotient(text: str) -> NamedRing:
    found = re.fullmatch(
        r"Univariate Quotient Polynomial Ring in (\w+) over (.*) with modulus ([^,;]*).*", text[:_REACH]
    )
    if found is None or text.count("Univariate") > 8 or (base := named_ring(found[2])) is None:
        raise ValueError(f"the ring {shown(text)} cannot be read: pass the ring")
    letters = set(re.findall(r"[^\W\d]\w*", found[3])) - model_of(base.ring).names().keys()
    return quotient_of(base, [found[1]], [found[3]], min(letters, default=None))


def _base(match: re.Match[str], context: str) -> NamedRing:
    def power(key: str) -> int:
        return _checked_power(int(match[key]), int(match.groupdict().get(f"{key}_exponent") or 1))

    if match["quotient"]:
        return _sages_quotient(match["quotient"])
    if match["galois"]:
        return _galois_ring(power("galois"), int(match["rank"]), context)
    if match["word"]:
        return field_of(2 if match["word"].lower() == "binary" else 3)
    if key := next((key for key in ("field", "size", "fa", "fb") if match[key]), None):
        return field_of(_checked_power(power(key), int(match["degree"] or 1)), match["name"] or "", None, context)
    return NamedRing(Zmod(power(next(key for key in ("m", "za", "zb", "zc") if match[key]))))


def _extended(base: NamedRing, rest: str, context: str) -> NamedRing:
    """By what follows its name: ``[u]/(u^2)``, or ``+ uF_q`` with the equation of u."""
    while found := re.match(r"\)?\s*\[([^\[\]]{1,40})\]\s*/\s*(?:\\left)?(\(|\\langle|[<⟨])", rest):
        rest = rest[found.end() :] if found[2] == "(" else re.sub(r"\\rangle|[>⟩]", ")", rest[found.end() :], count=1)
        if (end := closing_of(f"({rest}", 0)) is None:
            break
        base = quotient_of(base, [*map(plain_name, found[1].split(","))], split_outside(rest[: end - 2], ","))
        rest = rest[end - 1 :]
    else:
        if not re.match(r"\)?\s*(\[[^\d\]]|\+\s*[a-z]\s*(\\math|[FZ𝔽ℤG])|\\times|×)", rest):
            return base
    term = re.match(r"\s*\+\s*([a-z])\s*(?:\\math(?:bb|bf)\s*\{?[FZ]\}?|G?F|[Z𝔽ℤ])[_{(]*\d+[})]*(?![\s\d})]*\+)", rest)
    relations = [text for letter, text in _equations(context) if term and letter == term[1]]
    if not term or not relations:
        raise ValueError(f"the ring that goes on with {shown(rest[:40])} cannot be read: pass the ring")
    return quotient_of(base, [term[1]], relations[:1])


class Mention(NamedTuple):
    """The name of a ring in a text. It is built only if it is needed."""

    text: str
    start: int

    def ring(self) -> NamedRing:
        return _ring_at(self.text, self.start)

    @property
    def is_adjective(self) -> bool:
        """Such as binary, which gives way to a name."""
        return self.text[self.start : self.start + 7].lower().startswith(("binary", "ternary"))

    def within(self, context: str) -> Mention:
        """With more text in which its modulus may stand."""
        return Mention(f"{self.text}\n{context}", self.start)


@lru_cache(maxsize=64)
def _ring_at(context: str, start: int) -> NamedRing:
    match = _MENTION.match(context, start)
    assert match is not None
    return _extended(_base(match, context), context[match.end() :], context)


def mentions(text: str) -> list[Mention]:
    """Each with the text around it. The F_q in uF_q or in M_2(F_q) is part of another name."""
    if not text.isascii():
        text = re.sub("[₀-₉]+", lambda index: "_" + index[0].translate(_SUBSCRIPTS), unicodedata.normalize("NFC", text))
    found = []
    for match in _MENTION.finditer(text):
        first = max(0, match.start() - _REACH)
        if not _WITHIN_ANOTHER.search(text[max(0, match.start() - 30) : match.start()]):
            found.append(Mention(text[first : match.start() + _REACH], match.start() - first))
    return found


def named_ring(text: str) -> NamedRing | None:
    """The first one."""
    found = sorted(mentions(text), key=lambda mention: mention.is_adjective)
    return found[0].ring() if found else None


@lru_cache(maxsize=16)
def ring_of_recipe(text: str) -> NamedRing:
    """As the package's own exports hold it."""
    try:
        return NamedRing(ring_json.build(json.loads(text)), has_modulus=True)
    except (LookupError, AttributeError, ArithmeticError, RecursionError, TypeError, ValueError) as error:
        raise ValueError(f"the recipe of the ring cannot be read ({shown(error)}): pass the ring") from None


def chosen_ring(named: NamedRing | None, given: Ring | None) -> NamedRing | None:
    """The user's ring, which must be like the one that the text names."""
    if given is None or named is None:
        return named if given is None else NamedRing(given)
    ours, theirs = finite_model_of(given, "reading a code"), finite_model_of(named.ring)
    if sorted(ours.moduli) != sorted(theirs.moduli) or (theirs.chart.is_field and not structure_of(ours).is_field):
        raise ValueError(f"the text names {named.ring}, so the ring must not be {given}")
    if named.has_modulus and theirs.chart.is_field and ours.chart.is_field:
        moduli = [model.parent.modulus().list() for model in (ours, theirs)]
        if ours.rank > 1 and moduli[0] != moduli[1]:
            raise ValueError(f"the text gives its field the modulus {theirs.parent.modulus()}, and {given} has another")
    return NamedRing(given)
