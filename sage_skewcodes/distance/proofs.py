"""
Proofs as plain data: what one is about, and how two of them combine. ``docs/proof-format.md`` describes them.

A proof names its problem by a digest of the words, the weight and the excluded subcode, and is taken up only by a
search with the same digest.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import Any, TypeAlias

from ..metrics.gray import GrayWeight
from ..metrics.weights import Weight
from ..metrics.words import BlockWeight
from ..rings.model.json_data import digest, digest_part, natural, text_of
from ..spans.span import Span

Proof: TypeAlias = dict[str, Any]

PROOF_VERSION = 1
_LARGEST_GRAY_TABLE = 256  # beyond it, the Gray map of a chain ring is named and not listed


def _weight_parts(weight: Weight) -> Iterator[str | bytes]:
    ring = weight.ring
    yield text_of([weight.name, [int(m) for m in ring.moduli]])
    yield digest_part(ring.one)
    if isinstance(weight, BlockWeight):
        for (alphabet, length), part in zip(weight.ambient.blocks, weight.parts, strict=True):
            yield from (str(length), digest_part(alphabet.held(alphabet.ring.basis)), *_weight_parts(part))
    if weight.name == "homogeneous":
        yield digest_part(ring.left_matrix(ring.basis))
    if isinstance(weight, GrayWeight):
        if weight.is_additive or ring.size <= _LARGEST_GRAY_TABLE or not weight.is_chain_ring_map:
            yield digest_part(weight.defining_images)
            yield from _weight_parts(weight.target_weight)
        else:
            yield digest_part(ring.left_matrix(ring.basis))


def _words_digest(span: Span) -> str:
    """That of a long code depends on its generators, since its canonical form would fill the memory."""
    if span.is_long:
        ring = span.finite_ring
        rows = (digest(digest_part(row)) for block in span.blocks() for row in block)
        return digest(digest_part(ring.left_matrix(ring.basis)), *rows)
    return digest(digest_part(span.group.rows))


def problem_digest(span: Span, weight: Weight, excluded: Span | None) -> str:
    codes = [span] if excluded is None else [span, excluded]
    return digest(*_weight_parts(weight), str(span.length), *map(_words_digest, codes))


def bounds_of(proof: Proof) -> tuple[int, float]:
    return proof["lower"], inf if proof["upper"] is None else proof["upper"]


def checked(proof: Proof) -> Proof:
    """Its frame. The word and the progress are checked by the search that takes them up."""
    if natural(proof["version"]) > PROOF_VERSION:
        raise ValueError(f"it has the newer format version {proof['version']}: upgrade sage_skewcodes")
    (
        natural(proof["lower"]),
        natural(proof["upper"] or 0),
        str(proof["problem"]),
        float(proof["work"]),
        natural(advance_of(proof)[0] + 1),
    )
    if proof["lower"] > bounds_of(proof)[1]:
        raise ValueError(f"the bounds {proof['lower']} and {proof['upper']} are out of range")
    return proof


def advance_of(proof: Proof) -> tuple[int, float]:
    """Greater for the progress to go on from. That under a later group comes first, however little is done."""
    return (-1, 0) if proof["progress"] is None else (proof["progress"]["restarts"], proof["work"])


def _best_of(first: Proof, second: Proof) -> Proof:
    """Of two proofs of one problem: the better of each bound, the lighter word, and the further progress."""
    ahead = max(second, first, key=advance_of)
    lighter = min(ahead, first, second, key=lambda proof: proof["weight"] or inf)
    lower = max(first["lower"], second["lower"])
    upper = min((proof["upper"] for proof in (first, second) if proof["upper"] is not None), default=None)
    best = ahead | {"lower": lower, "upper": upper, "weight": lighter["weight"], "word": lighter["word"]}
    return best | {"progress": None, "work": 0} if lower == upper else best


def merged(*lists: Iterable[Proof]) -> list[Proof]:
    """One proof for each problem."""
    found: dict[str, Proof] = {}
    for proof in (proof for some in lists for proof in some):
        key = proof["problem"]
        found[key] = _best_of(found[key], proof) if key in found else proof
    return list(found.values())
