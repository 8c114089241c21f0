"""``read_codes``: finds the format of a text, and reads its codes."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .._support.arguments import flag, option
from .._support.progress import Progress
from .._support.types import Code, Entries, FileName, Ring
from ..codes.additive import AdditiveCode, ScalarsLike
from ..codes.linear import RingLinearCode
from ..skew.ring import SkewRing
from . import sparse
from .block_rows import code_of_row, row_setting
from .blocks import barred_rows, mixed_codes, pauli_codes
from .check import read_reader
from .claims import Claim
from .headings import Row, find_rows
from .matrices import Found, Options, as_stabilizers
from .printed import PrintedMatrices
from .programs import Program
from .prose import Prose
from .row_claims import statements_of
from .settings import Given, read_ring
from .text import located, read_source


def _from_row(row: Row, given: Given) -> Found:
    """What the row claims of the code itself is gathered from all its columns."""
    setting, statements = row_setting(row, given), statements_of(row)[0]
    code, flaws, notes = code_of_row(row, setting, [statement.claim for statement in statements])
    own = [
        each.claim
        for each in statements
        if not each.is_about_image and each.claim.is_quantum == (code._is_quantum and setting.is_own)
    ]
    own += [each.claim for each in statements if each.claim.is_quantum and code._is_quantum]
    stated = Claim(length=int(row.text("n")) if row.text("n").isdigit() and not row.text("m") else None)
    for claim in (claim for claim in own if claim.length in (None, code.length())):
        fields = {"length": claim.length, "dimension": claim.dimension, "factors": claim.factors}
        stated = stated._replace(**{key: value for key, value in fields.items() if value is not None})  # type: ignore[arg-type]
        stated = stated._replace(lower=claim.lower, upper=claim.upper) if claim.lower == claim.upper else stated
    return Found(
        0,
        0,
        code,
        setting.named,
        stated._replace(is_quantum=code._is_quantum) if stated != Claim() else None,
        (*flaws, *notes),
    )


def _merged(found: list[Found], printed: list[Found]) -> list[Found]:
    """A session that builds a code and then prints it has one code."""
    merged, shown = list[Found](), {id(each) for each in printed}
    for each in sorted(found + printed, key=lambda each: each.end):
        if merged and id(each) in shown and id(merged[-1]) not in shown and merged[-1].code == each.code:
            merged[-1].claim = each.claim or merged[-1].claim
        else:
            merged.append(each)
    return merged


def _find(text: str, place: str, given: Given, options: Options) -> list[Found]:
    with located(place):
        if sparse.is_matrix_market(text):
            return [sparse.read_matrix_market(text, options)]
        if sparse.is_alist(text):
            return [sparse.read_alist(text, options)]
        if (quantum := [*pauli_codes(text)]) and text.lstrip()[:1] in "{[":
            return quantum
        rows = [] if re.search(r":=|Generator matrix", text) else find_rows(text, {})
    found = []
    with Progress("Reading rows", len(rows)) as bar:
        for row in rows:
            with located(f"{place}, line {row.number}"):
                found.append(_from_row(row, given))
            bar.update(len(found))
    if found or quantum:
        return found or quantum
    if isinstance(given.ring, list) and not re.search(r"(?m)^(#|//) space: ", text):
        with located(place):
            return [
                *mixed_codes(text, [R.base_ring() if isinstance(R, SkewRing) else R for R in given.ring], given.reader)
            ]
    if options.stabilizers and barred_rows(text):  # as codetables.de prints (X|Z)
        text = re.sub(r"(?<=[\w\s])\|(?=[\w\s])", " ", text)
    program = Program(prose := Prose(text), options, place)
    found = program.codes()
    prose.note_codes(each.end for each in found)
    printed = [*PrintedMatrices(program.rest, prose, options, place).codes()]
    prose.note_codes(each.end for each in printed)
    for each in found:
        each.claim = prose.claim_before(0, each.start, int(each.code.length()))
    return _merged(found, printed)


def read_codes(
    source: FileName,
    base_ring: Ring | SkewRing | Sequence[Ring | SkewRing] | None = None,
    *,
    entries: Entries | None = None,
    parity_check: bool | None = None,
    rows_first: bool | None = None,
    digits: bool = False,
    leading_first: bool = False,
    stabilizers: str | None = None,
    scalars: ScalarsLike | None = None,
) -> list[Code]:
    r"""
    Return the codes in a file or a text, in their order. Nothing in it is run.

    It reads the output and the input of Magma, the display and the input of GAP, matrices and rows of digits amid
    prose, Matrix Market and alist files, tables of generator polynomials, Pauli strings, and the package's own exports.
    Each code has the :meth:`~RingLinearCode.stated_parameters` of its source, and :meth:`~RingLinearCode.reading_notes`
    on what had to be assumed.

    INPUT:

    - ``source`` -- the name of a file, or the text itself
    - ``base_ring`` -- the ring, where the text names none, or to give its field another modulus than Conway's. For a
      table of skew codes it may be their :class:`SkewRing`. For mixed codes it is a list with one for each block.
    - ``entries`` -- what integers stand for, as for :class:`RingLinearCode`
    - ``parity_check`` -- whether a printed matrix is a check matrix. By default that is so for an alist file, and
      under a title that says so.
    - ``rows_first`` -- whether an alist file lists its rows first. By default the shorter list is taken for the rows,
      and for a square matrix the second.
    - ``digits``, ``leading_first`` -- for a table, as for :func:`check_table`
    - ``stabilizers`` -- to read each matrix as a :class:`StabilizerCode`: ``"halves"`` for rows `(X|Z)`, or
      ``"interleaved"`` where the `X` and the `Z` of a position stand side by side
    - ``scalars`` -- to read each matrix as an :class:`AdditiveCode` over this subring, such as ``GF(2)``

    EXAMPLES::

        sage: from sage_skewcodes import read_codes
        sage: codes = read_codes('''
        ....: The hexacode, as Magma prints it:
        ....: [6, 3, 4] Linear Code over GF(2^2)
        ....: Generator matrix:
        ....: [  1   0   0   1   w   w]
        ....: [  0   1   0   w   1   w]
        ....: [  0   0   1   w   w   1]
        ....: C := LinearCode<Integers(4), 3 | [1, 1, 1], [0, 2, 2]>;
        ....: ''')
        sage: codes
        [[6, 3] linear code over GF(4), (3, 2^3) linear code over Ring of integers modulo 4]
        sage: codes[0].stated_parameters() == codes[0].parameters()
        True
    """
    given = Given(
        read_ring(base_ring, "base_ring"), reader=read_reader(digits, leading_first, entries), scalars=scalars
    )
    order = option(stabilizers, "stabilizers", (None, "halves", "interleaved"))
    choices = (
        None if value is None else flag(value, name)
        for name, value in (("parity_check", parity_check), ("rows_first", rows_first))
    )
    text, place = read_source(source)
    if not (
        found := _find(
            text, place, given, Options(given.base, given.reader.entries, next(choices), next(choices), order, scalars)
        )
    ):
        raise ValueError(
            f"source must hold a code, and {place} has no matrix, no constructor of Magma or GAP, and no table"
        )
    for each in (
        each
        for each in found
        if type(each.code).__name__.startswith(RingLinearCode.__name__) and (order or scalars is not None)
    ):
        with located(place):
            rows = each.code._as_matrix(each.code._span.generators)
            each.code = (
                as_stabilizers(each.code, order, scalars)
                if order
                else AdditiveCode(rows, each.code.base_ring(), scalars)
            )
    return [each.with_reading() for each in found]
