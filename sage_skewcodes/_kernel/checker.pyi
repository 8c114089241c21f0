from collections.abc import Callable

class Checker:
    distance: int
    words: float
    seconds: float
    def __init__(self, text: bytes) -> None: ...
    def run(self, threads: int, fraction: float, seed: int, tick: Callable[[float], None]) -> None: ...
