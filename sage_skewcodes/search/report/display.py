"""A result table in the terminal, in a notebook and as a plot."""

from __future__ import annotations

from html import escape
from typing import Any, NamedTuple

from ..._support.arguments import shortened
from ...codes.methods.distance import sage_distance
from ...codes.script_text import one_line
from . import bounds
from .columns import COLUMNS, Alike, range_text
from .notation import Notation
from .rows import SearchRow

OLD_TABLE = "Brouwer's table is GUAVA's old copy, so better codes may be known."
_NO_TABLE = "To compare with a current table, pass best_known=BestKnownTable(...): see its documentation."

CONSTRUCTION_TITLES = {"css": "CSS", "hermitian": "Hermitian", "stabilizer": "stabilizer"}
_THRESHOLDS = {"function": "at least a function's value", "match": "as good as a table", "beat": "better than a table"}

MOST_LINES = 40
_LONGEST_GENERATOR = 56


class Line(NamedTuple):
    """The codes of one length and size, a best one of them, and how many are as good."""

    best: SearchRow
    codes: int
    attained: int


class Summary(NamedTuple):
    """All that the printed form of a table shows. ``classes`` are the first rows of a table of classes."""

    description: dict[str, Any]
    counts: dict[str, Any]
    is_complete: bool
    lines: list[Line]
    histogram: dict[Any, Any]
    classes: list[SearchRow]


def metric_title(name: str) -> str:
    return name if name in ("homogeneous", "symplectic", "mixed") else one_line(name).capitalize()


def tally_text(counts: dict[str, Any], is_complete: bool) -> str:
    fates = {"exact": "exact", "bounded": "out of time", "dropped": "dropped", "filtered": "filtered out"}
    fates |= {"unqualified": "with no quantum code", "equivalent": "equivalent to another"}
    counts = {"unqualified": 0, "equivalent": 0} | counts
    counts["filtered"] -= counts["unqualified"] + counts["equivalent"]
    parts = ", ".join(f"{int(counts[key]):,} {fate}" for key, fate in fates.items() if counts[key])
    text = f"{int(counts['examined']):,} code{'s' * (counts['examined'] != 1)} examined"
    if not is_complete:
        text = f"Unfinished, with {text}" + ("" if counts["total"] is None else f" of {int(counts['total']):,}")
    return f"{text}: {parts}." if parts else f"{text}."


def _heading(summary: Summary) -> list[str]:
    data = summary.description
    settings = [f"{metric_title(data['metric'])} distance"]
    settings += (
        [f"quantum codes by the {CONSTRUCTION_TITLES.get(data['quantum'])} construction"] if "quantum" in data else []
    )
    settings += [f"at least {data['at_least']}"] * bool(data["at_least"])
    settings += [_THRESHOLDS.get(data["threshold"], "")] if "threshold" in data else []
    settings += ["best only" if data.get("ties", True) else "best only, without ties"] * bool(data["best_only"])
    if data["sample"] is not None:
        size = data["family"]["size"]
        settings.append(f"a sample{f' from {size:,} codes' if size else ''} with seed {data['seed']}")
    settings += [f"up to {data['equivalence']['title']}"] if "equivalence" in data else []
    tally = tally_text(summary.counts, summary.is_complete)
    text = one_line(f"{', '.join(settings)}. {tally}")
    return [one_line(data["title"]), text[0].upper() + text[1:]]


def _attained_text(row: SearchRow, names_ring: bool) -> str:
    """For a best row of a table of classes."""
    codes = row._parameters() + (f" over {one_line(row._template.alphabet.parent)}" if names_ring else "")
    if (count := row._class.peers) is None:
        return f"{codes}: the best codes are not counted, since distances are left open."
    verb = "inequivalent codes attain" if count > 1 else "code, up to equivalence, attains"
    measure = "the quantum distance" if row._template.quantum else "d ="
    return f"{codes}: {count:,} {verb} {measure} {sage_distance(row._finding.lower)}."


def _notes_on_lines(summary: Summary, shown: int) -> list[str]:
    data, lines = summary.description, summary.lines
    if "equivalence" not in data:
        return [f"... and {len(lines) - shown:,} more lines: see best_rows()."] * (len(lines) > shown)
    more = sum(line.codes for line in lines) - shown
    has_rings = len({line.best._template.parameters.ring for line in lines}) > 1
    attained = [_attained_text(line.best, has_rings) for line in lines[:MOST_LINES] if data.get("ties", True)]
    return [*[f"... and {more:,} more classes."] * (more > 0), *attained]


