"""The ring, the Gray map and the notation that hold for a row of a table: the user's, or else those of its caption."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.structure.parent import Parent

from .._support.arguments import shown
from .._support.types import GrayMapLike, Metric, Ring, Side, WordLike
from ..codes.additive import ScalarsLike
from ..codes.stored_space import Space
from ..metrics.gray import GrayMap, read_gray_map
from ..metrics.gray_formulas import order_of_idempotents
from ..metrics.gray_notation import subrings
from ..metrics.weights import NAMES
from ..rings.model.finite import FiniteRingModel
from ..rings.model.registry import finite_model_of
from ..rings.structure import structure_of
from ..skew.ring import SkewRing, as_skew_ring
from .descriptions import Reader, described_ring, twisted, variable_in
from .headings import Row
from .rings_in_text import NamedRing, named_ring, plain_name
from .text import inside, split_outside

_FACTS = ("ring", "recipe", "sigma", "delta", "f")


@dataclass(frozen=True)
class Given:
    """
    The user's arguments. ``ring`` is a skew ring, or only a base ring whose twists the table must state.

    For mixed codes it is a list of those. ``scalars`` are given for additive codes.
    """

    ring: SkewRing | Ring | list[Any] | None = None
    gray_map: GrayMapLike | None = None
    idempotents: WordLike | None = None
    metric: Metric | None = None
    reader: Reader = field(default_factory=Reader)
    scalars: ScalarsLike | None = None

    @property
    def base(self) -> Ring | None:
        return (
            None
            if isinstance(self.ring, list)
            else self.ring.base_ring()
            if isinstance(self.ring, SkewRing)
            else self.ring
        )


class Blocks(NamedTuple):
    """Of codes that are not linear: their whole ``space``, or a ring for each block with its map, or their scalars."""

    kind: str
    rings: Sequence[SkewRing] = ()
    maps: Sequence[list[tuple[str, str]]] = ()
    scalars: ScalarsLike | None = None
    space: Space | None = None


@dataclass(frozen=True)
class Setting:
    """
    ``order`` has the place of each column's idempotent among the primitive ones.

    ``metric`` is that of a claim about the code itself, if it was stated. ``constant`` is what the caption says of a.
    """

    R: SkewRing
    named: NamedRing
    reader: Reader
    gray_map: Any = None  # a ``GrayMap``, or for mixed codes whatever their ``gray_image`` takes
    order: tuple[int, ...] | None = None
    metric: Metric | None = None
    modulus: str = ""
    constant: int | None = None
    kind: str = ""  # "words" or "module", for codes without a modulus
    side: Side = "left"
    is_own: bool = False
    blocks: Blocks | None = None


def equations(caption: str, left: str) -> list[tuple[str, str]]:
    """The pairs x, y of each ``left(x) = y`` in a formula of its own."""
    found = (re.fullmatch(rf"\s*(?:{left})\s*\((.+)\)\s*=(.+)", formula) for formula in caption.split("$")[1::2])
    return [(match[1].strip(), match[2].strip()) for match in found if match]


@lru_cache(maxsize=32)
def _captioned_ring(caption: str, base: Ring | None, variable: str) -> tuple[SkewRing, NamedRing]:
    named = named_ring(caption.partition("Distances are")[0]) if base is None else NamedRing(base)
    if named is None:
        raise ValueError("ring must be given, since the table names none")
    sigma, delta = (tuple(equations(caption, letters)) for letters in (r"\\sigma|\\theta|[σθ]", r"\\delta|δ"))
    if not sigma and "skew" in caption.lower() and "the identity" not in caption:
        raise ValueError("ring must be a SkewRing, since the table speaks of skew codes and does not give their twist")
    is_stated = sigma or "the identity" in caption or caption.startswith("Codes over")
    note = named.note if is_stated else f"{named.note} The table names no twist, so none was assumed.".strip()
    return twisted(named.ring, sigma, delta, variable_in(named.ring, [variable])), named._replace(note=note)


@lru_cache(maxsize=32)
def _captioned_map(caption: str, A: Ring) -> GrayMap | None:
    """As the package's own captions give it."""
    if "usual Gray map of this chain ring" in caption:
        return GrayMap.chain_ring(A)
    pairs, into = equations(caption, r"\\varphi"), re.search(r"Gray map into \$(.*?)\^\{\d+\}\$", caption)
    if not pairs or into is None or (target := named_ring(f"{into[1]}$ {caption}")) is None:
        return None
    ring, codomain = finite_model_of(A), finite_model_of(target.ring)
    B = next(
        (
            inner.parent
            for inner in subrings(ring)
            if inner.moduli == codomain.moduli and structure_of(inner).is_field == structure_of(codomain).is_field
        ),
        target.ring,
    )
    images = [(x, [finite_model_of(B).convert(text) for text in split_outside(inside(y) or y, ",")]) for x, y in pairs]
    metric = re.search(r"\$, in the (\w+) metric", caption.partition("Gray map into")[2])
    zero = [(0, [0] * len(images[0][1]))] * (len(images) == ring.size - 1)
    return GrayMap(A, zero + images, B, metric[1].lower() if metric else "hamming")


