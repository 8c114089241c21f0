"""The setting and the code of a table's row about additive, stabiliser or mixed codes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .._support.arguments import shown
from ..codes.additive import AdditiveCode
from ..codes.mixed import MixedCode
from ..codes.mixed_skew import MixedSkewCode
from ..codes.stabilizer import StabilizerCode
from ..codes.stored_space import Space
from ..metrics.gray import GrayWeight, metric_of
from ..metrics.words import parts_of_weight
from ..rings.model.registry import finite_model_of
from ..rings.model.spellings import one_spelling
from ..skew.arithmetic import require_length
from ..skew.ring import SkewRing, skew_ring
from .blocks import (
    additive_rows,
    barred_generators,
    code_of_texts,
    paulis_in,
    polynomials_of,
    unbracketed,
    with_plain_bars,
    words_of,
)
from .claims import Claim
from .descriptions import variable_in
from .headings import Row, key_of
from .rings_in_text import NamedRing, field_of
from .row_codes import Rewriting, RowCode, bare, linear_code_of_row
from .settings import Blocks, Given, Setting, equations, is_export, own_caption, setting_of
from .text import inside, split_outside

_NEXT_BLOCK = "; then, in the next block, "
_LENGTHS = [("alpha", "beta", "gamma", "theta"), ("r", "s", "t"), ("n1", "n2", "n3", "n4"), ("m", "n")]


def _of_space(text: str, given: Given) -> Setting:
    """From the column ``space`` of the package's own CSV."""
    space, weight = Space.from_text(text)
    parts = () if weight is None else parts_of_weight(weight)
    maps: Any = [part.gray_map if isinstance(part, GrayWeight) else None for part in parts]
    gray_map = (maps if space.ambient.mixed else maps[0]) if any(maps) else None
    A = space.ambient.ring.parent
    metric: Any = given.metric or (weight and metric_of(weight))
    reader = replace(given.reader, entries=given.reader.entries or (None if given.reader.digits else "residues"))
    blocks = Blocks(space.kind, space=space)
    return Setting(
        skew_ring(A, None, None, variable_in(A, [])),
        NamedRing(A),
        reader,
        given.gray_map or gray_map,
        None,
        metric,
        is_own=True,
        blocks=blocks,
    )


def _of_caption(row: Row, caption: str, given: Given) -> Setting:
    """The package describes each block as it does a code of its own."""
    *pieces, last = caption.split(_NEXT_BLOCK)
    notes = "".join(re.split(r"(?=\. (?:The|A polynomial|Each)\b)", last)[1:])
    texts = split_outside(with_plain_bars(row.text("f")), r"\|") if row.text("f") else [""] * (len(pieces) + 1)
    rings, parts, maps = given.ring if isinstance(given.ring, list) else [None] * len(texts), [], []
    for piece, f, ring in zip([*pieces, last], texts, rings, strict=True):
        maps.append(equations(piece, r"\\pi"))
        own = re.sub(r", as the image under .*?\$(?=\. |, in the)", "", piece.removeprefix("Codes "))
        variable = re.search(r"\\?[A-Za-z]+(?=\^|\s*[-+]|$)", f)
        stated = f"Codes {own}{notes}" + (f" They have $f = {variable[0]}$." if variable else "")
        parts.append(setting_of(row._replace(caption=stated), replace(given, ring=ring, gray_map=None, metric=None)))
    gray_map: Any = [part.gray_map for part in parts] if any(part.gray_map for part in parts) else None
    metric: Any = given.metric or [part.metric or "hamming" for part in parts]
    blocks = Blocks("mixed-skew" if row.text("f") else "mixed", [part.R for part in parts], maps)
    return replace(parts[-1], gray_map=given.gray_map or gray_map, metric=metric, modulus="", blocks=blocks)


def _of_rings(row: Row, rings: list[Any], given: Given) -> Setting:
    """From a list with a ring for each block: polynomial rings for generator polynomials, and base rings for words."""
    are_skew = all(isinstance(ring, SkewRing) for ring in rings)
    if not are_skew and any(isinstance(ring, SkewRing) for ring in rings):
        raise TypeError(f"ring must be a list of polynomial rings or one of base rings, not {shown(rings)}")
    skew = rings if are_skew else [skew_ring(A, None, None, variable_in(A, [])) for A in rings]
    largest = max(skew, key=lambda R: finite_model_of(R.base_ring()).size)
    plain = setting_of(
        row._replace(caption=row.caption.replace("Codes over", "Codes of")), replace(given, ring=largest, gray_map=None)
    )
    return replace(plain, gray_map=given.gray_map, blocks=Blocks("mixed-skew" if are_skew else "mixed", skew))


def row_setting(row: Row, given: Given) -> Setting:
    """For any row."""
    caption = own_caption(row)
    if row.text("space"):
        return _of_space(row.text("space"), given)
    if is_export(row) and _NEXT_BLOCK in caption:
        return _of_caption(row, caption, given)
    if isinstance(given.ring, list):
        return _of_rings(row, given.ring, given)
    named = re.search(r", as (additive|stabilizer) codes", caption) if is_export(row) else None
    strings = paulis_in(row.text("generators"))
    if (
        strings
        and not named
        and (
            (len(strings[0]) > 1 and given.ring is None)
            or key_of(row.of("generators")[0][0]).startswith(("stab", "pauli"))
        )
    ):
        qubits = field_of(2)
        return Setting(skew_ring(qubits.ring, None, None, "X"), qubits, given.reader, blocks=Blocks("stabilizer"))
    if named is None and given.scalars is None:
        return setting_of(row, given)
    plain = setting_of(
        row._replace(caption=re.sub(r" spanned by the scalars .*?\$(?=\. |, in the)", "", caption)), given
    )
    stated = re.search(r" spanned by the scalars (.*?\$)(?=\. |, in the)", caption)
    scalars = (
        [plain.reader.element(plain.R.base_ring(), x) for x in stated[1].split("$")[1::2]] if stated else given.scalars
    )
    return replace(plain, blocks=Blocks(named[1] if named else "additive", scalars=scalars))


