"""A code's certificate of its distance."""

from __future__ import annotations

from typing import Any

from ..._support.arguments import path_argument
from ..._support.executors import ExecutorLike
from ..._support.files import deliver, require_writable
from ..._support.types import Code, FileName, IntegerLike, Metric
from ...distance import Distance
from ..certificates import CertificateCost, certificate_text, checker_source, statement_of
from .distance import DistanceMethods
from .symmetries import SymmetryLike


class CertificateMethods(DistanceMethods):
    """``check_certificate`` reads what this writes."""

    def distance_certificate(
        self,
        path: FileName,
        *,
        metric: Metric = "hamming",
        checker: FileName | None = None,
        threads: IntegerLike | None = None,
        outside: Code | None = None,
        symmetry: SymmetryLike | None = None,
        store: FileName | None = None,
        executor: ExecutorLike | None = None,
    ) -> CertificateCost:
        r"""
        Find the minimum distance, and write a JSON file by which :func:`check_certificate` confirms it.

        The file has the code, a lightest word, and the argument that none is lighter. The result is the named tuple
        ``(words, seconds)`` of what a full check will cost. Where the checker has no argument that could end, as for a
        long code whose distance is its BCH bound, ``ValueError`` says so, and nothing is written.

        INPUT:

        - ``path`` -- the file to write
        - ``checker`` -- a second file to write: the source of the checker, which compiles without Sage
        - ``metric``, ``threads``, ``outside``, ``symmetry``, ``store``, ``executor`` -- as for
          :meth:`minimum_distance`

        EXAMPLES::

            sage: from sage_skewcodes import SkewCyclicCode, check_certificate
            sage: x = polygen(Zmod(4))
            sage: octacode, path = SkewCyclicCode(7, x^3 + 2*x^2 + x + 3).extended_code(), tmp_filename(ext=".json")
            sage: octacode.distance_certificate(path, metric="lee")
            A full check visits ... words or sets, in about 1 s on one core
            sage: check_certificate(path)
            6
        """
        given = {"path": path, "checker": checker, "store": store}
        files = {
            key: path_argument(name, key).resolve() for key, name in given.items() if name is not None or key == "path"
        }
        if len(set(files.values())) < len(files):
            raise ValueError(
                f"{' and '.join(files)} must be different files, not {', '.join(map(str, files.values()))}"
            )
        for key in files.keys() - {"store"}:
            require_writable(files[key], key)
        statement_of(self._to_certify(metric, outside))  # which refuses before the search
        run: dict[str, Any] = {"threads": threads, "symmetry": symmetry, "store": store, "executor": executor}
        word = self._word(self.minimum_weight_word(metric=metric, outside=outside, **run))
        search = self._to_certify(metric, outside)
        text, cost = certificate_text(search, sum(search.weight.of(word).tolist()), word)
        deliver([text], path)
        if checker is not None:
            deliver([checker_source()], checker)
        return cost

    def _to_certify(self, metric: Metric, outside: Code | None) -> Distance:
        """A search on this code itself, with the symmetries that are known."""
        if outside is not None:
            return self._distance_outside(metric, outside).searches[-1]
        weight = self._weight(metric)
        return self._new_distance(weight) if self._asked_instead(weight) else self._distance(metric)