def is_export(row: Row) -> bool:
    """Whether the package itself has written the table."""
    return row.columns.is_own_csv or bool(re.match(r"Codes (\(1\) )?over \$.* (metric|Gray map)", row.caption))


def own_caption(row: Row) -> str:
    """Of a table with several settings, the part for this row, and then the sentences about all."""
    parts = re.split(r"(?:^Codes |; |\. )\((\d+)\) (?=over )", row.caption)
    number = row.text("setting").strip("()")
    if number not in parts[1::2]:
        return row.caption
    rest = re.search(r"\. (?=They have|Each is|A polynomial is)", parts[-1])
    return f"Codes {parts[parts.index(number) + 1]}" + (parts[-1][rest.start() :] if rest else "")


def _metric_in(text: str) -> str | None:
    found = re.search(rf"(?i)\b({'|'.join([*NAMES, 'symplectic'])})\b(?: (?:metric|distance|weight)|$)", text)
    return found and found[1].lower()


def _stated_ring(row: Row, caption: str, base: Ring | None) -> tuple[SkewRing, NamedRing]:
    if row.text("ring"):
        return described_ring({key: row.text(key) for key in _FACTS} | {"generator": row.text("generators")}, base)
    if base is None and re.match(r"Codes over \$\\mathbf\{Z\}_\{\d+\^", caption):  # Sage's name for a p-adic ring
        raise ValueError("ring must be given, since the caption does not tell its precision")
    if base is None and row.text("q").isdigit() and named_ring(caption) is None:
        caption = f"GF({row.text('q')[:60]}) {caption}"
    letter = re.search(r"modulo \$(.+?)\^n - a\$|They have \$f = (\\?[A-Za-z]+)", caption)
    return _captioned_ring(caption, base, plain_name(letter[1] or letter[2]) if letter else "X")


@lru_cache(maxsize=32)
def _rule(R: SkewRing) -> list[list[Any]]:
    """The coefficients of X·a for each generator a, which tell σ and δ."""
    ring = finite_model_of(R.base_ring())
    return [(R.gen() * R(ring.decode(a))).list() for a in ring.generators]


def _require_exported_ring(row: Row, caption: str, R: SkewRing) -> None:
    """An export may hold several rings, and the user's is then wrong for some rows."""
    try:
        size = finite_model_of(_stated_ring(row, caption, None)[0].base_ring()).size
        is_same = size == finite_model_of(R.base_ring()).size
        has_twist = _kind(row, caption, True) != "words"
        is_same = is_same and (not has_twist or _rule(_stated_ring(row, caption, R.base_ring())[0]) == _rule(R))
    except ValueError:  # which is why the user has given the ring
        return
    if not is_same:
        raise ValueError(f"the table gives this row another ring or twist than {R}: leave the ring out")


