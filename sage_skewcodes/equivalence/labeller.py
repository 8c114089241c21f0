"""Graphs with coloured vertices, and what bliss [JK2007]_ says of them, through ``igraph``."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from itertools import chain
from types import FrameType, ModuleType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._support.limits import require_within
from .._support.pari_guard import is_main_thread
from .._support.progress import INTERVAL
from .._support.types import Array, Positions
from .watch import ADVICE, Watch

_CORE = "igraph._igraph"
_HEURISTIC = "fsm"  # of the cells to split
_SORTED_EDGES = 2**15


def _core() -> ModuleType:
    """igraph's compiled core alone, where it is found: the package imports ``pyplot``, which takes a second."""
    if _CORE not in sys.modules:
        package = find_spec("igraph")
        spec = package and PathFinder.find_spec(_CORE, package.submodule_search_locations)
        if spec is None or spec.loader is None:
            return import_module("igraph")
        sys.modules[_CORE] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[_CORE])
    return sys.modules[_CORE]


@cache
def _igraph() -> ModuleType:
    if (core := _core()).__igraph_version__.startswith("0."):  # it aborts the process when bliss is interrupted
        raise ImportError(f"equivalence needs igraph 1.0 or later, not {core.__igraph_version__}: upgrade it with pip")
    return core


def labeller_version() -> str:
    return f"igraph {_igraph().__igraph_version__}"


def _interruptible(call: Callable[..., Any], *arguments: object, **options: object) -> Any:
    """When a signal's handler raises, bliss stops, and igraph buries that exception under a ``SystemError``."""
    try:
        return call(*arguments, **options)
    except SystemError as error:
        raise error.__cause__ or error from None


@contextmanager
def _ticking(watch: Watch) -> Iterator[None]:
    """igraph holds Python's lock, and runs nothing but the handlers of signals. This timer is not that of ``alarm``."""
    if not is_main_thread():
        yield
        return

    def tick(_: int, frame: FrameType | None) -> None:
        if frame and frame.f_code is _interruptible.__code__:  # or else an interrupt has left the timer running
            watch.tick()
            signal.setitimer(signal.ITIMER_VIRTUAL, INTERVAL)

    handler = signal.signal(signal.SIGVTALRM, tick)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, INTERVAL)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, signal.SIG_DFL if handler is None else handler)
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)


def _graph(count: int, edges: Array) -> Any:
    """igraph reads pairs faster than an array, and sorted ones faster still."""
    if len(edges) > _SORTED_EDGES:
        edges = edges[np.argsort(edges.min(axis=1), kind="stable")]
    parts = (
        zip(*edges[start : start + _SORTED_EDGES].T.tolist(), strict=True)
        for start in range(0, len(edges), _SORTED_EDGES)
    )
    return _interruptible(_igraph().GraphBase, count, chain.from_iterable(parts))


def components(count: int, tails: ArrayLike, heads: ArrayLike) -> Positions:
    """For each of ``count`` points the number of its connected component. They are numbered by their least points."""
    edges = np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2).astype(np.int64)
    return np.array(_interruptible(_graph(count, edges).connected_components), dtype=np.int64)


def orbits(count: int, permutations: list[Positions]) -> Positions:
    """The ``components`` under these permutations."""
    return components(count, np.arange(count), np.array(permutations, dtype=np.int64).reshape(-1, count))


def grouped(labels: Positions, count: int = 0) -> list[Positions]:
    """The places of each label, for at least ``count`` labels."""
    return np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels, minlength=count))[:-1])


@cache
def _lists_vertices() -> bool:
    """Whether ``canonical_permutation`` gives the vertex of each label, as in 1.0, whose manual says the reverse."""
    return bool(_igraph().GraphBase(3).canonical_permutation(color=[1, 2, 0]) == [2, 0, 1])


def require_edges(count: int) -> None:
    require_within("graph_edges", count, "the graph of this code needs at least", ADVICE)


class Graph:
    """It is built by ``add`` and ``join``, and then asked. Each answer takes a search of its own."""

    def __init__(self, watch: Watch) -> None:
        self._watch, self.vertex_count, self._next_colour, self.edge_count = watch, 0, 0, 0
        self._colours: list[Array] = []
        self._edges: list[Array] = []

    def add(self, colours: Array) -> Positions:
        """New vertices in the shape of ``colours``, which count from 0 and differ from all earlier ones."""
        self._colours.append(colours.ravel() + self._next_colour)
        self._next_colour += int(colours.max(initial=0)) + 1
        self.vertex_count += colours.size
        return np.arange(self.vertex_count - colours.size, self.vertex_count).reshape(colours.shape)

    def add_alike(self, *shape: int) -> Positions:
        return self.add(np.zeros(shape, dtype=np.int64))

    def join(self, tails: Positions, heads: Positions) -> None:
        """With numpy's broadcasting. No edge may come twice."""
        pairs = np.broadcast(tails, heads)
        self.edge_count += pairs.size
        require_edges(self.edge_count)
        edges = np.empty((*pairs.shape, 2), dtype=np.int64)
        edges[..., 0], edges[..., 1] = tails, heads
        self._edges.append(edges.reshape(-1, 2))

    @cached_property
    def _built(self) -> tuple[Any, list[int]]:
        edges = np.concatenate([np.zeros((0, 2), dtype=np.int64), *self._edges])
        self._edges = [edges]
        return _graph(self.vertex_count, edges), np.concatenate(self._colours).tolist()

    def _ask(self, question: str) -> Any:
        graph, colours = self._built
        self._watch.tick()
        with _ticking(self._watch):
            return _interruptible(getattr(graph, question), sh=_HEURISTIC, color=colours)

    def labels(self) -> Positions:
        """The place of each vertex in the canonical order."""
        found = np.array(self._ask("canonical_permutation"))
        return np.argsort(found) if _lists_vertices() else found

    def automorphisms(self, count: int) -> list[Positions]:
        """Generators of the group, each as the images of the first ``count`` vertices."""
        return [np.array(images[:count]) for images in self._ask("automorphism_group")]

    def order(self) -> int:
        return int(self._ask("count_automorphisms"))
