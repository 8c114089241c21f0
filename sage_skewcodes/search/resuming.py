"""Begins a search in a store, or checks that the store holds this same search, or a survey that this one widens."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .._support.arguments import shown
from ..families.access import FamilyAccess
from ..families.base import CodeFamily
from ..rings.model.json_data import MALFORMED, natural, text_of
from .run.family_inputs import indexed_input
from .run.inputs import Request, SearchInput
from .run.runner import another_search
from .run.surveys import Survey, SurveyPart, names_of, parts_for, survey_title
from .store.sqlite import Store

Description = dict[str, Any]

_SETTINGS = ("metric", "at_least", "best_only", "sample", "seed", "code_time_limit")
# These are left out of a description where they have their defaults.
_LATER_SETTINGS = {"quantum": None, "ties": True, "threshold": None, "improvement": None}


def _settings(description: Description) -> dict[str, object]:
    later = {key: description.get(key, default) for key, default in _LATER_SETTINGS.items()}
    found = later | {key: description[key] for key in _SETTINGS}
    return found | {"at_least": found.pop("threshold") or found["at_least"], "threshold": None}


def _settings_difference(stored: Description, wanted: Description) -> str | None:
    """How the arguments of two searches differ, in words."""
    ours, theirs = _settings(wanted), _settings(stored)
    for key in ours:
        if theirs[key] != ours[key]:
            return f"it has {key}={shown(theirs[key])}, and this call has {key}={ours[key]!r}"
    if (stored["filter"] is None) != (wanted["filter"] is None):
        return "it has no filter" if stored["filter"] is None else "it has a filter, and this call has none"
    return None


def family_difference(stored: Description, wanted: Description) -> str | None:
    """The same for the codes of two searches, or of two parts."""
    ours, theirs = ({**data["family"], "symmetries": None} for data in (wanted, stored))
    if text_of(ours) != text_of(theirs):
        if stored["title"] != wanted["title"]:
            return f"its family is {shown(stored['title'])}"
        return "its family has other codes, another Gray map, or an order that this Sage or this release does not give"
    if any(
        a.get(key) != b.get(key)
        for a, b, key in ((stored["family"], wanted["family"], "symmetries"), (stored, wanted, "maps"))
    ):
        return "it shares computations between other codes: is share the same?"
    return None


@contextmanager
def _reading(store: Store) -> Iterator[None]:
    try:
        yield
    except MALFORMED as error:
        raise store.damaged(f"the description of its search lacks {error}") from None


def require_same_settings(store: Store, settings: Description) -> Description:
    """It returns the store's description."""
    assert store.description is not None
    with _reading(store):
        difference = _settings_difference(store.description, settings)
    if difference:
        raise another_search(store, difference)
    return store.description


def _checked_part(part: Description) -> Description:
    texts = {key: [*map(str, part[key])] for key in ("names", "titles")} | {"title": str(part["title"])}
    lengths = None if part["lengths"] is None else [*map(natural, part["lengths"])]
    family = dict(part["family"]) | {"templates": [*map(str, part["family"]["templates"])]}
    return part | texts | {"slot": natural(part["slot"]), "lengths": lengths, "family": family}


def _has_equal_members(store: Store, source: SearchInput, description: Description) -> bool:
    """Whether only the form of the first codes differs. Each batch is still checked as it is read."""
    assert store.description is not None
    members = {key: store.description["family"][key] for key in ("templates", "fingerprint")}
    if family_difference(store.description, description | {"family": description["family"] | members}):
        return False
    return (batch := store.first_with_rows()) is not None and source.has_the_rows_of(batch)


def attach(store: Store, source: SearchInput, settings: Description, deadline: float) -> Description:
    """For a search of one part. It returns the description, with the order that the store was begun in."""
    family, templates = source.identity()
    if store.description is None:
        source.choose_order(deadline)
        store.begin(settings | source.layout() | {"family": family}, templates)
    stored, description = require_same_settings(store, settings), settings | source.layout() | {"family": family}
    with _reading(store):
        difference = family_difference(stored, description)
        if difference and "parts" not in stored and _has_equal_members(store, source, description):
            difference, templates = None, {}
        source.take_order(stored)
    if difference:
        raise another_search(store, difference)
    for key in templates:
        store.template(key)
    return settings | source.layout() | {"family": family}


