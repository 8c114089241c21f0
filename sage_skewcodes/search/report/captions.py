"""The caption of a LaTeX table: the ring in the user's own letters, σ, δ, the metric, and what the columns mean."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.quotient_ring import QuotientRing_generic
from sage.sets.cartesian_product import CartesianProduct

from ...codes.kinds import components_of
from ...codes.stored_space import Space
from ...metrics.gray import GrayWeight
from ...metrics.weights import Weight
from ...metrics.words import parts_of_weight
from ...rings.galois import GaloisRing
from ...rings.model.finite import FiniteRingModel
from ...rings.model.text import inner_rings
from ...rings.twists.maps import MatrixMap
from ...skew.printing import polynomial_text
from ...spans.span import Span
from ..store.templates import CodeTemplate
from .display import CONSTRUCTION_TITLES, OLD_TABLE, metric_title
from .notation import Notation, boxed, formula, latex_text, plain_formula
from .rows import SearchRow

_LISTED_IMAGES = 16


def _name(text: str) -> str:
    return plain_formula(latex_variable_name(text)) or boxed(text)


def _in_letter(modulus: Any, name: str) -> str:
    """Sage keeps the variable of the ring that a quotient was made from, and the user writes with the new one."""
    return plain_formula(polynomial_text(modulus.list(), latex_variable_name(name), as_latex=True)) or formula(modulus)


def ring_formula(A: Any) -> str:
    if isinstance(A, FiniteField):
        return rf"\mathbf{{F}}_{{{A.cardinality()}}}"
    if isinstance(A, IntegerModRing_generic):
        return rf"\mathbf{{Z}}_{{{A.cardinality()}}}"
    if isinstance(A, CartesianProduct):
        return r" \times ".join(map(ring_formula, A.cartesian_factors()))
    if not isinstance(A, PolynomialQuotientRing_generic | QuotientRing_generic):
        return formula(A)
    names, base = A.variable_names(), ring_formula(A.base_ring())
    if isinstance(A, PolynomialQuotientRing_generic):
        relations = [_in_letter(A.modulus(), names[0])]
    elif hasattr(A.cover_ring(), "term_order"):
        renamed = PolynomialRing(A.base_ring(), len(names), names)
        relations = [formula(renamed(g.monomial_coefficients())) for g in A.defining_ideal().gens()]
    else:
        return formula(A)
    base = f"({base})" if "/" in base or "times" in base else base
    return rf"{base}[{', '.join(map(_name, names))}]/({', '.join(relations)})"


def _relations(A: Any) -> Iterator[str]:
    """The equations of the generators that ``ring_formula`` does not show."""
    if isinstance(A, FiniteField | GaloisRing):
        yield from [f"${_in_letter(A.modulus(), A.variable_name())} = 0$"] if A.degree() > 1 else []
    else:
        for inner in inner_rings(A):
            yield from _relations(inner)


def _twist(ring_map: MatrixMap, letter: str, notation: Notation) -> str:
    moved = [(x, y) for x, y in ring_map.description() if y != (x if letter == "sigma" else x - x)]
    images = dict.fromkeys(rf"$\{letter}({notation.value(x)}) = {notation.value(y)}$" for x, y in moved)
    return ", ".join(images) or (r"$\sigma$ the identity" if letter == "sigma" else r"$\delta = 0$")


def _is_linear_over_base(weight: GrayWeight) -> bool:
    """Whether the codomain is a base ring of the ring, whose scalars the map keeps."""
    ring, target = weight.ring, weight.target_weight.ring
    if ring.parent.base_ring() is not target.parent:
        return False
    scalars = ring.encode_all(map(ring.parent, target.decode_all(target.basis)))
    images = weight.images(ring.mul(scalars[:, None], ring.basis[None]))
    return target.equal(images, target.mul(target.basis[:, None, None], weight.defining_images[None]))


def _gray_map(weight: GrayWeight, notation: Notation) -> str:
    target, pairs = weight.target_weight.ring, weight.pairs()
    base = ring_formula(target.parent)
    onto = f"${f'({base})' if '/' in base or 'times' in base else base}^{{{weight.width}}}$"
    if not weight.is_additive:
        if weight.is_chain_ring_map:
            return f"the usual Gray map of this chain ring into {onto}"
        if len(pairs) > _LISTED_IMAGES:
            return f"a Gray map into {onto} that is not additive"
        kind, pairs = "", pairs[1:]
    elif _is_linear_over_base(weight):
        images, basis = weight.defining_images, list[int]()
        for i in range(len(images)):
            basis += [] if Span(target, images[basis]).contains(images[i : i + 1]) else [i]
        kind, pairs = "linear ", [pairs[i] for i in basis]
    else:
        kind = "additive "
    listed = (rf"$\varphi({notation.value(x)}) = ({', '.join(map(notation.value, y))})$" for x, y in pairs)
    metric = "" if weight.target_weight.maximum == 1 else f", in the {metric_title(weight.target_weight.name)} metric"
    return f"the {kind}Gray map into {onto} with {', '.join(listed)}{metric}"


def _ring_text(rings: list[FiniteRingModel], weight: Weight, twists: dict[str, MatrixMap], notation: Notation) -> str:
    """For the first of the rings. The equations of the others are given too."""
    rings = [*rings, *([weight.target_weight.ring] if isinstance(weight, GrayWeight) else [])]
    facts = [*dict.fromkeys(relation for model in rings for relation in _relations(model.parent))]
    facts += [_twist(twist, letter, notation) for letter, twist in twists.items()]
    return f"over ${ring_formula(rings[0].parent)}$" + (f" with {', '.join(facts)}" if facts else "")


def _with_metric(text: str, weight: Weight, notation: Notation) -> str:
    if isinstance(weight, GrayWeight):
        return f"{text}. Distances are those under {_gray_map(weight, notation)}"
    return f"{text}, in the {latex_text(metric_title(weight.name))} metric"


def _blocks_text(space: Space, weight: Weight, notation: Notation) -> str:
    """Each block as if it were a code of its own. One that does not lie over the ring that acts has its map."""
    texts, acting = [], space.ambient.holder
    for number, ((alphabet, _), part) in enumerate(zip(space.ambient.blocks, parts_of_weight(weight), strict=True)):
        if (
            isinstance(part, GrayWeight)
            and part.target_weight.ring is part.ring
            and part.ring.equal(part.defining_images, part.ring.basis[:, None])
        ):
            part = part.target_weight
        text = _ring_text([alphabet.ring], part, space.moduli.twists(number) if space.moduli else {}, notation)
        if not alphabet.is_whole and len(acting.generators):
            pairs = zip(
                acting.decode_all(acting.generators),
                alphabet.ring.decode_all(alphabet.onto(acting.generators)),
                strict=True,
            )
            images = ", ".join(rf"$\pi({notation.value(x)}) = {notation.value(y)}$" for x, y in pairs)
            text += f", as the image under {images}"
        texts.append(_with_metric(text, part, notation))
    return "; then, in the next block, ".join(texts)


def setting_text(template: CodeTemplate, notation: Notation) -> str:
    """It follows the word "Codes"."""
    ring, weight, components = template.ring.model, template.weight, components_of(template.kind)
    if template.space and template.is_mixed:
        return _blocks_text(template.space, weight, notation)
    text = _ring_text([ring, *components.rings], weight, template.kind.twists, notation)
    if template.space:
        text += f", as {template.space.kind} codes"
        if (
            not template.space.qudit
            and (scalars := template.space.ambient.scalars or ring.subgroup(ring.basis)).size > ring.characteristic
        ):
            text += (
                f" spanned by the scalars {', '.join(f'${notation.value(x)}$' for x in ring.decode_all(scalars.rows))}"
            )
    if template.kind.skew_ring is not None and not template.kind.moduli:
        text += ", as module codes"
    if template.kind.acting_ring.is_opposite:
        text += ", as right modules"
    if components.idempotents:
        units = (
            f"$e_{{{i}}} = {notation.value(ring.decode(e))}$" for i, e in enumerate(components.idempotents, start=1)
        )
        text += f", whose components belong to the idempotents {', '.join(units)}"
    return _with_metric(text, weight, notation)


def column_notes(
    names: Sequence[str], templates: Sequence[CodeTemplate], sources: Sequence[str], notation: Notation
) -> str:
    """A sentence for each column that needs one."""
    variable = _name(next((t.data["variable"] for t in templates if "variable" in t.data), "X"))
    constructions = " or ".join(dict.fromkeys(CONSTRUCTION_TITLES[t.quantum] for t in templates if t.quantum))
    notes = {
        "constants": f"Each is a code modulo ${variable}^n - a$."
        if all(len(t.kind.moduli) == 1 for t in templates)
        else "",
        "quantum": f"The quantum codes come from the {constructions} construction.",
        "singleton_bound": "Singleton is the quantum Singleton bound on their distance.",
        "upper_bound": "The bound is an upper bound on the distance.",
        "brouwer": OLD_TABLE,
        "brouwer_lower": OLD_TABLE,
        "best_known": f"The comparison is with {' and '.join(map(latex_text, sources))}." if sources else "",
    }
    asked = ["best_known" if name.startswith(("best_known", "verdict")) else name for name in names]
    found = [*dict.fromkeys(notes[name] for name in asked if notes.get(name))]
    if notation.name == "digits":
        found.append(
            "A polynomial is the string of its coefficients, the constant term first. "
            "A number stands for the element whose coordinates are its digits, the lowest first."
        )
    return " ".join(found)


def class_notes(names: Sequence[str], rows: Sequence[SearchRow]) -> str:
    """For rows that stand for equivalence classes."""
    titles = " or ".join(dict.fromkeys(latex_text(row._facts.title) for row in rows if row._facts))
    is_quantum = any(row._template.quantum for row in rows)
    meanings = {
        "class_size": "Codes counts its members among those searched",
        "group_order": r"$|\mathrm{Aut}|$ is the order of its group",
        "inequivalent": f"Classes counts those with its length, size and {'quantum ' * is_quantum}distance",
    }
    told = [meaning for name, meaning in meanings.items() if name in names]
    return titles and f"Each row is a class under {titles}{': ' * bool(told)}{', and '.join(told)}."
