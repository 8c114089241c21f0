"""The columns of an exported table. Each writes its cells for many rows of one template at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from itertools import chain, groupby, islice
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic

from ..._support.arguments import shown
from ..._support.pari_guard import factored
from ..._support.types import IndexArray
from ...codes.kinds import components_of
from ...codes.script_text import recipe_text
from ...metrics.gray import GrayWeight
from ...metrics.words import parts_of_weight
from ...rings.galois import GaloisRing
from ...rings.model.text import is_conway
from ...rings.structure import structure_of
from ..comparison import HOW_TO_GET_ONE, Entry, hamming_space
from ..store.batches import Finding
from ..store.templates import CodeTemplate
from . import bounds
from .notation import Notation, latex_text, setting
from .rows import HOW_TO_CLASSIFY, SearchRow, quantum_parameters_of, verdict_on

_AT_ONCE = 2**13


class Alike:
    """Rows of one template, and the notation in which they are written."""

    def __init__(self, rows: list[SearchRow], notation: Notation) -> None:
        self.rows, self.notation, self.template = rows, notation, rows[0]._template
        self.as_latex, self.components = notation.as_latex, components_of(self.template.kind)

    def each(self, text: object) -> list[str]:
        return ["" if text is None else str(text)] * len(self.rows)

    def by_finding(self, write: Callable[[SearchRow], object]) -> list[str]:
        """For a cell that depends on the row's finding alone."""
        return [text for row, count in self._runs for text in [str(write(row))] * count]

    @cached_property
    def _runs(self) -> list[tuple[SearchRow, int]]:
        """The first of each run of rows with one finding, and its length."""
        runs = (list(run) for _, run in groupby(self.rows, attrgetter("_finding")))
        return [(run[0], len(run)) for run in runs]

    def math(self, text: str) -> str:
        return f"${text}$" if self.as_latex else text

    @cached_property
    def _numbers(self) -> IndexArray:
        return np.array([row._numbers for row in self.rows])

    @cached_property
    def indices(self) -> IndexArray:
        return self.template.ring.model_indices(self._numbers)

    @cached_property
    def types(self) -> list[tuple[int, ...]]:
        """Over a chain ring. The rows keep them, for their entries in a table of best known codes."""
        if any(row._found_type is None for row in self.rows):
            for row, code_type in zip(self.rows, self.template.types(self._numbers), strict=True):
                row._found_type = code_type
        return [row._found_type or () for row in self.rows]

    @cached_property
    def entries(self) -> list[Entry | None]:
        types = self.types if self.template.kind.has_types else [()] * len(self.rows)
        keys = [(row._known, code_type) for row, code_type in zip(self.rows, types, strict=True)]
        rows = dict(zip(keys, self.rows, strict=True))
        found = {key: None if row._known is None else row._entry for key, row in rows.items()}
        return [found[key] for key in keys]

    @cached_property
    def component_generators(self) -> list[list[list[list[int]]]]:
        return self.components.generators(self.indices)


class Column(NamedTuple):
    """``is_long`` says that a cell may need several lines."""

    name: str
    heading: str  # in LaTeX
    cells: Callable[[Alike], list[str]]
    is_long: bool = False


def _size_text(size: int, as_latex: bool) -> str:
    return str(latex(factored(ZZ(size))) if as_latex else factored(ZZ(size)))


def parameters_text(row: SearchRow, length: int, dimension: int | None, as_latex: bool) -> str:
    distance = row._distance_text()
    if as_latex:
        lower, upper = (str(latex(bound)) for bound in row.distance_bounds())
        distance = lower if row.is_exact() else rf"{lower} \le d \le {upper}"
    if dimension is None:
        return f"({length}, {_size_text(row._template.size, as_latex)}, {distance})"
    return f"[{length}, {dimension}, {distance}]"


