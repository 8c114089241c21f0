from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Integers: TypeAlias = NDArray[np.int64]
_Patterns: TypeAlias = NDArray[np.uint16]
_Rows: TypeAlias = _Patterns | tuple[int, Iterable[_Patterns]]
_Tick: TypeAlias = Callable[[], bool | None] | None
_Data: TypeAlias = dict[str, Any]

NO_WEIGHT: int
PATHS: tuple[str, ...]

def available_paths() -> list[str]: ...
def selected_path() -> str: ...
def select_path(name: str) -> None: ...
def bare_loop_rate() -> float: ...
def force_sorted_tables(variant: int) -> None: ...

class Alphabet:
    has_exact_filter: bool
    tables: tuple[list[int], list[int], list[int]]
    def __init__(self, moduli: Sequence[int], weights: Sequence[int], orbit_sizes: Sequence[int]) -> None: ...

class BrouwerZimmermann:
    lower: int
    upper: int
    divisor: int
    residue: int
    symmetric: bool
    is_midway: bool
    witness: _Patterns
    spent: float
    left: float
    level_seconds: float
    left_in_level: float
    words_covered: float
    def __init__(
        self,
        alphabet: Alphabet,
        generators: _Rows,
        orbits: Sequence[int] | None = None,
        width: int = 1,
        images: _Rows | None = None,
        excluded: _Rows | None = None,
        excluded_images: _Rows | None = None,
        cosets: _Rows | None = None,
        length: int | None = None,
        seconds: float | None = None,
        tick: _Tick = None,
        on_pairs: bool = False,
    ) -> None: ...
    def advance(
        self,
        floor: int = 0,
        ceiling: int | None = None,
        seconds: float | None = None,
        budget: float = ...,
        threads: int = 1,
        tick: _Tick = None,
        longest: float = ...,
    ) -> None: ...
    def aim(self, floor: int = 0, ceiling: int | None = None) -> None: ...
    def envelope(self) -> Iterator[bytes]: ...
    def state(self) -> _Data: ...
    def restore(self, state: _Data, seconds: float | None = None, tick: _Tick = None) -> None: ...
    def share_after(self, place: _Data, seconds: float) -> _Data | None: ...
    def run_share(self, share: _Data, bound: int, floor: int = 0, threads: int = 1) -> tuple[int, list[int]]: ...
    def take_share(self, share: _Data, reached: int, found: list[int]) -> bool: ...
    def argument(self, bound: int) -> list[_Data]: ...

class LowWeightEnumerator:
    seconds: float
    fraction_done: float
    def __init__(self, alphabet: Alphabet, generators: _Patterns, max_weight: int) -> None: ...
    def run(self, most_listed: int = 0, threads: int = 1, tick: _Tick = None) -> tuple[list[int], _Patterns] | None: ...

class Distribution:
    lightest: _Patterns
    tasks: int
    finished: int
    done: bool
    fraction_done: float
    def __init__(self, alphabet: Alphabet, generators: _Patterns) -> None: ...
    def run(self, threads: int = 1, tick: _Tick = None) -> list[int]: ...
    def skip_to(self, task: int) -> None: ...
    def seek(self, floor: int = 0, seconds: float | None = None, threads: int = 1, tick: _Tick = None) -> None: ...

class Field:
    seconds: float
    def __init__(self, prime: int, modulus: Sequence[int]) -> None: ...

class Flats:
    counts: list[int]
    widest: list[int]
    finished: int
    done: bool
    fraction_done: float
    def __init__(self, field: Field, matrix: _Integers, size: int) -> None: ...
    def skip_to(self, rank: int) -> None: ...
    def advance(self, enough: int, seconds: float | None = None, threads: int = 1, tick: _Tick = None) -> None: ...

def batch_bounds(
    alphabet: Alphabet,
    images: _Patterns,
    codes: _Integers,
    length: int,
    tables: tuple[_Integers, _Integers | None, _Integers | None] | None = None,
    shift: tuple[list[int] | None, _Integers, _Integers, _Patterns, int] | None = None,
    floor: int = 0,
    raise_floor: bool = False,
    seconds: float | None = None,
    threads: int = 1,
    margin: int = 0,
    excluded_rows: int = 0,
) -> _Integers: ...
