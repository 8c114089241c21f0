"""``equivalence_classes``."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence, Sized
from itertools import combinations
from math import inf

from sage.coding.abstract_code import AbstractCode

from ..._support.arguments import shown
from ..._support.errors import TooMuchWork
from ..._support.executors import ExecutorLike
from ..._support.limits import require_within
from ..._support.progress import Progress
from ..._support.types import Code, Form, IntegerLike, Metric
from ..._support.warning import warn
from ...codes.isometries import rules_text
from ...codes.methods.equivalence import read_equivalence, require_distinct
from ...equivalence import BlockMaps, SymbolMaps
from ...families.access import FamilyAccess
from ...families.arrays import MemberArray
from ...families.base import CodeFamily
from ...families.known_isometries import first_equivalents
from ...metrics.gray import metric_of
from ..api import metric_name, run_options
from ..report import derived
from ..report.rows import SearchRow
from ..report.table import SearchTable
from ..run.inputs import Described
from ..run.surveys import as_family
from ..store.batches import arrays_of
from ..store.templates import CodeSerializer
from .classes import EquivalenceClass, EquivalenceClasses
from .labelling import Rules, labels_of

Member = Code | Described | SearchRow


def _require_few(count: float) -> None:
    instead = "classify the best ones, from search_codes(..., best_only=True)"
    if count == inf:
        raise TooMuchWork("codes has infinitely many members", inf, "take a slice", "codes")
    require_within("classified_codes", int(count), "this classifies at least", instead)


def _read(codes: object, serializer: CodeSerializer, bar: Progress | None) -> tuple[list[Member], list[Described]]:
    """What a class holds of each code, and the code as plain data."""
    if isinstance(codes, AbstractCode):
        raise TypeError(f"codes must hold codes, and {shown(codes)} is one code: put it in a list")
    if isinstance(codes, str) or not isinstance(codes, Iterable):
        raise TypeError(f"codes must be a family, a table or an iterable of codes, not {shown(codes)}")
    is_family = isinstance(codes, CodeFamily)
    total = (
        FamilyAccess(codes).stated_members()
        if isinstance(codes, CodeFamily)
        else len(codes)
        if isinstance(codes, Sized)
        else None
    )
    _require_few(total or 0)
    members, described = list[Member](), list[Described]()
    for given in codes:
        if not isinstance(given, AbstractCode | SearchRow):
            raise TypeError(f"each member of codes must be a code or a row of a table, not {shown(given)}")
        described.append(
            (given._template, given._numbers) if isinstance(given, SearchRow) else serializer.describe(given)
        )
        members.append(described[-1] if is_family else given)
        _require_few(len(members))
        if bar:
            bar.update(len(members), total, "reading")
    return members, described


def _require_comparable_blocks(first: SymbolMaps | BlockMaps, second: SymbolMaps | BlockMaps) -> None:
    if first.ring.upright is not second.ring.upright:
        require_distinct(first.ring.upright, second.ring.upright, "codes")
    elif (
        isinstance(first, BlockMaps) and isinstance(second, BlockMaps) and first.ambient.layout == second.ambient.layout
    ):
        raise ValueError(
            f"codes over {first.ring.parent} must have one metric, one form and the same maps onto their blocks, and "
            "they have two: classify each sort apart"
        )


def _require_comparable(described: list[Described], rules: Rules) -> None:
    spaces = dict.fromkeys(map(rules.maps, {template.key: template for template, _ in described}.values()))
    for first, second in combinations(spaces, 2):
        if isinstance(first, BlockMaps) or isinstance(second, BlockMaps):
            _require_comparable_blocks(first, second)
        elif first.ring.upright is not second.ring.upright:
            require_distinct(first.ring.upright, second.ring.upright, "codes")
        elif first.ring is not second.ring:
            raise ValueError(f"codes must be all left or all right modules over {first.ring.parent}, and has both")
        else:
            raise ValueError(f"codes must have one metric over {first.ring.parent}, and its rows have two: pass metric")


def _leaders(described: list[Described], rules: Rules) -> list[int]:
    """For each code, the first that the isometries of a search show to be equivalent."""
    arrays = [
        (
            MemberArray(own.template.kind, own.offsets, own.template.ring.model_indices(own.numbers)),
            rules.maps(own.template),
        )
        for own in arrays_of((offset, *code) for offset, code in enumerate(described))
    ]
    return first_equivalents(arrays, len(described)).tolist()


def equivalence_classes(
    codes: Iterable[Code] | CodeFamily | Sequence[CodeFamily] | SearchTable,
    equivalence: str | None = None,
    *,
    metric: Metric | None = None,
    form: Form | None = None,
    executor: ExecutorLike | None = None,
    workers: IntegerLike | None = None,
    progress: bool = True,
) -> EquivalenceClasses:
    r"""
    Return the classes of some codes: a sequence, each of whose items is a sequence of equivalent codes.

    Its ``table()`` has one row for each class.

    INPUT:

    - ``codes`` -- any iterable of linear codes over finite rings, a :class:`CodeFamily`, or the table of a search
    - ``equivalence``, ``metric``, ``form`` -- as for :meth:`RingLinearCode.equivalence_to`. By default the maps keep
      the Hamming weight, and for a table all that its search measured: the metric, and the form of its quantum codes.
    - ``executor``, ``workers``, ``progress`` -- as for :func:`search_codes`

    ALGORITHM:

    Skew codes that a substitution `aX \mapsto \theta(a)\alpha X` maps onto each other are joined first, as in a search.
    One code of each such set gets its :meth:`~RingLinearCode.canonical_form`.

    EXAMPLES::

        sage: from sage_skewcodes import SkewRing, equivalence_classes, search_codes, self_dual_codes
        sage: F.<w> = GF(4); R.<X> = SkewRing(F, F.frobenius_endomorphism())
        sage: classes = equivalence_classes(search_codes(self_dual_codes(R, 36), best_only=True))
        sage: [len(c) for c in classes], [c.group_order() for c in classes]
        ([12, 12, 12], [216, 216, 216])
        sage: classes.table().histogram()
        {11: 3}
    """
    options, name = run_options(None, None, executor, workers, progress), equivalence and read_equivalence(equivalence)
    metric_name(plain_metric := "hamming" if metric is None else metric)
    classes = dict[Hashable, list[int]]()
    with Progress("Classification") as bar:
        members, described = _read(as_family(codes), CodeSerializer(plain_metric), bar if options.progress else None)
        has_additive = any(template.space and not template.is_mixed for template, _ in described)
        has_mixed = any(template.is_mixed for template, _ in described)
        if name is None and has_additive and has_mixed:
            raise ValueError(
                "equivalence must be named, since codes has additive and mixed ones, whose defaults differ"
            )
        name = read_equivalence(("additive" if has_additive else "semilinear") if name is None else name)
        rules = Rules(name, metric, form, has_additive)
        _require_comparable(described, rules)
        leaders = _leaders(described, rules)
        firsts = [*dict.fromkeys(leaders)]
        labels = dict(zip(firsts, labels_of([described[first] for first in firsts], rules, options, bar), strict=True))
    for place, ((template, _), leader) in enumerate(zip(described, leaders, strict=True)):
        classes.setdefault((template.kind.ambient.layout, template.kind.quantum, labels[leader].key), []).append(place)
    found = [
        EquivalenceClass([members[place] for place in places], places, labels[leaders[places[0]]].order)
        for places in classes.values()
    ]
    used = {rules.maps(described[first][0]) for first in firsts}
    kept, metrics = {*map(rules_text, used)}, {metric_of(maps.weight) for maps in used} or {"hamming"}
    title = f"{name} equivalence{kept.pop() if len(kept) == 1 else ''}"
    if not isinstance(codes, SearchTable):
        return EquivalenceClasses(found, title, metrics.pop() if len(metrics) == 1 else None, None)
    listing = codes._listing
    if not listing.results.ties:
        warn("this table was made with ties=False, so it lacks the codes that are as good: search with best_only=True")
    facts = [(row, len(own), own._order) for own in found if isinstance(row := own._members[0], SearchRow)]
    table = SearchTable(derived.classified(listing, codes.counts(), facts, title), None, listing.known)
    return EquivalenceClasses(found, title, None, table)
