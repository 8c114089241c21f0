"""Weight enumerators, the generating polynomials of a code's weights, and the MacWilliams transform to its dual's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element

from ..._support.arguments import shown
from ..._support.limits import require_within
from ..._support.types import Integer, IntegerLike, Metric, RingElement
from ..._support.warning import warn
from ...linalg import require_room
from ...metrics.macwilliams import macwilliams_alphabet, macwilliams_transform
from ...metrics.weights import NAMES
from ...metrics.words import WORD_METRICS
from ...rings.structure import structure_of
from ...spans.span import Span
from ..word_code import read_flag, require_all_words
from .distance import DistanceMethods


def _is_metric(value: object) -> bool:
    """Whether this is the name of a metric, or a Gray map in any of its forms."""
    if isinstance(value, str):
        return value.lower() in NAMES
    if isinstance(value, list):
        return bool(value) and all(isinstance(pair, list | tuple) for pair in value)
    return isinstance(value, Mapping) or (callable(value) and not isinstance(value, Element))


def _polynomial(terms: Mapping[Any, IntegerLike], count: int, names: object) -> RingElement:
    """The polynomial in ``count`` variables with these coefficients, by their tuples of exponents."""
    try:
        return PolynomialRing(ZZ, count, names)(dict(terms))
    except OverflowError:  # Singular's exponents are short
        return PolynomialRing(ZZ, count, names, implementation="generic")(dict(terms))


def warn_if_like_a_metric(name: object, argument: str, remedy: str) -> None:
    """For the name of a variable that is the name of a metric, or the beginning of one."""
    text = name.lower() if isinstance(name, str) else ""
    if len(text) > 2 and any(known.startswith(text) for known in (*NAMES, *WORD_METRICS, "rank")):
        warn(f"{argument} is {name!r}, which was read as a name for variables and not as a metric: {remedy}")


def complete_enumerator(span: Span, name: str) -> tuple[RingElement, list[RingElement]]:
    """With a variable for each symbol of each block."""
    warn_if_like_a_metric(name, "name", "this enumerator has none, so use weight_enumerator(metric=...)")
    rings = [block.alphabet.ring for block in span.ambient.blocks]
    *starts, count = accumulate((ring.size for ring in rings), initial=0)
    require_within("enumerator_variables", count, "this enumerator has", "use weight_enumerator()")
    require_all_words(span, "the complete weight enumerator", "use weight_enumerator()")
    terms: Counter[tuple[int, ...]] = Counter()
    for words in span.batches():
        parts = zip(rings, starts, span.ambient.parts(words), strict=True)
        symbols = np.sort(np.hstack([start + ring.indices(part) for ring, start, part in parts]), axis=1).astype(
            np.uint16
        )
        # Each row as one value, which is far quicker to compare than its entries.
        rows = np.ascontiguousarray(symbols).view(f"V{2 * span.length}")[:, 0]
        _, firsts, counts = np.unique(rows, return_index=True, return_counts=True)
        for row, often in zip(symbols[firsts], counts.tolist(), strict=True):
            terms[tuple(np.bincount(row, minlength=count).tolist())] += often
    return _polynomial(terms, count, name), [x for ring in rings for x in ring.decode_all(ring.elements)]


class EnumeratorMethods(DistanceMethods):
    """The methods that build on the weight distribution."""

    def weight_enumerator(
        self, names: Sequence[str] | Metric | None = None, bivariate: bool = True, *, metric: Metric = "hamming"
    ) -> RingElement:
        r"""
        Return `\sum A_i x^i y^{N - i}`, or `\sum A_i x^i` with ``bivariate=False``, as Sage does.

        `A_i` words have weight `i` in the ``metric``, and `N` is `n` times the greatest weight of a symbol. A metric in
        the place of ``names`` or ``bivariate`` is taken as the metric.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).weight_enumerator(metric="lee")
            x^4 + 6*x^2*y^2 + y^4
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).weight_enumerator("lee", bivariate=False)
            x^4 + 6*x^2 + 1
        """
        placed: list[Any] = [value for value in (names, bivariate) if _is_metric(value)]
        if placed:
            given = placed if metric == "hamming" else [*placed, metric]
            if len({value.lower() if isinstance(value, str) else id(value) for value in given}) > 1:
                raise ValueError(f"weight_enumerator takes one metric, not {' and '.join(map(shown, given))}")
            metric, names, bivariate = (
                placed[0],
                None if _is_metric(names) else names,
                _is_metric(bivariate) or bivariate,
            )
        if isinstance(names, bool) and not names:
            warn("names is False, which was read as the default names: for one variable, pass bivariate=False")
        warn_if_like_a_metric(names, "names", f"pass metric= with one of {', '.join(map(repr, NAMES))} or a GrayMap")
        bivariate = read_flag(bivariate, "bivariate")
        counts = self.weight_distribution(metric=metric)
        if not bivariate:
            return PolynomialRing(ZZ, names or "x")(counts)
        terms = {(i, len(counts) - 1 - i): count for i, count in enumerate(counts) if count}
        return _polynomial(terms, 2, names or "xy")

    def complete_weight_enumerator(self, name: str = "x") -> tuple[RingElement, list[RingElement]]:
        r"""
        Return the sum of `\prod_j x_{c_j}` over all words `c`, and the ring's elements in the variables' order.

        It lists the words, of which there may be ``work_limits.listed_words``, over a ring of at most
        ``work_limits.enumerator_variables`` elements.

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 3]], Zmod(4)).complete_weight_enumerator()
            (x0^2 + x2^2 + 2*x1*x3, [0, 1, 2, 3])
        """
        return complete_enumerator(self._span, name)

    def macwilliams_transform(self, metric: Metric = "hamming") -> list[Integer]:
        r"""
        Return the weight distribution of the dual, from that of the code.

        The ring must be Frobenius. A weight other than Hamming's must obey the identity on single symbols,
        which is checked: the Lee weight on `\ZZ/4` does, and the one on `\ZZ/8` does not.

        ALGORITHM:

        The dual has the enumerator `W(x + (q - 1)y, x - y)/|C|`, where `W = \sum A_i x^{N-i} y^i` is that of the code.
        In the Hamming metric `q = |A|`. Another weight must transform on single symbols as the Hamming weight of tuples
        over `q` letters does.

        REFERENCES:

        - [Mac1963]_ over fields
        - [Woo1999]_ over Frobenius rings

        EXAMPLES::

            sage: from sage_skewcodes import RingLinearCode
            sage: RingLinearCode([[1, 1], [0, 2]], Zmod(4)).macwilliams_transform("lee")
            [1, 0, 0, 0, 1]
        """
        weight = self._weight(metric)
        q = macwilliams_alphabet(weight)
        if q is None:
            reason = "is not a Frobenius ring"
            if structure_of(weight.ring).is_frobenius:
                reason = f"has no such identity, or none that is proved, for the {weight.name} weight"
            raise ValueError(f"MacWilliams fails here, since {self.base_ring()} {reason}: ask dual_code() instead")
        top = self._span.length * weight.maximum
        instead = "ask dual_code() for weight_distribution(max_weight=...), or use a shorter code"
        # The counts of the dual have up to top·log₂(q) bits each, and the transform makes many such lists.
        require_room(top**2 * (q - 1).bit_length() // 8, "the MacWilliams transform", instead)
        return [ZZ(count) for count in macwilliams_transform(self.weight_distribution(metric=metric), q)]
