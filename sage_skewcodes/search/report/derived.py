"""The results of a table that is a sum of others, or another one narrowed, sorted or classified."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from copy import copy
from itertools import chain
from typing import Any

from ..._support.arguments import integer_argument, option, shown
from ..._support.types import IntegerLike
from ...rings.model.json_data import text_of
from ..filters import Verdicts
from ..store.results import Results
from ..store.templates import Parameters
from .listing import Listing, results_of
from .rows import ClassFacts, SearchRow

Counts = dict[str, Any]

_VERDICTS = ("below", "meets", "beats", "undecided")
_KEYS: dict[str, Callable[[SearchRow], Any]] = {
    "length": lambda row: row._template.parameters.length,
    "dimension": lambda row: row.dimension(),
    "cardinality": lambda row: row._template.size,
    "distance": lambda row: row._finding[:2],
}


def _description(listing: Listing, total: int | None, is_complete: bool, is_sorted: bool) -> dict[str, Any]:
    own = {key: value for key, value in listing.results.description.items() if key not in ("parts", "spread")}
    derived = {"total": None if total is None else int(total), "is_complete": is_complete, "is_sorted": is_sorted}
    return own | {"positions": None, "derived": derived}


def _require_one_measure(listings: list[Listing]) -> None:
    """Codes of one length and size compete, so they must have been measured alike."""
    for key in ("metric", "quantum"):
        first, second = (listing.results.description.get(key) for listing in listings)
        if first != second:
            raise ValueError(f"tables that are added must have the same {key}, and these have {first!r} and {second!r}")
    first, second = (
        {
            row._template.parameters.ring: text_of(row._template.data["metric"])
            for row in listing.typical_rows()
            if not row._template.is_image
        }
        for listing in listings
    )
    if any(first[ring] != second[ring] for ring in first.keys() & second.keys()):
        raise ValueError("tables that are added must have the same Gray map on each ring, and these have two on one")


def _equivalence_of_sum(listings: list[Listing]) -> dict[str, Any] | None:
    """Rows stay classes only if those of one table cannot be equivalent to those of the other."""
    first, second = (listing.equivalence for listing in listings)
    ours, theirs = ({each.parameters[:3] for each in listing.classes} for listing in listings)
    if not first or not second or first["title"] != second["title"] or ours & theirs:
        return None
    return {"title": first["title"], "merged": first["merged"] + second["merged"]}


def added(tables: list[tuple[Listing, Counts]]) -> Results:
    """A sum of best-only tables is best-only too."""
    listings, totals = [listing for listing, _ in tables], [counts["total"] for _, counts in tables]
    _require_one_measure(listings)
    first, second = (listing.results.description for listing in listings)
    is_complete = all(listing.results.is_complete for listing in listings)
    description = _description(listings[0], None if None in totals else sum(totals), is_complete, False)
    summands = sum(each.get("derived", {}).get("summands", 1) for each in (first, second))
    description["derived"]["summands"] = summands
    description |= {"title": f"The sum of {summands} tables", "sample": None, "family": {"size": None}}
    description |= {
        "best_only": first["best_only"] and second["best_only"],
        "at_least": min(first["at_least"], second["at_least"]),
    }
    for key in ("ties", "threshold", "improvement"):
        if first.get(key) != second.get(key):
            description.pop(key, None)
    description.pop("equivalence", None)
    if equivalence := _equivalence_of_sum(listings):
        description["equivalence"] = equivalence
    counts = {key: sum(own[key] for _, own in tables) for key in tables[0][1] if key not in ("total", "equivalent")}
    return results_of(chain.from_iterable(listing.rows() for listing in listings), description, counts, "dropped")


def _values(given: IntegerLike | Iterable[IntegerLike] | None, argument: str) -> set[int] | range | None:
    if given is None or isinstance(given, range):
        return given
    return {integer_argument(value, argument, 0) for value in (given if isinstance(given, Iterable) else [given])}


def narrowed(
    listing: Listing,
    counts: Counts,
    test: Callable[[SearchRow], object] | None,
    length: IntegerLike | Iterable[IntegerLike] | None,
    dimension: IntegerLike | Iterable[IntegerLike] | None,
    at_least: IntegerLike | None,
    verdict: str | Iterable[str] | None,
) -> Results:
    if test is not None and not callable(test):
        raise TypeError(f"test must be a function of a row, not {shown(test)}")
    lengths, dimensions = _values(length, "length"), _values(dimension, "dimension")
    least = 0 if at_least is None else integer_argument(at_least, "at_least", 0)
    rows = listing.rows_of(
        each
        for each in listing.classes
        if (lengths is None or each.parameters.length in lengths)
        and (dimensions is None or (each.dimension is not None and each.dimension in dimensions))
        and each.lower >= least
    )
    if verdict is not None:
        given = verdict if isinstance(verdict, Iterable) and not isinstance(verdict, str) else [verdict]
        verdicts = {option(each, "verdict", _VERDICTS) for each in given}
        rows = (row for row in rows if row.verdict() in verdicts)
    description = _description(listing, counts["total"], listing.results.is_complete, listing.has_own_order)
    return results_of(rows if test is None else filter(Verdicts(test, "test"), rows), description, counts, "filtered")


def reordered(listing: Listing, counts: Counts, key: Callable[[SearchRow], Any] | str, reverse: bool) -> Results:
    if not isinstance(key, str) and not callable(key):
        raise TypeError(f"key must be a function of a row or the name of a parameter, not {shown(key)}")
    rows = sorted(
        listing.rows(), key=_KEYS[option(key, "key", _KEYS)] if isinstance(key, str) else key, reverse=reverse
    )
    return results_of(
        rows, _description(listing, counts["total"], listing.results.is_complete, True), counts, "filtered"
    )


def classified(listing: Listing, counts: Counts, classes: list[tuple[SearchRow, int, int]], title: str) -> Results:
    """Each class is given by its first row, its size and its group's order."""

    def rank(row: SearchRow) -> tuple[Parameters, float, float]:
        return row._template.parameters, row._finding.lower, row._finding.upper

    peers, rows = Counter(rank(row) for row, _, _ in classes), [copy(row) for row, _, _ in classes]
    unsettled = [each for each in peers if each[1] < each[2]]
    for row, (_, size, order) in zip(rows, classes, strict=True):
        parameters, distance, _ = own = rank(row)
        is_open = any(other == parameters and lower <= distance <= upper for other, lower, upper in unsettled)
        row._facts = ClassFacts(title, size, order, None if is_open else peers[own])
    merged = counts["exact"] + counts["bounded"] - len(classes)
    description = _description(listing, counts["total"], listing.results.is_complete, listing.has_own_order)
    return results_of(rows, description | {"equivalence": {"title": title, "merged": int(merged)}}, counts, "filtered")