def _numbers(text: str) -> list[int] | None:
    items = re.split(r"\s*[,|+]\s*", inside(text.strip()) or text.strip())
    return [*map(int, items)] if all(re.fullmatch("[0-9]{1,6}", item) for item in items) else None


def length_headings(row: Row, count: int) -> list[str]:
    """Those of the columns with the lengths of the blocks: one with a tuple, or one for each."""
    keys = {key_of(heading): heading for heading in row.columns.headings}
    choices = [[*names[:count]] for names in _LENGTHS if len(names) >= count]
    choices += [["".join(names)] for names in choices] + [["n"], ["length"], ["lengths"]]
    for names in (names for names in choices if all(name in keys for name in names)):
        headings = [keys[name] for name in names]
        if (
            len(_numbers(",".join(row.cells[row.columns.headings.index(heading)] for heading in headings)) or ())
            == count
        ):
            return headings
    return []


def _moduli(row: Row, setting: Setting, rings: Sequence[SkewRing], notes: list[str]) -> list[Any]:
    reader = setting.reader
    if text := row.text("f"):
        return polynomials_of(rings, split_outside(unbracketed(with_plain_bars(text).strip()), "[|,]"), reader)
    if not (headings := length_headings(row, len(rings))):
        raise ValueError(
            "the row states no length for each block: give columns such as α and β, or one with the moduli"
        )
    lengths = _numbers(",".join(row.cells[row.columns.headings.index(heading)] for heading in headings)) or []
    require_length(sum(lengths), 1)
    cells = [cell for heading, cell in row.of("constants") if heading not in headings and cell]
    texts = split_outside(with_plain_bars(inside(cells[0], "(") or cells[0]), "[|,]") if len(cells) == 1 else cells
    if not texts and setting.constant is None:
        notes.append("The table gives no constants, so 1 was assumed.")
    texts = (texts or [str(setting.constant or 1)]) * (len(rings) if len(texts) < 2 else 1)
    if len(texts) != len(rings):
        raise ValueError(f"the row must have a constant for each of the {len(rings)} blocks, not {shown(texts)}")
    return [R.gen() ** n - R(reader.element(R.base_ring(), a)) for R, n, a in zip(rings, lengths, texts, strict=True)]


def _mixed_code(row: Row, setting: Setting, blocks: Blocks, cell: str, notes: list[str]) -> MixedCode:
    reader, rings, generators = setting.reader, blocks.rings, barred_generators(cell)
    bases = [R.base_ring() for R in rings]
    acting = max(bases, key=lambda A: finite_model_of(A).size)
    maps = [
        [(reader.element(acting, x), reader.element(A, y)) for x, y in pairs] or None
        for A, pairs in zip(bases, blocks.maps or [[]] * len(rings), strict=True)
    ]
    if blocks.kind == "mixed-skew":
        moduli = [*zip(_moduli(row, setting, rings, notes), maps, strict=True)]
        return MixedSkewCode(moduli, [polynomials_of(rings, each, reader) for each in generators])
    if not (words := [words_of(bases, each, reader) for each in generators]):
        raise ValueError("the zero code does not tell the lengths of its blocks")
    return MixedCode([(A, len(part), onto) for A, part, onto in zip(bases, words[0], maps, strict=True)], words)


def _code_of_blocks(row: Row, setting: Setting) -> RowCode:
    blocks, reader, A, notes = setting.blocks, setting.reader, setting.R.base_ring(), list[str]()
    assert blocks is not None
    cells = [bare(cell) for _, cell in row.of("generators")]
    if not cells or not all(cells):
        raise ValueError("the cell for the generator is empty")
    cell = ", ".join(cells)
    if blocks.space:
        code = code_of_texts(blocks.space, cell, reader)
    elif blocks.rings:
        code = _mixed_code(row, setting, blocks, cell, notes)
    elif blocks.kind == "stabilizer" and (strings := paulis_in(cell)):
        code = StabilizerCode(strings)
    else:
        length = int(row.text("n")) if row.text("n").isdigit() and cell == "0" else None
        code = AdditiveCode(additive_rows(A, cell, reader), A, blocks.scalars, length=length)
        code = StabilizerCode(code) if blocks.kind == "stabilizer" else code
    return RowCode(code, [], notes)


def code_of_row(row: Row, setting: Setting, claims: list[Claim], rewrite: Rewriting = lambda p: p) -> RowCode:
    """For any row."""
    if any(row.cells[len(row.columns.headings) :]):
        raise ValueError(f"the row has {len(row.cells)} cells, and the table has {len(row.columns.headings)} headings")
    if row.text("generators").startswith("the Gray image"):
        raise ValueError("a nonlinear Gray image cannot be read back, since the file lacks its map")
    if setting.blocks is None:
        return linear_code_of_row(row, setting, claims, rewrite)
    with one_spelling():
        return _code_of_blocks(row, setting)