def _require_stated_size(row: Row, ring: FiniteRingModel) -> None:
    """A column q or p has the size of the ring, of a field within it, or of a quantum code's alphabet."""
    for heading, cell in row.of("q") + row.of("p"):
        if re.fullmatch("[0-9]{1,60}", cell):
            sizes = {ring.size, *(inner.size for inner in subrings(ring))}
            sizes |= {field.target.size for field in structure_of(ring).residue_fields}
            is_prime = heading.lower() == "p" and int(cell) > 1 and not ring.characteristic % int(cell)
            if not is_prime and sizes.isdisjoint([int(cell), int(cell) ** 2]):
                raise ValueError(f"the row has {heading} = {cell}, and the ring is {ring.parent}: pass per_row")


def setting_of(row: Row, given: Given) -> Setting:
    caption, reader = own_caption(row), given.reader
    is_own = is_export(row)
    if isinstance(given.ring, SkewRing):
        R, named = given.ring, NamedRing(given.ring.base_ring())
        if is_own:
            _require_exported_ring(row, caption, R)
    else:
        R, named = _stated_ring(row, caption, given.base)
    A = R.base_ring()
    ring = finite_model_of(A, "checking a table")
    _require_stated_size(row, ring)
    if is_own and "string of its coefficients" in caption:
        reader = replace(reader, digits=True)
    elif is_own and reader.entries is None:
        reader = replace(reader, entries=None if reader.digits else "residues")
    stated: Any = [match[1] for match in re.finditer(r"\$e_\{\d+\} = ([^$]*)\$", caption)] if is_own else []
    idempotents = stated or None if given.idempotents is None else given.idempotents
    gray_map = None if given.gray_map is None else read_gray_map(ring, given.gray_map)
    gray_map = gray_map or (_captioned_map(caption, A) if is_own else None)
    metric = given.metric or _metric_in(row.text("metric") or caption.partition("Distances are")[0])
    if row.text("metric") == "gray" or "Distances are those under" in caption:
        metric = given.metric or gray_map or "gray"
    order = None if idempotents is None else tuple(order_of_idempotents(ring, idempotents))
    modulus = (re.search(r"They have \$f = ([^$]*)\$", caption) or ["", ""])[1]
    side: Side = "right" if row.text("side") == "right" or "as right modules" in caption else "left"
    kind = _kind(row, caption, is_own)
    return Setting(R, named, reader, gray_map, order, metric, modulus, _constant(caption), kind, side, is_own)


def _constant(caption: str) -> int | None:
    kinds = set(re.findall(r"\b(?:nega)?cyclic\b", caption.lower()))
    return {"cyclic": 1, "negacyclic": -1}[kinds.pop()] if len(kinds) == 1 else None


def _kind(row: Row, caption: str, is_own: bool) -> str:
    if is_own and not row.text("sigma") and r"\sigma" not in caption:
        return "words"
    return "module" if "module codes" in caption or (row.columns.is_own_csv and not row.text("f")) else ""


def with_answer(given: Given, answer: object) -> Given:
    """What ``per_row`` has returned takes the place of the arguments."""
    if not isinstance(answer, dict) or not answer.keys() <= {"ring", "gray_map", "idempotents"}:
        raise TypeError(f"per_row must return a dict with the keys ring, gray_map and idempotents, not {shown(answer)}")
    found: dict[str, Any] = {key: value for key, value in answer.items() if value is not None}
    if "ring" in found:
        found["ring"] = read_ring(found["ring"], "ring")
    return replace(given, **found)


def read_ring(ring: Any, argument: str) -> SkewRing | Ring | list[Any] | None:
    """A polynomial ring gives the twists too. Any other must be finite. A list has one for each block."""
    if isinstance(ring, list | tuple) and ring and all(isinstance(own, Parent) for own in ring):
        return [read_ring(own, argument) for own in ring]
    if isinstance(ring, OrePolynomialRing | PolynomialRing_generic):
        finite_model_of(ring.base_ring(), "reading a code")
        return as_skew_ring(ring, argument)
    if ring is not None and not isinstance(ring, Parent):
        raise TypeError(f"{argument} must be a ring, not {shown(ring)}")
    return None if ring is None else finite_model_of(ring, "reading a code").parent
