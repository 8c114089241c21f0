"""A GAP script that builds codes and checks their distances, with the functions of ``checks.g``."""

from __future__ import annotations

from importlib.resources import files

from ...codes.script_text import Listed, OverField, gap_matrix, gap_record
from .rows import SearchRow
from .scripts import script_lines


def _lines(number: int, found: OverField | Listed, lower: int, upper: int) -> list[str]:
    if isinstance(found, Listed):
        lines, distance = [gap_record(found)], "ListedDistance(C)"
    else:
        lines = [*gap_matrix(found, has_word=True), "C := FieldCode(F, G);;"]
        distance = f"FieldDistance(F, G, word, {lower})"
    return [*lines, f"Codes[{number}] := C;;", f"Report({number}, {distance}, {lower}, {upper});"]


def gap_script(rows: list[SearchRow]) -> str:
    functions = (files(__package__) / "checks.g").read_text(encoding="utf-8")
    return functions + "\n".join(script_lines(rows, "#", _lines, with_word=True)) + "\n"
