"""What the text before a code says of it: its parameters, and its ring."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property

from .._support.types import Ring
from ..rings.model.registry import finite_model_of
from .claims import Claim, claims_in
from .rings_in_text import Mention, NamedRing, chosen_ring, field_of, mentions

_TITLE_LINES, _LONGEST_TITLE = 3, 1000
_MAY_NAME_A_RING = re.compile(r"^.*?(?:[FZ𝔽ℤ]|GR|[Ii]nteger|ary|Ring).*$", re.MULTILINE)


class Prose:
    """A ring that is named holds for all the codes after it."""

    def __init__(self, text: str) -> None:
        self.text, self._ends = text, [0]

    def note_codes(self, ends: Iterable[int]) -> None:
        """What stands before the end of one code is not said of a later one."""
        self._ends = sorted([*self._ends, *ends])

    def _title(self, end: int, count: int) -> list[str]:
        """The last lines before this place that are not empty."""
        return [line for line in self.text[max(0, end - _LONGEST_TITLE) : end].split("\n") if line.strip(" \t,;")][
            -count:
        ]

    def last_line(self, end: int) -> str:
        return "".join(self._title(end, 1))

    def claim_before(self, start: int, end: int, length: int) -> Claim | None:
        """The last one with this length, or else any that stands right above the code."""
        start = max(start, self._ends[bisect_right(self._ends, end) - 1])
        fitting = [claim for claim in claims_in(self.text[start:end]) if claim.length == length]
        title = "\n".join(self._title(end, _TITLE_LINES))[-(end - start) :] if end > start else ""
        # A paper cites as [3, 4], so a title that is wrong must have a distance to count.
        stated = fitting or [
            claim
            for claim in claims_in(title)
            if claim.lower is not None and (claim.dimension or 0) <= (claim.length or 0)
        ]
        return max(reversed(stated), key=lambda claim: claim.lower is not None, default=None)

    @cached_property
    def _mentions(self) -> tuple[list[int], list[Mention]]:
        """That of each line which has one, by the start of the line."""
        starts, found = [], []
        for line in _MAY_NAME_A_RING.finditer(self.text):
            if own := mentions(line[0]):
                starts.append(line.start())
                found.append(min(own, key=lambda mention: mention.is_adjective))
        return starts, found

    def ring_before(self, end: int, claim: Claim | None, given: Ring | None) -> NamedRing | None:
        """The user's ring must agree with one that the code's own title names."""
        (starts, found), title = self._mentions, "\n".join(self._title(end, _TITLE_LINES))
        last = bisect_right(starts, end - 1) - 1
        is_in_title = last >= 0 and self.text[starts[last] : starts[last] + 20].partition("\n")[0] in title
        is_in_title = is_in_title and end - starts[last] <= _LONGEST_TITLE
        if claim is not None and claim.q and not claim.is_quantum and not is_in_title:
            if given is not None and finite_model_of(given).size != claim.q:
                raise ValueError(f"the text states a code over {claim.q} symbols, so the ring must not be {given}")
            return NamedRing(given) if given is not None else field_of(claim.q, context=self._context(end))
        if given is not None:
            try:
                named = (
                    found[last].ring() if is_in_title and claim is not None and not found[last].is_adjective else None
                )
            except ValueError:  # which is why the user has given it
                named = None
            return chosen_ring(named, given)
        return None if last < 0 else found[last].within(self._context(end)).ring()

    def _context(self, end: int) -> str:
        """Where the modulus of a field may stand: in the last lines before the code that speak of one."""
        starts, lines = self._equations
        return "\n".join(reversed(lines[max(0, (last := bisect_right(starts, end)) - 8) : last]))

    @cached_property
    def _equations(self) -> tuple[list[int], list[str]]:
        lines = re.finditer(r"^.*?(?:=|root of|polynomial|odulus|PrimitiveP).*$", self.text, re.MULTILINE)
        found = [line for line in lines if re.search(r"[\^²³⁴-⁹]", line[0]) and len(line[0]) < _LONGEST_TITLE]
        return [line.start() for line in found], [line[0] for line in found]