def _code(alike: Alike) -> list[str]:
    if alike.template.is_stabilizer:
        return COLUMNS["quantum"].cells(alike)
    length = alike.template.parameters.length
    return alike.by_finding(lambda row: alike.math(parameters_text(row, length, row._dimension, alike.as_latex)))


def _is_mapped(template: CodeTemplate) -> bool:
    return any(isinstance(part, GrayWeight) for part in parts_of_weight(template.weight))


@lru_cache(maxsize=256)
def _image_shape(template: CodeTemplate) -> tuple[int, int | None, int] | None:
    """The length, the dimension if every image is linear over a field, and the size of the alphabet."""
    weight, space = template.weight, hamming_space(template)
    if template.space:
        k, is_mapped = int(ZZ(template.size).exact_log(space.alphabet)), _is_mapped(template) or weight.maximum > 1
        return (
            (space.length, k if space.is_linear else None, space.alphabet) if space.is_isometric and is_mapped else None
        )
    if not isinstance(weight, GrayWeight):
        return (space.length, None, space.alphabet) if space.is_isometric and weight.maximum > 1 else None
    target = weight.target_weight.ring
    is_linear = structure_of(target).is_field and weight.is_linear
    return (
        template.length * weight.width,
        int(ZZ(template.size).exact_log(target.size)) if is_linear else None,
        target.size,
    )


def _gray_image(alike: Alike) -> list[str]:
    if (shape := _image_shape(alike.template)) is None:
        return alike.each("")
    length, dimension, q = shape
    index = f"_{{{q}}}" if alike.as_latex else f"_{q}"
    return alike.by_finding(lambda row: alike.math(parameters_text(row, length, dimension, alike.as_latex) + index))


def _constants(alike: Alike) -> list[str]:
    rings, notation, texts = alike.components.rings, alike.notation, []
    for constant in alike.components.constants or ():
        parts = [notation.element(ring, index) for ring, index in zip(rings, constant, strict=True)]
        texts.append(parts[0] if len(parts) == 1 else f"({', '.join(parts)})")
    return alike.each(alike.math(notation.listed(texts[:1] if len(set(texts)) == 1 else texts)) if texts else "")


def modulus_text(template: CodeTemplate, notation: Notation) -> str:
    if template.space and (moduli := template.space.moduli):
        blocks = zip(moduli.moduli, moduli.ambient.blocks, moduli.coefficients(), strict=True)
        return notation.barred(
            [notation.polynomials(b.alphabet.ring, f.parent().variable_name(), own[None])[0] for f, b, own in blocks]
        )
    ring, variable = template.ring.model, template.data.get("variable", "")
    texts = notation.ragged_polynomials(ring, variable, components_of(template.kind).moduli)
    return notation.listed(texts[:1] if len(set(texts)) == 1 else texts)


def _modulus(alike: Alike) -> list[str]:
    text = modulus_text(alike.template, alike.notation)
    return alike.each(text and alike.math(text))


def _generator(alike: Alike) -> list[str]:
    texts = alike.notation.generators(alike.template, alike.indices)
    if alike.as_latex:
        return [*map(alike.math, texts)]
    return [f"the Gray image of {text}" for text in texts] if alike.template.is_image else texts


def _component(part: int, alike: Alike) -> list[str]:
    rings, notation = alike.components.rings, alike.notation
    if part >= len(rings):
        return alike.each("")
    if not alike.components.has_polynomials:
        return _generator(alike)
    codes = [code[part] for code in alike.component_generators]
    texts = iter(notation.ragged_polynomials(rings[part], alike.template.data["variable"], [*chain(*codes)]))
    return [alike.math(notation.listed([*islice(texts, len(own))]) or "0") for own in codes]


def _type(alike: Alike) -> list[str]:
    """As 4^a 2^b over Z4: each cyclic summand's size, with their number."""
    if not alike.template.kind.has_types:
        return alike.each("")
    sizes = [ideal.size for ideal in structure_of(alike.template.ring.model).radical_powers]
    power = "{}^{{{}}}" if alike.as_latex else "{}^{}"
    texts = {t: " ".join(power.format(*pair) for pair in zip(sizes, t, strict=False)) for t in set(alike.types)}
    return [alike.math(texts[code_type]) for code_type in alike.types]


