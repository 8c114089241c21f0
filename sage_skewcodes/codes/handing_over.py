"""What a call into one of Sage's own algorithms needs around it."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .._support.pari_guard import require_main_thread

# The parts of Sage that its methods for codes import, with the packages of passagemath that hold them.
_PACKAGES = {
    "sage.graphs": "passagemath-graphs",
    "sage.groups.semimonomial_transformations": "passagemath-groups",
    "sage.groups.perm_gps": "passagemath-gap",
    "sage.libs.gap": "passagemath-gap",
    "sage.symbolic": "passagemath-symbolics",
}


@contextmanager
def handed_to_sage(method: str) -> Iterator[None]:
    """
    Keeps PARI and GAP off other threads, and names the package of a missing part of Sage.

    An interrupt that one of Sage's compiled callbacks cannot pass on is raised at the end, and the result is dropped.
    """
    require_main_thread(method)
    swallowed: list[BaseException] = []
    report = sys.unraisablehook

    def notice(event: sys.UnraisableHookArgs) -> None:
        if isinstance(event.exc_value, KeyboardInterrupt):
            swallowed.append(event.exc_value)
        else:
            report(event)

    try:
        sys.unraisablehook = notice
        yield
    except ModuleNotFoundError as error:
        package = next((name for part, name in _PACKAGES.items() if f"{error.name}.".startswith(f"{part}.")), None)
        if package is None:
            raise
        raise ModuleNotFoundError(
            f"{method} needs {error.name}, which this Sage lacks: run  pip install {package}  in the version of your "
            "other passagemath packages, or use SageMath",
            name=error.name,
        ) from None
    finally:
        sys.unraisablehook = report
        if swallowed:
            raise swallowed[0]
