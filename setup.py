"""Builds the native kernel; everything else is declared in ``pyproject.toml``."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

KERNEL = Path("sage_skewcodes/_kernel")
CHECKER = KERNEL / "checker_src" / "check_certificate.cpp"  # a program of one file, which its wrapper includes
OPTIMISATION = os.environ.get("SKEWCODES_OPTIMISATION", "-O3")  # the test of the packaging asks for a quick build


def extension(wrapper: Path) -> Extension:
    """``name.pyx`` wraps the C++ in the folder ``name_src`` beside it."""
    folder = KERNEL / f"{wrapper.stem}_src"
    return Extension(
        f"sage_skewcodes._kernel.{wrapper.stem}",
        sources=[wrapper.as_posix(), *sorted(path.as_posix() for path in folder.glob("*.cpp") if path != CHECKER)],
        depends=sorted(path.as_posix() for path in [*KERNEL.glob("*_src/*.hpp"), CHECKER]),
        include_dirs=[folder.as_posix(), KERNEL.as_posix()],
        language="c++",
        # No -march: one binary serves every processor, and picks its vector path at run time.
        extra_compile_args=["-std=c++17", OPTIMISATION, "-g0", "-pthread"],
        extra_link_args=["-pthread"],
    )


setup(
    ext_modules=cythonize(
        [extension(wrapper) for wrapper in sorted(KERNEL.glob("*.pyx"))],
        build_dir="build/cython",
        compiler_directives={"language_level": 3},
    )
)
