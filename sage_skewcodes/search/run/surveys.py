"""
A survey: several families as the parts of one search.

A part is one family, or several that isometries join. It keeps its ``slot`` among the positions of a store for good.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from time import time
from typing import Any, NamedTuple

from ..._support.arguments import shown
from ..._support.progress import Progress
from ..._support.types import Code
from ...families.access import FamilyAccess, sum_of, summands_of
from ...families.base import CodeFamily
from ...families.constants import joined, modulus_kind
from ...rings.model.json_data import digest, text_of
from ..store.batches import Batch
from ..store.parts import PART_SPAN
from ..store.templates import recent_template
from .family_inputs import Indexed, indexed_input
from .inputs import Identity, Request, SearchInput
from .task import Task


def as_family(family: CodeFamily | Iterable[Code] | Sequence[CodeFamily]) -> CodeFamily | Iterable[Code]:
    """A list of families is their sum."""
    if not isinstance(family, list | tuple) or not any(isinstance(member, CodeFamily) for member in family):
        return family
    for member in family:
        if not isinstance(member, CodeFamily):
            raise TypeError(f"family must list only codes or only families, and has {shown(member)} beside a family")
    return sum_of(family)


def surveyed(family: CodeFamily | Iterable[Code], request: Request) -> tuple[CodeFamily, ...]:
    """The families that could be parts. There are none for a sample, which is drawn from the whole."""
    is_indexed = isinstance(family, CodeFamily) and request.sample is None and not FamilyAccess(family).lists_itself
    return summands_of(family) if is_indexed and isinstance(family, CodeFamily) else ()


def survey_title(titles: Sequence[str]) -> str:
    return titles[0] if len(titles) == 1 else f"A survey of {len(titles):,} families, such as: {titles[0]}"


def names_of(families: Sequence[CodeFamily], request: Request) -> list[str]:
    """What a store knows each family by. One that its modulus describes need not be counted for that."""
    names, seen = [], Counter[str]()
    for family in families:
        if (kind := modulus_kind(family)) is None:
            described: object = indexed_input(family, request).identity()[0] | {"symmetries": None}
        else:
            described = [request.serializer.template(kind).key, FamilyAccess(family).description()]
        seen[text := text_of(described)] += 1
        names.append(digest(text, str(seen[text])))
    return names


class SurveyPart(NamedTuple):
    """``places`` are those of its families in the call. The first is searched, and the others get its images."""

    slot: int
    places: list[int]
    source: Indexed


def parts_for(families: Sequence[CodeFamily], places: list[int], request: Request, first_slot: int) -> list[SurveyPart]:
    """For the families at these places. A filter may tell equivalent codes apart, so it lets none be joined."""
    chosen = [families[place] for place in places]
    is_shared = request.share and request.test is None
    classes = joined(chosen, request.serializer.measure) if is_shared else {i: {} for i in range(len(chosen))}
    parts = []
    with Progress("Counting families", len(classes)) as bar:
        for slot, (first, images) in enumerate(classes.items(), start=first_slot):
            source = indexed_input(chosen[first], request, list(images.values()))
            parts.append(SurveyPart(slot, [places[i] for i in (first, *images)], source))
            bar.update(len(parts))
    return parts


class Survey(SearchInput):
    """Passes each task and each batch on to its part, which counts positions from 0. It is its own job."""

    first_task = 32  # most parts are small

    def __init__(self, titles: Sequence[str], parts: Sequence[SurveyPart], request: Request) -> None:
        self.request, self._titles, self.title = request, titles, survey_title(titles)
        self.parts = sorted(parts, key=lambda part: part.places[0])
        self._sources = {part.slot: part.source for part in parts}
        self.size = _total(part.source.size and part.source.size * len(part.places) for part in parts)
        self.positions = _total(part.source.positions for part in parts)

    @property
    def job(self) -> Survey:
        return self

    def _count_again(self) -> None:
        self.expected = _total(source.expected for source in self._sources.values())

    def choose_order(self, deadline: float) -> None:
        self.order_parts(self.parts, deadline)

    def order_parts(self, parts: Sequence[SurveyPart], deadline: float) -> None:
        """Those that no store has begun."""
        with Progress("Counting families", len(parts)) as bar:
            for done, part in enumerate(parts):
                part.source.choose_order(time() + (deadline - time()) / (len(parts) - done))
                bar.update(done + 1)
        self._count_again()

    def prepare_for_all(self) -> None:
        for source in self._sources.values():
            source.prepare_for_all()
        self._count_again()

    def layout(self) -> dict[str, Any]:
        return super().layout() | {"positions": None, "parts": [*map(self._layout_of, self.parts)]}

    def _layout_of(self, part: SurveyPart) -> dict[str, Any]:
        maps = [isomorphism.substitution.description() for isomorphism in part.source.isomorphisms]
        titles = [self._titles[place] for place in part.places]
        return part.source.layout() | {"slot": part.slot, "maps": maps, "titles": titles}

    def description_of(self, part: SurveyPart, names: Sequence[str]) -> Identity:
        """As a store notes it. ``lengths`` are those of its codes, if they are known."""
        family, templates = part.source.identity()
        lengths = sorted({recent_template(text).parameters.length for text in templates.values()})
        known = {
            "names": [names[place] for place in part.places],
            "lengths": lengths if part.source.has_one_length else None,
        }
        return self._layout_of(part) | {"family": family} | known, templates

    @cached_property
    def _identity(self) -> Identity:
        return {"parts": [part.source.identity()[0] for part in self.parts]}, {}

    def identity(self) -> Identity:
        return self._identity

    def __getstate__(self) -> dict[str, object]:
        """A worker works out the identity for itself."""
        return {key: value for key, value in vars(self).items() if key != "_identity"}

    def _local(self, position: int) -> tuple[Indexed, int]:
        """The part's input, and its first position."""
        return self._sources[position // PART_SPAN], position - position % PART_SPAN

    def most_positions(self, start: int) -> int:
        return self._local(start)[0].largest_task

    def filled(self, task: Task) -> Task:
        source, first = self._local(task.start)
        return _moved(source.filled(_moved(task, -first)), first)

    def run(self, task: Task) -> list[Batch]:
        source, first = self._local(task.start)
        return [batch.moved(first) for batch in source.run(_moved(task, -first))]

    def sealed(self, batch: Batch) -> Batch:
        source, first = self._local(batch.start)
        return source.sealed(batch.moved(-first)).moved(first)

    def confirms(self, batch: Batch) -> bool:
        source, first = self._local(batch.start)
        return source.confirms(batch.moved(-first))


def _moved(task: Task, by: int) -> Task:
    return replace(task, start=task.start + by, stop=task.stop + by)


def _total(counts: Iterable[int | None]) -> int | None:
    listed = list(counts)
    return None if None in listed else sum(filter(None, listed))