def _grid(summary: Summary) -> tuple[list[list[str]], list[str]]:
    """The cells, with their headings first, and the notes below them."""
    data, is_classified = summary.description, bool(summary.classes)
    lines = [] if is_classified else summary.lines[:MOST_LINES]
    rows = summary.classes or [line.best for line in lines]
    are_stabilizers = [row._template.is_stabilizer for row in rows]
    is_quantum = "quantum" in data or (bool(rows) and all(are_stabilizers))
    has_known, has_ties = any(row._known for row in rows), data.get("ties", True)

    def exported(name: str, is_wanted: bool) -> list[str]:
        return [COLUMNS[name].cells(Alike([row], Notation()))[0] for row in rows if is_wanted]

    brouwer = [] if is_quantum or has_known or any(are_stabilizers) else bounds.brouwer(row._template for row in rows)
    rings = [one_line(row._template.alphabet.parent) for row in rows]
    columns = {
        "parameters": [row._parameters() for row in rows],
        "type": exported("type", is_classified or not has_ties),
        "codes": exported("class_size", is_classified) or [f"{line.codes:,}" for line in lines if has_ties],
        "group order": [*map(shortened, exported("group_order", is_classified))],
        "d" if is_quantum or is_classified else "best d": [row._distance_text() for row in rows],
        "quantum code" if is_classified else "best quantum code": exported("quantum", is_quantum),
        "pure": exported("pure", is_quantum),
        "attained by": [f"{line.attained:,}" for line in lines if has_ties],
        "bound": exported("singleton_bound", True) if is_quantum else [str(row.upper_bound()) for row in rows],
        "Brouwer": [range_text(found) for found in brouwer],
        "table": exported("best_known", has_known),
        "verdict": exported("verdict", has_known),
        "ring": rings if len(set(rings)) > 1 else [],
        "a generator" if is_classified else "a best generator": [one_line(row._generator_text()) for row in rows],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    notes = _notes_on_lines(summary, len(rows))
    if len(summary.lines) == 1 and len(summary.histogram) > 1:
        counted = "Classes" if is_classified else "Codes"
        notes.append(f"{counted} by distance: " + ", ".join(f"{d}: {n}" for d, n in summary.histogram.items()))
    if has_known:
        sources = " and ".join(dict.fromkeys(filter(None, exported("best_known_source", True))))
        notes.append(
            one_line(f"The comparison is with {sources}.") if sources else "best_known has no entry for these codes."
        )
    elif rows:
        notes += [*[OLD_TABLE] * any(brouwer), _NO_TABLE]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))] if rows else [], notes


def as_text(summary: Summary) -> str:
    return grid_as_text(_heading(summary), *_grid(summary))


def as_html(summary: Summary) -> str:
    return grid_as_html(_heading(summary), *_grid(summary))


def grid_as_text(heading: list[str], grid: list[list[str]], notes: list[str]) -> str:
    widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
    lines = []
    for first, *middle, last in grid:
        last = last if len(last) <= _LONGEST_GENERATOR else f"{last[: _LONGEST_GENERATOR - 3]}..."
        cells = [cell.rjust(width) for cell, width in zip(middle, widths[1:], strict=False)]
        lines.append("  ".join([first.ljust(widths[0]), *cells, last]))
    return "\n".join(heading + lines + notes)


def grid_as_html(heading: list[str], grid: list[list[str]], notes: list[str]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        styles = ["white-space:nowrap"] * (len(cells) - 1) + ["text-align:left"]
        return "".join(f'<{tag} style="{s}">{escape(cell)}</{tag}>' for s, cell in zip(styles, cells, strict=True))

    title, *rest = map(escape, heading)
    parts = [f"<p>{'<br/>'.join([f'<b>{title}</b>', *rest])}</p>"]
    if grid:
        body = "".join(f"<tr>{row('td', cells)}</tr>" for cells in grid[1:])
        parts.append(f"<table><thead><tr>{row('th', grid[0])}</tr></thead><tbody>{body}</tbody></table>")
    return "\n".join(["<div>", *parts, *(f"<p>{escape(note)}</p>" for note in notes), "</div>"])