def _quantum(write: Callable[[Alike, Finding], object]) -> Callable[[Alike], list[str]]:
    def cells(alike: Alike) -> list[str]:
        return alike.by_finding(lambda row: write(alike, row._finding)) if alike.template.quantum else alike.each("")

    return cells


def _quantum_code(alike: Alike, finding: Finding) -> str:
    found = quantum_parameters_of(alike.template, finding)
    return f"${latex(found)}$" if alike.as_latex else repr(found)


def _from_entry(write: Callable[[Alike, SearchRow, Entry], object]) -> Callable[[Alike], list[str]]:
    def cells(alike: Alike) -> list[str]:
        return [
            str(write(alike, row, entry)) if entry else "" for row, entry in zip(alike.rows, alike.entries, strict=True)
        ]

    return cells


def _of_class(field: str, alike: Alike) -> list[str]:
    values = (getattr(row._facts, field, None) for row in alike.rows)
    return ["" if value is None else str(ZZ(value)) for value in values]


def range_text(found: Sequence[int | None] | None, dash: str = "..") -> str:
    return dash.join(str(bound) for bound in dict.fromkeys(found or ()) if bound is not None)


def _brouwer(which: slice, alike: Alike) -> list[str]:
    (found,) = [None] if alike.template.is_stabilizer else bounds.brouwer([alike.template])
    return alike.each(range_text([*(found or ())][which], "--" if alike.as_latex else ".."))


_recent_setting = lru_cache(maxsize=256)(setting)


def _setting(key: str, alike: Alike) -> list[str]:
    text = _recent_setting(alike.template)[key]
    return alike.each(latex_text(text) if alike.as_latex else text)


def _recipe(alike: Alike) -> list[str]:
    text = recipe_text(alike.template.ring.model.parent)
    return alike.each(latex_text(text) if alike.as_latex else text)


def _is_told_by_its_name(A: Any) -> bool:
    """Sage's name for a field lacks its modulus, and that for most other rings lacks more."""
    if isinstance(A, PolynomialQuotientRing_generic):
        return _is_told_by_its_name(A.base_ring())
    return isinstance(A, IntegerModRing_generic | GaloisRing) or (isinstance(A, FiniteField) and is_conway(A))


def _number(value: float, as_latex: bool) -> str:
    return (r"$\infty$" if as_latex else "inf") if value == np.inf else str(value)


def _bound(row: SearchRow, as_latex: bool) -> str:
    found = int(row.upper_bound()) if row._template.is_stabilizer else bounds.upper_bound(row._template)
    return _number(found or np.inf, as_latex)


