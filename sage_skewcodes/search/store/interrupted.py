"""What is proved of the codes whose distances were cut short, from which a later task goes on."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...distance import Proof, checked, merged
from .batches import Batch, CodeKey, Finding
from .templates import recent_template


def _narrowed(first: tuple[float, float], second: tuple[float, float]) -> tuple[float, float]:
    return max(first[0], second[0]), min(first[1], second[1])


class Begun(NamedTuple):
    """The bounds of one code, the proofs behind them, and the seconds that this run has given it."""

    finding: Finding
    proofs: Sequence[Proof] = ()
    seconds: float = 0

    def joined(self, other: Begun | None) -> Begun:
        if other is None:
            return self
        ours, theirs = self.finding, other.finding
        classical = ours.classical and theirs.classical and _narrowed(ours.classical, theirs.classical)
        finding = Finding(*_narrowed(ours[:2], theirs[:2]), classical)
        return Begun(finding, merged(self.proofs, other.proofs), max(self.seconds, other.seconds))


class Interrupted:
    """It is told of the batches that ``timed_out``."""

    def __init__(self) -> None:
        self._begun: dict[int, dict[CodeKey, Begun]] = {}

    def note(self, batch: Batch, is_own: bool = False) -> bool:
        """Returns whether the batch has all the best bounds, so that it may take the place of earlier ones."""
        facts, known, is_best = batch.facts, self._begun.setdefault(batch.start, {}), True
        proofs = [*map(checked, facts.get("proofs", ()))]
        for group in batch.groups(lambda key: recent_template(batch.templates[key])):
            begun = Begun(group.finding._replace(is_pure=None), proofs, facts["seconds"] if is_own else 0)
            for key in group.array.keys():  # noqa: SIM118  (it is no dict)
                known[key] = begun.joined(known.get(key))
                is_best &= known[key].finding == begun.finding
        return is_best

    def within(self, start: int, stop: int) -> dict[CodeKey, Begun]:
        return {key: begun for at, known in self._begun.items() if start <= at < stop for key, begun in known.items()}

    def forget(self, start: int, stop: int) -> None:
        for position in [position for position in self._begun if start <= position < stop]:
            del self._begun[position]
