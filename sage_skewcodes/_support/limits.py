"""
Every size from which work is refused. A user may change them, so read one when it is needed, and never keep it.

A limit decides whether an answer is given, and never which: no value, and no family's order, may depend on one.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from numbers import Real
from typing import NamedTuple, SupportsInt

from .arguments import integer_argument, shown
from .errors import TooMuchWork


def count_text(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about 2^{count.bit_length() - 1}"


class Limit(NamedTuple):
    """One attribute of ``WorkLimits``. Beyond its ``ceiling``, the integers of the algorithms would overflow."""

    default: int
    unit: str
    meaning: str
    ceiling: int = 2**62


LIMITS = {
    "array_entries": Limit(2**28, "integers", "in one array, of 8 bytes each"),
    "code_length": Limit(10_000, "symbols", "in a word of a skew code", 2**15 - 1),
    "polynomial_degree": Limit(100_000, "coefficients", "below the leading one of a skew polynomial", 2**30),
    "text_digits": Limit(2**18, "digits", "of a value that a text such as 9^9^9 computes"),
    "file_bytes": Limit(2**26, "bytes", "of a file or a text of codes or tables"),
    "galois_degree": Limit(1024, "coefficients", "in an element of a GaloisRing"),
    "ring_monomials": Limit(4096, "monomials", "that span a multivariate quotient"),
    "listed_elements": Limit(2**20, "elements", "of a ring, in a list or a table", 2**31 - 1),
    "listed_maps": Limit(100_000, "maps", "in a list of derivations or automorphisms"),
    "automorphism_ring_size": Limit(2**16, "elements", "of a ring onto which homomorphisms are searched", 2**31 - 1),
    "automorphism_trials": Limit(50_000, "trials", "of images, for each generator of that ring"),
    "homogeneous_ring_size": Limit(
        2**12, "elements", "of a ring that is not Frobenius, for its homogeneous weight", 2**31 - 1
    ),
    "component_size": Limit(1024, "elements", "of a component, to identify it with another", 2**31 - 1),
    "listed_words": Limit(2**22, "words", "of a code, in a list or visited one by one in Python"),
    "compared_words": Limit(2**20, "words", "that are listed to span a code, for its equivalences", 2**28),
    "graph_edges": Limit(10**7, "edges", "in the graph of a code, for its equivalences", 2**31 - 1),
    "equivalence_seconds": Limit(30, "seconds", "on one core, to list light words or to label a code", 3 * 10**9),
    "classified_codes": Limit(10**6, "codes", "in equivalence_classes"),
    "enumerator_variables": Limit(256, "variables", "in a complete weight enumerator", 2**15 - 1),
    "information_set_trials": Limit(5000, "trials", "for an information set over a ring that is not local"),
    "distance_seconds": Limit(315_576_000, "seconds", "on one core, for a distance or a distribution", 3 * 10**9),
    "quantum_seconds": Limit(600, "seconds", "on one core, for a quantum distance beyond the classical one", 3 * 10**9),
    "certificate_seconds": Limit(10**6, "seconds", "on one core, to check a certificate", 3 * 10**9),
    "distribution_entries": Limit(2**22, "entries", "in a weight distribution", 2**30),
    "light_word_symbols": Limit(2**22, "symbols", "in a list of light words", 2**46),
    "syndrome_table": Limit(2**22, "entries", "in a table of coset leaders", 2**31 - 1),
    "decoder_guesses": Limit(10**8, "guesses", "of a bounded-distance decoder, for each word"),
    "decoder_systems": Limit(10**5, "linear systems", "of a bounded-distance decoder, for each word"),
    "divisor_operations": Limit(3 * 10**11, "operations", "in a small ring, for a pass through candidate divisors"),
    "divisor_candidates": Limit(2**26, "candidates", "whose outcome such a pass remembers"),
    "nilpotent_cells": Limit(10**6, "cases", "for the power of X that divides f"),
    "paired_cells": Limit(50_000, "cases", "in pairing the primary components, for self-dual codes and their kin"),
    "quadric_branches": Limit(2**20, "cases", "in solving the quadratic equations of such a case"),
    "module_types": Limit(10**6, "types", "of modules, to count the factorisations of a skew polynomial"),
    "family_operations": Limit(2 * 10**11, "operations", "for a pass through submodules, or through codes to test"),
    "summed_families": Limit(10**5, "families", "of one length and constant, in constacyclic_codes"),
    "listed_members": Limit(2 * 10**7, "members", "of a family, in a list"),
    "counted_members": Limit(10**5, "members", "of a family of your own, to count or test them one by one"),
    "searched_codes": Limit(10**13, "codes", "in a search with no sample and no limit of its own"),
    "script_weights": Limit(2**16, "elements", "of a ring whose weights a GAP or Magma script lists"),
}


class WorkLimits:
    r"""
    The sizes from which work is refused with :class:`TooMuchWork`. Its one instance is ``work_limits``.

    Each limit is an attribute, which a larger machine can raise. Printing the object lists them all. They hold for
    the whole process, and a search passes them on to its workers. No answer depends on them.

    EXAMPLES::

        sage: from sage_skewcodes import RingLinearCode, work_limits
        sage: C = RingLinearCode(identity_matrix(GF(2), 4))
        sage: work_limits.listed_words = 10
        sage: C.list()
        Traceback (most recent call last):
        ...
        TooMuchWork: list() lists 16 words, and the limit is 10: iterate over the code, or use random_element(),
        or raise work_limits.listed_words

    Called in a ``with`` statement, it changes limits for that block alone::

        sage: with work_limits(listed_words=10^8):
        ....:     len(C.list())
        16
        sage: work_limits.reset()
    """

    __module__ = "sage_skewcodes"  # where ``pickle`` finds ``work_limits``
    _values: dict[str, int]

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        r"""
        Give every limit its default value again.

        EXAMPLES::

            sage: from sage_skewcodes import work_limits
            sage: work_limits.code_length = 20000
            sage: work_limits.reset(); work_limits.code_length
            10000
        """
        object.__setattr__(self, "_values", {name: limit.default for name, limit in LIMITS.items()})

    def __getattr__(self, name: str) -> int:
        if name not in LIMITS:
            raise AttributeError(f"work_limits has no limit {name!r}: print it to see them all")
        return self._values[name]

    def __setattr__(self, name: str, value: SupportsInt) -> None:
        self._values[name] = _checked(name, value)

    def __dir__(self) -> list[str]:
        return [*LIMITS, "reset"]

    def __call__(self, **limits: SupportsInt) -> AbstractContextManager[None]:
        return self._changed({name: _checked(name, value) for name, value in limits.items()})

    @contextmanager
    def _changed(self, values: dict[str, int]) -> Iterator[None]:
        before = {name: self._values[name] for name in values}
        try:
            self._values.update(values)
            yield
        finally:
            self._values.update(before)

    def __reduce__(self) -> str:
        return "work_limits"

    def __repr__(self) -> str:
        return "\n".join(
            f"{name:<22} {self._values[name]:>18,} {limit.unit} {limit.meaning}" for name, limit in LIMITS.items()
        )


def _checked(name: str, value: SupportsInt) -> int:
    if name not in LIMITS:
        raise ValueError(f"the name of a limit must be one of {', '.join(LIMITS)}, not {shown(name)}")
    is_whole_float = isinstance(value, Real) and not isinstance(value, bool) and float(value).is_integer()
    number = integer_argument(int(value) if is_whole_float else value, f"work_limits.{name}", 1)
    if number > LIMITS[name].ceiling:
        raise ValueError(f"work_limits.{name} must be at most {LIMITS[name].ceiling:,}, not {number:,}")
    return number


work_limits = WorkLimits()


def current_limits() -> dict[str, int]:
    """For ``work_limits(**...)`` in another process."""
    return dict(work_limits._values)


def refusal(name: str, estimate: float, reason: str, advice: str) -> TooMuchWork:
    """The error for work of ``estimate`` units that passes the limit ``name``."""
    return TooMuchWork(reason, estimate, advice, LIMITS[name].unit, name if estimate <= LIMITS[name].ceiling else None)


def require_within(name: str, size: int, what: str, advice: str) -> None:
    """Refuses a ``size`` beyond the limit ``name``. ``what`` begins the sentence, as in "list() lists"."""
    if size > (most := work_limits._values[name]):
        size = int(size)
        raise refusal(name, size, f"{what} {count_text(size)} {LIMITS[name].unit}, and the limit is {most:,}", advice)