_ALL = [
    Column("length", "$n$", lambda a: a.each(a.template.parameters.length)),
    Column(
        "dimension",
        "$k$",
        lambda a: a.each(a.rows[0]._dimension),
    ),
    Column(
        "cardinality",
        "$|C|$",
        lambda a: a.each(a.math(_size_text(a.template.size, True)) if a.as_latex else ZZ(a.template.size)),
    ),
    Column(
        "distance", "$d$", lambda a: a.by_finding(lambda row: _number(row._lower, a.as_latex) if row.is_exact() else "")
    ),
    Column("lower", r"$d \ge$", lambda a: a.by_finding(lambda row: _number(row._lower, a.as_latex))),
    Column("upper", r"$d \le$", lambda a: a.by_finding(lambda row: _number(row._upper, a.as_latex))),
    Column("upper_bound", "Bound", lambda a: a.each(_bound(a.rows[0], a.as_latex))),
    Column("brouwer_lower", r"Brouwer $\ge$", partial(_brouwer, slice(0, 1))),
    Column("brouwer_upper", r"Brouwer $\le$", partial(_brouwer, slice(1, 2))),
    Column("metric", "Metric", partial(_setting, "metric")),
    Column("ring", "Ring", partial(_setting, "ring"), True),
    Column("sigma", r"$\sigma$", partial(_setting, "sigma"), True),
    Column("delta", r"$\delta$", partial(_setting, "delta"), True),
    Column("f", "$f$", _modulus, True),
    Column("generator", "Generator", _generator, True),
    Column("constants", "$a$", _constants),
    Column("side", "Side", partial(_setting, "side")),
    Column("recipe", "Recipe", _recipe, True),
    Column("space", "Space", partial(_setting, "space"), True),
    Column("components", "Generators", partial(_component, 0), True),
    Column("type", "Type", _type),
    Column("code", "Code", _code),
    Column("gray_image", "Gray image", _gray_image),
    Column("quantum", "Quantum code", _quantum(_quantum_code)),
    Column("pure", "Pure", _quantum(lambda _, finding: {True: "yes", False: "no", None: ""}[finding.is_pure])),
    Column(
        "singleton_bound", "Singleton", _quantum(lambda a, f: quantum_parameters_of(a.template, f).singleton_bound())
    ),
    Column("brouwer", "Brouwer", partial(_brouwer, slice(0, 2))),
    Column(
        "best_known",
        "Table",
        _from_entry(lambda a, _, entry: range_text((entry.lower, entry.upper), "--" if a.as_latex else "..")),
    ),
    Column("best_known_lower", r"Table $\ge$", _from_entry(lambda a, _, entry: entry.lower)),
    Column("best_known_upper", r"Table $\le$", _from_entry(lambda a, _, entry: range_text([entry.upper]))),
    Column("verdict", "Verdict", _from_entry(lambda a, row, entry: verdict_on(row._finding, entry))),
    Column(
        "best_known_source", "Source", _from_entry(lambda a, _, e: latex_text(e.title) if a.as_latex else e.title), True
    ),
    Column("class_size", "Codes", partial(_of_class, "size")),
    Column("group_order", r"$|\mathrm{Aut}|$", partial(_of_class, "order")),
    Column("inequivalent", "Classes", partial(_of_class, "peers")),
]
COLUMNS = {column.name: column for column in _ALL}
_RELEASED = [column.name for column in _ALL[:15]]
_ALIASES = {"n": "length", "k": "dimension", "d": "distance", "generators": "components"}
_NEED_QUANTUM = ("quantum", "pure", "singleton_bound")
_NEED_CLASSES = ("class_size", "group_order", "inequivalent")


