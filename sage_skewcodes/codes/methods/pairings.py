"""Duals, hulls and the identity of MacWilliams for additive and mixed codes, whose forms are a ``Pairing`` each."""

from __future__ import annotations

from typing import ClassVar

from sage.coding.abstract_code import AbstractCode
from sage.rings.integer_ring import ZZ

from ..._support.arguments import shown
from ..._support.types import Form, Integer, IntegerLike, Metric
from ...linalg import require_room
from ...metrics.macwilliams import macwilliams_transform, pairing_alphabet
from ...spans.pairings import Pairing, read_pairing
from ..word_code import WordCode
from .enumerators import EnumeratorMethods


class PairingMethods(EnumeratorMethods):
    """The dual of C holds the y with ⟨c, y⟩ = 0 for each c of C."""

    _default_form: ClassVar[str]

    def _pairing(self, form: Form | None) -> Pairing:
        if isinstance(form, AbstractCode):
            raise TypeError(
                f"form must name a form, not be the code {shown(form)}: use C & D.dual_code() for two codes"
            )
        return read_pairing(self._span.ambient, self._default_form if form is None else form)

    def dual_code(self, form: Form | None = None) -> WordCode:
        r"""
        Return the dual under a form.

        INPUT:

        - ``form`` -- for an additive code ``"trace-euclidean"``, which is the default, ``"trace-hermitian"``,
          ``"trace-alternating"``, or ``"symplectic"`` on words `(X|Z)`. A mixed code takes the forms of a linear code,
          by default ``"euclidean"``, with the multiplier of each block. An additive code takes those too, and then has
          the dual of its linear span.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode, MixedCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1, w]], F).dual_code("trace-hermitian")
            (2, 2^3) additive code over GF(4)
            sage: MixedCode([(GF(2), 1), (Zmod(4), 1)], [[1, 1]]).dual_code().list()
            [(0 | 0), (1 | 2)]
        """
        return self._structured(self._pairing(form).dual(self._span))

    def hull(self, form: Form | None = None) -> WordCode:
        r"""
        Return the intersection with the :meth:`dual_code`.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[1, 1, 0], [0, 0, w]], F).hull().gens()
            ((1, 1, 0),)
        """
        return self._structured(self._span.intersection(self._pairing(form).dual(self._span)))

    def is_self_orthogonal(self, form: Form | None = None) -> bool:
        r"""
        Return whether the code lies in its :meth:`dual_code`.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(9)
            sage: C = AdditiveCode([[1, 0]], F)
            sage: C.is_self_orthogonal("trace-alternating"), C.is_self_orthogonal("trace-hermitian")
            (True, False)
        """
        rows = self._span.echelon
        return not self._pairing(form).products(self._span.ambient, rows, rows).any()

    def is_dual_containing(self, form: Form | None = None) -> bool:
        r"""
        Return whether the :meth:`dual_code` lies in the code.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: AdditiveCode([[1, 1, 0, 0]], GF(2)).dual_code("symplectic").is_dual_containing("symplectic")
            True
        """
        return self._pairing(form).dual(self._span).is_inside(self._span)

    def is_self_dual(self, form: Form | None = None) -> bool:
        r"""
        Return whether the code equals its :meth:`dual_code`.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: MixedCode([(GF(2), 2), (Zmod(4), 1)], [[1, 1, 0], [0, 0, 2]]).is_self_dual()
            True
        """
        return self.is_self_orthogonal(form) and self.is_dual_containing(form)

    def is_lcd(self, form: Form | None = None) -> bool:
        r"""
        Return whether the :meth:`hull` is zero.

        EXAMPLES::

            sage: from sage_skewcodes import AdditiveCode
            sage: F.<w> = GF(4)
            sage: AdditiveCode([[w, 0]], F).is_lcd(), AdditiveCode([[1, 0]], F).is_lcd()
            (True, False)
        """
        return self._pairing(form).annihilated(self._span, self._span.echelon).is_zero

    def macwilliams_transform(
        self, metric: Metric = "hamming", form: Form | None = None, *, threads: IntegerLike | None = None
    ) -> list[Integer]:
        r"""
        Return the weight distribution of the :meth:`dual_code`, from that of this code.

        It is refused unless the identity is proved for this metric and form. The symplectic metric takes the symplectic
        form by default.

        EXAMPLES::

            sage: from sage_skewcodes import MixedCode
            sage: C = MixedCode([(GF(2), 2), (Zmod(4), 2)], [[1, 0, 1, 3]])
            sage: C.macwilliams_transform("lee")
            [1, 1, 2, 6, 5, 1, 0]
            sage: _ == C.dual_code().weight_distribution(metric="lee")
            True
        """
        span, weight = self._span, self._weight(metric)
        pairing = self._pairing("symplectic" if form is None and weight.name == "symplectic" else form)
        has_full_dual = pairing.dual(span).size * span.size == span.ambient.size
        if not has_full_dual or (q := pairing_alphabet(span.ambient, weight, pairing)) is None:
            raise ValueError(
                f"MacWilliams has no identity here, or none that is proved, for the {weight.name} weight and the "
                f"{pairing.title}: ask dual_code() instead"
            )
        instead = "ask dual_code() for weight_distribution(max_weight=...), or use a shorter code"
        require_room(
            weight.heaviest(span.length) ** 2 * (q - 1).bit_length() // 8, "the MacWilliams transform", instead
        )
        return [*map(ZZ, macwilliams_transform(self.weight_distribution(metric=metric, threads=threads), q))]
