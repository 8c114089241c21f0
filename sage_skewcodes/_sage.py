"""Starts Sage, or says how to install it. The one place that tells its two distributions apart."""

from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec

_HOW_TO_INSTALL = """sage_skewcodes needs SageMath, which this Python does not have. Either
  - install SageMath (conda create -n sage -c conda-forge sage) and this package into it, or
  - run  pip install ".[passagemath]"  in this package's checkout, in a virtual environment without Sage."""


def _start() -> None:
    if find_spec("sage") is None:
        raise ImportError(_HOW_TO_INSTALL)
    if find_spec("sage.all") is not None:
        import_module("sage.all")
        return
    try:
        for part in ("modules", "pari", "flint", "singular"):
            import_module(f"sage.all__sagemath_{part}")
    except ModuleNotFoundError as error:
        raise ImportError(f"{_HOW_TO_INSTALL}\nThe passagemath that is here lacks {error.name}.") from error
    # Only Sage's own algorithms and permutation groups need GAP, but libgap must be reached through this.
    with suppress(ModuleNotFoundError):
        import_module("sage.all__sagemath_gap")


_start()