class Contents:
    """What some rows have in common, which decides the columns. It takes a row of each template."""

    def __init__(self, typical: Iterable[SearchRow]) -> None:
        self.typical = list({row._template.key: row for row in typical}.values())
        self.templates = [row._template for row in self.typical]
        components = [components_of(template.kind) for template in self.templates]
        self.parts = max((len(each.rings) for each in components), default=1)
        self.has_constants = any(each.constants for each in components)
        # Then n and the constant tell f.
        self.are_constacyclic = all(each.has_polynomials and each.constants for each in components)
        self.has_moduli = any(each.moduli for each in components)
        self.has_types = any(template.has_types for template in self.templates)
        self.images = [_image_shape(template) is not None for template in self.templates]
        self.is_quantum = any(template.quantum for template in self.templates)
        self.has_known = any(row._known for row in self.typical)
        self.has_classes = any(row._facts for row in self.typical)

    def csv_columns(self) -> list[str]:
        """Those of release 0.1, and then the others that apply."""
        further = {"constants": self.has_constants, "components": self.parts > 1, "type": self.has_types}
        further |= {"gray_image": any(self.images)} | dict.fromkeys(_NEED_QUANTUM, self.is_quantum)
        further |= dict.fromkeys(
            ("best_known_lower", "best_known_upper", "verdict", "best_known_source"), self.has_known
        )
        further["space"] = any(template.space for template in self.templates)
        further["side"] = any(template.kind.acting_ring.is_opposite for template in self.templates)
        further["recipe"] = not all(_is_told_by_its_name(template.ring.model.parent) for template in self.templates)
        further |= dict.fromkeys(_NEED_CLASSES, self.has_classes)
        return _RELEASED + [name for name, applies in further.items() if applies]

    def latex_columns(self) -> list[str]:
        are_images = bool(self.templates) and all(_is_mapped(t) and _image_shape(t) for t in self.templates)
        has_one_f = len({_recent_setting(template)["f"] for template in self.templates}) == 1
        is_compared = self.has_known or self.is_quantum
        wanted = {
            "length": True,
            "constants": self.has_constants and self.are_constacyclic,
            "f": (self.has_moduli and not self.are_constacyclic and not has_one_f)
            or any(t.space and t.space.moduli for t in self.templates),
            "components": True,
            "type": self.has_types,
            "code": not are_images and not (self.templates and all(t.is_stabilizer for t in self.templates)),
            "gray_image": are_images,
            **dict.fromkeys(_NEED_QUANTUM, self.is_quantum),
            "class_size": self.has_classes,
            "group_order": self.has_classes,
            "upper_bound": not is_compared,
            "brouwer": not is_compared and any(bounds.brouwer(self.templates)),
            "best_known": self.has_known,
            "verdict": self.has_known,
        }
        return [name for name, applies in wanted.items() if applies]

    def read(self, names: object) -> list[str]:
        """The argument ``columns``."""
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise TypeError(f'columns must be a list of names, such as ["n", "generators", "code"], not {shown(names)}')
        found = [_ALIASES.get(name.lower(), name.lower()) if isinstance(name, str) else name for name in names]
        for name in found:
            if not isinstance(name, str) or name not in COLUMNS:
                raise ValueError(f"columns must be among {', '.join([*_ALIASES, *COLUMNS])}, not {shown(name)}")
            if name in _NEED_QUANTUM and self.templates and not self.is_quantum:
                raise ValueError(f'the column {name!r} needs a search with quantum="css" or "hermitian"')
            if name in _NEED_CLASSES and self.templates and not self.has_classes:
                raise ValueError(f"the column {name!r} needs rows that stand for classes: {HOW_TO_CLASSIFY}")
            if name.startswith(("best_known", "verdict")) and self.templates and not self.has_known:
                raise ValueError(f"the column {name!r} needs a table of best known codes: {HOW_TO_GET_ONE}")
        if not found:
            raise ValueError("columns must name at least one column, not []")
        return found

    def columns(self, names: Sequence[str]) -> list[Column]:
        """Over a ring that splits, there is one for each component's generators."""
        if any(name.startswith("brouwer") for name in names):
            bounds.brouwer(self.templates)  # in one run of GAP
        found, parts = [], range(1, self.parts + 1)
        for name in names:
            if name == "components" and self.parts > 1:
                found += [Column(f"g{i}", f"$g_{{{i}}}$", partial(_component, i - 1), True) for i in parts]
            elif name == "constants" and self.parts > 1:
                found.append(COLUMNS[name]._replace(heading=f"$({', '.join(f'a_{{{i}}}' for i in parts)})$"))
            else:
                found.append(COLUMNS[name])
        return found


def cells_of(
    rows: Iterable[SearchRow], columns: Sequence[Column], notation: Notation
) -> Iterator[list[tuple[str, ...]]]:
    """The cells of each row, for many rows at a time."""
    rest = iter(rows)
    while some := list(islice(rest, _AT_ONCE)):
        places: dict[CodeTemplate, list[int]] = {}
        for place, row in enumerate(some):
            places.setdefault(row._template, []).append(place)
        lines: list[tuple[str, ...]] = [()] * len(some)
        for own in places.values():
            alike = Alike([some[place] for place in own], notation)
            for place, line in zip(own, zip(*(column.cells(alike) for column in columns), strict=True), strict=True):
                lines[place] = line
        yield lines
