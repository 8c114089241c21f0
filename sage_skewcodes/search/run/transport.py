"""A job as bytes, for a process that is no fork of this one."""

from __future__ import annotations

import copyreg
import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import cloudpickle
from sage.misc.lazy_import import LazyImport

from .inputs import Job

# SageMath runs a user's script in the globals of this module, so that the script's functions seem to be Sage's own.
_SCRIPT_MODULE = "sage.all"


def _same(value: object) -> object:
    return value


class _Pickler(cloudpickle.Pickler):
    """It sends by value what a worker cannot import: lambdas, and what scripts and notebooks define."""

    def reducer_override(self, item: Any) -> object:
        if type(item) is LazyImport:
            return _same, (item._get_object(),)
        # Sage's dynamic classes have their own way, and cloudpickle fails to copy them.
        return NotImplemented if type(item) in copyreg.dispatch_table else super().reducer_override(item)


@contextmanager
def _scripts_by_value() -> Iterator[None]:
    module = sys.modules.get(_SCRIPT_MODULE)
    if module is None or _SCRIPT_MODULE in cloudpickle.list_registry_pickle_by_value():
        yield
        return
    cloudpickle.register_pickle_by_value(module)
    try:
        yield
    finally:
        cloudpickle.unregister_pickle_by_value(module)


class CannotTravelError(TypeError):
    """The job does not pickle."""


def packed(job: Job) -> bytes:
    identity, file = job.identity(), io.BytesIO()
    try:
        with _scripts_by_value():
            _Pickler(file).dump((job, identity))
    except (pickle.PicklingError, AttributeError, TypeError, NotImplementedError) as error:
        raise CannotTravelError(
            f"family, filter and metric must be picklable to reach another process, and one is not: {error}"
        ) from None
    return file.getvalue()


@lru_cache(maxsize=2)
def unpacked(data: bytes) -> Job:
    job, identity = pickle.loads(data)
    if job.identity() != identity:
        raise RuntimeError(
            "a worker numbers the family otherwise than the caller does, or labels codes otherwise: "
            "install the same Sage, igraph and sage_skewcodes on every machine"
        )
    return job
