"""Closure under reversal, and a code as a set of DNA strands."""

from __future__ import annotations

from sage.rings.integer_ring import ZZ

from ..._support.arguments import integer_argument
from ..._support.types import DnaTableLike, Form, Integer, IntegerLike, WordLike
from ...rings.model.registry import require_finite
from ...rings.twists.forms import read_form
from ..base import SpannedCode
from ..dna import DnaTable
from ..word_code import require_all_words


class ReversalMethods(SpannedCode):
    """The methods that papers on DNA codes use."""

    def _dna_table(self, table: DnaTableLike) -> DnaTable:
        return DnaTable(require_finite(self._ring, "a DNA table"), table)

    def is_reversible(self, theta: Form | None = None) -> bool:
        r"""
        Return whether `(\theta(c_{n-1}), \ldots, \theta(c_0))` lies in the code for every word `c`.

        INPUT:

        - ``theta`` -- an automorphism of the ring, as the ``form`` of :meth:`dual_code` (default: the identity)

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: F.<w> = GF(4)
            sage: C = RingLinearCode([[1, w]])
            sage: C.is_reversible(), C.is_reversible(F.frobenius_endomorphism())
            (False, True)
        """
        twist = read_form(self._ring, "euclidean" if theta is None else theta, "theta")
        # The map sends a·c to θ(a) times the image of c, on either side, so the generators decide.
        return self._span.is_zero or self._span.contains(twist(self._span.generators[:, ::-1]))

    def dna_strands(self, table: DnaTableLike, gc_content: IntegerLike | None = None) -> list[str]:
        r"""
        Return the words as strings in A, C, G and T, in the order of :meth:`list`.

        INPUT:

        - ``table`` -- a dict, or a list of pairs, that gives each of the `4^k` elements of the ring its own string of
          `k` letters. It need not respect addition.
        - ``gc_content`` -- keep only the strands with so many letters G or C

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C, table = RingLinearCode([[1, 3]], Zmod(4)), {0: "A", 1: "G", 2: "T", 3: "C"}
            sage: C.dna_strands(table), C.dna_strands(table, gc_content=2)
            (['AA', 'GC', 'TT', 'CG'], ['GC', 'CG'])
        """
        dna = self._dna_table(table)
        wanted = None if gc_content is None else integer_argument(gc_content, "gc_content", 0)
        require_all_words(self._span, "dna_strands()", "ask dna_strand(table, word) for some words", dna.width)
        batches = (
            words if wanted is None else words[dna.gc_contents(words) == wanted] for words in self._span.batches()
        )
        return [strand for words in batches for strand in dna.strands(words)]

    def dna_strand(self, table: DnaTableLike, word: WordLike) -> str:
        r"""
        Return the string of any one word of this length. The ``table`` is as for :meth:`dna_strands`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 3]], Zmod(4)).dna_strand({0: "A", 1: "G", 2: "T", 3: "C"}, [3, 1])
            'CG'
        """
        return self._dna_table(table).strands(self._word(word)[None])[0]

    def gc_content(self, table: DnaTableLike, word: WordLike) -> Integer:
        r"""
        Return the number of letters G or C in the :meth:`dna_strand` of a word.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: C, table = RingLinearCode([[1, 2]], Zmod(4)), {0: "A", 1: "G", 2: "T", 3: "C"}
            sage: [C.gc_content(table, word) for word in C]
            [0, 1, 0, 1]
        """
        return ZZ(int(self._dna_table(table).gc_contents(self._word(word)[None])[0]))

    def gc_distribution(self, table: DnaTableLike) -> list[Integer]:
        r"""
        Return the list whose entry `w` is the number of :meth:`dna_strands` with `w` letters G or C.

        Where the places of those letters are an affine function of the symbol, as they are for every table over GF(4),
        this is a weight distribution over GF(2). Otherwise at most ``work_limits.listed_words`` words are listed.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).gc_distribution({0: "A", 1: "G", 2: "T", 3: "C"})
            [4, 0, 4]
        """
        return [*map(ZZ, self._dna_table(table).gc_distribution(self._span))]

    def is_reverse_complement(self, table: DnaTableLike) -> bool:
        r"""
        Return whether each of the :meth:`dna_strands`, read backwards and with A, T and C, G exchanged, is one of them.

        The answer is exact for every table. If that operation is an affine map on the symbols, the generators decide.
        Otherwise a "yes" takes a pass through all the words, of which there may be ``work_limits.listed_words``.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: table = {0: "A", 1: "G", 2: "T", 3: "C"}
            sage: [RingLinearCode([row], Zmod(4)).is_reverse_complement(table) for row in ([1, 0, 1], [1, 1, 1])]
            [False, True]
        """
        return self._dna_table(table).is_closed(self._span, reverse=True, complement=True)

    def is_dna_reversible(self, table: DnaTableLike) -> bool:
        r"""
        Return whether each of the :meth:`dna_strands`, read backwards, is one of them.

        The letters within each symbol are reversed too, so this may differ from :meth:`is_reversible`. The work is
        that of :meth:`is_reverse_complement`.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: table = {0: "A", 1: "G", 2: "T", 3: "C"}
            sage: [RingLinearCode([row], Zmod(4)).is_dna_reversible(table) for row in ([1, 0, 1], [1, 1, 0])]
            [True, False]
        """
        return self._dna_table(table).is_closed(self._span, reverse=True, complement=False)
