"""Runs GUAVA's ``minimum-weight`` program directly. It is a peer for speed, never an oracle."""

import itertools
import os
import re
import resource
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

_PLACES = ("usr/libexec/*/gap/pkg/guava*/bin", "usr/lib*/gap/pkg/guava*/bin", "usr/lib*/gap/pkg/guava*/bin/*")
MISSING = "GUAVA's minimum-weight was not found: install gap-guava-bin, or set GUAVA_MINIMUM_WEIGHT to its path."


@cache
def program():
    """The program's path, or ``None``."""
    installed = (str(path) for place in _PLACES for path in Path("/").glob(f"{place}/minimum-weight"))
    return os.environ.get("GUAVA_MINIMUM_WEIGHT") or shutil.which("minimum-weight") or next(installed, None)


def concatenated(rows, q):
    """
    A code over GF(p) whose weights are a multiple of this code's, with p and that multiple.

    An entry of ``rows`` is a residue for q = 2 or 3. For q = 4 or 9, a + p·b stands for a + b·w with w² = w + 1,
    and each symbol is replaced by a word of the simplex code.
    """
    rows = np.asarray(rows, dtype=np.int64)
    if q in (2, 3):
        return rows, q, 1
    p = {4: 2, 9: 3}[q]
    pairs = np.stack([rows % p, rows // p], axis=-1)
    simplex = np.array([(1, 0), *((a, 1) for a in range(p))]).T
    spanning = np.concatenate([pairs, pairs @ [[0, 1], [1, 1]]])
    return (spanning @ simplex % p).reshape(len(spanning), -1), p, p


def _echelon(rows, p):
    """GUAVA's own wrapper hands the program a reduced echelon form."""
    rows, rank = rows.copy(), 0
    for column in range(rows.shape[1]):
        if len(candidates := rank + np.flatnonzero(rows[rank:, column])):
            pivot = rows[candidates[0]] * rows[candidates[0], column] % p  # 1 and 2 are their own inverses
            rows[candidates[0]] = rows[rank]
            rows = (rows - np.outer(rows[:, column], pivot)) % p
            rows[rank], rank = pivot, rank + 1
    return rows[:rank]


def _divisibility(rows, p):
    """The value of ``--mod``, by the tests that GUAVA's own wrapper makes."""
    products = rows @ rows.T
    if p == 3:
        return None if (products % 3).any() else 5
    if not (products % 2).any() and not (products.diagonal() % 4).any():
        return 4
    return None if (products.diagonal() % 2).any() else 1


def _children_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def minimum_weight(rows, q, timeout=None):
    """The distance that it reports for these rows, ``None`` after a timeout, and the CPU seconds of its process."""
    if program() is None:
        raise FileNotFoundError(MISSING)
    rows, p, multiple = concatenated(rows, q)
    rows = _echelon(rows, p)
    modulus = _divisibility(rows, p)
    with tempfile.TemporaryDirectory() as folder:
        matrix, answer = Path(folder, "matrix"), Path(folder, "answer")
        lines = itertools.chain([(*rows.shape, p)], rows.tolist())
        matrix.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
        command = [program(), "--out", answer, *(["--mod", str(modulus)] if modulus else []), matrix]
        before = _children_seconds()
        try:
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL, timeout=timeout)
        except subprocess.TimeoutExpired:
            return None, _children_seconds() - before
        seconds = _children_seconds() - before
        return int(re.findall(r"\d+", answer.read_text())[-1]) // multiple, seconds
