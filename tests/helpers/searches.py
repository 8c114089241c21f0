"""What the tests of searches share."""

import os
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path
from random import Random

from zoo import skew_ring

import sage_skewcodes
from sage_skewcodes import RingLinearCode, principal_codes, self_dual_codes

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

# From an independent program: the skew cyclic [20, 10] codes over GF(4), by distance.
HISTOGRAM_20_10 = {2: 1, 3: 6, 4: 158, 6: 510, 7: 1212, 8: 24}


def quaternary(n, k=None, self_dual=False):
    R = skew_ring("GF4")
    return self_dual_codes(R, n) if self_dual else principal_codes(R.gen() ** n - 1, k)


def derived_codes():
    """Which 0.1 gave as plain linear codes. It began ``0.1-derived.sqlite`` for them, with ``DERIVED_OPTIONS``."""
    codes = quaternary(8)[::5]
    return [D for C in codes for D in (C + codes[-2], C.hull(), C.intersection(codes[1]), C.hull().extended_code())]


DERIVED_OPTIONS = {"best_only": True, "at_least": 2, "workers": 1}


def family_of(case):
    return quaternary(case["n"], case["k"], case["self_dual"])


def histogram_of(case):
    return {int(d): count for d, count in case["codes_by_distance"].items()}


def query(path, sql, *arguments):
    with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as db:
        return db.execute(sql, arguments).fetchall()


def stored_positions(path):
    try:
        return query(path, "SELECT total(stop - start) FROM batches")[0][0] if path.exists() else 0
    except sqlite3.OperationalError:  # the tables are still to come
        return 0


def wait_until(condition, seconds=240):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.01)


@contextmanager
def python_process(program):
    """Another Python, in a process group of its own, that has imported the package and this module."""
    paths = os.pathsep.join(str(path) for path in (Path(sage_skewcodes.__file__).parents[1], Path(__file__).parent))
    command = [sys.executable, "-c", f"from sage_skewcodes import *\nfrom searches import *\n{program}"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=os.environ | {"PYTHONPATH": paths}, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def distances(table):
    found = {row.code(): row.minimum_distance() for row in table}
    assert len(found) == len(table)
    return found


@cache
def hard_code(seed=0):
    """No machine finds its distance, and the engine would not refuse to try."""
    return random_code(130, 260, seed)


def random_code(k, n, seed=0):
    """A new binary code each time, which has proved nothing."""
    random = Random(seed)
    return RingLinearCode([[random.randrange(2) for _ in range(n)] for _ in range(k)], GF(2))