class _Widening:
    """One try at matching the families of a call with the parts that a store holds."""

    def __init__(
        self, store: Store, families: Sequence[CodeFamily], names: list[str], request: Request, settings: Description
    ) -> None:
        self._store, self._families, self._names, self._request, self._settings = (
            store,
            families,
            names,
            request,
            settings,
        )
        self._places = {name: place for place, name in enumerate(names)}
        stored = require_same_settings(store, settings)
        with _reading(store):
            parts = [_checked_part(part) for part in stored.get("parts", ())]
            described = text_of(stored["family"].get("kind")), text_of(stored["family"] | {"symmetries": None})
            title = str(stored["title"])
        self.stored = {part["slot"]: part for part in parts or [self._as_part(stored, title, *described)]}

    def _as_part(self, stored: Description, title: str, kind: str, identity: str) -> Description:
        """The search of one family, which keeps its positions as the part with the slot 0."""
        for family, name in zip(self._families, self._names, strict=True):
            if text_of(FamilyAccess(family).description()) == kind:
                found = indexed_input(family, self._request).identity()[0]
                if text_of(found | {"symmetries": None}) == identity:
                    return stored | {"slot": 0, "maps": [], "names": [name], "titles": [title]}
        raise another_search(self._store, f"its family is {shown(title)}")

    def begun_parts(self) -> list[SurveyPart]:
        parts = []
        for slot, stored in self.stored.items():
            places = [self._places[name] for name in stored["names"] if name in self._places]
            if not places:
                continue
            if len(places) < len(stored["names"]):
                left_out = next(
                    t for t, name in zip(stored["titles"], stored["names"], strict=True) if name not in self._places
                )
                reason = f"its codes of {shown(self._families[places[0]])} are stored with those of {shown(left_out)}"
                raise another_search(self._store, f"{reason}, which this call leaves out")
            part, *others = parts_for(self._families, places, self._request, slot)
            if others:
                raise another_search(self._store, "it shares computations between other codes: is share the same?")
            part.source.take_order(stored)
            parts.append(part)
        if self.stored and not parts:
            titles = [title for stored in self.stored.values() for title in stored["titles"]]
            raise another_search(self._store, f"it has none of these families, but {shown(survey_title(titles))}")
        return parts

    def left_out(self, ours: list[Description]) -> list[Description]:
        """The store's other parts. In a best-only search their codes must not have competed with ours."""
        for part in ours:
            if part["slot"] in self.stored and (difference := family_difference(self.stored[part["slot"]], part)):
                raise another_search(self._store, difference)
        slots, lengths = {part["slot"] for part in ours}, {length for part in ours for length in part["lengths"] or ()}
        others = [part for slot, part in self.stored.items() if slot not in slots]
        is_known, has_filter = all(part["lengths"] is not None for part in ours), self._settings["filter"] is not None
        for part in others:
            may_compete = not is_known or part["lengths"] is None or bool(lengths.intersection(part["lengths"]))
            if has_filter or (self._settings["best_only"] and may_compete):
                reason = (
                    "a filter is asked about all" if has_filter else "its codes may have beaten those of the others"
                )
                raise another_search(self._store, f"this call leaves out {shown(part['title'])}, and {reason}")
        return others


def _whole(settings: Description, parts: list[Description]) -> Description:
    """The description of a store with these parts."""
    keys = [*dict.fromkeys(key for part in parts for key in part["family"]["templates"])]
    title = survey_title([title for part in parts for title in part["titles"]])
    return settings | {"title": title, "positions": None, "family": {"size": None, "templates": keys}, "parts": parts}


def attach_survey(
    opened: Callable[[], Store],
    is_begun: bool,
    families: Sequence[CodeFamily],
    request: Request,
    settings: Description,
    deadline: float,
    checked: Callable[[Survey], Survey],
) -> Survey:
    """Adds the families that the store lacks. It tries again if another process has meanwhile added its own."""
    names = names_of(families, request)
    while True:
        widening = _Widening(opened(), families, names, request, settings) if is_begun else None
        begun, stored = (widening.begun_parts(), widening.stored) if widening else ([], {})
        taken = {place for part in begun for place in part.places}
        rest = [place for place in range(len(families)) if place not in taken]
        fresh = parts_for(families, rest, request, 1 + max(stored, default=-1))
        survey = checked(Survey([*map(repr, families)], begun + fresh, request))
        survey.order_parts(fresh, deadline)
        identities = [survey.description_of(part, names) for part in survey.parts]
        ours = [described for described, _ in identities]
        templates = {key: text for _, own in identities for key, text in own.items()}
        if widening:
            others = widening.left_out(ours)
            if not fresh or opened().widen(_whole(settings, ours + others), templates):
                return survey
        else:
            opened().begin(description := _whole(settings, ours), templates)
            if text_of(opened().description) == text_of(description):
                return survey
        is_begun = True


def attach_part(store: Store, survey: Survey, settings: Description) -> bool:
    """For parts that come one after the other, each as a survey of its own. It returns whether a later one is begun."""
    (part,) = survey.parts
    described, templates = survey.description_of(part, [str(part.slot)])
    if store.description is None:
        store.begin(_whole(settings, [described]) | {"title": survey.title}, templates)
    while True:
        stored = require_same_settings(store, settings)
        with _reading(store):
            parts = list(stored["parts"])
            difference = family_difference(parts[part.slot], described) if part.slot < len(parts) else None
        if difference:
            raise another_search(store, f"its round {part.slot} has other codes than that of this call")
        if part.slot < len(parts):
            return part.slot + 1 < len(parts)
        store.widen(_whole(settings, [*parts, described]) | {"title": survey.title}, templates)
