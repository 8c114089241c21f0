"""The methods by which a table writes its rows into files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sage.structure.sage_object import SageObject

from ..._support.arguments import flag, option, shown
from ..._support.files import deliver
from ..._support.types import FileName
from . import exports, gap, magma
from .columns import Contents
from .listing import Listing
from .notation import NOTATIONS
from .rows import SearchRow


class ExportMethods(SageObject):
    """CSV, LaTeX, and scripts for GAP and Magma."""

    _listing: Listing

    def _exported(self, rows: Iterable[SearchRow] | SearchRow | None, by_type: bool = False) -> list[SearchRow]:
        if rows is None:
            return [*self._listing.rows()] if self._listing.equivalence else self._listing.best_rows(by_type)
        found = list(rows) if isinstance(rows, Iterable) else [rows]
        for row in found:
            if not isinstance(row, SearchRow):
                raise TypeError(f"rows must be rows of a table, such as table[:3], and {shown(row)} is not one")
        return found

    def to_csv(
        self,
        path: FileName | None = None,
        *,
        rows: Iterable[SearchRow] | SearchRow | None = None,
        columns: Sequence[str] | None = None,
        notation: str = "polynomials",
    ) -> str | None:
        r"""
        Write every row, or the given ``rows``, to the CSV file ``path``. Without a path, return the text.

        ``columns`` and ``notation`` are as for :meth:`to_latex`. By default, 15 fixed columns are followed by those of
        the others that apply to these codes.

        EXAMPLES::

            sage: from sage_skewcodes import principal_codes, search_codes
            sage: P.<x> = GF(5)[]
            sage: table = search_codes(principal_codes(x^2 - 1, 1), at_least=2)
            sage: print(table.to_csv(), end="")
            length,dimension,cardinality,distance,lower,upper,upper_bound,brouwer_lower,brouwer_upper,metric,ring,sigma,delta,f,generator,constants
            2,1,5,2,2,2,2,,,hamming,Finite Field of size 5,the identity,0,x^2 + 4,x + ...
            sage: sorted(table.to_csv(columns=["n", "generator"], notation="digits").split())
            ['2,11', '2,41', 'length,generator']
        """
        listing, notation = self._listing, option(notation, "notation", NOTATIONS)
        chosen = None if rows is None else self._exported(rows)
        contents = Contents(listing.typical_rows() if chosen is None else chosen)
        wanted = contents.columns(contents.csv_columns() if columns is None else contents.read(columns))
        every, count = (
            (listing.rows(), sum(listing.classes.values())) if chosen is None else (iter(chosen), len(chosen))
        )
        return deliver(exports.csv_lines(every, count, wanted, notation), path)

    def to_latex(
        self,
        path: FileName | None = None,
        *,
        rows: Iterable[SearchRow] | SearchRow | None = None,
        caption: str | None = None,
        columns: Sequence[str] | None = None,
        notation: str = "polynomials",
        longtable: bool = False,
    ) -> str | None:
        r"""
        Write a LaTeX table of the best rows, by type over a chain ring. Without a ``path``, return the text.

        A table of classes has all its rows written, here and in the scripts. It needs no package, and a long one is
        cut into several floats.

        INPUT:

        - ``rows`` -- other rows, such as ``table[:5]`` or a whole table
        - ``caption`` -- plain text, which may have Greek letters. By default it states the ring, `\sigma`, `\delta` and
          the metric or the Gray map.
        - ``columns`` -- a list of names, such as ``"n"``, ``"constants"``, ``"generators"``, ``"type"``, ``"code"``,
          ``"gray_image"``, ``"quantum"`` and ``"verdict"``. ``docs/tables.md`` has them all.
        - ``notation`` -- ``"polynomials"`` or ``"powers"`` for the elements of a field, or ``"digits"`` for strings
          of coefficients, as :meth:`SkewRing.from_digits` reads them
        - ``longtable`` -- whether to write one ``longtable``, which needs that package

        EXAMPLES::

            sage: from sage_skewcodes import principal_codes, search_codes
            sage: P.<x> = GF(5)[]
            sage: print(search_codes(principal_codes(x^4 - 1, 2)).to_latex())
            \begin{table}
            ...$[4, 2, 3]$ & 3 ...
            \end{table}
        """
        if caption is not None and not isinstance(caption, str):
            raise TypeError(f"caption must be a string, not {shown(caption)}")
        notation, is_longtable = option(notation, "notation", NOTATIONS), flag(longtable, "longtable")
        contents = Contents(chosen := self._exported(rows, by_type=True))
        names = contents.latex_columns() if columns is None else contents.read(columns)
        return deliver([exports.latex_table(chosen, contents, names, notation, caption, is_longtable)], path)

    def to_gap(
        self, path: FileName | None = None, *, rows: Iterable[SearchRow] | SearchRow | None = None
    ) -> str | None:
        r"""
        Write a GAP script that builds :meth:`best_rows`, or the given ``rows``, and checks their distances.
        Without a path, return the text.

        EXAMPLES::

            sage: from sage_skewcodes import principal_codes, search_codes
            sage: P.<x> = GF(2)[]
            sage: "Report(1, FieldDistance(F, G, word, 3), 3, 3);" in search_codes(principal_codes(x^7 - 1, 4)).to_gap()
            True
        """
        return deliver([gap.gap_script(self._exported(rows))], path)

    def to_magma(
        self, path: FileName | None = None, *, rows: Iterable[SearchRow] | SearchRow | None = None
    ) -> str | None:
        r"""
        Write a Magma script that builds :meth:`best_rows`, or the given ``rows``, and checks their distances.
        Without a path, return the text.

        EXAMPLES::

            sage: from sage_skewcodes import principal_codes, search_codes
            sage: P.<x> = GF(2)[]
            sage: "MinimumWeight(C)" in search_codes(principal_codes(x^7 - 1, 4)).to_magma()
            True
        """
        return deliver([magma.magma_script(self._exported(rows))], path)
