"""A result table as a plot."""

from __future__ import annotations

from importlib import import_module
from math import log
from typing import Any

from ..._support.types import Graphics
from .display import metric_title
from .rows import SearchRow

Tallies = list[tuple[SearchRow, int]]
"""Each row stands for so many codes with its size and its exact distance."""

_BOUND = {"linestyle": "--", "color": "firebrick"}
_KNOWN = {"linestyle": "-", "color": "darkgreen"}


def _primitive(module: str, name: str) -> Any:
    try:
        return getattr(import_module(f"sage.plot.{module}"), name)
    except ImportError as error:
        raise ImportError("a plot needs Sage's plotting: pip install passagemath-plot") from error


def _whole_ticks(low: float, high: float) -> list[int]:
    step = next(step * 10**e for e in range(400) for step in (1, 2, 5) if high - low <= 20 * step * 10**e)
    return list(range(-int(-low // step) * step, int(high) + 1, step))


def _bound(row: SearchRow) -> int:
    return int(row.quantum_parameters().singleton_bound() if row._template.quantum else row.upper_bound())


def _known(row: SearchRow) -> int | None:
    entry = None if row._known is None else row._entry
    return None if entry is None else entry.lower


def _dimension(row: SearchRow) -> float:
    if row._template.quantum:
        return int(row.quantum_parameters().k)
    return round(log(row._template.size, row._template.alphabet.size), 9)


def _histogram(tallies: Tallies) -> tuple[Any, float, float, float]:
    """The picture with its left, right and top edges."""
    line, text, heights = _primitive("line", "line2d"), _primitive("text", "text"), dict[int, int]()
    for row, count in tallies:
        heights[int(row._finding.lower)] = heights.get(int(row._finding.lower), 0) + count
    bound, known, top = _bound(tallies[0][0]), _known(tallies[0][0]), 1.12 * max(heights.values())
    picture = line([(bound, 0), (bound, top)], zorder=5, **_BOUND)
    picture += text("upper bound ", (bound, 0.97 * top), color="firebrick", horizontal_alignment="right")
    if known is not None:
        picture += line([(known, 0), (known, 0.92 * top)], zorder=4, **_KNOWN)
        picture += text("best known ", (known, 0.89 * top), color="darkgreen", horizontal_alignment="right")
    for d, height in heights.items():
        corners = [(d - 0.4, 0), (d + 0.4, 0), (d + 0.4, height), (d - 0.4, height)]
        picture += _primitive("polygon", "polygon2d")(corners, color="steelblue")
        picture += text(str(height), (d, height), color="black", vertical_alignment="bottom", fontsize=8)
    return picture, min(*heights, known or bound) - 1, max(bound, known or 0) + 1, top


def _scatter(rows: list[SearchRow]) -> tuple[Any, float, float, float]:
    """The same. Each length has its own lines."""
    dots = [(_dimension(row), int(row._finding.lower)) for row in rows]
    picture, top = _primitive("point", "point2d")(dots, size=30, color="steelblue", zorder=5), 0
    for label, value, style in (("upper bound", _bound, _BOUND), ("best known", _known, _KNOWN)):
        curves: dict[Any, dict[float, int]] = {}
        for (k, _), row in zip(dots, rows, strict=True):
            if (height := value(row)) is not None:
                curve = curves.setdefault(row._template.parameters[:2], {})
                curve[k], top = max(height, curve.get(k, 0)), max(top, height)
        for number, curve in enumerate(curves.values()):
            legend = None if number else label
            picture += _primitive("line", "line2d")(sorted(curve.items()), marker="_", legend_label=legend, **style)
    return picture, int(min(dots)[0]) - 1, int(max(dots)[0]) + 1, top + 1


def as_plot(tallies: Tallies, metric: str, options: dict[str, Any]) -> Graphics:
    is_quantum = tallies[0][0]._template.quantum is not None
    distance = "quantum distance" if is_quantum else f"{metric_title(metric)} distance".replace("$", "")
    is_histogram = len({row._template.parameters for row, _ in tallies}) == 1
    picture, left, right, top = _histogram(tallies) if is_histogram else _scatter([row for row, _ in tallies])
    labels = [distance, "codes"] if is_histogram else ["quantum dimension" if is_quantum else "dimension", distance]
    ticks = [_whole_ticks(left, right), _whole_ticks(0, top)[:: 1 + is_histogram]]
    frame = {"frame": True, "axes": False, "figsize": (6, 3.5), "axes_labels": labels, "axes_labels_size": 1.1}
    frame |= {"ticks": ticks, "xmin": left, "xmax": right, "ymin": 0, "ymax": top}
    picture._set_extra_kwds(frame | options)
    return picture
