"""Matrix Market and alist files."""

from __future__ import annotations

import re

import numpy as np

from .._support.arguments import shown
from ..linalg import require_room
from .claims import claims_in
from .matrices import Found, Options, as_stabilizers, code_of, matrix_of, unnamed_ring
from .rings_in_text import chosen_ring, field_of, named_ring

_BANNER = re.compile(r"\s*%%MatrixMarket[ \t]+(.*)", re.IGNORECASE)
_INTERLEAVED = "with X and Z interleaved"


def is_matrix_market(text: str) -> bool:
    return _BANNER.match(text) is not None


def _sizes(cells: list[str], count: int) -> list[int]:
    if len(cells) != count or not all(re.fullmatch("[0-9]{1,12}", cell) for cell in cells) or 0 in map(int, cells[:2]):
        raise ValueError(f"the line of sizes must have {count} whole numbers, not {shown(' '.join(cells))}")
    require_room(int(cells[0]) * int(cells[1]), "this matrix")
    return [*map(int, cells)]


def _placed(lines: list[list[str]], is_pattern: bool) -> tuple[tuple[int, int], dict[tuple[int, int], str]]:
    (rows, columns, count), entries = _sizes(lines[0], 3), {}
    if len(lines) - 1 != count:
        raise ValueError(f"the file announces {count:,} entries, and has {len(lines) - 1:,}")
    for cells in lines[1:]:
        place = tuple(int(cell) - 1 if re.fullmatch("[0-9]{1,12}", cell) else -1 for cell in cells[:2])
        if len(cells) != 3 - is_pattern or not (0 <= place[0] < rows and 0 <= place[1] < columns) or place in entries:
            raise ValueError(
                f"an entry must have a place of its own within the matrix, and {shown(' '.join(cells))} has not"
            )
        entries[place[0], place[1]] = "1" if is_pattern else cells[2]
    return (rows, columns), entries


def _with_halves_interleaved(text: str) -> str:
    """QDistRnd writes stabilisers as the complex matrix X + iZ too."""
    remarks = [line for line in text.strip().split("\n")[1:] if line.lstrip().startswith("%")]
    sizes, *lines = [
        line.split() for line in text.split("\n") if line.strip() and not line.lstrip().startswith("%")
    ] or [[]]
    rows, columns, count = _sizes(sizes, 3)
    if any(len(cells) != 4 or not re.fullmatch("[0-9]{1,12}", cells[1]) for cells in lines):
        raise ValueError("an entry of a complex matrix must have a row, a column and two values")
    entries = [f"{i} {2 * int(j) - 1 + half} {value}" for i, j, *values in lines for half, value in enumerate(values)]
    banner = ["%%MatrixMarket matrix coordinate integer general", *remarks, f"% {_INTERLEAVED}"]
    return "\n".join([*banner, f"{rows} {2 * columns} {2 * count}", *entries])


def read_matrix_market(text: str, options: Options) -> Found:
    """Its rows span the code. As in QDistRnd, a comment names the field, and GF(2) is meant without one."""
    banner = (_BANNER.match(text) or [""] * 2)[1].lower().split()
    if banner[1:3] == ["coordinate", "complex"]:
        return read_matrix_market(_with_halves_interleaved(text), options)
    kinds = ["matrix"], ["coordinate", "array"], ["integer", "real", "pattern"], ["general", "symmetric"]
    if len(banner) != 4 or any(word not in known for word, known in zip(banner, kinds, strict=True)):
        raise ValueError(
            f"a Matrix Market file must hold a general or symmetric matrix of integers, not {shown(' '.join(banner))}"
        )
    remarks = "\n".join(line for line in text.split("\n") if line.lstrip().startswith("%"))
    if not (lines := [line.split() for line in text.split("\n") if line.strip() and not line.lstrip().startswith("%")]):
        raise ValueError("a Matrix Market file must have a line of sizes, and this one has none")
    if banner[1] == "coordinate":
        shape, entries = _placed(lines, banner[2] == "pattern")
    else:
        rows, columns = _sizes(lines[0], 2)
        values, shape = [cell for cells in lines[1:] for cell in cells], (rows, columns)
        if banner[3] != "general" or len(values) != rows * columns:
            raise ValueError(
                f"an array must be general and have its {rows * columns:,} entries, and has {len(values):,}"
            )
        entries = {(i % rows, i // rows): value for i, value in enumerate(values)}
    if banner[3] == "symmetric":
        if shape[0] != shape[1]:
            raise ValueError(f"a symmetric matrix must be square, not {shape[0]} by {shape[1]}")
        entries |= {(j, i): value for (i, j), value in entries.items()}
    texts = [re.sub(r"\.0*(e\+?0+)?$", "", value) for value in entries.values()]
    named = chosen_ring(named_ring(remarks), options.ring) or unnamed_ring(set(texts))
    coding = options.entries or ("integers" if "Format: VectorInt" in remarks else None)
    values_read = matrix_of(named.ring, [[".", *texts]], coding)[0]
    if values_read.shape[1] > 1 and coding is None:
        raise ValueError(f'over {named.ring}, integers need entries="integers" or "logarithms"')
    require_room(shape[0] * shape[1] * values_read.shape[1], "this matrix")
    matrix = np.zeros((*shape, values_read.shape[1]), dtype=values_read.dtype)
    matrix[[i for i, _ in entries], [j for _, j in entries]] = values_read[1:]
    if _INTERLEAVED in remarks:
        code = as_stabilizers(
            code_of(named.ring, matrix), "interleaved", [] if "spanned additively" in remarks else options.scalars
        )
        return Found(0, len(text), code, named, next(claims_in(remarks), None))
    lengths = (shape[1], shape[1] // 2) if options.stabilizers else (shape[1],)
    claim = next((claim for claim in claims_in(remarks) if claim.length in lengths), None)
    return Found(0, len(text), code_of(named.ring, matrix, bool(options.parity_check)), named, claim)


def _alist_lines(text: str) -> list[list[int]] | None:
    lines = [line.split() for line in text.strip().split("\n") if line.strip()]
    if (
        len(lines) < 5
        or [*map(len, lines[:2])] != [2, 2]
        or not all(re.fullmatch("[0-9]{1,9}", cell) for cells in lines for cell in cells)
    ):
        return None
    numbers = [[*map(int, cells)] for cells in lines]
    is_alist = [*map(len, numbers[2:4])] == numbers[0] and [*map(max, numbers[2:4])] == numbers[1]
    return numbers if is_alist and max(numbers[0]) > 2 else None


def is_alist(text: str) -> bool:
    return re.match(r"\s*\d+[ \t]+\d+\s+\d+[ \t]+\d+[ \t]*\n", text) is not None and _alist_lines(text) is not None


def read_alist(text: str, options: Options) -> Found:
    """It holds a binary check matrix twice, by columns and by rows, and does not say which comes first."""
    lines = _alist_lines(text)
    assert lines is not None
    (first, second), lists = lines[0], iter([place for place in line if place] for line in lines[4:] if any(line))
    require_room(first * second, "this matrix")
    halves = [[next(lists, []) if degree else [] for degree in degrees] for degrees in lines[2:4]]
    ones = {(i, place - 1) for i, places in enumerate(halves[0]) for place in places}
    is_whole = [[*map(len, half)] for half in halves] == lines[2:4] and next(lists, None) is None
    if not is_whole or ones != {(place - 1, j) for j, places in enumerate(halves[1]) for place in places}:
        raise ValueError(
            "the two halves of an alist file must list the same entries, as its degrees say, and these do not"
        )
    named = chosen_ring(field_of(2), options.ring)
    assert named is not None
    matrix = np.zeros((first, second, 1), dtype=np.int64)
    matrix[[i for i, _ in ones], [j for _, j in ones]] = 1
    rows_first, notes = options.rows_first, list[str]()
    if rows_first is None:
        rows_first = first < second
        order = (
            "the rows come first, since there are fewer"
            if rows_first
            else "the columns come first, as in MacKay's files"
        )
        notes.append(f"An alist file does not tell rows from columns. It was assumed that {order}: see rows_first.")
        named = named._replace(assumed="that the columns come first") if first == second else named
    code = code_of(named.ring, matrix if rows_first else matrix.swapaxes(0, 1), options.parity_check is not False)
    return Found(0, len(text), code, named, None, tuple(notes))
